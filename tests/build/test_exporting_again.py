"""After a change of text, template or format, a report is exported without being run again."""

import io
import json
import zipfile
from pathlib import Path

import docx
import pytest

from grilse._project import request
from grilse.build.plan import Plan

COUNTS = "river,year,small,large\nAny Brook,2020,400,30\nOther Brook,2021,900,70\n"
# Each run of the notebook adds a line to the file `runs`.
CODE = """
with open("../runs", "a") as runs:
    print("Run", file=runs)
report.table("counts", one.counts, "Counts.", {"year": "Year", "small": "Small"})
report.figure("small", one.counts.plot(x="year", y="small"), "Small salmon.")
"""


def runs():
    return len(Path("runs").read_text().splitlines())


def comparable(files):
    """Without what differs between any two runs: times, and the id of papermill's own cell."""
    notebook = json.loads(files.pop("report.ipynb"))
    with zipfile.ZipFile(io.BytesIO(files.pop("report.docx"))) as word:
        files |= {f"report.docx/{name}": word.read(name) for name in word.namelist()}
    del files[".grilse.json"], files["report.docx/docProps/core.xml"]
    return files | {"cells": [(cell["source"], cell.get("outputs")) for cell in notebook["cells"]]}


@pytest.mark.slow
def test_the_files_equal_those_of_a_forced_build(workspace):
    def build(*options):
        status, said = workspace.run("build", "trial", "--jobs", "1", *options)
        return status, "1 built" in said

    workspace.notebook("trial", CODE)
    text = Path("text/trial.md")
    text.parent.mkdir()
    text.write_text("## Discussion\n\nA first {{ slip }}.")
    assert build("--format", "html") == (2, False)

    text.write_text("## Discussion\n\nA rate of {{ release_mortality }} [@doe2020].")
    Path("text/references.bib").write_text("@book{doe2020, author={Doe, J.}, year={2020}}")
    docx.Document().save("agency.docx")
    Path("grilse.toml").write_text('word_template = "agency.docx"')
    every = ("--format", "html,pdf,docx")
    assert (build(*every), runs()) == ((0, True), 1)
    exported = comparable(workspace.files("trial"))
    assert b"A rate of 0.1" in exported["report.html"]

    assert (build(*every, "--force"), runs()) == ((0, True), 2)
    forced = comparable(workspace.files("trial"))
    assert [name for name in exported | forced if exported.get(name) != forced.get(name)] == []


def test_the_notebook_runs_again_for_any_file_that_its_provenance_names(workspace):
    def job(**asked):
        orders = request.orders([], rivers=["Any Brook"], data=["counts.csv"], **asked)
        return Plan(orders, ["html"], "").jobs[0]

    Path("counts.csv").write_text(COUNTS)
    before = job()
    assert job(pairs=[("risk", "0.1")]).analysis != before.analysis
    Path("counts.csv").write_text(COUNTS.replace("900", "901"))
    assert job().fingerprint == before.fingerprint
    assert job().analysis != before.analysis
