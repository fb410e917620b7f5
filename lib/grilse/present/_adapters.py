"""The released functions whose arguments differ from today's. Only `_moved` leads here."""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from grilse import inputs
from grilse.assessment import Assessment
from grilse.methods import bounds
from grilse.methods.in_season import Prediction
from grilse.present import language, words
from grilse.present.documents.humber import findings
from grilse.present.language import _
from grilse.present.topics import eggs, in_season, returns, summary, tagging

with language.using("fr"):
    BOUNDS = {
        f"{bound} ".lstrip(): words.bounded("", bound)
        for bound in (bounds.AT_LEAST, bounds.AT_MOST, bounds.ROUGHLY, "")
    }


def run(by_year: pd.DataFrame, year: int, verb: str = "returned") -> str:
    return returns.run(by_year, year).replace("returned", verb, 1)


def bound(spawners: pd.Series) -> str:
    return f"{bounds.of(pd.DataFrame([spawners])).iloc[0]} ".lstrip()


def changes(subject: str, against: pd.Series) -> str:
    parts = [
        _("by {change} against {base}", change=words.signed(change), base=words.base(base))
        for base, change in against.dropna().items()
    ]
    return _("{subject} changed {by}.", subject=subject, by=words.listed(parts)) if parts else ""


def zone(name: str) -> str:
    return _("{zone} zone", zone=eggs.zone(name))


def season_in_brief(by_size: dict[str, Prediction], seasons: pd.DataFrame) -> tuple[str, str]:
    return language.bilingual(in_season._in_brief, by_size, seasons)


def tags_in_brief(estimates: pd.DataFrame, returns: pd.DataFrame, year: int) -> tuple[str, str]:
    if returns["basis"].get(year) != "tagging":
        return "", ""
    return language.bilingual(tagging._rests_on_tags, estimates, year)


def percent_limits(published: pd.Series, wider: pd.Series, study: pd.Series) -> tuple[str, str]:
    return language.bilingual(findings.percent_limits, published, wider, study)


@dataclass(frozen=True)
class Answer:
    """`topics.summary`, from steps that a notebook has taken itself."""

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
        return summary.key_figures(self._stock())

    def abstract(self) -> list[str]:
        return summary.assessed(self._stock())

    def resume(self) -> list[str]:
        with language.using("fr"):
            return self.abstract()

    def headline(self) -> dict[str, Any]:
        return summary.headline(self._stock())

    def _stock(self) -> Assessment:
        stock = Assessment(replace(inputs.load(), _stacks={}), "Gander River")  # no rows of its own
        for step in ("facts", "year", "returns", "spawners", "changes", "percent", "forecast"):
            setattr(stock, step, getattr(self, step))
        stock.river, stock.generations = self.facts["river"], [self.generation]
        limits = self.status.dropna(subset="low")
        stock.quoted_limits = limits.loc[self.year] if self.year in limits.index else None
        return stock
