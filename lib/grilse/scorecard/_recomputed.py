"""What one run of a notebook gives for each printed result. What it lacks is NaN."""

import math
from typing import Any

import pandas as pd

from grilse.present import Report, words
from grilse.scorecard._printed import Claim, Comparison, Result

_Rows = dict[tuple[str, ...], dict[str, Any]]


class Run:
    def __init__(self, report: Report) -> None:
        self._report = report
        self._rows: dict[tuple[str, ...], _Rows] = {}

    def __getitem__(self, result: Result) -> Any:
        source, value = result.source, result.value
        if isinstance(source, Claim):
            return self._evaluate(source.here, math.nan)
        found = self._by_key(source).get(tuple(value.key.values()), {}).get(value.column, math.nan)
        unit = source.unit.get(value.column)
        return found / unit if unit else found

    def fill(self, text: str) -> str:
        """`text` with each {expression} replaced by its value."""
        return self._evaluate(f"f{text!r}", "")

    def place(self, result: Result) -> str:
        """A result's column and row, in the words of the report's own table."""
        source, value = result.source, result.value
        if isinstance(source, Claim):
            return source.says
        headers = self._report.headers.get(source.frame.removesuffix("-summary"), {})
        names = {"value": "", **headers, **source.wording}
        parts = [names.get(value.column, value.column)]
        parts += [source.wording.get(key, key) for key in value.key.values()]
        return ", ".join(filter(None, parts))

    def _evaluate(self, expression: str, lacking: Any) -> Any:
        """Expressions come only from the bundled scorecard.toml, never from a user's files."""
        names = {"frame": self._frame, "rank": _rank, "highest_since": _highest_since}
        try:
            return eval(expression, names | {"pd": pd, "words": words})
        except (LookupError, AttributeError):  # a user's copy of the notebook may keep less
            return lacking

    def _frame(self, name: str, *key: str) -> pd.DataFrame:
        return self._report.frames[name].set_index(list(key) or "year")

    def _by_key(self, comparison: Comparison) -> _Rows:
        name = (comparison.frame, *comparison.key)
        if name not in self._rows:
            rows = self._rows[name] = {}
            frame = self._report.frames.get(comparison.frame)
            for row in frame.to_dict("records") if frame is not None else []:
                key = tuple(_key_text(row[part]) for part in comparison.key)
                if rows.setdefault(key, row) is not row:
                    raise ValueError(f"{comparison.frame} has two rows with the key {key}.")
        return self._rows[name]


def _rank(by_year: pd.Series, year: int) -> float:
    """1 is the highest."""
    return by_year.rank(ascending=False, method="min")[year]


def _highest_since(by_year: pd.Series, year: int) -> float:
    """The last earlier year that was higher."""
    earlier = by_year.loc[: year - 1]
    return earlier.index[earlier > by_year[year]].max()


def _key_text(part: object) -> str:
    return f"{part:g}" if isinstance(part, float) else str(part)
