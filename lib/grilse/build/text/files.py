"""The files in text/: which one is a report's, and which others it draws on."""

import difflib
import json
from collections.abc import Collection
from pathlib import Path

from grilse._project import ENGLISH, LANGUAGES
from grilse.build.export.pictures import size_error as picture_size_error
from grilse.build.text import bibliography, pictures
from grilse.build.text.draft import FOLDER, Draft
from grilse.build.text.source import read, size_error
from grilse.errors import InputError

# What an editor may add to a text's name, or another tool call it.
_TEXT_ENDINGS = (".md", ".txt", ".markdown", ".qmd", ".rmd", ".docx", ".rtf")


def path_for(name: str, language: str) -> Path:
    """`name` is that of the report's folder."""
    return FOLDER / (f"{name}.md" if language == ENGLISH else f"{name}.{language}.md")


def find(name: str, language: str) -> Path | None:
    """The report's text, if it has one. Case is ignored on every system, as Windows ignores it."""
    return _by_name().get(path_for(name, language).name)


def every() -> list[Path]:
    """The texts, and the files that their author may have meant as texts or references."""
    endings = (*_TEXT_ENDINGS, *(file.suffix for file in bibliography.FILES))
    paths = (p for p in FOLDER.glob("[!.~]*") if p.is_file() and p.suffix.lower() in endings)
    return sorted(p for p in paths if p.stem.lower() != "readme" and not _is_bibliography(p))


def read_with(path: Path) -> list[Path]:
    """The text itself, its pictures and, if it may cite anything, the references."""
    try:
        text = read(path) if path.suffix.lower() == ".md" else ""
        return [path, *_pictures(path, text), *(bibliography.FILES if "@" in text else [])]
    except InputError:  # Its report will say so.
        return [path]


def too_large(path: Path) -> list[str]:
    """An error message for the text, or each of its pictures, that is over its size limit."""
    if refusal := size_error(path):
        return [refusal]
    shown = (file for file in read_with(path)[1:] if file not in bibliography.FILES)
    return [
        f"{path.as_posix()}: The picture {file.as_posix()} cannot be shown: {cause}. Shrink it."
        for file in shown
        if (cause := picture_size_error(file))
    ]


def linked_from(notebook: Path) -> list[Path]:
    """The pictures that a notebook's Markdown cells show."""
    cells = json.loads(notebook.read_bytes())["cells"]
    texts = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    return [path for text in texts for path in _pictures(notebook, text)]


def strays(names: Collection[str]) -> list[str]:
    """A note for each file that none of these reports uses."""
    known = [path_for(name, language).name for name in names for language in LANGUAGES]
    notes, in_use = [], _by_name()
    for path in every():
        name = path.name.lower()
        references = [file.name for file in bibliography.FILES if name.endswith(file.suffix)]
        nearest = references or difflib.get_close_matches(name, known, n=1)
        hint = f" Did you mean {nearest[0]}?" if nearest else ""
        if not name.endswith(".md"):
            notes += [f"{path.as_posix()} is not used.{hint}"] if hint else []
        elif name not in known:
            notes.append(f"{path.as_posix()} is not used: no report or river has that name.{hint}")
        elif path != in_use[name]:
            notes.append(f"{path.as_posix()} is not used, as {in_use[name].name} is. Join them.")
    return notes


def _is_bibliography(path: Path) -> bool:
    return any(file.is_file() and file.samefile(path) for file in bibliography.FILES)


def _pictures(path: Path, text: str) -> list[Path]:
    """The files of the pictures that it shows. pandoc is not started if there can be none."""
    return pictures.shown_by(Draft(path, text)) if "![" in text or "<img" in text.lower() else []


def _by_name() -> dict[str, Path]:
    """Each text by its name in lower case. Of two that differ only by case, the last sorted."""
    return {path.name.lower(): path for path in every()}
