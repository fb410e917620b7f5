"""The river and region notebooks of each release, and today's, write what was released."""

import pytest

import grilse
from grilse.present import Report, topics

from . import snapshots

# A mark has rows only for the years that are bounds, and an estimated loss now lifts these.
LIFTED = {
    "river-gander": ["catch_is_unknown", "eggs_are_maximum"],
    "river-humber": ["eggs_are_maximum"],
    "river-western-arm": ["returns_are_minimum"],
}


@pytest.mark.parametrize(("release", "report"), snapshots.cases(snapshots.RIVERS))
def test_the_notebook_runs_and_writes_the_released_outputs(release, report):
    lifted = [f"{report} results.csv quantities: {mark}" for mark in LIFTED.get(report, ())]
    assert [each for each in snapshots.lost_outputs(release, report) if each not in lifted] == []


@pytest.mark.parametrize("report", LIFTED)
def test_those_marks_are_written_where_losses_are_not_estimated(report):
    stock = grilse.assess(**snapshots.REPORTS[report][1], estimate_losses=False)
    marks = Report("Marks", {}, stock.records)
    topics.spawners.record_caveats(marks, stock)
    assert set(LIFTED[report]) <= set(marks.results["quantity"])
