"""The account of a run as one table, with a row for each year and size."""

import math
from collections import defaultdict
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from grilse.assessment import _account, _edits
from grilse.assessment._run import _MARKED, FISH
from grilse.errors import InputError
from grilse.methods._unrecorded import LOSSES
from grilse.methods.escapement import _AT_FACILITY

if TYPE_CHECKING:
    from grilse.assessment._assessment import Assessment

_FIGURES = ["counted", "lost_below", "returns", *LOSSES, "edited", "spawners"]
_FIGURES += ["eggs_per_spawner", "eggs"]
_ROUNDING = 1e-6  # fish


def table(stock: "Assessment") -> pd.DataFrame:
    """`Assessment.account`: see docs/assess.md for its columns."""
    years = stock.returns.index.union(stock.spawners.index)
    index = pd.MultiIndex.from_product([years, FISH], names=["year", "size"])

    def in_rows(frame: pd.DataFrame) -> np.ndarray:
        return frame[FISH].reindex(years).to_numpy(float).ravel()

    def by_year(flags: pd.Series) -> np.ndarray:
        return flags.reindex(years, fill_value=False).to_numpy(bool).repeat(len(FISH))

    rows = pd.DataFrame(_losses(stock, years), index, ["lost_below", *_COLUMNS])
    rows = rows.astype({name: float for name in rows if not name.endswith("_state")})
    returns, spawners = in_rows(stock.returns), in_rows(stock.spawners)
    basis = stock.returns["basis"]
    unedited = in_rows(_unedited_spawners(stock))
    deaths = rows[["retained", "removed"]].sum(axis=1)
    deaths += stock.assumptions.release_mortality * rows["released"].fillna(0)
    rows = rows.assign(
        counted=(returns - rows["lost_below"]).where(by_year(basis.isin(_AT_FACILITY))),
        returns=returns,
        unexplained=(returns - deaths - unedited).round(9) + 0,
        edited=unedited - spawners,
        spawners=spawners,
        eggs_per_spawner=_eggs_per_spawner(stock, index),
        eggs=in_rows(stock.eggs),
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
    recorded: dict[tuple, float] = defaultdict(float)
    estimates, unknown = defaultdict(list), set()
    for cell, by_year in stock._estimator.fish.items():
        for (year, fish), size in product(by_year.items(), (cell.size, "all")):
            recorded[year, size, cell.loss] += fish
    if "losses" in stock.edited:  # what the author added or took off is shown as a removal
        added = _edits.added(stock.losses, stock._losses_on_record).stack()
        for (year, size), fish in added[added != 0].items():
            recorded[year, size, "removed"] += fish
    for each in stock._estimates:
        for size in {each.cell.size, "all"}:
            estimates[each.year, size, each.cell.loss].append(each)
    for gap in stock.gaps[stock.gaps["matters"]].itertuples():
        unknown |= {(gap.year, size, gap.loss) for size in (gap.size, "all")}
    below = stock.losses.filter(like="_below").rename(columns=lambda name: name.split("_")[0])
    below = below.assign(all=below.sum(axis=1)).reindex(years, fill_value=0).to_dict()
    rows = []
    for year, size in product(years, FISH):
        row = {"lost_below": below[size][year]}
        for loss in LOSSES:
            key = year, size, loss
            row |= _cell(loss, recorded.get(key, math.nan), estimates[key], key in unknown)
            row["lost_below"] += sum(e.deaths for e in estimates[key] if e.cell.side == "below")
        rows.append(row)
    return rows


def _cell(loss: str, recorded: float, estimates: list, is_unknown: bool) -> dict[str, Any]:
    """One loss. An unknown one keeps whatever part of it is on record."""
    added = sum(each.fish for each in estimates)  # nil, if a catch was only moved below
    state = "none assumed" if math.isnan(recorded) else "recorded"
    state = "unknown" if is_unknown else "estimated" if added > _ROUNDING else state
    known = 0 if math.isnan(recorded) and (added or not is_unknown) else recorded
    cell: dict[str, Any] = {loss: known + added, f"{loss}_state": state}
    for end in ("low", "high"):
        fish = sum(each.fish * each.factor(_account.ENDS[end]) for each in estimates)
        cell[f"{loss}_{end}"] = known + fish if state == "estimated" else math.nan
    return cell


_COLUMNS = [name for loss in LOSSES for name in _cell(loss, 0, [], False)]


def _unedited_spawners(stock: "Assessment") -> pd.DataFrame:
    if "spawners" not in stock.edited:
        return stock.spawners
    try:
        return _account.spawners(stock)
    except InputError:  # the author has replaced spawners that the losses would overdraw
        return stock.spawners


def _has_both_measures(stock: "Assessment") -> pd.Series:
    direct = stock.spawner_sources["basis"] == "spawners"
    return direct & (stock._runs_less_losses["basis"] != "spawners")


def _eggs_per_spawner(stock: "Assessment", index: pd.MultiIndex) -> pd.Series:
    """Eggs per spawner of each size; for `all`, the mean over the year's spawners."""
    eggs, spawners = stock._eggs_by_biology["all"], stock.spawners["all"]
    both = pd.concat({"all": eggs / spawners.where(spawners > 0)}, names=["size"])
    return pd.concat([stock.biology_used["eggs_per_spawner"], both]).swaplevel().reindex(index)
