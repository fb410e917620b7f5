"""From returns to spawners, eggs and the stock's zone."""

import math
from functools import cached_property

import pandas as pd

from grilse.assessment._run import Run
from grilse.methods import bounds, escapement, fecundity, requirement, uncertainty


class Status(Run):
    @cached_property
    def spawners(self) -> pd.DataFrame:
        """Returns less every loss in the river: `small`, `large`, `all` and `bound` by year."""
        spawners = escapement.spawners(self.returns, self.losses)
        return spawners.assign(bound=bounds.of(spawners))

    @cached_property
    def eggs(self) -> pd.DataFrame:
        """The eggs of `small`, `large` and `all` spawners by year, with their `bound`."""
        eggs = fecundity.egg_deposition(self.spawners, self.records.biology)
        return eggs.assign(bound=bounds.of(self.spawners))

    @cached_property
    def requirement(self) -> float:
        """The conservation requirement in eggs; NaN if it is unknown."""
        return requirement.egg_requirement(self.facts)

    @cached_property
    def percent(self) -> pd.Series:
        """Eggs as a percentage of the requirement, by year."""
        return requirement.percent_achieved(self.eggs["all"], self.requirement)

    @cached_property
    def simulation(self) -> uncertainty.EggSimulation:
        one, assumed = self.records, self.assumptions
        return uncertainty.EggSimulation(
            self.returns,
            self.spawners,
            one.biology,
            one.angling,
            one.tagging,
            release_mortality=assumed.release_mortality,
            mortality_range=(assumed.release_mortality_low, assumed.release_mortality_high),
            seed=assumed.seed,
        )

    @cached_property
    def limits(self) -> pd.DataFrame:
        """For each whole run: `percent`, its 95% limits and the chance of each zone."""
        return self.simulation.status(self.requirement)

    @cached_property
    def quoted_limits(self) -> pd.Series | None:
        """The year's row of `limits`, if they hold away from their caveats."""
        rows = uncertainty.quotable(self.limits, self.simulation).dropna(subset="low")
        return rows.loc[self.year] if self.year in rows.index else None

    @cached_property
    def status(self) -> pd.DataFrame:
        """For each year whose eggs are known: `percent`, `low`, `high`, `zone` and `bound`."""
        percent = self.percent.dropna()
        status = percent.to_frame("percent").join(self.limits[["low", "high"]])
        bound = bounds.of(self.eggs).reindex(percent.index)
        return status.assign(zone=percent.map(requirement.zone).astype("str"), bound=bound)

    @property
    def zone(self) -> str:
        """The zone in the year assessed; empty if it is unknown."""
        return requirement.zone(self.percent.get(self.year, math.nan))

    @property
    def bound(self) -> str:
        """The bound of that year's eggs."""
        return bounds.of(self.eggs)[self.year] if self.zone else ""

    @property
    def zone_bound(self) -> str:
        """`bound`, unless the zone is certain all the same."""
        return bounds.of_zone(self.zone, self.bound)
