"""Figures of run timing, by day or by standardised week."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes

from grilse.methods import calendar_days, run_timing
from grilse.present import style, words

_SIZE_LINES: dict[str, dict] = {
    "Small salmon": {"color": style.SIZE_COLOURS["small"]},
    "Large salmon": {"color": style.SIZE_COLOURS["large"], "linestyle": "--"},
}
_MOST_NAMED_YEARS = 10
_MONTH_STARTS = np.cumsum([1, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30])


def date_axis(ax: Axes, first: float, last: float) -> None:
    """Calendar days along x, marked weekly, twice a month or monthly as the span allows."""
    if last - first <= 50:
        days = np.arange(first, last + 1, 7)
    elif last - first <= 130:
        days = np.sort([*_MONTH_STARTS, *(_MONTH_STARTS + 14)])
    else:
        days = _MONTH_STARTS
    days = days[(days >= first) & (days <= last)]
    ax.set_xticks(days, [calendar_days.label(day) for day in days])
    ax.set(xlim=(first - 2, last + 2), xlabel="Date")


def draw_years(ax: Axes, by_day: pd.DataFrame) -> None:
    """A line for each year (column); the last stands out, and too many to name are grey."""
    *earlier, last = by_day.columns
    colours = sns.color_palette("crest", max(len(earlier), 1))
    for place, year in enumerate(earlier):
        look = {"color": colours[place], "linestyle": style.LINE_STYLES[place % 4], "label": year}
        if len(earlier) >= _MOST_NAMED_YEARS:
            look = {"color": style.GREY, "alpha": 0.45, "label": words.span(earlier)}
        ax.plot(by_day[year], linewidth=1.1, **look)
    ax.plot(by_day[last], color=style.ACCENT, linewidth=2, label=last)


def _draw_sizes(ax: Axes, by_day: pd.DataFrame) -> None:
    for label, line in by_day.items():
        ax.plot(line, label=label, **_SIZE_LINES[str(label)])


def cumulative(percent: pd.DataFrame, *, first_fish: bool = False, of: str = "run") -> style.Chart:
    """`run_timing.cumulative_percent`, a line a year; `first_fish` marks where each begins."""
    figure, (ax,) = style.panels(height=3.3)
    days = run_timing.quartile_days(percent)
    (_draw_sizes if set(percent) <= set(_SIZE_LINES) else draw_years)(ax, percent)
    style.reference_line(ax, 50, f"Half of the {of}", ":")
    if first_fish:
        for line, year in zip(list(ax.lines), percent, strict=False):
            ax.plot(days.first_fish[year], 0, "^", color=line.get_color(), clip_on=False, zorder=3)
        ax.plot([], [], "^", color=style.INK, label="First fish")
    date_axis(ax, percent.index.min(), percent.index.max())
    ax.set(ylim=(0, 102), ylabel=f"Share of the {of} (%)")
    style.legend(figure, 6)
    return style.Chart(figure, f"Cumulative share of the {of} by date. {_medians(days)}")


def quartiles(days: Mapping[str, pd.DataFrame]) -> style.Chart:
    """Each year's median day and middle half, from `run_timing.quartile_days` by size."""
    years = sorted({year for each in days.values() for year in each.index})
    figure, (ax,) = style.panels(height=min(1.3 + 0.22 * len(years), 5))
    for place, (size, each) in enumerate(days.items()):
        rows = each.index + 0.28 * (place - (len(days) - 1) / 2)
        look: dict = {"color": style.SIZE_COLOURS[size]}
        ends = each.third_quartile.fillna(each.max(axis=None) + 1)
        ax.hlines(rows, each.first_quartile, ends, linewidth=1.6, **look)
        if (beyond := each.third_quartile.isna()).any():
            ax.plot(ends[beyond], rows[beyond], ">", label="Ends after the last record", **look)
        ax.plot(
            each["median"], rows, style.MARKERS[place], ms=5, label=f"{size.title()} salmon", **look
        )
    shown = pd.concat(days.values())[list(run_timing.QUARTILES)]
    date_axis(ax, shown.min(axis=None), shown.max(axis=None))
    named = years[:: -(len(years) // 20 + 1)]
    ax.set_yticks(named, [str(year) for year in named])
    ax.set(ylim=(years[-1] + 0.7, years[0] - 0.7), ylabel="Year")
    style.legend(figure)
    told = [f"{size.title()} salmon. {_medians(each)}" for size, each in days.items()]
    return style.Chart(figure, " ".join(["Median and quartile dates of the run by year.", *told]))


def daily(daily_counts: pd.DataFrame) -> style.Chart:
    """One season's rows of `daily_counts` as stacked bars, with the days not counted shaded."""
    day = calendar_days.calendar_day(daily_counts["date"])
    fish = daily_counts.groupby(day)[["small", "large"]].sum(min_count=1)
    total = fish.sum(axis=1, min_count=1)
    figure, (ax,) = style.panels(height=2.6)
    _stack(ax, fish.dropna(axis=1, how="all"), width=0.9)
    style.count_axis(ax, "Fish a day")
    if len(missed := total.index[total.isna()]):
        ax.bar(missed, ax.get_ylim()[1], 1, color=style.PALE, label="Not counted")
    date_axis(ax, fish.index.min(), fish.index.max())
    style.legend(figure)
    peak = f"{words.number(total.max())} on {calendar_days.label(total.idxmax())}"
    return style.Chart(figure, f"Fish counted each day, with a peak of {peak}.")


def weekly(by_week: Mapping[str, pd.DataFrame], label: str = "Fish") -> style.Chart:
    """A titled panel of bars for each frame by standardised week, its columns stacked."""
    figure, axes = style.panels(len(by_week), height=0.9 + 1.4 * len(by_week), sharex=True)
    weeks = [week for fish in by_week.values() for week in fish.index]
    peaks = []
    for ax, (title, fish) in zip(axes, by_week.items(), strict=True):
        _stack(ax, fish, width=0.75)
        style.count_axis(ax, label)
        ax.set(title=title, xticks=range(min(weeks), max(weeks) + 1))
        total = fish.sum(axis=1)
        peaks.append(f"{title}: most in week {total.idxmax()} ({words.number(total.max())}).")
    axes[-1].set_xlabel("Standardised week")
    if any(fish.shape[1] > 1 for fish in by_week.values()):
        style.legend(figure)
    return style.Chart(figure, " ".join([f"{label} by standardised week.", *peaks]))


def _stack(ax: Axes, fish: pd.DataFrame, width: float) -> None:
    fish = fish.fillna(0)
    below = fish.cumsum(axis=1) - fish
    for size in fish:
        look: dict = {"color": style.SIZE_COLOURS[size], "label": f"{size.title()} salmon"}
        ax.bar(fish.index, fish[size], width, below[size], **look)


def _medians(days: pd.DataFrame) -> str:
    median = days["median"].dropna()
    if median.empty:
        return "No year reached half of its run."
    ends = dict.fromkeys([median.idxmin(), median.idxmax()])
    dates = [f"{calendar_days.label(median[year])} ({year})" for year in ends]
    return f"Half had passed by {', at the earliest, and at the latest by '.join(dates)}."
