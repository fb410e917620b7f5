"""The forecast: its methods, its blindness to later years, and its intervals on known truths."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from statsmodels.tsa.statespace.structural import UnobservedComponents

from grilse import inputs
from grilse.methods import _level, escapement, forecast, recruitment

NO_SMOLTS = pd.DataFrame({"river": [], "year": [], "smolts": []})
NO_AGES = pd.DataFrame({"river": [], "age": [], "proportion": []})
MADE = ["value", "low", "high"]


def run_of(small, first=2000, large=np.nan, status="complete"):
    years = pd.Index(range(first, first + len(small)), name="year")
    return pd.DataFrame({"small": small, "large": large}, years, dtype=float).assign(status=status)


def lenders(*runs):
    rows = pd.concat({f"river {i}": run for i, run in enumerate(runs)}, names=["river"])
    return forecast.OtherRivers(rows.reset_index(), NO_SMOLTS, NO_AGES)


def predict(returns, others=None, *, spawners=None, smolts=NO_SMOLTS, ages=NO_AGES, **changed):
    given = {"year": returns.index[-1], "commercial_exploitation": 0.6, "moratorium_year": 1992}
    spawners = returns if spawners is None else spawners
    return forecast.next_year(returns, spawners, smolts, ages, others, **given | changed)


def small(returns, others=None, **changed):
    return predict(returns, others, **changed)["small"]


def numbers(made):
    return [made.value, made.low, made.high]


def simulated(kind, rng, years=22, first=2000):
    """A river of its own noisiness, with a drifting level, runs of good years, or broods."""
    shocks = rng.normal(0, 0.3 * rng.lognormal(0, 0.4), years + 15)
    logs = shocks.copy()
    if kind == "drifting":
        logs += np.cumsum(rng.normal(0, 0.4 * shocks.std(), len(logs)))
    for t in range(5, len(logs)):
        if kind == "runs":
            logs[t] += 0.5 * logs[t - 1]
        if kind == "broods":
            logs[t] += logs[t - 5] + 0.5 * (1 - np.exp(logs[t - 5]))
    return run_of(rng.poisson(1500 * np.exp(logs[15:])), first)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["steady", "drifting", "runs", "broods"])
def test_intervals_hold_four_years_in_five_and_the_blend_beats_last_year(kind):
    rng = np.random.default_rng(1)
    others = lenders(*(simulated(kind, rng) for _ in range(20)))
    hindcasts = pd.concat(small(simulated(kind, rng), others).hindcasts for _ in range(50))
    errors = forecast.skill(hindcasts)["error"]
    assert forecast.held(hindcasts).mean() == pytest.approx(0.80, abs=0.04)
    assert errors["blend"] < errors["last_value"]
    assert errors["blend"] < 1.05 * errors[["local_level", "long_run"]].min()


@pytest.mark.slow
@pytest.mark.parametrize("gap", [0, 6])
def test_three_years_borrow_a_sound_interval_from_rivers_last_counted_long_before(gap):
    rng = np.random.default_rng(2)
    held = []
    for _ in range(10):  # Any one set of lenders is a little too calm or too wild.
        others = lenders(*(simulated("drifting", rng, years=14, first=1995) for _ in range(30)))
        for _ in range(25):
            run = simulated("drifting", rng, years=4 + gap, first=2021)
            made = small(run.iloc[:3], others, year=2023 + gap)
            held.append(made.low <= run["small"].iloc[-1] <= made.high)
    assert np.mean(held) == pytest.approx(0.80, abs=0.08)


def test_a_later_year_cannot_change_an_earlier_forecast():
    rng = np.random.default_rng(3)
    runs = [simulated("broods", rng, years=30, first=1978) for _ in range(5)]

    def made(runs, year):
        smolts = (20 * runs[1]["small"]).rename("smolts").reset_index()
        return small(runs[0], lenders(*runs[1:]), smolts=smolts, year=year)

    in_full = made(runs, 2007).hindcasts
    assert in_full[list(forecast.METHODS)].notna().any().all()
    for year in (1981, 1990, 1991, 1992, 1999):
        altered = [run.assign(small=run["small"].mask(run.index > year, 7)) for run in runs]
        then = made([run.loc[:year] for run in runs], year)
        assert numbers(made(altered, year)) == numbers(then)
        assert list(in_full.loc[year + 1, MADE]) == pytest.approx(numbers(then))
        assert list(made(altered, 2007).hindcasts.loc[year + 1, MADE]) == pytest.approx(
            numbers(then)
        )


@pytest.mark.parametrize("year", [1988, 1991])
def test_before_the_closure_the_forecast_is_of_river_returns_and_knows_nothing_of_it(year):
    run = run_of([400, 380, 420, 390, 410, 400, 385, 415, 400, 405, 395, 400], first=1980)
    made = small(run, year=year)
    assert made.value == pytest.approx(400, rel=0.03)
    assert numbers(made) == pytest.approx(numbers(small(run, year=year, moratorium_year=2100)))


@pytest.mark.parametrize("after", [1000, 400])
def test_after_the_closure_the_forecast_follows_the_river_whether_or_not_it_rose(after):
    wobble = np.resize([1.1, 0.9, 1.0], 14)
    run = run_of(wobble * ([400] * 11 + [after] * 3), first=1981)
    made = small(run)
    assert made.value == pytest.approx(after, rel=0.2)
    assert made.high / made.low < 2.5


def test_a_river_last_counted_before_the_closure_is_raised_for_it():
    made = small(run_of([400, 400, 400], first=1989), year=1992)
    assert made.value == pytest.approx(400 / (1 - 0.6), rel=0.01)


def test_a_partial_count_is_a_gap():
    run = run_of([500, 620, 480, 3, 550, 610])
    partial = run.assign(status=np.where(run.index == 2003, "partial", "complete"))
    assert numbers(small(partial)) == numbers(small(run.drop(2003)))
    assert small(partial).value > small(run).value


def test_the_interval_widens_with_each_uncounted_year():
    run = run_of([500, 620, 480, 700, 550, 610])
    made = [small(run, year=year) for year in (2005, 2008, 2015)]
    assert np.all(np.diff([each.high / each.low for each in made]) > 0)
    assert np.isnan(made[1].methods.at["last_value", "forecast"])


def test_a_size_needs_three_whole_runs():
    run = run_of([500, 620, 480], large=[10, np.nan, 12])
    assert list(predict(run)) == ["small"]
    assert predict(run.assign(status=["complete", "partial", "adjusted"])) == {}
    assert predict(run, year=1990) == {}


def test_a_river_of_zeros_is_forecast_none_but_not_with_certainty():
    made = small(run_of([0] * 8))
    assert (made.value, made.low) == (0, 0)
    assert 1 < made.high < 5


@pytest.mark.slow
@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from([0, 0, 1, 7, 300, 300, 90000, np.nan]), min_size=3, max_size=25),
    st.integers(1975, 1995),
)
@pytest.mark.filterwarnings("error")
def test_any_series_gives_ordered_limits_and_weights_that_add_to_one(counts, first):
    made = small(run_of([5, 0, 5, *counts], first))
    assert 0 <= made.low <= made.value < made.high < np.inf
    assert made.methods["weight"].sum() == pytest.approx(1)
    assert (made.methods["weight"] >= 0).all()
    assert made.quantile(np.array([0.1, 0.9])) == pytest.approx([made.low, made.high])


def test_recruits_per_spawner_is_the_method_of_97_41():
    one = inputs.load("gander").river("Gander River")
    losses = escapement.losses(one.angling, one.removals, release_mortality=0.1)
    returns = escapement.total_returns(one.counts, losses)
    spawners = escapement.spawners(returns, losses)
    stock = recruitment.add_recruits(recruitment.counted_stock(returns, spawners), 0.6, 1992)
    published = recruitment.anticipated_returns(stock, one.smolt_ages, 1997, range(1993, 1997))
    made = small(returns, spawners=spawners, ages=one.smolt_ages)
    assert made.methods.at["recruits_per_spawner", "forecast"] == pytest.approx(
        published.at["mean", "total"]
    )


@pytest.mark.parametrize("mix", [0, 13, 41, 52, 89])
def test_the_local_levels_filter_agrees_with_statsmodels_across_gaps(mix):
    logs = np.log([np.nan, 500, 620, np.nan, np.nan, 480, 900, 850, np.nan, 300, 410])
    drift, share, persistence = (
        values[mix, 0] for values in (_level._DRIFT, _level._RUN_SHARE, _level._PERSISTENCE)
    )
    model = UnobservedComponents(logs, "llevel", autoregressive=1, use_exact_diffuse=True)
    theirs = model.filter([1 - share, drift, share * (1 - persistence**2), persistence])

    state, ours = _level._Filter(rivers=1), []
    for seen in logs:
        state.advance()
        ours.append([(state.drift + state.run)[mix, 0], state.error_variance[mix, 0]])
        state.observe(np.array([seen]))
    expected = np.column_stack([theirs.forecasts[0], theirs.forecasts_error_cov[0, 0]])
    assert np.array(ours[2:]) == pytest.approx(expected[2:])


def shared_and_level(*arguments, **changed):
    return small(*arguments, **changed).methods.loc[["shared_surprise", "local_level"], "forecast"]


def test_a_year_that_doubled_every_river_is_taken_out_of_the_level():
    doubled = run_of([999] * 6 + [1999])
    shared, level = shared_and_level(doubled, lenders(*[doubled] * 5))
    # Six rivers' ln 2, shrunk by 6 / (6 + 2); the level took up half of it.
    assert (shared + 1) / (level + 1) == pytest.approx(2 ** -(6 / 8 / 2))


def test_a_good_year_of_the_rivers_own_is_left_in_the_level():
    steady = run_of([999] * 7)
    shared, level = shared_and_level(run_of([999] * 6 + [1999]), lenders(*[steady] * 5))
    assert shared == pytest.approx(level)


def test_a_shared_year_needs_this_river_and_two_others_counted_in_it():
    run = run_of([500, 620, 480, 700, 550, 610])
    assert shared_and_level(run, lenders(run, run)).notna().all()
    assert np.isnan(shared_and_level(run, lenders(run, run.iloc[:-1]))["shared_surprise"])
    assert np.isnan(
        shared_and_level(run.iloc[:-1], lenders(*[run] * 4), year=2005)["shared_surprise"]
    )


@pytest.mark.parametrize(("passing", "least", "most"), [(True, 0.45, 1), (False, 0, 0.15)])
def test_the_shared_year_earns_weight_only_where_such_years_pass(passing, least, most):
    rng = np.random.default_rng(6)
    sea, own = rng.normal(0, 0.3, 60), rng.normal(0, 0.3, (12, 60))
    logs = sea + own.cumsum(axis=1) if passing else sea.cumsum() + own
    first, *others = (run_of(1e5 * np.exp(river)) for river in logs)
    assert least <= small(first, lenders(*others)).methods.at["shared_surprise", "weight"] <= most


def test_the_ricker_curve_is_recovered_where_the_series_supports_one():
    spawners = run_of(np.resize([400, 2500, 900, 1600, 3000, 600, 1200], 20))
    parents = spawners["small"].shift(5)
    returns = spawners.assign(small=5 * parents * np.exp(-parents / 2000))
    ages = pd.DataFrame({"age": [3], "proportion": [1.0]})

    def ricker(returns, spawners):
        return small(returns, spawners=spawners, ages=ages).methods.at["ricker", "forecast"]

    assert ricker(returns, spawners) == pytest.approx(5 * 2500 * np.exp(-2500 / 2000), rel=0.001)
    assert np.isnan(ricker(returns.iloc[:14], spawners))  # nine pairs
    assert np.isnan(ricker(returns, spawners.assign(small=1000.0)))  # no contrast


def test_smolts_earn_the_weight_where_they_foretell_the_run():
    rng = np.random.default_rng(4)
    smolts = pd.DataFrame({"year": range(1999, 2020), "smolts": 20000 * rng.lognormal(0, 0.6, 21)})
    run = run_of(0.05 * smolts["smolts"].to_numpy()[:-1] * rng.lognormal(0, 0.05, 20))
    made = small(run, smolts=smolts)
    assert made.methods.at["smolt_survival", "forecast"] == pytest.approx(
        0.05 * smolts["smolts"].iloc[-1], rel=0.05
    )
    assert made.methods["weight"].idxmax() == "smolt_survival"


@pytest.mark.slow
def test_the_interval_for_all_sizes_holds_four_years_in_five():
    rng = np.random.default_rng(5)
    held = []
    for _ in range(150):
        shared, *own = rng.normal(0, 0.25, (3, 13))
        run = run_of(1000 * np.exp(shared + own[0]), large=600 * np.exp(shared + own[1]))
        limits = forecast.summary(predict(run.iloc[:-1]), seed=0, n=1000).loc["all"]
        held.append(limits["low"] <= run[["small", "large"]].iloc[-1].sum() <= limits["high"])
    assert np.mean(held) == pytest.approx(0.80, abs=0.08)
