"""What the reader has to say about a user's files."""

from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "notice"]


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
