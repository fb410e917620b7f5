"""Days and weeks that fall on the same dates in every year, so that seasons can be compared."""

import datetime
import math

import pandas as pd

_COMMON_YEAR = 2001
_LEAP_DAY = 60


def calendar_day(dates: pd.Series) -> pd.Series:
    """1 for 1 January to 365 for 31 December; 29 February shares the 28th's number."""
    day = dates.dt.dayofyear
    return (day - (dates.dt.is_leap_year & (day >= _LEAP_DAY))).astype("int64")


def date_of(day: float) -> datetime.date:
    """The month and day of a `calendar_day`, in a year that has no meaning."""
    return datetime.date(_COMMON_YEAR, 1, 1) + datetime.timedelta(math.floor(day + 0.5) - 1)


def standard_week(dates: pd.Series) -> pd.Series:
    """DFO's standardised week (99/100): week 22 is 28 May to 3 June, and week 52 has eight days."""
    return ((calendar_day(dates) - 1) // 7 + 1).clip(upper=52)


def week_days(week: int) -> tuple[int, int]:
    """The first and last `calendar_day` of a standardised week."""
    return 7 * week - 6, 365 if week == 52 else 7 * week
