"""Season totals, repairs, run timing and in-season prediction, against hand calculation."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from grilse.methods import calendar_days, count_repair, in_season, run_timing

# 1,000 fish in twenty days from 1 June.
RUN = [0, 0, 0, 10, 20, 50, 80, 100, 140, 150, 150, 120, 80, 50, 30, 15, 5, 0, 0, 0]
JUNE_1 = 152


def season(year, small=RUN, large=np.nan, start="06-01"):
    dates = pd.date_range(f"{year}-{start}", periods=len(small))
    rows = pd.DataFrame({"date": dates, "small": small, "large": large})
    return rows.astype({"small": float, "large": float}).assign(layer=6, layer_name="mine")


def totals(*seasons, **options):
    return count_repair.seasons(pd.concat(seasons, ignore_index=True), **options)


def without(days):
    return [np.nan if day in days else fish for day, fish in enumerate(RUN)]


@pytest.mark.parametrize("year", [1996, 1998])
def test_standardised_weeks_keep_their_dates_in_a_leap_year(year):
    days = ["01-01", "05-27", "05-28", "06-03", "06-04", "09-09", "12-31"]
    dates = pd.Series(pd.to_datetime([f"{year}-{day}" for day in days]))
    assert calendar_days.standard_week(dates).tolist() == [1, 21, 22, 22, 23, 36, 52]
    assert calendar_days.week_label(26) == "25 Jun – 1 Jul"


def test_a_whole_season_is_its_sum_and_a_size_never_recorded_is_unknown():
    row = totals(season(2001)).loc[2001]
    assert (row.small, row.status, row.note) == (1000, "complete", "")
    assert np.isnan(row.large)


@pytest.mark.parametrize(("days_before", "mean"), [(3, 230 / 3), (5, 260 / 5)])
def test_a_washout_takes_the_mean_of_the_days_before(days_before, mean):
    row = totals(season(2001, without({8, 9})), days_before=days_before).loc[2001]
    assert (row.small_counted, row.small) == (710, round(710 + 2 * mean))
    assert (row.status, row.days_missed) == ("adjusted", 2)
    assert "2 days not counted" in row.note


def test_a_date_with_no_row_is_a_washout_where_zeros_are_written():
    row = totals(season(2001).drop([8, 9])).loc[2001]
    assert (row.small, row.status) == (814, "adjusted")
    assert "no row: taken as not counted" in row.note


def test_a_list_of_only_the_days_with_fish_is_not_inflated():
    fish = [1, 0, 1, 0, 0, 2, 90, 400, 300, 0, 200, 0, 4, 0, 0, 1, 0, 1]
    row = totals(season(2001, fish).query("small > 0")).loc[2001]
    assert (row.small, row.status) == (1000, "complete")
    assert "taken as no fish" in row.note


def test_blanks_that_may_be_zeros_are_neither_filled_nor_trusted():
    large = [1, 1, 1, 2, np.nan, 3, np.nan, 9, np.nan, 4, np.nan, 2, *[np.nan] * 8]
    row = totals(season(2001, large=large)).loc[2001]
    assert (row.small, row.large, row.status) == (1000, 23, "partial")
    assert "enter 0" in row.note


def test_a_late_start_is_raised_by_the_usual_share_of_each_size():
    early_large = [0, 0, 0, 10, 10, 0, 20, 20, 20, 20, *[0] * 10]
    late = season(2002, [2 * fish for fish in RUN], early_large)[6:]
    row = totals(season(2001, large=early_large), late).loc[2002]
    assert (row.small_counted, row.small, row.large, row.status) == (1840, 2000, 100, "adjusted")
    assert "began late: raised for the 8.0% of small and 20.0% of large" in row.note


def test_an_early_end_is_repaired_from_whole_seasons_only():
    table = totals(season(2001)[:13], season(2002)[6:], season(2003))
    assert table.small.tolist() == [1000, 1000, 1000]
    assert table.status.tolist() == ["adjusted", "adjusted", "complete"]
    assert count_repair.whole_seasons(table) == [2003]


def test_a_short_season_that_saw_the_whole_run_is_complete():
    assert totals(season(2001), season(2002)[3:17]).status[2002] == "complete"


@pytest.mark.parametrize("open_season", [season(2002)[:12], season(2002, without(range(12, 20)))])
def test_a_season_in_progress_has_no_total(open_season):
    days = pd.concat([season(2001), open_season], ignore_index=True)
    assert count_repair.seasons(days).status[2002] == count_repair.IN_PROGRESS
    assert 2002 not in run_timing.season_counts(days).year.tolist()


def test_a_season_cut_mid_run_is_not_made_whole_by_a_shorter_one():
    statuses = totals(season(2001)[:7], season(2002)[:12]).status.tolist()
    assert statuses == ["partial", count_repair.IN_PROGRESS]


def test_a_season_with_no_fish_yet_is_in_progress():
    assert totals(season(2001), season(2002)[:3]).status[2002] == count_repair.IN_PROGRESS


def test_a_cut_season_that_is_over_or_alone_is_repaired_or_stays_partial():
    ended = totals(season(2001), season(2002)[:12], season_over=True).loc[2002]
    alone = totals(season(2002)[:12]).loc[2002]
    mostly_missed = totals(season(2001), season(2002)[:8], season_over=True).loc[2002]
    assert (ended.small, ended.status) == (1000, "adjusted")
    assert (alone.small, alone.status) == (820, "partial")
    assert (mostly_missed.small, mostly_missed.status) == (260, "partial")


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.none() | st.integers(0, 300), min_size=1, max_size=25), st.booleans())
def test_a_total_is_never_below_the_count_and_never_repaired_in_silence(fish, over):
    table = totals(season(2001), season(2002, fish), season_over=over)
    for row in table.dropna(subset="small").itertuples():
        assert row.small >= row.small_counted
        assert row.small == row.small_counted or (row.status == "adjusted" and row.note)


@pytest.mark.parametrize(
    ("layer", "status", "used"), [(5, "complete", 1000), (6, "complete", 7), (7, "partial", 1000)]
)
def test_days_give_way_to_a_whole_count_of_the_same_or_a_later_layer(layer, status, used):
    row = {"year": 2001, "small": 7.0, "large": float("nan"), "status": status, "layer": layer}
    from_days = run_timing.season_counts(season(2001))
    both = run_timing.with_season_counts(pd.DataFrame([row]), from_days, pd.DataFrame())
    assert both.small.tolist() == [used]


def test_quartile_dates_are_the_first_days_with_that_share_in():
    days = pd.concat([season(2000), season(2001, start="06-11")], ignore_index=True)
    percent = run_timing.cumulative_percent(run_timing.count_to_date(days))
    dates = run_timing.quartile_days(percent).map(calendar_days.label)
    assert dates.loc[2000].tolist() == ["4 Jun", "8 Jun", "10 Jun", "12 Jun"]
    assert dates.loc[2001].tolist() == ["14 Jun", "18 Jun", "20 Jun", "22 Jun"]


def test_weekly_counts():
    assert run_timing.weekly_counts(season(2001))[2001].to_dict() == {
        22: 0,
        23: 550,
        24: 450,
        25: 0,
    }


def test_the_regression_and_its_interval_agree_with_statsmodels():
    from statsmodels.regression.linear_model import OLS

    counts = pd.Series([66, 8, 120, 151, 411, 458, 204])  # 99/100 Table 11, without 1994
    returns = pd.Series([12216, 5724, 17571, 18477, 27898, 30445, 14866])
    fit = in_season.regression(counts, returns)
    assert (round(fit.r_squared, 4), round(fit.p, 4)) == (0.9094, 0.0009)
    expected = OLS(returns, np.column_stack([np.ones(7), counts])).fit().get_prediction([1, 43])
    expected = expected.summary_frame()[["mean", "obs_ci_lower", "obs_ci_upper"]]
    assert fit.predict(43).to_numpy() == pytest.approx(expected.to_numpy())


def predicted(*seasons):
    days = pd.concat(seasons, ignore_index=True)
    return in_season.predict_season(run_timing.by_size(days), count_repair.seasons(days))["small"]


def test_two_earlier_seasons_predict_by_the_usual_share():
    prediction = predicted(season(2001), season(2002), season(2003, [3 * n for n in RUN])[:10])
    assert (prediction.day, prediction.count) == (JUNE_1 + 9, 1650)
    assert (prediction.method, prediction.total) == ("usual share", pytest.approx(3000))


def test_a_count_that_began_late_predicts_nothing():
    prediction = predicted(season(2001), season(2002), season(2003)[7:11])
    assert (prediction.count, prediction.method) == (540, "")
    assert np.isnan(prediction.total)


@pytest.mark.parametrize("earlier", [3, 10])
def test_prediction_intervals_hold_about_95_percent_of_simulated_totals(earlier):
    rng, days, held = np.random.default_rng(0), np.arange(100), []
    for _ in range(500):
        peaks, sizes = rng.normal(50, 5, earlier + 1), rng.lognormal(7, 0.4, earlier + 1)
        runs = pd.DataFrame(rng.poisson(sizes * stats.norm.pdf(days[:, None], peaks, 12))).cumsum()
        total = runs[earlier].iloc[-1]
        runs[earlier] = runs[earlier].where(days <= 50)
        prediction = in_season.predict_count(runs, earlier, list(range(earlier)))
        held.append(prediction.low <= total <= prediction.high)
    print(f"\n{earlier} earlier seasons: {np.mean(held):.1%} held")
    assert 0.92 <= np.mean(held) <= 0.98
