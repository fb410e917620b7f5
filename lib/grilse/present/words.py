"""Numbers, dates, lists and comparisons as they read in a sentence, in the current language."""

import datetime
from collections.abc import Iterable
from itertools import groupby

import pandas as pd

from grilse._wording import formats
from grilse._wording.bounds import bounded as bounded
from grilse._wording.formats import achieved as achieved
from grilse._wording.formats import exact, listed, number, percent
from grilse._wording.formats import signed as signed
from grilse.methods import calendar_days, periods
from grilse.present.language import N_, _, plural

_NOTABLE = 3  # places from either end
_HIGHEST = (
    N_("highest"),
    N_("second highest"),
    N_("third highest"),
    N_("fourth highest"),
    N_("fifth highest"),
    N_("sixth highest"),
    N_("seventh highest"),
    N_("eighth highest"),
    N_("ninth highest"),
)
_LOWEST = (
    N_("lowest"),
    N_("second lowest"),
    N_("third lowest"),
    N_("fourth lowest"),
    N_("fifth lowest"),
    N_("sixth lowest"),
    N_("seventh lowest"),
    N_("eighth lowest"),
    N_("ninth lowest"),
)


def share(proportion: float) -> str:
    """An assumed proportion as a percentage, unrounded: 0.158 is `15.8%`."""
    return _("{number}%", number=exact(100 * proportion))


def chance(probability: float) -> str:
    """`37%`; never 0% or 100%, which no simulation can show."""
    if probability < 0.01:
        return _("under 1%")
    return _("over 99%") if probability > 0.99 else percent(100 * probability)


def french(figure: str) -> str:
    """A figure written in English, as French writes it: `23 946`, `6,9 %`."""
    figure = formats.localised(figure, "fr").replace("%", "\u202f%")
    return figure.replace("unknown", "un nombre inconnu de")


def p_value(p: float) -> str:
    """`P = 0.037`, or `P < 0.001`."""
    return f"P < {number(0.001, 3)}" if p < 0.001 else f"P = {number(p, 3)}"


def interval(low: float, high: float, digits: int = 0) -> str:
    """`6,749–14,150`."""
    return _("unknown") if pd.isna(low) else f"{number(low, digits)}–{number(high, digits)}"


def between(values: pd.Series, digits: int = 0) -> str:
    """The least and the greatest: `6.9–16.1`, or one figure if they are the same."""
    return "–".join(dict.fromkeys(number(end, digits) for end in (values.min(), values.max())))


def day(when: float | datetime.date, pattern: str = "d MMM") -> str:
    """A date or a `calendar_days.calendar_day`: `5 Jul`; a dash if it is unknown."""
    if pd.isna(when):
        return "–"
    date = when if isinstance(when, datetime.date) else calendar_days.date(when)
    return formats.date(date, pattern)


def clauses(items: Iterable[str]) -> str:
    """`a; b; c`, for items that hold commas."""
    return _("; ").join(items)


def counted(count: int, noun: str, plural: str = "") -> str:
    """`1 year`, `8 years`, in English only."""
    return f"{number(count)} {noun if count == 1 else plural or noun + 's'}"


def duration(count: int) -> str:
    """`1 year`, `8 years`."""
    return plural("{count} year", "{count} years", count, count=count)


def span(years: pd.DataFrame | pd.Series | Iterable[int]) -> str:
    """The first and last of some years, or of a frame indexed by year: `1989–1996`."""
    years = list(years.index if isinstance(years, pd.DataFrame | pd.Series) else years)
    return periods.label((int(min(years)), int(max(years)))) if years else _("no year")


def years(some: Iterable[int], conjunction: str = "and") -> str:
    """`1989–1991 and 1994`: runs of years are joined."""
    ordered = enumerate(sorted({int(year) for year in some}))
    runs = [[at[1] for at in run] for _gap, run in groupby(ordered, lambda at: at[1] - at[0])]
    return listed([span(run) for run in runs], conjunction) or _("no year")


def compared(change: float, base: str, digits: int = 0) -> str:
    """A percent change in words: `8% above 1995`, `level with 1995`."""
    if number(change) == "0":
        return _("level with {base}", base=base)
    message = N_("{percent} above {base}") if change > 0 else N_("{percent} below {base}")
    return _(message, percent=percent(abs(change), digits), base=base)


def base(period: str) -> str:
    """What a year is compared with: `1995`, or `the 1991–1995 mean`."""
    return _("the {period} mean", period=period) if "–" in period else period


def changes(against: pd.Series) -> str:
    """A column of `periods.change` in words; empty when there is nothing to compare with."""
    return listed(compared(change, base(period)) for period, change in against.dropna().items())


def stands_out(values: pd.Series, year: int) -> bool:
    """Whether a year's `rank` is near enough to an end to be worth giving."""
    place = min((values >= values[year]).sum(), (values <= values[year]).sum())
    return len(values) > 2 and place <= min(_NOTABLE, max(len(values) // 4, 1))


def rank(by_year: pd.Series, year: int) -> str:
    """A year's place in its series, from the nearer end: `the second highest of 8 years`."""
    known = by_year.dropna()
    if len(known) == 1:
        return _("the only year on record")
    above, below = int((known > known[year]).sum()), int((known < known[year]).sum())
    place = _place(min(above, below) + 1, from_top=above <= below)
    if above + below + 1 < len(known):
        return _("the joint {place} of {count} years", place=place, count=len(known))
    return _("the {place} of {count} years", place=place, count=len(known))


def _place(place: int, from_top: bool) -> str:
    if place <= len(_HIGHEST):
        return _((_HIGHEST if from_top else _LOWEST)[place - 1])
    endings = {1: N_("{place}st"), 2: N_("{place}nd"), 3: N_("{place}rd")}
    ending = None if place % 100 in (11, 12, 13) else endings.get(place % 10)
    ordinal = _(ending or N_("{place}th"), place=place)
    return _(N_("{ordinal} highest") if from_top else N_("{ordinal} lowest"), ordinal=ordinal)
