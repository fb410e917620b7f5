"""From orders to jobs: check the data, find the rivers, and fingerprint what each report uses."""

from functools import cache
from pathlib import Path

from grilse import inputs
from grilse.build import fingerprints
from grilse.build.catalogue import RIVER, RIVERS_FOLDER
from grilse.build.jobs import Job
from grilse.build.request import Order
from grilse.errors import InputError

# The documents that read only some rivers, their own first. The others may read any.
RIVERS_READ = {"gander": ("Gander River", "Salmon Brook"), "humber": ("Humber River",)}
# What the river report reads about other rivers, `neighbours` apart: these tables as bundled.
TABLES_BORROWED = ("returns", "smolts", "smolt_ages")
_MOST_REMARKS = 20


class Plan:
    """`jobs` are the reports ordered, stale or not; `notes` are what the user should be told."""

    def __init__(self, orders: list[Order], formats: list[str], software: str) -> None:
        self.jobs: list[Job] = []
        self.notes: list[str] = []
        self._remarks: list[str] = []
        self._formats = formats
        self._software = software
        self._bundled = cache(fingerprints.of_bundled_data)
        self._user = cache(fingerprints.of_user_data)
        self._notebook = cache(fingerprints.of_notebook)
        # A file with no river column belongs to the river being built, if there is just one.
        owners = set(map(_own_river, orders))
        self._owner = owners.pop() if len(owners) == 1 else None
        for order in orders:
            if order.notebook.name == RIVER:
                self._add_rivers(order)
            else:
                self._add_document(order, alone=len(orders) == 1)
        self.notes += _shortened(list(dict.fromkeys(self._remarks)))

    def _add_document(self, order: Order, alone: bool) -> None:
        name = order.notebook.name
        read = RIVERS_READ.get(name, ())
        records = self._checked(order.data)
        for river in order.values.get("rivers") or []:
            records.resolve(river)
        if not read or order.notebook.is_edited:
            return self._add(order, None, name, self._all_data(order))
        year = order.setting("year")
        if alone:
            ever = inputs.load(name, data=order.data, river=self._owner)
            _refuse_unassessed_year(ever.river(read[0]), year)
        own = inputs.load(name, data=order.data, year=year, river=self._owner)
        rivers = [records.river(river).fingerprint() for river in read]
        # Its notes on the user's data cover every river.
        notes = own.warnings, own.notices, own.has_user_data, _replaced_by_user(own)
        return self._add(order, None, name, rivers, notes, self._bundled(("common", name)))

    def _add_rivers(self, order: Order) -> None:
        year = order.setting("year")
        ever = self._checked(order.data)
        records = inputs.load(data=order.data, year=year, river=self._owner)
        wanted = list(dict.fromkeys(map(ever.resolve, order.rivers))) or ever.river_names
        present = set(records.river_names)
        if absent := [river for river in wanted if river not in present]:
            lack = f"no data{f' in or before {year}' if year else ''} for {', '.join(absent)}"
            if order.rivers or not present:
                raise InputError(f"There is {lack}. `grilse list` shows each river's years.")
            self.notes.append(f"Skipped, as there is {lack}.")
        # An edited notebook may read anything.
        shared = self._all_data(order) if order.notebook.is_edited else self._borrowed_data()
        neighbours = [records.river(name) for name in order.setting("neighbours") or []]
        shared += "".join(one.fingerprint() for one in neighbours)
        for river, folder in inputs.folders(r for r in wanted if r in present).items():
            own = records.river(river).fingerprint()
            self._add(order, river, f"{RIVERS_FOLDER}/{folder}", own, shared)

    def _checked(self, data: list[Path]) -> inputs.Records:
        records = inputs.load(data=data, river=self._owner)
        self._remarks += [f"Warning: {problem}" for problem in records.warnings]
        self._remarks += [f"Note: {problem}" for problem in records.notices]
        return records

    def _all_data(self, order: Order) -> str:
        return self._bundled(None) + self._user(tuple(order.data))

    def _borrowed_data(self) -> str:
        bundled = inputs.load()
        tables = [getattr(bundled, table).to_csv() for table in TABLES_BORROWED]
        return fingerprints.of_values(tables, self._bundled(("common",)))

    def _add(self, order: Order, river: str | None, folder: str, *data: object) -> None:
        notebook = order.notebook
        values = order.values | ({"river": river} if river else {})
        fingerprint = fingerprints.of_values(self._software, self._notebook(notebook), values, data)
        path, directory = notebook.path, notebook.directory
        self.jobs.append(
            Job(notebook.name, river, folder, path, directory, values, self._formats, fingerprint)
        )


def _own_river(order: Order) -> str | None:
    if order.notebook.name in RIVERS_READ:
        return RIVERS_READ[order.notebook.name][0]
    return order.rivers[0] if len(order.rivers) == 1 else order.values.get("river")


def _shortened(remarks: list[str]) -> list[str]:
    if len(remarks) <= _MOST_REMARKS:
        return remarks
    more = f"And {len(remarks) - _MOST_REMARKS:,} more, which `grilse check` lists."
    return [*remarks[:_MOST_REMARKS], more]


def _replaced_by_user(records: inputs.Records) -> str:
    return records.replaced.query("by_user").to_csv() if records.has_user_data else ""


def _refuse_unassessed_year(one: inputs.Records, year: int) -> None:
    years = {*one.counts["year"], *one.returns["year"], *one.tagging["year"]}
    if year not in years:
        raise InputError(
            f"There are no returns for {one.name} in {year}; they run from {min(years)} to "
            f"{max(years)}. Choose another year, add this one with --data, or build the river "
            f'report, which uses the later documents too: --river "{one.name}".'
        )
