"""Blank each recorded catch of the bundled rivers in turn, and see if its estimate holds it.

    python tests/benchmarks/losses.py

A case is one river, year, size and fate (retained or released), in a year with a whole run and no
gap in that catch. It is blanked alone; with all of the year's angling rows; and with those and
every later year, as when the licence returns are not in yet. The interval is the one in
`stock.account`. A blank that is left unknown, or assumed to be none, has no interval.

The variances that the estimates borrow came from these same rivers, so this is no independent test.
"""

import math
from collections.abc import Iterator

import pandas as pd

from grilse import inputs
from grilse.assessment import Assessment, _account, _ledger
from grilse.assessment._run import FISH
from grilse.methods import _unrecorded, gaps
from grilse.methods.escapement import _AT_FACILITY, SIZES, whole_runs

CATCHES = [(size, fate) for fate in ("retained", "released") for size in SIZES]


def recorded(stock: Assessment, year: int) -> dict[tuple[str, str], float]:
    """The catches of a year that are whole on record."""
    rows = stock.account.loc[year]
    return {
        (size, fate): rows.at[size, fate]
        for size, fate in CATCHES
        if rows.at[size, f"{fate}_state"] == "recorded" and pd.notna(rows.at[size, "returns"])
    }


def estimated(stock: Assessment, angling: pd.DataFrame, year: int, last: int) -> dict:
    """The cells that the account would have in `year`, from that `angling` and runs up to `last`.

    It takes the account's own steps for that year alone, since a whole assessment of each case
    would take many minutes.
    """
    mortality, removals = stock.assumptions.release_mortality, stock.records.removals
    runs, measures = stock._measured.loc[:last], stock._measures.loc[:last].copy()
    found = gaps.find(
        angling,
        removals[removals["year"] <= last],
        list(measures.index),
        counted=runs.loc[runs["basis"].isin(_AT_FACILITY), FISH].max(axis=1).to_dict(),
        release_mortality=mortality,
        mostly_large=stock.mostly_large,
    )
    # The deaths that are no longer on record are back among the fish left.
    still = _unrecorded.recorded(angling, removals)
    sides = _account.deducted(measures.at[year, "basis"])
    for cell, fish in stock._estimator.fish.items():
        if cell.side in sides and year in fish and year not in still[cell]:
            deaths = fish[year] * (mortality if cell.loss == "released" else 1)
            measures.loc[year, [cell.size, "all"]] += deaths
    estimator = _unrecorded.Estimator(
        angling,
        removals,
        found,
        whole_runs(measures)[FISH].to_dict(),
        release_mortality=mortality,
        reach=stock._reach,
    )
    found = _account.with_importance(found[found["year"] == year], runs, stock.spawner_sources)
    estimates = [*_account.estimates(estimator, found, measures, stock.counted_spawners)]
    left = list(_account.resolved(found, estimates).itertuples())
    return {
        (size, fate): _ledger._cell(
            fate,
            math.nan,
            [each for each in estimates if each.cell[:2] == (size, fate)],
            any(g.matters for g in left if (g.size, g.loss) == (size, fate)),
        )
        for size, fate in CATCHES
    }


def cases(stock: Assessment) -> Iterator[dict]:
    angling = stock.records.angling
    inside = angling["section"] != "outside"
    for year in whole_runs(stock._measures).index.intersection(angling["year"][inside]):
        known, others = recorded(stock, year), angling[angling["year"] != year]
        if not known:
            continue
        cells = {"alone": {}}
        for size, fate in known:
            column = angling[f"{size}_{fate}"].mask(angling["year"] == year)
            blanked = angling.assign(**{f"{size}_{fate}": column})
            cells["alone"][size, fate] = estimated(stock, blanked, year, stock.year)[size, fate]
        cells["whole year"] = estimated(stock, others, year, stock.year)
        cells["latest year"] = estimated(stock, others[others["year"] < year], year, year)
        for blank, found in cells.items():
            for (size, fate), fish in known.items():
                cell = found[size, fate]
                yield {
                    "river": stock.river,
                    "year": year,
                    "blank": blank,
                    "catch": f"{size} {fate}",
                    "fish": fish,
                    **{end: cell[f"{fate}_{end}"] for end in ("state", "low", "high")},
                }


def coverage(rows: pd.DataFrame) -> dict:
    """How often the interval holds the catch, to the nearest fish as it is printed."""
    made = rows[rows["state"] == "estimated"]
    fish, low, high = made["fish"], made["low"].round(), made["high"].round()
    return {
        "blanked": len(rows),
        "estimated": len(made),
        "held %": 100 * fish.between(low, high).mean(),
        "catch above": (fish > high).sum(),
        "catch below": (fish < low).sum(),
        "of which 0": ((fish < low) & (fish == 0)).sum(),
        "0 to 0": (made["high"] == 0).sum(),
        "0 to 0, wrong": ((made["high"] == 0) & (fish > 0)).sum(),
        "upper / lower": (made["high"] / made["low"].where(made["low"] > 0)).median(),
        "catch unknown": ((rows["state"] == "unknown") & (rows["fish"] > 0)).sum(),
        "wrongly none": ((rows["state"] == "none assumed") & (rows["fish"] > 0)).sum(),
    }


def backtest() -> pd.DataFrame:
    records = inputs.load()
    stocks = (Assessment(records, river) for river in records.river_names)
    return pd.DataFrame(case for stock in stocks for case in cases(stock))


def main(tried: pd.DataFrame) -> None:
    both = pd.concat([tried, tried.assign(catch="all")])
    groups = both.groupby(["blank", "catch"], sort=False)
    table = pd.DataFrame.from_dict({key: coverage(rows) for key, rows in groups}, orient="index")
    print(table.sort_index().round(1).to_string())


if __name__ == "__main__":
    main(backtest())
