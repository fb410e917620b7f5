"""Survival at sea, from smolts to adults."""

import pandas as pd

from grilse.methods.escapement import whole_runs


def smolt_to_adult(smolts: pd.DataFrame, returns: pd.DataFrame) -> pd.DataFrame:
    """Percent `survival` of each year's smolts to small salmon a year later (96/106, Table 11).

    Repeat spawners are left out where `proportion_virgin` is known. A partial count of either
    smolts or adults gives no survival.
    """
    runs = smolts.set_index("year").sort_index().dropna(subset="smolts")
    back = whole_runs(returns)["small"].reindex(runs.index + 1).set_axis(runs.index)
    virgin = back * runs["proportion_virgin"].fillna(1)
    counted = runs["smolts"].where((runs["smolts"] > 0) & (runs["status"] != "partial"))
    return runs[["smolts", "proportion_virgin"]].assign(
        returns=back, virgin_returns=virgin, survival=100 * virgin / counted
    )


def with_large_salmon(by_smolt_year: pd.DataFrame, returns: pd.DataFrame) -> pd.DataFrame:
    """`smolt_to_adult` with the `large_returns` of two years on, and `survival_all` counting them.

    Every large salmon is taken to be back for the first time, after two winters at sea.
    """
    years = by_smolt_year.index
    large = whole_runs(returns)["large"].reindex(years + 2).set_axis(years)
    both = by_smolt_year["survival"] + 100 * large / by_smolt_year["smolts"]
    return by_smolt_year.assign(large_returns=large, survival_all=both)
