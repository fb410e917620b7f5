"""The sections that an executed notebook shows, and the places in it where more text can go."""

import copy
import re
from itertools import takewhile
from typing import Any

from grilse.build.export import document, sections
from grilse.build.export.document import Item, as_cited
from grilse.build.text.sections import key

Cell = dict[str, Any]
# (cell index, output index): insert before that output, or before the cell if it is 0.
Place = tuple[int, int]

# For each English heading, the older or other headings under which an author's text finds it.
FORMER_HEADINGS = {
    "Uncertainty in egg deposition": ["Limits of the status", "Limites de l'état du stock"],
    "Returns": ["Remontées"],
    "Next year's returns": ["Remontées de l'an prochain"],
    "Returns by year": ["Remontées par année"],
    "From returns to eggs": ["De la remontée à la ponte"],
    "From returns to spawners": ["From returns to eggs", "De la remontée à la ponte"],
    "Spawners": ["Spawners and eggs", "Géniteurs et ponte"],
    "Spawners and eggs": ["Spawners", "Géniteurs"],
    "Stock dynamics": ["Trend, survival and recruits", "Tendance, survie et recrues"],
    "The fitted change": ["La variation ajustée"],
    "Change in returns": ["Variation des remontées"],
}


class Outline:
    """`headings` has each heading that the exporters would show, by every key that names it."""

    def __init__(self, notebook: document.Notebook) -> None:
        self._cells = notebook["cells"]
        # A picture that cannot be found from here still has its place.
        items = document.all_items(notebook)
        self._all = [it for it in items if it["kind"] != "unshown" or not it["cell"].is_code]
        self.omit([])

    def omit(self, titles: list[str]) -> None:
        kept, _dropped = sections.revised(self._all, dict.fromkeys(titles, "omit"))
        self._shown = sections.without_empty(kept)
        self.headings: dict[str, Item] = {}
        for heading in (item for item in self._shown if item["kind"] == "heading"):
            for title in self._titles(heading):
                self.headings.setdefault(key(title), heading)

    def numbered(self) -> dict[str, str]:
        """The kind of each table and figure by its name, or "omitted"."""
        named = {as_cited(it["name"]): "omitted" for it in self._all if it.get("label")}
        return named | {as_cited(it["name"]): it["kind"] for it in self._shown if it.get("label")}

    def place(self, name: str | None, *, at_start: bool = False) -> Place:
        """The end of a section's own text: for "", the opening's; for None, the last section's."""
        if name not in self.headings:
            stops = (
                (item["cell"].index, item["output"])
                for item in self._all
                if "closing" in item or (name == "" and item.get("level", 0) > 1)
            )
            tags = (cell["metadata"].get("tags", []) for cell in self._cells)
            appendices = ((index, 0) for index, each in enumerate(tags) if "appendix" in each)
            return min([*stops, *appendices, (len(self._cells), 0)])
        heading = self.headings[name]
        following = [] if at_start else self._shown[self._shown.index(heading) + 1 :]
        last = [heading, *takewhile(lambda item: item["kind"] != "heading", following)][-1]
        index = last["cell"].index
        return (index, last["output"] + 1) if last["cell"].is_code else (index + 1, 0)

    def _titles(self, heading: Item) -> list[str]:
        """As it is shown, as it is in English if its cell is translated, and as it once was."""
        cell = self._cells[heading["cell"].index]
        opens_cell = heading is next(it for it in self._all if it["cell"] is heading["cell"])
        english = re.findall(r"\A#+ (.+)", "".join(cell["source"])) if opens_cell else []
        titles = [heading["text"], *([] if heading["cell"].is_code else english)]
        return titles + [former for now in titles for former in FORMER_HEADINGS.get(now, [])]


def inserted(cells: list[Cell], new: list[tuple[Place, Cell]]) -> list[Cell]:
    """The cells with the new ones in place. A code cell is split if one goes among its outputs."""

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
