"""The tables of a year's mark-recapture calculation, and of the status that it gives."""

import math

import pandas as pd

from grilse.methods import mark_recapture, tagging_uncertainty
from grilse.present import words
from grilse.present.tables import Columns

_SIZES = ("small", "large", "all")
_ESTIMATE = {"": "Returns", "_low": "Lower", "_high": "Upper", "_range": "Range"}
_STEPS = {
    "retention": ("Share of tags kept", "1 − {tag_loss_per_day} × {median_days_at_large} days", 3),
    "marks": ("Marks", "{tags_applied} tags applied × share kept", 0),
    "reporting_rate": ("Reporting rate", "Tags reported / tags seen by clerks", 4),
    "recaptures": ("Recaptures", "{tags_returned} tags returned / reporting rate", 0),
    "exploitation": ("Exploitation rate", "Recaptures / marks", 4),
    "small": ("Small salmon", "{catch} retained / exploitation rate", 0),
    "large_per_small": ("Large per small", "Large / small in the traps", 4),
    "large": ("Large salmon", "Small salmon × large per small", 0),
}
TOTALS: Columns = {
    "method": "Method",
    "marks": "Marks",
    "catch": "Catch",
    "recaptures": "Recaptures",
    **{
        size + end: f"{size.title()} salmon | {label}"
        for size in ("small", "large")
        for end, label in _ESTIMATE.items()
    },
}
STATUS: Columns = {
    "year": "Year",
    **{f"returns_{size}": f"Returns | {size.title()}" for size in _SIZES},
    "catch_small_retained": "Small caught | Kept",
    "catch_small_released": "Small caught | Released",
    "catch_large_released": "Large released",
    **{f"spawners_{size}": f"Spawners | {size.title()}" for size in _SIZES},
    "percent_all": "% of requirement | Eggs",
    "percent_all_low": "% of requirement | Lower",
    "percent_all_high": "% of requirement | Upper",
    "percent_range": "% of requirement | Range",
}
STEPS: Columns = {
    "step": "Quantity",
    "formula": "Found as",
    "shown": "Value",
    "limits": "95% limits",
}


def steps(study: pd.Series, *, draws: int, seed: int) -> pd.DataFrame:
    """One year's calculation, a row a step, with the document's limits (its Table 2)."""
    given = study.map(lambda value: f"{value:,g}" if isinstance(value, float) else value)
    limits = _step_limits(study, draws, seed)
    rows = {}
    for name, (step, formula, digits) in _STEPS.items():
        low, high = limits.get(name, (math.nan, math.nan))
        rows[name] = {
            "step": step,
            "formula": formula.format(**given),
            "shown": words.number(study[name], digits),
            "limits": words.interval(low, high, digits) if name in limits else "",
        } | {"value": study[name], "low": low, "high": high}
    return pd.DataFrame(rows).T.rename_axis("name")


def _step_limits(study: pd.Series, draws: int, seed: int) -> dict[str, tuple[float, float]]:
    limits = {size: (study[f"{size}_low"], study[f"{size}_high"]) for size in ("small", "large")}
    behind = {"reporting_rate": study.tags_observed, "large_per_small": study.trap_small}
    for name, n in behind.items():
        if n > 0 and study[name] <= 1:
            hits = round(study[name] * n)
            limits[name] = tagging_uncertainty.resampled_limits(hits, n, draws=draws, seed=seed)
    return limits


def totals(methods: dict[str, list[mark_recapture.Sample]], large_per_small: float) -> pd.DataFrame:
    """A row for each method's estimate and, if it has several samples, one for each of them."""
    rows = []
    for method, samples in methods.items():
        value, low, high = mark_recapture.likelihood_estimate(samples)
        small = dict(zip(_ESTIMATE, (value, low, high, high - low), strict=True))
        row = {f"small{end}": fish for end, fish in small.items()}
        row |= {f"large{end}": fish * large_per_small for end, fish in small.items()}
        if len(samples) == 1:
            rows.append({"method": method, **samples[0]._asdict(), **row})
            continue
        rows += [{"method": f"Occasion {n}", **s._asdict()} for n, s in enumerate(samples, 1)]
        rows.append({"method": method, **row})
    return pd.DataFrame(rows)
