"""One account of the run: estimated losses by hand, and what must hold whatever the record."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import grilse
from grilse.assessment import _review, _season_end
from grilse.methods import _unrecorded
from grilse.methods.in_season import Prediction
from grilse.present import Report, topics

CATCH = "year,section,rod_days,small_retained,small_released,large_retained,large_released"
RIVER = {
    "counts": "year,small,large;2021,1000,100;2022,1000,100;2023,1000,100;2024,500,50",
    # 2,000 eggs per small spawner and 5,000 per large.
    "biology": "size,eggs_per_spawner;small,2000;large,5000",
    "rivers": "river,egg_requirement;Test Brook,1000000",
}


def yearly(header, row, years):
    return header + "".join(f";{year},{row}" for year in years)


FISHED = yearly(CATCH, "above,500,200,100,0,20", (2021, 2022, 2023))


@pytest.fixture
def assess(tmp_path_factory):
    def run(settings=None, **tables):
        folder = tmp_path_factory.mktemp("mine")
        for name, rows in (RIVER | tables).items():
            if rows:
                (folder / f"{name}.csv").write_text(rows.replace(";", "\n"), encoding="utf-8")
        return grilse.assess("Test Brook", data=folder, **settings or {})

    return run


def results(stock):
    report = Report("Results", {}, stock.records)
    topics.results.record(report, stock)
    return report.results.set_index(["quantity", "year", "size"]).sort_index()


# A loss that is not recorded


def test_the_usual_rate_and_its_error_by_hand():
    rate = _unrecorded.usual(
        "retained", {2022: 300, 2023: 100}, {2022: 1000, 2023: 1000}, 2024, 1000, 10
    )
    ratio = (100 + 300 / 2) / 1500  # the nearer year weighs twice as much
    own = 2 * math.log(1 + 0.01 / ratio**2)
    variance = (own + 3 * 0.18) / 4 * 1.5 + 0.03 * 4 / 3 + 1 / (1000 * ratio + 1)
    assert rate == approx((ratio, math.sqrt(variance)))


def test_angling_that_is_not_in_yet_is_estimated_and_called_so(assess):
    stock = assess(angling=FISHED)
    small = stock.account.loc[2024, "small"]
    assert list(small[["retained", "released", "spawners"]]) == approx([100, 50, 395])
    assert small["retained_low"] < 60 and small["retained_high"] > 170
    assert list(small[["retained_state", "returns_state", "spawners_state"]]) == [
        "estimated",
        "recorded",
        "estimated",
    ]
    assert (stock.percent[2024], stock.bound) == (approx(103.5), "")
    recorded = results(stock)
    assert list(recorded.loc["losses_are_estimated"].index) == [(2024, "all")]
    assert recorded.loc["percent_of_requirement", 2024, "all"][["low", "high"]].notna().all()
    assert "is estimated from other years at 100 salmon" in " ".join(topics.summary.abstract(stock))
    assert topics.spawners.steps(stock).frame["small_estimated"]["Less fish retained"]
    assert 2024 not in stock.exploitation.index and 2024 not in stock.catch.index


def test_the_interval_of_a_catch_stays_within_the_run(assess):
    stock = assess(angling=f"{CATCH};2021,above,500,600,0,0,0")
    assert 300 < stock.account.at[(2024, "small"), "retained_high"] < 500


def test_closed_years_say_nothing_of_a_catch(assess):
    closed = yearly("", "above,0,0,0,0,0", (2022, 2023))
    assert assess(angling=CATCH + closed).bound == "at most"
    reopened = assess(angling=f"{CATCH};2021,above,500,200,100,0,20{closed}")
    assert reopened.account.at[(2024, "small"), "retained"] == approx(100)


@pytest.mark.parametrize(("year", "bound"), [(2012, ""), (2011, "at most")])
def test_a_catch_over_two_generations_away_gives_no_estimate(assess, year, bound):
    counts = f"year,small,large;{year},1000,100;2024,500,50"
    stock = assess(counts=counts, angling=yearly(CATCH, "above,500,200,100,0,20", [year]))
    assert stock.bound == bound


def test_an_unknown_loss_is_empty_and_its_bound_keeps_its_sampling_error(assess):
    stock = assess(rivers="river,egg_requirement;Test Brook,1263000")
    row = stock.account.loc[2024, "small"]
    assert math.isnan(row["retained"]) and row["retained_state"] == "unknown"
    percent, low, high, zone, bound = stock.status.loc[2024]
    assert (round(percent), zone, bound) == (99, "critical", "at most")
    assert math.isnan(low) and high > 120
    assert "could put that maximum as high as" in " ".join(topics.summary.abstract(stock))


def test_on_the_island_the_heaviest_angling_on_record_gives_a_floor(assess):
    stock = assess(rivers="river,egg_requirement,sfa;Test Brook,300000,5")
    # Lomond River kept 55% of its small salmon in 1984; at worst 16% die after release.
    floor = (500 * (1 - 0.55 - 0.16) * 2000 + 50 * 5000) / 3000
    assert stock.least_percent[2024] == approx(floor, abs=2)
    assert not stock.may_be_critical
    assert assess(rivers="river,egg_requirement;Test Brook,300000").may_be_critical


def test_a_catch_with_no_section_is_divided_as_in_other_years(assess):
    sections = yearly(CATCH, "below,,100,0,0,0", (2021, 2022, 2023))
    sections += yearly("", "above,,300,0,0,0", (2021, 2022, 2023))
    stock = assess(angling=f"{sections};2024,,,200,0,0,0")
    assert stock.returns.at[2024, "small"] == approx(550)
    assert (stock.spawners.at[2024, "small"], stock.bound) == (approx(350), "")
    assert list(stock.account.loc[(2024, "small"), ["retained", "retained_state"]]) == [
        approx(200),
        "recorded",
    ]


def test_an_estimated_removal_never_exceeds_the_fish(assess):
    removals = yearly("year,small,large", "700,0", (2021, 2022, 2023))
    angling = yearly(CATCH, "above,0,0,0,0,0", range(2021, 2025))
    assert assess(angling=angling, removals=removals).spawners.at[2024, "small"] == 0


def test_an_unexplained_loss_goes_on_in_a_year_with_one_measure(assess):
    angling = yearly(CATCH, "above,0,0,0,0,0", range(2021, 2026))
    spawners = "year,small,large;2022,600,60;2023,600,60;2025,300,30"
    stock = assess(angling=angling, spawners=spawners)
    assert stock.spawners.at[2024, "small"] == approx(300)
    assert stock.returns.at[2025, "small"] == approx(500)
    assert stock.spawners.at[2024, "estimated"] and stock.returns.at[2025, "estimated"]
    as_recorded = assess({"estimate_losses": False}, angling=angling, spawners=spawners)
    assert as_recorded.spawners.at[2024, "small"] == 500


def test_spawners_before_true_returns_are_minimums_and_show_no_rise(assess):
    stock = assess(spawners="year,small,large;2019,300,30;2020,300,30")
    assert list(stock.returns["bound"].loc[:2021]) == ["at least", "at least", ""]
    assert list(results(stock).loc["returns_are_minimum"].index) == [(2019, "all"), (2020, "all")]


def test_spawners_after_true_returns_are_never_forecast_with_them_as_one_series(assess):
    unlinked = assess(spawners="year,small,large;2025,300,30")
    assert unlinked.returns.loc[2025, ["basis", "bound"]].tolist() == ["spawners", "at least"]
    assert unlinked.largest_catch is None
    linked = assess(spawners="year,small,large;2022,600,60;2023,600,60;2025,300,30")
    assert linked.returns.loc[2025, ["small", "bound"]].tolist() == [approx(500), ""]
    assert np.median(linked.next_season.surviving["small"]) == approx(0.6, abs=0.01)


def test_one_count_of_spawners_changes_no_other_year(assess):
    assert assess(spawners="year,small,large;2022,600,60").spawners.at[2024, "small"] == 500


def test_each_kind_of_removal_is_estimated_apart_and_goes_on_in_the_options(assess):
    removals = yearly("year,kind,small,large", "broodstock,150,0", (2021, 2022, 2023))
    removals += ";2024,mortality,200,0"
    stock = assess(angling=FISHED + ";2024,above,0,0,0,0,0", removals=removals)
    assert stock.account.at[(2024, "small"), "removed"] == approx(350)
    assert stock.account.at[(2024, "small"), "removed_high"] < 500
    assert stock.next_season.fishery.other_removals["small"] == approx(350)


def test_a_removal_that_is_assumed_to_have_stopped_is_on_page_one(assess):
    removals = yearly("year,kind,small,large", "broodstock,150,0", range(2015, 2020))
    page_one = " ".join(topics.summary.abstract(assess(angling=FISHED, removals=removals)))
    assert "is assumed to have stopped" in page_one


def test_no_year_has_a_removal_both_estimated_and_stopped():
    years = grilse.assess("Lomond River").caveats.groupby("code")["year"].agg(set)
    assert not years["removed estimated"] & years["removal stopped"]


def test_each_bound_is_listed_with_its_own_cause(assess):
    counts = (
        "year,small,large,status;2021,900,90,;2022,900,90,partial;2023,900,90,partial;2024,900,90,"
    )
    angling = yearly(CATCH, "above,500,200,100,0,20", (2021, 2022))
    caveats = assess({"estimate_losses": False}, counts=counts, angling=angling).caveats
    bounds = caveats[caveats["code"].str.match("spawners (at|roughly)")]
    expected = {2022: "spawners at least", 2023: "spawners roughly", 2024: "spawners at most"}
    assert dict(zip(bounds["year"], bounds["code"], strict=True)) == expected


def test_a_complete_count_is_never_called_partial(assess):
    angling = yearly(CATCH, "below,100,50,0,0,0", (2021, 2022, 2023)) + FISHED.removeprefix(CATCH)
    stock = assess({"estimate_losses": False}, angling=angling + ";2024,,500,100,50,0,10")
    codes = set(stock.caveats.query("year == 2024")["code"])
    assert stock.bound == "at least" and "section unknown" in codes
    assert "spawners at least" not in codes


def test_next_seasons_entries_add_to_its_losses_and_end_none(assess):
    angling = yearly(CATCH, "above,500,100,0,30,0", (2021, 2022, 2023)) + ";2025,above,9,2,0,0,0"
    fishery = assess(angling=angling, removals="year,small,large;2025,400,0").next_season.fishery
    assert (fishery.other_removals["small"], fishery.large_retained) == (400, approx(0.3))


def test_a_catch_is_no_more_than_the_counted_spawners_allow(assess):
    row = assess(angling=FISHED, spawners="year,small,large;2024,470,50").account.loc[2024, "small"]
    assert row["retained"] + 0.1 * row["released"] == approx(30)
    assert row["retained_high"] <= 30 and row["unexplained"] == approx(0)


def test_a_catch_that_has_been_nil_is_assumed_to_be_none_and_said(assess):
    stock = assess(angling=yearly(CATCH, "above,500,0,0,0,0", (2021, 2022, 2023)))
    assert stock.account.at[(2024, "small"), "retained_state"] == "none assumed"
    assert "assumed to be zero, as it was" in " ".join(topics.summary.abstract(stock))


def test_an_authors_own_losses_and_counts_are_used_as_they_are(assess):
    stock = assess(angling=FISHED)
    stock.losses = pd.concat([stock.losses, stock.losses.tail(1).set_axis([2024])])
    assert stock.spawners.at[2024, "small"] == approx(290)
    stock.counts = stock.records.counts.assign(small=2000.0)
    assert stock.status.at[2024, "percent"] == approx(100 * (1790 * 2000 + 48 * 5000) / 1e6)


def test_gander_2008_has_an_interval_and_torrent_1996_is_not_critical():
    gander, torrent = grilse.assess("Gander River"), grilse.assess("Torrent River", year=1996)
    assert (gander.percent[2008], gander.bound) == (approx(114, abs=1), "")
    assert gander.quoted_limits["low"] < 100 < gander.quoted_limits["high"]
    assert (torrent.zone, torrent.objection) == ("healthy", "")


# What holds whatever the record

WHOLE = {
    "angling": yearly(CATCH, "above,500,100,100,10,20", range(2021, 2025))
    + yearly("", "below,100,30,0,0,0", range(2021, 2025)),
    "removals": yearly("year,small,large", "40,4", range(2021, 2025)),
    "counts": yearly("year,small,large", "800,100", range(2021, 2025)),
}


@pytest.mark.parametrize("river", ["Gander River", "Lomond River", "Western Arm Brook"])
def test_the_account_adds_up(river):
    rows = grilse.assess(river).account
    lost = rows[["retained", "removed", "unexplained"]].sum(axis=1) + 0.1 * rows["released"].fillna(
        0
    )
    known = rows["spawners"].notna()
    assert list((rows["returns"] - lost)[known]) == approx(list(rows["spawners"][known]))
    counted = rows.dropna(subset="counted")
    assert list(counted["counted"] + counted["lost_below"]) == approx(list(counted["returns"]))
    # Only a later document's revision leaves fish unexplained in the bundled data.
    unexplained = set(rows.index[rows["unexplained"].abs() > 1].get_level_values("year"))
    caveats = grilse.assess(river).caveats
    assert unexplained == set(caveats["year"][caveats["code"] == "spawners from count"])


@pytest.mark.parametrize(
    "spawners", [None, yearly("year,small,large", "325,42", range(2021, 2025))]
)
def test_the_options_give_a_past_years_status_from_its_run_and_catch(assess, spawners):
    stock = assess(spawners=spawners, **WHOLE)
    season = stock.next_season
    as_it_was = replace(
        season,
        returns=stock.returns.loc[[2024], ["small", "large"]],
        eggs_per_spawner=pd.DataFrame({"small": [2000], "large": [5000]}),
        release_mortality=0.1,
        surviving={size: np.median(drawn) for size, drawn in season.surviving.items()},
        sex_chance={},
    )
    assert as_it_was.percent(130).item() == approx(stock.percent[2024], rel=0.005)


def test_so_does_the_review_on_its_last_day(assess):
    days = "date,small,large" + "".join(f";{y}-07-01,800,100" for y in range(2021, 2025))
    stock = assess(daily_counts=days, **WHOLE)
    ended = {
        size: Prediction(182, count, pd.Series(), "ended", _quantiles=np.full(201, count))
        for size, count in (("small", 800.0), ("large", 100.0))
    }
    review = _season_end.outcome(stock, 2024, ended, pd.Index([2021, 2022, 2023]))
    assert review["run"] == approx(stock.returns.at[2024, "all"])
    assert review["percent"] == approx(stock.percent[2024], rel=0.01)
    assert review["upper"] == approx(stock.quoted_limits["healthy"], abs=0.03)


def review_of_trap(assess, recaptured, **settings):
    """A trap takes two fish a day for 60 days. The catch below it is not on record after 2020."""
    days = "date,small,large" + "".join(
        f";{day:%Y-%m-%d},{2 if 10 <= place < 70 else 0},0"
        for year in range(2021, 2025)
        for place, day in enumerate(pd.date_range(f"{year}-05-22", f"{year}-08-09"))
        if day <= pd.Timestamp("2024-06-30")
    )
    header, years = "year,stage,marked,caught,recaptured", range(2021, 2024)
    stock = assess(
        settings,
        counts="year,small,large;2020,1200,0",
        daily_counts=days,
        recaptures=yearly(header, f"small,120,299,{recaptured}", years),
        angling=yearly(CATCH, "above,500,100,0,0,0", range(2020, 2024)) + ";2020,below,9,9,0,0,0",
    )
    return _review.so_far(stock, 2024, unfinished=False)[1]


@pytest.mark.parametrize("estimate_losses", [True, False])
def test_the_review_raises_a_traps_catch_though_a_loss_below_is_unknown(assess, estimate_losses):
    review = review_of_trap(assess, recaptured=29, estimate_losses=estimate_losses)
    at_trap = 121 * 300 / 30 - 1
    assert review["run"] == approx(at_trap, rel=0.05)
    assert review["percent"] == approx((at_trap - 100) * 2000 / 10_000, rel=0.05)


def test_the_review_does_not_take_a_traps_catch_for_the_run(assess):
    review = review_of_trap(assess, recaptured=2)  # too few for an estimate
    assert review["count"] == 60
    assert not {"run", "percent", "limit"} & set(review)


@pytest.mark.parametrize(
    ("was", "blank"),
    [
        ("2024,above,500,100,100,10,20", "2024,above,500,,100,10,20"),
        ("2024,above,500,100,100,10,20", "2024,above,500,100,,,"),
        (";2024,above,500,100,100,10,20", ""),
        (";2024,40,4", ""),
    ],
)
def test_blanking_a_loss_makes_no_interval_narrower_and_no_zone_surer(assess, was, blank):
    whole = assess(**WHOLE).quoted_limits
    limits = assess(
        **{name: rows.replace(was, blank) for name, rows in WHOLE.items()}
    ).quoted_limits
    assert limits["high"] - limits["low"] > 0.99 * (whole["high"] - whole["low"])
    assert limits[["critical", "cautious", "healthy"]].max() < whole["healthy"] + 0.02


def test_no_estimate_is_below_the_fish_counted_or_killed(assess):
    recaptures = "year,stage,marked,caught,recaptured;2024,small,200,200,40;2024,large,10,10,5"
    stock = assess(
        counts="year,small,large,status;2024,900,10,partial",
        recaptures=recaptures,
        angling=f"{CATCH};2024,above,,0,0,25,0",
    )
    run = stock.returns.loc[2024]
    assert (run["small"], run["small_low"]) == (approx(201 * 201 / 41 - 1), 900)
    assert (run["large"], stock.spawners.at[2024, "large"]) == (25, 0)  # Chapman's estimate is 19


def test_a_year_of_females_alone_is_no_sex_ratio(assess):
    header = "size,year,proportion_female,sexed_n,eggs_per_female"
    biology = f"{header};small,,0.5,,4000;large,,0.8,,6000;small,2024,1,30,"
    assert assess(biology=biology).eggs.at[2024, "small"] == 500 * 2000
    with_males = assess(biology=f"{biology};large,2024,0.9,20,")
    assert with_males.eggs.at[2024, "small"] == 500 * 4000
    fish = "year,size,sex" + ";2023,small,male;2023,small,female" * 6 + ";2024,small,female" * 12
    assert assess(biology=biology.rpartition(";")[0], fish=fish).eggs.at[2024, "small"] == 1e6
