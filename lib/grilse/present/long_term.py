"""Change over three generations, in words and a table."""

import math
from dataclasses import asdict

import pandas as pd

from grilse.methods.generations import FEWEST_YEARS, GENERATIONS, MARKED_DECLINE, Change
from grilse.present import words
from grilse.present.certainty import chance
from grilse.present.tables import Column, Columns

_SERIES = {
    "small": "Small salmon",
    "large": "Large salmon",
    "recruits": "Small salmon before the commercial fishery",
}
_MARKED = words.percent(MARKED_DECLINE)
COLUMNS: Columns = {
    "series": "Returns",
    "period": "Period",
    "years_counted": "Years counted",
    "percent": "Change (%) | Estimate",
    "low": "Change (%) | Lower limit",
    "high": "Change (%) | Upper limit",
    "chance_of_decline": Column("Chance of decline (%) | Any", unit=0.01),
    "chance_of_marked_decline": Column(f"Chance of decline (%) | Over {_MARKED}", unit=0.01),
}


def table(changes: dict[str, Change]) -> pd.DataFrame:
    """A row for each of `small`, `large` and `recruits` that is given."""
    rows = [
        asdict(change) | {"series": _SERIES[name], "period": _period(change)}
        for name, change in changes.items()
    ]
    return pd.DataFrame(rows, columns=list(COLUMNS))


def verdicts(changes: dict[str, Change], generation_years: int) -> list[str]:
    """Each series' change, whether its direction is clear, and whether the record is too short."""
    window = GENERATIONS * generation_years
    if not changes:
        return [
            f"No change can be estimated: that needs {FEWEST_YEARS} whole runs within three "
            f"generations ({window} years)."
        ]
    sentences = [_verdict(name, change) for name, change in changes.items()]
    longest = max(change.last - change.first for change in changes.values())
    if longest < window:
        sentences.append(
            f"The counts span {longest} of the {window} years in three generations, and the "
            "change is not projected over the rest."
        )
    if "recruits" in changes:
        sentences.append(
            "The commercial fishery closed within this period, so returns to the river can rise "
            "while the stock does not; the figure before that fishery rests on an assumed rate."
        )
    return sentences


def _period(change: Change) -> str:
    return words.span([change.first, change.last])


def _signed(percent: float) -> str:
    return "+" * (percent >= 0.5) + words.percent(percent)


def _verdict(name: str, change: Change) -> str:
    limits = f"95% limits {_signed(change.low)} to {_signed(change.high)}"
    if math.isinf(change.high):
        limits = f"95% limits from {_signed(change.low)} upward"
    if change.low <= 0 <= change.high:
        verdict = (
            f"{_SERIES[name]} changed by an estimated {_signed(change.percent)} over "
            f"{_period(change)}, but the direction is in doubt ({limits})."
        )
    else:
        verdict = (
            f"{_SERIES[name]} {'rose' if change.percent > 0 else 'fell'} by "
            f"{words.percent(abs(change.percent))} over {_period(change)} ({limits})."
        )
    if change.percent < -MARKED_DECLINE:
        marked = chance(change.chance_of_marked_decline)
        verdict += f" The chance of a decline of more than {_MARKED} is {marked}."
    return verdict
