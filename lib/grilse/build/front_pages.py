"""Which front pages the output folder has, and what each lists."""

import posixpath
from collections.abc import Mapping
from typing import Any

from grilse._project import ENGLISH, LANGUAGES
from grilse._project.catalogue import REGION, RIVER
from grilse.build.jobs import language_of, language_prefix
from grilse.build.output import Manifest

INDEX = "index.html"


def pages(manifests: Mapping[str, Manifest]) -> dict[str, list[dict[str, Any]]]:
    """For each language that has a report, its page's entries, with folders relative to it."""
    languages = set(map(language_of, manifests))
    return {each: _entries(manifests, each) for each in LANGUAGES if each in languages}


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
