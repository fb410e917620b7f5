"""Each printed result put in its class."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from grilse.scorecard import _printed
from grilse.scorecard._printed import Printed, Result, Rule, Value
from grilse.scorecard._recomputed import Run

NEW = "new difference"
DIFFERENT = ("explained", "unexplained", NEW)


@dataclass(frozen=True)
class Verdict:
    """A printed result's class (`kind`), the `rules` that put it there, and their reason (`cause`).

    `nudged` marks a value that agreed with print until the recovered inputs were moved.
    """

    result: Result
    place: str
    recomputed: Any
    kind: str
    cause: str = ""
    rules: tuple[Rule, ...] = ()
    nudged: bool = False

    @property
    def item(self) -> str:
        return self.result.item

    @property
    def value(self) -> Value:
        return self.result.value

    @property
    def printed(self) -> str:
        """The value as printed, with any repair beside it."""
        repaired = _repaired(self.result)
        return f"{self.value} (read as {repaired})" if repaired else str(self.value)


def verdicts(
    folder: Path,
    printed: Printed,
    run: Run,
    rerun: Callable[[str], Run] | None = None,
    nudged: Sequence[Run] = (),
) -> Iterator[Verdict]:
    """Class every printed value.

    With `rerun`, a slip must prove itself by giving that value. A value is reproduced only if it
    still agrees in the `nudged` runs.
    """
    results = list(_printed.results(folder, printed))
    for result, interval in zip(results, _intervals(results), strict=True):
        kind, rule, judged = _classify(result, interval, run, rerun)
        allowance = result.rule("because")
        value = _repaired(result) or result.value
        tolerant = judged and not value.agrees(judged[result])
        used = tuple(each for each in (rule, allowance if tolerant else None) if each)
        cause = _cause(used[0], printed) if used and kind != NEW else ""
        verdict = Verdict(result, run.place(result), run[result], kind, cause, used)
        if kind == "reproduced" and not all(_all_agree(interval, each) for each in nudged):
            verdict = replace(verdict, kind="carried", cause="", nudged=True)
        yield verdict


def agrees(result: Result, run: Run) -> bool:
    """Whether the run gives the value as it is printed, within any tolerance."""
    return result.value.agrees(run[result], result.rule("because"))


def _classify(
    result: Result, interval: list[Result], run: Run, rerun: Callable[[str], Run] | None
) -> tuple[str, Rule | None, Run | None]:
    """The class, the rule that gives it, and the run (if any) that was held to a tolerance."""
    if rule := result.rule("needs"):
        return "needs unprinted data", rule, None
    if agrees(result, run) and _all_agree(interval, run):
        rule = result.rule("carried")
        return "carried" if rule else "reproduced", rule, run
    if rule := result.rule("unexplained"):
        if not rule.repair:
            return "unexplained", rule, None
        return "unexplained" if _all_agree([result], run) else NEW, rule, run
    if rule := result.rule("slip"):
        slipped = rerun(rule.slip) if rerun else None
        return "explained" if not slipped or _all_agree(interval, slipped) else NEW, rule, slipped
    return NEW, None, None


def _all_agree(interval: list[Result], run: Run) -> bool:
    """Whether one run gives every end of an interval, reading a misprint as repaired."""
    return all(
        (_repaired(end) or end.value).agrees(run[end], end.rule("because")) for end in interval
    )


def _repaired(result: Result) -> Value | None:
    rule = result.rule("repair")
    return replace(result.value, text=rule.repair) if rule else None


def _intervals(results: list[Result]) -> Iterator[list[Result]]:
    """Each result, with the other end if it is the `low` or `high` column of an interval."""
    intervals: dict[tuple[object, ...], list[Result]] = {}
    names = []
    for result in results:
        column = re.sub(r"(^|_)(low|high)$", "_ends", result.value.column)
        names.append((id(result.source), *result.value.key.values(), column))
        intervals.setdefault(names[-1], []).append(result)
    return (intervals[name] for name in names)


def _cause(rule: Rule, printed: Printed) -> str:
    if rule.slip:
        return printed.slips[rule.slip].what
    return rule.carried or rule.needs or rule.unexplained or rule.because
