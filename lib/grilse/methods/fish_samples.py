"""From the individual `fish` of one river to its biology, its smolt ages and a summary by year."""

import numpy as np
import pandas as pd

_LARGE_FROM_CM = 63
FEWEST_FISH = 10  # behind a proportion or a mean; fewer tell less of a year than other years do

_FACTORS = {
    "proportion_female": ["sexed_n"],
    "female_weight_kg": ["female_weight_n", "female_weight_sd"],
}
_DEFAULT = 0  # stands for the year of the row that has none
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
    """`biology`, with the `sized` fish giving each proportion female and weight that it lacks.

    Each needs `FEWEST_FISH`. Where a size has no default for one, all its years together give it.
    """
    key, origin = ["size", "year"], ["layer", "layer_name"]
    yearly, pooled = (_usable(fish, by).reset_index() for by in (key, ["size"]))
    samples = pd.concat([pooled.assign(year=_DEFAULT), yearly]).set_index(key)
    given = biology.assign(year=biology["year"].fillna(_DEFAULT).astype("int64")).set_index(key)
    rows = given.reindex(given.index.union(samples.index, sort=False))
    for factor, sample in _FACTORS.items():
        lacking = rows.index[rows[factor].isna()].intersection(samples[factor].dropna().index)
        rows.loc[lacking, [factor, *sample]] = samples.loc[lacking, [factor, *sample]]
    rows = rows.fillna(samples[origin]).reset_index().sort_values("year", kind="stable")
    rows = rows.assign(year=rows["year"].mask(rows["year"] == _DEFAULT))
    rows = rows.reset_index(drop=True).reindex(columns=biology.columns).astype(biology.dtypes)
    text = dict.fromkeys(rows.select_dtypes("str"), "")
    return rows.fillna(text | {"river": fish["river"].iloc[0]})


def _without_weak_samples(biology: pd.DataFrame) -> pd.DataFrame:
    """`biology`, less each year's figures that tell less than the default which they would replace.

    Those are from under `FEWEST_FISH`, or are the sex ratio of a year with no male in its sample.
    """
    rows, dated = biology.copy(), biology["year"].notna()
    sexed = biology["proportion_female"].where(biology["sexed_n"] > 0)
    no_male = sexed.groupby(biology["year"], dropna=False).transform("min") == 1
    for factor, sample in (_FACTORS | {"eggs_per_kg": ["eggs_per_kg_n", "eggs_per_kg_sd"]}).items():
        weak = (biology[sample[0]] < FEWEST_FISH) | (no_male & (factor == "proportion_female"))
        defaults = ~dated & biology[[factor, "eggs_per_spawner"]].notna().any(axis=1)
        has_default = biology["size"].isin(biology["size"][defaults])
        rows.loc[dated & weak & has_default, [factor, *sample]] = np.nan
    return rows


def smolt_ages(fish: pd.DataFrame) -> pd.DataFrame:
    """The `fish` and `proportion` of each river `age`, all years together; empty if too few."""
    aged = fish["river_age"].dropna().astype("int64")
    counts = aged.value_counts().sort_index() if len(aged) >= FEWEST_FISH else aged.iloc[:0]
    ages = pd.DataFrame({"fish": counts, "proportion": counts / counts.sum()})
    return ages.rename_axis("age").reset_index()


def _usable(fish: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """The factors that enough fish stand behind. A year with no male shows no sex ratio."""
    had_male = fish["year"].isin(fish["year"][fish["sex"] == "male"])
    rows, sexed = summary(fish, by), summary(fish[had_male], by)
    rows[["proportion_female", "sexed_n"]] = sexed[["proportion_female", "sexed_n"]]
    factors = [
        rows[[factor, *sample]].astype(float).where(rows[sample[0]] >= FEWEST_FISH)
        for factor, sample in _FACTORS.items()
    ]
    return pd.concat(factors, axis=1).dropna(how="all").join(rows[["layer", "layer_name"]])
