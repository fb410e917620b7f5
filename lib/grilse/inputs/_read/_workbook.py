"""Workbooks: xlsx, xls and ods."""

import io
import posixpath
import re
import struct
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from grilse._wording.deferred import _
from grilse.errors import InputError
from grilse.inputs._problems import Problem
from grilse.inputs._read import _opendocument, _superscripts
from grilse.inputs._read._sheet import Sheet, grid, refuse_if_too_large, refuse_if_too_many_bytes

UNSAVED_FORMULA = "=formula"

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    CalamineError,
    ElementTree.ParseError,
    EOFError,
    KeyError,
    RuntimeError,
    UnicodeDecodeError,
    zipfile.BadZipFile,
    zlib.error,
)
# A FORMULA record whose result is an error, or a BOOLERR record that is one.
_XLS_ERROR = re.compile(
    rb"\x06\x00.{8}\x02\x00.\x00\x00\x00\xff\xff|\x05\x02\x08\x00.{7}\x01", re.DOTALL
)
# A DIMENSIONS record: a sheet's first row, number of rows, first column and number of columns.
_XLS_EXTENT = re.compile(
    rb"\x00\x02\x0e\x00(..\x00\x00..[\x00\x01]\x00.\x00.[\x00\x01])\x00\x00", re.DOTALL
)
_FILLED_CELL = re.compile(rb""" r=["']([A-Z]{1,9})(\d{1,20})["'][^>]*(?<!/)>""")
_SHARED_TEXT = re.compile(rb""" t="s"[^>]*><v>(\d{1,9})""")
_ERROR_CELL = re.compile(
    rb'c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>(?:<f[^>]*>[^<]*(?:</f>)?)?<v>([^<]+)'
)
_UNSAVED_CELL = re.compile(
    rb'c r="([A-Z]+)(\d+)"(?![^>]*t="str")[^>]*><f[^>]*>(?:[^<]*</f>)?(?:<v ?/>|<v></v>)?</c>'
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


def read(label: str, content: bytes) -> list[Sheet]:
    try:
        return _zipped(label, content) if content.startswith(_ZIP) else _xls(label, content)
    except BaseException as error:
        # calamine panics at some damage, and a panic is no Exception.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            "It is damaged, has a password, or is not a workbook. Save it again as xlsx or CSV, "
            "with no password."
        ) from None


def _zipped(label: str, content: bytes) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        refuse_if_too_many_bytes(size, " unpacked")
        if "content.xml" in archive.namelist():
            xml = _opendocument.prepared(archive.read("content.xml"))
            book = _opened(content, archive, {"content.xml": xml})
            return [_sheet(label, book, name, size) for name in book.sheet_names]
        sources = dict(_sheet_sources(archive))
        # calamine fills the whole rectangle, so one far cell could take all the memory there is.
        refuse_if_too_large(map(_extent, sources.values()), size)
        _refuse_repeated_text(archive, sources.values())
        book = _opened(content, archive, _superscripts.in_xlsx(archive))
        return [_sheet(label, book, name, size, xml) for name, xml in sources.items()]


def _refuse_repeated_text(archive: zipfile.ZipFile, sheets: Iterable[bytes]) -> None:
    """An xlsx file holds a text once, however many cells have it. calamine makes each a copy."""
    if "xl/sharedStrings.xml" in archive.namelist():
        texts = archive.read("xl/sharedStrings.xml").partition(b"<si>")[2].split(b"</si>")
        lengths = dict(enumerate(map(len, texts)))
        uses = Counter(number for xml in sheets for number in _SHARED_TEXT.findall(xml))
        letters = sum(lengths.get(int(number), 0) * count for number, count in uses.items())
        refuse_if_too_many_bytes(letters, " with its repeated text written out")


def _opened(content: bytes, archive: zipfile.ZipFile, parts: dict[str, bytes]) -> CalamineWorkbook:
    """The workbook, or a copy in memory with `parts` in the place of its own."""
    copy = io.BytesIO(b"" if parts else content)
    if parts:
        with zipfile.ZipFile(copy, "w") as mended:
            for name in dict.fromkeys(archive.namelist()):
                mended.writestr(name, parts.get(name) or archive.read(name))
    copy.seek(0)
    return CalamineWorkbook.from_filelike(copy)


def _xls(label: str, content: bytes) -> list[Sheet]:
    # calamine fills every sheet's rectangle as it opens the file, so their sizes are found first.
    extents = (struct.unpack("<4xI2xH", record) for record in _XLS_EXTENT.findall(content))
    refuse_if_too_large(extents, len(content))
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [_sheet(label, book, name, len(content)) for name in book.sheet_names]
    if _superscripts.any_in_xls(content):
        for sheet in sheets:
            sheet.hides_superscripts = True
    if sheets and _XLS_ERROR.search(content):
        message = _(
            "This file has cells with errors such as #REF!, which in an xls file are read as "
            "empty. Save it as xlsx to have them listed."
        )
        sheets[0].problems.append(Problem("warning", message, label))
    return sheets


def _sheet_sources(archive: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
    """Each sheet's name and XML."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        for attribute, link in sheet.attrib.items():
            if attribute.endswith("}id"):
                path = posixpath.join("/xl", targets[link]).lstrip("/")
                yield sheet.attrib["name"], archive.read(path)


def _sheet(label: str, book: CalamineWorkbook, name: str, size: int, xml: bytes = b"") -> Sheet:
    source = book.get_sheet_by_name(name)
    last_row, last_column = source.end or (0, 0)
    refuse_if_too_large([(last_row + 1, last_column + 1)], size)  # in case the file misstates it
    rows = _rows(source)
    for index, position, text in _cells_without_values(xml):
        rows += [[] for _ in range(index + 1 - len(rows))]
        rows[index] += [""] * (position + 1 - len(rows[index]))
        rows[index][position] = text
    sheet = Sheet(label, grid(rows), name, merged=source.merged_cell_ranges or [])
    if any(s.name == name and s.visible != SheetVisibleEnum.Visible for s in book.sheets_metadata):
        sheet.report("notice", _("This sheet is hidden, and is treated like any other."))
    return sheet


def _rows(source: CalamineSheet) -> list[list]:
    """The rows from A1. Empty ones are left short, so that a far cell costs little."""
    first_row, first_column = source.start or (0, 0)
    rows: list[list] = [[] for _ in range(first_row)]
    for row in source.to_python():
        cells = [""] * first_column + row if row.count("") < len(row) else []
        rows.append([str(cell).upper() if isinstance(cell, bool) else cell for cell in cells])
    return rows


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
