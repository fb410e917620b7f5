"""columns.toml: what a user says once about files that they never edit."""

import pytest
from click.testing import CliRunner

from grilse import inputs
from grilse._wording.language import using
from grilse.cli import main

LOG = "Saison,M1,M2,M3,Parr\n2020,500,40,10,9000"
MAPPING = """
["log.csv"]
table = "returns"
river = "Far Brook"
columns."M1" = "small"
columns."M2" = "large"
columns."m3" = "large"
columns."Parr" = "ignore"
"""


def load(desk, mapping, **files):
    desk.write("data/columns.toml", mapping)
    for name, text in files.items():
        desk.write(f"data/{name}.csv", text)
    return inputs.load([], data=desk.path / "data")


def test_columns_are_named_added_up_and_ignored(desk):
    records = load(desk, MAPPING, log=LOG)
    rows = records.returns[["river", "year", "small", "large"]].to_numpy().tolist()
    assert (rows, records.warnings) == ([["Far Brook", 2020, 500, 50]], [])


def test_it_is_found_beside_one_file_and_is_an_input(desk):
    before = load(desk, MAPPING, log=LOG)
    desk.write("data/columns.toml", MAPPING.replace('"m3" = "large"', '"M3" = "ignore"'))
    after = inputs.load([], data=desk.path / "data")
    assert after.hashes["data/columns.toml"] != before.hashes["data/columns.toml"]
    assert after.fingerprint() != before.fingerprint()
    log = desk.path / "data/log.csv"
    assert inputs.load([], data=log).returns["large"].tolist() == [40]


def test_it_serves_any_table_and_may_give_a_unit(desk):
    mapping = '["*"]\nriver = "A"\ncolumns."PdsF" = "female weight (g)"\ncolumns."Cl" = "size"'
    biology = load(desk, mapping, biology="Cl,PdsF\nsmall,1650").biology
    assert biology[["size", "female_weight_kg"]].to_numpy().tolist() == [["small", 1.65]]


def test_blanks_are_zeros_on_request_and_na_is_still_unknown(desk):
    days = "river,date,small,large\nA,2020-06-01,,\nA,2020-06-02,9,\nA,2020-06-03,NA,NA"
    daily = load(desk, '["daily.csv"]\nblanks = "zero"', daily=days).daily_counts
    assert daily[["small", "large"]].fillna(-1).to_numpy().tolist() == [[0, 0], [9, 0], [-1, -1]]


def test_many_blanks_and_no_zeros_suggest_it(desk):
    days = "".join(f"\n2020-06-{day},{'' if day < 25 else 3}" for day in range(10, 30))
    (warning,) = desk.load(daily_counts="date,small" + days).warnings
    assert 'blanks = "zero"' in warning.message


def test_rivers_figures_and_partial_years(desk):
    mapping = """["counts.csv"]
    figures = "small"
    rivers."Lower Terra Nova River4" = "Terra Nova"
    partial."Terra Nova River" = "2023"
    """
    records = load(desk, mapping, counts="River,2022,2023\nLower Terra Nova River4,900,300")
    assert records.counts[["river", "small", "status"]].to_numpy().tolist() == [
        ["Terra Nova River", 900, "complete"],
        ["Terra Nova River", 300, "partial"],
    ]
    assert not records.warnings


def test_one_species_is_chosen_and_several_are_warned_of(desk):
    log = "river,date,Species,total\nA,2020-07-01,Salmon,5\nA,2020-07-02,Trout,9"
    assert '"Salmon" and "Trout"' in load(desk, "", daily=log).warnings[0].message
    records = load(desk, '["daily.csv"]\nonly.Species = "salmon"', daily=log)
    assert (records.daily_counts["total"].tolist(), records.warnings) == ([5], [])


def test_columns_under_two_rows_are_named_by_both(desk):
    text = ",,Wild,Hatchery\nRiver,Year,Small,Small\nA,2020,90,10"
    with pytest.raises(inputs.DataError, match='"Wild Small" and "Hatchery Small" each mean'):
        load(desk, "", counts=text)
    mapping = '["*"]\ncolumns."Wild Small" = "small"\ncolumns."Hatchery Small" = "small"'
    assert load(desk, mapping).counts["small"].tolist() == [100]


def test_the_lines_that_check_prints_work_once_filled_in(desk):
    path = desk.write("data/counts.csv", 'River,Year,"M ""1"""\nA,2020,500')
    printed = CliRunner().invoke(main, ["check", str(path)]).output
    lines = printed[printed.index("# To settle") : printed.index("1 error")]
    with pytest.raises(inputs.DataError, match="No header names a column"):
        load(desk, lines)
    assert load(desk, lines.replace('= ""', '= "small"')).counts["small"].tolist() == [500]


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        ("M1 = small", "line 1"),
        ('M1 = "small"', "not under the name of a file"),
        ('["counts.csv"]\nM1 = "small"', "M1 is not a setting"),
        ('["counts.csv"]\nblanks = "0"', "Write zero or unknown"),
        ('["counts.csv"]\ncolumns.M1 = "smal"', "cannot be read as a column of counts"),
        ('["counts.csv"]\ncolumns.M1 = "large"', "each mean large"),
        ('["counts.csv"]\npartial.B = "2020"', "Name a river of the data"),
    ],
)
def test_a_faulty_mapping_is_refused(desk, mapping, cause):
    with pytest.raises(inputs.DataError, match=cause):
        load(desk, mapping, counts="river,year,M1,large\nA,2020,500,50")


def test_a_line_that_fits_nothing_is_warned_of(desk):
    mapping = '["count.csv"]\n["counts.csv"]\ncolumns.M9 = "small"'
    records = load(desk, mapping, counts="river,year,small\nA,2020,500")
    assert [('"count.csv"' in w.message, '"M9"' in w.message) for w in records.warnings] == [
        (True, False),
        (False, True),
    ]


def test_a_warning_is_shown_in_the_language_current_when_it_is_shown(desk):
    (warning,) = desk.load(counts="year,small,large,total\n2020,1500,100,1700.5").warnings[:1]
    assert "1,600" in str(warning)
    with using("fr"):
        assert "1\u202f600" in str(warning)
        assert "1,600" in warning.message
