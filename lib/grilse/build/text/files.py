"""The files in text/: which one is a report's, and which others it draws on."""

import difflib
import json
from collections.abc import Collection
from pathlib import Path

from grilse.build.jobs import ENGLISH, LANGUAGES
from grilse.build.text import citations, pictures
from grilse.build.text.draft import FOLDER, Draft
from grilse.errors import InputError


def path_for(name: str, language: str) -> Path:
    """`name` is that of the report's folder."""
    return FOLDER / (f"{name}.md" if language == ENGLISH else f"{name}.{language}.md")


def find(name: str, language: str) -> Path | None:
    """The report's text, if it has one. Case is ignored on every system, as Windows ignores it."""
    return _by_name().get(path_for(name, language).name)


def every() -> list[Path]:
    paths = sorted(path for path in FOLDER.glob("*.[mM][dD]") if path.is_file())
    return [p for p in paths if not p.name.startswith(".") and p.name.lower() != "readme.md"]


def read_with(path: Path) -> list[Path]:
    """The text itself, its pictures and, if it cites anything, the bibliography."""
    try:
        draft = Draft(path)
    except InputError:  # Its report will say so.
        return [path]
    return [path, *pictures.shown_by(draft), *citations.read_by(draft)]


def linked_from(notebook: Path) -> list[Path]:
    """The pictures that a notebook's Markdown cells show."""
    cells = json.loads(notebook.read_bytes())["cells"]
    texts = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    return [path for text in texts for path in pictures.shown_by(Draft(notebook, text))]


def strays(names: Collection[str]) -> list[str]:
    """A note for each text that none of these reports uses."""
    known = [path_for(name, language).name for name in names for language in LANGUAGES]
    notes, in_use = [], _by_name()
    for path in every():
        name = path.name.lower()
        if name not in known:
            nearest = difflib.get_close_matches(name, known, n=1)
            hint = f" Did you mean {nearest[0]}?" if nearest else ""
            notes.append(f"{path.as_posix()} is not used: no report or river has that name.{hint}")
        elif path != in_use[name]:
            notes.append(f"{path.as_posix()} is not used, as {in_use[name].name} is. Join them.")
    return notes


def _by_name() -> dict[str, Path]:
    """Each text by its name in lower case. Of two that differ only by case, the last sorted."""
    return {path.name.lower(): path for path in every()}
