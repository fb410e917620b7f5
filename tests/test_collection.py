"""pytest passes over some names of files and folders in silence, and their tests never run."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
A_TEST = re.compile(r"^\s*(async )?def test", re.MULTILINE)


@pytest.mark.slow
def test_every_file_with_a_test_is_collected():
    written = {
        path.relative_to(ROOT).as_posix()
        for path in (ROOT / "tests").rglob("*.py")
        if A_TEST.search(path.read_text(encoding="utf-8"))
    }
    command = [sys.executable, "-m", "pytest", "--collect-only", "--verbosity=-1"]
    listing = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace")
    assert listing.returncode == 0, listing.stdout
    collected = {line.split("::")[0] for line in listing.stdout.splitlines() if "::" in line}
    assert collected == written
