"""From traps to runs: mark-recapture estimates, and the smolts of each year."""

from functools import cached_property

import pandas as pd

from grilse.assessment._samples import Samples
from grilse.methods import count_repair, recaptures, run_timing, smolt_runs


class Traps(Samples):
    @cached_property
    def recapture_studies(self) -> pd.DataFrame:
        """Each year and stage of `recaptures`: its estimate with limits, or why it has none."""
        return recaptures.estimates(self.records.recaptures)

    @cached_property
    def recaptured_returns(self) -> pd.DataFrame:
        """The adults of those studies, as rows of the `returns` table."""
        if self.records.recaptures.empty:
            return self.records.returns.iloc[:0]
        return recaptures.as_returns(self.recapture_studies).assign(river=self.river)

    @cached_property
    def smolt_seasons(self) -> pd.DataFrame:
        """Each year of `daily_smolts`, repaired as adults are. The smolts are its `total`."""
        days, assumed = self.records.daily_smolts, self.assumptions
        over = assumed.season_over or count_repair.has_total(days, self.records.smolts)
        return count_repair.seasons(
            days,
            days_before=assumed.days_before_washout,
            season_over=over,
            as_of=self.records.day_asked_for,
        )

    @cached_property
    def smolt_shapes(self) -> pd.DataFrame:
        """The percentage of each whole season's smolts (columns) that had left by each day."""
        days, days_before = self.records.daily_smolts, self.assumptions.days_before_washout
        to_date = run_timing.count_to_date(days, "all", days_before=days_before)
        whole = count_repair.whole_seasons(self.smolt_seasons)
        return run_timing.cumulative_percent(to_date.filter(whole))

    @cached_property
    def smolts(self) -> pd.DataFrame:
        """The `smolts` table, with the years that `recaptures` and `daily_smolts` give."""
        one = self.records
        if one.daily_smolts.empty and one.recaptures.empty:
            return one.smolts.assign(basis="reported", low=float("nan"), high=float("nan"))
        from_days = run_timing.as_counts(self.smolt_seasons, one.daily_smolts)
        runs = smolt_runs.by_year(one.smolts, from_days, self.recapture_studies)
        return runs.assign(river=self.river)
