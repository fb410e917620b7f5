"""Columns that follow from others in the same row."""

import pandas as pd

from grilse.inputs._schema import Table


def fill(rows: pd.DataFrame, table: Table) -> pd.DataFrame:
    if table.name == "recaptures":
        caught = rows["caught"].fillna(rows["unmarked"] + rows["recaptured"])
        return rows.assign(caught=caught, unmarked=caught - rows["recaptured"])
    if {"small", "large", "total"} <= table.columns.keys():
        small = rows["small"].fillna(rows["total"] - rows["large"])
        large = rows["large"].fillna(rows["total"] - rows["small"])
        total = rows["total"].mask(rows["total"].notna() & small.notna(), small + large)
        return rows.assign(small=small, large=large, total=total)
    return rows
