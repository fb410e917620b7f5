"""From next year's returns to the harvest options, and whether a catch may be named at all."""

from functools import cached_property

import pandas as pd

from grilse.assessment._outlook import Outlook
from grilse.methods import fecundity, forecast, harvest


class Harvest(Outlook):
    @cached_property
    def next_season(self) -> harvest._NextSeason:
        one, years = self.records, self.generation_years
        return harvest._NextSeason(
            forecast.draws(self.forecasts, seed=self.assumptions.seed),
            self.simulation._draw_eggs_per_spawner(years),
            self.simulation.release_mortality,
            harvest.recent_fishery(self.returns, one.angling, one.removals, years),
            self.requirement,
            self.assumptions.removal_reference,
            self.upper_reference,
        )

    @cached_property
    def last_biology(self) -> int:
        """The year of the staler size's latest biology. An undated default is this year's."""
        years = range(min([self.year, *self.biology["year"].dropna()]), self.year + 1)
        eggs = fecundity.eggs_per_spawner(self.biology, years).dropna(axis=1, how="all")
        return min((int(eggs[size].dropna().index[-1]) for size in eggs), default=self.year)

    @cached_property
    def objection(self) -> str:
        """Why no catch may be named, whatever its risk; empty if one may."""
        if self.zone == "critical" and not self.zone_bound:
            return "critical"
        if self._has_old_run:
            return "old run"
        if self.is_old(self.last_biology):
            return "old biology"
        if not self.zone:
            return "unknown zone"
        if self.may_be_critical:
            return "unused sample" if self.year in self.unused_samples else "may be critical"
        if "small" not in self.quoted_forecast.index:
            return "no forecast"
        return "" if self.next_season.can_be_assessed else "no biology"

    @cached_property
    def harvest_options(self) -> pd.DataFrame:
        """The chance of each reference point by next year's catch; empty if it is unknown.

        Against an `objection` there is only closure and release only, and on old data nothing.
        """
        if not self.requirement > 0 or self._has_old_run or self.is_old(self.last_biology):
            return pd.DataFrame()
        if "small" not in self.quoted_forecast.index or not self.next_season.can_be_assessed:
            return pd.DataFrame()
        if self.objection:
            options = self.next_season.options(self.assumptions.risk, catches=())
            return options.assign(largest=False, at_ceiling=False)
        return self.next_season.options(self.assumptions.risk)

    @cached_property
    def largest_catch(self) -> int | None:
        """The most small salmon that could be kept next year; None where no catch is named."""
        if self.objection:
            return None
        return self.next_season.largest_catch(self.assumptions.risk) or None

    @property
    def _has_old_run(self) -> bool:
        return self.is_old(self.last_whole_run.get(self.leading_size, self.year))
