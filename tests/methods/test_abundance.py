"""The abundance index, against a known truth, the full regression and cases worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from grilse import inputs
from grilse.methods import _count_model, abundance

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


def test_given_the_dispersions_the_fit_is_that_of_statsmodels():
    from statsmodels.api import families
    from statsmodels.formula.api import glm

    fish = (changing_rivers(0.5) / 10).round()
    fish.iloc[3, 0] = 0
    ours = _count_model.fit(fish.to_numpy())
    rows = fish.stack().dropna().rename_axis(["year", "river"]).reset_index(name="run")
    dispersion = rows["river"].map(dict(zip(fish, ours.dispersion, strict=True))).to_numpy()
    family = families.NegativeBinomial(alpha=dispersion)
    theirs = glm("run ~ C(year) + river", rows, family=family).fit(scale="X2", tol=1e-12)
    assert list(ours.years[1:]) == pytest.approx(list(theirs.params.filter(like="year")), abs=1e-4)
    assert ours.degrees_of_freedom == theirs.df_resid
    leverage = theirs.get_hat_matrix_diag(observed=False)
    assert list(ours.leverage[fish.notna()]) == pytest.approx(list(leverage), abs=1e-4)
    # Our errors are all wider by one factor, as the dispersions are estimates.
    wider = np.sqrt(np.diag(ours.covariance)[1:]) / theirs.bse.filter(like="year")
    assert 1 < wider.min() == pytest.approx(wider.max(), rel=1e-3)
    assert wider.max() < 1.15


def steady_rivers(last=1.0):
    """Four rivers of about 1,000 fish for ten years. The last year is `last` times the usual."""
    fish = 1000 * np.random.default_rng(2).lognormal(0, 0.09, (10, 4))
    fish[-1] *= last
    return runs(**dict(zip("ABCD", fish.round().T, strict=True)))


@pytest.mark.parametrize(
    ("last", "other"),
    [
        pytest.param(1, [3, 1, 0, 2, 1, 0, 1, 0, 1, 4], id="a brook of 0 to 4 fish"),
        pytest.param(2 / 3, [NAN] * 4 + [2, 10, 40, 120, 300, 600], id="a new fishway"),
    ],
)
def test_a_tiny_or_erratic_river_hardly_moves_the_index(last, other):
    fish = steady_rivers(last)
    of_sum = 100 * (fish.loc[2010].sum() / fish.loc[2005:2009].sum(axis=1).mean() - 1)
    change = abundance.index(fish.assign(other=other)).change(2010, (2005, 2009))
    assert change.percent == pytest.approx(of_sum, abs=3)


@pytest.mark.parametrize(("fallen", "steady"), [(2, 1), (1, 2), (5, 2)])
def test_the_interval_carries_a_disagreement_between_rivers(fallen, steady):
    fish = runs(**{f"River {n}": [1100] * 10 for n in range(fallen + steady)})
    fish.iloc[-1, :fallen] = 330
    change = abundance.index(fish).change(2010, (2005, 2009))
    assert change.low < -70 * fallen / (fallen + steady) < change.high  # the rivers' mean change


def test_the_probability_of_a_fall_agrees_with_the_interval():
    fitted = abundance.index(steady_rivers())
    change = fitted.change(2010, (2005, 2009))
    to_the_edge = fitted.effects - np.log1p(change.high / 100) * (fitted.effects.index == 2010)
    edge = replace(fitted, effects=to_the_edge).change(2010, (2005, 2009))
    assert edge.chance_of_decline == pytest.approx(0.975)


def test_influence_is_the_change_refitted_without_each_river():
    fish = changing_rivers(0.3)
    found = abundance.index(fish).influence(2020, (2015, 2019))
    for river in fish:
        refitted = abundance.index(fish.drop(columns=river)).change(2020, (2015, 2019))
        assert found[river] == pytest.approx(refitted.percent, nan_ok=True)
    assert list(found.index[found.isna()]) == ["River 11"]  # the only one counted in 2020


def test_the_left_out_error_of_table_3a_is_that_of_refitting_without_each_run():
    small = inputs.load("island").returns.pivot(index="year", columns="river", values="small")
    fitted = abundance.index(small)
    errors, fish = [], fitted.runs.to_numpy()
    for cell in zip(*np.nonzero(~np.isnan(fish)), strict=True):
        rest = fish.copy()
        rest[cell] = NAN
        errors.append(abs(np.log(fish[cell] / _count_model.fit(rest).means[cell])))
    found = abundance.left_out_errors(fitted)
    assert found["model"] == pytest.approx(np.mean(errors), abs=0.005)
    assert np.mean(errors) <= 0.35
    assert round(found["river_mean"], 2) == 0.39


def test_one_river_is_its_own_index_and_has_no_limits():
    by_year = abundance.index(runs(only=[100, 200, 300])).by_year
    assert list(by_year["index"]) == pytest.approx([0.5, 1, 1.5])
    assert by_year[["low", "high"]].isna().all(axis=None)


def test_a_zero_is_a_count_like_any_other():
    def change(last):
        fish = steady_rivers().assign(lost=[1000] * 9 + [last], empty=0)
        assert "empty" not in abundance.index(fish).logs
        return abundance.index(fish).change(2010, (2005, 2009)).percent

    assert change(0) == pytest.approx(change(1), abs=0.1)
    assert change(0) < change(1000)


def test_any_small_table_of_counts_gives_a_finite_index():
    random = np.random.default_rng(1)
    for _table in range(40):
        shape = random.integers(2, 12), random.integers(1, 6)
        fish = random.poisson(random.lognormal(2, 3, shape[1]) * random.lognormal(0, 1.5, shape))
        if fitted := abundance.index(pd.DataFrame(fish).mask(random.random(shape) < 0.3)):
            assert fitted.by_year["index"].mean() == pytest.approx(1)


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


def test_a_total_is_found_though_it_is_rounded_and_some_years_do_not_add_up():
    fish = steady_rivers()
    fish["Gulf"] = fish.sum(axis=1).round(-2)
    fish.loc[2008:, "Gulf"] *= 0.8
    assert abundance.totals(fish) == ["Gulf"]
    assert abundance.totals(fish.drop(columns="Gulf")) == []


def test_a_total_is_found_though_it_allows_for_a_river_that_is_mostly_missing():
    fish = steady_rivers()
    fish["Gulf"] = fish.sum(axis=1)
    fish.loc[:2006, "A"] = NAN
    assert abundance.totals(fish) == ["Gulf"]


def test_a_river_that_is_nearly_all_of_the_total_is_not_taken_for_it():
    fish = steady_rivers() * [1000, 1, 1, 1]
    assert abundance.totals(fish.assign(Gulf=fish.sum(axis=1))) == ["Gulf"]


def test_two_rivers_alike_or_two_years_that_add_up_make_no_total():
    assert abundance.totals(runs(a=[5, 6, 7], b=[5, 6, 7])) == []
    assert abundance.totals(runs(a=[5, 6], b=[1, 2], c=[6, 8])) == []
