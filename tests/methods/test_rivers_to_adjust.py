"""The quick search for rivers that could have a large adjustment, against the adjustment itself."""

import numpy as np
import pandas as pd

from grilse.methods import count_repair


def river(name, random, most_cut=0, most_missed=0):
    """Four seasons of sixty days. The second may start late, end early, or miss some days."""
    seasons = []
    for year in range(2019, 2023):
        small = random.poisson(40 * np.exp(-(((np.arange(60) - 30) / 10) ** 2)))
        days = pd.DataFrame({"date": pd.date_range(f"{year}-06-01", periods=60), "small": small})
        if year == 2020:
            late, early = random.integers(0, most_cut + 1, 2)
            days = days.drop(range(25, 25 + random.integers(most_missed + 1)))
            days = days.loc[late : 59 - early]
        seasons.append(days)
    return pd.concat(seasons, ignore_index=True).assign(river=name, large=np.nan)


def test_no_river_with_a_large_adjustment_is_passed_over():
    random = np.random.default_rng(1)
    rivers = {f"cut {n}": river(f"cut {n}", random, most_cut=29) for n in range(20)}
    rivers |= {f"gap {n}": river(f"gap {n}", random, most_missed=9) for n in range(6)}
    rivers["sound"] = river("sound", random, most_cut=5)
    adjusted = {
        name
        for name, days in rivers.items()
        if len(count_repair.large_adjustments(count_repair.seasons(days)))
    }
    found = count_repair.rivers_to_adjust(pd.concat(rivers.values(), ignore_index=True))
    assert {name[:3] for name in adjusted} == {"cut", "gap"}
    assert adjusted <= found
    assert "sound" not in found
