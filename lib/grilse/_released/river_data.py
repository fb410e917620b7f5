"""The first release's `river_data`: what a river's data rests on, and what it lacks."""

import pandas as pd

from grilse._released.sentences import of_years
from grilse.inputs import Records
from grilse.methods import bounds, fecundity, requirement
from grilse.methods.escapement import SIZES
from grilse.present import tables, words
from grilse.present.tables import Column, Columns
from grilse.present.topics import eggs as egg_topic
from grilse.present.topics import fishery, sizes, sources
from grilse.present.topics import returns as run_topic

_USEFUL_TABLES = ("angling", "biology", "smolt_ages", "smolts", "daily_counts")

disagreements = sources._disagreements
known_means = run_topic._known_means


def setting(facts: pd.Series, returns: pd.DataFrame) -> str:
    return f"Returns to {facts['river']} are known for {words.years(returns.index)}."


def year_assessed(one: Records, asked_for: int | None, year: int) -> str:
    given = [rows["year"].max() for rows in one.given.values() if "year" in rows]
    later = asked_for or int(max(filter(pd.notna, given), default=year))
    return f"{one.name} has no completed season for {later}, so {year} is assessed." * (
        later > year
    )


def set_aside(one: Records, returns: pd.DataFrame) -> list[str]:
    """The years in which the user's count or reported total gave way to another source."""
    sentences = []
    for basis, table in (("count", "counts"), ("reported", "returns")):
        if table in one.given:
            years = returns.index[returns["basis"] != basis].intersection(one.given[table]["year"])
            sentences.append(of_years(f"For {{}}, another source replaces your {table}.", years))
    return list(filter(None, sentences))


def with_basis(returns: pd.DataFrame) -> pd.DataFrame:
    return returns.assign(basis=returns["basis"].replace("tagging", "mark-recapture").str.title())


def requirement_source(facts: pd.Series) -> str:
    eggs = requirement.egg_requirement(facts)
    return f"The conservation requirement is {words.number(eggs)} eggs." if pd.notna(eggs) else ""


def biology_used(biology: pd.DataFrame, year: int) -> pd.DataFrame:
    rows = [fecundity.biology_by_year(biology, s, [year]).assign(size=s.title()) for s in SIZES]
    return pd.concat(rows).dropna(subset="eggs_per_spawner")


def egg_deposition(
    returns: pd.DataFrame, spawners: pd.DataFrame, eggs: pd.DataFrame, percent: pd.Series
) -> tuple[pd.DataFrame, Columns]:
    rows = tables.side_by_side(returns=returns, spawners=spawners, eggs=eggs).assign(
        percent=percent,
        zone=percent.map(lambda each: requirement.zone(each).title()),
        bound=bounds.of(spawners).str.capitalize(),
    )
    status: Columns = {"percent": Column("% of requirement", 1, status="returns_status")}
    labels = {"zone": "Zone", "bound": "Bound", "spawners_catch_known": "Catch known"}
    return rows, {**egg_topic.columns(), **status, **labels}


def catch_columns(catch: pd.DataFrame) -> tuple[Columns, list[str]]:
    known = {"year", *catch.dropna(axis=1, how="all")}
    columns = {name: column for name, column in fishery.columns().items() if name in known}
    return columns, ["A dash was not recorded, and totals leave it out."]


def left_to_spawn(returns: pd.DataFrame, spawners: pd.DataFrame, year: int) -> str:
    if not (fish := sizes.counts(spawners.loc[year])):
        return f"The spawners of {year} are unknown."
    return f"In {year}, {words.bounded(fish, bounds.of(spawners)[year])} were left to spawn."


def caveats(spawners: pd.DataFrame) -> dict[str, pd.Series]:
    flags = {
        "count_is_partial": spawners["status"] == "partial",
        "count_is_adjusted": spawners["status"] == "adjusted",
        "catch_is_unknown": ~spawners["catch_known"],
    }
    return {name: flag[flag].astype(float) for name, flag in flags.items()}


def releases(angling: pd.DataFrame, release_mortality: float) -> str:
    catch = angling.groupby("year")[["small_retained", "small_released"]].sum(min_count=1)
    years = catch.index[(catch["small_retained"] > 0) & catch["small_released"].isna()]
    text = f"Of any fish released, {words.share(release_mortality)} are taken to have died."
    return text + of_years(" Releases are not recorded for {}, so eggs are upper bounds.", years)


def default_biology(biology: pd.DataFrame, eggs: pd.DataFrame) -> str:
    sampled = biology.loc[biology["size"] == "small", "year"].dropna()
    years = eggs.index[(eggs["small"] > 0) & ~eggs.index.isin(sampled)]
    return of_years("Eggs in {} use the river's default biology.", years)


def one_size_only(eggs: pd.DataFrame, spawners: pd.DataFrame, required: float, year: int) -> str:
    known = eggs.reindex([year])[list(SIZES)].iloc[0].dropna().index
    return f"Only the eggs of {known[0]} salmon are known for {year}." if len(known) == 1 else ""


def wanted(one: Records, returns: pd.DataFrame, spawners: pd.DataFrame, year: int) -> list[str]:
    lacking = [f"The table {name}" for name in _USEFUL_TABLES if getattr(one, name).empty]
    lacking += ["The egg requirement"] * bool(pd.isna(requirement.egg_requirement(one.facts)))
    lacking += [f"The catch of {year}"] * (not spawners["catch_known"].get(year, True))
    return [f"{what} would add to this report." for what in lacking]
