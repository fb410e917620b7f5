"""How sure a river's status is, in words and table columns."""

import pandas as pd

from grilse.methods.uncertainty import ZONES, EggSimulation
from grilse.present import words
from grilse.present.tables import Column, Columns

_INPUTS = {
    "returns": "returns",
    "release_mortality": "release mortality",
    "proportion_female": "proportion female",
    "female_weight_kg": "female weight",
    "eggs_per_kg": "eggs per kg",
    "eggs_per_spawner": "eggs per spawner",
}
ROUNDED_CHANCES = "Chances are rounded: 0 and 100 do not mean impossible and certain."
NOTE = (
    "Limits leave out every input whose error is unknown in that year; a dash means that all are. "
    + ROUNDED_CHANCES
)


def chance(probability: float) -> str:
    """`37%`; never 0% or 100%, which no simulation can show."""
    if probability < 0.01:
        return "under 1%"
    return "over 99%" if probability > 0.99 else words.percent(100 * probability)


def results(status: pd.DataFrame) -> pd.DataFrame:
    """Percent of requirement and its limits, as `Report.record` takes them."""
    return status.rename(columns={"percent": "all", "low": "all_low", "high": "all_high"})


def columns(status: pd.DataFrame) -> Columns:
    shown: dict[str, str | Column] = {
        "year": "Year",
        "percent": Column("Percent of requirement | Estimate", 1),
        "low": Column("Percent of requirement | Lower limit", 1),
        "high": Column("Percent of requirement | Upper limit", 1),
    }
    shown |= {zone: Column(f"Chance of zone (%) | {zone.title()}", unit=0.01) for zone in ZONES}
    return shown if status["catch_known"].all() else shown | {"catch_known": "Catch known"}


def quotable(status: pd.DataFrame, simulation: EggSimulation) -> pd.DataFrame:
    """The last year of `status`, if its limits can be quoted away from their caveats.

    They cannot if the eggs are only a bound, or if release mortality is all that they carry.
    """
    last = status.tail(1)
    if last.empty or not last["catch_known"].all():
        return last[:0]
    return last if _varied(status, simulation) - {"release_mortality"} else last[:0]


def verdict(status: pd.DataFrame, assessed: int) -> str:
    """The latest year's limits and the chance of each zone."""
    year, row = status.index[-1], status.iloc[-1]
    bound = "" if row["catch_known"] or row["percent"] == 0 else "at most "
    opening = f"Eggs in {year} were {bound}{words.achieved(row['percent'])} of the requirement"
    if year != assessed:
        opening = f"No limits can be given for {assessed}. {opening}"
    if pd.isna(row["low"]):
        return f"{opening}. No error is known for any input, so that figure has no limits."
    limits = f"{words.achieved(row['low'])} to {words.achieved(row['high'])}"
    zones = words.listed(f"{chance(row[zone])} for the {zone} zone" for zone in ZONES)
    return f"{opening}, with 95% limits of {limits}. The chances are {zones}."


def influence(shares: pd.Series) -> str:
    """Which input matters most, and which are held fixed."""
    varied, fixed = shares[shares > 0], shares.index[shares.isna()]
    sentences = []
    if len(varied) == 1:
        sentences.append(f"The limits carry only the error in {_named(varied.index)}.")
    elif len(varied):
        parts = [f"{_named([name])} ({chance(share)})" for name, share in varied.iloc[1:3].items()]
        sentences.append(
            f"The input that matters most is {_named(varied.index[:1])}, with "
            f"{chance(varied.iloc[0])} of the variance, ahead of {words.listed(parts)}."
        )
    sentences.append(
        f"Held fixed, because no error is known for them: {_named(fixed, 'the catch')}, and the "
        "requirement itself."
    )
    if len(varied):
        sentences.append("The real doubt is therefore wider than these limits.")
    return " ".join(sentences)


def too_narrow(status: pd.DataFrame, simulation: EggSimulation) -> str:
    """A warning where the latest limits carry no error but that of release mortality."""
    if _varied(status, simulation) != {"release_mortality"}:
        return ""
    return (
        "Do not rely on these limits or chances: they leave out the biology, which usually matters "
        "most. Give its sample sizes and standard deviations to get real ones."
    )


def mortality(simulation: EggSimulation) -> str:
    """What was assumed about the death rate of released fish."""
    value, (low, high) = simulation.likeliest_mortality, simulation.mortality_range
    span = f"{words.share(low)} to {words.share(high)}"
    if simulation.mortality_varies:
        return f"Release mortality ranges from {span}, and is most likely {words.share(value)}."
    outside = "" if low == high else f", since the range given for it ({span}) does not hold that"
    return f"Release mortality is held fixed at {words.share(value)}{outside}."


def unknown_catch(status: pd.DataFrame) -> str:
    """A warning for the years in which no catch could be taken off the returns."""
    years = status.index[~status["catch_known"].astype(bool)]
    if years.empty:
        return ""
    return (
        f"The retained catch is unknown for {words.years(years)}. There, spawners and eggs are "
        "upper bounds, and the chance of the critical zone may be higher than shown."
    )


def _varied(status: pd.DataFrame, simulation: EggSimulation) -> set[str]:
    """The inputs whose error the latest year's limits carry."""
    shares = simulation.influence(status.index[-1])
    return {name for name, _size in shares.index[shares > 0]}


def _named(inputs: pd.Index | list[tuple[str, str]], *more: str) -> str:
    sizes: dict[str, list[str]] = {}
    for name, size in inputs:
        sizes.setdefault(name, []).append(size)
    names = [
        _INPUTS[name] + (f" of {of[0]} salmon" if of in (["small"], ["large"]) else "")
        for name, of in sizes.items()
    ]
    return ", ".join([*names, *more])
