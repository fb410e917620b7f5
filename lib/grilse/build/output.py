"""The output folder: what earlier builds left in it, and putting a finished report in its place.

Each report's folder has a manifest of the files that a build made. Nothing else is ever replaced
or deleted.
"""

import itertools
import json
import shutil
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

import filelock

from grilse._project import LANGUAGES
from grilse._project.catalogue import RIVERS_FOLDER
from grilse.build import fingerprints, interrupts
from grilse.build.jobs import language_prefix
from grilse.errors import InputError

_MANIFEST = ".grilse.json"


@dataclass(frozen=True)
class Manifest:
    """`files` maps each file's path in the folder to its size, time of change and hash."""

    fingerprint: str = ""
    formats: list[str] = field(default_factory=list)
    entry: dict[str, Any] = field(default_factory=dict)
    files: dict[str, list[Any]] = field(default_factory=dict)


class Output:
    def __init__(self, root: Path) -> None:
        self.root = root
        self._private = root.absolute() / ".grilse"

    @contextmanager
    def locked(self, on_wait: Callable[[], None]) -> Iterator[None]:
        """Lock the output folder. A second build waits for the first."""
        lock = filelock.FileLock(self._private / "lock")
        try:
            self._private.mkdir(parents=True, exist_ok=True)
            lock.acquire(timeout=0)
        except filelock.Timeout:
            on_wait()
            lock.acquire()
        except OSError as error:
            raise InputError(
                f"Cannot write in {self.root}: {error.strerror}. Choose another --out."
            ) from None
        try:
            yield
        finally:
            shutil.rmtree(self._private / "staging", ignore_errors=True)
            lock.release()

    def stage(self) -> Path:
        """An empty folder on the same disk, in which to write what `publish` will move."""
        # Not mkdtemp: on Windows, files made in its folder stay private wherever they are moved.
        folder = self._private / "staging" / uuid.uuid4().hex[:12]
        folder.mkdir(parents=True)
        return folder

    def executed(self, folder: str, analysis: str) -> Path:
        """Where to keep a report's executed notebook, in a folder that holds nothing else."""
        return self._private / "executed" / folder / f"{analysis[:24]}.json"

    def recall(self, name: str) -> Any:
        """What an earlier build stored with `remember`; None if there is nothing."""
        return read_json(self._private / f"{name}.json")

    def remember(self, name: str, value: Any) -> None:
        _write_json(self._private / f"{name}.json", value)

    def manifest(self, folder: str) -> Manifest:
        """Empty where no build has been."""
        try:
            return Manifest(**read_json(self.root / folder / _MANIFEST))
        except TypeError:
            return Manifest()

    def manifests(self) -> dict[str, Manifest]:
        """Every report here, by its folder."""
        places = itertools.product(map(language_prefix, LANGUAGES), ("*", f"{RIVERS_FOLDER}/*"))
        patterns = [f"{start}{folder}/{_MANIFEST}" for start, folder in places]
        paths = sorted(path for pattern in patterns for path in self.root.glob(pattern))
        folders = [path.parent.relative_to(self.root).as_posix() for path in paths]
        return {folder: found for folder in folders if (found := self.manifest(folder)).entry}

    def is_current(self, folder: str, fingerprint: str, formats: list[str]) -> bool:
        """Whether the folder holds the report with this fingerprint, complete and unedited."""
        manifest = self.manifest(folder)
        stamps = manifest.files.items()
        return (
            manifest.fingerprint == fingerprint
            and set(formats) <= set(manifest.formats)
            and all(_is_unchanged(self.root / folder / name, stamp) for name, stamp in stamps)
        )

    def refuse_to_overwrite(self, folder: str, names: list[str]) -> None:
        """InputError if one of these files is there and no build made it."""
        made = self.manifest(folder).files
        for name in names:
            path = self.root / folder / name
            if name in made or not (path.exists() or path.is_symlink()):
                continue
            # On Windows and macOS, tables/Eggs.csv is the file that was made as tables/eggs.csv.
            alike = [self.root / folder / n for n in made if n.casefold() == name.casefold()]
            if not is_among(path, alike):
                raise InputError(
                    f"{path} was not made by a build, so it will not be replaced. "
                    "Move it, or choose another --out."
                )

    def publish(self, staged: Path, folder: str, manifest: Manifest) -> list[Path]:
        """Replace the folder's report by the staged one: all of it, or after an error none.

        Files that someone edited since they were built are kept under new names, and returned.
        """
        target = self.root / folder
        paths = sorted(path for path in staged.rglob("*") if path.is_file())
        files = {path.relative_to(staged).as_posix(): _stamp(path) for path in paths}
        self.refuse_to_overwrite(folder, list(files))
        _write_json(staged / _MANIFEST, asdict(manifest) | {"files": files})
        discarded = self.stage()
        moves, kept = [], []
        for name, made in self.manifest(folder).files.items():
            if _is_inside(name) and (target / name).is_file():
                edited = not _is_unchanged(target / name, made)
                kept += [_backup_name(target / name)] if edited else []
                moves.append((target / name, kept[-1] if edited else discarded / name))
        # The manifest goes in first, so that it owns whatever a power cut may leave.
        if (target / _MANIFEST).is_file():
            moves.append((target / _MANIFEST, discarded / _MANIFEST))
        moves += [(staged / name, target / name) for name in (_MANIFEST, *files)]
        with interrupts.deferred():
            _move_all_or_none(moves)
        shutil.rmtree(discarded, ignore_errors=True)
        return kept


def is_among(path: Path, others: Iterable[Path]) -> bool:
    """Whether it is the same file or folder as one of the others, however each is spelt."""
    return path.exists() and any(other.exists() and path.samefile(other) for other in others)


def _move_all_or_none(moves: list[tuple[Path, Path]]) -> None:
    done = []
    try:
        for source, destination in moves:
            destination.parent.mkdir(parents=True, exist_ok=True)
            source.replace(destination)
            done.append((source, destination))
    except OSError:  # As on Windows, while a viewer has the PDF open.
        for source, destination in reversed(done):
            destination.replace(source)
        raise


def _is_inside(name: str) -> bool:
    return not Path(name).anchor and ".." not in PurePosixPath(name.replace("\\", "/")).parts


def _stamp(path: Path) -> list[Any]:
    status = path.stat()
    return [status.st_size, status.st_mtime_ns, fingerprints.of_file(path)]


def _is_unchanged(path: Path, stamp: list[Any]) -> bool:
    try:
        status = path.stat()
    except OSError:
        return False
    untouched = [status.st_size, status.st_mtime_ns] == stamp[:2]
    return untouched or fingerprints.of_file(path) == stamp[2]


def _backup_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.edited-{n}") for n in itertools.count(1))
    return next(name for name in names if not name.exists())


def read_json(path: Path) -> Any:
    """None if the file is missing, or an interrupted build left half of it."""
    with suppress(OSError, ValueError):
        return json.loads(path.read_bytes())
    return None


def _write_json(path: Path, value: Any) -> None:
    path.write_text(json.dumps(value), encoding="utf-8")
