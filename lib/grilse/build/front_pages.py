"""Which front pages the output folder has, and what each lists."""

import posixpath
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grilse._project.catalogue import REGION, RIVER
from grilse.build import export
from grilse.build.jobs import ENGLISH, LANGUAGES, language_of, language_prefix
from grilse.build.output import Manifest

INDEX = "index.html"


@dataclass(frozen=True)
class Page:
    """A front page. Its entries' folders are relative to it; `bilingual` if there are two."""

    language: str
    entries: list[dict[str, Any]]
    bilingual: bool


def pages(manifests: Mapping[str, Manifest]) -> list[Page]:
    """One for each language that has a report."""
    languages = [each for each in LANGUAGES if each in set(map(language_of, manifests))]
    return [Page(each, _entries(manifests, each), len(languages) > 1) for each in languages]


def write(out: Path, page: Page) -> None:
    folder = out / language_prefix(page.language)
    export.write_index(folder, page.entries, language=page.language, bilingual=page.bilingual)


def _entries(manifests: Mapping[str, Manifest], language: str) -> list[dict[str, Any]]:
    """The reports in that language, and those, such as the documents, that are only in English."""

    def is_listed(folder: str, name: str) -> bool:
        translated = name in (REGION, RIVER) or language_prefix(language) + folder in manifests
        return language_of(folder) == language or (
            language_of(folder) == ENGLISH and not translated
        )

    return [
        manifest.entry | {"folder": posixpath.relpath(folder, language_prefix(language) or ".")}
        for folder, manifest in manifests.items()
        if is_listed(folder, manifest.entry["name"])
    ]
