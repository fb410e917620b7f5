"""The nbconvert exporters: `jupyter nbconvert --to grilse_html`, `grilse_pdf` or `grilse_docx`."""

import json
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from typing import Any

from nbconvert.exporters import Exporter
from traitlets import Bool, List, Unicode

from grilse._wording.language import using
from grilse.build.export import document, pictures, typesetter
from grilse.build.export.document import Document
from grilse.build.export.files import prepare

_WRITERS = {"html": "web", "pdf": "pdf", "docx": "word"}


def writer(extension: str) -> Any:
    """A format's module, which a report in other formats never loads."""
    return import_module(f"grilse.build.export.{_WRITERS[extension]}")


class _Report(Exporter):
    """nbconvert's preprocessors run first, so `--execute` and its tag filters work as usual."""

    optimistic_validation = Bool(True)  # validate once, not after each of eleven preprocessors
    word_template = Unicode(help="A Word file whose styles, headers and page to use.", config=True)

    def from_notebook_node(self, nb: Any, resources: Any = None, **kw: Any) -> tuple[Any, Any]:
        nb, resources = super().from_notebook_node(nb, resources, **kw)
        with using(document.language(nb)):
            report = document.read(nb, Path(resources["metadata"].get("path") or ""))
            resources["unshown"] = report.unshown
            return self._render(report), resources

    def _render(self, report: Document) -> Any:
        for note in report.unshown:
            self.log.warning(note)
        return self._file(report, self.file_extension.lstrip("."))

    def _file(self, report: Document, extension: str) -> Any:
        options = {"agency_template": self.word_template} if extension == "docx" else {}
        return writer(extension).render(report, **options)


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

    def from_notebook_node(self, nb: Any, resources: Any = None, **kw: Any) -> tuple[Any, Any]:
        # pandoc and Typst both work outside the interpreter, and so can work at the same time.
        with ThreadPoolExecutor() as self._threads:
            self._threads.submit(prepare, [o for cell in nb.cells for o in cell.get("outputs", [])])
            return super().from_notebook_node(nb, resources, **kw)

    def _render(self, report: Document) -> dict[str, Any]:
        made = {name: self._threads.submit(self._file, report, name) for name in self.formats}
        every = [*report.opening, *report.body, *report.omitted]
        files = {f"tables/{it['file']}.csv": it["csv"] for it in every if it["kind"] == "table"}
        for figure in (item for item in every if item["kind"] == "figure"):
            files[f"figures/{figure['file']}.svg"] = pictures.portable(figure["svg"])
            with typesetter.naming(figure):
                files[f"figures/{figure['file']}.png"] = typesetter.png(figure["svg"])
        files |= {f"report.{name}": each.result() for name, each in made.items()}
        if report.record:
            provenance = json.dumps(report.record["provenance"], indent=2, ensure_ascii=False)
            files |= {"results.csv": report.record["results"], "provenance.json": provenance + "\n"}
        return files
