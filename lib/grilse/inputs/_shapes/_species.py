"""A species column, and choosing rows by `only` in columns.toml."""

import numpy as np
import pandas as pd

from grilse._wording.deferred import Listed, _
from grilse.inputs import _mapping
from grilse.inputs._headers import Header
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._text import as_text, quote, squash

_HEADERS = ("species", "speciesname", "commonname", "espece", "especes")


def position(sheet: Sheet, header: Header) -> int | None:
    """The position of the species column, unless it holds sizes such as "Grilse"."""
    if header.table.name == "rivers":  # it has `species`, and "Common name" there is the river's
        return None
    meant = (squash(sheet.mapping.of(text) or text) for text in header.texts)
    found = (at for at, name in enumerate(meant) if name in _HEADERS)
    return next((at for at in found if at not in (*header.labels, *header.headings)), None)


def of_rows(sheet: Sheet, header: Header, rows: pd.DataFrame) -> np.ndarray | str:
    """The species beside each of the rows that were read; empty if there is no such column."""
    at = position(sheet, header)
    return "" if at is None else sheet.cells[rows["_row"] - 1, at]


def chosen_rows(sheet: Sheet, header: Header, rows: np.ndarray) -> np.ndarray:
    positions = {_mapping.key(text): at for at, text in enumerate(header.texts)}
    for name, wanted in sheet.mapping.only.items():
        cells = sheet.cells[rows, positions[name]] if name in positions else rows[:0]
        alike = [c for c in pd.unique(cells) if _mapping.key(as_text(c)) == _mapping.key(wanted)]
        if not alike:
            message = (
                f"columns.toml asks for the rows whose {name} is {quote(wanted)}, and there are "
                "none. Check the spelling of both."
            )
            sheet.report("error", message, header.index)
            return rows[:0]
        rows = rows[pd.Series(cells, dtype=object).isin(alike)]
        message = _(
            "Only the rows for {value} were read, as set in columns.toml.", value=quote(wanted)
        )
        sheet.report("notice", message, None, header.texts[positions[name]])
    if (at := position(sheet, header)) is not None:
        _warn_of_several(sheet, header, at, rows)
    return rows


def _warn_of_several(sheet: Sheet, header: Header, at: int, rows: np.ndarray) -> None:
    species = {squash(as_text(c)): quote(c) for c in pd.unique(sheet.cells[rows, at]) if c != ""}
    if len(species) > 1:
        message = _(
            "The rows for {species} were all read as salmon. Say in columns.toml which species to "
            "read.",
            species=Listed([*species.values()][:10]),
        )
        text = header.texts[at]
        sheet.report("warning", message, header.index, text, _mapping.line("only", text))
