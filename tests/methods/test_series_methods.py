"""Means, change, recruits, trend and tests, against the documents and hand calculation."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from grilse.methods import angling, comparisons, periods, recruitment, samples, survival, trend

AGES = pd.DataFrame({"age": [3, 4], "proportion": [0.25, 0.75]})


def test_means_leave_out_partial_counts_and_excluded_years():
    counts = pd.DataFrame(
        {
            "small": [10, 20, 30, 1, 999.0],
            "status": ["complete"] * 2 + ["adjusted", "partial", "complete"],
        },
        range(2000, 2005),
    )
    means = periods.means(counts, [(2000, 2004)], exclude=[2004]).small["2000–2004"]
    half = 4.3027 * 10 / math.sqrt(3)  # Student's t for 2 df, from tables
    assert means.tolist() == approx([20, 20 - half, 20 + half, half, 3], abs=1e-3)


def test_change_is_against_the_calendar_year_before():
    counts = pd.DataFrame({"small": [50, 150.0]}, [1998, 2000])
    change = periods.change(counts, 2000, periods.means(counts, [(1995, 1999)])).small
    assert math.isnan(change["1999"])
    assert change["1995–1999"] == 200


def test_a_year_is_never_part_of_its_own_comparison():
    assert periods.before([(1984, 1989), (1992, 1995), (1994, 1996)], 1994) == [
        (1984, 1989),
        (1992, 1993),
    ]


def test_mean_cpue_of_middle_brook_1992_94_in_96_106():
    catch = pd.DataFrame({"rod_days": [1584, 1327, 2049], "total": [440, 723, 531]})
    limits = angling.mean_cpue(catch.assign(cpue=catch.total / catch.rod_days))
    assert (limits["mean"], limits["half_width"]) == approx((0.34, 0.35), abs=0.005)


def stock(spawners, recruits):
    return pd.DataFrame(
        {"spawners": pd.Series(spawners), "recruits": pd.Series(recruits)}, dtype=float
    )


def test_offspring_are_found_by_year_across_gaps():
    cohorts = recruitment.recruits_per_spawner(stock({1990: 100}, {1995: 400, 1996: 200}), AGES)
    assert cohorts.loc[1990, ["ratio_3", "ratio_4", "ratio_total"]].tolist() == [1, 1.5, 2.5]


def test_anticipated_returns_by_hand():
    fish = stock({1989: 100, 1990: 200, 1991: 50, 1992: 80}, {1995: 400, 1996: 400})
    totals = recruitment.anticipated_returns(fish, AGES, 1997, [1995, 1996]).total
    # Age 3: 100/200 and 100/50, on 80 parents. Age 4: 300/100 and 300/200, on 50.
    assert totals.tolist() == [1.25 * 80 + 2.25 * 50, 2 * 80 + 3 * 50, 0.5 * 80 + 1.5 * 50]
    assert recruitment.anticipated_returns(fish, AGES, 1998, [1995, 1996]).total.isna().all()


def test_recruits_are_raised_only_before_the_moratorium():
    runs = pd.DataFrame({"returns": [400.0, 400.0]}, [1991, 1992])
    assert recruitment.add_recruits(runs, 0.6, 1992).recruits.tolist() == [1000, 400]


def test_replacement_weights_parents_by_smolt_age():
    generations = recruitment.replacement(pd.Series({1989: 100, 1990: 200, 1995: 120.0}), AGES)
    assert generations.loc[1995].tolist() == [125, 120, False]


def test_trend_by_hand():
    line = trend.linear(pd.Series([1, 3, 2, math.nan], range(2000, 2004)))
    assert (line.slope, line.r_squared, line.df, line.p) == approx((0.5, 0.25, 1, 2 / 3))


def test_wilcoxon_of_gander_returns_in_97_41():
    test = comparisons.wilcoxon(
        pd.Series([7743, 7740, 6745]), pd.Series([18179, 26205, 18273, 22266, 23946])
    )
    assert (round(test["z"], 2), round(test["p"], 4), test["shift"]) == (-2.09, 0.0369, 1)


def test_condition_agrees_with_the_extra_sum_of_squares():
    random = np.random.default_rng(1)
    x, later = random.normal(4, 0.1, 80), np.repeat([0, 1], 40)
    y = 3 * x - 11.5 + 0.1 * later + random.normal(0, 0.05, 80)
    fish = pd.DataFrame(
        {"year": 1990 + 5 * later, "fork_length_cm": np.exp(x), "weight_kg": np.exp(y)}
    )
    found = comparisons.condition(fish, (1984, 1991), (1992, 1996))

    def residual(*terms):
        return np.linalg.lstsq(np.column_stack([np.ones(80), *terms]), y)[1][0]

    one, common, separate = residual(x), residual(x, later), residual(x, later, x * later)
    assert found.tests.f.tolist() == approx([(common / separate - 1) * 76, (one / common - 1) * 77])
    assert found.periods.adjusted_mean.diff()["after"] == approx(0.1, abs=0.03)
    assert comparisons.condition(fish[:40], (1984, 1991), (1992, 1996)) is None


@pytest.mark.parametrize("sizes", [(5, 9, 2), (1, 4)])
def test_pooling_summaries_equals_summarising_the_pool(sizes):
    groups = [pd.Series(np.random.default_rng(n).normal(n, 2, n)) for n in sizes]
    summaries = (pd.Series([getattr(g, of)() for g in groups]) for of in ("mean", "std", "count"))
    everything = pd.concat(groups)
    assert samples.pooled(*summaries) == approx((everything.mean(), everything.std(), sum(sizes)))


def test_survival_of_western_arm_brook_1992_smolts_in_96_106():
    smolts = pd.DataFrame(
        {"year": [1992], "smolts": [15405], "proportion_virgin": [0.86], "status": "complete"}
    )
    found = survival.smolt_to_adult(smolts, pd.DataFrame({"small": [947]}, [1993]))
    assert round(found.survival[1992], 1) == 5.3
