"""A notebook's cells as report items, each with the cell that it came from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from grilse._wording.language import prose
from grilse.build.export import markdown, outputs
from grilse.errors import InputError

Notebook = Mapping[str, Any]

# Ours, then those of nbconvert and Jupyter Book.
_LEFT_OUT = {"notebook-only", "remove-cell", "hide-cell"}
_OUTPUT_LEFT_OUT = {"remove-output", "hide-output"}


@dataclass(frozen=True, eq=False)
class Cell:
    """`name` is how a person finds it: `cell 5 (## Returns)`."""

    name: str
    index: int
    is_code: bool
    by_author: bool  # from a file in text/
    optional: bool
    in_appendix: bool


def require_run(notebook: Notebook) -> None:
    """Refuse what would make an empty report, or one that silently stops part way."""
    advice = "Use Run All, save, and export again."
    code = {
        number: cell
        for number, cell in _numbered(notebook)
        if cell["cell_type"] == "code" and _source(cell).strip()
        if "skip-execution" not in _tags(cell)
    }
    unrun = [n for n, cell in code.items() if not (cell["execution_count"] or cell["outputs"])]
    for number, cell in code.items():
        for output in cell["outputs"]:
            if output["output_type"] == "error" and "raises-exception" not in _tags(cell):
                cause = f"{output['ename']}: {output['evalue']}"
                raise InputError(f"The notebook stopped at cell {number} ({cause}). {advice}")
    if unrun and len(unrun) == len(code):
        raise InputError(f"The notebook has not been run, so it has no results. {advice}")
    if unrun:
        raise InputError(f"Cell {unrun[0]} of the notebook has not been run. {advice}")


def items(notebook: Notebook) -> Iterator[dict[str, Any]]:
    """The notebook's items, each with its `cell` and the index of its `output`."""
    in_appendix = False
    for index, (number, cell) in enumerate(_numbered(notebook)):
        tags, is_code = _tags(cell), cell["cell_type"] == "code"
        in_appendix |= "appendix" in tags
        optional = "optional" in tags and not is_code
        place = Cell(_name(number, cell), index, is_code, "author" in tags, optional, in_appendix)
        if not tags & _LEFT_OUT:
            for output, content in enumerate(_content(cell, tags)):
                yield from ({**item, "cell": place, "output": output} for item in content)


def _content(cell: Mapping[str, Any], tags: set[str]) -> Iterator[list[dict[str, Any]]]:
    if cell["cell_type"] == "markdown":
        text = _source(cell) if "author" in tags else prose(_source(cell))
        own, attachments = cell["metadata"].get("grilse", {}), cell.get("attachments", {})
        item = markdown.source(text, attachments=attachments, attributes=own.get("pictures", {}))
        # An author's text has been parsed already. That holds until its cell is edited.
        yield [item | own["parsed"] if own.get("unedited") == text else item]
    elif cell["cell_type"] == "raw":
        stated = cell["metadata"].get("raw_mimetype") or cell["metadata"].get("format", "")
        yield outputs.raw(_source(cell), stated)
    elif not tags & _OUTPUT_LEFT_OUT:
        for output in cell["outputs"]:
            yield [] if f"remove-{output.get('name')}" in tags else outputs.items(output)


def _numbered(notebook: Notebook) -> Iterator[tuple[int, Mapping[str, Any]]]:
    """Each cell with its number in the original notebook, not counting cells a build adds."""
    number = 0
    for cell in notebook["cells"]:
        holds_outputs = cell.get("outputs") and not _source(cell)
        number += not (holds_outputs or _tags(cell) & {"injected-parameters", "author"})
        yield number, cell


def _name(number: int, cell: Mapping[str, Any]) -> str:
    first_line = _source(cell).strip().partition("\n")[0][:50]
    place = "your text" if "author" in _tags(cell) else f"cell {number}"
    return cell["metadata"].get("grilse", {}).get("origin") or f"{place} ({first_line})"


def _source(cell: Mapping[str, Any]) -> str:
    return "".join(cell["source"])


def _tags(cell: Mapping[str, Any]) -> set[str]:
    return {tag.replace("_", "-") for tag in cell["metadata"].get("tags", [])}
