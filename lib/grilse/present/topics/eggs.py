"""Egg deposition against the conservation requirement."""

from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise

import pandas as pd
from matplotlib.axes import Axes

from grilse._wording import bounds as bound_words
from grilse.assessment import Assessment
from grilse.methods import bounds, fecundity, requirement
from grilse.methods.escapement import SIZES
from grilse.present import Report, style, tables, words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import _caveats, sizes
from grilse.present.topics.returns import (
    SLATE,
    _with_marks,
    are_spawners,
    bars,
    bound_cells,
    caveat_column,
    kinds,
    limit_lines,
)

_BOUND_NOTES = {
    bounds.AT_MOST: N_("“At most”: an unknown loss is not deducted, so spawners may be fewer."),
    bounds.AT_LEAST: N_("“At least”: the record is incomplete, and spawners may be more."),
    bounds.ROUGHLY: N_("“Roughly” marks a year in which both the run and its losses are in doubt."),
}
_ZONES = {"critical": N_("critical"), "cautious": N_("cautious"), "healthy": N_("healthy")}
_ACHIEVED = N_("Egg deposition in {year} was {percent} of the conservation requirement.")
_CAPTION = N_("Egg deposition as a percentage of the conservation requirement.")
_BIOLOGY_COLUMNS: Columns = {
    "size": N_("Size"),
    "proportion_female": (N_("Proportion female"), 2),
    "female_weight_kg": (N_("Female weight (kg)"), 2),
    "eggs_per_kg": N_("Eggs per kg"),
    "eggs_per_spawner": N_("Eggs per spawner"),
}
# By `returns.kinds`: how a year's point is drawn.
_POINTS: dict[str, dict] = {
    "complete": {"marker": "o"},
    "estimated": {"marker": "o", "markerfacecolor": "white"},
    bounds.AT_LEAST: {"marker": "^"},
    bounds.AT_MOST: {"marker": "v"},
    bounds.ROUGHLY: {"marker": "D", "markerfacecolor": "white"},
}


def record(report: Report, stock: Assessment) -> None:
    report.record("eggs", stock.eggs, river=stock.river)
    report.record("egg_requirement", stock.requirement, river=stock.river)
    report.record("percent_of_requirement", stock.percent, river=stock.river)


def status(stock: Assessment) -> str:
    """How much of the requirement was met, and what that is."""
    if stock.spawners.empty:
        return ""
    sentences = [
        in_year(stock),
        floor(stock),
        _years_met(stock.percent.dropna(), stock.spawners) if len(stock.zones) > 1 else "",
        _one_size_only(stock.eggs, stock.spawners, stock.requirement, stock.year),
        _requirement_source(stock.facts),
    ]
    return " ".join(filter(None, sentences))


def in_year(stock: Assessment) -> str:
    """The year's percent of requirement, with its bound."""
    if not stock.zone:
        return ""
    figure = words.bounded(percent_figure(stock), stock.bound)
    return _(_ACHIEVED, year=stock.year, percent=figure)


def percent_figure(stock: Assessment) -> str:
    """The year's percentage, never rounded onto one of the river's reference points."""
    return words.achieved(stock.percent[stock.year], stock.upper_reference)


def assumptions(stock: Assessment) -> str:
    """The years whose eggs rest on the river's default biology, or on its usual sizes."""
    found = _caveats.sentences(stock.caveats, _caveats.EGGS)
    return " ".join(_caveats.dated(*each) for each in found)


def unused_samples(stock: Assessment) -> str:
    """A warning of each sample that gave way to the default, and what it lacks."""
    unused = stock.biology_used.query("unused").reset_index()
    message = N_(
        "The sample of {salmon} in {years} is not used, so those eggs rest on default biology and "
        "may be far from the truth. To use it, give the proportion of females with either their "
        "eggs each, or both their weight and eggs per kg, for that year or as the default."
    )
    return " ".join(
        _(message, salmon=sizes.salmon(str(size)), years=words.years(rows["year"]))
        for size, rows in unused.groupby("size")
    )


def chart(stock: Assessment) -> Chart | None:
    if stock.zones.empty:
        return None
    figure, (ax,) = style.panels()
    alt = over_zones(ax, stock, ticks=12)
    style.legend(figure)
    return Chart(figure, alt, _(_CAPTION))


def over_zones(ax: Axes, stock: Assessment, *, ticks: int) -> str:
    """Draw the eggs and their intervals over the shaded zones, and describe them."""
    status, upper = stock.status, stock.upper_reference
    partly = stock.zones["estimated"] | stock.spawners["status"].eq("adjusted").reindex(
        status.index
    )
    kind = status["bound"].mask(status["bound"] == "", partly.map({True: "estimated"}))
    for name, percent in status["percent"].groupby(kind.fillna("complete")):
        names = {"complete": "", "estimated": _("Partly estimated")}
        names[bounds.ROUGHLY] = _("Run and losses in doubt")
        label = names[str(name)] if name in names else bound_words.label(str(name))
        look: dict = {"color": style.INK, "markersize": 3.5, "zorder": 3} | _POINTS[str(name)]
        ax.plot(percent.index, percent, linestyle="", label=label, clip_on=False, **look)
    limit_lines(ax, status.rename(columns={"low": "all_low", "high": "all_high"}), "all")
    highest = pd.concat([status["percent"], status.dropna()["high"]]).max()
    ax.set_ylim(0, max(1.05 * highest, 1.2 * upper))
    style.year_axis(ax, status.index, ticks=ticks)
    style.count_axis(ax, _("Eggs (% of requirement)"))
    edges = (0, requirement.LIMIT_REFERENCE, upper, ax.get_ylim()[1])
    limit: dict = {"color": style.ZONE_COLOURS["critical"], "linewidth": 1.1, "zorder": 1}
    ax.axhline(edges[1], label=_("Limit reference point (100%)"), **limit)
    for name, (low, high) in zip(_ZONES, pairwise(edges), strict=True):
        look = {"color": style.ZONE_COLOURS[name], "linewidth": 0, "zorder": 0}
        alpha = 0.45 if name == "cautious" else 0.22  # yellow is the palest
        ax.axhspan(low, high, alpha=alpha, label=bound_words.zone(name), **look)
    return _described(status["percent"])


def biology(stock: Assessment) -> Table | None:
    used = _biology_used(stock.biology, stock.year)
    if used.empty:
        return None
    shown = dict(_BIOLOGY_COLUMNS)
    if used["eggs_per_female"].notna().any():
        last = {"eggs_per_spawner": shown.pop("eggs_per_spawner")}
        shown |= {"eggs_per_female": _("Eggs per female"), **last}
    caption = _("Biological characteristics used for {year}.", year=stock.year)
    return Table(used, tables._without_blank_columns(shown, used), caption)


def table(stock: Assessment) -> Table | None:
    """Spawners, eggs and zone by year, without the columns that would be empty."""
    spawners, eggs = stock.spawners, stock.eggs
    if spawners.empty or (
        stock.losses.empty and stock.biology.empty and stock.counted_spawners.empty
    ):
        return None
    runs = stock.returns[~are_spawners(stock.returns)]
    marked = {"returns": _with_marks(stock, runs), "spawners": _with_marks(stock, spawners)}
    rows = tables.side_by_side(**marked, eggs=eggs).sort_index()
    rows["returns_status"] = rows["returns_status"].fillna(spawners["status"])
    absent = {"returns": runs.empty, "eggs": not (eggs[[*SIZES, "all"]] > 0).any(axis=None)}
    shown = {}
    for name, column in columns(sizes.known(spawners)).items():
        step, _joint, size = name.partition("_")
        if isinstance(column, Column):
            fish = "returns" if step == "returns" else "spawners"
            column = replace(column, estimated=f"{fish}_{size}_estimated")
        if not absent.get(step):
            shown[name] = column
    is_bound, uncaught = spawners["bound"] != "", ~spawners["catch_known"]
    shown |= caveat_column(stock, "bound", _("Bound"), is_bound)
    if len(stock.zones):
        marks: dict = {"status": "returns_status", "estimated": "spawners_estimated"}
        shown |= {"percent": Column(_("% of requirement"), 1, **marks), "zone": _("Zone")}
    shown |= caveat_column(stock, "spawners_catch_known", _("Catch deducted"), uncaught)
    names = stock.zones["zone"].reindex(rows.index, fill_value="").map(bound_words.zone)
    zones = names.mask((names != "") & (rows["spawners_status"] == "partial"), "(" + names + ")")
    rows = rows.assign(percent=stock.percent, zone=zones, bound=bound_cells(spawners["bound"]))
    message = N_("Spawners and eggs in {river}, {years}.")
    if absent["eggs"]:
        message = N_("Spawners in {river}, {years}.")
    caption = _(message, river=stock.river, years=words.span(rows))
    notes = [_(note) for bound, note in _BOUND_NOTES.items() if bound in set(spawners["bound"])]
    if notes and not absent["eggs"]:
        notes.append(_("The same applies to that year's eggs."))
    if doubtful := list(stock.zones.index[stock.zones["zone_bound"] != ""]):
        notes.append(_("The zone is therefore in doubt in {years}.", years=words.years(doubtful)))
    rounding = tables.rounding_note(spawners) or tables.rounding_note(runs)
    return Table(rows, shown, caption, [*notes, rounding])


def zone(name: str) -> str:
    """What a zone is called; empty for none."""
    return _(_ZONES[name]) if name else ""


def achieved(percent: pd.Series, spawners: pd.DataFrame, year: int) -> str:
    """Percent of requirement in `year`, and the years that met it."""
    known = percent.dropna()
    if year not in known.index:
        return ""
    figure = words.bounded(words.achieved(known[year]), bounds.of(spawners)[year])
    text = _(_ACHIEVED, year=year, percent=figure)
    return text if len(known) == 1 else f"{text} {_years_met(known, spawners)}"


def columns(of: Collection[str] = SIZES) -> Columns:
    """For `side_by_side(returns=…, spawners=…, eggs=…)`; add the percentages achieved."""
    return {
        "year": _("Year"),
        **sizes.columns(_("Returns"), "returns_", of=of, status="returns_status"),
        **sizes.columns(_("Spawners"), "spawners_", of=of),
        **sizes.columns(_("Eggs (millions)"), "eggs_", of=of, digits=3, unit=1e6),
    }


def percent_of_requirement(
    percent: pd.Series, spawners: pd.DataFrame, *, zones: bool = False
) -> Chart:
    """Bars of eggs against the requirement; with `zones`, against the upper reference too."""
    figure, (ax,) = style.panels()
    bars(ax, percent.dropna(), kinds(spawners), SLATE)
    style.year_axis(ax, percent.dropna().index, ticks=12)
    style.reference_line(ax, requirement.LIMIT_REFERENCE, _("Requirement (100%)"), "-")
    if zones:
        style.reference_line(ax, requirement.UPPER_REFERENCE, _("Upper reference (150%)"))
    style.count_axis(ax, _("Eggs (% of requirement)"))
    style.legend(figure, 3)
    return Chart(figure, _described(percent.dropna()), _(_CAPTION))


def _described(percent: pd.Series) -> str:
    return _(
        "Egg deposition reached the requirement in {met} of {years}: {series}.",
        met=int((percent >= requirement.LIMIT_REFERENCE).sum()),
        years=words.duration(len(percent)),
        series=style.describe(percent, unit="%"),
    )


def floor(stock: Assessment) -> str:
    """How low the year's eggs could be, where they are an upper bound with a floor."""
    if stock.year not in stock.least_percent.index:
        return ""
    message = N_(
        "Releases are not fully recorded. Had every fish been caught and released once, and "
        "{share} of them died, egg deposition would have been about {percent}."
    )
    if not stock.spawner_gaps.query("missing & loss == 'retained' & year == @stock.year").empty:
        message = N_(
            "The catch is not fully recorded. At the highest exploitation rate on record in the "
            "published Newfoundland rivers, egg deposition would have been about {percent}."
        )
    least = words.achieved(stock.least_percent[stock.year], stock.upper_reference)
    return _(message, percent=least, share=words.share(stock.assumptions._worst_release_mortality))


def _years_met(percent: pd.Series, spawners: pd.DataFrame) -> str:
    met = percent.index[percent >= requirement.LIMIT_REFERENCE]
    tally = {"met": len(met), "count": len(percent)}
    sentences = [_("The requirement was met in {met} of {count} years.", **tally)]
    if 0 < len(met) < len(percent):
        years = words.years(met)
        sentences = [
            _("The requirement was met in {met} of {count} years ({years}).", years=years, **tally)
        ]
    if unsure := int(bounds.of(spawners)[met].isin([bounds.AT_MOST, bounds.ROUGHLY]).sum()):
        message = N_("In {count} of those years a loss is unknown, so the figure may be too high.")
        sentences.append(_(message, count=unsure))
    if len(short := _short_but_partial(percent, spawners)):
        years = words.years(short)
        sentences.append(_("The shortfall in {years} may be due to a partial count.", years=years))
    return " ".join(sentences)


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
            "eggs each, and {hectares} ha of lake at {per_hectare} eggs per ha."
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


def _biology_used(biology: pd.DataFrame, year: int) -> pd.DataFrame:
    rows = [
        fecundity.biology_by_year(biology, s, [year]).assign(size=sizes.label(s)) for s in SIZES
    ]
    used = pd.concat(rows).dropna(subset="eggs_per_spawner").reset_index()
    # A value that gave way to a product was not used.
    used.loc[used["given"], "proportion_female"] = float("nan")
    by_product = used["given"] | used["eggs_per_female"].notna()
    used.loc[by_product, ["female_weight_kg", "eggs_per_kg"]] = float("nan")
    return used.set_index("year")
