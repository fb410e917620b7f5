"""The answer that opens a river's report: key figures, abstract, résumé and front-page line."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from grilse.methods import periods, requirement
from grilse.methods.escapement import whole_runs
from grilse.present import certainty, french, sentences, words

_STEEP_DECLINE = -30  # percent; singled out in DFO's advice (Science Advisory Report 2024/015)
_SUBJECTS = {
    "all": ("The whole run", "La remontée totale"),
    "small": ("The run of small salmon", "La remontée de petits saumons"),
    "large": ("The run of large salmon", "La remontée de grands saumons"),
}
# How sure a zone is when the eggs are only a bound: in English, and in French.
_HEDGES = {
    "at most ": (" at best", " au mieux"),
    "at least ": (" at worst", " au pire"),
    "roughly ": (", unconfirmed", ", sous toutes réserves,"),
}
_UNBOUNDED = (
    "With a partial count and no catch on record, the true figure could be far higher or lower.",
    "Le dénombrement étant partiel et les prises inconnues, la ponte réelle pourrait être bien "
    "supérieure ou inférieure.",
)


@dataclass(frozen=True)
class Answer:
    """A river's `year`, from its notebook's steps.

    `changes` is `periods.change` against the generations before, the last of which is
    `generation`; `percent` is of the egg requirement, and `status` its limits, from
    `certainty.quotable`; `forecast` is `forecast.summary`.
    """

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
        """Returns, the two changes, percent of requirement and zone; each says if it is unknown."""
        changes = zip(
            ("Against the year before", "Against the last generation"),
            self._changes.items(),
            strict=False,
        )
        return [
            self._returns_figure(),
            *((label, _signed(change), self._base(base)) for label, (base, change) in changes),
            ("Eggs", *self._eggs_figure()),
            ("Zone", self._zone_text().capitalize() or "Unknown", self._zone_detail()),
        ]

    def abstract(self) -> list[str]:
        if self.year not in self.returns.index:
            return [f"The data for {self.facts['river']} holds no completed season of returns."]
        zone = self._zone_text()
        return [
            sentences.run(self.returns, self.year, f"returned to {self.facts['river']}"),
            sentences.standing(
                _SUBJECTS[self._size][0], self.returns, self.changes, self._size, self.year
            ),
            sentences.status(self.percent, self.spawners, self.year),
            f"The stock's zone is {zone}." if zone else "The data does not give the stock's zone.",
            _UNBOUNDED[0] * (self._bound == "roughly "),
            self._forecast_text(
                "The forecast for {year} is {value} small salmon (80% interval {low} to {high}).",
                words.number,
            ),
        ]

    def resume(self) -> list[str]:
        if self.year not in self.returns.index:
            return ["Les données ne contiennent aucune saison complète de remontée."]
        zone = "Les données ne permettent pas d'établir la zone du stock."
        if self._zone:
            zone = f"Le stock se situe{self._hedge[1]} dans la {french.zone(self._zone)}."
        return [
            french.run(self.returns, self.year, self.facts["river"]),
            french.changes(_SUBJECTS[self._size][1], self.changes[self._size]),
            french.status(self.percent, self.spawners, self.year),
            zone,
            _UNBOUNDED[1] * (self._bound == "roughly "),
            self._forecast_text(
                "La prévision pour {year} est de {value} petits saumons (intervalle à 80\u202f% de"
                " {low} à {high}).",
                french.number,
            ),
        ]

    def headline(self) -> dict[str, Any]:
        """The river's line on the front page, as `blocks.Record` describes it."""
        runs = whole_runs(self.returns)[self._size].dropna()
        figures = {
            "returns": self.returns[self._size].get(self.year),
            "percent_of_requirement": self._percent,
            "change": self._changes.iloc[-1],
            "latitude": self.facts["latitude"],
            "longitude": self.facts["longitude"],
        }
        return {
            "river": self.facts["river"],
            "year": self.year,
            "zone": self._zone or None,
            "bound": self._bound.strip(),
            "series": [[int(year), float(run)] for year, run in runs.items()],
            **{name: float(value) if pd.notna(value) else None for name, value in figures.items()},
        }

    @property
    def _size(self) -> str:
        """Both sizes together where the year has both."""
        known = self.returns.reindex([self.year])[list(_SUBJECTS)].iloc[0].dropna()
        return str(known.index[0]) if len(known) else "all"

    @property
    def _changes(self) -> pd.Series:
        return self.changes[self._size].loc[[str(self.year - 1), periods.label(self.generation)]]

    @property
    def _percent(self) -> float:
        return float(self.percent.get(self.year, math.nan))

    @property
    def _zone(self) -> str:
        return requirement.zone(self._percent)

    @property
    def _bound(self) -> str:
        return sentences.bound(self.spawners.loc[self.year]) if self._zone else ""

    @property
    def _hedge(self) -> tuple[str, str]:
        settled = (self._bound, self._zone) in (("at most ", "critical"), ("at least ", "healthy"))
        return ("", "") if settled else _HEDGES.get(self._bound, ("", ""))

    def _zone_text(self) -> str:
        return self._zone + self._hedge[0]

    def _returns_figure(self) -> tuple[str, str, str]:
        label = f"Returns in {self.year}"
        if self.year not in self.returns.index:
            return label, "Unknown", "no completed season"
        row = self.returns.loc[self.year]
        detail = f"{words.number(row['small'])} small, {words.number(row['large'])} large"
        if row["status"] != "complete":
            detail += f"; {row['status']} count"
        if row["basis"] == "tagging":
            detail += "; estimated from tags"
        return label, words.number(row[self._size]), detail

    def _eggs_figure(self) -> tuple[str, str]:
        if not self._zone:
            return "Unknown", "see “What more data would add”"
        detail = f"of the requirement, {self._bound}".rstrip(", ")
        if self._has_limits:
            low, high = self.status.loc[self.year, ["low", "high"]]
            detail += f"; 95% limits {words.number(low)}–{words.number(high)}"
        return words.achieved(self._percent), detail

    def _zone_detail(self) -> str:
        if not self._has_limits:
            return "limit 100%, upper 150%"
        return f"chance of that zone {certainty.chance(self.status.at[self.year, self._zone])}"

    @property
    def _has_limits(self) -> bool:
        return self.year in self.status.index and pd.notna(self.status.at[self.year, "low"])

    def _base(self, period: str) -> str:
        """The period compared with, and how much of it was counted."""
        first, last = int(period[:4]), int(period[-4:])
        known = int(whole_runs(self.returns)[self._size].loc[first:last].count())
        size = "" if self._size == "all" else f"{self._size} salmon, "
        if first == last:
            return size + (period if known else f"no whole count in {period}")
        return f"{size}{period}, {known} of {last - first + 1} years known"

    def _forecast_text(self, template: str, number: Callable[[float], str]) -> str:
        if "small" not in self.forecast.index:
            return ""
        figures = {
            name: number(self.forecast.at["small", name]) for name in ("value", "low", "high")
        }
        return template.format(year=self.year + 1, **figures)


def steep_declines(changes: pd.DataFrame) -> str:
    """A warning of each fall of more than 30% in a frame from `periods.change`."""
    falls = [
        f"{size} salmon were {words.changes(against[against < _STEEP_DECLINE])}"
        for size, against in changes[["small", "large"]].items()
        if (against < _STEEP_DECLINE).any()
    ]
    return f"Declines of more than {-_STEEP_DECLINE}%: {'; '.join(falls)}." if falls else ""


def _signed(change: float) -> str:
    return words.signed(change).capitalize()
