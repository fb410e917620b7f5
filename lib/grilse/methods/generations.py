"""Change in abundance over three generations, with limits."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import optimize, special

from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.recruitment import add_recruits

GENERATIONS = 3
FEWEST_YEARS = 5
MARKED_DECLINE = 30.0  # percent (DFO Science Advisory Reports 2020/038 and 2024/015)
_LIKELIHOODS = {"very likely": 0.90, "likely": 0.80}  # the least probability of each
_DEEPEST_DIP = np.log(10)
_BOUNDLESS = np.log(1e4)  # an upper limit past a ten-thousandfold rise is no limit
# Correlations between one year's departure from the line and the next; all are tried.
_CORRELATIONS = np.linspace(-0.5, 0.9, 15)


@dataclass(frozen=True)
class Change:
    """Percent change along the fitted `line` from year `first` to `last`, with 95% limits."""

    first: int
    last: int
    years_counted: int
    percent: float
    low: float
    high: float
    chance_of_decline: float
    chance_of_marked_decline: float
    line: pd.Series

    @property
    def chance_of_direction(self) -> float:
        """The probability that the true change has the sign of the estimate."""
        return max(self.chance_of_decline, 1 - self.chance_of_decline)

    @property
    def likelihood(self) -> str:
        """How sure that direction is; empty if it is unclear, or the change rounds to nothing."""
        return likelihood(self.chance_of_direction) if abs(self.percent) >= 0.5 else ""


def likelihood(chance: float) -> str:
    """`very likely`, `likely` or, under 80%, empty. It goes by the probability as it is printed."""
    return next((word for word, least in _LIKELIHOODS.items() if round(chance, 2) >= least), "")


def change(fish: pd.Series, *, year: int, generation_years: int) -> Change | None:
    """Fit ln(fish + 1) = a + b × year to the three generations up to `year`.

    Good years come in runs, which makes ordinary limits too narrow. So the line is fitted by
    generalised least squares for each first-order correlation, and the fits are averaged by their
    restricted likelihood. The change spans only the years counted; with under five there is none.
    """
    known = fish.dropna().sort_index().loc[year - GENERATIONS * generation_years : year]
    if len(known) < FEWEST_YEARS or not known.any():
        return None
    first, last = int(known.index[0]), int(known.index[-1])
    years = known.index.to_numpy(dtype=float)
    design = np.column_stack([np.ones_like(years), (years - first) / (last - first)])
    logs = _log_scale(known.to_numpy(dtype=float))
    apart = np.abs(years[:, None] - years)  # so that gaps need no filling
    fits = np.array([_fit(design, logs, r**apart) for r in _CORRELATIONS])
    start, growth, error, likelihood = fits.T
    weights = special.softmax(likelihood)

    def chance_below(log_ratio: float) -> float:
        return float(weights @ special.stdtr(len(known) - 2, (log_ratio - growth) / error))

    def quantile(probability: float) -> float:
        reach = np.abs(growth).max() + 100 * error.max()
        return optimize.brentq(lambda at: chance_below(at) - probability, -reach, reach)

    low, middle, high = (quantile(probability) for probability in (0.025, 0.5, 0.975))
    centre = weights @ (start + growth / 2)
    ends = np.expm1([centre - middle / 2, centre + middle / 2])
    return Change(
        first=first,
        last=last,
        years_counted=len(known),
        percent=float(100 * np.expm1(middle)),
        low=float(100 * np.expm1(low)),
        high=float(100 * np.expm1(high)) if high < _BOUNDLESS else np.inf,
        chance_of_decline=chance_below(0),
        chance_of_marked_decline=chance_below(np.log(1 - MARKED_DECLINE / 100)),
        line=pd.Series(np.maximum(ends, 0), [first, last]),
    )


def changes(
    returns: pd.DataFrame,
    *,
    year: int,
    generation_years: int,
    commercial_exploitation: float,
    moratorium_year: int,
) -> dict[str, Change]:
    """The `change` in `small`, `large` and `all` returns, for each that has one.

    Where the commercial fishery closed within the period, `recruits` is the change in small salmon
    before that fishery took its share.
    """
    runs = whole_runs(returns).reindex(columns=[*SIZES, "all"])
    found = {
        str(size): change(fish, year=year, generation_years=generation_years)
        for size, fish in runs.items()
    }
    small = found["small"]
    if small and commercial_exploitation and small.first < moratorium_year <= small.last:
        stock = runs["small"].to_frame("returns")
        recruits = add_recruits(stock, commercial_exploitation, moratorium_year)["recruits"]
        found["recruits"] = change(recruits, year=year, generation_years=generation_years)
    return {name: fitted for name, fitted in found.items() if fitted}


def _log_scale(fish: np.ndarray) -> np.ndarray:
    """ln(fish + 1), with a lone dip raised to a tenth of the lower of the years beside it.

    One zero among thousands would tilt a line through logarithms as it pleased. The last year is
    never raised, since nothing yet shows that it is a dip and not a collapse.
    """
    logs = np.log1p(fish)
    beside = np.minimum(np.append(np.inf, logs[:-1]), np.append(logs[1:], -np.inf))
    return np.maximum(logs, beside - _DEEPEST_DIP)


def _fit(design: np.ndarray, logs: np.ndarray, covariance: np.ndarray) -> tuple[float, ...]:
    """The line's start and rise, the rise's standard error, and the restricted log likelihood."""
    root = np.linalg.cholesky(covariance)
    x, y = np.linalg.solve(root, design), np.linalg.solve(root, logs)
    unscaled = np.linalg.inv(x.T @ x)
    line = unscaled @ x.T @ y
    variance = max(np.sum((y - x @ line) ** 2) / (len(logs) - 2), 1e-12)
    likelihood = np.log(np.linalg.det(unscaled)) / 2 - np.log(np.diag(root)).sum()
    likelihood -= (len(logs) - 2) / 2 * np.log(variance)
    return (*line, np.sqrt(variance * unscaled[1, 1]), likelihood)
