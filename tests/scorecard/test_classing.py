"""The scorecard's checks can fail, and the committed scorecard is current."""

import tomllib

import pandas as pd
import pytest
from click.testing import CliRunner

from grilse import inputs, scorecard
from grilse.cli import main
from grilse.documents import DOCUMENTS
from grilse.present import Report
from grilse.scorecard import _circles, _compare, _markdown, _verify
from grilse.scorecard._printed import Printed, Value
from grilse.scorecard._recomputed import Run

EXPLAINED = 'where = { name = ["x"] }\nslip = "s"'


def run_of(values):
    report = Report("", {}, inputs.load("trends"))
    report.keep("f", values if hasattr(values, "__len__") else {"x": values})
    return Run(report)


def card(folder, recomputed, rule="", with_slip=None, *, slip="", csv="x,12.5", nudged=()):
    folder = folder / "printed"
    folder.mkdir(exist_ok=True)
    (folder / "f.csv").write_text(csv if csv.startswith("name") else f"name,value\n{csv}\n")
    text = f'[slips.s]\nwhat = "w"\n{slip}\n[[item]]\nlabel = "T"\n[[item.compare]]\nframe = "f"\n'
    rules = [rule] if isinstance(rule, str) else rule
    text += "".join(f"[[item.compare.rule]]\n{each}\n" for each in rules if each)
    printed, rerun = Printed(**tomllib.loads(text)), run_of(with_slip)
    found = list(
        _compare.verdicts(
            folder, printed, run_of(recomputed), lambda _: rerun, [run_of(n) for n in nudged]
        )
    )
    circles = list(_circles.faults(folder, "s", printed.slips["s"], found, rerun))
    return _verify.Card(DOCUMENTS["gander"], printed, found, flaws=circles)


def kinds(found):
    return [verdict.kind for verdict in found.verdicts]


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
        (1.25, 'unexplained = "u"\nrepair = "1.25"', None, "unexplained"),
        (1.35, 'unexplained = "u"\nrepair = "1.25"', None, "new difference"),
    ],
)
def test_classes(tmp_path, recomputed, rule, with_slip, kind):
    found = card(tmp_path, recomputed, rule, with_slip)
    assert kinds(found) == [kind]
    assert bool(found.faults()) == (kind == "new difference")


def test_a_rule_that_nothing_needs_is_a_fault(tmp_path):
    assert "no value needs" in card(tmp_path, 12.5, 'unexplained = "u"').faults()[0]


@pytest.mark.parametrize(
    "slip",
    [
        'edits = [["n = count", "n = 12.5"]]\nfeeds = { "12.5" = "Table 1" }',
        'parameters = { eggs = 12500000 }\nfeeds = { "12500000" = "Table 1" }',
        'data = ["s"]\nfeeds = { "12.5" = "Table 1" }',
    ],
)
def test_a_slip_that_feeds_in_what_it_explains_is_caught(tmp_path, slip):
    (tmp_path / "counts.csv").write_text("river,year,small,large\nA,1992,800,13\n")
    (tmp_path / "printed/slips/s").mkdir(parents=True)
    (tmp_path / "printed/slips/s/counts.csv").write_text("river,year,small,large\nA,1992,800,12.5")
    (fault,) = card(tmp_path, 13, EXPLAINED, 12.5, slip=slip).faults()
    assert "feeds in the 12.5 that it explains" in fault


def test_a_slip_must_say_where_its_numbers_are_printed(tmp_path):
    slip = 'edits = [["n[1992] = 51 + 2", "n[1992] = 51 + 49"]]'
    (fault,) = card(tmp_path, 13, EXPLAINED, 12.5, slip=slip).faults()
    assert "feeds in 49, and does not say where" in fault
    assert not card(tmp_path, 13, EXPLAINED, 12.5, slip=slip + '\nfeeds = { 49 = "p. 3" }').faults()


@pytest.mark.parametrize(("fed", "caught"), [(49, True), (1393, False)])
def test_a_slip_solved_from_a_printed_result_is_caught(tmp_path, fed, caught):
    # A catch of 49 is chosen to give the printed 1,393 spawners; feeding those in is open.
    found = card(
        tmp_path,
        {"x": 13, "spawners": 1392},
        [EXPLAINED, 'where = { name = ["spawners"] }\nunexplained = "u"'],
        {"x": 12.5, "spawners": 1393},
        slip=f'edits = [["a", "{fed}"]]\nfeeds = {{ {fed} = "Table 13" }}',
        csv="x,12.5\nspawners,1393",
    )
    assert ["was solved from it" in fault for fault in found.faults()] == [True] * caught


@pytest.mark.parametrize(("high", "kind"), [(0.12, "explained"), (0.15, "new difference")])
def test_one_run_must_give_both_ends_of_an_interval(tmp_path, high, kind):
    def interval(low, high):
        return pd.DataFrame({"name": ["x"], "rate_low": [low], "rate_high": [high]})

    csv = "name,rate_low,rate_high\nx,0.08,0.12\n"
    found = card(tmp_path, interval(0.06, 0.12), EXPLAINED, interval(0.08, high), csv=csv)
    assert kinds(found) == [kind, kind]


def test_a_value_that_a_nudge_moves_off_print_is_carried_and_counted_apart(tmp_path):
    own = {"x": 12.5, "y": 7, "z": 3}
    nudged = [own | {"x": 12.52}, own | {"y": 8}]
    rule = 'where = { name = ["z"] }\ncarried = "c"'
    found = card(tmp_path, own, rule, csv="x,12.5\ny,7\nz,3", nudged=nudged)
    assert kinds(found) == ["reproduced", "carried", "carried"]
    written = _markdown.scorecard([found])
    assert "| 97/41 | 1 | 1 | 2 |" in written
    assert "Of all 3\nprinted results compared, 33.3% are." in written


def test_a_claim_is_taken_from_the_frames_and_is_a_headline_in_an_abstract(tmp_path):
    claims = [
        {"says": "", "printed": printed, "here": here}
        for printed, here in (
            ("1981", "highest_since(frame('f').ratio, 1996)"),
            ("1988", "highest_since(frame('f').ratio, 1996)"),
            ("2", "rank(frame('f').ratio, 1996)"),
            ("2", "rank(frame('lost').ratio, 1996)"),
        )
    ]
    printed = Printed(item=[{"label": "Abstract", "claim": claims}])
    run = run_of(pd.DataFrame({"year": [1981, 1988, 1996], "ratio": [5.0, 3.7, 3.9]}))
    found = list(_compare.verdicts(tmp_path, printed, run))
    assert [verdict.kind for verdict in found] == ["reproduced", "new difference"] * 2
    assert {verdict.result.level for verdict in found} == {"headline"}


@pytest.mark.parametrize(
    ("text", "near", "far"), [("2.96e4", 29641, 29660), ("<0.01", 0.009, 0.01)]
)
def test_rounded_figures_and_bounds(text, near, far):
    assert Value({}, "", text).agrees(near)
    assert not Value({}, "", text).agrees(far)


@pytest.mark.slow
def test_no_new_difference_and_no_stale_scorecard(tmp_path):
    result = CliRunner().invoke(main, ["verify", "--out", str(tmp_path)])
    assert result.exit_code == 0, result.output
    written = (tmp_path / "scorecard.md").read_text(encoding="utf-8")
    assert written == scorecard.recorded(), "Run `grilse verify` and commit reports/scorecard.md."
