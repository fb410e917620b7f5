"""CSV and TSV as people save them."""

import csv
import io
import tempfile
from datetime import date
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grilse import inputs

QUICK = settings(derandomize=True, deadline=None, max_examples=40)
HEADERS = [
    ["river", "year", "small", "large"],
    ["River Name", " YEAR", "Small salmon", "Large  Salmon"],
    ["Rivière", "Année", "Madeleineaux", "Grands saumons"],
    ["Stream", "Yr", "Grilse", "No. of large (>=63 cm)"],
]
COUNT = st.none() | st.integers(0, 2_000_000)


def load(name, content):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content)
        return inputs.load([], data=path, river="Any Brook")


def values(frame, *columns):
    return frame[list(columns)].astype(object).where(frame.notna(), None).to_numpy().tolist()


@st.composite
def saved(draw, rows):
    """`rows` as the bytes of a file, in any of the ways of saving it."""
    if draw(st.booleans()):
        rows = [["Fence counts, by year"], [], *rows, [], ["* Counts are preliminary."]]
    margin = [""] * draw(st.integers(0, 2))
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=draw(st.sampled_from(",;\t")),
        lineterminator=draw(st.sampled_from(["\n", "\r\n", "\r"])),
        quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    ).writerows([*margin, *row] for row in rows)
    encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "mac_roman"]
    return text.getvalue().encode(draw(st.sampled_from(encodings)))


@pytest.mark.slow
@QUICK
@given(st.lists(st.tuples(COUNT, COUNT, st.booleans()), min_size=1, max_size=6), st.data())
def test_counts_are_the_same_however_they_are_written(seasons, data):
    separator = data.draw(st.sampled_from(["", ",", " ", "\xa0"]))
    empty = data.draw(st.sampled_from(["", ".", "-", "NA", "*", "n/a"]))
    year_form = data.draw(st.sampled_from(["{}", "{}.0", " {} "]))
    rows, expected = [data.draw(st.sampled_from(HEADERS))], []
    for year, (small, large, partial) in enumerate(seasons, 1990):
        form = "({:,})" if partial else "{:,}"
        cells = [empty if n is None else form.format(n) for n in (small, large)]
        name = "Rivière à l'Ours" if year == 1990 else "RIVIERE  A L'OURS"
        rows.append([name, year_form.format(year), *(c.replace(",", separator) for c in cells)])
        status = "partial" if partial and (small, large) != (None, None) else "complete"
        expected.append(["Rivière à l'Ours", year, small, large, status])
    rows += data.draw(st.sampled_from([[], [["", "Mean", "12.5", "3"]], [["Total", "", "9", "9"]]]))
    counts = load("counts.csv", data.draw(saved(rows))).counts
    assert values(counts, "river", "year", "small", "large", "status") == expected


@QUICK
@given(
    st.integers(0, 1000), st.integers(500, 9999), st.sampled_from(".,"), st.booleans(), st.data()
)
def test_decimals_are_the_same_however_they_are_written(female, grams, mark, percent, data):
    share = f"{female / 10}%" if percent else f"{female / 1000}"
    cells = [text.replace(".", mark) for text in (share, f"{grams / 1000:.3f}")]
    rows = [["Size", "Proportion female", "Female weight (kg)"], ["Grilse", *cells]]
    biology = load("Biology.csv", data.draw(saved(rows))).biology
    expected = [["small", female / 1000, grams / 1000]]
    assert values(biology, "size", "proportion_female", "female_weight_kg") == expected


@QUICK
@given(
    st.sets(st.dates(date(1970, 1, 1), date(1999, 12, 31)), max_size=5),
    st.sampled_from(
        [
            "%Y-%m-%d",
            "%Y/%m/%d 00:00",
            "%d/%m/%Y",
            "%m/%d/%Y",
            "%d.%m.%y",
            "%d-%b-%y",
            "%B %d, %Y",
            "%Y%m%d",
        ]
    ),
    st.data(),
)
def test_dates_are_the_same_however_they_are_written(days, form, data):
    days = sorted(days | {date(1996, 7, 25)})
    rows = [["Date", "Small"], *([day.strftime(form), 1] for day in days)]
    daily = load("daily counts.csv", data.draw(saved(rows))).daily_counts
    assert daily["date"].dt.date.tolist() == days


@pytest.mark.slow
@settings(QUICK, max_examples=150)
@given(
    st.sampled_from(["counts", "daily_counts", "biology", "rivers"]),
    st.binary(max_size=40)
    | st.text('0123456789,,,;;\n\n"().-%e/ AMay', max_size=40).map(str.encode),
)
def test_any_content_is_read_or_refused_with_a_place(table, content):
    header = b"river,year,date,size,small,proportion_female,latitude\n"
    try:
        rows = getattr(load(f"{table}.csv", header + content), table)
    except inputs.DataError as refusal:
        assert all(problem.file == f"{table}.csv" for problem in refusal.problems)
    else:
        assert (rows["river"] != "").all()


@pytest.mark.parametrize(
    ("header", "cell", "day"),
    [
        ("date", "1er août 1996", "1996-08-01"),
        ("date", '"May, 25 2000 00:00:00"', "2000-05-25"),
        ("date", "1996-Jul-03", "1996-07-03"),
        ("date", "35271", "1996-07-25"),
        ("date", "07/07/1996", "1996-07-07"),
        ("date (dd/mm/yyyy)", "03/04/1996", "1996-04-03"),
        ("year,date", "1996,25 July", "1996-07-25"),
        ("Year,Month,Day", "1996,7,3", "1996-07-03"),
        ("Jour,Mois,Année", "3,juillet,1996", "1996-07-03"),
    ],
)
def test_other_spellings_of_a_date(desk, header, cell, day):
    daily = desk.load(daily_counts=f"{header},small\n{cell},1").daily_counts
    assert daily["date"].astype(str).tolist() == [day]


@pytest.mark.parametrize(
    ("table", "text", "cause"),
    [
        ("daily_counts", "date,small\n03/04/1996,1", "4 March 1996 or 3 April 1996"),
        ("daily_counts", "date,small\n25/07/1996,1\n07/26/1996,1", "same order"),
        ("daily_counts", "date,small\n25 July,1", "lacks its day or its year"),
        ("daily_counts", "date,small\n1996-02-30,1", "is not a date"),
        ("daily_counts", "year,date,small\n1995,1996-07-25,1", "not in 1995"),
        ("counts", "year,small\n1995,1.234", "could be 1.234 or 1234"),
        ("rivers", "river;lacustrine_ha\nA;1,234", "could be 1.234 or 1234"),
        ("counts", "year,small,large\n1995,1,234,56", "4 cells and the header 3"),
        ("counts", "year,small,large\n1994,900,5\n1995,1,234,", "4 cells and the header 3"),
        ("counts", 'year,small,note\n1994,9,"open\n1995,8,\n1996,7,', "quotation mark"),
        ("counts", "year,small\n1995,404*", "is not a number"),
        ("counts", "year,small\n1995,1 23", "is not a number"),
        ("counts", "year,small\n1995,inf", "is not a number"),
        ("counts", "year,small\n95,1", "four digits"),
        ("counts", "year,small\n1995,1\n,7", "Every row needs its year"),
        ("counts", "year,small\n1995,1\nGander\n1996,1", "is not a number"),
        ("counts", "year,small,status\n1995,(404),complete", "contradicts"),
        ("angling", "year,small_retained\n1995,(404)", "Parentheses mark a partial count"),
        ("counts", "year,grilse,1SW\n1995,1,2", "each mean small"),
        ("counts", "year,small,large\n1995,1,2\nyear,large,small\n1996,2,1", "Another table"),
        ("counts", "river,small\nA,1", "no year column"),
        ("counts", "year,adults\n1995,1", "No header names a column"),
        ("counts", "1995,100,10", "No row is a header"),
        ("counts", "", "no table in it"),
        ("gander", "year,small,large\n1995,1,2", "could be counts"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_cause(desk, table, text, cause):
    assert cause in desk.errors(**{table: text})[0].message


def test_whatever_is_left_out_is_named(desk):
    lines = ["Report", "year,small,% large,Observer", "1995,10,4,JD", "Mean,10,4,", "Source: DFO"]
    records = desk.load(counts="\n".join(lines), readme="About these files")
    assert values(records.counts, "year", "small", "large") == [[1995, 10, None]]
    told = " ".join(map(str, records.warnings + records.notices))
    for left_out in ("Report", "% large", "Observer", "Mean", "Source: DFO", "readme.csv"):
        assert left_out in told


def test_the_rows_under_a_printed_table_are_not_data(desk):
    under = ["1984-89 mean,1000.2", "95% LCL,3", "N,6", "* Partial in 1990, 1991", "1 Adjusted"]
    records = desk.load(counts="\n".join(["Year,Small", ",(fish)", "1990,404", *under]))
    assert values(records.counts, "year", "small") == [[1990, 404]]
    assert [notice.row for notice in records.notices if notice.row] == [2, 4, 5, 6, 7, 8]


@pytest.mark.parametrize(
    ("text", "small"),
    [
        ("year;small\n1995;1.404", [1404]),
        ("year,small\n1995,1.404E+03", [1404]),
        ("year,small\n1995,404.000\n1996,1404.000", [404, 1404]),
        ("sep=;\nyear;small;\n1995;1 404;", [1404]),
    ],
)
def test_a_point_in_a_count_is_settled_by_the_file(desk, text, small):
    assert desk.load(counts=text).counts["small"].tolist() == small


def test_a_misspelt_header_is_a_warning(desk):
    (warning,) = desk.load(counts="year,smal,large\n1995,10,1").warnings
    assert (warning.column, "If it is small" in warning.message) == ("smal", True)


def test_units_in_a_header_are_converted(desk):
    records = desk.load(
        biology="size,% female,Female weight (g)\nsmall,65,1650\nlarge,0.5,3100",
        rivers="river,Egg requirement (millions)\nA,46.211",
    )
    assert values(records.biology, "proportion_female", "female_weight_kg") == [
        [0.65, 1.65],
        [0.005, 3.1],
    ]
    assert records.river("A").facts["egg_requirement"] == 46_211_000


def test_a_row_of_units_is_not_data(desk):
    records = desk.load(biology="size,female_weight_kg\n,(kg)\nsmall,1.6")
    assert records.biology["female_weight_kg"].tolist() == [1.6]


def test_a_header_in_two_rows(desk):
    text = ",Retained,,Released,\nYear,Small,Large,Small,Large\n1995,100,1,20,3"
    columns = "small_retained", "large_retained", "small_released", "large_released"
    assert values(desk.load(angling=text).angling, *columns) == [[100, 1, 20, 3]]


def test_an_agency_export_is_recognised_by_its_columns(desk):
    text = 'YEAR,COUNTDATE,FISHCOUNT,COUNTLOCATION\n2000,"May, 25 2000 00:00:00",8,Far River'
    records = desk.load(weir_export=text)
    assert values(records.daily_counts, "river", "small") == [["Far River", 8]]
    assert "assumed to be small" in records.warnings[0].message


def test_a_day_not_counted_keeps_its_row(desk):
    daily = desk.load(daily_counts="date,small\n1996-07-01,0\n2 July 1996,").daily_counts
    assert values(daily, "small") == [[0], [None]]


def test_oversized_files_are_refused(desk):
    assert "more than 2,000,000 rows" in desk.errors(counts="1\n" * 2_000_002)[0].message
    with desk.write("heavy/counts.csv", "").open("r+b") as file:
        file.truncate(101_000_000)
    with pytest.raises(inputs.DataError, match="over the limit of 100 MB"):
        inputs.load([], data=desk.path / "heavy")
