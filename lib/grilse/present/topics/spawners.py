"""The fish left to spawn, and what was taken off the returns to reach them."""

from collections.abc import Collection, Mapping
from itertools import product

import pandas as pd

from grilse.assessment import Assessment
from grilse.methods import bounds, escapement
from grilse.methods.escapement import SIZES
from grilse.present import Report, words
from grilse.present.language import N_, _
from grilse.present.tables import Columns, Table
from grilse.present.topics import returns as run_topic
from grilse.present.topics import sizes

_OVERDRAWN = {
    "small": N_("The small spawners of {year} are unknown, as their losses exceed their count."),
    "large": N_("The large spawners of {year} are unknown, as their losses exceed their count."),
    "all": N_("The spawners of {year} are unknown, as their losses exceed their count."),
}
_MISSING = {
    "retained": N_(
        "The retained catch of {salmon} is not recorded for {years}, or only in part, so the "
        "spawners and eggs of those years are upper bounds."
    ),
    "released": N_(
        "Releases of {salmon} are not recorded for {years}, or only in part, so the spawners and "
        "eggs of those years are upper bounds."
    ),
    "removed": N_(
        "Other removals of {salmon} are not recorded for {years}, or only in part, so the spawners "
        "and eggs of those years are upper bounds."
    ),
}
_TAKEN_AS_NONE = {
    "retained": N_(
        "The retained catch of {salmon} is not recorded for some or all of the river in {years}, "
        "and is taken as none there."
    ),
    "released": N_(
        "Releases of {salmon} are not recorded for some or all of the river in {years}, and are "
        "taken as none there."
    ),
    "removed": N_("Other removals are taken as none where they are not recorded."),
}
_UNRECORDED = {
    "retained": N_("The retained catch is not fully recorded for that year."),
    "released": N_("Releases are not fully recorded for that year."),
    "removed": N_("Other removals are not fully recorded for that year."),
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
    bound = stock.spawners["bound"]
    flags = {
        "returns_are_minimum": stock.returns["bound"] == bounds.AT_LEAST,
        "eggs_are_maximum": bound.isin([bounds.AT_MOST, bounds.ROUGHLY]),
        "eggs_are_minimum": bound.isin([bounds.AT_LEAST, bounds.ROUGHLY]),
    }
    for caveat, years in (_caveats(stock.spawners) | _ones(flags)).items():
        report.record(caveat, years, river=stock.river)


def left(stock: Assessment) -> str:
    """The year's spawners, as a bound where that is all they are."""
    if stock.year not in stock.spawners.index:
        return ""
    if stock.year in _counted_directly(stock):
        message = N_("In {year}, {fish} were counted as spawners.")
        return run_topic.of_year(message, stock.spawners, stock.year)
    return _left_to_spawn(stock.spawner_sources, stock.spawners, stock.year)


def unrecorded(stock: Assessment) -> str:
    """What makes the year's spawners an upper bound, in one short sentence."""
    gaps = stock.spawner_gaps
    losses = set(gaps["loss"][gaps["missing"] & (gaps["year"] == stock.year)])
    return next((_(told) for loss, told in _UNRECORDED.items() if loss in losses), "")


def assumptions(stock: Assessment) -> list[str]:
    """What was assumed of the catch and of released fish, and where spawners come from."""
    if stock.spawners.empty:
        return []
    angling, sources, gaps = stock.records.angling, stock.spawner_sources, stock.spawner_gaps
    missing = gaps[gaps["missing"]]
    uncaught = ~missing["year"].isin(angling["year"][angling["section"] != "outside"])
    uncaught &= missing["loss"] == "retained"
    caught = stock.spawners.assign(
        catch_known=~stock.spawners.index.isin(missing["year"][uncaught])
    )
    return [
        _minimums(stock),
        _count_alone(stock),
        catch_assumptions(angling, stock.returns, caught),
        *_by_loss(_MISSING, missing[~uncaught]),
        *_by_loss(_TAKEN_AS_NONE, _taken_as_none(stock, missing)),
        _mortality(angling, stock.assumptions.release_mortality),
        _from_counts(stock.returns, sources),
        _told(N_("Spawners were counted directly in {years}."), _counted_directly(stock)),
    ]


def beyond_count(stock: Assessment) -> str:
    """A warning of spawners that outnumber a whole count."""
    if stock.beyond_count.empty:
        return ""
    pairs = stock.beyond_count.map(words.number).to_dict("index")
    return _(
        "There are more spawners than the whole count of their size in {years}. If the requirement "
        "is for the river above the counting facility, the eggs are too high: check the count, "
        "the total and the catch.",
        years=words.listed(
            _("{year} ({spawners} against {count})", year=year, **fish)
            for year, fish in pairs.items()
        ),
    )


def steps(stock: Assessment) -> Table | None:
    """The year's fish from the count to the spawners, laid out to be checked by hand."""
    year, sources = stock.year, stock.spawner_sources
    if year in _counted_directly(stock):
        return None
    rows = _steps(
        sources,
        stock.spawners,
        stock.records.angling,
        stock.records.removals,
        year=year,
        release_mortality=stock.assumptions.release_mortality,
    )
    if rows.empty:
        return None
    shown = sizes.columns(of=sizes.known(sources.loc[[year]]), digits=1)
    caption = _("From returns to spawners in {year}.", year=year)
    notes = [_from_counts(stock.returns, sources.loc[[year]])]
    return Table(rows, {"step": _STEP_COLUMNS["step"], **shown}, caption, notes)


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
    return " ".join(filter(None, (_told(what, when) for what, when in assumed.items())))


def overdrawn(returns: pd.DataFrame, spawners: pd.DataFrame, year: int) -> list[str]:
    """The sizes that have returns in `year` but no spawners."""
    of = sizes.known(returns[returns.index == year])
    return [s for s in of if pd.notna(returns[s].get(year)) and pd.isna(spawners[s].get(year))]


def _counted_directly(stock: Assessment) -> pd.Index:
    return stock.spawner_sources.index[stock.spawner_sources["basis"] == "spawners"]


def _told(message: str, years: Collection[int], **blanks: str) -> str:
    return _(message, years=words.years(years), **blanks) if len(years) else ""


def _minimums(stock: Assessment) -> str:
    message = N_(
        "Losses below the counting facility are not fully recorded for {years}, though other years "
        "have them. Those returns are minimums, left out of means, trends and forecasts. Enter 0 "
        "where there were none."
    )
    return _told(message, stock.gaps["year"][stock.gaps["lowers_count"]])


def _count_alone(stock: Assessment) -> str:
    counted = stock.returns.index[stock.returns["basis"] == "count"]
    gaps = stock.gaps.query("side == 'below' and size == 'small' and loss == 'retained'")
    years = counted.intersection(gaps["year"]).difference(gaps["year"][gaps["lowers_count"]])
    message = N_(
        "Returns in {years} have no catch below the counting facility added, as none is recorded, "
        "though other years' do."
    )
    return _told(message, years)


def _taken_as_none(stock: Assessment, missing: pd.DataFrame) -> pd.DataFrame:
    """The gaps that made no bound."""
    gaps, key = stock.gaps, ["year", "size", "loss"]
    told = gaps.set_index(key).index.isin(missing.set_index(key).index)
    return gaps[~(told | gaps["lowers_count"] | gaps["misplaced"])]


def _by_loss(messages: Mapping[str, str], gaps: pd.DataFrame) -> list[str]:
    """A sentence for each loss and size, or for both sizes where their years are the same."""
    sizes_of: dict[tuple[str, frozenset[int]], list[str]] = {}
    for loss, size in product(messages, SIZES):
        years = gaps["year"][(gaps["loss"] == loss) & (gaps["size"] == size)]
        sizes_of.setdefault((loss, frozenset(years)), []).append(size)
    told = [
        _told(messages[loss], years, salmon=sizes.named(of))
        for (loss, years), of in sizes_of.items()
    ]
    return list(dict.fromkeys(filter(None, told)))


def _from_counts(returns: pd.DataFrame, sources: pd.DataFrame) -> str:
    counted = sources.loc[sources["basis"] == "count", list(SIZES)]
    differs = (counted - returns.loc[counted.index, list(SIZES)]).abs().ge(1).any(axis=1)
    message = N_(
        "Spawners in {years} are the count less the losses above it, since the revised returns "
        "shown for those years do not fit that count and catch."
    )
    return _told(message, counted.index[differs])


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
    return _ones(flags)


def _ones(flags: dict[str, pd.Series]) -> dict[str, pd.Series]:
    return {name: flag[flag].astype(float) for name, flag in flags.items()}


def _mortality(angling: pd.DataFrame, release_mortality: float) -> str:
    if not (angling[["small_released", "large_released"]] > 0).any(axis=None):
        return ""
    share = words.share(release_mortality)
    return _("Of the fish released, {share} are taken to have died.", share=share)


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
    of = list(sizes.known(returns[returns.index == year]))

    def lost(*tables: pd.DataFrame, rate: float = 0, sides: str = "below|above") -> pd.Series:
        losses = escapement.losses(*tables, release_mortality=rate)
        fish = {s: losses.filter(regex=f"{s}_({sides})").sum().sum() for s in SIZES}
        return pd.Series(fish | {"all": sum(fish.values())})[of]

    every = lost(angling, removals, rate=release_mortality)
    if year not in returns.index or not every.any():
        return pd.DataFrame()
    run, kept = returns.loc[year, of], lost(angling)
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
        _("Spawners"): spawners.loc[year, of],
    }
    return pd.DataFrame(rows).T.astype(float).rename_axis("step")
