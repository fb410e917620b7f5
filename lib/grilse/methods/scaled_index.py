"""Returns scaled to a reference year, so that rivers of any size can be compared (97/117).

`returns` is a frame of one size of salmon, with a row for each year and a column for each river.
"""

from dataclasses import asdict

import pandas as pd

from grilse.methods import periods, trend


def index(returns: pd.DataFrame, reference_year: int) -> pd.DataFrame:
    """Returns / returns in the reference year; NaN for the rivers that are `unscalable`."""
    reference = _in_year(returns, reference_year)
    return returns / reference.where(reference > 0)


def unscalable(returns: pd.DataFrame, reference_year: int) -> pd.Series:
    """The rivers with no index, and why: the reference year is `missing` or `zero`."""
    reference = _in_year(returns, reference_year)
    lacking = reference[~(reference > 0)]
    return lacking.isna().map({True: "missing", False: "zero"})


def by_region(index: pd.DataFrame, regions: pd.Series) -> pd.DataFrame:
    """The mean index of each region's rivers, which all weigh the same.

    `regions` gives each river's region; a river with none is left out.
    """
    named = regions[regions != ""].reindex(index.columns)
    return index.T.groupby(named, sort=False).mean().T.rename_axis(columns=None)


def rank_from_lowest(returns: pd.DataFrame, year: int) -> pd.Series:
    """Each river's rank of `year` among all its years: 1 is the lowest, and ties share it."""
    return _in_year(returns.rank(method="min"), year)


def trends(returns: pd.DataFrame, period: tuple[int, int]) -> pd.DataFrame:
    """Each river's straight-line trend in a period, and whether it `declined` significantly."""
    years = periods.within(returns, period)
    fits = {river: trend.linear(years[river]) for river in returns}
    rows = [asdict(fit) | {"declined": fit.significant and fit.slope < 0} for fit in fits.values()]
    return pd.DataFrame(rows, index=returns.columns)


def _in_year(by_year: pd.DataFrame, year: int) -> pd.Series:
    return by_year.reindex([year]).iloc[0]
