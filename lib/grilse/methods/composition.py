"""Sizes and ages of sampled salmon, by year and pooled over periods (99/100, Appendices 2-7).

Each function takes the rows of one river and gear, and gives a row for each `size` and `years`.
"""

from collections.abc import Callable, Sequence

import pandas as pd

from grilse.methods import periods, samples

_ALL_YEARS = "All years"

_Periods = Sequence[tuple[int, int]]


def sizes(size_samples: pd.DataFrame, over: _Periods) -> pd.DataFrame:
    """Fork `length` and female `weight` (each with n, min, max and sd), and `percent_female`."""

    def pool(rows: pd.DataFrame) -> dict[str, float]:
        row = dict(rows[["sexed", "females"]].sum())
        for measure in ("length", "weight"):
            names = [measure, f"{measure}_sd", f"{measure}_n"]
            row.update(zip(names, samples.pooled(*(rows[name] for name in names)), strict=True))
            row[f"{measure}_min"] = rows[f"{measure}_min"].min()
            row[f"{measure}_max"] = rows[f"{measure}_max"].max()
        return row | {"percent_female": _percent(row["females"], row["sexed"])}

    return _by_year_and_period(size_samples, over, pool)


def ages(age_samples: pd.DataFrame, over: _Periods) -> pd.DataFrame:
    """The number (`n_<age>`) and `percent_<age>` of one kind of age, the `total` and any `mean`."""
    classes = sorted(set(age_samples["age"]), key=lambda age: (len(age), age))

    def pool(rows: pd.DataFrame) -> dict[str, float]:
        fish = rows.groupby("age")["fish"].sum().reindex(classes, fill_value=0)
        row = {"total": fish.sum()}
        for age, number in fish.items():
            row |= {f"n_{age}": number, f"percent_{age}": _percent(number, fish.sum())}
        if all(map(str.isdigit, classes)) and fish.sum():
            row["mean"] = (fish * fish.index.astype(int)).sum() / fish.sum()
        return row

    return _by_year_and_period(age_samples, over, pool)


def _percent(part: float, whole: float) -> float:
    return 100 * part / whole if whole else float("nan")


def _by_year_and_period(
    sampled: pd.DataFrame, over: _Periods, pool: Callable[[pd.DataFrame], dict[str, float]]
) -> pd.DataFrame:
    table = []
    for size, rows in sampled.groupby("size"):
        spans = [*((year, year) for year in sorted(set(rows["year"]))), *over]
        parts = {periods.label(span): rows[rows["year"].between(*span)] for span in spans}
        for years, part in (parts | {_ALL_YEARS: rows}).items():
            if len(part):
                table.append({"size": size, "years": years, **pool(part)})
    return pd.DataFrame(table)
