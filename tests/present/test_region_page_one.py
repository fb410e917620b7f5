"""What page one of a region says, on made-up rivers whose figures can be worked by hand."""

import pandas as pd
import pytest

from grilse.assessment import region as regions
from grilse.errors import InputError
from grilse.present import Report
from grilse.present.topics import region_indicators, region_rivers, region_summary
from grilse.scorecard import _runner

YEARS = range(2018, 2024)
STEADY = {
    "Ash": [1000, 1040, 960, 1020, 980, 600],
    "Birch": [510, 490, 500, 520, 480, 499],
    "Cedar": [290, 310, 300, 295, 305, 330],
}


def write(folder, runs, table="returns", **tables):
    rows = [f"{r},{y},{n},0" for r, fish in runs.items() for y, n in zip(YEARS, fish, strict=True)]
    tables[table] = "\n".join(["river,year,small,large", *rows])
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return str(folder)


def page_one(region):
    return " ".join(region_summary.abstract(region))


def test_a_total_is_in_no_tally_sum_or_index(tmp_path):
    total = pd.DataFrame(STEADY).sum(axis=1)
    region = regions.assess(data=write(tmp_path, STEADY | {"North Shore": total}))
    assert region_summary.title(region) == "Atlantic salmon of 3 rivers in 2023"
    assert region.tally["assessed"] == region.declines.at["generation", "compared"] == 3
    assert region.together["all"].at[2023, "total"] == 600 + 499 + 330
    assert list(region.index["all"].logs) == list(STEADY)
    assert "North Shore is treated as the total of the other series" in page_one(region)
    region.totals = []
    assert (region.tally["assessed"], region.edited) == (4, ("totals",))


def test_a_steep_fall_is_named_and_a_change_of_nearly_nothing_is_level(tmp_path):
    region = regions.assess(data=write(tmp_path, STEADY))
    assert "returns rose in 1, were level in 1 and fell in 1." in page_one(region)
    assert "Returns fell by over 30% in Ash (−40%)." in page_one(region)


def test_zones_that_are_all_known_are_not_said_to_be_known(tmp_path):
    rivers = "river,egg_requirement\nAsh,100000\nBirch,100000\nCedar,100000\n"
    biology = "river,size,proportion_female,eggs_per_female\n" + "".join(
        f"{river},{size},0.5,3000\n" for river in STEADY for size in ("small", "large")
    )
    said = page_one(
        regions.assess(data=write(tmp_path, STEADY, "spawners", rivers=rivers, biology=biology))
    )
    assert said.startswith("The assessment for 2023 covers 3 rivers: 0 in the critical zone, 0 in")


def test_an_enhanced_river_is_in_the_tallies_but_not_the_index(tmp_path):
    runs = STEADY | {"Fishway": [2, 10, 40, 120, 300, 600]}
    region = regions.assess(data=write(tmp_path, runs, rivers="river,enhanced\nFishway,yes\n"))
    without = regions.assess(data=str(tmp_path), rivers=list(STEADY))
    assert region.index_changes["all"] == without.index_changes["all"]
    assert region.declines.at["generation", "rose"] == 2
    assert "stocked or newly opened: Fishway." in page_one(region)


def test_a_river_that_alone_reverses_the_index_is_named(tmp_path):
    region = regions.assess(data=write(tmp_path, STEADY))
    assert region.index_changes["all"].percent < -1
    # Birch is level, and Cedar 10% up.
    assert region.reversals.to_dict() == {"Ash": pytest.approx(4, abs=2)}
    assert "Leaving out one river reverses the change: Ash (+" in page_one(region)


def test_a_sum_that_falls_while_the_index_rises_is_on_page_one(tmp_path):
    runs = {river: [*fish[:-1], 1.4 * fish[0]] for river, fish in STEADY.items()}
    runs["Main"] = [9000, 11000, 10000, 9500, 10500, 6970]
    text = page_one(regions.assess(data=write(tmp_path, runs)))
    assert "Main (−30.3%)" in text
    assert "the largest rivers dominate, changed by −20%." in text  # 9,490 fish against 11,800


@pytest.mark.parametrize(
    ("last", "direction"),
    [(0.7, "very likely fell"), (1.0, "had no clear direction"), (1.3, "very likely rose")],
)
def test_the_direction_of_the_index_is_worded_by_its_probability(tmp_path, last, direction):
    runs = {river: [*fish[:-1], round(last * sum(fish[:-1]) / 5)] for river, fish in STEADY.items()}
    assert f"{direction} in 2023" in page_one(regions.assess(data=write(tmp_path, runs)))


def test_a_region_is_of_one_species_and_names_it(tmp_path):
    species = "river,species\nAsh,Coho salmon\nBirch,coho salmon\nCedar,Sockeye salmon\n"
    region = regions.assess(data=write(tmp_path, STEADY, rivers=species))
    assert region_summary.title(region) == "Coho salmon of 2 rivers in 2023"
    assert region.together["all"].at[2023, "total"] == 600 + 499
    assert "left out of this report: Cedar (Sockeye salmon)." in page_one(region)
    assert page_one(region).count("made for Atlantic salmon") == 1


def test_a_large_adjustment_is_named(tmp_path):
    """Ten fish pass on each of 60 days, but in 2021 and 2023 the first 20 were not counted."""
    rows = [
        f"Ash,{day:%Y-%m-%d},{10 if 10 <= place < 70 else 0},0"
        for year in YEARS
        for place, day in enumerate(pd.date_range(f"{year}-05-22", periods=80))
        if place >= 30 or year not in (2021, 2023)
    ]
    (tmp_path / "daily_counts.csv").write_text("\n".join(["river,date,small,large", *rows]))
    text = page_one(regions.assess(data=str(tmp_path)))
    assert "In Ash (from 400 counted to an estimated 600), the count" in text
    assert "In Ash (2021), over" in text


@pytest.fixture(scope="module")
def zoned(tmp_path_factory):
    """Each spawner lays 1,000 eggs, and each river needs 400 spawners. Only Cedar is critical."""
    catch = "river,year,section,small_retained,small_released,large_retained,large_released\n"
    return write(
        tmp_path_factory.mktemp("zoned"),
        STEADY,
        rivers="river,egg_requirement\n" + "".join(f"{r},400000\n" for r in STEADY),
        biology="river,size,eggs_per_spawner\n" + "".join(f"{r},small,1000\n" for r in STEADY),
        angling=catch + "".join(f"{r},{y},above,0,0,0,0\n" for r in STEADY for y in YEARS),
    )


def shown(report):
    """The text of page one, and of any warnings."""
    warnings = [block["spans"] for block in report.blocks if block["kind"] == "warning"]
    paragraphs = [*report.blocks[1]["passages"][0]["paragraphs"], *warnings]
    return " ".join(span["text"] for spans in paragraphs for span in spans)


@pytest.mark.slow
def test_the_unedited_notebook_gives_what_the_library_gives(zoned):
    report = _runner.run("region", {"data": zoned})
    assert shown(report) == page_one(regions.assess(data=zoned))
    assert "Cedar was in the critical zone." in shown(report)
    results = report.results.set_index("quantity")["value"]
    assert results["rivers_declined"] == 2  # Birch is level, but one fish below its mean


@pytest.mark.slow
def test_an_edit_in_the_notebook_reaches_page_one_and_is_named(zoned):
    edits = [
        ('region.status.query("assessed")', 'region.status.drop("Cedar")'),
        ("(change < -30)", "(change < -50)"),
        ("columns=region.enhanced", 'columns="Ash"'),
    ]
    text = shown(_runner.run("region", {"data": zoned}, edits))
    others = regions.assess(data=zoned, rivers=["Birch", "Cedar"]).index_changes["all"]
    assert "The assessment for 2023 covers 2 rivers" in text
    assert "Cedar was" not in text
    assert "No fall was over 30%." in text
    assert f"was {others.percent:+.0f}% (" in text
    assert "these steps: the tally of zones, the tally of changes and the abundance index." in text


def test_a_tally_of_something_other_than_zones_is_refused(zoned):
    with pytest.raises(InputError, match="a number of rivers for critical"):
        regions.assess(data=zoned).tally = {"red": 1}


def test_spawners_are_compared_but_not_called_returns_in_silence(tmp_path):
    region = regions.assess(data=write(tmp_path, STEADY, table="spawners"))
    assert "Ash (−40%)" in page_one(region)
    assert "every figure given as returns is of spawners" in page_one(region)
    assert region_summary.key_figures(region)[2][:2] == ("Spawners fell", "1")
    results = recorded(region)
    assert "returns" not in set(results["quantity"])
    assert results.query("quantity == 'spawners' and river == 'Ash'")["value"].iloc[-1] == 600


def recorded(region):
    report = Report("", {}, region.records)
    region_summary.record(report, region)
    return report.results


def test_an_estimated_loss_is_said_marked_and_recorded(tmp_path):
    catch = "river,year,section,small_retained,small_released,large_retained,large_released\n"
    catch += "".join(f"Ash,{year},below,{90 + year % 7},0,0,0\n" for year in YEARS[:-1])
    data = write(tmp_path, {"Ash": STEADY["Ash"]}, table="counts", angling=catch)
    region = regions.assess(data=data)
    assert "For Ash, losses in 2023 that were not recorded are estimated" in page_one(region)
    table = region_rivers.table(region)
    assert table.frame.at["Ash", table.columns["returns"].estimated]
    assert list(recorded(region).query("quantity == 'losses_are_estimated'")["year"]) == [2023]
    assert "estimated" not in page_one(regions.assess(data=data, estimate_losses=False))


def test_one_river_alone_does_not_make_a_years_median_exploitation(tmp_path):
    catch = ["Ash,2018,900", "Ash,2022,98", "Birch,2022,96", "Cedar,2022,0"]
    catch += ["Ash,2023,60", "Birch,2023,0", "Cedar,2023,99"]
    angling = "\n".join(["river,year,small_retained", *catch])
    region = regions.assess(data=write(tmp_path, STEADY, angling=angling))
    assert region.exploitation.at[2018, "Ash"] == 0.9
    median = region_indicators.chart(region).alt.split("Median exploitation")[1]
    assert "10%" in median and "2018" not in median


def test_one_year_of_a_third_river_leaves_the_median_of_the_other_years(tmp_path):
    catch = [f"{river},{year},50" for river in ("Ash", "Birch") for year in YEARS]
    angling = "\n".join(["river,year,small_retained", *catch, "Cedar,2019,31"])
    region = regions.assess(data=write(tmp_path, STEADY, angling=angling))
    assert "2023" in region_indicators.chart(region).alt.split("Median exploitation")[1]
