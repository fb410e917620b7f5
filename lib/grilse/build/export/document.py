"""An executed notebook read as a report: what it shows, in order, whatever the format."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grilse.build.export import markdown, outputs
from grilse.errors import InputError

Notebook = Mapping[str, Any]
# A block of `present.blocks`, or the `prose` and `equation` that `markdown` makes.
Item = dict[str, Any]

_NUMBERED = ("table", "figure", "missing")
_LINE_BREAKS = re.compile("[\t\r\n\u2028\u2029]+")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufeff\ufffe\uffff]")


@dataclass(frozen=True)
class Document:
    """Headings and numbered items have an `anchor`. A `ref` span has its target's, and label."""

    title: Item
    summary: Item
    body: list[Item]
    record: Item

    def all(self, kind: str) -> list[Item]:
        return [item for item in self.body if item["kind"] == kind]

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
        "title": _last_block(notebook, "title").get("title", ""),
        "headline": _last_block(notebook, "record").get("headline", {}),
    }


def _last_block(notebook: Notebook, kind: str) -> Item:
    """The notebook's last block of a kind; empty if it has none."""
    shown = (output for cell in notebook["cells"] for output in cell.get("outputs", []))
    blocks = (output.get("data", {}).get(outputs.MIME) for output in shown)
    return ([{}] + [block for block in blocks if block and block["kind"] == kind])[-1]


def read(notebook: Notebook) -> Document:
    _require_run(notebook)
    items = markdown.expand(_printable(list(_shown(notebook))))
    title = _printable(_last_block(notebook, "title")) or _title_from_heading(items)
    summary = _printable(_last_block(notebook, "summary")) or {"key_figures": [], "passages": []}
    for table in (item for item in items if item["kind"] == "table"):
        _unbreak(table)
    _anchor_headings(items)
    _resolve([summary, items], _anchor_numbered(items))
    return Document(title, summary, items, _last_block(notebook, "record"))


def _require_run(notebook: Notebook) -> None:
    """Refuse what would make an empty report, or one that silently stops part way."""
    advice = "Use Run All, save, and export again."
    code = {
        number: cell
        for number, cell in enumerate(notebook["cells"], 1)
        if cell["cell_type"] == "code" and "".join(cell["source"]).strip()
    }
    unrun = [n for n, cell in code.items() if not (cell["execution_count"] or cell["outputs"])]
    for number, cell in code.items():
        for output in cell["outputs"]:
            if output["output_type"] == "error":
                cause = f"{output['ename']}: {output['evalue']}"
                raise InputError(f"The notebook stopped at cell {number} ({cause}). {advice}")
    if unrun and len(unrun) == len(code):
        raise InputError(f"The notebook has not been run, so it has no results. {advice}")
    if unrun:
        raise InputError(f"Cell {unrun[0]} of the notebook has not been run. {advice}")


def _shown(notebook: Notebook) -> Iterator[Item]:
    optional: list[Item] = []  # held back until a code cell shows something
    for cell in notebook["cells"]:
        tags = cell["metadata"].get("tags", [])
        if "notebook-only" in tags:
            continue
        if cell["cell_type"] == "markdown":
            text = markdown.source("".join(cell["source"]), cell.get("attachments"))
            optional = [text]
            if "optional" not in tags:
                yield optional.pop()
        items = [item for output in cell.get("outputs", []) for item in outputs.items(output)]
        if items:
            yield from optional + items
            optional = []


def _printable(value: Any) -> Any:
    """A deep copy without control characters, which neither XML nor a tagged PDF may hold."""
    if isinstance(value, str):
        return _UNPRINTABLE.sub("", value)
    if isinstance(value, Mapping):
        return {key: _printable(inner) for key, inner in value.items()}
    return [_printable(inner) for inner in value] if isinstance(value, list) else value


def _unbreak(table: Item) -> None:
    """Where a cell's lines break is for each format to decide."""
    for row in table["rows"]:
        row["cells"] = [_LINE_BREAKS.sub(" ", cell) for cell in row["cells"]]
    for header in table["headers"]:
        header.update({key: _LINE_BREAKS.sub(" ", header[key]) for key in ("group", "label")})


def _title_from_heading(items: list[Item]) -> Item:
    opens_with_title = items and items[0]["kind"] == "heading" and items[0]["level"] == 1
    title = items.pop(0)["text"] if opens_with_title else "Report"
    return {"title": title, "subtitle": "", "notice": ""}


def _slug(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9_]+", "-", text).strip("-")[:80]


def _anchor_headings(items: list[Item]) -> None:
    """Also close gaps in the levels, which PDF/UA forbids."""
    level = 1
    for number, heading in enumerate((item for item in items if item["kind"] == "heading"), 1):
        level = heading["level"] = max(2, min(heading["level"], level + 1, 4))
        heading["anchor"] = f"section-{number}-{_slug(heading['text']).lower()}"


def _anchor_numbered(items: list[Item]) -> dict[str, Item]:
    """Give each table and figure an anchor and a `file` name of its own; return them by name."""
    numbered = [item for item in items if item["kind"] in _NUMBERED]
    taken = set()
    for item in numbered:
        file = _slug(item["name"]) or item["kind"]
        stem, repeat = file, 1
        while (item["kind"], file.lower()) in taken:
            repeat += 1
            file = f"{stem}-{repeat}"
        taken.add((item["kind"], file.lower()))
        item.update(file=file, anchor=f"{item['kind']}-{file}")
    return {item["name"]: item for item in reversed(numbered)}


def _resolve(value: Any, targets: dict[str, Item]) -> None:
    """Turn each `ref` span, however deep, from a name into a label and an anchor."""
    if isinstance(value, dict) and value.get("style") == "ref":
        if value["text"] not in targets:
            raise InputError(
                f"The text refers to {value['text']!r}, but the notebook shows no table or "
                "figure of that name. Restore it, or remove the reference."
            )
        target = targets[value["text"]]
        value.update(text=target["label"], anchor=target["anchor"])
    elif isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            _resolve(inner, targets)
