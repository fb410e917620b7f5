"""The columns of the tables of `methods.composition`."""

import pandas as pd

from grilse.present.tables import Columns

_STATISTICS = {"_n": "n", "": "Mean", "_min": "Min", "_max": "Max", "_sd": "SD"}

SIZES: Columns = {
    "years": "Year",
    **{
        measure + end: (f"{group} | {label}", 0 if end == "_n" else 1)
        for measure, group in (("length", "Fork length (cm)"), ("weight", "Female weight (kg)"))
        for end, label in _STATISTICS.items()
    },
    "sexed": "Sexed",
    "females": "Female | n",
    "percent_female": ("Female | %", 1),
}


def titled(table: pd.DataFrame) -> pd.DataFrame:
    """The table with a column `salmon`, to head the rows of each size."""
    return table.assign(salmon=table["size"].str.capitalize() + " salmon") if len(table) else table


def ages(table: pd.DataFrame) -> Columns:
    """For `composition.ages`, whose ages differ from table to table."""
    columns: dict[str, str | tuple[str, int]] = {"years": "Year"}
    for age in (name.removeprefix("n_") for name in table if name.startswith("n_")):
        group = f"Age {age}" if age.isdigit() else age
        columns |= {f"n_{age}": f"{group} | n", f"percent_{age}": (f"{group} | %", 1)}
    columns["total"] = "Total"
    return columns | {"mean": ("Mean age", 1)} if "mean" in table else columns
