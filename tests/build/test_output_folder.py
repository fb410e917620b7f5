"""A build replaces and deletes only what a build made."""

import signal
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

import pytest

from grilse.build.export import document
from grilse.build.output import Manifest, Output
from grilse.errors import InputError
from grilse.present.blocks import MIME

OLD = {"report.html": b"old", "report.pdf": b"old", "tables/a.csv": b"old"}
NEW = {"report.html": b"newer", "tables/b.csv": b"newer"}


@pytest.fixture
def output(workspace):
    output = Output(workspace.reports)
    with output.locked(on_wait=pytest.fail):
        publish(output, OLD, "old")
        yield output


def publish(output, files, fingerprint="new"):
    staged = output.stage()
    for name, content in files.items():
        (staged / name).parent.mkdir(exist_ok=True)
        (staged / name).write_bytes(content)
    return output.publish(staged, "gander", Manifest(fingerprint, ["html"], {"name": "gander"}))


def visible(workspace):
    return {name: text for name, text in workspace.files("gander").items() if name[0] != "."}


def test_stale_files_go_and_a_users_files_stay(workspace, output):
    (workspace.reports / "gander/tables/mine.csv").write_bytes(b"mine")
    publish(output, NEW)
    assert visible(workspace) == NEW | {"tables/mine.csv": b"mine"}


def test_an_edited_report_is_kept_beside_the_new_one(workspace, output):
    (workspace.reports / "gander/report.html").write_bytes(b"with comments")
    [kept] = publish(output, NEW)
    assert visible(workspace) == NEW | {kept.name: b"with comments"}


def test_a_users_file_in_the_way_is_refused(workspace, output):
    (workspace.reports / "gander/tables/b.csv").write_bytes(b"mine")
    with pytest.raises(InputError, match="not made by a build"):
        publish(output, NEW)
    assert visible(workspace) == OLD | {"tables/b.csv": b"mine"}


def test_a_table_can_change_its_case_on_a_disk_that_ignores_case(workspace, output):
    tables = workspace.reports / "gander/tables"
    with suppress(FileExistsError):  # On other disks, a link gives the file both names.
        (tables / "A.csv").hardlink_to(tables / "a.csv")
    publish(output, {"tables/A.csv": b"newer"})
    assert visible(workspace) == {"tables/A.csv": b"newer"}


def test_a_users_file_that_differs_only_by_case_is_refused(workspace, output):
    mine = workspace.reports / "gander/tables/A.csv"
    if mine.exists():
        pytest.skip("this disk ignores case")
    mine.write_bytes(b"mine")
    with pytest.raises(InputError, match="not made by a build"):
        publish(output, {"tables/A.csv": b"newer"})
    assert mine.read_bytes() == b"mine"


@pytest.mark.parametrize(
    ("platform", "files"),
    [
        ("linux", ["eggs", "Eggs-2", "aux", "COM1"]),
        ("win32", ["eggs", "Eggs-2", "aux-2", "COM1-2"]),
    ],
)
def test_each_table_has_a_file_that_the_system_can_hold(monkeypatch, platform, files):
    monkeypatch.setattr(document, "sys", SimpleNamespace(platform=platform))
    table = {"kind": "table", "label": "", "headers": [], "rows": []}
    outputs = [
        {"output_type": "display_data", "data": {MIME: table | {"name": name}}}
        for name in ("eggs", "Eggs", "aux", "COM1")
    ]
    cell = {"cell_type": "code", "source": "", "metadata": {}, "outputs": outputs}
    assert [each["file"] for each in document.read({"cells": [cell]}).all("table")] == files


@pytest.mark.parametrize("step", range(7))
def test_a_file_that_cannot_be_moved_leaves_the_old_report(workspace, output, monkeypatch, step):
    steps, replace = iter(range(99)), Path.replace

    def locked_once(source, destination):
        if next(steps) == step:
            raise PermissionError("open in a viewer")
        return replace(source, destination)

    monkeypatch.setattr(Path, "replace", locked_once)
    with pytest.raises(PermissionError):
        publish(output, NEW)
    assert visible(workspace) == OLD
    assert output.is_current("gander", "old", ["html"])


def test_ctrl_c_while_moving_files_waits_for_the_last(workspace, output, monkeypatch):
    replace = Path.replace

    def interrupted(source, destination):
        signal.raise_signal(signal.SIGINT)
        return replace(source, destination)

    monkeypatch.setattr(Path, "replace", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            publish(output, NEW)
    finally:
        signal.signal(signal.SIGINT, before)
    assert visible(workspace) == NEW


def test_a_report_is_current_only_while_it_is_whole(workspace, output):
    (workspace.reports / "gander/report.pdf").touch()
    assert output.is_current("gander", "old", ["html"])
    assert not output.is_current("gander", "new", ["html"])
    assert not output.is_current("gander", "old", ["html", "docx"])
    (workspace.reports / "gander/tables/a.csv").unlink()
    assert not output.is_current("gander", "old", ["html"])


def test_a_report_is_staged_with_the_permissions_of_any_new_folder(workspace, output):
    """On Windows, a file keeps those of the folder in which it was made."""
    (workspace.reports / "plain").mkdir()
    assert output.stage().stat().st_mode == (workspace.reports / "plain").stat().st_mode
