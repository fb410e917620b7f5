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


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Slip(_Strict):
    """What the authors did, as a change to the notebook's parameters, data or code."""

    what: str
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
    rules: list[Rule] = Field(default=[], alias="rule")


class Item(_Strict):
    """A table or figure of the document, or its text."""

    label: str
    status: Literal["regenerated", "partly regenerated", "inputs", "lacks data"] = "regenerated"
    note: str = ""
    comparisons: list[Comparison] = Field(default=[], alias="compare")


class Printed(_Strict):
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
        return words.number(float(value), max(self.digits, 0)).replace(",", "")

    def __str__(self) -> str:
        return self.text if self.text[0] in "<>" else self.show(self.number or self.text)


def read(folder: Path) -> Printed:
    return Printed(**tomllib.loads((folder / "scorecard.toml").read_text(encoding="utf-8")))


def values(folder: Path, comparison: Comparison) -> Iterator[Value]:
    path = folder / (comparison.file or f"{comparison.frame}.csv")
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            key = {name: row.pop(name) for name in comparison.key}
            yield from (Value(key, column, text) for column, text in row.items() if text)
