"""Tagging rows that can give no estimate, found while their file and row are still known."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from grilse._wording.language import N_

if TYPE_CHECKING:  # it would load the file readers, which `mark_recapture` has no use for
    from grilse.inputs._checks._findings import Findings

# Share of Carlin tags shed per day at large: Margaree River, 1992.
TAG_LOSS_PER_DAY = 0.009

_NEEDED = {
    "tags_returned": "tags_returned",
    "median_days_at_large": "median_days_at_large",
    "reporting_rate": N_("reporting_rate, or tags_observed and tags_reported"),
    "catch": N_("small_retained for that year in the angling table"),
}
_ADJUSTED = "Allowing for unreported tags, there are more recaptures ({recaptures:,.0f}) than "
# The column to point to, the condition, and the message. A row gets the first that holds.
_FAULTS = [
    (
        "tags_returned",
        "tags_returned == 0",
        "It is 0, and zero recaptures put no upper bound on the run. Correct it, or give the year "
        "in counts or returns.",
    ),
    ("reporting_rate", "reporting_rate == 0", "It is 0, yet tags were returned. Correct it."),
    (
        "median_days_at_large",
        "marks <= 0",
        "After {median_days_at_large:g} days every tag would have been shed. Correct it, or give "
        "tag_loss_per_day.",
    ),
    (
        "tags_returned",
        "recaptures > marks",
        _ADJUSTED + "marks ({marks:,.0f}). Check it, reporting_rate and median_days_at_large.",
    ),
    (
        "tags_returned",
        "recaptures > catch",
        _ADJUSTED + "small salmon retained ({catch:,.0f}). Check it, reporting_rate and angling.",
    ),
]


def check(studies: pd.DataFrame, angling: pd.DataFrame, findings: "Findings") -> None:
    """`studies` are the rows of `tagging` from which a year's returns would be estimated."""
    studies = _adjusted(studies, angling)
    incomplete = N_(
        "The tagging data for {year} are incomplete, so there is no estimate. Fill in {needed}."
    )
    for name, needed in _NEEDED.items():
        column = name if name != "catch" else ""
        findings.add("warning", studies[studies[name].isna()], column, incomplete, needed=needed)
    studies = studies.dropna(subset=list(_NEEDED))
    studies = studies[studies["tags_returned"] <= studies["tags_applied"]]  # reported already
    for column, fault, message in _FAULTS:
        faulty = studies.eval(fault)
        findings.add("error", studies[faulty], column, message.format_map)
        studies = studies[~faulty]


def _adjusted(studies: pd.DataFrame, angling: pd.DataFrame) -> pd.DataFrame:
    """Marks, recaptures and catch in whole fish, as `mark_recapture.experiments` computes them."""
    inside = angling[angling["section"] != "outside"]
    catch = inside.groupby(["river", "year"])["small_retained"].sum(min_count=1).rename("catch")
    rows = studies.join(catch, on=["river", "year"])
    rate = rows["reporting_rate"].fillna(rows["tags_reported"] / rows["tags_observed"])
    shed = rows["tag_loss_per_day"].fillna(TAG_LOSS_PER_DAY) * rows["median_days_at_large"]
    fish = {
        "marks": rows["tags_applied"] * (1 - shed),
        "recaptures": rows["tags_returned"] / rate,
        "catch": rows["catch"],
    }
    whole = {name: np.floor(number.round(9) + 0.5) for name, number in fish.items()}
    return rows.assign(reporting_rate=rate, **whole)
