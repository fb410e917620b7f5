"""A region of made-up rivers whose tallies can be counted by hand, and the bundled 2008."""

from pathlib import Path

import pandas as pd
import pytest

import grilse
from grilse.assessment import region as regions
from grilse.errors import InputError
from grilse.methods import abundance
from grilse.scorecard import run_notebook

# Each river has 1,000 small salmon until 2019, and each spawner lays 1,000 eggs.
LAST_RUN = {"Ash": 600, "Birch": 700, "Cedar": 1200, "Dogwood": 2000, "Elm": 900, "Fir": 1100}
RIVERS = """river,sfa,egg_requirement,latitude,longitude,tributary_of
Ash,14A,1000000,45.1,-64.0,
Birch,4,,45.6,-63.1,Cedar
Cedar,4,1000000,46.0,-65.2,
Dogwood,4,1000000,,,
Elm,14A,1000000,45.3,-62.5,
Fir,,500000,45.9,-62.0,
"""
BIOLOGY = "river,size,eggs_per_spawner\n" + "".join(f"{r},small,1000\n" for r in LAST_RUN)
REQUIRED = {
    "rivers": "river,egg_requirement\nAsh,1000000\nCedar,1000000\n",
    "biology": "river,size,eggs_per_spawner\nAsh,small,1000\nCedar,small,1000\n",
}
CATCH = "small_retained,small_released,large_retained,large_released"


def write(folder, **tables):
    for name, rows in tables.items():
        (folder / f"{name}.csv").write_text(rows, encoding="utf-8")
    return str(folder)


def angling(rivers, years, kept=0):
    rows = (f"{river},{year},above,{kept},0,0,0\n" for river in rivers for year in years)
    return f"river,year,section,{CATCH}\n" + "".join(rows)


def prose(report):
    lists = (each for b in report.blocks for each in [b.get("spans", []), *b.get("items", [])])
    return " ".join("".join(span["text"] for span in spans) for spans in lists)


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    """Elm's last count is partial, Fir's catch is unknown, and Gum was last counted in 2019."""
    returns = ["river,year,small,large,status"]
    returns += [f"{r},{y},1000,0," for r in (*LAST_RUN, "Gum") for y in range(2015, 2020)]
    returns += [f"{r},2020,{n},0,{'partial' * (r == 'Elm')}" for r, n in LAST_RUN.items()]
    return write(
        tmp_path_factory.mktemp("region"),
        returns="\n".join(returns),
        rivers=RIVERS,
        biology=BIOLOGY,
        angling=angling(list(LAST_RUN)[:-1], range(2015, 2021)),
    )


@pytest.fixture(scope="module")
def report(data):
    return run_notebook("region", data=data, group="sfa", links={"Ash": "../rivers/ash é"})


def test_bounds_and_rivers_with_no_zone_are_counted_apart(report):
    tallies = report.results.query("river == 'all' and quantity != 'abundance_index'")
    assert set(tallies["year"]) == {2020}
    assert dict(zip(tallies["quantity"], tallies["value"], strict=True)) == {
        "rivers_assessed": 6,
        "rivers_compared": 5,
        "rivers_declined": 2,
        "rivers_declined_over_30": 1,  # Birch fell by exactly 30%
        "rivers_critical": 1,
        "rivers_cautious": 1,
        "rivers_healthy": 1,
        "rivers_with_bounded_zone": 2,
        "rivers_with_no_zone": 1,
    }
    assert "Not assessed in 2020, and so not in that year's count of rivers: Gum." in prose(report)


def test_the_index_leaves_out_a_partial_count_and_the_sum_a_tributary(report):
    index = report.results.query("quantity == 'abundance_index' and size == 'small'")["value"]
    whole = {river: [1000] * 5 + [run] for river, run in (LAST_RUN | {"Gum": None}).items()}
    whole["Elm"][-1] = None
    ratio = abundance.index(pd.DataFrame(whole)).change(5, (0, 0)).percent / 100 + 1
    assert index.mean() == pytest.approx(1)
    assert index.iloc[-1] / index.iloc[0] == pytest.approx(ratio)
    sums = report.frames["monitored-rivers-by-year"].iloc[-1]
    assert sums["small_counted"] == 600 + 1200 + 2000 + 1100
    assert sums["small_total"] == pytest.approx(4900 + 2 * 1000 * ratio)


def test_groups_are_in_order_and_rivers_link_to_their_reports(report):
    groups = report.frames["groups"].set_index("group")
    assert groups["assessed"].to_dict() == {"SFA 4": 3, "SFA 14A": 2, "Not given": 1}
    assert list(groups.index) == ["SFA 4", "SFA 14A", "Not given"]
    links = report.frames["rivers"].set_index("river")["url"]
    assert links[links != ""].to_dict() == {"Ash": "../rivers/ash%20%C3%A9/report.html"}


def test_rivers_off_the_island_are_mapped_without_its_coast(report):
    caption = report.blocks[1]["figure"]["caption"][0]["text"]
    assert caption == "The rivers assessed in 2020, by zone. There is no position for 1 river."


def test_each_rivers_figures_are_those_of_its_own_report(run_numbers):
    own = {"release_mortality": 0.15}
    rivers = {"rivers": ["Humber", "WAB"], "river_settings": {"Humber": own}}
    ours = run_numbers("region", year=1998, **rivers).results.query("river == 'Humber River'")
    theirs = run_notebook("river", river="Humber", year=1998, **own).results
    key = ["quantity", "size", "year"]
    ours, theirs = (
        rows.query("quantity in ['returns', 'percent_of_requirement']").set_index(key).sort_index()
        for rows in (ours, theirs)
    )
    assert ours.loc["percent_of_requirement", "low"].notna().any()
    pd.testing.assert_frame_equal(ours, theirs)


def test_the_bundled_2008_is_tallied_without_a_forecast():
    region = regions.assess()
    assert (region.year, region.tally["assessed"]) == (2008, 17)
    assert list(region.declines.loc["generation", ["rose", "fell_over_30"]]) == [15, 2]
    assert region.tributaries == ["Salmon Brook"]
    assert not any("forecasts" in vars(stock) for stock in region.stocks.values())


def test_a_river_with_one_count_still_gets_a_report(tmp_path):
    lone = run_notebook("region", data=write(tmp_path, counts="river,year,total\nOak,2020,40\n"))
    assert lone.blocks[0]["title"] == "Atlantic salmon of Oak in 2020"
    assert "There is no abundance index" in prose(lone)


@pytest.fixture(scope="module")
def daily(tmp_path_factory):
    """Fish pass for 60 days from 1 June, at each year's own daily rate. Anglers keep 120."""
    rates = {year: 20 + year % 3 for year in range(2014, 2020)}
    seasons = {"Ash": rates | {2020: 10}, "Cedar": rates | {2020: 22}, "Dogwood": {2020: 5}}
    rows = [
        f"{river},{day:%Y-%m-%d},{rate if 10 <= place < 70 else 0},0"
        for river, years in seasons.items()
        for year, rate in years.items()
        for place, day in enumerate(pd.date_range(f"{year}-05-22", periods=80))
    ]
    return write(
        tmp_path_factory.mktemp("daily"),
        daily_counts="\n".join(["river,date,small,large", *rows]),
        angling=angling(["Ash", "Cedar"], range(2014, 2020), kept=120),
        **REQUIRED,
    )


def test_in_season_the_chances_follow_from_the_count_and_the_usual_losses(daily):
    region = regions.assess(data=daily, as_of="2020-06-30")
    rivers = region.season.rivers
    assert rivers["count"].to_dict() == {"Ash": 300, "Cedar": 660, "Dogwood": 150}
    assert rivers.at["Ash", "usual"] == 630
    # Nothing is lost below the fence, and 120 of a usual 1,260 above it.
    count = region.season.predictions["Cedar"]["small"]
    run = rivers.loc["Cedar", ["run", "run_low", "run_high"]]
    assert list(run) == pytest.approx([count.total, count.low, count.high], rel=0.005)
    assert count.low < 60 * 22 < count.high
    percent = count.total / 10 * (1 - 120 / 1260)
    assert rivers.at["Cedar", "percent"] == pytest.approx(percent, rel=0.02)
    assert region.season.tally["likely"].to_dict() == {"limit": 1, "upper": 0}
    assert list(region.season.tally.loc["limit", ["unlikely", "unknown"]]) == [1, 1]
    # Dogwood's first season, cut at that date, must not pass for a whole run.
    assert (region.year, region.tally["assessed"]) == (2019, 2)


def test_a_river_whose_run_is_over_by_that_date_is_predicted_at_its_count(daily):
    rivers = regions.assess(data=daily, as_of="2020-10-31").season.rivers
    assert rivers.at["Cedar", "count"] == 60 * 22
    assert rivers.at["Cedar", "run"] == pytest.approx(60 * 22, rel=0.005)


def test_a_chance_that_lacks_the_catch_is_a_bound_and_is_counted_apart(daily, tmp_path):
    (tmp_path / "daily_counts.csv").write_bytes(Path(daily, "daily_counts.csv").read_bytes())
    region = regions.assess(data=write(tmp_path, **REQUIRED), as_of="2020-06-30")
    assert list(region.season.rivers["bound"]) == ["at most", "at most", ""]
    assert list(region.season.tally.loc["limit"]) == [0, 1, 1, 1]  # Ash falls short all the same


def test_as_of_is_the_same_as_having_no_later_counts(daily, tmp_path):
    days = pd.read_csv(f"{daily}/daily_counts.csv").query("date <= '2020-06-30' and river == 'Ash'")
    cut = write(tmp_path, daily_counts=days.to_csv(index=False))
    own = grilse.assess("Ash", data=cut).predicted_count["small"]
    for given in ({"data": daily, "as_of": "2020-06-30", "rivers": "Ash"}, {"data": cut}):
        results = run_notebook("region", **given).results.set_index(["quantity", "size", "year"])
        predicted = results.sort_index().loc[("predicted_count", "small", 2020)]
        assert list(predicted[["value", "low", "high"]]) == [own.total, own.low, own.high]
        assert ("returns", "small", 2020) not in results.index


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"as_of": "2008-07-15", "year": 2005}, "as_of is in 2008, but year is 2005"),
        ({"as_of": "2008-07-15", "season_over": True}, "season_over cannot be true"),
        ({"as_of": "15 July"}, "a date, such as"),
        ({"rivers": "WAB", "group": "region"}, "No river of this region has a value for region"),
        ({"rivers": "WAB", "river_settings": {"WAB": {"risk": 7}}}, "Western Arm Brook: Param"),
    ],
)
def test_what_cannot_work_is_refused(parameters, message):
    with pytest.raises(InputError, match=message):
        assert regions.assess(**parameters).status
