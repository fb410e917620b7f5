"""From the stock's history to its trend, next year's returns and the harvest options."""

import math
from functools import cached_property

import pandas as pd

from grilse import inputs
from grilse.assessment._run import Run
from grilse.assessment._status import Status
from grilse.methods import fecundity, forecast, generations, harvest, recruitment, survival


class Outlook(Status):
    @cached_property
    def trend(self) -> dict[str, generations.Change]:
        """The change over three generations, by size."""
        return generations.changes(
            self.returns, year=self.year, generation_years=self.generation_years, **self._closure
        )

    @cached_property
    def survival(self) -> pd.DataFrame:
        """Survival at sea, by smolt year."""
        return survival.smolt_to_adult(self.records.smolts, self.returns)

    @cached_property
    def recruits(self) -> pd.DataFrame:
        """The `returns`, `spawners` and `recruits` of small salmon, by year."""
        counted = recruitment.counted_stock(self.returns, self.spawners)
        return recruitment.add_recruits(counted, **self._closure)

    @cached_property
    def replacement(self) -> pd.DataFrame:
        """Each year's small spawners against their parents."""
        return recruitment.replacement(self.recruits["spawners"], self.records.smolt_ages)

    @cached_property
    def cohorts(self) -> pd.DataFrame:
        """The offspring of each year's spawners. It needs smolt ages."""
        return recruitment.recruits_per_spawner(self.recruits, self.records.smolt_ages)

    @cached_property
    def anticipated_recruits(self) -> pd.DataFrame:
        """Next year's recruits by the documents' recruits per spawner. It needs smolt ages."""
        closed, ages = self._closure["moratorium_year"], self.records.smolt_ages
        recent = recruitment.recent_years(self.year, self.assumptions.ratio_years, closed)
        return recruitment.anticipated_returns(self.recruits, ages, self.year + 1, recent)

    @cached_property
    def anticipated_returns(self) -> pd.Series:
        """The `mean`, `low` and `high` of those recruits that would reach the river."""
        share = recruitment.share_reaching_river(self.year + 1, **self._closure)
        return share * self.anticipated_recruits["total"]

    @cached_property
    def spawners_required(self) -> float:
        """The requirement in small salmon, at the year's biology."""
        eggs = fecundity.eggs_per_spawner(self.records.biology, [self.year]).at[self.year, "small"]
        return self.requirement / (eggs or math.nan)

    @cached_property
    def neighbours(self) -> list[Run]:
        """The rivers named in `neighbours`, assessed as this one is."""
        records, assumed = self._all_records, self.assumptions
        named = {records.resolve(name) for name in assumed.neighbours or []} - {self.river}
        shared = {
            "release_mortality": assumed.release_mortality,
            "days_before_washout": assumed.days_before_washout,
        }
        return [Run(records, name, **shared) for name in sorted(named)]

    @cached_property
    def other_rivers(self) -> forecast.OtherRivers:
        """What the forecast learns from: the bundled rivers, and the `neighbours`."""
        others = published_rivers(self.river, self.year)
        for neighbour in self.neighbours:
            others = forecast.with_river(others, neighbour.records, neighbour.returns)
        return others

    @cached_property
    def forecasts(self) -> dict[str, forecast.Forecast]:
        """Next year's returns by size, each with its methods and hindcasts."""
        one = self.records
        own = (self.returns, self.spawners, one.smolts, one.smolt_ages)
        return forecast.next_year(*own, self.other_rivers, year=self.year, **self._closure)

    @cached_property
    def forecast(self) -> pd.DataFrame:
        """Next year's returns by size: `value`, and the `low` and `high` of an 80% interval."""
        return forecast.summary(self.forecasts, seed=self.assumptions.seed)

    @cached_property
    def next_season(self) -> harvest.Season:
        one, years = self.records, self.generation_years
        return harvest.Season(
            forecast.draws(self.forecasts, seed=self.assumptions.seed),
            self.simulation.eggs_per_spawner(years),
            self.simulation.release_mortality,
            harvest.recent_fishery(self.returns, one.angling, one.removals, years),
            self.requirement,
        )

    @cached_property
    def harvest_options(self) -> pd.DataFrame:
        """The chance of each reference point by next year's catch; empty if it is unknown."""
        season = self.next_season
        return season.options(self.assumptions.risk) if season.can_be_assessed else pd.DataFrame()

    @property
    def _closure(self) -> dict:
        return {
            "commercial_exploitation": self.assumptions.commercial_exploitation,
            "moratorium_year": self.assumptions.moratorium_year,
        }


def published_rivers(river: str, year: int) -> forecast.OtherRivers:
    """The bundled rivers but this one, up to `year`.

    A user's other rivers come in only by name, so that a new count for one river does not change
    the advice for every other.
    """
    published = inputs.load(year=year)
    tables = (published.returns, published.smolts, published.smolt_ages)
    return forecast.OtherRivers(*(table[table["river"] != river] for table in tables))
