"""Markdown, LaTeX and HTML as JupyterLab reads them, and the pandoc that converts them."""

import errno
import io
import json
import re
import shutil

import docx
import nbformat
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from nbformat import v4

from grilse._paths import NOTEBOOKS
from grilse.build.export import document, latex, markdown, write_report
from grilse.build.export.exporters import WordReport
from grilse.errors import InputError

MATHJAX = [
    r"a \nonumber", r"{\bf a}_{\cal B} {\rm x {\it y}}", r"{1 \over {2 \over 3}}", r"a \over b",
    r"\textcolor{red}{a} \large b", r"\def\k#1{k_#1} \k{2}", r"a \\ b", r"\hbox{a}\enspace b",
    r"\DeclareMathOperator{\logit}{logit} \logit p", r"\cfrac{a}{b}", r"{n \atop k}", "5% x",
    r"\begin{eqnarray} a &=& b \\ c &=& d \end{eqnarray}", "a % why\n+ b", r"\boxed{\Big(a\Big)}",
]  # fmt: skip


@pytest.mark.parametrize(
    "text",
    ["$5 or $6", "$5-$10", "5 $ ou 6 $", "5$ ou 6$", "Cost ($), value ($)", "`$a` and `$b`"],
)
def test_money_and_code_are_no_formulas(text):
    assert latex.lifted(text) == (text, {})


def test_a_label_takes_its_rows_tag_or_a_number_not_in_use(draft):
    draft.markdown(r"$\eqref{b}$, \ref{a}").markdown(r"$$x \label{a}\tag{1} \\ y \label{b}$$")
    first, second, code = document.read(draft.markdown(r"`\ref{a}`").notebook).body
    assert "(2), 1" in first["html"] and r"\ref{a}" in code["html"]
    assert re.search(r"x .*\(1\).* y .*\(2\)", second["html"])


def test_what_mathjax_takes_is_set_in_every_format(draft, tmp_path):
    for formula in MATHJAX:
        draft.markdown(f"$${formula}$$")
    draft.markdown("- $$a \\tag{9}$$\n\n> $$\n> b\n> $$\n\n| x |\n|---|\n| $|c|$ |")
    draft.markdown(r"<center>$2d$ for $5</center>" "\n\n" r"\$e\$<br>\\(f\\)")
    assert write_report(draft.notebook, tmp_path, ["html", "pdf", "docx"]) == []
    page = BeautifulSoup((tmp_path / "report.html").read_bytes(), "html.parser")
    for source in page.select("annotation"):
        source.decompose()
    formulas = ["".join(each.text.split()) for each in page.select("math")]
    assert len(formulas) == len(MATHJAX) + 5
    assert {"k2", "5%x", "a+b", "a(9)", "b", "|c|", "2d", "f"} <= set(formulas)
    assert page.select_one("mfrac mfrac").text == "23"
    assert "for $5" in page.main.text and "$e$" in page.main.text


def test_no_equation_of_the_notebooks_has_what_libreoffice_cannot_draw(draft):
    cells = [
        c for path in NOTEBOOKS.glob("*.ipynb") for c in json.loads(path.read_bytes())["cells"]
    ]
    texts = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown"]
    formulas = {each for text in texts for each in re.findall(r"\$\$[^$]+\$\$|\$[^$]+\$", text)}
    formulas |= {r"$(a)_b \bar x |y| S^*$", r"$$\begin{aligned} a &= b \\ &= c \end{aligned}$$"}
    draft.markdown("\n\n".join(sorted(formulas)))
    body = docx.Document(io.BytesIO(draft.export(WordReport))).element
    assert len(body.xpath("//m:oMath")) == len(formulas) > 50
    scripted = body.xpath("(//m:sSub | //m:sSup | //m:sSubSup)/m:e/m:r/m:t/text()")
    assert not {")", "]"} & set(scripted)
    assert not {"|", "*", "&"} & set(body.xpath("//m:r[not(m:rPr/m:nor)]/m:t/text()"))
    assert set(body.xpath("//m:accPr/m:chr/@m:val")) == {"\u0302"}  # hats; a bar shows as an accent


def test_footnotes_are_numbered_through_the_report(draft, tmp_path):
    draft.markdown("## Counts[^h]\nOne[^1] and<br>two[^2].\n\n[^1]: First.\n[^2]: Then $x$.")
    draft.markdown("Three[^1].\n\n[^1]: Third.\n\n[^h]: Of a heading.")
    assert write_report(draft.notebook, tmp_path, ["html", "pdf"]) == []
    page = BeautifulSoup((tmp_path / "report.html").read_bytes(), "html.parser")
    marks = page.select("[role=doc-noteref]")
    notes = [page.select_one(mark["href"]).text[:5] for mark in marks]
    assert ([mark.text for mark in marks], notes) == (["1", "2", "3"], ["First", "Then ", "Third"])
    assert "Of a heading." in page.main.text


def test_a_notebooks_footnote_is_never_the_authors_of_the_same_number(draft):
    draft.markdown("One[^1].").markdown("[^1]: The notebook's.")
    draft.markdown("Two[^1].\n\n[^1]: The author's.", "author")
    one, two = (item["footnotes"][0]["html"] for item in document.read(draft.notebook).body)
    assert "notebook" in one and "author" in two


def test_a_footnote_that_refers_to_itself_is_refused_with_its_cell(draft):
    with pytest.raises(InputError, match=r"In cell 2 .* \[\^1\] refers to itself"):
        document.read(draft.markdown("One[^1].\n\n[^1]: See[^1].").notebook)


def test_what_cannot_be_shown_is_named_by_its_cell(draft):
    draft.display({"text/html": pd.DataFrame({"day": range(100)})._repr_html_()})
    draft.display({"text/html": pd.DataFrame({"note": ["x" * 90]})._repr_html_()})
    draft.display({"application/vnd.jupyter.widget-view+json": {}, "text/plain": "Slider()"})
    draft.display({"image/png": "bm90IGEgcGljdHVyZQ=="})
    draft.code(v4.new_output("stream", name="stderr", text="UserWarning: few fish\n"))
    draft.markdown("<iframe src='map.html'></iframe>").markdown("[^9]: Forgotten.")
    draft.markdown("![](attachment:gone.png)").markdown("- ![](a.svg)\n\n<table></table>")
    causes = ["pandas cut", "pandas cut", "widget", "damaged", "few fish", "<iframe>", "[^9]"]
    causes += ["gone.png", "a.svg"]
    notes = document.read(draft.notebook).unshown
    assert len(notes) == len(causes)
    for cell, cause in enumerate(causes, 2):
        assert any(note.startswith(f"In cell {cell} ") and cause in note for note in notes)


def test_html_brings_no_script_or_attribute_with_it(draft, tmp_path):
    table = "<table onclick='a()'><tr><td id='x' onclick='a()'><b>1</b></td></tr></table>"
    draft.markdown(f"<p onclick='a()'><a href='javascript:a()'>Go</a></p><ul><li>{table}</ul>")
    write_report(draft.notebook, tmp_path, ["html", "pdf"])
    page = BeautifulSoup((tmp_path / "report.html").read_bytes(), "html.parser").main
    assert page.text.split() == ["Go", "1"] and "a()" not in str(page)


def test_an_authors_picture_is_numbered_with_the_reports_own(draft):
    svg = "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'/>"
    pasted = nbformat.from_dict({"a": {"image/svg+xml": svg}})
    draft.markdown(
        "![A *Salmo salar* in m<sup>2</sup>](attachment:a)", "author", attachments=pasted
    ).figure("runs")
    next(iter(draft.notebook.cells[-1].outputs[0].data.values()))["series"] = "Figure "
    fence, runs = document.read(draft.notebook).body
    assert (fence["label"], runs["label"]) == ("Figure 1", "Figure 2")
    assert "".join(span["text"] for span in fence["caption"]) == "A Salmo salar in m²"
    assert {"style": "emph", "text": "Salmo salar"} in fence["caption"]


@pytest.fixture
def wrong_processor(monkeypatch):
    """The pandoc of the wheel does not run. Gives the one that does."""
    working, run = markdown._bundled(), markdown._run

    def refusing(command, text=""):
        if command[0] == "intel-pandoc":
            raise OSError(errno.ENOEXEC, "Bad CPU type in executable")
        return run(command, text)

    monkeypatch.setattr(markdown, "_bundled", lambda: "intel-pandoc")
    monkeypatch.setattr(markdown, "_run", refusing)
    return working


def test_a_pandoc_on_the_path_stands_in_for_one_that_cannot_run(wrong_processor, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _name: wrong_processor)
    assert markdown.pandoc("*a*", "--to=html").strip() == b"<p><em>a</em></p>"
    monkeypatch.setattr(markdown, "_OLDEST_PANDOC", (99, 0))
    with pytest.raises(InputError, match=r"no pandoc 99\.0 or later"):
        markdown.pandoc("*a*")


def test_with_no_pandoc_that_runs_the_error_says_what_to_install(wrong_processor, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _name: None)
    with pytest.raises(InputError, match=r"Bad CPU type.*pandoc\.org.*install-rosetta"):
        markdown.pandoc("*a*")
