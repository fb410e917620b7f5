"""The last section of a document's report."""

import pandas as pd

from grilse import parameters
from grilse.documents import Document
from grilse.present import Report, words
from grilse.scorecard import _compare, _printed, _recorded, _runner
from grilse.scorecard._compare import Verdict
from grilse.scorecard._recomputed import Run

_COLUMNS = {
    "cause": "What is known",
    "values": "Values",
    "place": "The largest difference | Quantity",
    "printed": "The largest difference | Printed",
    "recomputed": "The largest difference | Here",
}
_CAPTIONS = {
    "explained": "Explained differences: the same code gives the printed values once it is fed "
    "the figure or the choice that the authors used.",
    "unexplained": "Unexplained differences: misprints, and figures that the original's own data "
    "do not give. Values shown to follow from one of these are in the table before.",
    _compare.NEW: "Differences that the scorecard does not know of: has the notebook changed?",
}
_OTHER_CLASSES = {
    "explained": "explained by a slip or a choice of the authors",
    "carried": "carried (they agree only given inputs recovered from printed results)",
    "unexplained": "unexplained",
    "needs unprinted data": "in need of data that is not printed",
}


def show(report: Report) -> None:
    document = document_of(report)
    report.heading("Departures from print")
    if changed := changes(report):
        report.say(
            f"This run differs from the document in {words.listed(changed)}, so its values are",
            "not compared with print. A run with the defaults lists its departures here, and",
            "the scorecard has each of them.",
        )
        return
    folder = document.folder / "printed"
    printed, run = _printed.read(folder), Run(report)
    verdicts = list(_compare.verdicts(folder, printed, run))
    report.say(
        _tally(document.number, verdicts),
        "This report shows the recomputed values, except where it says that a figure is taken",
        "from the original. The scorecard lists each difference singly.",
    )
    if conclusions := [text for text in map(run.fill, printed.conclusions) if text]:
        report.heading("Slips that change a conclusion", 3)
        report.bullets(conclusions)
        report.heading("Every difference", 3)
    for kind, caption in _CAPTIONS.items():
        found = [verdict for verdict in verdicts if verdict.kind == kind]
        causes = dict.fromkeys(verdict.cause for verdict in found)
        if rows := [_row([v for v in found if v.cause == cause]) for cause in causes]:
            name = f"departures-{kind.split()[0]}"
            report.table(name, pd.DataFrame(rows), caption, _COLUMNS, group="where")


def document_of(report: Report) -> Document:
    if report.document is None:
        raise ValueError("Only a document's report can be compared with print.")
    return report.document


def changes(report: Report) -> list[str]:
    """Parameters that differ from the bundled notebook's, which a user's copy may have edited."""
    defaults = _runner.defaults(document_of(report).name)
    shared = {name: value for name, value in report.settings.items() if name in defaults}
    return [f"“{name}”" for name in parameters.validate(defaults, shared).changed]


def _tally(number: str, verdicts: list[Verdict]) -> str:
    """The counts are those of `grilse verify`: only its reruns can tell what is carried."""
    if any(verdict.kind == _compare.NEW for verdict in verdicts):
        return "This notebook no longer gives the values that the scorecard counted."
    if not (count := _recorded.totals().get(number)):
        return ""
    total, reproduced = sum(count.values()), count["reproduced"]
    rest = [f"{words.number(count[k])} {text}" for k, text in _OTHER_CLASSES.items() if count[k]]
    return (
        f"Of all {words.number(total)} printed results compared, this report reproduces "
        f"{words.number(reproduced)} ({words.percent(100 * reproduced / total)}), to the rounding "
        "or a stated tolerance, counting simple sums and means with the rest. "
        f"The others are: {'; '.join(rest)}."
    )


def _row(same_cause: list[Verdict]) -> dict[str, object]:
    largest = max(same_cause, key=lambda verdict: verdict.value.gap(verdict.recomputed))
    return {
        "where": words.listed(dict.fromkeys(verdict.item for verdict in same_cause)),
        "cause": largest.cause,
        "values": len(same_cause),
        "place": largest.place,
        "printed": largest.printed,
        "recomputed": largest.value.show(largest.recomputed),
    }
