"""The fish left to spawn, and what was taken off the returns to reach them."""

import pandas as pd

from grilse.assessment import Assessment
from grilse.methods import bounds, escapement
from grilse.methods.escapement import SIZES
from grilse.present import Report, words
from grilse.present.language import N_, _
from grilse.present.tables import Columns, Table
from grilse.present.topics import sizes

_OVERDRAWN = {
    "small": N_("The small spawners of {year} are unknown, as their losses exceed their count."),
    "large": N_("The large spawners of {year} are unknown, as their losses exceed their count."),
}
_STEP_COLUMNS: Columns = {
    "step": N_("Salmon"),
    "small": (N_("Small"), 1),
    "large": (N_("Large"), 1),
}


def record(report: Report, stock: Assessment) -> None:
    report.record("spawners", stock.spawners, river=stock.river)


def record_caveats(report: Report, stock: Assessment) -> None:
    """A 1 for each year whose figures are bounds, or partly estimated."""
    for caveat, years in _caveats(stock.spawners).items():
        report.record(caveat, years, river=stock.river)


def left(stock: Assessment) -> str:
    """The year's spawners, as a bound where that is all they are."""
    return _left_to_spawn(stock.returns, stock.spawners, stock.year) if len(stock.spawners) else ""


def assumptions(stock: Assessment) -> list[str]:
    """What was assumed of the catch and of released fish."""
    if stock.spawners.empty:
        return []
    angling = stock.records.angling
    return [
        catch_assumptions(angling, stock.returns, stock.spawners),
        _releases(angling, stock.assumptions.release_mortality),
    ]


def steps(stock: Assessment) -> Table | None:
    """The year's fish from the count to the spawners, laid out to be checked by hand."""
    rows = _steps(
        stock.returns,
        stock.spawners,
        stock.records.angling,
        stock.records.removals,
        year=stock.year,
        release_mortality=stock.assumptions.release_mortality,
    )
    caption = _("From returns to spawners in {year}.", year=stock.year)
    return Table(rows, _STEP_COLUMNS, caption) if len(rows) else None


def catch_assumptions(angling: pd.DataFrame, returns: pd.DataFrame, spawners: pd.DataFrame) -> str:
    """What was assumed of catch with no section, and of years with no catch."""
    counted = returns.index[returns["basis"] == "count"]
    caught = angling.filter(regex="_(retained|released)$").sum(axis=1) > 0
    unplaced = (angling["section"] == "") & angling["year"].isin(counted) & caught
    inside = angling[angling["section"] != "outside"]
    below = inside["section"] == "below"
    assumed = {
        N_(
            "Catch in {years} has no section, and is taken as above the counting facility."
        ): angling.loc[unplaced, "year"],
        N_(
            "Catch in {years} is recorded only below the counting facility, so none is deducted "
            "above it."
        ): counted.intersection(inside["year"][below]).difference(inside["year"][~below]),
        N_(
            "No retained catch is recorded for {years}, so none is deducted: if there was a "
            "fishery, there were fewer spawners than shown."
        ): spawners.index[~spawners["catch_known"]],
    }
    return " ".join(_(what, years=words.years(when)) for what, when in assumed.items() if len(when))


def overdrawn(returns: pd.DataFrame, spawners: pd.DataFrame, year: int) -> list[str]:
    """The sizes that have returns in `year` but no spawners."""
    return [s for s in SIZES if pd.notna(returns[s].get(year)) and pd.isna(spawners[s].get(year))]


def _left_to_spawn(returns: pd.DataFrame, spawners: pd.DataFrame, year: int) -> str:
    told = []
    if fish := sizes.counts(spawners.loc[year]):
        fish = words.bounded(fish, bounds.of(spawners)[year])
        told.append(_("In {year}, {fish} were left to spawn.", year=year, fish=fish))
    told += [_(_OVERDRAWN[size], year=year) for size in overdrawn(returns, spawners, year)]
    return " ".join(told)


def _caveats(spawners: pd.DataFrame) -> dict[str, pd.Series]:
    flags = {
        "count_is_partial": spawners["status"] == "partial",
        "count_is_adjusted": spawners["status"] == "adjusted",
        "catch_is_unknown": ~spawners["catch_known"],
    }
    return {name: flag[flag].astype(float) for name, flag in flags.items()}


def _releases(angling: pd.DataFrame, release_mortality: float) -> str:
    columns = ["small_retained", "small_released", "large_released"]
    catch = angling.groupby("year")[columns].sum(min_count=1)
    unrecorded = catch.index[(catch["small_retained"] > 0) & catch["small_released"].isna()]
    told = []
    if (catch[["small_released", "large_released"]] > 0).any(axis=None):
        share = words.share(release_mortality)
        told.append(_("Of the fish released, {share} are taken to have died.", share=share))
    if len(unrecorded):
        years = words.years(unrecorded)
        told.append(_("Releases of small salmon are not recorded for {years}.", years=years))
    return " ".join(told)


def _steps(
    returns: pd.DataFrame,
    spawners: pd.DataFrame,
    angling: pd.DataFrame,
    removals: pd.DataFrame,
    *,
    year: int,
    release_mortality: float,
) -> pd.DataFrame:
    """No rows if the year has no returns, or no fish was lost."""
    angling, removals = (rows[rows["year"] == year] for rows in (angling, removals))

    def lost(*tables: pd.DataFrame, rate: float = 0, sides: str = "below|above") -> pd.Series:
        losses = escapement.losses(*tables, release_mortality=rate)
        return pd.Series({s: losses.filter(regex=f"{s}_({sides})").sum().sum() for s in SIZES})

    every = lost(angling, removals, rate=release_mortality)
    if year not in returns.index or not every.any():
        return pd.DataFrame()
    run, kept = returns.loc[year, list(SIZES)], lost(angling)
    angled = lost(angling, rate=release_mortality)
    rows = {}
    if returns.at[year, "basis"] == "count":
        below = lost(angling, removals, rate=release_mortality, sides="below")
        rows = {_("Counted"): run - below, _("Plus losses below the facility"): below}
    rows |= {
        _("Returns"): run,
        _("Less fish kept"): kept,
        _("Less released fish that die"): angled - kept,
        _("Less other removals"): every - angled,
        _("Spawners"): spawners.loc[year, list(SIZES)],
    }
    return pd.DataFrame(rows).T.astype(float).rename_axis("step")
