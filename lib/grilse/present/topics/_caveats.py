"""The one table of sentences for what an assessment assumed, estimated or could not know."""

from collections.abc import Collection, Iterator, Mapping

import pandas as pd

from grilse.present import words
from grilse.present.language import N_, _
from grilse.present.topics import sizes

# By code, with those that can move a year's status most coming first.
RUNS = {
    "conflict": N_("A reported or estimated total is lower than the number of fish counted."),
    "beyond count": N_("There are more spawners than salmon counted at the facility."),
    "spawners alone": N_(
        "The catch is unknown, so counted spawners are used in place of returns. Returns were "
        "higher by whatever was caught."
    ),
    "retained unknown": N_(
        "The retained catch of {salmon} is not fully recorded, and no estimate is made."
    ),
    "removed unknown": N_(
        "Other removals of {salmon} are not fully recorded, and no estimate is made."
    ),
    "released unknown": N_("Releases of {salmon} are not fully recorded, and no estimate is made."),
    "spawners at most": N_(
        "Unknown losses are not deducted, so spawners and any eggs are upper bounds."
    ),
    "spawners roughly": N_(
        "The run is only a minimum and unknown losses are not deducted, so spawners and any eggs "
        "could be higher or lower."
    ),
    "spawners at least": N_(
        "Only part of the run was counted, so spawners and any eggs are minimums."
    ),
    "section unknown": N_(
        "Some of the catch that is deducted above the counting facility may have been taken below "
        "it, so spawners and any eggs may be too low."
    ),
    "returns are minimum": N_(
        "Losses below the counting facility are not fully recorded and are not estimated, so "
        "returns are minimums, left out of means, trends and forecasts."
    ),
    "unexplained estimated": N_(
        "An unexplained loss of {salmon} in the river is estimated from the years in which both "
        "the run and the spawners were counted."
    ),
    "retained estimated": N_(
        "The retained catch of {salmon} is not fully recorded, and is estimated from the river's "
        "other years."
    ),
    "removed estimated": N_(
        "Other removals of {salmon} are not fully recorded, and are estimated from the river's "
        "other years."
    ),
    "released estimated": N_(
        "Releases of {salmon} are not fully recorded, and are estimated from the river's other "
        "years."
    ),
    "section estimated": N_(
        "The catch is not recorded by river section, so the part below the counting facility is "
        "estimated from the river's other years."
    ),
    "removal stopped": N_(
        "At least one type of in-river removal, other than angling, was recorded in earlier years "
        "only and is assumed to have stopped."
    ),
    "none as in other years": N_(
        "A loss that is not recorded is assumed to be zero, as it was in the nearest years with a "
        "record."
    ),
    "returns from spawners": N_("Returns are the counted spawners plus the losses in the river."),
    "counted spawners": N_("Spawners were counted directly, not worked out from the returns."),
    "spawners from count": N_(
        "Spawners are the count less the losses above it, because the returns as later revised do "
        "not fit that count and catch."
    ),
    "no section": N_(
        "Catch with no river section recorded is assumed to be above the counting facility."
    ),
    "none below": N_(
        "No catch below the counting facility is recorded, so none is added to the returns, though "
        "other years have one."
    ),
    "none above": N_(
        "Catch is recorded only below the counting facility, so none is deducted above it."
    ),
    "retained none": N_(
        "The retained catch of {salmon} is assumed to be zero in any river section with no record."
    ),
    "released none": N_(
        "Releases of {salmon} are assumed to be zero in any river section with no record."
    ),
    "removed none": N_("Other removals of {salmon} are assumed to be zero where none is recorded."),
}
EGGS = {
    "unused sample": N_(
        "The sample of {salmon} is incomplete and is not used, so eggs rest on default biology."
    ),
    "usual share": N_(
        "The total is not split by size, so the river's usual share of large salmon is assumed."
    ),
    "weak sample": N_(
        "The sample of {salmon} has fewer than ten fish or no male, so defaults are used for what "
        "it cannot estimate."
    ),
    "default biology": N_(
        "The year has no full sample of {salmon}, so the river's default biology is used."
    ),
    "default fecundity": N_(
        "The sex ratio and weight of {salmon} come from the year's sample; their fecundity is the "
        "river's default."
    ),
}
FORECAST = {
    "forecast from an earlier year": N_(
        "The forecast of {salmon} is less certain because their total returns were last known in "
        "{years}."
    ),
    "forecast often missed": N_(
        "Past prediction intervals for {salmon} missed more often than expected, so this one may "
        "be too narrow."
    ),
    "forecast from a zero": N_(
        "No {salmon} returned in {years}. A zero lowers the forecast and widens its interval; if "
        "fish went uncounted, leave the cell empty."
    ),
    "commercial fishery goes on": N_(
        "The forecast assumes that the commercial fishery continues as before."
    ),
}


def sentences(
    caveats: pd.DataFrame, table: Mapping[str, str]
) -> Iterator[tuple[str, frozenset[int]]]:
    """Each of the `caveats` in the `table`, with its years. Sizes with the same years share one."""
    years: dict[str, dict[str, set[int]]] = {}
    for code, size, year in caveats.itertuples(index=False):
        years.setdefault(code, {}).setdefault(size, set()).add(year)
    for code in (code for code in table if code in years):
        shared: dict[frozenset[int], list[str]] = {}
        for size in sorted(years[code], reverse=True):
            shared.setdefault(frozenset(years[code][size]), []).append(size)
        for when, of in shared.items():
            yield _(table[code], salmon=sizes.named(of), years=words.years(when)), when


def dated(sentence: str, years: Collection[int]) -> str:
    return _("{sentence} This applies to {years}.", sentence=sentence, years=words.years(years))
