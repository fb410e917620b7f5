"""The first release's `river_summary`, and names that have left `topics.summary`."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from grilse._wording import bounds as bound_words
from grilse.assessment import Assessment
from grilse.methods import bounds, periods, requirement
from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.generations import MARKED_DECLINE
from grilse.present import language, words
from grilse.present.language import N_, _
from grilse.present.topics import eggs, outlook, returns, sizes


@dataclass(frozen=True)
class Answer:
    """What opens a river's report, from steps that the notebook has taken itself."""

    facts: pd.Series
    year: int
    returns: pd.DataFrame
    spawners: pd.DataFrame
    changes: pd.DataFrame
    percent: pd.Series
    status: pd.DataFrame
    forecast: pd.DataFrame
    generation: tuple[int, int]

    def key_figures(self) -> list[tuple[str, str, str]]:
        line, size = self.headline(), sizes.salmon(self._size)
        run = words.bounded(words.number(line["returns"]), line["returns_bound"])
        percent = words.achieved(self.percent[self.year]) if line["zone"] else "unknown"
        figures = [
            (f"Returns in {self.year}", run, size),
            *((f"Against {at}", words.signed(by), size) for at, by in self._changes.items()),
            ("Eggs", words.bounded(percent, line["bound"]), "of the requirement"),
            ("Zone", _zone(line["zone"], line["zone_bound"]), "limit 100%, upper 150%"),
        ]
        return [(label, value.capitalize(), detail) for label, value, detail in figures]

    def abstract(self) -> list[str]:
        line = self.headline()
        sentences = [
            returns.run(self.returns, self.year, self.facts["river"]),
            eggs.achieved(self.percent, self.spawners, self.year),
            _in_zone(line["zone"], line["zone_bound"]),
        ]
        if "small" in self.forecast.index:
            value, low, high = self.forecast.loc["small", ["value", "low", "high"]]
            message = N_("The forecast for {year} is {fish} (80% prediction interval {interval}).")
            blanks = {"fish": sizes.count(value, "small"), "interval": words.interval(low, high)}
            sentences.append(_(message, year=self.year + 1, **blanks))
        return sentences

    def resume(self) -> list[str]:
        with language.using("fr"):
            return self.abstract()

    def headline(self) -> dict[str, Any]:
        zone = requirement.zone(self.percent.get(self.year, float("nan")))
        bound = bounds.of(self.spawners)[self.year] if zone else ""
        runs = whole_runs(self.returns)[self._size].dropna()
        figures = {
            "returns": self.returns[self._size].get(self.year),
            "percent_of_requirement": self.percent.get(self.year),
            "change": self._changes.iloc[-1],
            **self.facts[["latitude", "longitude"]],
        }
        return {
            "river": self.facts["river"],
            "year": self.year,
            "zone": zone or None,
            "bound": bound,
            "upper_reference": requirement.UPPER_REFERENCE,
            "zone_bound": bounds.of_zone(zone, bound),
            "returns_bound": bounds.of(self.returns[["status"]]).get(self.year, ""),
            "series": [[int(year), float(run)] for year, run in runs.items()],
            **{name: float(value) if pd.notna(value) else None for name, value in figures.items()},
        }

    @property
    def _size(self) -> str:
        """Both sizes together, where the year has both."""
        known = self.returns.reindex([self.year])[["all", *SIZES]].iloc[0].dropna()
        return str(known.index[0]) if len(known) else "all"

    @property
    def _changes(self) -> pd.Series:
        return self.changes[self._size].loc[[str(self.year - 1), periods.label(self.generation)]]


def steep_declines(changes: pd.DataFrame) -> str:
    return " ".join(
        f"{sizes.title(size)} were {words.changes(steep)}."
        for size in SIZES
        if len(steep := changes[size][changes[size] < -MARKED_DECLINE])
    )


def assessed(stock: Assessment) -> list[str]:
    """The year's run, its status and the forecast."""
    status = f"{eggs.in_year(stock)} {_in_zone(stock.zone, stock.zone_bound)}".strip()
    return [returns.lead(stock, stock.river), status, outlook.in_brief(stock)]


def _in_zone(zone: str | None, bound: str) -> str:
    return _("The stock's zone is {zone}.", zone=_zone(zone, bound)) if zone else ""


def _zone(zone: str | None, bound: str) -> str:
    return bound_words.zone(zone, bound).lower() if zone else "unknown"
