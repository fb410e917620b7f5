"""The share of large salmon that are maiden two-sea-winter fish (Reddin and Veinott 2010)."""

import numpy as np
import pandas as pd

from grilse.methods import bootstrap


def sample_shares(
    sea_ages: pd.DataFrame, *, percentiles: tuple[float, float], draws: int, seed: int
) -> pd.DataFrame:
    """Each sample's `share`, with `low` and `high` from resampling its fish.

    Drawing n of n fish with replacement is a binomial draw. A sample known only by its
    proportion has no limits.
    """
    samples = sea_ages.set_index("sample")
    counted = (samples.two_sw / samples.large_sampled).dropna()
    shares = samples.assign(
        share=counted.combine_first(samples.proportion_two_sw), low=np.nan, high=np.nan
    )
    generator = np.random.default_rng(seed)
    for sample, share in counted.items():
        fish = int(samples.large_sampled[sample])
        resampled = generator.binomial(fish, share, size=draws) / fish
        shares.loc[sample, ["low", "high"]] = np.percentile(resampled, percentiles)
    return shares.dropna(subset="share")


def regional_shares(
    shares: pd.DataFrame, *, percentiles: tuple[float, float], draws: int, seed: int
) -> pd.DataFrame:
    """The unweighted mean share of each region, with limits from resampling whole samples."""
    limits = {
        region: bootstrap.rate_limits(
            share,
            np.ones(len(share)),
            weighted=False,
            percentiles=percentiles,
            draws=draws,
            seed=seed,
        )
        for region, share in shares.groupby("region", sort=False).share
    }
    table = pd.DataFrame.from_dict(limits, orient="index").rename_axis("region")
    return table.rename(columns={"rivers": "samples"})
