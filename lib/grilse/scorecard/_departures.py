"""The last section of a document's report."""

import pandas as pd

from grilse import parameters
from grilse.present import Report, words
from grilse.scorecard import _compare, _printed, _recorded, _runner
from grilse.scorecard._compare import Verdict
from grilse.scorecard._recomputed import Run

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
    printed, run = _printed.read(folder), Run(report)
    verdicts = list(_compare.verdicts(folder, printed, run))
    report.say(*_tally(report.document.number, verdicts))
    if conclusions := [text for text in map(run.fill, printed.conclusions) if text]:
        report.heading("Slips that change a conclusion", 3)
        report.bullets(conclusions)
        report.heading("Every difference, by its cause", 3)
    for kind in _compare.DIFFERENT:
        if rows := _by_cause([verdict for verdict in verdicts if verdict.kind == kind]):
            name = f"departures-{kind.split()[0]}"
            report.table(name, pd.DataFrame(rows), _caption(kind), _COLUMNS)


def _changes(report: Report, notebook: str) -> list[str]:
    """Parameters that differ from the bundled notebook's, which a user's copy may have edited."""
    defaults = _runner.defaults(notebook)
    shared = {name: value for name, value in report.settings.items() if name in defaults}
    return [f"“{name}”" for name in parameters.validate(defaults, shared).changed]


def _tally(number: str, verdicts: list[Verdict]) -> list[str]:
    """The counts are those of `grilse verify`: only its reruns can tell what is carried."""
    shown = "This report shows the recomputed values. The scorecard lists each difference singly."
    if any(verdict.kind == _compare.NEW for verdict in verdicts):
        return ["This notebook no longer gives the values that the scorecard counted.", shown]
    if not (count := _recorded.totals().get(number)):
        return [shown]
    (some, of), total = _recorded.headlines()[number], sum(count.values())
    parts = {
        "explained": "explained by a slip or a choice of the authors",
        "carried": "carried (they agree only given inputs recovered from printed results)",
        "unexplained": "unexplained",
        "needs unprinted data": "in need of data that is not printed",
    }
    share = words.percent(100 * count["reproduced"] / total)
    rest = [f"{words.number(count[kind])} {text}" for kind, text in parts.items() if count[kind]]
    return [
        f"Of the {of} numbers and verdicts in the document's abstract, this report reproduces",
        f"{some or 'none'}. Of all {words.number(total)} printed results compared, it reproduces",
        f"{words.number(count['reproduced'])} ({share}),",
        "to the rounding or a stated tolerance, counting simple sums and means with the rest.",
        f"The others are: {'; '.join(rest)}.",
        shown,
    ]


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
        "printed": widest.printed,
        "recomputed": widest.value.show(widest.recomputed),
    }
