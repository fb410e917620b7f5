"""Page one gives what a reader needs in order not to misread its figures."""

import grilse
from grilse.present import topics


def test_a_rise_across_the_closure_comes_with_the_change_before_that_fishery():
    stock = grilse.assess("Humber River")
    trend, fall = topics.trend.in_brief(stock), -stock.trend["recruits"].percent
    assert trend.startswith("The total run very likely rose")
    assert f"catch included, small salmon fell by an estimated {fall:.0f}%." in trend


def test_the_worst_case_of_unrecorded_releases_names_its_mortality():
    stock = grilse.assess("Torrent River", release_mortality_high=0.2)
    assert "released once, and 20% of them died" in topics.eggs.floor(stock)
