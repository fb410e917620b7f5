"""Problems found in whole tables, traced back to the user's own rows."""

from collections.abc import Callable
from string import Formatter
from typing import Any

import pandas as pd

from grilse._wording.deferred import _, shown
from grilse._wording.language import Message
from grilse.inputs._files import Part
from grilse.inputs._problems import MOST_LISTED, Problem, Severity
from grilse.inputs._records import years

Row = dict[str, Any]


def from_user(rows: pd.DataFrame) -> pd.Series:
    """Which rows come from the user's files. Their `_part` and `_row` say where."""
    return rows["_part"] >= 0


class Findings:
    def __init__(self, parts: list[Part]) -> None:
        self.parts = parts
        self.problems: list[Problem] = []

    def add(
        self,
        severity: Severity,
        rows: pd.DataFrame,
        column: str,
        message: str | Callable[[Row], str],
        /,
        **blanks: object,
    ) -> None:
        """One problem for each of `rows` that is the user's.

        A blank in `message` is filled from `blanks`, or else from the row's column of that name.
        Where that is not enough, `message` is a function of the row.
        """
        if rows.empty:
            return
        rows = rows.assign(year=years(rows))[from_user(rows)].reset_index(drop=True)
        # Each river's report lists its own warnings, so one river's must not crowd out another's.
        if severity != "error" and "river" in rows:
            listed = rows.groupby("river").head(MOST_LISTED // 10)
        else:
            listed = rows.head(MOST_LISTED)
        for row in listed.to_dict("records"):
            part = self.parts[row["_part"]]
            place = part.file, part.sheet, row["_row"], part.headers.get(column, column)
            about = row.get("river", ""), int(row["year"]) if pd.notna(row["year"]) else None
            text = message(row) if callable(message) else _filled(message, row | blanks)
            self.problems.append(Problem(severity, text, *place, *about))
        if more := len(rows) - len(listed):
            text = _("Other rows with the same problem: {count}.", count=float(more))
            rivers = frozenset(rows.drop(listed.index).get("river", ()))
            place = part.file, part.sheet, None, place[-1]
            self.problems.append(Problem(severity, text, *place, _rivers=rivers))

    def place(self, part: int, row: int, seen_from: int) -> str:
        """A row's number, with its file and sheet if it is not in the part `seen_from`."""
        there = self.parts[part]
        sheet = f", sheet {there.sheet}" if there.sheet else ""
        return f"row {row}" if part == seen_from else f"{there.file}{sheet}, row {row}"


def _filled(message: str, values: Row) -> str:
    blanks = {name: values[name] for _text, name, *_format in Formatter().parse(message) if name}
    if isinstance(message, Message):  # a warning or a notice, which a report may translate
        return _(message, **blanks)
    return message.format(**{name: shown(value) for name, value in blanks.items()})
