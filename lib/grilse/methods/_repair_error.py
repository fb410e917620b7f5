"""How far off a repaired count may be: the same repair, tried where the answer is known."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import special

from grilse.methods._season import Season

# A few seasons may agree by chance. So their spread is pooled with that of two imagined ones, in
# which the fish missed per fish seen vary twofold: a run of two months, five days early or late.
PRIOR_SEASONS, PRIOR_TIMING_SD = 2, 0.7
_FLANK = 3  # days on each side of a washout that show how the run was going


def log_odds(missed: np.ndarray | float, seen: np.ndarray | float) -> np.ndarray:
    """The log of fish missed per fish seen. Half a fish keeps a zero on the scale."""
    return np.log((np.maximum(missed, 0) + 0.5) / (np.maximum(seen, 0) + 0.5))


def of_washouts(season: Season, column: int) -> np.ndarray:
    """The fish that one column's filled days may be over and under by, at 95%; NaN if unknown."""
    own = [(start, end) for each, start, end in season.washouts if each == column]
    counts = season.fish[:, column].clip(min=0)
    fills = [counts[start:end].sum() for start, end in own]
    for start, end in own:
        counts[start:end] = np.nan
    errors = [_of_washout(counts, *days, fill) for days, fill in zip(own, fills, strict=True)]
    return np.sqrt(np.square([np.zeros(2), *errors]).sum(axis=0))


def of_raising(
    seen: float, added: float, days_missed: np.ndarray, whole: list[Season], column: int
) -> np.ndarray:
    """The same for fish `added` by the usual share, from the `whole` seasons on those days.

    The limits are Student's prediction limits for one more season's `log_odds`. One whole season
    cannot show how seasons differ.
    """
    runs = [season.run for season in whole]
    of_size = [run[:, column] for run in runs if run[:, column].sum() > 0]
    days = np.array(of_size if len(of_size) > 1 else [run[:, -1] for run in runs])
    if len(days) < 2:
        return np.full(2, np.nan)
    odds = log_odds(days[:, days_missed].sum(axis=1), days[:, ~days_missed].sum(axis=1))
    freedom = len(odds) - 1 + PRIOR_SEASONS
    variance = (len(odds) * odds.var() + PRIOR_SEASONS * PRIOR_TIMING_SD**2) / freedom
    half = special.stdtrit(freedom, 0.975) * np.sqrt(variance * (1 + 1 / len(odds)))
    ends = (max(seen, 0) + 0.5) * np.exp(odds.mean() + np.array([-half, half]))
    return np.array([added - max(ends[0] - 0.5, 0), ends[1] - added]).clip(min=0)


def _of_washout(counts: np.ndarray, start: int, end: int, fill: float) -> np.ndarray:
    """Judge a fill by the days on both sides, and by how other stretches compare with theirs.

    The fill looks only backwards, so it is low while the run builds and high as it fades.
    """
    length = end - start
    days = sliding_window_view(np.pad(counts, _FLANK, constant_values=np.nan), length + 2 * _FLANK)
    flanks = np.array([days[:, :_FLANK], days[:, -_FLANK:]])
    counted = np.isfinite(flanks).sum(axis=2)
    means = np.nansum(flanks, axis=2) / np.where(counted, counted, np.nan)
    level = np.log(length * means + 1).mean(axis=0)
    inside = days[:, _FLANK:-_FLANK].sum(axis=1)
    usable = np.isfinite(inside + level)
    if usable.sum() < 2:
        return np.full(2, np.nan)
    errors = (np.log(inside + 1) - level)[usable]
    weights = np.exp(level[usable])  # or the empty weeks at each end would look like skill
    bias = np.average(errors, weights=weights)
    # Stretches overlap, so they tell less than their number.
    stretches = max(weights.sum() ** 2 / (weights**2).sum() / length, 1)
    variance = np.average((errors - bias) ** 2, weights=weights) * (1 + 1 / stretches)
    chance = (1 + length / (2 * _FLANK)) / np.exp(level[start])  # Poisson, the least there can be
    half = special.stdtrit(PRIOR_SEASONS + stretches, 0.975) * np.sqrt(
        max(variance, min(chance, 1))
    )
    low, high = np.expm1(level[start] + bias + np.array([-half, half])).clip(min=0)
    return np.array([fill - low, high - fill]).clip(min=0)
