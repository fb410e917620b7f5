"""Filling in just the lines that `grilse check` prints gives the right table."""

import io
import re

import pandas as pd
import pytest
from click.testing import CliRunner
from openpyxl import Workbook

from grilse import inputs
from grilse.cli import main
from grilse.methods import count_repair, recaptures

ACROSS = "year,Alder Creek,Birch Creek,Cedar River\n2012,127,667,1310\n2013,187,,1073"
THREE_RIVERS = [
    ["Alder Creek", 2012, 127],
    ["Alder Creek", 2013, 187],
    ["Birch Creek", 2012, 667],
    ["Cedar River", 2012, 1310],
    ["Cedar River", 2013, 1073],
]
PERCENTILES = """Year,Zone,Size,5%,50%,95%
2012,Area 1,Small,680,880,1140
2012,Area 1,Large,703,903,1163
2012,Area 2,Small,60,80,110
2012,Area 2,Large,70,90,120"""
WEEKS = "18,400,41,900\n19,600,57,1500\n20,800,83,2100\n21,900,6,2400\n22,700,68,1700"


def check(desk):
    return CliRunner().invoke(main, ["check", str(desk.path / "data")]).output


def load(desk, mapping=None):
    if mapping is not None:
        desk.write("data/columns.toml", mapping)
    return inputs.load([], data=desk.path / "data", river="Any Brook")


def follow(desk, answers):
    """Copy the lines that are printed, and fill in `answers`, each of which must have its line."""
    printed = check(desk)
    lines = printed[printed.index("# To settle") :].rpartition("\n\n")[0]
    for name, answer in answers.items():
        blank = rf'(?m)^({name}|columns\."{re.escape(name)}") = ""$'
        lines, found = re.subn(blank, rf'\1 = "{answer}"', lines)
        assert found, f"No line for {name} in:\n{printed}"
    return load(desk, lines)


def rows(table, *columns):
    return table[list(columns)].to_numpy().tolist()


@pytest.mark.parametrize(
    ("name", "answers"), [("index streams", {"table": "counts"}), ("counts", {})]
)
def test_rivers_across_the_columns(desk, name, answers):
    desk.write(f"data/{name}.csv", ACROSS)
    records = follow(desk, answers)
    assert rows(records.counts, "river", "year", "total") == THREE_RIVERS
    assert not records.warnings


def test_rivers_that_were_added_into_one_draw_a_warning_whose_line_parts_them(desk):
    desk.write("data/counts.csv", ACROSS.replace(",,", ",500,"))
    added = '["*"]\n' + "".join(
        f'columns."{name}" = "total"\n' for name in ("Alder Creek", "Birch Creek", "Cedar River")
    )
    (warning,) = load(desk, added).warnings
    assert load(desk, added + warning.remedy).counts["total"].max() == 1310
    one_river = load(desk, added + 'river = "Whole River"')
    assert (one_river.counts["total"].tolist(), one_river.warnings) == ([2104, 1760], [])


def test_a_total_beside_the_rivers_and_a_mean_below_are_no_rivers(desk):
    text = "Index streams\nSurvey year,Alder Creek,Birch Creek,Total\n2012,127,667,794\nMean,1,6,7"
    desk.write("data/spawners.csv", text)
    records = follow(desk, {"figures": "small"})
    assert rows(records.spawners, "river", "small") == [["Alder Creek", 127], ["Birch Creek", 667]]


def test_rivers_across_with_sizes_in_their_headers_or_in_a_column(desk):
    expected = [["A Brook", 100, 10], ["B Brook", 200, 20]]
    headers = "year,A Brook small,A Brook large,B Brook small,B Brook large\n2012,100,10,200,20"
    for text in (headers, "year,size,A Brook,B Brook\n2012,small,100,200\n2012,large,10,20"):
        desk.write("data/returns.csv", text)
        desk.write("data/columns.toml", "")
        assert rows(follow(desk, {}).returns, "river", "small", "large") == expected


def test_rivers_across_may_be_smolts_or_days(desk):
    desk.write("data/smolts.csv", ACROSS)
    desk.write("data/daily.csv", "date,A Brook,B Brook\n2020-07-01,4,\n2020-07-02,5,6")
    records = follow(desk, {})
    assert rows(records.smolts, "river", "year", "smolts") == THREE_RIVERS
    assert records.daily_counts["total"].fillna(-1).tolist() == [4, 5, -1, 6]


@pytest.mark.parametrize("name", ["counts", "index"])
def test_the_line_is_offered_for_names_that_do_not_look_like_rivers(desk, name):
    desk.write(f"data/{name}.csv", "year,Oir,Bresle\n2012,127,667")
    line = re.search(r"if each of these is a river: (.*)", check(desk))[1]
    records = load(desk, f'["*"]\ntable = "counts"\nrivers.Oir = "L\'Oir"\n{line}')
    assert rows(records.counts, "river", "total") == [["Bresle", 667], ["L'Oir", 127]]


def test_a_bad_cell_under_a_river_is_named_by_its_row_and_header(desk):
    desk.write("data/counts.csv", ACROSS.replace("1073", "many"))
    with pytest.raises(inputs.DataError, match=r"an error:\n.*row 3, column Cedar River"):
        follow(desk, {})
    desk.write("data/counts.csv", "river,year,small\nA,2020,5")
    with pytest.raises(inputs.DataError, match="no river column"):
        load(desk)


def test_water_readings_are_not_taken_for_rivers(desk):
    records = desk.load(daily_counts="date,small,River temp,River level\n2020-07-01,4,15,0.6")
    assert not records.warnings


def test_each_sea_age_has_its_line(desk):
    desk.write("data/returns.csv", "river,year,M1,M2,M3,total,Area (m2)\nA,2016,279,382,31,692,9")
    records = follow(desk, {"M1": "1SW", "M2": "2SW", "M3": "3SW"})
    assert (rows(records.returns, "small", "large"), records.warnings) == ([[279, 413]], [])


@pytest.mark.parametrize("meaning", ["count", "total"])
def test_percentiles(desk, meaning):
    desk.write("data/SalmonReturns.csv", PERCENTILES)
    records = follow(desk, {"Zone": "river", "50%": meaning})
    expected = [["Area 1", 880, 903], ["Area 2", 80, 90]]
    assert (rows(records.returns, "river", "small", "large"), records.warnings) == (expected, [])


def test_a_column_that_would_tell_duplicates_apart_has_a_line(desk):
    desk.write("data/counts.csv", "Zone,year,small\nNorth,2012,5\nSouth,2012,7")
    assert follow(desk, {"Zone": "river"}).counts["river"].tolist() == ["North", "South"]
    desk.write("data/counts.csv", "Observer,year,small\nKim,2012,5")
    desk.write("data/columns.toml", "")
    assert "columns.toml" not in check(desk)


def test_a_catch_alone_does_not_make_recaptures(desk):
    desk.write("data/coho.csv", "STREAM_NAME,YEAR,NUMBER_OF_SPAWNERS,CATCH\nAny Brook,2012,1274,82")
    records = follow(desk, {"CATCH": "ignore"})
    assert rows(records.spawners, "river", "year", "total") == [["Any Brook", 2012, 1274]]
    assert (list(records.given), records.warnings) == (["spawners"], [])


def test_a_file_of_spawners_has_lines_for_its_table_and_river(desk):
    desk.write("data/Table8_Oir.csv", "Year,1SW,MSW,eggs (million)\n1984,226,28,0.48")
    records = follow(desk, {"table": "spawners", "river": "Oir"})
    assert rows(records.spawners, "river", "small", "large") == [["Oir", 226, 28]]


def test_recaptures_under_a_statisticians_headers_and_a_week_set_aside(desk):
    desk.write("data/smolt_mark_recapture_2003.csv", "jweek, n1, m2, u2\n" + WEEKS)
    headers = {"jweek": "week", "n1": "marked", "m2": "recaptured", "u2": "unmarked"}
    table = follow(desk, headers | {"table": "recaptures"}).recaptures
    assert rows(table, "year", "stage", "stratum", "caught")[0] == [2003, "smolt", "18", 941]
    mapping = (desk.path / "data/columns.toml").read_text()
    line = re.search(r"Stratum 21 makes .* write (.*) in columns.toml", check(desk))[1]
    assert recaptures.estimates(load(desk, f"{mapping}\n{line}").recaptures)["set_aside"][0] == (
        "21",
    )
    assert "0 warnings" in check(desk)
    with pytest.raises(inputs.DataError, match='stratum "12" of "2003", and 0 rows fit'):
        load(desk, f"{mapping}\n{line.replace('21', '12')}")


def test_a_zero_and_then_no_rows_until_the_first_fish(desk):
    run = [0] * 5 + [10] * 5 + [45] * 20 + [10] * 5 + [0] * 5
    days = [
        f"{date:%Y-%m-%d},{fish}"
        for year in (2021, 2022, 2023)
        for date, fish in zip(pd.date_range(f"{year}-06-01", periods=40), run, strict=True)
        if not "2023-06-01" < f"{date:%Y-%m-%d}" < "2023-06-19"
    ]
    desk.write("data/daily_counts.csv", "\n".join(["date,small", *days]))
    printed = check(desk)
    assert "2023: The count of 590 is adjusted to 1,000, so 41%" in printed
    line = re.search(r"write (.*) in columns.toml", printed)[1]
    season = count_repair.seasons(load(desk, f'["*"]\n{line}').daily_counts).loc[2023]
    assert (season["small"], season["status"], pd.isna(season["large"])) == (590, "complete", True)
    assert "0 warnings" in check(desk)
    desk.write("data/columns.toml", "")
    desk.write("data/counts.csv", "year,small\n2023,590")
    assert "0 warnings" in check(desk)


@pytest.mark.parametrize("every_sheet", ["book.xlsx/*", "book.xlsx", "*"])
def test_a_later_section_overrides_one_for_every_sheet(desk, every_sheet):
    book, content = Workbook(), io.BytesIO()
    for name, fish in (("Index river", 278), ("counts", 5)):
        sheet = book.create_sheet(name)
        sheet.append(["year", "small"])
        sheet.append([2012, fish])
    book.save(content)
    desk.write("data/book.xlsx", content.getvalue())
    mapping = f'["{every_sheet}"]\ntable = "ignore"\n["book.xlsx/Index river"]\ntable = "returns"'
    records = load(desk, mapping)
    assert (list(records.given), records.returns["small"].tolist()) == (["returns"], [278])


@pytest.mark.parametrize(
    "header",
    [
        "Stream name,Survey year,Number of small Atlantic salmon",
        "WaterbodyName,Year of return,Small weir count",
        "River/Stream,SPAWN_YEAR,Estimated number of grilse",
        "Nom rivière,Année de montaison,Nombre de petits saumons",
    ],
)
def test_common_headers_with_words_around_them(desk, header):
    records = desk.layers({"counts": f"{header}\nAlder,2012,50"})
    assert rows(records.counts, "river", "year", "small") == [["Alder", 2012, 50]]
    assert not records.warnings


def test_such_a_header_gives_way_to_a_plain_one_and_a_brood_year_is_asked_about(desk):
    text = "River name,Stream name,Yr,Survey year,Survey date,small\nA,B,2012,2013,2013-01-09,50"
    assert rows(desk.load(counts=text).counts, "river", "year") == [["A", 2012]]
    habitat = "Stream name,Survey year,fluvial units\nA,1998,500"
    assert not desk.layers({"habitat": habitat}).warnings
    (error,) = desk.errors(counts="Brood year,small\n2012,50")
    assert error.remedy == 'columns."Brood year" = ""'


@pytest.mark.parametrize("year", ["Spawning year", "Return year"])
def test_the_year_of_adults_is_not_taken_for_that_of_smolts(desk, year):
    (error,) = desk.errors(smolts=f"{year},smolts\n2012,50")
    assert error.remedy == f'columns."{year}" = ""'
