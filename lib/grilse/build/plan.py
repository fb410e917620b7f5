"""From orders to jobs: check the data, find the rivers, and fingerprint what each report uses."""

import posixpath
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from grilse import inputs
from grilse._project import ENGLISH, catalogue, rivers
from grilse._project.catalogue import REGION, RIVER, RIVERS_FOLDER
from grilse._project.request import Order
from grilse.build import fingerprints
from grilse.build.jobs import Job, language_prefix
from grilse.build.output import Manifest
from grilse.build.text import files as text
from grilse.errors import InputError

# The documents that read only some rivers, their own first. The others may read any.
RIVERS_READ = {"gander": ("Gander River", "Salmon Brook"), "humber": ("Humber River",)}
# Apart from its `neighbours`, a river's report reads other rivers only in these bundled tables.
TABLES_BORROWED = ("returns", "smolts", "smolt_ages", "biology", "angling")
_MOST_REMARKS = 20


class _River(NamedTuple):
    """One river's report. Its `order` has the river's own values."""

    order: Order
    name: str
    folder: str


class Plan:
    """`jobs` are the reports ordered, stale or not; `notes` are what the user should be told.

    `made` has the reports that the output folder already holds, to which a region may link.
    """

    def __init__(
        self,
        orders: list[Order],
        formats: list[str],
        software: str,
        made: Mapping[str, Manifest] | None = None,
    ) -> None:
        self._orders = orders
        self._formats = formats
        self._software = software
        self._made = made or {}
        self._remarks: list[str] = []
        self._notes: list[str] = []
        self._bundled = cache(fingerprints.of_bundled_data)
        self._user = cache(fingerprints.of_user_data)
        self._notebook = cache(fingerprints.of_notebook)
        self._load = cache(self._load_once)
        self._rows = cache(lambda records, river: records.river(river).fingerprint())
        self._shared_tables = cache(self._hash_shared_tables)
        # A file with no river column belongs to the river being built, if there is just one.
        named = set(map(_single_river, orders))
        self._default_river = named.pop() if len(named) == 1 else None
        self.jobs = [job for order in orders for job in self._jobs(order)]
        self._note_unused_text()
        self.notes = [*dict.fromkeys(self._notes), *_shortened([*dict.fromkeys(self._remarks)])]

    def _jobs(self, order: Order) -> list[Job]:
        if order.notebook.name == RIVER:
            return self._rivers(order)
        if order.river_reports:
            order = self._agreeing_with(order.river_reports, order)
        return [self._document(order)]

    def _document(self, order: Order) -> Job:
        name = order.notebook.name
        read = RIVERS_READ.get(name, ())
        records = self._records(order)
        for river in order.values.get("rivers") or []:
            records.resolve(river)
        if not read or order.notebook.is_edited:
            return self._job(order, None, name, self._all_data(order))
        year = order.setting("year")
        if len(self._orders) == 1:
            all_years = inputs.load(name, data=order.data, river=self._default_river)
            _refuse_unassessed_year(all_years.river(read[0]), year)
        own = inputs.load(name, data=order.data, year=year, river=self._default_river)
        rows = [self._rows(records, river) for river in read]
        # Its notes on the user's data cover every river.
        notes = own.warnings, own.notices, own.has_user_data, _replaced_by_user(own)
        return self._job(order, None, name, rows, notes, self._bundled(("common", name)))

    def _rivers(self, order: Order) -> list[Job]:
        year = order.setting("year")
        wanted = list(rivers.each(order, self._records(order)))
        present = set(self._records(order, year).river_names)
        if absent := [river for river in wanted if river not in present]:
            lack = f"no data{f' in or before {year}' if year else ''} for {', '.join(absent)}"
            if order.rivers or absent == wanted:
                raise InputError(f"There is {lack}. `grilse list` shows each river's years.")
            self._notes.append(f"Skipped, as there is {lack}.")
        return [self._river(each) for each in self._each_river(order)]

    def _each_river(self, order: Order) -> list[_River]:
        present = set(self._records(order, order.setting("year")).river_names)
        orders = rivers.each(order, self._records(order), self._notes.append)
        folders = inputs.folders(river for river in orders if river in present)
        return [_River(orders[r], r, f"{RIVERS_FOLDER}/{folder}") for r, folder in folders.items()]

    def _river(self, one: _River) -> Job:
        order, river, folder = one
        records = self._records(order, order.setting("year"))
        # An edited notebook may read anything.
        shared = self._all_data(order) if order.notebook.is_edited else self._shared_tables()
        read = [self._rows(records, name) for name in (river, *(order.setting("neighbours") or []))]
        return self._job(order, river, folder, read, shared)

    def _agreeing_with(self, reports: Order, region: Order) -> Order:
        """The region's order, with what its rivers' own reports assume and where they are."""
        known = set(self._records(region).river_names)
        each = [one for one in self._each_river(reports) if one.name in known]
        here = language_prefix(region.language) + REGION
        links = {
            one.name: posixpath.relpath(language_prefix(reports.language) + one.folder, here)
            for one in each
            if _scope(reports) == _scope(region) and self._has_page(one, reports in self._orders)
        }
        found = rivers.for_region(region, {one.name: one.order for one in each}) | {"links": links}
        passed = {n: value for n, value in found.items() if value and n in region.notebook.declared}
        return replace(region, values=region.values | passed)

    def _has_page(self, river: _River, is_ordered: bool) -> bool:
        """Whether this build makes the river's HTML, or an earlier one left it up to date."""
        made = self._made.get(language_prefix(river.order.language) + river.folder, Manifest())
        if is_ordered and "html" in self._formats:
            return True
        return "html" in made.formats and made.fingerprint == self._river(river).fingerprint

    def _records(self, order: Order, year: int | None = None) -> inputs.Records:
        return self._load(tuple(order.data), year)

    def _load_once(self, data: tuple[Path, ...], year: int | None) -> inputs.Records:
        records = inputs.load(data=data, year=year, river=self._default_river)
        if year is None:
            self._remarks += [f"Warning: {problem}" for problem in records.warnings]
            self._remarks += [f"Note: {problem}" for problem in records.notices]
        return records

    def _all_data(self, order: Order) -> str:
        return self._bundled(None) + self._user(tuple(order.data))

    def _hash_shared_tables(self) -> str:
        bundled = inputs.load()
        tables = [getattr(bundled, table).to_csv() for table in TABLES_BORROWED]
        return fingerprints.of_values(tables, self._bundled(("common",)))

    def _job(self, order: Order, river: str | None, folder: str, *data: object) -> Job:
        notebook, language, template = order.notebook, order.language, order.word_template
        values = order.values | ({"river": river} if river else {})
        own_text = text.find(posixpath.basename(folder), language)
        files = fingerprints.of_text(own_text), template and fingerprints.of_file(template)
        run = self._software, self._notebook(notebook), values
        return Job(
            notebook.name,
            river,
            language_prefix(language) + folder,
            notebook.path,
            notebook.directory,
            values,
            self._formats,
            fingerprints.of_values(run, data, files),
            fingerprints.of_values(run, self._all_data(order)),
            language,
            own_text,
            template,
        )

    def _note_unused_text(self) -> None:
        if not text.every():
            return
        names = [river for order in self._orders for river in self._records(order).river_names]
        self._notes += text.strays([*catalogue.available(), *map(inputs.slug, set(names))])
        for job in self.jobs:
            name = posixpath.basename(job.folder)
            if not job.text and text.find(name, ENGLISH):
                wanted = text.path_for(name, job.language)
                self._notes.append(f"{job.label} lacks your text, as there is no {wanted}.")


def _scope(order: Order) -> tuple[list[Path], int | None]:
    return [path.resolve() for path in order.data], order.setting("year")


def _single_river(order: Order) -> str | None:
    if order.notebook.name in RIVERS_READ:
        return RIVERS_READ[order.notebook.name][0]
    return rivers.only(order)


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
