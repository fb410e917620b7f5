"""How often the 95% limits of a repaired count hold the true total.

    python tests/benchmarks/repairs.py [karluk_daily_chinook_1993_2025.csv]

Simulated runs vary in size (by 40%), peak (by 5 days), length and from day to day. With the path of
the Karluk weir's counts (see in_season.py), days are also hidden from its whole seasons.
"""

import sys
from collections.abc import Iterator

import numpy as np
import pandas as pd

from grilse.methods import count_repair

TRIALS, DAYS = 300, 110
COVERAGE = (0.90, 0.98)
# The days hidden, counted from the usual median date.
FAULTS = {
    "late start": lambda rng: np.arange(-200, -rng.integers(6, 16)),
    "early end": lambda rng: np.arange(rng.integers(6, 16), 200),
    "gap of 14 days": lambda rng: rng.integers(-25, 12) + np.arange(14),
    "washout of 3 days": lambda rng: rng.integers(-20, 20) + np.arange(3),
    "washout of 8 days": lambda rng: rng.integers(-20, 15) + np.arange(8),
}


def made_up(rng: np.random.Generator, years: int, fish: float) -> pd.DataFrame:
    seasons = []
    for year in range(2001, 2001 + years):
        peak, spread = rng.normal(DAYS / 2, 5), 12 * rng.lognormal(0, 0.15)
        pulses = np.convolve(rng.normal(0, 0.3, DAYS + 2), np.ones(3), "valid")
        shape = np.exp(pulses - ((np.arange(DAYS) - peak) / spread) ** 2 / 2)
        counts = rng.poisson(fish * rng.lognormal(0, 0.4) * shape / shape.sum())
        seasons.append((np.datetime64(f"{year}-05-20") + np.arange(DAYS), counts))
    dates, counts = map(np.concatenate, zip(*seasons, strict=True))
    return pd.DataFrame({"date": pd.to_datetime(dates), "total": counts.astype(float)})


def trial(days: pd.DataFrame, year: int, median: str, hidden: np.ndarray) -> dict | None:
    """Hide some days of `year`, and repair it; None if it is not repaired."""
    own = days["date"].dt.year == year
    hide = own & (days["date"] - pd.Timestamp(f"{year}-{median}")).dt.days.isin(hidden)
    seasons = count_repair.seasons(days.assign(total=days["total"].mask(hide)), season_over=True)
    row, truth = seasons.loc[year], days["total"][own].sum()
    if row["status"] != "adjusted":
        return None
    width = (row["total_high"] - row["total_low"]) / row["total"]
    return {"held": row["total_low"] <= truth <= row["total_high"], "width": width}


def simulated(rng: np.random.Generator) -> Iterator[dict]:
    for fault, hidden in FAULTS.items():
        for others in (0,) if "washout" in fault else (2, 4, 10):
            for _ in range(TRIALS):
                days = made_up(rng, others + 1, rng.choice([100, 1000, 10000]))
                if result := trial(days, 2001, "07-14", hidden(rng)):
                    yield {"fault": fault, "other seasons": others} | result


def real(rng: np.random.Generator, days: pd.DataFrame) -> Iterator[dict]:
    seasons = count_repair.seasons(days)
    whole = seasons.index[seasons["status"] == "complete"]
    for fault, hidden in FAULTS.items():
        for year in whole.repeat(2):
            if result := trial(days, year, "06-20", hidden(rng)):
                yield {"fault": fault, "other seasons": len(seasons) - 1} | result


def scores(trials: Iterator[dict]) -> pd.DataFrame:
    by_fault = pd.DataFrame(trials).groupby(["fault", "other seasons"], sort=False)
    return by_fault.agg(repaired=("held", "size"), held=("held", "mean"), width=("width", "median"))


def main(path: str = "") -> int:
    made = scores(simulated(np.random.default_rng(1)))
    print(made.round(3))
    if path:
        from in_season import read

        print("\nKarluk", scores(real(np.random.default_rng(1), read(path))).round(3), sep="\n")
    return int(not made["held"].between(*COVERAGE).all())


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
