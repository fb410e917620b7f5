"""Hashes of everything that a report depends on. Content decides, never a file's date."""

import hashlib
import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import grilse
from grilse._paths import DATA
from grilse._project.catalogue import Notebook
from grilse.build.text import files as text

_LIBRARY = Path(grilse.__file__).parent
# `inputs.load` refuses a file of this size, so no time is spent on hashing one.
_TOO_LARGE_TO_READ = 200_000_000


def of_values(*values: Any) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=repr).encode()).hexdigest()


def of_file(path: Path) -> str:
    try:
        if path.stat().st_size > _TOO_LARGE_TO_READ:
            return "too large"
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return "unreadable"


def of_software() -> str:
    """The library with its templates and fonts, Python, and every installed package's version."""
    packages = sorted(
        {info.name for entry in sys.path if entry for info in Path(entry).glob("*.*-info")}
    )
    return of_values(_of_tree(_LIBRARY, skip=("__pycache__", "_bundled")), sys.version, packages)


def of_notebook(notebook: Notebook) -> str:
    """The notebook, and for a user's own its pictures and whatever lies beside it to be read."""
    if notebook.is_bundled:
        return of_file(notebook.path)
    beside = _of_tree(notebook.path.parent, skip=("__pycache__",), but=".ipynb")
    pictures = [of_file(path) for path in text.linked_from(notebook.path)]
    return of_values(of_file(notebook.path), beside, pictures)


def of_text(path: Path | None) -> str:
    """An author's text, with the pictures that it shows and the works that it may cite."""
    return of_values([of_file(file) for file in text.read_with(path)]) if path else ""


def of_bundled_data(folders: Iterable[str] | None = None) -> str:
    if folders is None:
        return _of_tree(DATA)
    return of_values([_of_tree(DATA / folder) for folder in folders])


def of_user_data(paths: Iterable[Path]) -> str:
    """Each file and each folder's files, with the mapping of columns that may lie beside one."""
    files = [
        file
        for path in paths
        for file in (path, path.parent / "columns.toml", *sorted(path.glob("*")))
    ]
    return of_values([(str(file), of_file(file) if file.is_file() else "") for file in files])


def _of_tree(root: Path, skip: tuple[str, ...] = (), but: str | None = None) -> str:
    hashes = []
    for path in sorted(root.rglob("*")):
        parts = path.relative_to(root).parts
        hidden = any(part in skip or part.startswith(".") for part in parts)
        if not hidden and path.suffix != but and path.is_file():
            hashes.append((parts, of_file(path)))
    return of_values(hashes)
