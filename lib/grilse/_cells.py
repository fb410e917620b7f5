"""The names that a notebook's cells assign, read from their source."""

import ast
from typing import Any

from grilse.errors import InputError


def assignments(source: str) -> dict[str, Any]:
    """The last statement at the top level that assigns each name."""
    nodes: dict[str, ast.stmt] = {}
    for node in ast.parse(source).body:
        match node:
            case ast.AnnAssign(target=ast.Name(id=name), value=ast.expr()):
                nodes[name] = node
            case ast.Assign(targets=[ast.Name(id=name)]):
                nodes[name] = node
    return nodes


def literal(node: Any) -> Any:
    """The value that a statement assigns; `...` if it is computed."""
    try:
        return ast.literal_eval(node.value)
    except (ValueError, TypeError):
        return ...


def names(source: str, kind: type[ast.stmt] = ast.stmt) -> list[str]:
    """The names that a cell assigns by that `kind` of statement; none if it is not plain Python."""
    try:
        return [name for name, node in assignments(source).items() if isinstance(node, kind)]
    except SyntaxError:
        return []


def is_injected(source: str) -> bool:
    """Whether it is the cell in which papermill passes parameters."""
    return source.startswith("# Parameters\n")


def find_parameters(history: list[str]) -> int:
    """Where the `parameters` cell was last run, among cells edited and run in any order."""
    cells = {i: set(names(source)) for i, source in enumerate(history) if _declares(source)}
    if not cells:
        raise InputError(
            "The parameters cell has not been run. Run all cells from the top; that cell needs "
            "at least one annotated line, such as `year: Year = None`."
        )
    fullest = max(cells.values(), key=len)
    return max(i for i, found in cells.items() if len(found & fullest) > len(fullest) / 2)


def _declares(source: str) -> bool:
    """Whether a line gives a name both an annotation and a literal value."""
    annotated = names(source, ast.AnnAssign)
    return any(literal(assignments(source)[name]) is not ... for name in annotated)
