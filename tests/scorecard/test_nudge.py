"""The nudge moves what was recovered, and nothing that is printed."""

from collections import Counter

import pytest

from grilse.documents import DOCUMENTS
from grilse.scorecard import _nudge, _printed
from grilse.scorecard._printed import Recovered


def kept(rows):
    total = Counter()
    for row in rows:
        total[row["river"], row["year"]] += int(row["small_retained"] or 0)
    return total


@pytest.mark.parametrize("share", [0.1, -0.1])
@pytest.mark.parametrize("name", ["gander", "eight_rivers"])
def test_catch_moves_between_sections_and_keeps_its_printed_total(name, share):
    rows = _printed.read_rows(DOCUMENTS[name].folder / "angling.csv")
    recovered = Recovered(what="", table="angling", columns=["small_retained"])
    moved = _nudge.nudged(rows, recovered, lambda: share)
    assert kept(moved).items() <= kept(rows).items()
    before, after = (
        kept(row for row in each if row["section"] == "below") for each in (rows, moved)
    )
    assert (sum(after.values()) - sum(before[year] for year in after)) * share > 0


def test_only_recovered_cells_move_and_by_at_least_one_fish():
    rows = [
        {"river": "A", "year": "1990", "small": small, "origin": origin}
        for small, origin in (("200", "derived"), ("2", "derived"), ("", "derived"), ("200", ""))
    ]
    recovered = Recovered(what="", table="removals", columns=["small"])
    moved = _nudge.nudged(rows, recovered, lambda: -0.1)
    assert [row["small"] for row in moved] == ["180", "1", "", "200"]


def test_derived_rows_cannot_be_left_out_of_the_nudge():
    document = DOCUMENTS["gander"]
    printed = _printed.read(document.folder / "printed")
    assert _nudge.unlisted(document, printed) == []
    (fault,) = _nudge.unlisted(document, printed.model_copy(update={"recovered": []}))
    assert fault.startswith("angling.csv has derived rows")
