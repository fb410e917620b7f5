"""Filling in what people leave unwritten: a repeated name, a sheet's year, a zero."""

import re

import numpy as np
import pandas as pd

from grilse._wording.deferred import _
from grilse.inputs import _headers
from grilse.inputs._headers import Header
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._shapes import _body, _titles
from grilse.inputs._shapes._piece import Piece
from grilse.inputs._text import as_text

_MAY_BE_DATED = ("angling", "removals", "spawners", "fish", "recaptures")
_DAY_ALONE = re.compile(r"\d\d?(\W*[^\W\d]+\.?){0,2}|[^\W\d]+\W*\d\d?")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def date_position(sheet: Sheet, header: Header) -> int | None:
    headings = (_headers.meaning(sheet.mapping.of(t) or t, "daily_counts") for t in header.texts)
    return next((at for at, h in enumerate(headings) if h and h.column.name == "date"), None)


def imply_year(sheet: Sheet, header: Header) -> None:
    """With no year column, the year is that of each row's date, or of the sheet's name."""
    table, dated = header.table, date_position(sheet, header)
    days = sheet.cells[header.index + 1 :][:50, [] if dated is None else [dated]].ravel()
    has_years = dated is not None and not any(_DAY_ALONE.fullmatch(as_text(day)) for day in days)
    if has_years and table.name in _MAY_BE_DATED:
        header.dated = dated
        return
    needs_year = "year" in table.required or ("date" in table.key and not has_years)
    if needs_year and (year := _titles.year(sheet)):
        header.constants["year"] = float(year)
        header.year_is_named = True


def drop_year_from_dates(sheet: Sheet, header: Header) -> None:
    """With a column for each year, remove the year that a spreadsheet added to "25 Jul"."""
    if (at := header.position("date")) is None:
        return
    cells = sheet.cells[header.index + 1 :, at]
    found = [re.match(r"(\d{4})-(0[1-9]|1[0-2])-(\d\d)", as_text(cell)) for cell in cells]
    if len({each[1] for each in found if each}) == 1:
        for index, each in enumerate(found):
            cells[index] = f"{each[3]} {_MONTHS[int(each[2]) - 1]}" if each else cells[index]


def fill_keys(sheet: Sheet, header: Header) -> None:
    """Fill down a river or year that is written only on the first of its rows."""
    _body.fill_merged_keys(sheet, header)
    if header.year_is_named:
        named = int(header.constants["year"])
        message = _("The year, {year}, was taken from the name of the sheet or file.", year=named)
        sheet.report("notice", message)
    river = header.position("river") if "river" in header.table.required else None
    year = header.position("year") if header.labels and header.dated is None else None
    key = [at for at in (river, year) if at is not None]
    for at in key:
        _fill_down(sheet, header, at, key)


def _fill_down(sheet: Sheet, header: Header, at: int, key: list[int]) -> None:
    """Fill down a column, unless a name is written twice: a gap is then probably a slip."""
    body = sheet.cells[header.index + 1 :]
    empty = body[:, at] == ""
    if not empty.any():
        return
    if header.labels:
        is_data = (body[:, header.labels] != "").all(axis=1)
    else:
        is_data = _body.has_figures(body, header)
    above = pd.Series(np.where(empty, np.nan, np.arange(len(body)))).ffill().to_numpy()
    wanted = empty & is_data & ~np.isnan(above)
    firsts = np.unique(above[wanted]).astype(int)
    written = np.union1d(firsts, np.flatnonzero(~empty & is_data))
    if not wanted.any() or pd.DataFrame(body[written][:, key]).duplicated().any():
        return
    body[wanted, at] = body[above[wanted].astype(int), at]
    # Blank the rows that held only a name, now that it has been copied down.
    body[firsts[(body[firsts] != "").sum(axis=1) == 1]] = ""
    message = _("Each empty cell was assumed to repeat the value above it.")
    sheet.report("notice", message, header.index + 1 + np.argmax(wanted), header.texts[at])


def without_repeated_years(sheet: Sheet, header: Header, rows: np.ndarray) -> np.ndarray:
    """Leave out rows that repeat a header of years, as above a second group of rivers."""
    if "year" not in header.constants or header.year_is_named:
        return rows
    years = [at for at, heading in header.headings.items() if heading.column.kind == "count"]
    repeated = (sheet.cells[rows][:, years] == sheet.cells[header.index, years]).all(axis=1)
    if len(years) == 1 and as_text(sheet.cells[header.index, years[0]]).isdigit():
        return rows  # a count can equal its year
    _body.report_left_out(sheet, header, dict.fromkeys(rows[repeated], "repeated header"))
    return rows[~repeated]


def fill_zeros(sheet: Sheet, pieces: list[Piece]) -> None:
    """Read empty cells as zero if columns.toml says to. A dash or NA is still unknown."""
    for piece in pieces:
        if sheet.mapping.blanks != "zero" and "date" not in piece.header.table.key:
            continue
        for at, heading in piece.figures.items():
            cells = sheet.cells[piece.rows, at]
            empty = piece.rows[cells == ""]
            if len(empty) and sheet.mapping.blanks == "zero" and heading.running != "header":
                sheet.cells[empty, at] = 0.0
                sheet.report("notice", _("Empty cells were read as zero, as set in columns.toml."))
            elif "date" in piece.header.table.key and not sheet.mapping.blanks and not piece.sparse:
                suggest_zeros(sheet, cells, len(empty))


def suggest_zeros(sheet: Sheet, cells: np.ndarray, empty: int) -> None:
    if 10 <= empty < len(cells) and not any(as_text(c) in ("0", "0.0") for c in pd.unique(cells)):
        message = _(
            "A column has empty cells and no zeros. The empty cells were assumed to be days with "
            'no count. If they are days with no fish, write blanks = "zero" in columns.toml.'
        )
        sheet.report("warning", message, remedy='# blanks = "zero"')
