"""An executed notebook read as a report: what it shows, in order, whatever the format."""

import json
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grilse._wording import labels
from grilse._wording.language import _
from grilse.build.export import cells, markdown, outputs, sections
from grilse.errors import InputError

Notebook = cells.Notebook
# A block of `present.blocks`, or the `prose` and `equation` that `markdown` makes.
Item = dict[str, Any]

_WINDOWS_DEVICES = ["con", "prn", "aux", "nul"]
_WINDOWS_DEVICES += [f"{port}{number}" for port in ("com", "lpt") for number in range(10)]
_FILES = {"table": "tables/{}.csv", "figure": "figures/{}.png"}
_TITLE_LINES = ("subtitle", "notice", "affiliation", "document_number", "date", "iso_date")
_LINE_BREAKS = re.compile("[\t\r\n\u2028\u2029]+")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufeff\ufffe\uffff]")


@dataclass(frozen=True)
class Document:
    """Headings and numbered items have an `anchor`. A `ref` span has its target's, and label.

    `opening` is what follows the summary's first passage on page one: warnings, and a figure.
    `omitted` has the tables and figures of the sections that the author omits, whose files are
    still written. `unshown` tells the author what had to be left out.
    """

    title: Item
    summary: Item
    opening: list[Item]
    body: list[Item]
    omitted: list[Item]
    record: Item
    unshown: list[str]

    def all(self, kind: str) -> list[Item]:
        return [item for item in (*self.opening, *self.body) if item["kind"] == kind]

    @property
    def stands_alone(self) -> bool:
        """Whether page one is a complete summary, ending with its figure."""
        return "figure" in self.summary

    @property
    def contents(self) -> list[Item]:
        return [heading for heading in self.all("heading") if heading["level"] <= 3]


def load(notebook: Notebook | Path | str) -> Notebook:
    if isinstance(notebook, Mapping):
        return notebook
    return json.loads(Path(notebook).read_bytes())


def describe(notebook: Notebook | Path | str) -> dict[str, Any]:
    """A report's `title` and its `headline` for the front page."""
    notebook = load(notebook)
    return {
        "title": last_block(notebook, "title").get("title", ""),
        "headline": last_block(notebook, "record").get("headline", {}),
    }


def last_block(notebook: Notebook, kind: str) -> Item:
    """The notebook's last block of a kind; empty if it has none."""
    shown = (output for cell in notebook["cells"] for output in cell.get("outputs", []))
    blocks = (output.get("data", {}).get(outputs.MIME) for output in shown)
    return ([{}] + [block for block in blocks if block and block["kind"] == kind])[-1]


def language(notebook: Notebook) -> str:
    return last_block(notebook, "title").get("lang", "en")


def read(notebook: Notebook, folder: Path = Path()) -> Document:
    """In the current language. Pictures that are linked by a path are looked for in `folder`."""
    cells.require_run(notebook)
    items = all_items(notebook, folder)
    from_text = notebook.get("metadata", {}).get("grilse", {})  # as `text.weave` leaves it
    unshown = [_left_out(item) for item in items if item["kind"] == "unshown"]
    items = [item for item in items if item["kind"] != "unshown"]
    title = _title(notebook, items)
    items, dropped = sections.revised(items, from_text.get("changes", {}))
    omitted = [item | {"omitted": True} for item in dropped if item["kind"] in sections.NUMBERED]
    items = sections.arranged(items)
    _refuse_bad_formulas(items)
    summary = _printable(last_block(notebook, "summary")) or {"key_figures": [], "passages": []}
    summary["passages"] = [passage for passage in summary["passages"] if passage["paragraphs"]]
    opening = _opening(summary, items)
    for table in (item for item in items if item["kind"] == "table"):
        _remove_line_breaks(table)
    for number, heading in enumerate((item for item in items if item["kind"] == "heading"), 1):
        heading["anchor"] = f"section-{number}-{_slug(heading['text']).lower()}"
    _resolve([summary["passages"], opening, items], _anchor_numbered(items + opening + omitted))
    record = last_block(notebook, "record")
    notes = list(dict.fromkeys([*from_text.get("notes", []), *unshown]))
    return Document(title, summary, opening, items, omitted, record, notes)


def all_items(notebook: Notebook, folder: Path = Path()) -> list[Item]:
    """In the notebook's order, before any section is dropped or moved."""
    return markdown.expand(_printable(list(cells.items(notebook))), folder)


def _left_out(item: Item) -> str:
    return f"In {item['cell'].name}, the report does not show {item['what']}."


def _refuse_bad_formulas(items: list[Item]) -> None:
    faults = (
        f"In {item['cell'].name}, the formula ${fault['formula']}$ cannot be set: {fault['cause']}."
        for item in items
        for fault in item.get("unset", [])
    )
    if message := "\n".join(dict.fromkeys(faults)):
        raise InputError(message)


def _opening(summary: Item, items: list[Item]) -> list[Item]:
    """The items for page one. If it may be read alone, the opening warnings move to it."""
    opening = []
    if "figure" in summary or any(passage.get("bullets") for passage in summary["passages"]):
        while items and items[0]["kind"] == "warning":
            opening.append(items.pop(0))
    return [*opening, summary["figure"]] if "figure" in summary else opening


def _printable(value: Any) -> Any:
    """A deep copy without control characters, which neither XML nor a tagged PDF may hold."""
    if isinstance(value, str):
        return _UNPRINTABLE.sub("", value)
    if isinstance(value, Mapping):
        return {key: _printable(inner) for key, inner in value.items()}
    return [_printable(inner) for inner in value] if isinstance(value, list) else value


def _remove_line_breaks(table: Item) -> None:
    """Remove the cells' line breaks, as each format wraps text itself."""
    for row in table["rows"]:
        row["cells"] = [_LINE_BREAKS.sub(" ", cell) for cell in row["cells"]]
    for header in table["headers"]:
        header.update({key: _LINE_BREAKS.sub(" ", header[key]) for key in ("group", "label")})


def _title(notebook: Notebook, items: list[Item]) -> Item:
    """The title block; or else a title from the notebook's metadata, or its first heading."""
    metadata = notebook.get("metadata", {})
    title = dict.fromkeys(_TITLE_LINES, "") | {"lang": "en"} | last_block(notebook, "title")
    title.setdefault("title", metadata.get("title", ""))
    first = items[0] if items else {}
    if first.get("level") == 1 and title["title"] in ("", first["text"]):
        title["title"] = items.pop(0)["text"]
    named = metadata.get("authors", [])
    named = [named] if isinstance(named, str) else named
    authors = title.get("authors") or [
        a.get("name", "") if isinstance(a, Mapping) else a for a in named
    ]
    issued = " · ".join(filter(None, [title["document_number"], title["date"]]))
    shown = {"authors": authors, "byline": ", ".join(authors), "issued": issued}
    return _printable(title | shown | {"title": title["title"] or _("Report")})


def _slug(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9_]+", "-", text).strip("-")[:80]


def as_cited(name: str) -> str:
    """A table's or figure's name as `@fig-` takes it: that of its file, in small letters."""
    return _slug(name).lower()


def _anchor_numbered(items: list[Item]) -> dict[str, Item]:
    """Give each table and figure an anchor and a `file` name of its own; return them by name."""
    numbered = [item for item in items if item["kind"] in sections.NUMBERED]
    # On Windows, a file named aux.csv would be a device.
    reserved = _WINDOWS_DEVICES if sys.platform == "win32" else []
    taken = {(kind, name) for kind in sections.NUMBERED for name in reserved}
    for item in numbered:
        file = _slug(item["name"]) or item["kind"]
        stem, repeat = file, 1
        while (item["kind"], file.lower()) in taken:
            repeat += 1
            file = f"{stem}-{repeat}"
        taken.add((item["kind"], file.lower()))
        item.update(file=file, anchor=f"{item['kind']}-{file}")
    labelled = [item for item in reversed(numbered) if item["label"]]
    return {name(item["name"]): item for name in (as_cited, str) for item in labelled}


def _resolve(value: Any, targets: dict[str, Item], before: str = "") -> None:
    """Turn each `ref` span, however deep, from a name into a label and an anchor.

    `before` is the text of the spans before it. A reference in Markdown has that as `follows`.
    """
    if isinstance(value, dict) and value.get("style") == "ref":
        if value["text"] not in targets:
            raise InputError(
                f"The text refers to {value['text']!r}, but the notebook shows no table or "
                "figure of that name. Restore it, or remove the reference."
            )
        target = targets[value["text"]]
        if target.get("omitted"):  # The reader is sent to its file.
            file = _FILES.get(target["kind"], "{}").format(target["file"])
            value.update(style="plain", text=file)
        else:
            label = labels.after(value.pop("follows", before), target["label"])
            value.update(text=label, anchor=target["anchor"])
    elif isinstance(value, dict | list):
        before = ""
        for inner in value.values() if isinstance(value, dict) else value:
            _resolve(inner, targets, before)
            if isinstance(inner, dict) and "style" in inner:
                before += inner.get("text", "")
