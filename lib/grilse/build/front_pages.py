"""Which front pages the output folder has, and what each lists."""

import posixpath
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grilse import _language
from grilse.build import export
from grilse.build.catalogue import REGION, RIVER
from grilse.build.jobs import ENGLISH, LANGUAGES, home, language_of
from grilse.build.output import Manifest

INDEX = "index.html"


@dataclass(frozen=True)
class Page:
    """The folders of its `entries`, and the pages in `other_languages`, are relative to it."""

    language: str
    entries: list[dict[str, Any]]
    other_languages: dict[str, str]


def pages(manifests: Mapping[str, Manifest]) -> list[Page]:
    """One for each language that has a report."""
    spoken = [each for each in LANGUAGES if each in set(map(language_of, manifests))]
    return [
        Page(
            language,
            _entries(manifests, language),
            {other: _from(language, home(other) + INDEX) for other in spoken if other != language},
        )
        for language in spoken
    ]


def write(out: Path, page: Page) -> None:
    with _language.using(page.language):
        others = {"other_languages": page.other_languages} if page.other_languages else {}
        export.write_index(out / home(page.language), page.entries, **others)


def _entries(manifests: Mapping[str, Manifest], language: str) -> list[dict[str, Any]]:
    """The reports in that language, and those, such as the documents, that are only in English."""

    def is_listed(folder: str, name: str) -> bool:
        translated = name in (REGION, RIVER) or home(language) + folder in manifests
        return language_of(folder) == language or (
            language_of(folder) == ENGLISH and not translated
        )

    return [
        manifest.entry | {"folder": _from(language, folder)}
        for folder, manifest in manifests.items()
        if is_listed(folder, manifest.entry["name"])
    ]


def _from(language: str, path: str) -> str:
    return posixpath.relpath(path, home(language) or ".")
