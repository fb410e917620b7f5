"""Trend, survival, forecast and harvest on small made-up rivers, each with its right result."""

import math
import runpy
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import grilse
from grilse.assessment import _place
from grilse.methods.harvest import Season
from grilse.present import harvest_options
from grilse.present.topics import harvest, outlook, recruits, survival, trend

YEARS = range(2015, 2025)
SMALL = [1000, 1120, 930, 1060, 980, 1100, 950, 1040, 1010, 990]
LARGE = [50, 56, 47, 53, 49, 55, 48, 52, 51, 50]
# Eggs per spawner: 2,016 for small salmon, and 5,040 for large.
BIOLOGY = {
    "size": ["small", "large"],
    "proportion_female": [0.7, 0.8],
    "female_weight_kg": [1.6, 3.5],
    "eggs_per_kg": 1800,
}
FLAT = {
    "year": range(1984, 1998),
    "small": [100, 104, 97, 101, 99, 103, 96, 100, 102, 98, 101, 97, 103, 100],
}
AS_RECORDED = {"estimate_losses": False}
ISLAND = {"sfa": ["5"]}
FRANCE = {"latitude": [49.5], "longitude": 0.5}


@pytest.fixture
def brook(tmp_path_factory):
    """Assesses Test Brook from tables given as dicts of columns."""

    def assessed(settings=None, river="Test Brook", **tables):
        folder = tmp_path_factory.mktemp("data")
        for name, columns in tables.items():
            rows = pd.DataFrame({"river": river} | columns)
            rows.to_csv(folder / f"{name}.csv", index=False)
        return grilse.assess(river, data=str(folder), **settings or {})

    return assessed


def fished(required, small=SMALL, large=LARGE, **catch):
    """The tables of a steady river, where anglers keep 100 a year above the fence."""
    usual = {"small_retained": 100, "small_released": 60, "large_retained": 0, "large_released": 5}
    return {
        "counts": {"year": YEARS, "small": small, "large": large},
        "angling": {"year": YEARS, "section": "above"} | usual | catch,
        "biology": BIOLOGY,
        "rivers": {"egg_requirement": [required]},
    }


class Results(dict):
    """Stands in for a report, and keeps what a topic records."""

    def record(self, quantity, values, *, size="all", year=None, **others):
        values = values[size] if isinstance(values, pd.DataFrame) else values
        by_year = values.dropna().items() if year is None else [(year, values)]
        self.update({(quantity, size, year): value for year, value in by_year})


def recorded(topic, stock):
    topic.record(results := Results(), stock)
    return results


def names_no_catch(stock):
    kept = stock.harvest_options.get("retained", pd.Series())
    return stock.largest_catch is None and not kept.any() and not recorded(harvest, stock)


# Harvest


def test_torrent_is_offered_two_fifths_of_a_poor_run_and_no_more():
    stock = grilse.assess("Torrent River")
    allowed = 0.4 * stock.forecast.at["small", "low"]
    assert allowed - 2 < stock.largest_catch <= allowed
    assert stock.harvest_options["retained"].max() == stock.largest_catch
    assert recorded(harvest, stock) == {("largest_catch", "small", 2009): stock.largest_catch}
    assert "more than 40% (the removal reference) of a poor run" in harvest.findings(stock)
    assert "a setting of this analysis, not DFO's" in harvest.assumptions(stock)[0]


def test_the_default_removal_reference_is_the_highest_share_kept_in_2009_044():
    benchmark = Path(__file__).parents[1] / "benchmarks" / "harvest.py"
    kept = runpy.run_path(str(benchmark))["shares_kept"]()
    assert kept.idxmax() == ("Lomond River", 2001)
    assert round(kept.max(), 2) == grilse.assess("Lomond River").assumptions.removal_reference


def test_a_river_may_have_its_own_references(brook):
    tables = fished(1e6) | {"rivers": {"egg_requirement": [1e6], "upper_reference_percent": 400}}
    stock = brook({"removal_reference": 0.1}, **tables)
    assert stock.largest_catch == int(0.1 * stock.forecast.at["small", "low"])
    assert stock.harvest_options["above_upper"].max() < 0.05  # 1,000 fish lay about 225%


def test_no_catch_is_named_in_the_critical_zone_though_the_forecast_rebounds(brook):
    stock = brook(**fished(1e6, [*SMALL[:-1], 380], [*LARGE[:-1], 20]))
    assert stock.next_season.largest_catch(0.25) > 0
    assert names_no_catch(stock)
    assert list(stock.harvest_options["option"]) == ["closure", "release_only"]
    said = "The stock is in the critical zone, so no retention option is given for 2025."
    assert harvest.in_brief(stock).startswith(said)
    assert harvest.findings(stock).startswith(said)


@pytest.mark.parametrize(("so_far", "named"), [(1.0, True), (0.1, False)])
def test_no_catch_is_named_once_the_season_shows_the_forecast_too_high(brook, so_far, named):
    shape = np.exp(-(((np.arange(90) - 45) / 15) ** 2))
    runs = dict(zip(YEARS, SMALL, strict=True)) | {2025: 1000 * so_far}
    days = pd.concat(
        pd.DataFrame({"date": pd.date_range(f"{year}-06-01", periods=90), "large": 0}).assign(
            small=(run * np.roll(shape, year % 3) / shape.sum()).round()
        )
        for year, run in runs.items()
    )
    tables = fished(1e6) | {"daily_counts": days[days["date"] < "2025-07-20"].to_dict("list")}
    stock = brook(**tables)
    assert stock.predicted_count["small"].total == pytest.approx(1000 * so_far, rel=0.2)
    assert (not names_no_catch(stock), bool(outlook.in_brief(stock))) == (named, named)
    assert outlook.findings(stock).endswith("no basis for advice.") != named


@pytest.mark.parametrize(
    ("last_run", "last_kept", "reason"),
    [
        (990, 100, ""),
        (380, 100, "the stock is in the critical zone"),  # 274 × 2,016 + 49.5 × 5,040 = 80%
        (990, math.nan, "the stock may be in the critical zone"),
    ],
)
def test_a_released_notebook_names_no_unsafe_catch(brook, last_run, last_kept, reason):
    kept = [100] * 9 + [last_kept]
    stock = brook(AS_RECORDED, **fished(1e6, [*SMALL[:-1], last_run], small_retained=kept))
    new = stock.next_season
    draws = stock.simulation.eggs_per_spawner(5)
    season = Season(new.returns, draws, new.release_mortality, new.fishery, 1e6)
    most = 0 if reason else int(0.4 * stock.forecast.at["small", "low"])
    assert season.options(0.25)["retained"].max() == pytest.approx(most, abs=1)
    assert (reason or "set by the removal reference") in harvest_options.verdict(season, 0.25, 2025)


@pytest.mark.parametrize(("river", "year"), [("Lomond River", 2001), ("Middle Brook", 2002)])
def test_nor_is_one_named_for_a_bundled_river_that_was_critical(river, year):
    stock = grilse.assess(river, year=year)
    assert (stock.objection, stock.largest_catch) == ("critical", None)


@pytest.mark.parametrize(
    ("required", "blank", "named"),
    [
        (1e6, "small_retained", False),  # any number may have been kept
        (2e6, "small_released", False),  # at most 102%
        (1e6, "small_released", True),  # over 170% even had every fish been released
    ],
)
def test_no_catch_is_named_where_a_bound_reaches_the_critical_zone(brook, required, blank, named):
    stock = brook(AS_RECORDED, **fished(required, **{blank: [100] * 9 + [math.nan]}))
    assert stock.bound == "at most"
    assert names_no_catch(stock) != named
    assert ("may be in the critical zone" in harvest.findings(stock)) != named


@pytest.mark.parametrize(("retained", "is_above"), [(20, False), (400, True)])
def test_page_one_says_when_the_recent_catch_is_above_the_tolerance(brook, retained, is_above):
    # 1,000 small salmon lay 2.0 million eggs, and 600 lay 1.2; the large add 0.25.
    stock = brook(**fished(1.4e6, small=[*SMALL[:-1], 1100], small_retained=retained))
    said = harvest.in_brief(stock)
    assert ("above the tolerance" in said) == is_above == (stock.largest_catch < retained)
    assert f"The figure of {stock.largest_catch} is not a quota" in said


def test_an_unclear_trend_on_page_one_does_not_hide_a_large_estimated_decline():
    fallen, steady = grilse.assess("Little River"), grilse.assess("Crabbes River")
    assert "no clear trend" in trend.in_brief(fallen) and "no clear trend" in trend.in_brief(steady)
    assert "decline of more than 30%" in trend.in_brief(fallen)
    assert "decline" not in trend.in_brief(steady)


def test_an_unknown_zone_is_given_as_the_reason(brook):
    stock = brook(**fished(1e6, large=[*LARGE[:-1], math.nan]))
    assert names_no_catch(stock)
    assert "With no zone" in harvest.findings(stock)


def test_a_long_gap_gives_no_options_and_no_forecast_in_the_abstract(brook):
    stock = brook(
        river="Northeast River (Placentia)",
        counts={"year": [2024], "small": 40, "large": 2, "status": "partial"},
        angling={"year": [2024], "small_retained": 0, "small_released": 0},
    )
    assert names_no_catch(stock)
    assert stock.harvest_options.empty
    assert "the latest total returns, those of 2002" in harvest.findings(stock)
    assert outlook.in_brief(stock) == trend.in_brief(stock) == ""
    assert outlook.findings(stock).endswith("no basis for advice.")


@pytest.mark.parametrize(
    ("partial_years", "objection"), [(0, ""), (4, "year left out"), (5, "old run")]
)
def test_a_run_is_old_after_one_generation(brook, partial_years, objection):
    tables = fished(1e6)
    tables["counts"]["status"] = ["complete"] * (10 - partial_years) + ["partial"] * partial_years
    stock = brook(**tables)
    assert stock.objection == objection
    assert bool(outlook.in_brief(stock)) == (objection != "old run")
    assert names_no_catch(stock) == bool(objection)


def test_dated_biology_grows_old_but_a_default_does_not(brook):
    stock = brook(**fished(1e6) | {"biology": BIOLOGY | {"year": 2016}})
    assert names_no_catch(stock)
    assert "the biology, last known in 2016" in harvest.findings(stock)
    both = {name: np.resize(values, 4) for name, values in BIOLOGY.items()}
    years = pd.array([2016, 2016, None, None], "Int64")
    assert brook(**fished(1e6) | {"biology": both | {"year": years}}).largest_catch


def test_release_is_not_free_because_the_river_has_been_closed(brook):
    catch = {"small_retained": 102, "small_released": 300, "large_released": 20, "rod_days": 500}
    stock = brook(**fished(1.92e6, **{name: [n] * 5 + [0] * 5 for name, n in catch.items()}))
    season = stock.next_season
    assert season.fishery.caught == pytest.approx({"small": 402 / 1018, "large": 20 / 51})
    lost = 1 - season.percent(0).mean() / season.percent(None).mean()
    assert lost == pytest.approx(0.04, abs=0.003)
    assert stock.largest_catch is None


def test_one_record_of_removals_is_not_spread_over_unrecorded_years(brook):
    stock = brook(**fished(1.2e6), removals={"year": [2024], "small": 300, "large": 0})
    assert stock.next_season.fishery.other_removals == {"small": 300, "large": 0}
    assert "assumed to be 300 small salmon" in " ".join(harvest.assumptions(stock))


# Place


@pytest.mark.parametrize(
    ("facts", "island"),
    [
        *(({"sfa": area}, True) for area in ("3", "13", "14A", "14a", "SFA 14 A", "04", "9.0")),
        *(({"sfa": area}, False) for area in ("", "1", "2", "14B", "15", "23", "Q4")),
        *(
            ({"latitude": north, "longitude": -west}, island)
            for north, west, island in [
                (51.30, 56.73, True),  # Flower's Cove
                (51.63, 55.90, True),  # Cape Norman
                (47.62, 59.30, True),  # Cape Ray
                (46.66, 53.07, True),  # Cape Race
                (51.48, 56.95, False),  # Forteau, Labrador
                (51.63, 56.69, False),  # Pinware, Labrador
                (50.50, 59.48, False),  # Harrington Harbour, Quebec
                (46.85, 56.30, False),  # Langlade, France
                (46.44, 61.10, False),  # Margaree, Nova Scotia
            ]
        ),
    ],
)
def test_a_river_is_on_the_island_by_its_area_or_its_position(facts, island):
    unknown = {"sfa": "", "latitude": math.nan, "longitude": math.nan}
    assert _place.on_island(SimpleNamespace(facts=unknown | facts, layer_names=())) == island


def test_a_bundled_river_with_no_area_or_position_is_on_the_island():
    assert grilse.assess("Indian Bay Brook").on_island


def test_a_flat_run_in_france_is_flat(brook):
    stock = brook(returns=FLAT, rivers=FRANCE)
    assert list(stock.trend) == ["small"]
    assert stock.trend["small"].percent == pytest.approx(0, abs=1)
    assert list(stock.recruits["recruits"]) == FLAT["small"]
    methods = stock.forecasts["small"].methods
    assert methods.loc[["shared_surprise", "recruits_per_spawner"], "forecast"].isna().all()
    assert methods.at["shared_surprise", "weight"] == 0
    said = [*trend.findings(stock), *trend.assumptions(stock), *outlook.assumptions(stock)]
    assert "commercial" not in " ".join([*said, trend.in_brief(stock), *outlook.cautions(stock)])


def test_on_the_island_each_default_is_used_and_named(brook):
    stock = brook(returns=FLAT, rivers=ISLAND)
    assert stock.recruits.at[1984, "recruits"] == pytest.approx(250)
    methods = stock.forecasts["small"].methods
    assert methods.loc[["shared_surprise", "recruits_per_spawner"], "forecast"].notna().all()
    said = " ".join([*trend.assumptions(stock), *outlook.assumptions(stock)])
    for default in ("5 years", "60%", "1992", "3 years old and half are 4", "good and poor years"):
        assert default in said


@pytest.mark.parametrize(
    ("own", "settings", "closure"),
    [
        ({"moratorium_year": 1990, "commercial_exploitation": 0.2}, {}, (0.2, 1990, ())),
        ({"moratorium_year": 1990}, {}, (0.6, 1990, ("commercial_exploitation",))),
        ({}, {"commercial_exploitation": 0.6}, (0.6, 1992, ("moratorium_year",))),
        (
            {"moratorium_year": 1990, "commercial_exploitation": 0.2},
            {"moratorium_year": 1995},
            (0.2, 1995, ()),
        ),
    ],
)
def test_a_closure_holds_anywhere_once_it_is_set(brook, own, settings, closure):
    stock = brook(settings, returns=FLAT, rivers=FRANCE | own)
    assert stock.closure == _place.Closure(*closure)
    assert stock.recruits.at[1984, "recruits"] == pytest.approx(100 / (1 - closure[0]))
    assert ("Newfoundland" in trend.assumptions(stock)[-1]) == bool(closure[2])


def test_an_island_river_may_have_had_no_commercial_fishery(brook):
    assert brook(returns=FLAT, rivers=ISLAND | {"commercial_exploitation": 0}).closure is None


def test_a_run_of_large_salmon_leads_with_the_whole_run_and_survives_as_both_sizes(brook):
    stock = brook(
        returns={"year": range(2013, 2021), "small": [105, 100] * 4, "large": [800, 820] * 4},
        smolts={"year": [2017, 2018, 2019], "smolts": [50600, 50700, 50800]},
    )
    small, large, both = stock.forecast["value"].round().astype(int)
    assert outlook.in_brief(stock).startswith(f"The forecast for 2021 is {both} salmon in all")
    assert f"{small} small and {large} large" in outlook.in_brief(stock)
    results = recorded(survival, stock)
    assert results["smolts", "all", 2019] == 50800
    assert results["smolt_survival", "small", 2018] == pytest.approx(100 * 105 / 50700)
    assert results["smolt_survival", "all", 2018] == pytest.approx(100 * (105 + 820) / 50700)
    assert ("smolt_survival", "all", 2019) not in results  # its large salmon are still at sea
    assert survival.findings(stock).startswith("Of the 2018 smolts, 1.8% returned")


# Trend and forecast


def test_a_collapse_to_zero_is_no_smaller_than_one_to_a_single_fish(brook):
    falling = [400, 380, 420, 390, 410, 400, 380, 395, 405, 300, 200, 100, 40, 10]
    none, one = (
        brook(returns={"year": range(2009, 2025), "small": [*falling, left, left]})
        for left in (0, 1)
    )
    assert none.trend["small"].percent < one.trend["small"].percent < -98
    assert none.trend["small"].high < -80
    assert trend.in_brief(none).startswith("The run of small salmon very likely fell over 2009")
    change = recorded(trend, none)["three_generation_change", "small", 2024]
    assert change == none.trend["small"].percent


@pytest.mark.parametrize(
    ("chance", "percent", "said"),
    [
        (
            0.97,
            -40,
            "very likely fell over 2000–2015 (probability 97%): the estimated change is −40%",
        ),
        (0.85, -40, "salmon likely fell"),
        (0.70, -40, "no clear trend"),
        (0.15, 40, "salmon likely rose"),
        (0.05, 40, "very likely rose over 2000–2015 (probability 95%)"),
    ],
)
def test_a_trend_is_worded_by_its_probability(chance, percent, said):
    change = trend.Change(2000, 2015, 16, percent, -70, 90, chance, 0.1, pd.Series())
    assert said in trend._direction("Small salmon", change)


def test_a_run_whose_catch_below_the_fence_is_not_in_yet_is_no_decline(brook):
    kept = [400] * 9 + [math.nan]
    tables = fished(1e6, [600] * 10, section="below", small_retained=kept)
    for stock, last in ((brook(**tables), 2024), (brook(AS_RECORDED, **tables), 2023)):
        assert stock.trend["small"].last == last
        assert stock.forecast.at["small", "value"] == pytest.approx(1006, abs=1)


def test_the_river_report_has_one_forecast_and_no_verdict_from_recruits():
    stock = grilse.assess("Gander River", year=1996)
    said = " ".join(recruits.findings(stock))
    assert said.startswith("Spawners replaced their parents")
    assert "1997" not in said
    assert "required" not in said
    assert ("anticipated_returns", "small", 1997) in recorded(recruits, stock)


def test_totals_get_the_trend_and_much_the_forecast_that_one_size_would(brook):
    totals, sized = (brook(returns={"year": YEARS, name: SMALL}) for name in ("total", "small"))
    assert list(totals.trend) == list(totals.forecast.index) == ["all"]
    assert totals.trend["all"].percent == sized.trend["small"].percent
    assert list(totals.forecast.loc["all"]) == pytest.approx(list(sized.forecast.iloc[0]), rel=0.05)
    assert " salmon (80% prediction interval" in outlook.in_brief(totals)
    assert len(outlook.hindcasts(totals).frame) == 7
    assert "All salmon" in trend.chart(totals).alt


def test_totals_that_join_a_bundled_series_are_forecast_at_its_usual_sizes(brook):
    stock = brook(river="Western Arm Brook", returns={"year": [2009, 2010], "total": [500, 520]})
    share = stock.large_share.at[2010, "share"]
    assert stock.forecasts["large"].hindcasts.at[2010, "observed"] == pytest.approx(520 * share)
    assert (stock.leading_trend, stock.trend["all"].last) == ("all", 2010)
