"""Returns, spawners and recruits from catch (Reddin and Veinott 2010, equations 1 to 7).

The stock of a year is a sum of `parts`, as `grilse.methods.raising` lays them out. For each:

    small returns = its own if assessed, else small retained / angling exploitation
    large returns = its own if assessed, else small returns × large:small ratio
    spawners      = returns − retained − release mortality × released, and not below 0
    recruits      = returns / (1 − commercial exploitation)
    2SW           = large × proportion 2SW

Catch that is not known is not taken off, so those spawners are an upper bound.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from grilse.errors import InputError

_PARAMETERS = ("angling", "ratio", "commercial_small", "commercial_large", "two_sw")
_BOUNDS = [f"{name}_{side}" for name in _PARAMETERS for side in ("low", "high")]
_INDEX = ["size", "quantity", "year"]


def ranges_by_area(
    ranges: pd.DataFrame, parts: pd.DataFrame, limits: pd.DataFrame | None = None
) -> pd.DataFrame:
    """The range of every parameter for each year and area of `parts`.

    A value given for the area comes first, then bootstrap `limits` (columns as in `ranges`,
    indexed by year), then the row with no area. Past the last such row, its commercial
    rates and 2SW share are held; angling rates and ratios never are.
    """
    years = pd.Index(sorted(set(parts.year)), name="year")
    last = ranges.year[ranges.area == ""].max()
    general = _held(ranges[ranges.area == ""], years, last)
    if limits is not None:
        general = limits.reindex(index=years, columns=_BOUNDS).fillna(general)
    by_area = {
        area: _held(ranges[ranges.area == area], years, last).fillna(general)
        for area in parts.area.unique()
    }
    table = pd.concat(by_area, names=["area"]).swaplevel()
    table = table.loc[pd.MultiIndex.from_frame(parts[["year", "area"]].drop_duplicates())]
    _check_ranges(table, parts)
    return table


def extremes(parts: pd.DataFrame, ranges: pd.DataFrame, release_mortality: float) -> pd.DataFrame:
    """`minimum`, `midpoint` and `maximum`, indexed by size, quantity and year.

    The minimum pairs the highest angling rate with the lowest of every other parameter.
    """
    positions = {name: np.array([0.0, 1.0]) for name in _PARAMETERS}
    positions["angling"] = positions["angling"][::-1]
    rows = {
        (*key, year): [low, (low + high) / 2, high]
        for year, these in parts.groupby("year")
        for key, (low, high) in _totals(these, ranges, positions, release_mortality)
    }
    return _frame(rows, ["minimum", "midpoint", "maximum"])


def monte_carlo(
    parts: pd.DataFrame, ranges: pd.DataFrame, release_mortality: float, *, draws: int, seed: int
) -> pd.DataFrame:
    """`median` and 95% limits (`low`, `high`), with each parameter uniform over its range.

    Parameters are independent of each other, but one draw serves all the parts of a year: they
    share one estimate, so their errors do not cancel.
    """
    rows = {}
    for year, these in parts.groupby("year"):
        generator = np.random.default_rng([seed, year])
        positions = {name: generator.random(draws) for name in _PARAMETERS}
        for key, totals in _totals(these, ranges, positions, release_mortality):
            rows[*key, year] = np.percentile(totals, [50, 2.5, 97.5])
    return _frame(rows, ["median", "low", "high"])


def precision_index(river_years: pd.DataFrame, estimates: pd.DataFrame) -> pd.DataFrame:
    """Assessed returns / the midpoint of estimated returns, by year, for `small` and `large`.

    This is the index of the document's Fig. 2 and Results; its Methods state the inverse.
    """
    estimated = estimates.midpoint.xs("returns", level="quantity").unstack("size")
    estimated = estimated[["small", "large"]].rename_axis(columns=None)
    counted = river_years.groupby("year")[["small", "large"]].sum()
    return counted.reindex(estimated.index, fill_value=0) / estimated.where(estimated > 0)


def _totals(
    parts: pd.DataFrame,
    ranges: pd.DataFrame,
    positions: dict[str, np.ndarray],
    release_mortality: float,
) -> Iterator[tuple[tuple[str, str], np.ndarray]]:
    """One year's totals, with each parameter at `positions` (0 to 1) along its range."""
    bounds = ranges.loc[pd.MultiIndex.from_frame(parts[["year", "area"]])]
    rate = {
        name: _column(bounds[f"{name}_low"]) * (1 - at) + _column(bounds[f"{name}_high"]) * at
        for name, at in positions.items()
    }
    small = _own_or(parts.small, _column(parts.small_retained) / rate["angling"])
    large = _own_or(parts.large, small * rate["ratio"])
    raising = _column(parts.raising)
    for size, returns in (("small", small), ("large", large)):
        retained, released = (parts[f"{size}_{fate}"] for fate in ("retained", "released"))
        killed = _column(retained.fillna(0) + release_mortality * released.fillna(0))
        fish = {
            "returns": returns,
            # A low ratio can give fewer large salmon than anglers kept.
            "spawners": (returns - killed).clip(min=0),
            "recruits": returns / (1 - rate[f"commercial_{size}"]),
        }
        for quantity, values in fish.items():
            yield (size, quantity), (raising * values).sum(axis=0)
            if size == "large":
                yield ("2sw", quantity), (raising * values * rate["two_sw"]).sum(axis=0)


def _column(values: pd.Series) -> np.ndarray:
    return values.to_numpy(float)[:, np.newaxis]


def _own_or(own: pd.Series, estimate: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(_column(own)), estimate, _column(own))


def _frame(rows: dict, columns: list[str]) -> pd.DataFrame:
    index = pd.MultiIndex.from_tuples(rows, names=_INDEX)
    return pd.DataFrame(list(rows.values()), index=index, columns=columns).sort_index()


def _held(rows: pd.DataFrame, years: pd.Index, last: int) -> pd.DataFrame:
    """`rows` by year, with the commercial rates and 2SW share of `last` in later years."""
    given = rows.set_index("year")[_BOUNDS]
    steady = [name for name in _BOUNDS if name.startswith(("commercial", "two_sw"))]
    held = given[steady].reindex(years.where(years <= last, last)).set_axis(years)
    return given.reindex(years).fillna(held)


def _check_ranges(table: pd.DataFrame, parts: pd.DataFrame) -> None:
    unknown = parts.set_index(["year", "area"])[["small", "large"]].isna()
    raised = unknown.groupby(["year", "area"]).any().reindex(table.index)
    needed = {"angling": raised.small, "ratio": raised.large}
    for name in _PARAMETERS:
        low, high = table[f"{name}_low"], table[f"{name}_high"]
        faults = {
            f"{name}_low and {name}_high are needed. Add a row for that year": (
                (low.isna() | high.isna()) & needed.get(name, True)
            ),
            f"{name}_low is above {name}_high. Swap them": low > high,
            "angling_low must be above 0": (low <= 0) & (name == "angling"),
            f"{name}_high must be below 1": (high >= 1) & name.startswith("commercial"),
        }
        for fault, found in faults.items():
            if found.any():
                year, area = found.idxmax()
                raise InputError(f"parameter_ranges, {year}, {area}: {fault}.")
