"""References as reference managers export them."""

import json
from pathlib import Path

import pytest
from pypdf import PdfReader

from grilse.build.text import files
from grilse.errors import InputError

BIBTEX = r"""% @article{fall, title={An entry that is commented out}}
@string{je = "J. Ex."}
@article{fall, author={Ash, Al}, title={A 40% fall in smolt runs}, journal=je, year={2001}}
@article{site, author={Birch, Bo}, title={Counts at fence #3 & trap_2}, year={2002},
  url={https://example.org/a_b#c}}
@article{fee, author={Cedar, Cy}, title="A $5 licence fee", year={2003}}
@article{eggs, author={Dock, Di}, year={2004},
  title={Laying 10\textsuperscript{6} eggs at $\leq$ 63 cm, and $\delta^{13}$C}}
@article{RN1, author={Elm, Ed}, title={Smolt runs}, journal={J. Ex.}, volume={12}, year={2001},
  type={Journal Article}}
@article{zot, author={Fir, Fay}, year={2002},
  title={Growth of {\textless}i{\textgreater}{Salmo} salar{\textless}/i{\textgreater}}}
@article{bbt, author={Gum, Gil}, title={Atlantic salmon in Newfoundland}, date={2003},
  langid={english}}
@article{press, author={Haw, Hal}, title={Coming work}, journal={J. Ex.}, year={in press}}
@unpublished{log, author={Ivy, Io}, title={Fence log}, note={Unpublished data}, year={2005}}
@article{de Wit2002, author={de Wit, Bo}, title={Never cited}, year={2002}}
@article{author={No Key}, title={Never cited}}
@article{broken, title={Never closed
@techreport{corp, author={Fisheries and Oceans Canada}, title={Advice}, year={2006}}
@techreport{braced, author={{Fisheries and Oceans Canada}}, title={Advice}, year={2007}}
@article{one, author={Doe, Jane}, title={Smolt counts in Labrador}, year={2003}}
@article{two, author={Doe, Jane and Roe, Rick}, title={Smolt counts}, year={2003}}
@article{lake, author={Lake, Ann}, title={First work}, year={2001}}
@article{lake, author={Lake, Bob}, title={Second work}, year={2009}}
@article{short, author={Poe, P.}, title={Counts}, year={1999}}
@article{odd, author={Oak, O.}, title={The \unheardof{hidden words} run}, year={1998}}
@incollection{part, author={Pine, P.}, title={A chapter}, crossref={whole}}
@collection{whole, editor={Yew, Y.}, title={The Book}, year={1990}}
@article{press2, author={Haw, Hal}, title={More work}, year={in press}}
@article{lettered, author={Yew, Y.}, title={A book}, year={1990a}}
"""
RIS = """\
TY  - JOUR
AU  - O'Connell, M.F.
AU  - Ash, Al
TI  - A 40% fall of <i>Salmo salar</i>
  in Newfoundland
T2  - J. Ex.
VL  - 12
IS  - 3
SP  - 1
EP  - 9
PY  - 1995///
DA  - 1995/03/01/
DO  - 10.1000/ex_1
ER  -

TY  - RPRT
ID  - advice
AU  - Fisheries and Oceans Canada,
TI  - Advice
PY  - in press
ER  -
"""
CSL = {
    "id": "http://zotero.org/users/1/items/AB12",
    "type": "article-journal",
    "title": "Eggs per m<sup>2</sup> in Labrador",
    "author": [{"family": "Côté", "given": "Luc"}],
    "issued": {"date-parts": [["2010", 5]]},
}


@pytest.fixture(autouse=True)
def references(built):
    Path("text/references.bib").write_text(BIBTEX, encoding="utf-8")
    Path("text/references.ris").write_text(RIS, encoding="utf-8-sig", newline="\r\n")
    Path("text/references.json").write_text(json.dumps([CSL]))


def listed(report):
    heading = report.page.find("h2", string="References")
    return [
        each.text for each in heading.find_next_siblings("p") if not each.text.startswith("Poe")
    ]


def test_bibtex_is_listed_as_typed_whatever_the_uncited_entries_hold(built):
    report = built("[@fall; @site; @fee; @eggs; @zot; @bbt; @press; @log; @part]. @RN1's table.")
    assert listed(report) == [
        "Ash, A. 2001. A 40% fall in smolt runs. J. Ex.",
        "Birch, B. 2002. Counts at fence #3 & trap_2. https://example.org/a_b#c",
        "Cedar, C. 2003. A $5 licence fee.",
        "Dock, D. 2004. Laying 10⁶ eggs at ≤ 63 cm, and δ¹³C.",
        "Elm, E. 2001. Smolt runs. J. Ex. 12.",
        "Fir, F. 2002. Growth of Salmo salar.",
        "Gum, G. 2003. Atlantic salmon in Newfoundland.",
        "Haw, H. in press. Coming work. J. Ex.",
        "Ivy, I. 2005. Fence log. Unpublished data.",
        "Pine, P. 1990. A chapter. Y. Yew (ed.). The Book.",
    ]
    assert "Salmo salar" in "".join(each.text for each in report.page.select("em"))
    assert "Haw in press" in report.text and "Elm (2001)’s table" in report.text
    assert report.notes == []


def test_ris_and_csl_json_are_cited_by_key_or_by_surname_and_year(built):
    assert listed(built("[@oconnell1995; @advice; @cote2010]")) == [
        "Côté, L. 2010. Eggs per m² in Labrador.",
        "Fisheries and Oceans Canada. in press. Advice.",
        "O'Connell, M.F. and A. Ash. 1995. A 40% fall of Salmo salar in Newfoundland. "
        "J. Ex. 12(3): 1–9. https://doi.org/10.1000/ex_1",
    ]
    read = {path.name for path in files.read_with(Path("text/any-brook.md"))}
    assert read >= {"references.bib", "references.ris", "references.json"}


def test_no_work_is_taken_for_another_whose_title_begins_the_same(built):
    report = built("[@one], [@two] and [@short].")
    for entry in ("Doe, J. 2003.", "Doe, J. and R. Roe. 2003.", "1999. Counts.", "at a fence."):
        assert entry in report.text


def test_a_date_that_is_no_plain_year_is_cited_as_typed(built):
    assert "(Haw in press-a, in press-b; Yew 1990a)" in built("[@press; @press2; @lettered]").text


def test_an_entry_that_may_be_listed_wrongly_is_named(built):
    agency, latex = built("[@corp; @braced; @odd]").notes
    assert agency.startswith("text/references.bib, line 20: ")
    assert "author = {{Fisheries and Oceans Canada}}" in agency
    assert latex.startswith("text/references.bib, line 27: ") and "'odd'" in latex


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("@lake", "text/references.bib, line 24 and text/references.bib, line 25"),
        ("@Wit2002", "Did you mean de Wit2002. A key cannot hold a space"),
        ("@broken", r"references\.bib, line \d+: The work 'broken' is not BibTeX"),
    ],
)
def test_a_cited_entry_with_a_fault_is_refused_by_name(built, typed, message):
    with pytest.raises(InputError, match=message):
        built(typed)


@pytest.mark.parametrize("content", ["[{]", '{"items": 3}'])
def test_a_file_that_is_not_csl_json_is_refused_by_name(built, content):
    Path("text/references.json").write_text(content)
    with pytest.raises(InputError, match=r"text/references\.json.* JSON"):
        built("@fall")


def test_a_citation_that_is_repeated_reads_the_same_each_time(built):
    Path("text/references.bib").write_text("@book{a, author={Doe, J.}, title={Runs}, year={2020}}")
    report = built("Low [@a], as @a found.\n\nHigh [@a], as @a found [@a, p. 3].")
    assert (
        "Low (Doe 2020), as Doe (2020) found. High (Doe 2020), as Doe (2020) found" in report.text
    )
    assert report.text.count("Runs") == 1


def test_a_surname_keeps_its_particle_and_its_apostrophe(built):
    Path("text/references.bib").write_text("@book{a, author={van Dam, J.}, title={T}, year={2001}}")
    report = built("As in @a's counts.", ["html", "pdf"])
    pdf = " ".join(page.extract_text() for page in PdfReader("out/report.pdf").pages)
    for shown in (report.text, " ".join(pdf.split())):
        assert "van Dam (2001)’s counts" in shown and "van Dam, J. 2001." in shown


def test_a_thesis_in_ris_is_listed_as_one(built):
    ris = "TY  - THES\nAU  - Lake, L.\nTI  - Smolts\nM3  - M.Sc. thesis\nPY  - 2018\nER  - \n"
    Path("text/references.ris").write_text(ris)
    assert "Smolts. M.Sc. thesis" in built("[@lake2018]").text


def test_a_tilde_that_means_about_is_kept(built):
    Path("text/references.bib").write_text(
        "@article{roe, author={Roe, J.}, title={Fish of ~50 cm in Area~4}, year={2021}}"
    )
    assert "Fish of ~50 cm in Area 4." in built("[@roe]").text


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("[@roe; @fig-returns]", "(Roe 2021; Figure 1)"),
        ("[@roe; but see below; @doe]", "(Roe 2021; but see below; Doe 2020)"),
        ("[@tbl-counts; @roe]", "(Table 1; Roe 2021)"),
        ("[@roe, p. 3; see @doe]", "(Roe 2021, p. 3; see Doe 2020)"),
    ],
)
def test_a_remark_may_share_the_brackets_of_a_citation(built, typed, shown):
    Path("text/references.bib").write_text(
        "@article{roe, author={Roe, J.}, title={Runs}, year={2021}}\n"
        "@article{doe, author={Doe, J.}, title={Counts}, year={2020}}"
    )
    assert shown in built(f"Runs fell {typed}.").text


def test_a_book_keeps_its_edition_and_is_cited_by_its_editor(built):
    book = "TY  - BOOK\nED  - Yew, Yan\nPY  - 2004\nTI  - Fences\nET  - 2\nER  - \n"
    Path("text/references.ris").write_text(book)
    assert "Yew, Y. 2004. Fences. 2nd ed." in built("See @yew2004.").text
