"""A part of a sheet that is one plain table."""

from dataclasses import dataclass, field, replace

import numpy as np

from grilse.inputs._headers import Header, Heading


@dataclass
class Piece:
    """The pieces of a table are joined by their key, and the figures of one column add up."""

    header: Header
    only: np.ndarray | None = None  # its rows, where a size column divides them among pieces
    periods: list[int] = field(default_factory=list)  # columns, such as month, that divide a year
    repeats: bool = False  # its figures may be written again in the row of each size
    sparse: bool = False  # rows with no figure belong to another piece, and are dropped
    by_sea_age: bool = False
    one_size: bool = False  # the other size may be in another sheet
    rows: np.ndarray = field(default_factory=lambda: np.empty(0, dtype=int))

    @property
    def figures(self) -> dict[int, Heading]:
        """The headings of its numbers of fish or of rod days, but not of their limits."""
        return {at: h for at, h in self.header.headings.items() if is_figure(h)}


def is_figure(heading: Heading) -> bool:
    return heading.column.kind == "count" and not heading.column.name.endswith(("_low", "_high"))


def spanning(pieces: list[Piece]) -> Header:
    """One header with the columns of all the pieces, for telling data from titles and totals."""
    headings = {at: h for piece in pieces[::-1] for at, h in piece.header.headings.items()}
    return replace(pieces[0].header, headings=headings)
