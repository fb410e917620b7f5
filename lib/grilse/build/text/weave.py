"""Put an author's text into an executed notebook, as cells that carry their syntax trees."""

import re
from pathlib import Path
from typing import Any

import nbformat

from grilse._hints import hint
from grilse._wording import language as _language
from grilse.build.export import footnotes
from grilse.build.export.document import last_block
from grilse.build.text import (
    bibliography,
    blocks,
    citations,
    cross_references,
    outline,
    pictures,
    sections,
    values,
)
from grilse.build.text.draft import Draft
from grilse.build.text.outline import Cell, Outline
from grilse.build.text.source import read

# Forms of pandoc's and Quarto's Markdown that a notebook's lacks, and what to write instead.
_PANDOC_ONLY = {
    r"\^\[[^]]+\]": "a footnote as [^name], with a line [^name]: …",
    r"(?<=\w)\^[\w+−-]+\^": "a superscript as <sup>2</sup>",
    r"(?<=[^\W\d])~[\w+−-]+~": "a subscript as <sub>2</sub>",
}


def check(path: Path) -> None:
    """Refuse, before its notebook is run, a text or a picture that cannot be read."""
    draft = Draft(path)
    pictures.attach(draft)
    pictures.take_attributes(draft)
    draft.check()


def add(notebook: nbformat.NotebookNode, path: Path, language: str) -> None:
    """InputError names the file and line of each value, citation or picture that is unknown.

    The sections to replace or omit, and any notes for the author, go in the notebook's metadata.
    """
    with _language.using(language):
        _add(notebook, Draft(path))


def _add(notebook: nbformat.NotebookNode, draft: Draft) -> None:
    cells, record = notebook["cells"], last_block(notebook, "record")
    _check_syntax(draft)
    attachments, given = pictures.attach(draft), pictures.take_attributes(draft)
    sections.take_changes(draft)
    values.fill(draft, record)
    entries = bibliography.entries() if draft.find("@") else {}
    cross_references.refuse_other_syntax(draft, entries)
    referred = cross_references.link(draft, entries)
    if works := citations.resolve(draft, entries):
        blocks.add_references(cells, works)

    report = Outline(notebook)
    passages = last_block(notebook, "summary").get("passages", [])
    abstracts = {sections.key(passage["heading"]): passage for passage in passages}
    changes = _changes(draft, report, abstracts)
    blocks.add_to_provenance(cells, record, changes)
    report.omit([title for title, change in changes.items() if change == "omit"])
    named = [(picture["name"], picture["line"]) for picture in given.values() if "name" in picture]
    cross_references.check(draft, referred, named, report.numbered())
    parts = _for_the_body(draft, report, abstracts)
    draft.check()

    new = []
    written = draft.as_markdown([part.blocks for part in parts])
    for number, (part, source) in enumerate(zip(parts, written, strict=True), 1):
        own = {"origin": draft.place(part.line), "parsed": draft.parsed(part.blocks)}
        cell = _cell(f"text-{number}", source, own | {"pictures": given}, attachments)
        new.append((report.place(part.joins, at_start=part.change == "replace"), cell))
    notebook["cells"] = outline.inserted(cells, new)
    notebook["metadata"].setdefault("grilse", {}).update(changes=changes, notes=draft.notes)


def _check_syntax(draft: Draft) -> None:
    if re.match(r"---\n\w+:", read(draft.path)):
        draft.fault(1, "Give the title, authors and date in grilse.toml, and delete this head.")
    for mark, line in draft.find(footnotes.LABEL):
        draft.fault(line, f"The footnote {mark[0]} has no text. Add a line: {mark[0]}: …")
    for pattern, ours in _PANDOC_ONLY.items():
        for mark, line in draft.find(pattern):
            draft.note(line, f"{mark[0]} is printed as typed. Write {ours}.")


def _changes(draft: Draft, report: Outline, abstracts: dict[str, Any]) -> dict[str, str]:
    """Whether to "replace" or "omit", by the heading that the report gives each section."""
    titles = {name: passage["heading"] for name, passage in abstracts.items()}
    titles |= {name: heading["text"] for name, heading in report.headings.items()}
    changes = {}
    for heading in (each for each in sections.headings(draft) if each["change"]):
        title, line, change = sections.title(draft, heading), heading["line"], heading["change"]
        name = sections.key(title)
        if "closing" in report.headings.get(name, {}):
            draft.fault(line, f"“{title}” is in every report as it is. Delete {{.{change}}}.")
        elif name in titles:
            changes[titles[name]] = change
        else:  # No fault, as a section may be there in one year and not in the next.
            nearest = hint(title, list(dict.fromkeys(titles.values())))
            draft.note(line, f"The report has no section “{title}” to {change}. {nearest}")
    return changes


def _for_the_body(
    draft: Draft, report: Outline, abstracts: dict[str, Any]
) -> list[sections.Section]:
    """The sections that become cells. Those for the abstracts are added to them instead."""
    levels = {name: heading["level"] for name, heading in report.headings.items()}
    parts, on_page_one = [], []
    for part in sections.split(draft, dict.fromkeys(abstracts, 2) | levels):
        if part.change == "omit" and part.blocks:
            draft.fault(
                part.line, "Text under {.omit} would be lost. Delete it, or use {.replace}."
            )
        elif part.joins in abstracts and part.joins not in levels:
            on_page_one.append(part)
        elif part.blocks:
            parts.append(part)
    for name, passage in abstracts.items():
        blocks.revise_abstract(passage, [part for part in on_page_one if part.joins == name], draft)
    # Where the last section ends and the new ones begin, what joins it comes first.
    return sorted(parts, key=lambda part: part.joins is None)


def _cell(name: str, source: str, own: dict[str, Any], attachments: dict[str, Any]) -> Cell:
    cell: Cell = {"cell_type": "markdown", "id": name, "source": source}
    cell["metadata"] = {"tags": ["author"], "grilse": own | {"unedited": source}}
    if shown := {n: each for n, each in attachments.items() if f"attachment:{n}" in source}:
        cell["attachments"] = shown
    return nbformat.from_dict(cell)
