"""What every report says about itself: its standing, its data, its references and provenance."""

import hashlib
import platform
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

import pandas as pd

from grilse import __version__
from grilse.documents import DOCUMENTS
from grilse.inputs import Records
from grilse.present import words
from grilse.present.markup import emph, ref

if TYPE_CHECKING:
    from grilse.present.report import Report

_PACKAGES = ("numpy", "pandas", "scipy", "statsmodels", "matplotlib", "seaborn", "papermill")


def notice(report: "Report") -> str:
    text = (
        "Computed by grilse. This is not a publication of Fisheries and Oceans Canada (DFO), and "
        "has not been peer reviewed."
    )
    if report.document:
        text += f" The original is: {report.document.citation}"
    return text


def data_warning(records: Records) -> str:
    if not records.warnings:
        return ""
    count = words.counted(len(records.warnings), "possible slip")
    return f"The data checks found {count}: see “Notes on your data” before relying on this report."


def provenance(report: "Report") -> dict[str, Any]:
    return {
        "parameters": dict(report.settings),
        "seed": report.settings.get("seed"),
        "inputs": {name: sha for records in report.sources for name, sha in records.hashes.items()},
        "versions": _versions(),
    }


def show(report: "Report", references: Iterable[str], provenance: Mapping[str, Any]) -> None:
    _show_data_notes(report)
    if citations := sorted({*references, *_citations(report)}):
        report.heading("References")
        for citation in citations:
            report.say(citation.replace("Salmo salar", emph("Salmo salar")))
    _show_provenance(report, provenance)


def value_text(value: object) -> str:
    """A value of any table or parameter, as its user would have typed it."""
    if isinstance(value, tuple) and len(value) == 2:
        return words.span(value)
    if isinstance(value, list):
        return ", ".join(map(value_text, value)) or "none"
    if value is None or pd.isna(value) or value == "":
        return "none"
    return f"{value:.10g}" if isinstance(value, float) else str(value)


@cache
def _versions() -> dict[str, str]:
    packages = {package: version(package) for package in _PACKAGES}
    return {"grilse": __version__, "python": platform.python_version(), **packages}


def _citations(report: "Report") -> list[str]:
    used = {name for records in report.sources for name in records.layer_names}
    return [document.citation for document in DOCUMENTS.values() if document.number in used]


def _show_data_notes(report: "Report") -> None:
    records = report.records
    if not (records.has_user_data or records.warnings or records.notices):
        return
    replaced = records.replaced[records.replaced["by_user"]]
    report.heading("Notes on your data")
    for lead, problems in (("Possible slips:", records.warnings), ("As read:", records.notices)):
        if problems:
            report.say(lead)
            report.bullets(map(str, problems))
    if replaced.empty:
        report.say("Your files replaced no earlier row of the same table.")
        return
    report.say(f"Your files replaced the values in {ref('replaced-values')}.")
    values = {name: replaced[name].map(value_text) for name in ("old", "new")}
    columns = {"table": "Table", "river": "River", "year": "Year", "key": "Row", "column": "Column"}
    columns |= {"old": "Earlier | Value", "old_layer": "Earlier | From"}
    columns |= {"new": "Used | Value", "new_layer": "Used | From"}
    report.table("replaced-values", replaced.assign(**values), "Values replaced.", columns)


def _show_provenance(report: "Report", provenance: Mapping[str, Any]) -> None:
    inputs = provenance["inputs"]
    digest = hashlib.sha256("".join(sorted(inputs.values())).encode()).hexdigest()[:12]
    settings = (
        f"{name} = {'not set' if value is None else value_text(value)}"
        for name, value in report.settings.items()
    )
    versions = (f"{name} {number}" for name, number in provenance["versions"].items())
    report.heading("Provenance")
    report.say(f"Parameters: {'; '.join(settings)}.")
    report.say(
        f"Made with {words.listed(versions)}, from {words.counted(len(inputs), 'input file')}",
        f"(combined SHA-256 {digest}; provenance.json has each one).",
        "The bundled data is model-transcribed from scans of the documents, and each of its rows",
        "names the table that it came from.",
    )
