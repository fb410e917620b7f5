"""What the command line and grilse.toml ask for, checked against what the notebooks declare."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from grilse import parameters
from grilse._project import ENGLISH, LANGUAGES, catalogue
from grilse._project.catalogue import REGION, RIVER, Notebook
from grilse._project.config import Project, chosen, in_language
from grilse.errors import InputError


@dataclass(frozen=True)
class Order:
    """A request for a report: a notebook and its validated parameters, in one language.

    The river notebook runs once for each of `rivers`. If there are none it runs for every river,
    or with `own_rivers` for those in the user's data. `by_river` has the values set for single
    rivers. `other_data` means that a flag replaced the project's data, so some of those rivers may
    be absent. A region's `river_reports` is the order for its rivers, whose assumptions it shares.
    """

    notebook: Notebook
    values: dict[str, Any]
    rivers: tuple[str, ...] = ()
    own_rivers: bool = False
    by_river: dict[str, dict[str, Any]] = field(default_factory=dict)
    other_data: bool = False
    river_reports: "Order | None" = None
    language: str = ENGLISH
    word_template: Path | None = None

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
    languages: Sequence[str] = (),
    project: Project | None = None,
) -> list[Order]:
    """An order for each report and language; InputError for a name or value that none can take."""
    project = project or Project()
    rivers = [*rivers, *(value for name, value in pairs if name == "river")]
    data = [*data, *(value for name, value in pairs if name == "data")]
    flags = _once_each([*pairs, ("year", year)] if year is not None else pairs)
    notebooks = catalogue.select(names or ([RIVER] if rivers else project.reports), project.folder)
    known = {name: p for notebook in notebooks for name, p in notebook.declared.items()}
    if rivers and not {"river", "rivers"} & set(known):
        raise InputError(
            f"--river does not apply to {', '.join(n.name for n in notebooks)}. "
            "For the report on one river, run: grilse build river --river NAME"
        )
    if data:
        flags["data"] = data
    parameters.refuse_unknown(flags, known)
    if flags.get("language") in LANGUAGES:
        languages = [*languages, flags.pop("language")]
    sources = _Sources(flags, rivers, project)
    wanted = chosen(languages, LANGUAGES) or project.languages or [ENGLISH]
    return [
        sources.order(notebook, language)
        for notebook in notebooks
        for language in (wanted if notebook.is_bilingual else [ENGLISH])
    ]


@dataclass(frozen=True)
class _Sources:
    """Where values come from. In order of precedence: flags, a river, a report, the project."""

    flags: dict[str, Any]
    rivers: list[str]
    project: Project

    def order(self, notebook: Notebook, language: str) -> Order:
        rivers = self.rivers or (self.project.rivers if notebook.name in (REGION, RIVER) else [])
        given = self._given(notebook, language)
        if rivers and notebook.name != RIVER:
            given |= _river_values(notebook, rivers)
        values = _checked(notebook, given)
        order = Order(notebook, values, language=language, word_template=self.project.word_template)
        if notebook.name == REGION:
            [river] = catalogue.select([RIVER], self.project.folder)
            river_order = self.order(river, language if river.is_bilingual else ENGLISH)
            return replace(order, river_reports=river_order)
        return self._for_each_river(order, rivers) if notebook.name == RIVER else order

    def _given(self, notebook: Notebook, language: str) -> dict[str, Any]:
        from_file = self.project.parameters | self.project.by_report.get(notebook.name, {})
        given = in_language(from_file, language)
        if self.project.data:
            given["data"] = self.project.data
        if notebook.is_bilingual and notebook.declared["language"].default != language:
            given["language"] = language
        return given | self.flags

    def _for_each_river(self, order: Order, rivers: list[str]) -> Order:
        notebook = order.notebook
        if "river" not in notebook.declared:
            raise InputError(f"{notebook.path} needs `river` in its cell tagged parameters.")
        by_river = {}
        for river, values in self.project.by_river.items():
            own = in_language(values, order.language)
            by_river[river] = _checked(notebook, {n: own[n] for n in own if n not in self.flags})
        named = tuple(notebook.declared["river"].coerce(river) for river in rivers)
        order = replace(order, rivers=named, own_rivers=self.project.exists, by_river=by_river)
        return replace(order, other_data="data" in self.flags)


def _once_each(pairs: Sequence[tuple[str, str]]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name, value in pairs:
        if name not in ("river", "data") and values.setdefault(name, value) != value:
            raise InputError(f"{name} is given twice, as {values[name]} and as {value}. Give one.")
    return values


def _checked(notebook: Notebook, values: dict[str, Any]) -> dict[str, Any]:
    """Those of the values that the notebook declares, as it is to be given them."""
    given = {name: value for name, value in values.items() if name in notebook.declared}
    if "data" in given and not notebook.is_bundled:
        paths = [Path(path).expanduser() for path in given["data"]]
        given["data"] = [p if p.is_absolute() else _relative(p, notebook.directory) for p in paths]
    settings = parameters.validate(notebook.declared, given)
    return {name: _plain(settings[name]) for name in sorted(given)}


def _river_values(notebook: Notebook, rivers: list[str]) -> dict[str, Any]:
    if "rivers" in notebook.declared:
        return {"rivers": rivers}
    if "river" not in notebook.declared:
        return {}
    if len(rivers) > 1:
        raise InputError(f"The {notebook.name} report is about one river. Give --river once.")
    return {"river": rivers[0]}


def _plain(value: Any) -> Any:
    """The value with tuples as lists, since papermill would pass a tuple as text."""
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value


def _relative(path: Path, start: Path = Path()) -> Path:
    """The path from `start`; or the whole path where there is none, as to another Windows drive."""
    try:
        return Path(os.path.relpath(path.resolve(), start.resolve()))
    except ValueError:
        return path.resolve()
