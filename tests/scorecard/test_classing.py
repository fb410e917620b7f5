"""The scorecard's checks can fail, and the committed scorecard is current."""

import tomllib

import pytest
from click.testing import CliRunner

from grilse import inputs, scorecard
from grilse.cli import main
from grilse.documents import DOCUMENTS
from grilse.present import Report
from grilse.scorecard import _compare, _verify
from grilse.scorecard._printed import Printed, Value


def report_of(value):
    report = Report("", {}, inputs.load("trends"))
    report.keep("f", {"x": value})
    return report


def card(folder, recomputed, rule="", with_slip=None):
    (folder / "f.csv").write_text("name,value\nx,12.5\n")
    text = '[slips.s]\nwhat = "w"\n[[item]]\nlabel = "T"\n[[item.compare]]\nframe = "f"\n'
    printed = Printed(**tomllib.loads(text + (f"[[item.compare.rule]]\n{rule}" if rule else "")))
    found = _compare.verdicts(
        folder, printed, report_of(recomputed), lambda _: report_of(with_slip)
    )
    return _verify.Card(DOCUMENTS["gander"], printed, list(found))


@pytest.mark.parametrize(
    ("recomputed", "rule", "with_slip", "kind"),
    [
        (12.54, "", None, "reproduced"),
        (12.56, "", None, "new difference"),
        (float("nan"), "", None, "new difference"),
        (12.6, 'tolerance = 0.1\nbecause = "b"', None, "reproduced"),
        (12.7, 'tolerance = 0.1\nbecause = "b"', None, "new difference"),
        (12.5, 'carried = "c"', None, "carried"),
        (13, 'carried = "c"', None, "new difference"),
        (13, 'slip = "s"', 12.5, "explained"),
        (13, 'slip = "s"', 12.9, "new difference"),
        (13, 'unexplained = "u"', None, "unexplained"),
    ],
)
def test_classes(tmp_path, recomputed, rule, with_slip, kind):
    found = card(tmp_path, recomputed, rule, with_slip)
    assert [verdict.kind for verdict in found.verdicts] == [kind]
    assert bool(found.faults()) == (kind == "new difference")


def test_a_rule_that_nothing_needs_is_a_fault(tmp_path):
    assert "no value needs" in card(tmp_path, 12.5, 'unexplained = "u"').faults()[0]


@pytest.mark.parametrize(
    ("text", "near", "far"), [("2.96e4", 29641, 29660), ("<0.01", 0.009, 0.01)]
)
def test_rounded_figures_and_bounds(text, near, far):
    assert Value({}, "", text).agrees(near)
    assert not Value({}, "", text).agrees(far)


def test_no_new_difference_and_no_stale_scorecard(tmp_path):
    result = CliRunner().invoke(main, ["verify", "--out", str(tmp_path)])
    assert result.exit_code == 0, result.output
    written = (tmp_path / "scorecard.md").read_text(encoding="utf-8")
    assert written == scorecard.recorded(), "Run `grilse verify` and commit reports/scorecard.md."
