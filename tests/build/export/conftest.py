"""Executed notebooks, made by hand from blocks."""

import io
import shutil

import nbformat
import pytest
from nbformat import v4
from pypdf import PdfReader

from grilse.present.blocks import MIME


def plain(text):
    return [{"style": "plain", "text": text}]


class Draft:
    """Each method adds a cell and returns the draft; `notebook` is the result."""

    def __init__(self, title="Salmon of Any Brook"):
        self.notebook = v4.new_notebook()
        self.block("title", title=title, subtitle="An example", notice="Not a DFO publication.")

    def markdown(self, text, *tags, **more):
        self.notebook.cells.append(v4.new_markdown_cell(text, metadata={"tags": [*tags]}, **more))
        return self

    def code(self, *outputs):
        cell = v4.new_code_cell("secret_code()", execution_count=1, outputs=list(outputs))
        self.notebook.cells.append(cell)
        return self

    def display(self, data):
        return self.code(v4.new_output("display_data", nbformat.from_dict(data)))

    def block(self, kind, **fields):
        return self.display({MIME: {"kind": kind, **fields}})

    def summary(self, abstract="Returns rose.", resume="Les retours ont augmenté."):
        passages = [
            {"heading": "Abstract", "lang": "en", "paragraphs": [plain(abstract)]},
            {"heading": "Résumé", "lang": "fr", "paragraphs": [plain(resume)]},
        ]
        figures = [{"label": "Returns", "value": "23,946", "detail": abstract[:60]}] * 3
        return self.block("summary", key_figures=figures, passages=passages)

    def say(self, text, ref=None):
        link = [{"style": "ref", "text": ref}] if ref else []
        return self.block("paragraph", spans=plain(text) + link)

    def table(self, name, headers, rows, *, label="Table 1", caption="Counts.", notes=()):
        """A header is "Label" or "Group | Label"; one that starts with a space is set left."""
        split = [header.rpartition(" | ") for header in headers]
        return self.block(
            "table",
            name=name,
            label=label,
            caption=plain(caption),
            headers=[
                {
                    "group": group,
                    "label": text.strip(),
                    "align": "left" if text[0] == " " else "right",
                }
                for group, _, text in split
            ],
            rows=[r if isinstance(r, dict) else {"style": "body", "cells": r} for r in rows],
            notes=[plain(note) for note in notes],
            csv="year,small\n1996,23946.5\n",
        )

    def counts(self, name, years, columns, **options):
        """A table in which every cell differs: 1970's third count is 11,002."""
        headers = [" Year", *(f"Group {c // 3} | Count {c}" for c in range(columns))]
        rows = [
            [str(1970 + y), *(f"{11 + y},{c:03}" for c in range(columns))] for y in range(years)
        ]
        return self.table(name, headers, rows, **options)

    def figure(self, name, *, height=200, label="Figure 1", caption="Returns.", alt="They rise."):
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="468pt" height="{height}pt" '
            f'viewBox="0 0 468 {height}"><rect width="468" height="{height}" fill="#9cf"/>'
            """<text x="9" y="20" style="font-family: 'DejaVu Sans'">Axis label</text></svg>"""
        )
        return self.block(
            "figure", name=name, label=label, caption=plain(caption), alt=alt, svg=svg
        )

    def export(self, exporter):
        return exporter().from_notebook_node(self.notebook)[0]

    def pdf(self):
        from grilse.build.export.exporters import PDFReport

        return PdfReader(io.BytesIO(self.export(PDFReport)))


@pytest.fixture
def draft():
    return Draft()


@pytest.fixture
def new_draft():
    return Draft


@pytest.fixture(scope="package")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("Chromium is not on PATH")
    sync_api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)
