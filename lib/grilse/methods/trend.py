"""Straight-line trend over years."""

import math
from dataclasses import dataclass

import pandas as pd
from scipy import stats


@dataclass(frozen=True)
class Trend:
    """A least-squares line, with the two-sided test that its slope is zero."""

    slope: float
    intercept: float
    r_squared: float
    df: int
    p: float

    @property
    def significant(self) -> bool:
        return self.p < 0.05


def linear(by_year: pd.Series) -> Trend:
    """Regress the known values on their years; all NaN with fewer than three."""
    known = by_year.dropna().astype(float)
    if len(known) < 3:
        return Trend(math.nan, math.nan, math.nan, 0, math.nan)
    if known.nunique() == 1:
        return Trend(0.0, float(known.iloc[0]), 0.0, len(known) - 2, 1.0)
    fit = stats.linregress(known.index.to_numpy(dtype=float), known.to_numpy())
    return Trend(fit.slope, fit.intercept, fit.rvalue**2, len(known) - 2, fit.pvalue)
