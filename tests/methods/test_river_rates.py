"""The bootstrap, the analysis of variance and the interval for an uncounted river."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from grilse.methods import anova, bootstrap, sea_age, uncounted

RESAMPLING = {"percentiles": (5, 95), "draws": 10_000, "seed": 1}


def rates(angling, year=2000):
    rivers = [f"River {number}" for number in range(len(angling))]
    frame = pd.DataFrame({"river": rivers, "year": year, "small": 1000.0, "angling": angling})
    return frame.assign(small_retained=1000 * frame.angling)


@pytest.mark.parametrize(
    ("weighted", "mean", "low", "high"),
    [(False, 0.3, 0.5 / 3, 1.3 / 3), (True, 0.45, 50 / 300, 1030 / 2100)],
)
def test_bootstrap_limits_of_three_rivers_are_those_found_by_listing_all_27_draws(
    weighted, mean, low, high
):
    # The lowest and highest draws are 1 in 27 each, so 5% and 95% fall on the next ones in.
    found = bootstrap.rate_limits([10, 30, 500], [100, 100, 1000], weighted=weighted, **RESAMPLING)
    assert [found["mean"], found["low"], found["high"]] == pytest.approx([mean, low, high])


def test_two_rivers_give_a_mean_and_no_limits():
    found = bootstrap.rate_limits([10, 30], [100, 100], weighted=True, **RESAMPLING)
    assert found["mean"] == 0.2
    assert np.isnan([found["low"], found["high"]]).all()


def test_the_stated_monte_carlo_error_is_the_scatter_of_repeated_bootstraps():
    catch, returns = [153, 141, 130, 185, 92, 63, 190, 90, 296, 148], [1000] * 10

    def limits(**changes):
        return bootstrap.rate_limits(catch, returns, weighted=False, **RESAMPLING | changes)

    repeats = pd.DataFrame([limits(draws=500, seed=seed) for seed in range(300)])
    stated = limits(draws=100_000)
    for side in ("low", "high"):
        assert stated[f"{side}_error"] / 500**0.5 == pytest.approx(repeats[side].std(), rel=0.15)


def test_a_samples_2sw_limits_are_binomial_percentiles():
    ages = pd.DataFrame(
        {
            "sample": ["aged", "quoted"],
            "large_sampled": [372, np.nan],
            "two_sw": [48, np.nan],
            "proportion_two_sw": [np.nan, 0.44],
        }
    )
    shares = sea_age.sample_shares(ages, **RESAMPLING)
    exact = stats.binom.ppf([0.05, 0.95], 372, 48 / 372)
    assert list(372 * shares.loc["aged", ["low", "high"]]) == pytest.approx(exact, abs=1.01)
    assert shares.share["quoted"] == 0.44
    assert np.isnan(shares.low["quoted"])


def test_sums_of_squares_of_an_unbalanced_design_worked_by_hand():
    # Rivers A and B in both years, C in the second only. C fits exactly, so the error is the
    # interaction of the 2 × 2 block, (1 − 3 − 2 + 6)² / 4, and year's Type III is its contrast.
    observed = pd.DataFrame(
        {"river": list("AABBC"), "year": [1, 2, 1, 2, 2], "value": [1.0, 3, 2, 6, 9]}
    )
    fit = anova.year_and_river(observed, "value")
    assert fit.table.sum_of_squares.to_dict() == pytest.approx(
        {
            ("overall", "model"): 41.8,
            ("overall", "error"): 1,
            ("overall", "total"): 42.8,
            ("type_1", "year"): 24.3,
            ("type_1", "river"): 17.5,
            ("type_3", "year"): 9,
            ("type_3", "river"): 17.5,
        }
    )
    assert fit.table.p["type_3", "year"] == pytest.approx(stats.f.sf(9, 1, 1))
    assert fit.coefficient_of_variation == pytest.approx(100 / 4.2)


def test_no_analysis_where_years_cannot_be_told_from_rivers():
    apart = pd.DataFrame(
        {"river": list("AABBCCDD"), "year": [1, 2, 1, 2, 3, 4, 3, 4], "value": range(8)}
    )
    assert anova.year_and_river(apart, "value") is None
    assert anova.year_and_river(rates([0.1, 0.2, 0.3]), "angling") is None


def test_the_prediction_interval_worked_by_hand():
    # The logs are ln 0.1 and ln 2 either side of it; t for 80% on 2 degrees of freedom is 1.8856.
    factor = 2 ** (1.8856 * (4 / 3) ** 0.5)
    per_fish = uncounted.returns_per_fish(rates([0.05, 0.1, 0.2]), 0.8)
    assert list(per_fish.loc[2000]) == pytest.approx([10, 10 / factor, 10 * factor, 3], rel=1e-4)
    assert uncounted.returns_per_fish(rates([0.05, 0.1, 0.2]), 0.99).low[2000] == 1


def test_the_prediction_interval_holds_its_share_of_simulated_rivers():
    drawn = np.random.default_rng(5).lognormal(np.log(0.1), 0.4, size=(2000, 7))
    intervals = [uncounted._rate_interval(pd.Series(row[1:]), 0.9) for row in drawn]
    held = [
        each["low"] <= own <= each["high"] for each, own in zip(intervals, drawn[:, 0], strict=True)
    ]
    assert np.mean(held) == pytest.approx(0.9, abs=3 * (0.9 * 0.1 / 2000) ** 0.5)


def test_a_river_left_out_has_no_say_in_its_own_estimate():
    table = pd.DataFrame({"year": [2000], "area": "", "angling_low": 0.2, "angling_high": 0.5})
    trials = uncounted.leave_one_out(
        rates([0.1, 0.1, 0.1, 0.4]), table, level=0.95, weighted=True, **RESAMPLING
    )
    odd = trials[trials.river == "River 3"].set_index("method")
    assert odd.error.to_dict() == pytest.approx({"table": 40, "bootstrap": 300, "prediction": 300})
    assert odd.held.to_dict() == {"table": True, "bootstrap": False, "prediction": False}
