"""The PDF and the Word document, read back; and what all three formats promise."""

import html
import io
import re
import subprocess
import sys

import docx
import nbformat
import pytest

from grilse.build.export.exporters import HTMLReport, WordReport

SENTENCE = "The fence was operated through the whole season, and no fish passed uncounted. "
AWKWARD = ["<script>", "#let x", "$a_b$", "=1+1", "a\\b\\", "Rivière à l'Ours", "*a* @b --", '"]&']


def word(draft):
    return docx.Document(io.BytesIO(draft.export(WordReport)))


def tags(element):
    """Every element of a PDF's structure tree."""
    if isinstance(element, list):
        return [tag for child in element for tag in tags(child.get_object())]
    return [element, *tags(element.get("/K", []))] if isinstance(element, dict) else []


def places(page):
    """(x, y, text) for each run of text, in points from the bottom left."""
    found = []

    def note(text, m, t, *_):
        if text.strip():
            found.append((m[4] + m[0] * t[4], m[5] + m[3] * t[5], text.strip()))

    page.extract_text(visitor_text=note)
    return found


@pytest.fixture
def report(draft):
    draft.summary().markdown("## Methods\nWith $r^2$:\n$$S = \\sqrt{R} \\tag{3}$$\n### Counts")
    draft.say("See ", ref="counts").counts("counts", 3, 3, label="Table S2", notes=["A note."])
    return draft.figure("returns", label="Figure 5")


def test_the_pdf_is_tagged_for_pdf_ua_on_letter_paper(report):
    pdf = report.pdf()
    assert b"<pdfuaid:part>1</pdfuaid:part>" in pdf.root_object["/Metadata"].get_data()
    assert {tuple(page.mediabox) for page in pdf.pages} == {(0, 0, 612, 792)}
    elements = tags(pdf.root_object["/StructTreeRoot"])
    assert {"/H1", "/H2", "/Table", "/TH", "/Caption", "/TOC"} <= {e.get("/S") for e in elements}
    assert {"They rise.", "r^2"} <= {e.get("/Alt") for e in elements}
    assert any(e.get("/Lang", "").startswith("fr") for e in elements)
    assert [mark["/Title"] for mark in pdf.outline[:4]] == [
        "Abstract",
        "Résumé",
        "Contents",
        "Methods",
    ]


def test_the_pdf_reads_in_order_without_code(report):
    pdf = report.pdf()
    text = " ".join(" ".join(page.extract_text() for page in pdf.pages).split())
    order = ["Any Brook", "Not a DFO", "23,946", "Abstract", "Résumé", "Contents", "With", "(3)"]
    order += ["See Table S2", "Table S2. Counts.", "A note.", "Axis label", "Figure 5. Returns."]
    assert re.search(".*".join(map(re.escape, order)), text)
    assert "secret_code" not in text
    assert len(pdf.pages[0]["/Annots"]) == 3  # two lines of contents and the reference


def test_a_long_wide_table_shows_every_cell_once_under_its_headers(draft):
    pages = draft.counts("wide", 80, 18).pdf().pages
    texts = [page.extract_text() for page in pages]
    cells = [cell for text in texts for cell in re.findall(r"\d\d,\d{3}", text)]
    assert sorted(cells) == [f"{y},{c:03}" for y in range(11, 91) for c in range(18)]
    for number, text in enumerate(texts[1:], 2):
        assert "Any Brook" in text and "Table 1. Continued." in text and "Year" in text
        assert text.split()[-1] == str(number)
    assert max(x for page in pages for x, _, _ in places(page)) < 540 - 4


def test_rows_continued_overleaf_keep_their_heading(draft):
    rows = [{"style": "heading", "cells": ["Large salmon"]}, *[["1990", "7"]] * 60]
    pages = draft.table("t", [" Year", "Count"], rows).pdf().pages
    assert [page.extract_text().count("Large salmon") for page in pages] == [1, 1]


def test_a_cell_longer_than_a_page_is_not_clipped(draft):
    pages = draft.table("t", [" River", " Note"], [["Gander", "salmon " * 1500]]).pdf().pages
    shown = [text for page in pages for _, y, text in places(page) if 72 < y < 720]
    assert " ".join(shown).count("salmon") == 1500


def test_pages_are_full_around_tall_figures_and_a_landscape_table(draft):
    for section in range(3):
        draft.markdown(f"## Section {section}").say(SENTENCE * 9)
        draft.counts(f"t{section}", 24, (18, 4, 9)[section]).say(SENTENCE * 14)
        draft.figure(f"f{section}", height=(560, 200, 380)[section]).say(SENTENCE * 16)
    pages = draft.pdf().pages
    assert [page.mediabox.width for page in pages].count(792) == 1
    for page in pages[:-1]:
        lowest = min(y for _, y, _ in places(page) if y > 60)
        assert 72 <= lowest < 72 + 648 * 0.3


def test_the_word_document_has_real_tables_captions_and_equations(report):
    made = word(report)
    styled = {(p.style.name, "".join(p._p.xpath(".//w:t/text()"))) for p in made.paragraphs}
    assert {
        ("Title", "Salmon of Any Brook"),
        ("Heading 2", "Counts"),
        ("Table Caption", "Table S2. Counts."),
        ("Caption", "Figure 5. Returns."),
    } <= styled
    _, equation, counts = made.tables
    assert equation._tbl.xpath(".//m:oMathPara//m:rad") and equation.cell(0, 1).text == "(3)"
    assert [cell.text for cell in counts.rows[0].cells] == ["", "Group 0", "Group 0", "Group 0"]
    assert [cell.text for cell in counts.rows[2].cells] == ["1970", "11,000", "11,001", "11,002"]
    assert len(counts._tbl.xpath(".//w:tblHeader")) == 2
    body = made.element
    assert body.xpath("//wp:docPr/@descr") == ["They rise."]
    assert set(body.xpath("//w:lang/@w:val")) == {"en-CA", "fr-CA"}
    links = body.xpath("//w:hyperlink/@w:anchor")
    assert len(links) == 3 and set(links) <= set(body.xpath("//w:bookmarkStart/@w:name"))
    assert (made.sections[0].page_width.inches, made.sections[0].page_height.inches) == (8.5, 11)


def test_users_text_stays_text_everywhere(new_draft):
    text = " ".join(AWKWARD)
    draft = new_draft(text).block("heading", level=2, text=text).say(text + "\x07")
    draft.block("bullets", items=[[{"style": "strong", "text": text}]])
    draft.table("t", [f" {text}"], [[text]], caption=text, notes=[text])
    draft.figure("f", caption=text, alt=text)
    shown = 10  # title, contents, heading, paragraph, bullet; four in the table; figure caption

    page = draft.export(HTMLReport)
    assert "<script" not in page
    assert html.unescape(page).count(text) == shown + 2  # the window's title, and the alt text

    pdf = draft.pdf()
    printed = "".join("".join(page.extract_text().split()) for page in pdf.pages)
    assert printed.count(text.replace(" ", "")) == shown
    assert pdf.metadata.title == pdf.outline[1]["/Title"] == text
    assert text in {e.get("/Alt") for e in tags(pdf.root_object["/StructTreeRoot"])}

    body = word(draft).element
    assert "".join(body.xpath("//w:t/text()")).count(text) == shown
    assert body.xpath("//wp:docPr/@descr") == [text]


def test_a_script_that_no_bundled_font_has_does_not_stop_the_pdf(draft):
    pdf = draft.say("ᐃᖃᓗᒃ and 鮭").table("t", [" 鮭"], [["🐟"]]).figure("f").pdf()
    assert "ᐃᖃᓗᒃ" in pdf.pages[0].extract_text()


@pytest.mark.slow
def test_jupyter_nbconvert_gives_the_same_report(report, tmp_path):
    nbformat.write(report.notebook, tmp_path / "mine.ipynb")
    command = [sys.executable, "-m", "nbconvert", "--to", "grilse_pdf", "mine.ipynb"]
    subprocess.run(command, cwd=tmp_path, check=True)
    assert (tmp_path / "mine.pdf").read_bytes() == report.pdf().stream.getvalue()
