"""Numbers, tables and text as a reader gets them."""

import math

import matplotlib
import pandas as pd
import pytest

from grilse import inputs
from grilse.present import Column, Report, _jupyter, markup, style, words
from grilse.present.topics import returns

AWKWARD = "<script>#let x $a_b$ *Rivière*"


@pytest.fixture
def report():
    return Report("Title", {}, inputs.load("trends"), river="A")


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (2.5, 0, "3"),
        (1.005, 2, "1.01"),
        (-0.04, 1, "0.0"),
        (-1234.5, 0, "−1,235"),
        (math.nan, 0, "unknown"),
    ],
)
def test_numbers_round_as_in_a_spreadsheet(value, digits, text):
    assert words.number(value, digits) == text


@pytest.mark.parametrize(
    ("value", "text"), [(99.7, "99.7%"), (100, "100%"), (150.04, "150.04%"), (124.2, "124%")]
)
def test_a_percentage_never_rounds_into_another_zone(value, text):
    assert words.achieved(value) == text


def test_phrases():
    assert words.years([1994, 1989, 1990, 1991]) == "1989–1991 and 1994"
    assert words.french("23,946.5%") == "23\u202f946,5\u202f%"
    series = pd.Series([5, 9, 7, 7, 1], range(2000, 2005))
    assert words.rank(series, 2002) == "the joint second highest of 5 years"
    assert words.rank(series, 2004) == "the lowest of 5 years"


def test_table_cells(report):
    frame = pd.DataFrame(
        {
            "small": [1995, 404, math.nan],
            "status": ["adjusted", "partial", "complete"],
            "note": ["=1+1", "", "x"],
        },
        pd.Index([1995, 1996, 1997], name="year"),
    )
    report.table(
        "t",
        frame,
        "",
        {"year": "Year", "small": Column("Fish | Small", status="status"), "note": "Note"},
    )
    block = report.blocks[-1]
    assert [row["cells"][:2] for row in block["rows"]] == [
        ["1995", "1,995†"],
        ["1996", "(404)"],
        ["1997", "–"],
    ]
    assert block["csv"].splitlines()[1] == "1995,1995,'=1+1,adjusted"
    assert len(block["notes"]) == 2


def test_a_cell_run_again_keeps_its_number_and_its_results(report):
    for name, value in (("a", 1), ("b", 2), ("a", 3)):
        report.table(name, pd.DataFrame({"x": [value]}), "", {"x": "X"})
        report.record(name, value)
    assert [b["label"] for b in report.blocks[2:]] == ["Table 1", "Table 2", "Table 1"]
    assert report.results.value.tolist() == [3, 2]


def test_text_is_literal_but_for_its_marks(report):
    report.say(f"{AWKWARD} {markup.ref('a')}")
    assert report.blocks[-1]["spans"] == [
        {"style": "plain", "text": AWKWARD + " "},
        {"style": "ref", "text": "a"},
    ]
    assert "<script>" not in _jupyter._bundle(report.blocks[-1], {})["text/html"]


def test_a_chart_keeps_a_name_as_text_and_describes_its_data():
    runs = pd.DataFrame(
        {"small": [10, 30.0], "large": [1, 2.0], "status": "complete"}, [1995, 1997]
    )
    chart = returns.runs({AWKWARD: runs, "B": runs})
    assert "&lt;script&gt;#let x $a_b$ *Rivière*: small" in chart.svg()
    assert "lowest at 10 in 1995, highest at 30 in 1997" in chart.alt


def test_a_link_in_text_or_a_cell_is_never_a_script_and_stays_out_of_the_csv(report):
    report.say(markup.link("Any Brook", "../rivers/à b/report.html"), markup.link("x", "data:,1"))
    assert report.blocks[-1]["spans"] == [
        {"style": "link", "text": "Any Brook", "url": "../rivers/%C3%A0%20b/report.html"},
        {"style": "plain", "text": " x"},
    ]
    rivers = ["A", "B", markup.link("C", "c.html")]
    frame = pd.DataFrame({"river": rivers, "url": ["a.html", None, ""]})
    report.table("t", frame, "", {"river": Column("River", link="url")})
    table = report.blocks[-1]
    assert [row.get("links") for row in table["rows"]] == [["a.html"], None, ["c.html"]]
    assert table["csv"] == "river\nA\nB\nC\n"
    assert '<a href="a.html">A</a>' in _jupyter._bundle(table, {})["text/html"]


def test_a_plain_frame_keeps_its_index_its_decimals_and_its_dates(report):
    frame = pd.DataFrame(
        {"Year": [1995, 1996], 7: [0.25, 1200.5], "p": [1 / 3, 0.012345]}, ["mean", "max"]
    ).assign(day=pd.to_datetime(["1995-07-03", None]))
    report.table("t", frame)
    table = report.blocks[-1]
    assert [header["label"] for header in table["headers"]] == ["", "Year", "7", "p", "day"]
    assert [row["cells"] for row in table["rows"]] == [
        ["mean", "1995", "0.25", "0.3333", "1995-07-03"],
        ["max", "1996", "1,200.50", "0.0123", "–"],
    ]


def test_a_plain_frame_keeps_two_columns_of_one_name_and_years_in_its_index(report):
    report.table("t", pd.DataFrame([[1, 3000]], [1995], ["fish", "fish"]))
    assert report.blocks[-1]["rows"][0]["cells"] == ["1995", "1", "3,000"]


def test_our_theme_ends_with_the_chart_and_a_log_axis_reads_as_numbers():
    before = matplotlib.rcParams.copy()
    figure, (ax,) = style.panels()
    ax.semilogy([10, 1000])
    svg = style.Chart(figure, "").svg()
    assert ">1,000<" in svg and "mathdefault" not in svg
    assert matplotlib.rcParams.copy() == before


def test_jupyterlab_shows_who_signed_and_page_one_in_order():
    signed = {"authors": ["A. One", "B. Two"], "document_number": "25/1", "date": "2025-03-01"}
    report = Report("Title", signed, inputs.load("trends"))
    chart = style.Chart(style.panels()[0], "A run.", "The run.")
    report.summary(["Up.", "Safe."], ["En hausse."], bullets=True, figure=chart)
    title, summary = (_jupyter._bundle(block, {})["text/html"] for block in report.blocks[:2])
    assert "<p>A. One, B. Two</p><p>25/1 · 1 March 2025</p>" in title
    assert summary.index("<li>Safe.</li>") < summary.index("<p>The run.") < summary.index("Résumé")
