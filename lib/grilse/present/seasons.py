"""Tables and sentences for daily counts: season totals, run timing and the season in progress."""

import pandas as pd

from grilse.methods import calendar_days, count_repair, in_season
from grilse.present import layouts, words
from grilse.present.tables import Columns
from grilse.present.tagging import interval

TOTALS: Columns = {
    "year": "Year",
    "first_date": "Counting | From",
    "last_date": "Counting | To",
    "days_missed": "Counting | Days missed",
    "small_counted": "Counted | Small",
    "large_counted": "Counted | Large",
    **layouts.sizes("Season total", status="status"),
    "status": "Status",
}
PREDICTIONS: Columns = {
    "size": "Salmon",
    "count": "Count to date",
    "usual": "Earlier seasons to this date | Median",
    "seasons": "Earlier seasons to this date | Seasons",
    "total": "Predicted count | Total",
    "low": "Predicted count | Lower",
    "high": "Predicted count | Upper",
    "method": "Method",
}
_DATES = {"first_quartile": "25%", "median": "50%", "third_quartile": "75%"}
_MOST_WEEKLY_YEARS = 10


def repairs(seasons: pd.DataFrame) -> list[str]:
    """A line for each of `count_repair.seasons` that was repaired, or could not be."""
    return [f"{year}: {note}" for year, note in seasons["note"].items() if note]


def repair_warning(seasons: pd.DataFrame, returns: pd.DataFrame) -> str:
    """Names the years in which the report's `returns` rest on a repaired or partial sum of days."""
    used = seasons[seasons["status"] == returns["status"].reindex(seasons.index)]
    told = {
        "adjusted": "The count for {} is adjusted: part of it is estimated.",
        "partial": "The count for {} is partial: it is a minimum, not a total.",
    }
    years = {status: used.index[used["status"] == status] for status in told}
    return " ".join(told[s].format(words.years(found)) for s, found in years.items() if len(found))


def not_used(from_days: pd.DataFrame, counts: pd.DataFrame) -> str:
    """Names the years of `run_timing.season_counts` for which `counts` holds another figure."""
    daily, used = (
        rows.set_index("year")[["small", "large"]].fillna(-1) for rows in (from_days, counts)
    )
    years = daily.index[(daily != used.reindex(daily.index)).any(axis=1)]
    return bool(len(years)) * (
        f"For {words.years(years)} another table gives a different total, and the rest of this "
        "report uses that one."
    )


def dates(days: dict[str, pd.DataFrame]) -> tuple[pd.DataFrame, Columns]:
    """`run_timing.quartile_days` of each size as dates, and the table's columns."""
    table = layouts.side_by_side(**{size: each[list(_DATES)] for size, each in days.items()})
    columns = {
        f"{size}_{name}": f"{size.capitalize()} salmon past by | {label}"
        for size in days
        for name, label in _DATES.items()
    }
    return table.sort_index().map(calendar_days.label), {"year": "Year", **columns}


def timing(days: pd.DataFrame, size: str) -> str:
    """The last year's median date against that of the years before, from `quartile_days`."""
    median = days["median"].dropna()
    last = f"Half of the {size} salmon of {median.index[-1]} had passed by"
    last += f" {calendar_days.label(median.iloc[-1])}"
    if len(median) == 1:
        return f"{last}."
    shift = round(median.iloc[-1] - median.iloc[:-1].median())
    side = f"{words.counted(abs(shift), 'day')} {'after' if shift > 0 else 'before'}"
    return f"{last}, {side if shift else 'on'} the median date of {words.years(median.index[:-1])}."


def weeks(weekly: pd.DataFrame) -> tuple[pd.DataFrame, Columns]:
    """The last ten years of `run_timing.weekly_counts`, with each week's dates, and the columns."""
    table = weekly.iloc[:, -_MOST_WEEKLY_YEARS:].dropna(how="all").rename(columns=str)
    columns = {"week": "Week", "dates": "Dates", **{year: year for year in table}}
    return table.assign(dates=table.index.map(calendar_days.week_label)), columns


def predictions(by_size: dict[str, in_season.Prediction]) -> pd.DataFrame:
    """A row of `PREDICTIONS` for each size."""
    rows = [
        vars(p)
        | {"size": size.capitalize(), "usual": p.earlier.median(), "seasons": len(p.earlier)}
        for size, p in by_size.items()
    ]
    table = pd.DataFrame(rows).drop(columns="earlier")
    return table.assign(method=table["method"].str.capitalize().replace("", "None"))


def so_far(prediction: in_season.Prediction, size: str) -> str:
    """One size's count to date against earlier years, and the total that it predicts."""
    earlier = prediction.earlier
    text = f"By {calendar_days.label(prediction.day)}, {words.number(prediction.count)} {size} "
    text += "salmon had been counted"
    if len(earlier):
        text += f", against a median of {words.number(earlier.median())} by that date in "
        text += words.years(earlier.index)
    if not prediction.method:
        return (
            f"{text}. No total can be predicted: that takes an unbroken count with fish by this "
            "date, both this year and in at least two whole earlier seasons."
        )
    return (
        f"{text}. The season's count is predicted at {words.number(prediction.total)} (95% "
        f"prediction interval {interval(prediction.low, prediction.high)})."
    )


def in_brief(by_size: dict[str, in_season.Prediction], seasons: pd.DataFrame) -> tuple[str, str]:
    """The season in progress for an abstract, in English and in French; empty if there is none."""
    if "small" not in by_size:
        return "", ""
    year, small = seasons.index[-1], by_size["small"]
    figures = [words.number(n) for n in (small.count, small.total, small.low, small.high)]
    english = f"The {year} season is in progress, with {{}} small salmon counted so far"
    french = f"La saison {year} est en cours, avec {{}} petits saumons dénombrés à ce jour"
    if small.method:
        english += " and a final count predicted at {} (95% interval {} to {})"
        french += " et un total prévu de {} (intervalle à 95\u202f% de {} à {})"
    return f"{english.format(*figures)}.", f"{french.format(*map(words.french, figures))}."


def in_progress_warning(seasons: pd.DataFrame) -> str:
    """Says that the last of `count_repair.seasons` is not a total; empty if it is finished."""
    years = seasons.index[seasons["status"] == count_repair.IN_PROGRESS]
    return bool(len(years)) * (
        f"The daily counts of {words.years(years)} stop before the run is over, so they are taken "
        "as a season in progress and give no total. If counting has ended, set the parameter "
        "season_over to true to have the rest of the run estimated."
    )
