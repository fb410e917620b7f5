"""scorecard.md."""

from collections import Counter
from collections.abc import Iterable, Sequence

from grilse.present import words
from grilse.scorecard._compare import DIFFERENT, Verdict
from grilse.scorecard._recorded import CLASSES
from grilse.scorecard._verify import Card

_HEADS = [name.capitalize() for name in CLASSES]
_FIGURES = {*_HEADS, "Accounted for", "Printed", "Recomputed"}
_OPENING = """\
# Scorecard

Every result printed in the documents, against the value that the notebooks recompute. Written by
`grilse verify`. The printed values are model-transcribed; printed inputs are not counted."""
_KEY = """\
- **Reproduced**: agrees to the printed rounding, or within a tolerance that is stated below.
- **Explained**: differs, and feeding the stated slip or choice to the same code gives the print.
- **Carried**: agrees only because an input that is not printed was recovered from it.
- **Unexplained**: differs, and no cause has been shown.
- **Needs unprinted data**: cannot be recomputed from the document.

The last column is reproduced and explained as a share of those and the unexplained."""


def scorecard(cards: Sequence[Card]) -> str:
    rows = [[c.document.number, c.document.subject, *_totals(c.verdicts)] for c in cards]
    rows.append(["All", "", *_totals([v for card in cards for v in card.verdicts])])
    totals = _table(["Document", "Subject", *_HEADS, "Accounted for"], rows)
    parts = [_OPENING, totals, _KEY, *(part for card in cards for part in _document(card))]
    return "\n\n".join(parts) + "\n"


def tally(verdicts: Sequence[Verdict]) -> str:
    """The counts in one line."""
    return ", ".join(f"{n} {name}" for name, n in zip(CLASSES, _counts(verdicts), strict=True))


def _document(card: Card) -> list[str]:
    items = [
        [
            item.label,
            item.status,
            *("" if n == "0" else n for n in _counts(_of_item(card, item.label))),
            item.note,
        ]
        for item in card.printed.items
    ]
    parts = [
        f"## {card.document.number}: {card.document.subject}",
        card.document.citation,
        _table(["Item", "Status", *_HEADS, "Note"], items),
    ]
    for title, kind in (
        ("Tolerances", "reproduced"),
        ("Carried", "carried"),
        ("Needs unprinted data", "needs unprinted data"),
    ):
        if reasons := _reasons([v for v in card.verdicts if v.kind == kind and v.cause]):
            parts += [f"### {title}", reasons]
    for kind in DIFFERENT:
        if differences := [v for v in card.verdicts if v.kind == kind]:
            parts += [f"### {kind.capitalize()}", *_differences(differences)]
    return parts


def _of_item(card: Card, label: str) -> list[Verdict]:
    return [verdict for verdict in card.verdicts if verdict.item == label]


def _counts(verdicts: Sequence[Verdict]) -> list[str]:
    count = Counter(verdict.kind for verdict in verdicts)
    return [words.number(count[name]) for name in CLASSES]


def _totals(verdicts: Sequence[Verdict]) -> list[str]:
    count = Counter(verdict.kind for verdict in verdicts)
    tried = count["reproduced"] + sum(count[kind] for kind in DIFFERENT)
    accounted = 100 * (count["reproduced"] + count["explained"]) / tried if tried else float("nan")
    return [*_counts(verdicts), words.percent(accounted, 1)]


def _reasons(verdicts: Sequence[Verdict]) -> str:
    count = Counter((v.item, _allowance(v), v.cause) for v in verdicts)
    return "\n".join(
        f"- {item}, {words.counted(n, 'value')}{allowance}: {cause}"
        for (item, allowance, cause), n in count.items()
    )


def _allowance(verdict: Verdict) -> str:
    sizes = [
        size
        for rule in verdict.rules
        for size in (
            f"{rule.tolerance:g}" * bool(rule.tolerance),
            words.share(rule.relative) * bool(rule.relative),
        )
        if size
    ]
    return f" within {' + '.join(sizes)}" if sizes else ""


def _differences(verdicts: Sequence[Verdict]) -> list[str]:
    causes: dict[str, list[list[str]]] = {}
    for v in verdicts:
        place = v.place + (f" (explained{_allowance(v)})" if _allowance(v) else "")
        row = [v.item, place, str(v.value), v.value.show(v.recomputed)]
        causes.setdefault(v.cause, []).append(row)
    heads = ["Item", "Value", "Printed", "Recomputed"]
    return [f"{cause}\n\n{_table(heads, rows)}".lstrip() for cause, rows in causes.items()]


def _table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [heads, ["--:" if head in _FIGURES else "---" for head in heads], *rows]
    return "\n".join(f"| {' | '.join(cell.replace('|', '/') for cell in line)} |" for line in lines)
