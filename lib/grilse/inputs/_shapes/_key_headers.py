"""Guessing the river, year or date column from headers such as STREAM_NAME and "Survey year"."""

import re
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from grilse._wording.deferred import _
from grilse.inputs import _mapping
from grilse.inputs._read._cells import is_empty
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._shapes import _layout, _plain, _titles
from grilse.inputs._shapes._layout import Layout
from grilse.inputs._shapes._piece import Piece
from grilse.inputs._text import as_text, spaced, squash, words

_JOINING = {"of", "the", "or", "de", "du", "la", "d", "l"}
_OF_ADULTS = {"return", "spawn", "spawning", "escapement", "montaison"}
_OFFSPRING = re.compile(r"(?i)smolt|saumonneau|recruit|recrue")
# Not "brood" or "smolt", whose years are other years.
_OF_THE_COUNT = {
    *("survey", "sample", "sampling", "count", "observation", "assessment", "calendar", "run"),
    *("comptage", "denombrement", "releve", *_OF_ADULTS),
}
# For each key, the words that name it and those that may stand beside them.
_KEYS = {
    "river": ({"river", "stream", "waterbody", "watercourse", "riviere"}, {"name", "nom"}),
    "year": ({"year", "yr", "annee"}, _OF_THE_COUNT),
    "date": ({"date"}, _OF_THE_COUNT),
}


def layout_of(sheet: Sheet) -> Layout | None:
    """The sheet's layout, with any such headers read as if columns.toml mapped them."""
    layout = _layout.of(sheet)
    if (index := layout.index if layout else _plain.likely_header(sheet)) is None:
        return None
    header = layout or Layout(index, [*map(as_text, sheet.cells[index])], {}, {})
    texts, adopted = [text for text in header.texts if not sheet.mapping.of(text)], False
    if _OFFSPRING.search(" ".join([PurePosixPath(sheet.file).name, sheet.name, *header.texts])):
        # Beside smolts, the adults' year is not the year of the count.
        texts = [text for text in texts if _OF_ADULTS.isdisjoint(words(spaced(text)))]
    for name in _missing_keys(sheet, header):
        found = [text for text in texts if _is_header_for(text, name)]
        if len(found) == 1:
            sheet.mapping.columns[_mapping.key(found[0])], adopted = name, True
            if name == "river":
                sheet.guessed_river_header = found[0]
            else:
                _report(sheet, index, found[0], name)
    return _layout.of(sheet) if adopted else layout


def confirm_river_column(sheet: Sheet, pieces: list[Piece], rows: np.ndarray) -> None:
    """A guessed river column must tell rivers apart. A single name in it is only a fallback."""
    header = pieces[0].header
    if not sheet.guessed_river_header or (at := header.position("river")) is None:
        return
    names = [as_text(cell) for cell in pd.unique(sheet.cells[rows, at]) if not is_empty(cell)]
    if len({*map(squash, names)}) > 1:
        _report(sheet, header.index, header.texts[at], "river")
        return
    sheet.fallback_river = names[0] if names else ""
    for piece in pieces:
        piece.header.headings.pop(at, None)


def _report(sheet: Sheet, index: int, header: str, column: str) -> None:
    sheet.report("notice", _("This column was read as {column}.", column=column), index, header)


def _missing_keys(sheet: Sheet, layout: Layout) -> list[str]:
    """The key columns that the sheet needs and has no other source for."""
    has_river = layout.position("river") is not None or sheet.mapping.river or sheet.mapping.across
    has_year = layout.is_keyed or layout.has_years_across or _titles.year(sheet)
    needs_year = not has_year and not _plain.is_other_table(sheet, layout)
    return [*([] if has_river else ["river"]), *(["year", "date"] if needs_year else [])]


def _is_header_for(header: str, key: str) -> bool:
    own, beside = _KEYS[key]
    parts = set(words(spaced(header)))
    return bool(parts & own) and parts <= own | beside | _JOINING
