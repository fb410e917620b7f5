"""How a season in progress may end: draws of its final count, taken through the river's account."""

import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from grilse.assessment import _outlook
from grilse.assessment._assessment import Assessment
from grilse.methods import _deposition, _unrecorded, bounds, requirement, run_timing
from grilse.methods._unrecorded import SIDES
from grilse.methods.escapement import SIZES
from grilse.methods.in_season import Prediction
from grilse.methods.uncertainty import DRAWS


class _Losses(NamedTuple):
    """Draws of deaths `below` the facility, fish `taken` above it, and the share `surviving`."""

    below: np.ndarray
    taken: np.ndarray
    surviving: np.ndarray
    is_known: bool


def outcome(
    stock: Assessment, year: int, parts: dict[str, Prediction], earlier: pd.Index
) -> dict[str, Any]:
    """The predicted run and the probability of each reference point, from the sizes in `parts`.

    `earlier` are the finished seasons to go by. Nothing is predicted if each was only a partial
    count, as a trap's catch is, since none then shows what share of the run is counted.
    """
    earlier = earlier[stock.returns["status"].reindex(earlier) != "partial"]
    if earlier.empty:
        return {}
    # One quantile serves both sizes, as a run that is late or early is so for both.
    levels = (np.arange(DRAWS) + 0.5) / DRAWS
    pick = np.random.default_rng(stock.assumptions.seed).random(DRAWS)
    fish, losses = {}, {}
    for size, predicted in parts.items():
        counts = predicted.quantile(levels)
        fish[size] = counts * _drawn(_per_fish_counted(stock, size, earlier), pick, 1)
        to_come = np.clip(1 - predicted.count / np.maximum(counts, 1), 0, 1)
        losses[size] = _losses(stock, year, size, fish[size], to_come)
    runs = np.percentile(sum(fish[size] + losses[size].below for size in parts), [50, 2.5, 97.5])
    figures = dict(zip(("run", "run_low", "run_high"), runs, strict=True))
    return figures | _chances(stock, year, fish, losses, pick)


def _per_fish_counted(stock: Assessment, size: str, earlier: pd.Index) -> pd.Series:
    """The fish at the facility for each one in the daily counts, which may be a trap's catch."""
    rows = stock.account.xs(size, level="size").reindex(earlier)
    passed = (rows["returns"] - rows["lost_below"]).where(rows["returns_state"] != "unknown")
    # An unknown loss below the facility makes the returns a minimum, but not the fish that passed.
    ratios = rows["counted"].fillna(passed) / run_timing.final_counts(stock.count_to_date[size])
    return ratios.dropna().tail(stock.generation_years)


def _losses(
    stock: Assessment, year: int, pool: str, fish: np.ndarray, to_come: np.ndarray
) -> _Losses:
    """The losses entered so far, and the usual ones on the share of the run that is `to_come`.

    A loss with no entry this season is the usual one on the whole run.
    """
    sizes = SIZES if pool == "all" else (pool,)
    entered = {
        cell: by_year[year]
        for cell, by_year in stock._estimator.fish.items()
        if cell.size in sizes and year in by_year
    }
    mortality = {"released": stock.simulation.release_mortality}
    deaths: dict[str, Any] = dict.fromkeys(SIDES, 0.0)
    for cell, number in entered.items():
        deaths[cell.side] = deaths[cell.side] + number * mortality.get(cell.loss, 1)

    usual, wanted = _usual(stock, year, pool, sizes, float(np.median(fish)))
    left = max(np.median(fish) - sum(each.deaths for each in usual if each.cell.side == "above"), 1)
    normal = _unrecorded.errors(stock.assumptions.seed, year, DRAWS)
    rates: dict[str, Any] = dict.fromkeys(SIDES, 0.0)
    for each in usual:
        cell, drawn = each.cell, each.deaths * np.exp(each.sd * normal[each.cell.loss])
        if each.in_proportion:
            rates[each.cell.side] += drawn / left * (to_come if cell in entered else 1)
        elif cell in entered:  # what is left of the usual removal, while there are fish for it
            deaths[each.cell.side] += np.clip(each.deaths - entered[cell], 0, to_come * fish)
        else:
            deaths[each.cell.side] += drawn
    surviving = 1 / (1 + rates["above"])
    below = deaths["below"] + rates["below"] * np.maximum(fish - deaths["above"], 0) * surviving
    unknown = wanted - {each.cell for each in usual} - set(entered)
    return _Losses(below, deaths["above"], surviving, all(cell.side == "below" for cell in unknown))


def _usual(
    stock: Assessment, year: int, pool: str, sizes: tuple[str, ...], fish: float
) -> tuple[list[_unrecorded.Estimate], set[_unrecorded.Cell]]:
    """The season's losses as estimated from earlier years, and the losses that need an estimate."""
    one = stock.records
    angling, removals = (rows[rows["year"] < year] for rows in (one.angling, one.removals))
    gaps = stock._gaps(angling, removals, [year])
    gaps = gaps[(gaps["missing"] | gaps["lowers_count"]) & gaps["size"].isin(sizes)]
    cells = dict.fromkeys(_unrecorded.cells(gaps), False)
    estimator = stock._estimator_from(angling, removals)
    return estimator.of_year(year, pool, fish, cells, ["above"]), set(cells)


def _chances(
    stock: Assessment,
    year: int,
    fish: dict[str, np.ndarray],
    losses: dict[str, _Losses],
    pick: np.ndarray,
) -> dict[str, Any]:
    if math.isnan(stock.requirement) or stock.spawners.empty:
        return {}
    per_spawner = _eggs_per_spawner(stock, pick)
    known = [size for size in fish if size in per_spawner]
    recent = stock.spawners.tail(stock.generation_years)
    too_low = "all" not in known and any(s not in known and recent[s].ne(0).any() for s in SIZES)
    # A river that has only been closed gives no rate of angling, and is assumed to stay closed.
    was_bound = recent["bound"].iloc[-1] in (bounds.AT_MOST, bounds.ROUGHLY)
    too_high = was_bound and not all(losses[size].is_known for size in known)
    if not known or (too_low and too_high):
        return {}
    unexplained = _outlook.surviving(stock, year)
    chances = dict(zip(SIZES, stock.simulation._draw_sex_chance(year), strict=True))
    eggs = sum(
        _deposition.eggs(
            fish[size],
            losses[size].taken,
            losses[size].surviving * unexplained.get(size, 1),
            per_spawner[size],
            chances.get(size, chances["small"]),
        )
        for size in known
    )
    percent = 100 * eggs / stock.requirement
    return {
        "percent": np.median(percent),
        "limit": np.mean(percent >= requirement.LIMIT_REFERENCE),
        "upper": np.mean(percent > stock.upper_reference),
        "bound": bounds.AT_MOST if too_high else bounds.AT_LEAST if too_low else "",
    }


def _eggs_per_spawner(stock: Assessment, pick: np.ndarray) -> dict[str, np.ndarray]:
    years = stock.generation_years
    by_size = stock.simulation._draw_eggs_per_spawner(years)
    drawn = {size: by_size[size].to_numpy() for size in by_size}
    drawn["all"] = _drawn((stock.eggs["all"] / stock.spawners["all"]).dropna().tail(years), pick)
    # With no split of the count, the error of the commoner size stands for that of both.
    main = drawn.get("large" if stock.mostly_large else "small")
    if main is not None and main.mean() > 0:
        drawn["all"] = drawn["all"] * main / main.mean()
    return {size: eggs for size, eggs in drawn.items() if np.isfinite(eggs).all()}


def _drawn(by_year: pd.Series, pick: np.ndarray, otherwise: float = math.nan) -> np.ndarray:
    """One year's value for each draw."""
    known = by_year[np.isfinite(by_year)].to_numpy()
    return known[(pick * len(known)).astype(int)] if len(known) else np.full(DRAWS, otherwise)
