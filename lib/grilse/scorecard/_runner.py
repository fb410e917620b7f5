"""A notebook's code, run without a kernel: quick enough to repeat for each slip."""

import ast
import json
from collections.abc import Mapping, Sequence
from typing import Any

from grilse import parameters
from grilse._paths import NOTEBOOKS
from grilse.present import Report, language

# These only show something: none of them adds to a report's frames or results.
_SHOWING = ("report.figure", "report.say", "report.warn", "report.bullets", "scorecard.contents")


def defaults(name: str) -> dict[str, parameters.Parameter]:
    """The parameters of the bundled notebook, which are those of its document."""
    return parameters.declared(next(code for code, tags in _cells(name) if "parameters" in tags))


def run(
    name: str,
    values: Mapping[str, Any],
    edits: Sequence[tuple[str, str]] = (),
    numbers_only: bool = False,
) -> Report:
    """Run with parameter `values`, after replacing each (old, new) of `edits` in the code.

    With `numbers_only`, the figures and paragraphs are left out, and so are the cells tagged
    `figure` and the last cell, which writes the abstract and the departures.
    """
    sources = []
    for source, tags in _cells(name)[: -1 if numbers_only else None]:
        sources.append("" if numbers_only and "figure" in tags else source)
        if "parameters" in tags:  # as papermill injects them
            sources.append("# Parameters\n" + "".join(f"{k} = {v!r}\n" for k, v in values.items()))
    for old, new in edits:
        if sum(source.count(old) for source in sources) != 1:
            raise ValueError(f"A slip edits {old!r}, which is not in {name}.ipynb exactly once.")
        sources = [source.replace(old, new) for source in sources]
    namespace: dict[str, Any] = {"In": []}
    with language.using("en"):  # or the notebook's language would outlast it
        for position, source in enumerate(sources, 1):
            namespace["In"].append(source)
            where = f"{name}.ipynb, code cell {position}"
            code = ast.parse(source, where)
            if numbers_only:
                code = _WithoutShowing().visit(code)
            exec(compile(code, where, "exec"), namespace)
    return namespace["report"]


class _WithoutShowing(ast.NodeTransformer):
    """Drops each statement that only shows something, and with it the work in its arguments."""

    def visit_Expr(self, node: ast.Expr) -> ast.stmt:
        if isinstance(node.value, ast.Call) and ast.unparse(node.value.func) in _SHOWING:
            return ast.copy_location(ast.Pass(), node)
        return node


def _cells(name: str) -> list[tuple[str, list[str]]]:
    """Each code cell's source and tags."""
    notebook = json.loads((NOTEBOOKS / f"{name}.ipynb").read_text(encoding="utf-8"))
    cells = (cell for cell in notebook["cells"] if cell["cell_type"] == "code")
    return [("".join(cell["source"]), cell["metadata"].get("tags", [])) for cell in cells]
