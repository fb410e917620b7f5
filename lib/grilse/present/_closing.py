"""What every report says about itself: its standing, its data, its references and provenance."""

import datetime
import hashlib
import platform
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.metadata import version
from typing import Any

import pandas as pd

from grilse import __version__
from grilse._wording import formats
from grilse.documents import DOCUMENTS, Document
from grilse.inputs import Records
from grilse.present import language, words
from grilse.present.blocks import Title
from grilse.present.language import N_, _, plural
from grilse.present.tables import Table

_PACKAGES = ("numpy", "pandas", "scipy", "statsmodels", "matplotlib", "seaborn", "papermill")
# Parameters that the page already shows.
_EVIDENT = ("links", "title", "authors", "affiliation", "document_number", "date", "notice")
_EXAMPLE_NOTE = "Made-up example"  # On every row of data/example.
_REPLACED = {
    "table": N_("Table"),
    "river": N_("River"),
    "year": N_("Year"),
    "key": N_("Row"),
    "column": N_("Column"),
    "old": N_("Earlier | Value"),
    "old_layer": N_("Earlier | From"),
    "new": N_("Used | Value"),
    "new_layer": N_("Used | From"),
}


def title(
    text: str,
    subtitle: str,
    document: Document | None,
    settings: Mapping[str, Any],
    records: Records,
) -> Title:
    """The head of a report, with whatever its author has set."""
    authors = settings.get("authors") or []
    date, iso_date = _dates(str(settings.get("date") or ""))
    notice = settings.get("notice") or _notice(document)
    if is_made_up(document, records):
        made_up = _("Made-up example: the data is invented, and this is not a real assessment.")
        notice = f"{made_up} {notice}"
    return {
        "kind": "title",
        "title": settings.get("title") or text,
        "subtitle": subtitle,
        "notice": notice,
        "lang": language.current(),
        "authors": [authors] if isinstance(authors, str) else list(authors),
        "affiliation": settings.get("affiliation") or "",
        "document_number": str(settings.get("document_number") or ""),
        "date": date,
        "iso_date": iso_date,
    }


def is_made_up(document: Document | None, records: Records) -> bool:
    """Whether a report, other than a document's, uses any row with the example's note."""
    tables = records.given.values()
    return not document and any(_EXAMPLE_NOTE in set(rows.get("note", ())) for rows in tables)


def _dates(given: str) -> tuple[str, str]:
    """`2025-03-01` reads as `1 March 2025`; any other date as it was typed, and names no day."""
    try:
        day = datetime.date.fromisoformat(given)
    except ValueError:
        return given, ""
    return formats.date(day, "d MMMM y"), day.isoformat()


def _notice(document: Document | None) -> str:
    text = _(
        "Made with the grilse software. This is not a publication of Fisheries and Oceans Canada "
        "(DFO), and is not peer reviewed."
    )
    text = " ".join([text, *_translated()])
    return f"{text} The original is: {document.citation}" if document else text


def _translated() -> list[str]:
    return [] if language.current() == "en" else [_("The text is model-translated from English.")]


def data_warning(records: Records) -> str:
    if not records.warnings:
        return ""
    return plural(
        "The data checks found {count} possible error: see “Notes on the data” before relying on "
        "this report.",
        "The data checks found {count} possible errors: see “Notes on the data” before relying on "
        "this report.",
        len(records.warnings),
        count=words.number(len(records.warnings)),
    )


def replaced(records: Records) -> Table | None:
    """The values that the user's files replaced."""
    rows = records.replaced[records.replaced["by_user"]]
    values = {name: rows[name].map(value_text) for name in ("old", "new")}
    return Table(rows.assign(**values), _REPLACED, _("Values replaced.")) if len(rows) else None


def citations(sources: Sequence[Records]) -> list[str]:
    used = {name for records in sources for name in records.layer_names}
    return [document.citation for document in DOCUMENTS.values() if document.number in used]


def provenance(settings: Mapping[str, Any], sources: Sequence[Records]) -> dict[str, Any]:
    return {
        "parameters": dict(settings),
        "seed": settings.get("seed"),
        "inputs": {name: sha for records in sources for name, sha in records.hashes.items()},
        "versions": _versions(),
    }


def provenance_text(provenance: Mapping[str, Any]) -> list[str]:
    """Parameters that are not set, and the packages' versions, are left to provenance.json."""
    inputs, versions = provenance["inputs"], provenance["versions"]
    settings = (
        f"{name} = {value_text(value)}"
        for name, value in provenance["parameters"].items()
        if name not in _EVIDENT and value is not None
    )
    steps = words.listed(provenance.get("edited_steps") or [])
    return [
        *([_("These steps were changed by the author: {steps}.", steps=steps)] if steps else []),
        _("Parameters: {settings}.", settings=words.clauses(settings)),
        _(
            "Made with {versions}, from {count} input files (combined SHA-256 {digest}; "
            "provenance.json has each one). The published data that comes with grilse is "
            "model-transcribed from scans of the documents, and each of its rows names the table "
            "that it came from.",
            versions=words.listed([f"grilse {versions['grilse']}", f"Python {versions['python']}"]),
            count=words.number(len(inputs)),
            digest=hashlib.sha256("".join(sorted(inputs.values())).encode()).hexdigest()[:12],
        ),
        *_translated(),
    ]


def value_text(value: object) -> str:
    """A value of any table or parameter, as its user would have typed it."""
    if isinstance(value, tuple) and len(value) == 2:
        return words.span(value)
    if isinstance(value, list):
        return ", ".join(map(value_text, value)) or _("none")
    if isinstance(value, Mapping):
        pairs = (f"{name} = {value_text(each)}" for name, each in value.items())
        return f"({', '.join(pairs)})" if value else _("none")
    if value is None or pd.isna(value) or value == "":
        return _("none")
    if pd.api.types.is_bool(value):
        return _("True") if value else _("False")
    return f"{value:.10g}" if isinstance(value, float) else str(value)


@cache
def _versions() -> dict[str, str]:
    packages = {package: version(package) for package in _PACKAGES}
    return {"grilse": __version__, "python": platform.python_version(), **packages}
