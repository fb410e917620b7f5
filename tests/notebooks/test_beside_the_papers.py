"""The five documents' reports, for a reader who has the paper open beside them."""

import json
import re
import symtable

import pytest

from grilse import scorecard
from grilse._paths import NOTEBOOKS
from grilse.documents import DOCUMENTS
from grilse.present import style
from grilse.scorecard import _circles, _compare, _printed, _runner
from grilse.scorecard._recomputed import Run

KINDS = ("Table", "Figure", "Appendix")
# The last number of each kind in the papers' own captions. The island's Table 3 is 3a and 3b.
LAST = {
    "eight_rivers": (17, 10, 7),
    "gander": (4, 7, 1),
    "trends": (2, 5, 1),
    "humber": (21, 15, 7),
    "island": (4, 5, 0),
}
each_document = pytest.mark.parametrize("name", DOCUMENTS)


def printed(name):
    return _printed.read(DOCUMENTS[name].folder / "printed")


def listed(name):
    return [item for item in printed(name).items if item.label.startswith(KINDS)]


def named(report):
    return {block["name"]: block for block in report.blocks if "name" in block}


def joined(spans):
    return "".join(span["text"] for span in spans)


def abstract(report):
    return joined(report.blocks[1]["passages"][0]["paragraphs"][0])


def cells(name, kind):
    notebook = json.loads((NOTEBOOKS / f"{name}.ipynb").read_text(encoding="utf-8"))
    return [cell for cell in notebook["cells"] if cell["cell_type"] == kind]


def without_letter(label):
    return re.sub(r"(?<=\d)[ab]$", "", label)


def differences(name, report):
    verdicts = _compare.verdicts(DOCUMENTS[name].folder / "printed", printed(name), Run(report))
    return [verdict for verdict in verdicts if verdict.kind in _compare.DIFFERENT]


@each_document
def test_the_list_has_every_numbered_item_of_the_paper(name):
    paper = {
        f"{kind} {n + 1}" for kind, last in zip(KINDS, LAST[name], strict=True) for n in range(last)
    }
    assert {without_letter(item.label) for item in listed(name)} == paper
    for item in listed(name):
        assert item.title
        assert item.status == "whole" or (item.status and item.note), item.label


@each_document
def test_the_list_agrees_with_what_the_report_holds(as_published, name):
    blocks = named(as_published(name))
    for item in listed(name):
        for block in (blocks[part] for part in item.shown_in):
            assert without_letter(block["label"]) == without_letter(item.label)
            assert (block["kind"] == "missing") == (item.status == "absent"), item.label
    parts = {part for item in listed(name) for part in item.shown_in}
    assert parts == {part for part, block in blocks.items() if " S" not in block["label"]}


@each_document
def test_the_report_opens_with_a_link_to_each(as_published, name):
    blocks = as_published(name).blocks
    assert blocks[2]["text"] == "The original's tables and figures"
    first = next(n for n, block in enumerate(blocks) if "name" in block)
    lines = [line for block in blocks[:first] for line in block.get("items", [])]
    links = {line[0]["text"]: joined(line) for line in lines if line[0]["style"] == "ref"}
    for item in listed(name):
        assert f"{item.title}: {item.status}." in links[item.shown_in[0]]
        assert item.status == "whole" or item.note in links[item.shown_in[0]]


def test_another_run_has_no_list_as_it_makes_other_tables():
    report = scorecard.run_notebook("trends", rivers=["Conne"], year=1996)
    assert "The original's tables and figures" not in [b.get("text") for b in report.blocks]


@each_document
def test_tables_and_figures_come_in_the_papers_order(as_published, name):
    labels = [without_letter(block["label"]) for block in named(as_published(name)).values()]
    for kind in KINDS:
        found = (re.fullmatch(rf"{kind} (\d+)", label) for label in dict.fromkeys(labels))
        numbers = [int(match[1]) for match in found if match]
        assert numbers == sorted(numbers)


@each_document
def test_every_document_cited_is_in_the_references(as_published, name):
    blocks = as_published(name).blocks
    closing = [block.get("closing") for block in blocks]
    references = str(blocks[closing.index("references") : closing.index("provenance")])
    shown = [{k: v for k, v in b.items() if k != "csv"} for b in blocks if b["kind"] != "record"]
    text = str(shown) + str(cells(name, "markdown"))
    cited = [each.number for each in DOCUMENTS.values() if each.number in text]
    assert DOCUMENTS[name].number in cited
    assert [number for number in cited if number not in references] == []


@each_document
def test_no_limit_of_a_count_is_negative(as_published, name):
    tables = [block for block in as_published(name).blocks if block["kind"] == "table"]
    rows = (row["cells"] for table in tables for row in table["rows"])
    assert [row for row in rows if row[0] == "Lower 95% limit" and "−" in str(row)] == []


def test_a_negative_limit_is_shown_as_zero_and_still_compared_with_print(as_published):
    report = as_published("eight_rivers")
    table = named(report)["counts-8"]
    # Campbellton River's 4,001 and 2,857 give 3,429 ± 12.706 × 572.
    lower = [row["cells"] for row in table["rows"] if row["cells"][0] == "Lower 95% limit"]
    assert lower[-1][1] == "0"
    assert "shown as 0" in joined(table["notes"][-1])
    assert round(report.frames["counts-8-summary"]["campbellton-river_small"].min()) == -3839


@each_document
def test_each_difference_is_named_in_words(as_published, name):
    places = {verdict.place for verdict in differences(name, as_published(name))}
    code = re.compile(r"^[a-z]{2}|_|\||, (high|low|n)(,|$)|^\d")
    assert [place for place in places if code.search(place)] == []


@each_document
def test_a_misprint_is_described_only_where_it_is_counted(as_published, name):
    found = differences(name, as_published(name))
    misprints = [verdict.value.number for verdict in found if verdict.kind == "unexplained"]
    for slip in printed(name).slips.values():
        fed = [number for number in _circles._numbers(" ".join(slip.feeds)) if number > 100]
        if repeated := [n for n in fed if any(_circles._same(n, each) for each in misprints)]:
            assert re.match("(These follow|This follows) from", slip.what)
            assert not [n for n in repeated if f"{n:,}" in slip.what]


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        ("island", "Rivers of 1999, 2000, 2001, 2006, 2007 and 2008"),
        ("eight_rivers", "Appendices 1, 2, 3, 4, 5, 6 and 7"),
        ("gander", "Tables 3 and 4; Text"),
        ("gander", "Table 3 and Text"),
    ],
)
def test_a_heading_of_the_departures_names_each_kind_of_item_once(as_published, name, heading):
    assert heading in set(as_published(name).frames["departures-explained"]["where"])


def test_years_with_the_same_note_share_it(as_published):
    notes = map(joined, named(as_published("humber"))["tag-reporting"]["notes"])
    assert [note.split(":")[0] for note in notes] == ["1990–1991", "1993", "1998"]


@each_document
def test_no_cell_overwrites_an_import_so_earlier_cells_can_be_run_again(name):
    code = "\n".join(source for source, _tags in _runner._cells(name))
    symbols = symtable.symtable(code, name, "exec").get_symbols()
    assert [each.get_name() for each in symbols if each.is_imported() and each.is_assigned()] == []


def test_humber_gives_both_percentages_for_1993(as_published):
    report = as_published("humber")
    status = report.frames["status"].set_index("year")
    # The catch's losses come off 18,528 small and 1,100 large, at 1,726 and 3,909 eggs each.
    by_hand = 100 * ((18528 - 4161 - 30.3) * 1726 + (1100 - 12.5) * 3909) / 28.3e6
    assert status.percent_from_tags[1993] == pytest.approx(by_hand, abs=0.2)
    assert status.percent_from_tags[1998] == pytest.approx(status.percent_all[1998])
    # Table 21 prints 100% or more for 1992 and 1995–1997; the tags add 1993.
    told = "4 of 9 years .* 1993 .* at 96% .* at 102%.* 5 of 9 years. The percentage for 1998"
    assert re.search(told, abstract(report))
    assert "the only such year since 1992 is 1998" in str(report.blocks)


def test_the_island_leads_with_the_papers_finding_and_that_it_is_only_quoted(as_published):
    opening = abstract(as_published("island")).partition("An index")[0]
    assert "450,000 small salmon to 200,000" in opening
    assert "225,000 large salmon to 50,000" in opening
    assert "reproduces none of the original's abstract" in opening


def test_the_islands_tables_can_be_read_alone(as_published):
    blocks = named(as_published("island"))
    caption = joined(blocks["anova-angling"]["caption"])
    assert "the original fits 34 years of 11 rivers" in caption
    assert "(P < 0.0001)" in caption
    for size in ("small", "large"):
        labels = [header["label"] for header in blocks[f"{size}-returns"]["headers"]]
        assert (labels[1], labels[-1]) == ("1. Exploits River", "21. Western Arm Brook")


@each_document
def test_a_figure_is_drawn_in_its_own_cell(as_published, name):
    (cell,) = (c for c in cells(name, "code") if "figure" in c["metadata"].get("tags", []))
    code = "".join(cell["source"])
    assert "sns." in code
    figure = re.search(r'report\.figure\("([\w-]+)"', code)[1]
    assert named(as_published(name))[figure]["kind"] == "figure"


def test_our_axes_keep_the_names_that_seaborn_gives_them():
    import seaborn as sns

    figure, (ax,) = style.panels()
    sns.barplot(x=["Conne", "Gander"], y=[2000, 8000], ax=ax)
    svg = style.Chart(figure, "").svg()
    assert ">Gander<" in svg
    assert ">8,000<" in svg


@pytest.mark.parametrize(
    ("kind", "plural"), [("Table", "tables"), ("Figure", "figures"), ("Appendix", "appendices")]
)
def test_the_readme_counts_the_tables_and_figures(kind, plural):
    found = [i.status for name in DOCUMENTS for i in listed(name) if i.label.startswith(kind)]
    counts = (str(found.count(status)) for status in ("whole", "reduced", "stand-in", "absent"))
    readme = (NOTEBOOKS.parent / "README.md").read_text(encoding="utf-8")
    assert f"| {len(found)} {plural} | {' | '.join(counts)} |" in readme
