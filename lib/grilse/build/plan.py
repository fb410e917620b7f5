"""From orders to jobs: check the data, find the rivers, and fingerprint what each report uses."""

from dataclasses import dataclass, field
from functools import cache

from grilse import inputs
from grilse.build import fingerprints
from grilse.build.catalogue import RIVER, RIVERS_FOLDER
from grilse.build.jobs import Job
from grilse.build.output import Output
from grilse.build.request import Order
from grilse.errors import InputError

# A file with no river column belongs to the river being built.
_OWN_RIVER = {"gander": "Gander River", "humber": "Humber River"}
# The bundled folders that a notebook reads, where that is not all of them.
_OWN_DATA = {"humber": ("common", "humber"), "island": ("common", "island")}


@dataclass
class Plan:
    jobs: list[Job] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class Planner:
    def __init__(self, output: Output, formats: list[str], software: str) -> None:
        self._output = output
        self._formats = formats
        self._software = software
        self._load = cache(_load)
        self._bundled = cache(fingerprints.of_bundled_data)
        self._notebook = cache(fingerprints.of_notebook)

    def plan(self, orders: list[Order]) -> Plan:
        plan = Plan()
        for order in orders:
            if order.notebook.name == RIVER:
                self._add_rivers(order, plan)
            else:
                self._add_document(order, plan)
        plan.notes = list(dict.fromkeys(plan.notes))
        return plan

    def _add_document(self, order: Order, plan: Plan) -> None:
        name = order.notebook.name
        named = [*order.values.get("rivers", []), *filter(None, [order.values.get("river")])]
        if order.data or named:
            river = named[0] if len(named) == 1 else _OWN_RIVER.get(name)
            records = self._load(tuple(order.data), None, river)
            plan.notes += _remarks(records)
            for river in named:
                records.resolve(river)
        folders = None if order.notebook.is_edited else _OWN_DATA.get(name)
        data = self._bundled(folders) + fingerprints.of_user_data(order.data)
        plan.jobs.append(self._job(order, None, name, data))

    def _add_rivers(self, order: Order, plan: Plan) -> None:
        paths, year = tuple(order.data), order.setting("year")
        only = order.rivers[0] if len(order.rivers) == 1 else None
        ever, records = self._load(paths, None, only), self._load(paths, year, only)
        plan.notes += _remarks(ever)
        wanted = list(dict.fromkeys(map(ever.resolve, order.rivers))) or ever.river_names
        rivers = [river for river in wanted if river in set(records.river_names)]
        if absent := [river for river in wanted if river not in rivers]:
            lack = f"no data{f' in or before {year}' if year else ''} for {', '.join(absent)}"
            if order.rivers or not rivers:
                raise InputError(f"There is {lack}. `grilse list` shows each river's years.")
            plan.notes.append(f"Skipped, as there is {lack}.")
        # An edited notebook may look at any river, so all of the user's data counts.
        shared = fingerprints.of_user_data(paths) if order.notebook.is_edited else ""
        for river, folder in inputs.folders(rivers).items():
            data = records.river(river).fingerprint() + self._bundled(None) + shared
            plan.jobs.append(self._job(order, river, f"{RIVERS_FOLDER}/{folder}", data))

    def _job(self, order: Order, river: str | None, folder: str, data: str) -> Job:
        notebook = order.notebook
        values = order.values | ({"river": river} if river else {})
        fingerprint = fingerprints.of_values(self._software, self._notebook(notebook), values, data)
        # Adding a format to a report that is otherwise current keeps those that it has.
        before = self._output.manifest(folder)
        kept = before.formats if before.fingerprint == fingerprint else []
        formats = list(dict.fromkeys([*kept, *self._formats]))
        path, directory = notebook.path, notebook.directory
        return Job(notebook.name, river, folder, path, directory, values, formats, fingerprint)


def _load(data: tuple, year: int | None, river: str | None) -> inputs.Records:
    return inputs.load(None, data=list(data) or None, year=year, river=river if data else None)


def _remarks(records: inputs.Records) -> list[str]:
    return [
        *(f"Warning: {problem}" for problem in records.warnings),
        *(f"Note: {problem}" for problem in records.notices),
    ]
