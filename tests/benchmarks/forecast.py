"""Score the river report's forecast on Tables 3a and 3b of 2009/044, 1997–2008.

    python tests/benchmarks/forecast.py

A river-year is scored wherever the three years before it were counted. Its forecast is made as the
river report makes it, from all the bundled data with `year` set to the year before. The targets are
for small salmon.
"""

import numpy as np
import pandas as pd

from grilse import assess, inputs
from grilse.methods import forecast

YEARS = range(1997, 2009)
GREATEST_ERROR = 0.36
COVERAGE = (0.74, 0.86)
SMOOTHING = 0.35
ADDED = {"small": 0, "large": 1}


def published(size: str) -> pd.DataFrame:
    """Returns by year and river. One is added to large salmon, which have zeros."""
    table = inputs.load("island").returns.pivot(index="year", columns="river", values=size)
    return table + ADDED[size]


def cases(size: str = "small", smoothing: float = SMOOTHING) -> pd.DataFrame:
    """The river-years scored, with what came and the two yardsticks' forecasts."""
    table = published(size)
    smoothed = np.exp(np.log(table).ewm(alpha=smoothing).mean())
    columns = {
        "observed": table.where(table.rolling(4).count() == 4),
        "last year's value": table.shift(),
        "weighted mean of logs": smoothed.shift(),
    }
    return pd.DataFrame({name: wide.loc[YEARS].stack() for name, wide in columns.items()}).dropna()


def as_reported(river: str, year: int) -> dict[str, forecast.Forecast]:
    """The forecasts in the river's report for `year`, with the notebook's default parameters."""
    return assess(river, year=year).forecasts


def log_errors(scored: pd.DataFrame) -> pd.DataFrame:
    return np.log(scored.drop(columns="observed").div(scored["observed"], axis=0)).abs()


def score(size: str, forecasts: dict) -> tuple[float, float]:
    """Print one size's errors and coverage, and return the report's."""
    scored = cases(size)
    made = [forecasts[case][size] for case in scored.index]
    level = [each.methods.at["local_level", "forecast"] for each in made]
    scored["local level alone"] = np.add(level, ADDED[size])
    scored["the report's forecast"] = np.add([each.value for each in made], ADDED[size])
    errors = log_errors(scored)
    observed = scored["observed"] - ADDED[size]
    below, above = observed < [each.low for each in made], observed > [each.high for each in made]
    coverage = 1 - below.mean() - above.mean()

    print(f"{len(scored)} forecasts of {size} salmon. Mean absolute log error:")
    print(errors.mean().to_string(float_format="{:.3f}".format))
    # Rivers have their good and bad years together, so it is years that are the sample.
    gain = errors["weighted mean of logs"] - errors["the report's forecast"]
    standard_error = (
        (gain - gain.mean()).groupby("year").sum().std() * len(YEARS) ** 0.5 / len(gain)
    )
    print(f"Gain on the weighted mean: {gain.mean():.3f} (standard error {standard_error:.3f})")
    print(f"80% intervals held {coverage:.1%}; {below.sum()} fell below and {above.sum()} above.\n")
    return errors["the report's forecast"].mean(), coverage


def main() -> None:
    forecasts = {(year, river): as_reported(river, year - 1) for year, river in cases().index}
    error, coverage = score("small", forecasts)
    score("large", forecasts)
    in_hindsight = pd.Series(
        {
            alpha: log_errors(cases(smoothing=alpha))["weighted mean of logs"].mean()
            for alpha in np.arange(1, 20) / 20
        }
    )
    print(
        f"In hindsight, the best weighted mean for small salmon has α = {in_hindsight.idxmin()}, "
        f"and an error of {in_hindsight.min():.3f}."
    )
    targets = {
        f"error of {GREATEST_ERROR} or less": error <= GREATEST_ERROR,
        f"coverage of {COVERAGE[0]:.0%} to {COVERAGE[1]:.0%}": (
            COVERAGE[0] <= coverage <= COVERAGE[1]
        ),
    }
    for target, met in targets.items():
        print(f"Target for small salmon, {target}: {'met' if met else 'MISSED'}")


if __name__ == "__main__":
    main()
