"""Chapman's estimate between traps, against hand calculation, scipy and simulation."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from grilse.methods import recaptures

NAN = np.nan


def studies(*strata, stage="smolt"):
    """Each stratum is marked, recaptured and unmarked."""
    rows = pd.DataFrame(strata, columns=["marked", "recaptured", "unmarked"], dtype=float)
    caught = rows["recaptured"] + rows["unmarked"]
    return rows.assign(caught=caught, year=2020, stage=stage, layer=1, layer_name="mine")


def estimate(*strata):
    return recaptures.estimates(studies(*strata)).iloc[0]


def test_one_stratum_by_hand():
    row = estimate((100, 20, 30))
    unseen = 80.5 * 30.5 / 20.5
    factor = np.exp(1.959964 * np.sqrt(1 / 20.5 + 1 / 80.5 + 1 / 30.5 + 1 / unseen))
    assert row.estimate == row.pooled == pytest.approx(101 * 51 / 21 - 1)
    assert [row.low, row.high] == pytest.approx([129.5 + unseen / factor, 129.5 + unseen * factor])
    assert row.fair is None and np.isnan(row.p_marked)


def test_strata_are_summed_and_pooling_is_tested():
    row = estimate((200, 80, 320), (100, 10, 290))
    assert row.estimate == pytest.approx(201 * 401 / 81 + 101 * 301 / 11 - 2)
    assert row.pooled == pytest.approx(301 * 701 / 91 - 1)
    tables = ([[80, 120], [10, 90]], [[80, 320], [10, 290]])
    expected = [stats.chi2_contingency(each, correction=False).pvalue for each in tables]
    assert [row.p_recaptured, row.p_marked] == pytest.approx(expected)
    assert not row.fair


def test_pooling_is_fair_if_either_trap_is_steady():
    row = estimate((200, 80, 320), (200, 20, 80))
    assert row.p_recaptured < 0.001 and row.fair


def test_sparse_strata_are_joined_and_no_fish_is_lost():
    row = estimate((5, 0, 3), (95, 20, 27), (100, 20, 30), (0, NAN, 4), (NAN, NAN, 6))
    assert (row.strata_given, row.strata, row.strata_unmarked) == (5, 2, 1)
    assert row.estimate == pytest.approx(101 * 51 / 21 + 101 * 61 / 21 - 2)


@pytest.mark.parametrize(
    ("stratum", "problem"),
    [
        ((100, NAN, 30), "incomplete"),
        ((NAN, 2, 30), "incomplete"),
        ((100, 2, NAN), "incomplete"),
        ((100, 1, 30), "too few"),
    ],
)
def test_an_empty_cell_or_few_recaptures_give_no_estimate(stratum, problem):
    row = estimate((50, 2, 40), stratum)
    assert row.problem == problem and np.isnan([row.estimate, row.low, row.pooled]).all()


def test_when_every_mark_is_recaptured_the_limits_start_at_the_fish_seen():
    row = estimate((20, 20, 30))
    assert row.low == row.estimate == 50 < row.high


def test_adults_become_returns():
    both = [studies((100, 20, 30), stage=stage) for stage in ("small", "large", "smolt")]
    row = recaptures.as_returns(recaptures.estimates(pd.concat(both))).iloc[0]
    assert row.total == 2 * row.small
    assert row.total_high - row.total == pytest.approx(2**0.5 * (row.small_high - row.small))


@pytest.mark.parametrize("shares", [[0.3], [0.1, 0.3, 0.2, 0.1]])
def test_limits_hold_about_95_percent_of_simulated_runs(shares):
    rng = np.random.default_rng(0)
    marked = rng.binomial(1000, shares, (1000, len(shares)))
    both, unmarked = rng.binomial(marked, shares), rng.binomial(1000 - marked, shares)
    trials = np.stack([marked, both + unmarked, both], axis=2)
    _, low, high = np.array([recaptures.chapman(recaptures.joined(each)) for each in trials]).T
    assert 0.92 <= np.mean((low <= 1000 * len(shares)) & (1000 * len(shares) <= high)) <= 0.98
