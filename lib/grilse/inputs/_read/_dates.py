"""Parsing dates. The order of day and month is inferred from the whole column, never guessed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta

from dateutil import parser

from grilse.errors import InputError
from grilse.inputs._schema import FIRST_YEAR, LAST_YEAR
from grilse.inputs._text import fold, quote, words

_TIME = r"(?:[ T]\d{1,2}[:h]\d\d.*)?"
_NUMERIC = re.compile(rf"(\d{{1,4}})[-/. ] ?(\d{{1,2}})[-/. ] ?(\d{{1,4}}){_TIME}")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)")
_SERIAL = re.compile(r"([1-6]\d{4})(?:[.,]\d+)?")  # 1927 to 2091
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_ORDERS = ("dmy", "mdy", "ymd")
_FRENCH_MONTHS = (
    "janvier janv, fevrier fevr fev, mars, avril avr, mai, juin, juillet juil juill, aout, "
    "septembre, octobre, novembre, decembre"
)


class _Bilingual(parser.parserinfo):
    MONTHS = [  # noqa: RUF012
        (*english, *french.split())
        for english, french in zip(parser.parserinfo.MONTHS, _FRENCH_MONTHS.split(","), strict=True)
    ]
    JUMP = [*parser.parserinfo.JUMP, "er", "le"]  # noqa: RUF012

    def convertyear(self, year: int, century_specified: bool = False) -> int:
        return year if century_specified else _full_year(year)


_WORDS = _Bilingual()


def _full_year(year: int) -> int:
    """Expand a two-digit year, never into the future: '68 is 1968."""
    if year >= 100:
        return year
    return 2000 + year if 2000 + year <= date.today().year else 1900 + year


def looks_like(text: str) -> bool:
    if _NUMERIC.fullmatch(text):
        return True
    names = re.findall("[a-z]+", fold(text))
    return len(names) <= 4 and any(map(_WORDS.month, names)) and bool(re.search(r"\d", text))


def _readings(text: str) -> dict[str, date]:
    """The valid dates that three numbers can make, by order of day, month and year."""
    found = _NUMERIC.fullmatch(text) or _COMPACT.fullmatch(text)
    if not found:
        return {}
    readings = {}
    for order in _ORDERS:
        part = dict(zip(order, found.groups(), strict=True))
        if len(part["y"]) in (2, 4) and len(part["d"]) <= 2:
            with suppress(ValueError):
                readings[order] = date(_full_year(int(part["y"])), int(part["m"]), int(part["d"]))
    return readings


def possible_orders(texts: Iterable[str], stated: str) -> set[str]:
    """The orders of day, month and year that fit every date of a column; empty if mixed."""
    if stated in _ORDERS:
        return {stated}
    orders = set(_ORDERS)
    for text in texts:
        if not text[:4].isdigit():
            orders &= set(_readings(text)) or orders
    return orders


def parse(orders: set[str], text: str, year_beside: str, month_beside: str) -> date:
    """The date in `text`, completed or disambiguated by any year and month columns."""
    year = int(year_beside[:4]) if re.fullmatch(r"[12]\d{3}(\.0+)?", year_beside) else None
    if year and month_beside and re.fullmatch(r"\d\d?", text):
        text = f"{year}-{month_beside}-{text}"
    day = _date(text, orders, year)
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise InputError(f"{quote(text)} is not from {FIRST_YEAR} to {LAST_YEAR}. Correct it.")
    if year not in (None, day.year):
        raise InputError(f"{quote(text)} is not in {year}, the row's year. Correct one of them.")
    return day


def _date(text: str, orders: set[str], year: int | None) -> date:
    if serial := _SERIAL.fullmatch(text):
        return _SPREADSHEET_EPOCH + timedelta(days=int(serial[1]))
    if readings := _readings(text):
        return _choose(text, readings, orders, year)
    if not _NUMERIC.fullmatch(text) and looks_like(text):
        return _from_words(text, year)
    raise InputError(f"{quote(text)} is not a date. Write it as 1996-07-25.")


def _choose(text: str, readings: dict[str, date], orders: set[str], year: int | None) -> date:
    if text[:4].isdigit():
        return readings["ymd"]
    days = {day for order, day in readings.items() if order in orders}
    days = {day for day in days if day.year == year} or days
    if len(days) == 1:
        return days.pop()
    if not days:
        raise InputError(
            f"{quote(text)} does not have day and month in the same order as the rest of the "
            "column. Write dates as 1996-07-25."
        )
    could_be = " or ".join(f"{day.day} {day:%B %Y}" for day in sorted(days))
    raise InputError(
        f"{quote(text)} is ambiguous: it could be {could_be}, and no other date settles it. "
        'Write dates as 1996-07-25, or give the order in the header: "date (dd/mm/yyyy)".'
    )


def _from_words(text: str, year: int | None) -> date:
    # Whatever the text leaves out differs between the two defaults.
    defaults = datetime(year or 1904, 1, 1), datetime(year or 1908, 1, 2)
    plain = " ".join(words(re.sub(r"\d{1,2}:\d\d.*", "", text)))
    try:
        first, second = (parser.parse(plain, _WORDS, default=d, dayfirst=True) for d in defaults)
    except (ValueError, OverflowError):
        raise InputError(f"{quote(text)} is not a date. Write it as 1996-07-25.") from None
    if first != second:
        raise InputError(f"{quote(text)} lacks its day or its year. Write it as 1996-07-25.")
    return first.date()
