"""Days and weeks that fall on the same dates in every year, so that seasons can be compared."""

import datetime
import math

import pandas as pd

_COMMON_YEAR = 2001
_LEAP_DAY = 60


def calendar_day(dates: pd.Series) -> pd.Series:
    """1 for 1 January to 365 for 31 December; 29 February shares the 28th's number."""
    day = dates.dt.day_of_year
    return (day - (dates.dt.is_leap_year & (day >= _LEAP_DAY))).astype("int64")


def date(day: float) -> datetime.date:
    """The date of a `calendar_day` in a year that is not a leap year."""
    return datetime.date(_COMMON_YEAR, 1, 1) + datetime.timedelta(math.floor(day + 0.5) - 1)


def label(day: float) -> str:
    """A `calendar_day` as text, `5 Jul`; a dash if it is unknown."""
    return "–" if math.isnan(day) else f"{date(day).day} {date(day):%b}"


def standard_week(dates: pd.Series) -> pd.Series:
    """DFO's standardised week (99/100): week 22 is 28 May to 3 June, and week 52 has eight days."""
    return ((calendar_day(dates) - 1) // 7 + 1).clip(upper=52)


def week_ends(week: int) -> tuple[int, int]:
    """The first and last day of a standardised week."""
    return 7 * week - 6, 365 if week == 52 else 7 * week


def week_label(week: int) -> str:
    """The dates of a standardised week: `28 May – 3 Jun`."""
    return " – ".join(map(label, week_ends(week)))
