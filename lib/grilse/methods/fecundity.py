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
    the table gives it outright, which `given` marks. `eggs_per_female` stands for the last two
    factors, and is unknown where it is not used. `by_default` marks a year that takes any of this
    from the default row, and `unused` one whose own sample could not be used.
    """
    outright = ["eggs_per_spawner", "eggs_per_female"]
    columns = [*outright, *(c for f, sample in _FACTORS.items() for c in (f, *sample))]
    rows = biology[biology["size"] == size]
    index = pd.Index(list(years), name="year", dtype="int64")
    # A year with no row is at position -1, which is the row of unknowns added here.
    values = np.vstack([rows.reindex(columns=columns).to_numpy(float), [np.nan] * len(columns)])
    row_years = pd.Index(rows["year"].fillna(_DEFAULT).astype("int64"))
    own, default = (
        dict(zip(columns, values[row_years.get_indexer(wanted)].T, strict=True))
        for wanted in (index, [_DEFAULT])
    )
    has = {name: np.isfinite(own[name]) for name in columns}
    used = {
        name: np.where(has[factor], own[name], default[name])
        for factor, sample in _FACTORS.items()
        for name in (factor, *sample)
    }

    def in_place_of(name: str, product: np.ndarray, sampled: np.ndarray) -> np.ndarray:
        """The year's own value; else the default's, unless its own sample gives the product."""
        by_default = np.where(sampled & np.isfinite(product), np.nan, default[name])
        return np.where(has[name], own[name], by_default)

    weighed = has["female_weight_kg"] | has["eggs_per_kg"]
    sampled = weighed | has["proportion_female"] | has["eggs_per_female"]
    by_weight = used["female_weight_kg"] * used["eggs_per_kg"]
    per_female = in_place_of("eggs_per_female", by_weight, weighed)
    counted = np.isfinite(per_female)
    product = used["proportion_female"] * np.where(counted, per_female, by_weight)
    per_spawner = in_place_of("eggs_per_spawner", product, sampled)
    given = np.isfinite(per_spawner)
    females = np.where(
        counted, has["eggs_per_female"], has["female_weight_kg"] & has["eggs_per_kg"]
    )
    left_out = np.where(given, sampled, counted & weighed & ~has["eggs_per_female"])
    result = {
        "eggs_per_female": np.where(given, np.nan, per_female),
        "eggs_per_spawner": np.where(given, per_spawner, product),
        "given": given,
        "by_default": ~np.where(given, has["eggs_per_spawner"], has["proportion_female"] & females),
        "unused": left_out & ~has["eggs_per_spawner"],
    }
    return pd.DataFrame(used | result, index)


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
