"""The first release's sentences whose arguments differ from today's."""

from collections.abc import Collection

import pandas as pd

from grilse.methods import bounds, requirement
from grilse.present import language, words
from grilse.present.documents.humber import findings
from grilse.present.language import N_, _
from grilse.present.topics import eggs, returns, sizes

with language.using("fr"):
    BOUNDS = {
        f"{bound} ".lstrip(): words.bounded("", bound)
        for bound in (bounds.AT_LEAST, bounds.AT_MOST, bounds.ROUGHLY, "")
    }


def of_years(sentence: str, years: Collection[int]) -> str:
    """`sentence` with the years in its blank; empty if there are none."""
    return sentence.format(words.years(years)) if len(years) else ""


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


def tags_in_brief(estimates: pd.DataFrame, returns: pd.DataFrame, year: int) -> tuple[str, str]:
    def sentence() -> str:
        limits = words.interval(*estimates.loc[year, ["wider_small_low", "wider_small_high"]])
        message = N_("The returns are a mark-recapture estimate, with a 95% interval of {limits}.")
        return _(message, limits=f"{limits} {sizes.salmon('small')}")

    return language.bilingual(sentence) if returns["basis"].get(year) == "tagging" else ("", "")


def percent_limits(published: pd.Series, wider: pd.Series, study: pd.Series) -> tuple[str, str]:
    return language.bilingual(findings.percent_limits, published, wider, study)


def short_but_partial(percent: pd.Series, spawners: pd.DataFrame) -> pd.Index:
    short = percent.index[percent < requirement.LIMIT_REFERENCE]
    return short[spawners.loc[short, "status"] == "partial"]


def survival(percent: pd.Series) -> str:
    if (known := percent.dropna()).empty:
        return "No smolt run has a whole count of small salmon in the year after it."
    share = words.percent(known.iloc[-1], 1)
    return f"Of the {known.index[-1]} smolts, {share} came back as small salmon."
