"""What passes between the build and its workers."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grilse._project import ENGLISH, LANGUAGES


def language_prefix(language: str) -> str:
    """The start of a report's folder: nothing in English, and `fr/` in French."""
    return "" if language == ENGLISH else f"{language}/"


def language_of(folder: str) -> str:
    return next((each for each in LANGUAGES if folder.startswith(f"{each}/")), ENGLISH)


@dataclass(frozen=True)
class Job:
    """One report to make, in `folder` under the output folder, with the author's `text` file.

    `fingerprint` is a hash of what the report depends on, and `analysis` of what its executed
    notebook depends on: every file that its provenance names, but not the text or Word template.
    """

    name: str
    river: str | None
    folder: str
    notebook: Path
    directory: Path
    values: dict[str, Any]
    formats: list[str]
    fingerprint: str
    analysis: str
    language: str = ENGLISH
    text: Path | None = None
    word_template: Path | None = None

    @property
    def label(self) -> str:
        name = self.river or self.name
        return name if self.language == ENGLISH else f"{name} ({self.language})"


class NotebookError(Exception):
    """A report that could not be made. The message names the cell and the cause."""
