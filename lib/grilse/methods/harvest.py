"""What next year's angling would do to the chance of meeting the egg requirement."""

import bisect
import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from grilse.methods import escapement, requirement
from grilse.methods.escapement import SIZES

_STEPS = (1, 2, 5, 10)
_LEVELS = 8
_LEAST_SHARE_SHOWN = 0.3  # the levels of catch reach at least this share of the median run


@dataclass(frozen=True)
class Fishery:
    """By size: the share of the run that is `caught`, and the `other_removals` in fish.

    `years` are those the shares come from. With none, every fish is taken to be caught once.
    """

    caught: dict[str, float]
    other_removals: dict[str, float]
    years: list[int]


def recent_fishery(
    returns: pd.DataFrame, angling: pd.DataFrame, removals: pd.DataFrame, generation_years: int
) -> Fishery:
    """Catch over returns in the latest generation of years with both kept and released fish known.

    Other removals are their mean over the latest generation of whole runs.
    """
    runs = escapement.whole_runs(returns)[list(SIZES)].dropna(subset="small")
    handled = escapement.losses(angling, release_mortality=1)
    with_releases = angling.loc[angling["section"] != "outside"].dropna(subset="small_released")
    known = handled[handled["catch_known"] & handled.index.isin(with_releases["year"])]
    years = sorted(set(known.index) & set(runs.index[runs["small"] > 0]))[-generation_years:]
    recent = runs.index[-generation_years:]
    taken = removals[(removals["section"] != "outside") & removals["year"].isin(recent)]

    caught = {}
    for size in SIZES:
        run = runs.loc[years, size].dropna()
        fish = known.loc[run.index, [f"{size}_below", f"{size}_above"]].to_numpy().sum()
        caught[size] = float(fish / run.sum()) if run.sum() > 0 else 1.0
    other = {size: float(taken[size].sum() / max(len(recent), 1)) for size in SIZES}
    return Fishery(caught, other, years)


@dataclass(frozen=True)
class Season:
    """Equally likely next seasons: a row of `returns` and of `eggs_per_spawner` for each.

        spawners = returns − other removals − retained − release mortality × released
        released = share caught × returns − retained, and never below zero

    Only small salmon are retained. A size missing from either frame lays no eggs.
    """

    returns: pd.DataFrame
    eggs_per_spawner: pd.DataFrame
    release_mortality: np.ndarray
    fishery: Fishery
    required: float

    @property
    def sizes(self) -> list[str]:
        return [size for size in self.returns if size in self.eggs_per_spawner]

    @property
    def can_be_assessed(self) -> bool:
        """Whether there is a requirement, and a forecast and biology for small salmon."""
        return self.required > 0 and "small" in self.sizes

    def percent(self, retained: float | None) -> np.ndarray:
        """Percent of the requirement with that many kept: 0 is release only, None a closure."""
        eggs = np.zeros(len(self.returns))
        for size in self.sizes:
            run = self.returns[size].to_numpy()
            left = run - self.fishery.other_removals[size]
            if retained is not None:
                kept = retained if size == "small" else 0
                released = np.maximum(self.fishery.caught[size] * run - kept, 0)
                left = left - kept - self.release_mortality * released
            eggs += np.maximum(left, 0) * self.eggs_per_spawner[size].to_numpy()
        return 100 * eggs / self.required

    def risk(self, retained: float | None) -> float:
        """The chance that eggs fall below the limit reference point."""
        return float(np.mean(self.percent(retained) < requirement.LIMIT_REFERENCE))

    def largest_catch(self, risk: float) -> int | None:
        """The most small salmon that can be kept within `risk`; None if release only exceeds it.

        Where large salmon would meet the limit alone, the bound is the small salmon there may be.
        """
        catches = range(int(self.returns["small"].quantile(risk)) + 1)
        allowed = bisect.bisect_right(catches, risk, key=self.risk)
        return allowed - 1 if allowed else None

    def options(self, risk: float, catches: Iterable[int] | None = None) -> pd.DataFrame:
        """For `closure`, `release_only` and each `retention`: the chance of each reference point.

        The default `catches` are round numbers, with the `largest` within `risk` among them.
        """
        largest = self.largest_catch(risk)
        if catches is None:
            most = max(_LEAST_SHARE_SHOWN * self.returns["small"].median(), 1.25 * (largest or 0))
            catches = [*_round_numbers(most), largest or 0]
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
                    "above_upper": np.mean(percent > requirement.UPPER_REFERENCE),
                    "largest": largest is not None and catch == largest,
                }
            )
        return pd.DataFrame(rows)


def _round_numbers(most: float) -> range:
    """Equal steps of 1, 2 or 5 times a power of ten, ending just past `most`."""
    least_step = max(most / _LEVELS, 1)
    power = 10 ** math.floor(math.log10(least_step))
    step = next(power * step for step in _STEPS if power * step >= least_step)
    return range(step, int(most) + step + 1, step)
