"""From daily counts to seasons, their timing, and the season in progress."""

from functools import cached_property

import pandas as pd

from grilse.assessment._steps import Steps
from grilse.methods import count_repair, in_season, run_timing


class Days(Steps):
    @cached_property
    def seasons(self) -> pd.DataFrame:
        """Each year of daily counts: its dates, its total and any repair."""
        return count_repair.seasons(self.records.daily_counts, **self._repair)

    @cached_property
    def season_counts(self) -> pd.DataFrame:
        """The finished `seasons`, as rows of the `counts` table."""
        return run_timing.season_counts(self.records.daily_counts, **self._repair)

    @cached_property
    def counts(self) -> pd.DataFrame:
        """The `counts` table, with the years that only daily counts give."""
        one = self.records
        counts = one.counts
        if len(one.daily_counts):
            counts = run_timing.with_season_counts(counts, self.season_counts, one.returns)
        figures = [
            "total",
            *(f"{s}_{e}" for s in ("small", "large", "total") for e in ("low", "high")),
        ]
        return counts.assign(**{name: float("nan") for name in figures if name not in counts})

    @cached_property
    def smolts(self) -> pd.DataFrame:
        return self.records.smolts

    @cached_property
    def recaptured_returns(self) -> pd.DataFrame:
        figures = [
            "total",
            *(f"{s}_{e}" for s in ("small", "large", "total") for e in ("low", "high")),
        ]
        return self.records.returns.iloc[:0].assign(**dict.fromkeys(figures, float("nan")))

    @cached_property
    def biology(self) -> pd.DataFrame:
        return self.records.biology

    @cached_property
    def smolt_ages(self) -> pd.DataFrame:
        return self.records.smolt_ages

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

    @property
    def _repair(self) -> dict:
        one, assumed = self.records, self.assumptions
        has_total = count_repair.has_total(one.daily_counts, one.counts, one.returns)
        over = assumed.season_over or has_total
        return {"days_before": assumed.days_before_washout, "season_over": over}
