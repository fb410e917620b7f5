"""The abundance index of a region, and the fish in its monitored rivers together."""

import math

import pandas as pd
from matplotlib.axes import Axes

from grilse.assessment.region import Region
from grilse.methods import abundance, generations
from grilse.methods.abundance import Change, Index
from grilse.present import Report, style, tables, words
from grilse.present.language import N_, _, plural
from grilse.present.style import Chart
from grilse.present.tables import Column, Table
from grilse.present.topics import _region_notes, sizes
from grilse.present.topics.region import group, label, named, pages, rivers

_CAPTION = N_("The abundance index, whose mean over the years is 1.")
# By the likelihood of a direction, and whether that is a fall.
_DIRECTIONS = {
    ("very likely", True): N_(
        "The abundance index of {salmon} very likely fell in {year} (a probability of {chance}): "
        "the change against {base} was {change} ({limits})."
    ),
    ("very likely", False): N_(
        "The abundance index of {salmon} very likely rose in {year} (a probability of {chance}): "
        "the change against {base} was {change} ({limits})."
    ),
    ("likely", True): N_(
        "The abundance index of {salmon} likely fell in {year} (a probability of {chance}): the "
        "change against {base} was {change} ({limits})."
    ),
    ("likely", False): N_(
        "The abundance index of {salmon} likely rose in {year} (a probability of {chance}): the "
        "change against {base} was {change} ({limits})."
    ),
}
_UNCLEAR = N_(
    "The abundance index of {salmon} had no clear direction in {year}: the change against {base} "
    "was {change} ({limits})."
)
_ANY_YEARS = (0, 9999)  # the base, where the index lacks the years just before
_FEW_RIVERS = 3
_NOTABLE_SHARE = 0.1  # a year is ranked only if it is this near the top or the bottom
_GROUPS_ON_PAGE = 12
_INFLUENTIAL = 30  # rivers in the table of influence


def record(report: Report, region: Region) -> None:
    for size, index in region.index.items():
        names = {"index": size, "low": f"{size}_low", "high": f"{size}_high"}
        report.record("abundance_index", index.by_year.rename(columns=names), river="all")


def in_brief(region: Region, size: str = "") -> str:
    """The index in the year assessed, against the years before it."""
    size = size or region.leading_size
    if not (index := region.index.get(size)) or region.year not in index.effects:
        return ""
    change = region.index_changes.get(size) or index.change(region.year, _ANY_YEARS)
    blanks = {"salmon": salmon(size), "year": region.year}
    if math.isnan(change.low):
        compared = words.compared(change.percent, base(change))
        return _(
            "The abundance index of {salmon} in {year} was {change}.", change=compared, **blanks
        )
    chance = max(change.chance_of_decline, 1 - change.chance_of_decline)
    message = _DIRECTIONS.get((generations.likelihood(chance), change.percent < 0), _UNCLEAR)
    blanks |= {"change": words.signed(change.percent), "base": base(change)}
    return _(message, chance=words.chance(chance), limits=limits(change), **blanks)


def leans_on(region: Region) -> list[str]:
    """Whether the leading index's change rests on one river, or differs from that of the sum."""
    index = region.index.get(region.leading_size)
    if not index or region.year not in index.effects:
        return []
    counted = index.logs.loc[region.year].dropna().index
    alone = _("In that year the index rests on {river} alone.", river=counted[0])
    other_way = _(
        "However, the sum of returns, which the largest rivers dominate, changed by {change}.",
        change=words.signed(region.together_change),
    )
    return [
        alone if len(counted) == 1 else "",
        _reversals(region),
        other_way if region.sum_goes_other_way else "",
        _enhanced(region),
    ]


def key_figure(region: Region, size: str = "") -> tuple[str, str, str] | None:
    size = size or region.leading_size
    if not (change := region.index_changes.get(size)):
        return None
    detail = filter(None, [_("against {base}", base=base(change)), limits(change)])
    name = _("Index of {salmon}", salmon=salmon(size))
    return name, words.signed(change.percent), words.clauses(detail)


def salmon(size: str) -> str:
    """`small salmon`, or `all salmon`."""
    return _("all salmon") if size == "all" else sizes.salmon(size)


def base(change: Change) -> str:
    """`2007`, or `the 2003–2007 mean`."""
    return words.base(words.span(change.years))


def limits(change: Change) -> str:
    """`95% interval +3% to +60%`; empty if there are none."""
    ends = {"low": words.signed(change.low), "high": words.signed(change.high)}
    return "" if math.isnan(change.low) else _("95% interval {low} to {high}", **ends)


def findings(region: Region) -> list[str]:
    """The leading index and its place among the years, then the other sizes."""
    if not region.index:
        return [
            _("There is no abundance index: it needs a wild river with two years of total returns.")
        ]
    series = region.index[region.leading_size].by_year
    if region.year not in series.index:
        return [_("The abundance index has no value for {year}.", year=region.year)]
    now, message = series.loc[region.year], N_("The index rests on {rivers} in that year.")
    beyond = min(sum(series["index"] > now["index"]), sum(series["index"] < now["index"]))
    if beyond < _NOTABLE_SHARE * len(series):
        message = N_("The index rests on {rivers} in that year, and is {rank}.")
    place = _(message, rivers=rivers(now["rivers"]), rank=words.rank(series["index"], region.year))
    others = (in_brief(region, size) for size in region.index if size != region.leading_size)
    return [in_brief(region), place, *others]


def together(region: Region) -> list[str]:
    """The fish in the monitored rivers in the year assessed, and how much of that is filled."""
    size = region.leading_size
    if not _has_sum(region) or region.year not in region.together[size].index:
        return []
    row = region.together[size].loc[region.year]
    message = N_(
        "Together, the monitored rivers had about {total} in {year}: {counted} in the {rivers} "
        "with known returns, and the other {share} estimated by the model."
    )
    if math.isnan(row["total"]):
        message = N_(
            "The {rivers} with known returns in {year} had {fish}. No total is given for all the "
            "monitored rivers, as {share} of it would be estimated by the model."
        )
    elif not row["filled"]:
        message = N_(
            "Together, the monitored rivers had {fish} in {year}; none of that is estimated by the "
            "model."
        )
    blanks = {
        "total": sizes.count(float(f"{row['total']:.3g}"), size) if row["total"] >= 0 else "",
        "counted": words.number(row["counted"]),
        "fish": sizes.count(row["counted"], size),
        "rivers": rivers(row["rivers"]),
        "share": words.percent(100 * row["filled_share"]),
    }
    sentence = _(message, year=region.year, **blanks)
    unmonitored = _("That sum includes no unmonitored river.")
    return [sentence, _sum_against_index(region), unmonitored, _region_notes.spawners_alone(region)]


def cautions(region: Region) -> list[str]:
    """What the leading index depends on, leaves out and cannot show."""
    if not region.index:
        return []
    index = region.index[region.leading_size]
    return [_influence(region), _few_rivers(index), _left_out(region), _commercial_fishery(region)]


def fit(region: Region) -> str:
    """How well the model predicts a run that it was not given."""
    if not region.index:
        return ""
    errors = abundance.left_out_errors(region.index[region.leading_size])
    message = N_(
        "For {salmon}, when each run is left out in turn, the model predicts its logarithm with a "
        "mean absolute error of {model}, against {river_mean} for the river's own mean."
    )
    blanks = errors.map(lambda error: words.number(error, 2))
    return "" if errors.hasnans else _(message, salmon=salmon(region.leading_size), **blanks)


def chart(region: Region) -> Chart | None:
    """The leading index, over the other sizes'."""
    if len(region.index) < 2:
        return leading_chart(region)
    order = sorted(region.index, key=lambda size: size != region.leading_size)
    figure, (whole,) = style.panels(height=3.7)
    whole.remove()
    mosaic: list = [[order[0]] * (len(order) - 1), order[1:]]
    for size, ax in figure.subplot_mosaic(mosaic, height_ratios=[1.35, 1]).items():
        draw(ax, region.index[size], sizes.title(size), style.SIZE_COLOURS[size])
    style.legend(figure)
    alt = " ".join(_alt(sizes.title(size), region.index[size]) for size in order)
    return Chart(figure, alt, _(_CAPTION))


def leading_chart(region: Region) -> Chart | None:
    if not region.index:
        return None
    size = region.leading_size
    figure, (ax,) = style.panels(height=2.6)
    draw(ax, region.index[size], sizes.title(size), style.SIZE_COLOURS[size])
    style.legend(figure)
    return Chart(figure, _alt(sizes.title(size), region.index[size]), _(_CAPTION))


def group_charts(region: Region) -> dict[str, Chart]:
    """The leading index in each group, by the name of each page's figure."""
    names = pages("index-by-group", list(region.group_index), _GROUPS_ON_PAGE)
    return {name: _by_group(region, some) for name, some in names.items()}


def together_chart(region: Region) -> Chart | None:
    if not _has_sum(region):
        return None
    size = region.leading_size
    sums, colour = region.together[size], style.SIZE_COLOURS[size]
    figure, (ax, below) = style.panels(2, height=3.2, sharex=True)
    ax.get_gridspec().set_height_ratios([3, 1])  # type: ignore[union-attr]
    whole = sums.dropna(subset="total")  # a part of the sum would be read as a poor year
    ax.bar(whole.index, whole["counted"], color=colour, label=_("Known returns"))
    if len(gaps := sums[sums["filled"] > 0]):
        look: dict = {"color": style.PALE, "edgecolor": style.GREY, "linewidth": 0.4}
        filled = _("Estimated by the model")
        ax.bar(gaps.index, gaps["filled"], bottom=gaps["counted"], label=filled, **look)
    style.count_axis(ax, sizes.title(size))
    below.plot(style.with_gaps(100 * sums["filled_share"]), ".-", color=style.GREY, clip_on=False)
    below.set(ylim=(0, 100), yticks=[0, 50, 100], ylabel=_("Modelled (%)"))
    style.year_axis(below, sums.index, ticks=12)
    style.legend(figure)
    alt = _(
        "Stacked bars of fish by year. The total is {series}.", series=style.describe(sums["total"])
    )
    caption = [_("Returns to the monitored rivers together, and the share estimated by the model.")]
    if sums["total"].hasnans:
        caption.append(_("No total is given where that share is over half."))
    return Chart(figure, alt, " ".join(caption))


def table(region: Region) -> Table | None:
    if not region.index:
        return None
    rows = tables.side_by_side(**{size: index.by_year for size, index in region.index.items()})
    parts = {"rivers": _("Rivers"), "index": _("Index"), "low": _("Low"), "high": _("High")}
    columns = {
        f"{size}_{part}": Column(f"{sizes.title(size)} | {header}", 0 if part == "rivers" else 2)
        for size in region.index
        for part, header in parts.items()
    }
    caption = _("The abundance index, with its 95% interval.")
    return Table(rows.sort_index(), {"year": _("Year"), **columns}, caption)


def together_table(region: Region) -> Table | None:
    if not _has_sum(region):
        return None
    parts = {"counted": _("Known returns"), "total": _("With gaps filled")}
    columns: dict = {"year": _("Year")}
    for size in region.together:
        columns |= {f"{size}_{k}": f"{sizes.title(size)} | {header}" for k, header in parts.items()}
        share = f"{sizes.title(size)} | " + _("Modelled (%)")
        columns[f"{size}_filled_share"] = Column(share, unit=0.01)
    notes = [_region_notes.spawners_alone(region)]
    if len({tuple(region.runs[size].count() > 0) for size in region.together}) > 1:
        message = N_(
            "Each size is modelled separately, from the rivers in which it is known, so small and "
            "large need not add up to all salmon."
        )
        notes.append(_(message))
    if any(sums["total"].hasnans for sums in region.together.values()):
        notes.append(_("No total is given where over half of it would be estimated by the model."))
    if region.tributaries:
        message = N_("Left out, as a tributary of another river in the sum: {rivers}.")
        notes.append(_(message, rivers=named(region.tributaries)))
    caption = _("Returns to the monitored rivers together.")
    return Table(tables.side_by_side(**region.together).sort_index(), columns, caption, notes)


def influence_table(region: Region) -> Table | None:
    if len(region.influence) < 2:
        return None
    whole = pd.Series({size: change.percent for size, change in region.index_changes.items()})
    pull = (region.influence - whole).abs().max(axis=1).nlargest(_INFLUENTIAL)
    columns = {
        size: _(
            "{salmon} | Against {base} (%)",
            salmon=sizes.title(size),
            base=words.span(change.years),
        )
        for size, change in region.index_changes.items()
    }
    caption = _(
        "The change in the index in {year} with one river left out. The river that moves any of "
        "the indices most comes first.",
        year=region.year,
    )
    summary = whole.to_frame(_("With every river")).T
    rows = region.influence.loc[pull.index]
    return Table(rows, {"river": _("River left out"), **columns}, caption, summary=summary)


def draw(ax: Axes, index: Index, title: str, colour: str) -> None:
    """An index by year, with its limits and its mean."""
    series = index.by_year
    if series["low"].notna().any():
        look: dict = {"color": colour, "alpha": 0.22, "linewidth": 0, "label": _("95% interval")}
        ax.bar(series.index, series["high"] - series["low"], 1, series["low"], **look)
    ax.plot(style.with_gaps(series["index"]), color=colour, marker="o", ms=2.5)
    style.reference_line(ax, 1, _("Mean of the years"), ":")
    ax.set_title(label(title))
    ax.yaxis.set_major_formatter(lambda value, _position: words.exact(round(value, 10)))
    wide = ax.get_position().width > 0.5
    style.year_axis(ax, series.index, label="", ticks=12 if wide else 5)
    ax.set_ylim(0, min(ax.get_ylim()[1], 2 * series["index"].max()))  # or wide limits flatten it
    style.count_axis(ax, _("Index"), whole=False)


def _reversals(region: Region) -> str:
    each = N_("{river} ({change} without it)")
    names = [_(each, river=r, change=words.signed(c)) for r, c in region.reversals.items()]
    sentence = plural(
        "Leaving out one river reverses the change: {rivers}.",
        "Leaving out any one of these rivers reverses the change: {rivers}.",
        len(names),
        rivers=named(names),
    )
    return sentence if names else ""


def _enhanced(region: Region) -> str:
    fitted = region.index[region.leading_size].logs.columns
    absent = [river for river in region.enhanced if river not in fitted]
    message = N_("The index leaves out rivers that are stocked or newly opened: {rivers}.")
    return _(message, rivers=named(absent)) if absent else ""


def _sum_against_index(region: Region) -> str:
    if math.isnan(region.together_change):
        return ""
    against = base(region.index_changes[region.leading_size])
    return _(
        "That is {change}. The largest rivers weigh more in a sum than in the index.",
        change=words.compared(region.together_change, against),
    )


def _has_sum(region: Region) -> bool:
    return bool(region.index) and region.index[region.leading_size].logs.shape[1] > 1


def _alt(title: str, index: Index) -> str:
    series = style.describe(index.by_year["index"], 2)
    return _("{title}: the index is {series}.", title=title, series=series)


def _by_group(region: Region, names: list[str]) -> Chart:
    across = min(len(names), 2 if len(names) == 4 else 3)
    down = -(-len(names) // across)
    figure, axes = style.panels(down, across, height=0.5 + 1.7 * down)
    titles = {name: group(name, region.group) for name in names}
    for ax, (name, title) in zip(axes, titles.items(), strict=False):
        draw(ax, region.group_index[name], title, style.SIZE_COLOURS[region.leading_size])
    for ax in axes[len(names) :]:
        ax.remove()
    style.legend(figure)
    alt = " ".join(_alt(title, region.group_index[name]) for name, title in titles.items())
    caption = _(
        "The abundance index of {salmon}, fitted to each group of rivers by itself.",
        salmon=salmon(region.leading_size),
    )
    return Chart(figure, alt, caption)


def _influence(region: Region) -> str:
    size = region.leading_size
    without = region.influence.get(size, pd.Series()).dropna()
    if len(without) < 2:
        return ""
    low, high = (
        _("{change} (without {river})", change=words.signed(without[river]), river=river)
        for river in (without.idxmin(), without.idxmax())
    )
    return _(
        "With any one river left out, the change in the index runs from {low} to {high}, against "
        "{change} with all of them.",
        low=low,
        high=high,
        change=words.signed(region.index_changes[size].percent),
    )


def _few_rivers(index: Index) -> str:
    if index.logs.shape[1] == 1:
        message = N_("The index is that of {river} alone, and so has no interval.")
        return _(message, river=index.logs.columns[0])
    if not index.degrees_of_freedom:
        return _("The rivers share too few years for the index to have an interval.")
    thin = index.logs.index[index.logs.count(axis=1) < _FEW_RIVERS]
    message = N_("The index rests on only one or two rivers in {years}.")
    return _(message, years=words.years(thin)) if len(thin) else ""


def _left_out(region: Region) -> str:
    size = region.leading_size
    counted = region.runs[size].dropna(axis=1, how="all").columns
    absent = counted.difference([*region.index[size].logs.columns, *region.enhanced])
    message = N_(
        "Left out of the index, for having only one year of total returns, no fish, or no year in "
        "common with the others: {rivers}."
    )
    if "index" in region.edited:  # the author's reasons are not known
        message = N_("Left out of the index: {rivers}.")
    return _(message, rivers=named(absent)) if len(absent) else ""


def _commercial_fishery(region: Region) -> str:
    logs = region.index[region.leading_size].logs
    closures = (region.stocks[river].closure for river in logs)
    closed = {each.moratorium_year for each in closures if each and each.commercial_exploitation}
    closed = {year for year in closed if logs.index[0] < year <= logs.index[-1]}
    message = N_(
        "The index is of returns to rivers. A commercial fishery took part of each run before "
        "{years}, so a rise across that year need not be a rise in the stock."
    )
    return _(message, years=words.years(closed, "or")) if closed else ""
