"""Straight-line trend over years."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special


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
    # Not scipy.stats.linregress, whose import would add a second to every river's report.
    years, df = known.index.to_numpy(dtype=float), len(known) - 2
    (of_years, shared), (_, of_values) = np.cov(years, known)
    slope, r_squared = shared / of_years, min(shared**2 / (of_years * of_values), 1.0)
    p = special.betainc(df / 2, 0.5, 1 - r_squared)
    return Trend(slope, known.mean() - slope * years.mean(), r_squared, df, p)
