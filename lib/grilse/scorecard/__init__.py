"""Recomputed results against the printed ones. No calculation reads what is printed."""

from typing import TYPE_CHECKING, Any

from grilse.scorecard._recorded import CLASSES, headlines, recorded, totals

if TYPE_CHECKING:
    from grilse.present import Report

__all__ = ["CLASSES", "contents", "departures", "headlines", "recorded", "run_notebook", "totals"]

# These import on use: the front page reads `totals`, and must not wait for pandas.


def contents(report: "Report") -> None:
    """Open a document's report with a list of the original's tables and figures."""
    from grilse.scorecard import _sections

    _sections.contents(report)


def departures(report: "Report") -> None:
    """End a document's report with where it differs from print."""
    from grilse.scorecard import _sections

    _sections.departures(report)


def run_notebook(name: str, **parameters: Any) -> "Report":
    """Run a bundled notebook in this process, drawing nothing, and return its report."""
    from grilse.scorecard import _runner

    return _runner.run(name, parameters)
