"""Next year's returns to one river, from seven methods blended by how well each has hindcast.

Everything works on ln(returns + 1), so that a zero is a count like any other; a partial count is
a gap. docs/methods/advice.md gives the formulas and the measured errors.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from grilse import _released
from grilse.inputs import Records
from grilse.methods import _blend, _forecasters, _level, escapement
from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.recruitment import _lag
from grilse.methods.uncertainty import DRAWS

FEWEST_YEARS = 3
# Each rival of the local level, with its weight before any hindcast and that weight's SD. Those at
# 0 added nothing to it on other regions' rivers, and must earn their weight. Few rivers count
# smolts, so their worth is left mostly to the river's own record.
_RIVALS = {
    "last_value": (0.0, 0.1),
    "long_run": (0.0, 0.1),
    "recruits_per_spawner": (0.0, 0.1),
    "ricker": (0.0, 0.1),
    "smolt_survival": (0.3, 0.3),
    "shared_surprise": (0.3, 0.2),
}
METHODS = ("local_level", *_RIVALS)
_ISLAND_LAGS = {_lag(3): 0.5, _lag(4): 0.5}
_LATEST_YEARS = 5  # whose size split, or lack of one, decides what is forecast
_YEARS_IN_STEP = 4  # the sizes' errors are taken to move together until more years say otherwise


class OtherRivers(NamedTuple):
    """Input tables of the rivers to learn from, without the one being forecast."""

    returns: pd.DataFrame
    smolts: pd.DataFrame
    smolt_ages: pd.DataFrame


class Place(NamedTuple):
    """What holds where a river is. With no commercial fishery, its two figures are 0.

    Only a river `on_island` is given Newfoundland's smolt ages for want of its own, and only one
    in the `same_sea` shares its good and poor years with the river being forecast.
    """

    commercial_exploitation: float
    moratorium_year: int
    on_island: bool = True
    same_sea: bool = True


@dataclass(frozen=True)
class Forecast:
    """The median returns of one size in `year`, with the limits of an 80% interval.

    `methods` has each method's `forecast` and `weight`. `hindcasts` has, for each earlier year,
    the `observed` returns and what was forecast the year before: `value`, `low`, `high` and a
    column for each method. The log error is Student's t with `scale` and `freedom`.
    """

    year: int
    value: float
    low: float
    high: float
    scale: float
    freedom: float
    methods: pd.DataFrame
    hindcasts: pd.DataFrame
    rivers_borrowed: int

    def quantile(self, probability: np.ndarray | float) -> np.ndarray:
        """The returns that will not be exceeded with that probability."""
        error = self.scale * special.stdtrit(self.freedom, probability)
        return _fish(np.log1p(self.value) + error)


def with_river(others: OtherRivers, one: Records, returns: pd.DataFrame) -> OtherRivers:
    """`others` and one more river, whose `returns` and records replace any of its rows."""
    runs = whole_runs(returns).rename(columns={"all": "total"}).filter([*SIZES, "total", "status"])
    theirs = (runs.reset_index().assign(river=one.name), one.smolts, one.smolt_ages)
    return OtherRivers(
        *(
            pd.concat([table[table["river"] != one.name], rows], ignore_index=True)
            for table, rows in zip(others, theirs, strict=True)
        )
    )


def next_year(
    returns: pd.DataFrame,
    spawners: pd.DataFrame,
    smolts: pd.DataFrame,
    smolt_ages: pd.DataFrame,
    others: OtherRivers | None = None,
    *,
    year: int,
    commercial_exploitation: float,
    moratorium_year: int,
    on_island: bool = True,
    places: Mapping[str, Place] | None = None,
) -> dict[str, Forecast]:
    """Forecasts for `year` + 1, for each size that has three whole runs up to `year`.

    Where the latest runs are totals with no size split, the one forecast is of `all`. Nothing
    later than `year` is used, and that includes a closure in the year being forecast. Another
    river that has no entry in `places` is taken to be placed as this one is.
    """
    here = Place(commercial_exploitation, moratorium_year, on_island)
    whole = whole_runs(returns).loc[:year]
    ages_by_river = dict(iter(others.smolt_ages.groupby("river"))) if others else {}
    no_ages, forecasts = smolt_ages[:0], {}
    for size in ("all",) if _is_unsplit(whole) else SIZES:
        runs = whole[size].dropna()
        if len(runs) < FEWEST_YEARS:
            continue
        other_runs = _by_river(escapement.with_all(others.returns) if others else None, size, year)
        placed = [here, *((places or {}).get(name, here) for name in other_runs)]
        exploitation, closed, island, same_sea = map(np.array, zip(*placed, strict=True))
        years = np.arange(min([*runs.index[:1], *other_runs.index[:1]]), year + 2)
        # A large salmon may be a year or several older than a grilse: no lag or smolt run fits it.
        grilse = 1.0 if size == "small" else np.nan
        other_smolts = _by_river(others.smolts if others else None, "smolts", year)
        other_smolts = other_smolts.reindex(columns=other_runs.columns)
        own_smolts = whole_runs(smolts).set_index("year")["smolts"]
        ages = [smolt_ages, *(ages_by_river.get(name, no_ages) for name in other_runs)]
        panel = _forecasters.Panel(
            years=years,
            returns=_side_by_side(runs, other_runs, years),
            # Returns stand in for the other rivers' spawners, whose catch is seldom known.
            spawners=grilse * _side_by_side(whole_runs(spawners)[size], other_runs, years),
            smolts=grilse * _side_by_side(own_smolts, other_smolts, years),
            lags=_lags(ages, island),
            commercial_exploitation=exploitation,
            moratorium_year=closed,
            same_sea=same_sea,
        )
        forecasts[size] = _forecast(panel)
    return forecasts


def skill(hindcasts: pd.DataFrame) -> pd.DataFrame:
    """By method: `years` hindcast, mean absolute log `error`, and the `blend`'s in those years."""
    logs = np.log1p(hindcasts[["value", *METHODS]])
    errors = logs.sub(np.log1p(hindcasts["observed"]), axis=0).abs()
    blend = errors.notna().mul(errors["value"], axis=0).where(errors.notna())
    table = pd.DataFrame({"years": errors.count(), "error": errors.mean(), "blend": blend.mean()})
    return table.rename({"value": "blend"}).rename_axis("method")


def held(hindcasts: pd.DataFrame) -> pd.Series:
    """Whether each year's interval held the returns that came."""
    return hindcasts["observed"].between(hindcasts["low"], hindcasts["high"])


def draws(forecasts: dict[str, Forecast], *, seed: int, n: int = DRAWS) -> pd.DataFrame:
    """Equally likely returns of each size, as correlated as their hindcast errors have been."""
    rng = np.random.default_rng(seed)
    # Evenly spaced quantiles, shuffled: the advice then hardly moves with the seed.
    first, second = (rng.permutation(special.ndtri((np.arange(n) + 0.5) / n)) for _ in SIZES)
    both = len(forecasts) == len(SIZES)
    r = _correlation(*(made.hindcasts for made in forecasts.values())) if both else 0.0
    normal = {"all": first, "small": first, "large": r * first + np.sqrt(1 - r**2) * second}
    return pd.DataFrame(
        {size: made.quantile(special.ndtr(normal[size])) for size, made in forecasts.items()}
    )


def summary(forecasts: dict[str, Forecast], *, seed: int, n: int = DRAWS) -> pd.DataFrame:
    """`value`, `low` and `high` by size. `all` adds the two values; its limits are from `draws`."""
    rows = {size: [made.value, made.low, made.high] for size, made in forecasts.items()}
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["value", "low", "high"])
    return _with_total(table.astype(float), draws(forecasts, n=n, seed=seed))


def _with_total(table: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    table = table.rename_axis("size")
    if len(table) == len(SIZES):
        limits = runs.sum(axis=1).quantile([(1 - _blend.LEVEL) / 2, (1 + _blend.LEVEL) / 2])
        at_least = table[["low", "high"]].max().to_numpy()  # despite chance
        table.loc["all"] = [table["value"].sum(), *np.maximum(limits, at_least)]
    return table


def _draws_for(table: pd.DataFrame, forecasts: dict[str, Forecast], seed: int) -> pd.DataFrame:
    """`draws`, stretched so that each size has the value and interval that `table` gives it."""
    runs = draws(forecasts, seed=seed)
    for size, made in forecasts.items():
        low, value, high = table.loc[size, ["low", "value", "high"]]
        was, now = [0, made.low, made.value, made.high], [0, low, value, high]
        beyond = np.maximum(runs[size] / made.high, 1) if made.high else 1
        runs[size] = np.interp(runs[size], was, now) * beyond
    return runs


def _forecast(panel: _forecasters.Panel) -> Forecast:
    level, stretch = _level.local_level(panel)
    rivals = _rivals(panel, level)
    departures = np.nan_to_num(rivals - level[..., None])
    observed = panel.to_learn_from

    weights = _blend.weights(departures, observed - level, *np.transpose([*_RIVALS.values()]))
    weights *= ~np.isnan(rivals[:, 0])
    weights /= np.maximum(weights.sum(axis=1, keepdims=True), 1)
    blend = level[:, 0] + (weights * departures[:, 0]).sum(axis=1)

    errors = observed - np.column_stack([blend, level[:, 1:]])
    scale, freedom = _blend.error_scale(errors / stretch)
    # However steady the past, a count varies by at least its square root.
    scale = np.maximum(scale * stretch[:, 0], np.exp(-blend / 2))
    reach = scale * _blend.half_width(freedom)

    logs = np.column_stack([blend, blend - reach, blend + reach, level[:, 0], rivals[:, 0]])
    columns = ["value", "low", "high", *METHODS]
    made = pd.DataFrame(_fish(logs), pd.Index(panel.years, name="year"), columns)
    made.insert(0, "observed", panel.returns[:, 0])
    counted = made["observed"].notna()
    coming = made.iloc[-1]
    weight = [max(1 - weights[-1].sum(), 0), *weights[-1]]
    return Forecast(
        year=int(panel.years[-1]),
        value=float(coming["value"]),
        low=float(coming["low"]),
        high=float(coming["high"]),
        scale=float(scale[-1]),
        freedom=float(freedom[-1]),
        methods=pd.DataFrame({"forecast": coming[list(METHODS)], "weight": weight}),
        hindcasts=made[counted & (counted.cumsum() > FEWEST_YEARS)],
        rivers_borrowed=int((~np.isnan(observed - level))[:, 1:].any(axis=0).sum()),
    )


def _rivals(panel: _forecasters.Panel, level: np.ndarray) -> np.ndarray:
    made = {
        "last_value": _forecasters.last_value(panel),
        "long_run": _forecasters.long_run(panel),
        "recruits_per_spawner": _forecasters.recruits_per_spawner(panel),
        "ricker": _forecasters.ricker(panel),
        "smolt_survival": _forecasters.smolt_survival(panel),
        "shared_surprise": _forecasters.shared_surprise(panel, level),
    }
    return np.stack([made[method] for method in _RIVALS], axis=-1)


def _fish(logs: np.ndarray) -> np.ndarray:
    # The ceiling only keeps the far tail of Student's t finite.
    return np.expm1(np.clip(logs, 0, 50))


def _is_unsplit(runs: pd.DataFrame) -> bool:
    """Whether the last run is only a total, or so many before it that the sizes are stale."""
    latest = runs.reindex(columns=[*SIZES, "all"]).dropna(how="all").tail(_LATEST_YEARS)
    split = ~escapement.unsplit(latest)
    return not split.all() and not (split.iloc[-1] and split.sum() >= FEWEST_YEARS)


def _by_river(table: pd.DataFrame | None, column: str, year: int) -> pd.DataFrame:
    if table is None:
        return pd.DataFrame()
    rows = whole_runs(table[table["year"] <= year]).dropna(subset=column)
    return rows.pivot(index="year", columns="river", values=column)


def _side_by_side(own: pd.Series, others: pd.DataFrame, years: np.ndarray) -> np.ndarray:
    values = np.column_stack([own.reindex(years), others.reindex(years)]).astype(float)
    values[-1] = np.nan
    return values


def _lags(smolt_ages: list[pd.DataFrame], on_island: np.ndarray) -> dict[int, np.ndarray]:
    """A river with no ages, of its own or the island's, has no share at any lag."""
    lags = {lag: np.zeros(len(smolt_ages)) for lag in _ISLAND_LAGS}
    for river, ages in enumerate(smolt_ages):
        pairs = zip(ages["age"], ages["proportion"], strict=True)
        shares = {_lag(int(age)): share for age, share in pairs if share > 0}
        for lag, share in (shares or (_ISLAND_LAGS if on_island[river] else {})).items():
            lags.setdefault(lag, np.zeros(len(smolt_ages)))[river] = share
    return lags


def _correlation(small: pd.DataFrame, large: pd.DataFrame) -> float:
    """Of the sizes' errors, drawn toward 1: with little to go on, a bad year is bad for both."""
    errors = [np.log1p(made["observed"]) - np.log1p(made["value"]) for made in (small, large)]
    first, second = pd.concat(errors, axis=1).dropna().to_numpy().T
    spread = np.sqrt((first @ first) * (second @ second))
    seen = np.clip(first @ second / spread, -1, 1) if spread > 0 else 1.0
    return float((len(first) * seen + _YEARS_IN_STEP) / (len(first) + _YEARS_IN_STEP))


__getattr__ = _released.names(__name__, "methods", "with_neighbours")
