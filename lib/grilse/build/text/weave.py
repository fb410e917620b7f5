"""Put an author's text into an executed notebook, as Markdown cells for the exporters to read."""

from pathlib import Path
from typing import Any

import nbformat

from grilse import _language
from grilse.build.text import abstract, citations, outline, pictures, sections, values
from grilse.build.text.draft import Draft
from grilse.build.text.outline import Cell, Outline


def add(notebook: nbformat.NotebookNode, path: Path, language: str) -> None:
    """InputError names the file and line of each value, citation or picture that is unknown."""
    cells, draft = notebook["cells"], Draft(path)
    with _language.using(language):
        if draft.find(r"\A---\n\w+:"):
            draft.fault(0, "Give the title, authors and date in grilse.toml, and delete this head.")
        attachments = pictures.attach(draft)
        works = citations.resolve(draft, _paragraphs(cells))
        values.fill(draft, _last(cells, "record"))
        report = Outline(cells)
        passages = {
            sections.key(p["heading"]): p for p in _last(cells, "summary").get("passages", [])
        }
        parts = sections.split(draft, dict.fromkeys(passages, 2) | report.levels)
    draft.check()
    new = []
    for number, part in enumerate(parts, 1):
        if part.joins in passages and part.joins not in report.levels:
            abstract.extend(passages[part.joins], part)
        else:
            own = {n: each for n, each in attachments.items() if f"attachment:{n}" in part.markdown}
            cell = _cell(str(number), part.markdown, part.origin, ["author"], own)
            new.append((report.place(part.joins), part.joins is None, cell))
    if works:
        origin, tags = citations.BIBLIOGRAPHY.as_posix(), ["author", "references"]
        new.append(((len(cells), 0), True, _cell("works", "\n\n".join(works), origin, tags, {})))
    # Where the last section ends and the new ones begin, what joins it comes first.
    new.sort(key=lambda each: each[1])
    notebook["cells"] = outline.inserted(cells, [(place, cell) for place, _, cell in new])


def _last(cells: list[Cell], kind: str) -> dict[str, Any]:
    return [{}, *outline.blocks(cells, kind)][-1]


def _paragraphs(cells: list[Cell]) -> list[str]:
    paragraphs = outline.blocks(cells, "paragraph")
    return ["".join(span["text"] for span in each["spans"]) for each in paragraphs]


def _cell(
    name: str, markdown: str, origin: str, tags: list[str], attachments: pictures.Attachments
) -> Cell:
    metadata = {"tags": tags, "grilse": {"origin": origin}}
    cell = {"cell_type": "markdown", "id": f"text-{name}", "metadata": metadata, "source": markdown}
    return nbformat.from_dict(cell | ({"attachments": attachments} if attachments else {}))
