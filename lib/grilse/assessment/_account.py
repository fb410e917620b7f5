"""The account of a run. Given the losses, its count, returns or spawners give the other two.

    counted + losses below the facility = returns        returns − all losses = spawners

A loss that is not recorded is estimated from the river's other years, or else is unknown.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from grilse.assessment._run import FISH, by_size, total, with_years
from grilse.methods import _unrecorded, bounds, escapement, generations
from grilse.methods._unrecorded import SIDES, Cell, Estimate, Estimator
from grilse.methods.escapement import _AT_FACILITY, SIZES, unsplit, whole_runs

if TYPE_CHECKING:
    from grilse.assessment._assessment import Assessment

SPAWNERS_ALONE = "spawners alone"  # the basis of spawners that stand for a run of unknown catch
_FEWEST_SURVEYS = 2  # one count of spawners may be wrong, and should not change other years
# For each end of the 95% interval, its distance from the estimate in standard deviations.
ENDS = {"low": -1.96, "": 0.0, "high": 1.96}


def deducted(basis: str) -> tuple[str, ...]:
    """The sides of the facility whose losses must still be deducted from a run of that basis."""
    return () if basis == "spawners" else ("above",) if basis in _AT_FACILITY else SIDES


def measures(stock: "Assessment") -> pd.DataFrame:
    """Each year's run less its recorded losses, with the `basis` of that run.

    Counted spawners serve only where there is no complete run, since they come after other losses.
    """
    sources, measured = stock.spawner_sources, stock._measured
    direct = sources.index[sources["basis"] == "spawners"]
    runs = with_years(sources, whole_runs(measured[measured.index.isin(direct)]))
    lost = by_size(stock.losses).reindex(runs.index, fill_value=0)
    left = runs[FISH] - lost.mul(runs["basis"] != "spawners", axis=0)
    return left.join(runs[["basis", "status", "bound"]])


def estimates(
    estimator: Estimator,
    gaps: pd.DataFrame,
    measures: pd.DataFrame,
    counted: pd.DataFrame,
) -> Iterator[Estimate]:
    """An estimate of each unrecorded loss that `matters`, where other years allow one."""
    rows, totals = measures.to_dict("index"), set(measures.index[unsplit(measures)])
    spawners = counted[FISH].fillna(0).to_dict()
    wanted: dict[tuple[int, str], dict] = defaultdict(dict)
    gaps = gaps[gaps["matters"]]
    for gap, cell in zip(gaps.itertuples(), _unrecorded.cells(gaps), strict=True):
        wanted[gap.year, "all" if gap.year in totals else gap.size][cell] = gap.misplaced
    for (year, pool), cells in wanted.items():
        left, sides = rows[year][pool], deducted(rows[year]["basis"])
        if pd.notna(left):
            counted_fish = spawners[pool].get(year, 0)
            yield from estimator.of_year(year, pool, left, cells, sides, counted_fish)


def with_importance(
    gaps: pd.DataFrame, measured: pd.DataFrame, sources: pd.DataFrame
) -> pd.DataFrame:
    """`gaps`, with the column `matters`: whether the unrecorded loss puts a figure in doubt.

    In a counted year, a loss below the facility matters only if it is flagged `lowers_count`.
    A reported total that equals the count is treated as a count.
    """
    beside = sources.reindex(measured.index)
    is_count = beside["basis"].eq("count") & ((total(beside) - total(measured)).abs() < 1)
    counted = measured.index[measured["basis"].isin(_AT_FACILITY) | is_count]
    passed = (gaps["side"] == "below") & gaps["year"].isin(counted)
    return gaps.assign(matters=(gaps["missing"] & ~passed) | gaps["lowers_count"])


def unexplained(
    measures: pd.DataFrame, catch: Sequence[Estimate], counted: pd.DataFrame, reach: int
) -> Iterator[Estimate]:
    """Each year's unexplained loss, from the years that have both a complete run and spawners."""
    if counted.empty:
        return
    direct, counted = measures["basis"] == "spawners", whole_runs(counted)
    both = whole_runs(measures[~direct]).index.intersection(counted.index)
    if len(both) < _FEWEST_SURVEYS:
        return
    left = measures[FISH] - deaths(off_spawners(catch, measures), measures.index)
    lost, totals = (left - counted[FISH]).loc[both], unsplit(measures)
    for pool in FISH:
        known = (lost[pool].dropna().to_dict(), counted[pool].to_dict())
        fish = left[pool][totals == (pool == "all")].drop(both, errors="ignore").dropna()
        for year, number in fish.clip(lower=0).items():
            if rate := _unrecorded.usual_unexplained(*known, year, number, reach):
                share = 0 if direct[year] else rate.ratio / (1 + rate.ratio)
                gone = number * (share or rate.ratio)
                cell = Cell(pool, "unexplained", "above")
                yield Estimate(year, cell, pool, gone, gone, True, rate.sd, share)


def resolved(gaps: pd.DataFrame, estimates: Sequence[Estimate]) -> pd.DataFrame:
    """`gaps`, marking those that are `estimated`, and so no longer make a figure a bound."""
    found = {(each.year, each.cell) for each in estimates}
    keys = zip(gaps["year"], _unrecorded.cells(gaps), strict=True)
    done = np.array([key in found for key in keys], bool) & gaps["matters"]
    flags = {name: gaps[name] & ~done for name in ("missing", "lowers_count", "matters")}
    return gaps.assign(**flags, estimated=done)


def deaths(estimates: Iterable[Estimate], years: pd.Index, end: str = "") -> pd.DataFrame:
    """The estimated deaths by year and size, or one `end` of their interval."""
    fish = np.zeros((len(years), len(FISH)))
    for each in (each for each in estimates if each.year in years):
        columns = list({FISH.index(each.cell.size), FISH.index("all")})
        fish[years.get_loc(each.year), columns] += each.deaths * each.factor(ENDS[end])
    return pd.DataFrame(fish, years, FISH)


def off_spawners(estimates: Sequence[Estimate], runs: pd.DataFrame) -> list[Estimate]:
    """The `estimates` that are deducted from each year's measured run to give its spawners."""
    basis = runs["basis"].to_dict()
    return [each for each in estimates if each.cell.side in deducted(basis[each.year])]


def _below_counts(estimates: Sequence[Estimate], runs: pd.DataFrame) -> list[Estimate]:
    """The `estimates` that are to be added to the fish at the counting facility."""
    counted = set(runs.index[runs["basis"].isin(_AT_FACILITY)])
    return [each for each in estimates if each.cell.side == "below" and each.year in counted]


def returns(stock: "Assessment") -> pd.DataFrame:
    """The measured runs with the estimated losses below them, and the years of counted spawners."""
    measured, sources, gaps = stock._measured, stock.spawner_sources, stock.gaps
    runs = _with_deaths(measured, _below_counts(stock._estimates, measured))
    runs["bound"] = runs["bound"].mask(_has_gap(runs, gaps[gaps["lowers_count"]]), bounds.AT_LEAST)
    direct = sources[sources["basis"] == "spawners"]
    if len(direct := direct.drop(whole_runs(measured).index, errors="ignore")):
        derived = _from_spawners(stock, direct)
        runs = with_years(runs, derived[~(total(runs).reindex(direct.index) > total(derived))])
    return runs.assign(proportion_large=runs["large"] / runs["all"])


def spawners(stock: "Assessment") -> pd.DataFrame:
    """The `spawner_sources`, less every loss that came after they were measured."""
    sources, gaps, estimates = stock.spawner_sources, stock.spawner_gaps, stock._spawner_estimates
    years, direct = sources.index, sources["basis"] == "spawners"
    fish = escapement.spawners(sources, stock.losses.drop(years[direct], errors="ignore"))
    fish[FISH] = (fish[FISH] - deaths(estimates, years)).clip(lower=0)
    missing = gaps[gaps["missing"]]
    too_low = sources["bound"].isin([bounds.AT_LEAST, bounds.ROUGHLY])
    misplaced = gaps[gaps["misplaced"] & gaps["lowers_count"]]
    too_low |= (sources["status"] == "partial") | _has_gap(fish, misplaced)
    too_high = _has_gap(fish, missing) | sources["bound"].isin([bounds.AT_MOST, bounds.ROUGHLY])
    catch = gaps[(gaps["loss"] == "retained") & (gaps["size"] == "small")]
    has_catch = fish["catch_known"] | _has_gap(fish, catch[catch["estimated"]])
    return fish.assign(
        catch_known=direct | (has_catch & ~_has_gap(fish, catch[catch["missing"]])),
        bound=bounds.combined(too_low, too_high & (too_low | (fish["all"] != 0))),
        estimated=years.isin([each.year for each in estimates if each.deaths]),
    )


def split(runs: pd.DataFrame, share: pd.Series) -> pd.DataFrame:
    """`runs`, with each total that has no sizes divided at its year's `share` of large salmon."""
    large = (runs["all"] * share).reindex(runs.index).where(unsplit(runs))
    return runs.fillna({"small": runs["all"] - large, "large": large})


def sized_spawners(stock: "Assessment") -> pd.DataFrame:
    """The spawners. A total is split by size as its run is, after each size's own losses."""
    if stock.large_share.empty:
        return stock.spawners
    runs = stock._sized_sources
    lost = by_size(stock.losses).reindex(runs.index, fill_value=0)
    lost += deaths(stock._spawner_estimates, runs.index)
    lost = lost.mul(runs["basis"] != "spawners", axis=0)
    left = (runs[list(SIZES)] - lost[list(SIZES)]).clip(lower=0)
    share = (left["large"] / left.sum(axis=1)).fillna(stock.large_share["share"])
    return split(stock.spawners, share)


def _has_gap(by_year: pd.DataFrame, gaps: pd.DataFrame) -> pd.Series:
    return pd.Series(by_year.index.isin(gaps["year"]), by_year.index)


def _with_deaths(runs: pd.DataFrame, estimates: Sequence[Estimate]) -> pd.DataFrame:
    """`runs` with estimated deaths added to each figure, and their error to its interval.

    The deaths are kept too, as `small_added` and so on.
    """
    added = deaths(estimates, runs.index)
    runs = runs.assign(estimated=added["all"] > 0).join(added.add_suffix("_added"))
    if runs["estimated"].any():
        for end in ("low", "high"):
            ends = runs[[f"{size}_{end}" for size in FISH]].set_axis(FISH, axis=1)
            wider = ends.fillna(runs[FISH]) + deaths(estimates, runs.index, end)
            runs[[f"{size}_{end}" for size in FISH]] = wider.where(added > 0, ends)
        runs[FISH] += added
    return runs


def _from_spawners(stock: "Assessment", direct: pd.DataFrame) -> pd.DataFrame:
    """Returns = the spawners counted `direct` + all losses; a minimum where the catch is unknown.

    An unexplained loss, where one is estimated, already holds any catch that was never recorded.
    Spawners of unknown catch stand for the run if no true returns are within the years of the
    trend. Plotted beside true returns, they would show a false rise or fall.
    """
    gaps, estimates = stock.gaps, stock._estimates
    linked = [each.year for each in estimates if each.cell.loss == "unexplained"]
    catch_unknown = _has_gap(direct, gaps[gaps["missing"] & (gaps["loss"] == "retained")])
    catch_unknown &= ~direct.index.isin(linked)
    trend_from = stock.spawner_sources.index[-1] - generations.GENERATIONS * stock.generation_years
    if catch_unknown.iloc[-1] and not (whole_runs(stock._measured).index >= trend_from).any():
        return _with_deaths(direct, []).assign(basis=SPAWNERS_ALONE)
    runs = direct.copy()
    runs[FISH] += by_size(stock.losses).reindex(runs.index, fill_value=0)
    runs = _with_deaths(runs, estimates)
    return runs.assign(bound=runs["bound"].mask(catch_unknown, bounds.AT_LEAST))
