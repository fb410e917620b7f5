"""The limits against a simulation that follows each tag, written apart from the library's own."""

import numpy as np
import pandas as pd
import pytest

from grilse.methods import mark_recapture, tagging_uncertainty

SEASONS = 1500
# Run, catch, tags applied, tags seen by clerks, fish trapped.
RIVERS = {
    "Humber in 1998": (9476, 1285, 196, 91, 294),
    "many tags, few seen by clerks": (28000, 5150, 1900, 23, 2100),
    "a brook with a third of its run tagged": (600, 150, 200, 60, 260),
}
REPORTING, DAYS, LARGE_PER_SMALL = 0.6264, 11, 80 / 214


def simulate(run, catch, applied, observed, trapped):
    rng = np.random.default_rng(1)
    rows = []
    for season in range(SEASONS):
        loss = rng.normal(0.009, 0.005 / 3.92)
        still_tagged = rng.random(applied) > loss * DAYS
        caught = rng.choice(run, catch, replace=False)
        recaptured = still_tagged[caught[caught < applied]].sum()
        large = rng.binomial(trapped, LARGE_PER_SMALL / (1 + LARGE_PER_SMALL))
        returned, reported = rng.binomial([recaptured, observed], REPORTING)
        rows.append((season, returned, reported, trapped - large, large))
    columns = ["year", "tags_returned", "tags_reported", "trap_small", "trap_large"]
    tagging = pd.DataFrame(rows, columns=columns)
    fixed = {"tags_applied": applied, "tags_observed": observed, "median_days_at_large": DAYS}
    return tagging.assign(**fixed), tagging[["year"]].assign(small_retained=catch)


def humber(**changes):
    row = {"year": 1998, "tags_applied": 196, "tags_returned": 15, "median_days_at_large": DAYS}
    row |= {"reporting_rate": REPORTING, "tags_observed": 91, "trap_small": 214, "trap_large": 80}
    return pd.DataFrame([row | changes]), pd.DataFrame({"year": [1998], "small_retained": [1285]})


@pytest.mark.slow
@pytest.mark.parametrize("river", RIVERS)
def test_wider_limits_hold_the_truth_93_to_97_percent_of_the_time(river):
    estimates = tagging_uncertainty.estimates(*simulate(*RIVERS[river]), draws=1000)
    run = RIVERS[river][0]
    for size, truth in (("small", run), ("large", run * LARGE_PER_SMALL)):
        published, wider = (
            100 * ((estimates[f"{k}_low"] <= truth) & (truth <= estimates[f"{k}_high"])).mean()
            for k in (size, f"wider_{size}")
        )
        print(f"\n{river}, {size}: published {published:.1f}%, wider {wider:.1f}%")
        assert 93 <= wider <= 97
        assert published < 90


@pytest.mark.slow
def test_the_simulation_in_the_report_finds_the_same():
    study = mark_recapture.usable_experiments(*humber()).loc[1998]
    held = tagging_uncertainty.coverage(study)
    assert held.loc["wider"].between(93, 97).all()
    assert held.loc["published"].between(75, 88).all()


@pytest.mark.parametrize(
    ("hits", "trials", "printed"), [(57, 91, (0.5275, 0.7253)), (80, 214, (0.3084, 0.4393))]
)
def test_table_2_binomial_limits(hits, trials, printed):
    limits = tagging_uncertainty.resampled_limits(hits, trials, draws=200_000, seed=3)
    assert limits == pytest.approx(printed, abs=5e-5)


def test_draws_follow_the_seed_and_give_the_wider_limits():
    first, again, other = (
        tagging_uncertainty.draw_returns(*humber(), 1998, seed=seed) for seed in (1, 1, 2)
    )
    assert first.equals(again)
    assert not first.equals(other)
    limits = tagging_uncertainty.estimates(*humber(), seed=1).filter(like="wider_").loc[1998]
    assert first.quantile([0.025, 0.975]).T.to_numpy().ravel() == pytest.approx(limits.to_numpy())


def test_a_smaller_sample_of_the_reporting_rate_widens_the_limits():
    exact, many, few = (
        tagging_uncertainty.estimates(*humber(tags_observed=n)).wider_small_low[1998]
        for n in (np.nan, 91, 8)
    )
    assert exact > many > few


def test_a_year_with_no_tagging_has_no_draws():
    assert tagging_uncertainty.draw_returns(*humber(), 1997).empty
