"""Errors, warnings and notices about a user's files."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from grilse._wording.deferred import _, shown

Severity = Literal["error", "warning", "notice"]

# How many rows with one kind of problem are listed before the rest are only counted.
MOST_LISTED = 500


@dataclass(frozen=True)
class Problem:
    """An error stops the work, a warning is a likely mistake, a notice says how a file was read.

    `row` is numbered as a spreadsheet shows it. `river` and `year` are empty where the problem is
    not about one river or year. `remedy` holds any lines of columns.toml that would settle it.
    `message` is English; `str` gives a warning or a notice in the current language.
    """

    severity: Severity
    message: str
    file: str = ""
    sheet: str = ""
    row: int | None = None
    column: str = ""
    river: str = ""
    year: int | None = None
    remedy: str = ""
    # Where `river` is empty: every row that has the problem, and the rivers that it concerns.
    _rows: tuple[int, ...] = field(default=(), repr=False, compare=False)
    _rivers: frozenset[str] = field(default=frozenset(), repr=False, compare=False)

    def _concerns(self, river: str) -> bool:
        if self.river:
            return river == self.river
        return not self._rivers or bool(self._rivers & {river, ""})

    def __str__(self) -> str:
        say = str if self.severity == "error" else shown
        if not self.file:
            return say(self.message)
        parts = [
            self.sheet and _("sheet {name}", name=self.sheet),
            self.row and _("row {number}", number=int(self.row)),
            self.column and _("column {name}", name=self.column),
        ]
        place = ", ".join([self.file, *(say(part) for part in parts if part)])
        return say(_("{place}: {message}", place=place, message=self.message))


def listing(problems: Iterable[Problem], severity: Severity) -> list[str]:
    """The problems of one severity as lines. One that concerns two rivers is given once."""
    return list(dict.fromkeys(str(p) for p in problems if p.severity == severity))
