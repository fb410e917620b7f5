"""The first section of a document's report: what became of the original's tables and figures."""

from collections import Counter

from grilse.present import Report, words
from grilse.present.markup import ref, strong
from grilse.scorecard import _departures, _printed, _recorded

_KINDS = {"Table": "Tables:", "Figure": "Figures:", "Appendix": "Appendices:"}


def show(report: Report) -> None:
    document = _departures.document_of(report)
    if _departures.changes(report):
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
    for kind, lead in _KINDS.items():
        if listed := [item for item in items if item.label.startswith(kind)]:
            counts = Counter(item.status for item in listed).most_common()
            tally = words.listed(f"{n} {status}" for status, n in counts)
            report.say(strong(lead), f"{tally}.")
            report.bullets(map(_line, listed))


def _line(item: _printed.Item) -> str:
    first, *rest = map(ref, item.shown_in)
    verdict = "whole." if item.status == "whole" else f"{strong(item.status)}. {item.note}"
    return f"{first}. {item.title}: {verdict}" + f" See also {words.listed(rest)}." * bool(rest)
