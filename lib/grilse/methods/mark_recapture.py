"""Returns from tags applied in traps and recaptured by anglers (Research Document 99/100).

Marks and recaptures are rounded to whole fish once they have been adjusted, halves upwards. The
document does so (its 9,476 comes from 177 and 24, not from 176.6 and 23.9), and the hypergeometric
likelihood behind its limits counts whole fish. `tagging_uncertainty` rounds nothing.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import optimize, special

from grilse.errors import InputError
from grilse.inputs._checks import _tag_studies
from grilse.methods import gaps

# Share of Carlin tags shed per day at large, with 95% limits: Margaree River, 1992.
TAG_LOSS_PER_DAY = _tag_studies.TAG_LOSS_PER_DAY
TAG_LOSS_LIMITS = (0.006, 0.011)
# With fewer tags returned than this, Petersen's estimate tends to be too high.
FEW_RECAPTURES = 7
# The fall in log likelihood at the 95% limits: half of chi-squared on one degree of freedom.
LIKELIHOOD_DROP = float(special.chdtri(1, 0.05)) / 2

_NEEDED = ["tags_applied", "tags_returned", "median_days_at_large", "reporting_rate", "catch"]
_OPTIONAL = ["tags_observed", "tags_reported", "tag_loss_per_day", "trap_small", "trap_large"]


class Sample(NamedTuple):
    """One search for marks: `recaptures` of the `marks` turned up in a `catch`."""

    marks: int
    catch: int
    recaptures: int


class Estimate(NamedTuple):
    """A population and its 95% limits."""

    value: float
    low: float
    high: float


def whole_fish(number: pd.Series) -> pd.Series:
    """Round to whole fish, halves upwards."""
    return np.floor(number.astype(float).round(9) + 0.5)


def experiments(tagging: pd.DataFrame, angling: pd.DataFrame) -> pd.DataFrame:
    """One river's `tagging` rows by year, adjusted for shed and unreported tags (Tables 17-19).

        retention = 1 - tag_loss_per_day × median_days_at_large
        marks = tags_applied × retention
        recaptures = tags_returned / reporting_rate
        exploitation = recaptures / marks

    `catch` is the year's small salmon retained inside the assessed area, unknown if any section's
    is. An empty `reporting_rate` is tags_reported / tags_observed, and an empty `tag_loss_per_day`
    is the Margaree's. `lacks` names the inputs that a year is without, and `fault` says why its
    inputs give no estimate.
    """
    years = tagging.set_index("year").sort_index()
    years = years.reindex(columns=[*_NEEDED, *_OPTIONAL]).astype(float)
    inside = angling[angling["section"] != "outside"] if "section" in angling else angling
    catch = inside.groupby("year")["small_retained"].sum(min_count=1)
    unknown = gaps.retained_unknown(angling) if len(years) else []
    years["catch"] = whole_fish(catch.drop(unknown, errors="ignore"))
    sampled_rate = years.tags_reported / years.tags_observed.where(years.tags_observed > 0)
    years["reporting_rate"] = years.reporting_rate.fillna(sampled_rate)
    years["tag_loss_per_day"] = years.tag_loss_per_day.fillna(TAG_LOSS_PER_DAY)
    years["retention"] = 1 - years.tag_loss_per_day * years.median_days_at_large
    years["marks"] = whole_fish(years.tags_applied * years.retention)
    years["recaptures"] = whole_fish(years.tags_returned / years.reporting_rate)
    years["exploitation"] = years.recaptures / years.marks
    years["large_per_small"] = years.trap_large / years.trap_small.where(years.trap_small > 0)
    years["lacks"] = pd.array([_lacks(year) for year in years.itertuples()], dtype="str")
    years["fault"] = pd.array([_fault(year) for year in years.itertuples()], dtype="str")
    return years.dropna(how="all", subset=["tags_applied", "tags_returned"])


def _lacks(year: Any) -> str:
    absent = [name for name in _NEEDED if math.isnan(getattr(year, name))]
    return ", ".join("small_retained (angling)" if n == "catch" else n for n in absent)


def _fault(year: Any) -> str:
    if year.tags_returned > year.tags_applied:
        return (
            f"there are more recaptures than marks ({year.tags_returned:,.0f} tags_returned of "
            f"{year.tags_applied:,.0f} tags_applied). Check both numbers"
        )
    if year.lacks:
        return ""
    if year.tags_returned == 0:
        return (
            "tags_returned is 0, and zero recaptures put no upper bound on the run. Correct it, "
            "or leave it empty and give the year in counts or returns"
        )
    if year.reporting_rate == 0:
        return "reporting_rate is 0, yet tags were returned. Give a rate above 0"
    if year.marks <= 0:
        return (
            f"after {year.median_days_at_large:g} days at large every tag would have been shed. "
            "Check median_days_at_large and tag_loss_per_day"
        )
    if year.recaptures > year.marks:
        return (
            f"there are more recaptures than marks ({year.recaptures:,.0f} against "
            f"{year.marks:,.0f}, allowing for unreported and shed tags). Check tags_returned, "
            "reporting_rate and median_days_at_large"
        )
    if year.recaptures > year.catch:
        return (
            f"there are more recaptures ({year.recaptures:,.0f}, allowing for unreported tags) "
            f"than small salmon retained ({year.catch:,.0f}). Check tags_returned, "
            "reporting_rate and that year's small_retained in angling"
        )
    return ""


def usable_experiments(tagging: pd.DataFrame, angling: pd.DataFrame) -> pd.DataFrame:
    """The `experiments` that have all their inputs; an InputError if any gives no estimate."""
    years = experiments(tagging, angling)
    faults = [
        f"{_place(tagging[tagging.year == year].iloc[0])}: {fault}."
        for year, fault in years.fault.items()
        if fault
    ]
    if faults:
        raise InputError("\n".join(faults))
    return years[years.lacks == ""]


def _place(row: pd.Series) -> str:
    parts = [row.get("layer_name"), "tagging", row.get("river"), f"{row['year']:.0f}"]
    return ", ".join(part for part in parts if part)


def log_likelihood(population: ArrayLike, samples: Sequence[Sample]) -> np.ndarray:
    """The hypergeometric log likelihood of a population, up to a constant, summed over samples."""
    size = np.asarray(population, dtype=float)
    total = np.zeros_like(size)
    for marks, catch, recaptures in samples:
        total += special.gammaln(size - marks + 1) + special.gammaln(size - catch + 1)
        total -= special.gammaln(size + 1) + special.gammaln(size - marks - catch + recaptures + 1)
    return total


def likelihood_estimate(samples: Sequence[Sample]) -> Estimate:
    """The most likely population, and the whole numbers inside its 95% profile-likelihood limits.

    For one sample this is Petersen's marks × catch / recaptures, less any fraction of a fish. For
    several, the samples are taken as independent (99/100, Table 20, method 2).
    """
    if any(s.recaptures > min(s.marks, s.catch) for s in samples):
        raise InputError("A sample has more recaptures than marks, or than fish caught.")
    if not any(s.recaptures for s in samples):
        raise InputError("Zero recaptures put no upper bound on the run.")
    seen = max(s.marks + s.catch - s.recaptures for s in samples)
    best = _most_likely(samples, seen)
    level = float(log_likelihood(best, samples)) - LIKELIHOOD_DROP

    def above_level(size: float) -> float:
        return float(log_likelihood(size, samples)) - level

    low = seen if above_level(seen) >= 0 else math.ceil(optimize.brentq(above_level, seen, best))
    # Even with one recapture the upper limit is under 20 times the estimate.
    high = math.floor(optimize.brentq(above_level, best, 100 * best))
    return Estimate(best, low, high)


def _most_likely(samples: Sequence[Sample], seen: int) -> int:
    pooled = sum(s.marks * s.catch for s in samples) // sum(s.recaptures for s in samples)
    if len(samples) == 1:
        return pooled
    peak = optimize.minimize_scalar(
        lambda size: -float(log_likelihood(size, samples)),
        bounds=(seen, 10 * max(pooled, seen)),
        method="bounded",
    ).x
    return max(math.floor(peak), math.ceil(peak), key=lambda n: float(log_likelihood(n, samples)))


def sample(experiment: pd.Series) -> Sample:
    """The marks, catch and recaptures of one row of `usable_experiments`."""
    return Sample(int(experiment.marks), int(experiment.catch), int(experiment.recaptures))


def two_occasions(experiment: pd.Series, site_catch: float, site_tags: float) -> list[Sample]:
    """An experiment as two samples: the catch and tags returned at one site, and the rest."""
    tags = pd.Series([site_tags, experiment.tags_returned - site_tags])
    catches = [site_catch, experiment.catch - site_catch]
    pairs = zip(catches, whole_fish(tags / experiment.reporting_rate), strict=True)
    return [Sample(int(experiment.marks), int(catch), int(found)) for catch, found in pairs]


def chapman(years: pd.DataFrame) -> pd.Series:
    """Chapman's nearly unbiased form: (marks + 1)(catch + 1) / (recaptures + 1) - 1."""
    return (years.marks + 1) * (years.catch + 1) / (years.recaptures + 1) - 1


def estimated_returns(tagging: pd.DataFrame, angling: pd.DataFrame) -> pd.DataFrame:
    """One river's returns by year, by the published method (99/100, Table 20).

        small = marks × catch / recaptures
        large = small × trap_large / trap_small

    The 95% limits (`small_low`, `small_high`, `large_low`, `large_high`) take the reporting rate,
    tag loss and size ratio as exact. Years that lack an input are left out; without trap catches
    `large` is unknown. Zero recaptures, or more recaptures than marks, is an InputError.
    """
    return _returns_of(usable_experiments(tagging, angling))


def _returns_of(years: pd.DataFrame) -> pd.DataFrame:
    """`estimated_returns`, from rows of `usable_experiments`."""
    estimates = [likelihood_estimate([sample(year)]) for year in years.itertuples()]
    small = ["small", "small_low", "small_high"]
    returns = pd.DataFrame(estimates, years.index, small, dtype=float)
    for column in small:
        returns[column.replace("small", "large")] = returns[column] * years.large_per_small
    return returns[["small", "large", "small_low", "small_high", "large_low", "large_high"]]
