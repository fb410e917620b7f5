"""The sections that an executed notebook shows, and the places in it where more text can go."""

import copy
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from grilse._wording.language import prose
from grilse.build.text import sections

MIME = "application/vnd.grilse.block+json"  # As in `present.blocks`, which would load pandas.
Cell = dict[str, Any]
# Before this output of this cell; with 0, before the cell.
Place = tuple[int, int]


@dataclass(frozen=True)
class _Piece:
    """A Markdown cell or one output. One that is `optional` is shown only for what follows it."""

    start: Place
    end: Place
    titles: tuple[str, ...] = ()
    level: int = 0
    optional: bool = False
    closing: bool = False


class Outline:
    """`levels` has each heading that is shown, by its key."""

    def __init__(self, cells: list[Cell]) -> None:
        self._end = (len(cells), 0)
        self._pieces = [piece for each in enumerate(cells) for piece in _pieces(*each)]
        self._headings: dict[str, int] = {}
        for number, piece in enumerate(self._pieces):
            if piece.titles and (not piece.optional or self._has_content(number)):
                for title in piece.titles:
                    self._headings.setdefault(sections.key(title), number)
        self.levels = {key: self._pieces[number].level for key, number in self._headings.items()}

    def place(self, key: str | None) -> Place:
        """The end of that section's own text; for ``, of the opening; for None, of the findings."""
        if key not in self._headings:
            stops = (p.start for p in self._pieces if p.closing or (key == "" and p.level > 1))
            return next(stops, self._end)
        heading = self._pieces[self._headings[key]]
        shown = [p for p in self._under(self._headings[key], 6) if not p.optional]
        return [heading, *shown][-1].end

    def _under(self, number: int, level: int) -> Iterator[_Piece]:
        for piece in self._pieces[number + 1 :]:
            if 0 < piece.level <= level:
                return
            yield piece

    def _has_content(self, number: int) -> bool:
        return any(not piece.optional for piece in self._under(number, self._pieces[number].level))


def of_kind(cells: list[Cell], kind: str) -> list[dict[str, Any]]:
    shown = (block_of(output) for cell in cells for output in cell.get("outputs", []))
    return [block for block in shown if block.get("kind") == kind]


def inserted(cells: list[Cell], new: list[tuple[Place, Cell]]) -> list[Cell]:
    """A cell's outputs that come after a new cell move to a code cell with no source."""

    def settled(index: int, output: int) -> Place:
        is_last = output and output == len(cells[index]["outputs"])
        return (index + 1, 0) if is_last else (index, output)

    placed = sorted(((settled(*place), cell) for place, cell in new), key=lambda each: each[0])
    cells = list(cells)
    for (index, output), cell in placed[::-1]:
        if not output:
            cells.insert(index, cell)
            continue
        first, rest = copy.copy(cells[index]), copy.copy(cells[index])
        first["outputs"], rest["outputs"] = first["outputs"][:output], first["outputs"][output:]
        rest.update(source="", id=f"after-{cell['id']}")
        cells[index : index + 1] = [first, cell, rest] if rest["outputs"] else [first, cell]
    return cells


def block_of(output: Mapping[str, Any]) -> dict[str, Any]:
    return output.get("data", {}).get(MIME, {})


def _pieces(index: int, cell: Cell) -> Iterator[_Piece]:
    tags = cell["metadata"].get("tags", [])
    if {"notebook-only", "remove-cell", "remove_cell"} & set(tags):
        return
    if cell["cell_type"] == "markdown":
        # The author of a French report may name a section in either language.
        text = f"{cell['source']}\n\n{prose(cell['source'])}"
        found = [sections.level_and_title(m) for m in re.finditer(sections.HEADING, text, re.M)]
        titles, level = tuple(title for _, title in found), min(found, default=(0, ""))[0]
        yield _Piece(
            (index, 0), (index + 1, 0), titles, level, "optional" in tags, "appendix" in tags
        )
    for number, output in enumerate(cell.get("outputs", [])):
        block, ends = block_of(output), ((index, number), (index, number + 1))
        if block.get("kind") == "heading":
            closing = "appendix" in tags or "closing" in block
            yield _Piece(*ends, (block["text"],), block["level"], closing=closing)
        elif block.get("kind") != "record" and output.get("name") != "stderr":
            yield _Piece(*ends)
