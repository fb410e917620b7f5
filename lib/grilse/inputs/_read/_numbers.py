"""Numbers as they are written in English and in French."""

import re
from collections.abc import Iterable
from decimal import Decimal

from grilse.errors import InputError
from grilse.inputs._headers import Heading
from grilse.inputs._text import quote

_SIGNS = str.maketrans("−–", "--")
_AGE = re.compile(r"(?i)^(\d) ?(?:\+|SW|HM)$")
_OTHER_MARK = {".": ",", ",": "."}


def _written_with(mark: str) -> re.Pattern[str]:
    plain = rf"(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d{{1,2}})?"
    grouped = rf"[1-9]\d{{0,2}}([{_OTHER_MARK[mark]} '’])\d{{3}}(?:\1\d{{3}})*(?:[{mark}]\d*)?"
    return re.compile(f"[-+]?(?:{plain}|{grouped})")


_PATTERNS = {mark: _written_with(mark) for mark in ".,"}


def _readings(text: str) -> dict[str, float]:
    """The value of `text` under each decimal mark with which it makes sense."""
    text = text.translate(_SIGNS)
    return {
        mark: float(re.sub(f"[{_OTHER_MARK[mark]} '’]", "", text).replace(",", "."))
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(text)
    }


def decimal_marks(cells: Iterable[object]) -> set[str]:
    """The decimal marks certainly in use: 0,65 shows a comma, but 1,234 is ambiguous."""
    marked = (c for c in cells if isinstance(c, str) and ("," in c or "." in c))
    found = (_readings(cell.strip("()% ")) for cell in marked)
    return {mark for readings in found if len(readings) == 1 for mark in readings}


def number(cell: str | float, heading: Heading, marks: set[str], delimiter: str) -> float:
    """A cell's value in its column's unit. `marks` are the decimal marks in use around it."""
    if isinstance(cell, float):
        return _scaled(cell, heading.scale)
    text, scale = cell, heading.scale
    if heading.column.kind == "proportion" and cell.endswith("%"):
        text, scale = cell[:-1], 0.01
    elif scale == 1:
        text = cell.removesuffix(heading.column.unit)
        text = _AGE.sub(r"\1", text) if heading.column.name.endswith("age") else text
    readings = {mark: _scaled(value, scale) for mark, value in _readings(text.strip()).items()}
    if not readings:
        raise InputError(f"{quote(cell)} is not a number. {_advice(cell, heading)}")
    if len(set(readings.values())) == 1:
        return readings.popitem()[1]
    if mark := _mark(readings, heading, marks, delimiter):
        return readings[mark]
    low, high = sorted(readings.values())
    raise InputError(
        f"{quote(cell)} is ambiguous: it could be {low:g} or {high:g}. "
        "Write it with no thousands separator, or with more or fewer decimals."
    )


def _scaled(value: float, scale: float) -> float:
    """In decimal, so that 65.1% is the very number that 0.651 is."""
    return value if scale == 1 else float(Decimal(repr(value)) * Decimal(repr(scale)))


def _mark(readings: dict[str, float], heading: Heading, marks: set[str], delimiter: str) -> str:
    """The decimal mark with which to read a number like 1,234 or 1.234; empty if none is sure."""
    column, thousands = heading.column, max(readings, key=lambda mark: abs(readings[mark]))
    if column.kind in ("year", "integer"):
        return thousands if column.kind == "year" else _OTHER_MARK[thousands]
    if column.kind == "count" and heading.scale == 1:
        # Fish are whole, so 1,234 is thousands, and is not trusted to be a decimal.
        if not marks:
            return thousands if thousands == "." or delimiter == ";" else ""
        if marks == {","} and readings[","] % 1:
            return ""
    if len(marks) == 1:
        return next(iter(marks))
    low, high = column.usual or column.limits
    if len(likely := [mark for mark, value in readings.items() if low <= value <= high]) == 1:
        return likely[0]
    return "" if marks or delimiter == ";" else "."


def _advice(cell: str, heading: Heading) -> str:
    if re.fullmatch(r"\(\d[\d ,.]*\)", cell):
        return f"Parentheses mark a partial count, which {heading.column.name} cannot be here."
    if cell.startswith("#"):
        return "Mend the formula that gave it."
    if re.search(r"\d", cell):
        return "Write digits alone, and move any mark or remark to a note column."
    return "Write a number, or leave the cell empty if it is unknown."
