"""Each year's run as it was measured, from all its sources together.

The sources have an order of preference, but no figure stands below the fish that were counted.
"""

import math
from typing import TYPE_CHECKING

import pandas as pd

from grilse.documents import DOCUMENTS
from grilse.inputs import Records
from grilse.methods import bounds, count_repair, escapement, run_timing, tagging_uncertainty
from grilse.methods.escapement import SIZES, whole_runs, with_all

if TYPE_CHECKING:
    from grilse.assessment._assessment import Assessment

FISH = [*SIZES, "all"]
_MARKED = ("tagging", "recaptures")
_ROUNDING = 0.5  # fish
_SERIOUS = 1.1  # a count this many times a total casts doubt on both
# A reporting rate with no sample behind it is assumed as doubtful as one from this many tags.
_ASSUMED_TAGS = 10


def with_days(one: Records, seasons: pd.DataFrame, from_days: pd.DataFrame) -> pd.DataFrame:
    """The `counts` table, with the years in which daily counts give the better figure."""
    days = from_days.copy()
    trapped = days["year"].isin(one.recaptures["year"][one.recaptures["stage"] != "smolt"])
    days.loc[trapped, "status"], days.loc[trapped, count_repair.LIMITS] = "partial", math.nan
    rows = run_timing.with_season_counts(one.counts, days, one.returns)
    for totals in (one.counts.set_index("year"), one.returns.set_index("year")):
        short = days["year"].isin(_short_of(totals, _counted_by_day(seasons)).index)
        corrected = days["layer"] < days["year"].map(totals["layer"])  # by a later layer
        if len(better := days[short & ~corrected]):
            rows = pd.concat([rows[~rows["year"].isin(better["year"])], better])
    return rows.sort_values("year", ignore_index=True)


def with_intervals(counts: pd.DataFrame) -> pd.DataFrame:
    """`counts`, with empty columns for any end of an interval that it lacks."""
    return counts.reindex(columns=counts.columns.union(count_repair.LIMITS, sort=False))


def tagging(one: Records) -> pd.DataFrame:
    """The `tagging` table, with a small sample assumed behind a reporting rate that has none."""
    rows = one.tagging
    unsampled = (rows["reporting_rate"] < 1) & ~(rows["tags_observed"] > 0)
    return rows.assign(tags_observed=rows["tags_observed"].mask(unsampled, _ASSUMED_TAGS))


def tagging_studies(one: Records, seed: int) -> pd.DataFrame:
    studies = tagging_uncertainty.estimates(tagging(one), one.angling, seed=seed)
    given = one.tagging.set_index("year").reindex(studies.index)
    return studies.assign(
        tags_observed=given["tags_observed"],
        tags_assumed=studies["tags_observed"].mask(given["tags_observed"] > 0),
        loss_assumed=given["tag_loss_per_day"].isna() & (given["median_days_at_large"] > 0),
    )


def fish_counted(counts: pd.DataFrame, preferred: pd.DataFrame) -> pd.DataFrame:
    """The fish counted in each year whose `preferred` returns come from another source.

    A total from another layer (a document or a file) is a revision, so may be below the count.
    """
    rows = with_all(counts.set_index("year"))
    used = preferred.reindex(rows.index)
    estimated = used["basis"].isin(_MARKED)
    rows = rows[
        estimated | (used["basis"].eq("reported") & used["layer_name"].eq(rows["layer_name"]))
    ]
    adjusted = rows["status"] == "adjusted"
    return pd.DataFrame({size: rows[size].mask(adjusted, rows[f"{size}_low"]) for size in FISH})


def measured(stock: "Assessment") -> pd.DataFrame:
    """The preferred returns, raised to the fish counted or killed where they fall short.

    An estimate below the spawners that were counted is dropped, so that those give the returns.
    """
    preferred, counts = stock._preferred, stock.counts
    runs, counted = preferred.copy(), fish_counted(counts, preferred)
    for least in (each for each in (counted, _killed(stock)) if len(each)):
        for size in FISH:
            columns = [size, f"{size}_low", f"{size}_high"]
            runs[columns] = runs[columns].clip(lower=least[size].reindex(runs.index), axis=0)
        runs["all"] = (runs["small"] + runs["large"]).fillna(runs["all"])
    if len(short := _short_of(preferred, counted).index):
        by_count = escapement.total_returns(counts[counts["year"].isin(short)], stock.losses)
        runs = with_years(runs, by_count)
    runs = runs.drop(_short_of(runs[runs["basis"] != "count"], stock.counted_spawners).index)
    return runs.assign(proportion_large=runs["large"] / runs["all"], bound=bounds.of(runs))


def conflicts(stock: "Assessment") -> pd.DataFrame:
    """Each year with a `total` below the fish `counted`, and whether the gap is `serious`."""
    one, preferred = stock.records, stock._preferred
    estimates = preferred[preferred["basis"] != "count"]
    evidence = (fish_counted(stock.counts, preferred), _killed(stock), stock.counted_spawners)
    found = [_short_of(estimates, fish) for fish in evidence]
    if len(stock.seasons):
        days = _counted_by_day(stock.seasons)
        found += [_short_of(rows.set_index("year"), days) for rows in (one.counts, one.returns)]
    rows = pd.concat(found).rename_axis("year").sort_values("counted").groupby("year").last()
    upper = estimates["all_high"].fillna(estimates["small_high"] + estimates["large"].fillna(0))
    allowed = (_SERIOUS * rows["total"]).clip(lower=upper.reindex(rows.index))
    return rows.assign(serious=rows["counted"] > allowed)


def spawner_sources(stock: "Assessment") -> pd.DataFrame:
    """The measured runs, replaced in any year that has a better source for its spawners."""
    runs, counted = stock._measured, stock.counted_spawners
    direct = counted[(counted["status"] != "partial") | ~counted.index.isin(whole_runs(runs).index)]
    for other in (_counts_in_place_of_totals(stock), direct):
        if len(other):
            other = other.reindex(columns=runs.columns).assign(bound=bounds.of(other))
            runs = with_years(runs, other)
    return runs


def beyond_count(spawners: pd.DataFrame, counts: pd.DataFrame) -> pd.DataFrame:
    counted = with_all(whole_runs(counts.set_index("year")))[FISH]
    fish = spawners[FISH].reindex(counted.index)
    over = (fish > counted + _ROUNDING).any(axis=1)
    both = {"spawners": fish.where(counted.notna()), "count": counted.where(fish.notna())}
    return pd.DataFrame({name: total(rows) for name, rows in both.items()})[over]


def with_years(rows: pd.DataFrame, others: pd.DataFrame) -> pd.DataFrame:
    """`rows` by year, with `others` added or in their place."""
    kept = rows.drop(others.index, errors="ignore")
    return pd.concat([each for each in (kept, others) if len(each)] or [rows]).sort_index()


def total(fish: pd.DataFrame) -> pd.Series:
    """Both sizes together, or else the one that is known."""
    return fish["all"].fillna(fish["small"]).fillna(fish["large"])


def by_size(losses: pd.DataFrame) -> pd.DataFrame:
    """`escapement.losses` on both sides of the counting facility together."""
    lost = {size: losses[f"{size}_below"] + losses[f"{size}_above"] for size in SIZES}
    return pd.DataFrame(lost | {"all": sum(lost.values())}, dtype=float)


def _killed(stock: "Assessment") -> pd.DataFrame:
    """The deaths on record in each year whose returns are estimated from marked fish."""
    marked = stock._preferred.index[stock._preferred["basis"].isin(_MARKED)]
    return by_size(stock.losses[stock.losses.index.isin(marked)])


def _counted_by_day(seasons: pd.DataFrame) -> pd.DataFrame:
    counted = seasons[["small_counted", "large_counted", "total_counted"]].astype(float)
    return counted.set_axis(FISH, axis=1)


def _short_of(totals: pd.DataFrame, counted: pd.DataFrame) -> pd.DataFrame:
    """The `total` and the fish `counted`, of the sizes that both have, where the total is less."""
    years = totals.index.intersection(counted.index)
    if years.empty:
        return pd.DataFrame(index=years, columns=["total", "counted"], dtype=float)
    totals, counted = with_all(totals.loc[years]), counted.loc[years]
    both = totals[list(SIZES)].notna() & counted[list(SIZES)].notna()
    pairs = pd.DataFrame(
        {
            "total": totals[list(SIZES)][both].sum(axis=1, min_count=1).fillna(totals["all"]),
            "counted": counted[list(SIZES)][both].sum(axis=1, min_count=1).fillna(total(counted)),
        }
    )
    return pairs[(pairs["counted"] > pairs["total"] + _ROUNDING) & (totals["status"] != "partial")]


def _counts_in_place_of_totals(stock: "Assessment") -> pd.DataFrame:
    """Returns from a complete count, where it is a better source of spawners than the total.

    It does where the two agree, and where a later document revised the total with figures of the
    catch that it does not print.
    """
    years = stock._measured.index[stock._measured["basis"] == "reported"]
    counts = whole_runs(stock.counts[stock.counts["year"].isin(years)])
    if counts.empty:
        return counts
    counted = escapement.total_returns(counts, stock.losses)
    used = stock._measured.loc[counted.index]
    reported = stock.records.returns.set_index("year").reindex(counted.index)
    comparable = (counted[FISH].notna() == used[FISH].notna()).all(axis=1)
    agrees = ~((counted[FISH] - used[FISH]).abs() > _ROUNDING).any(axis=1)
    revised = (
        used["layer_name"].isin([document.number for document in DOCUMENTS.values()])
        & (used["layer_name"] != counted["layer_name"])
        & (used["small"] == reported["small"])
    )
    lost = stock.losses.reindex(counted.index).filter(regex="_(below|above)$").sum(axis=1)
    fits = total(counted) - lost <= total(used) + _ROUNDING
    return counted[comparable & (agrees | (revised & fits))]
