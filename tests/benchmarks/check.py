"""Time and memory of `grilse check` on large, made-up inputs: `python tests/benchmarks/check.py`.

Each case runs the whole command in a new process.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

# The child reports its own processor time and peak memory (Windows has no way to).
_RUN = """
import atexit, sys, time
from grilse.cli import main
def usage():
    peak = float("nan")
    if sys.platform != "win32":
        import resource
        peak = resource.getrusage(0).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(time.process_time(), peak)
atexit.register(usage)
main()
"""


def yearly(rivers: int) -> pd.DataFrame:
    """Sixty years of each river, varying by about a third from year to year."""
    random = np.random.default_rng(1)
    names = [f"Stream {number}" for number in range(rivers)]
    rows = pd.MultiIndex.from_product([names, range(1961, 2021)], names=["river", "year"])
    small = random.lognormal(7, 1, rivers).repeat(60) * random.lognormal(0, 0.3, len(rows))
    large = small * random.lognormal(-2.2, 0.3, len(rows))
    return pd.DataFrame({"small": small, "large": large}, index=rows).astype(int).reset_index()


def daily(rivers: int) -> pd.DataFrame:
    """Fifty seasons of a hundred days for each river."""
    random = np.random.default_rng(1)
    names = [f"Stream {number}" for number in range(rivers)]
    days = [
        day for year in range(1971, 2021) for day in pd.date_range(f"{year}-06-01", periods=100)
    ]
    rows = pd.MultiIndex.from_product([names, days], names=["river", "date"])
    counts = {"small": random.poisson(30, len(rows)), "large": random.poisson(3, len(rows))}
    return pd.DataFrame(counts, index=rows).reset_index()


def measure(path: Path) -> tuple[float, float, str]:
    """Processor seconds, peak megabytes, and the command's last line."""
    command = [sys.executable, "-c", _RUN, "check", str(path)]
    *_, verdict, usage = subprocess.check_output(command, text=True).splitlines()
    processor, peak = map(float, usage.split())
    return processor, peak, verdict


def main() -> None:
    cases = [
        ("counts.csv", yearly, 400),
        ("counts.xlsx", yearly, 400),
        ("counts.csv", yearly, 4000),
        ("daily_counts.csv", daily, 20),
        ("daily_counts.csv", daily, 200),
    ]
    print(f"{'file':18}{'rows':>10}{'CPU s':>8}{'peak MB':>9}")
    with tempfile.TemporaryDirectory() as folder:
        for name, make, rivers in cases:
            path, rows = Path(folder, name), make(rivers)
            (rows.to_excel if path.suffix == ".xlsx" else rows.to_csv)(path, index=False)
            processor, peak, verdict = measure(path)
            print(f"{name:18}{len(rows):10,}{processor:8.1f}{peak:9.0f}  {verdict}")


if __name__ == "__main__":
    main()
