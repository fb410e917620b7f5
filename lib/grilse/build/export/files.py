"""Write a report's folder from its executed notebook.

nbconvert and Typst are imported late, because a build with nothing to do must not pay for them.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from grilse._wording.language import using
from grilse.build.export import document
from grilse.build.export.outputs import MIME
from grilse.errors import InputError


def write_report(
    notebook: document.Notebook | Path | str,
    folder: Path,
    formats: Iterable[str],
    word_template: Path | str | None = None,
    notebook_folder: Path | str | None = None,
) -> list[str]:
    """Write `report.<format>`, `tables/`, `figures/`, `results.csv` and `provenance.json`.

    Returns a sentence on each thing that the report cannot show. Linked pictures are looked for
    in `notebook_folder`, by default that of the notebook's file.
    """
    import nbformat

    from grilse.build.export.exporters import ReportFolder

    base = notebook_folder or ("" if isinstance(notebook, Mapping) else Path(notebook).parent)
    exporter = ReportFolder(formats=list(formats), word_template=str(word_template or ""))
    node = nbformat.from_dict(document.load(notebook))
    files, resources = exporter.from_notebook_node(node, {"metadata": {"path": str(base)}})
    for name, content in files.items():
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return resources["unshown"]


def warm_up(formats: Iterable[str], notebook: Path | None = None, language: str = "en") -> None:
    """Do what `write_report` can do while the notebook runs: load, and convert its Markdown."""
    from grilse.build.export import exporters, typesetter

    typesetter.forget()
    for name in formats:
        exporters.writer(name).warm_up()
    if notebook:
        text = [cell for cell in document.load(notebook)["cells"] if cell["cell_type"] != "code"]
        with using(language), suppress(InputError):  # `write_report` will name its cell
            document.read({"cells": text}, notebook.parent)


def prepare(outputs: Iterable[Mapping[str, Any]]) -> None:
    """Rasterise the figures among a cell's outputs, which `write_report` then finds done."""
    from grilse.build.export import typesetter

    for output in outputs:
        block = output.get("data", {}).get(MIME, {})
        if svg := block.get("figure", block).get("svg"):
            with suppress(InputError):  # `write_report` will name its cell
                typesetter.png(svg)
