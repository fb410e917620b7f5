"""What passes between the build and its workers."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Job:
    """One report to make. `folder` is relative to the output folder."""

    name: str
    river: str | None
    folder: str
    notebook: Path
    directory: Path
    values: dict[str, Any]
    formats: list[str]
    fingerprint: str

    @property
    def label(self) -> str:
        return self.river or self.name


class NotebookError(Exception):
    """A report that could not be made. The message names the cell and the cause."""
