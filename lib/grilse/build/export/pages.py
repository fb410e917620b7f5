"""Deal a report's pieces onto pages, so that no page is left half empty and no heading stranded.

Typst's own floats drift far from their text when tables outnumber paragraphs, and it cannot
float a landscape page. Here a piece stays where it was written if it fits. If not, what follows
moves up to fill the page; failing that a table is continued overleaf or a figure is reduced.
All lengths are in points.
"""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

WIDTH, HEIGHT = 468.0, 648.0  # Letter, less margins of an inch
_TOLERABLE_GAP = 0.22 * HEIGHT
_SLIGHTLY, _AT_MOST = 0.88, 0.72  # how far a figure may be reduced: unasked, and at need
_FEWEST_ROWS = 4
_TWO_LINES = 30.0


@dataclass(frozen=True)
class Piece:
    """Something to set. Its height is `fixed` plus its `picture`, `rows` and `notes`."""

    kind: Literal["heading", "text", "whole", "table", "figure"]
    content: dict[str, Any]
    fixed: float
    space: tuple[float, float] = (9, 9)  # above and below; neighbours share the larger
    headings: tuple["Piece", ...] = ()  # those that must stay just above it
    picture: float = 0
    scale: float = 1
    rows: tuple[float, ...] = ()
    first_row: int = 0
    bound: frozenset[int] = frozenset()  # rows that must not start a page
    notes: float = 0
    fixed_overleaf: float = 0  # `fixed` with the short caption of a continuation
    continued: bool = False
    upright: tuple["Piece", ...] = ()  # of a landscape table: the same, split for portrait

    @property
    def height(self) -> float:
        return self.fixed + self.picture * self.scale + sum(self.rows) + self.notes

    @property
    def floats(self) -> bool:
        return self.kind in ("table", "figure") and not (self.headings or self.continued)


@dataclass
class Page:
    """`runs_on` marks a page that starts with the overflow of the text before it."""

    turned: bool = False
    runs_on: bool = False
    used: float = 0
    pieces: list[Piece] = field(default_factory=list)

    @property
    def room(self) -> float:
        # A point in hand, lest rounding push a last line onto a page of its own.
        return (WIDTH if self.turned else HEIGHT) - 1 - self.used

    def room_for(self, piece: Piece) -> float:
        """What is left for the piece itself, below its headings and the space above it."""
        room = self.room - sum(heading.height for heading in piece.headings)
        stack = [*self.pieces[-1:], *piece.headings, piece]
        for upper, lower in zip(stack, stack[1:], strict=False):
            room -= space_between(upper, lower)
        return room - (piece.space[0] if self.runs_on and not self.pieces else 0)

    def add(self, piece: Piece) -> None:
        self.used += self.room - self.room_for(piece) + piece.height
        self.pieces += [*piece.headings, piece]

    def take(self, piece: Piece, least_scale: float = _SLIGHTLY) -> bool:
        """Add the piece if all of it fits."""
        if self.turned != bool(piece.upright):
            return False
        excess = piece.height - self.room_for(piece)
        if excess > piece.picture * (1 - least_scale):
            return False
        self.add(replace(piece, scale=1 - excess / piece.picture) if excess > 0 else piece)
        return True


def space_between(upper: Piece, lower: Piece) -> float:
    return upper.space[1] if upper.kind == "heading" else max(upper.space[1], lower.space[0])


def paginate(pieces: list[Piece]) -> list[Page]:
    waiting = _under_headings(pieces)
    pages: list[Page] = []
    while waiting:
        if pages and pages[-1].room < 0:
            page = Page(runs_on=True, used=_overflow(pages[-1]))
        else:
            page = Page(turned=bool(waiting[0].upright))
        page, waiting = _fill(page, waiting)
        pages.append(page)
    return pages


def _overflow(page: Page) -> float:
    """How far text runs down its last page, allowing for lines carried over to avoid a widow."""
    return -page.room % (HEIGHT - _TWO_LINES) + _TWO_LINES


def _under_headings(pieces: list[Piece]) -> list[Piece]:
    joined: list[Piece] = []
    headings: list[Piece] = []
    for piece in pieces:
        if piece.kind == "heading":
            headings.append(piece)
        else:
            joined.append(replace(piece, headings=tuple(headings)))
            headings = []
    return joined + headings


def _fill(page: Page, waiting: list[Piece]) -> tuple[Page, list[Piece]]:
    """The finished page, and what is still waiting."""
    while waiting and page.take(waiting[0]):
        waiting = waiting[1:]
    if not waiting or (page.turned and page.pieces):
        return page, waiting
    first, rest = waiting[0], waiting[1:]
    if first.floats and page.used and (first.picture or first.height < HEIGHT):
        fuller, left = _move_up(replace(page, pieces=list(page.pieces)), waiting)
        if fuller.room <= _TOLERABLE_GAP:
            return fuller, left
    else:
        fuller, left = page, waiting
    if first.upright and (page.room > _TOLERABLE_GAP or page.turned):
        opening = replace(first.upright[0], headings=first.headings)
        return _fill(replace(page, turned=False), [opening, *first.upright[1:], *rest])
    remainder = _squeeze(page, first)
    return (fuller, left) if remainder is None else (page, remainder + rest)


def _move_up(page: Page, waiting: list[Piece]) -> tuple[Page, list[Piece]]:
    """Fill the page from behind a piece that does not fit, keeping each kind in its order."""
    passed = waiting[:1]
    for place, piece in enumerate(waiting[1:], 1):
        gaping = page.room > _TOLERABLE_GAP
        in_turn = all(piece.kind != other.kind for other in passed)
        if piece.headings and not gaping:
            return page, passed + waiting[place:]
        if in_turn and page.take(piece):
            continue
        if in_turn and gaping and (remainder := _squeeze(page, piece)) is not None:
            return page, remainder + passed + waiting[place + 1 :]
        if not (piece.floats and gaping) or len(passed) == 3:
            return page, passed + waiting[place:]
        passed.append(piece)
    return page, passed


def _squeeze(page: Page, piece: Piece) -> list[Piece] | None:
    """Add what will go of a piece that is too tall. Return the rest, or None if none will go."""
    room, gaping = page.room_for(piece), page.room > _TOLERABLE_GAP
    if piece.upright:
        return None
    if piece.kind == "figure" and gaping and page.take(piece, _AT_MOST if page.used else 0.1):
        return []
    if piece.kind == "table" and (gaping or piece.height > HEIGHT):
        count = _rows_that_fit(piece, room, _FEWEST_ROWS)
        if count := count or (0 if page.used else _rows_that_fit(piece, room, 1)):
            page.add(replace(piece, rows=piece.rows[:count], notes=0))
            overleaf = replace(piece, fixed=piece.fixed_overleaf, continued=True, headings=())
            return [replace(overleaf, rows=piece.rows[count:], first_row=piece.first_row + count)]
    runs_on = piece.kind == "text" and room > 1.5 * _TWO_LINES and piece.height > 2.5 * _TWO_LINES
    if runs_on or not page.used:
        page.add(piece)
        return []
    return None


def _rows_that_fit(table: Piece, room: float, fewest: int) -> int:
    """How many rows to set here, leaving at least `fewest` on each page; 0 if it cannot be done."""
    best, height = 0, table.fixed
    for count, row in enumerate(table.rows[:-fewest], 1):
        height += row
        if height > room:
            break
        if count >= fewest and (fewest == 1 or table.first_row + count not in table.bound):
            best = count
    return best
