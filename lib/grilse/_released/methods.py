"""Names that have left `grilse.methods`.

The first river notebook makes a `Season` itself, and passes it neither the stock's status nor a
removal reference. So `eggs_per_spawner` marks its draws with the latest year's eggs, and a season
of such draws caps the catch, and offers none from a stock that may be critical.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from grilse.inputs import Records
from grilse.methods import bounds, escapement, fecundity, forecast, run_timing
from grilse.methods.harvest import _NextSeason
from grilse.methods.uncertainty import EggSimulation

_REMOVAL_REFERENCE = 0.40  # the highest share kept in any river-year of Research Document 2009/044


@dataclass(frozen=True)
class Season(_NextSeason):
    """Next year's seasons, with no catch offered while `withheld`, nor above its `share`."""

    zone_checked: bool = False

    @property
    def ceiling(self) -> float:
        if self.withheld:
            return 0
        return math.inf if self.share is None else math.floor(self.share * self.poor_run)


def _withheld(self: Season) -> str:
    """`critical` or `may be critical`, if the stock is so and the caller has not checked."""
    least, most = self.eggs_per_spawner.attrs.get("latest_eggs", (math.inf, math.inf))
    if self.zone_checked or least >= self.required:
        return ""
    return "critical" if most < self.required else "may be critical"


def _share(self: Season) -> float | None:
    """`removal_reference`, or the default one for the draws of a simulation."""
    if self.removal_reference is None and "latest_eggs" in self.eggs_per_spawner.attrs:
        return _REMOVAL_REFERENCE
    return self.removal_reference


withheld, share = property(_withheld), property(_share)


def eggs_per_spawner(self: EggSimulation, latest: int) -> pd.DataFrame:
    """By size, draws for a year like any of the `latest` years whose biology is known."""
    draws = self._draw_eggs_per_spawner(latest)
    draws.attrs["latest_eggs"] = _least_and_most(*self._latest)
    return draws


def _least_and_most(spawners: pd.DataFrame, biology: pd.DataFrame) -> tuple[float, float]:
    """What one year's eggs lie between, given its bound and any size whose eggs are unknown."""
    eggs, bound = fecundity.egg_deposition(spawners, biology), set(bounds.of(spawners))
    known = float(eggs[list(escapement.SIZES)].sum(axis=1).sum())
    too_low = bound & {bounds.AT_LEAST, bounds.ROUGHLY} or not eggs["all"].count()
    too_high = bound & {bounds.AT_MOST, bounds.ROUGHLY}
    return 0 if too_high else known, math.inf if too_low else known


def varied(self: EggSimulation, year: int) -> set[str]:
    """The inputs whose error that year's limits carry."""
    shares = self.influence(year)
    return {name for name, _size in shares.index[shares > 0]}


def quotable(status: pd.DataFrame, simulation: EggSimulation) -> pd.DataFrame:
    """The last year of `status`, if its limits can be quoted away from their caveats.

    They cannot if the eggs are only a bound, or if release mortality is all that they carry.
    """
    last = status.tail(1)
    if last.empty or not last["catch_known"].all():
        return last[:0]
    return last if simulation.varied(last.index[0]) - {"release_mortality"} else last[:0]


def with_neighbours(
    others: forecast.OtherRivers, neighbours: Iterable[Records], *, release_mortality: float
) -> forecast.OtherRivers:
    """`forecast.with_river` for each of `neighbours`, from its records alone."""
    for one in neighbours:
        returns = escapement.river_returns(
            one, release_mortality, counts=run_timing.yearly_counts(one)
        )
        others = forecast.with_river(others, one, returns)
    return others
