"""Each printed result put in its class."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grilse.present import Report
from grilse.scorecard import _printed
from grilse.scorecard._printed import Comparison, Printed, Rule, Value

NEW = "new difference"
DIFFERENT = ("explained", "unexplained", NEW)


@dataclass(frozen=True)
class Verdict:
    """`rules` are those that it rests on; `cause` is their reason."""

    item: str
    place: str
    value: Value
    recomputed: Any
    kind: str
    cause: str = ""
    rules: tuple[Rule, ...] = ()


def verdicts(
    folder: Path, printed: Printed, report: Report, rerun: Callable[[str], Report] | None = None
) -> Iterator[Verdict]:
    """Class every printed value. With `rerun`, a slip must prove itself by giving that value."""
    for item in printed.items:
        for comparison in item.comparisons:
            recomputed = _Lookup(report, comparison)
            slipped: dict[str, _Lookup] = {}
            for value in _printed.values(folder, comparison):
                rules = [rule for rule in comparison.rules if rule.covers(value.key, value.column)]
                allowance = _first(rules, "because")
                kind, rule, tolerant = _classify(value, recomputed[value], rules)
                if kind == "explained" and rule and rerun:
                    if rule.slip not in slipped:
                        slipped[rule.slip] = _Lookup(rerun(rule.slip), comparison)
                    with_slip = slipped[rule.slip][value]
                    kind = kind if value.agrees(with_slip, allowance) else NEW
                    tolerant = not value.agrees(with_slip)
                used = tuple(r for r in (rule, allowance if tolerant else None) if r)
                place = _place(value, report, comparison)
                cause = _cause(rule, printed) if kind != NEW else ""
                yield Verdict(item.label, place, value, recomputed[value], kind, cause, used)


def _classify(value: Value, recomputed: Any, rules: list[Rule]) -> tuple[str, Rule | None, bool]:
    """The class, the rule that gives it, and whether it took a tolerance."""
    if rule := _first(rules, "needs"):
        return "needs unprinted data", rule, False
    allowance = _first(rules, "because")
    if value.agrees(recomputed, allowance):
        tolerant = not value.agrees(recomputed)
        if rule := _first(rules, "carried"):
            return "carried", rule, tolerant
        return "reproduced", allowance if tolerant else None, False
    if rule := _first(rules, "unexplained"):
        return "unexplained", rule, False
    if rule := _first(rules, "slip"):
        return "explained", rule, False
    return NEW, None, False


def _first(rules: list[Rule], field: str) -> Rule | None:
    return next((rule for rule in rules if getattr(rule, field)), None)


def _cause(rule: Rule | None, printed: Printed) -> str:
    if rule is None:
        return ""
    if rule.slip:
        return printed.slips[rule.slip].what
    return rule.carried or rule.needs or rule.unexplained or rule.because


def _place(value: Value, report: Report, comparison: Comparison) -> str:
    """A value's row and column, in the words of the report's own table."""
    headers = report.headers.get(comparison.frame.removesuffix("-summary"), {})
    column = [] if value.column == "value" else [headers.get(value.column, value.column)]
    return ", ".join(part.replace("_", " ") for part in [*value.key.values(), *column] if part)


class _Lookup:
    """A report's frame, by the key of a comparison. What the frame lacks is NaN."""

    def __init__(self, report: Report, comparison: Comparison) -> None:
        self._comparison = comparison
        self._rows: dict[tuple[str, ...], dict[str, Any]] = {}
        frame = report.frames.get(comparison.frame)
        for row in frame.to_dict("records") if frame is not None else []:
            key = tuple(_key_text(row[name]) for name in comparison.key)
            if self._rows.setdefault(key, row) is not row:
                raise ValueError(f"{comparison.frame} has two rows with the key {key}.")

    def __getitem__(self, value: Value) -> Any:
        found = self._rows.get(tuple(value.key.values()), {}).get(value.column, math.nan)
        unit = self._comparison.unit.get(value.column)
        return found / unit if unit else found


def _key_text(part: object) -> str:
    return f"{part:g}" if isinstance(part, float) else str(part)
