"""Catch, effort and catch per rod day in one river's recreational fishery."""

from collections.abc import Collection, Sequence

import pandas as pd

from grilse.methods import gaps, periods


def catch_and_effort(angling: pd.DataFrame) -> pd.DataFrame:
    """A river's sections added up by year, with totals and `cpue` (all fish caught per rod day).

    A total is the sum of what was recorded: released fish were not, in early years.
    """
    small, large = ["small_retained", "small_released"], ["large_retained", "large_released"]
    catch = angling.groupby("year")[["rod_days", *small, *large]].sum(min_count=1)
    totals = {
        "small_total": small,
        "large_total": large,
        "retained": [small[0], large[0]],
        "released": [small[1], large[1]],
        "total": small + large,
    }
    for name, parts in totals.items():
        catch[name] = catch[parts].sum(axis=1, min_count=1)
    return catch.assign(cpue=catch["total"] / catch["rod_days"].where(catch["rod_days"] > 0))


def part_recorded(angling: pd.DataFrame) -> pd.DataFrame:
    """By year: whether its `effort`, and its `catch`, are recorded for only part of the fishery.

    Effort with no section is the whole river's. Releases count from the first year that has any.
    """
    years = angling["year"]
    caught = angling.filter(regex="_(retained|released)$").sum(axis=1) > 0
    given = angling["rod_days"].notna()
    whole = (given & (angling["section"] == "")).groupby(years).any()
    effort = (caught & ~given).groupby(years).any() & given.groupby(years).any() & ~whole
    lacking = gaps.in_catch(angling)
    begun = {size: years[angling[f"{size}_released"].notna()].min() for size in ("small", "large")}
    late = lacking["year"] >= lacking["size"].map(begun).astype(float)
    short = lacking.loc[(lacking["loss"] == "retained") | late, "year"]
    return pd.DataFrame({"effort": effort, "catch": effort.index.isin(short)})


def mean_cpue(catch: pd.DataFrame) -> dict[str, float]:
    """Σ catch / Σ effort, with the ratio estimator's limits (as in 97/41 and 96/106).

    Its standard error is that of the mean of catch − CPUE × effort, over mean effort.
    """
    years = catch[catch["cpue"].notna()]
    effort = years["rod_days"].mean()
    cpue = years["total"].mean() / effort
    residuals = years["total"] - cpue * years["rod_days"]
    return periods.t_limits(cpue, residuals.sem() / effort, len(years))


def period_means(
    catch: pd.DataFrame, over: Sequence[tuple[int, int]], exclude: Collection[int] = ()
) -> pd.DataFrame:
    """`periods.means` of catch and effort, with CPUE as a ratio of sums."""
    means = periods.means(catch, over, exclude)
    cpue = [mean_cpue(periods.within(catch, period, exclude)) for period in over]
    return means.assign(cpue=[limits[name] for limits in cpue for name in periods.STATISTICS])


def retained_in_area(angling: pd.DataFrame) -> pd.Series:
    """Small salmon kept each year, leaving out the catch outside the assessed area."""
    inside = angling[angling["section"] != "outside"]
    return inside.groupby("year")["small_retained"].sum(min_count=1)


def exploitation_rate(retained: pd.Series, returns: pd.Series) -> pd.Series:
    """The share of each year's returns that anglers kept."""
    return (retained / returns.where(returns > 0)).dropna()
