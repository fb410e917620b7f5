"""Reading a file or folder into tables. Files are only ever opened for reading."""

import hashlib
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

import pandas as pd

from grilse._wording.deferred import _
from grilse.errors import InputError
from grilse.inputs import _amendments, _mapping, _shapes
from grilse.inputs._mapping import SheetMapping
from grilse.inputs._problems import Problem
from grilse.inputs._read import _cells, _delimited, _workbook
from grilse.inputs._read._sheet import Sheet, refuse_if_too_many_bytes
from grilse.inputs._schema import Table
from grilse.inputs._shapes import Piece, _species, _titles
from grilse.inputs._text import clean, quote

_READABLE = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_OTHER_SPREADSHEETS = (".xlsb", ".numbers")
_MOST_COLUMNS_IN_USE = 2_000  # each header takes time to look up


@dataclass(frozen=True)
class File:
    """Two files are equal when their labels, contents and mappings are."""

    label: str
    sha256: str
    content: bytes = field(compare=False, repr=False)
    mapping: "File | None" = None


@dataclass(frozen=True)
class Part:
    """The rows that one sheet or file gives to a table."""

    table: Table
    file: str
    sheet: str
    headers: dict[str, str]  # the user's header for each column that is there
    rows: pd.DataFrame
    context: list[str]  # names, titles and unread cells, which may say what river it is
    mapping: SheetMapping
    secondary: bool = False  # the sheet is mainly another table's
    by_sea_age: bool = False  # its sizes were taken from sea ages
    one_size: bool = False  # the other size may be in another sheet
    guessed_river_header: str = ""  # see `Sheet`, for this and the next
    fallback_river: str = ""

    @property
    def lacks_river(self) -> bool:
        return "river" in self.table.required and "river" not in self.headers and len(self.rows) > 0


def label(path: Path) -> str:
    """The last part of a path: the same on any machine."""
    return clean(path.name if path.name not in ("", "..") else path.resolve().name)


def _entries(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    # Hidden files, and Excel's lock on an open workbook, are passed over.
    entries = (entry for entry in path.iterdir() if not entry.name.startswith((".", "~$")))
    return sorted(entry for entry in entries if entry.name != _mapping.NAME)


def _mapping_of(path: Path) -> Path:
    return (path if path.is_dir() else path.parent) / _mapping.NAME


def gather(path: Path, layer_name: str) -> tuple[list[File], list[Problem]]:
    """The file at `path`, or those directly in that folder."""
    files, problems = [], []
    try:
        entries = _entries(path)
    except OSError as error:
        return [], [Problem("error", f"It cannot be opened: {error.strerror}.", str(path))]
    for entry in entries:
        name = layer_name if entry is path else f"{layer_name}/{label(entry)}"
        if entry is not path and entry.is_dir():
            message = _("This subfolder was not read. To read it, give its own path.")
            problems.append(Problem("notice", message, name))
        elif entry is not path and entry.suffix.lower() not in _READABLE + _OTHER_SPREADSHEETS:
            message = _("This file was not read, because it is not CSV, TSV, xlsx, xls or ods.")
            problems.append(Problem("notice", message, name))
        else:
            try:
                files.append(_open(entry, name))
            except InputError as error:
                place = name if entry.exists() else str(entry)
                problems.append(Problem("error", str(error), place))
    return _with_mapping(path, layer_name, files, problems)


def _with_mapping(
    path: Path, layer_name: str, files: list[File], problems: list[Problem]
) -> tuple[list[File], list[Problem]]:
    if not _mapping_of(path).is_file():
        return files, problems
    name = f"{layer_name}/{_mapping.NAME}" if path.is_dir() else f"{_mapping.NAME} ({layer_name})"
    try:
        mapping = _open(_mapping_of(path), name)
        sections = _mapping.parse(mapping.content)
    except InputError as error:
        return [], [*problems, Problem("error", str(error), name)]
    for section in sections if path.is_dir() else ():
        if not any(_mapping.covers(section, file.label) for file in files):
            message = _("No file here is named {name}. Check the spelling.", name=quote(section))
            problems.append(Problem("warning", message, name))
    return [replace(file, mapping=mapping) for file in files], problems


def _open(path: Path, name: str) -> File:
    if not path.is_file():
        raise InputError("There is no such file or folder. Check the path.")
    if path.suffix.lower() in _OTHER_SPREADSHEETS:
        raise InputError("This kind of spreadsheet is not read. Save it as xlsx or CSV.")
    try:
        refuse_if_too_many_bytes(path.stat().st_size)
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"It cannot be opened: {error.strerror}.") from None
    return File(name, hashlib.sha256(content).hexdigest(), content)


def read(file: File) -> tuple[list[Part], list[Problem]]:
    sections = _mapping.parse(file.mapping.content) if file.mapping else {}
    if _mapping.ignores(sections, file.label):
        return [], []
    try:
        sheets = _sheets(file)
    except InputError as error:
        return [], [Problem("error", str(error), file.label)]
    for sheet in sheets:
        sheet.mapping = _mapping.for_sheet(sections, file.label, sheet.name)
    parts = [part for sheet in sheets for part in _parts(sheet)]
    problems = [problem for sheet in sheets for problem in dict.fromkeys(sheet.problems)]
    looked_up = {header for sheet in sheets for header in sheet.mapping.looked_up}
    for header in _mapping.missing_headers(sections, file.label, looked_up):
        message = _(
            "columns.toml names the column {header}, which is not in this file.",
            header=quote(header),
        )
        problems.append(Problem("warning", message, file.label))
    return parts, problems


def _sheets(file: File) -> list[Sheet]:
    if _workbook.is_workbook(file.content):
        return _workbook.read(file.label, file.content)
    return [_delimited.read(file.label, file.content)]


def _parts(sheet: Sheet) -> list[Part]:
    in_use = (sheet.cells != "").any(axis=0).sum()
    if in_use == 0:
        if not sheet.name:
            sheet.report("notice", _("The file is empty."))
        return []
    if in_use > _MOST_COLUMNS_IN_USE and sheet.mapping.table != _mapping.IGNORE:
        message = _(
            "This sheet was not read, because it has more than {limit} columns in use. Split it.",
            limit=float(_MOST_COLUMNS_IN_USE),
        )
        # An unrelated sheet, such as one of simulations, must not stop the others being read.
        sheet.report("error" if _titles.table(sheet) else "warning", message)
        return []
    return [part for each in _shapes.by_river(sheet) for part in _tables(each)]


def _tables(sheet: Sheet) -> list[Part]:
    by_table: dict[str, list[Piece]] = {}
    for piece in _shapes.pieces(sheet):
        by_table.setdefault(piece.header.table.name, []).append(piece)
    return [_part(sheet, pieces, number > 0) for number, pieces in enumerate(by_table.values())]


def _part(sheet: Sheet, pieces: list[Piece], secondary: bool) -> Part:
    header = pieces[0].header
    first_row = sheet.cells[pieces[0].rows[:1]].ravel()
    unread = [cell for at, cell in enumerate(first_row) if at not in header.headings]
    around = [*sheet.cells[: header.index].ravel(), *unread]
    readings = [(piece, _cells.read(sheet, piece.header, piece.rows)) for piece in pieces]
    rows, headers = _shapes.joined(sheet, readings), _headers(pieces)
    rows = _amendments.amended(sheet, header.table, rows)
    if sheet.river:
        rows, headers = rows.assign(river=sheet.river), headers | {"river": sheet.river}
    return Part(
        header.table,
        sheet.file,
        sheet.name,
        headers,
        rows.assign(_species=_species.of_rows(sheet, header, rows)),
        [PurePosixPath(sheet.file).stem, sheet.name, *map(str, filter(None, around))],
        sheet.mapping,
        secondary,
        any(piece.by_sea_age for piece in pieces),
        pieces[0].one_size,
        sheet.guessed_river_header,
        sheet.fallback_river,
    )


def _headers(pieces: list[Piece]) -> dict[str, str]:
    """The user's header for each column, or the column's name if it came from several."""
    texts: dict[str, set[str]] = {}
    for heading in (h for piece in pieces for h in piece.header.headings.values()):
        texts.setdefault(heading.column.name, set()).add(heading.text)
    return {name: found.pop() if len(found) == 1 else name for name, found in texts.items()}
