"""Daily counts: the seasons that they add up to, and when the run comes."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes

from grilse.assessment import Assessment
from grilse.methods import calendar_days, run_timing
from grilse.present import style, tables, words
from grilse.present.language import N_, _, plural, shown
from grilse.present.style import Chart
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import sizes

_TOTALS: Columns = {
    "year": N_("Year"),
    "first_date": N_("Counting | From"),
    "last_date": N_("Counting | To"),
    "days_missed": N_("Counting | Days missed"),
    "small_counted": N_("Counted | Small"),
    "large_counted": N_("Counted | Large"),
    "small": Column(N_("Season total | Small"), status="status"),
    "large": Column(N_("Season total | Large"), status="status"),
    "status": N_("Status"),
}
_REPAIRED = {
    "adjusted": N_("The count for {years} is adjusted: part of it is estimated."),
    "partial": N_("The count for {years} is partial: it is a minimum, not a total."),
}
_SIZE_LINES: dict[str, dict] = {
    "Small salmon": {"color": style.SIZE_COLOURS["small"]},
    "Large salmon": {"color": style.SIZE_COLOURS["large"], "linestyle": "--"},
}
_RUN = N_("run")
_MOST_WEEKLY_YEARS = 10
_MOST_NAMED_YEARS = 10
_MONTH_STARTS = np.cumsum([1, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30])


def repaired(stock: Assessment) -> str:
    """Names the years in which returns rest on a repaired or partial sum of days."""
    return _repair_warning(stock.seasons, stock.returns)


def repairs(seasons: pd.DataFrame) -> list[str]:
    """A line for each of `count_repair.seasons` that was repaired, or could not be."""
    return [
        _("{year}: {note}", year=year, note=note) for year, note in seasons["note"].items() if note
    ]


def season_totals(stock: Assessment) -> Table | None:
    if stock.seasons.empty:
        return None
    caption = _("Season totals from daily counts, {years}.", years=words.span(stock.seasons))
    return Table(stock.seasons, _TOTALS, caption, [_not_used(stock.season_counts, stock.counts)])


def last_season(stock: Assessment) -> Chart | None:
    if stock.seasons.empty:
        return None
    days, year = stock.records.daily_counts, stock.seasons.index[-1]
    caption = _("Salmon counted each day in {year}, before any repair.", year=year)
    return replace(daily(days[days["date"].dt.year == year]), caption=caption)


def weekly_counts(stock: Assessment, size: str) -> Table | None:
    if (weekly := run_timing.weekly_counts(stock.records.daily_counts, size)).empty:
        return None
    caption = _(
        "{salmon} counted by standardised week, before any repair.", salmon=sizes.title(size)
    )
    return Table(*_weeks(weekly), caption)


def findings(stock: Assessment) -> list[str]:
    """For each size, the last year's median date against that of the years before."""
    return [_median_date(days, size) for size, days in stock.run_dates.items()]


def chart(stock: Assessment) -> Chart | None:
    if not stock.run_shapes:
        return None
    size, percent = next(iter(stock.run_shapes.items()))
    caption = _("Cumulative share of the run of {salmon}, by date.", salmon=sizes.salmon(size))
    return replace(cumulative(percent, first_fish=True), caption=caption)


def quartile_chart(stock: Assessment) -> Chart | None:
    return quartiles(stock.run_dates) if stock.run_dates else None


def table(stock: Assessment) -> Table | None:
    caption = _("Quartile and median dates of each run.")
    return Table(*_dates(stock.run_dates), caption) if stock.run_dates else None


def cumulative(percent: pd.DataFrame, *, first_fish: bool = False, of: str = _RUN) -> Chart:
    """`run_timing.cumulative_percent`, a line a year; `first_fish` marks where each begins."""
    figure, (ax,) = style.panels(height=3.3)
    days = run_timing.quartile_days(percent)
    (_draw_sizes if set(percent) <= set(_SIZE_LINES) else draw_years)(ax, percent)
    style.reference_line(ax, 50, _("Half of the {run}", run=shown(of)), ":")
    if first_fish:
        for line, year in zip(list(ax.lines), percent, strict=False):
            ax.plot(days.first_fish[year], 0, "^", color=line.get_color(), clip_on=False, zorder=3)
        ax.plot([], [], "^", color=style.INK, label=_("First fish"))
    date_axis(ax, percent.index.min(), percent.index.max())
    ax.set(ylim=(0, 102), ylabel=_("Share of the {run} (%)", run=shown(of)))
    style.legend(figure, 6)
    alt = _("Cumulative share of the {run} by date.", run=shown(of))
    return Chart(figure, f"{alt} {_medians(days)}")


def quartiles(days: Mapping[str, pd.DataFrame]) -> Chart:
    """Each year's median day and middle half, from `run_timing.quartile_days` by size."""
    years = sorted({year for each in days.values() for year in each.index})
    figure, (ax,) = style.panels(height=min(1.3 + 0.22 * len(years), 5))
    for place, (size, each) in enumerate(days.items()):
        rows = each.index + 0.28 * (place - (len(days) - 1) / 2)
        look: dict = {"color": style.SIZE_COLOURS[size]}
        ends = each.third_quartile.fillna(each.max(axis=None) + 1)
        ax.hlines(rows, each.first_quartile, ends, linewidth=1.6, **look)
        if (beyond := each.third_quartile.isna()).any():
            ax.plot(ends[beyond], rows[beyond], ">", label=_("Ends after the last record"), **look)
        ax.plot(each["median"], rows, style.MARKERS[place], ms=5, label=sizes.title(size), **look)
    shown = pd.concat(days.values())[list(run_timing.QUARTILES)]
    date_axis(ax, shown.min(axis=None), shown.max(axis=None))
    named = years[:: -(len(years) // 20 + 1)]
    ax.set_yticks(named, [str(year) for year in named])
    ax.set(ylim=(years[-1] + 0.7, years[0] - 0.7), ylabel=_("Year"))
    style.legend(figure)
    told = [f"{sizes.title(size)}. {_medians(each)}" for size, each in days.items()]
    alt = " ".join([_("Median and quartile dates of the run by year."), *told])
    caption = _("The median date of each run (point), and the dates of its middle half (line).")
    return Chart(figure, alt, caption)


def daily(daily_counts: pd.DataFrame) -> Chart:
    """One season's rows of `daily_counts` as stacked bars, with the days not counted shaded."""
    day = calendar_days.calendar_day(daily_counts["date"])
    fish = daily_counts.groupby(day)[["small", "large"]].sum(min_count=1)
    total = fish.sum(axis=1, min_count=1)
    figure, (ax,) = style.panels(height=2.6)
    stack(ax, fish.dropna(axis=1, how="all"), width=0.9)
    style.count_axis(ax, _("Fish a day"))
    if len(missed := total.index[total.isna()]):
        ax.bar(missed, ax.get_ylim()[1], 1, color=style.PALE, label=_("Not counted"))
    date_axis(ax, fish.index.min(), fish.index.max())
    style.legend(figure)
    peak = {"fish": words.number(total.max()), "date": words.day(total.idxmax())}
    return Chart(figure, _("Fish counted each day, with a peak of {fish} on {date}.", **peak))


def date_axis(ax: Axes, first: float, last: float) -> None:
    """Calendar days along x, marked weekly, twice a month or monthly as the span allows."""
    if last - first <= 50:
        days = np.arange(first, last + 1, 7)
    elif last - first <= 130:
        days = np.sort([*_MONTH_STARTS, *(_MONTH_STARTS + 14)])
    else:
        days = _MONTH_STARTS
    days = days[(days >= first) & (days <= last)]
    ax.set_xticks(days, [words.day(day) for day in days])
    ax.set(xlim=(first - 2, last + 2), xlabel=_("Date"))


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


def stack(ax: Axes, fish: pd.DataFrame, width: float) -> None:
    """Bars of each size (column), one on the other."""
    fish = fish.fillna(0)
    below = fish.cumsum(axis=1) - fish
    for size in fish:
        look: dict = {"color": style.SIZE_COLOURS[size], "label": sizes.title(size)}
        ax.bar(fish.index, fish[size], width, below[size], **look)


def _medians(days: pd.DataFrame) -> str:
    median = days["median"].dropna()
    if median.empty:
        return _("No year reached half of its run.")
    ends = dict.fromkeys([median.idxmin(), median.idxmax()])
    dates = [f"{words.day(median[year])} ({year})" for year in ends]
    if len(dates) == 1:
        return _("Half had passed by {date}.", date=dates[0])
    return _(
        "Half had passed by {first}, at the earliest, and at the latest by {last}.",
        first=dates[0],
        last=dates[1],
    )


def _repair_warning(seasons: pd.DataFrame, returns: pd.DataFrame) -> str:
    used = seasons[seasons["status"] == returns["status"].reindex(seasons.index)]
    return " ".join(
        _(message, years=words.years(years))
        for status, message in _REPAIRED.items()
        if len(years := used.index[used["status"] == status])
    )


def _not_used(from_days: pd.DataFrame, counts: pd.DataFrame) -> str:
    summed, used = (
        rows.set_index("year")[["small", "large"]].fillna(-1) for rows in (from_days, counts)
    )
    years = summed.index[(summed != used.reindex(summed.index)).any(axis=1)]
    if years.empty:
        return ""
    return _(
        "For {years} another table gives a different total, and the rest of this report uses that "
        "one.",
        years=words.years(years),
    )


def _dates(days: dict[str, pd.DataFrame]) -> tuple[pd.DataFrame, Columns]:
    rows = tables.side_by_side(
        **{size: each[list(run_timing.QUARTILES)] for size, each in days.items()}
    )
    columns = {
        f"{size}_{name}": _(
            "{salmon} past by | {percent}%", salmon=sizes.title(size), percent=level
        )
        for size in days
        for name, level in run_timing.QUARTILES.items()
    }
    return rows.sort_index().map(words.day), {"year": _("Year"), **columns}


def _median_date(days: pd.DataFrame, size: str) -> str:
    median = days["median"].dropna()
    shift = round(median.iloc[-1] - median.iloc[:-1].median()) if len(median) > 1 else None
    if shift is None:
        message = N_("Half of the {salmon} of {year} had passed by {date}.")
    elif shift == 0:
        message = N_(
            "Half of the {salmon} of {year} had passed by {date}, on the median date of {years}."
        )
    elif shift > 0:
        message = N_(
            "Half of the {salmon} of {year} had passed by {date}, {days} after the median date of "
            "{years}."
        )
    else:
        message = N_(
            "Half of the {salmon} of {year} had passed by {date}, {days} before the median date of "
            "{years}."
        )
    apart = abs(shift or 0)
    return _(
        message,
        salmon=sizes.salmon(size),
        year=median.index[-1],
        date=words.day(median.iloc[-1]),
        days=plural("{count} day", "{count} days", apart, count=apart),
        years=words.years(median.index[:-1]),
    )


def _weeks(weekly: pd.DataFrame) -> tuple[pd.DataFrame, Columns]:
    rows = weekly.iloc[:, -_MOST_WEEKLY_YEARS:].dropna(how="all").rename(columns=str)
    columns = {"week": _("Week"), "dates": _("Dates"), **{year: year for year in rows}}
    dates = [" – ".join(map(words.day, calendar_days.week_ends(week))) for week in rows.index]
    return rows.assign(dates=dates), columns
