"""Next year's harvest options, in words and table columns."""

import pandas as pd

from grilse.methods.harvest import Season
from grilse.present import words
from grilse.present.certainty import chance
from grilse.present.tables import Column, Columns

NOT_A_DECISION = (
    "This is analysis, not a management decision. It sets no quota, and opens or closes no fishery."
)
_OPTIONS = {
    "closure": "Closure",
    "release_only": "Catch and release only",
    "retention": "Retention",
}
COLUMNS: Columns = {
    "option": "Option",
    "retained": "Small salmon kept",
    "median_percent": "Median eggs (% of requirement)",
    "above_limit": Column("Chance of eggs above (%) | Limit", unit=0.01),
    "above_upper": Column("Chance of eggs above (%) | Upper reference", unit=0.01),
}


def labelled(options: pd.DataFrame, risk: float) -> pd.DataFrame:
    """`Season.options` with each option named for a reader."""
    names = options["option"].map(_OPTIONS)
    largest = options["largest"] & (options["option"] == "retention")
    return options.assign(option=names.mask(largest, f"Most within a {words.share(risk)} risk"))


def verdict(season: Season, risk: float, year: int) -> str:
    """The largest catch within `risk`, or why there is none."""
    closed, released = season.risk(None), season.risk(0)
    opening = (
        f"The risk that eggs fall below the limit in {year} is {_beside(closed, risk)} with the "
        f"river closed to angling, and {_beside(released, risk)} with catch and release only."
    )
    allowed, largest = words.share(risk), season.largest_catch(risk)
    if closed > risk:
        return f"{opening} No option, not even closure, keeps it within {allowed}."
    if largest is None:
        return f"{opening} Only closure keeps it within {allowed}."
    if largest == 0:
        return f"{opening} No retained catch keeps it within {allowed}."
    verdict = (
        f"{opening} The largest retained catch that keeps it within {allowed} is "
        f"{words.number(largest)} small salmon."
    )
    if season.risk(largest + 1) <= risk:
        verdict += " That figure is bounded by the run of small salmon, not by the eggs."
    return verdict


def assumptions(season: Season, spawners: pd.DataFrame) -> list[str]:
    """What the options take for granted about the fishery."""
    fishery = season.fishery
    if fishery.years:
        shares = [f"{words.percent(100 * fishery.caught[s])} of {s} salmon" for s in season.sizes]
        caught = (
            f"Anglers are taken to catch {words.listed(shares)}, as in "
            f"{words.years(fishery.years)}, and to release those that they do not keep."
        )
    else:
        caught = (
            "No year has both kept and released fish on record, so every fish is taken to be "
            "caught once, which probably overstates deaths after release."
        )
    sentences = [caught]
    others = [f"{words.number(n)} {s}" for s, n in fishery.other_removals.items() if n >= 0.5]
    if others:
        sentences.append(
            f"Other removals stay at their recent mean of {words.listed(others)} salmon, even "
            "under closure."
        )
    if "large" not in season.sizes:
        sentences.append(
            "Large salmon lack a forecast or biology, so their eggs are left out and the risk is "
            "overstated."
        )
    if not spawners["catch_known"].iloc[-1]:
        sentences.append(
            f"The catch of {spawners.index[-1]} is unknown, so that year’s spawners are an upper "
            "bound and these options cannot be compared with it."
        )
    return sentences


def _beside(probability: float, risk: float) -> str:
    """The chance, worded so that rounding cannot put it on the wrong side of `risk`."""
    rounded = float(words.number(probability, 2))
    if rounded <= risk < probability:
        return f"just over {words.share(risk)}"
    if probability <= risk < rounded:
        return f"just within {words.share(risk)}"
    return chance(probability)
