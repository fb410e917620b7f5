"""A season in progress: its count to date, and the total that this predicts."""

from dataclasses import replace

import pandas as pd
from matplotlib.axes import Axes

from grilse.assessment import Assessment
from grilse.methods import count_repair
from grilse.methods.in_season import Prediction
from grilse.present import Report, style, words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.tables import Columns, Table
from grilse.present.topics import sizes, timing

_METHODS = {
    "timing and size": N_("Timing and size"),
    "regression": N_("Regression"),
    "usual share": N_("Usual share"),
    "": N_("None"),
}
_COLUMNS: Columns = {
    "size": N_("Salmon"),
    "count": N_("Count to date"),
    "usual": N_("Earlier seasons to this date | Median"),
    "seasons": N_("Earlier seasons to this date | Seasons"),
    "total": N_("Predicted count | Total"),
    "low": N_("Predicted count | Lower"),
    "high": N_("Predicted count | Upper"),
    "method": N_("Method"),
}


def record(report: Report, stock: Assessment) -> None:
    for size, each in stock.predicted_count.items():
        when: dict = {"river": stock.river, "size": size, "year": stock.seasons.index[-1]}
        report.record("predicted_count", each.total, low=each.low, high=each.high, **when)


def no_total(stock: Assessment) -> str:
    """Says that the last season's count is not a total; empty if it is finished."""
    return _in_progress_warning(stock.seasons) if stock.predicted_count else ""


def findings(stock: Assessment) -> list[str]:
    """For each size, the total that is predicted, and the count to date against earlier years."""
    return [_so_far(each, size) for size, each in stock.predicted_count.items()]


def in_brief(stock: Assessment) -> str:
    by_size, seasons = stock.predicted_count, stock.seasons
    if not by_size:
        return ""
    size = _leading(by_size)
    run = by_size[size]
    message = N_("The {year} season is in progress, with {fish} counted so far.")
    if run.method:
        message = N_(
            "The {year} season is in progress, with {fish} counted so far and a final count "
            "predicted at {total} (95% interval {low} to {high})."
        )
    figures = {name: words.number(getattr(run, name)) for name in ("total", "low", "high")}
    return _(message, year=seasons.index[-1], fish=sizes.count(run.count, size), **figures)


def table(stock: Assessment) -> Table | None:
    if not stock.predicted_count:
        return None
    year = stock.seasons.index[-1]
    caption = _("The {year} count to date, and its total with a 95% interval.", year=year)
    return Table(_rows(stock.predicted_count), _COLUMNS, caption)


def chart(stock: Assessment) -> Chart | None:
    if not stock.predicted_count:
        return None
    size = _leading(stock.predicted_count)
    prediction = stock.predicted_count[size]
    caption = _(
        "The count of {salmon} to date, against complete earlier seasons.",
        salmon=sizes.salmon(size),
    )
    return replace(_season_so_far(stock.count_to_date[size], prediction), caption=caption)


def mark(ax: Axes, x: float, total: float, low: float, high: float) -> None:
    """A predicted total, with its interval."""
    ax.vlines(x, low, high, color=style.ACCENT, linewidth=1.2)
    ax.plot(x, total, "D", color=style.ACCENT, ms=5, label=_("Predicted, with 95% interval"))


def _leading(by_size: dict[str, Prediction]) -> str:
    """The size that stands for the run: of those predicted, the one with the most fish."""
    return max(by_size, key=lambda size: (bool(by_size[size].method), by_size[size].count))


def _rows(by_size: dict[str, Prediction]) -> pd.DataFrame:
    rows = [
        vars(p)
        | {"size": sizes.label(size), "method": _(_METHODS[p.method])}
        | {"usual": p.earlier.median(), "seasons": len(p.earlier)}
        for size, p in by_size.items()
    ]
    return pd.DataFrame(rows).drop(columns=["earlier", "_quantiles"])


def _so_far(prediction: Prediction, size: str) -> str:
    earlier = prediction.earlier
    counted = N_("By {date}, {fish} had been counted.")
    if len(earlier) and prediction.days_missed:
        counted = N_(
            "By {date}, {fish} had been counted, with days missed, against a median of {median} on "
            "the same days in {years}."
        )
    elif len(earlier):
        counted = N_(
            "By {date}, {fish} had been counted, against a median of {median} by that date in "
            "{years}."
        )
    predicted = N_(
        "The season's count of {salmon} is predicted at {total} (95% prediction interval {limits})."
    )
    if not prediction.method:
        predicted = N_(
            "No total of {salmon} can be predicted: that needs two complete earlier seasons whose "
            "run had begun by this date, and a count this year that has missed under half of the "
            "run so far."
        )
    blanks = {
        "salmon": sizes.salmon(size),
        "date": words.day(prediction.day),
        "fish": sizes.count(prediction.count, size),
        "median": words.number(earlier.median()),
        "years": words.years(earlier.index),
        "total": words.number(prediction.total),
        "limits": words.interval(prediction.low, prediction.high),
    }
    return " ".join(_(message, **blanks) for message in (predicted, counted))


def _in_progress_warning(seasons: pd.DataFrame) -> str:
    years = seasons.index[seasons["status"] == count_repair.IN_PROGRESS]
    if years.empty:
        return ""
    return _(
        "The daily counts of {years} stop before the run is over, so they are treated as a season "
        "in progress and give no total. If counting has ended, the setting “season_over” has the "
        "rest of the run estimated.",
        years=words.years(years),
    )


def _season_so_far(to_date: pd.DataFrame, prediction: Prediction) -> Chart:
    """The last year (column) of `to_date` against its prediction's earlier years, and its end."""
    to_date = to_date[[*prediction.earlier.index, to_date.columns[-1]]].dropna(how="all")
    figure, (ax,) = style.panels(height=3.3)
    timing.draw_years(ax, to_date)
    last_day = to_date.index.max()
    alt = [
        _(
            "Cumulative count by date: {count} by {date} in {year}.",
            count=words.number(prediction.count),
            date=words.day(prediction.day),
            year=to_date.columns[-1],
        )
    ]
    style.count_axis(ax, _("Count to date"))
    if prediction.method:
        # A few earlier seasons can give an upper limit that would flatten every line.
        top = min(prediction.high, 2 * max(prediction.total, to_date.max(axis=None)))
        ax.set_ylim(0, max(ax.get_ylim()[1], 1.03 * top))
        mark(ax, last_day, prediction.total, prediction.low, prediction.high)
        alt.append(_("The predicted total is {total}.", total=words.number(prediction.total)))
    timing.date_axis(ax, to_date.index.min(), last_day)
    style.legend(figure, 5)
    return Chart(figure, " ".join(alt))
