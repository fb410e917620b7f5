"""From spawners to eggs."""

from collections.abc import Iterable

import pandas as pd

from grilse.methods.escapement import SIZES

# Each factor, with the sample statistics that must come from the same row as its value.
_FACTORS = {
    "proportion_female": ["sexed_n"],
    "female_weight_kg": ["female_weight_sd", "female_weight_n"],
    "eggs_per_kg": ["eggs_per_kg_sd", "eggs_per_kg_n"],
}


def biology_by_year(biology: pd.DataFrame, size: str, years: Iterable[int]) -> pd.DataFrame:
    """The biology used for one size of salmon in each year, with `eggs_per_spawner`.

    A value that a year lacks comes from the river's default row (the one with no year).
    Eggs per spawner = proportion female × female weight × eggs per kg (97/41, equation 3), unless
    the table gives it outright, which `given` marks.
    """
    columns = ["eggs_per_spawner", *(c for f, sample in _FACTORS.items() for c in (f, *sample))]
    rows = biology[biology["size"] == size]
    dated = rows[rows["year"].notna()]
    index = pd.Index(list(years), name="year", dtype="int64")
    own = dated[columns].set_axis(dated["year"].astype("int64")).reindex(index)
    undated = rows.loc[rows["year"].isna(), columns].reset_index(drop=True)
    default = undated.reindex([0] * len(index)).set_axis(index)

    used = pd.concat(
        [own[[f, *s]].where(own[f].notna(), default[[f, *s]], axis=0) for f, s in _FACTORS.items()],
        axis=1,
    )
    product = used[list(_FACTORS)].prod(axis=1, skipna=False)
    sampled = own[list(_FACTORS)].notna().any(axis=1) & product.notna()
    given = own["eggs_per_spawner"].fillna(default["eggs_per_spawner"].mask(sampled))
    return used.assign(eggs_per_spawner=given.fillna(product), given=given.notna())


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
