"""A whole build: make the reports that are stale, then the front page."""

import shutil
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

from grilse._paths import SCORECARD
from grilse.build import fingerprints, interrupts
from grilse.build.jobs import Job, NotebookError
from grilse.build.output import Manifest, Output
from grilse.build.request import Order
from grilse.build.workers import Call, Workers
from grilse.errors import InputError

INDEX = "index.html"


class Watcher(Protocol):
    def note(self, text: str) -> None: ...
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
        data = list(dict.fromkeys(path for order in self.orders for path in order.data))
        waiting = f"Waiting for another build into {self.output.root} to finish."
        with (
            interrupts.as_ctrl_c(),
            self.output.locked(on_wait=lambda: self.watcher.note(waiting)),
            Workers(self.jobs, [str(path) for path in data]) as workers,
        ):
            self._refuse_foreign_index()
            software = fingerprints.of_software()
            request = self._fingerprint(software, data)
            outcome = self._unchanged(request) or self._make(workers, software, request, data)
            self._write_index(workers, software, outcome)
        return outcome

    def _fingerprint(self, software: str, data: list[Path]) -> str:
        """A hash of all that goes into the plan, which is quicker to take than the plan."""
        orders = [(fingerprints.of_notebook(o.notebook), o) for o in self.orders]
        files = fingerprints.of_bundled_data(), fingerprints.of_user_data(data)
        return fingerprints.of_values(software, orders, files)

    def _unchanged(self, request: str) -> Outcome | None:
        last = self.output.recall("plan")
        if self.force or not last or last["request"] != request:
            return None
        reports = last["reports"]
        if not all(self.output.is_current(f, mark, self.formats) for f, mark in reports.items()):
            return None
        for note in last["notes"]:
            self.watcher.note(note)
        return Outcome(current=list(reports))

    def _make(self, workers: Workers, software: str, request: str, data: list[Path]) -> Outcome:
        workers.hire(1)  # It does its imports while the data is checked.
        from grilse.build.plan import Plan  # Imports pandas.

        plan = Plan(self.orders, self.output, self.formats, software)
        for note in plan.notes:
            self.watcher.note(note)
        outcome = Outcome()
        calls = []
        for job in plan.jobs:
            if not self.force and self.output.is_current(job.folder, job.fingerprint, job.formats):
                outcome.current.append(job.folder)
            else:
                self._refuse_to_overwrite(job, data)
                calls.append(Call("grilse.build.execute:make_report", (job, self.output.stage())))
        self.watcher.begin(len(calls))
        for call, result in workers.run(calls):
            job, staged = call.arguments
            self._publish(job, staged, result, outcome)
        reports = {job.folder: job.fingerprint for job in plan.jobs}
        self.output.remember("plan", {"request": request, "reports": reports, "notes": plan.notes})
        return outcome

    def _refuse_to_overwrite(self, job: Job, data: list[Path]) -> None:
        folder = self.output.root / job.folder
        for path in data:
            if path.resolve().is_relative_to(folder.resolve()):
                raise InputError(
                    f"The data {path} is in {folder}, where a report is to be written. "
                    "Move the data, or choose another --out."
                )
        names = [f"report.{suffix}" for suffix in (*job.formats, "ipynb")]
        self.output.refuse_to_overwrite(job.folder, names)

    def _publish(self, job: Job, staged: Path, result: Any, outcome: Outcome) -> None:
        error = result if isinstance(result, Exception) else None
        if not error:
            try:
                manifest = Manifest(job.fingerprint, job.formats, entry=result)
                for path in self.output.publish(staged, job.folder, manifest):
                    self.watcher.note(f"Kept your edited copy as {path}.")
            except InputError as refusal:
                error = refusal
            except OSError as fault:
                error = NotebookError(f"{fault}. If a program has that file open, close it.")
        if error:
            outcome.failed[job.label] = error
        else:
            outcome.built.append(job.folder)
        shutil.rmtree(staged, ignore_errors=True)
        self.watcher.finish(job, error)

    def _refuse_foreign_index(self) -> None:
        if self.output.recall("index") is None:
            self.output.refuse_to_overwrite("", [INDEX])

    def _write_index(self, workers: Workers, software: str, outcome: Outcome) -> None:
        root = self.output.root
        entries = [manifest.entry for manifest in self.output.manifests().values()]
        sources = [software, entries, fingerprints.of_file(SCORECARD)]
        state = fingerprints.of_values(sources, fingerprints.of_file(root / INDEX))
        if not entries or (state == self.output.recall("index") and not self.force):
            return
        self.output.remember("index", "")
        [(_, result)] = workers.run([Call("grilse.build.export:write_index", (root, entries))])
        if isinstance(result, Exception):
            outcome.failed[INDEX] = result
            self.watcher.note(f"{INDEX} failed: {result}")
        else:
            state = fingerprints.of_values(sources, fingerprints.of_file(root / INDEX))
            self.output.remember("index", state)
