"""An author refers to figures and tables, and replaces or omits sections."""

import json
import re
from pathlib import Path

import docx
import pytest
from nbformat import v4
from pypdf import PdfReader

from grilse._paths import NOTEBOOKS
from grilse._wording.language import using
from grilse.build.text import outline, sections
from grilse.errors import InputError
from grilse.present import _closing, _jupyter, markup

RELEASED_HEADINGS = json.loads(Path(__file__).with_name("released_headings.json").read_bytes())


def test_a_reference_is_a_linked_number_in_every_format(built):
    report = built(
        "Opening.[^a]\n\n![The fence, as in @tbl-counts.](fence.png){#fig-fence width=50%}\n\n"
        "## Abstract\n\nSee @fig-risk.\n\n"
        "## Discussion\n\nCompare @fig-returns with [@fig-fence].\n\n[^a]: From @tbl-forecast.",
        ["html", "pdf", "docx"],
    )
    links = {a.text: a["href"] for a in report.page.select("a[href^='#figure'], a[href^='#table']")}
    assert links.items() >= {("Figure 1", "#figure-fence"), ("Table 3", "#table-forecast")}
    assert all(report.page.select(target) for target in links.values())
    assert int(report.page.select_one("#figure-fence img")["width"]) == int(468 / 2 * 1.57)
    pdf = " ".join(page.extract_text() for page in PdfReader("out/report.pdf").pages)
    word = docx.Document("out/report.docx").element
    for shown in (report.text, " ".join(pdf.split()), "".join(word.xpath("//w:t/text()"))):
        for passage in ("Compare Figure 2 with Figure 1.", "See Figure 3.", "as in Table 1."):
            assert passage in shown
    assert set(word.xpath("//w:hyperlink/@w:anchor")) <= set(
        word.xpath("//w:bookmarkStart/@w:name")
    )
    assert report.notes == [] and Path("out/figures/fence.png").exists()


def test_a_name_with_capitals_or_spaces_is_cited_as_its_file_is_named(built):
    report = built("See @tbl-By-size and @tbl-by-size.")
    assert Path("out/tables/By-size.csv").exists() and "See Table 4 and Table 4." in report.text


def test_a_named_picture_in_a_list_is_refused_with_its_line(built):
    with pytest.raises(InputError, match=r"line 3: A picture within a list, .* has no number"):
        built("See @fig-d.\n\n- ![The fence.](fence.png){#fig-d}")


def test_the_author_is_told_when_paragraphs_of_an_abstract_become_bullets(built):
    [note] = built("## Abstract {.replace}\n\nIn short:\n\n- One\n- Two").notes
    assert "its paragraphs are bullets too" in note


def test_a_french_report_numbers_an_authors_picture_too(built):
    report = built("Voir @fig-a.\n\n![La barrière.](fence.png){#fig-a}", language="fr")
    assert "Voir figure 1. Figure 1. La barrière." in report.text


@pytest.mark.parametrize("heading", ["Abstract", "Discussion"])
def test_french_gives_a_label_its_capital_only_at_the_start_of_a_sentence(built, heading):
    typed = (
        "@fig-risk : voir *la* @fig-returns (@fig-risk). @fig-risk, cf. @fig-risk.\n\n- @fig-risk"
    )
    report = built(f"## {heading}\n\n{typed}", language="fr")
    links = [a.text for a in report.page.select("a[href^='#figure']")]
    assert links == ["Figure 2", "figure 1", "figure 2", "Figure 2", "figure 2", "Figure 2"]
    assert "Computed returns. See table 2" in report.text


def test_so_does_a_french_notebook_in_jupyterlab():
    spans = markup.spans(f"{markup.ref('a')} : voir le {markup.ref('a')}.")
    with using("fr"):
        shown = _jupyter._html({"kind": "paragraph", "spans": spans}, {"a": "Tableau 2"})
    assert shown == "<p>Tableau 2 : voir le tableau 2.</p>"


def test_an_abstract_that_is_written_in_two_places_keeps_both(built):
    report = built("## Abstract\n\nFirst.\n\n## Abstract {.replace}\n\nSecond.")
    assert "First.Second." in report.text and "Computed abstract" not in report.text


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("Figure \\@ref(fig:returns)", "@ref(fig:returns) is another tool's syntax"),
        ("Figure \\ref{fig:returns}", "\\ref{fig:returns} is another tool's syntax"),
        ("[@fig:returns]", "@fig:returns is another tool's syntax"),
        (": Counts {#tbl-mine}", "{#tbl-mine} is another tool's syntax"),
        ("@fig-return", "no @fig-return. Did you mean @fig-returns"),
        ("@fig-counts", "Did you mean @tbl-counts"),
        ("@tbl-options\n\n## Harvest options {.omit}", "The report shows no @tbl-options"),
        ("![A](fence.png){#fig-returns}", "already named returns"),
        ("## On @fig-returns", "A heading cannot hold"),
        ("## Notes on the data {.omit}", "is in every report as it is"),
        ("## Provenance {.replace}\n\nMine.", "is in every report as it is"),
        ("## Returns {.omit}\n\nMine.", "would be lost"),
    ],
)
def test_what_cannot_be_obeyed_is_refused_with_its_line(built, typed, message):
    with pytest.raises(InputError) as refusal:
        built(f"Words.\n\n{typed}")
    assert str(refusal.value).startswith("text/any-brook.md, line 3: ")
    assert message in str(refusal.value)


def test_an_attribute_with_no_effect_is_named_and_not_printed(built):
    report = built("## Advice {#sec-advice}\n\n![A](fence.png){height=2in}\n\n## Outlok {.omit}")
    assert "{" not in report.text and report.page.find("h2", string="Advice")
    for named in ("line 1: {#sec-advice}", "line 3: {height=2in}", "Did you mean Outlook?"):
        assert any(named in note for note in report.notes)


def test_replaced_prose_goes_and_its_tables_and_warnings_stay(built):
    report = built("## Abstract {.replace}\n\nMy abstract.\n\n## returns {.replace}\n\nMine.")
    assert "Computed abstract" not in report.text and "Computed returns" not in report.text
    assert report.page.header.select_one("section p").text == "My abstract."
    assert "Returns Mine. The count is partial. Table 1." in report.text
    assert "The author replaced the computed text of “Abstract” and “Returns”." in report.text
    provenance = json.loads(Path("out/provenance.json").read_bytes())
    assert provenance == {"replaced_sections": ["Abstract", "Returns"]}


def test_an_omitted_section_leaves_its_warnings_and_its_files(built):
    report = built("## Harvest options {.omit}\n<!-- not this year -->", ["html", "pdf", "docx"])
    headings = [each.text for each in report.page.main.select("h2, h3")]
    assert headings == ["Returns", "Outlook", "Notes on the data", "References", "Provenance"]
    assert "How they are found" not in report.text and "Computed sizes" not in report.text
    for passage in ("The catch is unknown.", "See tables/options.csv", "Table 2. Of forecast."):
        assert passage in report.text
    assert "The author omitted “Harvest options”." in report.text
    assert Path("out/tables/options.csv").exists() and Path("out/figures/risk.png").exists()


def test_provenance_prints_only_what_made_the_report():
    provenance = _closing.provenance({"year": None, "risk": 0.25}, [])
    parameters, made = _closing.provenance_text(provenance)
    assert parameters == "Parameters: risk = 0.25."
    assert re.match(r"Made with grilse \S+ and Python \S+, from", made)
    assert "seaborn" in provenance["versions"] and "year" in provenance["parameters"]


def test_provenance_names_the_steps_that_the_author_changed():
    provenance = _closing.provenance({}, [])
    usual = _closing.provenance_text(provenance)
    assert _closing.provenance_text(provenance | {"edited_steps": ["returns", "eggs"]}) == [
        "These steps were changed by the author: returns and eggs.",
        *usual,
    ]


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("name", ["river", "region"])
def test_every_released_heading_still_finds_its_section(name, language):
    """One that is reworded, in either language, goes in `outline.FORMER_HEADINGS`."""
    said = v4.new_code_cell("run()", outputs=[v4.new_output("stream", text="Results.")])
    cells = json.loads((NOTEBOOKS / f"{name}.ipynb").read_bytes())["cells"]
    cells = [said if cell["cell_type"] == "code" else cell for cell in cells]
    with using(language):
        found = outline.Outline({"cells": cells}).headings
    released = RELEASED_HEADINGS[name]["en"] + RELEASED_HEADINGS[name][language]
    assert [title for title in released if sections.key(title) not in found] == []


def test_a_former_heading_finds_the_section_that_it_became(built, monkeypatch):
    monkeypatch.setitem(outline.FORMER_HEADINGS, "Returns", ["The run"])
    assert "A chart. Mine. Harvest options" in built("## The run\n\nMine.").text
