"""How many slips the warnings catch: `python tests/benchmarks/slips.py`.

Each slip is made in one year at a time of the repaired returns of 2009/044.
"""

import tempfile
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from grilse import inputs

SLIPS: dict[str, Callable[[pd.DataFrame], pd.DataFrame]] = {
    "small ten times too many": lambda rows: rows.assign(small=rows["small"] * 10),
    "small ten times too few": lambda rows: rows.assign(small=rows["small"] // 10),
    "large ten times too many": lambda rows: rows.assign(large=rows["large"] * 10),
    "large ten times too few": lambda rows: rows.assign(large=rows["large"] // 10),
    "small and large swapped": lambda rows: rows.assign(small=rows["large"], large=rows["small"]),
}


def main() -> None:
    returns = inputs.load("island").returns[["river", "year", "small", "large"]].dropna()
    with tempfile.TemporaryDirectory() as folder:
        series, path = Path(folder, "returns.csv"), Path(folder, "slipped returns.csv")
        returns.to_csv(series, index=False)
        for name, slip in SLIPS.items():
            caught = 0
            for _, season in returns.groupby("year"):
                slip(season).to_csv(path, index=False)
                warnings = inputs.load([], data=[series, path]).warnings
                caught += len({w.river for w in warnings if w.file == path.name})
            print(f"{name:26}{caught:4} of {len(returns)}  {caught / len(returns):.0%}")


if __name__ == "__main__":
    main()
