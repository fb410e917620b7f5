"""Values entered for the adjacent river, as when a blank in a row has been closed up."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from grilse._wording.language import N_
from grilse.inputs._checks._findings import Findings, from_user

_YEARS_AROUND = 15  # wide, so that several shifted years together do not move the median
_LEAST_SPREAD = 0.25  # on the log scale: no run is steadier than this for long
_FEW_FISH = 5  # added before taking logs, so that 1 against 3 fish counts for little
# Log likelihood ratios. One cell cannot reach the evidence needed, however odd it is.
_MOST_FROM_ONE = 5
_COST_OF_EACH = 0.2
_EVIDENCE_NEEDED = 6


def shifted_runs(rows: pd.DataFrame, name: str, findings: Findings) -> None:
    """Warn of consecutive rows whose values fit the adjacent river far better than their own.

    Each river's log figures are taken as Laplace about their running median.
    """
    if rows["river"].nunique() < 3:
        return
    rows = _in_file_order(rows.join(_expected(rows, name), on=["year", "river"]))
    level = np.log(rows[name] + _FEW_FISH)

    def misfit(expected: pd.DataFrame) -> pd.Series:
        return (level - expected["level"]).abs() / expected["spread"] + np.log(expected["spread"])

    for step in (1, -1):
        beside = _beside(rows, step, ["river", "level", "spread"])
        gain = (misfit(rows) - misfit(beside)).clip(upper=_MOST_FROM_ONE).fillna(0) - _COST_OF_EACH
        gain = gain.where(beside["river"].notna(), -np.inf)
        found = [at for run in _strong_runs(gain.to_numpy()) for at in run]
        slipped = rows.assign(value=rows[name], beside=beside["river"]).iloc[found]
        message = N_(
            "{value} for {river} may belong to {beside}: several values for {year} fit the "
            "adjacent river in the file better than their own. Check that they have not been "
            "shifted by one row or column."
        )
        findings.add("warning", slipped.dropna(subset="value"), name, message)


def _expected(rows: pd.DataFrame, name: str) -> pd.DataFrame:
    levels = np.log(rows.pivot(index="year", columns="river", values=name) + _FEW_FISH)
    usual = levels.rolling(_YEARS_AROUND, center=True, min_periods=3).median()
    spread = ((levels - usual).abs().median() / np.log(2)).clip(lower=_LEAST_SPREAD)
    expected = usual.stack().rename("level").to_frame()
    return expected.join(spread.rename("spread"), on="river")


def _in_file_order(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[from_user(rows)].sort_values(["_part", "year", "_row"])


def _beside(rows: pd.DataFrame, step: int, columns: list[str]) -> pd.DataFrame:
    return rows.groupby(["_part", "year"])[columns].shift(-step)


def _strong_runs(gains: np.ndarray) -> Iterator[range]:
    """The stretches whose log likelihood ratios sum to enough, each trimmed to its maximum."""
    start = end = 0
    total = best = 0.0
    for at, gain in enumerate([*gains.tolist(), -np.inf]):
        total += gain
        if total > best:
            best, end = total, at + 1
        if total <= 0:
            if best >= _EVIDENCE_NEEDED:
                yield range(start, end)
            start, total, best = at + 1, 0.0, 0.0


def split_pairs(rows: pd.DataFrame, findings: Findings) -> None:
    """Warn of a river with only small salmon next to one with only large."""
    if not (rows["small"].isna() & rows["large"].notna()).any():
        return
    rows = _in_file_order(rows)
    for step in (1, -1):
        beside = _beside(rows, step, ["river", "small", "large"])
        for own, other in (("small", "large"), ("large", "small")):
            alone = rows[own].notna() & rows[other].isna()
            split = alone & beside[other].notna() & beside[own].isna()
            pairs = rows.assign(value=rows[own], beside=beside["river"])
            message = N_(
                "In {year}, {river} has {value} under {own} and nothing under {other}, while "
                "{beside}, next to it, has the reverse. Check that a value was not entered for the "
                "wrong river."
            )
            findings.add("warning", pairs[split], own, message, own=own, other=other)
