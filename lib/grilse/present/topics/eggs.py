"""Egg deposition against the conservation requirement."""

import pandas as pd

from grilse.assessment import Assessment
from grilse.methods import bounds, fecundity, requirement
from grilse.methods.escapement import SIZES
from grilse.present import Report, style, tables, words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import sizes
from grilse.present.topics.returns import bars

_ZONES = {"critical": N_("critical"), "cautious": N_("cautious"), "healthy": N_("healthy")}
_BIOLOGY_COLUMNS: Columns = {
    "size": N_("Size"),
    "proportion_female": (N_("Proportion female"), 2),
    "female_weight_kg": (N_("Female weight (kg)"), 2),
    "eggs_per_kg": N_("Eggs per kg"),
    "eggs_per_spawner": N_("Eggs per spawner"),
}


def record(report: Report, stock: Assessment) -> None:
    report.record("eggs", stock.eggs, river=stock.river)
    report.record("egg_requirement", stock.requirement, river=stock.river)
    report.record("percent_of_requirement", stock.percent, river=stock.river)


def status(stock: Assessment) -> str:
    """The requirement, and how much of it was met."""
    if stock.spawners.empty:
        return ""
    told = [
        _requirement_source(stock.facts),
        achieved(stock.percent, stock.spawners, stock.year),
        _one_size_only(stock.eggs, stock.spawners, stock.requirement, stock.year),
    ]
    return " ".join(filter(None, told))


def assumptions(stock: Assessment) -> str:
    """The years whose eggs rest wholly on the river's default biology."""
    return _default_biology(stock.records.biology, stock.eggs)


def chart(stock: Assessment) -> Chart | None:
    if stock.percent.isna().all():
        return None
    return percent_of_requirement(stock.percent, stock.spawners, zones=True)


def biology(stock: Assessment) -> Table | None:
    used = _biology_used(stock.records.biology, stock.year)
    caption = _("The biology used for {year}.", year=stock.year)
    return Table(used, _BIOLOGY_COLUMNS, caption) if len(used) else None


def table(stock: Assessment) -> Table | None:
    if stock.spawners.empty or (stock.losses.empty and stock.records.biology.empty):
        return None
    rows, columns = _deposition(stock.returns, stock.spawners, stock.eggs, stock.percent)
    caption = _("Spawners and eggs in {river}, {years}.", river=stock.river, years=words.span(rows))
    return Table(rows, columns, caption)


def zone(name: str) -> str:
    """What a zone is called; empty for none."""
    return _(_ZONES[name]) if name else ""


def achieved(percent: pd.Series, spawners: pd.DataFrame, year: int) -> str:
    """Percent of requirement in `year`, and the years that met it."""
    known = percent.dropna()
    if year not in known.index:
        return ""
    figure = words.bounded(words.achieved(known[year]), bounds.of(spawners)[year])
    text = _(
        "Egg deposition in {year} was {percent} of the requirement.", year=year, percent=figure
    )
    return text if len(known) == 1 else f"{text} {_years_met(known, spawners)}"


def columns() -> Columns:
    """For `side_by_side(returns=…, spawners=…, eggs=…)`; add the percentages achieved."""
    return {
        "year": _("Year"),
        **sizes.columns(_("Returns"), "returns_", status="returns_status"),
        **sizes.columns(_("Spawners"), "spawners_"),
        **sizes.columns(_("Eggs (millions)"), "eggs_", digits=3, unit=1e6),
    }


def percent_of_requirement(
    percent: pd.Series, spawners: pd.DataFrame, *, zones: bool = False
) -> Chart:
    """Eggs against the requirement; with `zones`, against the upper reference too."""
    figure, (ax,) = style.panels()
    percent = percent.dropna()
    spawners = spawners.loc[percent.index]
    colour = style.SIZE_COLOURS["all"]
    unsure = bounds.of(spawners) == bounds.AT_MOST
    bars(ax, percent[~unsure], spawners.loc[~unsure, "status"], colour)
    if unsure.any():
        look: dict = {"facecolor": style.PALE, "edgecolor": colour, "linewidth": 0.6}
        ax.bar(percent.index[unsure], percent[unsure], label=_("At most: catch unknown"), **look)
    limit = _("Limit (100%)") if zones else _("Requirement (100%)")
    style.reference_line(ax, requirement.LIMIT_REFERENCE, limit, "-")
    if zones:
        style.reference_line(ax, requirement.UPPER_REFERENCE, _("Upper reference (150%)"))
    style.year_axis(ax, percent.index, ticks=12)
    style.count_axis(ax, _("Eggs (% of requirement)"))
    style.legend(figure, 3)
    alt = _(
        "Bars of egg deposition reach the requirement in {met} of {years}: {series}.",
        met=int((percent >= requirement.LIMIT_REFERENCE).sum()),
        years=words.duration(len(percent)),
        series=style.describe(percent, unit="%"),
    )
    return Chart(figure, alt, _("Egg deposition as a percentage of the conservation requirement."))


def _years_met(percent: pd.Series, spawners: pd.DataFrame) -> str:
    met = percent.index[percent >= requirement.LIMIT_REFERENCE]
    tally = {"met": len(met), "count": len(percent)}
    told = [_("It reached 100% in {met} of {count} years.", **tally)]
    if 0 < len(met) < len(percent):
        years = words.years(met)
        told = [_("It reached 100% in {met} of {count} years ({years}).", years=years, **tally)]
    if unsure := int((~spawners.loc[met, "catch_known"]).sum()):
        told.append(_("For {count} of them the catch is unknown.", count=unsure))
    if len(short := _short_but_partial(percent, spawners)):
        years = words.years(short)
        told.append(_("The shortfall in {years} may be due to a partial count.", years=years))
    return " ".join(told)


def _short_but_partial(percent: pd.Series, spawners: pd.DataFrame) -> pd.Index:
    short = percent.index[percent < requirement.LIMIT_REFERENCE]
    return short[spawners.loc[short, "status"] == "partial"]


def _requirement_source(facts: pd.Series) -> str:
    if pd.isna(required := requirement.egg_requirement(facts)):
        return ""
    if pd.notna(facts["egg_requirement"]):
        message = N_("The conservation requirement is {eggs} eggs.")
    elif pd.isna(facts["lacustrine_ha"]):
        message = N_(
            "The conservation requirement is {eggs} eggs: {units} units of 100 m² at {per_unit} "
            "eggs each. No lake area is given; any lake habitat would raise it."
        )
    else:
        message = N_(
            "The conservation requirement is {eggs} eggs: {units} units of 100 m² at {per_unit} "
            "eggs each, and {hectares} ha of lake at {per_hectare}."
        )
    return _(
        message,
        eggs=words.number(required),
        units=words.number(facts["fluvial_units"]),
        per_unit=words.exact(facts["eggs_per_unit"]),
        hectares=words.number(facts["lacustrine_ha"]),
        per_hectare=words.exact(facts["eggs_per_ha"]),
    )


def _one_size_only(eggs: pd.DataFrame, spawners: pd.DataFrame, required: float, year: int) -> str:
    known = eggs.reindex([year])[list(SIZES)].iloc[0].dropna()
    if len(known) != 1 or pd.isna(required) or known.iloc[0] == 0:
        return ""
    alone = words.achieved(100 * known.iloc[0] / required)
    return _(
        "The total for {year} is unknown, as only the eggs of {salmon} are known. They alone came "
        "to {percent} of the requirement.",
        year=year,
        salmon=sizes.salmon(known.index[0]),
        percent=words.bounded(alone, bounds.of(spawners)[year]),
    )


def _default_biology(biology: pd.DataFrame, eggs: pd.DataFrame) -> str:
    sampled = biology.loc[biology["size"] == "small", "year"].dropna()
    years = eggs.index[(eggs["small"] > 0) & ~eggs.index.isin(sampled)]
    if years.empty:
        return ""
    return _(
        "With no sample of their own, eggs in {years} use the river's default biology.",
        years=words.years(years),
    )


def _biology_used(biology: pd.DataFrame, year: int) -> pd.DataFrame:
    rows = [
        fecundity.biology_by_year(biology, s, [year]).assign(size=sizes.label(s)) for s in SIZES
    ]
    return pd.concat(rows).dropna(subset="eggs_per_spawner")


def _deposition(
    returns: pd.DataFrame, spawners: pd.DataFrame, eggs: pd.DataFrame, percent: pd.Series
) -> tuple[pd.DataFrame, Columns]:
    """Spawners, eggs and zone, without the columns that would be empty."""
    zones = [
        f"({name})" if name and status == "partial" else name
        for each, status in zip(percent, spawners["status"], strict=True)
        for name in [zone(requirement.zone(each)).capitalize()]
    ]
    rows = tables.side_by_side(returns=returns, spawners=spawners, eggs=eggs)
    shown = dict(columns())
    if not (eggs[list(SIZES)] > 0).any(axis=None):
        del shown["eggs_small"], shown["eggs_large"]
    if percent.notna().any():
        shown["percent"] = Column(_("% of requirement"), 1, status="returns_status")
        shown["zone"] = _("Zone")
    if not spawners["catch_known"].all():
        shown["spawners_catch_known"] = _("Catch known")
    return rows.assign(percent=percent, zone=zones), shown
