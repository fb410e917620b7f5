"""Backtest the largest catch on the bundled rivers.

    python tests/benchmarks/harvest.py

Each river with an egg requirement is assessed in each year, on the data up to that year. The catch
named is then taken from the run that came, with that run's own biology and so with no chance left
in its sex ratio. Releases, the retention of large salmon, other removals and any unexplained loss
are as the advice assumed, each at its central value. A run may hold an estimated catch below the
counting facility, and those that do are counted.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from grilse import inputs
from grilse.assessment import Assessment
from grilse.methods import escapement, fecundity, requirement
from grilse.methods.escapement import SIZES


@cache
def known_in(year: int) -> inputs.Records:
    return inputs.load(year=year)


def outcome(stock: Assessment, run: pd.DataFrame, eggs: pd.DataFrame) -> dict:
    """What the catch named in `stock` would have done to next year's `run`."""
    if not (catch := stock.largest_catch):
        return {"withheld": stock.objection or "risk"}
    advised, mortality = stock.next_season, np.array([stock.assumptions.release_mortality])
    came = replace(
        advised,
        returns=run,
        eggs_per_spawner=eggs,
        release_mortality=mortality,
        surviving={size: np.median(draws) for size, draws in advised.surviving.items()},
        sex_chance={},
    )
    return {
        "catch": catch,
        "at_ceiling": catch == advised.ceiling,
        "risk": advised.risk(catch),
        "run": run["small"].item(),
        "share": catch / run["small"].item(),
        "percent": came.percent(catch).item(),
        "percent_if_closed": came.percent(None).item(),
    }


def backtest() -> pd.DataFrame:
    """A row for each whole run with known biology that follows a year with returns."""
    records, rows = inputs.load(), {}
    for river in records.river_names:
        today = Assessment(records, river)
        if not today.requirement > 0:
            continue
        runs = escapement.whole_runs(today.returns)[list(SIZES)].dropna()
        eggs = fecundity.eggs_per_spawner(today.biology, runs.index).dropna()
        for year in eggs.index.intersection(today.returns.index + 1):
            stock = Assessment(known_in(year - 1), river)
            rows[river, year] = outcome(stock, runs.loc[[year]], eggs.loc[[year]])
            rows[river, year]["run_estimated"] = today.returns.at[year, "estimated"]
    return pd.DataFrame.from_dict(rows, orient="index")


def shares_kept() -> pd.Series:
    """Small salmon kept over small returns, in each river-year of 2009/044's tables."""
    island = inputs.load("island")
    both = island.angling.merge(island.returns, on=["river", "year"]).set_index(["river", "year"])
    return (both["small_retained"] / both["small"]).dropna()


def main() -> None:
    kept = shares_kept()
    print(f"2009/044: of {len(kept)} shares kept, the highest is {kept.max():.3f}:", *kept.idxmax())
    tried = backtest()
    named = tried.dropna(subset="catch")
    broke = named[named["percent"] < requirement.LIMIT_REFERENCE]
    anyway = (broke["percent_if_closed"] < requirement.LIMIT_REFERENCE).sum()
    print(f"{len(tried)} river-years. No catch named, by reason:")
    print(tried["withheld"].value_counts().to_string(header=False))
    print(f"Catch named: {len(named)}; set by the removal reference: {named['at_ceiling'].sum()}")
    print(
        f"Below the limit: {len(broke)} ({len(broke) / len(named):.1%}); even if closed: {anyway}"
    )
    print(f"Tried on a run that holds an estimated loss: {named['run_estimated'].sum()}")
    print(f"Mean risk stated: {named['risk'].mean():.1%}")
    print(f"Share of the real run: median {named['share'].median():.1%}", end="; ")
    print(f"over 40% in {(named['share'] > 0.4).sum()}")
    shown = ["catch", "run", "share", "percent", "percent_if_closed"]
    for title, rows in {"Largest shares": named.nlargest(5, "share"), "Below it": broke}.items():
        print(title, rows[shown].round(3).to_string(), sep="\n")


if __name__ == "__main__":
    main()
