"""Yearly samples of females (the `female_samples` table), pooled or put to work as biology."""

import pandas as pd

from grilse.methods import samples

MEASURES = {"length": "length_cm", "weight": "weight_kg", "age": "river_age"}


def pooled(rows: pd.DataFrame) -> dict[str, float]:
    """Several samples as one. A sample that lacks a measure's mean or size is left out of it."""
    total: dict[str, float] = {}
    for measure, mean in MEASURES.items():
        names = [mean, f"{measure}_sd", f"{measure}_n"]
        total.update(zip(names, samples.pooled(*(rows[name] for name in names)), strict=True))
        sized = rows[rows[f"{measure}_n"] > 0]
        total[f"{measure}_min"] = sized[f"{measure}_min"].min()
        total[f"{measure}_max"] = sized[f"{measure}_max"].max()
    sexed, females = rows["sexed_n"].sum(skipna=False), rows["females"].sum(min_count=1)
    percent = 100 * females / sexed if sexed else float("nan")
    return total | {"sexed_n": sexed, "females": females, "percent_female": percent}


def as_biology(rows: pd.DataFrame, biology: pd.DataFrame) -> pd.DataFrame:
    """One river's `biology` as its yearly samples would have it, over the river's default rows."""
    dated = rows[rows["year"].notna()]
    sampled = dated[["size", "year"]].assign(
        proportion_female=dated["percent_female"] / 100, female_weight_kg=dated["weight_kg"]
    )
    return pd.concat([biology[biology["year"].isna()], sampled], ignore_index=True)
