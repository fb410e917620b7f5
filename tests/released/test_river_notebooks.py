"""The river and region notebooks of each release, and today's, write what was released."""

import pytest

from . import snapshots


@pytest.mark.parametrize(("release", "report"), snapshots.cases(snapshots.RIVERS))
def test_the_notebook_runs_and_writes_the_released_outputs(release, report):
    assert snapshots.lost_outputs(release, report) == []
