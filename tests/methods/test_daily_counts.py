"""Season totals, repairs, run timing and in-season prediction, against hand calculation."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from grilse._wording import language as _language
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
    assert "no row: assumed not counted" in row.note


def test_a_list_of_only_the_days_with_fish_is_not_inflated():
    fish = [1, 0, 1, 0, 0, 2, 90, 400, 300, 0, 200, 0, 4, 0, 0, 1, 0, 1]
    row = totals(season(2001, fish).query("small > 0")).loc[2001]
    assert (row.small, row.status) == (1000, "complete")
    assert "assumed to have no fish" in row.note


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
    assert (
        "began late. It is adjusted for the days missed, which usually hold 8.0% of small and "
        "20.0% of large" in row.note
    )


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
    table = totals(season(2000), season(2001), season(2002, fish), season_over=over)
    for row in table.dropna(subset="small").itertuples():
        assert row.small >= row.small_counted
        assert row.small == row.small_counted or (row.status == "adjusted" and row.note)
        assert not (row.small_low < row.small_counted or row.small_low > row.small)
        assert not row.small_high < row.small


@pytest.mark.parametrize(
    ("layer", "status", "used"), [(5, "complete", 1000), (6, "complete", 7), (7, "partial", 1000)]
)
def test_days_give_way_to_a_whole_count_of_the_same_or_a_later_layer(layer, status, used):
    row = {"year": 2001, "small": 7.0, "large": float("nan"), "status": status, "layer": layer}
    from_days = run_timing.season_counts(season(2001))
    both = run_timing.with_season_counts(pd.DataFrame([row]), from_days, pd.DataFrame())
    assert both.small.tolist() == [used]


@pytest.mark.parametrize("days", [slice(0, 10), slice(9, 20), slice(0, 16)])
def test_a_second_season_cut_like_the_first_does_not_make_either_whole(days):
    alone = totals(season(2001)[days])
    both = totals(season(2001)[days], season(2002)[days])
    assert [*alone.status, *both.status] == ["partial"] * 3


def test_a_late_run_still_in_flow_on_the_usual_last_day_is_not_whole():
    table = totals(season(2001), season(2002, [0] * 8 + RUN[:12]), season(2003))
    assert table.status.tolist() == ["complete", "partial", "complete"]


def test_one_straggler_does_not_make_a_small_run_partial():
    few = [0, 0, 0, 1, 3, 5, 4, 2, 0, 0, 0, 1, 0]
    assert set(totals(season(2001, few), season(2002, few)).status) == {"complete"}


def test_seasons_with_gaps_still_show_that_another_has_not_begun():
    broken = season(2001, without({1, 2, 3, 4}))
    assert totals(broken, season(2002)[:3]).status[2002] == count_repair.IN_PROGRESS


def test_a_season_counted_up_to_the_day_of_a_review_is_in_progress_even_in_a_lull():
    lull = [*RUN, 0, 0, 20, 30, 10, 0, 0, 0]
    both = (season(2001, lull), season(2002, lull)[:20])
    assert totals(*both).status[2002] == "complete"
    assert totals(*both, as_of=pd.Timestamp("2002-06-20")).status[2002] == count_repair.IN_PROGRESS
    assert totals(*both, as_of=pd.Timestamp("2002-09-01")).status[2002] == "complete"


@pytest.mark.parametrize(
    ("start", "told"), [("12-02", "165 days after"), ("01-27", "125 days bef")]
)
def test_a_stray_row_is_in_the_total_and_is_named(start, told):
    row = totals(season(2001), season(2001, [60], start=start), season(2002)).loc[2001]
    assert (row.small, row.status, row.days_missed) == (1060, "complete", 0)
    assert told in row.note


def test_net_counts_may_fall():
    days = season(2001, [0, 0, 0, 12, -2, 5, 6, -6, 0, 0, 0])
    assert totals(days).loc[2001, ["small", "status"]].tolist() == [15, "complete"]
    percent = run_timing.cumulative_percent(run_timing.count_to_date(days))[2001]
    assert (percent.max(), percent.iloc[-1]) == (140, 100)


def test_a_net_loss_is_no_total():
    table = totals(season(2001, large=[0] * 8 + [-3, 1] + [0] * 10))
    assert table.loc[2001, ["small", "large", "status"]].tolist() == [1000, 0, "partial"]
    assert "More fish went down than up" in table.note[2001]


@pytest.mark.parametrize("column", ["total", "smolts"])
def test_totals_and_smolts_are_repaired_as_one_size_is(column):
    days = pd.concat(
        [season(2001), season(2002, without({8})), season(2003)[6:], season(2004)[:10]]
    )
    by_size = count_repair.seasons(days)
    unsplit = count_repair.seasons(days.drop(columns="large").rename(columns={"small": column}))
    for end in ("", "_counted", "_low", "_high"):
        pd.testing.assert_series_equal(
            unsplit[f"total{end}"], by_size[f"small{end}"], check_names=False
        )
    assert unsplit.small.isna().all() and unsplit.status.equals(by_size.status)


@pytest.mark.parametrize(("day", "small"), [(0, 1000), (8, np.nan)])
def test_a_day_of_unsized_fish_leaves_only_a_total(day, small):
    days = season(2001, large=0).assign(total=RUN)
    days.loc[day, ["small", "large"]] = np.nan
    row = totals(days).loc[2001]
    assert [row.total, row.small] == pytest.approx([1000, small], nan_ok=True)
    assert row.status == "complete"


def test_the_limits_of_a_raised_count_by_hand():
    # On the first six days, the whole seasons had 80 and 160 of 1,000.
    earlier = season(2002, [*RUN[1:], 0])
    row = totals(season(2001), earlier, season(2003)[6:]).loc[2003]
    odds = np.log([80.5 / 920.5, 160.5 / 840.5])
    half = stats.t.ppf(0.975, 3) * np.sqrt((odds.var(ddof=1) + 2 * 0.49) / 3 * 1.5)
    limits = 920 + 920.5 * np.exp(odds.mean() + np.array([-half, half]))
    assert row.small == round(920 / 0.88)
    assert [row.small_low, row.small_high] == pytest.approx(limits, abs=1.5)


def test_one_whole_season_gives_a_repair_but_no_limits_and_a_whole_count_needs_none():
    table = totals(season(2001), season(2002)[6:])
    assert table.status.tolist() == ["complete", "adjusted"]
    assert table[count_repair.LIMITS].isna().all(axis=None)


def test_fewer_days_or_fewer_seasons_give_wider_limits():
    def width(last_day, whole):
        others = [season(2001 + year) for year in range(whole)]
        row = totals(*others, season(2020)[:last_day], season_over=True).loc[2020]
        return row.small_high - row.small_low

    assert (np.diff([width(day, 3) for day in (14, 13, 12, 11, 10)]) > 0).all()
    assert (np.diff([width(12, whole) for whole in (8, 5, 3, 2)]) > 0).all()


@pytest.mark.parametrize("days", [{5, 6}, {8, 9}, {12, 13}])
def test_a_washouts_limits_hold_the_run_as_it_builds_peaks_and_fades(days):
    row = totals(season(2001, without(days))).loc[2001]
    assert row.small_counted <= row.small_low <= min(row.small, 1000)
    assert max(row.small, 1000) <= row.small_high < 1500


def test_notes_are_written_in_the_language_of_the_moment():
    table = totals(season(2001), season(2001, [1060], start="12-02"), season(2002))
    with _language.using("fr"):
        (note,) = (write() for write in table.notes[2001])
    assert "2 décembre 2001" in note and "1\u202f060" in note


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


def scaled(times):
    return [times * fish for fish in RUN]


def test_a_count_as_usual_predicts_the_usual_total():
    prediction = predicted(season(2001), season(2002), season(2003)[:10])
    assert (prediction.day, prediction.count) == (JUNE_1 + 9, 550)
    assert prediction.low < 950 < prediction.total < 1050 < prediction.high


def test_a_high_count_is_put_down_partly_to_size_and_partly_to_timing():
    prediction = predicted(season(2001), season(2002), season(2003, scaled(3))[:10])
    assert 1650 < prediction.low < prediction.total < 3000 < prediction.high


def test_a_prediction_with_no_drift_is_students(monkeypatch):
    monkeypatch.setattr(in_season, "_GAINS", np.zeros(1))
    seen, at = np.array([0.3, -0.5, 1.1, 0.2]), np.linspace(-3, 3, 7)
    variance = (3 * seen.var(ddof=1) + 2 * 0.7**2) / 5
    expected = stats.t.pdf(at, 5, seen.mean(), np.sqrt(variance * (1 + 1 / 4)))
    found = in_season._density(at, seen, np.arange(5), 0.7)
    assert found == pytest.approx(expected)


def test_quantiles_rise_from_the_count_through_the_interval():
    made = predicted(season(2001), season(2002, scaled(2)), season(2003)[:10])
    assert made.quantile([0.025, 0.5, 0.975]) == pytest.approx(
        [made.low, made.total, made.high], rel=1e-3
    )
    every = made.quantile(np.linspace(0, 1, 101))
    assert every[0] >= made.count and (np.diff(every) > 0).all()
    assert np.isnan(predicted(season(2001), season(2002)[:10]).quantile(0.5))


@pytest.mark.parametrize(
    ("open_season", "count"), [(season(2003)[7:11], 540), (season(2003, without({7}))[:11], 600)]
)
def test_days_missed_are_left_out_of_every_season_and_widen_the_interval(open_season, count):
    made, unbroken = (
        predicted(season(2001), season(2002), last) for last in (open_season, season(2003)[:11])
    )
    assert (made.count, *made.earlier) == (count, count, count)
    assert made.total == pytest.approx(1000, rel=0.03)
    assert made.low < unbroken.low and made.high > unbroken.high


@pytest.mark.parametrize("open_season", [season(2003)[9:11], season(2003)[:3]])
def test_a_count_that_missed_most_fish_or_precedes_them_predicts_nothing(open_season):
    prediction = predicted(season(2001), season(2002), open_season)
    assert prediction.method == "" and np.isnan(prediction.total)


@pytest.mark.slow
@pytest.mark.parametrize("earlier", [3, 10])
def test_prediction_intervals_hold_about_95_percent_of_simulated_totals(earlier):
    rng, days, held = np.random.default_rng(0), np.arange(100), []
    for _ in range(300):
        peaks, sizes = rng.normal(50, 5, earlier + 1), rng.lognormal(7, 0.4, earlier + 1)
        runs = pd.DataFrame(rng.poisson(sizes * stats.norm.pdf(days[:, None], peaks, 12))).cumsum()
        total = runs[earlier].iloc[-1]
        runs[earlier] = runs[earlier].where(days <= 50)
        prediction = in_season.predict_count(runs, earlier, list(range(earlier)))
        held.append(prediction.low <= total <= prediction.high)
    print(f"\n{earlier} earlier seasons: {np.mean(held):.1%} held")
    assert 0.92 <= np.mean(held) <= 0.98
