"""The advice in the river report: repeatable, blind to later years, and sound on thin data."""

import json
import re
import runpy
from pathlib import Path

import pandas as pd
import pytest

import grilse
from grilse.scorecard import run_notebook

BENCHMARK = Path(__file__).parents[1] / "benchmarks" / "forecast.py"
LIMITS = ["value", "low", "high"]
BIOLOGY = "river,size,proportion_female,female_weight_kg,eggs_per_kg\nA,small,0.7,1.6,1800"


def result(report, quantity):
    rows = report.results
    return rows[rows["quantity"] == quantity].set_index(["year", "size"])[LIMITS]


def results_csv(report):
    return report.results.to_csv()


def prose(report):
    """All that the report shows, as one text."""
    shown = [block for block in report.blocks if block["kind"] != "record"]
    return json.dumps(shown, ensure_ascii=False)


def with_tables(folder, river, **tables):
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text + "\n")
    return run_notebook("river", river=river, data=str(folder))


@pytest.fixture(scope="module")
def gander():
    return run_notebook("river", river="Gander River", year=1996)


def test_the_same_seed_gives_the_same_results_and_another_moves_only_the_limits(
    gander, run_numbers
):
    again = run_numbers("river", river="Gander River", year=1996)
    other = run_numbers("river", river="Gander River", year=1996, seed=99)
    assert results_csv(again) == results_csv(gander) != results_csv(other)
    pd.testing.assert_series_equal(other.results["value"], gander.results["value"])


def test_status_keeps_its_value_and_gains_limits(gander):
    value, low, high = result(gander, "percent_of_requirement").loc[1996, "all"]
    eggs = result(gander, "eggs").at[(1996, "all"), "value"]
    assert value == pytest.approx(100 * eggs / 46.211e6, rel=1e-3)  # the requirement in 97/41
    assert low < value < high
    assert "not a management decision" in prose(gander)


def test_every_methods_hindcasts_are_written_as_numbers_of_fish(gander):
    [table] = [block for block in gander.blocks if block.get("name") == "hindcasts"]
    assert not re.search(r'"\d{5}"', json.dumps(table))
    assert len(re.findall(r'"\d\d,\d{3}"', json.dumps(table))) > 20


def test_the_benchmark_scores_the_forecast_that_the_report_gives(gander):
    scored = runpy.run_path(str(BENCHMARK))["as_reported"]("Gander River", 1996)["small"]
    reported = result(gander, "forecast_returns").loc[1997, "small"]
    assert list(reported) == [scored.value, scored.low, scored.high]


def test_neither_a_later_year_nor_a_users_other_river_changes_the_advice(
    gander, run_numbers, tmp_path
):
    (tmp_path / "returns.csv").write_text(
        "river,year,small,large\nGander River,1997,90000,9000\nExploits River,1995,99999,1\n"
    )
    changed = run_numbers("river", river="Gander River", year=1996, data=str(tmp_path))
    assert results_csv(changed) == results_csv(gander)
    pd.testing.assert_frame_equal(
        changed.frames["harvest-options"], gander.frames["harvest-options"]
    )


def among_neighbours(folder, latest, neighbours, later=900, run=run_notebook):
    """Ash River's report for 2023, when its neighbours' steady runs of 1,000 came to `latest`."""
    runs = {"Ash River": [480, 530, 500, 800], "Birch Brook": [990, 1010, 1000, latest, later]}
    runs["Cedar Creek"] = runs["Birch Brook"]
    rows = [f"{name},{2020 + i},{n}" for name, fish in runs.items() for i, n in enumerate(fish)]
    (folder / "counts.csv").write_text("\n".join(["river,year,small", *rows]))
    return run("river", river="Ash River", data=str(folder), neighbours=neighbours)


def test_a_good_year_shared_with_named_neighbours_lowers_the_forecast(run_numbers, tmp_path):
    names = "birch brook, Cedar Creek, Ash River, Birch Brook"
    own = among_neighbours(tmp_path, 1000, names, run=run_numbers)
    shared = among_neighbours(tmp_path, 1600, names)
    forecasts = [result(r, "forecast_returns").at[(2024, "small"), "value"] for r in (own, shared)]
    assert forecasts[0] > 1.02 * forecasts[1]
    assert "the neighbours named, Birch Brook and Cedar Creek." in prose(shared)
    poor_later = among_neighbours(tmp_path, 1600, names, later=300, run=run_numbers)
    assert results_csv(poor_later) == results_csv(shared)


def test_a_neighbour_with_no_run_in_the_year_or_with_a_slip_is_named(tmp_path):
    said = prose(among_neighbours(tmp_path, 100000, "Exploits, Birch Brook"))
    assert "in 2023 are unknown for Exploits River," in said
    assert "the data supplied for Birch Brook, which may contain errors" in said


def test_naming_a_bundled_river_as_a_neighbour_does_not_count_it_twice():
    named = grilse.assess("Gander River", year=1996, neighbours="Conne River")
    pd.testing.assert_frame_equal(named.forecast, grilse.assess("Gander River", year=1996).forecast)


def test_three_recent_years_with_no_catch_on_record_get_a_forecast_but_no_catch(tmp_path):
    report = with_tables(
        tmp_path,
        "A",
        counts="river,year,small,large\nA,2021,900,0\nA,2022,1100,0\nA,2023,1000,0",
        rivers="river,egg_requirement\nA,1000000",
        biology=BIOLOGY,
    )
    value, low, high = result(report, "forecast_returns").loc[2024, "small"]
    assert low < 900 < value < 1100 < high
    assert result(report, "largest_catch").empty
    for warning in (
        "at most 202%",
        "may be in the critical zone",
        "caught once",
        "eggs are left out",
    ):
        assert warning in prose(report)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["2022,500,5,", "2023,600,7,"], "There is no forecast for 2024"),
        (["2023,600,7,partial"], "No trend can be estimated"),
        (
            [f"{year},0,0," for year in range(2015, 2024)],
            "The stock is in the critical zone, so no retention option",
        ),
        ([f"{year},,12," for year in range(2015, 2024)], "12 large salmon"),
        (
            [f"{year},700,," for year in range(2015, 2024)],
            "no clear trend over 2015–2023: the estimated change is 0%",
        ),
        (
            ["2018,800,9,", "2019,0,0,", "2021,950,4,", "2023,40,0,partial"],
            "their total returns were last known in 2021",
        ),
    ],
)
def test_thin_data_gives_plain_words_and_no_stray_numbers(tmp_path, rows, said):
    report = with_tables(
        tmp_path,
        "A",
        counts="\nA,".join(["river,year,small,large,status", *rows]),
        rivers="river,egg_requirement\nA,1000000",
        biology=BIOLOGY + "\nA,large,0.7,3.1,1800",
    )
    assert said in prose(report)
    assert not re.search(r"\b(nan|inf)\b", prose(report), re.IGNORECASE)
