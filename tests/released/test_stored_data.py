"""Data and a project stored with each release read and build the same."""

import html
import json
import re

import pandas as pd
import pytest

from . import snapshots
from .snapshots import HERE, entries, lost


@pytest.mark.parametrize(
    ("release", "data"),
    [("c4f166c", "example"), ("c4f166c", "template.xlsx"), ("cdb264b", "project/data")],
)
def test_the_released_inputs_read_the_same(release, data):
    now = snapshots.as_read(HERE / release / data)
    for table, released in json.loads((HERE / release / "as_read.json").read_bytes())[data].items():
        places = [now[table]["columns"].index(column) for column in released["columns"]]
        assert [[row[i] for i in places] for row in now[table]["data"]] == released["data"], table


def test_a_build_writes_the_released_files(workspace):
    river = ("--river", "Example Brook", "--data", str(HERE / "c4f166c/example"))
    status, said = workspace.run("build", "river", *river, "--format", "html,pdf,docx")
    assert status == 0, said
    assert lost(entries(["c4f166c"], "files.txt"), workspace.files("")) == []


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    return snapshots.build_project(tmp_path_factory.mktemp("project"))


def test_the_project_builds_the_same_files(reports):
    assert lost(entries(["cdb264b"], "project_files.txt"), snapshots.files(reports)) == []


def test_the_project_gives_the_same_estimates(reports):
    released = pd.read_csv(HERE / "cdb264b/estimates.csv", index_col=[0, 1, 2])["value"]
    pd.testing.assert_series_equal(snapshots.estimates(reports).reindex(released.index), released)


@pytest.mark.parametrize(
    ("folder", "passages"),
    [
        (
            "rivers/example-brook",
            [
                "A. Author",
                "The fence was new.",
                "The fence was out for a morning.",
                "The river rose overnight.",
                "Example Brook had 1,469 salmon in 2024, and 1,262 small ones in 2019",
                "(Doe 2020)",
                "Low water and made-up salmon",
                "The fence, in outline.",
            ],
        ),
        ("region", ["Salmon in our rivers", "Example Brook had 1,469 salmon."]),
        ("fr/rivers/example-brook", ["La barrière était neuve en 2024."]),
        ("fr/region", ["Le saumon de nos rivières"]),
    ],
)
def test_the_reports_have_the_authors_text(reports, folder, passages):
    page = (reports / folder / "report.html").read_text(encoding="utf-8")
    text = " ".join(html.unescape(re.sub(r"<[^>]*>", "", page)).split())
    assert [passage for passage in passages if passage not in text] == []
