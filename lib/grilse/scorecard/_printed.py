"""A document's printed results, and what is known of their differences. See docs/scorecard.md."""

import csv
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any, Literal, Self

import pandas as pd
from pydantic import BaseModel, ConfigDict, Field, model_validator

from grilse.present import words

LEVELS = ("headline", "model", "arithmetic")
YEARS = range(1960, 2030)


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Slip(_Strict):
    """What the authors did, as a change to the notebook's parameters, data or code.

    `feeds` gives the source of each number that the change brings in.
    """

    what: str
    feeds: dict[str, str] = {}
    parameters: dict[str, Any] = {}
    data: list[str] = []
    edits: list[tuple[str, str]] = []


class Rule(_Strict):
    """Something known of the values in `columns` (default: all) of the rows that match `where`."""

    columns: list[str] = []
    where: dict[str, list[str | int]] = {}
    carried: str = ""
    needs: str = ""
    unexplained: str = ""
    repair: str = ""
    slip: str = ""
    because: str = ""
    tolerance: float = 0
    relative: float = 0

    @model_validator(mode="after")
    def _says_one_thing(self) -> Self:
        kinds = (self.carried, self.needs, self.unexplained, self.slip, self.because)
        if sum(map(bool, kinds)) != 1 or bool(self.because) != bool(
            self.tolerance or self.relative
        ):
            raise ValueError("give one of carried, needs, unexplained, slip or tolerance + because")
        if self.repair and not self.unexplained:
            raise ValueError("a repair goes with unexplained, which says what shows it right")
        return self

    def covers(self, key: Mapping[str, str], column: str) -> bool:
        rows = all(key[name] in map(str, values) for name, values in self.where.items())
        return rows and (not self.columns or column in self.columns)


class Comparison(_Strict):
    """A CSV of printed values, laid out like one of the report's frames."""

    frame: str
    file: str = ""
    key: list[str] = ["name"]
    unit: dict[str, float] = {}
    model: bool | list[str] = False  # which columns are more than arithmetic
    wording: dict[str, str] = {}  # what a reader would call a column, or a value of a key
    rules: list[Rule] = Field(default=[], alias="rule")


class Claim(_Strict):
    """A number or verdict in prose. `here` is an expression that takes it from the frames."""

    says: str
    printed: str
    here: str
    model: bool = False
    rules: list[Rule] = Field(default=[], alias="rule")


class Recovered(_Strict):
    """Inputs that came from printed results: a parameter, or `columns` of a table's rows."""

    what: str
    parameter: str = ""
    table: str = ""
    columns: list[str] = []
    origin: str = "derived"


class Item(_Strict):
    """A table or figure of the document, or its text."""

    label: str
    title: str = ""
    status: Literal["", "whole", "reduced", "stand-in", "absent"] = ""
    shown_in: list[str] = []  # the names of the report's own tables or figures
    note: str = ""
    comparisons: list[Comparison] = Field(default=[], alias="compare")
    claims: list[Claim] = Field(default=[], alias="claim")

    @property
    def rules(self) -> list[Rule]:
        sources: list[Comparison | Claim] = [*self.comparisons, *self.claims]
        return [rule for source in sources for rule in source.rules]


class Printed(_Strict):
    conclusions: list[str] = []
    quicker: dict[str, Any] = {}  # parameters that save time, and that no printed value depends on
    recovered: list[Recovered] = []
    slips: dict[str, Slip] = {}
    items: list[Item] = Field(alias="item")


@dataclass(frozen=True)
class Value:
    """One printed result: `text` as printed, at `key` and `column` of its comparison."""

    key: Mapping[str, str]
    column: str
    text: str

    @property
    def number(self) -> Decimal | None:
        try:
            return Decimal(self.text.lstrip("<>"))
        except InvalidOperation:
            return None

    @property
    def digits(self) -> int:
        """Decimal places printed; negative for a figure such as 2.96e4."""
        return -int(self.number.as_tuple().exponent) if self.number is not None else 0

    def agrees(self, recomputed: Any, allowance: Rule | None = None) -> bool:
        """Whether `recomputed` rounds to this, or comes within the allowance of doing so."""
        if self.number is None or isinstance(recomputed, str):
            return str(recomputed) == self.text
        if pd.isna(recomputed):
            return False
        gap = float(recomputed) - float(self.number)
        if self.text[0] in "<>":
            return gap < 0 if self.text[0] == "<" else gap > 0
        extra = (
            allowance.tolerance + allowance.relative * abs(float(self.number)) if allowance else 0
        )
        return abs(gap) <= 0.5 * 10.0**-self.digits * (1 + 1e-9) + extra

    def gap(self, recomputed: Any) -> float:
        """How far `recomputed` is from this; 0 where either is not a number."""
        if self.number is None or isinstance(recomputed, str) or pd.isna(recomputed):
            return 0.0
        return abs(float(recomputed) - float(self.number))

    def show(self, value: Any) -> str:
        """A value to the digits printed, to stand beside this one."""
        if self.number is None or isinstance(value, str):
            return {"True": "Yes", "False": "No"}.get(str(value), str(value))
        if pd.isna(value):
            return "none"
        digits = self.digits + (self.text[0] in "<>")  # or 0.6 would stand as 1 beside <1
        shown = words.number(float(value), max(digits, 0))
        return shown.replace(",", "") if self.number in YEARS and not digits else shown

    def __str__(self) -> str:
        return self.text if self.text[0] in "<>" else self.show(self.number or self.text)


@dataclass(frozen=True, eq=False)
class Result:
    """A printed value, with its item's label, its level, and the rules that cover it."""

    item: str
    level: str
    source: Comparison | Claim
    value: Value
    rules: tuple[Rule, ...]

    def rule(self, field: str) -> Rule | None:
        """The first rule of a kind."""
        return next((rule for rule in self.rules if getattr(rule, field)), None)


def read(folder: Path) -> Printed:
    return Printed(**tomllib.loads((folder / "scorecard.toml").read_text(encoding="utf-8")))


def results(folder: Path, printed: Printed) -> Iterator[Result]:
    for item in printed.items:
        for comparison in item.comparisons:
            model = comparison.model
            for value in _values(folder, comparison):
                level = _level(item, value.column in model if isinstance(model, list) else model)
                rules = (rule for rule in comparison.rules if rule.covers(value.key, value.column))
                yield Result(item.label, level, comparison, value, tuple(rules))
        for claim in item.claims:
            value = Value({}, "value", claim.printed)
            yield Result(item.label, _level(item, claim.model), claim, value, tuple(claim.rules))


def _level(item: Item, model: bool) -> str:
    return "headline" if item.label == "Abstract" else "model" if model else "arithmetic"


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _values(folder: Path, comparison: Comparison) -> Iterator[Value]:
    for row in read_rows(folder / (comparison.file or f"{comparison.frame}.csv")):
        key = {name: row.pop(name) for name in comparison.key}
        yield from (Value(key, column, text) for column, text in row.items() if text)
