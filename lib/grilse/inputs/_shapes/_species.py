"""A fence's log may hold every species that passed, of which the mapping picks one."""

import numpy as np
import pandas as pd

from grilse._wording.deferred import Listed, _
from grilse.inputs import _mapping
from grilse.inputs._headers import Header
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._text import as_text, quote, squash

_HEADERS = ("species", "speciesname", "commonname", "espece", "especes")


def chosen_rows(sheet: Sheet, header: Header, rows: np.ndarray) -> np.ndarray:
    positions = {_mapping.key(text): at for at, text in enumerate(header.texts)}
    for name, wanted in sheet.said.only.items():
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
            "Only the rows of {value} were read, as columns.toml asks.", value=quote(wanted)
        )
        sheet.report("notice", message, None, header.texts[positions[name]])
    for name, at in positions.items():
        if squash(name) in _HEADERS and not sheet.said.of(header.texts[at]):
            _warn_of_several(sheet, header, at, rows)
    return rows


def _warn_of_several(sheet: Sheet, header: Header, at: int, rows: np.ndarray) -> None:
    species = {squash(as_text(c)): quote(c) for c in pd.unique(sheet.cells[rows, at]) if c != ""}
    if len(species) > 1 and at not in header.labels:
        message = _(
            "The rows of {species} were all read as salmon. Say in columns.toml which to read.",
            species=Listed([*species.values()][:10]),
        )
        text = header.texts[at]
        sheet.report("warning", message, header.index, text, _mapping.line("only", text))
