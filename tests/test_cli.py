import subprocess
import sys

import pandas as pd
import pytest
from click.testing import CliRunner

from grilse._paths import NOTEBOOKS
from grilse.build import export
from grilse.cli import main


def test_help_imports_no_command(workspace):
    status, said = workspace.run("--help", PYTHONPROFILEIMPORTTIME="1")
    assert status == 0
    assert "Run the notebooks" in said
    assert "grilse.errors" in said
    assert "pydantic" not in said
    assert "pandas" not in said


@pytest.mark.parametrize("name", ["build", "check", "init", "list", "verify"])
def test_each_command_has_help(name):
    result = CliRunner().invoke(main, [name, "--help"])
    assert (result.exit_code, "Usage:" in result.output) == (0, True)


def test_list_shows_reports_parameters_and_rivers(workspace):
    counts = "river,year,small\nAny Brook,2019,410\nAny Brook,2021,380\n"
    (workspace.path / "counts.csv").write_text(counts)
    said = " ".join(CliRunner().invoke(main, ["list", "--data", "counts.csv"]).output.split())
    assert "eight-rivers (Eight rivers, 1995" in said
    assert "release_mortality = 0.1" in said
    assert "Any Brook 2019–2021" in said


@pytest.mark.slow
def test_plain_papermill_runs_the_river_notebook_from_anywhere(workspace):
    papermill = [sys.executable, "-m", "papermill", NOTEBOOKS / "river.ipynb", "out.ipynb"]
    values = ["-p", "river", "Middle Brook", "-p", "year", "1995"]
    said = subprocess.run([*papermill, *values], capture_output=True, text=True, errors="replace")
    assert said.returncode == 0, said.stderr
    assert "unknown parameter" not in said.stderr

    export.write_report(workspace.path / "out.ipynb", workspace.reports, [])
    returns = pd.read_csv(workspace.reports / "results.csv").query("quantity == 'returns'")
    assert (set(returns["river"]), returns["year"].max()) == ({"Middle Brook"}, 1995)
