import os
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pandas as pd
import pytest
import yaml
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def by_name(lines):
    return {canonicalize_name(r.name): r.specifier for r in map(Requirement, lines)}


def test_the_conda_environment_agrees_with_pyproject():
    *conda, through_pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    listed = by_name(line for line in conda + through_pip["pip"] if line != "--editable .")
    python = f"python{PROJECT['requires-python']}"
    assert listed == by_name([*PROJECT["dependencies"], python, "pip"])


def test_every_dependency_is_pinned_within_its_range_and_by_no_url():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    assert not any(pin.url for pin in pins)
    assert {clause.operator for pin in pins for clause in pin.specifier} == {"=="}
    wanted = by_name(PROJECT["dependencies"] + PROJECT["optional-dependencies"]["test"])
    for name, allowed in wanted.items():
        versions = [clause.version for pin in pins if pin.name == name for clause in pin.specifier]
        assert versions, name
        assert all(version in allowed for version in versions), name


@pytest.mark.slow
def test_a_wheel_builds_gander_away_from_the_checkout(workspace, tmp_path):
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    where = "from grilse import _paths; print(_paths.DATA)"
    environment = os.environ | {"PYTHONPATH": str(site)}
    data = subprocess.check_output([sys.executable, "-c", where], env=environment, text=True)
    assert Path(data.strip()) == site / "grilse" / "_bundled" / "data"

    status, said = workspace.run("build", "gander", PYTHONPATH=str(site))

    assert status == 0, said
    results = pd.read_csv(workspace.reports / "gander" / "results.csv")
    percent = results.query("quantity == 'percent_of_requirement' and size == 'all'")
    by_year = percent.set_index("year")["value"][list(range(1989, 1997))]
    assert list(by_year) == pytest.approx([44, 38, 36, 118, 128, 91, 95, 124], abs=1)
    assert workspace.files("gander")["report.pdf"].startswith(b"%PDF")
