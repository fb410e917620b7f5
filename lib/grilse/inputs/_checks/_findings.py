"""Problems found in whole tables, traced back to the user's own rows."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from grilse._wording.deferred import _
from grilse.inputs._files import Part
from grilse.inputs._problems import MOST_LISTED, Problem, Severity

Row = dict[str, Any]


def from_user(rows: pd.DataFrame) -> pd.Series:
    """Which rows come from the user's files. Their `_part` and `_row` say where."""
    return rows["_part"] >= 0


class Findings:
    def __init__(self, parts: list[Part]) -> None:
        self.parts = parts
        self.problems: list[Problem] = []

    def add(
        self, severity: Severity, rows: pd.DataFrame, column: str, message: Callable[[Row], str]
    ) -> None:
        """One problem for each of `rows` that is the user's."""
        if rows.empty:
            return
        rows = rows[from_user(rows)].reset_index(drop=True)
        # Each river's report lists its own warnings, so one river's must not crowd out another's.
        if severity != "error" and "river" in rows:
            listed = rows.groupby("river").head(MOST_LISTED // 10)
        else:
            listed = rows.head(MOST_LISTED)
        for row in listed.to_dict("records"):
            part = self.parts[row["_part"]]
            year = row.get("year", row["date"].year if "date" in row else pd.NA)
            place = part.file, part.sheet, row["_row"], part.headers.get(column, column)
            about = row.get("river", ""), int(year) if pd.notna(year) else None
            self.problems.append(Problem(severity, message(row), *place, *about))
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
