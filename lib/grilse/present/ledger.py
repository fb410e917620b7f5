"""One year's fish from the count to the spawners, laid out to be checked by hand."""

import pandas as pd

from grilse.methods import escapement
from grilse.methods.escapement import SIZES
from grilse.present.tables import Columns

COLUMNS: Columns = {"step": "Salmon", "small": ("Small", 1), "large": ("Large", 1)}


def steps(
    returns: pd.DataFrame,
    spawners: pd.DataFrame,
    angling: pd.DataFrame,
    removals: pd.DataFrame,
    *,
    year: int,
    release_mortality: float,
) -> pd.DataFrame:
    """Rows for `COLUMNS`; none if the year has no returns, or no fish was lost."""
    sizes = list(SIZES)
    angling, removals = (rows[rows["year"] == year] for rows in (angling, removals))

    def lost(*tables: pd.DataFrame, rate: float = 0, sides: str = "below|above") -> pd.Series:
        losses = escapement.losses(*tables, release_mortality=rate)
        return pd.Series({s: losses.filter(regex=f"{s}_({sides})").sum().sum() for s in sizes})

    every = lost(angling, removals, rate=release_mortality)
    if year not in returns.index or not every.any():
        return pd.DataFrame()
    run, kept, angled = (
        returns.loc[year, sizes],
        lost(angling),
        lost(angling, rate=release_mortality),
    )
    rows = {}
    if returns.at[year, "basis"] == "count":
        below = lost(angling, removals, rate=release_mortality, sides="below")
        rows = {"Counted": run - below, "Plus losses below the facility": below}
    rows |= {
        "Returns": run,
        "Less fish kept": kept,
        "Less released fish that die": angled - kept,
        "Less other removals": every - angled,
        "Spawners": spawners.loc[year, sizes],
    }
    return pd.DataFrame(rows).T.astype(float).rename_axis("step")
