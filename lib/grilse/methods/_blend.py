"""What the hindcasts teach: each method's weight, and the size of the error to expect.

Arrays are year × river, the river being forecast first. Year t learns only from years before t.
"""

import numpy as np
from scipy import optimize, special

from grilse.methods._forecasters import redundancy

LEVEL = 0.80
_BORROWED_YEARS = 4  # the other rivers' errors count as this many of the river's own
_ERROR_YEARS = 15  # how long an error is remembered
_FEWEST_TO_CALIBRATE = 30
_SD_PER_MEAN_ERROR = np.sqrt(np.pi / 2)
_SMALLEST_ERROR = 0.1  # so that a run of lucky years cannot give one river all the say


def weights(
    departures: np.ndarray, errors: np.ndarray, prior: np.ndarray, prior_sd: np.ndarray
) -> np.ndarray:
    """Year × method weights for the first river, by stacking.

    The local level's `errors` are regressed on the other methods' `departures` from it (year ×
    river × method; 0 where a method had no forecast). The `prior` weights are moved by the other
    rivers' hindcasts, and then by the river's own.
    """
    known = ~np.isnan(errors)
    worth = known.astype(float)
    worth[:, 1:] /= redundancy(known[:, 1:].sum(axis=1, keepdims=True))
    x, y = departures * worth[..., None], np.nan_to_num(errors)
    xx = np.cumsum(x[..., :, None] * departures[..., None, :], axis=0)
    xy = np.cumsum(x * y[..., None], axis=0)
    mean_error = np.cumsum(np.abs(y), axis=0) / np.maximum(np.cumsum(known, axis=0), 1)
    precision = np.maximum(_SD_PER_MEAN_ERROR * mean_error, _SMALLEST_ERROR) ** -2
    xx, xy = xx * precision[..., None, None], xy * precision[..., None]

    learnt = np.tile(prior, (len(errors), 1))
    for row in range(len(errors) - 1):
        shared = _ridge(xx[row, 1:].sum(axis=0), xy[row, 1:].sum(axis=0), prior, prior_sd)
        learnt[row + 1] = _ridge(xx[row, 0], xy[row, 0], shared, prior_sd)
    return learnt


def error_scale(errors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The scale and degrees of freedom of Student's t for the first river's error in each year.

    The scale comes from absolute errors, not their squares, so that one wild year cannot rule it.
    The other rivers get intervals in the same way, and the scale is then stretched by whatever
    would have made 80% of theirs hold.
    """
    errors = np.abs(errors)
    scale, freedom, reach = np.full((3, *errors.shape), np.nan)
    total, n = np.zeros((2, errors.shape[1]))
    for row, missed in enumerate(errors):
        theirs = _latest(errors[:row, 1:])
        borrowed = min(_BORROWED_YEARS, len(theirs))
        usual = np.quantile(theirs, LEVEL) / half_width(_BORROWED_YEARS) if borrowed else 0
        freedom[row] = np.where(n + borrowed > 0, n + borrowed, np.nan)
        scale[row] = (_SD_PER_MEAN_ERROR * total + borrowed * usual) / freedom[row]
        reach[row] = np.where(scale[row] > 0, scale[row], np.nan) * half_width(freedom[row])
        record = _latest(errors[:row, 1:] / reach[:row, 1:])
        if len(record) >= _FEWEST_TO_CALIBRATE:
            scale[row] *= np.quantile(record, LEVEL)
        seen = ~np.isnan(missed)
        kept = 1 - seen / _ERROR_YEARS
        total, n = kept * total + np.nan_to_num(missed), kept * n + seen
    return scale[:, 0], freedom[:, 0]


def half_width(freedom: np.ndarray | float) -> np.ndarray:
    """Half the width of the interval, in units of the scale."""
    return special.stdtrit(freedom, (1 + LEVEL) / 2)


def _latest(errors: np.ndarray) -> np.ndarray:
    """The errors of the last 15 years that have any, however long ago those were."""
    latest = errors[~np.isnan(errors).all(axis=1)][-_ERROR_YEARS:]
    return latest[~np.isnan(latest)]


def _ridge(xx: np.ndarray, xy: np.ndarray, prior: np.ndarray, sd: np.ndarray) -> np.ndarray:
    """Non-negative least squares, drawn toward `prior`."""
    root = np.linalg.cholesky(xx + np.diag(sd**-2))
    return optimize.nnls(root.T, np.linalg.solve(root, xy + prior / sd**2))[0]
