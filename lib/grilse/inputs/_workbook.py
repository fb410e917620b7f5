"""Excel workbooks."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from grilse.errors import InputError
from grilse.inputs._sheet import Sheet, grid, refuse_if_too_heavy, refuse_if_too_large

UNSAVED_FORMULA = "=formula"

_DAMAGE = (
    CalamineError,
    ElementTree.ParseError,
    KeyError,
    RuntimeError,
    zipfile.BadZipFile,
    zlib.error,
)
_FILLED_CELL = re.compile(rb'c r="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_ERROR_CELL = re.compile(
    rb'c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>(?:<f[^>]*>[^<]*(?:</f>)?)?<v>([^<]+)'
)
_UNSAVED_CELL = re.compile(
    rb'c r="([A-Z]+)(\d+)"(?![^>]*t="str")[^>]*><f[^>]*>(?:[^<]*</f>)?(?:<v ?/>|<v></v>)?</c>'
)


def read(label: str, content: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            refuse_if_too_heavy(sum(part.file_size for part in archive.infolist()), " unpacked")
            book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            return [_sheet(label, book, name, xml) for name, xml in _sheet_sources(archive)]
    except _DAMAGE:
        raise InputError("It is damaged, or is not an xlsx workbook. Save it again.") from None


def _sheet_sources(archive: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
    """Each sheet's name and XML."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        for attribute, link in sheet.attrib.items():
            if attribute.endswith("}id"):
                path = posixpath.join("/xl", targets[link]).lstrip("/")
                yield sheet.attrib["name"], archive.read(path)


def _sheet(label: str, book: CalamineWorkbook, name: str, xml: bytes) -> Sheet:
    # calamine allocates the whole rectangle, so one far cell could take all the memory there is.
    refuse_if_too_large(*_extent(xml))
    source = book.get_sheet_by_name(name)
    rows: list[list] = [
        [str(cell).upper() if isinstance(cell, bool) else cell for cell in row]
        for row in source.to_python(skip_empty_area=False)
    ]
    for index, position, text in _cells_without_values(xml):
        rows += [[] for _ in range(index + 1 - len(rows))]
        rows[index] += [""] * (position + 1 - len(rows[index]))
        rows[index][position] = text
    sheet = Sheet(label, grid(rows), name, merged=source.merged_cell_ranges or [])
    if any(s.name == name and s.visible != SheetVisibleEnum.Visible for s in book.sheets_metadata):
        sheet.report("notice", "This sheet is hidden, and is treated like any other.")
    return sheet


def _extent(xml: bytes) -> tuple[int, int]:
    rows, columns = {b"0"}, {b""}
    for cell in _FILLED_CELL.finditer(xml):
        columns.add(cell[1])
        rows.add(cell[2])
    return max(map(int, rows)), max(map(_column_number, columns))


def _cells_without_values(xml: bytes) -> Iterator[tuple[int, int, str]]:
    """Errors such as #REF!, and formulas never calculated, which calamine reads as empty."""
    if b't="e"' in xml:
        for letters, row, error in _ERROR_CELL.findall(xml):
            yield int(row) - 1, _column_number(letters) - 1, error.decode()
    if b"<f" in xml:
        for letters, row in _UNSAVED_CELL.findall(xml):
            yield int(row) - 1, _column_number(letters) - 1, UNSAVED_FORMULA


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
