"""Where a sheet's numbers of fish are: each in a column, or in its rows of one size."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from grilse._wording.deferred import _
from grilse.inputs import _mapping
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._shapes import _body
from grilse.inputs._shapes._survey import Survey
from grilse.inputs._shapes._vocabulary import Figure, figure
from grilse.inputs._text import as_text, is_number, quote, squash

_SIZE_HEADER = re.compile(r"size(group|class|category)?|(life)?stage|taille|stade|categorie")
_SEA_AGE_HEADER = re.compile(r"seaage|seawinters|sw|age(de|en)mer")
_INITIALS = {"s": "small", "l": "large"}
_MOST_LABELS = 40


@dataclass(frozen=True, eq=False)
class Source:
    position: int
    text: str  # its header, or the label of its rows
    figure: Figure
    said: bool = False  # by the mapping
    only: np.ndarray | None = None
    table: str = ""
    guessed: bool = False

    def as_column(self, column: str, guessed: bool = False) -> "Source":
        return replace(self, figure=replace(self.figure, column=column), guessed=guessed)


def find(sheet: Sheet, survey: Survey) -> tuple[list[Source], list[int]]:
    """The sources, and the positions of the columns that label rows, as in `size, count`."""
    wide = [
        Source(at, survey.texts[at], each, bool(sheet.said.of(survey.texts[at])))
        for at, each in survey.figures.items()
    ]
    labels = [at for at in range(len(survey.texts)) if holds_labels(sheet, survey, at)]
    long = _by_label(sheet, survey, wide, labels) if labels else []
    shared_out = {source.position for source in long}
    rest = [s for s in wide if s.position not in shared_out and not s.figure.faint]
    return long + rest, labels if long else []


def _meant(sheet: Sheet, header: str, label: str) -> str:
    header = squash(sheet.said.of(header) or header)
    if said := sheet.said.of(label):
        return said
    if _SEA_AGE_HEADER.fullmatch(header) and label.isdigit():
        return f"{label}SW"
    return _INITIALS.get(label.lower(), label) if _SIZE_HEADER.fullmatch(header) else label


def holds_labels(sheet: Sheet, survey: Survey, at: int) -> bool:
    header = survey.texts[at]
    if at in survey.figures or survey.others.get(at, "kind") != "kind":
        return False
    labels = set(pd.unique(sheet.cells[survey.index + 1 :, at])) - {""}
    if len(labels) > _MOST_LABELS or sheet.said.of(header) == _mapping.IGNORE:
        return False
    figures = [figure(_meant(sheet, header, as_text(label))) for label in labels]
    known = sum(bool(each and each.column not in ("", "total")) for each in figures)
    is_named = _SIZE_HEADER.fullmatch(squash(sheet.said.of(header) or header))
    return known > 0 and (bool(is_named) or 2 * known >= len(labels))


def _by_label(sheet: Sheet, survey: Survey, wide: list[Source], labels: list[int]) -> list[Source]:
    start, found = survey.index + 1, []
    groups = pd.DataFrame(sheet.cells[start:, labels]).groupby([*range(len(labels))], sort=False)
    unknown = []
    for cells, rows in groups.indices.items():
        texts = [*map(as_text, cells if isinstance(cells, tuple) else [cells])]
        meant = [_meant(sheet, survey.texts[at], t) for at, t in zip(labels, texts, strict=True)]
        label = Source(
            -1, " ".join(texts), Figure(""), any(map(sheet.said.of, texts)), rows + start
        )
        sources = [*filter(None, (_labelled(sheet, each, label, meant) for each in wide))]
        found += sources
        if not sources and _mapping.IGNORE not in meant:
            unknown.append(label)
    for label in unknown if found else ():
        report_unread(sheet, label, [source.position for source in found])
    return found


def _labelled(sheet: Sheet, column: Source, label: Source, meant: list[str]) -> Source | None:
    """The figures of a column in the rows of a label, if the label tells more than the header."""
    both = figure(" ".join([*meant, sheet.said.of(column.text) or column.text]))
    if not both or not both.column or not all(meant):
        return None
    if column.figure.column not in ("", "total") and both.column == column.figure.column:
        return None
    return replace(label, position=column.position, figure=both)


def report_unread(sheet: Sheet, label: Source, positions: list[int]) -> None:
    """Warn of a label's rows, if they hold any number."""
    assert label.only is not None
    rows = label.only
    if not label.text.strip():  # as in a last row of totals
        rows = rows[[not any(map(_body.is_summary, row)) for row in sheet.cells[rows]]]
    cells = sheet.cells[rows][:, sorted(set(positions))]
    first = next((i for i, row in enumerate(cells) if any(map(is_number, map(as_text, row)))), None)
    if first is not None:
        message = _(
            "The rows labelled {label} were not read. If they hold salmon, say which in "
            "columns.toml.",
            label=quote(label.text),
        )
        remedy = _mapping.line("columns", label.text) if label.text.strip() else ""
        sheet.report("warning", message, rows[first:], remedy=remedy)
