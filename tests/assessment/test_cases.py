"""Made-up records with a gap or a contradiction, each with its right answer worked by hand."""

import re
from itertools import count

import numpy as np
import pandas as pd
import pytest

import grilse
from grilse.assessment import region
from grilse.present.topics import summary

RIVER = "Test River"
YEARS = list(range(2012, 2024))
STEADY = np.array([1000, 1075, 950, 1025, 975, 1050, 925, 1000, 1050, 975, 1025, 1000])
EGGS_PER_SPAWNER = {"size": ["small", "large"], "eggs_per_spawner": [2000, 5000]}
# The run and its peak day, in seasons counted daily.
SEASONS = {
    2016: (1000, 29.5),
    2017: (1080, 31.5),
    2018: (950, 27.5),
    2019: (1020, 30.5),
    2020: (980, 28.5),
    2021: (1050, 29.5),
    2022: (940, 31.5),
    2023: (1000, 28.5),
}


def fish(small, large=0, years=YEARS, **columns):
    return pd.DataFrame({"year": years, "small": small, "large": large, **columns})


def angling(years=YEARS, section="above", **catch):
    none = dict.fromkeys(
        ["small_retained", "small_released", "large_retained", "large_released"], 0
    )
    return pd.DataFrame({"year": years, "section": section} | none | catch)


def season(year, run, peak, days=60):
    """The first `days` of a bell-shaped run of small salmon that lasts 60 days."""
    shape = np.exp(-0.5 * ((np.arange(60) - peak) / 8) ** 2)
    daily = np.diff(np.round(run * shape.cumsum() / shape.sum()), prepend=0)
    dates = pd.date_range(f"{year}-06-01", periods=days)
    return pd.DataFrame({"date": dates, "small": daily[:days], "large": 0})


def daily_counts(*in_progress):
    return pd.concat([*(season(year, *run) for year, run in SEASONS.items()), *in_progress])


def page_one(stock):
    return " ".join(summary.abstract(stock))


@pytest.fixture
def write(tmp_path):
    """Write tables to a new folder. Those with no river column are of `RIVER`."""
    numbers = count()

    def write(**tables):
        folder = tmp_path / str(next(numbers))
        folder.mkdir()
        for name, columns in tables.items():
            table = pd.DataFrame(columns)
            table = table if "river" in table else table.assign(river=RIVER)
            table.to_csv(folder / f"{name}.csv", index=False, float_format="%.10g")
        return folder

    return write


@pytest.fixture
def river(write):
    """A river's folder. Unless given, it has no angling and lays `EGGS_PER_SPAWNER`."""

    def river(requirement, **tables):
        usual = {"angling": angling(), "biology": EGGS_PER_SPAWNER}
        return write(rivers={"egg_requirement": [requirement]}, **usual | tables)

    return river


@pytest.fixture
def assess(river):
    return lambda requirement, **tables: grilse.assess(RIVER, data=river(requirement, **tables))


# Losses that are not recorded


def test_one_blank_release_leaves_the_zone_as_uncertain_as_it_was(assess):
    blank, control = (
        assess(
            2e6,
            counts=fish(STEADY),
            angling=angling(small_retained=10, small_released=[5] * 11 + [last]),
        )
        for last in (None, 5)
    )
    status, limits = blank.status.loc[2023], ["low", "high"]
    assert status["bound"] == ""
    assert status["percent"] == pytest.approx(98.95, abs=0.1)  # (1,000 − 10 − 0.5) × 2,000 eggs
    assert status[limits].tolist() == pytest.approx(control.status.loc[2023, limits].tolist(), 0.03)
    assert blank.quoted_limits["critical"] == pytest.approx(0.54, abs=0.05)
    assert re.search("estimated", page_one(blank))


@pytest.mark.parametrize("fallen", [[900, 700, 560], [560]], ids=["three years", "one year"])
def test_years_with_no_catch_below_the_fence_stay_in_the_forecast(assess, fallen):
    counts = fish([*2 * STEADY[: -len(fallen)], *fallen])
    gap, control = (
        assess(
            1e6,
            counts=counts,
            angling=pd.concat([angling(), angling(years, "below", small_retained=20)]),
        )
        for years in (YEARS[: -len(fallen)], YEARS)
    )
    # The usual catch below is 20 fish, or 1% of the run.
    assert 565 <= gap.returns.loc[2023, "small"] <= 581
    assert gap.returns.loc[2023, "bound"] == ""
    forecast = control.forecast.loc["small", "value"]
    assert gap.forecast.loc["small", "value"] == pytest.approx(forecast, rel=0.05)
    assert (gap.largest_catch or 0) <= 1.25 * control.largest_catch < 560
    assert re.search("estimated", page_one(gap))


# Counted spawners


def test_spawners_counted_after_the_fence_ends_are_in_the_forecast(assess):
    fenced, later = 2 * STEADY[:9], [800, 650, 550]
    stock = assess(1e6, counts=fish(fenced, years=YEARS[:9]), spawners=fish(later, years=YEARS[9:]))
    control = assess(1e6, counts=fish([*fenced, *later]))  # with no losses, the same fish
    assert stock.returns.loc[2021:, "small"].tolist() == pytest.approx(later)
    assert stock.status.loc[2023, "percent"] == pytest.approx(110)
    forecast = control.forecast.loc["small", "value"]
    assert stock.forecast.loc["small", "value"] == pytest.approx(forecast, rel=0.05)
    assert (stock.largest_catch or 0) <= 1.25 * (control.largest_catch or 0) < 550


def test_spawners_alone_have_a_trend_a_forecast_and_a_place_in_the_region(write):
    small = {
        "Alder Brook": [594, 561, 516, 479, 435, 409, 373, 339, 303, 247, 207, 196],
        "Birch River": [1205, 1117, 1044, 980, 901, 811, 732, 675, 585, 504, 454, 358],
        "Cedar River": [885, 839, 799, 737, 657, 609, 573, 510, 456, 381, 343, 267],
    }
    large = {
        "Alder Brook": [92, 83, 80, 71, 66, 65, 64, 58, 51, 44, 42, 34],
        "Birch River": [183, 168, 162, 151, 144, 131, 116, 109, 99, 91, 78, 73],
        "Cedar River": [131, 124, 120, 113, 106, 98, 88, 84, 72, 66, 63, 50],
    }
    data = write(spawners=pd.concat(fish(small[name], large[name], river=name) for name in small))
    stock = grilse.assess("Alder Brook", data=data)
    assert stock.returns.loc[2023, ["all", "basis"]].tolist() == [230, "spawners alone"]
    assert stock.trend["all"].percent == pytest.approx(100 * (230 / 686 - 1), abs=5)
    assert "small" in stock.forecast.index
    assert re.search("spawners", page_one(stock), re.IGNORECASE)

    # Against the means of 2018–2022: 230 / 345.6, 431 / 688.6 and 317 / 527.2.
    rivers = region.assess(data=data)
    assert rivers.declines.loc["generation", ["compared", "fell_over_30"]].tolist() == [3, 3]
    assert rivers.index_changes["all"].percent == pytest.approx(-37, abs=3)


def test_the_region_counts_declines_in_spawners(write):
    years, names = YEARS[2:], ("Snorkel Brook", "Swim Creek")
    fallen = [fish([1000] * 9 + [300], [100] * 9 + [30], years, river=name) for name in names]
    steady = fish(range(1000, 1100, 10), 100, years, river="Fence River")
    rivers = region.assess(data=write(counts=steady, spawners=pd.concat(fallen)))
    expected = {"compared": 3, "rose": 1, "fell": 2, "fell_over_30": 2, "no_base": 0}
    assert rivers.declines.loc["generation", list(expected)].to_dict() == expected
    assert rivers.steep_falls.to_dict() == pytest.approx(dict.fromkeys(names, -70))  # 330 / 1,100
    assert rivers.index_changes["all"].percent < -30


# What goes on next year, and this season


def test_a_loss_between_the_fence_and_spawning_goes_on_in_the_options(assess):
    stock = assess(2e6, counts=fish(2 * STEADY), spawners=fish(np.round(0.55 * 2 * STEADY)))
    assert stock.status.loc[2023, "percent"] == pytest.approx(110)
    closure = stock.harvest_options.set_index("option").loc["closure"]
    assert closure["median_percent"] == pytest.approx(110, abs=5)  # 0.55 × 2,008 × 2,000 eggs
    assert stock.largest_catch is None
    assert stock.next_season.risk(599) > 0.7  # 0.55 × 1,409 spawners are 77% of the requirement
    assert re.search("unexplained|not explain|unaccounted|not accounted", page_one(stock))


def test_the_retention_of_large_salmon_goes_on_in_the_options(assess):
    stock = assess(
        4.1e6,
        counts=fish(0.4 * STEADY, STEADY),
        angling=angling(small_retained=50, large_retained=300),
        biology={"size": ["small", "large"], "eggs_per_spawner": [300, 6000]},
    )
    assert stock.status.loc[2023, "percent"] == pytest.approx(105)  # 700 × 6,000 + 350 × 300
    assert 0.35 < stock.next_season.risk(126) < 0.55  # 704 × 6,000 + 276 × 300 is also 105%
    assert stock.largest_catch is None
    assert re.search(r"large salmon[^.]*(retain|retention)|ret[ae][^.]*large", page_one(stock))


def test_the_review_deducts_fish_already_taken(river):
    data = river(
        560_000,
        daily_counts=daily_counts(season(2024, 500, 29.5, days=45)),
        angling=angling(list(SEASONS)),
        removals=fish(300, years=[*SEASONS, 2024], kind="broodstock", section="above"),
    )
    review = region.assess(data=data).season.rivers.iloc[0]
    assert review["count"] == 485
    assert review["percent"] == pytest.approx(72, abs=3)  # (502 − 300) × 2,000 eggs
    assert review["limit"] < 0.1


@pytest.mark.parametrize("released", [None, 0], ids=["releases blank", "none released"])
def test_the_review_takes_no_losses_from_closed_years(river, released):
    catch = {"small_retained": [0, 0] + [350] * 6, "small_released": [0, 0] + [released] * 6}
    data = river(
        1.6e6,
        daily_counts=daily_counts(season(2024, 1000, 29.5, days=38)),
        angling=angling(list(SEASONS), **catch),
    )
    review = region.assess(data=data).season.rivers.iloc[0]
    assert review["percent"] == pytest.approx(81, abs=3)  # 996 × 0.65 × 2,000 eggs
    assert review["limit"] < 0.2


def test_a_total_is_split_for_the_forecast(assess):
    counts = fish([*2 * STEADY[:-1], None], [100] * 11 + [None], total=[None] * 11 + [2100])
    stock, control = assess(1.6e6, counts=counts), assess(1.6e6, counts=fish(2 * STEADY, 100))
    # 100 of 2,100 are large: 2,000 × 2,000 + 100 × 5,000 eggs.
    assert stock.status.loc[2023, "percent"] == pytest.approx(281.25, abs=1)
    assert stock.objection == ""
    forecast = stock.forecast.loc[["small", "large"], "value"]
    assert forecast.tolist() == pytest.approx([2000, 100], rel=0.05)
    assert stock.largest_catch == pytest.approx(control.largest_catch, rel=0.1)


# Two sources for one year


def test_an_estimate_below_a_partial_count_gives_way_to_it(assess):
    studies = {"marked": [60, 20], "caught": [100, 20], "recaptured": 10}  # Chapman: 559 and 39
    stock = assess(
        1.5e6,
        counts=fish([950, 900], [50, 40], [2022, 2023], status=["complete", "partial"]),
        recaptures={"year": 2023, "stage": ["small", "large"], **studies},
        angling=angling([2022, 2023]),
    )
    assert stock.returns.loc[2023, ["small", "large", "bound"]].tolist() == [900, 40, "at least"]
    assert stock.status.loc[2023, "percent"] == pytest.approx(133.33, abs=0.01)  # 2,000,000 eggs
    assert stock.status.loc[2023, "bound"] == "at least"


def test_a_yearly_total_below_the_daily_sum_gives_way_to_it(assess):
    stock = assess(
        1.6e6,
        counts=fish(500, years=[2023]),
        daily_counts=daily_counts(),
        angling=angling(list(SEASONS)),
    )
    assert stock.returns.loc[2023, "small"] == 1000
    assert stock.status.loc[2023, "percent"] == pytest.approx(125)
    assert "disagree" in page_one(stock)
    assert stock.largest_catch is None


def test_fish_retained_below_the_traps_never_reached_them(assess):
    studies = {"marked": [499, 49], "caught": [499, 49], "recaptured": [249, 24]}  # 999 and 99
    stock = assess(
        2.2e6,
        recaptures={"year": 2023, "stage": ["small", "large"], **studies},
        angling=pd.concat([angling([2023], "below", small_retained=300), angling([2023])]),
    )
    assert stock.returns.loc[2023, "small"] == pytest.approx(1299)
    assert stock.spawners.loc[2023, "small"] == pytest.approx(999)
    assert stock.status.loc[2023, "percent"] == pytest.approx(113.32, abs=0.01)  # 2,493,000 eggs


# Biology


def test_a_row_of_fecundity_does_not_displace_the_fish_sexed(assess):
    biology = {
        "size": ["small", "large", "small"],
        "year": [None, None, 2023],
        "proportion_female": [0.75, 0.75, None],
        "female_weight_kg": [1.6, 3.5, None],
        "eggs_per_kg": [1800, 1800, 1750],
    }
    sexed = {"sex": ["female"] * 30 + ["male"] * 70, "weight_kg": [1.5, 1.7] * 50}
    sample = {"year": 2023, "size": "small", **sexed}
    stock = assess(1.3e6, counts=fish(STEADY), biology=biology, fish=sample)
    # 1,000 × 0.30 × 1.6 × 1,750 eggs
    assert stock.status.loc[2023, "percent"] == pytest.approx(64.62, abs=0.01)
    assert (stock.zone, stock.largest_catch) == ("critical", None)


def test_three_fish_do_not_override_the_default(assess):
    biology = {
        "size": ["small", "large", "small"],
        "year": [None, None, 2023],
        "proportion_female": [0.5, 0.75, 1],
        "sexed_n": [500, 100, 3],
        "female_weight_kg": [1.6, 3.5, None],
        "eggs_per_kg": [1800, 1800, None],
    }
    stock = assess(1.6e6, counts=fish(STEADY), biology=biology)
    # The default alone gives 90%. Weighed as 80 fish beside the three, it gives 43 / 83, or 93.3%.
    assert 89.9 < stock.status.loc[2023, "percent"] < 93.4
    assert stock.zone == "critical"


def test_sixteen_fish_carry_the_chance_in_how_many_are_female(assess):
    biology = {"proportion_female": [0.5, 0.75], "eggs_per_female": [3000, 7000]}
    stock = assess(
        15_000,
        counts=fish([14, 17, 12, 15, 18, 13, 16, 15, 14, 17, 15, 16]),
        biology={"size": ["small", "large"], **biology},
    )
    status = stock.status.loc[2023]
    assert status["percent"] == pytest.approx(160)
    # Binomial(16, 0.5) alone gives 4–12 females, or 80–240%; varying biology widens it to 71–261%.
    assert 60 < status["low"] <= 80
    assert 240 <= status["high"] < 290
    assert stock.quoted_limits["critical"] == pytest.approx(0.10, abs=0.04)
