"""What the reader has to say about a user's files."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "notice"]

# How many rows with one kind of problem are listed before the rest are only counted.
MOST_LISTED = 500


@dataclass(frozen=True)
class Problem:
    """An error stops the work, a warning is a likely slip, a notice says how a file was read.

    `row` is numbered as a spreadsheet shows it. `river` and `year` are empty where the problem is
    not about one river or year.
    """

    severity: Severity
    message: str
    file: str = ""
    sheet: str = ""
    row: int | None = None
    column: str = ""
    river: str = ""
    year: int | None = None

    def __str__(self) -> str:
        parts = {"sheet": self.sheet, "row": self.row, "column": self.column}
        place = [self.file, *(f"{part} {value}" for part, value in parts.items() if value)]
        return f"{', '.join(place)}: {self.message}" if self.file else self.message


def listing(problems: Iterable[Problem], severity: Severity) -> list[str]:
    """The problems of one severity as lines. One that concerns two rivers is given once."""
    return list(dict.fromkeys(str(p) for p in problems if p.severity == severity))
