"""Page one gives what a reader needs in order not to misread its figures."""

import grilse
from grilse.present import topics


def test_a_rise_across_the_closure_comes_with_the_change_before_that_fishery():
    stock = grilse.assess("Humber River")
    trend, fall = topics.trend.in_brief(stock), -stock.trend["recruits"].percent
    assert trend.startswith("The total run very likely rose")
    assert f"fell by an estimated {fall:.0f}% over 1984–1999 (probability of a fall 93%)." in trend


def test_the_worst_case_of_unrecorded_releases_names_its_mortality():
    stock = grilse.assess("Torrent River", release_mortality_high=0.2)
    assert "released once, and 20% of them died" in topics.eggs.floor(stock)


def test_a_recent_catch_beyond_the_options_is_said_to_exceed_the_removal_reference():
    stock = grilse.assess("Lomond River")  # 275 fish, against 40% of a poor run of about 530
    assert "is above the removal reference" in " ".join(topics.harvest.table(stock).notes)


def test_the_largest_source_of_uncertainty_follows_the_interval():
    _interval, second, third, *_rest = topics.uncertainty.leading(grilse.assess("Lomond River"))
    assert "default biology" in second and "estimated from the river's other years" in third
