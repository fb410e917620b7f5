"""Harvest options, against hand calculation and against seasons with a known truth."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from grilse.methods import forecast, harvest
from grilse.present.topics.harvest import in_brief

N = 2000
ANGLING = [
    "year",
    "section",
    "small_retained",
    "small_released",
    "large_retained",
    "large_released",
]
REMOVALS = ["year", "section", "small", "large"]


def season(small, large=0.0, *, caught=0.0, other=0.0, required=1e6):
    """Small salmon lay 1,000 eggs each and large 5,000; a tenth of released fish die."""
    returns = pd.DataFrame({"small": small, "large": large}, range(N), dtype=float)
    eggs = pd.DataFrame({"small": 1000.0, "large": 5000.0}, returns.index)
    fishery = harvest.Fishery({"small": caught, "large": caught}, {"small": other, "large": 0}, [])
    return harvest.Season(returns, eggs, np.full(N, 0.1), fishery, required)


@pytest.mark.parametrize(
    ("poor_seasons", "risk", "said", "ending"),
    [
        (504, 0.25, "just over 25%", "The risk is above the 25% tolerance"),
        (500, 0.25, "25%", "a retained catch of 1,000 small salmon"),
        (512, 0.25, "26%", "The risk is above the 25% tolerance"),
        (250, 0.125, "just within 12.5%", "a retained catch of 1,000 small salmon"),
    ],
)
def test_a_rounded_risk_never_contradicts_the_verdict(poor_seasons, risk, said, ending):
    coming = season(np.where(np.arange(N) < poor_seasons, 500, 2000))
    stock = SimpleNamespace(
        **{"year": 2023, "zone": "healthy", "objection": "", "recent_catch": None},
        **{"returns": pd.DataFrame(columns=["basis"]), "mostly_large": False},
        assumptions=SimpleNamespace(risk=risk, removal_reference=0.4),
        next_season=coming,
        _added_losses=pd.Series(dtype=float),
        forecast=pd.DataFrame({"low": {"small": 500}}),
        harvest_options=coming.options(risk),
        largest_catch=coming.largest_catch(risk),
    )
    verdict = in_brief(stock)
    assert f"limit reference point in 2024 is {said}." in verdict
    assert ending in verdict


def test_each_option_by_hand():
    coming = season(1200, 100, caught=0.25, other=50)
    assert coming.percent(None)[0] == pytest.approx(115 + 50)
    assert coming.percent(0)[0] == pytest.approx((1150 - 30) / 10 + (100 - 2.5) / 2)
    assert coming.percent(200)[0] == pytest.approx((1150 - 200 - 10) / 10 + 48.75)
    assert coming.percent(400)[0] == pytest.approx((1150 - 400) / 10 + 48.75)
    assert coming.percent(5000)[0] == pytest.approx(48.75)


@pytest.mark.parametrize("risk", [0.05, 0.25, 0.5])
def test_the_largest_catch_is_the_surplus_in_a_run_that_poor(risk):
    runs = stats.lognorm(0.3, scale=2000)
    coming = season(runs.ppf((np.arange(N) + 0.5) / N))
    largest = coming.largest_catch(risk)
    assert largest == pytest.approx(runs.ppf(risk) - 1000, abs=3)
    assert coming.risk(largest) <= risk < coming.risk(largest + 1)


def test_no_catch_is_offered_where_release_alone_is_too_risky():
    coming = season(1005, caught=0.5)
    assert (coming.risk(None), coming.risk(0), coming.largest_catch(0.25)) == (0, 1, None)
    assert not coming.options(0.25)["largest"].any()


def test_the_catch_is_bounded_by_the_run_where_large_salmon_meet_the_limit_alone():
    assert season(300, 400).largest_catch(0.25) == 300


def test_options_run_from_closure_to_past_the_largest_catch():
    options = season(np.linspace(1000, 3000, N), caught=0.2).options(0.25)
    assert list(options["option"][:3]) == ["closure", "release_only", "retention"]
    assert options["above_limit"].is_monotonic_decreasing
    assert options.loc[0, "above_upper"] == pytest.approx(0.75, abs=0.001)
    assert list(options.loc[options["largest"], "retained"]) == [500]
    assert options["retained"].iloc[-1] > 500


@pytest.mark.parametrize("reference", [0.0, 0.15, 0.4])
def test_no_option_keeps_more_than_the_removal_reference_of_a_poor_run(reference):
    runs = stats.lognorm(0.3, scale=2000)
    coming = season(runs.ppf((np.arange(N) + 0.5) / N), 400)
    options = replace(coming, removal_reference=reference).options(0.25)
    most = options.iloc[-1]
    assert reference * runs.ppf(0.1) - 2 < most["retained"] <= reference * runs.ppf(0.1)
    assert most["largest"]
    assert most["rate"] == pytest.approx(most["retained"] / 2000, abs=1e-4)
    assert most["rate_in_poor_run"] == pytest.approx(reference, abs=1e-3)


def test_closed_and_unrecorded_years_say_nothing_of_the_share_caught():
    returns = pd.DataFrame({"small": 1000.0, "large": 100.0}, range(2000, 2005))
    rows = [
        (2000, "", 100, 300, 0, 20, 50),
        (2001, "", 100, 100, 0, np.nan, 50),
        (2002, "", 0, 0, 0, 0, 10),  # fished in vain, which does count
        (2003, "", 0, 0, 0, 0, 0),
        (2004, "below", 70, 70, 0, 7, 50),
        (2004, "above", np.nan, np.nan, np.nan, np.nan, 50),
    ]
    angling = pd.DataFrame(rows, columns=[*ANGLING, "rod_days"])
    fishery = harvest.recent_fishery(returns, angling, pd.DataFrame(columns=REMOVALS), 5)
    assert fishery.caught == {"small": 0.2, "large": 0.1}
    assert (fishery.years, fishery.large_years) == ([2000, 2001, 2002], [2000, 2002])


def test_the_recent_fishery_uses_only_years_with_kept_and_released_fish_known():
    returns = pd.DataFrame({"small": 1000.0, "large": 100.0}, range(2000, 2004))
    rows = [
        (2000, "", 900, 0, 0, 90),
        (2001, "below", 100, 50, 0, 10),
        (2001, "outside", 500, 500, 0, 50),
        (2002, "", 150, 100, 0, 0),
        (2003, "", 400, np.nan, 0, np.nan),
    ]
    angling = pd.DataFrame(rows, columns=ANGLING)
    removals = pd.DataFrame([(2003, "above", 40, 2), (2000, "above", 99, 9)], columns=REMOVALS)
    assert harvest.recent_fishery(returns, angling, removals, 2) == harvest.Fishery(
        {"small": 0.2, "large": 0.05}, {"small": 40, "large": 2}, [2001, 2002]
    )
    unknown = harvest.recent_fishery(returns, angling.iloc[-1:], removals, 2)
    assert (unknown.caught, unknown.years) == ({"small": 1, "large": 1}, [])


@pytest.mark.slow
def test_taking_the_largest_catch_misses_the_limit_about_one_year_in_four():
    rng = np.random.default_rng(1)
    nothing = pd.DataFrame(columns=["year", "smolts", "age", "proportion"])
    risks = []
    for _ in range(120):
        runs = pd.DataFrame(
            {"small": rng.lognormal(8, 0.3, 15), "large": np.nan}, range(2000, 2015)
        )
        made = forecast.next_year(
            runs, runs, nothing, nothing, year=2014, commercial_exploitation=0, moratorium_year=1992
        )
        catch = season(forecast.draws(made, seed=0, n=N)["small"]).largest_catch(0.25)
        risks.append(stats.norm.cdf(np.log(1000 + catch), 8, 0.3))
    assert np.mean(risks) == pytest.approx(0.25, abs=0.04)
