"""How often the 95% limits of a trap mark-recapture estimate hold the true run.

    python tests/benchmarks/recaptures.py

Each trap takes a share of each stratum's fish at random. Where the shares vary, both traps do well
in the same strata, as in low water, which is what biases a pooled estimate.
"""

import sys

import numpy as np
import pandas as pd

from grilse.methods import recaptures

TRIALS = 1000
COVERAGE = (0.90, 0.98)
# Fish, strata, each trap's usual share, and the SD of its log odds from stratum to stratum.
# The last is beyond the method: efficiency that doubles or halves from one sparse day to the next.
STUDIES = [
    (250, 1, 0.15, 0),
    (250, 1, 0.30, 0),
    (250, 1, 0.80, 0),
    (20_000, 1, 0.05, 0),
    (5_000, 6, 0.15, 0),
    (5_000, 6, 0.15, 0.7),
    (70_000, 8, 0.10, 0.7),
    (20_000, 40, 0.10, 0),
    (20_000, 40, 0.10, 0.4),
    (20_000, 40, 0.10, 0.7),
]


def simulate(
    rng: np.random.Generator, fish: int, strata: int, share: float, sd: float
) -> pd.Series:
    shape = np.exp(-(np.linspace(-2, 2, strata) ** 2) / 2)
    run = rng.multinomial(fish, shape / shape.sum(), TRIALS)
    odds = share / (1 - share) * rng.lognormal(0, sd, run.shape)
    marked = rng.binomial(run, odds / (1 + odds))
    recaptured, unmarked = (
        rng.binomial(each, odds / (1 + odds)) for each in (marked, run - marked)
    )
    tallies = {"marked": marked, "recaptured": recaptured, "unmarked": unmarked}
    rows = pd.DataFrame({name: each.ravel() for name, each in tallies.items()}).assign(
        year=np.arange(TRIALS).repeat(strata), stage="smolt", layer=0, layer_name=""
    )
    made = recaptures.estimates(rows.eval("caught = recaptured + unmarked"))
    made = made.dropna(subset="estimate")
    scores = {
        "estimates": len(made),
        "bias": made["estimate"].mean() / fish - 1,
        "held": ((made["low"] <= fish) & (fish <= made["high"])).mean(),
        "pooled bias": made["pooled"].mean() / fish - 1,
        "pooled held": ((made["pooled_low"] <= fish) & (fish <= made["pooled_high"])).mean(),
        "found unfair": made["fair"].eq(False).mean(),
    }
    return pd.Series(scores)


def main() -> int:
    rng = np.random.default_rng(1)
    scores = pd.DataFrame({study: simulate(rng, *study) for study in STUDIES}).T
    print(scores.rename_axis(["fish", "strata", "share", "sd"]).round(3).to_string())
    return int(not scores["held"].iloc[:-1].between(*COVERAGE).all())


if __name__ == "__main__":
    sys.exit(main())
