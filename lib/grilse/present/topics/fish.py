"""Individual fish: their length, weight, sex and age, and what the assessment takes from them."""

import pandas as pd

from grilse.assessment import Assessment
from grilse.methods import fish_samples
from grilse.present import words
from grilse.present.language import N_, _, plural
from grilse.present.tables import Column, Table
from grilse.present.topics import sizes

_MEASURES = {
    "fork_length_cm": Column(N_("Fork length (cm) | Mean"), 1),
    "fork_length_cm_sd": Column(N_("Fork length (cm) | SD"), 1),
    "fork_length_cm_n": Column(N_("Fork length (cm) | N")),
    "weight_kg": Column(N_("Weight (kg) | Mean"), 2),
    "weight_kg_sd": Column(N_("Weight (kg) | SD"), 2),
    "weight_kg_n": Column(N_("Weight (kg) | N")),
    "river_age": Column(N_("River age | Mean"), 1),
    "river_age_n": Column(N_("River age | N")),
    "sea_age": Column(N_("Sea age | Mean"), 1),
    "sea_age_n": Column(N_("Sea age | N")),
}
_FEMALES = {
    "percent_female": Column(N_("Sex | Female (%)")),
    "sexed_n": Column(N_("Sex | N")),
    "female_weight_kg": Column(N_("Weight of females (kg) | Mean"), 2),
    "female_weight_sd": Column(N_("Weight of females (kg) | SD"), 2),
    "female_weight_n": Column(N_("Weight of females (kg) | N")),
}


def findings(stock: Assessment) -> list[str]:
    """The latest sample of each size, and the smolt ages where the fish give them."""
    if stock.fish.empty:
        return []
    latest = _by_year(stock).drop_duplicates("size", keep="last")
    return [*(text for _row, each in latest.iterrows() for text in _sample(each)), _ages(stock)]


def assumptions(stock: Assessment) -> list[str]:
    """Which samples the eggs do not rest on, and why."""
    if (fish := stock.fish).empty:
        return []
    sentences = [
        text for size, rows in _by_year(stock).groupby("size") for text in _unused(stock, rows)
    ]
    if unsized := int((fish["size"] == "").sum()):
        sentences.append(
            plural(
                "{count} sampled fish has no size, length or sea age, and is left out of the "
                "means.",
                "{count} sampled fish have no size, length or sea age, and are left out of the "
                "means.",
                unsized,
                count=words.number(unsized),
            )
        )
    return sentences + _as_defaults(stock)


def table(stock: Assessment) -> Table | None:
    return _table(stock, _MEASURES, _("Length, weight and age of the fish sampled."))


def females(stock: Assessment) -> Table | None:
    return _table(stock, _FEMALES, _("Sex ratio, and weight of females, among the fish sampled."))


def _by_year(stock: Assessment) -> pd.DataFrame:
    rows = fish_samples.summary(stock.fish, ["size", "year"]).reset_index()
    rows = rows.sort_values(["size", "year"], ascending=[False, True])
    return rows.assign(percent_female=100 * rows["proportion_female"])


def _table(stock: Assessment, columns: dict[str, Column], caption: str) -> Table | None:
    if stock.fish.empty:
        return None
    rows = _by_year(stock)
    measured = {name: column for name, column in columns.items() if rows[name].fillna(0).any()}
    if not measured:
        return None
    rows["size"] = rows["size"].map(sizes.title)
    return Table(rows, {"year": _("Year"), **measured}, caption, group="size")


def _sample(sample: pd.Series) -> list[str]:
    messages = {
        "fish": N_("The sample of {year} has {fish}."),
        "fork_length_cm": N_("Mean fork length was {length} cm."),
        "proportion_female": N_("Of {sexed} sexed, {female} were female."),
        "female_weight_kg": N_("The mean weight of females was {weight} kg."),
    }
    blanks = {
        "year": sample["year"],
        "fish": sizes.count(sample["fish"], sample["size"]),
        "length": words.number(sample["fork_length_cm"], 1),
        "sexed": words.number(sample["sexed_n"]),
        "female": words.percent(sample["percent_female"]),
        "weight": words.number(sample["female_weight_kg"], 2),
    }
    return [_(message, **blanks) for name, message in messages.items() if pd.notna(sample[name])]


def _ages(stock: Assessment) -> str:
    if len(stock.records.smolt_ages) or stock.smolt_ages.empty:
        return ""
    shares = stock.smolt_ages.set_index("age")["proportion"].items()
    return _(
        "The smolt ages used are the river ages of {count} sampled adults: {shares}.",
        count=words.number(stock.fish["river_age"].count()),
        shares=words.listed(
            _("{percent} aged {age}", percent=words.percent(100 * share), age=age)
            for age, share in shares
        ),
    )


def _unused(stock: Assessment, rows: pd.DataFrame) -> list[str]:
    size, given = rows["size"].iloc[0], stock.records.biology
    sexed = given[(given["size"] == size) & given["proportion_female"].notna()]
    has_ratio = rows["year"].isin(sexed["year"].dropna())
    had_male = rows["year"].isin(stock.fish["year"][stock.fish["sex"] == "male"])
    fewest = fish_samples.FEWEST_FISH
    reasons = {
        N_(
            "For {salmon} in {years}, the table of biology gives the proportion of females, and is "
            "used in place of the sampled fish."
        ): has_ratio & (rows["sexed_n"] > 0),
        N_(
            "In {years}, no sampled fish is a male, so the sample gives no sex ratio for {salmon}."
        ): ~has_ratio & ~had_male & (rows["sexed_n"] >= fewest),
        N_(
            "In {years}, fewer than {fewest} {salmon} were sexed, too few for the year's own "
            "proportion of females."
        ): ~has_ratio & rows["sexed_n"].between(1, fewest - 1),
        N_(
            "In {years}, fewer than {fewest} females among the {salmon} were weighed, too few for "
            "the year's own weight."
        ): rows["female_weight_n"].between(1, fewest - 1),
    }
    return [
        _(message, salmon=sizes.salmon(size), years=words.years(rows["year"][so]), fewest=fewest)
        for message, so in reasons.items()
        if so.any()
    ]


def _as_defaults(stock: Assessment) -> list[str]:
    given, used = (
        rows[rows["year"].isna()].set_index("size")[["proportion_female", "female_weight_kg"]]
        for rows in (stock.records.biology, stock.biology)
    )
    added = (used.notna() & given.reindex(used.index).isna()).any(axis=1)
    message = N_(
        "Where a year lacks its own sample of {salmon} and the table of biology has no default, "
        "the samples of all years are pooled."
    )
    return [_(message, salmon=sizes.salmon(size)) for size in used.index[added][::-1]]
