"""The tutorial works as written, and the table reference is up to date."""

import csv
import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import docx
import pypdf
import pytest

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


def words_of(page):
    if page.suffix == ".pdf":
        text = " ".join(sheet.extract_text() for sheet in pypdf.PdfReader(page).pages)
    elif page.suffix == ".docx":
        text = " ".join(paragraph.text for paragraph in docx.Document(page).paragraphs)
    else:
        text = page.read_text(encoding="utf-8")
    return " ".join(text.split())


@pytest.mark.slow
def test_the_tutorial(tmp_path):
    tutorial = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    folder, printed = tmp_path, ""
    for prose, language, block in re.findall(r"(.*?)```(\w+)\n(.*?)```", tutorial, re.DOTALL):
        if language == "sh":
            for line in block.splitlines():
                folder, printed = run(line, folder)
        elif language == "text":
            assert printed == block
            counts = folder / "data" / "counts.csv"
            counts.write_text(counts.read_text().replace("14,620", "1,462"))
        else:
            file = re.findall(r"`(\S+\.\w+)`", prose)[-1]
            (folder / file).write_text(block, encoding="utf-8")
    pages = re.findall(r"`(\S*reports/\S+)`", tutorial)
    assert len(pages) == 4
    assert all((folder / page).exists() for page in pages)
    assert "What more data would add" in printed

    with (folder / "reports/rivers/any-brook/results.csv").open(encoding="utf-8") as file:
        results = {(r["quantity"], r["year"], r["size"]): r["value"] for r in csv.DictReader(file)}
    assert float(results["returns", "2023", "small"]) == 1462
    expected = {
        "rivers/any-brook": ["1,593", "(Doe and Roe 2020)", "Doe, J. and R. Roe. 2020."],
        "region": ["Salmon in our rivers in 2023", "2024/01", "417 salmon, is the river to watch"],
    }
    for report, phrases in expected.items():
        for suffix in ("html", "pdf", "docx"):
            words = words_of(folder / "reports" / report / f"report.{suffix}")
            lacking = [each for each in ["B. Author", "Discussion", *phrases] if each not in words]
            assert lacking == [], (report, suffix)
    assert "The run was at least 435 fish" in words_of(folder / pages[-1])
    assert "../rivers/any-brook/report.html" in words_of(folder / pages[-2])
