"""A report that its author signs: page one, French, appendices, links and an agency's template."""

import datetime
import io
import re
import zipfile

import docx
import pytest
from bs4 import BeautifulSoup
from docx.oxml.ns import qn
from docx.shared import Mm, Pt
from PIL import Image
from pypdf import PdfReader

from grilse._wording import language as _language
from grilse.build.export import document, write_report
from grilse.errors import InputError
from grilse.present.blocks import MIME

SIGNED = {
    "authors": ["A. Côté", "B. O'Neil"],
    "affiliation": "Salmonids Section",
    "document_number": "2025/014",
    "date": "1 March 2025",
    "iso_date": "2025-03-01",
}
POINT = "Returns were well above the mean of the generation before, and the outlook is fair. " * 2


def plain(text):
    return [{"style": "plain", "text": text}]


def last_block(draft):
    return draft.notebook.cells[-1].outputs[0].data[MIME]


def signed(draft, lang="en"):
    last_block(draft).update(SIGNED, lang=lang)
    figure = last_block(draft.figure("summary", label="", caption="The run.", height=300))
    draft.notebook.cells.pop()
    summary = last_block(draft.summary())
    summary["figure"] = figure
    summary["passages"][0].update(bullets=True, paragraphs=[plain(POINT)] * 6)
    draft.block("warning", spans=plain("Mind the slip."))
    return draft.markdown("## Returns").counts("counts", 6, 18)


def written(draft, folder, **options):
    write_report(draft.notebook, folder, ["html", "pdf", "docx"], **options)
    page = BeautifulSoup((folder / "report.html").read_bytes(), "html.parser")
    return page, PdfReader(folder / "report.pdf"), docx.Document(folder / "report.docx")


def in_order(text, *parts):
    return re.search(".*".join(map(re.escape, parts)), " ".join(text.split()))


def test_page_one_is_signed_and_stands_alone(draft, tmp_path):
    page, pdf, word = written(signed(draft), tmp_path)
    first = ["A. Côté, B. O'Neil", "Salmonids Section", "2025/014 · 1 March 2025", "23,946"]
    first += ["Abstract", "outlook is fair.", "Mind the slip.", "The run."]
    assert in_order(page.header.get_text(" "), *first, "Résumé")
    assert len(page.select("header li")) == 6
    one, two = (each.extract_text() for each in pdf.pages[:2])
    assert in_order(one, *first) and "Résumé" not in one
    assert in_order(two, "Résumé", "Contents", "Returns")
    assert in_order(" ".join(word.element.xpath("//w:t/text()")), *first, "Résumé", "Contents")
    assert [p.text for p in word.paragraphs if p.paragraph_format.page_break_before] == ["Résumé"]
    assert word.inline_shapes[0].height < Pt(300)
    assert {path.name for path in tmp_path.glob("figures/*")} == {"summary.png", "summary.svg"}

    properties = [each["content"] for each in page.select("meta[name=author], meta[name^=dc]")]
    assert properties == [*SIGNED["authors"], "Salmonids Section", "2025/014", "2025-03-01"]
    assert (pdf.metadata.author, pdf.metadata.subject) == (
        "A. Côté, B. O'Neil",
        "Salmonids Section",
    )
    assert "2025/014" in pdf.metadata.keywords
    core = word.core_properties
    assert (core.author, core.identifier) == ("A. Côté; B. O'Neil", "2025/014")
    assert core.created.date() == pdf.metadata.creation_date.date() == datetime.date(2025, 3, 1)


def test_a_notebooks_own_metadata_can_sign_it(draft):
    draft.markdown("Text.").notebook.cells.pop(0)
    draft.notebook.metadata.update(title="Mine", authors=[{"name": "A. One"}, {"name": "B. Two"}])
    title = document.read(draft.notebook).title
    assert (title["title"], title["byline"]) == ("Mine", "A. One, B. Two")


def test_french_reaches_the_tags_the_templates_and_the_markdown(draft, tmp_path, monkeypatch):
    class French:
        def gettext(self, message):
            return {"## Returns": "## Retours"}.get(message, message.upper())

    catalogue = _language._catalogue
    monkeypatch.setattr(
        _language, "_catalogue", lambda to: French() if to == "fr" else catalogue(to)
    )
    page, pdf, word = written(signed(draft, "fr"), tmp_path)
    assert page.html["lang"] == pdf.root_object["/Lang"] == word.core_properties.language == "fr-CA"
    assert word.styles.element.xpath("w:docDefaults//w:lang/@w:val") == ["fr-CA"]
    assert in_order(page.body.get_text(" "), "CONTENTS", "Retours", "DOWNLOAD CSV")
    in_pdf = " ".join(each.extract_text() for each in pdf.pages)
    for text in (in_pdf, " ".join(word.element.xpath("//w:t/text()"))):
        assert in_order(text, "CONTENTS", "Retours", "CONTINUED.")
    assert _language.current() == "en"


def finished(draft):
    draft.block("heading", level=2, text="Notes", closing="data").say("See ", ref="replaced")
    last_block(draft.counts("replaced", 1, 1, label="Table 3"))["series"] = "Table "
    draft.block("heading", level=2, text="References", closing="references").say("Ricker 1975.")
    return document.read(
        draft.block("heading", level=2, text="Provenance", closing="provenance").notebook
    )


def test_appendices_follow_the_references_and_tables_are_counted_in_that_order(draft):
    draft.markdown("## Returns").say("See ", ref="yearly")
    last_block(draft.counts("means", 1, 1))["series"] = "Table "
    draft.markdown("## Smolts", "appendix", "optional").markdown("### Ages", "optional").code()
    draft.markdown("## Tables", "optional").markdown("### By year", "optional")
    last_block(draft.counts("yearly", 1, 1, label="Table 2"))["series"] = "Table "
    report = finished(draft.markdown("## Wanted", "optional").code())
    assert [heading["text"] for heading in report.contents] == [
        "Returns", "Notes", "References", "Appendix A. Tables", "By year", "Appendix B. Provenance",
    ]  # fmt: skip
    labels = {table["name"]: table["label"] for table in report.all("table")}
    assert list(labels.items()) == [
        ("means", "Table 1"), ("replaced", "Table 2"), ("yearly", "Table 3"),
    ]  # fmt: skip
    references = [each["spans"][-1]["text"] for each in report.all("paragraph")]
    assert references == ["Table 3", "Table 2", "Ricker 1975."]


def test_appendices_with_nothing_in_them_leave_no_trace(draft):
    draft.markdown("## Methods", "appendix", "optional").markdown("The method.", "optional").code()
    assert [each["text"] for each in finished(draft).contents] == [
        "Notes",
        "References",
        "Provenance",
    ]


def test_only_html_links_by_path_but_every_format_links_to_the_web(draft, tmp_path):
    addresses = ["../a/report.html", "https://example.org/b"]
    draft.block("paragraph", spans=[{"style": "link", "text": "it", "url": u} for u in addresses])
    rows = [{"style": "body", "cells": ["River", "1"], "links": [url, ""]} for url in addresses]
    page, pdf, word = written(draft.table("t", [" River", "Fish"], rows), tmp_path)
    assert [each["href"] for each in page.select("main p a, tbody a")] == addresses * 2
    assert [each["/A"]["/URI"] for each in pdf.pages[0]["/Annots"]] == addresses[1:] * 2
    fields = word.element.xpath("//w:instrText[contains(., 'HYPERLINK')]/text()")
    assert fields == [' HYPERLINK "https://example.org/b" '] * 2


def agency_template(path):
    """A4 with wide margins and a crest, saved as a template by a French Word."""
    word, crest, saved = docx.Document(), io.BytesIO(), io.BytesIO()
    page = word.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm(35)
    Image.new("RGB", (40, 20), "green").save(crest, "png")
    page.header.paragraphs[0].add_run("The Agency ").add_picture(crest)
    word.styles["Normal"].font.name = "Arial"
    word.styles["Heading 1"].font.size = Pt(19)
    word.styles["Heading 1"].element.set(qn("w:styleId"), "Titre1")
    word.add_paragraph("Type your text here.")
    word.save(saved)
    with zipfile.ZipFile(saved) as made, zipfile.ZipFile(path, "w") as template:
        for name in made.namelist():
            template.writestr(name, made.read(name).replace(b"document.main+", b"template.main+"))
    return path


def test_an_agencys_template_gives_its_styles_header_and_page(draft, tmp_path):
    template = agency_template(tmp_path / "agency.dotx")
    write_report(signed(draft).figure("wide").notebook, tmp_path, ["docx"], word_template=template)
    word = docx.Document(tmp_path / "report.docx")
    page = word.sections[0]
    assert (round(page.page_width.mm), page.header.paragraphs[0].text) == (210, "The Agency ")
    assert [rel.target_part.blob[1:4] for rel in page.header.part.rels.values()] == [b"PNG"]
    (heading,) = (p for p in word.paragraphs if p.style.name == "Heading 1")
    assert (heading.text, heading.style.font.size) == ("Returns", Pt(19))
    used = word.element.xpath("//w:pStyle/@w:val | //w:rStyle/@w:val | //w:tblStyle/@w:val")
    defined = word.styles.element.xpath("w:style/@w:styleId")
    assert set(used) <= set(defined) and len(set(defined)) == len(defined)
    widths = [sum(column.width for column in table.columns) for table in word.tables]
    assert max(*widths, *(shape.width for shape in word.inline_shapes)) <= Mm(140.1)
    assert "Type your" not in word.element.xml


def test_a_template_that_is_not_words_is_refused_by_name(draft, tmp_path):
    (tmp_path / "old.doc").write_text("Not a zip file")
    with pytest.raises(InputError, match=r"old\.doc cannot be read.*\.docx or \.dotx"):
        write_report(draft.notebook, tmp_path, ["docx"], word_template=tmp_path / "old.doc")
