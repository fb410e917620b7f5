"""What a river's data rests on, where its sources disagree, and what it lacks."""

from collections.abc import Mapping

import pandas as pd

from grilse.inputs import Records
from grilse.methods import fecundity, requirement
from grilse.methods.escapement import SIZES
from grilse.present import layouts, words
from grilse.present.tables import Column, Columns

_BASES = {"count": "Count", "reported": "Reported", "tagging": "Mark-recapture"}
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
    table = layouts.side_by_side(returns=returns, spawners=spawners, eggs=eggs).assign(
        percent=percent,
        zone=[requirement.zone(each).title() for each in percent],
    )
    columns = dict(layouts.egg_deposition())
    if not (eggs[list(SIZES)] > 0).any(axis=None):
        del columns["eggs_small"], columns["eggs_large"]
    if percent.notna().any():
        columns |= {"percent": ("% of requirement", 1), "zone": "Zone"}
    if not spawners["catch_known"].all():
        columns["spawners_catch_known"] = "Catch known"
    return table, columns


def unrecorded_releases(angling: pd.DataFrame) -> str:
    """The years with a kept catch but no figure for released fish."""
    catch = angling.groupby("year")[["small_retained", "small_released"]].sum(min_count=1)
    years = catch.index[(catch["small_retained"] > 0) & catch["small_released"].isna()]
    if years.empty:
        return ""
    return (
        f"Releases are not recorded for {words.years(years)}, so no deaths are deducted for them."
    )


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


def one_size_only(eggs: pd.DataFrame, required: float, year: int) -> str:
    """What one size gave alone, in a year when the other's eggs are unknown."""
    known = eggs.reindex([year])[list(SIZES)].iloc[0].dropna()
    if len(known) != 1 or pd.isna(required) or known.iloc[0] == 0:
        return ""
    return (
        f"The total for {year} is unknown, as only the eggs of {known.index[0]} salmon are known. "
        f"They alone came to {words.achieved(100 * known.iloc[0] / required)} of the requirement."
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
    wishes = [
        (returns.empty, "Counts (counts), totals (returns) or tags (tagging)", "returns"),
        (
            pd.isna(requirement.egg_requirement(one.facts)),
            "The egg requirement or the habitat area (rivers)",
            "percent of requirement, the zone and harvest options",
        ),
        (sizes, f"Sex ratio, weight and fecundity of {sizes} salmon (biology)", "egg deposition"),
        (not catch_known, f"The {year} catch, even if zero (angling)", "spawners, not a bound"),
        (one.smolt_ages.empty, "Smolt ages (smolt_ages)", "recruits per spawner and replacement"),
        (one.smolts.empty, "Smolt counts (smolts)", "survival at sea"),
        (one.daily_counts.empty, "Daily counts (daily_counts)", "run timing and in-season totals"),
    ]
    return [f"{table} would give {gain}." for lacking, table, gain in wishes if lacking]
