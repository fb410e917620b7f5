"""Creel and sample summaries, against hand calculation. The scorecard compares them with print."""

import numpy as np
import pandas as pd
import pytest

from grilse.methods import composition, creel

PERIODS = pd.DataFrame(
    {"exit": ["Boat", "Stair"], "scheduled": [7, 4], "surveyed": [7, 2], "small_retained": [9, 27]}
).assign(daily_limit=1, week=24, period="A", small_released=[0, 3], large_released=[1, 0])


def test_each_exit_is_raised_for_its_own_missed_periods():
    assert creel.season_catch(PERIODS).tolist() == [9 + 27 * 2, 6, 1]


def test_pooling_the_exits_raises_the_retained_catch_by_one_factor():
    assert creel.season_catch(PERIODS, pool_exits=True).tolist() == [36 * 11 / 9, 6, 1]


def test_table_10_whole_river_in_1998():
    site = pd.Series([552.0, 593.0, 35.0], creel.CATCHES)
    assert creel.whole_river(site, 247 / 563, 0.354).tolist() == [1258, 1351, 99]


def test_pooled_lengths_are_those_of_the_fish_themselves():
    fish = {1990: np.array([50.0, 52, 57]), 1991: np.array([55.0, 61])}
    yearly = pd.DataFrame(
        [
            (year, cm.size, cm.mean(), cm.std(ddof=1), cm.min(), cm.max())
            for year, cm in fish.items()
        ],
        columns=["year", "length_n", "length", "length_sd", "length_min", "length_max"],
    ).assign(size="small", sexed=[3, 1], females=[2, 1], weight_n=0)
    yearly[["weight", "weight_sd", "weight_min", "weight_max"]] = np.nan
    pooled = composition.sizes(yearly, []).set_index("years").loc[composition._ALL_YEARS]
    assert pooled.length_sd == pytest.approx(np.concatenate([*fish.values()]).std(ddof=1))
    assert pooled[["length", "length_min", "length_max", "percent_female"]].tolist() == [
        55,
        50,
        61,
        75,
    ]


def test_ages_pool_fish_and_not_percentages():
    aged = pd.DataFrame({"year": [1990, 1991, 1991], "age": ["2", "3", "4"], "fish": [1, 6, 3]})
    table = composition.ages(aged.assign(size="small"), [(1990, 1991)]).set_index("years")
    assert table.loc["1990–1991", ["percent_2", "total", "mean"]].tolist() == [10, 10, 3.2]
