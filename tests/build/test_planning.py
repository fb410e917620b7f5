"""What a command line asks for, and which reports a change makes stale. No kernel is started."""

import os
import shutil

import pytest
from click.testing import CliRunner

from grilse import inputs, scorecard
from grilse._paths import DATA, NOTEBOOKS
from grilse._project import request
from grilse.build import fingerprints
from grilse.build.output import Manifest, Output
from grilse.build.plan import RIVERS_READ, TABLES_BORROWED, Plan
from grilse.build.workers import Workers
from grilse.cli import main
from grilse.errors import InputError

COUNTS = "river,year,small,large\nAny Brook,2020,400,30\nOther Brook,2021,900,70\n"


@pytest.fixture
def counts(workspace):
    path = workspace.path / "data" / "counts.csv"
    path.parent.mkdir()
    path.write_text(COUNTS)
    return path


def plan(*names, **asked):
    orders = request.orders(names, **asked)
    return Plan(orders, ["html"], fingerprints.of_software())


def marks(*names, **asked):
    return {job.folder: job.fingerprint for job in plan(*names, **asked).jobs}


def changed(before, after):
    return {folder for folder in after if after[folder] != before.get(folder)}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("gandr", "Did you mean gander"),
        ("--river Midle-Brook", "Did you mean Middle Brook"),
        ("gander -p release_mortalty 0.2", "Did you mean release_mortality"),
        ("gander -p release_mortality 20", "release_mortality cannot be '20'"),
        ("gander --year 94", "a year, such as"),
        ("gander --year 2005", "no returns for Gander River in 2005"),
        ("gander --year 1994 -p year 1995", "given twice"),
        ("gander --format html,rtf", "not one of html, pdf, docx"),
        ("gander --data nowhere", "nowhere"),
        ("humber --river Gander", "does not apply to humber"),
        ("--river Gander -p neighbours Exploits,Midle-Brook", "Did you mean Middle Brook"),
        ("--river Gander --year 1900", "no data in or before 1900 for Gander River"),
        ("--river Gander --data data", "-5"),
    ],
)
def test_bad_input_is_exit_2_before_any_notebook_runs(counts, monkeypatch, arguments, message):
    counts.write_text(COUNTS.replace("400", "-5"))
    monkeypatch.setattr(Workers, "start_workers", lambda *_: None)
    monkeypatch.setattr(Workers, "run", lambda *_: pytest.fail("a notebook ran"))
    result = CliRunner().invoke(main, ["build", *arguments.split()])
    assert result.exit_code == 2, result.output
    assert message in result.output
    assert not (counts.parents[1] / "reports").exists()


def test_a_file_with_no_river_column_belongs_to_one_river_or_is_refused(counts):
    counts.write_text("year,small,large\n2020,400,30\n")
    [job] = plan(rivers=["Any Brook"], data=["data"]).jobs
    assert job.folder == "rivers/any-brook"
    with pytest.raises(InputError, match="river"):
        plan("gander", "river", rivers=["Any Brook"], data=["data"])


def test_a_users_own_index_page_is_not_replaced(workspace):
    (workspace.path / "index.html").write_text("My page")
    result = CliRunner().invoke(main, ["build", "gander", "--out", "."])
    assert (result.exit_code, "not made by a build" in result.output) == (2, True)
    assert (workspace.path / "index.html").read_text() == "My page"


def test_the_default_is_each_document_the_region_and_each_river(workspace):
    folders = set(marks())
    documents = {folder for folder in folders if not folder.startswith("rivers/")}
    assert documents == {"gander", "humber", "eight-rivers", "trends", "island", "region"}
    assert {"rivers/middle-brook", "rivers/harrys-river"} <= folders


def test_two_spellings_of_a_river_are_one_report(workspace):
    [job] = plan(rivers=["WAB", "western arm brook"]).jobs
    assert (job.folder, job.values) == ("rivers/western-arm-brook", {"river": "Western Arm Brook"})


def test_a_parameter_goes_to_the_notebooks_that_declare_it(workspace):
    workspace.notebook("mine", parameters="depth: Positive = 1\nnote = 'x'")
    pairs = [("depth", "2"), ("release_mortality", "0.2")]
    mine, gander = request.orders(["mine", "gander"], pairs=pairs)
    assert (mine.values, gander.values) == ({"depth": 2.0}, {"release_mortality": 0.2})


def test_a_notebook_in_the_working_folder_is_preferred_and_finds_the_data(workspace, counts):
    path = workspace.notebook("eight_rivers")
    [job] = plan("eight_rivers", data=["data"]).jobs
    assert (job.notebook, job.folder) == (path, "eight-rivers")
    assert (job.directory / job.values["data"][0]).samefile(counts.parent)


def test_data_on_another_windows_drive_is_given_by_its_whole_path(workspace, counts, monkeypatch):
    def across_drives(*_):
        raise ValueError("path is on mount 'D:', start on mount 'C:'")

    workspace.notebook("mine")
    with monkeypatch.context() as patched:
        patched.setattr(os.path, "relpath", across_drives)
        [order] = request.orders(["mine"], data=["data"])
        assert order.data == [counts.parent.resolve()]


def test_data_among_a_reports_files_is_refused_however_its_path_is_spelt(workspace, monkeypatch):
    output = Output(workspace.reports)
    staged = output.stage()
    (staged / "counts.csv").write_text(COUNTS)
    output.publish(staged, "gander", Manifest("old", ["html"], {"name": "gander"}))
    # A link stands for the same path in other capitals, which macOS does not resolve.
    (workspace.path / "counts.csv").hardlink_to(workspace.reports / "gander" / "counts.csv")
    monkeypatch.setattr(Workers, "start_workers", lambda *_: None)
    monkeypatch.setattr(Workers, "run", lambda *_: pytest.fail("a notebook ran"))
    result = CliRunner().invoke(main, ["build", "gander", "--data", "counts.csv"])
    assert (result.exit_code, "is part of the report" in result.output) == (2, True)


def test_a_text_is_found_whatever_the_case_of_its_name(workspace):
    text = workspace.path / "text"
    text.mkdir()
    (text / "Gander.MD").write_text("Ours.")
    planned = plan("gander")
    assert planned.jobs[0].text.name == "Gander.MD"
    assert not [note for note in planned.notes if "is not used" in note]

    if not (text / "gander.md").exists():  # Only some disks can hold both.
        (text / "gander.md").write_text("Also ours.")
        planned = plan("gander")
        assert planned.jobs[0].text.name == "gander.md"
        assert "text/Gander.MD is not used, as gander.md is. Join them." in planned.notes


def test_rivers_that_differ_only_by_case_are_one_report(workspace, counts):
    counts.write_text(COUNTS.replace("Other Brook", "ANY BROOK"))
    [job] = plan(rivers=["Any Brook", "ANY BROOK"], data=["data"]).jobs
    assert job.folder == "rivers/any-brook"


def test_rivers_with_no_data_by_the_year_are_skipped_aloud(workspace, counts):
    planned = plan("river", data=["data"], year="2020")
    rivers = {job.river for job in planned.jobs}
    assert ("Any Brook" in rivers, "Other Brook" in rivers) == (True, False)
    assert any("Skipped" in note and "Other Brook" in note for note in planned.notes)


def test_one_rivers_new_count_makes_only_its_reports_stale(workspace, counts):
    before = marks("river", "gander", data=["data"])
    counts.write_text(COUNTS.replace("400", "401"))
    after = marks("river", "gander", data=["data"])
    assert changed(before, after) == {"rivers/any-brook"}
    counts.write_text(COUNTS.replace("400", "401") + "Gander River,1996,23000,1700\n")
    stale = changed(after, marks("river", "gander", data=["data"]))
    assert stale == {"gander", "rivers/gander-river"}


def test_a_named_neighbours_new_count_makes_the_report_stale(workspace, counts):
    asked = {"rivers": ["Gander"], "data": ["data"], "pairs": [("neighbours", "any brook")]}
    before = marks(**asked)
    counts.write_text(COUNTS.replace("900", "901"))
    assert marks(**asked) == before
    counts.write_text(COUNTS.replace("400", "401"))
    assert changed(before, marks(**asked)) == {"rivers/gander-river"}


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("gander", {}),
        ("humber", {"draws": 200, "simulated_seasons": 20}),
        ("river", {"river": "Humber River"}),
        ("river", {"river": "Western Arm Brook", "neighbours": ["Any Brook"]}),
    ],
)
def test_a_notebook_reads_only_what_its_fingerprint_covers(counts, monkeypatch, name, values):
    read, table = set(), inputs.Records.__getattr__

    def watched(records, table_name):
        rows = table(records, table_name)
        borrowed = name == "river" and table_name in TABLES_BORROWED and not records.name
        if "river" in rows and not (borrowed and not records.has_user_data):
            read.add(records.name or f"every river's {table_name}")
        return rows

    monkeypatch.setattr(inputs.Records, "__getattr__", watched)
    scorecard.run_notebook(name, data=str(counts), **values)
    assert read == set(RIVERS_READ.get(name) or [values["river"], *values.get("neighbours", [])])


@pytest.mark.parametrize(
    "file",
    [
        "library/methods/escapement.py",
        "library/templates/report.typ",
        "bundled/gander/counts.csv",
        "notebooks/gander.ipynb",
        "notebooks/my_helpers.py",
    ],
)
def test_a_change_to_any_source_is_noticed(workspace, monkeypatch, file):
    shutil.copytree(NOTEBOOKS, workspace.path / "notebooks")
    shutil.copytree(DATA, workspace.path / "bundled")
    monkeypatch.setattr(fingerprints, "DATA", workspace.path / "bundled")
    monkeypatch.setattr(fingerprints, "_LIBRARY", workspace.path / "library")
    path = workspace.path / file
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch()
    before = marks("gander")
    path.touch()
    assert marks("gander") == before
    path.write_bytes(path.read_bytes() + b"\n")
    assert changed(before, marks("gander")) == {"gander"}


def test_a_change_of_parameter_or_package_is_noticed(workspace, monkeypatch):
    before = marks("gander")
    assert changed(before, marks("gander", pairs=[("release_mortality", "0.2")]))
    (workspace.path / "pandas-99.0.dist-info").mkdir()
    monkeypatch.syspath_prepend(workspace.path)
    assert changed(before, marks("gander"))
