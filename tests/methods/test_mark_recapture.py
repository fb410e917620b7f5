"""Against Research Document 99/100, hand calculation and scipy's hypergeometric distribution."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from grilse.errors import InputError
from grilse.methods import mark_recapture
from grilse.methods.mark_recapture import Sample

HUMBER_1998 = {
    "year": 1998,
    "tags_applied": 196,
    "tags_returned": 15,
    "median_days_at_large": 11,
    "reporting_rate": 0.6264,
    "trap_small": 214,
    "trap_large": 80,
}
CATCH = pd.DataFrame({"year": [1998], "section": [""], "small_retained": [1285.0]})


def tagging(**changes):
    return pd.DataFrame([HUMBER_1998 | changes])


def test_table_20_whole_river():
    returns = mark_recapture.estimated_returns(tagging(), CATCH).loc[1998]
    assert returns[["small", "small_low", "small_high"]].tolist() == [9476, 6749, 14150]
    large = returns[["large", "large_low", "large_high"]].tolist()
    assert large == pytest.approx([3542, 2523, 5289], abs=0.8)  # print rounds 80/214 first


def test_table_20_two_occasions():
    study = mark_recapture.usable_experiments(tagging(), CATCH).loc[1998]
    samples = mark_recapture.two_occasions(study, site_catch=552, site_tags=8)
    assert samples == [(177, 552, 13), (177, 733, 11)]
    assert mark_recapture.likelihood_estimate(samples) == (9498, 6660, 14357)


def test_chapman_by_hand():
    years = mark_recapture.usable_experiments(tagging(), CATCH)
    assert mark_recapture.chapman(years)[1998] == pytest.approx(178 * 1286 / 25 - 1)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.integers(1, 40), st.integers(1, 40), st.data())
def test_estimate_and_limits_agree_with_a_search_of_every_population(marks, catch, data):
    recaptures = data.draw(st.integers(1, min(marks, catch)))
    sizes = np.arange(marks + catch - recaptures, 25 * marks * catch // recaptures)
    likelihood = stats.hypergeom.logpmf(recaptures, sizes, marks, catch)
    inside = sizes[likelihood >= likelihood.max() - stats.chi2.ppf(0.95, 1) / 2]
    best, low, high = mark_recapture.likelihood_estimate([Sample(marks, catch, recaptures)])
    assert likelihood[best - sizes[0]] == pytest.approx(likelihood.max(), abs=1e-9)
    assert (low, high) == (inside.min(), inside.max())


def test_the_sample_is_the_catch_of_every_section_but_outside():
    sections = {"section": ["below", "above", "outside"], "small_retained": [285.0, 1000.0, 500.0]}
    returns = mark_recapture.estimated_returns(tagging(), pd.DataFrame(sections).assign(year=1998))
    assert returns.small[1998] == 9476


@pytest.mark.parametrize("column", ["tags_returned", "median_days_at_large", "reporting_rate"])
def test_a_year_that_lacks_an_input_is_left_out_and_says_which(column):
    rows = tagging(**{column: np.nan})
    assert mark_recapture.estimated_returns(rows, CATCH).empty
    assert mark_recapture.experiments(rows, CATCH).lacks[1998] == column


def test_an_empty_reporting_rate_comes_from_its_sample():
    rows = tagging(reporting_rate=np.nan, tags_observed=8, tags_reported=4)
    assert mark_recapture.estimated_returns(rows, CATCH).small[1998] == 177 * 1285 // 30


def test_a_river_may_have_its_own_tag_loss():
    returns = mark_recapture.estimated_returns(tagging(tag_loss_per_day=0.0), CATCH)
    assert returns.small[1998] == 196 * 1285 // 24


def test_large_salmon_are_unknown_without_trap_catches():
    returns = mark_recapture.estimated_returns(tagging(trap_small=0), CATCH).loc[1998]
    assert returns.small == 9476
    assert returns.filter(like="large").isna().all()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tags_returned": 0}, "zero recaptures"),
        ({"tags_returned": 197}, "more recaptures than marks .197 tags_returned of 196"),
        ({"tags_returned": 120}, "more recaptures than marks .192 against 177"),
        ({"tags_applied": 9000, "tags_returned": 900}, "than small salmon retained"),
        ({"reporting_rate": 0}, "reporting_rate is 0"),
        ({"median_days_at_large": 120}, "every tag would have been shed"),
    ],
)
def test_inputs_that_give_no_estimate_are_refused_by_file_river_and_year(changes, message):
    rows = tagging(river="Test Brook", layer_name="field.xlsx", **changes)
    with pytest.raises(InputError, match=f"field.xlsx, tagging, Test Brook, 1998: .*{message}"):
        mark_recapture.estimated_returns(rows, CATCH)
