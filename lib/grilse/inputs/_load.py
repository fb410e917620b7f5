"""From documents and a user's files to layered records."""

import os
from collections.abc import Sequence

from grilse.documents import DOCUMENTS
from grilse.errors import InputError
from grilse.inputs import _bundled
from grilse.inputs._names import RiverNames
from grilse.inputs._records import Records
from grilse.inputs._text import either, quote

_Path = str | os.PathLike[str]


def load(
    documents: str | Sequence[str] | None = None,
    *,
    data: _Path | Sequence[_Path] | None = None,
    year: int | None = None,
    river: str | None = None,
) -> Records:
    """The bundled data of `documents` (all five by default), with the user's `data` laid over it."""
    chosen = _documents(documents)
    stacks, hashes = _bundled.read(chosen)
    names = RiverNames()
    for rows in stacks.values():
        for name in rows["river"].unique() if "river" in rows else ():
            names.add(name)
    if data:
        raise InputError("Reading a user's files has not landed yet.")
    return Records(stacks, names, len(chosen) + 1, [], hashes, year)


def _documents(documents: str | Sequence[str] | None) -> list[str]:
    if documents is None:
        return list(DOCUMENTS)
    chosen = [documents] if isinstance(documents, str) else list(documents)
    for name in chosen:
        if name not in DOCUMENTS:
            raise InputError(f"There is no document {quote(name)}. Use {either(list(DOCUMENTS))}.")
    return chosen
