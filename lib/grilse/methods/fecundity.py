"""From spawners to eggs."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from grilse.methods.escapement import SIZES

# Each factor, with the sample statistics that must come from the same row as its value.
_FACTORS = {
    "proportion_female": ["sexed_n"],
    "female_weight_kg": ["female_weight_sd", "female_weight_n"],
    "eggs_per_kg": ["eggs_per_kg_sd", "eggs_per_kg_n"],
}
_DEFAULT = 0  # stands for the year of the row that has none


def biology_by_year(biology: pd.DataFrame, size: str, years: Iterable[int]) -> pd.DataFrame:
    """The biology used for one size of salmon in each year, with `eggs_per_spawner`.

    A value that a year lacks comes from the river's default row (the one with no year).
    Eggs per spawner = proportion female × female weight × eggs per kg (97/41, equation 3), unless
    the table gives it outright, which `given` marks.
    """
    columns = ["eggs_per_spawner", *(c for f, sample in _FACTORS.items() for c in (f, *sample))]
    rows = biology[biology["size"] == size]
    index = pd.Index(list(years), name="year", dtype="int64")
    # A year with no row is at position -1, which is the row of unknowns added here.
    values = np.vstack([rows[columns].to_numpy(float), np.full(len(columns), np.nan)])
    row_years = pd.Index(rows["year"].fillna(_DEFAULT).astype("int64"))
    own, default = (
        dict(zip(columns, values[row_years.get_indexer(wanted)].T, strict=True))
        for wanted in (index, [_DEFAULT])
    )
    used = {
        name: np.where(np.isnan(own[factor]), default[name], own[name])
        for factor, sample in _FACTORS.items()
        for name in (factor, *sample)
    }
    product = np.prod([used[factor] for factor in _FACTORS], axis=0)
    sampled = np.isfinite([own[factor] for factor in _FACTORS]).any(axis=0) & np.isfinite(product)
    by_default = np.where(sampled, np.nan, default["eggs_per_spawner"])
    outright = np.where(np.isnan(own["eggs_per_spawner"]), by_default, own["eggs_per_spawner"])
    given = np.isfinite(outright)
    return pd.DataFrame(
        used | {"eggs_per_spawner": np.where(given, outright, product), "given": given}, index
    )


def eggs_per_spawner(biology: pd.DataFrame, years: Iterable[int]) -> pd.DataFrame:
    """Eggs per `small` and per `large` spawner, males included, in each year."""
    years = list(years)
    return pd.DataFrame(
        {size: biology_by_year(biology, size, years)["eggs_per_spawner"] for size in SIZES}
    )


def egg_deposition(spawners: pd.DataFrame, biology: pd.DataFrame) -> pd.DataFrame:
    """Potential eggs from `small`, `large` and `all` spawners; unknown if either size's is."""
    fish = spawners[list(SIZES)]
    eggs = (fish * eggs_per_spawner(biology, fish.index)).mask(fish == 0, 0.0)
    return eggs.assign(all=eggs["small"] + eggs["large"])
