"""A DataFrame as the headers, cells and CSV of a report's table."""

import datetime
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from grilse.present import markup, words
from grilse.present.blocks import Header, Row
from grilse.present.language import N_, _, shown

_UNKNOWN = "–"
_STATUS_MARKS = {"partial": "({})", "adjusted": "{}†", "kept": "{}‡"}
_STATUS_NOTES = {
    "partial": N_("Parentheses: from a partial count, and left out of means."),
    "adjusted": N_("† Adjusted for a part of the run that was not counted."),
    "kept": N_("‡ From a partial count, but included in means."),
}
_ESTIMATED_NOTE = N_("* Includes an estimate of what was not recorded.")
_STATISTICS = {
    "mean": N_("Mean {period}"),
    "low": N_("Lower 95% limit"),
    "high": N_("Upper 95% limit"),
    "half_width": N_("± 95% limit"),
    "n": N_("Years"),
}


@dataclass(frozen=True)
class Column:
    """How a column is shown.

    `header` is `"Label"` or `"Group | Label"`. Values are divided by `unit` (1e6 for millions) and
    rounded to `digits`, or `summary_digits` in summary rows. `status` names the column that marks
    this one's values as partial or adjusted. A `p_value` too small to show reads `<0.0001`.
    `link` names the column that holds the address, if any, to which each value links, and
    `estimated` one that is true where a value rests on an estimate. A column that is not `printed`
    is only in the table's CSV file.
    """

    header: str
    digits: int = 0
    unit: float = 1
    status: str = ""
    summary_digits: int | None = None
    p_value: bool = False
    link: str = ""
    estimated: str = ""
    printed: bool = True


Columns = Mapping[str, str | tuple[str, int] | Column]


@dataclass(frozen=True)
class Table:
    """A frame with all that `Report.table` needs to show it."""

    frame: pd.DataFrame
    columns: Columns
    caption: str
    notes: Sequence[str] = ()
    summary: pd.DataFrame | None = None
    group: str = ""


def side_by_side(**frames: pd.DataFrame) -> pd.DataFrame:
    """Frames on one index, each column prefixed by its frame's name: `returns_small`."""
    return pd.concat([frame.add_prefix(f"{name}_") for name, frame in frames.items()], axis=1)


def half_widths(means: pd.DataFrame) -> pd.DataFrame:
    """`periods.means` with its limits given as ±."""
    return means[~means.index.get_level_values("statistic").isin(["low", "high"])]


def limits(means: pd.DataFrame) -> pd.DataFrame:
    """`periods.means` with its limits given as lower and upper."""
    return means[means.index.get_level_values("statistic") != "half_width"]


def rounding_note(rows: pd.DataFrame) -> str:
    """That `small` and `large` do not add up to `all` as they are printed; empty if they do."""
    printed = np.floor(rows[["small", "large", "all"]].astype(float).dropna() + 0.5)
    adds_up = (printed["small"] + printed["large"] == printed["all"]).all()
    return "" if adds_up else _("Some rows do not add up exactly because of rounding.")


def _without_blank_columns(columns: Columns, rows: pd.DataFrame) -> Columns:
    """`columns`, of which those that would print only dashes are left to the CSV file."""
    blank = rows.columns[rows.isna().all()]
    return {
        name: replace(_column(spec), printed=False) if name in blank else spec
        for name, spec in columns.items()
    }


def flat(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with its named index levels as columns."""
    named = [name for name in frame.index.names if name is not None and name not in frame]
    return (frame.reset_index(level=named) if named else frame).reset_index(drop=True)


def as_it_is(frame: pd.DataFrame) -> tuple[pd.DataFrame, Columns]:
    """A frame with no columns chosen: all of them, with any index that is more than a count."""
    if frame.columns.nlevels > 1:
        joined = [" | ".join(filter(None, map(str, name))) for name in frame.columns]
        frame = frame.set_axis(joined, axis=1)
    if None in frame.index.names and not frame.index.equals(pd.RangeIndex(len(frame))):
        levels = enumerate(frame.index.names, 1)
        frame = frame.rename_axis([name or " " * level for level, name in levels])
    frame = flat(frame)
    names: list[str] = []
    for name in map(str, frame):  # spaces keep apart two columns of one name
        names.append(name + " " * [taken.rstrip() for taken in names].count(name))
    frame = frame.set_axis(names, axis=1)
    frame = frame.astype({name: str for name in names if _are_dates(frame[name])})
    return frame, {name: (name.strip(), _digits(frame[name])) for name in frame}


def to_csv(frame: pd.DataFrame) -> str:
    """CSV in which no text can run as a formula in a spreadsheet."""
    safe = frame.copy()
    for name in safe.select_dtypes(exclude=["number", "datetime", "bool"]):
        safe[name] = pd.Series([_inert(value) for value in safe[name]], safe.index, dtype=object)
    return safe.to_csv(index=False, lineterminator="\n", float_format="%.15g")


class Layout:
    """One table's columns, applied to its body and to its summary rows."""

    def __init__(
        self, body: pd.DataFrame, columns: Columns, summary: pd.DataFrame | None, group: str
    ) -> None:
        self._saved = {name: _column(spec) for name, spec in columns.items()}
        self._columns = {name: column for name, column in self._saved.items() if column.printed}
        self._body, self._group = flat(body), group
        self._summary = self._labelled(summary)

    def names(self) -> dict[str, str]:
        """What a reader would call each column."""
        return {name: c.header.replace(" | ", ": ") for name, c in self._columns.items()}

    def headers(self) -> list[Header]:
        headers: list[Header] = []
        for name, column in self._columns.items():
            group, _bar, label = column.header.rpartition(" | ")
            figures = not _is_year(name, column) and any(map(_is_figure, self._body[name]))
            headers.append(
                {"group": group, "label": label, "align": "right" if figures else "left"}
            )
        return headers

    def rows(self) -> list[Row]:
        rows: list[Row] = []
        heading = None
        for row in self._body.to_dict("records"):
            if self._group and row[self._group] != heading:
                heading = row[self._group]
                rows.append({"style": "heading", "cells": [str(heading)]})
            cells = [_cell(row, name, column) for name, column in self._columns.items()]
            rows.append(self._linked(cells, row))
        for row in self._summary.to_dict("records"):
            rows.append({"style": "summary", "cells": self._summary_cells(row)})
        return rows

    def status_notes(self) -> list[str]:
        seen = {status for name in self._status_columns() for status in self._body[name]}
        notes = [_(note) for status, note in _STATUS_NOTES.items() if status in seen]
        return notes + [_(_ESTIMATED_NOTE)] * bool(self._estimated_columns())

    def csv(self) -> str:
        names = [self._group] * bool(self._group) + [*self._saved, *self._status_columns()]
        body = self._body[list(dict.fromkeys(names + self._estimated_columns()))]
        if self._summary.empty:
            return to_csv(body)
        return to_csv(body) + to_csv(self._summary.reindex(columns=body.columns)).split("\n", 1)[1]

    def _linked(self, cells: list[str], values: dict) -> Row:
        """A cell has the address in its `link` column, or that of a `markup.link` within it."""
        links = []
        for cell, column in zip(cells, self._columns.values(), strict=True):
            if column.link and isinstance(url := values[column.link], str):
                cell = markup.link(cell, url)
            links.append(next((span["url"] for span in markup.spans(cell) if "url" in span), ""))
        row: Row = {"style": "body", "cells": list(map(markup.unmarked, cells))}
        return {**row, "links": links} if any(links) else row

    def _status_columns(self) -> list[str]:
        return [column.status for column in self._columns.values() if column.status]

    def _estimated_columns(self) -> list[str]:
        names = [column.estimated for column in self._columns.values() if column.estimated]
        return [name for name in names if self._body[name].eq(True).any()]

    def _labelled(self, summary: pd.DataFrame | None) -> pd.DataFrame:
        """Summary rows take their index as the label in the first column."""
        if summary is None:
            return pd.DataFrame()
        if summary.index.names == ["period", "statistic"]:
            labels = [_(_STATISTICS[name], period=period) for period, name in summary.index]
        else:
            labels = [str(label) for label in summary.index]
        return flat(summary).assign(**{next(iter(self._columns)): labels})

    def _summary_cells(self, row: dict) -> list[str]:
        cells = []
        for name, column in self._columns.items():
            if row.get("statistic") == "n":
                column = replace(column, digits=0, unit=1)
            elif column.summary_digits is not None:
                column = replace(column, digits=column.summary_digits)
            cells.append(_cell(row, name, column) if name in row else "")
        if row.get("statistic") == "half_width":  # its label in the CSV file is fixed
            cells[0] = _("± 95% confidence")
        return cells


def _column(spec: str | tuple[str, int] | Column) -> Column:
    if not isinstance(spec, Column):
        spec = Column(spec) if isinstance(spec, str) else Column(*spec)
    return replace(spec, header=shown(spec.header))


def _are_dates(values: pd.Series) -> bool:
    """Or what may be years, whatever their column is called, and so take no comma."""
    if pd.api.types.is_integer_dtype(values):
        return bool(values.between(1800, 2200).all())
    return pd.api.types.is_datetime64_any_dtype(values)


def _digits(values: pd.Series) -> int:
    """Enough decimals to give each value exactly, or else to three figures; at most six."""
    if not pd.api.types.is_float_dtype(values):
        return 0
    known = values.replace([0, np.inf, -np.inf], np.nan).dropna().abs().astype(float)
    enough = ((known - known.round(n)).abs().lt(1e-9) | (known >= 10 ** (2 - n)) for n in range(6))
    return next((digits for digits, each in enumerate(enough) if each.all()), 6)


def _is_year(name: str, column: Column) -> bool:
    return not column.digits and f"_{name}".lower().replace(" ", "_").endswith("_year")


def _is_figure(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def _cell(row: dict, name: str, column: Column) -> str:
    value = row[name]
    if isinstance(value, str) or not pd.api.types.is_scalar(value):
        return str(value)
    if pd.isna(value) or value in (np.inf, -np.inf):
        return _UNKNOWN
    if isinstance(value, bool | np.bool_):
        return _("Yes") if value else _("No")
    if isinstance(value, datetime.date):
        return words.day(value)
    if not isinstance(value, numbers.Number):
        return str(value)
    if _is_year(name, column):
        return str(int(row[name]))
    if column.p_value and row[name] < 10**-column.digits:
        return f"<{words.number(10**-column.digits, column.digits)}"
    text = words.number(row[name] / column.unit, column.digits)
    text += "*" * (row.get(column.estimated) in (True,))
    return _STATUS_MARKS.get(row.get(column.status, ""), "{}").format(text)


def _inert(value: object) -> object:
    if not isinstance(value, str):
        return value
    text = markup.unmarked(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
