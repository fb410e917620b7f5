"""The first release's `long_term`, `outlook` and `harvest_options`."""

from collections.abc import Sequence
from dataclasses import asdict

import pandas as pd
from scipy import special

from grilse import inputs
from grilse._released.methods import Season
from grilse.methods import forecast
from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.forecast import Forecast
from grilse.methods.generations import Change
from grilse.present import words
from grilse.present.tables import Columns

NOT_A_DECISION = "This is analysis, not a management decision. It sets no quota."
METHOD_NOTE = "Error: mean absolute difference of the logarithms. A dash: too little data."


def _label(name: object) -> str:
    return str(name).replace("_", " ").capitalize()


def trend_table(changes: dict[str, Change]) -> pd.DataFrame:
    return pd.DataFrame(
        asdict(each) | {"series": _label(name), "period": words.span([each.first, each.last])}
        for name, each in changes.items()
    )


def trend_verdicts(changes: dict[str, Change], generation_years: int) -> list[str]:
    return [
        f"{'Recruits' if name == 'recruits' else f'{_label(name)} salmon'} changed by an estimated "
        f"{words.signed(each.percent)} over {words.span([each.first, each.last])} (95% limits "
        f"{words.signed(each.low)} to {words.signed(each.high)})."
        for name, each in changes.items()
    ] or [f"Too few whole runs in three generations of {generation_years} years to give a change."]


def other_rivers(river: str, year: int) -> forecast.OtherRivers:
    published = inputs.load(year=year)
    tables = (published.returns, published.smolts, published.smolt_ages)
    return forecast.OtherRivers(*(table[table["river"] != river] for table in tables))


def expected(summary: pd.DataFrame, year: int) -> str:
    runs = words.listed(
        f"{words.number(row.value)} {'in all' if size == 'all' else f'{size} salmon'} "
        f"({words.interval(row.low, row.high)})"
        for size, row in summary.iterrows()
    )
    return f"The forecast for {year}, with 80% intervals, is {runs or 'unknown'}."


def track_record(
    forecasts: dict[str, Forecast], neighbours: Sequence[inputs.Records] = ()
) -> list[str]:
    return [
        f"For {size} salmon, the interval held {held.sum()} of {len(held)} past years."
        for size, made in forecasts.items()
        if len(held := forecast.held(made.hindcasts))
    ] + [f"The forecast draws also on {one.name}." for one in neighbours]


def doubts_about_neighbours(
    neighbours: Sequence[inputs.Records], others: forecast.OtherRivers, year: int
) -> list[str]:
    runs = whole_runs(others.returns).dropna(subset=list(SIZES), how="all")
    counted = set(runs.loc[runs["year"] == year, "river"])
    return [
        *(
            f"{one.name} has no whole run in {year}."
            for one in neighbours
            if one.name not in counted
        ),
        *(f"Your data for {one.name} may have slips." for one in neighbours if one.warnings),
    ]


def cautions(
    forecasts: dict[str, Forecast], returns: pd.DataFrame, moratorium_year: int
) -> list[str]:
    sentences = []
    for size, made in forecasts.items():
        runs, held = whole_runs(returns)[size].dropna(), forecast.held(made.hindcasts)
        doubts = {
            f"rests on no whole run after {runs.index[-1]}": runs.index[-1] < made.year - 1,
            "may have too narrow an interval": special.bdtr(held.sum(), len(held), 0.8) < 0.05,
            "is lowered by a year of zero": (runs == 0).any() and runs.median() >= 20,
            "assumes that the commercial fishery goes on": made.year <= moratorium_year,
        }
        sentences += [f"The forecast of {size} salmon {text}." for text, so in doubts.items() if so]
    return sentences


def methods(forecasts: dict[str, Forecast]) -> pd.DataFrame:
    tables = []
    for size, made in forecasts.items():
        table = forecast.skill(made.hindcasts).join(made.methods)
        table["weight"] = table["weight"].where(table["forecast"].notna())
        table.loc["blend", ["forecast", "weight"]] = made.value, made.methods["weight"].sum()
        used = table[table["forecast"].notna() | (table["years"] > 0)]
        tables.append(used.rename(_label).assign(size=f"{_label(size)} salmon"))
    return pd.concat(tables)


def hindcast_columns(hindcasts: pd.DataFrame) -> Columns:
    tried = [method for method in forecast.METHODS if hindcasts[method].notna().any()]
    return {name: _label(name) for name in ("year", "observed", "value", "low", "high", *tried)}


def labelled(options: pd.DataFrame, risk: float) -> pd.DataFrame:
    largest = options["largest"] & (options["option"] == "retention")
    most = "the removal reference" if options["at_ceiling"].any() else f"a {words.share(risk)} risk"
    return options.assign(option=options["option"].map(_label).mask(largest, f"Most within {most}"))


def harvest_verdict(season: Season, risk: float, year: int) -> str:
    largest = season.largest_catch(risk)
    text = f"No catch is named for {year}, given the size of the run and the risk allowed"
    if season.withheld:
        verb = "is" if season.withheld == "critical" else "may be"
        text = f"No catch is named for {year}, because the stock {verb} in the critical zone"
    elif largest:
        limit = "removal reference" if largest == season.ceiling else "run and the risk allowed"
        text = f"The largest retained catch for {year} is {words.number(largest)} small salmon"
        text += f", set by the {limit}"
    closed = words.chance(season.risk(None))
    return f"{text}. With no angling, the risk of eggs below the limit is {closed}."


def harvest_assumptions(season: Season, spawners: pd.DataFrame) -> list[str]:
    caught, removed = season.fishery.caught, season.fishery.other_removals
    sentences = [
        f"Anglers are taken to catch {words.percent(100 * caught[size])} of {size} salmon, and "
        f"other removals to take {words.number(removed[size])}."
        for size in season.sizes
    ]
    if "large" not in season.sizes:
        sentences.append("The eggs of large salmon are left out, so the risk is overstated.")
    if not spawners["catch_known"].iloc[-1]:
        sentences.append(f"The spawners of {spawners.index[-1]} are only an upper bound.")
    return sentences
