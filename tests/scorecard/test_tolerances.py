"""The island's tolerances are computed, not chosen."""

import math
from functools import cache

import pytest

from grilse.documents import DOCUMENTS
from grilse.scorecard import _printed, _runner


@pytest.mark.slow
def test_each_tolerance_is_three_monte_carlo_errors():
    folder = DOCUMENTS["island"].folder / "printed"
    printed = _printed.read(folder)

    @cache
    def limits(**parameters):
        report = _runner.run("island", parameters, numbers_only=True)
        return report.frames["rate-limits"].set_index(["rate", "year"])

    tolerant = [result for result in _printed.results(folder, printed) if result.rule("because")]
    assert tolerant
    for result in tolerant:
        slip = rule.slip if (rule := result.rule("slip")) else ""
        rate, year = result.value.key.values()
        row = limits(**printed.slips[slip].parameters if slip else {}).loc[rate, int(year)]
        ways = [result.value.column]
        if slip == "other-weighting":
            ways.append(f"un{ways[0]}".replace("unun", ""))
        allowed = [round(3 * row[f"{w}_error"] * math.sqrt(1 / 500 + 1 / 10_000), 4) for w in ways]
        assert result.rule("because").tolerance in allowed
