"""A small file that would take great memory or time is refused, with the limit named."""

import io
import zipfile
from pathlib import Path

import pytest
from openpyxl import Workbook

from grilse import inputs

WORKBOOKS = Path(__file__).with_name("workbooks")
COUNTS = "river,year,small\nA,2020,5\n"
CELLS, BYTES = "limit of 15,000,000 cells", "limit of 100 MB"


def rewritten(content, parts):
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(copy, "w") as new:
        for name, part in ({name: old.read(name) for name in old.namelist()} | parts).items():
            new.writestr(name, part)
    return copy.getvalue()


def ods(rows, columns, text):
    """A sheet of one cell, repeated."""
    plain = (WORKBOOKS / "plain.ods").read_bytes()
    row = (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell '
        f'office:value-type="string" table:number-columns-repeated="{columns}">'
        f"<text:p>{text}</text:p></table:table-cell></table:table-row>"
    )
    xml = zipfile.ZipFile(io.BytesIO(plain)).read("content.xml").decode()
    return rewritten(
        plain, {"content.xml": xml.replace("<table:table-row", f"{row}<table:table-row", 1)}
    )


def xlsx(cells, sheets=1, text=""):
    book, content = Workbook(), io.BytesIO()
    for _ in range(sheets - 1):
        book.create_sheet()
    book.save(content)
    xml = f"<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>"
    parts = {f"xl/worksheets/sheet{number + 1}.xml": xml for number in range(sheets)}
    shared = {"xl/sharedStrings.xml": f"<sst><si><t>{text}</t></si></sst>"}
    return rewritten(content.getvalue(), parts | shared)


FILLED_DOWN = "".join(f'<c r="A{row}" t="s"><v>0</v></c>' for row in range(1, 4000))
TOO_LARGE = {
    "repeated.ods": (lambda: ods(40_000, 1000, "x" * 1000), CELLS),
    "long text.ods": (lambda: ods(400, 1000, "x" * 1000), BYTES),
    "short text.ods": (lambda: ods(4500, 1000, "x"), BYTES),
    "spaces.ods": (lambda: ods(1, 1, '<text:s text:c="2000000000"/>'), BYTES),
    "far.xls": ((WORKBOOKS / "far.xls").read_bytes, CELLS),
    "far.xlsx": (lambda: xlsx('<c s="0" r="IV65536"><v>1</v></c>'), CELLS),
    "sheets.xlsx": (lambda: xlsx('<c r="IV30000"><v>1</v></c>', sheets=3), CELLS),
    "text.xlsx": (lambda: xlsx(FILLED_DOWN, text="x" * 30_000), BYTES),
    "one long row.csv": (lambda: COUNTS + "," * 10_000 + "\n" * 4900, CELLS),
    "one line.csv": (lambda: "1," * 20_000, "16,384 columns, the limit"),
    "wide counts.csv": (lambda: "year" + ",a" * 3000, "more than 2,000 columns in use"),
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_a_file_that_unfolds_into_too_much_is_refused(desk, name):
    make, limit = TOO_LARGE[name]
    with pytest.raises(inputs.DataError, match=f"{name}: .*{limit}"):
        inputs.load([], data=desk.write(name, make()))


def test_a_stray_cell_far_away_does_not_stop_a_workbook_being_read(desk):
    book, content = Workbook(), io.BytesIO()
    for row in ([], ["", "river", "year", "small"], ["", "A", 2020, 5]):
        book.active.append([cell or None for cell in row])
    book.active["IV25000"] = " "
    book.save(content)
    records = inputs.load([], data=desk.write("counts.xlsx", content.getvalue()))
    assert records.counts["small"].tolist() == [5]


def test_a_very_wide_file_that_is_no_table_does_not_stop_the_others_being_read(desk):
    records = desk.load(counts=COUNTS, draws="year" + ",a" * 3000)
    assert records.counts["small"].tolist() == [5]
    assert "2,000 columns in use" in str(records.warnings[0])


def test_a_damaged_name_within_a_workbook_is_damage(desk):
    content = (WORKBOOKS / "plain.ods").read_bytes().replace(b"meta.xml", b"met\xb6.xml")
    with pytest.raises(inputs.DataError, match="It is damaged"):
        inputs.load([], data=desk.write("counts.ods", content))


@pytest.mark.parametrize(
    "settings",
    [
        "a = " + "[" * 600 + "]" * 600,
        "a = " + "9" * 5000,
        "a" + ".a" * 30_000 + " = 1",
        "#" * 2**20,
    ],
    ids=["nested", "digits", "dotted", "long"],
)
def test_settings_that_are_too_deep_or_long_are_refused(desk, settings):
    desk.write("layer0/columns.toml", settings)
    (error,) = desk.errors(counts=COUNTS)
    assert (error.file, "the limit of" in error.message) == ("layer0/columns.toml", True)


@pytest.mark.parametrize(
    "text",
    [
        "year,small,\n2020,5," + "9" * 5000 + "\n2021,5,1",
        "year,small," + "(" * 30_000 + "\n2020,5,1\n2021,5,1",
        "river,year,small\nA,2020,5\n" + "*" * 30_000 + "B,2021,5",
    ],
    ids=["digits", "brackets", "asterisks"],
)
def test_a_very_long_cell_does_not_stop_the_rest_being_read(desk, text):
    assert desk.load(counts=text).counts["small"].tolist() == [5, 5]
