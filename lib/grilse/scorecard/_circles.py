"""Finds circular slips: those that give a printed value only because it is among their inputs."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path

from grilse.scorecard import _compare
from grilse.scorecard._compare import Verdict
from grilse.scorecard._printed import YEARS, Slip, read_rows
from grilse.scorecard._recomputed import Run

_NUMBER = re.compile(r"(?<![\w.])\d[\d_]*(?:\.\d+)?(?:e\d+)?")
_PROSE = ("note", "source")


def faults(
    folder: Path, name: str, slip: Slip, verdicts: Sequence[Verdict], rerun: Run
) -> Iterator[str]:
    """Each way in which the slip `name`, whose run is `rerun`, is or may be circular."""
    new_numbers = _new_numbers(folder, slip)
    declared = {Decimal(number) for number in slip.feeds}
    for number in sorted(new_numbers - declared):
        if number not in YEARS:
            yield f"the slip {name!r} feeds in {number:f}, and does not say where that is printed"
    for verdict in verdicts:
        fed = any(_same(number, verdict.value.number) for number in new_numbers)
        where = f"{verdict.item}, {verdict.place}"
        if verdict.kind == "explained" and verdict.rules[0].slip == name and fed:
            yield f"{where}: the slip {name!r} feeds in the {verdict.value} that it explains"
        elif verdict.kind == "unexplained" and not fed and _agrees_only_in(verdict, rerun):
            yield (
                f"{where}: the slip {name!r} gives this unexplained {verdict.value}, so it either "
                "explains it or was solved from it"
            )


def _agrees_only_in(verdict: Verdict, rerun: Run) -> bool:
    already = verdict.value.agrees(verdict.recomputed, verdict.result.rule("because"))
    return not already and _compare.agrees(verdict.result, rerun)


def _new_numbers(folder: Path, slip: Slip) -> set[Decimal]:
    """The numbers in a slip but not in what it replaces. Any formula may use 0 to 10 and 100."""
    found = _numbers(repr(list(slip.parameters.values())))
    for old, new in slip.edits:
        found |= _numbers(new) - _numbers(old)
    for part in slip.data:
        for path in (folder / "slips" / part).glob("*.csv"):
            found |= _changed_cells(path, folder.parent / path.name)
    return found - {Decimal(whole) for whole in (*range(11), 100)}


def _changed_cells(path: Path, original: Path) -> set[Decimal]:
    own = read_rows(original) if original.is_file() else []
    found: set[Decimal] = set()
    for row in read_rows(path):
        place = [name for name in ("river", "year", "section") if name in row]
        same = [each for each in own if all(each.get(name) == row[name] for name in place)]
        for column in row.keys() - {*place, *_PROSE}:
            found |= _numbers(row[column]) - _numbers(" ".join(r.get(column, "") for r in same))
    return found


def _numbers(text: str) -> set[Decimal]:
    return {Decimal(number) for number in _NUMBER.findall(text)}


def _same(fed: Decimal, printed: Decimal | None) -> bool:
    """Equal, or the same three or more digits in another unit, such as millions."""
    if printed is None:
        return False
    digits = [number.normalize().as_tuple().digits for number in (fed, printed)]
    rescaled = digits[0] == digits[1] and len(digits[0]) > 2 and fed not in YEARS
    return rescaled or fed == abs(printed)
