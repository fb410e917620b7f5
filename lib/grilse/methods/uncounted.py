"""How well catch gives the returns of one uncounted river, and an interval that holds them."""

import numpy as np
import pandas as pd
from scipy import stats

from grilse.methods import bootstrap


def _rate_interval(rates: pd.Series, level: float) -> dict[str, float]:
    """The `centre`, `low` and `high` of one more river's exploitation rate.

    A prediction interval on the log scale, exp(mean ± t × SD × √(1 + 1/n)), capped at 1. It holds
    the spread among rivers, which limits of their mean do not. NaN with too few rivers.
    """
    logs = np.log(rates.dropna().to_numpy(float))
    n = len(logs)
    if n < bootstrap.FEWEST_RIVERS:
        return dict.fromkeys(["centre", "low", "high"], np.nan)
    half = stats.t.ppf((1 + level) / 2, n - 1) * logs.std(ddof=1) * np.sqrt(1 + 1 / n)
    centre, low, high = np.exp(logs.mean() + np.array([0, -half, half])).clip(max=1)
    return {"centre": centre, "low": low, "high": high}


def returns_per_fish(rates: pd.DataFrame, level: float) -> pd.DataFrame:
    """Small returns for each small salmon kept in an uncounted river, by year.

    Gives `estimate`, `low` and `high`, and the number of `rivers` behind them.
    """
    years = rates.groupby("year").angling
    found = pd.DataFrame({year: _rate_interval(these, level) for year, these in years}).T
    per_fish = pd.DataFrame(
        {"estimate": 1 / found.centre, "low": 1 / found.high, "high": 1 / found.low}
    )
    return per_fish.assign(rivers=years.count()).rename_axis("year")


def returns_from_catch(river_years: pd.DataFrame, per_fish: pd.DataFrame) -> pd.DataFrame:
    """Small returns, with limits, of each river-year that has a retained catch and no count."""
    rows = river_years[river_years.small.isna() & (river_years.small_retained > 0)]
    rows = rows.set_index(["river", "year"])[["small_retained"]]
    factors = rows.join(per_fish, on="year")[["estimate", "low", "high"]]
    return rows.join(factors.mul(rows.small_retained, axis=0)).dropna()


def leave_one_out(
    rates: pd.DataFrame,
    ranges: pd.DataFrame,
    *,
    level: float,
    weighted: bool,
    percentiles: tuple[float, float],
    draws: int,
    seed: int,
) -> pd.DataFrame:
    """Rebuild each counted river's small returns from its catch, by three methods.

    `table` uses the year's row of `ranges`, which may rest partly on the river itself. `bootstrap`
    and `prediction` use only the year's other rivers. Each row has the `count`, the `estimate`
    (the midpoint for the first two), `low`, `high`, the percent `error`, and `held`.
    """
    fished = rates.dropna(subset="angling").sort_values(["year", "river"])
    general = ranges[ranges.area == ""].set_index("year").reindex(fished.year.unique())
    rows = []
    for river in fished.itertuples():
        others = fished[(fished.year == river.year) & (fished.river != river.river)]
        resampled = bootstrap.rate_limits(
            others.small_retained,
            others.small,
            weighted=weighted,
            percentiles=percentiles,
            draws=draws,
            seed=[seed, river.year],
        )
        limits = {
            "table": {side: general.at[river.year, f"angling_{side}"] for side in ("low", "high")},
            "bootstrap": resampled,
            "prediction": _rate_interval(others.angling, level),
        }
        for method, rate in limits.items():
            low, high = river.small_retained / rate["high"], river.small_retained / rate["low"]
            middle = river.small_retained / rate["centre"] if "centre" in rate else (low + high) / 2
            rows.append((method, river.river, river.year, river.small, middle, low, high))
    columns = ["method", "river", "year", "count", "estimate", "low", "high"]
    trials = pd.DataFrame(rows, columns=columns).dropna()
    return trials.assign(
        error=100 * (trials.estimate / trials["count"] - 1),
        held=trials["count"].between(trials.low, trials.high),
    )


def performance(trials: pd.DataFrame, by: str | list[str] = "method") -> pd.DataFrame:
    """How often the range held the count, the median errors (%), and the median high / low."""
    groups = trials.assign(
        miss=trials.error.abs(), width=trials.high / trials.low, percent=100.0 * trials.held
    ).groupby(by, sort=False)
    return groups.agg(
        trials=("held", "size"),
        held=("held", "sum"),
        percent_held=("percent", "mean"),
        median_error=("error", "median"),
        median_absolute_error=("miss", "median"),
        width=("width", "median"),
    )
