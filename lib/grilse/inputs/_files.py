"""From a path to the tables in it. Files are only ever opened for reading."""

import hashlib
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

import pandas as pd

from grilse.errors import InputError
from grilse.inputs import _body, _cells, _delimited, _header_checks, _headers, _workbook
from grilse.inputs._headers import Header
from grilse.inputs._problems import Problem
from grilse.inputs._schema import Table
from grilse.inputs._sheet import Sheet, refuse_if_too_heavy
from grilse.inputs._text import clean, either

_READABLE = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm")
_OTHER_SPREADSHEETS = (".xls", ".xlsb", ".ods", ".numbers")
_SAVE_AS = "Save it as xlsx or CSV, with no password."


@dataclass(frozen=True)
class File:
    """Two files are equal when their labels and contents are."""

    label: str
    sha256: str
    content: bytes = field(compare=False, repr=False)


@dataclass(frozen=True)
class Part:
    """The rows that one sheet or file gives to a table."""

    table: Table
    file: str
    sheet: str
    headers: dict[str, str]  # the user's header for each column that is there
    rows: pd.DataFrame
    context: list[str]  # names, titles and unread cells, which may say what river it is

    @property
    def lacks_river(self) -> bool:
        return "river" in self.table.required and "river" not in self.headers and len(self.rows) > 0


def label(path: Path) -> str:
    """The last part of a path: the same on any machine."""
    return clean(path.name if path.name not in ("", "..") else path.resolve().name)


def gather(path: Path, layer_name: str) -> tuple[list[File], list[Problem]]:
    """The file at `path`, or those directly in that folder."""
    files, problems = [], []
    try:
        entries = sorted(path.iterdir()) if path.is_dir() else [path]
    except OSError as error:
        return [], [Problem("error", f"It cannot be opened: {error.strerror}.", str(path))]
    for entry in entries:
        name = layer_name if entry is path else f"{layer_name}/{label(entry)}"
        if entry is not path and entry.name.startswith((".", "~$")):
            continue  # hidden files, and Excel's lock on an open workbook
        if entry is not path and entry.suffix.lower() not in _READABLE + _OTHER_SPREADSHEETS:
            why = (
                "a folder is read only if named" if entry.is_dir() else "it is not CSV, TSV or xlsx"
            )
            problems.append(Problem("notice", f"Not read: {why}.", name))
            continue
        try:
            files.append(_open(entry, name))
        except InputError as error:
            problems.append(Problem("error", str(error), name if entry.exists() else str(entry)))
    return files, problems


def _open(path: Path, name: str) -> File:
    if not path.is_file():
        raise InputError("There is no such file or folder. Check the path.")
    if path.suffix.lower() in _OTHER_SPREADSHEETS:
        raise InputError(f"This kind of spreadsheet is not read. {_SAVE_AS}")
    try:
        refuse_if_too_heavy(path.stat().st_size)
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"It cannot be opened: {error.strerror}.") from None
    return File(name, hashlib.sha256(content).hexdigest(), content)


def read(file: File) -> tuple[list[Part], list[Problem]]:
    try:
        sheets = _sheets(file)
    except InputError as error:
        return [], [Problem("error", str(error), file.label)]
    parts = [part for sheet in sheets if (part := _part(sheet))]
    return parts, [problem for sheet in sheets for problem in sheet.problems]


def _sheets(file: File) -> list[Sheet]:
    if file.content.startswith(b"PK\x03\x04"):
        return _workbook.read(file.label, file.content)
    if file.content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"It is an old or a password-protected workbook. {_SAVE_AS}")
    return [_delimited.read(file.label, file.content)]


def _part(sheet: Sheet) -> Part | None:
    if not (sheet.cells != "").any():
        if not sheet.name:
            sheet.report("notice", "The file is empty.")
        return None
    header = _identify(sheet)
    if header is None or not _header_checks.settle(sheet, header):
        return None
    rows = _body.data_rows(sheet, header)
    headers = {heading.column.name: heading.text for heading in header.headings.values()}
    unread = [
        cell for at, cell in enumerate(sheet.cells[rows[:1]].ravel()) if at not in header.headings
    ]
    around = [*sheet.cells[: header.index].ravel(), *unread]
    context = [PurePosixPath(sheet.file).stem, sheet.name, *map(str, filter(None, around))]
    frame = _cells.read(sheet, header, rows)
    return Part(header.table, sheet.file, sheet.name, headers, frame, context)


def _identify(sheet: Sheet) -> Header | None:
    """The sheet's table and header: by its name, else by its file's, else by its columns."""
    own_name = sheet.name or PurePosixPath(sheet.file).stem
    named = _headers.table_named(own_name)
    table = named or _headers.table_named(PurePosixPath(sheet.file).stem)
    header = _headers.find(sheet, table) if table else None
    if header and not header.absent and (named or header.has_values):
        return header
    fitting = _headers.tables_that_fit(sheet)
    # Counts by date are daily counts; but for that, a name is believed.
    if len(fitting) == 1 and (not named or "date" in fitting[0].table.key):
        sheet.report("notice", f"Read as the table {fitting[0].table.name}, going by its columns.")
        return fitting[0]
    if named and header:
        return header
    _report_unidentified(sheet, named, [header.table.name for header in fitting])
    return None


def _report_unidentified(sheet: Sheet, named: Table | None, fitting: list[str]) -> None:
    thing = "sheet" if sheet.name else "file"
    if named:
        columns = ", ".join([*named.identity, *named.values])
        sheet.report("error", f"No row is a header. Add one that names its columns: {columns}.")
    elif fitting:
        sheet.report("error", f"It could be {either(fitting)}. Name the {thing} after its table.")
    else:
        # Figures may be data under headers that are not known; prose is only someone's notes.
        figures = pd.to_numeric(pd.Series(sheet.cells[:200].ravel()), errors="coerce").count()
        sheet.report(
            "warning" if figures > 3 else "notice",
            f"Not read: the {thing} is not named after a table, and has no table's columns.",
        )
