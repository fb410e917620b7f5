"""From daily counts to seasons, their timing, and the season in progress."""

import math
from functools import cached_property

import pandas as pd

from grilse.assessment._traps import Traps
from grilse.methods import count_repair, in_season, run_timing


class Days(Traps):
    @cached_property
    def seasons(self) -> pd.DataFrame:
        """Each year of daily counts: its dates, its total and any repair."""
        one, assumed = self.records, self.assumptions
        has_total = count_repair.has_total(one.daily_counts, one.counts, one.returns)
        return count_repair.seasons(
            one.daily_counts,
            days_before=assumed.days_before_washout,
            season_over=assumed.season_over or has_total,
            as_of=one.day_asked_for,
        )

    @cached_property
    def season_counts(self) -> pd.DataFrame:
        """The finished `seasons`, as rows of the `counts` table."""
        return run_timing.as_counts(self.seasons, self.records.daily_counts)

    @cached_property
    def counts(self) -> pd.DataFrame:
        """The `counts` table, with the years that only daily counts give.

        A repaired year has 95% limits, such as `small_low`; they are NaN where it is not known how
        far off a count may be. Where adults were marked, the daily counts are a trap's catch, and
        so only a minimum.
        """
        one, counts = self.records, self.records.counts
        if len(one.daily_counts):
            days = self.season_counts.copy()
            adults = one.recaptures[one.recaptures["stage"] != "smolt"]
            trapped = days["year"].isin(adults["year"])
            days.loc[trapped, "status"], days.loc[trapped, count_repair.LIMITS] = (
                "partial",
                math.nan,
            )
            counts = run_timing.with_season_counts(counts, days, one.returns)
        return counts.reindex(columns=counts.columns.union(count_repair.LIMITS, sort=False))

    @cached_property
    def count_to_date(self) -> dict[str, pd.DataFrame]:
        """By size, the fish counted up to each day (rows) of each year (columns)."""
        days_before = self.assumptions.days_before_washout
        return run_timing.by_size(self.records.daily_counts, days_before=days_before)

    @cached_property
    def run_shapes(self) -> dict[str, pd.DataFrame]:
        """By size, the percentage of each whole season's run that was in by each day."""
        return run_timing.run_shapes(self.count_to_date, count_repair.whole_seasons(self.seasons))

    @cached_property
    def run_dates(self) -> dict[str, pd.DataFrame]:
        """By size, the days of each whole season's first fish and quartiles."""
        return {size: run_timing.quartile_days(run) for size, run in self.run_shapes.items()}

    @cached_property
    def predicted_count(self) -> dict[str, in_season.Prediction]:
        """By size, the count that a season in progress will end with."""
        return in_season.predict_season(self.count_to_date, self.seasons)
