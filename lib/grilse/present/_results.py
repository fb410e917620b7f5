"""The rows of `results.csv`."""

import math

import pandas as pd

_COLUMNS = ["river", "year", "size", "quantity", "value", "low", "high"]
_SIZES = ("small", "large", "2sw", "all")


class Results:
    """Unrounded results. A later one replaces an earlier one of the same river, year and kind."""

    def __init__(self) -> None:
        self._rows: dict[tuple[str, int | None, str, str], tuple[float, float, float]] = {}

    def add(
        self,
        key: tuple[str, int | None, str, str],
        value: float,
        low: float = math.nan,
        high: float = math.nan,
    ) -> None:
        if pd.notna(value):
            self._rows[key] = (float(value), float(low), float(high))

    def add_years(self, river: str, quantity: str, by_year: pd.DataFrame) -> None:
        for size in (size for size in _SIZES if size in by_year):
            values = by_year.reindex(columns=[size, f"{size}_low", f"{size}_high"])
            for year, *numbers in values.itertuples():
                self.add((river, int(year), size, quantity), *numbers)

    def frame(self) -> pd.DataFrame:
        rows = [(*key, *numbers) for key, numbers in self._rows.items()]
        return pd.DataFrame(rows, columns=_COLUMNS).astype({"year": "Int64"})
