"""Tables that set several rivers' counts, biology and status together, as 96/106 does."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from grilse.inputs import slug
from grilse.methods import fecundity, female_samples
from grilse.methods.escapement import SIZES
from grilse.present import words
from grilse.present.tables import Column, Columns, side_by_side
from grilse.present.topics import sizes

_MEASURES = {
    "length": ("Fork length (cm)", 1),
    "weight": ("Weight (kg)", 2),
    "age": ("River age (years)", 2),
}
_SPREAD = {"mean": "Mean", "max": "Highest", "min": "Lowest", "cv": "CV (%)", "n": "Years"}
OUTCOME_COLUMNS: Columns = {
    "river": "River",
    "mean": "Anticipated | Mean",
    "low": "Anticipated | Low",
    "high": "Anticipated | High",
    "came": "Returned | Fish",
    "document": "Returned | Document",
    "place": "Against the range",
}


def stacked(by_river: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """One river's rows after another's, with `river` as the outer index."""
    return pd.concat(by_river, names=["river"]) if by_river else pd.DataFrame()


def abreast(by_river: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The rivers' columns side by side, each prefixed by its river: `middle-brook_small`."""
    return side_by_side(**{slug(river): frame for river, frame in by_river.items()})


def count_columns(rivers: Iterable[str]) -> Columns:
    """For counts by year, `abreast`."""
    columns: dict[str, str | Column] = {"year": "Year"}
    for river in rivers:
        columns |= sizes.columns(river, f"{slug(river)}_", status=f"{slug(river)}_status")
    return columns


def samples(rows: pd.DataFrame) -> pd.DataFrame:
    """Rows of `female_samples` in groups, each closed by its pooled `sample`.

    A river's yearly samples of one size make a group. Samples with no year are grouped by size.
    """
    dated, size = rows["year"].notna(), rows["size"] + " salmon"
    rows = rows.assign(
        group=(rows["river"] + ", " + size).where(dated, size.str.capitalize()),
        sample=rows["year"].astype(str).where(dated, rows["river"]),
    ).sort_values(["size", "river"], ascending=[False, True], kind="stable")
    parts = []
    for name, group in rows.groupby("group", sort=False):
        parts.append(group)
        if len(group) > 1:
            total = {"group": name, "sample": "Pooled", **female_samples.pooled(group)}
            parts.append(pd.DataFrame([total]))
    table = pd.concat(parts, ignore_index=True)
    for measure, (_, digits) in _MEASURES.items():
        ends = table[[f"{measure}_min", f"{measure}_max"]]
        digits = 0 if measure == "age" else digits
        table[f"{measure}_range"] = [_range(pair, digits) for _, pair in ends.iterrows()]
    return table


def sample_columns(table: pd.DataFrame) -> Columns:
    """For `samples`, less the columns that are empty."""
    columns: dict[str, str | tuple[str, int]] = {"sample": "Sample"}
    for measure, (group, digits) in _MEASURES.items():
        columns[f"{measure}_n"] = f"{group} | N"
        columns[female_samples.MEASURES[measure]] = (f"{group} | Mean", digits)
        columns[f"{measure}_sd"] = (f"{group} | SD", digits)
        columns[f"{measure}_range"] = f"{group} | Range"
    sexed = (
        {"sexed_n": "Sex | N"} if table["sexed_n"].notna().any() else {"females": "Sex | Females"}
    )
    columns |= {**sexed, "percent_female": "Sex | % female"}
    return {name: header for name, header in columns.items() if table[name].notna().any()}


def biology_used(biology: pd.DataFrame, years: Iterable[int]) -> pd.DataFrame:
    """A river's `fecundity.biology_by_year`, a row for each size and set of `years` that agree.

    Years whose eggs per spawner are given outright share one row, with their range.
    """
    factors = ["proportion_female", "female_weight_kg", "eggs_per_kg"]
    years, rows = list(years), []
    for size in SIZES:
        used = fecundity.biology_by_year(biology, size, years)
        used.loc[used["given"], factors] = float("nan")
        for _, same in used.groupby(factors, dropna=False, sort=False):
            rows.append(
                {"size": size.capitalize(), "years": words.years(same.index)}
                | same[factors].iloc[0].to_dict()
                | {"eggs_per_spawner": _range(same["eggs_per_spawner"], 0)}
            )
    return pd.DataFrame(rows)


def spread(by_year: pd.DataFrame, over: Iterable[tuple[int, int]]) -> pd.DataFrame:
    """Summary rows for each period: mean, extremes, coefficient of variation and years."""
    rows = {}
    for first, last in over:
        years = by_year.loc[first:last]
        found = (years.mean(), years.max(), years.min(), 100 * years.std() / years.mean())
        for (name, label), values in zip(_SPREAD.items(), (*found, years.count()), strict=True):
            rows[f"{label} {words.span((first, last))}"] = {**values, "statistic": name}
    return pd.DataFrame(rows.values(), pd.Index(list(rows), name="row"))


def outcomes(rows: pd.DataFrame) -> pd.DataFrame:
    """Each river's rows together, with the `place` of what `came` against its range."""
    outside = [rows["came"] > rows["high"], rows["came"] < rows["low"]]
    place = np.select(outside, ["above", "below"], "inside")
    return rows.assign(place=place).sort_values("river", kind="stable")


def _range(values: pd.Series, digits: int) -> str | None:
    return words.between(values.astype(float), digits) if values.notna().any() else None
