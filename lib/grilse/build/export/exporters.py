"""The nbconvert exporters: `jupyter nbconvert --to grilse_html`, `grilse_pdf` or `grilse_docx`."""

import json
from typing import Any

from nbconvert.exporters import Exporter
from traitlets import Bool, List, Unicode

from grilse.build.export import document, pdf, pictures, typesetter, web, word
from grilse.build.export.document import Document

_RENDERERS = {"html": web.render, "pdf": pdf.render, "docx": word.render}


class _Report(Exporter):
    """nbconvert's preprocessors run first, so `--execute` and its tag filters work as usual."""

    optimistic_validation = Bool(True)  # validate once, not after each of eleven preprocessors

    def from_notebook_node(self, nb: Any, resources: Any = None, **kw: Any) -> tuple[Any, Any]:
        nb, resources = super().from_notebook_node(nb, resources, **kw)
        return self._render(document.read(nb)), resources

    def _render(self, report: Document) -> Any:
        return _RENDERERS[self.file_extension.lstrip(".")](report)


class HTMLReport(_Report):
    export_from_notebook = "Report (HTML)"
    file_extension: Any = ".html"
    output_mimetype = "text/html"


class PDFReport(_Report):
    export_from_notebook = "Report (PDF)"
    file_extension: Any = ".pdf"
    output_mimetype = "application/pdf"


class WordReport(_Report):
    export_from_notebook = "Report (Word)"
    file_extension: Any = ".docx"
    output_mimetype = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"


class ReportFolder(_Report):
    """Every file of a report's folder, by relative path, from one reading of the notebook."""

    formats = List(Unicode())

    def _render(self, report: Document) -> dict[str, Any]:
        files = {f"report.{name}": _RENDERERS[name](report) for name in self.formats}
        files |= {f"tables/{table['file']}.csv": table["csv"] for table in report.all("table")}
        figures = report.all("figure")
        pngs = typesetter.pngs(tuple(figure["svg"] for figure in figures))
        for figure, png in zip(figures, pngs, strict=True):
            files[f"figures/{figure['file']}.svg"] = pictures.portable(figure["svg"])
            files[f"figures/{figure['file']}.png"] = png
        if report.record:
            provenance = json.dumps(report.record["provenance"], indent=2, ensure_ascii=False)
            files |= {"results.csv": report.record["results"], "provenance.json": provenance + "\n"}
        return files
