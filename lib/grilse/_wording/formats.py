"""Numbers, dates and lists as the current language writes them."""

import datetime
import math
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal
from functools import cache

from babel import dates, lists, numbers

from grilse._wording.language import _, current

_LIST_STYLES = {"and": "standard", "or": "or"}


def number(value: float, digits: int = 0) -> str:
    """`23,946`. Halves round up, as in a spreadsheet; an unknown value is `unknown`."""
    if _is_unknown(value) or math.isinf(value):
        return _("unknown")
    rounded = Decimal(f"{value:.12g}").scaleb(digits).to_integral_value(ROUND_HALF_UP)
    return localised(f"{(rounded + 0).scaleb(-digits):,.{digits}f}", current())


def exact(value: float) -> str:
    """An assumed value, unrounded: `2.4`."""
    return localised(f"{value:,.10g}", current())


def percent(value: float, digits: int = 0) -> str:
    """`124%`, from a value that is already a percentage."""
    return _("unknown") if _is_unknown(value) else _("{number}%", number=number(value, digits))


def signed(change: float) -> str:
    """A percent change: `+8%`, `−12%`, or `0%` if it rounds to that."""
    return ("+" if change > 0 and number(change) != "0" else "") + percent(change)


def achieved(value: float, upper: float = 150) -> str:
    """Percent of requirement, with the digits needed not to round onto a reference point."""
    for digits in range(3):
        if round(value, digits) not in (100, upper) or round(value, 9) in (100, upper):
            break
    return percent(value, digits)


def date(day: datetime.date, pattern: str) -> str:
    """A date in one of Babel's patterns: `d MMM` gives `5 Jul`, or « 1er juil. »."""
    if current() == "fr" and day.day == 1:
        pattern = pattern.replace("d ", "d'er' ")
    return dates.format_date(day, pattern, current())


def listed(items: Iterable[object], conjunction: str = "and") -> str:
    """`a, b and c`."""
    names = [str(item) for item in items]
    if conjunction not in _LIST_STYLES:
        return f" {conjunction} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
    locale = "en_GB" if current() == "en" else current()  # no serial comma
    return lists.format_list(names, _LIST_STYLES[conjunction], locale)  # type: ignore[arg-type]


def localised(figure: str, language: str) -> str:
    """A figure written in English, with the separators of `language` and a true minus sign."""
    return figure.translate(_symbols(language))


@cache
def _symbols(language: str) -> dict[int, str]:
    group, point = numbers.get_group_symbol(language), numbers.get_decimal_symbol(language)
    return {ord(","): group, ord("."): point, ord("-"): "−"}


def _is_unknown(value: float) -> bool:
    try:
        return math.isnan(value)
    except TypeError:  # None, or pandas' own mark of a missing value
        return True
