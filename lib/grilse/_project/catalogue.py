"""The notebooks that can be built: the bundled ones, and a working folder's own."""

import difflib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from grilse import parameters
from grilse._paths import NOTEBOOKS
from grilse._project import originals
from grilse.documents import DOCUMENTS
from grilse.errors import InputError

REGION = "region"
RIVER = "river"
RIVERS_FOLDER = "rivers"
# The region's parameters that the build works out.
SET_BY_BUILD = ("river_settings", "river_is_edited", "links")


@dataclass(frozen=True)
class Notebook:
    path: Path

    @property
    def name(self) -> str:
        """The report's name on the command line, and its folder."""
        return _report_name(self.path.stem)

    @property
    def is_bundled(self) -> bool:
        return self.path.parent.resolve() == NOTEBOOKS.resolve()

    @cached_property
    def is_edited(self) -> bool:
        """Whether it may do anything that the bundled notebook of its name does not."""
        original = NOTEBOOKS / self.path.name
        return not original.is_file() or originals.digest(original) != originals.digest(self.path)

    @cached_property
    def has_other_code(self) -> bool:
        """Whether it differs from the bundled one in more than defaults that can be passed on."""
        if not self.is_edited:
            return False
        is_computed = any(each.default is ... for each in self.declared.values())
        return is_computed or self._code != bundled(self.path.stem)._code

    @property
    def is_superseded(self) -> bool:
        """Whether it is an earlier version's copy that was never edited."""
        is_old = self.is_edited and (NOTEBOOKS / self.path.name).is_file()
        return is_old and originals.is_as_copied(self.path)

    @property
    def is_bilingual(self) -> bool:
        return "language" in self.declared

    @property
    def directory(self) -> Path:
        """Where it runs. A user's notebook runs beside its file, as it does in JupyterLab."""
        return Path.cwd() if self.is_bundled else self.path.parent

    @cached_property
    def declared(self) -> dict[str, parameters.Parameter]:
        source = next((source for source, declares in self._cells if declares), "")
        try:
            return parameters.declared(source)
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from None

    @property
    def _code(self) -> list[str]:
        return [source.strip() for source, declares in self._cells if source and not declares]

    @cached_property
    def _cells(self) -> list[tuple[str, bool]]:
        """Each code cell's source, and whether it is tagged `parameters`."""
        # Plain JSON, as importing nbformat would double the time of a build with nothing to do.
        try:
            return [
                ("".join(cell["source"]), "parameters" in cell["metadata"].get("tags", []))
                for cell in json.loads(self.path.read_bytes())["cells"]
                if cell["cell_type"] == "code"
            ]
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise InputError(
                f"{self.path} is not a readable notebook ({error}). Restore it, or delete it to "
                "use the bundled one."
            ) from None


def bundled(stem: str) -> Notebook:
    return Notebook(NOTEBOOKS / f"{stem}.ipynb")


def available(folder: Path = Path()) -> dict[str, Notebook]:
    """Every notebook by report name; one in the folder's notebooks/ replaces a bundled one."""
    notebooks = [*_in(NOTEBOOKS), *(own for own in _own(folder) if not own.is_superseded)]
    return {notebook.name: notebook for notebook in notebooks if notebook.name != RIVERS_FOLDER}


def superseded() -> list[Notebook]:
    """The unedited old copies in ./notebooks, in place of which the bundled ones are run."""
    return [own for own in _own(Path()) if own.is_superseded]


def select(names: Sequence[str], folder: Path = Path()) -> list[Notebook]:
    """The named notebooks, or with no names the suite: the documents, `region` and `river`."""
    notebooks = available(folder)
    if not names:
        suite = [_report_name(name) for name in (*DOCUMENTS, REGION, RIVER)]
        return [notebooks[name] for name in suite if name in notebooks]
    for name in names:
        if _report_name(name) not in notebooks:
            raise InputError(_unknown(name, list(notebooks)))
    return [notebooks[name] for name in dict.fromkeys(map(_report_name, names))]


def _own(folder: Path) -> list[Notebook]:
    return _in(folder.absolute() / "notebooks")


def _in(folder: Path) -> list[Notebook]:
    return [Notebook(p) for p in sorted(folder.glob("*.ipynb")) if not p.name.startswith(".")]


def _report_name(name: str) -> str:
    return name.lower().replace("_", "-")


def _unknown(name: str, known: list[str]) -> str:
    nearest = difflib.get_close_matches(_report_name(name), known)
    hint = f" Did you mean {' or '.join(nearest)}?" if nearest else ""
    return (
        f"There is no report {name!r}.{hint} The reports are {', '.join(known)}. "
        "To assess one river, use --river NAME."
    )
