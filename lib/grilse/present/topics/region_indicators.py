"""A region's survival at sea, and its catch, abundance, exploitation and smolts side by side."""

from collections.abc import Callable

import pandas as pd
from matplotlib.axes import Axes

from grilse.assessment.region import Region
from grilse.present import style, words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.topics import abundance, sizes
from grilse.present.topics.region import label, rivers

_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#4D5B66")
_FEWEST_FOR_MEDIAN = 3
_MOST_DOTS = 40  # rivers that can be told apart in one year


def survival_in_brief(region: Region) -> str:
    """`survival`, if it is of the smolts that came back in the year assessed."""
    return survival(region) if region.year - 1 in region.survival.index else ""


def survival(region: Region) -> str:
    """The latest survival at sea, against each river's earlier years."""
    if region.survival.empty:
        return ""
    year, latest = region.survival.index[-1], region.survival.iloc[-1].dropna()
    usual = region.survival.iloc[:-1].mean()[latest.index].dropna()
    ends = {"low": words.percent(latest.min(), 1), "high": words.percent(latest.max(), 1)}
    if len(latest) == 1:
        message = N_("Of the {year} smolts of {river}, {low} returned as small salmon.")
        earlier = _("The mean of its earlier years is {mean}.", mean=words.percent(usual.mean(), 1))
    else:
        message = N_("Of the {year} smolts of {rivers}, {low} to {high} returned as small salmon.")
        earlier = _(
            "That is below the mean of earlier years in {below} of {rivers}.",
            below=words.number((latest[usual.index] < usual).sum()),
            rivers=rivers(len(usual)),
        )
    sentence = _(message, year=year, river=latest.index[0], rivers=rivers(len(latest)), **ends)
    sentences = [sentence, earlier if len(usual) else ""]
    if year < region.year - 1:
        sentences.insert(0, _("The latest survival on record is of the {year} smolts.", year=year))
    return " ".join(filter(None, sentences))


def survival_chart(region: Region) -> Chart | None:
    percent = region.survival
    if len(percent) < 2:
        return None
    figure, (ax,) = style.panels(height=2.5)
    if percent.shape[1] > len(_COLOURS):
        _spread(ax, percent)
    else:
        for river, colour, marker in zip(percent, _COLOURS, style.MARKERS, strict=False):
            series = style.with_gaps(percent[river].dropna())
            ax.plot(series, color=colour, marker=marker, ms=3, label=label(river))
    style.year_axis(ax, percent.index, label=_("Smolt year"), ticks=12)
    style.count_axis(ax, _("Survival to small salmon (%)"))
    style.legend(figure, 3)
    alt = _(
        "Survival by smolt year in {rivers}. The median over rivers is {series}.",
        rivers=rivers(percent.shape[1]),
        series=style.describe(_median(percent), 1, "%"),
    )
    return Chart(figure, alt, _("Survival from smolts to small salmon, where smolts are counted."))


def findings(region: Region) -> list[str]:
    """The latest exploitation, and the year's smolts."""
    return [_kept(region), _smolt_run(region)]


def chart(region: Region) -> Chart | None:
    """Catch, abundance, exploitation and smolts: the panels for which there is data."""
    known: dict[Callable[[Axes, Region], str], object] = {
        _catch: len(region.catch) > 1,
        _abundance: region.index,
        _exploitation: len(region.exploitation) > 1,
        _smolts: region.smolt_index,
    }
    panels = [draw for draw, has_data in known.items() if has_data]
    if panels in ([], [_abundance]):  # which has its own figure
        return None
    across = min(len(panels), 2)
    down = -(-len(panels) // across)
    figure, axes = style.panels(down, across, height=0.7 + 1.8 * down)
    alt = [draw(ax, region) for ax, draw in zip(axes, panels, strict=False)]
    for ax in axes[len(panels) :]:
        ax.remove()
    style.legend(figure, 4)
    caption = [_("The fishery and the stock, in the rivers that have data.")]
    if _catch in panels and region.catch["rivers"].nunique() > 1:
        message = N_(
            "The catch is summed over different rivers in different years, so it does not show a "
            "trend. It leaves out any releases that were not recorded."
        )
        caption.append(_(message))
    return Chart(figure, " ".join(alt), " ".join(caption))


def _kept(region: Region) -> str:
    if region.exploitation.empty:
        return ""
    rates = 100 * region.exploitation.iloc[-1].dropna()
    message = N_(
        "In {year}, anglers retained a median of {median} of the small salmon in the {rivers} "
        "where that is known, and at most {most} ({river})."
    )
    if len(rates) == 1:
        message = N_("In {year}, anglers retained {most} of the small salmon of {river}.")
    elif not rates.any():
        message = N_(
            "In {year}, anglers retained no small salmon in the {rivers} where that is known."
        )
    blanks = {"median": words.percent(rates.median()), "most": words.percent(rates.max())}
    return _(message, year=rates.name, rivers=rivers(len(rates)), river=rates.idxmax(), **blanks)


def _smolt_run(region: Region) -> str:
    if not (region.smolt_index and (change := region.change(region.smolt_index)).years):
        return ""
    compared = words.compared(change.percent, abundance.base(change))
    sentences = words.clauses(filter(None, [compared, abundance.limits(change)]))
    return _("The index of smolts in {year} was {change}.", year=region.year, change=sentences)


def _catch(ax: Axes, region: Region) -> str:
    catch = region.catch
    kept = catch["retained"].fillna(0)
    ax.bar(catch.index, kept, color=style.SIZE_COLOURS["all"], label=_("Retained"))
    if catch["released"].any():
        released = catch["released"].fillna(0)
        ax.bar(catch.index, released, bottom=kept, color="#56B4E9", label=_("Released"))
    ax.set_title(_("Catch on record"))
    style.year_axis(ax, catch.index, label="", ticks=5)
    style.count_axis(ax, _("Salmon"))
    if catch["rivers"].nunique() > 1:
        beside = ax.twinx()
        look: dict = {"color": style.ACCENT, "lw": 0.8, "drawstyle": "steps-mid"}
        beside.plot(style.with_gaps(catch["rivers"]), label=_("Rivers with a record"), **look)
        beside.spines["right"].set_visible(True)
        style.count_axis(beside, _("Rivers"))
    return _("Salmon retained: {series}.", series=style.describe(catch["retained"]))


def _abundance(ax: Axes, region: Region) -> str:
    size = region.leading_size
    title = _("Returns") if size == "all" else _("Returns ({size})", size=sizes.label(size).lower())
    abundance.draw(ax, region.index[size], title, style.SIZE_COLOURS["all"])
    series = style.describe(region.index[size].by_year["index"], 2)
    return _("The index of returns: {series}.", series=series)


def _exploitation(ax: Axes, region: Region) -> str:
    percent = 100 * region.exploitation
    _spread(ax, percent)
    ax.set_title(_("Exploitation"))
    style.year_axis(ax, percent.index, label="", ticks=5)
    style.count_axis(ax, _("Small salmon retained (%)"))
    series = style.describe(_median(percent), unit="%")
    return _("Median exploitation: {series}.", series=series)


def _smolts(ax: Axes, region: Region) -> str:
    assert region.smolt_index
    title = _("Smolts, {rivers}", rivers=rivers(len(region.smolt_index.logs.columns)))
    abundance.draw(ax, region.smolt_index, title, style.SIZE_COLOURS["all"])
    series = style.describe(region.smolt_index.by_year["index"], 2)
    return _("The index of smolts: {series}.", series=series)


def _median(by_river: pd.DataFrame) -> pd.Series:
    """Left out in years with unusually few rivers, where one odd river would pass for all."""
    known = by_river.count(axis=1)
    return by_river.median(axis=1)[known >= min(_FEWEST_FOR_MEDIAN, known.median())]


def _spread(ax: Axes, by_river: pd.DataFrame) -> None:
    look: dict = {"color": style.GREY, "clip_on": False}
    if by_river.shape[1] > _MOST_DOTS:
        low, high = (by_river.quantile(share, axis=1) for share in (0.1, 0.9))
        ax.vlines(by_river.index, low, high, label=_("Middle 80% of rivers"), **look)
    else:
        each = by_river.stack().dropna().droplevel(1)
        ax.plot(each.index, each, "o", ms=2, mew=0, label=_("One river"), **look)
    median, name = _median(by_river), _("Median of the rivers")
    if len(median) < len(by_river):
        name = _("Median, if enough rivers")
    ax.plot(style.with_gaps(median), color=style.SIZE_COLOURS["small"], marker=".", label=name)
