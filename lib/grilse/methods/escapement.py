"""Total returns to one river, and the fish left to spawn."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from grilse.errors import InputError
from grilse.inputs import Records
from grilse.methods import bounds, mark_recapture

SIZES = ("small", "large")
_LIMITS = ["small_low", "small_high", "large_low", "large_high"]
# Within one layer, the better source comes last. A partial count is the weakest of all.
_PREFERENCE = {"tagging": 1, "recaptures": 2, "count": 3, "reported": 4}
_TOTALS = {"total": "all", "total_low": "all_low", "total_high": "all_high"}
_SHARE_YEARS = 10
_AT_FACILITY = ("count", "recaptures")  # bases that miss the fish lost below the facility


def losses(
    angling: pd.DataFrame,
    removals: pd.DataFrame | None = None,
    *,
    release_mortality: float,
    release_mortality_from: int | None = None,
) -> pd.DataFrame:
    """Fish killed below and above the counting facility, by year.

    Losses = retained catch + `release_mortality` × released catch + other removals (97/41,
    equations 1 and 2). Rows with no section are above (`section_assumed`); those `outside` are
    left out. What is not recorded cannot be deducted: `catch_known` says whether a year's
    retained catch is.
    """
    angling = angling[angling["section"] != "outside"]
    mortality = release_mortality * (angling["year"] >= (release_mortality_from or 0))
    killed = angling[["year", "section"]].copy()
    for size in SIZES:
        released = angling[f"{size}_released"].fillna(0)
        killed[size] = angling[f"{size}_retained"].fillna(0) + mortality * released
    if removals is not None and len(removals):
        killed = pd.concat([killed, removals.loc[removals["section"] != "outside", killed.columns]])
    below = killed["section"] == "below"
    sides = {
        f"{size}_{side}": killed[size].where(rows, 0)
        for size in SIZES
        for side, rows in (("below", below), ("above", ~below))
    }
    by_year = pd.DataFrame(sides).groupby(killed["year"].to_numpy()).sum().rename_axis("year")
    unplaced = angling.loc[angling["section"] == "", "year"]
    return by_year.assign(
        catch_known=by_year.index.isin(_years_with_catch(angling)),
        section_assumed=by_year.index.isin(unplaced),
    )


def total_returns(
    counts: pd.DataFrame,
    losses: pd.DataFrame,
    *,
    reported: pd.DataFrame | None = None,
    tagging: pd.DataFrame | None = None,
    angling: pd.DataFrame | None = None,
    recaptured: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """Returns of `small`, `large` and `all` salmon by year, with each year's `basis` and `status`.

    From a count, returns = count + losses below the facility (97/41, equation 1). `reported`
    totals are taken as given, and `tagging` (with `angling`) gives a mark-recapture estimate.
    `recaptured` has estimates from traps, which stand for the facility as a count does. Where a
    year has several, the latest layer wins; within it, reported, then count, recaptured and
    tagging. A `total` with no sizes gives `all` alone.
    """
    sources = [_from_counts(counts, losses)]
    if reported is not None:
        sources.append(reported.set_index("year").assign(basis="reported"))
    if recaptured is not None and len(recaptured):
        sources.append(_from_counts(recaptured, losses).assign(basis="recaptures"))
    best = _best_of_each_year(sources)
    if tagging is not None and angling is not None and len(tagging):
        best = _best_of_each_year([best, _from_tagging(tagging, angling, best)])
    columns = [*SIZES, "all", *_LIMITS, "all_low", "all_high", "basis", "status", "layer_name"]
    best = with_all(best).reindex(columns=columns)
    return best.assign(proportion_large=best["large"] / best["all"])


def with_all(rows: pd.DataFrame) -> pd.DataFrame:
    """An input table with `all`: the sum of its sizes, or else its `total`."""
    rows = rows.rename(columns=_TOTALS)
    return rows.assign(all=(rows["small"] + rows["large"]).fillna(rows.get("all", np.nan)))


def unsplit(by_year: pd.DataFrame) -> pd.Series:
    """Whether each year has a total but no sizes."""
    rows = by_year.reindex(columns=["all", *SIZES])
    return rows["all"].notna() & rows[list(SIZES)].isna().all(axis=1)


def usual_share(by_year: pd.DataFrame, years: Iterable[int]) -> pd.DataFrame:
    """For each of `years`, the mean `share` of large salmon in the nearest ten whole runs.

    `spread` is the SD of their logits, and `years` their number, from `first` to `last`.
    """
    runs = whole_runs(by_year)[list(SIZES)].dropna()
    runs = runs[runs.sum(axis=1) > 0]
    rows = {}
    for year in years if len(runs) else ():
        near = runs.iloc[np.argsort(abs(runs.index - year), kind="stable")[:_SHARE_YEARS]]
        logits = np.log((near["large"] + 0.5) / (near["small"] + 0.5))
        share = (near["large"] / near.sum(axis=1)).mean()
        rows[year] = (share, logits.std(), len(near), near.index.min(), near.index.max())
    columns = ["share", "spread", "years", "first", "last"]
    return pd.DataFrame(rows.values(), pd.Index(rows, "int64", name="year"), columns, dtype=float)


def river_returns(
    records: Records, release_mortality: float, *, counts: pd.DataFrame | None = None
) -> pd.DataFrame:
    """`total_returns` from one river's yearly tables, with any `counts` in place of its own."""
    lost = losses(records.angling, records.removals, release_mortality=release_mortality)
    others = {"reported": records.returns, "tagging": records.tagging, "angling": records.angling}
    return total_returns(records.counts if counts is None else counts, lost, **others)


def spawners(returns: pd.DataFrame, losses: pd.DataFrame) -> pd.DataFrame:
    """Spawners = returns − every loss in the river (97/41 and 96/106, equation 2).

    Where `catch_known` is false, no retained catch was deducted and the figure is an upper bound.
    """
    lost = losses.select_dtypes("number").reindex(returns.index, fill_value=0.0)
    left = pd.DataFrame(
        {size: returns[size] - lost[f"{size}_below"] - lost[f"{size}_above"] for size in SIZES}
        | {"all": returns.get("all", np.nan) - lost.sum(axis=1).where(unsplit(returns))}
    ).round(9)  # so that taking off exactly what returned leaves 0, not −1e-13
    # Catch may well exceed a partial count, or a count that it was only assumed to be above.
    assumed = losses["section_assumed"].reindex(returns.index, fill_value=False).astype(bool)
    doubtful = (returns["status"] == "partial") | (assumed & returns["basis"].isin(_AT_FACILITY))
    _refuse_negative(left[~doubtful], returns)
    left = left.where(left >= 0)
    return left.assign(
        all=(left["small"] + left["large"]).fillna(left["all"]),
        status=returns["status"],
        catch_known=losses["catch_known"].reindex(returns.index, fill_value=False).astype(bool),
    )


def whole_runs(by_year: pd.DataFrame) -> pd.DataFrame:
    """The years whose figures stand for the whole run: all but partial counts and other minimums.

    A partial count that a document has `kept` stays.
    """
    whole = np.ones(len(by_year), bool)
    if "bound" in by_year:
        bound = by_year["bound"].to_numpy(object)
        whole = (bound != bounds.AT_LEAST) & (bound != bounds.ROUGHLY)
    if "status" in by_year:
        status = by_year["status"].to_numpy(object)
        whole = (whole & (status != "partial")) | (status == "kept")
    return by_year[whole]


def require_year(returns: pd.DataFrame, year: int, river: str) -> None:
    """Refuse a year with no returns, which cannot be assessed."""
    if year in returns.index:
        return
    earlier = f" The latest before it is {returns.index.max()}." if len(returns) else ""
    raise InputError(
        f"{river} has no returns for {year}.{earlier} Choose another year, or "
        "give a row of counts, returns or tagging with --data."
    )


def _years_with_catch(angling: pd.DataFrame) -> list[int]:
    known = angling["small_retained"].notna()
    gaps = angling.loc[~known & (angling["section"] != ""), "year"]
    return list(set(angling.loc[known, "year"]) - set(gaps))


def _from_counts(counts: pd.DataFrame, losses: pd.DataFrame) -> pd.DataFrame:
    counted = counts.set_index("year").assign(basis="count")
    below = {s: losses[f"{s}_below"].reindex(counted.index, fill_value=0.0) for s in SIZES}
    for size, lost in (below | {"total": below["small"] + below["large"]}).items():
        for column in counted.columns.intersection([size, f"{size}_low", f"{size}_high"]):
            counted[column] += lost
    return counted


def _from_tagging(tagging: pd.DataFrame, angling: pd.DataFrame, best: pd.DataFrame) -> pd.DataFrame:
    """Estimate only the years that tagging wins, so that a superseded study cannot fail."""
    studies = tagging.set_index("year").assign(basis="tagging", status="complete")
    wins = _rank(studies) > _rank(best).reindex(studies.index, fill_value=-1)
    estimates = mark_recapture.estimated_returns(tagging[wins.to_numpy()], angling)
    return estimates[[*SIZES, *_LIMITS]].join(studies[["basis", "status", "layer", "layer_name"]])


def _rank(rows: pd.DataFrame) -> pd.Series:
    preference = rows["basis"].map(_PREFERENCE).where(rows["status"] != "partial", 0)
    return rows["layer"] * 10 + preference.astype(float)


def _best_of_each_year(sources: list[pd.DataFrame]) -> pd.DataFrame:
    rows = pd.concat([source for source in sources if len(source)] or sources[:1])
    rows = rows.dropna(subset=rows.columns.intersection([*SIZES, "total"]), how="all")
    rows = rows.iloc[np.argsort(_rank(rows).to_numpy(), kind="stable")]
    return rows[~rows.index.duplicated(keep="last")].sort_index()


def _refuse_negative(left: pd.DataFrame, returns: pd.DataFrame) -> None:
    for size in left:
        for year, number in left.loc[left[size] < 0, size].items():
            returned, salmon = returns.at[year, size], f"{size} salmon".removeprefix("all ")
            raise InputError(
                f"In {year}, {returned - number:,.1f} {salmon} were removed but only "
                f"{returned:,.1f} returned. That includes released fish that die. Check that "
                "year's rows in angling and removals, their section, and "
                "release_mortality; or mark the count as partial."
            )
