"""The abundance index, against a known truth, the full regression and cases worked by hand."""

import math

import numpy as np
import pandas as pd
import pytest

from grilse import inputs
from grilse.methods import abundance

NAN = math.nan
YEARS = pd.RangeIndex(2001, 2021)
TRUTH = pd.Series(np.exp(-0.06 * np.arange(20) + 0.3 * np.sin(np.arange(20))), YEARS)


def runs(**rivers):
    return pd.DataFrame(rivers, dtype=float).rename(index=lambda row: 2001 + row)


def changing_rivers(noise, seed=1):
    """Twelve rivers of nine years each. The later a river enters, the larger it is."""
    random = np.random.default_rng(seed)
    rivers = {f"River {n}": 200 * 1.5**n * TRUTH.iloc[n : n + 9] for n in range(12)}
    fish = pd.DataFrame(rivers)
    return fish * random.lognormal(0, noise, fish.shape)


def test_a_decline_is_recovered_though_the_sum_of_the_changing_rivers_rises():
    fish = changing_rivers(noise=0)
    assert fish.sum(axis=1).iloc[-1] > 10 * fish.sum(axis=1).iloc[0]
    fitted = abundance.index(fish)
    assert list(fitted.by_year["index"]) == pytest.approx(list(TRUTH / TRUTH.mean()))
    sums = abundance.together(fish, fitted)
    whole = 200 * (1.5**12 - 1) / 0.5 * TRUTH
    assert list(1 - sums["filled_share"]) == pytest.approx(list(fish.sum(axis=1) / whole))
    assert sums["total"].isna().equals(sums["filled_share"] > 0.5)
    assert sums.at[2012, "total"] == pytest.approx(whole[2012])


def test_the_limits_hold_the_truth_as_often_as_they_say():
    truth = TRUTH / TRUTH.mean()
    fits = (abundance.index(changing_rivers(0.3, seed)).by_year for seed in range(60))
    held = np.mean([truth.between(fit["low"], fit["high"]) for fit in fits])
    assert held == pytest.approx(0.95, abs=0.025)


def test_a_change_equals_that_of_a_regression_with_a_column_for_each_river():
    from statsmodels.formula.api import ols

    fish = changing_rivers(0.3)
    rows = np.log(fish).stack().dropna().rename_axis(["year", "river"]).reset_index(name="log")
    full = ols("log ~ C(year, Treatment(2010)) + river", rows).fit()
    term = "C(year, Treatment(2010))[T.2015]"
    expected = 100 * np.expm1([full.params[term], *full.conf_int().loc[term]])
    change = abundance.index(fish).change(2015, (2010, 2010))
    assert [change.percent, change.low, change.high] == pytest.approx(list(expected))


def test_influence_is_the_change_refitted_without_each_river():
    fish = changing_rivers(0.3)
    found = abundance.index(fish).influence(2020, (2015, 2019))
    for river in fish:
        refitted = abundance.index(fish.drop(columns=river)).change(2020, (2015, 2019))
        assert found[river] == pytest.approx(refitted.percent, nan_ok=True)
    assert list(found.index[found.isna()]) == ["River 11"]  # the only one counted in 2020


def test_table_3a_gives_the_figures_of_an_independent_fit():
    small = inputs.load("island").returns.pivot(index="year", columns="river", values="small")
    fitted = abundance.index(small.astype(float))
    assert round(fitted.change(2008, (2003, 2007)).percent) == 28
    assert list(abundance.left_out_errors(fitted).round(2)) == [0.34, 0.39]


def test_one_river_is_its_own_index_and_has_no_limits():
    by_year = abundance.index(runs(only=[100, 200, 300])).by_year
    assert list(by_year["index"]) == pytest.approx([0.5, 1, 1.5])
    assert by_year[["low", "high"]].isna().all(axis=None)


def test_a_zero_counts_as_a_hundredth_of_the_rivers_mean():
    fitted = abundance.index(runs(lost=[400, 0], steady=[50, 50], barren=[0, 0]))
    assert list(fitted.logs) == ["lost", "steady"]
    assert fitted.change(2002, (2001, 2001)).percent == pytest.approx(100 * ((2 / 400) ** 0.5 - 1))


def test_a_year_with_no_fish_in_any_river_is_zero():
    fitted = abundance.index(runs(a=[30, 10, 0, 20], b=[60, 20, 0, 40]))
    assert list(fitted.by_year["index"]) == pytest.approx([2, 2 / 3, 0, 4 / 3])
    assert fitted.change(2003, (2001, 2002)).percent == -100
    assert fitted.change(2004, (2003, 2003)).years == ()


def test_rivers_that_share_no_year_are_not_put_on_one_scale():
    fitted = abundance.index(runs(old=[9, 7, NAN, NAN], new=[NAN, NAN, 100, 300]))
    assert fitted.by_year["index"].to_dict() == pytest.approx({2003: 0.5, 2004: 1.5})
    assert fitted.change(2004, (2001, 2002)).years == ()


@pytest.mark.parametrize("fish", [runs(), runs(a=[5], b=[7]), runs(a=[0, 0]), runs(a=[NAN, NAN])])
def test_too_little_gives_no_index(fish):
    assert abundance.index(fish) is None
