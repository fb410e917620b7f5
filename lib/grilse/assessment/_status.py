"""From eggs to the stock's zone, and how sure that is."""

import math
from functools import cache, cached_property

import pandas as pd

from grilse import inputs
from grilse.assessment._spawning import Spawning
from grilse.methods import bounds, escapement, fecundity, requirement, uncertainty
from grilse.methods.escapement import SIZES

_SAME_ESTIMATE = 0.15  # a reported total this near its year's tagging estimate shares its error


class Status(Spawning):
    @cached_property
    def requirement(self) -> float:
        """The conservation requirement in eggs; NaN if it is unknown."""
        return requirement.egg_requirement(self.facts)

    @cached_property
    def percent(self) -> pd.Series:
        """Eggs as a percentage of the requirement, by year."""
        return requirement.percent_achieved(self.eggs["all"], self.requirement)

    @cached_property
    def least_percent(self) -> pd.Series:
        """For years that lack only their releases: `percent` had every fish been released once."""
        missing = self.spawner_gaps[self.spawner_gaps["missing"]]
        only = (missing["loss"] == "released").groupby(missing["year"]).all()
        if not only.any() or math.isnan(self.requirement):
            return self.percent.iloc[:0]
        fish = self._by_size[self.spawners["bound"] == bounds.AT_MOST]
        fish = fish.loc[fish.index.isin(only.index[only]), list(SIZES)]
        mortality = max(self.assumptions.release_mortality, self.assumptions.release_mortality_high)
        for size in SIZES:
            unknown = fish.index.isin(missing["year"][missing["size"] == size])
            fish[size] -= unknown * mortality * self._runs_by_size[size].loc[fish.index]
        eggs = fecundity.egg_deposition(fish.clip(lower=0), self.biology)["all"]
        return requirement.percent_achieved(eggs, self.requirement).dropna()

    @cached_property
    def zones(self) -> pd.DataFrame:
        """For each year whose eggs are known: `percent`, `zone`, `bound` and `zone_bound`.

        `zone_bound` is `bound`, unless the zone is certain all the same.
        """
        percent = self.percent.dropna()
        zone = percent.map(self._zone_of).astype("str")
        bound = bounds.of(self.eggs).reindex(percent.index)
        lowest = self.least_percent.reindex(percent.index).map(self._zone_of)
        open_to = [
            "" if each == least else bounds.of_zone(each, kind)
            for each, least, kind in zip(zone, lowest, bound, strict=True)
        ]
        columns = {"percent": percent, "zone": zone, "bound": bound}
        return pd.DataFrame(columns).assign(zone_bound=pd.array(open_to, dtype="str"))

    @cached_property
    def simulation(self) -> uncertainty.EggSimulation:
        assumed, runs = self.assumptions, self._runs_by_size
        return uncertainty.EggSimulation(
            runs.assign(basis=runs["basis"].mask(self._from_tags, "tagging")),
            self._by_size,
            self.biology,
            self.records.angling,
            self._tagging,
            release_mortality=assumed.release_mortality,
            mortality_range=(assumed.release_mortality_low, assumed.release_mortality_high),
            seed=assumed.seed,
            borrowed=self.borrowed_spread,
            large_share=self.large_share,
        )

    @cached_property
    def borrowed_spread(self) -> dict[str, float]:
        """`uncertainty.spread_between_years` in the bundled rivers."""
        return dict(_bundled_spread())

    @cached_property
    def why_no_limits(self) -> pd.Series:
        """For each year that can have none: `bound`, `sample`, `adjusted` or `reported`."""
        runs = self._runs_by_size
        unmeasured = ~(_has_limits(self.spawner_sources.reindex(runs.index)) | self._from_tags)
        as_counted = self._reports_counts & ~runs.index.isin(self.beyond_count.index)
        counted = runs["basis"].isin(["count", "spawners"]) | as_counted
        reasons = {
            "bound": bounds.of(self.eggs).reindex(runs.index) != "",
            "sample": runs.index.isin(self.unused_samples),
            "adjusted": unmeasured & (runs["status"] == "adjusted"),
            "reported": unmeasured & ~counted,
        }
        applies = pd.DataFrame(reasons, runs.index)
        return applies[applies.any(axis=1)].idxmax(axis=1).astype("str")

    @cached_property
    def limits(self) -> pd.DataFrame:
        """For each whole run: `percent`, and its 95% limits and each zone's chance if they hold."""
        without = self.why_no_limits.index
        rows = self.simulation.status(self.requirement, upper=self.upper_reference, without=without)
        return rows.assign(bound=bounds.of(self.eggs).reindex(rows.index))

    @cached_property
    def quoted_limits(self) -> pd.Series | None:
        """The year's row of `limits`, if it has any."""
        if not self.zone or self.year in self.why_no_limits.index:
            return None
        rows = self.limits.dropna(subset="low")
        return rows.loc[self.year] if self.year in rows.index else None

    @cached_property
    def status(self) -> pd.DataFrame:
        """For each year whose eggs are known: `percent`, `low`, `high`, `zone` and `bound`."""
        rows = self.zones.join(self.limits[["low", "high"]])
        return rows[["percent", "low", "high", "zone", "bound"]]

    @property
    def zone(self) -> str:
        """The zone in the year assessed; empty if it is unknown."""
        return str(self.zones["zone"].get(self.year, ""))

    @property
    def bound(self) -> str:
        """The bound of that year's eggs."""
        return str(self.zones["bound"].get(self.year, ""))

    @property
    def zone_bound(self) -> str:
        """`bound`, unless the zone is certain all the same."""
        return str(self.zones["zone_bound"].get(self.year, ""))

    @property
    def may_be_critical(self) -> bool:
        """Whether that year's zone is critical or unknown, or its bound or sample lets it be."""
        zone = self.zone
        if self.bound in (bounds.AT_MOST, bounds.ROUGHLY):
            zone = self._zone_of(self.least_percent.get(self.year, math.nan))
        return zone in ("", "critical") or self.year in self.unused_samples

    @cached_property
    def _from_tags(self) -> pd.Series:
        """Whether each year's error is that of its tagging study."""
        runs = self._runs_by_size
        if self.records.tagging.empty:
            return pd.Series(False, runs.index)
        estimate = self.tagging_studies["small"].reindex(runs.index)
        same = (runs["small"] / estimate - 1).abs() <= _SAME_ESTIMATE
        reported = (runs["basis"] == "reported") & ~_has_limits(runs)
        return same & (reported | (runs["basis"] == "tagging"))

    @property
    def _reports_counts(self) -> bool:
        """Whether reported totals are taken as counted: the river has counts, and no estimates."""
        limits = self.returns[self.returns["basis"] != "count"].filter(regex="_(low|high)$")
        estimated = len(self.records.tagging) or limits.notna().any(axis=None)
        return bool(len(self.counts)) and not estimated

    def _zone_of(self, percent: float) -> str:
        return requirement.zone(percent, self.upper_reference)


def _has_limits(runs: pd.DataFrame) -> pd.Series:
    """Whether each year has 95% limits for its total, or else for its small salmon."""
    held = {
        size: runs[f"{size}_low"].notna() & runs[f"{size}_high"].notna() & (runs[size] > 0)
        for size in ("all", *SIZES)
    }
    return held["all"] | held["small"] | (held["large"] & (runs["small"] == 0))


@cache
def _bundled_spread() -> dict[str, float]:
    bundled = inputs.load()
    return uncertainty.spread_between_years(bundled.biology, escapement.whole_runs(bundled.returns))
