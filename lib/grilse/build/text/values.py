"""Filling in `{{ returns }}` from results.csv, with any bound. It is looked up, never run."""

import csv
import io
import re
from collections.abc import Mapping
from typing import Any

from grilse._hints import hint
from grilse._wording import bounds, formats
from grilse.build.text.draft import Draft, string
from grilse.errors import InputError

_VALUE = r"\{\{(?P<asked>[^{}]*)\}\}(?P<sign>[ \u00a0\u202f]?%)?"
# Braces are doubled in formulas too, so there a value has spaces inside them.
_VALUE_IN_MATHS = r"\{\{ (?P<asked>[^{}]*) \}\}(?P<sign>\\%)?"
_ALL = "all"
_LIMITS = ("low", "high")
_NEXT_YEAR = ("forecast_returns", "anticipated_returns", "largest_catch", "predicted_count")
_ONLY_SMALL = ("anticipated_returns", "largest_catch", "recruits")
_FISH = (*_NEXT_YEAR, "returns", "spawners", "recruits", "smolts", "recapture_returns")
_CHANGES = ("change_from_generation", "three_generation_change")
_PERCENTAGES = ("percent_of_requirement", "smolt_survival", *_CHANGES)
# The rows that flag a year's figures as too low, then as too high, with the figures affected.
_OF_RETURNS = ("returns", "recruits", "change_from_generation")
_OF_EGGS = ("spawners", "eggs", "percent_of_requirement")
_FLAGS = (
    {
        "returns_are_minimum": _OF_RETURNS,
        "eggs_are_minimum": _OF_EGGS,
        "smolts_are_minimum": ("smolts",),
    },
    {"eggs_are_maximum": _OF_EGGS},
)
# For a notebook that writes none of those rows: the rows that give the causes instead.
_CAUSES = ({"count_is_partial": _OF_RETURNS + _OF_EGGS}, {"catch_is_unknown": _OF_EGGS})

_Row = Mapping[str, str]


def fill(draft: Draft, record: Mapping[str, Any]) -> None:
    """`record` is the report's closing block."""
    results, formulas = _Results(record), list(draft.formulas.values())
    draft.replace(_VALUE, lambda match, _line: draft.mark(string(_curly(results.text(match)))))
    draft.replace(_VALUE_IN_MATHS, lambda match, _line: _tex(results.text(match)), formulas)
    for _match, line in draft.find(r"\{\{"):
        draft.fault(line, "This {{ opens no value. Write one as {{ returns }}.")


class _Results:
    def __init__(self, record: Mapping[str, Any]) -> None:
        headline = record.get("headline", {})
        rows = list(csv.DictReader(io.StringIO(record.get("results", ""))))
        self._rivers = {_curly(_unescaped(row["river"])).casefold(): row["river"] for row in rows}
        only = rows[0]["river"] if len(self._rivers) == 1 else _ALL
        self._river = headline.get("river") or _unescaped(only)
        asked_for = record.get("provenance", {}).get("parameters", {}).get("year")
        counted = (int(row["year"]) for row in rows if row["year"] and row["quantity"] == "returns")
        self._year = headline.get("year") or asked_for or max(counted, default=None)
        self._upper = headline.get("upper_reference") or 150
        self._named: dict[str, list[tuple[_Row, str]]] = {}
        for row in rows:
            for name in _names(row):
                self._named.setdefault(name, []).append((row, "value"))
                for limit in _LIMITS:
                    self._named.setdefault(f"{name}_{limit}", []).append((row, limit))

    def text(self, match: re.Match[str]) -> str:
        """The value for `{{ name }}`, which may be followed by `, river` and `, year`."""
        name, _, rest = (part.strip() for part in " ".join(match["asked"].split()).partition(","))
        dated = re.fullmatch(r"(.*?)(?:(?:^|,) ?(\d{4}))?", rest)
        river, year = dated.groups() if dated else (rest, None)
        plain = {"year": self._year, "river": self._river if self._river != _ALL else None}
        if plain.get(name) and not rest:
            return f"{plain[name]}{match['sign'] or ''}"
        row, column = self._row(name, river.strip() or self._river, year)
        # A percentage brings its sign, as its language writes it.
        sign = "" if row["quantity"] in _PERCENTAGES else match["sign"] or ""
        has_flags = any(flag in self._named for flags in _FLAGS for flag in flags)
        too_low, too_high = (self._is_flagged(row, f) for f in (_FLAGS if has_flags else _CAUSES))
        return _worded(row["quantity"], float(row[column]), self._upper, too_low, too_high) + sign

    def _row(self, name: str, river: str, year: str | None) -> tuple[_Row, str]:
        if name not in self._named:
            known = [name for name in self._named if not name.endswith(_LIMITS)]
            raise InputError(f"This report has no value {name!r}. {hint(name, ['year', *known])}")
        rows = [(row, column) for row, column in self._named[name] if row[column]]
        if not rows:
            raise InputError(f"This report has no limits for {name.rpartition('_')[0]}.")
        rivers = list(dict.fromkeys(_unescaped(row["river"]) for row, _ in rows))
        in_results = self._rivers.get(_curly(river).casefold())
        rows = [each for each in rows if each[0]["river"] == in_results]
        if not rows and river == _ALL:
            raise InputError(f"Say which river's, as in {{{{ {name}, {rivers[0]} }}}}.")
        if not rows:
            raise InputError(f"This report has no {name} for {river}. {hint(river, rivers)}")
        by_year = {row["year"]: (row, column) for row, column in rows}
        wanted = year or str((self._year or 0) + (rows[0][0]["quantity"] in _NEXT_YEAR))
        if found := by_year.get(wanted) or by_year.get(""):
            return found
        where = "" if river == self._river else f", {river}"
        raise InputError(
            f"This report has no {name} for {wanted}. Its latest is "
            f"{{{{ {name}{where}, {max(by_year)} }}}}."
        )

    def _is_flagged(self, row: _Row, flags: Mapping[str, tuple[str, ...]]) -> bool:
        return any(
            (flagged["river"], flagged["year"]) == (row["river"], row["year"])
            for flag, quantities in flags.items()
            if row["quantity"] in quantities
            for flagged, _ in self._named.get(flag, [])
        )


def _names(row: _Row) -> list[str]:
    """The row's names in a text. One with no size means both sizes, never just one of them."""
    quantity, size = row["quantity"], row["size"]
    is_whole = size == _ALL or (size == "small" and quantity in _ONLY_SMALL)
    return ([quantity] if is_whole else []) + ([f"{quantity}_{size}"] if size != _ALL else [])


def _unescaped(river: str) -> str:
    """A river's name, less the apostrophe that stops a spreadsheet taking it for a formula."""
    return re.sub(r"^'(?=[=+@-])", "", river)


def _curly(text: str) -> str:
    """With curly apostrophes, as pandoc gives the rest of the text."""
    return text.replace("'", "’")


def _worded(quantity: str, value: float, upper: float, too_low: bool, too_high: bool) -> str:
    if quantity == "percent_of_requirement":
        figure = formats.achieved(value, upper)
    elif quantity in _CHANGES:
        figure = formats.signed(value)
    elif quantity in _PERCENTAGES:
        figure = formats.percent(value, 1)
    elif quantity in _FISH or value.is_integer() or abs(value) >= 100:
        figure = formats.number(value)
    else:
        figure = formats.exact(float(f"{value:.3g}"))
    kinds = [["", "at most"], ["at least", "roughly"]]
    return bounds.bounded(figure, kinds[too_low][too_high])


def _tex(text: str) -> str:
    return "\\text{" + re.sub(r"[%$&#_{}]", r"\\\g<0>", text) + "}"
