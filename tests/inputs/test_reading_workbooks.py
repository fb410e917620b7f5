import zipfile
from datetime import date, datetime
from pathlib import Path

import pytest
from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from grilse import inputs

HEADER = ["River", "Year", "Small", "Large"]


def book(**sheets):
    made = Workbook()
    made.remove(made.active)
    for name, rows in sheets.items():
        sheet = made.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return made


def load(desk, workbook, name="season.xlsx"):
    workbook.save(desk.path / name)
    return inputs.load([], data=desk.path / name)


def test_a_workbook_gives_what_clean_csv_does(desk):
    workbook = book(
        **{
            "Fence Counts": [["Title"], [], HEADER, ["A", 1995, "(1,404)", 7], [None, "1996", 900]],
            "DAILY counts": [["river", "date", "small"], ["A", datetime(1996, 7, 3), 1]],
            "Biologie": [["river", "size", "% female"], ["A", "small", 0.65]],
            "Rivers": [["river", "sfa"], ["A", 4]],
            "Empty": [],
        }
    )
    workbook["Fence Counts"].merge_cells("A4:A5")
    clean = desk.load(
        counts="river,year,small,large,status\nA,1995,1404,7,partial\nA,1996,900,,",
        daily_counts="river,date,small\nA,1996-07-03,1",
        biology="river,size,proportion_female\nA,small,0.65",
        rivers="river,sfa\nA,4",
    )
    read = load(desk, workbook).given
    assert read.keys() == clean.given.keys()
    for name, rows in clean.given.items():
        assert read[name].drop(columns="layer_name").equals(rows.drop(columns="layer_name"))


def test_a_sheet_takes_its_table_from_the_files_name(desk):
    records = load(desk, book(Sheet1=[HEADER, ["A", 1995, 10, 1]]), "returns.xlsx")
    assert records.returns["small"].tolist() == [10]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("=2+3", "formula has no saved value"),
        ("#REF!", '"#REF!" is not a number'),
        (True, '"TRUE" is not a number'),
        (date(1996, 1, 2), "is not a number"),
        (-404, "partial count in parentheses"),
    ],
)
def test_a_cell_that_is_no_count_is_refused_at_its_place(desk, cell, cause):
    with pytest.raises(
        inputs.DataError, match=r"season\.xlsx, sheet counts, row 3, column Large"
    ) as e:
        load(desk, book(counts=[[], HEADER, ["A", 1995, 1, cell]]))
    assert cause in str(e.value)


def test_a_far_stray_cell_is_refused_before_it_takes_the_memory(desk):
    workbook = book(counts=[HEADER])
    workbook["counts"]["XFD1000000"] = 1
    with pytest.raises(inputs.DataError, match="Delete stray cells"):
        load(desk, workbook)


def test_a_workbook_too_large_unpacked_is_refused(desk):
    path = desk.path / "counts.xlsx"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(101_000_000))
    with pytest.raises(inputs.DataError, match=r"101.0 MB unpacked"):
        inputs.load([], data=path)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("counts.xlsx", b"PK\x03\x04 cut short", "damaged"),
        ("counts.xlsx", b"\xd0\xcf\x11\xe0", "password"),
        (
            "counts.csv",
            "river,year\nRivière\0,1995".encode().replace(b"\0", b"\xff"),
            "damaged characters",
        ),
        ("counts.numbers", b"", "Save it as xlsx or CSV"),
        ("counts.csv", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(desk, name, content, cause):
    with pytest.raises(inputs.DataError, match=cause):
        inputs.load([], data=desk.write(name, content))


def raised(text, mark):
    return CellRichText(text, TextBlock(InlineFont(vertAlign="superscript"), mark))


def test_a_raised_footnote_mark_is_not_a_digit(desk):
    rows = [HEADER, ["A", 1995, raised("404", "2"), 7]]
    with pytest.raises(inputs.DataError, match='row 2, column Small: "404²" is not a number'):
        load(desk, book(counts=rows))
    rows = [[*HEADER[:3], raised("Large", "1")], [raised("Deer Arm", "a"), 1995, 404, 7]]
    counts = load(desk, book(counts=rows)).counts
    assert counts[["river", "large"]].to_numpy().tolist() == [["Deer Arm", 7]]


@pytest.mark.parametrize(
    ("names", "rivers"),
    [
        (("Garnish", "Deer Arm"), ["Garnish River", "Deer Arm"]),
        (("Garnish counts", "Counts Gander"), ["Garnish River", "Gander River"]),
        (("1990s", "Recent years"), ["Garnish River", "Garnish River"]),
    ],
)
def test_sheets_named_after_rivers_are_never_merged(desk, names, rivers):
    sheets = {name: [HEADER[1:], [1995 + at, 404 + at, 26]] for at, name in enumerate(names)}
    book(**sheets).save(desk.path / "counts.xlsx")
    records = inputs.load([], data=desk.path / "counts.xlsx", river="Garnish River")
    assert (records.given["counts"]["river"].tolist(), records.warnings) == (rivers, [])


# These four were made up, and saved by LibreOffice.
SAVED = Path(__file__).parent / "workbooks"


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_other_kinds_of_workbook(kind):
    records = inputs.load([], data=SAVED / f"plain.{kind}")
    assert records.counts[["river", "year", "small", "status"]].to_numpy().tolist() == [
        ["Any Brook", 2019, 404, "complete"],
        ["Any Brook", 2020, 504, "partial"],
    ]
    assert records.daily_counts["date"].astype(str).tolist() == ["2021-07-03"]
    assert not records.warnings


@pytest.mark.parametrize(
    ("kind", "causes"),
    [
        ("xls", ["superscript footnote mark", "cells with errors"]),
        ("ods", ['"404²" is not', '"#DIV/0!" is not']),
    ],
)
def test_their_footnote_marks_are_refused_too(kind, causes):
    with pytest.raises(inputs.DataError) as refusal:
        inputs.load([], data=SAVED / f"faulty.{kind}")
    told = " ".join(map(str, refusal.value.problems))
    assert [cause for cause in causes if cause in told] == causes


def test_a_cell_repeated_past_the_limit_in_an_ods_file_is_refused(desk):
    with (
        zipfile.ZipFile(SAVED / "plain.ods") as source,
        zipfile.ZipFile(desk.path / "counts.ods", "w") as copy,
    ):
        row, repeated = (
            b"<table:table-row ",
            b'<table:table-row table:number-rows-repeated="9999999" ',
        )
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(row, repeated, 1))
    with pytest.raises(inputs.DataError, match="more than 2,000,000 rows"):
        inputs.load([], data=desk.path / "counts.ods")
