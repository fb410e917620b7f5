"""Run a document's notebook as it is, with each slip, and nudged; then class its results."""

import multiprocessing
import os
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from grilse.documents import Document
from grilse.scorecard import _circles, _compare, _nudge, _printed, _runner
from grilse.scorecard._compare import Verdict
from grilse.scorecard._printed import Printed
from grilse.scorecard._recomputed import Run


@dataclass(frozen=True)
class Card:
    """One document's part of the scorecard. `flaws` are errors in its scorecard.toml."""

    document: Document
    printed: Printed
    verdicts: list[Verdict]
    conclusions: Sequence[str] = ()
    flaws: Sequence[str] = ()

    def faults(self) -> list[str]:
        """New differences, circular slips, and rules that no value needs any longer."""
        faults = [
            f"{v.item}, {v.place}: printed {v.printed}, recomputed {v.recomputed}"
            + "".join(f", and the slip {r.slip!r} does not give it" for r in v.rules if r.slip)
            for v in self.verdicts
            if v.kind == _compare.NEW
        ]
        used = {id(rule) for verdict in self.verdicts for rule in verdict.rules}
        faults += [
            f"{item.label}: no value needs the rule {rule.model_dump(exclude_defaults=True)}"
            for item in self.printed.items
            for rule in item.rules
            if id(rule) not in used
        ]
        return [f"{self.document.number}, {fault}" for fault in (*faults, *self.flaws)]


def each(documents: list[Document]) -> Iterator[Card]:
    """Their cards in order, from as many processes as there are cores."""
    workers = min(len(documents), os.cpu_count() or 1)
    with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) as pool:
        yield from pool.map(card, documents)


def card(document: Document) -> Card:
    folder = document.folder / "printed"
    printed = _printed.read(folder)

    def run(values: Mapping[str, Any], edits: Sequence[tuple[str, str]] = ()) -> Run:
        values = {**printed.quicker, **values}
        return Run(_runner.run(document.name, values, edits, numbers_only=True))

    @cache
    def rerun(name: str) -> Run:
        slip = printed.slips[name]
        data = {"data": [str(folder / "slips" / part) for part in slip.data]} if slip.data else {}
        return run(slip.parameters | data, slip.edits)

    def nudged(direction: int) -> Run:
        with TemporaryDirectory() as tables:
            return run(_nudge.parameters(document, printed, direction, Path(tables)))

    own = run({})
    moved = [nudged(1), nudged(-1)] if printed.recovered else []
    verdicts = list(_compare.verdicts(folder, printed, own, rerun, moved))
    conclusions = [own.fill(text) for text in printed.conclusions]
    flaws = _nudge.unlisted(document, printed)
    flaws += [f"conclusion {n} cannot be computed" for n, t in enumerate(conclusions, 1) if not t]
    for name, slip in printed.slips.items():
        flaws += _circles.faults(folder, name, slip, verdicts, rerun(name))
    return Card(document, printed, verdicts, conclusions, flaws)
