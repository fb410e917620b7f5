"""Next year: the forecast, the harvest options, and whether any retention option may be given."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from grilse.assessment import _edits, _place, _status
from grilse.assessment._account import SPAWNERS_ALONE
from grilse.errors import InputError
from grilse.methods import _unrecorded, fecundity, forecast, harvest
from grilse.methods.escapement import SIZES, whole_runs, with_all
from grilse.methods.forecast import Place
from grilse.methods.uncertainty import DRAWS

if TYPE_CHECKING:
    from grilse.assessment._assessment import Assessment


def other_rivers(stock: "Assessment") -> forecast.OtherRivers:
    """The bundled rivers but this one, up to its year, and its `neighbours`.

    A user's other rivers come in only by name, so that a new count for one river does not change
    the advice for every other.
    """
    published = _status.bundled()
    dated = [rows[rows["year"] <= stock.year] for rows in (published.returns, published.smolts)]
    tables = (*dated, published.smolt_ages)
    others = forecast.OtherRivers(*(table[table["river"] != stock.river] for table in tables))
    for neighbour in stock.neighbours:
        others = forecast.with_river(others, neighbour.records, neighbour.returns)
    return others


def forecasts(stock: "Assessment") -> dict[str, forecast.Forecast]:
    # A closure that is set for a river elsewhere is not that of the bundled rivers.
    as_set = stock._closure_as_set if stock.on_island else {}
    closure = _place.figures(_place.closure(pd.Series(), True, **as_set))
    island = Place(**closure, same_sea=stock.on_island)
    places = dict.fromkeys(stock.other_rivers.returns["river"].unique(), island) | {
        each.river: Place(**_place.figures(each.closure), on_island=each.on_island)
        for each in stock.neighbours
    }
    made = forecast.next_year(
        stock._sized_returns,
        stock.sized_spawners,
        stock.smolts,
        stock.smolt_ages,
        stock.other_rivers,
        year=stock.year,
        on_island=stock.on_island,
        places=places,
        **_place.figures(stock.closure),
    )
    if "forecast" in stock.edited and not set(made) <= set(stock.forecast.index):
        raise InputError(
            "Forecast has other sizes than the returns that were assigned after it. Assign the "
            "returns first, and then the forecast."
        )
    return made


def forecast_overtaken(stock: "Assessment") -> bool:
    predicted = stock.predicted_count
    main = "all" if "all" in predicted else "large" if stock.mostly_large else "small"
    if main not in predicted or stock.seasons.index[-1] != stock.year + 1:
        return False
    counts = with_all(whole_runs(stock.counts.set_index("year")))[main]
    ratios = whole_runs(stock.returns)[main] / counts[counts > 0]
    per_fish_counted = max(1, ratios.dropna().tail(stock.generation_years).mean())
    return bool(predicted[main].total * per_fish_counted < stock.forecast["low"].get(main, 0))


def unexplained(stock: "Assessment", year: int) -> dict[str, _unrecorded.Usual]:
    """By size, the unexplained loss to expect in `year`, with any cut the author made."""
    counted = stock.spawner_sources.index[stock.spawner_sources["basis"] == "spawners"]
    if counted.empty and "spawners" not in stock.edited:
        return {}
    rows = stock.account
    if "spawners" not in stock.edited:
        rows = rows[rows["unexplained_state"].eq("recorded") & rows.index.isin(counted, "year")]
    lost = rows["unexplained"].mask(rows["unexplained_state"] == "none assumed", 0) + rows["edited"]
    lost = lost.dropna()
    found = {}
    for size in lost.index.unique("size"):
        spawners = rows["spawners"].xs(size, level="size")
        known = lost.xs(size, level="size").to_dict(), spawners.to_dict()
        latest = spawners.dropna().iloc[-1]
        found[size] = _unrecorded.usual_unexplained(*known, year, latest, stock._reach)
    return {size: rate for size in (*SIZES, "all") if (rate := found.get(size, found.get("all")))}


def surviving(stock: "Assessment", year: int) -> dict[str, np.ndarray]:
    """By size, draws of the share of the fish that survive the unexplained loss."""
    normal = _unrecorded.errors(stock.assumptions.seed, year, DRAWS)["unexplained"]
    rates = unexplained(stock, year).items()
    return {size: 1 / (1 + rate.ratio * np.exp(rate.sd * normal)) for size, rate in rates}


def next_season(stock: "Assessment") -> harvest._NextSeason:
    years, simulation = stock.generation_years, stock.simulation
    if "forecast" in stock.edited:
        runs = forecast._draws_for(stock.forecast, stock.forecasts, stock.assumptions.seed)
    else:
        runs = forecast.draws(stock.forecasts, seed=stock.assumptions.seed)
    return harvest._NextSeason(
        runs,
        simulation._draw_eggs_per_spawner(years),
        simulation.release_mortality,
        _fishery(stock),
        stock.requirement,
        stock.assumptions.removal_reference,
        stock.upper_reference,
        surviving=surviving(stock, stock.year + 1),
        sex_chance=dict(zip(SIZES, simulation._draw_sex_chance(stock.year), strict=True)),
    )


def _fishery(stock: "Assessment") -> harvest.Fishery:
    """The recent fishery, with removals raised to this year's estimate and next year's record."""
    angling = stock.records.angling[stock.records.angling["year"] <= stock.year]
    removals, years = stock.records.removals, stock.generation_years
    fishery = harvest.recent_fishery(stock._sized_returns, angling, removals, years)
    if stock.returns["basis"].get(stock.year) == SPAWNERS_ALONE:
        # A forecast of spawners is already net of whatever the river has been losing.
        fishery = harvest.Fishery(dict.fromkeys(SIZES, 0), dict.fromkeys(SIZES, 0), [])
    removed = {
        size: fish + stock._added_losses[size] for size, fish in fishery.other_removals.items()
    }
    if any(each.year == stock.year and each.cell.loss == "removed" for each in stock._estimates):
        latest = stock.account.loc[stock.year, "removed"]
        removed = {size: max(fish, latest[size]) for size, fish in removed.items()}
    for cell, by_year in stock._estimator.fish.items():
        if cell.loss == "removed" and stock.year + 1 in by_year:
            removed[cell.size] += max(by_year[stock.year + 1] - by_year.get(stock.year, 0), 0)
    return replace(fishery, other_removals=removed)


def added_losses(stock: "Assessment", size: str) -> float:
    """The mean that the author added to the latest generation's losses, ignoring any reduction."""
    if "losses" not in stock.edited or stock.returns["basis"].get(stock.year) == SPAWNERS_ALONE:
        return 0.0
    added = _edits.added(stock.losses, stock._losses_on_record)[size]
    recent = added.loc[stock.year - stock.generation_years + 1 : stock.year]
    return float(recent[recent > 0].mean()) if (recent > 0).any() else 0.0


def last_biology(stock: "Assessment") -> int:
    years = range(min([stock.year, *stock.biology["year"].dropna()]), stock.year + 1)
    eggs = fecundity.eggs_per_spawner(stock.biology, years).dropna(axis=1, how="all")
    return min((int(eggs[size].dropna().index[-1]) for size in eggs), default=stock.year)


def objection(stock: "Assessment") -> str:
    if stock.zone == "critical" and not stock.zone_bound:
        return "critical"
    if old := _old_data(stock):
        return old
    if not stock.zone:
        return "unknown zone"
    if stock.may_be_critical:
        return "unused sample" if stock.year in stock.unused_samples else "may be critical"
    if stock.conflicts["serious"].get(stock.year, False):
        return "conflict"
    return _missing_input(stock)


def harvest_options(stock: "Assessment") -> pd.DataFrame:
    if not stock.requirement > 0 or _old_data(stock) or _missing_input(stock):
        return pd.DataFrame()
    if stock.objection:
        options = stock.next_season.options(stock.assumptions.risk, catches=())
        return options.assign(largest=False, at_ceiling=False)
    return stock.next_season.options(stock.assumptions.risk)


def _old_data(stock: "Assessment") -> str:
    """The objection to data that are over a generation old; empty if none are."""
    if stock.is_old(stock.last_whole_run.get(stock.leading_size, stock.year)):
        return "old run"
    return "old biology" if stock.is_old(stock.last_biology) else ""


def _missing_input(stock: "Assessment") -> str:
    """The objection that next year's risk cannot be worked out; empty if it can."""
    if "small" not in stock.quoted_forecast.index:
        return "no forecast"
    if stock.last_whole_run.get("small") != stock.year:
        return "year left out"  # the run may have fallen in a year that the forecast has not seen
    return "" if stock.next_season.can_be_assessed else "no biology"
