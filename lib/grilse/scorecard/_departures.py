"""The last section of a document's report."""

from collections import Counter

import pandas as pd

from grilse import parameters
from grilse.present import Report, words
from grilse.scorecard import _compare, _printed, _runner
from grilse.scorecard._compare import Verdict

_COLUMNS = {
    "cause": "Where, and why",
    "values": "Values",
    "place": "The widest | Value",
    "printed": "The widest | Printed",
    "recomputed": "The widest | Here",
}


def show(report: Report) -> None:
    if report.document is None:
        raise ValueError("Only a document's report can be compared with print.")
    folder = report.document.folder / "printed"
    report.heading("Departures from print")
    if changed := _changes(report, report.document.name):
        report.say(
            f"This run differs from the document in {words.listed(changed)}, so its values are",
            "not compared with print. A run with the defaults lists its departures here, and",
            "the scorecard has each of them.",
        )
        return
    verdicts = list(_compare.verdicts(folder, _printed.read(folder), report))
    report.say(_tally(verdicts))
    for kind in _compare.DIFFERENT:
        if rows := _by_cause([verdict for verdict in verdicts if verdict.kind == kind]):
            name = f"departures-{kind.split()[0]}"
            report.table(name, pd.DataFrame(rows), _caption(kind), _COLUMNS)


def _changes(report: Report, notebook: str) -> list[str]:
    """Parameters that differ from the bundled notebook's, which a user's copy may have edited."""
    defaults = _runner.defaults(notebook)
    shared = {name: value for name, value in report.settings.items() if name in defaults}
    return [f"“{name}”" for name in parameters.validate(defaults, shared).changed]


def _tally(verdicts: list[Verdict]) -> str:
    count = Counter(verdict.kind for verdict in verdicts)
    parts = {
        "reproduced": "reproduced, to the rounding or a stated tolerance",
        "explained": "explained by a slip or a choice of the authors",
        "carried": "carried (used to recover an input that is not printed)",
        "unexplained": "unexplained",
        "needs unprinted data": "in need of data that is not printed",
        _compare.NEW: "newly different",
    }
    found = [f"{words.number(count[kind])} {text}" for kind, text in parts.items() if count[kind]]
    return (
        f"The document's {words.number(len(verdicts))} printed results fall into these classes: "
        f"{'; '.join(found)}. This report shows the recomputed values. The scorecard lists each "
        "difference singly."
    )


def _caption(kind: str) -> str:
    return {
        "explained": "Differences that vanish when the stated cause is fed to the same code.",
        "unexplained": "Differences for which no cause has been shown.",
        _compare.NEW: "Differences that the scorecard does not know of: has the notebook changed?",
    }[kind]


def _by_cause(verdicts: list[Verdict]) -> list[dict[str, object]]:
    causes: dict[str, list[Verdict]] = {}
    for verdict in verdicts:
        causes.setdefault(verdict.cause, []).append(verdict)
    return [_row(cause, group) for cause, group in causes.items()]


def _row(cause: str, group: list[Verdict]) -> dict[str, object]:
    items = list(dict.fromkeys(verdict.item for verdict in group))
    where = "" if all(item in cause for item in items) else f"{words.listed(items)}. "
    widest = max(group, key=lambda verdict: verdict.value.gap(verdict.recomputed))
    return {
        "cause": where + cause,
        "values": len(group),
        "place": widest.place,
        "printed": str(widest.value),
        "recomputed": widest.value.show(widest.recomputed),
    }
