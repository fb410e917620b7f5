"""The layout of the island report's tables."""

import pandas as pd

from grilse.methods.anova import Anova
from grilse.present import words
from grilse.present.tables import Column, Columns

METHODS = {
    "table": "Table 4 range",
    "bootstrap": "Bootstrap of the mean",
    "prediction": "Prediction interval",
}
_RATES = {"angling": "Angling exploitation rate", "ratio": "Large:small ratio"}
_ANOVA_PARTS = {"overall": "Whole model", "type_1": "Type I", "type_3": "Type III"}

RIVER_RATES: Columns = {
    "river": "River",
    "fishery": "Fishery",
    "small_retained": "Small retained",
    "small": "Returns | Small",
    "large": "Returns | Large",
    "angling": ("Exploitation rate", 4),
    "ratio": ("Large:small", 4),
}
RATE_LIMITS: Columns = {
    "year": "Year",
    "rivers": "Rivers",
    **{
        f"{way}_{part}": (f"{way.capitalize()} | {part.capitalize()}", 4)
        for way in ("unweighted", "weighted")
        for part in ("mean", "low", "high")
    },
    "table_low": ("Table 4 | Low", 4),
    "table_high": ("Table 4 | High", 4),
}
ANOVA: Columns = {
    "term": "Source",
    "df": "DF",
    "sum_of_squares": ("Sum of squares", 5),
    "mean_square": ("Mean square", 5),
    "f": ("F", 2),
    "p": Column("P", 4, p_value=True),
}
SEA_AGES: Columns = {
    "sample": "Sample",
    "first_year": "Years | First",
    "last_year": "Years | Last",
    "large_sampled": "Large salmon | Aged",
    "two_sw": "Large salmon | 2SW",
    "share": ("Proportion 2SW | Sample", 3),
    "low": ("Proportion 2SW | Low", 3),
    "high": ("Proportion 2SW | High", 3),
}
RANGES: Columns = {
    "year": "Year",
    **{
        f"{name}_{side}": (f"{header} | {side.capitalize()}", digits)
        for name, header, digits in (
            ("angling", "Angling rate", 4),
            ("commercial_small", "Commercial, small", 2),
            ("ratio", "Large:small", 4),
            ("commercial_large", "Commercial, large", 2),
            ("two_sw", "Proportion 2SW", 3),
        )
        for side in ("low", "high")
    },
}
PERFORMANCE: Columns = {
    "name": "Range from",
    "trials": "River-years",
    "held": "Holds the count | Times",
    "percent_held": "Holds the count | %",
    "median_error": "Median error (%) | Signed",
    "median_absolute_error": "Median error (%) | Absolute",
    "width": ("High / low", 1),
}
PER_FISH: Columns = {
    "year": "Year",
    "rivers": "Rivers",
    "estimate": ("Small returns per fish kept | Estimate", 1),
    "low": ("Small returns per fish kept | Low", 1),
    "high": ("Small returns per fish kept | High", 1),
}
FROM_CATCH: Columns = {
    "river": "River",
    "year": "Year",
    "small_retained": "Small retained",
    "estimate": "Small returns | Estimate",
    "low": "Small returns | Low",
    "high": "Small returns | High",
}


def river_rates(rates: pd.DataFrame) -> pd.DataFrame:
    """A year's rows of `index_rivers.rates`, fished rivers first."""
    fishery = rates.fishery.mask(rates.small_retained > 0, "open").str.capitalize()
    return rates.assign(fishery=fishery).sort_values("angling", key=pd.isna, kind="stable")


def year_limits(
    limits: dict[str, pd.DataFrame], year: int, percentiles: tuple[float, float]
) -> pd.DataFrame:
    """The rows under a year's river table, from `yearly_limits` by weighting."""
    labels = {"mean": "mean", "low": f"{percentiles[0]:g}%", "high": f"{percentiles[1]:g}%"}
    rows = {
        f"{way.capitalize()}: {label}": [table.at[year, f"{name}_{part}"] for name in _RATES]
        for way, table in limits.items()
        for part, label in labels.items()
    }
    return pd.DataFrame.from_dict(rows, "index", columns=list(_RATES))


def rate_limits(limits: dict[str, pd.DataFrame], ranges: pd.DataFrame) -> pd.DataFrame:
    """`yearly_limits` by weighting, beside the ranges of Table 4: a row for each rate and year."""
    sources = {**limits, "table": ranges.set_index("year")}
    wide = pd.concat(sources, axis=1).reindex(limits["weighted"].index)
    blocks = {
        name: pd.DataFrame(
            {
                f"{way}_{column.removeprefix(f'{name}_')}": wide[way, column]
                for way, column in wide
                if column.startswith(name)
            }
        ).assign(rivers=wide["weighted", f"{name}_rivers"], heading=heading)
        for name, heading in _RATES.items()
    }
    return pd.concat(blocks, names=["rate"])


def anova_rows(fit: Anova) -> pd.DataFrame:
    """The table of an analysis of variance, with its `heading` and `term` in words."""
    rows = fit.table.reset_index()
    return rows.assign(heading=rows.part.map(_ANOVA_PARTS), term=rows.source.str.capitalize())


def anova_note(fit: Anova) -> str:
    """The statistics that go under an analysis of variance."""
    return (
        f"R² {words.number(fit.r_squared, 3)}; root mean square error "
        f"{words.number(fit.root_mse, 4)}; mean {words.number(fit.mean, 4)}; coefficient of "
        f"variation {words.percent(fit.coefficient_of_variation)}."
    )


def by_river(returns: pd.DataFrame, size: str, key: pd.DataFrame) -> tuple[pd.DataFrame, Columns]:
    """Tables 3a and 3b: a column for each river of `key` (`river`, `number` and `sfa`)."""
    wide = returns.pivot(index="year", columns="river", values=size).reindex(columns=key.river)
    areas = key.sfa.map(lambda sfa: f"SFA {sfa} | " if sfa else "")
    headers = dict(zip(key.river, areas + key.number.astype(str) + ". " + key.river, strict=True))
    return wide.rename_axis(columns=None), {"year": "Year", **headers}


def side_by_side(estimates: pd.DataFrame) -> tuple[pd.DataFrame, Columns]:
    """One size's `estimates`, indexed by quantity and year, as a row for each year."""
    parts = {"minimum": "Min", "midpoint": "Mid", "maximum": "Max"}
    if "median" in estimates:
        parts = {"low": "2.5%", "median": "Median", "high": "97.5%"}
    wide = estimates.unstack("quantity")
    wide.columns = [f"{quantity}_{part}" for part, quantity in wide.columns]
    headers = {
        f"{quantity}_{part}": f"{quantity.capitalize()} | {label}"
        for quantity in ("returns", "recruits", "spawners")
        for part, label in parts.items()
    }
    return wide, {"year": "Year", **headers}
