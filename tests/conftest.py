"""Which tests are slow; and a working folder with small notebooks, to run `grilse` in."""

import gc
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

# Each core has a process of its own, so NumPy's threads would only contend for them.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(variable, "1")
# At Python's own threshold, a notebook spends a tenth of its time looking for garbage.
gc.set_threshold(100_000)

TESTS = Path(__file__).parent
# Folders and files whose tests are all slow. Elsewhere, give a test `@pytest.mark.slow`.
SLOW = (
    "build/export/test_export_browser.py",
    "build/export/test_own_cells.py",
    "build/test_planning.py",
    "build/test_running.py",
    "notebooks",
    "released",
)
# The longest start first, so that the processes end together.
FIRST = ("scorecard", "test_user_docs.py", "released", "notebooks", "build", "present", "methods")


@pytest.hookimpl(tryfirst=True)  # before `-m` chooses by the marks
def pytest_collection_modifyitems(items):
    def is_in(item, path):
        return item.path.is_relative_to(TESTS / path)

    def turn(item):
        return next((n for n, path in enumerate(FIRST) if is_in(item, path)), len(FIRST))

    for item in items:
        if any(is_in(item, path) for path in SLOW):
            item.add_marker("slow")
    items.sort(key=turn)


IMPORTS = """\
import os, pathlib, time
from grilse import inputs, parameters
from grilse.parameters import Paths, Proportion, River, Year
from grilse.present import Report
"""
PARAMETERS = """\
river: River = "Gander River"  # The river
year: Year = None  # The last year
data: Paths = None  # Your data
release_mortality: Proportion = 0.1  # Share of released fish that die
"""
OPENING = """\
settings = parameters.check(globals())
one = inputs.load("gander", data=data, year=year).river(river)
report = Report("A trial", settings, one, river=one.name)
report.record("release_mortality", release_mortality)
"""


class Workspace:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.reports = path / "reports"

    def notebook(self, name: str, code: str = "", parameters: str = PARAMETERS) -> Path:
        """A notebook that makes a very short report, and runs `code` as its fifth cell."""
        sources = [IMPORTS, parameters, OPENING, "## The trial", code, "report.finish()"]
        cells = [
            {"cell_type": "code", "execution_count": None, "outputs": [], "source": source}
            for source in sources
        ]
        cells[3] = {"cell_type": "markdown", "source": sources[3]}
        for number, cell in enumerate(cells):
            cell |= {"id": f"c{number}", "metadata": {"tags": ["parameters"] * (number == 1)}}
        metadata = {"kernelspec": {"name": "python3", "display_name": "", "language": "python"}}
        notebook = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
        path = self.path / "notebooks" / f"{name}.ipynb"
        path.parent.mkdir(exist_ok=True)
        path.write_text(json.dumps(notebook), encoding="utf-8")
        return path

    def start(self, *arguments: str, **environment: str) -> subprocess.Popen:
        return subprocess.Popen(
            [sys.executable, "-m", "grilse", *arguments],
            cwd=self.path,
            env=os.environ | {"PYTHONUTF8": "1"} | environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )

    def run(self, *arguments: str, **environment: str) -> tuple[int, str]:
        """The exit status of `grilse ARGUMENTS`, and all that it printed."""
        process = self.start(*arguments, **environment)
        said, _ = process.communicate()
        return process.returncode, said

    def files(self, folder: str) -> dict[str, bytes]:
        root = self.reports / folder
        paths = [path for path in root.rglob("*") if path.is_file()]
        return {path.relative_to(root).as_posix(): path.read_bytes() for path in paths}


@pytest.fixture
def workspace(tmp_path, monkeypatch) -> Workspace:
    # The braces are there because papermill reads a path as a format string.
    path = tmp_path / "my {field} work"
    path.mkdir()
    monkeypatch.chdir(path)
    return Workspace(path)
