"""The steps of one river's assessment, in their order. The modules beside this do the work."""

import math
from functools import cached_property
from typing import Any

import pandas as pd

from grilse import inputs
from grilse.assessment import (
    _account,
    _assumptions,
    _caveats,
    _edits,
    _ledger,
    _outlook,
    _place,
    _run,
    _status,
)
from grilse.assessment._run import FISH
from grilse.assessment._steps import Steps
from grilse.documents import DOCUMENTS
from grilse.inputs import Records
from grilse.methods import (
    _unrecorded,
    angling,
    bounds,
    count_repair,
    escapement,
    fecundity,
    fish_samples,
    forecast,
    gaps,
    generations,
    harvest,
    in_season,
    periods,
    recaptures,
    recruitment,
    requirement,
    run_timing,
    samples,
    smolt_runs,
    survival,
    uncertainty,
)
from grilse.methods.escapement import _AT_FACILITY, SIZES, whole_runs
from grilse.methods.forecast import Forecast, OtherRivers
from grilse.methods.generations import Change

_USUAL_GENERATION = 5  # years
_LONGER_GENERATION = 6  # as in DFO's Science Advisory Reports, which use both


class Assessment(Steps):
    """A river of records that are already loaded: `Assessment(records, river, **assumptions)`.

    Each step is computed on first use. Assign to one, and the later steps follow from it.
    """

    def __init__(self, records: Records, river: str, **assumptions: Any) -> None:
        self._all_records = records
        self.records = records.river(river)
        self.river = self.records.name
        self.assumptions = _assumptions.assumed(assumptions)

    def __repr__(self) -> str:
        return f"<Assessment of {self.river}>"

    def _repr_html_(self) -> str:
        from grilse.present.topics import summary

        return summary.as_html(self)

    def _completed(self, name: str, value: Any, usual: Any) -> Any:
        if name == "counts":
            return _run.with_intervals(value)
        last = self._as_assigned.get(name)
        if name == "forecast":
            return _edits.own_forecast(value, self.forecasts, self.assumptions.seed, last)
        return _edits.completed(name, value, usual, last) if name in _edits.STEPS else value

    # The river

    @cached_property
    def facts(self) -> pd.Series:
        """The river's row of `rivers`."""
        return self.records.facts

    @cached_property
    def generation_years(self) -> int:
        """As set, or else the river's own, or else five."""
        own = self.facts.fillna({"generation_years": _USUAL_GENERATION})["generation_years"]
        return self.assumptions.generation_years or int(own)

    @cached_property
    def upper_reference(self) -> float:
        """The upper stock reference, in percent of the requirement: the river's own, or 150."""
        own = self.facts.get("upper_reference_percent")
        return float(own) if pd.notna(own) else requirement.UPPER_REFERENCE

    @cached_property
    def on_island(self) -> bool:
        """Whether the river is on the island of Newfoundland, and so takes its defaults."""
        return _place.on_island(self.records)

    @cached_property
    def closure(self) -> _place.Closure | None:
        """The commercial fishery that once took a share of the run, if there was one."""
        return _place.closure(self.facts, self.on_island, **self._closure_as_set)

    @property
    def _closure_as_set(self) -> dict:
        names = ("commercial_exploitation", "moratorium_year")
        return {name: getattr(self.assumptions, name) for name in names}

    # Samples

    @cached_property
    def fish(self) -> pd.DataFrame:
        """The `fish` table, with each one's size where its length or age tells it."""
        fish = self.records.fish
        return fish_samples.sized(fish) if len(fish) else fish

    @cached_property
    def biology(self) -> pd.DataFrame:
        """The `biology` table, less samples too small to use, with its blanks filled by `fish`."""
        given = fish_samples._without_weak_samples(self.records.biology)
        return fish_samples.with_samples(given, self.fish) if len(self.fish) else given

    @cached_property
    def smolt_ages(self) -> pd.DataFrame:
        """The `smolt_ages` table or, without one, the river ages of the `fish`."""
        given = self.records.smolt_ages
        if len(given) or self.fish.empty:
            return given
        origin = self.fish.iloc[-1][["river", "layer", "layer_name"]]
        return fish_samples.smolt_ages(self.fish).assign(**origin).reindex(columns=given.columns)

    @cached_property
    def net_marks(self) -> pd.DataFrame:
        """By year, the share of the salmon examined that bore the marks of nets."""
        return samples.net_marks(self.records.net_marks)

    # Traps, tags and smolts

    @cached_property
    def recapture_studies(self) -> pd.DataFrame:
        """Each year and stage of `recaptures`: its estimate and interval, or why it has none."""
        return recaptures.estimates(self.records.recaptures)

    @cached_property
    def recaptured_returns(self) -> pd.DataFrame:
        """The adults of those studies, as rows of the `returns` table."""
        if self.records.recaptures.empty:
            return self.records.returns.iloc[:0]
        return recaptures.as_returns(self.recapture_studies).assign(river=self.river)

    @cached_property
    def tagging_studies(self) -> pd.DataFrame:
        """Each year's mark-recapture estimate with its interval, or why it has none."""
        return _run.tagging_studies(self.records, self.assumptions.seed)

    @cached_property
    def smolt_seasons(self) -> pd.DataFrame:
        """Each year of `daily_smolts`, adjusted as adults are. The smolts are its `total`."""
        return self._seasons(self.records.daily_smolts, self.records.smolts)

    @cached_property
    def smolt_shapes(self) -> pd.DataFrame:
        """The percentage of each complete season's smolts (columns) that had left by each day."""
        days, days_before = self.records.daily_smolts, self.assumptions.days_before_washout
        to_date = run_timing.count_to_date(days, "all", days_before=days_before)
        whole = count_repair.whole_seasons(self.smolt_seasons)
        return run_timing.cumulative_percent(to_date.filter(whole))

    @cached_property
    def smolts(self) -> pd.DataFrame:
        """The `smolts` table, with the years that `recaptures` and `daily_smolts` give."""
        one = self.records
        if one.daily_smolts.empty and one.recaptures.empty:
            return one.smolts.assign(basis="reported", low=math.nan, high=math.nan)
        from_days = run_timing.as_counts(self.smolt_seasons, one.daily_smolts)
        runs = smolt_runs.by_year(one.smolts, from_days, self.recapture_studies)
        return runs.assign(river=self.river)

    # Daily counts

    @cached_property
    def seasons(self) -> pd.DataFrame:
        """Each year of daily counts: its dates, its total and any adjustment."""
        return self._seasons(self.records.daily_counts, self.records.counts, self.records.returns)

    def _seasons(self, days: pd.DataFrame, *totals: pd.DataFrame) -> pd.DataFrame:
        return count_repair.seasons(
            days,
            days_before=self.assumptions.days_before_washout,
            season_over=self.assumptions.season_over or count_repair.has_total(days, *totals),
            as_of=self.records.day_asked_for,
        )

    @cached_property
    def season_counts(self) -> pd.DataFrame:
        """The finished `seasons`, as rows of the `counts` table."""
        return run_timing.as_counts(self.seasons, self.records.daily_counts)

    @cached_property
    def count_to_date(self) -> dict[str, pd.DataFrame]:
        """By size, the fish counted up to each day (rows) of each year (columns)."""
        days_before = self.assumptions.days_before_washout
        return run_timing.by_size(self.records.daily_counts, days_before=days_before)

    @cached_property
    def run_shapes(self) -> dict[str, pd.DataFrame]:
        """By size, the percentage of each complete season's run that was in by each day."""
        return run_timing.run_shapes(self.count_to_date, count_repair.whole_seasons(self.seasons))

    @cached_property
    def run_dates(self) -> dict[str, pd.DataFrame]:
        """By size, the days of each complete season's first fish and quartiles."""
        return {size: run_timing.quartile_days(run) for size, run in self.run_shapes.items()}

    @cached_property
    def predicted_count(self) -> dict[str, in_season.Prediction]:
        """By size, the count that a season in progress will end with."""
        return in_season.predict_season(self.count_to_date, self.seasons)

    # The account: counts, losses, returns, spawners and eggs

    @cached_property
    def counts(self) -> pd.DataFrame:
        """The `counts` table, with the years that daily counts give.

        An adjusted year has a 95% interval, such as `small_low`, where its error is known. Where
        adults were marked, the daily counts are a trap's catch, and so only a minimum.
        """
        rows = self.records.counts
        if len(self.records.daily_counts):
            rows = _run.with_days(self.records, self.seasons, self.season_counts)
        return _run.with_intervals(rows)

    @cached_property
    def counted_spawners(self) -> pd.DataFrame:
        """The `spawners` table by year, with `all`."""
        rows = escapement.with_all(self.records.spawners.set_index("year"))
        return rows.dropna(subset=FISH, how="all").assign(basis="spawners")

    @cached_property
    def losses(self) -> pd.DataFrame:
        """The deaths on record below and above the counting facility, by year."""
        return self._losses_on_record

    @cached_property
    def _losses_on_record(self) -> pd.DataFrame:
        one, mortality = self.records, self.assumptions.release_mortality
        return escapement.losses(one.angling, one.removals, release_mortality=mortality)

    @cached_property
    def _preferred(self) -> pd.DataFrame:
        """Returns from each year's preferred source, with the losses on record."""
        one = self.records
        others = {"reported": one.returns, "tagging": one.tagging, "angling": one.angling}
        runs = escapement.total_returns(
            self.counts, self.losses, recaptured=self.recaptured_returns, **others
        )
        if len(tagged := runs.index[runs["basis"] == "tagging"]):
            for end in (f"{size}_{end}" for size in SIZES for end in ("low", "high")):
                runs.loc[tagged, end] = self.tagging_studies.loc[tagged, f"wider_{end}"]
        return runs

    @cached_property
    def _measured(self) -> pd.DataFrame:
        """Returns before any loss is estimated, without the years known only by their spawners."""
        if "returns" in self.edited:
            return _edits.as_measured(self.returns)
        return _run.measured(self)

    @cached_property
    def conflicts(self) -> pd.DataFrame:
        """The years with a `total` below the fish `counted`, and whether the gap is `serious`."""
        return _run.conflicts(self)

    @cached_property
    def spawner_sources(self) -> pd.DataFrame:
        """The fish from which each year's spawners are worked out, in rows like `returns`.

        They are the returns as measured, or spawners that were counted, or a complete count that a
        later document's total should not be mixed with.
        """
        return _run.spawner_sources(self)

    @cached_property
    def _runs_less_losses(self) -> pd.DataFrame:
        """Each year's run less its recorded losses."""
        return _account.measures(self)

    @cached_property
    def _all_gaps(self) -> pd.DataFrame:
        found = self._gaps(
            self.records.angling, self.records.removals, self._runs_less_losses.index
        )
        return _account.with_importance(found, self._measured, self.spawner_sources)

    def _gaps(self, catch: pd.DataFrame, removals: pd.DataFrame, years: Any) -> pd.DataFrame:
        """The losses that those tables leave out in `years`, which may include one in progress."""
        runs = self._measured
        counted = runs.loc[runs["basis"].isin(_AT_FACILITY), FISH].max(axis=1).to_dict()
        return gaps.find(
            catch,
            removals,
            list(years),
            counted=counted | {year: 0 for year in years if year not in self.spawner_sources.index},
            release_mortality=self.assumptions.release_mortality,
            mostly_large=self._mostly_large(self.spawner_sources),
        )

    @property
    def _reach(self) -> int:
        """The most years between a recorded loss and one that is estimated from it."""
        return 2 * max(self.generation_years, _LONGER_GENERATION)

    @cached_property
    def _estimator(self) -> _unrecorded.Estimator:
        return self._estimator_from(self.records.angling, self.records.removals)

    def _estimator_from(self, catch: pd.DataFrame, removals: pd.DataFrame) -> _unrecorded.Estimator:
        return _unrecorded.Estimator(
            catch,
            removals,
            self._all_gaps,
            whole_runs(self._runs_less_losses)[FISH].to_dict(),
            release_mortality=self.assumptions.release_mortality,
            reach=self._reach,
        )

    @cached_property
    def _estimates(self) -> list[_unrecorded.Estimate]:
        if not self.assumptions.estimate_losses:
            return []
        measures, counted, found = self._runs_less_losses, self.counted_spawners, self._all_gaps
        if "losses" in self.edited:  # a year's losses that the author gave are all that it had
            found = found[~found["year"].isin(_edits.changed(self.losses, self._losses_on_record))]
        catch = [*_account.estimates(self._estimator, found, measures, counted)]
        return [*catch, *_account.unexplained(measures, catch, counted, self._reach)]

    @cached_property
    def _spawner_estimates(self) -> list[_unrecorded.Estimate]:
        return _account.off_spawners(self._estimates, self.spawner_sources)

    @cached_property
    def gaps(self) -> pd.DataFrame:
        """Each loss that the records leave out, as a `gaps.Gap`, and whether it is `estimated`."""
        return _account.resolved(self._all_gaps, self._estimates)

    @cached_property
    def spawner_gaps(self) -> pd.DataFrame:
        """The `gaps` that affect spawners, which a loss below the counting facility does not."""
        found = self.gaps
        basis = found["year"].map(self.spawner_sources["basis"])
        passed = basis.isin(_AT_FACILITY) & (found["side"] == "below") & ~found["misplaced"]
        return found[(basis != "spawners") & ~passed]

    @cached_property
    def returns(self) -> pd.DataFrame:
        """`small`, `large` and `all` by year, with `bound`, `basis`, `status` and `estimated`."""
        return _account.returns(self)

    @cached_property
    def spawners(self) -> pd.DataFrame:
        """Returns less every loss in the river, by year and size, with `bound` and `estimated`."""
        return _account.spawners(self)

    @cached_property
    def beyond_count(self) -> pd.DataFrame:
        """The `spawners` and the `count` of each year with more of them than a complete count."""
        return _run.beyond_count(self.spawners, self.counts)

    @cached_property
    def large_share(self) -> pd.DataFrame:
        """`escapement.usual_share`, for each year whose returns or spawners have no sizes."""
        totals = (rows.index[escapement.unsplit(rows)] for rows in (self.spawners, self.returns))
        sized = (rows.dropna(subset=list(SIZES)) for rows in (self.spawner_sources, self.returns))
        return escapement.usual_share(_run.with_years(*sized), pd.Index.union(*totals))

    @cached_property
    def _sized_returns(self) -> pd.DataFrame:
        return _account.split(self.returns, self.large_share["share"])

    @cached_property
    def _sized_sources(self) -> pd.DataFrame:
        runs = self.spawner_sources.reindex(self.spawners.index)
        return _account.split(runs, self.large_share["share"])

    @cached_property
    def sized_spawners(self) -> pd.DataFrame:
        """`spawners`, with each total that has no sizes divided at the river's usual mix."""
        return _account.sized_spawners(self)

    @cached_property
    def biology_used(self) -> pd.DataFrame:
        """`fecundity.biology_by_year`, by `size` and year, for the sizes that spawned."""
        fish = self.sized_spawners
        used = {
            s: fecundity.biology_by_year(self.biology, s, fish.index[fish[s] > 0]) for s in SIZES
        }
        return pd.concat(used, names=["size"]).dropna(subset="eggs_per_spawner")

    @property
    def unused_samples(self) -> list[int]:
        """The years whose own sample is incomplete, so that the default biology was used."""
        used = self.biology_used
        return sorted(set(used.index.get_level_values("year")[used["unused"]]))

    @cached_property
    def _eggs_by_biology(self) -> pd.DataFrame:
        """The eggs that the biology gives the spawners, with totals split by size."""
        eggs = fecundity.egg_deposition(self.sized_spawners, self.biology)
        return eggs.assign(all=eggs["all"].mask(self.spawners["all"] == 0, 0))

    @cached_property
    def eggs(self) -> pd.DataFrame:
        """The eggs of `small`, `large` and `all` spawners by year, with their `bound`."""
        eggs = self._eggs_by_biology.copy()
        eggs.loc[escapement.unsplit(self.spawners), list(SIZES)] = math.nan
        return eggs.assign(bound=self.spawners["bound"])

    @cached_property
    def account(self) -> pd.DataFrame:
        """By year and size: the fish from the count to the eggs, and the state of each figure."""
        return _ledger.table(self)

    @cached_property
    def caveats(self) -> pd.DataFrame:
        """What the account assumed, estimated or could not know: a `code`, `size` and `year`."""
        return _caveats.of_account(self)

    # The year against those before it

    @cached_property
    def year(self) -> int:
        """The year assessed: the latest that has returns, or spawners counted directly."""
        years = [*self.returns.index, *self.counted_spawners.index]
        return int(max(years)) if years else self.records.last_year

    @cached_property
    def mostly_large(self) -> bool:
        """Whether large salmon were most of the latest generation of runs."""
        return self._mostly_large(self.returns)

    def _mostly_large(self, runs: pd.DataFrame) -> bool:
        fish = runs[list(SIZES)].dropna().tail(self.generation_years).sum()
        return bool(fish["large"] > fish["small"])

    @cached_property
    def leading_size(self) -> str:
        """The size that the summary reports: `all`, or else the one size that is known."""
        known = self.returns.reindex([self.year])[["all", *SIZES]].iloc[0].dropna()
        return str(known.index[0]) if len(known) else "all"

    @cached_property
    def generations(self) -> list[tuple[int, int]]:
        """The generation before the year assessed and, if more is known, the three before it."""
        return periods.generations_known(self.returns, self.year, self.generation_years)

    @cached_property
    def means(self) -> pd.DataFrame:
        """Mean returns in the `generations`, where at least half their years are known."""
        return self._means(self.returns)

    def _means(self, fish: pd.DataFrame) -> pd.DataFrame:
        means = periods.means(fish[[*FISH, "status", "bound"]], self.generations)
        return periods.well_founded(means, self.generations)

    @cached_property
    def changes(self) -> pd.DataFrame:
        """Percent change by size, against the year before and each of the `means`."""
        return periods.change(self.returns, self.year, self.means)

    @cached_property
    def spawner_changes(self) -> pd.DataFrame:
        """As `changes`, between years whose spawners are not bounds."""
        sure = self.spawners[self.spawners["bound"] == ""]
        return periods.change(sure, self.year, self._means(sure))

    @cached_property
    def published_returns(self) -> dict[str, pd.DataFrame]:
        """The river's returns by each document alone."""
        as_printed = {"release_mortality": self.assumptions.release_mortality}
        return {
            document.number: Assessment(
                inputs.load(name, year=self.year), self.river, **as_printed
            )._preferred
            for name, document in DOCUMENTS.items()
            if document.number in self.records.layer_names
        }

    # The fishery, from what is on record alone

    @cached_property
    def catch(self) -> pd.DataFrame:
        """Catch and effort by year, without the years and columns that are empty."""
        catch = angling.catch_and_effort(self.records.angling)
        catch["cpue"] = catch["cpue"].mask(self.part_recorded.any(axis=1))
        return catch.dropna(how="all").dropna(axis=1, how="all")

    @cached_property
    def part_recorded(self) -> pd.DataFrame:
        """By year, whether the `effort` and the `catch` are only minimums."""
        return angling.part_recorded(self.records.angling)

    @cached_property
    def exploitation(self) -> pd.Series:
        """The share of each year's total returns of small salmon that anglers retained."""
        rows = self.records.angling
        estimated = self.gaps.query("estimated & size == 'small' & loss == 'retained'")["year"]
        unknown = [*gaps.retained_unknown(rows), *estimated]
        kept = angling.retained_in_area(rows).drop(unknown, errors="ignore")
        return angling.exploitation_rate(kept, whole_runs(self._true_returns)["small"])

    @property
    def _true_returns(self) -> pd.DataFrame:
        return self.returns[self.returns["basis"] != _account.SPAWNERS_ALONE]

    # Status

    @cached_property
    def requirement(self) -> float:
        """The conservation requirement in eggs; NaN if it is unknown."""
        return requirement.egg_requirement(self.facts)

    @cached_property
    def percent(self) -> pd.Series:
        """Eggs as a percentage of the requirement, by year."""
        return requirement.percent_achieved(self.eggs["all"], self.requirement)

    @cached_property
    def _egg_scale(self) -> pd.Series | float:
        """By year, the ratio of the author's eggs to those computed from the biology."""
        if not {"eggs", "percent"} & set(self.edited):
            return 1.0
        eggs = self._eggs_by_biology["all"]
        return (
            (self.percent * self.requirement / 100 / eggs[eggs > 0]).reindex(eggs.index).fillna(1)
        )

    @cached_property
    def least_percent(self) -> pd.Series:
        """For upper bounds that have a floor: `percent` with each unknown loss at its worst."""
        return _status.least_percent(self)

    @cached_property
    def zones(self) -> pd.DataFrame:
        """By year, where eggs are known: `percent`, `zone`, `bound`, `zone_bound`, `estimated`."""
        return _status.zones(self)

    def _zone_of(self, percent: float) -> str:
        return requirement.zone(percent, self.upper_reference)

    @property
    def zone(self) -> str:
        """The zone in the year assessed; empty if it is unknown."""
        return str(self.zones["zone"].get(self.year, ""))

    @property
    def bound(self) -> str:
        """The bound on that year's eggs; empty if they are not a bound."""
        return str(self.zones["bound"].get(self.year, ""))

    @property
    def zone_bound(self) -> str:
        """The bound on the zone; empty if every possible value falls in one zone."""
        return str(self.zones["zone_bound"].get(self.year, ""))

    @property
    def may_be_critical(self) -> bool:
        """Whether the zone is critical or unknown, or in doubt from a bound or unused sample."""
        zone = self.zone
        if self.bound in (bounds.AT_MOST, bounds.ROUGHLY):
            zone = self._zone_of(self.least_percent.get(self.year, math.nan))
        return zone in ("", "critical") or self.year in self.unused_samples

    @cached_property
    def borrowed_spread(self) -> dict[str, float]:
        """`uncertainty.spread_between_years` in the bundled rivers."""
        return dict(_status.bundled_spread())

    @cached_property
    def simulation(self) -> uncertainty.EggSimulation:
        """Draws of each year's eggs, from the errors in its run, losses and biology."""
        return _status.simulation(self)

    @cached_property
    def _unknown_errors(self) -> pd.DataFrame:
        return _status.unknown_errors(self)

    @cached_property
    def why_no_limits(self) -> pd.Series:
        """For each year with no whole interval: `bound`, `sample`, `adjusted` or `reported`."""
        applies = self._unknown_errors.copy()
        applies.insert(0, "bound", bounds.of(self.eggs).reindex(applies.index) != "")
        return applies[applies.any(axis=1)].idxmax(axis=1).astype("str")

    @cached_property
    def limits(self) -> pd.DataFrame:
        """By year: `percent`, its 95% interval and each zone's probability, where they hold."""
        return _status.limits(self, self.spawners.index)

    @cached_property
    def _year_limits(self) -> pd.Series:
        """The year's row of `limits`, drawn alone for a region, which needs no other year's."""
        rows = self.limits if "limits" in vars(self) else _status.limits(self, [self.year])
        return rows.reindex([self.year]).loc[self.year]

    @cached_property
    def quoted_limits(self) -> pd.Series | None:
        """The year's row of `limits`, if it has both ends."""
        if not self.zone or self.year in self.why_no_limits.index:
            return None
        return self._year_limits if pd.notna(self._year_limits["low"]) else None

    @property
    def near_another_zone(self) -> bool:
        """Whether the year's interval, or the one end of it that a bound has, leaves its zone."""
        ends = self._year_limits[["low", "high"]].dropna()
        return any(self._zone_of(end) != self.zone for end in ends)

    @cached_property
    def status(self) -> pd.DataFrame:
        """For each year whose eggs are known: `percent`, `low`, `high`, `zone` and `bound`."""
        rows = self.zones.join(self.limits[["low", "high"]])
        return rows[["percent", "low", "high", "zone", "bound"]]

    # Trend, survival and recruits

    @cached_property
    def trend(self) -> dict[str, Change]:
        """The change over three generations, by size."""
        period = {"year": self.year, "generation_years": self.generation_years}
        return generations.changes(self.returns, **period, **_place.figures(self.closure))

    @cached_property
    def leading_trend(self) -> str:
        """The size in `trend` to report: the latest to end, then the longest, then `all`."""
        found = [(size, self.trend[size]) for size in ("all", *SIZES) if size in self.trend]
        return max(found, key=lambda at: (at[1].last, at[1].years_counted))[0] if found else ""

    @cached_property
    def survival(self) -> pd.DataFrame:
        """Survival at sea, by smolt year."""
        to_small = survival.smolt_to_adult(self.smolts, self._true_returns)
        return survival.with_large_salmon(to_small, self._true_returns)

    @cached_property
    def recruits(self) -> pd.DataFrame:
        """The `returns`, `spawners` and `recruits` of small salmon, by year."""
        counted = recruitment.counted_stock(self._true_returns, self.spawners)
        return recruitment.add_recruits(counted, **_place.figures(self.closure))

    @cached_property
    def replacement(self) -> pd.DataFrame:
        """Each year's small spawners against their parents."""
        return recruitment.replacement(self.recruits["spawners"], self.smolt_ages)

    @cached_property
    def cohorts(self) -> pd.DataFrame:
        """The offspring of each year's spawners. It needs smolt ages."""
        return recruitment.recruits_per_spawner(self.recruits, self.smolt_ages)

    @cached_property
    def anticipated_returns(self) -> pd.Series:
        """Next year's `mean`, `low` and `high` by the documents' method. It needs smolt ages."""
        closure, coming = _place.figures(self.closure), self.year + 1
        years = self.assumptions.ratio_years
        recent = recruitment.recent_years(self.year, years, closure["moratorium_year"])
        recruits = recruitment.anticipated_returns(self.recruits, self.smolt_ages, coming, recent)
        return recruitment.share_reaching_river(coming, **closure) * recruits["total"]

    # Next year

    def is_old(self, year: float) -> bool:
        """Whether `year` is more than a generation before the one being forecast."""
        return bool(self.year + 1 - year > self.generation_years)

    @cached_property
    def last_whole_run(self) -> dict[str, int]:
        """By size, the latest year whose returns are complete."""
        runs = whole_runs(self._sized_returns)
        return {size: int(runs[size].dropna().index.max()) for size in FISH if runs[size].count()}

    @cached_property
    def last_biology(self) -> int:
        """The latest year in which both sizes have biology. An undated default is this year's."""
        return _outlook.last_biology(self)

    @cached_property
    def neighbours(self) -> list["Assessment"]:
        """The rivers named in `neighbours`, assessed as this one is."""
        records, assumed = self._all_records, self.assumptions
        named = {records.resolve(name) for name in assumed.neighbours or []} - {self.river}
        names = ("release_mortality", "days_before_washout", "estimate_losses")
        shared = {name: getattr(assumed, name) for name in names} | self._closure_as_set
        return [Assessment(records, name, **shared) for name in sorted(named)]

    @cached_property
    def other_rivers(self) -> OtherRivers:
        """What the forecast learns from: the bundled rivers, and the `neighbours`."""
        return _outlook.other_rivers(self)

    @cached_property
    def forecasts(self) -> dict[str, Forecast]:
        """Next year's returns by size, each with its methods and hindcasts."""
        return _outlook.forecasts(self)

    @cached_property
    def forecast(self) -> pd.DataFrame:
        """Next year's returns by size: `value`, and the `low` and `high` of an 80% interval."""
        return forecast.summary(self.forecasts, seed=self.assumptions.seed)

    @cached_property
    def forecast_caveats(self) -> pd.DataFrame:
        """As `caveats`, for the forecast."""
        return _caveats.of_forecast(self)

    @cached_property
    def forecast_overtaken(self) -> bool:
        """Whether next year's count has begun, and points to a run below the forecast's `low`."""
        return _outlook.forecast_overtaken(self)

    @cached_property
    def quoted_forecast(self) -> pd.DataFrame:
        """The rows of `forecast` to report: none if it is overtaken, nor any from old returns."""
        if self.forecast_overtaken:
            return self.forecast[:0]
        recent = [size for size, year in self.last_whole_run.items() if not self.is_old(year)]
        return self.forecast[self.forecast.index.isin(recent)]

    @cached_property
    def next_season(self) -> harvest._NextSeason:
        """Equally likely next seasons, from which the risk of any catch follows."""
        return _outlook.next_season(self)

    @cached_property
    def _added_losses(self) -> pd.Series:
        """By size, the yearly loss that the author added, which the options carry forward."""
        return pd.Series({size: _outlook.added_losses(self, size) for size in SIZES})

    @cached_property
    def recent_catch(self) -> tuple[int, float] | None:
        """The year and size of the latest retained catch of small salmon, unless old or nil."""
        small = self.account.xs("small", level="size")
        fish = small["retained"][small["retained_state"] == "recorded"]
        if fish.empty or self.is_old(fish.index[-1]) or not fish.iloc[-1]:
            return None
        return int(fish.index[-1]), float(fish.iloc[-1])

    @cached_property
    def objection(self) -> str:
        """Why no retention option is given, whatever its risk; empty if one may be."""
        return _outlook.objection(self)

    @cached_property
    def harvest_options(self) -> pd.DataFrame:
        """The probability of reaching each reference point, by next year's catch; may be empty.

        With an `objection` there is no retention option; with old data, no option at all.
        """
        return _outlook.harvest_options(self)

    @cached_property
    def largest_catch(self) -> int | None:
        """The most small salmon that could be retained next year; None if no option is given."""
        if self.objection:
            return None
        return self.next_season.largest_catch(self.assumptions.risk) or None
