"""Page breaking that avoids half-empty pages and headings separated from their text.

Typst's own floats drift far from their text when tables outnumber paragraphs, and it cannot
float a landscape page. Here, when a piece does not fit, the page can end with a gap, with what
follows moved up, with part of a table, or with a figure reduced. Each has a cost, and the
cheapest way through the whole report is taken, as TeX does with the lines of a paragraph.
All lengths are in points.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from itertools import accumulate, count, pairwise, zip_longest
from typing import Any, Literal, NamedTuple

WIDTH, HEIGHT = 468.0, 648.0  # Letter, less margins of an inch
_TWO_LINES, _FEW_ROWS, _SHORT_TEXT, _SHORT_TABLE = 30.0, 44.0, 100.0, 190.0
_SMALLEST_SCALE = 0.72
SMALLEST_ON_PAGE_ONE = 0.55
_MOST_PASSED = 3

# A gap costs the square of its share of the page, so 0.04 is as bad as a gap of a fifth.
_DIVIDING_TEXT, _DIVIDING_TABLE, _NOT_TURNING, _LAST_FEW_LINES = 0.005, 0.07, 0.05, 0.06
_PASSED_BY_TEXT, _PASSED_BY_FLOAT = 0.002, 0.02
_PASSED_BY_HEADING = {2: 0.25, 3: 0.08, 4: 0.04}


@dataclass(frozen=True)
class Piece:
    """An item to place on a page. Its height is `fixed` plus its `picture`, `rows` and `notes`."""

    kind: Literal["heading", "text", "whole", "table", "figure"]
    content: dict[str, Any]
    fixed: float
    space: tuple[float, float] = (9, 9)  # above and below; see `space_between`
    introduced: bool = False  # the paragraph before leads into it, as into an equation
    headings: tuple["Piece", ...] = ()  # headings and lead-in text that stay just above it
    picture: float = 0
    scale: float = 1
    rows: tuple[float, ...] = ()
    first_row: int = 0
    unbreakable: frozenset[int] = frozenset()  # rows that must not start a page
    notes: float = 0
    fixed_overleaf: tuple[float, ...] = ()  # `fixed` of a continuation from each row
    continued: bool = False
    upright: tuple["Piece", ...] = ()  # of a landscape table: the same, split for portrait

    @property
    def height(self) -> float:
        return self.fixed + self.picture * self.scale + sum(self.rows) + self.notes

    @property
    def floats(self) -> bool:
        """Whether it may move past the text. Only a numbered table or figure may."""
        is_numbered = self.kind in ("table", "figure") and self.content.get("label") != ""
        return is_numbered and not (self.headings or self.continued)


@dataclass(frozen=True)
class Page:
    """`turned` is landscape. A page that `runs_on` starts with overflow from the one before."""

    turned: bool = False
    runs_on: bool = False
    used: float = 0
    pieces: tuple[Piece, ...] = ()

    @property
    def room(self) -> float:
        # One point is held back, so that rounding cannot push a last line onto a new page.
        return (WIDTH if self.turned else HEIGHT) - 1 - self.used

    def room_for(self, piece: Piece) -> float:
        """What is left for the piece itself, below its headings and the space above it."""
        stack = [*self.pieces[-1:], *piece.headings, piece]
        above = sum(space_between(upper, lower) for upper, lower in pairwise(stack))
        above += stack[0].space[0] if self.runs_on and not self.pieces else 0
        return self.room - above - sum(heading.height for heading in piece.headings)

    def holds(self, piece: Piece) -> bool:
        return self.turned == bool(piece.upright) and piece.height <= self.room_for(piece)

    def plus(self, piece: Piece) -> "Page":
        used = self.used + self.room - self.room_for(piece) + piece.height
        return Page(self.turned, self.runs_on, used, (*self.pieces, *piece.headings, piece))


class _Ending(NamedTuple):
    page: Page
    waiting: list[Piece]
    cost: float


def space_between(upper: Piece, lower: Piece) -> float:
    return upper.space[1] if upper.kind == "heading" else max(upper.space[1], lower.space[0])


def paginate(pieces: list[Piece]) -> list[Page]:
    """Dijkstra's search, in which a step is a page."""
    ties = count()
    ways: list[tuple[float, int, list[Page], list[Piece]]] = [(0, -1, [], _under_headings(pieces))]
    reached = set()
    while True:
        cost, _, pages, waiting = heapq.heappop(ways)
        if not waiting:
            return pages
        page = _page_after(pages[-1]) if pages else Page()
        next_up = [(id(piece.content), piece.first_row) for piece in waiting[: _MOST_PASSED + 1]]
        state = (round(page.used), len(waiting), *next_up)
        if state in reached:
            continue
        reached.add(state)
        for ending in _endings(page, waiting):
            total = cost + ending.cost + _gap_cost(ending.page, last=not ending.waiting)
            heapq.heappush(ways, (total, next(ties), [*pages, ending.page], ending.waiting))


def room_for_last(pieces: list[Piece]) -> float:
    """The height left for the last piece's picture, if all are set on one page."""
    *above, last = _under_headings(pieces)
    return reduce(Page.plus, above, Page()).room_for(last) - last.fixed


def page_one(pieces: list[Piece]) -> Page | None:
    """All on one page, with the figure that ends it reduced if need be; or None."""
    scale = min(1, room_for_last(pieces) / pieces[-1].picture)
    fitted = _under_headings([*pieces[:-1], replace(pieces[-1], scale=scale)])
    return reduce(Page.plus, fitted, Page()) if scale >= SMALLEST_ON_PAGE_ONE else None


def _under_headings(pieces: list[Piece]) -> list[Piece]:
    joined: list[Piece] = []
    headings: list[Piece] = []
    for piece, following in zip_longest(pieces, pieces[1:]):
        is_short_text = piece.kind == "text" and piece.height < _SHORT_TEXT and not piece.introduced
        if piece.kind == "heading" or (is_short_text and following and following.introduced):
            headings.append(piece)
        else:
            joined.append(replace(piece, headings=tuple(headings)))
            headings = []
    return joined + headings


def _page_after(page: Page) -> Page:
    if page.room > -0.01:
        return Page()
    # Allow for lines that Typst carries over to avoid a widow.
    return Page(runs_on=True, used=-page.room % (HEIGHT - _TWO_LINES) + _TWO_LINES)


def _gap_cost(page: Page, *, last: bool) -> float:
    share = 0 if page.turned else max(0, page.room) / HEIGHT
    if last:
        return _LAST_FEW_LINES if share > 0.85 else 0
    return share**2 + 3 * max(0, share - 0.35)


def _endings(page: Page, waiting: list[Piece]) -> Iterator[_Ending]:
    """Each way to finish the page. Tables keep their order, and so do figures, and so does text."""
    if not page.used and Page(turned=True).holds(waiting[0]):
        yield _Ending(Page(turned=True).plus(waiting[0]), waiting[1:], 0)
    passed: list[Piece] = []
    cost = 0.0
    for place, piece in enumerate(waiting):
        # A table in several parts never jumps the queue, or a skipped piece could split it.
        in_parts = any(part.continued for part in waiting[place + 1 : place + 2])
        in_turn = not any(in_parts or piece.kind == other.kind for other in passed)
        fits = in_turn and page.holds(piece)
        if page.used and (not fits or piece.headings or (passed and piece.floats)):
            yield _Ending(page, passed + waiting[place:], cost)
        delay_cost = len(passed) * _passing_cost(piece)
        if fits:
            page, cost = page.plus(piece), cost + delay_cost
            continue
        if in_turn and not (passed and (piece.upright or piece.kind == "text")):
            for ending in _forced_endings(page, piece, passed + waiting[place + 1 :]):
                yield ending._replace(cost=ending.cost + cost + delay_cost)
        if not (piece.floats and page.used) or len(passed) == _MOST_PASSED:
            return
        passed.append(piece)
    yield _Ending(page, passed, cost)


def _passing_cost(piece: Piece) -> float:
    if piece.headings and piece.headings[0].kind == "heading":
        return _PASSED_BY_HEADING[piece.headings[0].content["level"]]
    return _PASSED_BY_FLOAT if piece.floats else _PASSED_BY_TEXT


def _forced_endings(page: Page, piece: Piece, rest: list[Piece]) -> Iterator[_Ending]:
    """Ways to end the page with a piece that does not fit. An empty page always has one."""
    room = page.room_for(piece)
    if piece.upright:
        first, *others = piece.upright
        for ending in _endings(page, [replace(first, headings=piece.headings), *others, *rest]):
            yield ending._replace(cost=ending.cost + _NOT_TURNING)
    elif piece.picture and (scale := (room - piece.fixed) / piece.picture) >= (
        _SMALLEST_SCALE if page.used else 0.1
    ):
        yield _Ending(page.plus(replace(piece, scale=scale)), rest, (1 - scale) ** 2)
    elif rows := _rows_that_fit(piece, room, tidily=True) or (
        0 if page.used else _rows_that_fit(piece, room, tidily=False)
    ):
        first_row = piece.first_row + rows
        overleaf = replace(piece, rows=piece.rows[rows:], first_row=first_row, continued=True)
        overleaf = replace(overleaf, fixed=piece.fixed_overleaf[first_row], headings=())
        here = page.plus(replace(piece, rows=piece.rows[:rows], notes=0))
        yield _Ending(here, [overleaf, *rest], _DIVIDING_TABLE)
    elif not page.used or (piece.kind == "text" and _TWO_LINES < room < piece.height - _TWO_LINES):
        yield _Ending(page.plus(piece), rest, _DIVIDING_TEXT)


def _rows_that_fit(table: Piece, room: float, *, tidily: bool) -> int:
    """How many rows to put on this page, leaving some for the next; 0 if it cannot be split."""
    best, total = 0, sum(table.rows)
    for rows, height in enumerate(accumulate(table.rows[:-1]), 1):
        if table.fixed + height > room:
            break
        enough = total > _SHORT_TABLE and min(height, total - height) >= _FEW_ROWS
        if not tidily or (enough and table.first_row + rows not in table.unbreakable):
            best = rows
    return best
