"""What a river's data rests on, where its sources disagree, and what it lacks."""

from collections.abc import Mapping

import pandas as pd

from grilse.assessment import Assessment
from grilse.assessment._account import SPAWNERS_ALONE
from grilse.methods import fecundity, requirement
from grilse.methods.escapement import SIZES, unsplit
from grilse.present import words
from grilse.present.language import N_, _
from grilse.present.tables import Columns, Table
from grilse.present.topics import sizes
from grilse.present.topics.spawners import overdrawn

_SOURCES = {
    "count": N_("the count in {source}"),
    "reported": N_("the reported total in {source}"),
    "tagging": N_("the tagging study in {source}"),
    "recaptures": N_("the recaptures in {source}"),
    **dict.fromkeys(("spawners", SPAWNERS_ALONE), N_("the spawners counted in {source}")),
}


def other_year(stock: Assessment) -> str:
    """A warning, if the year assessed is before the one asked for or the user's last."""
    one, asked_for, year = stock.records, stock.records.year_asked_for, stock.year
    given = [rows["year"].max() for rows in one.given.values() if "year" in rows]
    later = asked_for or int(max(filter(pd.notna, given), default=year))
    if later <= year:
        return ""
    return _(
        "{river} has no completed season of returns for {later}. This report assesses {year}, the "
        "latest year before it.",
        river=one.name,
        later=later,
        year=year,
    )


def set_aside(stock: Assessment) -> list[str]:
    """A line for each count or reported total that gave way, where either side is the user's."""
    one, returns = stock.records, stock.returns
    own = {name for rows in one.given.values() for name in rows["layer_name"]}
    lines = []
    for basis, rows in (("count", one.counts), ("reported", one.returns)):
        rows = rows.dropna(subset=[*SIZES, "total"], how="all").set_index("year")
        used = returns.reindex(rows.index)
        theirs = rows["layer_name"].isin(own)
        if basis == "reported":  # a bundled count has usually given way to one already
            theirs |= used["layer_name"].isin(own)
        pairs = rows.assign(basis=used["basis"], used_from=used["layer_name"])
        pairs = pairs[theirs & (pairs["basis"] != basis)]
        lines += [
            _(
                "For {years}, returns are from {used}, in place of {other}.",
                years=words.years(years.index),
                used=_(_SOURCES[winner], source=by),
                other=_(_SOURCES[basis], source=layer),
            )
            for (layer, winner, by), years in pairs.groupby(["layer_name", "basis", "used_from"])
        ]
    return lines


def conflicts(stock: Assessment) -> str:
    """A warning of each year in which a total is below the fish that were counted."""
    if stock.conflicts.empty:
        return ""
    pairs = stock.conflicts[["total", "counted"]].map(words.number).to_dict("index")
    return _(
        "The sources disagree for {years}: a total or an estimate is lower than the number of fish "
        "counted. The larger figure is used, unless a later file corrects it. Check both.",
        years=words.listed(
            _("{year} ({total} against {counted})", year=year, **fish)
            for year, fish in pairs.items()
        ),
    )


def disagreements(stock: Assessment) -> Table | None:
    """The years and sizes whose returns differ by a fish or more between documents."""
    differing, columns = _disagreements(stock.published_returns)
    caption = _("Returns to {river} that differ between documents.", river=stock.river)
    note = _("Where a document gives counts and catch, its returns are computed from them.")
    return Table(differing, columns, caption, [note]) if len(differing) else None


def wanted(stock: Assessment) -> list[str]:
    """What each table that the river lacks would add to its report."""
    gaps, year = stock.spawner_gaps, stock.year
    lacking = set(gaps["loss"][gaps["missing"] & (gaps["year"] == year)])
    wishes = {
        N_(
            "The {year} releases, even if zero (angling), would give spawners, not an upper bound."
        ): "released" in lacking,
        N_(
            "The {year} removals, even if zero (removals), would give spawners, not an upper bound."
        ): "removed" in lacking,
        N_(
            "One year's returns by size (counts or returns) would give egg deposition for the "
            "years that have only a total."
        ): unsplit(stock.spawners).any() and stock.large_share.empty,
        N_(
            "The interval of the {year} returns (returns), or the count behind them (counts), "
            "would give the eggs an interval."
        ): stock.zone and stock.why_no_limits.get(year) == "reported",
    }
    others = _wanted(stock)
    return [*(_(wish, year=year) for wish, lacks in wishes.items() if lacks), *others]


def _disagreements(by_document: Mapping[str, pd.DataFrame]) -> tuple[pd.DataFrame, Columns]:
    sides = {
        number: returns[list(SIZES)].rename(columns=sizes.label).stack().dropna().round()
        for number, returns in by_document.items()
        if len(returns)
    }
    if not sides:
        return pd.DataFrame(), {}
    table = pd.DataFrame(sides).rename_axis(["year", "size"])
    table = table[table.nunique(axis=1) > 1].dropna(axis=1, how="all")
    table = table.sort_index(level=["size", "year"], ascending=[False, True])
    documents = {number: _("Research Document | {number}", number=number) for number in table}
    return table, {"year": _("Year"), "size": _("Size"), **documents}


def _wanted(stock: Assessment) -> list[str]:
    one, returns, spawners, year = stock.records, stock.spawner_sources, stock.spawners, stock.year
    per_spawner = fecundity.eggs_per_spawner(stock.biology, [year]).iloc[0]
    unsampled = [size for size in SIZES if pd.isna(per_spawner[size])]
    by_size = len(returns) and not unsplit(returns).get(year, False)
    uncounted = [size for size in SIZES if by_size and pd.isna(returns[size].get(year))]
    wishes = {
        N_(
            "Counts (counts), totals (returns) or tags (tagging) would give returns."
        ): returns.empty,
        N_(
            "The egg requirement or the habitat area (rivers) would give percent of requirement, "
            "the zone and harvest options."
        ): pd.isna(requirement.egg_requirement(one.facts)),
        N_(
            "The {uncounted} of {year}, even if none, would give the total and its eggs."
        ): uncounted,
        N_(
            "A complete count for {year}, and the section of its catch (angling), would give "
            "spawners."
        ): overdrawn(returns, spawners, year),
        N_(
            "Sex ratio, weight and fecundity of {unsampled}, for {year} or with no year as a "
            "default (biology), would give egg deposition."
        ): unsampled,
        N_(
            "The {year} catch, even if zero (angling), would give spawners, not an upper bound."
        ): not spawners["catch_known"].get(year, True),
        N_(
            "Smolt ages (smolt_ages) would give recruits per spawner and replacement."
        ): stock.smolt_ages.empty,
        N_("Smolt counts (smolts) would give survival at sea."): stock.smolts.empty,
        N_(
            "Daily counts (daily_counts) would give run timing and in-season totals."
        ): one.daily_counts.empty,
    }
    blanks = {"uncounted": sizes.named(uncounted), "unsampled": sizes.named(unsampled)}
    return [_(wish, year=year, **blanks) for wish, lacking in wishes.items() if lacking]
