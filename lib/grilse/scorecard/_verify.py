"""Rerun a document's notebook, with and without each slip, and class its printed results."""

import multiprocessing
import os
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache

from grilse.documents import Document
from grilse.present import Report
from grilse.scorecard import _compare, _printed, _runner
from grilse.scorecard._compare import Verdict
from grilse.scorecard._printed import Printed


@dataclass(frozen=True)
class Card:
    """One document's part of the scorecard."""

    document: Document
    printed: Printed
    verdicts: list[Verdict]

    def faults(self) -> list[str]:
        """New differences, and rules that no value needs any longer."""
        faults = [
            f"{v.item}, {v.place}: printed {v.value}, recomputed {v.recomputed}"
            + (f", and the slip {v.rules[0].slip!r} does not give it" if v.rules else "")
            for v in self.verdicts
            if v.kind == _compare.NEW
        ]
        used = {id(rule) for verdict in self.verdicts for rule in verdict.rules}
        faults += [
            f"{item.label}: no value needs the rule {rule.model_dump(exclude_defaults=True)}"
            for item in self.printed.items
            for comparison in item.comparisons
            for rule in comparison.rules
            if id(rule) not in used
        ]
        return [f"{self.document.number}, {fault}" for fault in faults]


def each(documents: list[Document]) -> Iterator[Card]:
    """Their cards in order, from as many processes as there are cores."""
    workers = min(len(documents), os.cpu_count() or 1)
    with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) as pool:
        yield from pool.map(_card, documents)


def _card(document: Document) -> Card:
    folder = document.folder / "printed"
    printed = _printed.read(folder)

    @cache
    def rerun(name: str) -> Report:
        slip = printed.slips[name]
        data = {"data": [str(folder / "slips" / part) for part in slip.data]} if slip.data else {}
        return _runner.run(document.name, slip.parameters | data, slip.edits)

    report = _runner.run(document.name, {})
    return Card(document, printed, list(_compare.verdicts(folder, printed, report, rerun)))
