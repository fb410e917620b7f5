"""The notebooks of 96/106 and 97/117: their headline results, and other years, rivers and data."""

import pytest

from grilse.errors import InputError
from grilse.scorecard import run_notebook


def values(report, quantity, size, year=None, column="value"):
    rows = report.results.query("quantity == @quantity and size == @size")
    rows = rows[rows["year"].isna() if year is None else rows["year"] == year]
    return rows.set_index("river")[column].to_dict()


def prose(report, kind="paragraph"):
    blocks = (block for block in report.blocks if block["kind"] == kind)
    return " ".join("".join(span["text"] for span in block["spans"]) for block in blocks)


def labels(report):
    return {block["label"] for block in report.blocks if "label" in block}


@pytest.fixture(scope="module")
def eight(as_published):
    return as_published("eight_rivers")


@pytest.fixture(scope="module")
def trends(as_published):
    return as_published("trends")


def test_percent_of_target_in_1995(eight):
    percent = values(eight, "percent_of_requirement", "all", 1995)
    # Campbellton River's weight and proportion female are rounded enough to move it by 1%.
    assert percent.pop("Campbellton River") == pytest.approx(295, rel=0.01)
    assert list(percent.values()) == pytest.approx([120, 49, 77, 378, 187, 1033, 285], abs=0.55)


def test_the_abstract_says_which_eggs_are_carried(eight):
    summary = next(block for block in eight.blocks if block["kind"] == "summary")
    abstract = "".join(span["text"] for span in summary["passages"][0]["paragraphs"][0])
    assert "For Lomond River, Torrent River and Western Arm Brook, the eggs per spawner" in abstract
    # (982 × 0.55 × 1.89 + 95 × 0.857 × 3.73) × 1,783 eggs, over a target of 1,095,200.
    assert "The samples would give 216% in Lomond River" in abstract


def test_slips_that_change_a_conclusion_come_before_the_long_tables(eight):
    names = [block.get("name") or block.get("text") for block in eight.blocks]
    heading = names.index("Slips that change a conclusion")
    assert heading < names.index("departures-explained")
    assert "departures-new" not in names
    first = "".join(span["text"] for span in eight.blocks[heading + 1]["items"][0])
    assert "1,039 against 1,012" in first  # Table 15's spawners of 1995, and Table 7's target


def test_returns_anticipated_for_1996(eight):
    printed = {"value": [1648, 711, 798], "low": [1181, 470, 557], "high": [2091, 1029, 1099]}
    for column, fish in printed.items():
        found = values(eight, "anticipated_returns", "small", 1996, column)
        assert [round(value) for value in found.values()] == fish


def test_every_numbered_item_of_96_106_is_there(eight):
    counts = {"Table": 17, "Figure": 10, "Appendix": 7}
    assert {f"{kind} {n + 1}" for kind in counts for n in range(counts[kind])} <= labels(eight)


def test_a_ratio_by_year_of_return_keeps_its_decimals(eight):
    table = next(block for block in eight.blocks if block.get("label") == "Table 16")
    assert table["rows"][0]["cells"][-2:] == ["1980", "8.65"]


def test_each_later_document_is_set_against_the_forecast(eight):
    rows = eight.frames["outcomes"].query("river == 'Middle Brook'")
    assert rows[["came", "place"]].to_numpy().tolist() == [[2112, "above"], [2044, "inside"]]


def test_an_earlier_year_uses_nothing_later_and_names_rivers_with_no_count():
    report = run_notebook("eight_rivers", year=1990, rivers=["Middle Brook", "Lomond"])
    results = report.results.query("quantity != 'anticipated_returns'")
    assert results["year"].max() == 1990
    assert set(results["river"]) == {"Middle Brook", "Lomond River"}
    assert "no returns in 1990 for Lomond River" in prose(report, "warning")
    assert {"Table 15", "Appendix 6"} <= labels(report)


def test_a_users_river_and_year_are_assessed_beside_the_documents(tmp_path):
    tables = {
        "counts": "river,year,small,large\nMy Brook,1996,100,0\nMiddle Brook,1996,1000,0",
        "rivers": "river,egg_requirement\nMy Brook,400000",
        "biology": "river,size,eggs_per_spawner\nMy Brook,small,2000",
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
    rivers = ["My Brook", "Middle Brook"]
    report = run_notebook("eight_rivers", year=1996, rivers=rivers, data=str(tmp_path))
    by_hand = {"My Brook": 50, "Middle Brook": 100 * 1000 * 0.79 * 1.51 * 1941 / 2.342e6}
    assert values(report, "percent_of_requirement", "all", 1996) == pytest.approx(by_hand)
    assert "My Brook (at most 50%)" in prose(report)


def test_marine_exploitation_of_97_117(trends):
    small, large = (values(trends, "marine_exploitation", size) for size in ("small", "large"))
    assert (round(small["all"], 1), round(large["all"], 1)) == (44.0, 74.9)
    assert len(small) == len(large) == 11
    assert not {"Rocky River", "Biscay Bay River"} & set(large)


def test_the_later_years_keep_to_their_own_quantities(trends):
    last = trends.results.groupby("quantity")["year"].max()
    assert (last["index"], last["index_extended"]) == (1996, 2008)
    assert values(trends, "index", "small", 1993)["Exploits River"] == 22150 / 13504
    assert values(trends, "index_extended", "small", 1993)["Exploits River"] == 22253 / 13508


@pytest.mark.parametrize(("year", "extended"), [(1994, False), (2000, True)])
def test_an_explicit_year_holds_for_the_later_years_too(year, extended):
    results = run_notebook("trends", year=year, rivers=["Exploits", "WAB"]).results
    assert results["year"].max() == year
    assert ("index_extended" in set(results["quantity"])) is extended


def test_a_reference_year_with_no_count_or_zero_is_reported():
    report = run_notebook("trends", year=1996, reference_year=1984, rivers=["Gander", "WAB"])
    warning = prose(report, "warning")
    assert "Gander River (no returns for 1984)" in warning
    assert "Western Arm Brook (none in 1984)" in warning
    assert values(report, "index", "small", 1992) == {"Western Arm Brook": 480 / 235}
    assert values(report, "index", "large", 1992) == {}


@pytest.mark.parametrize(
    ("notebook", "parameters", "message"),
    [
        ("eight_rivers", {"year": 1983}, "first_year"),
        ("eight_rivers", {"year": 1996, "rivers": ["Torrent"]}, "no returns for 1996"),
        ("trends", {"year": 1990}, "reference_year"),
        ("trends", {"before_moratorium": "1984-1993"}, "must end before"),
        ("trends", {"rivers": ["Campbellton"]}, "no returns for Campbellton River"),
    ],
)
def test_what_cannot_be_assessed_is_refused(notebook, parameters, message):
    with pytest.raises(InputError, match=message):
        run_notebook(notebook, **parameters)
