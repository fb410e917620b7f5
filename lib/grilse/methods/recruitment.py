"""Recruits per spawner of small salmon, and the returns that they anticipate.

A `stock` is a frame by year with `recruits` and `spawners`; `smolt_ages` is one river's table.
A grilse returns smolt age + 2 years after its parents: a winter as an egg, and one at sea.
"""

from collections.abc import Iterable, Mapping

import pandas as pd

from grilse.methods.escapement import whole_runs

_YEARS_BEYOND_SMOLT_AGE = 2


def counted_stock(returns: pd.DataFrame, spawners: pd.DataFrame) -> pd.DataFrame:
    """`returns` and `spawners` of small salmon in the years with a whole run."""
    both = {"returns": whole_runs(returns)["small"], "spawners": whole_runs(spawners)["small"]}
    return pd.DataFrame(both).dropna(subset="returns").assign(rebuilt=False)


def rebuild_from_catch(
    stock: pd.DataFrame, retained: pd.Series, angling_exploitation: float
) -> pd.DataFrame:
    """Add the years with catch but no count, marked `rebuilt` (97/41, equation 5).

    Returns = retained catch / exploitation rate, and spawners = returns − catch.
    """
    catch = retained.dropna().drop(stock.index, errors="ignore")
    returns = catch / angling_exploitation
    rebuilt = pd.DataFrame({"returns": returns, "spawners": returns - catch, "rebuilt": True})
    return pd.concat([rebuilt, stock]).sort_index()


def share_reaching_river(year: int, commercial_exploitation: float, moratorium_year: int) -> float:
    """The share of a year's recruits that escaped the commercial fishery."""
    return 1 - commercial_exploitation if year < moratorium_year else 1.0


def add_recruits(
    stock: pd.DataFrame, commercial_exploitation: float, moratorium_year: int
) -> pd.DataFrame:
    """Recruits = returns / (1 − commercial exploitation) while it lasted (97/41, equation 4)."""
    share = [share_reaching_river(y, commercial_exploitation, moratorium_year) for y in stock.index]
    return stock.assign(recruits=stock["returns"] / share)


def recruits_per_spawner(stock: pd.DataFrame, smolt_ages: pd.DataFrame) -> pd.DataFrame:
    """The offspring of each spawning year, by smolt age (97/41, equation 6).

    For each age there is `recruits_<age>` and `ratio_<age>`; `recruits_total` and `ratio_total`
    need every age to be back. `ratio_return_year` adds up the ratios of the fish that came back
    together in `return_year`, the year in which this row's oldest smolts did.
    """
    shares = _shares(smolt_ages)
    recruits = pd.DataFrame(
        {age: share * _shifted(stock["recruits"], _lag(age)) for age, share in shares.items()}
    )
    ratios = recruits.div(stock["spawners"].where(stock["spawners"] > 0), axis=0)
    oldest = max(shares)
    together = sum(_shifted(ratios[age], oldest - age) for age in shares)
    return stock.join(
        [
            recruits.assign(total=recruits.sum(axis=1, skipna=False)).add_prefix("recruits_"),
            ratios.assign(total=ratios.sum(axis=1, skipna=False)).add_prefix("ratio_"),
        ]
    ).assign(return_year=stock.index + _lag(oldest), ratio_return_year=together)


def recent_years(year: int, count: int, moratorium_year: int) -> range:
    """The last `count` return years to `year`, without reaching back across the moratorium."""
    first = year - count + 1
    return range(max(first, moratorium_year) if year >= moratorium_year else first, year + 1)


def anticipated_returns(
    stock: pd.DataFrame, smolt_ages: pd.DataFrame, year: int, base_years: Iterable[int]
) -> pd.DataFrame:
    """Recruits expected in `year`: Σ over smolt ages of R/S × parents (97/41, equation 7).

    The rows take each age's `mean`, `high` and `low` ratio over the fish that returned in
    `base_years`. That range is no prediction interval. `total` is NaN with unknown parents.
    """
    base_years = list(base_years)
    spawners = stock["spawners"]
    ratios, fish = {}, {}
    for age, share in _shares(smolt_ages).items():
        parents = spawners.where(spawners > 0).reindex([y - _lag(age) for y in base_years])
        seen = share * stock["recruits"].reindex(base_years) / parents.to_numpy()
        ratio = pd.Series({"mean": seen.mean(), "high": seen.max(), "low": seen.min()})
        ratios[f"ratio_{age}"] = ratio
        fish[f"small_{age}"] = ratio * spawners.get(year - _lag(age), float("nan"))
    return pd.DataFrame({**ratios, **fish, "total": sum(fish.values())}).rename_axis("case")


def all_sizes_factor(returns: pd.DataFrame, years: Iterable[int]) -> float:
    """1 / mean proportion of small salmon: raises small to all returns (97/41, equation 8)."""
    runs = whole_runs(returns).reindex(list(years))
    return float(1 / (runs["small"] / runs["all"]).mean())


def precision(
    stock: pd.DataFrame, smolt_ages: pd.DataFrame, base_years: Mapping[int, Iterable[int]]
) -> pd.DataFrame:
    """Anticipated against observed recruits, for each year that `base_years` maps to its base.

    `difference` is observed − anticipated, and `percent` is that as a percentage of observed.
    """
    rows = {
        year: anticipated_returns(stock, smolt_ages, year, base).loc["mean"]
        for year, base in base_years.items()
    }
    if not rows:
        return pd.DataFrame(columns=["total", "observed", "difference", "percent"], dtype=float)
    table = pd.DataFrame(rows).T.rename_axis("year")
    observed = stock["recruits"].reindex(table.index)
    difference = observed - table["total"]
    percent = 100 * difference / observed.where(observed > 0)
    return table.assign(observed=observed, difference=difference, percent=percent)


def replacement(spawners: pd.Series, smolt_ages: pd.DataFrame) -> pd.DataFrame:
    """Each year's `spawners`, their `parents` weighted by smolt age, and whether `replaced`."""
    weighted = [q * _shifted(spawners, -_lag(age)) for age, q in _shares(smolt_ages).items()]
    parents = sum(weighted) if weighted else spawners * float("nan")
    table = pd.DataFrame({"parents": parents, "spawners": spawners}).dropna()
    return table.assign(replaced=table["spawners"] >= table["parents"])


def _shares(smolt_ages: pd.DataFrame) -> dict[int, float]:
    ages = smolt_ages[smolt_ages["proportion"] > 0].sort_values("age")
    return dict(zip(ages["age"].astype(int), ages["proportion"], strict=True))


def _lag(smolt_age: int) -> int:
    return smolt_age + _YEARS_BEYOND_SMOLT_AGE


def _shifted(by_year: pd.Series, years: int) -> pd.Series:
    """The value `years` later, by calendar year rather than by row, so that gaps stay gaps."""
    return by_year.reindex(by_year.index + years).set_axis(by_year.index)
