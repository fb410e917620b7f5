"""An author's Markdown, woven into a small notebook that has been run. No kernel is started."""

import base64
from pathlib import Path

import nbformat
import pytest
from nbformat import v4
from PIL import Image

from grilse.build.export import document
from grilse.build.text import weave
from grilse.errors import InputError
from grilse.present import blocks
from grilse.present.language import _, using

RESULTS = """\
river,year,size,quantity,value,low,high
Any Brook,2022,all,returns,1087.0,,
Any Brook,2023,all,returns,1592.5,,
Any Brook,2023,small,returns,1462.0,1301.0,1640.0
Any Brook,2023,small,spawners,1200.0,,
Any Brook,2022,all,percent_of_requirement,99.8,,
Any Brook,2023,all,percent_of_requirement,124.2,,
Any Brook,2021,all,percent_of_requirement,60.0,,
Any Brook,2022,small,smolt_survival,6.94,,
Any Brook,2024,small,largest_catch,150.0,,
Any Brook,,all,egg_requirement,2021600.0,,
Any Brook,2023,all,three_generation_change,-12.4,-30.0,8.0
Any Brook,2023,all,smolts,9000.0,,
Any Brook,2023,all,smolts_are_minimum,1.0,,
Any Brook,2022,all,returns_are_minimum,1.0,,
Any Brook,2022,all,eggs_are_minimum,1.0,,
Any Brook,2021,all,eggs_are_minimum,1.0,,
Any Brook,2021,all,eggs_are_maximum,1.0,,
Any Brook,2023,all,eggs_are_maximum,1.0,,
"""
LISTED = ["Coe, C. 1990. A trap.", "Poe, P., L. Low and M. Moe. 1999. A fence. Report 9."]
BIBLIOGRAPHY = r"""
@article{doe2020,
  author = {Doe, Jane A. and Roe, Richard},
  title = {Made-up Atlantic salmon (\emph{Salmo salar}) of Newfoundland},
  journal = {Journal of Examples}, volume = 7, number = 2, pages = {10--19}, year = 2020}
@techreport{poe1999, author = {Poe, P. and Low, L. and Moe, M.}, title = {A fence}, year = 1999}
@book{unread, author = {Zoe, Z.}, title = {Never cited}, year = 2001}
"""


def shown(**block):
    return v4.new_output("display_data", {blocks.MIME: block})


def said(text):
    return shown(kind="paragraph", spans=[{"style": "plain", "text": text}])


def heading(text, **closing):
    return shown(kind="heading", level=2, text=text, **closing)


def report(results=RESULTS, headline=None, appendix=True, listed=True):
    def markdown(text, *tags):
        return v4.new_markdown_cell(text, metadata={"tags": list(tags)})

    def code(*outputs):
        return v4.new_code_cell("run()", outputs=list(outputs), execution_count=1)

    passage = {"heading": "Abstract", "lang": "en", "paragraphs": []}
    headline = headline or {"river": "Any Brook", "year": 2023}
    record = shown(kind="record", results=results, provenance={}, headline=headline)
    references = [heading("References", closing="references"), *map(said, LISTED)]
    cells = [
        code(shown(kind="title", title="T"), shown(kind="summary", passages=[passage])),
        markdown("## Returns"),
        code(said("returns")),
        markdown("A note on nothing.", "optional"),
        code(),
        markdown("### Run timing", "optional"),
        code(said("timing")),
        markdown("## Net marks", "optional"),
        code(),
        code(heading("Computed"), said("computed"), heading("Next"), said("next")),
        *([markdown("## Methods", "appendix")] if appendix else []),
        code(*references * listed, heading("Provenance", closing="provenance"), record),
    ]
    return v4.new_notebook(cells=cells)


@pytest.fixture
def woven(workspace):
    Path("text").mkdir()
    Path("text/references.bib").write_text(BIBLIOGRAPHY)

    def woven(text, language="en", **changes):
        path, notebook = Path("text/any-brook.md"), report(**changes)
        path.write_text(text, encoding="utf-8")
        weave.add(notebook, path, language)
        nbformat.validate(notebook)
        return notebook

    return woven


def own(notebook):
    return [cell.source for cell in notebook.cells if "author" in cell.metadata.get("tags", [])]


def in_order(notebook):
    texts = []
    for cell in notebook.cells:
        texts += [cell.source] if cell.cell_type == "markdown" else []
        for block in (output.data[blocks.MIME] for output in cell.get("outputs", [])):
            texts += [block.get("text") or "".join(span["text"] for span in block.get("spans", []))]
    return [text for text in texts if text]


def test_text_joins_a_section_or_is_a_new_one_before_the_appendices(woven):
    text = (
        "Opening.\n\n# Discussion\n\nWhy.\n\n## Causes\n\n### Returns\n\nStays.\n\n"
        "## RETURNS\n\nMine.\n\n### Run timing\n\nEarly.\n\n## Next\n\nLast.\n\n"
        "Computed\n--------\n\nBetween.\n\n## Net marks\n\nNone seen.\n\n```\n# code\n```\n"
    )
    assert in_order(woven(text))[:-4] == [
        "Opening.",
        *("## Returns", "returns", "Mine.", "A note on nothing."),
        *("### Run timing", "timing", "Early.", "## Net marks"),
        *("Computed", "computed", "Between.", "Next", "next", "Last."),
        "## Discussion\n\nWhy.\n\n### Causes\n\n#### Returns\n\nStays.",
        "## Net marks\n\nNone seen.\n\n    # code",
        "## Methods",
    ]


def test_with_no_appendix_a_new_section_comes_before_the_references(woven):
    texts = in_order(woven("## Discussion\nWhy.", appendix=False))
    assert texts[-6:-3] == ["next", "## Discussion\n\nWhy.", "References"]


def test_text_joins_the_abstract(woven):
    notebook = woven("## Abstract\n\n- A *warm* {{ year }}.\n- Low water.")
    [passage] = document.last_block(notebook, "summary")["passages"]
    first, second = passage["paragraphs"]
    assert "".join(span["text"] for span in first + second) == "A warm 2023.Low water."
    assert [span["text"] for span in first if span["style"] == "emph"] == ["warm"]


@pytest.mark.parametrize(
    ("typed", "reads"),
    [
        ("{{ returns }} in {{year}} at {{ river }}", "1,593 in 2023 at Any Brook"),
        ("{{ returns_small_low }}–{{ returns_small_high }}", "1,301–1,640"),
        ("{{ returns, 2022 }}", "at least 1,087"),
        ("{{ smolts }}", "at least 9,000"),
        ("{{ spawners_small }}", "at most 1,200"),
        ("{{ percent_of_requirement }}%", "at most 124%"),
        ("{{ percent_of_requirement, 2022 }}", "at least 99.8%"),
        ("{{ percent_of_requirement, any brook, 2021 }}", "roughly 60%"),
        ("{{ smolt_survival_small, 2022 }}", "6.9%"),
        ("{{ largest_catch }} of {{ egg_requirement }}", "150 of 2,021,600"),
        ("{{ three_generation_change }}", "−12%"),
        ("$5, or {{ returns }} at $10", "\\$5, or 1,593 at \\$10"),
        ("$x^{{2}} = {{ returns }}$", "$x^{{2}} = \\text{1,593}$"),
        ("`{{ a }} @b` \\{{ c }} <!-- {{ d }} --> e@f.ca", "`{{ a }} @b` {{ c }} <e@f.ca>"),
    ],
)
def test_a_value_reads_with_its_bound(woven, typed, reads):
    assert own(woven(typed)) == [reads]


def test_a_value_is_written_as_its_language_writes_it(woven):
    [text] = own(woven("{{ returns }}; {{ percent_of_requirement }} %", "fr"))
    assert " ".join(text.split()) == "1 593; au plus 124 %"


def test_a_region_names_the_river(woven):
    region = {"results": RESULTS + "all,2023,all,rivers_assessed,3,,\n", "headline": {"year": 2023}}
    text = "{{ rivers_assessed }}; {{ percent_of_requirement, Any Brook }}"
    assert own(woven(text, **region)) == ["3; at most 124%"]
    with pytest.raises(InputError, match=r"which river's, as in \{\{ returns, Any Brook \}\}"):
        woven("{{ returns }}", **region)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("{{ retrns }}", "no value 'retrns'. Did you mean returns"),
        ("{{ spawners }}", "no value 'spawners'. Did you mean spawners_small"),
        ("{{ returns * 2 }}", "no value"),
        ("{{ returns_low }}", "no limits for returns"),
        ("{{ smolt_survival_small }}", "Its latest is {{ smolt_survival_small, 2022 }}"),
        ("{{ returns, Any Brok }}", "Did you mean Any Brook"),
        ("{{ returns }", "opens no value"),
        ("[see @doe2021]", "no work 'doe2021' in text/references.bib. Did you mean doe2020"),
        ("![A weir](weir.png)", "text/weir.png cannot be read"),
        ("![A weir](https://example.org/weir.png)", "fetches nothing"),
        ("Fish.[^a]", "has no text"),
        ("[^a]: Fish.", "Nothing refers"),
        ("## Abstract\n$x$", "only paragraphs and bullets"),
    ],
)
def test_what_is_unknown_is_refused_with_its_file_and_line(woven, typed, message):
    with pytest.raises(InputError) as refusal:
        woven(f"## Discussion\n{{{{\nreturns }}}}\n\n{typed}\n")
    assert str(refusal.value).startswith("text/any-brook.md, line 5: ")
    assert message in str(refusal.value)


def test_citations_are_set_and_each_work_is_listed_once(woven):
    notebook = woven("@doe2020 agree [see @poe1999, p. 3; @doe2020].")
    [text] = own(notebook)
    assert text == "Doe and Roe (2020) agree (see Poe et al. 1999, p. 3; Doe and Roe 2020)."
    doe = (
        "Doe, J.A. and R. Roe. 2020. Made-up Atlantic salmon (Salmo salar) of Newfoundland. "
        "Journal of Examples 7(2): 10–19."
    )
    assert in_order(notebook)[-5:] == ["References", LISTED[0], doe, LISTED[1], "Provenance"]


def test_a_report_with_no_references_gains_them_in_its_language(woven):
    notebook = woven("[@doe2020]", "fr", listed=False)
    title, work = in_order(notebook)[-3:-1]
    assert (own(notebook), title) == (["(Doe et Roe 2020)"], using("fr")(_)("References"))
    assert work.startswith("Doe, J.A. et R. Roe. 2020.")


def test_a_broken_bibliography_is_refused_with_its_line(woven):
    Path("text/references.bib").write_text("\n@article{doe2020,\n title = {A} year = 2020}")
    with pytest.raises(InputError, match=r"text/references\.bib, line 3"):
        woven("[@doe2020]")


def test_each_cell_has_its_own_pictures_and_footnotes(woven):
    picture = Path("text/the weir (2).png")
    Image.new("RGB", (4, 4)).save(picture)
    text = "## Returns\n![Weir](the weir (2).png)[^a]\n\n## More\n[Text].\n\n"
    text += "[^a]: In June.\n[text]: https://example.org\n"
    first, second = (c for c in woven(text).cells if "author" in c.metadata.get("tags", []))
    [(name, bundle)] = first.attachments.items()
    assert first.source == f"![Weir](attachment:{name})[^1]\n\n[^1]: In June."
    assert base64.b64decode(bundle["image/png"]) == picture.read_bytes()
    assert second.source == "## More\n\n[Text](https://example.org)."
    assert "attachments" not in second
