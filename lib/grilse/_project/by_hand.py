"""A project's values outside a build: for a notebook run by hand, and for `grilse.assess`."""

import ast
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from grilse import _cells, inputs, parameters
from grilse._project import IN_BUILD, catalogue, config, request, rivers
from grilse._project.catalogue import REGION, RIVER
from grilse._project.config import Project
from grilse._project.request import Order
from grilse.errors import InputError

_USUAL_RIVER = "Gander River"
_PRECEDENCE = (
    "Here, a value that you change or add in the parameters cell wins.\n"
    "In a build, the project's value wins."
)
# Where a notebook's globals keep what the project replaced, in case its cell is run again.
_REPLACED = "_replaced_by_project"


def project_settings(report: str, namespace: dict[str, Any]) -> parameters.Settings:
    """`parameters.check` for the `river` or `region` notebook, with its project's values.

    The project fills in what the user has not set, and those values are printed. None is read in
    a build, or where papermill has passed parameters.
    """
    if report not in (RIVER, REGION):
        raise InputError(f"project_settings takes {RIVER!r} or {REGION!r}, not {report!r}.")
    history = namespace.get("In", [])
    position = _cells.find_parameters(history)
    _restore(namespace, position)
    settings = parameters.check(namespace)
    found = {} if IN_BUILD in os.environ else _from_project(report, settings, history[position:])
    if report == RIVER and not settings.get("river"):
        found.setdefault("river", _USUAL_RIVER)
    found = {name: value for name, value in found.items() if name in settings}
    namespace[_REPLACED] = position, {name: (settings[name], found[name]) for name in found}
    namespace.update(found)
    return parameters.check(namespace) if found else settings


def river_values(folder: str | os.PathLike[str], given: Mapping[str, Any]) -> dict[str, Any]:
    """Every parameter of the report of `given["river"]`, as the project would build it."""
    project = config.read(Path(folder).expanduser())
    if not project.exists:
        raise InputError(f"There is no {config.FILE} in {folder}. Name the project's folder.")
    order = _first_river(_order(RIVER, project, given))
    return {name: order.setting(name) for name in order.notebook.declared} | _passed(order)


def _restore(namespace: dict[str, Any], position: int) -> None:
    """Undo the last call, so that the project's values are not mistaken for the user's."""
    then, replaced = namespace.pop(_REPLACED, (None, {}))
    for name, (before, after) in replaced.items():
        if then == position and namespace.get(name) == after:
            namespace[name] = before


def _from_project(report: str, settings: Mapping[str, Any], cells: list[str]) -> dict[str, Any]:
    """What the project adds to the settings. `cells` have been run since the parameters cell."""
    folder = Path("..") if Path.cwd().name == "notebooks" and not config.FILE.exists() else Path()
    found = {}
    if report == REGION and catalogue.select([RIVER], folder)[0].has_other_code:
        found["river_is_edited"] = True
    if any(map(_cells.is_injected, cells)) or not (project := config.read(folder)).exists:
        return found
    own = _set_by_user(report, settings, cells)
    order = _order(report, project, own)
    order = _first_river(order) if report == RIVER else _with_its_rivers(order)
    taken = {n: value for n, value in _passed(order).items() if n in settings and n not in own}
    print(_note(project, taken, is_example=order.other_data and "data" in taken))
    return found | taken


def _set_by_user(report: str, settings: Mapping[str, Any], cells: list[str]) -> dict[str, Any]:
    """The values that differ from the bundled notebook's, or have a line of the user's own."""
    usual = parameters.validate(catalogue.bundled(report).declared, {})
    assigned = {name for source in cells for name in _cells.names(source, ast.Assign)}
    if not settings.get("river"):  # None asks for the project's first.
        assigned.discard("river")
    return {n: value for n, value in settings.items() if n in assigned or value != usual.get(n)}


def _order(report: str, project: Project, own: Mapping[str, Any]) -> Order:
    """The first order that a build would make, given the user's `own` values as flags."""
    if "data" in own:
        project = replace(project, data=[], empty_data="")
    named = [own["river"]] if own.get("river") else own.get("rivers") or []
    data = own.get("data") or project.example(named)
    if report == RIVER and not (named or data or project.rivers or project.data):
        named = [_USUAL_RIVER]
    [notebook] = catalogue.select([report], project.folder)
    flags = set(notebook.declared) - {"river", "rivers", "data"}
    pairs = [(name, value) for name, value in own.items() if name in flags]
    order = request.orders([report], named, data=data, pairs=pairs, project=project)[0]
    other_data = "data" in own or bool(data)
    river = order.river_reports and replace(order.river_reports, other_data=other_data)
    return replace(order, other_data=other_data, river_reports=river)


def _first_river(order: Order) -> Order:
    each = rivers.each(order, _records(order))
    present = _records(order, order.setting("year")).river_names
    river = min(each, key=lambda river: river not in present)
    return replace(each[river], values=each[river].values | {"river": river})


def _with_its_rivers(region: Order) -> Order:
    order = region.river_reports
    found = rivers.for_region(region, rivers.each(order, _records(order)) if order else {})
    return replace(region, values=region.values | {n: value for n, value in found.items() if value})


def _records(order: Order, year: int | None = None) -> inputs.Records:
    return inputs.load(data=order.data, year=year, river=rivers.only(order))


def _passed(order: Order) -> dict[str, Any]:
    """The order's values, with its data as paths from the current directory."""
    return order.values | ({"data": list(map(str, order.data))} if "data" in order.values else {})


def _note(project: Project, taken: Mapping[str, Any], is_example: bool) -> str:
    file = project.folder / config.FILE
    lines = [f"From the project ({file}):" if taken else f"No setting comes from {file}."]
    lines += [f"  {name} = {value!r}" for name, value in taken.items()]
    if is_example:
        lines.append(project.example_note)
    lines.append(_PRECEDENCE)
    return "\n".join(lines)
