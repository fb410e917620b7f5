"""Writes scorecard.md from each document's verdicts."""

from collections import Counter
from collections.abc import Iterable, Sequence

from grilse.present import words
from grilse.scorecard._compare import DIFFERENT, Verdict
from grilse.scorecard._nudge import SIZE
from grilse.scorecard._printed import LEVELS
from grilse.scorecard._recorded import CLASSES
from grilse.scorecard._verify import Card

_HEADS = [name.capitalize() for name in CLASSES]
_CARRIED_HEADS = ["Document", "Known to be carried", "Found by the nudge", "Carried"]
_FIGURES = {*_HEADS, *_CARRIED_HEADS[1:], "Abstract", "Share reproduced", "Printed", "Recomputed"}
_OPENING = """\
# Scorecard

**{some} of the {of} numbers and verdicts in the documents' abstracts are reproduced. Of all {total}
printed results compared, {share} are.** Of those reproduced, {arithmetic} are arithmetic.

Written by `grilse verify`. The printed values are model-transcribed. Printed inputs are not
counted, nor are cells that the scans have lost. A value printed in two places counts twice."""
_KEY = """\
- **Abstract**: its numbers and verdicts that are reproduced, of all that it has.
- **Reproduced**: agrees to the printed rounding, or within a tolerance that is stated below.
- **Explained**: differs, and feeding the stated slip or choice to the same code gives the print.
- **Carried**: agrees only given an input that was recovered from printed results.
- **Unexplained**: differs, and no rerun gives the print. A plain misprint is one of these.
- **Needs unprinted data**: cannot be recomputed from the document.

The two ends of an interval take one class, as one run must give both."""
_LEVELS = """\
## By level

A **headline** is a number or verdict in an abstract. A **model** result takes the document's
method: eggs, recruits, forecasts, estimates from tags, tests and resampled limits. The rest is
**arithmetic**: echoes of inputs, sums, ratios, means with their limits, and ranks."""
_CARRIED = """\
## How results come to be carried

An input that is not printed is recovered from printed results, which are then carried. To find what
else rests on it, each notebook is run twice more, with every recovered input moved up, and then
down, by {least} to {most}. A value that stops agreeing with print is carried too."""


def scorecard(cards: Sequence[Card]) -> str:
    verdicts = [verdict for card in cards for verdict in card.verdicts]
    groups = [(c.document.number, c.document.subject, c.verdicts) for c in cards]
    groups.append(("All", "", verdicts))
    totals = [[name, subject, _headline(each), *_totals(each)] for name, subject, each in groups]
    levels = [
        [name, level, *_totals(_of_level(each, level))]
        for name, _subject, each in groups[-1:] + groups[:-1]
        for level in LEVELS
    ]
    parts = [
        _opening(verdicts),
        _table(["Document", "Subject", "Abstract", *_HEADS, "Share reproduced"], totals),
        _KEY,
        _LEVELS,
        _table(["Document", "Level", *_HEADS, "Share reproduced"], levels),
        _CARRIED.format(least=words.share(SIZE[0]), most=words.share(SIZE[1])),
        _table(_CARRIED_HEADS, [[name, *_carried(each)] for name, _subject, each in groups]),
        *(part for card in cards for part in _document(card)),
    ]
    return "\n\n".join(parts) + "\n"


def tally(verdicts: Sequence[Verdict]) -> str:
    """The counts in one line."""
    counts = ", ".join(f"{n} {name}" for name, n in zip(CLASSES, _counts(verdicts), strict=True))
    return f"{counts}; of the abstract, {_headline(verdicts)} reproduced"


def _opening(verdicts: Sequence[Verdict]) -> str:
    headlines, reproduced = _of_level(verdicts, "headline"), _reproduced(verdicts)
    return _OPENING.format(
        some=len(_reproduced(headlines)),
        of=len(headlines),
        total=words.number(len(verdicts)),
        share=_share(reproduced, verdicts),
        arithmetic=_share(_of_level(reproduced, "arithmetic"), reproduced),
    )


def _document(card: Card) -> list[str]:
    parts = [f"## {card.document.number}: {card.document.subject}", card.document.citation]
    if card.conclusions:
        parts += ["### Slips that change a conclusion", _bullets(card.conclusions)]
    parts += ["### The abstract", _abstract(card), "### Table by table", _items(card)]
    if card.printed.recovered:
        parts += ["### Inputs nudged", _bullets(each.what for each in card.printed.recovered)]
    for title, kind in (
        ("Tolerances", "reproduced"),
        ("Carried", "carried"),
        ("Needs unprinted data", "needs unprinted data"),
    ):
        if reasons := _reasons([v for v in card.verdicts if v.kind == kind]):
            parts += [f"### {title}", reasons]
    for kind in DIFFERENT:
        if differences := [v for v in card.verdicts if v.kind == kind]:
            parts += [f"### {kind.capitalize()}", *_differences(differences, card)]
    return parts


def _abstract(card: Card) -> str:
    rows = [
        [v.place, v.printed, "" if v.result.rule("needs") else v.value.show(v.recomputed), v.kind]
        for v in _of_level(card.verdicts, "headline")
    ]
    return _table(["Number or verdict", "Printed", "Recomputed", "Class"], rows)


def _items(card: Card) -> str:
    rows = []
    for item in card.printed.items:
        counts = _counts([verdict for verdict in card.verdicts if verdict.item == item.label])
        rows.append([item.label, item.status, *("" if n == "0" else n for n in counts), item.note])
    return _table(["Item", "Status", *_HEADS, "Note"], rows)


def _of_level(verdicts: Sequence[Verdict], level: str) -> list[Verdict]:
    return [verdict for verdict in verdicts if verdict.result.level == level]


def _reproduced(verdicts: Sequence[Verdict]) -> list[Verdict]:
    return [verdict for verdict in verdicts if verdict.kind == "reproduced"]


def _headline(verdicts: Sequence[Verdict]) -> str:
    headlines = _of_level(verdicts, "headline")
    return f"{len(_reproduced(headlines))} of {len(headlines)}"


def _share(some: Sequence[Verdict], of: Sequence[Verdict]) -> str:
    return words.percent(100 * len(some) / len(of), 1) if of else ""


def _counts(verdicts: Sequence[Verdict]) -> list[str]:
    count = Counter(verdict.kind for verdict in verdicts)
    return [words.number(count[name]) for name in CLASSES]


def _totals(verdicts: Sequence[Verdict]) -> list[str]:
    return [*_counts(verdicts), _share(_reproduced(verdicts), verdicts)]


def _carried(verdicts: Sequence[Verdict]) -> list[str]:
    count = Counter(verdict.nudged for verdict in verdicts if verdict.kind == "carried")
    return [words.number(n) for n in (count[False], count[True], count.total())]


def _reasons(verdicts: Sequence[Verdict]) -> str:
    count = Counter(
        (v.item, "", "Found by the nudge.") if v.nudged else (v.item, _allowance(v), v.cause)
        for v in verdicts
    )
    return _bullets(
        f"{item}, {words.counted(n, 'value')}{allowance}: {cause}"
        for (item, allowance, cause), n in count.items()
        if cause
    )


def _bullets(items: Iterable[str]) -> str:
    return "\n".join(f"- {item}" for item in items)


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


def _differences(verdicts: Sequence[Verdict], card: Card) -> list[str]:
    causes: dict[str, list[list[str]]] = {}
    for v in verdicts:
        place = v.place + (f" (judged{_allowance(v)})" if _allowance(v) else "")
        row = [v.item, place, v.printed, v.value.show(v.recomputed)]
        causes.setdefault(v.cause + _feeds(v, card), []).append(row)
    heads = ["Item", "Value", "Printed", "Recomputed"]
    return [f"{cause}\n\n{_table(heads, rows)}".lstrip() for cause, rows in causes.items()]


def _feeds(verdict: Verdict, card: Card) -> str:
    slips = (card.printed.slips[rule.slip] for rule in verdict.rules if rule.slip)
    fed = [f"{number} ({source})" for slip in slips for number, source in slip.feeds.items()]
    return f" Fed in: {words.listed(fed)}." if fed else ""


def _table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [heads, ["--:" if head in _FIGURES else "---" for head in heads], *rows]
    return "\n".join(f"| {' | '.join(cell.replace('|', '/') for cell in line)} |" for line in lines)
