"""The nbconvert exporters: `jupyter nbconvert --to grilse_html`, `grilse_pdf` or `grilse_docx`."""

from typing import Any

from nbconvert.exporters import Exporter
from traitlets import default

from grilse.build.export import document, pdf, web, word


class _Report(Exporter):
    """nbconvert's preprocessors run first, so `--execute` and its tag filters work as usual."""

    extension: str

    @default("file_extension")
    def _extension(self) -> str:
        return self.extension

    def render(self, report: document.Document) -> str | bytes:
        raise NotImplementedError

    def from_notebook_node(self, nb: Any, resources: Any = None, **kw: Any) -> tuple[Any, Any]:
        nb, resources = super().from_notebook_node(nb, resources, **kw)
        return self.render(document.read(nb)), resources


class HTMLReport(_Report):
    export_from_notebook = "Report (HTML)"
    extension = ".html"
    output_mimetype = "text/html"
    render = staticmethod(web.render)


class PDFReport(_Report):
    export_from_notebook = "Report (PDF)"
    extension = ".pdf"
    output_mimetype = "application/pdf"
    render = staticmethod(pdf.render)


class WordReport(_Report):
    export_from_notebook = "Report (Word)"
    extension = ".docx"
    output_mimetype = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
    render = staticmethod(word.render)
