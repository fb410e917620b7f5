"""The kinds of value that a notebook's parameter may take, and how each is read from text.

The `description` of a kind finishes the sentence "It must be ...".
"""

import ast
import datetime
import os
import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

_SPAN = re.compile(r"\s*(\d{4})\s*[-–:]\s*(\d{4})\s*")


def from_text(text: str) -> Any:
    """The Python value that `text` spells, or else the text."""
    try:
        return ast.literal_eval(text.strip())
    except (ValueError, SyntaxError, TypeError):
        return text


def _items(value: Any, separators: str = "[,;]") -> list[Any]:
    """A list from a list, from "[1, 2]", from "1,2" or from one value."""
    if isinstance(value, str):
        spelt = from_text(value)
        if isinstance(spelt, list | tuple):
            return list(spelt)
        text = value.strip()
        text = text[1:-1] if text.startswith("[") and text.endswith("]") else text
        return [part.strip() for part in re.split(separators, text) if part.strip()]
    if isinstance(value, list | tuple | set | range):
        return list(value)
    return [] if value is None else [value]


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("True and False are not numbers")
    return value


def _ends(value: Any) -> Any:
    span = _SPAN.fullmatch(value) if isinstance(value, str) else None
    return span.groups() if span else _items(value)


def _in_order(period: tuple[int, int]) -> tuple[int, int]:
    if period[0] > period[1]:
        raise ValueError("the first year is after the last")
    return period


def _each_year(value: Any) -> list[Any]:
    years: list[Any] = []
    for item in _items(value):
        if isinstance(item, str) and (span := _SPAN.fullmatch(item)):
            first, last = _in_order((int(span[1]), int(span[2])))
            years += range(first, last + 1)
        else:
            years.append(item)
    return years


def _iso_date(value: Any) -> str:
    return datetime.date.fromisoformat(str(value).strip()).isoformat()


def _names(value: Any) -> list[Any]:
    # A comma is an ordinary character in a name, as in "Doe, J.".
    return _items(value, ";")


def _paths(value: Any) -> list[Any]:
    # A comma is an ordinary character in a file's name, so only brackets make a list.
    if isinstance(value, str) and not isinstance(from_text(value), list | tuple):
        return [value] if value else []
    return [os.fspath(path) if isinstance(path, os.PathLike) else path for path in _items(value)]


Whole = Annotated[int, BeforeValidator(_not_a_flag), Field(description="a whole number")]
Number = Annotated[
    float, Field(allow_inf_nan=False), BeforeValidator(_not_a_flag), Field(description="a number")
]
# papermill turns a name such as 2024 into a number.
Text = Annotated[str, Field(coerce_numbers_to_str=True, description="text")]
Flag = Annotated[bool, Field(description="true or false")]

Year = Annotated[Whole, Field(ge=1800, le=2200, description="a year, such as 1995")]
Years = Annotated[
    list[Year], BeforeValidator(_each_year), Field(description="years, such as 1989,1992-1995")
]
Period = Annotated[
    tuple[Year, Year],
    BeforeValidator(_ends),
    AfterValidator(_in_order),
    Field(description="a first and a last year, such as 1984-1989"),
]
Periods = Annotated[
    list[Period], BeforeValidator(_items), Field(description="periods, such as 1984-1989,1992-1995")
]
Proportion = Annotated[Number, Field(ge=0, le=1, description="a proportion from 0 to 1")]
Rate = Annotated[Number, Field(ge=0, lt=1, description="a rate of at least 0 and under 1")]
Share = Annotated[Number, Field(gt=0, le=1, description="a share above 0 and at most 1")]
Percentile = Annotated[Number, Field(ge=0, le=100, description="a percentile from 0 to 100")]
Positive = Annotated[Number, Field(gt=0, description="a number above 0")]
Count = Annotated[Whole, Field(ge=1, description="a whole number of at least 1")]
Seed = Annotated[Whole, Field(ge=0, description="a whole number of at least 0")]
River = Annotated[Text, Field(pattern=r"\S", description="a river's name")]
Rivers = Annotated[
    list[River], BeforeValidator(_items), Field(description="rivers' names, with commas between")
]
Paths = Annotated[
    list[Text], BeforeValidator(_paths), Field(description="a path or a list of paths")
]
Date = Annotated[str, BeforeValidator(_iso_date), Field(description="a date, such as 2024-07-15")]
Names = Annotated[
    list[Text], BeforeValidator(_names), Field(description="names, with semicolons between")
]
Language = Literal["en", "fr"]
