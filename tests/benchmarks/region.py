"""A region of 250 made-up rivers against one of 25, and the index's limits against a known truth.

    python tests/benchmarks/region.py [size] [limits] [--keep FOLDER]      (default: both)

Exit status 1 means that a target was missed.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from grilse.methods import abundance

YEARS = pd.RangeIndex(1995, 2025, name="year")
MOST_TIMES, MOST_MEGABYTES = 10, 500


def made_up(
    rivers: int, random: np.random.Generator, persistence: float = 0.5, unlike: bool = False
) -> tuple[pd.DataFrame, pd.Series]:
    """Runs by year and river, and their true index. Rivers enter and leave, and have own spells.

    `unlike` rivers have whole fish, from a few to thousands, and differ in how erratic they are.
    """
    truth = np.exp(random.normal(0, 0.15, len(YEARS)).cumsum())
    own = random.normal(0, 0.35, (len(YEARS), rivers))
    for year in range(1, len(YEARS)):
        own[year] = persistence * own[year - 1] + np.sqrt(1 - persistence**2) * own[year]
    fish = truth[:, None] * random.lognormal(7, 0.8, rivers) * np.exp(own)
    if unlike:
        own *= random.lognormal(0, 0.5, rivers)
        fish = random.poisson(truth[:, None] * random.lognormal(5, 2, rivers) * np.exp(own))
    first, last = random.integers(-12, 15, rivers), random.integers(20, 60, rivers)
    place = np.arange(len(YEARS))[:, None]
    names = pd.Index([f"Stream {number + 1}" for number in range(rivers)], name="river")
    runs = pd.DataFrame(fish, YEARS, names).where((first <= place) & (place <= last))
    return runs, pd.Series(truth, YEARS)


def write(rivers: int, folder: Path) -> None:
    """Counts, catch, biology, a requirement and a position: all that gives each river a zone."""
    random = np.random.default_rng(1)
    runs, _truth = made_up(rivers, random)
    small = runs.stack().dropna().swaplevel().sort_index()
    large = small * random.lognormal(-2.2, 0.3, len(small))
    catch = {"small_retained": 0.08 * small, "small_released": 0.05 * small}
    catch |= {"large_retained": 0 * large, "large_released": 0.1 * large}
    facts = {
        "egg_requirement": (1500 * runs.mean() * random.lognormal(0, 0.4, rivers)).round(),
        "latitude": random.uniform(47.8, 49.3, rivers).round(2),
        "longitude": random.uniform(-58.2, -54, rivers).round(2),
    }
    sizes = pd.MultiIndex.from_product([runs.columns, ["small", "large"]], names=["river", "size"])
    biology = {"proportion_female": 0.7, "sexed_n": 80, "female_weight_kg": [1.6, 3.2] * rivers}
    tables = {
        "counts": pd.DataFrame({"small": small, "large": large}).astype(int),
        "angling": pd.DataFrame(catch).astype(int).assign(section="above"),
        "rivers": pd.DataFrame(facts),
        "biology": pd.DataFrame(biology | {"eggs_per_kg": 1775}, sizes),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        rows.to_csv(folder / f"{name}.csv")


def build(data: Path, out: Path) -> tuple[float, float, float]:
    """Elapsed seconds, processor seconds of every process, and the most megabytes in any one."""
    command = [sys.executable, "-m", "grilse", "build", "region", "--data", data, "--out", out]
    began, spent, peak = time.perf_counter(), {}, 0
    process = psutil.Popen([*map(str, command), "--force"], stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            for each in (process, *process.children(recursive=True)):
                spent[each.pid] = sum(each.cpu_times()[:2])
                peak = max(peak, each.memory_info().rss)
        time.sleep(0.2)
    if process.returncode:
        sys.exit("The build failed.")
    return time.perf_counter() - began, sum(spent.values()), peak / 1e6


def size(folder: Path) -> bool:
    print("| Rivers | Elapsed (s) | Processor (s) | Peak (MB) |\n| --- | --- | --- | --- |")
    figures = []
    for rivers in (25, 250):
        write(rivers, folder / f"data-{rivers}")
        figures.append(build(folder / f"data-{rivers}", folder / f"reports-{rivers}"))
        print(f"| {rivers} | " + " | ".join(f"{figure:.0f}" for figure in figures[-1]) + " |")
    times = figures[1][1] / figures[0][1]
    print(f"\n{times:.1f} times the processor time. Targets: {MOST_TIMES}, {MOST_MEGABYTES} MB.\n")
    return times <= MOST_TIMES and figures[1][2] < MOST_MEGABYTES


def limits(trials: int = 200) -> None:
    print("| Rivers | Correlation of a river's years | Index held | Change held |")
    print("| --- | --- | --- | --- |")
    random = np.random.default_rng(1)
    alike = [(rivers, persistence, False) for rivers in (5, 20) for persistence in (0, 0.7)]
    for rivers, persistence, unlike in (*alike, (5, 0, True), (20, 0, True)):
        index_held, change_held = [], []
        for _trial in range(trials):
            runs, truth = made_up(rivers, random, persistence, unlike)
            fitted = abundance.index(runs)
            rows, truth = fitted.by_year, truth[fitted.effects.index]
            index_held += list((truth / truth.mean()).between(rows["low"], rows["high"]))
            change = fitted.change(last := truth.index[-1], (last - 5, last - 1))
            true_change = 100 * (truth[last] / truth[list(change.years)].mean() - 1)
            change_held.append(change.low <= true_change <= change.high)
        held = f"{np.mean(index_held):.0%} | {np.mean(change_held):.0%}"
        print(f"| {rivers}{', unlike' * unlike} | {persistence} | {held} |")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["size", "limits"])
    parser.add_argument("--keep", type=Path, help="leave the data and reports in this folder")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        met = "size" not in arguments.parts or size(arguments.keep or Path(scratch))
    if "limits" in arguments.parts:
        limits()
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
