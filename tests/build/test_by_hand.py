"""Outside a build, a project gives a notebook and `grilse.assess` what a build would."""

import json
import re
from pathlib import Path

import nbformat
import pytest
from click.testing import CliRunner
from nbclient import NotebookClient

import grilse
from grilse._paths import NOTEBOOKS
from grilse._project import IN_BUILD, config, request
from grilse.build import kernels
from grilse.build.plan import Plan
from grilse.cli import main
from grilse.errors import InputError
from grilse.present.blocks import MIME

COUNTS = "river,year,small,large\nOther Brook,2019,900,70\nAny Brook,2020,400,30\n"
PROJECT = """
data = ["data"]
languages = ["fr"]
[parameters]
release_mortality = 0.12
ratio_years = 3
title = { en = "Ours", fr = "Nos" }
[river."any brook"]
release_mortality = 0.15
"""


@pytest.fixture
def new(workspace, monkeypatch):
    """A new project, from the folder in which JupyterLab runs its notebooks."""
    CliRunner().invoke(main, ["init", "."])
    monkeypatch.chdir("notebooks")
    return workspace.path


@pytest.fixture
def project(new):
    (new / "data" / "counts.csv").write_text(COUNTS)
    (new / "grilse.toml").write_text(PROJECT)
    return new


def run(*cells, namespace=None):
    namespace = namespace or {"In": [""]}
    for cell in cells:
        namespace["In"].append(cell)
        exec("from __future__ import annotations\n" + cell, namespace)
    return namespace


def cell(report, **edits):
    """The bundled parameters cell, with other values typed into it."""
    cells = json.loads((NOTEBOOKS / f"{report}.ipynb").read_bytes())["cells"]
    source = next("".join(c["source"]) for c in cells if "parameters" in str(c["metadata"]))
    for name, value in edits.items():
        source = re.sub(rf"(?m)^({name}: .*? = ).*", rf"\g<1>{value!r}", source)
    return source


def settings(report, *later, **edits):
    return grilse.project_settings(report, run(cell(report, **edits), *later))


@pytest.mark.parametrize(
    ("report", "folder"), [("river", "fr/rivers/any-brook"), ("region", "fr/region")]
)
def test_a_notebook_takes_the_values_that_the_build_gives(project, monkeypatch, report, folder):
    by_hand = settings(report)
    monkeypatch.chdir(project)
    jobs = Plan(request.orders([report], project=config.read()), ["pdf"], "").jobs
    built = next(job.values for job in jobs if job.folder == folder)
    assert {name: by_hand[name] for name in by_hand.changed} == built
    assert (built["title"], built["data"]) == ("Nos", [str(Path("../data"))])


def test_the_notebook_says_what_it_took(project, capsys):
    namespace = run(cell("river", ratio_years=5))
    grilse.project_settings("river", namespace)
    said = capsys.readouterr().out
    assert "river = 'Any Brook'" in said and "release_mortality = 0.15" in said
    assert "ratio_years" not in said
    assert (namespace["river"], namespace["ratio_years"]) == ("Any Brook", 5)


def test_the_first_river_is_the_first_named_that_has_data_by_the_year(project):
    assert settings("river", year=2019)["river"] == "Other Brook"
    (project / "grilse.toml").write_text('rivers = ["WAB", "Any Brook"]' + PROJECT)
    assert settings("river")["river"] == "Western Arm Brook"


def test_what_the_user_sets_wins_even_if_it_is_the_default(project):
    assert settings("river", river="Other Brook")["release_mortality"] == 0.12
    assert settings("river", release_mortality=0.3)["release_mortality"] == 0.3
    own = cell("river") + "\nriver = 'Gander River'\nrelease_mortality = 0.10\ndata = None"
    chosen = grilse.project_settings("river", run(own))
    assert [chosen[name] for name in ("river", "release_mortality", "data", "ratio_years")] == [
        *("Gander River", 0.1, None, 3)
    ]
    assert settings("region", release_mortality=0.3)["river_settings"]["Any Brook"] == {
        "ratio_years": 3
    }


def test_a_cell_that_is_run_again_does_not_keep_the_projects_old_values(project):
    namespace = run(cell("river"))
    grilse.project_settings("river", namespace)
    (project / "grilse.toml").write_text(PROJECT.replace("0.15", "0.2"))
    assert grilse.project_settings("river", namespace)["release_mortality"] == 0.2
    namespace["river"] = "Other Brook"  # as a loop would
    assert grilse.project_settings("river", namespace)["release_mortality"] == 0.12


def test_a_new_project_shows_the_example_unless_another_river_is_named(new, capsys):
    assert settings("river")["river"] == "Example Brook"
    assert "the made-up example" in capsys.readouterr().out
    assert settings("region")["data"] == settings("river", river="pretend brook")["data"]
    assert settings("river", river="Middle Brook")["data"] is None


@pytest.mark.parametrize("where", ["papermill", "build", "no project"])
def test_no_project_is_read(project, monkeypatch, capsys, where):
    if where == "build":
        monkeypatch.setenv(IN_BUILD, "1")
    if where == "no project":
        (project / "grilse.toml").unlink()
    chosen = settings("river", *["# Parameters\nseed = 1\n"] * (where == "papermill"))
    assert (chosen["river"], chosen["data"], chosen["ratio_years"]) == ("Gander River", None, 4)
    assert capsys.readouterr().out == ""


def test_assess_reads_a_project_only_when_it_is_given_one(project, monkeypatch):
    stock = grilse.assess("ANY BROOK", project=project, ratio_years=4)
    assert (stock.assumptions.release_mortality, stock.assumptions.ratio_years) == (0.15, 4)
    assert stock.returns.loc[2020, "small"] == 400
    monkeypatch.chdir(project)
    assert grilse.assess("Other Brook", project=".").assumptions.release_mortality == 0.12
    with pytest.raises(InputError, match="no river"):
        grilse.assess("Any Brook")
    with pytest.raises(InputError, match=r"no grilse\.toml in data"):
        grilse.assess("Any Brook", project="data")


def edit_river_notebook(project, cell_type, source):
    path = project / "notebooks" / "river.ipynb"
    notebook = json.loads(path.read_bytes())
    notebook["cells"].append({"cell_type": cell_type, "source": source, "metadata": {}})
    path.write_text(json.dumps(notebook))


def test_the_region_is_told_when_the_river_notebook_has_other_code(project, monkeypatch):
    def told():
        with monkeypatch.context() as moved:
            moved.chdir(project)
            [job] = Plan(request.orders(["region"], project=config.read()), ["pdf"], "").jobs
        passed = settings("region", "# Parameters\nseed = 1\n")
        return job, [each.get("river_is_edited") for each in (settings("region"), passed)]

    edit_river_notebook(project, "markdown", "A remark.")
    before, by_hand = told()
    assert ("river_is_edited" in before.values, by_hand) == (False, [False, False])
    edit_river_notebook(project, "code", "stock.spawners = stock.spawners * 0.9")
    after, by_hand = told()
    assert (after.values["river_is_edited"], by_hand) == (True, [True, True])
    assert after.fingerprint != before.fingerprint


def test_the_region_is_told_of_a_default_that_is_computed(project, monkeypatch):
    path = project / "notebooks" / "river.ipynb"
    text = path.read_text(encoding="utf-8")
    path.write_text(text.replace("Proportion = 0.25", "Proportion = 1 / 5"), encoding="utf-8")
    monkeypatch.chdir(project)
    [job] = Plan(request.orders(["region"], project=config.read()), ["pdf"], "").jobs
    assert job.values["river_is_edited"]
    assert job.values["river_settings"]["Any Brook"].keys() == {"release_mortality", "ratio_years"}


def shown(notebook, kind):
    outputs = (output for cell in notebook["cells"] for output in cell.get("outputs", []))
    blocks = (output.get("data", {}).get(MIME, {}) for output in outputs)
    return [block for block in blocks if block.get("kind") == kind]


def run_all(report):
    """As JupyterLab runs it: in a kernel, in the notebook's own folder, with nothing passed."""
    notebook = nbformat.read(f"{report}.ipynb", as_version=4)
    return NotebookClient(notebook, kernel_manager_class=kernels.Fresh).execute()


@pytest.mark.slow
def test_run_all_in_a_new_project_gives_the_figures_of_its_build(new, workspace):
    with (new / "grilse.toml").open("a") as file:
        file.write('[river."Example Brook"]\nrelease_mortality = 0.15\n')
    notebook = run_all("river")
    assert "release_mortality = 0.15" in json.dumps([c.get("outputs") for c in notebook.cells[:6]])

    status, said = workspace.run("build", "--river", "Example Brook", "--format", "html")
    assert status == 0, said
    [record] = shown(notebook, "record")
    built = workspace.files("rivers/example-brook")
    assert record["results"].encode() == built["results.csv"]
    assert record["provenance"] == json.loads(built["provenance.json"])
    assert record["provenance"]["parameters"]["release_mortality"] == 0.15


@pytest.mark.slow
def test_the_tutorials_change_of_a_step_reaches_the_build(new, workspace):
    tutorial = (NOTEBOOKS.parent / "docs" / "tutorial.md").read_text(encoding="utf-8")
    usual, changed = re.findall(r"`(stock\.spawners = .*?)…", tutorial)
    before, after = re.search(r"from (\d+)% of the requirement to (\d+)%", tutorial).groups()
    assert round(grilse.assess("Example Brook", project=new).percent[2024]) == int(before)
    copy = Path("river.ipynb")
    copy.write_bytes(copy.read_bytes().replace(usual.encode(), changed.encode()))

    one_river = ["river", "region", "--river", "Example Brook", "--format", "html"]
    status, said = workspace.run("build", *one_river)
    assert status == 0, said
    assert "Example Brook: spawners" in said
    river, region = (
        workspace.files(folder)["report.html"].decode()
        for folder in ("rivers/example-brook", "region")
    )
    assert "The author changed the standard calculation of the spawners." in river
    assert f"Egg deposition in 2024 was {after}%" in river
    assert "river notebook differs from the standard" in region


@pytest.mark.slow
def test_run_all_of_the_region_warns_of_an_edited_river_notebook(project):
    (project / "grilse.toml").write_text('data = ["data"]')
    edit_river_notebook(project, "code", "stock.spawners = stock.spawners * 0.9")
    notebook = run_all("region")
    assert "river notebook differs from the standard" in json.dumps(shown(notebook, "warning")[0])
    rivers = shown(notebook, "record")[0]["headline"]["rivers"]
    assert [each["river"] for each in rivers] == ["Any Brook"]  # The only one counted in 2020.
