"""What a river's data rests on, where its sources disagree, and what it lacks."""

from collections.abc import Mapping

import pandas as pd

from grilse.inputs import Records
from grilse.methods import fecundity, requirement
from grilse.methods.escapement import SIZES
from grilse.present import layouts, sentences, words
from grilse.present.tables import Column, Columns

_BASES = {"count": "Count", "reported": "Reported", "tagging": "Mark-recapture"}
_SOURCES = {"count": "count", "reported": "reported total", "tagging": "tagging study"}
RETURNS_COLUMNS: Columns = {
    "year": "Year",
    **layouts.sizes("Returns", status="status"),
    "all": Column("Returns | All", status="status"),
    "proportion_large": ("Proportion large", 3),
    "basis": "Basis",
    "layer_name": "From",
}
BIOLOGY_COLUMNS: Columns = {
    "size": "Size",
    "proportion_female": ("Proportion female", 2),
    "female_weight_kg": ("Female weight (kg)", 2),
    "eggs_per_kg": "Eggs per kg",
    "eggs_per_spawner": "Eggs per spawner",
}


def setting(facts: pd.Series, returns: pd.DataFrame) -> str:
    """Where the river is, and the years and bases of its returns."""
    place = f"{facts['river']} is in Salmon Fishing Area {facts['sfa']}. " if facts["sfa"] else ""
    phrases = {
        "count": "come from counts for",
        "reported": "are reported totals for",
        "tagging": "are mark-recapture estimates for",
    }
    bases = [f"{phrases[str(b)]} {words.years(rows.index)}" for b, rows in returns.groupby("basis")]
    return place + (f"Returns {'; they '.join(bases)}." if bases else "No returns are known.")


def year_assessed(one: Records, asked_for: int | None, year: int) -> str:
    """A warning, if `year` is before the one asked for or the last in the user's tables."""
    given = [rows["year"].max() for rows in one.given.values() if "year" in rows]
    later = asked_for or int(max(filter(pd.notna, given), default=year))
    return (later > year) * (
        f"{one.name} has no completed season of returns for {later}. This report assesses {year},"
        " the latest year before it."
    )


def set_aside(one: Records, returns: pd.DataFrame) -> list[str]:
    """A line for each count or reported total that gave way, where either side is the user's."""
    own = {name for rows in one.given.values() for name in rows["layer_name"]}
    lines = []
    for basis, rows in (("count", one.counts), ("reported", one.returns)):
        rows = rows.dropna(subset=list(SIZES), how="all").set_index("year")
        used = returns.reindex(rows.index)
        theirs = rows["layer_name"].isin(own)
        if basis == "reported":  # a bundled count has usually given way to one already
            theirs |= used["layer_name"].isin(own)
        pairs = rows.assign(basis=used["basis"], used_from=used["layer_name"])
        pairs = pairs[theirs & (pairs["basis"] != basis)]
        for (layer, winner, by), years in pairs.groupby(["layer_name", "basis", "used_from"]):
            lines.append(
                f"For {words.years(years.index)}, returns are from the {_SOURCES[winner]} in {by}, "
                f"in place of the {_SOURCES[basis]} in {layer}."
            )
    return lines


def with_basis(returns: pd.DataFrame) -> pd.DataFrame:
    """Returns with each year's basis in words, for `RETURNS_COLUMNS`."""
    return returns.assign(basis=returns["basis"].map(_BASES))


def requirement_source(facts: pd.Series) -> str:
    """The egg requirement, and the habitat that it comes from."""
    eggs = requirement.egg_requirement(facts)
    if pd.isna(eggs):
        return ""
    text = f"The conservation requirement is {words.number(eggs)} eggs"
    if pd.notna(facts["egg_requirement"]):
        return f"{text}."
    text += (
        f": {words.number(facts['fluvial_units'])} units of 100 m² at {facts['eggs_per_unit']:g}"
        " eggs each"
    )
    if pd.isna(facts["lacustrine_ha"]):
        return f"{text}. No lake area is given; any lake habitat would raise it."
    return (
        f"{text}, and {words.number(facts['lacustrine_ha'])} ha of lake at"
        f" {facts['eggs_per_ha']:g}."
    )


def biology_used(biology: pd.DataFrame, year: int) -> pd.DataFrame:
    """The year's biology for each size that has any, for `BIOLOGY_COLUMNS`."""
    rows = [fecundity.biology_by_year(biology, s, [year]).assign(size=s.title()) for s in SIZES]
    return pd.concat(rows).dropna(subset="eggs_per_spawner")


def egg_deposition(
    returns: pd.DataFrame, spawners: pd.DataFrame, eggs: pd.DataFrame, percent: pd.Series
) -> tuple[pd.DataFrame, Columns]:
    """The table of spawners, eggs and zone, without the columns that would be empty."""
    zones = [
        f"({zone})" if zone and status == "partial" else zone
        for each, status in zip(percent, spawners["status"], strict=True)
        for zone in [requirement.zone(each).title()]
    ]
    table = layouts.side_by_side(returns=returns, spawners=spawners, eggs=eggs).assign(
        percent=percent, zone=zones
    )
    columns = dict(layouts.egg_deposition())
    if not (eggs[list(SIZES)] > 0).any(axis=None):
        del columns["eggs_small"], columns["eggs_large"]
    if percent.notna().any():
        columns |= {
            "percent": Column("% of requirement", 1, status="returns_status"),
            "zone": "Zone",
        }
    if not spawners["catch_known"].all():
        columns["spawners_catch_known"] = "Catch known"
    return table, columns


def known_means(means: pd.DataFrame) -> pd.DataFrame:
    """The summary rows of the returns table, without the periods that hold no year."""
    years = means.xs("n", level="statistic").sum(axis=1)
    held = means.index.get_level_values("period").isin(years.index[years > 0])
    return layouts.half_widths(means[held])


def catch_columns(catch: pd.DataFrame) -> tuple[Columns, list[str]]:
    """The columns of `angling.catch_and_effort` that this river's records fill, and notes."""
    known = set(catch.dropna(axis=1, how="all"))
    for total, parts in (
        ("small_total", {"small_retained", "small_released"}),
        ("large_total", {"large_retained", "large_released"}),
        ("retained", {"small_retained", "large_retained"}),
        ("released", {"small_released", "large_released"}),
        ("total", {"small_retained", "small_released", "large_released"}),
    ):
        if not parts <= known:  # it would only repeat another column
            known.discard(total)
    columns = {n: c for n, c in layouts.catch_and_effort().items() if n in {"year", *known}}
    notes = [
        "CPUE is all fish caught, kept or released, per rod day." if "cpue" in known else "",
        "A dash was not recorded." if catch[list(known)].isna().any(axis=None) else "",
    ]
    return columns, notes


def left_to_spawn(returns: pd.DataFrame, spawners: pd.DataFrame, year: int) -> str:
    """The year's spawners, as a bound where that is all they are."""
    row = spawners.loc[year]
    known = [f"{words.number(row[size])} {size}" for size in SIZES if pd.notna(row[size])]
    text = [f"In {year}, {sentences.bound(row)}{words.listed(known)} salmon were left to spawn."]
    return " ".join(
        text * bool(known)
        + [
            f"The {size} spawners of {year} are unknown, as their losses exceed their count."
            for size in _overdrawn(returns, spawners, year)
        ]
    )


def _overdrawn(returns: pd.DataFrame, spawners: pd.DataFrame, year: int) -> list[str]:
    """The sizes that have returns in `year` but no spawners."""
    return [
        size
        for size in SIZES
        if pd.notna(returns[size].get(year)) and pd.isna(spawners[size].get(year))
    ]


def caveats(spawners: pd.DataFrame) -> dict[str, pd.Series]:
    """For `results.csv`: a 1 for each year whose figures are bounds, or partly estimated."""
    flags = {
        "count_is_partial": spawners["status"] == "partial",
        "count_is_adjusted": spawners["status"] == "adjusted",
        "catch_is_unknown": ~spawners["catch_known"],
    }
    return {name: flag[flag].astype(float) for name, flag in flags.items()}


def releases(angling: pd.DataFrame, release_mortality: float) -> str:
    """The deaths assumed among released fish, and the years with no figure for them."""
    catch = angling.groupby("year")[["small_retained", "small_released", "large_released"]].sum(
        min_count=1
    )
    unrecorded = catch.index[(catch["small_retained"] > 0) & catch["small_released"].isna()]
    text = []
    if (catch[["small_released", "large_released"]] > 0).any(axis=None):
        text.append(
            f"Of the fish released, {words.share(release_mortality)} are taken to have died."
        )
    if len(unrecorded):
        text.append(f"Releases of small salmon are not recorded for {words.years(unrecorded)}.")
    return " ".join(text)


def default_biology(biology: pd.DataFrame, eggs: pd.DataFrame) -> str:
    """The years whose eggs rest wholly on the river's default biology."""
    sampled = biology.loc[biology["size"] == "small", "year"].dropna()
    years = eggs.index[(eggs["small"] > 0) & ~eggs.index.isin(sampled)]
    if years.empty:
        return ""
    return (
        f"With no sample of their own, eggs in {words.years(years)} use the river's default"
        " biology."
    )


def one_size_only(eggs: pd.DataFrame, spawners: pd.DataFrame, required: float, year: int) -> str:
    """What one size gave alone, in a year when the other's eggs are unknown."""
    known = eggs.reindex([year])[list(SIZES)].iloc[0].dropna()
    if len(known) != 1 or pd.isna(required) or known.iloc[0] == 0:
        return ""
    return (
        f"The total for {year} is unknown, as only the eggs of {known.index[0]} salmon are known. "
        f"They alone came to {sentences.bound(spawners.loc[year])}"
        f"{words.achieved(100 * known.iloc[0] / required)} of the requirement."
    )


def disagreements(by_document: Mapping[str, pd.DataFrame]) -> tuple[pd.DataFrame, Columns]:
    """The years and sizes whose returns differ by a fish or more between documents."""
    sides = {
        number: returns[list(SIZES)].rename(columns=str.title).stack().dropna().round()
        for number, returns in by_document.items()
        if len(returns)
    }
    if not sides:
        return pd.DataFrame(), {}
    table = pd.DataFrame(sides).rename_axis(["year", "size"])
    table = table[table.nunique(axis=1) > 1].dropna(axis=1, how="all")
    table = table.sort_index(level=["size", "year"], ascending=[False, True])
    documents = {number: f"Research Document | {number}" for number in table}
    return table, {"year": "Year", "size": "Size", **documents}


def wanted(one: Records, returns: pd.DataFrame, spawners: pd.DataFrame, year: int) -> list[str]:
    """What each table that the river lacks would add to its report."""
    per_spawner = fecundity.eggs_per_spawner(one.biology, [year]).iloc[0]
    sizes = words.listed(per_spawner.index[per_spawner.isna()])
    catch_known = spawners["catch_known"].get(year, True)
    uncounted = words.listed(s for s in SIZES if len(returns) and pd.isna(returns[s].get(year)))
    wishes = [
        (returns.empty, "Counts (counts), totals (returns) or tags (tagging)", "returns"),
        (
            pd.isna(requirement.egg_requirement(one.facts)),
            "The egg requirement or the habitat area (rivers)",
            "percent of requirement, the zone and harvest options",
        ),
        (uncounted, f"The {uncounted} salmon of {year}, even if none", "the total and its eggs"),
        (
            _overdrawn(returns, spawners, year),
            f"A whole count for {year}, and the section of its catch (angling),",
            "spawners",
        ),
        (
            sizes,
            f"Sex ratio, weight and fecundity of {sizes} salmon, for {year} or with no year as a "
            "default (biology),",
            "egg deposition",
        ),
        (not catch_known, f"The {year} catch, even if zero (angling)", "spawners, not a bound"),
        (one.smolt_ages.empty, "Smolt ages (smolt_ages)", "recruits per spawner and replacement"),
        (one.smolts.empty, "Smolt counts (smolts)", "survival at sea"),
        (one.daily_counts.empty, "Daily counts (daily_counts)", "run timing and in-season totals"),
    ]
    return [f"{table} would give {gain}." for lacking, table, gain in wishes if lacking]
