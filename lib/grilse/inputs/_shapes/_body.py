"""Which rows under a header are data, and which are totals, footnotes and the like."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from grilse._wording.deferred import _
from grilse._wording.language import N_
from grilse.inputs import _headers
from grilse.inputs._headers import Header
from grilse.inputs._mapping import SheetMapping
from grilse.inputs._problems import MOST_LISTED
from grilse.inputs._read import _dates
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._schema import Table
from grilse.inputs._text import as_text, quote, words

_SUMMARY = re.compile(
    r"means?|averages?|avg|(sub)?totals?|totaux|sum|somme|moyennes?|mediane?|sd|se|stdev|cv"
    r"|min(imum)?|max(imum)?|[lu]?cl|ci|change"
)
_SUMMARY_FILLER = re.compile(
    r"\d+[ab]?|grand|general|sub|sous|all|overall|rivers|sfa|zps|years?|yr|annual|annuel(le)?"
    r"|season|saison|to|of|for|de|la|a"
)
_FOOTNOTE = re.compile(
    r"(?i)(notes?|sources?|n\.?b\.?|remarques?) ?:|([*†‡¹²³]{1,9} ?|# )(\S+ ){2}"
)
_MARKED = re.compile(r"[*#†‡¹²³]|//")
_MARKED_NAME = re.compile(r"[*†‡¹²³]+[^\W\d][^\d\s]*( [^\d\s]+){0,4}")
_FIGURES = re.compile(r"\W*\d[\d\W]*")
_LEFT_OUT = {
    "title": N_("This title was skipped: {text}."),
    "summary": N_("This summary row was skipped: {text}."),
    "footnote": N_("This footnote was skipped: {text}."),
    "remark": N_("This comment was skipped: {text}."),
    "repeated header": N_("This repeated header was skipped: {text}."),
}


def data_rows(sheet: Sheet, header: Header) -> np.ndarray:
    """The indexes of the rows of data. Every other row that is not empty is reported."""
    filled = np.flatnonzero((sheet.cells != "").any(axis=1))
    rows = filled[filled > header.index]
    left_out = {int(index): "title" for index in filled[filled <= header.index - header.rows_deep]}
    doubtful = rows[_possibly_not_data(sheet.cells[rows], header)]
    first_data = next((i for i in rows if not _kind(sheet.cells[i], header, True)), np.inf)
    last_data = next((i for i in rows[::-1] if not _kind(sheet.cells[i], header, True)), -1)
    for index in doubtful:
        if kind := _kind(sheet.cells[index], header, not first_data <= index <= last_data):
            left_out[int(index)] = kind
    rows = rows[~np.isin(rows, list(left_out))]
    report_left_out(sheet, header, left_out)
    return rows[~np.isin(rows, _too_long(sheet, header, rows))]


def fill_merged_keys(sheet: Sheet, header: Header) -> None:
    """Copy a merged river or year to each of its rows. Not a count, which would be doubled."""
    keys = _key_positions(header)
    for (top, left), (bottom, right) in sheet.merged:
        if left == right and left in keys and header.index < top < len(sheet.cells):
            sheet.cells[top : bottom + 1, left] = sheet.cells[top, left]


def _anchor(header: Header) -> int | None:
    """The position of the year, date or age that every row of data must have."""
    table = header.table
    anchors = [name for name in table.of_kind("year", "date", "integer") if name in table.required]
    return header.position(anchors[0]) if anchors else None


def _key_positions(header: Header) -> set[int]:
    keys = (header.position(name) for name in header.table.identity)
    return {position for position in keys if position is not None}


def rows_with(test: Callable[[Any], object], cells: np.ndarray) -> np.ndarray:
    """Which rows have a cell that passes `test`. Each distinct cell is tested once."""
    codes, distinct = pd.factorize(cells.ravel())
    passes = np.array([bool(test(cell)) for cell in distinct], dtype=bool)
    return np.any(passes[codes].reshape(cells.shape), axis=1)


def _possibly_not_data(cells: np.ndarray, header: Header) -> np.ndarray:
    """A quick screen for the few rows that `_kind` needs to examine."""
    labels = cells[:, list({0, *_key_positions(header)} - {_anchor(header)})]
    is_aside = rows_with(lambda cell: is_summary(cell) or _FOOTNOTE.match(str(cell)), labels)
    return ~has_figures(cells, header) | is_aside


def has_figures(cells: np.ndarray, header: Header) -> np.ndarray:
    """Which rows have their year, date or age; or any number, if the table needs none of those."""
    anchored = _anchor(header)
    positions = _numeric_positions(header) if anchored is None else [anchored]
    return rows_with(_is_figures, cells[:, positions])


def _numeric_positions(header: Header) -> list[int]:
    return [at for at, heading in header.headings.items() if heading.column.is_numeric]


@lru_cache(maxsize=20_000)
def _is_figures(cell: object) -> bool:
    return not isinstance(cell, str) or bool(_FIGURES.fullmatch(cell)) or _dates.looks_like(cell)


def is_summary(cell: object) -> bool:
    """True of "Mean 1984-89" but not of "Mean Brook"."""
    parts = [part for part in words(str(cell)) if not _SUMMARY_FILLER.fullmatch(part)]
    return bool(parts) and all(map(_SUMMARY.fullmatch, parts))


def _kind(row: np.ndarray, header: Header, at_edge: bool) -> str:
    """What a row is, if not data. A row in doubt is data, so that its faults are reported."""
    first = str(next(cell for cell in row if cell != ""))
    labels = [str(row[position]) for position in _key_positions(header)]
    anchored = _anchor(header)
    dated = anchored is not None and _is_figures(row[anchored])
    if any(map(is_summary, labels)) or (not dated and is_summary(first)):
        return "summary"
    counts = (row[at] for at, heading in header.headings.items() if heading.column.kind == "count")
    if _MARKED_NAME.fullmatch(first) and first in labels and any(map(_is_figures, counts)):
        return ""
    if _FOOTNOTE.match(first) and (not dated or first in labels):
        return "footnote"
    if dated:
        return ""
    if anchored is not None and (
        first == "N" or any(map(_SUMMARY.fullmatch, words(" ".join(labels))))
    ):
        return "summary"
    if any(_is_figures(cell) for cell in row):
        return ""
    keys = [header.position(name) for name in header.table.required]
    lacks_key = anchored is not None or any(at is not None and row[at] == "" for at in keys)
    return _kind_of_text(row, header, first, at_edge and lacks_key)


def _kind_of_text(row: np.ndarray, header: Header, first: str, at_edge: bool) -> str:
    if all(row[at] == heading.text for at, heading in header.headings.items()):
        return "repeated header"
    if len(again := _headers.match(list(row), header.table, SheetMapping())) > 1:
        columns = {at: heading.column for at, heading in header.headings.items()}
        same = all(columns.get(at) == heading.column for at, heading in again.items())
        return "repeated header" if same else "second header"
    return "remark" if at_edge or _MARKED.match(first) or len(first.split()) > 6 else ""


def report_left_out(sheet: Sheet, header: Header, left_out: dict[int, str]) -> None:
    for index, kind in list(left_out.items())[:MOST_LISTED]:
        texts = [cell for cell in sheet.cells[index] if cell != ""]
        if kind == "second header":
            message = "Another table starts here. Give each table its own sheet or file."
            sheet.report("error", message, index)
        elif not set(texts) <= _template_texts(header.table):
            shown = quote(", ".join(map(as_text, texts)))
            sheet.report("notice", _(_LEFT_OUT[kind], text=shown), index)
    if len(left_out) > MOST_LISTED:
        more = float(len(left_out) - MOST_LISTED)
        sheet.report("notice", _("Other rows skipped: {count}.", count=more))


def _template_texts(table: Table) -> set[str]:
    """What the template workbook has above its header."""
    return {table.description, *(column.help for column in table.columns.values())}


def _too_long(sheet: Sheet, header: Header, rows: np.ndarray) -> np.ndarray:
    """The rows of a text file with more cells than its header, as from an unquoted 1,234."""
    if sheet.widths is None:
        return rows[:0]
    width = sheet.widths[header.index]
    long = rows[sheet.widths[rows] > width]
    overflows = (sheet.cells[long, width:] != "").any(axis=1)
    # A delimiter at the end of every row is harmless, unless a number may have been cut in two.
    if sheet.delimiter == "," and len(long):
        cut = np.array([_has_cut_number(sheet.cells[index], header) for index in long])
        overflows |= cut & (len(long) < len(rows) or cut.all())
    for index in long[overflows][:MOST_LISTED]:
        message = (
            f"The row has {sheet.widths[index]} cells and the header {width}. Put quotation marks "
            f"round any cell that contains {quote(sheet.delimiter)}, or add the missing header."
        )
        sheet.report("error", message, index)
    _report_short(sheet, header, rows, sheet.widths[rows])
    return long[overflows]


def _has_cut_number(row: np.ndarray, header: Header) -> bool:
    return any(
        re.fullmatch(r"\(?\d{1,3},\d{3}\)?" if h.column.kind == "count" else r"-?\d+,\d+%?", pair)
        for at, h in header.headings.items()
        if h.column.dtype == "float64"
        for pair in [f"{row[at]},{row[at + 1]}"]
    )


def _report_short(sheet: Sheet, header: Header, rows: np.ndarray, widths: np.ndarray) -> None:
    short = rows[widths <= max(_numeric_positions(header), default=-1)]
    if len(short):
        message = _(
            "The row has fewer cells than the header, so its last columns were read as empty. "
            "Check that no cell is missing. Rows affected: {count}.",
            count=float(len(short)),
        )
        sheet.report("warning", message, short)
