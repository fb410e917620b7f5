"""A region river by river: one table, and a small chart of each river's returns."""

from collections.abc import Mapping
from urllib.parse import quote

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from grilse._wording import bounds
from grilse.assessment import Assessment
from grilse.assessment.region import Region
from grilse.methods import periods
from grilse.present import Report, style, words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.tables import Column, Table
from grilse.present.topics import _region_notes, egg_limits, returns, sizes, spawners
from grilse.present.topics.region import boxes, group, label, one_size, pages, rivers

_ACROSS, _DOWN = 4, 8  # small charts on a page
_WIDE, _TALL = 0.9, 0.56  # of a small chart's cell, the part that its bars may fill
_BARS: dict[str, tuple[str, dict]] = {
    "whole": (N_("Total returns"), {"facecolor": "#8A979D", "linewidth": 0}),
    "assessed": (N_("Year assessed"), {"facecolor": style.ACCENT, "linewidth": 0}),
    "estimated": (N_("With estimated losses"), {"facecolor": "#CFD6D9", "linewidth": 0}),
    "spawners": (N_("Spawners, not returns"), {"facecolor": "#56B4E9", "linewidth": 0}),
    "minimum": (N_("Only a minimum"), {"facecolor": "white", "edgecolor": style.INK, "lw": 0.3}),
}


def record(report: Report, region: Region) -> None:
    """Each river's rows of `results.csv`, as in its own report."""
    for river in region.rivers:
        stock = region.stocks[river]
        returns.record(report, stock)
        if river in region.spawners_alone:  # or its figures would be nowhere
            spawners.record(report, stock)
        report.record("percent_of_requirement", stock.percent, river=river)
        if len(stock.zones):  # or the simulation would be paid for in vain
            egg_limits.record(report, stock)
        spawners.record_caveats(report, stock)
        if region.status.at[river, "assessed"]:
            for size, change in stock.changes.loc[periods.label(stock.generations[0])].items():
                where: dict = {"river": river, "size": size, "year": region.year}
                report.record("change_from_generation", change, **where)


def table(region: Region, links: Mapping[str, str] | None = None) -> Table:
    """`links` has the folder of each river's own report, where there is one."""
    status = region.status
    folders = {region.records.resolve(river): folder for river, folder in (links or {}).items()}
    rows = status.assign(
        group=[group(name, region.group) for name in status["group"]],
        url=[f"{quote(folders[r])}/report.html" if r in folders else "" for r in status.index],
        status=status["returns_bound"].map(lambda bound: "partial" if bound else ""),
        bound=status["bound"].map(bounds.label),
        zone=[bounds.zone(*each) for each in status[["zone", "zone_bound"]].to_numpy()],
    )
    measure = _("Spawners") if _region_notes.all_spawners(region) else _("Returns")
    eggs_header = _("Eggs, % of requirement")
    if status["bound"].any():
        eggs_header = _("Eggs, % of requirement | Estimate")
    columns: dict = {
        "river": Column(_("River"), link="url"),
        "last_year": _("Last assessed"),
        "returns": Column(measure, status="status", estimated="returns_estimated"),
        "year_change": (_("Change (%) against | Year before"), 1),
        "generation_change": (_("Change (%) against | One generation"), 1),
        "three_change": (_("Change (%) against | Three generations"), 1),
        "bound": _("Eggs, % of requirement | Bound"),
        "percent": Column(eggs_header, 1, estimated="eggs_estimated"),
        "zone": _("Zone"),
    }
    unused = {
        "last_year": status["assessed"].all(),
        **status.filter(like="_change").isna().all(),
        "bound": not status["bound"].any(),
        **dict.fromkeys(("percent", "zone"), not status["zone"].any()),
    }
    shown = {name: column for name, column in columns.items() if not unused.get(name)}
    caption = _("Each river in {year}, as in its own report.", year=region.year)
    notes = [*one_size(status), _region_notes.spawners_alone(region)]
    is_settled = (status["bound"] == "at most") & (status["zone_bound"] == "")
    if (is_settled & (status["zone"] != "critical")).any():
        message = N_(
            "“At most”: an unknown loss is not deducted. A zone given with no qualifier would hold "
            "even if that loss were at its highest."
        )
        notes.append(_(message))
    return Table(rows, shown, caption, notes, group="group" if region.group else "")


def charts(region: Region) -> dict[str, Chart]:
    """A small chart of each river's returns, by the name of each page's figure."""
    stocks = {r: region.stocks[r] for r in region.status.index if len(region.stocks[r].returns)}
    first = min((stock.returns.index.min() for stock in stocks.values()), default=region.year)
    return {
        name: _page([stocks[river] for river in some], range(first, region.year + 1))
        for name, some in pages("returns-by-river", list(stocks), _ACROSS * _DOWN).items()
    }


def _page(stocks: list[Assessment], years: range) -> Chart:
    """Drawn on one pair of axes, a unit square a river: axes of their own are far slower."""
    across = min(len(stocks), _ACROSS)
    down = -(-len(stocks) // across)
    figure, (ax,) = style.panels(height=0.4 + (0.92 if across == _ACROSS else 1.4) * down)
    ax.set(xlim=(0, across), ylim=(down, 0))
    ax.set_axis_off()
    drawn: set[str] = set()
    for place, stock in enumerate(stocks):
        drawn |= _small_chart(ax, stock, years, place % across, place // across)
    keys: dict = {_(text): Patch(**look) for kind, (text, look) in _BARS.items() if kind in drawn}
    if "mean" in drawn:
        keys[_("Mean of the previous generation")] = Line2D([], [], color=style.INK, lw=0.9)
    figure.legend(keys.values(), keys.keys(), loc="outside lower center", ncols=4, fontsize=7)
    blanks = {"rivers": rivers(len(stocks)), "first": stocks[0].river, "last": stocks[-1].river}
    alt = _("Bar charts of returns by year in {rivers}, from {first} to {last}.", **blanks)
    caption = _(
        "Returns to each river, {years}. Each chart runs from zero to its own highest run.",
        years=words.span(years),
    )
    return Chart(figure, alt, caption)


def _small_chart(ax: Axes, stock: Assessment, years: range, left: int, top: int) -> set[str]:
    """Draw one river in the unit square at `left` and `top`; return the kinds of mark used."""
    size = stock.leading_size
    runs, floor, step = stock.returns[size].dropna(), top + 0.83, _WIDE / len(years)
    x = left + step * (runs.index - years[0]).to_numpy()
    scale = _TALL / (runs.max() or 1)
    kinds = pd.Series("whole", runs.index).mask(runs.index == years[-1], "assessed")
    kinds = kinds.mask(stock.returns["estimated"], "estimated")
    kinds = kinds.mask(returns.are_spawners(stock.returns), "spawners")
    kinds = kinds.mask(stock.returns["bound"] != "", "minimum")
    for kind in kinds.unique():
        at, tops = x[kinds == kind], floor - scale * runs[kinds == kind]
        boxes(ax, at, at + 0.8 * step, tops, floor, **_BARS[kind][1])
    ax.plot([left, left + _WIDE], [floor, floor], color=style.GREY, lw=0.4)
    highest = _("highest: {fish}", fish=sizes.count(runs.max(), size))
    small: dict = {"size": 6, "color": style.GREY, "va": "top", "in_layout": False}
    ax.text(left, top + 0.12, label(stock.river, 27), size=6.5, weight="bold", in_layout=False)
    ax.text(left, top + 0.15, highest if len(runs) else "", **small)
    ax.text(left, floor + 0.02, str(years[0]), **small)
    ax.text(left + _WIDE, floor + 0.02, str(years[-1]), ha="right", **small)
    first, last = stock.generations[0]
    if stock.year != years[-1] or pd.isna(stock.changes.at[periods.label((first, last)), size]):
        return set(kinds)
    mean = floor - scale * stock.means.at[(periods.label((first, last)), "mean"), size]
    ends = [left + step * max(year - years[0], 0) for year in (first, last + 0.8)]
    ax.plot(ends, [mean, mean], color=style.INK, lw=0.9)
    return {*kinds, "mean"}
