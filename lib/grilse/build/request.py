"""What the command line asks for, checked against what the notebooks declare."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grilse import parameters
from grilse.build import catalogue
from grilse.build.catalogue import RIVER, Notebook
from grilse.errors import InputError


@dataclass(frozen=True)
class Order:
    """A notebook with the checked values to pass to it.

    `rivers` are those named for the river notebook, which runs once for each; none means all.
    """

    notebook: Notebook
    values: dict[str, Any]
    rivers: tuple[str, ...] = ()

    def setting(self, name: str) -> Any:
        """The value that the notebook will have, passed or by default; None if that is unknown."""
        if name not in self.notebook.declared:
            return None
        parameter = self.notebook.declared[name]
        value = self.values.get(name, parameter.default)
        return None if value is ... else parameter.coerce(value)

    @property
    def data(self) -> list[Path]:
        """The user's data, as paths from the current directory."""
        paths = [Path(path).expanduser() for path in self.setting("data") or []]
        if self.notebook.is_bundled:
            return paths
        return [p if p.is_absolute() else _relative(self.notebook.directory / p) for p in paths]


def orders(
    names: Sequence[str],
    rivers: Sequence[str] = (),
    year: str | None = None,
    data: Sequence[str] = (),
    pairs: Sequence[tuple[str, str]] = (),
) -> list[Order]:
    """An order for each report asked for; InputError for any name or value that none can take."""
    rivers = [*rivers, *(value for name, value in pairs if name == "river")]
    data = [*data, *(value for name, value in pairs if name == "data")]
    values = _once_each([*pairs, ("year", year)] if year is not None else pairs)
    notebooks = catalogue.select(names or ([RIVER] if rivers else []))
    known = {name: p for notebook in notebooks for name, p in notebook.declared.items()}
    if rivers and not {"river", "rivers"} & set(known):
        raise InputError(
            f"--river does not apply to {', '.join(n.name for n in notebooks)}. "
            "For the report on one river, run: grilse build river --river NAME"
        )
    if data:
        values["data"] = data
    parameters.refuse_unknown(values, known)
    return [_order(notebook, values, rivers) for notebook in notebooks]


def _once_each(pairs: Sequence[tuple[str, str]]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name, value in pairs:
        if name not in ("river", "data") and values.setdefault(name, value) != value:
            raise InputError(f"{name} is given twice, as {values[name]} and as {value}. Give one.")
    return values


def _order(notebook: Notebook, values: dict[str, Any], rivers: list[str]) -> Order:
    declared = notebook.declared
    given = {name: value for name, value in values.items() if name in declared}
    if "data" in given and not notebook.is_bundled:
        paths = [Path(path).expanduser() for path in given["data"]]
        given["data"] = [p if p.is_absolute() else _relative(p, notebook.directory) for p in paths]
    if rivers and notebook.name != RIVER:
        given |= _river_values(notebook, rivers)
    settings = parameters.validate(declared, given)
    checked = {name: _plain(settings[name]) for name in sorted(given)}
    if notebook.name != RIVER:
        return Order(notebook, checked)
    if "river" not in declared:
        raise InputError(f"{notebook.path} needs `river` in its cell tagged parameters.")
    return Order(notebook, checked, tuple(declared["river"].coerce(river) for river in rivers))


def _river_values(notebook: Notebook, rivers: list[str]) -> dict[str, Any]:
    if "rivers" in notebook.declared:
        return {"rivers": rivers}
    if "river" not in notebook.declared:
        return {}
    if len(rivers) > 1:
        raise InputError(f"The {notebook.name} report is about one river. Give --river once.")
    return {"river": rivers[0]}


def _plain(value: Any) -> Any:
    """papermill would pass a tuple as text."""
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value


def _relative(path: Path, start: Path = Path()) -> Path:
    return Path(os.path.relpath(path.resolve(), start.resolve()))
