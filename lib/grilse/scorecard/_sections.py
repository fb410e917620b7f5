"""The first and last sections of a document's report, which compare it with the original."""

import re
from collections import Counter

import pandas as pd

from grilse import parameters
from grilse.documents import Document
from grilse.present import Report, words
from grilse.present.markup import ref, strong
from grilse.scorecard import _compare, _printed, _recorded, _runner
from grilse.scorecard._compare import Verdict
from grilse.scorecard._recomputed import Run

_PLURALS = {"Table": "Tables", "Figure": "Figures", "Appendix": "Appendices"}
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


def contents(report: Report) -> None:
    """What became of each of the original's tables and figures."""
    document = _document(report)
    if _changed_parameters(report):
        return  # other years, rivers or data give other tables and figures
    items = _printed.read(document.folder / "printed").items
    report.heading("The original's tables and figures")
    if headlines := _recorded.headlines().get(document.number):
        some, total = headlines
        report.say(
            f"Of the {total} numbers and verdicts in the original's abstract, this report",
            f"reproduces {some or 'none'}. “Departures from print”, at the end, has what differs.",
        )
    report.say(
        "Each table and figure below keeps its number, which links to it. A reduced one lacks",
        "part of the original; a stand-in takes its place, but is made from other data.",
    )
    for kind, heading in _PLURALS.items():
        if listed := [item for item in items if item.label.startswith(kind)]:
            counts = Counter(item.status for item in listed).most_common()
            tally = words.listed(f"{n} {status}" for status, n in counts)
            report.say(strong(f"{heading}:"), f"{tally}.")
            report.bullets(map(_line, listed))


def departures(report: Report) -> None:
    """Where the report differs from print, a row for each cause."""
    document = _document(report)
    report.heading("Departures from print")
    if changed := _changed_parameters(report):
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


def _document(report: Report) -> Document:
    if report.document is None:
        raise ValueError("Only a document's report can be compared with print.")
    return report.document


def _changed_parameters(report: Report) -> list[str]:
    """Parameters that differ from the bundled notebook's, which a user's copy may have edited."""
    defaults = _runner.defaults(_document(report).name)
    shared = {name: value for name, value in report.settings.items() if name in defaults}
    return [f"“{name}”" for name in parameters.validate(defaults, shared).changed]


def _line(item: _printed.Item) -> str:
    first, *rest = map(ref, item.shown_in)
    verdict = "whole." if item.status == "whole" else f"{strong(item.status)}. {item.note}"
    return f"{first}. {item.title}: {verdict}" + f" See also {words.listed(rest)}." * bool(rest)


def _tally(number: str, verdicts: list[Verdict]) -> str:
    """The count of each class, as `grilse verify` recorded it: one run cannot class them all."""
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
        "where": _listed_items(list(dict.fromkeys(verdict.item for verdict in same_cause))),
        "cause": largest.cause,
        "values": len(same_cause),
        "place": largest.place,
        "printed": largest.printed,
        "recomputed": largest.value.show(largest.recomputed),
    }


def _listed_items(labels: list[str]) -> str:
    """`Table 3 and Text`, or `Tables 3 and 4; Text`: numbered items of a kind share its name."""
    by_kind: dict[str, list[str]] = {}
    for label in labels:
        by_kind.setdefault(re.sub(r" \d+[a-z]?$", "", label), []).append(label)
    if len(by_kind) == len(labels):
        return words.listed(labels)
    return words.clauses(
        f"{_PLURALS.get(kind, kind)} {words.listed(label.split()[-1] for label in alike)}"
        if len(alike) > 1
        else alike[0]
        for kind, alike in by_kind.items()
    )
