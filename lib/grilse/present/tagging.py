"""Tables and sentences for mark-recapture, from `tagging_uncertainty.estimates`."""

import math

import pandas as pd

from grilse.methods import mark_recapture, tagging_uncertainty
from grilse.present import words
from grilse.present.tables import Columns

_SIZES = ("small", "large", "all")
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

ADJUSTMENTS: Columns = {
    "year": "Year",
    "tags_applied": "Marks | Applied",
    "retention": ("Marks | Share kept", 3),
    "marks": "Marks | Adjusted",
    "tags_returned": "Recaptures | Returned",
    "reporting_rate": ("Recaptures | Reporting rate", 3),
    "recaptures": "Recaptures | Adjusted",
    "catch": "Small salmon retained",
    "exploitation": ("Exploitation rate", 2),
}
ESTIMATES: Columns = {
    "year": "Year",
    "small": "Small salmon | Petersen",
    "chapman": "Small salmon | Chapman",
    "small_low": "Published method | Lower",
    "small_high": "Published method | Upper",
    "wider_small_low": "Wider limits | Lower",
    "wider_small_high": "Wider limits | Upper",
    "large": "Large salmon | Estimate",
    "wider_large_low": "Large salmon | Wider lower",
    "wider_large_high": "Large salmon | Wider upper",
}
TOTALS: Columns = {
    "method": "Method",
    "marks": "Marks",
    "catch": "Catch",
    "recaptures": "Recaptures",
    "small": "Small salmon | Returns",
    "small_low": "Small salmon | Lower",
    "small_high": "Small salmon | Upper",
    "small_range": "Small salmon | Range",
    "large": "Large salmon | Returns",
    "large_low": "Large salmon | Lower",
    "large_high": "Large salmon | Upper",
    "large_range": "Large salmon | Range",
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


def interval(low: float, high: float, digits: int = 0) -> str:
    """`6,749–14,150`."""
    return (
        "unknown" if pd.isna(low) else f"{words.number(low, digits)}–{words.number(high, digits)}"
    )


def latest(estimates: pd.DataFrame, returns: pd.DataFrame) -> list[str]:
    """The last year's estimate, and the years whose `returns` do not rest on tagging."""
    known = estimates.dropna(subset="small")
    if known.empty:
        return []
    year, last = known.index[-1], known.iloc[-1]
    unused = known.index[returns["basis"].reindex(known.index) != "tagging"]
    large = interval(last.large_low, last.large_high)
    return [
        f"In {year}, {words.number(last.recaptures)} recaptures of {words.number(last.marks)} "
        f"marks in a catch of {words.number(last.catch)} give {words.number(last.small)} small "
        f"salmon (95% limits {interval(last.small_low, last.small_high)}).",
        f"The traps' ratio of sizes gives {words.number(last.large)} large ({large})."
        if pd.notna(last.large)
        else "With no trap catches of both sizes, large salmon cannot be estimated.",
        f"Chapman's estimator gives {words.number(last.chapman)} small salmon.",
        "Allowing for error in the other inputs too, the limits for small salmon are "
        f"{interval(last.wider_small_low, last.wider_small_high)}.",
        f"For {words.years(unused)}, this report's returns are those counted or reported, not "
        "these estimates." * bool(len(unused)),
    ]


def in_brief(estimates: pd.DataFrame, returns: pd.DataFrame, year: int) -> tuple[str, str]:
    """For an abstract, in English and French: that `year` rests on tags, and how loosely."""
    if returns["basis"].get(year) != "tagging":
        return "", ""
    columns = ["tags_returned", "wider_small_low", "wider_small_high"]
    figures = [words.number(figure) for figure in estimates.loc[year, columns]]
    english = (
        "The returns are a mark-recapture estimate (tags returned: {}), with 95% limits of {} to "
        "{} small salmon."
    )
    french = (
        "La remontée est estimée par marquage-recapture (étiquettes retournées\u00a0: {}), avec "
        "des limites à 95\u202f% de {} à {} petits saumons."
    )
    return english.format(*figures), french.format(*map(words.french, figures))


def bias_warning(estimates: pd.DataFrame) -> str:
    """For the years that rest on too few recaptures; empty if there are none."""
    few = estimates["tags_returned"][estimates["small"].notna()]
    few = few[few < mark_recapture.FEW_RECAPTURES]
    years = words.listed(f"{year} ({words.number(tags)})" for year, tags in few.items())
    return bool(years) * (
        f"Fewer than {mark_recapture.FEW_RECAPTURES} recaptures were reported in {years}. With so "
        "few, Petersen's estimate is biased high and may overstate the run; Chapman's is less so."
    )


def caveats(estimates: pd.DataFrame) -> list[str]:
    """A line for each year with no estimate, and for limits that leave out the reporting rate."""
    lines = [
        f"No estimate for {year.Index}: {year.fault or 'it lacks ' + year.lacks}."
        for year in estimates[estimates["small"].isna()].itertuples()
    ]
    unsampled = estimates["small"].notna() & ~(estimates["tags_observed"] > 0)
    if unsampled.any():
        lines.append(
            f"For {words.years(estimates.index[unsampled])} there is no sample behind the "
            "reporting rate (tags_observed), so even the wider limits take that rate as exact."
        )
    return lines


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
            "limits": interval(low, high, digits) if name in limits else "",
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


def percent_limits(published: pd.Series, wider: pd.Series, study: pd.Series) -> tuple[str, str]:
    """Both kinds of limits (each a low and a high) of percent achieved, in English and French."""
    if published.hasnans or wider.hasnans:
        return "", ""
    ends = [words.achieved(end) for end in (*published, *wider)]
    sampled = bool(study.tags_observed > 0)  # or the reporting rate was taken as exact
    english = (
        "The percentage has 95% limits of {} to {} by the published method, and {} to {} with the "
        f"error in {'reporting rate, ' * sampled}tag loss and size ratio."
    )
    french = (
        "Les limites à 95\u202f% de ce pourcentage vont de {} à {} selon la méthode publiée, et de "
        f"{{}} à {{}} avec l'erreur sur {'la déclaration, ' * sampled}la perte des étiquettes et "
        "le rapport des tailles."
    )
    return english.format(*ends), french.format(*map(words.french, ends))


def totals(methods: dict[str, list[mark_recapture.Sample]], large_per_small: float) -> pd.DataFrame:
    """A row for each method's estimate and, if it has several samples, one for each of them."""
    rows = []
    for method, samples in methods.items():
        value, low, high = mark_recapture.likelihood_estimate(samples)
        small = {"": value, "_low": low, "_high": high, "_range": high - low}
        row = {f"small{end}": fish for end, fish in small.items()}
        row |= {f"large{end}": fish * large_per_small for end, fish in small.items()}
        if len(samples) == 1:
            rows.append({"method": method, **samples[0]._asdict(), **row})
            continue
        rows += [{"method": f"Occasion {n}", **s._asdict()} for n, s in enumerate(samples, 1)]
        rows.append({"method": method, **row})
    return pd.DataFrame(rows)
