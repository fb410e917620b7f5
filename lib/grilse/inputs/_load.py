"""Loading the bundled data and a user's files as layered records."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from grilse.documents import DOCUMENTS
from grilse.errors import InputError
from grilse.inputs import _bundled
from grilse.inputs._problems import Problem, listing
from grilse.inputs._records import Records
from grilse.inputs._text import either, quote

_Path = str | os.PathLike[str]


class DataError(InputError):
    """Errors in a user's files. The message lists them; `problems` also has the warnings."""

    problems: Sequence[Problem] = ()


def load(
    documents: str | Sequence[str] | None = None,
    *,
    data: _Path | Sequence[_Path] | None = None,
    year: int | None = None,
    river: str | None = None,
) -> Records:
    """The bundled data of `documents` (all five by default), with the user's `data` laid over it.

    Each path in `data` is a folder of tables, a workbook or one table; the later one wins. Rows
    after `year` are left out. A table with no river column is taken to be about `river`. If the
    files have errors, one `DataError` lists them all.
    """
    base = _bundled.read(_documents(documents))
    paths = [data] if isinstance(data, str | os.PathLike) else data or []
    # Unlike Path.expanduser, this does not fail on a name such as ~$counts.xlsx.
    if not (chosen := [Path(os.path.expanduser(path)) for path in paths if path]):  # noqa: PTH111
        return Records(base.stacks, base.names(), base.layers, [], dict(base.hashes), year)

    # Imported here because its libraries would slow every notebook that has no use for them.
    from grilse.inputs import _overlay

    records = _overlay.lay(base, chosen, river)
    if errors := listing(records._problems, "error"):
        count = "an error" if len(errors) == 1 else f"{len(errors):,} errors"
        error = DataError("\n".join([f"The data has {count}:", *errors]))
        error.problems = records._problems
        raise error
    return replace(records, _year=year)


def _documents(documents: str | Sequence[str] | None) -> list[str]:
    if documents is None:
        return list(DOCUMENTS)
    chosen = [documents] if isinstance(documents, str) else list(documents)
    for name in chosen:
        if name not in DOCUMENTS:
            raise InputError(f"There is no document {quote(name)}. Use {either(list(DOCUMENTS))}.")
    return chosen
