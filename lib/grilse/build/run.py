"""A whole build: make the reports that are stale, then the front pages."""

import shutil
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from grilse._paths import SCORECARD
from grilse._project import ENGLISH
from grilse._project.request import Order
from grilse.build import fingerprints, front_pages, interrupts
from grilse.build.front_pages import INDEX
from grilse.build.jobs import Job, NotebookError, language_prefix
from grilse.build.output import Manifest, Output, is_among
from grilse.build.text import files as text
from grilse.build.workers import Call, Workers
from grilse.errors import InputError

if TYPE_CHECKING:
    from grilse.build.plan import Plan


class Watcher(Protocol):
    """Shows a build's notes and progress to the user."""

    def note(self, *texts: str) -> None: ...
    def begin(self, count: int) -> None: ...
    def finish(self, job: Job, error: Exception | None) -> None: ...


@dataclass
class Outcome:
    """Reports by folder, and the errors of those that failed by their label."""

    built: list[str] = field(default_factory=list)
    current: list[str] = field(default_factory=list)
    failed: dict[str, Exception] = field(default_factory=dict)


@dataclass
class Build:
    orders: list[Order]
    formats: list[str]
    output: Output
    watcher: Watcher
    jobs: int = 1
    force: bool = False

    def run(self) -> Outcome:
        waiting = f"Waiting for another build into {self.output.root} to finish."
        with interrupts.as_ctrl_c(), Workers(self.jobs, self._preparation()) as workers:
            # Planning comes first, so that bad input leaves nothing behind.
            plan = None if self._reusable_plan() else self._plan(workers)
            with self.output.locked(on_wait=lambda: self.watcher.note(waiting)):
                self._refuse_foreign_index()
                if not plan and (last := self._reusable_plan()):
                    self.watcher.note(*last["notes"])
                    outcome = Outcome(current=list(last["reports"]))
                else:
                    outcome = self._make(plan or self._plan(workers), workers)
                self._write_indexes(workers, outcome)
        return outcome

    @cached_property
    def _data(self) -> list[Path]:
        return list(dict.fromkeys(path for order in self.orders for path in order.data))

    @cached_property
    def _software(self) -> str:
        return fingerprints.of_software()

    @cached_property
    def _analyses(self) -> str:
        """A hash of everything that the notebooks read. It is quicker to compute than the plan."""
        orders = [(fingerprints.of_notebook(order.notebook), order) for order in self.orders]
        files = fingerprints.of_bundled_data(), fingerprints.of_user_data(self._data)
        # A region links to the rivers' reports, if they are in HTML.
        linked = [
            (fingerprints.of_notebook(order.river_reports.notebook), "html" in self.formats)
            for order in self.orders
            if order.river_reports
        ]
        return fingerprints.of_values(self._software, orders, files, linked)

    @cached_property
    def _request(self) -> str:
        """A hash of all that goes into the plan."""
        texts = [(path, fingerprints.of_text(path)) for path in text.every()]
        templates = [fingerprints.of_file(t) for o in self.orders if (t := o.word_template)]
        return fingerprints.of_values(self._analyses, texts, templates)

    def _preparation(self) -> Call:
        """What a worker loads before there is a plan. A wrong guess costs only time."""
        if self.force or (self.output.recall("plan") or {}).get("analyses") != self._analyses:
            return Call("grilse.build.report:prepare_to_run", (list(map(str, self._data)),))
        return Call("grilse.build.export:warm_up", (self.formats,))

    def _reusable_plan(self) -> dict[str, Any] | None:
        """The last plan, if it was for the same request and its reports are still current."""
        last = self.output.recall("plan") or {}
        if last.get("request") != self._request:
            return None
        return last if all(self._is_current(*each) for each in last["reports"].items()) else None

    def _is_current(self, folder: str, fingerprint: str) -> bool:
        return not self.force and self.output.is_current(folder, fingerprint, self.formats)

    def _plan(self, workers: Workers) -> "Plan":
        too_large = {path: text.too_large(path) for path in text.every()}
        if not any(too_large.values()):
            workers.start_workers(1)  # It does its imports while the data is checked.
        from grilse.build.plan import Plan  # Imports pandas.

        plan = Plan(self.orders, self.formats, self._software, self.output.manifests())
        if refusals := [each for job in plan.jobs if job.text for each in too_large[job.text]]:
            raise InputError("\n".join(refusals))
        self.watcher.note(*plan.notes)
        return plan

    def _make(self, plan: "Plan", workers: Workers) -> Outcome:
        outcome = Outcome()
        calls = []
        for job in map(self._with_formats_kept, plan.jobs):
            if self._is_current(job.folder, job.fingerprint):
                outcome.current.append(job.folder)
            else:
                self._refuse_to_overwrite(job)
                calls.append(self._call(job))
        self.watcher.begin(len(calls))
        for call, result in workers.run(calls):
            job, staged, _ = call.arguments
            error = result if isinstance(result, Exception) else self._publish(job, staged, result)
            shutil.rmtree(staged, ignore_errors=True)
            if error:
                outcome.failed[job.label] = error
            else:
                outcome.built.append(job.folder)
            self.watcher.finish(job, error)
        reports = {job.folder: job.fingerprint for job in plan.jobs}
        record = {"request": self._request, "reports": reports, "notes": plan.notes}
        self.output.remember("plan", record | {"analyses": self._analyses})
        return outcome

    def _call(self, job: Job) -> Call:
        executed = self.output.executed(job.folder, job.analysis)
        if self.force:
            executed.unlink(missing_ok=True)
        return Call("grilse.build.report:make", (job, self.output.stage(), executed))

    def _with_formats_kept(self, job: Job) -> Job:
        """The job, plus the formats that its report already has if nothing else has changed."""
        before = self.output.manifest(job.folder)
        kept = before.formats if before.fingerprint == job.fingerprint else []
        return replace(job, formats=list(dict.fromkeys([*kept, *job.formats])))

    def _refuse_to_overwrite(self, job: Job) -> None:
        folder = self.output.root / job.folder
        made = [folder / name for name in self.output.manifest(job.folder).files]
        for path in self._data:
            if is_among(path, {*made, *(file.parent for file in made)}):
                raise InputError(
                    f"The data {path} is part of the report in {folder}, which is to be replaced. "
                    "Copy the data elsewhere, or choose another --out."
                )
        names = [f"report.{suffix}" for suffix in (*job.formats, "ipynb")]
        self.output.refuse_to_overwrite(job.folder, names)

    def _publish(self, job: Job, staged: Path, entry: dict[str, Any]) -> Exception | None:
        manifest = Manifest(job.fingerprint, job.formats, entry)
        try:
            kept = self.output.publish(staged, job.folder, manifest)
        except InputError as refusal:
            return refusal
        except OSError as fault:
            return NotebookError(f"{fault}. If a program has that file open, close it.")
        self.watcher.note(*(f"{job.label}: {note}" for note in entry.get("notes", [])))
        self.watcher.note(*(f"Kept your edited copy as {path}." for path in kept))
        return None

    def _refuse_foreign_index(self) -> None:
        for language in {order.language for order in self.orders}:
            if self.output.recall(_index_record(language)) is None:
                self.output.refuse_to_overwrite("", [language_prefix(language) + INDEX])

    def _write_indexes(self, workers: Workers, outcome: Outcome) -> None:
        """Write each front page that has been edited, or whose contents have changed."""
        pages = front_pages.pages(self.output.manifests())
        for language, entries in pages.items():
            name, record = language_prefix(language) + INDEX, _index_record(language)
            path, page = self.output.root / name, (entries, language, len(pages) > 1)
            contents = fingerprints.of_values(self._software, page, fingerprints.of_file(SCORECARD))
            if self.output.recall(record) == contents + fingerprints.of_file(path):
                continue
            self.output.remember(record, "")  # Marks the page as a build's, even if interrupted.
            call = Call("grilse.build.export:write_index", (path.parent, *page))
            [(_, result)] = workers.run([call])
            if isinstance(result, Exception):
                outcome.failed[name] = result
                self.watcher.note(f"{name} failed: {result}")
            else:
                self.output.remember(record, contents + fingerprints.of_file(path))


def _index_record(language: str) -> str:
    return "index" if language == ENGLISH else f"index-{language}"
