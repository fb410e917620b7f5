"""From eggs to the stock's zone, and how sure that is."""

import math
from collections.abc import Collection
from functools import cache
from typing import TYPE_CHECKING

import pandas as pd

from grilse import inputs
from grilse.assessment import _run
from grilse.methods import bounds, escapement, fecundity, requirement, uncertainty
from grilse.methods.escapement import SIZES

if TYPE_CHECKING:
    from grilse.assessment._assessment import Assessment

_SAME_ESTIMATE = 0.15  # a reported total this near its year's tagging estimate shares its error


def least_percent(stock: "Assessment") -> pd.Series:
    """The floor of each upper bound: its percentage had every unknown loss been at its worst.

    At worst every fish is released once. On the island, at worst the catch is the highest share
    that any bundled river has retained. A year with any other unknown loss has no floor.
    """
    missing = stock.spawner_gaps[stock.spawner_gaps["missing"]]
    if missing.empty or math.isnan(stock.requirement):
        return stock.percent.iloc[:0]
    assumed = stock.assumptions
    worst = {(size, "released"): assumed._worst_release_mortality for size in SIZES}
    if stock.on_island and assumed.estimate_losses:
        worst |= {(size, "retained"): share for size, share in _highest_retained().items()}
    fish = stock.sized_spawners.loc[stock.spawners["bound"] == bounds.AT_MOST, list(SIZES)]
    fish = fish[fish.index.isin(missing["year"])]
    for (size, loss), gaps in missing.groupby(["size", "loss"]):
        runs = stock._sized_sources[size].reindex(fish.index)
        fish[size] -= (worst.get((size, loss), math.nan) * runs).where(
            fish.index.isin(gaps["year"]), 0
        )
    eggs = fecundity.egg_deposition(fish.clip(lower=0), stock.biology)["all"] * stock._egg_scale
    return requirement.percent_achieved(eggs, stock.requirement).dropna()


def zones(stock: "Assessment") -> pd.DataFrame:
    percent = stock.percent.dropna()
    zone = percent.map(stock._zone_of).astype("str")
    bound = bounds.of(stock.eggs).reindex(percent.index, fill_value="")
    lowest = stock.least_percent.reindex(percent.index).map(stock._zone_of)
    zone_bound = [
        "" if each == least else bounds.of_zone(each, kind)
        for each, least, kind in zip(zone, lowest, bound, strict=True)
    ]
    return pd.DataFrame({"percent": percent, "zone": zone, "bound": bound}).assign(
        zone_bound=pd.array(zone_bound, dtype="str"),
        estimated=stock.spawners["estimated"].reindex(percent.index, fill_value=False),
    )


def simulation(stock: "Assessment") -> uncertainty.EggSimulation:
    assumed, runs = stock.assumptions, stock._sized_sources
    seen = _run.fish_counted(stock.counts, stock._measured).add_suffix("_seen")
    basis = runs["basis"].mask(_from_tags(stock), "tagging")
    return uncertainty.EggSimulation(
        runs.assign(basis=basis, egg_scale=stock._egg_scale).join(seen),
        stock.sized_spawners,
        stock.biology,
        stock.records.angling,
        _run.tagging(stock.records),
        release_mortality=assumed.release_mortality,
        mortality_range=(assumed.release_mortality_low, assumed.release_mortality_high),
        seed=assumed.seed,
        borrowed=stock.borrowed_spread,
        large_share=stock.large_share,
        estimated=stock._spawner_estimates,
    )


def unknown_errors(stock: "Assessment") -> pd.DataFrame:
    """By year, a flag for each reason that the error in its eggs cannot be simulated."""
    runs = stock._sized_sources
    unmeasured = ~(_has_limits(stock.spawner_sources.reindex(runs.index)) | _from_tags(stock))
    as_counted = _reports_counts(stock) & ~runs.index.isin(stock.beyond_count.index)
    counted = runs["basis"].isin(["count", "spawners"]) | as_counted
    reasons = {
        "sample": runs.index.isin(stock.unused_samples),
        "adjusted": unmeasured & (runs["status"] == "adjusted"),
        "reported": unmeasured & ~counted,
    }
    return pd.DataFrame(reasons, runs.index)


def limits(stock: "Assessment", years: Collection[int]) -> pd.DataFrame:
    """The intervals of those `years`. A bound has one end, and no probabilities of the zones."""
    unknown = stock._unknown_errors
    rows = stock.simulation.status(
        stock.requirement,
        upper=stock.upper_reference,
        without=unknown.index[unknown.any(axis=1) | ~unknown.index.isin(years)],
        minimums=True,
    )
    bound = bounds.of(stock.eggs).reindex(rows.index, fill_value="")
    rows.loc[bound != "", list(uncertainty.ZONES)] = math.nan
    rows.loc[bound.isin([bounds.AT_MOST, bounds.ROUGHLY]), "low"] = math.nan
    rows.loc[bound.isin([bounds.AT_LEAST, bounds.ROUGHLY]), "high"] = math.nan
    return rows.assign(bound=bound)


@cache
def bundled() -> inputs.Records:
    """The published rivers, from which any river borrows what its own record cannot show."""
    return inputs.load()


@cache
def bundled_spread() -> dict[str, float]:
    runs = escapement.whole_runs(bundled().returns)
    return uncertainty.spread_between_years(bundled().biology, runs)


@cache
def _highest_retained() -> dict[str, float]:
    """By size, the highest share of returns that anglers retained in any bundled river and year."""
    catch = bundled().angling.query("section != 'outside'").groupby(["river", "year"])
    runs = escapement.whole_runs(bundled().returns).set_index(["river", "year"])
    return {
        size: float((catch[f"{size}_retained"].sum() / runs[size][runs[size] > 0]).max())
        for size in SIZES
    }


def _from_tags(stock: "Assessment") -> pd.Series:
    """Whether each year's interval comes from its tagging study."""
    runs = stock._sized_sources
    if stock.records.tagging.empty:
        return pd.Series(False, runs.index)
    estimate = stock.tagging_studies["small"].reindex(runs.index)
    same = (runs["small"] / estimate - 1).abs() <= _SAME_ESTIMATE
    reported = (runs["basis"] == "reported") & ~_has_limits(runs)
    return same & (reported | (runs["basis"] == "tagging"))


def _reports_counts(stock: "Assessment") -> bool:
    """Whether reported totals are assumed to be counts: the river has some, and no estimates."""
    others = stock._measured[stock._measured["basis"] != "count"]
    estimated = len(stock.records.tagging) or others.filter(regex="_(low|high)$").count().any()
    return bool(len(stock.counts)) and not estimated


def _has_limits(runs: pd.DataFrame) -> pd.Series:
    """Whether each year has a 95% interval: for all, for small, or for large if small is 0."""
    held = {
        size: runs[f"{size}_low"].notna() & runs[f"{size}_high"].notna() & (runs[size] > 0)
        for size in ("all", *SIZES)
    }
    return held["all"] | held["small"] | (held["large"] & (runs["small"] == 0))
