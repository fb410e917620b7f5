"""Daily counts: the seasons that they add up to, and when the run comes."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from grilse.assessment import Assessment
from grilse.methods import calendar_days, count_repair, run_timing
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
_STATUSES = {
    "complete": N_("Complete"),
    "adjusted": N_("Adjusted"),
    "partial": N_("Partial"),
    count_repair.IN_PROGRESS: N_("In progress"),
}
_REPAIRED = {
    "adjusted": N_("The count for {years} is adjusted: part of it is estimated."),
    "partial": N_("The count for {years} is partial: it is a minimum, not a total."),
}
_SIZE_LINES: dict[str, dict] = {
    "Small salmon": {"color": style.SIZE_COLOURS["small"]},
    "Large salmon": {"color": style.SIZE_COLOURS["large"], "linestyle": "--"},
}
_EARLIER_YEARS = LinearSegmentedColormap.from_list("years", ["#A5CD90", "#33858D", "#2C3172"])
_RUN = N_("run")
_MOST_WEEKLY_YEARS = 10
_MOST_NAMED_YEARS = 10
_MONTH_STARTS = np.cumsum([1, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30])


def in_brief(stock: Assessment) -> str:
    """For page one: any large adjustment of a count that the returns rest on."""
    return large_adjustments(_used(stock), stock.year)


def large_adjustments(seasons: pd.DataFrame, year: int) -> str:
    """That of `year` with its figures, and only the years of any others."""
    large, sentences = count_repair.large_adjustments(seasons), []
    if year in large.index:
        sentences.append(
            _(
                "The count for {year} was adjusted from {counted} to {total} for days not counted, "
                "so {share} of that total is estimated.",
                year=year,
                counted=words.number(large["counted"][year]),
                total=words.number(large["total"][year]),
                share=words.percent(100 * large["share"][year]),
            )
        )
    if len(others := large.index.difference([year])):
        sentences.append(
            _(
                "In {years}, over {share} of the total is an adjustment for days not counted.",
                years=words.years(others),
                share=words.share(count_repair.LARGE_ADJUSTMENT),
            )
        )
    return " ".join(sentences)


def repaired(stock: Assessment, since: int = 0) -> str:
    """Names the years from `since` in which returns rest on a repaired or partial sum of days."""
    used = _used(stock)
    used = used[used.index >= since]
    return " ".join(
        _(message, years=words.years(years))
        for status, message in _REPAIRED.items()
        if len(years := used.index[used["status"] == status])
    )


def repairs(seasons: pd.DataFrame, *, smolts: bool = False) -> list[str]:
    """A line for each of `count_repair.seasons` that was repaired, or could not be."""
    return [
        _("{year}: {note}", year=year, note=" ".join([*_notes(season), *_limits(season, smolts)]))
        for year, season in seasons.iterrows()
        if season["note"]
    ]


def season_totals(stock: Assessment) -> Table | None:
    if (seasons := stock.seasons).empty:
        return None
    sized = seasons[["small_counted", "large_counted"]].notna().any(axis=1)
    names = ["small", "large"] if sized.any() else []
    names += [] if sized.all() else ["total"]
    every = {
        **_TOTALS,
        "total_counted": _("Counted | All"),
        "total": Column(_("Season total | All"), status="status"),
        "status_name": _("Status"),
    }
    order = [*list(_TOTALS)[:4], *(f"{name}_counted" for name in names), *names, "status_name"]
    caption = _("Season totals from daily counts, {years}.", years=words.span(seasons))
    notes = [_not_used(stock), _trapped(stock)]
    return Table(with_status_names(seasons), {name: every[name] for name in order}, caption, notes)


def with_status_names(seasons: pd.DataFrame) -> pd.DataFrame:
    return seasons.assign(status_name=[_(_STATUSES[status]) for status in seasons["status"]])


def last_season(stock: Assessment) -> Chart | None:
    if stock.seasons.empty:
        return None
    days, year = stock.records.daily_counts, stock.seasons.index[-1]
    caption = _("Salmon counted each day in {year}, before any adjustment.", year=year)
    return replace(daily(days[days["date"].dt.year == year]), caption=caption)


def weekly_counts(stock: Assessment, size: str) -> Table | None:
    """`all` has a table only if some year has no size split."""
    if size not in stock.count_to_date:
        return None
    weekly = run_timing.weekly_counts(stock.records.daily_counts, size)
    caption = _(
        "{salmon} counted by standardised week, before any adjustment.", salmon=sizes.title(size)
    )
    return Table(*_weeks(weekly), caption)


def findings(stock: Assessment) -> list[str]:
    """For each size of the last whole season, its median date against that of the years before."""
    last = max((days.index[-1] for days in stock.run_dates.values()), default=0)
    dated = {size: days for size, days in stock.run_dates.items() if last in days.index}
    return [median_date(days, sizes.salmon(size)) for size, days in dated.items()]


def chart(stock: Assessment) -> Chart | None:
    if not stock.run_shapes:
        return None
    size = "all" if "all" in stock.run_shapes else next(iter(stock.run_shapes))
    percent = stock.run_shapes[size]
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
    ax.set(ylim=(min(percent.min(axis=None), 0), max(percent.max(axis=None), 100) + 2))
    ax.set(ylabel=_("Share of the {run} (%)", run=shown(of)))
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
    sentences = [f"{sizes.title(size)}. {_medians(each)}" for size, each in days.items()]
    alt = " ".join([_("Median and quartile dates of the run by year."), *sentences])
    caption = _("The median date of each run (point), and the dates of its middle half (line).")
    return Chart(figure, alt, caption)


def daily(daily_counts: pd.DataFrame) -> Chart:
    """One season's rows of `daily_counts` as stacked bars, with the days not counted shaded."""
    day = calendar_days.calendar_day(daily_counts["date"])
    given = daily_counts.reindex(columns=["small", "large", "total"]).groupby(day).sum(min_count=1)
    fish = given[["small", "large"]].assign(all=given["total"].where(given["small"].isna()))
    total = fish.sum(axis=1, min_count=1)
    figure, (ax,) = style.panels(height=2.6)
    stack(ax, fish.dropna(axis=1, how="all"), width=0.9)
    lowest = ax.get_ylim()[0]  # below zero where net counts are
    style.count_axis(ax, _("Fish a day"))
    ax.set_ylim(bottom=min(lowest, 0))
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
    colours = _EARLIER_YEARS(np.linspace(0, 1, len(earlier) + 2)[1:-1])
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
    up, down = fish.clip(lower=0), fish.clip(upper=0)
    below = up.cumsum(axis=1).where(fish >= 0, down.cumsum(axis=1)) - fish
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


def _notes(season: pd.Series) -> list[str]:
    return [note() for note in season["notes"]] if "notes" in season else [season["note"]]


def _limits(season: pd.Series, smolts: bool) -> list[str]:
    if season["status"] != "adjusted":
        return []
    sentences = []
    for name in season[["small", "large"]].dropna().index.tolist() or ["total"]:
        low, high = season.reindex([f"{name}_low", f"{name}_high"])
        message = N_("The total of {fish} is {total} (95% interval {limits}).")
        if pd.isna(low):
            message = N_(
                "The total of {fish} is {total}, with too few other counts to give an interval."
            )
        fish = _("smolts") if smolts else sizes.salmon("all" if name == "total" else name)
        total = words.number(season[name])
        sentences.append(_(message, fish=fish, total=total, limits=words.interval(low, high)))
    return sentences


def _used(stock: Assessment) -> pd.DataFrame:
    """The seasons whose sum of days did not give way to another figure."""
    seasons = stock.seasons.drop(_displaced(stock))
    return seasons[seasons["status"] == stock.returns["status"].reindex(seasons.index)]


def _trapped(stock: Assessment) -> str:
    studies = stock.recapture_studies
    years = stock.seasons.index.intersection(studies.loc[studies["stage"] != "smolt", "year"])
    message = N_(
        "Adults were marked in {years}, so those daily counts are treated as a trap's catch, not "
        "as the run."
    )
    return _(message, years=words.years(years)) if len(years) else ""


def _displaced(stock: Assessment) -> pd.Index:
    """The years whose row of `counts` is not the sum of their days."""
    summed, used = (
        rows.set_index("year").reindex(columns=["small", "large", "total"]).fillna(-1)
        for rows in (stock.season_counts, stock.counts)
    )
    differs = summed != used.reindex(summed.index)
    differs["total"] &= summed["small"] < 0
    return summed.index[differs.any(axis=1)]


def _not_used(stock: Assessment) -> str:
    if (years := _displaced(stock)).empty:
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
            "{salmon} passed by | {percent}%", salmon=sizes.title(size), percent=level
        )
        for size in days
        for name, level in run_timing.QUARTILES.items()
    }
    return rows.sort_index().map(words.day), {"year": _("Year"), **columns}


def median_date(days: pd.DataFrame, fish: str) -> str:
    """The last year's median day of `run_timing.quartile_days`, against the years before."""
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
        salmon=fish,
        year=median.index[-1],
        date=words.day(median.iloc[-1], "d MMMM"),
        days=plural("{count} day", "{count} days", apart, count=apart),
        years=words.years(median.index[:-1]),
    )


def _weeks(weekly: pd.DataFrame) -> tuple[pd.DataFrame, Columns]:
    rows = weekly.iloc[:, -_MOST_WEEKLY_YEARS:].dropna(how="all").rename(columns=str)
    columns = {"week": _("Week"), "dates": _("Dates"), **{year: year for year in rows}}
    dates = [" – ".join(map(words.day, calendar_days.week_ends(week))) for week in rows.index]
    return rows.assign(dates=dates), columns
