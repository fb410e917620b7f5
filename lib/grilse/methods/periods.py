"""Means over periods of years, and change against them."""

import math
from collections.abc import Collection, Iterable

import pandas as pd
from scipy import special

from grilse.methods.escapement import whole_runs

STATISTICS = ("mean", "low", "high", "half_width", "n")


def label(period: tuple[int, int]) -> str:
    """A period as text: `1984–1989`, or `1992` for a single year."""
    first, last = period
    return str(first) if first == last else f"{first}–{last}"


def before(periods: Iterable[tuple[int, int]], year: int) -> list[tuple[int, int]]:
    """The periods cut short of `year`, which is never part of what it is compared with."""
    return list(dict.fromkeys((a, min(b, year - 1)) for a, b in periods if a < year))


def within(
    by_year: pd.DataFrame, period: tuple[int, int], exclude: Collection[int] = ()
) -> pd.DataFrame:
    """The rows that enter a period's mean: neither minimums nor excluded years."""
    rows = whole_runs(by_year)
    years = rows.index
    return rows[(years >= period[0]) & (years <= period[1]) & ~years.isin(list(exclude))]


def t_limits(centre: float, standard_error: float, n: int) -> dict[str, float]:
    """The `STATISTICS` of an estimate from `n` years, with 95% limits from Student's t."""
    half = float(special.stdtrit(n - 1, 0.975)) * standard_error if n > 1 else math.nan
    return dict(zip(STATISTICS, (centre, centre - half, centre + half, half, n), strict=True))


def mean_with_limits(values: pd.Series) -> dict[str, float]:
    """Mean ± t × SD / √n of the known values."""
    return t_limits(values.mean(), values.sem(), int(values.count()))


def means(
    by_year: pd.DataFrame, periods: Iterable[tuple[int, int]], exclude: Collection[int] = ()
) -> pd.DataFrame:
    """The `STATISTICS` of each numeric column, indexed by `period` and `statistic`."""
    columns = by_year.select_dtypes("number").columns
    names, rows = [], []
    for period in periods:
        years = within(by_year, period, exclude)
        limits = [mean_with_limits(years[column]) for column in columns]
        names.append(label(period))
        rows += [[column[statistic] for column in limits] for statistic in STATISTICS]
    index = pd.MultiIndex.from_product([names, STATISTICS], names=["period", "statistic"])
    return pd.DataFrame(rows, index=index, columns=columns, dtype=float)


def well_founded(means: pd.DataFrame, over: Iterable[tuple[int, int]]) -> pd.DataFrame:
    """The `means` of those periods, with only `n` where under half the years are known."""
    kept = means.copy()
    for first, last in over:
        name = label((first, last))
        thin = means.columns[2 * means.loc[(name, "n"), :] < last - first + 1]
        kept.loc[[(name, statistic) for statistic in STATISTICS[:-1]], thin] = math.nan
    return kept


def percent_change(value: float, base: float) -> float:
    """100 × (value − base) / base; NaN from a base of zero."""
    return 100 * (value - base) / base if base > 0 else math.nan


def change(by_year: pd.DataFrame, year: int, means: pd.DataFrame) -> pd.DataFrame:
    """Percent change of each column of `means` in `year`, against the year before and each period.

    Indexed by what the year is compared with (`against`). A minimum compares with nothing.
    """
    both = whole_runs(by_year)[means.columns].reindex([year - 1, year]).astype(float)
    bases = means[means.index.get_level_values("statistic") == "mean"].droplevel("statistic")
    bases = pd.concat([both.iloc[:1].set_axis([str(year - 1)]), bases])
    bases = bases[~bases.index.duplicated()].rename_axis("against")
    return 100 * (both.loc[year] - bases) / bases.where(bases > 0)


def generations(year: int, generation_years: int) -> list[tuple[int, int]]:
    """The generation before `year`, and the three generations before it."""
    return [(year - count * generation_years, year - 1) for count in (1, 3)]


def generations_known(
    by_year: pd.DataFrame, year: int, generation_years: int
) -> list[tuple[int, int]]:
    """`generations`, with the longer period cut to start at its first whole run.

    It is left out if it would only repeat the shorter one under a grander name.
    """
    one, three = generations(year, generation_years)
    earlier = within(by_year, (three[0], one[0] - 1)).index
    return [one, (int(earlier.min()), three[1])] if len(earlier) else [one]
