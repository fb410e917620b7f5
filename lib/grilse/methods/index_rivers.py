"""Yearly exploitation rates and large:small ratios of the assessed rivers.

Source: Reddin and Veinott (2010), the river tables of 1999 to 2008.
"""

import pandas as pd

from grilse.methods import bootstrap

# The numerator of each rate; both are over small returns.
_NUMERATORS = {"angling": "small_retained", "ratio": "large"}


def rates(river_years: pd.DataFrame, areas: pd.DataFrame) -> pd.DataFrame:
    """`river_years` with `angling` (retained / small returns) and `ratio` (large / small returns).

    A river that kept no fish has no exploitation rate, and one in an area raised by drainage has
    no ratio, its large salmon being untypical. Rows with neither are dropped.
    """
    rows = river_years[river_years.small > 0]
    untypical = rows.area.isin(areas.area[areas.drainage_from.notna()])
    rows = rows.assign(
        angling=(rows.small_retained / rows.small).where(rows.small_retained > 0),
        ratio=(rows.large / rows.small).mask(untypical),
    )
    return rows.dropna(subset=list(_NUMERATORS), how="all")


def as_tabled(river_years: pd.DataFrame, index_returns: pd.DataFrame) -> pd.DataFrame:
    """`river_years` with the returns of `index_returns`, and its `fishery` and `origin`.

    Returns that come from another source than those of `index_returns`, such as a user's
    revision, are kept unless `index_returns` was revised too.
    """
    tabled = index_returns.set_index(["river", "year"]).reindex(
        pd.MultiIndex.from_frame(river_years[["river", "year"]])
    )
    tabled = tabled.set_axis(river_years.index)
    revised = tabled.layer > index_returns.layer.min()
    use = revised | (tabled.layer_name == river_years.layer_name)
    rows = river_years.assign(
        fishery=tabled.fishery.fillna(""), origin=tabled.origin.where(use).fillna("")
    )
    rows.loc[use, ["small", "large"]] = tabled.loc[use, ["small", "large"]]
    return rows


def yearly_limits(
    rates: pd.DataFrame, *, weighted: bool, percentiles: tuple[float, float], draws: int, seed: int
) -> pd.DataFrame:
    """`bootstrap.rate_limits` of each year, in columns `angling_low`, `ratio_mean` and so on."""
    limits: dict[int, dict[str, float]] = {}
    for year, rivers in rates.sort_values("river").groupby("year"):
        for name, numerator in _NUMERATORS.items():
            used = rivers.dropna(subset=name)
            found = bootstrap.rate_limits(
                used[numerator],
                used.small,
                weighted=weighted,
                percentiles=percentiles,
                draws=draws,
                seed=[seed, year],
            )
            limits.setdefault(year, {}).update({f"{name}_{k}": v for k, v in found.items()})
    return pd.DataFrame.from_dict(limits, orient="index").rename_axis("year")
