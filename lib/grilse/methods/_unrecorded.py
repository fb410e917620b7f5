"""Losses that were not recorded, estimated from the same river's nearest years that have them.

Angling is taken to be in proportion to the fish that it leaves, and so is any loss that the record
shows but does not explain. Other removals, such as broodstock, are a number of fish. The error is
lognormal. docs/methods/river.md gives the formulas, and how often the intervals hold.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from grilse.methods.escapement import SIZES

SIDES = ("below", "above")
LOSSES = ("retained", "released", "removed", "unexplained")

_NEAREST_YEARS = 5
# The variance of a loss's log rate between years, and what each year of distance adds to it. They
# are those of the bundled rivers' small salmon: released, and retained for every other loss.
_VARIANCES = defaultdict(lambda: (0.18, 0.03), released=(0.35, 0.10))
_BORROWED_YEARS = 3  # what that variance is worth beside the river's own
_WIDEST = 1.5  # SD; beyond it the upper limit is in effect the whole run
_LEAST_UNEXPLAINED = 0.02  # per spawner; less is the rounding of a count


class Cell(NamedTuple):
    """One loss of one size, on one side of the counting facility. Only removals have a `kind`."""

    size: str
    loss: str
    side: str
    kind: str = ""


class Usual(NamedTuple):
    """A loss per unit of its base, and the SD of its logarithm."""

    ratio: float
    sd: float


class Estimate(NamedTuple):
    """One unrecorded loss: its `fish`, and the `deaths` among them.

    `pool` is the size whose spawners it bears on: `all`, in a year that has only a total. `deaths`
    are negative where fish that were assumed to be above the counting facility are moved below it.
    `share` is how much the year's estimates take of the most that can have been lost.
    """

    year: int
    cell: Cell
    pool: str
    fish: float
    deaths: float
    in_proportion: bool
    sd: float
    share: float = 0.0

    def factor(self, deviations: float) -> float:
        """The loss so many SDs away, over its estimate. It never passes the fish there were."""
        rate = math.exp(deviations * self.sd)
        return rate / (1 + self.share * max(rate - 1, 0))


def usual(
    loss: str,
    lost: Mapping[int, float],
    base: Mapping[int, float],
    year: int,
    base_now: float,
    reach: int,
) -> Usual | None:
    """Σ lost / Σ base over the nearest years within `reach`, each weighted by 1 / its distance.

    Its error grows with their spread and their distance, as the fish expected get few, and as
    `base_now` departs from theirs. With no such year there is no estimate.
    """
    known = [y for y in lost if 0 < abs(y - year) <= reach and base.get(y, 0) > 0]
    years = np.array(sorted(known, key=lambda y: (abs(y - year), y))[:_NEAREST_YEARS])
    if not len(years):
        return None
    fish, bases = (np.array([values[y] for y in years]) for values in (lost, base))
    distance, count = abs(years - year), len(years)
    mean_base = np.average(bases, weights=1 / distance)
    ratio = max(np.average(fish, weights=1 / distance) / mean_base, 0)
    own = np.log1p(np.var(fish / bases) / ratio**2) * count if ratio else 0
    between, drift = _VARIANCES[loss]
    variance = (own + _BORROWED_YEARS * between) / (count - 1 + _BORROWED_YEARS) * (1 + 1 / count)
    variance += drift * np.average(distance, weights=1 / distance) + 1 / (ratio * base_now + 1)
    # A catch may follow the run or stay as it was, so half of any change in the run is in doubt.
    variance += (math.log((base_now + 1) / (mean_base + 1)) / 2) ** 2
    return Usual(ratio, min(math.sqrt(variance), _WIDEST))


def recorded(angling: pd.DataFrame, removals: pd.DataFrame) -> dict[Cell, dict[int, float]]:
    """The fish of each cell in the years that have a figure. A row with no section is above."""
    fish: dict[Cell, dict[int, float]] = defaultdict(dict)
    columns = [(angling, f"{s}_{loss}", s, loss) for s in SIZES for loss in LOSSES[:2]]
    for rows, column, size, loss in columns + [(removals, s, s, "removed") for s in SIZES]:
        kinds = rows.get("kind", [""] * len(rows))
        for year, section, kind, number in zip(
            rows["year"], rows["section"], kinds, rows[column], strict=True
        ):
            if section != "outside" and not math.isnan(number):
                by_year = fish[Cell(size, loss, section or "above", kind)]
                by_year[year] = by_year.get(year, 0) + number
    return fish


def cells(gaps: pd.DataFrame) -> list[Cell]:
    """The cell of each row of `gaps.find`."""
    return list(map(Cell, *(gaps[name] for name in Cell._fields)))


class Estimator:
    """Estimates a year's missing losses from the other years of one river.

    `gaps` are those of `gaps.find`. `left` has, by size and for `all`, the fish that the recorded
    losses leave in each whole run.
    """

    def __init__(
        self,
        angling: pd.DataFrame,
        removals: pd.DataFrame,
        gaps: pd.DataFrame,
        left: Mapping[str, Mapping[int, float]],
        *,
        release_mortality: float,
        reach: int,
    ) -> None:
        self.fish = recorded(angling, removals)
        self._left, self._reach = left, reach
        self._deaths = defaultdict(lambda: 1.0, released=release_mortality)
        wanted = gaps[gaps["missing"] | gaps["lowers_count"]]
        self._lacking = set(zip(wanted["year"], wanted["size"], wanted["loss"], strict=True))
        inside = angling[angling["section"] != "outside"]
        self._fished = set(inside["year"][(inside.filter(regex="rod|_re") > 0).any(axis=1)])

    def of_year(
        self,
        year: int,
        pool: str,
        left: float,
        wanted: Mapping[Cell, bool],
        deducted: Collection[str],
        spawners: float = 0,
    ) -> list[Estimate]:
        """The `wanted` cells that can be estimated. Each maps to whether its fish are misplaced.

        `left` are the fish of the `pool` after its recorded losses. Losses on the `deducted` sides
        have yet to come off them, and must leave any `spawners` that were counted.
        """
        numbers, rates = [], {}
        for cell, misplaced in self._with_both_sides(year, wanted).items():
            if misplaced:
                numbers += self._moved_below(year, cell, pool)
            elif cell.loss == "removed":
                known = self.fish[cell]
                if mean := usual(cell.loss, known, dict.fromkeys(known, 1), year, 1, self._reach):
                    numbers.append(self._estimate(year, cell, pool, mean.ratio, False, mean))
            elif rate := self._usual(year, cell, self._left[pool], max(left, 0)):
                rates[cell] = rate
        taken = sum(each.deaths for each in numbers if each.cell.side in deducted)
        per_survivor = sum(
            rate.ratio * self._deaths[cell.loss]
            for cell, rate in rates.items()
            if cell.side in deducted
        )
        survivors = max(left - taken, 0) / (1 + per_survivor)
        estimates = numbers + [
            self._estimate(year, cell, pool, rate.ratio * survivors, True, rate)
            for cell, rate in rates.items()
        ]
        return _within(estimates, deducted, max(left - spawners, 0))

    def _with_both_sides(self, year: int, wanted: Mapping[Cell, bool]) -> dict[Cell, bool]:
        """A catch with no figure at all is missing on both sides of the counting facility."""
        blank = [cell for cell in wanted if cell.loss != "removed" and not self._has(year, cell)]
        return dict(wanted) | {cell._replace(side=side): False for cell in blank for side in SIDES}

    def _has(self, year: int, cell: Cell) -> bool:
        return any(year in self.fish[cell._replace(side=side)] for side in SIDES)

    def _usual(self, year: int, cell: Cell, base: Mapping[int, float], now: float) -> Usual | None:
        """From years with the whole of that catch on record. Closed years say nothing of it."""
        one_side = self._has(year, cell)
        lost = {
            other: self.fish[cell].get(other, 0)
            for other in self._fished.intersection(base)
            if (other in self.fish[cell] if one_side else self._has(other, cell))
            and (other, cell.size, cell.loss) not in self._lacking
        }
        return usual(cell.loss, lost, base, year, now, self._reach)

    def _moved_below(self, year: int, cell: Cell, pool: str) -> list[Estimate]:
        """The part of a catch with no section that was below the facility, and so not above it."""
        sides = [cell._replace(side=side) for side in SIDES]
        below, above = (self.fish[each] for each in sides)
        whole = {other: number + above.get(other, 0) for other, number in below.items()}
        if not (rate := self._usual(year, cell, whole, above[year])):
            return []
        return [
            self._estimate(year, each, pool, sign * rate.ratio * above[year], False, rate)
            for each, sign in zip(sides, (1, -1), strict=True)
        ]

    def _estimate(
        self, year: int, cell: Cell, pool: str, fish: float, in_proportion: bool, rate: Usual
    ) -> Estimate:
        deaths = fish * self._deaths[cell.loss]
        return Estimate(year, cell, pool, fish, deaths, in_proportion, rate.sd)


def _within(estimates: list[Estimate], deducted: Collection[str], most: float) -> list[Estimate]:
    """The `estimates`, with those that are `deducted` scaled down to `most` deaths if need be."""
    held = [each for each in estimates if each.cell.side in deducted and each.deaths > 0]
    deaths = sum(each.deaths for each in held)
    share, scale = (deaths / most, 1) if deaths < most else (1, most / (deaths or 1))
    return [
        each._replace(fish=scale * each.fish, deaths=scale * each.deaths, share=share)
        if each in held
        else each
        for each in estimates
    ]


def usual_unexplained(
    lost: Mapping[int, float], spawners: Mapping[int, float], year: int, fish: float, reach: int
) -> Usual | None:
    """The fish per spawner that went missing in the nearest years that show how many did."""
    rate = usual("unexplained", lost, spawners, year, fish, reach)
    return rate if rate and rate.ratio >= _LEAST_UNEXPLAINED else None


def errors(seed: int, year: int, n: int) -> dict[str, np.ndarray]:
    """Standard normal draws for each loss. A heavy season is heavy for both sizes and sides."""
    rng = np.random.default_rng([seed, year, len(LOSSES)])
    return dict(zip(LOSSES, rng.standard_normal((len(LOSSES), n)), strict=True))


def drawn(
    estimates: Iterable[Estimate], spawners: float, normal: Mapping[str, np.ndarray] | None = None
) -> tuple[np.ndarray | float, np.ndarray | float]:
    """The fish taken by those `estimates` that are numbers, and the share surviving the others.

    They are draws if `normal` has the `errors`, and otherwise the estimates themselves.
    """
    taken, per_spawner = 0.0, 0.0
    for each in estimates:
        deaths = each.deaths * (np.exp(each.sd * normal[each.cell.loss]) if normal else 1)
        if not each.in_proportion:
            taken = taken + deaths
        elif spawners > 0:
            per_spawner = per_spawner + deaths / spawners
    return taken, 1 / (1 + per_spawner)
