"""Rebuilt returns, year rules, pooled samples and fence observations: 96/106, and by hand."""

import math

import numpy as np
import pandas as pd
import pytest

from grilse.methods import early_returns, female_samples, fence_observations, periods, year_rules

NAN = math.nan


def test_returns_are_rebuilt_by_equations_5_to_7():
    stock = pd.DataFrame(
        {"returns": [2330.0, 90.0], "spawners": [1916.0, 80.0], "rebuilt": False}, [1983, 1984]
    )
    rates = pd.DataFrame(
        {
            "year": [1974, 1975, 1983, 1984],
            "exploitation_rate": [NAN, NAN, 0.14, 0.14],
            "share_below": [0.74, 0.74, NAN, NAN],
        }
    )
    counts = pd.DataFrame({"year": [1974, 1983], "small": [770.0, 2330.0]})
    catch = pd.Series({1974: 277.0, 1975: 415.0, 1983: 414.0})
    rebuilt = early_returns.rebuild(stock, counts, catch, rates)
    # 1975 has no count to add to, and 1984 no catch to rebuild from.
    assert rebuilt["rebuilt"].to_dict() == {1974: True, 1983: True, 1984: False}
    assert rebuilt["returns"].round().tolist() == [975, 2957, 90]
    assert rebuilt["spawners"].round().tolist() == [698, 2543, 80]


def test_the_share_below_leaves_out_other_years_and_catch_outside():
    angling = pd.DataFrame(
        {
            "year": [1984, 1984, 1984, 1992],
            "section": ["below", "above", "outside", "below"],
            "small_retained": [30, 10, 500, 500],
        }
    )
    assert early_returns.share_caught_below(angling, (1984, 1991)) == 0.75
    assert math.isnan(early_returns.share_caught_below(angling, (1970, 1971)))


def test_only_the_partial_count_that_a_rule_names_enters_a_mean():
    counts = pd.DataFrame(
        {"small": [10, 30, 500], "status": ["complete", "partial", "partial"]}, [1992, 1993, 1994]
    )
    rules = pd.DataFrame(
        {"year": [1992, 1993, 1994], "rule": ["keep_partial_count"] * 2 + ["start_recruit_trend"]}
    )
    kept = year_rules.keep_partial_counts(counts, rules)
    assert kept["status"].tolist() == ["complete", "kept", "partial"]
    assert periods.within(kept, (1992, 1994))["small"].mean() == 20


def test_pooled_summaries_equal_those_of_the_fish_themselves():
    years = [np.array([48.0, 50.0, 55.0]), np.array([51.0, 61.0])]
    rows = pd.DataFrame({"sexed_n": [4, 6], "females": [3, 2]})
    for measure, mean in female_samples.MEASURES.items():
        rows[mean] = [fish.mean() for fish in years]
        rows[f"{measure}_sd"] = [fish.std(ddof=1) for fish in years]
        for name, statistic in (("n", len), ("min", min), ("max", max)):
            rows[f"{measure}_{name}"] = list(map(statistic, years))
    pooled, fish = female_samples.pooled(rows), np.concatenate(years)
    found = [pooled[f"length_{name}"] for name in ("cm", "sd", "n", "min", "max")]
    assert found == pytest.approx([53, fish.std(ddof=1), 5, 48, 61])
    assert pooled["percent_female"] == 50
    assert math.isnan(female_samples.pooled(rows.assign(sexed_n=[4, NAN]))["percent_female"])


def test_postsmolts_are_a_share_of_a_run_that_includes_them():
    seen = pd.DataFrame({"year": [1995], "net_marked": 9.0, "postsmolts": 10.0}).assign(
        kelts_sampled=0.0, kelts_no_sea_year=0.0, kelts_no_sea_year_repeat=NAN
    )
    counts = pd.DataFrame({"year": [1995], "small": 80.0, "large": 10.0})
    shares = fence_observations.percentages(seen, counts).filter(like="percent_").loc[1995]
    assert shares.dropna().to_dict() == {"percent_net_marked": 10, "percent_postsmolts": 10}
