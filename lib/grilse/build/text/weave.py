"""Put an author's text into an executed notebook, as Markdown cells for the exporters to read."""

from pathlib import Path
from typing import Any

import nbformat

from grilse._wording import language as _language
from grilse.build.text import blocks, citations, outline, pictures, sections, values
from grilse.build.text.draft import Draft
from grilse.build.text.outline import Cell, Outline


def add(notebook: nbformat.NotebookNode, path: Path, language: str) -> None:
    """InputError names the file and line of each value, citation or picture that is unknown."""
    cells, draft = notebook["cells"], Draft(path)
    with _language.using(language):
        if draft.find(r"\A---\n\w+:"):
            draft.fault(0, "Give the title, authors and date in grilse.toml, and delete this head.")
        attachments = pictures.attach(draft)
        if works := citations.resolve(draft):
            blocks.add_references(cells, works)
        values.fill(draft, _last(cells, "record"))
        report = Outline(cells)
    passages = {sections.key(p["heading"]): p for p in _last(cells, "summary").get("passages", [])}
    parts = sections.split(draft, dict.fromkeys(passages, 2) | report.levels)
    draft.check()
    new = []
    # Where the last section ends and the new ones begin, what joins it comes first.
    for number, part in enumerate(sorted(parts, key=lambda part: part.joins is None), 1):
        if part.joins in passages and part.joins not in report.levels:
            blocks.extend_abstract(passages[part.joins], part)
        else:
            new.append((report.place(part.joins), _cell(number, part, attachments)))
    notebook["cells"] = outline.inserted(cells, new)


def _last(cells: list[Cell], kind: str) -> dict[str, Any]:
    return [{}, *outline.of_kind(cells, kind)][-1]


def _cell(number: int, part: sections.Section, attachments: pictures.Attachments) -> Cell:
    cell: Cell = {"cell_type": "markdown", "id": f"text-{number}", "source": part.markdown}
    cell["metadata"] = {"tags": ["author"], "grilse": {"origin": part.origin}}
    if own := {n: each for n, each in attachments.items() if f"attachment:{n}" in part.markdown}:
        cell["attachments"] = own
    return nbformat.from_dict(cell)
