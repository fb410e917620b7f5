"""How many of a region's rivers are in each zone, and how many fell."""

from typing import cast

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from grilse._wording import bounds as bound_words
from grilse.assessment.region import Region
from grilse.methods import periods
from grilse.methods.generations import MARKED_DECLINE
from grilse.methods.uncertainty import ZONES
from grilse.present import Report, style, words
from grilse.present.language import N_, _, plural
from grilse.present.style import Chart
from grilse.present.tables import Columns, Table
from grilse.present.topics import _region_notes
from grilse.present.topics.region import group, in_zones, named, pages, rivers, zone_grid

_MOST_NAMED = 16  # on page one, of the rivers that are critical or fell steeply
_YEARS_IN_GRID = 25
_RIVERS_IN_GRID = 36
_ROWS = {
    "year": N_("The year before"),
    "generation": N_("The previous generation"),
    "three": N_("The previous three generations"),
}
_DECLINES: Columns = {
    "against": N_("Returns against"),
    "compared": N_("Rivers | Compared"),
    "rose": N_("Rivers | Rose"),
    "level": N_("Rivers | Level"),
    "fell": N_("Rivers | Fell"),
    "fell_over_30": N_("Rivers | Fell over 30%"),
    "minimum": N_("Not compared | Only a minimum"),
    "no_base": N_("Not compared | Too few years"),
}
_GROUPS: dict = {
    "group": N_("Group"),
    "assessed": N_("Rivers assessed"),
    "critical": N_("Zone | Critical"),
    "cautious": N_("Zone | Cautious"),
    "healthy": N_("Zone | Healthy"),
    "unsure": N_("Zone | Uncertain"),
    "no_zone": N_("Zone | Unknown"),
}
_GROUP_FALLS = {
    "compared": N_("Against the previous generation | Compared"),
    "fell": N_("Against the previous generation | Fell"),
    "fell_over_30": N_("Against the previous generation | Over 30%"),
}


def record(report: Report, region: Region) -> None:
    fell = region.declines.loc["generation"]
    counts = {
        "rivers_assessed": region.tally["assessed"],
        "rivers_declined": fell["below"],
        "rivers_declined_over_30": fell["fell_over_30"],
        **{f"rivers_{zone}": region.tally[zone] for zone in ZONES},
        "rivers_compared": fell["compared"],
        "rivers_with_bounded_zone": region.tally["unsure"],
        "rivers_with_no_zone": region.tally["no_zone"],
    }
    for quantity, count in counts.items():
        report.record(quantity, count, river="all", year=region.year)


def in_brief(region: Region) -> str:
    """The zones of the rivers assessed, with bounds and rivers that have none counted apart."""
    tally = region.tally
    if not tally["assessed"]:
        return _("No river of the region has a completed season of returns.")
    blanks = {"year": region.year, "assessed": rivers(tally["assessed"])}
    if not (known := tally[list(ZONES)].sum()):
        sentences = [_("Of {assessed} assessed in {year}, none has a known zone.", **blanks)]
    elif known == tally["assessed"]:
        message = N_("The assessment for {year} covers {assessed}: {tally}.")
        sentences = [_(message, tally=in_zones(tally), **blanks)]
    else:
        message = N_("Of {assessed} assessed in {year}, the zone is known for {known}: {tally}.")
        sentences = [_(message, known=words.number(known), tally=in_zones(tally), **blanks)]
    sentences += _critical(region)
    if tally["unsure"]:
        message = N_("For {rivers}, only a best or worst case of the zone is known.")
        sentences.append(_(message, rivers=rivers(tally["unsure"])))
    if 0 < tally["no_zone"] < tally["assessed"]:
        sentences.append(_("The data gives no zone for {rivers}.", rivers=rivers(tally["no_zone"])))
    return " ".join(sentences)


def findings(region: Region) -> list[str]:
    """The paragraph on status."""
    return [in_brief(region)]


def decline(region: Region, against: str) -> str:
    """How many rivers rose, were level and fell against a `year`, a `generation` or `three`."""
    row = region.declines.loc[against]
    if not row["compared"]:
        return ""
    message = N_("Of {rivers} compared with {base}, returns rose in {rose} and fell in {fell}.")
    if row["level"]:
        message = N_(
            "Of {rivers} compared with {base}, returns rose in {rose}, were level in {level} and "
            "fell in {fell}."
        )
    counts = row[["rose", "level", "fell"]].map(lambda n: words.number(n) if n else _("none"))
    return _(message, base=_base(region, against), rivers=rivers(row["compared"]), **counts)


def steep_falls(region: Region) -> str:
    """The rivers that fell by over 30% against the previous generation, the steepest first."""
    row, steep = region.declines.loc["generation"], region.steep_falls.sort_values()
    if not row["fell_over_30"]:
        return _("No fall was over 30%.") if row["fell"] else ""
    # A fall of just over 30% needs its decimal, or it would read as not over 30%.
    percent = steep.map(lambda fall: words.percent(fall, int(round(fall) == -MARKED_DECLINE)))
    falls = [_("{river} ({change})", river=r, change=change) for r, change in percent.items()]
    which = named(falls, _MOST_NAMED)
    if len(falls) != row["fell_over_30"]:  # the tally is the author's own
        which = rivers(row["fell_over_30"])
    return _("Returns fell by over 30% in {rivers}.", rivers=which)


def not_compared(region: Region) -> str:
    """The rivers that were assessed, but are in no tally against the previous generation."""
    row, sentences = region.declines.loc["generation"], []
    if row["minimum"]:
        message = N_("Returns are only a minimum in {rivers}, for which no change is given.")
        sentences.append(_(message, rivers=rivers(row["minimum"])))
    if row["no_base"]:
        message = N_("Too little is known of the previous generation to compare {rivers} with it.")
        sentences.append(_(message, rivers=rivers(row["no_base"])))
    return " ".join(sentences)


def declines(region: Region) -> list[str]:
    """The tally against the previous generation, its steepest falls, and the other two tallies."""
    return [
        decline(region, "generation"),
        steep_falls(region),
        not_compared(region),
        decline(region, "year"),
        decline(region, "three"),
        _region_notes.spawners_alone(region),
    ]


def decline_table(region: Region) -> Table | None:
    if not region.declines["compared"].any():
        return None
    caption = _("The rivers whose returns rose and fell in {year}.", year=region.year)
    note = _("Three generations are compared over as much of them as a river has on record.")
    rows = region.declines.rename(index=lambda row: _(_ROWS[row]))
    return Table(rows, _DECLINES, caption, [_("A change that rounds to 0% is level."), note])


def change_axes(region: Region) -> tuple[pd.DataFrame, Axes]:
    """Each river's `changes` under their headings, and labelled axes on which to draw them."""
    _figure, (ax,) = style.panels(height=1.9)
    ax.yaxis.clear()  # for headings in place of numbers
    ax.axvline(0, color=style.INK, linewidth=0.6)
    ax.axvline(-MARKED_DECLINE, color=style.ACCENT, linestyle="--", linewidth=0.9)
    ax.set_xlabel(_("Change in returns in {year} (%)", year=region.year))
    changes = region.changes.dropna(axis=1, how="all").rename_axis(columns=None)
    return changes.rename(columns=lambda against: _(_ROWS[against])), ax


def change_chart(region: Region, ax: Axes) -> Chart:
    """What was drawn on `change_axes`, with its caption."""
    caption = _(
        "The change in returns against earlier years. Each dot is a river, and the dashed line is "
        "a fall of 30%."
    )
    alt = " ".join(filter(None, (decline(region, against) for against in _ROWS)))
    return Chart(cast(Figure, ax.figure), alt, caption)


def group_table(region: Region) -> Table | None:
    if not region.group:
        return None
    rows = region.by_group.rename(index=lambda name: group(name, region.group))
    caption = _("Zones and falls in returns in {year}, by group of rivers.", year=region.year)
    return Table(rows, _GROUPS | (_GROUP_FALLS if rows["compared"].any() else {}), caption)


def chart(region: Region) -> Chart | None:
    """The number of rivers in each zone, year by year."""
    counts = region.zone_counts
    if len(counts) < 2:
        return None
    figure, (ax,) = style.panels(height=2.4)
    looks = {z: (bound_words.zone(z), style.ZONE_COLOURS[z]) for z in ZONES}
    below = pd.Series(0, counts.index)
    for name, (text, colour) in (looks | {"unsure": (_("Zone uncertain"), "white")}).items():
        some = counts.index[counts[name] > 0]
        if len(some):
            look: dict = {"color": colour, "edgecolor": style.GREY, "linewidth": 0.4}
            ax.bar(some, counts.loc[some, name], bottom=below[some], label=text, **look)
        below += counts[name]
    style.year_axis(ax, counts.index, ticks=12)
    style.count_axis(ax, _("Rivers"))
    style.legend(figure)
    alt = _(
        "Stacked bars of the rivers in each zone. The number in the critical zone is {series}.",
        series=style.describe(counts["critical"]),
    )
    caption = N_(
        "Rivers in each zone. Only those with an estimate of eggs are counted, and they differ "
        "between years."
    )
    if below.nunique() == 1 and len(region.zones.index.unique("river")) == below.max():
        caption = N_("Rivers in each zone.")
    unsure = _("A zone is uncertain if a minimum or maximum of eggs leaves it in doubt.")
    return Chart(figure, alt, f"{_(caption)} {unsure}" if counts["unsure"].any() else _(caption))


def grids(region: Region) -> dict[str, Chart]:
    """The zone of each river and year, by the name of each page's figure."""
    first = region.year - _YEARS_IN_GRID + 1
    shown = region.zones[region.zones.index.get_level_values("year") >= first]
    if shown.empty:
        return {}
    years = range(shown.index.get_level_values("year").min(), region.year + 1)
    zone, bound = (
        shown[part].unstack(fill_value="").reindex(columns=years, fill_value="")
        for part in ("zone", "bound")
    )
    names = [river for river in region.status.index if river in zone.index]
    return {
        page: zone_grid(zone.loc[some], bound.loc[some])
        for page, some in pages("zones", names, _RIVERS_IN_GRID).items()
    }


def _critical(region: Region) -> list[str]:
    """Names the rivers in the critical zone, the lowest first."""
    critical = region.status.query("zone == 'critical' and zone_bound == ''").sort_values("percent")
    if not 0 < len(critical) == region.tally["critical"]:  # an author's own tally names no river
        return []
    sentence = plural(
        "{rivers} was in the critical zone.",
        "{rivers} were in the critical zone.",
        len(critical),
        rivers=named(critical.index, _MOST_NAMED),
    )
    return [sentence]


def _base(region: Region, against: str) -> str:
    if against == "year":
        return str(region.year - 1)
    if against == "three":
        return _("the previous three generations")
    if len({region.stocks[river].generation_years for river in region.rivers}) > 1:
        return _("each river's previous generation")
    return _("the previous generation ({period})", period=periods.label(region.generation))
