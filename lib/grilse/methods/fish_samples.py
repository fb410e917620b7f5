"""From the individual `fish` of one river to its biology, its smolt ages and a summary by year."""

import numpy as np
import pandas as pd

_LARGE_FROM_CM = 63
FEWEST_FISH = 10  # behind a proportion or a mean; fewer tell less of a year than other years do

_FACTORS = {
    "proportion_female": ["sexed_n"],
    "female_weight_kg": ["female_weight_n", "female_weight_sd"],
}
_MEASURES = ["fork_length_cm", "weight_kg", "river_age", "sea_age"]


def sized(fish: pd.DataFrame) -> pd.DataFrame:
    """`fish` with each one's `size`: as given, else by its length, else by its winters at sea."""
    fish = fish.astype(dict.fromkeys(_MEASURES, float))
    length, winters = fish["fork_length_cm"], fish["sea_age"]
    known = [fish["size"] != "", length < _LARGE_FROM_CM, length.notna(), winters == 1, winters > 1]
    size = np.select(known, [fish["size"].to_numpy(str), "small", "large", "small", "large"], "")
    return fish.assign(size=pd.Series(size, fish.index, dtype="str"))


def only_females(fish: pd.DataFrame) -> bool:
    """Whether no fish is a male, as in a sample taken for its eggs. That shows no sex ratio."""
    return bool((fish["sex"] == "female").any() and not (fish["sex"] == "male").any())


def summary(fish: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """For each group of `sized` fish: the `fish`, each measure's mean, `_sd` and `_n`, and the
    columns of the `biology` table that a sample gives."""
    fish = fish[fish["size"] != ""]
    female = (fish["sex"] == "female").astype(float).where(fish["sex"] != "")
    fish = fish.assign(female=female, female_weight=fish["weight_kg"].where(female == 1))
    statistics = {"": "mean", "_sd": "std", "_n": "count"}
    measures = {m + end: (m, how) for m in _MEASURES for end, how in statistics.items()}
    return fish.groupby(by).agg(
        fish=("sex", "size"),
        **measures,
        proportion_female=("female", "mean"),
        sexed_n=("female", "count"),
        female_weight_kg=("female_weight", "mean"),
        female_weight_sd=("female_weight", "std"),
        female_weight_n=("female_weight", "count"),
        layer=("layer", "max"),
        layer_name=("layer_name", "last"),
    )


def with_samples(biology: pd.DataFrame, fish: pd.DataFrame) -> pd.DataFrame:
    """`biology`, with a row from the `sized` fish for each year and size that has none.

    A proportion female or a female weight needs `FEWEST_FISH`. Where a size has no default for one,
    all its years together give it.
    """
    yearly, pooled = (_usable(fish, by) for by in (["size", "year"], ["size"]))
    undated = biology["year"].isna()
    has_row = yearly.index.isin(biology[~undated].set_index(["size", "year"]).index)
    defaults = biology[undated].set_index("size")
    defaults = defaults.reindex(defaults.index.union(pooled.index))
    for factor, sample in _FACTORS.items():
        lacking = defaults.index[defaults[factor].isna()].intersection(
            pooled[factor].dropna().index
        )
        defaults.loc[lacking, [factor, *sample]] = pooled.loc[lacking, [factor, *sample]]
    defaults = defaults.fillna(pooled[["layer", "layer_name"]])
    parts = [defaults.reset_index(), biology[~undated], yearly[~has_row].reset_index()]
    rows = pd.concat([part for part in parts if len(part)] or [biology], ignore_index=True)
    rows = rows.reindex(columns=biology.columns).astype(biology.dtypes)
    text = dict.fromkeys(rows.select_dtypes("str"), "")
    return rows.fillna(text | {"river": fish["river"].iloc[0]})


def smolt_ages(fish: pd.DataFrame) -> pd.DataFrame:
    """The `fish` and `proportion` of each river `age`, all years together; empty if too few."""
    aged = fish["river_age"].dropna().astype("int64")
    counts = aged.value_counts().sort_index() if len(aged) >= FEWEST_FISH else aged.iloc[:0]
    ages = pd.DataFrame({"fish": counts, "proportion": counts / counts.sum()})
    return ages.rename_axis("age").reset_index()


def _usable(fish: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    rows = summary(fish, by)
    if only_females(fish):
        rows["sexed_n"] = 0
    factors = [
        rows[[factor, *sample]].astype(float).where(rows[sample[0]] >= FEWEST_FISH)
        for factor, sample in _FACTORS.items()
    ]
    return pd.concat(factors, axis=1).dropna(how="all").join(rows[["layer", "layer_name"]])
