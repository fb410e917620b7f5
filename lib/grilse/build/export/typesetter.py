"""Calls to Typst. Text reaches its templates as JSON, so none of it is ever read as markup."""

import json
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import typst

from grilse.build.export import pictures
from grilse.build.export.templating import TEMPLATES
from grilse.errors import InputError

_PIXELS_PER_INCH = 200
_advances: dict[str, float] = {}
_rasterising = threading.Lock()  # so that no figure is drawn by two threads
_holds_a_report = threading.Event()


def pdf(data: dict[str, Any]) -> bytes:
    _holds_a_report.set()
    with _compiler("pages.typ", data) as compiler:
        return compiler.compile(format="pdf", pdf_standards=["ua-1"])


def png(svg: str) -> bytes:
    with _rasterising:
        return _png(svg)


@lru_cache(maxsize=48)  # the Word file and figures/ ask for the same ones
def _png(svg: str) -> bytes:
    with _compiler("figure.typ", (svg, pictures.size(svg)[0])) as compiler:
        return compiler.compile(format="png", ppi=_PIXELS_PER_INCH)


@contextmanager
def naming(item: dict[str, Any]) -> Iterator[None]:
    """Add the name of the item's cell to any InputError."""
    try:
        yield
    except InputError as error:
        if "cell" not in item:
            raise
        raise InputError(f"In {item['cell'].name}: {error}") from error


def heights(data: dict[str, Any]) -> list[list[float]]:
    """The height in points of each of `data["probes"]`, as pages.typ would set it."""
    return _query("heights.typ", data)


def advances(characters: Iterable[str]) -> dict[str, float]:
    """The widths in ems, in a table, of at least these characters."""
    if new := sorted(set(characters) - set(_advances)):
        _advances.update(zip(new, _query("advances.typ", new), strict=True))
    return _advances.copy()


@cache
def _fonts() -> typst.Fonts:
    """Typst's own and matplotlib's, never the system's: quick, and alike on every machine."""
    package: Any = find_spec("matplotlib")  # which takes a third of a second to import
    folder = Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"
    if not folder.is_dir():  # as where a Linux distribution has packaged it
        folder = Path(import_module("matplotlib").get_data_path(), "fonts", "ttf")
    return typst.Fonts(include_system_fonts=False, font_paths=[folder])


@contextmanager
def _compiler(template: str, data: Any) -> Iterator[Any]:
    """Typst, ready to set a template with this data. Its errors are raised as InputError."""
    files: Any = {
        "main.typ": (TEMPLATES / template).read_bytes(),
        "style.typ": (TEMPLATES / "style.typ").read_bytes(),
        "data.json": json.dumps(data, default=lambda _cell: None).encode(),
    }
    try:
        yield typst.Compiler(files, font_paths=_fonts())
    except RuntimeError as error:
        raise InputError(f"The report cannot be typeset: {error}") from error


def _query(template: str, data: Any) -> Any:
    with _compiler(template, data) as compiler:
        return json.loads(compiler.query("<answer>", field="value", one=True))


def forget() -> None:
    """Free the memory of the last report, which Typst caches until ten more compilations pass."""
    if _holds_a_report.is_set():
        _holds_a_report.clear()
        for _ in range(11):
            typst.compile(b" ", font_paths=_fonts(), format="svg")
