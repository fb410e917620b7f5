"""Tests of whether two periods differ: in any yearly or individual measure, and in condition."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy

_FEWEST_FISH = 3


def wilcoxon(before: pd.Series, after: pd.Series) -> dict[str, float]:
    """The two-sample rank test, with corrections for ties and continuity.

    As in SAS NPAR1WAY, which 97/41 used, `z` is that of the smaller sample. `shift` is +1 where
    the later period ranks higher, and −1 where it ranks lower.
    """
    before, after = before.dropna(), after.dropna()
    sizes = {"n_before": len(before), "n_after": len(after)}
    if not (len(before) and len(after)):
        return {**sizes, "z": math.nan, "p": math.nan, "shift": math.nan}
    test = scipy.stats.mannwhitneyu(after, before, method="asymptotic", use_continuity=True)
    p = 1.0 if math.isnan(test.pvalue) else test.pvalue  # every value tied
    shift = np.sign(test.statistic - len(before) * len(after) / 2)
    z = scipy.stats.norm.isf(p / 2) * (shift if len(after) < len(before) else -shift)
    return {**sizes, "z": z + 0.0, "p": p, "shift": shift}


def between_periods(
    measures: Mapping[str, pd.Series], before: tuple[int, int], after: tuple[int, int]
) -> pd.DataFrame:
    """`wilcoxon` for each measure that both periods have. Each is indexed by year."""
    tests = {
        name: wilcoxon(values[_during(values.index, before)], values[_during(values.index, after)])
        for name, values in measures.items()
    }
    return pd.DataFrame(tests).T.dropna(subset="p").rename_axis("measure")


@dataclass(frozen=True)
class Condition:
    """`periods` has a row for `before` and `after`; `tests`, for `slopes` and `adjusted_means`."""

    periods: pd.DataFrame
    tests: pd.DataFrame


def condition(
    fish: pd.DataFrame, before: tuple[int, int], after: tuple[int, int]
) -> Condition | None:
    """Analysis of covariance of ln weight (kg) on ln fork length (cm), as in 97/41.

    Slopes are compared first; the common-slope model then gives each period's mean ln weight at
    the overall mean ln length. None unless both periods have fish of at least three lengths.
    """
    sample = _log_sample(fish, before, after)
    groups = dict(list(sample.groupby("after")))
    if len(groups) < 2 or min(g["length"].nunique() for g in groups.values()) < _FEWEST_FISH:
        return None
    from statsmodels.formula.api import ols  # slow to import, and seldom needed

    separate = ols("weight ~ length * after", sample).fit()
    common = ols("weight ~ length + after", sample).fit()
    adjusted = common.get_prediction(
        pd.DataFrame({"length": sample["length"].mean(), "after": [0, 1]})
    )
    lines = pd.DataFrame([_line(groups[0]), _line(groups[1])], index=["before", "after"])
    tests = {
        name: {"f": fit.tvalues[term] ** 2, "p": fit.pvalues[term], "r_squared": fit.rsquared}
        for name, fit, term in (
            ("slopes", separate, "length:after"),
            ("adjusted_means", common, "after"),
        )
    }
    lines = lines.assign(adjusted_mean=adjusted.predicted_mean, standard_error=adjusted.se_mean)
    return Condition(lines.rename_axis("period"), pd.DataFrame(tests).T.rename_axis("test"))


def _during(years: pd.Index | pd.Series, period: tuple[int, int]) -> np.ndarray:
    return np.asarray((years >= period[0]) & (years <= period[1]))


def _log_sample(
    fish: pd.DataFrame, before: tuple[int, int], after: tuple[int, int]
) -> pd.DataFrame:
    measured = (fish["fork_length_cm"] > 0) & (fish["weight_kg"] > 0)
    fish = fish[measured & (_during(fish["year"], before) | _during(fish["year"], after))]
    return pd.DataFrame(
        {
            "length": np.log(fish["fork_length_cm"]),
            "weight": np.log(fish["weight_kg"]),
            "after": _during(fish["year"], after).astype(int),
        }
    )


def _line(sample: pd.DataFrame) -> dict[str, float]:
    fit = scipy.stats.linregress(sample["length"], sample["weight"])
    return {
        "slope": fit.slope,
        "intercept": fit.intercept,
        "r_squared": fit.rvalue**2,
        "p": fit.pvalue,
        "df": len(sample) - 2,
    }
