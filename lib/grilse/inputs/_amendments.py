"""Changes that columns.toml asks for in the rows of a sheet, once they are read."""

import pandas as pd

from grilse._wording.deferred import _
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._schema import Table
from grilse.inputs._text import quote


def amended(sheet: Sheet, table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    if table.name == "recaptures":
        return _set_aside(sheet, rows)
    if "date" in table.key and sheet.mapping.missing_days == "zero" and len(rows):
        return _with_zero_days(sheet, table, rows)
    return rows


def _set_aside(sheet: Sheet, rows: pd.DataFrame) -> pd.DataFrame:
    """`set_aside."2023" = "21, 22"`: strata whose recaptures are not to be used."""
    for year, strata in sheet.mapping.set_aside.items():
        for stratum in map(str.strip, strata.split(",")):
            meant = (rows["year"].astype(str) == year) & (rows["stratum"] == stratum)
            if meant.sum() != 1:
                message = (
                    f"columns.toml sets aside stratum {quote(stratum)} of {quote(year)}, and "
                    f"{meant.sum()} rows fit that. Check both. If several rivers or stages have "
                    "that stratum, write yes beside the one meant, in a column named set_aside."
                )
                sheet.report("error", message)
            rows = rows.assign(set_aside=rows["set_aside"].mask(meant, "yes"))
    return rows


def _with_zero_days(sheet: Sheet, table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """A row for each date that has none within a season, with zero for each size recorded."""
    counts, added = table.of_kind("count"), []
    for _season, days in rows.groupby([rows["river"], rows["date"].dt.year]):
        every_day = pd.date_range(days["date"].min(), days["date"].max(), unit="us")
        dates = every_day.difference(pd.DatetimeIndex(days["date"]))
        zeros = {name: 0.0 for name in counts if days[name].notna().any()}
        added.append(days.iloc[[0] * len(dates)].assign(date=dates, note="", **zeros))
    sheet.report("notice", _("Dates with no row were read as zero fish, as set in columns.toml."))
    return pd.concat([rows, *added]).sort_values("date", kind="stable", ignore_index=True)
