"""A small part of tests/benchmarks/account.py: the assessment, judged on rivers of known truth.

Each threshold is the benchmark's target, eased by two standard errors of a sample of this size.
So these tests catch a broken mechanism; only the benchmark can show a near miss.
"""

import math
import runpy
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

BENCHMARK = runpy.run_path(str(Path(__file__).parents[1] / "benchmarks" / "account.py"))
RIVERS = 10
GAPS = [
    "this year's angling not in",
    "catch below missing for three",
    "fence ends, spawners counted",
    "random sources and gaps",
]


def allowance(share, n):
    """Two standard errors of a `share` of `n`."""
    return 2 * math.sqrt(share * (1 - share) / n)


@pytest.fixture(scope="module")
def results():
    return BENCHMARK["score"](GAPS, RIVERS)


def ways(results):
    return dict(list(results.groupby("way")))


def test_intervals_hold_the_truth_in_every_way_of_recording(results):
    least = BENCHMARK["HELD"][0]
    for way, rows in ways(results).items():
        intervals = rows["intervals"].sum()
        assert intervals >= rows["years"].sum() / 2, way
        assert rows["held"].sum() / intervals >= least - allowance(least, intervals), way


def test_named_catches_break_the_limit_no_more_often_than_stated(results):
    # The ways share their rivers, so the river is the unit of the sample.
    excess = (results["true_risk"] - results["stated_risk"]).groupby(results["river"]).mean()
    assert excess.mean() <= 2 * excess.sem()


def test_a_gap_rarely_raises_the_catch(results):
    most = BENCHMARK["MOST_RAISED"]
    for way, rows in ways(results).items():
        assert rows["raised"].mean() <= most + allowance(most, len(rows)), way


def test_most_rivers_with_a_gap_still_get_advice(results):
    least = BENCHMARK["LEAST_ADVISED"]
    for way, rows in ways(results).items():
        named, on_whole = (rows[["catch", "whole_catch"]] > 0).sum()
        assert on_whole >= 4, "too few catches are named on whole records to judge by"
        assert named / on_whole >= least - allowance(least, on_whole), way
