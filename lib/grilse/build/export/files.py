"""Write a report's folder from its executed notebook."""

from collections.abc import Iterable
from pathlib import Path

from grilse.build.export import document

FORMATS = ("html", "pdf", "docx")


def write_report(
    notebook: document.Notebook | Path | str, folder: Path, formats: Iterable[str]
) -> None:
    """Write `report.<format>`, `tables/`, `figures/`, `results.csv` and `provenance.json`."""
    # Imported here because a build with nothing to do must not pay for nbconvert or Typst.
    import nbformat

    from grilse.build.export.exporters import ReportFolder

    node = nbformat.from_dict(document.load(notebook))
    files, _ = ReportFolder(formats=list(formats)).from_notebook_node(node)
    for name, content in files.items():
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
