"""One figure for each year's smolts, from whichever source gives the best, and its change."""

import pandas as pd

from grilse.methods import periods


def by_year(reported: pd.DataFrame, from_days: pd.DataFrame, studies: pd.DataFrame) -> pd.DataFrame:
    """Rows of the `smolts` table, with their `basis` and any 95% limits (`low`, `high`).

    `from_days` is `run_timing.season_counts` of daily smolts, and `studies` is
    `recaptures.estimates`. Where smolts were marked, the daily counts are a trap's catch: a
    minimum. A whole run beats a minimum and a whole count a repaired one; then the latest layer
    wins; and within it, reported, then recaptures, then count.
    """
    marked = studies[studies["stage"] == "smolt"].rename(columns={"estimate": "smolts"})
    days = from_days.rename(columns={"total": "smolts", "total_low": "low", "total_high": "high"})
    trapped = days["year"].isin(marked["year"])
    days.loc[trapped, ["status", "low", "high"]] = ["partial", float("nan"), float("nan")]
    sources = [
        days.assign(basis="count"),
        marked.assign(basis="recaptures", status="complete"),
        reported.assign(basis="reported"),
    ]
    rows = pd.concat([each for each in sources if len(each)] or sources[-1:], ignore_index=True)
    rows = rows.reindex(columns=[*reported.columns, "basis", "low", "high"]).dropna(subset="smolts")
    wholeness = rows["status"].map({"partial": 0, "adjusted": 1, "complete": 2})
    rows = rows.assign(wholeness=wholeness).sort_values(["year", "wholeness", "layer"])
    best = rows.drop_duplicates("year", keep="last").drop(columns="wholeness")
    virgin = best["year"].map(reported.set_index("year")["proportion_virgin"])
    return best.assign(proportion_virgin=virgin.astype(float)).reset_index(drop=True)


def changes(runs: pd.DataFrame, generation_years: int) -> pd.Series:
    """Percent change of the last of `runs` (by year), against the year before and the generations.

    As for adults, a minimum compares with nothing, and a mean needs half of its years.
    """
    year, fish = int(runs.index.max()), runs[["smolts", "status"]]
    over = periods.generations_known(fish, year, generation_years)
    means = periods.well_founded(periods.means(fish, over), over)
    return periods.change(fish, year, means)["smolts"]
