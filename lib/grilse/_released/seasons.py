"""The first release's `seasons`: daily counts, run timing and the season in progress."""

import pandas as pd

from grilse._released.sentences import of_years
from grilse.methods import calendar_days, count_repair, run_timing
from grilse.methods.in_season import Prediction
from grilse.present import language, tables, words
from grilse.present.language import _
from grilse.present.tables import Columns
from grilse.present.topics import sizes
from grilse.present.topics.timing import median_date


def repair_warning(seasons: pd.DataFrame, returns: pd.DataFrame) -> str:
    used = seasons["status"][seasons["status"] == returns["status"].reindex(seasons.index)]
    adjusted = of_years("The count for {} is partly estimated. ", used.index[used == "adjusted"])
    partial = of_years("The count for {} is only a minimum.", used.index[used == "partial"])
    return (adjusted + partial).strip()


def not_used(from_days: pd.DataFrame, counts: pd.DataFrame) -> str:
    summed, used = (t.set_index("year")[["small", "large"]].fillna(-1) for t in (from_days, counts))
    years = summed.index[(summed != used.reindex(summed.index)).any(axis=1)]
    return of_years("For {}, this report uses another table's total.", years)


def dates(days: dict[str, pd.DataFrame]) -> tuple[pd.DataFrame, Columns]:
    columns = {
        f"{size}_{name}": f"{sizes.title(size)} past by | {percent}%"
        for size in days
        for name, percent in run_timing.QUARTILES.items()
    }
    rows = tables.side_by_side(**days)[list(columns)]
    return rows.sort_index().map(words.day), {"year": "Year", **columns}


def timing(days: pd.DataFrame, size: str) -> str:
    return median_date(days, sizes.salmon(size))


def weeks(weekly: pd.DataFrame) -> tuple[pd.DataFrame, Columns]:
    rows = weekly.iloc[:, -10:].dropna(how="all").rename(columns=str)  # ten years fit a page
    columns = {"week": "Week", "dates": "Dates", **{year: year for year in rows}}
    return rows.assign(dates=rows.index.map(calendar_days.week_label)), columns


def predictions(by_size: dict[str, Prediction]) -> pd.DataFrame:
    return pd.DataFrame(
        {name: getattr(each, name) for name in ("day", "count", "total", "low", "high")}
        | {"size": size.title(), "method": each.method.capitalize() or "None"}
        | {"usual": each.earlier.median(), "seasons": len(each.earlier)}
        for size, each in by_size.items()
    )


def so_far(prediction: Prediction, size: str) -> str:
    text = f"By {words.day(prediction.day)}, {sizes.count(prediction.count, size)} were counted."
    if not prediction.method:
        return f"{text} No total can be predicted."
    total, limits = words.number(prediction.total), words.interval(prediction.low, prediction.high)
    return f"{text} The season's count is predicted at {total} (95% interval {limits})."


def in_brief(by_size: dict[str, Prediction], seasons: pd.DataFrame) -> tuple[str, str]:
    def sentence() -> str:
        size = max(by_size, key=lambda size: by_size[size].count)
        blanks = {"year": seasons.index[-1], "fish": sizes.count(by_size[size].count, size)}
        return _("The {year} season is in progress, with {fish} counted so far.", **blanks)

    return language.bilingual(sentence) if by_size else ("", "")


def in_progress_warning(seasons: pd.DataFrame) -> str:
    return of_years(
        "The season of {} is taken to be in progress. If counting has ended, set season_over.",
        seasons.index[seasons["status"] == count_repair.IN_PROGRESS],
    )
