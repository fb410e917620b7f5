"""The account of a run as one table, with a row for each year and size."""

import math
from collections import defaultdict
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from grilse.assessment import _account
from grilse.assessment._run import _MARKED, FISH
from grilse.errors import InputError
from grilse.methods._unrecorded import LOSSES, SIDES
from grilse.methods.escapement import _AT_FACILITY, SIZES

if TYPE_CHECKING:
    from grilse.assessment._assessment import Assessment

_FIGURES = ["counted", "lost_below", "returns", *LOSSES, "edited", "spawners"]
_FIGURES += ["eggs_per_spawner", "eggs"]
_ROUNDING = 1e-6  # fish


def table(stock: "Assessment") -> pd.DataFrame:
    """`Assessment.account`: see docs/assess.md for its columns."""
    years = stock.returns.index.union(stock.spawners.index)
    index = pd.MultiIndex.from_product([years, FISH], names=["year", "size"])

    def by_size(frame: pd.DataFrame) -> np.ndarray:
        return frame[FISH].reindex(years).to_numpy(float).ravel()

    def by_year(flags: pd.Series) -> np.ndarray:
        return flags.reindex(years, fill_value=False).to_numpy(bool).repeat(len(FISH))

    rows = pd.DataFrame(_losses(stock, years), index, ["lost_below", *_COLUMNS])
    rows = rows.astype({name: float for name in rows if not name.endswith("_state")})
    returns, spawners, basis = (
        by_size(stock.returns),
        by_size(stock.spawners),
        stock.returns["basis"],
    )
    unedited = by_size(_unedited_spawners(stock))
    deaths = rows[["retained", "removed"]].sum(axis=1)
    deaths += stock.assumptions.release_mortality * rows["released"].fillna(0)
    rows = rows.assign(
        counted=(returns - rows["lost_below"]).where(by_year(basis.isin(_AT_FACILITY))),
        returns=returns,
        unexplained=(returns - deaths - unedited).round(9) + 0,
        edited=unedited - spawners,
        spawners=spawners,
        eggs_per_spawner=_eggs_per_spawner(stock, index),
        eggs=by_size(stock.eggs),
    )
    alone = by_year(basis == _account.SPAWNERS_ALONE)
    shown = (rows["unexplained"].abs() > _ROUNDING) | by_year(_has_both_measures(stock))
    shown &= ~alone & rows["unexplained_state"].ne("estimated")
    rows.loc[shown, "unexplained_state"] = "recorded"
    for step, fish in (("returns", stock.returns), ("spawners", stock.spawners)):
        unknown = rows[step].isna() | by_year(fish["bound"] != "") | (alone & (step == "returns"))
        states = {"unknown": unknown, "estimated": by_year(_is_estimated(fish, stock, step))}
        rows[f"{step}_state"] = np.select(list(states.values()), list(states), "recorded")
    return rows[[*_FIGURES, *rows.columns.difference(_FIGURES, sort=False)]]


def _is_estimated(fish: pd.DataFrame, stock: "Assessment", step: str) -> pd.Series:
    """Whether each year's figure rests on an estimate of its losses, or of its run."""
    sources = (fish if step == "returns" else stock.spawner_sources).reindex(fish.index)
    return fish["estimated"] | sources["basis"].isin(_MARKED) | (sources["status"] == "adjusted")


def _losses(stock: "Assessment", years: pd.Index) -> list[dict[str, Any]]:
    """Each loss with its state and 95% interval, and the deaths below the counting facility."""
    estimates, gaps = defaultdict(list), defaultdict(list)
    for each in stock._estimates:
        for size in {each.size, "all"}:
            estimates[each.year, size, each.loss].append(each)
    for gap in stock.gaps.itertuples():
        for size in (gap.size, "all"):
            gaps[gap.year, size, gap.loss].append(gap.missing or gap.lowers_count)
    losses, rows = stock.losses.to_dict("index"), []
    for year in years:
        for size in FISH:
            recorded = _recorded(stock, losses.get(year, {}), year, size)
            row = {"lost_below": recorded["below"]}
            for loss in LOSSES:
                key = year, size, loss
                row |= _cell(loss, recorded[loss], estimates[key], gaps[key])
                row["lost_below"] += sum(e.deaths for e in estimates[key] if e.side == "below")
            rows.append(row)
    return rows


def _recorded(stock: "Assessment", losses: dict, year: int, size: str) -> dict[str, float]:
    """The fish on record of each loss, NaN where there is no figure; and the deaths `below`."""
    sizes = SIZES if size == "all" else (size,)
    fish = {}
    for loss in LOSSES:
        cells = (stock._estimator.fish[each, loss, side] for each in sizes for side in SIDES)
        figures = [by_year[year] for by_year in cells if year in by_year]
        fish[loss] = sum(figures) if figures else math.nan
    below, above = (sum(losses.get(f"{each}_{side}", 0) for each in sizes) for side in SIDES)
    if "losses" in stock.edited:  # what the author added or took off is shown as a removal
        angled = pd.Series(fish)[["retained", "released"]] * [
            1,
            stock.assumptions.release_mortality,
        ]
        fish["removed"] = below + above - angled.sum()
    return fish | {"below": below}


def _cell(loss: str, recorded: float, estimates: list, is_unknown: list[bool]) -> dict[str, Any]:
    """One loss. An unknown one keeps whatever part of it is on record."""
    state = "none assumed" if math.isnan(recorded) else "recorded"
    state = "unknown" if any(is_unknown) else "estimated" if estimates else state
    cell: dict[str, Any] = {f"{loss}_state": state}
    known = 0 if math.isnan(recorded) and (estimates or state != "unknown") else recorded
    for end, reach in _account.ENDS.items():
        fish = known + sum(each.fish * each.factor(reach) for each in estimates)
        cell[f"{loss}_{end}".rstrip("_")] = fish if state == "estimated" or not end else math.nan
    return cell


_COLUMNS = [name for loss in LOSSES for name in _cell(loss, 0, [], [])]


def _unedited_spawners(stock: "Assessment") -> pd.DataFrame:
    if "spawners" not in stock.edited:
        return stock.spawners
    try:
        return stock._deducted()
    except InputError:  # the author has replaced spawners that the losses would overdraw
        return stock.spawners


def _has_both_measures(stock: "Assessment") -> pd.Series:
    direct = stock.spawner_sources["basis"] == "spawners"
    return direct & (stock._measures["basis"] != "spawners")


def _eggs_per_spawner(stock: "Assessment", index: pd.MultiIndex) -> pd.Series:
    """Each size's own; and for both together, what the year's spawners laid on average."""
    spawners = stock.spawners["all"]
    both = pd.concat({"all": stock._laid["all"] / spawners.where(spawners > 0)}, names=["size"])
    return pd.concat([stock.biology_used["eggs_per_spawner"], both]).swaplevel().reindex(index)
