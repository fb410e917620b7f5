"""A small report that has been run, and a text for it. No kernel is started."""

from pathlib import Path

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat import v4
from PIL import Image

from grilse.build.export import write_report
from grilse.build.text import weave
from grilse.present.blocks import MIME

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30">{}</svg>'
RESULTS = "river,year,size,quantity,value,low,high\nAny Brook,2022,all,returns,480.0,,\n"


def plain(text):
    return [{"style": "plain", "text": text}]


def code(*blocks):
    outputs = [v4.new_output("display_data", nbformat.from_dict({MIME: each})) for each in blocks]
    return v4.new_code_cell("run()", outputs=outputs, execution_count=1)


def paragraph(text, *more, kind="paragraph"):
    return {"kind": kind, "spans": [*plain(text), *more]}


def table(name):
    headers = [{"group": "", "label": "Year", "align": "left"}]
    content = {"headers": headers, "rows": [{"style": "body", "cells": ["2022"]}], "notes": []}
    label = {"name": name, "label": "Table 1", "series": "Table ", "caption": plain(f"Of {name}.")}
    return {"kind": "table", "csv": "year\n2022\n", **label, **content}


def figure(name):
    label = {"name": name, "label": "Figure 1", "series": "Figure ", "caption": plain("A chart.")}
    return {"kind": "figure", "alt": "A chart.", "svg": SVG.format(""), **label}


def closing(text, which):
    return {"kind": "heading", "level": 2, "text": text, "closing": which}


def executed():
    abstract = {"heading": "Abstract", "lang": "en", "paragraphs": [plain("Computed abstract.")]}
    headline = {"river": "Any Brook", "year": 2022}
    cells = [
        code(
            {"kind": "title", "title": "Any Brook"},
            {"kind": "summary", "key_figures": [], "passages": [abstract | {"bullets": True}]},
        ),
        v4.new_markdown_cell("## Returns"),
        code(
            paragraph("Computed returns. See ", {"style": "ref", "text": "options"}),
            paragraph("The count is partial.", kind="warning"),
            table("counts"),
            figure("returns"),
        ),
        v4.new_markdown_cell("## Harvest options\n\nHow they are found."),
        code(paragraph("The catch is unknown.", kind="warning"), table("options"), figure("risk")),
        v4.new_markdown_cell("### By size"),
        code(paragraph("Computed sizes.")),
        v4.new_markdown_cell("## Outlook"),
        code(table("forecast"), table("By size")),
        code(
            closing("Notes on the data", "data"),
            paragraph("A slip."),
            closing("References", "references"),
            paragraph("Poe, P. 1999. Counts at a fence. Report 9."),
            closing("Provenance", "provenance"),
            {"kind": "record", "results": RESULTS, "provenance": {}, "headline": headline},
        ),
    ]
    return v4.new_notebook(cells=cells)


class Built:
    """The report in out/. `text` is what its HTML reads as."""

    def __init__(self, text, formats=("html",), language="en", template=None):
        Path("text/any-brook.md").write_text(text, encoding="utf-8")
        notebook = executed()
        notebook.cells[0].outputs[0].data[MIME]["lang"] = language
        weave.add(notebook, Path("text/any-brook.md"), language)
        # By way of a file, as report.ipynb must hold all that the report needs.
        nbformat.write(notebook, "report.ipynb")
        self.notes = write_report("report.ipynb", Path("out"), formats, template)
        self.page = BeautifulSoup(Path("out/report.html").read_bytes(), "html.parser").body
        self.page.nav.decompose()
        self.text = " ".join(self.page.text.split())


@pytest.fixture
def built(workspace):
    Path("text").mkdir()
    Image.new("RGB", (400, 200), "teal").save("text/fence.png")
    return Built
