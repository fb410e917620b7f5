"""Numbers and verdicts as they read in a sentence."""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal
from itertools import groupby

import pandas as pd

from grilse.methods import periods

_NARROW_SPACE = "\u202f"


def number(value: float, digits: int = 0) -> str:
    """`23,946`. Halves round up, as in a spreadsheet; an unknown value is `unknown`."""
    if pd.isna(value) or abs(value) == float("inf"):
        return "unknown"
    rounded = Decimal(f"{value:.12g}").scaleb(digits).to_integral_value(ROUND_HALF_UP)
    return f"{(rounded + 0).scaleb(-digits):,.{digits}f}".replace("-", "−")


def percent(value: float, digits: int = 0) -> str:
    """`124%`, from a value that is already a percentage."""
    return "unknown" if pd.isna(value) else f"{number(value, digits)}%"


def signed(change: float) -> str:
    """A percent change: `+8%`, `−12%`, or `0%` if it rounds to that."""
    return "+" * (change > 0 and number(change) != "0") + percent(change)


def share(proportion: float) -> str:
    """An assumed proportion as a percentage, unrounded: 0.158 is `15.8%`."""
    return f"{100 * proportion:.10g}%"


def achieved(value: float) -> str:
    """Percent of requirement, with the digits needed not to round onto a reference point."""
    for digits in range(3):
        if round(value, digits) not in (100, 150) or round(value, 9) in (100, 150):
            break
    return percent(value, digits)


def french(figure: str) -> str:
    """A figure from `number` or `percent` as French writes it: `23 946`, `6,9 %`."""
    figure = figure.replace(",", _NARROW_SPACE).replace(".", ",").replace("%", f"{_NARROW_SPACE}%")
    return figure.replace("unknown", "un nombre inconnu de")


def p_value(p: float) -> str:
    """`P = 0.037`, or `P < 0.001`."""
    return "P < 0.001" if p < 0.001 else f"P = {number(p, 3)}"


def between(values: pd.Series, digits: int = 0) -> str:
    """The least and the greatest: `6.9–16.1`, or one figure if they are the same."""
    return "–".join(dict.fromkeys(number(end, digits) for end in (values.min(), values.max())))


def listed(items: Iterable[object], conjunction: str = "and") -> str:
    """`a, b and c`."""
    names = [str(item) for item in items]
    return f"{', '.join(names[:-1])} {conjunction} {names[-1]}" if names[1:] else "".join(names)


def counted(count: int, noun: str, plural: str = "") -> str:
    """`1 year`, `8 years`."""
    return f"{number(count)} {noun if count == 1 else plural or noun + 's'}"


def span(years: pd.DataFrame | pd.Series | Iterable[int]) -> str:
    """The first and last of some years, or of a frame indexed by year: `1989–1996`."""
    years = list(years.index if isinstance(years, pd.DataFrame | pd.Series) else years)
    return periods.label((int(min(years)), int(max(years)))) if years else "no year"


def years(some: Iterable[int], conjunction: str = "and") -> str:
    """`1989–1991 and 1994`: runs of years are joined."""
    ordered = enumerate(sorted({int(year) for year in some}))
    runs = [[year for _, year in run] for _, run in groupby(ordered, lambda at: at[1] - at[0])]
    return listed([span(run) for run in runs], conjunction) or "no year"


def compared(change: float, base: str) -> str:
    """A percent change in words: `8% above 1995`, `level with 1995`."""
    if number(change) == "0":
        return f"level with {base}"
    return f"{percent(abs(change))} {'above' if change > 0 else 'below'} {base}"


def changes(against: pd.Series) -> str:
    """A column of `periods.change` in words; empty when there is nothing to compare with."""
    return listed(
        compared(change, f"the {base} mean" if "–" in base else base)
        for base, change in against.dropna().items()
    )


def rank(by_year: pd.Series, year: int) -> str:
    """A year's place in its series, from the nearer end: `the second highest of 8 years`."""
    known = by_year.dropna()
    if len(known) == 1:
        return "the only year on record"
    above, below = int((known > known[year]).sum()), int((known < known[year]).sum())
    place, end = (above + 1, "highest") if above <= below else (below + 1, "lowest")
    tied = "joint " if above + below + 1 < len(known) else ""
    return f"the {tied}{_ordinal(place)}{end} of {len(known)} years"


def _ordinal(place: int) -> str:
    if place <= 5:
        return ("", "second ", "third ", "fourth ", "fifth ")[place - 1]
    ending = "th" if place % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(place % 10)
    return f"{place}{ending or 'th'} "
