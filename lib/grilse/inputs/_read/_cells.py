"""Converting and validating the cells under each header."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import Field, TypeAdapter, ValidationError

from grilse._wording.deferred import _
from grilse._wording.language import Message
from grilse.errors import InputError
from grilse.inputs._headers import Header, Heading
from grilse.inputs._problems import MOST_LISTED
from grilse.inputs._read import _dates, _numbers
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._read._workbook import UNSAVED_FORMULA
from grilse.inputs._schema import FIRST_YEAR, LAST_YEAR, Column
from grilse.inputs._text import as_text, either, quote, squash

_NO_VALUE = re.compile(r"[-–—.*…?]*|#?n[./]?[ad]\.?|nan|null|none|s[./]o\.?", re.IGNORECASE)
_PARTIAL = re.compile(r"\((.*\d.*)\)")


class _ColumnReader:
    """Reads each distinct cell of a column once, and reports a fault for every row that has it."""

    def __init__(self, sheet: Sheet, rows: np.ndarray, cells: np.ndarray, heading: Heading) -> None:
        self.sheet, self.rows, self.heading = sheet, rows, heading
        self.codes, distinct = pd.factorize(cells)
        self.cells: list[Any] = [None if is_empty(cell) else cell for cell in distinct]
        self.written = list(self.cells)
        self.faults: dict[int, str] = {}

    def convert(self, parse: Callable[[Any], Any]) -> None:
        for code, cell in enumerate(self.cells):
            try:
                if cell == UNSAVED_FORMULA:
                    raise InputError("The formula has no saved value. Open and save the workbook.")
                self.cells[code] = None if cell is None else parse(cell)
            except InputError as error:
                self.refuse(code, str(error))

    def refuse(self, code: int, message: str) -> None:
        self.cells[code], self.faults[code] = None, message

    def report(self) -> np.ndarray:
        """Report the faults, and return which rows have one."""
        faulty = np.isin(self.codes, list(self.faults))
        if faulty.any() and (self.heading.redundant or self.heading.column.lenient):
            first = np.argmax(faulty)
            message = _(
                "{cell} cannot be read as {column}, and was treated as unknown. Cells affected: "
                "{count}.",
                cell=quote(_cell_texts(self.written[self.codes[first]])[0]),
                column=self.heading.column.name,
                count=float(faulty.sum()),
            )
            self.sheet.report("warning", message, self.rows[faulty], self.heading.text)
            return np.zeros_like(faulty)
        for at in np.flatnonzero(faulty)[:MOST_LISTED]:
            self.sheet.report(
                "error", self.faults[self.codes[at]], self.rows[at], self.heading.text
            )
        if (more := faulty.sum() - MOST_LISTED) > 0:
            self.sheet.report("error", f"{more:,} more rows have faults.", None, self.heading.text)
        return faulty


def read(sheet: Sheet, header: Header, rows: np.ndarray) -> pd.DataFrame:
    """The table's columns, with each row's `_row` number and whether it is `_faulty`.

    A row whose key cannot be read is reported and left out.
    """
    table = header.table
    readers = _readers(sheet, header, rows)
    partial = _take_parentheses(readers) if _has_partial_status(header) else None
    _convert(readers, sheet.delimiter)
    faulty, keyless = np.zeros((2, len(rows)), dtype=bool)
    for name, reader in readers.items():
        if name in table.required:
            _refuse_empty(reader)
        faulty |= (faults := reader.report())
        keyless |= faults & (name in (*table.identity, *table.required))
    columns = {
        name: _typed(readers.get(name), column, ~keyless) for name, column in table.columns.items()
    }
    frame = pd.DataFrame(columns).assign(_row=rows[~keyless] + 1, _faulty=faulty[~keyless])
    return frame if partial is None else _mark_partial(sheet, frame, partial[~keyless])


def is_empty(cell: object) -> bool:
    return isinstance(cell, str) and bool(_NO_VALUE.fullmatch(cell))


def _readers(sheet: Sheet, header: Header, rows: np.ndarray) -> dict[str, _ColumnReader]:
    columns, headings = header.table.columns, list(header.headings.items())
    if header.dated is not None:
        year = Heading(header.texts[header.dated], columns["year"], dated=True)
        headings.append((header.dated, year))
    cells = [(heading, _cells(sheet, header, rows, at, heading)) for at, heading in headings]
    for name in header.constants.keys() & columns.keys():
        constant = np.full(len(rows), header.constants[name], dtype=object)
        cells.append((Heading("", columns[name]), constant))
    return {h.column.name: _ColumnReader(sheet, rows, column, h) for h, column in cells}


def _cells(sheet: Sheet, header: Header, rows: np.ndarray, at: int, heading: Heading) -> np.ndarray:
    """A column's cells. Each date comes as a triple, with any year and month beside it."""
    cells, parts = sheet.cells[rows, at], header.date_parts
    if not _holds_dates(heading) or not (parts or "year" in header.constants):
        return cells
    year, month = (
        sheet.cells[rows, parts[part]]
        if part in parts
        else [header.constants.get(part, "")] * len(rows)
        for part in ("year", "month")
    )
    triples = ("" if cell[0] == "" else cell for cell in zip(cells, year, month, strict=True))
    return np.fromiter(triples, dtype=object, count=len(rows))


def _holds_dates(heading: Heading) -> bool:
    return heading.dated or heading.column.kind == "date"


def _has_partial_status(header: Header) -> bool:
    status = header.table.columns.get("status")
    return status is not None and "partial" in status.choices


def _take_parentheses(readers: dict[str, _ColumnReader]) -> np.ndarray | None:
    """Turn (404) into 404, and return the rows that had such a count."""
    found = []
    for reader in readers.values():
        if reader.heading.column.kind == "count":
            inner = [_PARTIAL.fullmatch(c) if isinstance(c, str) else None for c in reader.cells]
            reader.cells = [
                m[1].strip() if m else c for m, c in zip(inner, reader.cells, strict=True)
            ]
            found.append(np.array([*map(bool, inner)], dtype=bool)[reader.codes])
    return np.any(found, axis=0) if found else None


def _mark_partial(sheet: Sheet, frame: pd.DataFrame, partial: np.ndarray) -> pd.DataFrame:
    contradicted = frame[partial & ~frame["status"].isin(["", "partial"])].head(MOST_LISTED)
    for row, status in zip(contradicted["_row"], contradicted["status"], strict=True):
        message = f"{quote(status)} contradicts the parentheses of a partial count. Remove one."
        sheet.report("error", message, row - 1, "status")
    return frame.assign(status=frame["status"].mask(partial, "partial"))


def _convert(readers: dict[str, _ColumnReader], delimiter: str) -> None:
    marks = {
        name: _numbers.decimal_marks(reader.cells)
        for name, reader in readers.items()
        if reader.heading.column.is_numeric and not reader.heading.dated
    }
    for name, reader in readers.items():
        column = reader.heading.column
        if _holds_dates(reader.heading):
            _convert_dates(reader)
        elif column.is_numeric:
            _convert_numbers(reader, marks[name] or set().union(*marks.values()), delimiter)
        elif column.kind == "choice":
            _convert_choices(reader)
        else:
            reader.convert(as_text)


def _convert_numbers(reader: _ColumnReader, marks: set[str], delimiter: str) -> None:
    heading = reader.heading
    if heading.percent and _holds_percentages(reader.cells):
        heading = replace(heading, scale=0.01)
    elif heading.percent and any(_lacks_percent_sign(cell) for cell in reader.cells):
        message = _("No value is over 1, so the values were read as proportions: 0.65 is 65%.")
        reader.sheet.report("notice", message, None, heading.text)
    elif heading.scale != 1:
        unit = Message(heading.column.unit)
        message = _(
            "The values were multiplied by {factor} to convert them to {unit}.",
            factor=float(heading.scale),
            unit=unit,
        )
        reader.sheet.report("notice", message, None, heading.text)
    if reader.sheet.hides_superscripts and heading.column.kind != "year":
        reader.convert(_refuse_digits_as_text)
    reader.convert(lambda cell: _numbers.number(cell, heading, marks, delimiter))
    _validate(reader)


def _refuse_digits_as_text(cell: str | float) -> str | float:
    if isinstance(cell, str) and re.search(r"\d\d$", cell):
        raise InputError(
            f"{quote(cell)} is text, and may end in a superscript footnote mark, which cannot be "
            "told from a digit in an xls file. Save the workbook as xlsx."
        )
    return cell


def _lacks_percent_sign(cell: object) -> bool:
    return cell is not None and not str(cell).endswith("%")


def _holds_percentages(cells: list[Any]) -> bool:
    """A workbook stores a cell shown as 65% as 0.65, whatever its header says."""
    bare = pd.Series(
        [str(cell).replace(",", ".") for cell in cells if _lacks_percent_sign(cell)], dtype=object
    )
    return bool((pd.to_numeric(bare, errors="coerce") > 1).any())


def _validate(reader: _ColumnReader) -> None:
    column = reader.heading.column
    low, high = column.limits
    limits = Field(ge=low, le=high, gt=0 if column.kind == "positive" else None)
    kind: Any = float if column.dtype == "float64" else int
    try:
        TypeAdapter(list[Annotated[kind, limits] | None]).validate_python(reader.cells)
    except ValidationError as refusal:
        for fault in refusal.errors():
            code = int(fault["loc"][0])
            reason = _out_of_range(fault["input"], column, fault["type"])
            reader.refuse(code, f"{quote(reader.written[code])} {reason}")


def _out_of_range(value: float, column: Column, fault: str) -> str:
    low, high = column.limits
    if column.kind == "year":
        return f"is not a year from {FIRST_YEAR} to {LAST_YEAR}. Write all four digits."
    if fault == "int_from_float":
        return "is not a whole number. Correct it."
    if value < 0 <= low:
        hint = " If Excel made it of a partial count in parentheses, type '(404) or use status."
        return "is negative. Correct it, or leave it empty if unknown." + hint * column.whole
    if column.kind == "proportion":
        return "is over 1. Write a proportion, such as 0.65, or a percentage with its sign: 65%."
    if fault == "greater_than":
        return "must be more than zero. Leave it empty if unknown."
    return f"is outside the range {low:g} to {high:g}. Correct it."


def _cell_texts(cell: Any) -> list[str]:
    """A cell's text and, if it is a date, that of any year and month beside it."""
    return [*map(as_text, cell if isinstance(cell, tuple) else (cell, "", ""))]


def _convert_dates(reader: _ColumnReader) -> None:
    days = (_cell_texts(cell)[0] for cell in reader.cells)
    orders = _dates.possible_orders(days, reader.heading.date_order)
    reader.convert(lambda cell: _dates.parse(orders, *_cell_texts(cell)))
    if reader.heading.dated:
        reader.convert(lambda day: day.year if reader.heading.column.is_numeric else str(day))


def _convert_choices(reader: _ColumnReader) -> None:
    column = reader.heading.column
    spellings = {choice: choice for choice in column.choices} | column.spellings
    meanings = {squash(spelling): choice for spelling, choice in spellings.items()}

    def parse(cell: str | float) -> str:
        if (key := squash(as_text(cell))) in meanings:
            return meanings[key]
        raise InputError(f"{quote(cell)} is not a {column.name}. Write {either(column.choices)}.")

    reader.convert(parse)


def _refuse_empty(reader: _ColumnReader) -> None:
    message = f"The cell is empty. Every row needs its {reader.heading.column.name}; fill it in."
    for code, cell in enumerate(reader.cells):
        if cell is None and code not in reader.faults:
            reader.refuse(code, message)


def _typed(reader: _ColumnReader | None, column: Column, keep: np.ndarray) -> pd.Series:
    cells, codes = (reader.cells, reader.codes) if reader else ([None], np.zeros(len(keep), int))
    if column.is_text:
        cells = [cell or "" for cell in cells]
    distinct = pd.Series(cells, dtype="Int64" if column.dtype == "int64" else column.dtype)
    return pd.Series(distinct.array.take(codes[keep])).astype(column.dtype)
