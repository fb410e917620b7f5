"""The island notebook: its default run, and the island's totals on a case worked by hand."""

import math

import pandas as pd
import pytest

from grilse import inputs
from grilse.documents import DOCUMENTS
from grilse.errors import InputError
from grilse.present.documents.island import published
from grilse.scorecard import run_notebook

# Made-up catch and drainage, chosen so that the arithmetic is round.
ISLAND = {
    "island_catch": """year,area,river_class,small_retained,small_released
1980,SFA 3-12,,30000,
1980,SFA 13 north,,3000,
1980,Bay St. George,,1500,
1980,SFA 14A,,4500,
2007,SFA 3-12,I,1650,
2007,SFA 3-12,II,5326,5000
2007,SFA 13 north,,1161,
2007,SFA 14A,,1545,
""",
    "river_classes": """river,river_class
Gander,I
Exploits,II
Campbellton,II
Middle Brook,II
Terra Nova,II
Northwest River,II
""",
    "areas": "area,drainage_from,drainage_km2\nBay St. George,1995,4000\n",
    "rivers": "river,drainage_km2\nHarry's River,800\n",
}
QUOTED = {
    "2008": "returns",
    "five-year mean": "five_year_mean",
    "% change on that mean": "percent_change",
}


def folder(path, tables):
    for name, text in tables.items():
        (path / f"{name}.csv").write_text(text, encoding="utf-8")
    return str(path)


def text(spans):
    return "".join(span["text"] for span in spans)


def prose(report):
    return " ".join(text(block["spans"]) for block in report.blocks if "spans" in block)


def results(report):
    return report.results.set_index(["year", "size", "quantity"]).value


@pytest.fixture(scope="module")
def default(as_published):
    return as_published("island")


@pytest.fixture(scope="module")
def island(tmp_path_factory):
    data = folder(tmp_path_factory.mktemp("island"), ISLAND)
    return run_notebook("island", data=data, year=2007, rates_from="table", draws=200)


def test_the_index_leads_and_the_published_totals_are_only_quoted(default):
    assert "insular Newfoundland" in default.blocks[0]["title"]
    assert default.blocks[1]["key_figures"][0]["value"] == "+40%"
    figures = [block["name"] for block in default.blocks if block["kind"] == "figure"]
    assert figures[0] == "abundance-index"
    assert all(name.startswith("fixed-set") for name in figures[-4:])
    abstract = text(default.blocks[1]["passages"][0]["paragraphs"][0])
    assert "248,970 small salmon, 16% above the five-year mean" in abstract
    assert not default.results.value.round().isin([248_970, 214_103]).any()


def test_what_is_quoted_is_what_the_scorecard_has_as_printed():
    path = DOCUMENTS["island"].folder / "printed" / "text-totals.csv"
    printed = pd.read_csv(path, index_col="name", dtype=str)["value"]
    for size, row in published.returns(2008).iterrows():
        names = [f"{size.replace('sw', 'SW')} returns, {what}" for what in QUOTED]
        assert list(printed[names].astype(int)) == list(row[list(QUOTED.values())])


def test_the_quoted_recruits_and_analyses_of_variance_are_as_printed():
    def read(name, index):
        return pd.read_csv(DOCUMENTS["island"].folder / f"{name}.csv", index_col=index)

    recruits = read("printed/abstract", "name")["value"].filter(like="recruits in").astype(float)
    assert list(recruits) == list(read("quoted/recruits", "size")[["early", "recent"]].stack())
    for name, quoted in read("quoted/anova", "name").iterrows():
        effects = read(f"printed/anova-{name}", "part").loc["type_3"]
        assert list(effects["df"] + 1) == [quoted["years"], quoted["rivers"]]
        assert set(effects["p"]) == {f"<{quoted['p_below']}"}


def test_the_fixed_sets_totals_cannot_be_taken_for_the_islands(default):
    totals = default.results.query("river == 'all' and quantity != 'abundance_index'")
    assert totals.quantity.str.startswith("fixed_set_").all()
    abstract = text(default.blocks[1]["passages"][0]["paragraphs"][0])
    assert abstract.count("not the island total") == 1
    assert prose(default).count("not estimates for the island") == 1
    assert "not the island total" not in prose(default)
    figures = [b for b in default.blocks if b["kind"] == "figure" and "fixed-set" in b["name"]]
    assert [block["label"] for block in figures] == [f"Figure {number}" for number in (2, 3, 4, 5)]
    assert all("not the island total" in block["alt"] for block in figures)
    assert "No 2SW conservation limit is known" in prose(default)


def test_the_fixed_set_adds_up_table_3a_and_the_yearly_catch(default):
    returns = 3997 + 22442 + 2167 + 3575 + 5847 + 1920
    assert results(default)[2008, "small", "fixed_set_returns"] == returns
    kept = 335 + 1374 + 222 + 129 + 581
    assert results(default)[2008, "small", "fixed_set_spawners"] == returns - kept


def test_the_results_lie_within_their_limits_and_a_high_midpoint_is_named(default):
    limited = default.results.dropna(subset="low").round(6)
    totals = limited.query("river == 'all' and quantity != 'abundance_index'")
    assert len(totals) == 3 * 3 * 35
    assert limited.value.between(limited.low, limited.high).all()
    assert "at least one midpoint lies above the upper 95% limit" in prose(default)


def test_tables_3a_and_3b_have_the_documents_21_rivers_and_the_same_gaps(default):
    small, large = (default.frames[f"{size}-returns"] for size in ("small", "large"))
    assert small.shape == (25, 22)
    assert small.isna().equals(large.isna())
    assert small.set_index("year").loc[2003, ["Little River", "Conne River"]].tolist() == [
        322,
        1953,
    ]


def test_only_the_prediction_interval_holds_its_stated_share(default):
    scores = default.frames["leave-one-out-methods"].set_index(["method", "period"])
    assert scores.loc[("table", "1999–2008"), ["held", "trials"]].tolist() == [39, 102]
    assert (scores.percent_held["bootstrap"] < 50).all()
    assert len(scores.loc["prediction"]) == 2
    for period in scores.loc["prediction"].itertuples():
        two_errors = 200 * math.sqrt(0.95 * 0.05 / period.trials)
        assert period.percent_held == pytest.approx(95, abs=two_errors)


def test_island_totals_before_1999_come_from_catch_alone(island):
    # 39,000 kept at 15–30%; a ratio of 0.0556; 2SW shares of 0.1–0.2, and 0.4–0.6 in SFA 13.
    expected = {
        ("small", "returns_minimum"): 130_000,
        ("small", "returns"): 195_000,
        ("small", "recruits_maximum"): 260_000 / 0.3,
        ("small", "spawners_minimum"): 91_000,
        ("large", "recruits_maximum"): 260_000 * 0.0556 / 0.1,
        ("2sw", "returns_minimum"): (115_000 * 0.1 + 15_000 * 0.4) * 0.0556,
        ("2sw", "returns_maximum"): (230_000 * 0.2 + 30_000 * 0.6) * 0.0556,
    }
    assert {key: results(island)[1980, *key] for key in expected} == pytest.approx(expected)
    assert "In 1980, Bay St. George is raised with the exploitation rates" in prose(island)


def test_island_totals_from_1999_add_assessed_rivers_classes_and_drainage(island):
    # Outside SFA 13, Tables 3a and 3b have 43,691 small and 6,793 large, of which 3,877 were kept.
    # The other 5,805 kept, at 5.73–11.61%, are at least 50,000; 10,000 of them in SFA 13 north.
    # Harry's River, with 1,394 and 289, is a fifth of Bay St. George.
    least, most = (43_691 + 5 * 1394 + 5805 / rate for rate in (0.1161, 0.0573))
    two_sw = (6793 + 40_000 * 0.1134) * 0.043 + (5 * 289 + 10_000 * 0.1134) * 0.186
    expected = {
        ("small", "returns_minimum"): 100_661,
        ("small", "returns_maximum"): most,
        ("small", "spawners_minimum"): 100_661 - 3877 - 5805 - 500,
        ("large", "returns_minimum"): 6793 + 5 * 289 + 50_000 * 0.1134,
        ("2sw", "spawners_minimum"): two_sw,
        ("small", "precision_index"): (43_691 + 1394) / ((least + most) / 2),
    }
    found = results(island)
    assert {key: found[2007, *key] for key in expected} == pytest.approx(expected)
    assert found[2007, "2sw", "percent_of_limit"] == pytest.approx(
        found[2007, "2sw", "spawners"] / 40.26
    )
    assert "insular Newfoundland" in island.blocks[0]["title"]
    assert island.blocks[1]["key_figures"][0]["label"] == "Returns of small salmon, 2007"
    assert "retained catch is unknown for Harry's River in 2007" in prose(island)


def test_by_default_the_rest_is_raised_by_the_bootstrap_and_a_users_returns_are_used(
    run_numbers, tmp_path
):
    tables = ISLAND | {
        "returns": "river,year,small,large\nGander,2007,9780,1243\n",
        "angling": "river,year,small_retained\nGoose Arm,2007,100\n",
    }
    report = run_numbers(
        "island", data=folder(tmp_path, tables), year=2007, weighted=False, draws=200
    )
    assert report.frames["rivers-2007"].set_index("river").angling["Gander River"] == 0.05
    limits = report.frames["rate-limits"].set_index(["rate", "year"]).loc["angling", 2007]
    assessed = 43_691 - 11_571 + 9780 + 5 * 1394
    assert results(report)[2007, "small", "returns_minimum"] == pytest.approx(
        assessed + 5805 / limits.unweighted_high
    )
    per_fish = report.frames["returns-per-fish"].set_index("year").high[2007]
    assert report.frames["returns-from-catch"].high.tolist() == pytest.approx([100 * per_fish])


def test_an_earlier_year_uses_nothing_later():
    report = run_notebook("island", year=1999, rivers="WAB", two_sw_limit=2, draws=200)
    assert report.results.year.max() == 1999
    assert "248,970" not in prose(report)
    assert "Exploits River" not in set(report.frames["sea-ages"]["sample"])  # sampled to 2000
    assert "Too few years and rivers overlap to analyse the exploitation rate" in prose(report)
    assert "2SW spawners in 1999 were 110% of the conservation limit of 2" in prose(report)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"year": 1995}, "year must be 1999 or later"),
        ({"low_percentile": 95, "high_percentile": 5}, "low_percentile must be below"),
    ],
)
def test_parameters_that_cannot_work_are_refused(parameters, message):
    with pytest.raises(InputError, match=message):
        run_notebook("island", **parameters)


def test_the_yearly_tables_confirm_the_columns_of_table_3a():
    records = inputs.load("island")
    both = records.index_returns.merge(records.returns, on=["river", "year"], how="left")
    assert ((both.small_x / both.small_y - 1).abs() < 0.05).all()
