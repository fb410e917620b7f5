"""A notebook's code, run without a kernel: quick enough to repeat for each slip."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from grilse import parameters
from grilse._paths import NOTEBOOKS
from grilse.present import Report, language


def defaults(name: str) -> dict[str, parameters.Parameter]:
    """The parameters of the bundled notebook, which are those of its document."""
    return parameters.declared(next(source for source, declares in _cells(name) if declares))


def run(
    name: str, values: Mapping[str, Any], edits: Sequence[tuple[str, str]] = (), finish: bool = True
) -> Report:
    """Run with parameter `values`, after replacing each (old, new) of `edits` in the code.

    Without `finish`, the last cell is left out: it writes the abstract and the departures.
    """
    sources = []
    for source, declares in _cells(name)[: None if finish else -1]:
        sources.append(source)
        if declares:  # as papermill injects them
            sources.append("# Parameters\n" + "".join(f"{k} = {v!r}\n" for k, v in values.items()))
    for old, new in edits:
        if sum(source.count(old) for source in sources) != 1:
            raise ValueError(f"A slip edits {old!r}, which is not in {name}.ipynb exactly once.")
        sources = [source.replace(old, new) for source in sources]
    namespace: dict[str, Any] = {"In": []}
    with language.using("en"):  # or the notebook's language would outlast it
        for position, source in enumerate(sources, 1):
            namespace["In"].append(source)
            exec(compile(source, f"{name}.ipynb, code cell {position}", "exec"), namespace)
    return namespace["report"]


def _cells(name: str) -> list[tuple[str, bool]]:
    notebook = json.loads((NOTEBOOKS / f"{name}.ipynb").read_text(encoding="utf-8"))
    return [
        ("".join(cell["source"]), "parameters" in cell["metadata"].get("tags", []))
        for cell in notebook["cells"]
        if cell["cell_type"] == "code"
    ]
