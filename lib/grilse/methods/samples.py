"""Summaries of sampled fish: pooled sizes and shares, and net marks."""

import math
from collections.abc import Iterable

import pandas as pd

from grilse.methods import periods

_MEASURES = ("weight", "length", "female_weight", "female_length")


def pooled(mean: pd.Series, sd: pd.Series, n: pd.Series) -> tuple[float, float, float]:
    """The mean, SD and size of several samples taken as one, from those of each."""
    n = n.where(mean.notna())
    total = float(n.sum())
    if total == 0:
        return math.nan, math.nan, 0.0
    grand = float((mean * n).sum() / total)
    within = ((n - 1) * sd**2).where(n > 1, 0.0).sum(skipna=False)
    between = (n * (mean - grand) ** 2).sum()
    return grand, math.sqrt((within + between) / (total - 1)) if total > 1 else math.nan, total


def _pooled_percent(percent: pd.Series, number: pd.Series, examined: pd.Series) -> float:
    """The percentage over several samples, from each `percent` and the `number` it stands for.

    Those two give a sample's size, unless they are zero; `examined` is used then.
    """
    sizes = (100 * number / percent.where(percent > 0)).fillna(examined)
    return float(100 * number.sum() / sizes.sum()) if sizes.sum() else math.nan


def by_period(samples: pd.DataFrame, over: Iterable[tuple[int, int]]) -> pd.DataFrame:
    """The yearly rows of the `small_salmon_samples` table (indexed by year), pooled by period."""
    rows = {periods.label(period): _pool(periods.within(samples, period)) for period in over}
    return pd.DataFrame(rows).T.rename_axis("period")


def net_marks(examined: pd.DataFrame) -> pd.DataFrame:
    """The `net_marks` table by year, with totals over both sizes and percentages marked."""
    marks = examined.set_index("year").filter(regex="_(examined|marked)$")
    for number in ("examined", "marked"):
        marks[f"all_{number}"] = marks[f"small_{number}"] + marks[f"large_{number}"]
    for size in ("small", "large", "all"):
        seen = marks[f"{size}_examined"]
        marks[f"{size}_percent"] = 100 * marks[f"{size}_marked"] / seen.where(seen > 0)
    return marks


def _pool(years: pd.DataFrame) -> dict[str, float]:
    row: dict[str, float] = {}
    for measure in _MEASURES:
        names = [measure, f"{measure}_sd", f"{measure}_n"]
        row.update(zip(names, pooled(*(years[name] for name in names)), strict=True))
    for share in ("repeat_spawners", "females"):
        percent = f"percent_{share}"
        row[percent] = _pooled_percent(years[percent], years[share], years["length_n"])
        row[share] = years[share].sum()
    return row
