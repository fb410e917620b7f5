"""Nothing that an author types is lost in silence."""

import random
import re
from pathlib import Path

import docx
import nbformat
import pytest
from pypdf import PdfReader

from grilse.build.export import document
from grilse.build.text import files, weave
from grilse.errors import InputError

AS_TYPED = [
    "Le permis coûte 25$, pour des saumons, contre 30$.",
    "Entre 25 $, jadis, et 30$.",
    "It was $5 per fish, or 30$ a day.",
    "Years with a<b and c>d are left out.",
    "Tags <a few were lost> were read.",
    "Fish <Salmo salar> were seen.",
    "<style of fishing> matters.",
    "<table 3 has it>",
    "The <date> and <source of data> and <!-- an open comment",
    "The probability <p> (<p>), the <source>, a <col> or <img> and the 5 <th> fish.",
    "The plots were 5*3 and 4*2 m.",
    "Samples {n=5} of fish{.small}.",
    "For the counts, write to jo@example.org.",
]


@pytest.mark.parametrize("heading", ["Discussion", "Abstract"])
def test_money_brackets_and_addresses_print_as_typed(built, heading):
    report = built("\n\n".join([f"## {heading}", *AS_TYPED]))
    paragraphs = [each.text for each in report.page.select("p, li")]
    assert [text for text in AS_TYPED if text.replace("--", "–") not in paragraphs] == []
    assert report.notes == []


def test_markup_between_sums_of_money_is_obeyed_and_a_formula_is_still_one(built):
    report = built("De **35$** à **40$**, 25$ pour {{ returns }}, 30$.\n\n10$^6$ or 2$\\times$ 3.")
    assert [each.text for each in report.page.select("strong")] == ["35$", "40$"]
    assert "25$ pour 480, 30$." in report.text
    assert len(report.page.select("math")) == 2


def test_tags_escapes_tables_and_equations_are_set_as_in_a_notebook(built):
    report = built(
        "m<sup>2</sup>, 5\\' and \\@home.\n1\\) No list.\n\n<center>{{ year }} a_b * c <a d>"
        "</center>\n\n"
        "Above\n| a |\n|---|\n| {{ returns }} |\n\n$$a\n= b \\label{one}$$\n\nSee \\eqref{one}."
    )
    assert report.page.sup.text == "2" and report.page.select_one("tbody th").text == "480"
    for passage in ("5' and @home. 1) No list.", "2022 a_b * c <a d>", "See (1)."):
        assert passage in report.text


def test_a_tag_that_needs_no_closing_is_still_obeyed(built):
    report = built("<p>One<p>Two <br> three\n\n<ul>\n <li>Four\n <li>Five\n</ul>")
    assert "<" not in report.text
    assert [each.text.strip() for each in report.page.select("main li")] == ["Four", "Five"]


def test_forms_that_only_pandoc_has_are_named(built):
    notes = built("In km^2^.\n\nNot 2^3 or 4^5, ~6~7.\n\nA note.^[Said inline.]\nCO~2~").notes
    assert sorted(note.partition(" is printed as typed")[0] for note in notes) == [
        "text/any-brook.md, line 1: ^2^",
        "text/any-brook.md, line 5: ^[Said inline.]",
        "text/any-brook.md, line 6: ~2~",
    ]


def test_what_markdown_drops_is_named_with_its_line(built):
    text = "$$a\nb$$\nAbove\n| a |\n|---|\n| 1 | lost |\n\n[Aside]: unused\n\n[A]\n[a]: a.ca"
    cell, aside = built(text).notes
    assert cell.startswith("text/any-brook.md, line 6: ") and "lost" in cell
    assert aside.startswith("text/any-brook.md, line 8: ") and "[Aside]: unused" in aside


FORMS = [
    *("{}", "{},", "{}.", "({})", "[{}]", "<{}", "{}>", "<{}>", "<b {}>", "{{{}}}", '"{}"'),
    *("{}'s", "*{}*", "**{}**", "_{}_", "25$ {}", "30$, {}", "$5 {}", "4 $ {}", "{} 5%", "#{}"),
    *("{} &", "{} |", "{} <", "> {}", "~{}", "{}^", "{}:", "\n{}", "\n- {}", "{}@example.org"),
    *("<a {}", "<i>{}</i>", "`{}`"),
]  # fmt: skip


@pytest.mark.parametrize("seed", range(2))
def test_every_word_of_ordinary_prose_reaches_all_three_formats(built, seed):
    draw = random.Random(seed)
    words = list({"".join(draw.choices("abcdeghmnoprsu", k=7)): None for _ in range(720)})
    typed = [draw.choice(FORMS).format(word) for word in words]
    text = "\n\n".join(" ".join(typed[start : start + 12]) for start in range(0, len(typed), 12))
    report = built(text, ["html", "pdf", "docx"])
    pdf = "".join(page.extract_text() for page in PdfReader("out/report.pdf").pages)
    word = "".join(docx.Document("out/report.docx").element.xpath("//w:t/text()"))
    assert not report.page.select("math")
    for shown in (report.text, re.sub(r"[-\xad]?\n", "", pdf), word):
        assert [each for each in words if each not in shown + "".join(report.notes)] == []


def test_a_file_that_was_meant_as_a_text_or_references_is_named(built):
    for name in ("any-brook.md.txt", "My Library.bib", "references.bib", "to do.txt", "README.md"):
        Path("text", name).write_text("")
    assert sorted(files.strays(["any-brook"])) == [
        "text/My Library.bib is not used. Did you mean references.bib?",
        "text/any-brook.md.txt is not used. Did you mean any-brook.md?",
    ]


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("A.[^1]\n\n[^1]: B.[^1]", "line 3: .* refers to itself"),
        ("A.[^a]\n\n [^A]: B\nand `C`[^a]", "line 3: .* refers to itself"),
        ("A.[^1]\n\n[^1]: B.[^2]\n[^2]: C.[^1]", "line 3: .* itself.\n.*line 4: .* itself"),
        ("A.[^1]\n\n> [^1]: B.[^2]\n\n1. [^2]: C.[^1]", "line 3: .* itself.\n.*line 5: "),
        (">" * 999 + " a", "too deep"),
    ],
    ids=["circular", "on its next line", "by way of another", "in a quote and a list", "nested"],
)
def test_a_text_that_has_no_end_is_refused(built, typed, message):
    with pytest.raises(InputError, match=message):
        built(typed)


@pytest.mark.parametrize("between", ["\n\n", "\n \n", "\n- ", "\n1. ", "\n> ", "\n---\n", "\n### "])
def test_a_footnote_may_be_referred_to_just_after_its_definition(built, between):
    assert "Of [^1]." in built(f"[^1]: Of `[^1]`.{between}Fish.[^1]").text


def test_a_text_over_the_limit_is_refused_unread(built):
    path = Path("text/any-brook.md")
    path.write_text("Many words. " * 50_000)
    assert files.read_with(path) == [path]
    with pytest.raises(InputError, match=r"any-brook\.md is larger than the limit of 0\.5 MB"):
        weave.check(path)


def test_a_value_may_be_in_bold_within_a_word(built):
    report = built("The **{{ returns }}**th fish, x*{{ year }}*, and `*{{ year }}*`.")
    assert "The 480th fish, x2022, and *{{ year }}*." in report.text
    assert report.page.select_one("p strong").text == "480" and report.notes == []


def test_what_is_filled_in_is_never_read_as_markdown(built):
    report = built("{{ year }}. A dry year.\n\n<div>See @fig-returns.</div>")
    assert "2022. A dry year. See Figure 1." in report.text


def test_an_address_keeps_its_dollar_signs_and_a_task_its_box(built):
    address = "https://example.org/counts?$filter=river&$top=5"
    report = built(f"At {address} now.\n\n- [x] Counted")
    assert report.page.find("a", href=address).text == address
    assert report.page.select_one("label input[checked]").parent.text == "Counted"


def test_a_cell_that_is_edited_in_the_built_notebook_is_exported_as_edited(built):
    built("A wet year (@fig-fence).\n\n![10<sup>6</sup>](fence.png){#fig-fence width=50%}")
    notebook = nbformat.read("report.ipynb", 4)
    [cell] = (each for each in notebook.cells if "author" in each.metadata.get("tags", []))
    cell.source = cell.source.replace("wet", "dry")
    words, picture = document.read(notebook).body[:2]
    assert "A dry year" in words["html"] and words["refs"][0]["text"] == picture["label"]
    assert "".join(span["text"] for span in picture["caption"]) == "10⁶"


@pytest.mark.parametrize(
    "typed", ["1. A\n\n    $p < 1$", "A[^1]\n\n[^1]: B\n\n    $p < 1$", "<div>$p &lt; 1$</div>"]
)
def test_a_formula_is_set_in_an_indented_paragraph_and_in_html(built, typed):
    page = built(f"{typed}\n\nIn R:\n\n    fish$a+fish$b").page
    assert [each.text for each in page.select("math annotation")] == ["p < 1"]
    assert page.pre.text == "fish$a+fish$b"


def test_an_escape_holds_after_a_decomposed_accent(built):
    assert "Café @dfo" in built("Cafe\u0301 \\@dfo").text


def test_a_caption_may_refer_to_an_equation_and_a_note_quotes_a_formula(built):
    report = built('$$a \\label{q}$$\n\n![](fence.png "By \\eqref{q}.")\n\nA.^[If $x$.]')
    assert "By (1)." in report.text and "^[If $x$.] is printed as typed" in report.notes[0]
