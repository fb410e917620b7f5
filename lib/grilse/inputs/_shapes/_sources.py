"""Finding a sheet's numbers of fish. A source is a column of them, or its rows for one size."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from grilse._wording.deferred import _
from grilse.inputs import _mapping
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._shapes import _body
from grilse.inputs._shapes._layout import Layout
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
    is_mapped: bool = False  # columns.toml says what it is
    only: np.ndarray | None = None  # the rows that have its label
    table: str = ""
    guessed: bool = False

    def as_column(self, column: str, guessed: bool = False) -> "Source":
        return replace(self, figure=replace(self.figure, column=column), guessed=guessed)


def find(sheet: Sheet, layout: Layout) -> tuple[list[Source], list[int]]:
    """The sources, and the positions of the columns that label rows, as in `size, count`."""
    wide = [
        Source(at, layout.texts[at], each, bool(sheet.mapping.of(layout.texts[at])))
        for at, each in layout.figures.items()
    ]
    labels = [at for at in range(len(layout.texts)) if holds_labels(sheet, layout, at)]
    long = _by_label(sheet, layout, wide, labels) if labels else []
    shared_out = {source.position for source in long}
    rest = [s for s in wide if s.position not in shared_out and not s.figure.generic]
    return long + rest, labels if long else []


def _meaning(sheet: Sheet, header: str, label: str) -> str:
    """A row's label in a header's words: "2" under "Sea age" is 2SW."""
    header = squash(sheet.mapping.of(header) or header)
    if mapped := sheet.mapping.of(label):
        return mapped
    if _SEA_AGE_HEADER.fullmatch(header) and label.isdigit():
        return f"{label}SW"
    return _INITIALS.get(label.lower(), label) if _SIZE_HEADER.fullmatch(header) else label


def holds_labels(sheet: Sheet, layout: Layout, at: int) -> bool:
    header = layout.texts[at]
    if at in layout.figures or layout.others.get(at, "kind") != "kind":
        return False
    labels = set(pd.unique(sheet.cells[layout.index + 1 :, at])) - {""}
    if len(labels) > _MOST_LABELS or sheet.mapping.of(header) == _mapping.IGNORE:
        return False
    figures = [figure(_meaning(sheet, header, as_text(label))) for label in labels]
    known = sum(bool(each and each.column not in ("", "total")) for each in figures)
    is_named = _SIZE_HEADER.fullmatch(squash(sheet.mapping.of(header) or header))
    return known > 0 and (bool(is_named) or 2 * known >= len(labels))


def _by_label(sheet: Sheet, layout: Layout, wide: list[Source], labels: list[int]) -> list[Source]:
    start, found = layout.index + 1, []
    groups = pd.DataFrame(sheet.cells[start:, labels]).groupby([*range(len(labels))], sort=False)
    unknown = []
    for cells, rows in groups.indices.items():
        texts = [*map(as_text, cells if isinstance(cells, tuple) else [cells])]
        meant = [_meaning(sheet, layout.texts[at], t) for at, t in zip(labels, texts, strict=True)]
        label = Source(
            -1, " ".join(texts), Figure(""), any(map(sheet.mapping.of, texts)), rows + start
        )
        sources = [*filter(None, (_labelled(sheet, each, label, meant) for each in wide))]
        found += sources
        if not sources and _mapping.IGNORE not in meant:
            unknown.append(label)
    for label in unknown if found else ():
        report_unread(sheet, label, [source.position for source in found])
    return found


def _labelled(sheet: Sheet, column: Source, label: Source, meant: list[str]) -> Source | None:
    """The source for a column's rows with one label, if the label adds to what the header says."""
    both = figure(" ".join([*meant, sheet.mapping.of(column.text) or column.text]))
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
