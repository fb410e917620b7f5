"""What an assessment assumed, estimated or could not know, as codes with their sizes and years."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import pandas as pd
from scipy import special

from grilse.assessment._account import SPAWNERS_ALONE
from grilse.methods import _blend, bounds, fish_samples, forecast
from grilse.methods.escapement import _AT_FACILITY, SIZES, whole_runs
from grilse.methods.gaps import _REGULAR

if TYPE_CHECKING:
    from grilse.assessment._assessment import Assessment

_SIGNIFICANT = 0.05
_NOT_BY_CHANCE = 20  # fish; in a usual run of this many, a zero may be a year that went uncounted

_Found = Iterator[tuple[str, str, Iterable[int]]]  # a code, a size and its years


def of_account(stock: "Assessment") -> pd.DataFrame:
    steps = (_of_runs, _of_bounds, _of_estimates, _of_gaps, _of_sections, _of_removals, _of_eggs)
    return _frame(*(found for step in steps for found in step(stock)))


def of_forecast(stock: "Assessment") -> pd.DataFrame:
    found: list[tuple[str, str, Iterable[int]]] = []
    for size, made in stock.forecasts.items():
        runs, held = whole_runs(stock._sized_returns)[size].dropna(), forecast.held(made.hindcasts)
        if runs.index[-1] < stock.year:
            found.append(("forecast from an earlier year", size, runs.index[-1:]))
        if len(held) and special.bdtr(held.sum(), len(held), _blend.LEVEL) < _SIGNIFICANT:
            found.append(("forecast often missed", size, held.index[~held]))
        if runs.median() >= _NOT_BY_CHANCE:
            found.append(("forecast from a zero", size, runs.index[runs == 0]))
    if stock.forecasts and stock.closure and stock.year < stock.closure.moratorium_year:
        found.append(("commercial fishery goes on", "all", [stock.year + 1]))
    return _frame(*found)


def _frame(*found: tuple[str, str, Iterable[int]]) -> pd.DataFrame:
    rows = dict.fromkeys((code, size, int(year)) for code, size, years in found for year in years)
    return pd.DataFrame(list(rows), columns=["code", "size", "year"]).astype({"year": "int64"})


def _of_runs(stock: "Assessment") -> _Found:
    runs, sources = stock.returns, stock.spawner_sources
    yield "conflict", "all", stock.conflicts.index
    yield "beyond count", "all", stock.beyond_count.index
    yield "spawners alone", "all", runs.index[runs["basis"] == SPAWNERS_ALONE]
    yield "returns from spawners", "all", runs.index[runs["basis"] == "spawners"]
    direct = sources.index[sources["basis"] == "spawners"]
    yield "counted spawners", "all", direct.intersection(stock._measured.index)
    counted = sources.loc[sources["basis"] == "count", list(SIZES)]
    differs = (counted - stock._measured.loc[counted.index, list(SIZES)]).abs() >= 1
    yield "spawners from count", "all", counted.index[differs.any(axis=1)]


def _of_bounds(stock: "Assessment") -> _Found:
    fish, misplaced = stock.spawners, stock.spawner_gaps.query("misplaced")["year"]
    bound, is_partial = fish["bound"], fish["status"] == "partial"
    yield "spawners at most", "all", fish.index[bound == bounds.AT_MOST]
    yield "spawners roughly", "all", fish.index[bound == bounds.ROUGHLY]
    yield "spawners at least", "all", fish.index[(bound == bounds.AT_LEAST) & is_partial]
    may_be_low = bound.isin([bounds.AT_LEAST, bounds.ROUGHLY]) & ~is_partial
    yield "section unknown", "all", fish.index[may_be_low].intersection(misplaced)


def _of_estimates(stock: "Assessment") -> _Found:
    """A code for each estimated loss: some fish, none, or a catch moved below the facility."""
    fish = defaultdict(list)
    for each in stock._estimates:
        fish[each.cell.loss, each.cell.size, each.year].append(each.fish)
    for (loss, size, year), numbers in fish.items():
        if min(numbers) < 0:
            yield "section estimated", "all", [year]
        else:
            yield f"{loss} estimated" if any(numbers) else "none as in other years", size, [year]


def _of_gaps(stock: "Assessment") -> _Found:
    """The gaps that are not estimated: those that make a bound, and those assumed to be none."""
    gaps, unknown = stock.gaps, stock.spawner_gaps[stock.spawner_gaps["missing"]]
    yield "returns are minimum", "all", gaps["year"][gaps["lowers_count"]]
    key = ["year", "size", "loss"]
    named = pd.MultiIndex.from_frame(pd.concat([unknown, gaps[gaps["estimated"]]])[key])
    others = gaps.set_index(key).index.isin(named) | gaps["lowers_count"] | gaps["misplaced"]
    others |= gaps["year"].map(stock.returns["basis"]) == SPAWNERS_ALONE
    for state, found in (("unknown", unknown), ("none", gaps[~others])):
        for (loss, size), rows in found.groupby(["loss", "size"]):
            yield f"{loss} {state}", str(size), rows["year"]


def _of_sections(stock: "Assessment") -> _Found:
    """What is assumed of the side of the counting facility on which a catch was taken."""
    angling, gaps = stock.records.angling, stock.gaps
    counted = stock.returns.index[stock.returns["basis"].isin(_AT_FACILITY)]
    estimated, section = gaps[gaps["estimated"]], angling["section"]
    below = gaps.query("side == 'below' & loss == 'retained' & size == 'small'")
    yield "none below", "all", counted.intersection(below.query("~(estimated | matters)")["year"])
    above = [*angling["year"][section.isin(["above", ""])]]
    above += [*estimated["year"][estimated["side"] == "above"]]
    only_below = counted.intersection(angling["year"][section == "below"]).difference(above)
    yield "none above", "all", only_below
    caught = angling.filter(regex="_(retained|released)$").sum(axis=1) > 0
    unplaced = counted.intersection(angling["year"][caught & (section == "")])
    yield "no section", "all", unplaced.difference(estimated["year"][estimated["misplaced"]])


def _of_removals(stock: "Assessment") -> _Found:
    """A removal that was regular, and has had no row for too long to be estimated."""
    removals = stock.gaps.query("loss == 'removed'")
    removals = removals.assign(goes_on=removals["estimated"] | removals["missing"])
    lapsed = removals[~removals.groupby(["year", "kind"])["goes_on"].transform("any")]
    for cell, by_year in stock._estimator.fish.items():
        made = [year for year, number in by_year.items() if number > 0]
        if cell.loss == "removed" and len(made) >= _REGULAR and max(made) == max(by_year):
            since = lapsed["year"].between(max(made) + 1, max(made) + stock._reach)
            yield "removal stopped", "all", lapsed["year"][since & (lapsed["kind"] == cell.kind)]


def _of_eggs(stock: "Assessment") -> _Found:
    yield "usual share", "all", stock.large_share.index
    used, given = stock.biology_used.reset_index(), stock.records.biology
    samples = ["sexed_n", "female_weight_n", "eggs_per_kg_n"]
    dropped = given[samples].notna() & fish_samples._without_weak_samples(given)[samples].isna()
    for size in SIZES:
        rows = used[used["size"] == size]
        yield "unused sample", size, rows["year"][rows["unused"]]
        yield "weak sample", size, given["year"][dropped.any(axis=1) & (given["size"] == size)]
        own = stock.biology[stock.biology["size"] == size]
        sampled = own.dropna(subset=["year", "proportion_female", "female_weight_kg"])["year"]
        by_default = rows["year"][rows["by_default"]]
        yield "default biology", size, by_default[~by_default.isin(sampled)]
        yield "default fecundity", size, by_default[by_default.isin(sampled)]
