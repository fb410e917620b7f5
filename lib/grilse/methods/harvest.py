"""What next year's angling would do to the chance of meeting the egg requirement."""

import bisect
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from grilse import _released
from grilse.methods import _blend, _deposition, escapement, requirement
from grilse.methods.escapement import SIZES

_STEPS = (1, 2, 5, 10)
_LEVELS = 8
_LEAST_SHARE_SHOWN = 0.3  # the levels of catch reach at least this share of the median run


@dataclass(frozen=True)
class Fishery:
    """By size: the share of the run that is `caught`, and the `other_removals` in fish.

    `years` are those that the share of small salmon comes from, and `large_years` that of large.
    With none, every fish is taken to be caught once. `removal_years` are those averaged.
    `large_retained` is the share of the run of large salmon that anglers keep.
    """

    caught: dict[str, float]
    other_removals: dict[str, float]
    years: list[int]
    large_years: list[int] = field(default_factory=list, compare=False)
    removal_years: list[int] = field(default_factory=list, compare=False)
    large_retained: float = 0.0


def recent_fishery(
    returns: pd.DataFrame, angling: pd.DataFrame, removals: pd.DataFrame, generation_years: int
) -> Fishery:
    """Catch over returns in the latest generation of open years with kept and released fish known.

    Other removals are their mean over those years of the latest generation that record any.
    """
    angling = angling[angling["section"] != "outside"]
    runs, catch = escapement.whole_runs(returns), _open_years(angling)
    known = catch.filter(escapement._years_with_catch(angling), axis=0)
    known = known.fillna({"large_retained": 0})  # as where none may be kept
    caught, years = {}, {}
    for size in SIZES:
        handled = known[f"{size}_retained"] + known[f"{size}_released"]
        both = pd.DataFrame({"run": runs[size], "fish": handled}).dropna().sort_index()
        both = both[both["run"] > 0].tail(generation_years)
        caught[size] = float(both["fish"].sum() / both["run"].sum()) if len(both) else 1.0
        years[size] = both.index.tolist()

    last = returns.index.max()
    recent = removals["year"].between(last - generation_years + 1, last)
    taken = removals[recent & (removals["section"] != "outside")]
    by_year = taken.groupby("year")[list(SIZES)].sum(min_count=1).dropna(how="all")
    other = {size: float(mean) for size, mean in by_year.mean().fillna(0).items()}
    kept = _large_retained(runs["large"], catch["large_retained"], generation_years)
    return Fishery(caught, other, years["small"], years["large"], by_year.index.tolist(), kept)


def _large_retained(runs: pd.Series, catch: pd.Series, generation_years: int) -> float:
    """The share kept in the latest generation of open years, unless the last of them kept none."""
    both = pd.DataFrame({"run": runs[runs > 0], "kept": catch}).dropna().sort_index()
    both = both.loc[runs.index.max() - 2 * generation_years :].tail(generation_years)
    if both.empty or not catch.dropna().iloc[-1]:
        return 0.0
    return float(both["kept"].sum() / both["run"].sum())


def _open_years(angling: pd.DataFrame) -> pd.DataFrame:
    """The sections added up, in each year that had a fishery."""
    columns = ["rod_days", *(f"{s}_{fate}" for s in SIZES for fate in ("retained", "released"))]
    # One section's row may hold the whole river's releases.
    totals = angling.reindex(columns=columns).groupby(angling["year"]).sum(min_count=1)
    return totals[(totals > 0).any(axis=1)]


@dataclass(frozen=True)
class _NextSeason:
    """Equally likely next seasons: a row of `returns` and of `eggs_per_spawner` for each.

        spawners = (returns − other removals − retained − mortality × released) × surviving
        released = share caught × returns − retained, and never below zero

    The options are catches of small salmon; large salmon are retained as they have been. No catch
    is offered above `removal_reference` of the run's lower 80% limit. A size missing from either
    frame lays no eggs. By size, `surviving` has draws of the share that outlives unexplained
    losses, and `sex_chance` those of the chance in how many spawners are female.
    """

    returns: pd.DataFrame
    eggs_per_spawner: pd.DataFrame
    release_mortality: np.ndarray
    fishery: Fishery
    required: float
    removal_reference: float | None = None
    upper_reference: float = requirement.UPPER_REFERENCE
    surviving: Mapping[str, np.ndarray] = field(default_factory=dict, kw_only=True)
    sex_chance: Mapping[str, np.ndarray] = field(default_factory=dict, kw_only=True)

    # For programs that read these from an assessment's season.
    zone_checked = True
    withheld = _released.Member("methods")
    share = _released.Member("methods")

    @property
    def sizes(self) -> list[str]:
        return [size for size in self.returns if size in self.eggs_per_spawner]

    @property
    def can_be_assessed(self) -> bool:
        """Whether there is a requirement, and a forecast and biology for small salmon."""
        return self.required > 0 and "small" in self.sizes

    @property
    def poor_run(self) -> float:
        """The lower 80% limit of the run of small salmon."""
        return float(self.returns["small"].quantile((1 - _blend.LEVEL) / 2, interpolation="lower"))

    @property
    def ceiling(self) -> float:
        """The most small salmon that may be offered."""
        share = self.removal_reference
        return math.inf if share is None else math.floor(share * self.poor_run)

    def percent(self, retained: float | None) -> np.ndarray:
        """Percent of the requirement with that many small salmon kept; None is a closure."""
        eggs = np.zeros(len(self.returns))
        for size in self.sizes:
            run = self.returns[size].to_numpy()
            taken = self.fishery.other_removals[size]
            if retained is not None:
                kept = retained if size == "small" else self.fishery.large_retained * run
                released = np.maximum(self.fishery.caught[size] * run - kept, 0)
                taken = taken + kept + self.release_mortality * released
            per_spawner = self.eggs_per_spawner[size].to_numpy()
            surviving, chance = self.surviving.get(size, 1), self.sex_chance.get(size, 0)
            eggs += _deposition.eggs(run, taken, surviving, per_spawner, chance)
        return 100 * eggs / self.required

    def risk(self, retained: float | None) -> float:
        """The chance that eggs fall below the limit reference point."""
        return float(np.mean(self.percent(retained) < requirement.LIMIT_REFERENCE))

    def largest_catch(self, risk: float) -> int | None:
        """The most small salmon that can be kept within `risk`; None if release only exceeds it.

        However many eggs are to spare, it is within the `ceiling` and the fish there may be.
        """
        catches = range(int(min(self.returns["small"].quantile(risk), self.ceiling)) + 1)
        allowed = bisect.bisect_right(catches, risk, key=self.risk)
        return allowed - 1 if allowed else None

    def options(self, risk: float, catches: Iterable[int] | None = None) -> pd.DataFrame:
        """For `closure`, `release_only` and each `retention`: the chance of each reference point.

        The default `catches` are round numbers, with the `largest` among them; `at_ceiling` marks
        it where the removal reference set it. `rate` is the catch as a share of the median run,
        and `rate_in_poor_run` of its lower 80% limit.
        """
        largest, median = self.largest_catch(risk), self.returns["small"].median()
        if catches is None:
            most = min(max(_LEAST_SHARE_SHOWN * median, 1.25 * (largest or 0)), self.ceiling)
            catches = [*(n for n in _round_numbers(most) if n <= self.ceiling), largest or 0]
        levels = [("retention", catch) for catch in sorted(set(catches)) if catch > 0]
        rows = []
        for option, catch in [("closure", None), ("release_only", 0), *levels]:
            percent = self.percent(catch)
            rows.append(
                {
                    "option": option,
                    "retained": catch or 0,
                    "median_percent": np.median(percent),
                    "above_limit": np.mean(percent >= requirement.LIMIT_REFERENCE),
                    "above_upper": np.mean(percent > self.upper_reference),
                    "largest": largest is not None and catch == largest,
                }
            )
        table = pd.DataFrame(rows)
        kept = table["retained"]
        return table.assign(
            at_ceiling=table["largest"] & (kept == self.ceiling),
            rate=(kept / (median or math.nan)).mask(kept == 0, 0),
            rate_in_poor_run=(kept / (self.poor_run or math.nan)).mask(kept == 0, 0),
            below_limit=1 - table["above_limit"],
            below_upper=1 - table["above_upper"],
        )


def _round_numbers(most: float) -> range:
    """Equal steps of 1, 2 or 5 times a power of ten, ending just past `most`."""
    least_step = max(most / _LEVELS, 1)
    power = 10 ** math.floor(math.log10(least_step))
    step = next(power * step for step in _STEPS if power * step >= least_step)
    return range(step, int(most) + step + 1, step)


__getattr__ = _released.names(__name__, "methods", "Season")
