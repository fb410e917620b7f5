"""The raw cells of a text file or of a workbook's sheet, and the limits on their size."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain

import numpy as np
import pandas as pd

from grilse.errors import InputError
from grilse.inputs._mapping import SheetMapping
from grilse.inputs._problems import Problem, Severity
from grilse.inputs._text import clean

_MOST_BYTES = 100_000_000
_MOST_ROWS = 2_000_000
_MOST_COLUMNS = 16_384  # as in Excel
# Empty cells take memory too: the first limit is about 1 GB of them, and allows for a stray cell in
# Excel's last row. A larger file may span one cell for each of its bytes, up to the second.
_CELLS_IN_ANY_FILE, _MOST_CELLS = 15_000_000, 50_000_000

# The two ways of telling a spreadsheet that a cell is text: '014 and ="014".
_AS_TEXT = re.compile(r"""'([-+=@].*|[\d.]+)|="(.*)\"""")


@dataclass
class Sheet:
    """`cells[i]` is row i + 1. A cell is text, or a float where a workbook holds a number."""

    file: str
    cells: np.ndarray
    name: str = ""
    delimiter: str = ""
    widths: np.ndarray | None = None  # the number of fields in each row of a text file
    merged: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    mapping: SheetMapping = field(default_factory=SheetMapping)
    hides_superscripts: bool = False  # it has some, and they cannot be told from digits
    river: str = ""  # where each column is a river: the river that this copy is for
    guessed_river_header: str = ""  # such as "Stream name", where no header is plainly the river
    fallback_river: str = ""  # the only name under that header

    def report(
        self,
        severity: Severity,
        message: str,
        index: int | np.integer | np.ndarray | None = None,
        column: str = "",
        remedy: str = "",
    ) -> None:
        """Record a problem, with the `index` of its row, or of its rows; the first is named."""
        rows = () if index is None else tuple((np.ravel(index) + 1).tolist())
        place = self.file, self.name, rows[0] if rows else None, column
        self.problems.append(Problem(severity, message, *place, remedy=remedy, _rows=rows))


def grid(rows: list[list]) -> np.ndarray:
    """Rows of any lengths as a rectangle of clean cells. Equal cells share their memory."""
    width = max(map(len, rows), default=0)
    lengths = np.array([*map(len, rows)], dtype=int)
    codes, distinct = pd.factorize(np.fromiter(chain(*rows), object), use_na_sentinel=False)
    cleaned = np.array([*map(_clean_cell, distinct)], dtype=object)
    cells = np.full((len(rows), width), "", dtype=object)
    cells[np.arange(width) < lengths[:, None]] = cleaned[codes]
    return cells


@lru_cache(maxsize=100_000)
def _clean_cell(cell: object) -> str | float:
    if isinstance(cell, int | float):
        return float(cell)
    text = clean(str(cell))
    marked = _AS_TEXT.fullmatch(text)
    return (marked[1] or marked[2]) if marked else text


def refuse_if_too_large(extents: Iterable[tuple[int, int]], size: int) -> None:
    """`extents` are the rows and columns of each sheet of a file of `size` bytes."""
    most, cells = min(max(size, _CELLS_IN_ANY_FILE), _MOST_CELLS), 0
    for rows, columns in extents:
        if rows > _MOST_ROWS + 1:  # and a header
            raise InputError(f"It has more than {_MOST_ROWS:,} rows, the limit. Split it by river.")
        if (cells := cells + rows * columns) > most:
            raise InputError(
                f"A sheet spans {rows:,} rows by {columns:,} columns, which takes the file over "
                f"the limit of {most:,} cells for its size. Delete stray cells and unused columns."
            )
        if columns > _MOST_COLUMNS:
            raise InputError(
                f"It has more than {_MOST_COLUMNS:,} columns, the limit. Check that each row is on "
                "a line of its own."
            )


def refuse_if_too_many_bytes(size: int, state: str = "") -> None:
    if size > _MOST_BYTES:
        raise InputError(
            f"It is {size / 1e6:,.1f} MB{state}, over the limit of {_MOST_BYTES / 1e6:.0f} MB. "
            "Split it by river, or delete unused columns."
        )
