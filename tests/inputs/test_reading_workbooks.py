import zipfile
from datetime import date, datetime

import pytest
from openpyxl import Workbook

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
        ("counts.ods", b"", "Save it as xlsx or CSV"),
        ("counts.csv", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(desk, name, content, cause):
    with pytest.raises(inputs.DataError, match=cause):
        inputs.load([], data=desk.write(name, content))
