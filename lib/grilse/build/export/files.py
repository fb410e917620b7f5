"""Everything in a report's folder that comes from its executed notebook."""

import json
from collections.abc import Collection
from pathlib import Path

from grilse.build.export import document, pictures
from grilse.build.export.document import Notebook

FORMATS = ("html", "pdf", "docx")


def write_report(notebook: Notebook | Path | str, folder: Path, formats: Collection[str]) -> None:
    """Write `report.<format>`, `tables/`, `figures/`, `results.csv` and `provenance.json`."""
    # Imported here because a build with nothing to do must not pay for nbconvert or Typst.
    import nbformat

    from grilse.build.export import exporters, typesetter

    node = nbformat.from_dict(document.load(notebook))
    report = document.read(node)
    files: dict[str, str | bytes] = {}
    for exporter in (exporters.HTMLReport, exporters.PDFReport, exporters.WordReport):
        if exporter.extension[1:] in formats:
            files[f"report{exporter.extension}"] = exporter().from_notebook_node(node)[0]
    for table in report.all("table"):
        files[f"tables/{table['file']}.csv"] = table["csv"]
    figures = report.all("figure")
    pngs = typesetter.pngs(tuple(figure["svg"] for figure in figures))
    for figure, png in zip(figures, pngs, strict=True):
        files[f"figures/{figure['file']}.svg"] = pictures.portable(figure["svg"])
        files[f"figures/{figure['file']}.png"] = png
    if record := document.last_block(node, "record"):
        provenance = json.dumps(record["provenance"], indent=2, ensure_ascii=False)
        files |= {"results.csv": record["results"], "provenance.json": provenance + "\n"}
    for name, content in files.items():
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
