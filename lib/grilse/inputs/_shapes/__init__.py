"""Converting the layouts in which people keep their data to that of the input tables.

`pieces` cuts a sheet into plain tables for the reader, and `joined` puts what was read together.
A piece points at the sheet's own cells, so each fault is reported at its true row and header.
"""

import numpy as np

from grilse.inputs._mapping import IGNORE
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._shapes import (
    _across,
    _body,
    _figures,
    _gaps,
    _header_checks,
    _key_headers,
    _plain,
    _species,
)
from grilse.inputs._shapes._across import by_river
from grilse.inputs._shapes._joining import joined, reconciled
from grilse.inputs._shapes._piece import Piece, spanning

__all__ = ["Piece", "by_river", "joined", "pieces", "reconciled"]


def pieces(sheet: Sheet) -> list[Piece]:
    """The sheet's pieces, its main table's first. If there are none, a problem is reported."""
    if sheet.mapping.table == IGNORE:
        return []
    found = _cut(sheet)
    if not found or not _header_checks.check(sheet, [piece.header for piece in found]):
        return []
    whole = spanning(found)
    _gaps.fill_keys(sheet, whole)
    rows = _gaps.without_repeated_years(sheet, whole, _body.data_rows(sheet, whole))
    rows = _species.chosen_rows(sheet, whole, rows)
    _key_headers.confirm_river_column(sheet, found, rows)
    for piece in found:
        piece.rows = rows if piece.only is None else np.intersect1d(rows, piece.only)
    _gaps.fill_zeros(sheet, found)
    return found


def _cut(sheet: Sheet) -> list[Piece]:
    layout = _key_headers.layout_of(sheet)
    if layout and not _plain.is_other_table(sheet, layout):
        if _across.report_likely_rivers(sheet, layout):
            return []
        found = _figures.pieces(sheet, layout)
        if found is not None:
            return found
    return _plain.pieces(sheet, layout)
