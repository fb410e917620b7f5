"""From the stock's history to its trend, and next year's returns."""

from functools import cached_property

import pandas as pd

from grilse import inputs
from grilse.assessment import _place
from grilse.assessment._run import Run
from grilse.assessment._status import Status
from grilse.methods import forecast, generations, recruitment, survival
from grilse.methods.escapement import SIZES, whole_runs, with_all
from grilse.methods.forecast import Place


class Outlook(Status):
    def is_old(self, year: float) -> bool:
        """Whether `year` is more than a generation before the one being forecast."""
        return bool(self.year + 1 - year > self.generation_years)

    @cached_property
    def last_whole_run(self) -> dict[str, int]:
        """Its year, for each size that has one."""
        runs = whole_runs(self.returns)
        return {s: int(runs[s].dropna().index.max()) for s in (*SIZES, "all") if runs[s].count()}

    @cached_property
    def trend(self) -> dict[str, generations.Change]:
        """The change over three generations, by size."""
        return generations.changes(
            self.returns, year=self.year, generation_years=self.generation_years, **self._closure
        )

    @cached_property
    def leading_trend(self) -> str:
        """The series in `trend` that stands for the run: the latest, then the longest, then all."""
        found = [(size, self.trend[size]) for size in ("all", *SIZES) if size in self.trend]
        return max(found, key=lambda at: (at[1].last, at[1].years_counted))[0] if found else ""

    @cached_property
    def survival(self) -> pd.DataFrame:
        """Survival at sea, by smolt year."""
        to_small = survival.smolt_to_adult(self.smolts, self.returns)
        return survival.with_large_salmon(to_small, self.returns)

    @cached_property
    def recruits(self) -> pd.DataFrame:
        """The `returns`, `spawners` and `recruits` of small salmon, by year."""
        counted = recruitment.counted_stock(self.returns, self.spawners)
        return recruitment.add_recruits(counted, **self._closure)

    @cached_property
    def replacement(self) -> pd.DataFrame:
        """Each year's small spawners against their parents."""
        return recruitment.replacement(self.recruits["spawners"], self.smolt_ages)

    @cached_property
    def cohorts(self) -> pd.DataFrame:
        """The offspring of each year's spawners. It needs smolt ages."""
        return recruitment.recruits_per_spawner(self.recruits, self.smolt_ages)

    @cached_property
    def anticipated_returns(self) -> pd.Series:
        """Next year's `mean`, `low` and `high` by the documents' recipe. It needs smolt ages."""
        closed, coming = self._closure["moratorium_year"], self.year + 1
        recent = recruitment.recent_years(self.year, self.assumptions.ratio_years, closed)
        recruits = recruitment.anticipated_returns(self.recruits, self.smolt_ages, coming, recent)
        return recruitment.share_reaching_river(coming, **self._closure) * recruits["total"]

    @cached_property
    def neighbours(self) -> list[Run]:
        """The rivers named in `neighbours`, assessed as this one is."""
        records, assumed = self._all_records, self.assumptions
        named = {records.resolve(name) for name in assumed.neighbours or []} - {self.river}
        shared = {
            "release_mortality": assumed.release_mortality,
            "days_before_washout": assumed.days_before_washout,
            **self._closure_as_set,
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
        own = (self.returns, self.spawners, self.smolts, self.smolt_ages)
        where = {"on_island": self.on_island, "places": self._places, **self._closure}
        return forecast.next_year(*own, self.other_rivers, year=self.year, **where)

    @cached_property
    def forecast(self) -> pd.DataFrame:
        """Next year's returns by size: `value`, and the `low` and `high` of an 80% interval."""
        return forecast.summary(self.forecasts, seed=self.assumptions.seed)

    @cached_property
    def quoted_forecast(self) -> pd.DataFrame:
        """The rows of `forecast` that hold away from their caveats: none across a long gap."""
        if self.forecast_overtaken:
            return self.forecast[:0]
        recent = [size for size, year in self.last_whole_run.items() if not self.is_old(year)]
        return self.forecast[self.forecast.index.isin(recent)]

    @cached_property
    def forecast_overtaken(self) -> bool:
        """Whether the season forecast has begun, and points to a run below the lower limit."""
        predicted = self.predicted_count
        main = "all" if "all" in predicted else "large" if self.mostly_large else "small"
        if main not in predicted or self.seasons.index[-1] != self.year + 1:
            return False
        counts = with_all(whole_runs(self.counts.set_index("year")))[main]
        ratios = whole_runs(self.returns)[main] / counts[counts > 0]
        per_fish_counted = max(1, ratios.dropna().tail(self.generation_years).mean())
        return bool(predicted[main].total * per_fish_counted < self.forecast["low"].get(main, 0))

    @property
    def _places(self) -> dict[str, Place]:
        """Where each of the `other_rivers` is. What is set for a river elsewhere is not theirs."""
        as_set = self._closure_as_set if self.on_island else {}
        closure = _figures(_place.closure(pd.Series(), True, **as_set))
        island = Place(**closure, same_sea=self.on_island)
        return dict.fromkeys(self.other_rivers.returns["river"].unique(), island) | {
            each.river: Place(**_figures(each.closure), on_island=each.on_island)
            for each in self.neighbours
        }

    @property
    def _closure(self) -> dict:
        return _figures(self.closure)


def _figures(closure: _place.Closure | None) -> dict:
    """A closure as the methods take it. None is a fishery that took nothing, long ago."""
    return {
        "commercial_exploitation": closure.commercial_exploitation if closure else 0.0,
        "moratorium_year": closure.moratorium_year if closure else 0,
    }


def published_rivers(river: str, year: int) -> forecast.OtherRivers:
    """The bundled rivers but this one, up to `year`.

    A user's other rivers come in only by name, so that a new count for one river does not change
    the advice for every other.
    """
    published = inputs.load(year=year)
    tables = (published.returns, published.smolts, published.smolt_ages)
    return forecast.OtherRivers(*(table[table["river"] != river] for table in tables))
