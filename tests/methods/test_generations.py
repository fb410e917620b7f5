"""Change over three generations, against series whose true change is known."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal

from grilse.methods import generations

YEARS = np.arange(2000, 2016)
HALVING = pd.Series(20000 * 0.5 ** ((YEARS - 2000) / 15), YEARS)


def change(fish):
    return generations.change(fish, year=2015, generation_years=5)


def test_a_steady_halving_is_found_whatever_came_before_or_after():
    found = change(pd.concat([HALVING, pd.Series({1999: 5, 2016: 9e6})]).drop([2003, 2004]))
    assert (found.first, found.last, found.years_counted) == (2000, 2015, 14)
    assert [found.low, found.percent, found.high] == pytest.approx([-50] * 3, abs=0.01)
    assert list(found.line) == pytest.approx([20000, 10000], rel=1e-4)
    assert found.chance_of_marked_decline == pytest.approx(1)


def test_a_short_record_is_not_projected_over_three_generations():
    assert change(HALVING.loc[2010:]).percent == pytest.approx(100 * (0.5 ** (1 / 3) - 1), abs=0.01)


def test_one_zero_does_not_turn_a_decline_into_a_rise():
    assert -50 < change(HALVING.mask(YEARS == 2002, 0)).percent < -10


@pytest.mark.parametrize("fish", [[400] * 8 + [0] * 8, [3000, 0, 0, 0, 7, 7, 1, 1, 7, 0]])
def test_a_collapse_to_zero_is_a_marked_decline(fish):
    found = change(pd.Series(fish, YEARS[-len(fish) :]))
    assert found.percent < -90
    assert found.chance_of_marked_decline > 0.75


def test_fewer_fish_at_the_end_never_give_a_smaller_decline():
    rng = np.random.default_rng(3)
    for _ in range(60):
        fish = 1 + rng.poisson(rng.lognormal(rng.uniform(1, 8), rng.uniform(0.05, 0.8), len(YEARS)))
        ending = np.arange(len(YEARS)) >= len(YEARS) - rng.integers(1, 7)
        none, one = (change(pd.Series(np.where(ending, left, fish), YEARS)) for left in (0, 1))
        assert none.percent < one.percent


def test_limits_hold_the_true_change_in_a_run_of_a_few_fish():
    rng = np.random.default_rng(2)
    runs = rng.poisson(HALVING.to_numpy() / 5000 * rng.gamma(4, 1 / 4, (200, len(YEARS))))
    found = [change(pd.Series(run, YEARS)) for run in runs]
    assert 0.9 <= np.mean([each.low <= -50 <= each.high for each in found]) < 1


def test_four_years_or_no_fish_give_no_change():
    assert change(HALVING.iloc[:4]) is None
    assert change(0 * HALVING) is None


@pytest.mark.slow
@pytest.mark.parametrize(
    ("correlation", "least", "most"), [(0, 0.95, 0.999), (0.3, 0.95, 0.999), (0.6, 0.92, 0.98)]
)
def test_limits_hold_the_true_change_when_good_years_come_in_runs(correlation, least, most):
    shocks = np.random.default_rng(1).normal(0, 0.3, (300, 46))
    noise = signal.lfilter([1], [1, -correlation], shocks)[:, -len(YEARS) :]
    found = [change(HALVING * np.exp(each)) for each in noise]
    assert least <= np.mean([each.low <= -50 <= each.high for each in found]) <= most
    assert np.median([each.percent for each in found]) == pytest.approx(-50, abs=3)


def test_a_rise_that_is_only_the_closure_is_no_rise_in_recruits():
    years = np.arange(1984, 2010)
    returns = pd.DataFrame({"small": np.where(years < 1992, 400, 1000), "large": np.nan}, years)

    def changes(year):
        return generations.changes(
            returns,
            year=year,
            generation_years=5,
            commercial_exploitation=0.6,
            moratorium_year=1992,
        )

    assert changes(1999)["small"].percent > 100
    assert changes(1999)["recruits"].percent == pytest.approx(0, abs=1e-6)
    assert list(changes(1991)) == list(changes(2009)) == ["small"]
