"""The tutorial works as written, and the table reference is up to date."""

import csv
import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"


def test_the_table_reference_matches_the_schemas():
    page = runpy.run_path(str(DOCS / "make_tables.py"))["page"]()
    written = (DOCS / "tables.md").read_text(encoding="utf-8")
    assert written == page, "Run `python docs/make_tables.py`."


def run(line, folder):
    """Run a line of the tutorial; return the folder it leaves us in, and what it prints."""
    program, *arguments = shlex.split(line)
    if program == "cd":
        return folder / arguments[0], ""
    command = [sys.executable, "-m", program, *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return folder, done.stdout


def test_the_tutorial(tmp_path):
    tutorial = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    folder, printed = tmp_path, ""
    for language, block in re.findall(r"```(\w+)\n(.*?)```", tutorial, re.DOTALL):
        counts = folder / "data" / "counts.csv"
        if language == "csv":
            counts.write_text(block)
        elif language == "text":
            assert printed == block
            counts.write_text(counts.read_text().replace("14,620", "1,462"))
        for line in block.splitlines() if language == "sh" else ():
            folder, printed = run(line, folder)
    pages = re.findall(r"`(reports/\S+)`", tutorial)
    assert len(pages) == 2
    assert all(
        (folder / page).with_suffix(end).exists() for page in pages for end in (".html", ".pdf")
    )
    with (folder / "reports/rivers/any-brook/results.csv").open(encoding="utf-8") as file:
        results = {(r["quantity"], r["year"], r["size"]): r["value"] for r in csv.DictReader(file)}
    assert float(results["returns", "2023", "small"]) == 1462
