"""Fit a table to a page's width: wrap its text, shrink it a little, or split it into parts.

Typst overprints a table that is too wide without a word, so every width is settled here.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from grilse.build.export import typesetter
from grilse.build.export.document import Item

_SIZES = (9.5, 9.0, 8.5, 8.0)  # points, best first; every other length here is in ems
_TIGHT, _EASY, _ROOMY, _AIRY = 0.9, 1.4, 2.8, 6.0  # the gap between columns
_EDGE = _TIGHT / 2  # between the outer columns and the ends of the rules
_SHORT_TEXT = 13.0  # a column up to this wide is never wrapped
_WRAPPED_TEXT = 10.0  # and a wider one is wrapped to no less than this
_MARKED = re.compile(r"\(?[-−+]?[\d,.\u202f\u00a0]+%?([)†‡*]+)")
_BREAK = re.compile(r"(?<= )|(?<=[^\d\s][-/_])")


def hanging_mark(cell: str) -> str:
    """What follows a number and should hang in the gap, so that digits stay in line."""
    marked = _MARKED.fullmatch(cell)
    return marked[1] if marked else ""


def groups(headers: list[Item]) -> list[tuple[str, int]]:
    """The upper header as (text, columns spanned); empty if there is none."""
    runs = [(name, len(list(run))) for name, run in groupby(h["group"] for h in headers)]
    return runs if any(name for name, _ in runs) else []


@dataclass(frozen=True)
class Ruler:
    """Measures text in ems from the widths of its characters."""

    advances: dict[str, float]

    @classmethod
    def of(cls, tables: list[Item], scale: float = 1) -> "Ruler":
        """For the text of these tables, in the PDF's font or in one `scale` times as wide."""
        headers = (h["group"] + h["label"] for table in tables for h in table["headers"])
        cells = ("".join(row["cells"]) for table in tables for row in table["rows"])
        advances = typesetter.advances(" ".join([*headers, *cells]))
        return cls({character: scale * width for character, width in advances.items()})

    def width(self, text: str) -> float:
        return sum(map(self.advances.__getitem__, text))

    def wrap(self, text: str, width: float) -> list[str]:
        lines = [""]
        for word in _BREAK.split(text):
            for piece in [word] if self.width(word.rstrip()) <= width + 1e-6 else word:
                if lines[-1] and self.width((lines[-1] + piece).rstrip()) > width + 1e-6:
                    lines.append("")
                lines[-1] += piece
        return [line.rstrip() for line in lines]

    def narrowest(self, text: str, lines: int) -> float:
        """The least width that holds `text` in so many lines, with no ordinary word broken."""
        longest_word = max(self.width(word.rstrip()) for word in _BREAK.split(text))
        width = max(min(longest_word, _SHORT_TEXT), self.width(text) / lines)
        while len(self.wrap(text, width)) > lines:
            width += 0.25
        return width


@dataclass(frozen=True)
class Part:
    """Some of a table's columns. `widths` (of the text alone) and `gap` are in ems of `size`."""

    headers: list[Item]
    rows: list[Item]
    widths: list[float]
    gap: float
    size: float

    @property
    def margins(self) -> list[tuple[float, float]]:
        """The space on the left and on the right of each column's text."""
        inner = [self.gap / 2] * (len(self.widths) - 1)
        return list(zip([_EDGE, *inner], [*inner, _EDGE], strict=True))

    @property
    def outer_widths(self) -> list[float]:
        return [width + sum(sides) for width, sides in zip(self.widths, self.margins, strict=True)]


def fit(table: Item, width: float, ruler: Ruler) -> list[Part]:
    """The table in as few parts as `width` points allow, at the largest size that needs no more."""
    measured = _Measured(table, ruler)
    fewest = len(measured.split(width / _SIZES[-1]))
    sizes = _SIZES if _span(measured.ideal, _EASY) * _SIZES[0] <= width else _SIZES[1:]
    size = next(size for size in sizes if len(measured.split(width / size)) <= fewest)
    room = width / size
    # Narrow the room until another part would be needed: the parts then come out alike.
    even = room
    while fewest > 1 and len(measured.split(even - 1)) <= fewest and even > room / 2:
        even -= 1
    return [measured.part(columns, room, size) for columns in measured.split(even)]


class _Measured:
    """Each column's `least` width, its `ideal`, and the one that leaves its header `unbroken`."""

    def __init__(self, table: Item, ruler: Ruler) -> None:
        self.headers, self.rows = table["headers"], table["rows"]
        self.body = [row["cells"] for row in self.rows if row["style"] != "heading"]
        self.least, self.ideal, self.overflow = [], [], []
        for column, header in enumerate(self.headers):
            cells = [cells[column] for cells in self.body]
            if header["align"] == "right":
                cells = [cell.removesuffix(hanging_mark(cell)) for cell in cells]
            widths = [ruler.width(cell) for cell in cells]
            longest = max(widths, default=0)
            self.overflow.append(sum(max(0, width - _WRAPPED_TEXT) for width in widths))
            least = longest if longest <= _SHORT_TEXT else _WRAPPED_TEXT
            self.least.append(max(least, ruler.narrowest(header["label"], 4)))
            self.ideal.append(max(longest, ruler.narrowest(header["label"], 2), self.least[-1]))
        self.runs = list(self._runs())
        for run in self.runs:
            group = self.headers[run[0]]["group"]
            _widen(self.least, run, ruler.narrowest(group, 3))
            _widen(self.ideal, run, ruler.narrowest(group, 1 if len(run) > 1 else 2))
        self.ideal = list(map(max, self.least, self.ideal))
        labels = (min(ruler.width(header["label"]), _SHORT_TEXT) for header in self.headers)
        self.unbroken = list(map(max, self.ideal, labels))
        self.keys = self._keys()

    def _runs(self) -> Iterator[list[int]]:
        """Columns that belong together: each group, and each ungrouped column alone."""
        for name, run in groupby(range(len(self.headers)), lambda c: self.headers[c]["group"]):
            together = list(run)
            yield from [together] if name else ([column] for column in together)

    def _keys(self) -> list[int]:
        """The columns that every part repeats: the first, and the second if rows need both."""
        firsts = [cells[0] for cells in self.body]
        named_by_two = len(set(firsts)) < 0.6 * len(firsts) and len(self.headers) > 2
        return [0, 1] if named_by_two and not self.headers[1]["group"] else [0]

    def _fits(self, columns: list[int], room: float) -> bool:
        return _span([self.least[column] for column in columns], _TIGHT) <= room

    def split(self, room: float) -> list[list[int]]:
        """The columns of each part; a group is divided only if it would not fit on its own."""
        parts = [list(self.keys)]
        for run in self.runs:
            run = [column for column in run if column not in self.keys]
            for together in [run] if self._fits(self.keys + run, room) else [[c] for c in run]:
                if parts[-1] != self.keys and not self._fits(parts[-1] + together, room):
                    parts.append(list(self.keys))
                parts[-1] += together
        return parts

    def part(self, columns: list[int], room: float, size: float) -> Part:
        least, ideal, unbroken, overflow = (
            [widths[column] for column in columns]
            for widths in (self.least, self.ideal, self.unbroken, self.overflow)
        )
        ideal = unbroken if _span(unbroken, _EASY) <= room else ideal
        gaps = max(1, len(columns) - 1)
        spare, at_most = ((room - _span(widths, 0)) / gaps for widths in (ideal, least))
        gap = max(_TIGHT, min(_EASY, at_most), min(spare, _ROOMY))
        gap = max(gap, min(_AIRY, spare - 0.45 * room / gaps))  # reach past the page's middle
        if spare > gap and _span(ideal, gap) > 0.72 * room:
            gap = spare  # nearly the full width looks like a mistake
        rows = [row if row["style"] == "heading" else _narrowed(row, columns) for row in self.rows]
        widths = _share(least, ideal, overflow, room - _span([0] * len(columns), gap))
        return Part([self.headers[c] for c in columns], rows, widths, gap, size)


def _narrowed(row: Item, columns: list[int]) -> Item:
    return row | {key: [row[key][c] for c in columns] for key in ("cells", "links") if key in row}


def _span(widths: list[float], gap: float) -> float:
    return sum(widths) + gap * (len(widths) - 1) + 2 * _EDGE


def _widen(widths: list[float], run: list[int], needed: float) -> None:
    short = needed - sum(widths[column] for column in run) - _TIGHT * (len(run) - 1)
    for column in run:
        widths[column] += max(0, short) / len(run)


def _share(
    least: list[float], ideal: list[float], overflow: list[float], room: float
) -> list[float]:
    """Widths that sum to at most `room`. What is spare goes where there is most text to wrap."""
    if sum(least) >= room:
        return [width * room / sum(least) for width in least]
    widths, spare = list(least), room - sum(least)
    wants = {c: ideal[c] - least[c] for c in range(len(least)) if ideal[c] > least[c]}
    claims = {column: (want + overflow[column]) ** 0.75 for column, want in wants.items()}
    for column in sorted(wants, key=lambda c: wants[c] / claims[c]):
        extra = min(wants[column], spare * claims[column] / sum(claims.values()))
        widths[column] += extra
        spare -= extra
        del claims[column]
    return widths
