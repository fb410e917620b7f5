"""The Humber notebook, and the river notebook's sections on tagging and daily counts."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from grilse import scorecard
from grilse.errors import InputError

TAGGING = (
    "year,tags_applied,tags_returned,median_days_at_large,reporting_rate,trap_small,trap_large"
)

QUICK = {"simulated_seasons": 1, "draws": 200}


def humber(**parameters):
    return scorecard.run_notebook("humber", **QUICK, **parameters)


def brook(folder, **parameters):
    return scorecard.run_notebook("river", river="Test Brook", data=str(folder), **parameters)


def result(report, quantity, size, year):
    rows = report.results.set_index(["quantity", "size", "year"])
    return rows.loc[(quantity, size, year), ["value", "low", "high"]].astype(float).round().tolist()


def text(report, kind):
    blocks = (block for block in report.blocks if block["kind"] == kind)
    return " ".join(span["text"] for block in blocks for span in block["spans"])


def caveats(report):
    """A document warns in place; a river's report lists its sources of uncertainty."""
    items = (item for block in report.blocks for item in block.get("items", []))
    return " ".join([text(report, "warning"), *(span["text"] for item in items for span in item)])


def write_tags(folder, returned):
    (folder / "tagging.csv").write_text(f"{TAGGING}\n1999,300,{returned},0,0.5,200,20\n")
    (folder / "angling.csv").write_text("year,small_retained\n1999,400\n")


def write_days(folder, last_day_of_2004):
    dates = pd.concat(
        pd.date_range(f"{y}-06-01", f"{y}-08-31").to_series() for y in range(2001, 2005)
    )
    fish = np.round(1000 * stats.norm.pdf(np.arange(len(dates)) % 92, 44, 12))
    days = pd.DataFrame({"date": dates, "small": fish, "large": 0.0})
    days.loc["2003-07-10":"2003-07-11", ["small", "large"]] = np.nan
    days.loc[:last_day_of_2004].to_csv(folder / "daily_counts.csv", index=False)


def test_the_documents_results_for_1998():
    report = scorecard.run_notebook("humber", simulated_seasons=5)
    assert result(report, "returns", "small", 1998) == [9476, 6749, 14150]
    assert result(report, "returns", "large", 1998)[0] == 3542
    assert result(report, "percent_of_requirement", "all", 1998) == [88, 60, 135]
    assert "R² = 0.9094" in text(report, "paragraph")
    assert not text(report, "warning")
    labels = {block.get("label") for block in report.blocks}
    for kind, last in (("Table", 21), ("Figure", 15), ("Appendix", 7)):
        assert labels >= {f"{kind} {number}" for number in range(1, last + 1)}


def test_the_years_own_reporting_rate_changes_the_estimate(run_numbers):
    report = run_numbers("humber", reporting_rate=0.5, **QUICK)
    assert result(report, "returns", "small", 1998)[0] == 177 * 1285 // 30


def test_an_earlier_year_uses_nothing_later():
    report = humber(year=1994)
    assert report.results.year.max() == 1994
    assert "1998" not in text(report, "paragraph").partition("Mullins")[0]


def test_a_year_without_tagging_is_refused():
    with pytest.raises(InputError, match="no tagging row for Humber River in 1999"):
        humber(year=1999)


@pytest.mark.parametrize(("returned", "warned"), [(6, True), (7, False)])
def test_fewer_than_seven_recaptures_draw_a_warning(tmp_path, returned, warned):
    write_tags(tmp_path, returned)
    for report in (humber(year=1999, data=str(tmp_path)), brook(tmp_path)):
        assert result(report, "returns", "small", 1999)[0] == 300 * 400 // (2 * returned)
        assert ("biased high" in caveats(report)) == warned


def test_zero_recaptures_are_refused_unless_the_year_was_counted(tmp_path):
    write_tags(tmp_path, 0)
    with pytest.raises(InputError, match="zero recaptures"):
        brook(tmp_path)
    (tmp_path / "counts.csv").write_text("year,small,large\n1999,5000,100\n")
    assert result(brook(tmp_path), "returns", "small", 1999)[0] == 5000


def test_a_repaired_year_is_marked_and_a_season_in_progress_is_only_predicted(tmp_path):
    write_days(tmp_path, "2004-07-14")
    report = brook(tmp_path)
    assert report.frames["returns"].status.tolist() == ["complete", "complete", "adjusted"]
    assert "The count for 2003 is adjusted" in caveats(report)
    assert "season in progress" in text(report, "warning")
    assert "The 2004 season is in progress" in str(report.blocks[1]["passages"])
    assert result(report, "predicted_count", "small", 2004)[0] == pytest.approx(1000, rel=0.03)


def test_daily_counts_replace_the_weekly_figures_of_humber(tmp_path):
    days = pd.DataFrame({"date": pd.date_range("1998-06-01", periods=9), "large": 0})
    days["small"] = [0, 0, 0, 5, 50, 10, 0, 0, 0]
    days.to_csv(tmp_path / "daily_counts.csv", index=False)
    figures = {b["label"]: b["alt"] for b in humber(data=str(tmp_path)).blocks if "alt" in b}
    assert all("5 Jun" in figures[f"Figure {number}"] for number in (4, 7, 10))
