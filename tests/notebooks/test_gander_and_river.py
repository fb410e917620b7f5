"""The Gander and river notebooks, run whole."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import grilse
from grilse import inputs
from grilse.errors import InputError
from grilse.present import topics
from grilse.scorecard import run_notebook


def result(report, quantity, size="all"):
    rows = report.results.query("quantity == @quantity and size == @size")
    return rows.set_index("year").value


def text(report):
    """All that a reader sees, without the CSV files."""
    shown = [
        {k: v for k, v in b.items() if k != "csv"} for b in report.blocks if b["kind"] != "record"
    ]
    return json.dumps(shown, ensure_ascii=False)


def kinds(report):
    return {block["name"]: block["kind"] for block in report.blocks if "name" in block}


def key_figures(report):
    return [figure["value"] for figure in report.blocks[1]["key_figures"]]


def write(folder, **tables):
    for name, rows in tables.items():
        (folder / f"{name}.csv").write_text(rows.replace(";", "\n"), encoding="utf-8")
    return str(folder)


def test_gander_as_published():
    report = run_notebook("gander")
    assert result(report, "percent_of_requirement").tolist() == approx(
        [44, 38, 36, 118, 128, 91, 95, 124], abs=1
    )
    assert result(report, "anticipated_returns", "small")[1997] == approx(29_700, abs=100)
    assert kinds(report)["run-timing"] == kinds(report)["condition"] == "missing"
    assert "10,637 small salmon returned" in text(report)


def test_gander_release_mortality_reaches_the_prose():
    report = run_notebook("gander", release_mortality=0.2)
    assert result(report, "spawners", "small")[1996] == approx(23946 - 2974 - 0.2 * 1153)
    assert "With 20% of released fish" in text(report)
    assert "20,741 small" in text(report)


@pytest.mark.parametrize("year", [1989, 1991, 1992, 1994])
def test_gander_in_an_earlier_year(year):
    report = run_notebook("gander", year=year)
    assert result(report, "returns").index.max() == year
    assert f"Egg deposition in {year}" in text(report)
    assert not re.search(r"\bnan\b|unknown small|(,|for|over) no year", text(report), re.IGNORECASE)


def test_gander_refuses_a_year_with_no_count():
    with pytest.raises(InputError, match="no returns for 1985"):
        run_notebook("gander", year=1985)


def test_gander_makes_the_items_whose_data_is_given(tmp_path):
    random = np.random.default_rng(0)
    length = random.normal(53, 3, 60)
    fish = {
        "year": [1990, 1995] * 30,
        "fork_length_cm": length,
        "weight_kg": length**3 / 9e4 * random.normal(1, 0.05, 60),
    }
    pd.DataFrame(fish).to_csv(tmp_path / "fish.csv", index=False)
    run = np.round(900 * np.exp(-(((np.arange(61) - 30) / 10) ** 2)))
    days = pd.DataFrame({"date": pd.date_range("1996-06-10", periods=61), "small": run})
    days.to_csv(tmp_path / "daily_counts.csv", index=False)
    report = run_notebook("gander", data=str(tmp_path))
    assert (kinds(report)["run-timing"], kinds(report)["condition"]) == ("figure", "table")
    assert "Fork length" in set(report.frames["moratorium-tests"].measure)


ANY_BROOK = {
    "counts": "year,small,large;2021,400,40;2022,500,50;2023,300,30",
    "angling": "year,section,small_retained,small_released;2023,below,20,10;2023,above,50,100",
    "rivers": "river,fluvial_units,lacustrine_ha;Any Brook,2000,100",
    "biology": "size,proportion_female,female_weight_kg,eggs_per_kg;"
    "small,0.7,1.6,1800;large,0.8,3.5,1800",
}


def test_a_river_never_heard_of(tmp_path):
    report = run_notebook("river", river="Any Brook", data=write(tmp_path, **ANY_BROOK))
    eggs = (300 - 50 - 10) * 0.7 * 1.6 * 1800 + 30 * 0.8 * 3.5 * 1800
    assert result(report, "percent_of_requirement")[2023] == approx(100 * eggs / 516_800)
    # 2022 was 550 and an estimated 21 / 300 × 500 below the fence. Only 2 years of 5 are known.
    assert key_figures(report) == ["351", "−40%", "Unknown", "123%", "Cautious"]
    assert "Declines of more than 30%" in text(report)


@pytest.mark.parametrize(
    ("change", "zone"),
    [
        ({"angling": "year,small_retained;2002,5"}, "Cautious at best"),
        ({"counts": "year,small,large,status;2023,300,30,partial"}, "Cautious at worst"),
        ({"counts": "year,small;2023,300"}, "Unknown"),
    ],
)
def test_the_zone_is_no_surer_than_the_data(tmp_path, change, zone):
    stock = grilse.assess("Any Brook", data=write(tmp_path, **ANY_BROOK | change))
    _label, said, _detail = topics.summary.key_figures(stock)[-1]
    assert said == zone


@pytest.mark.parametrize(
    "tables",
    [
        {"counts": "year,small,large;2023,0,0"},
        {"counts": "year,large;2020,3;2021,0;2023,4"},
        {"counts": "year,small,large,status;2022,5,1,partial;2023,6,1,partial"},
        {"angling": "year,small_retained;2023,12"},
        {"smolts": "year,smolts;2023,1200"},
        ANY_BROOK
        | {
            "counts": "year,small,large;" + ";".join(f"{y},0,0" for y in range(2005, 2020)),
            "angling": "year,small_retained;2019,0",
            "smolt_ages": "age,proportion;3,1",
        },
    ],
)
def test_thin_data_still_makes_a_clean_report(tmp_path, tables):
    report = run_notebook("river", river="Any Brook", data=write(tmp_path, **tables))
    assert "would give" in text(report)
    assert not re.search(r"\bnan\b|\binf\b|(,|for|over) no year|<NA>", text(report), re.IGNORECASE)


def test_the_newest_document_wins_and_the_others_are_shown(run_numbers):
    report = run_numbers("river", river="middle brook", year=1995)
    assert result(report, "returns", "small").index.max() == 1995
    row = report.frames["disagreements"].query("year == 1993 and size == 'Small'").iloc[0]
    assert (row["96/106"], row["2009/044"]) == (2226, 2247)
    assert result(report, "returns", "small")[1993] == 2247


def test_a_year_past_the_data_is_said_to_be():
    report = run_notebook("river", river="Lomond", year=2007)
    assert "no completed season of returns for 2007. This report assesses 2004" in text(report)


@pytest.mark.parametrize("river", inputs.load().river_names)
def test_every_bundled_river(river):
    report = run_notebook("river", river=river)
    assert (
        result(report, "spawners", "small")
        <= result(report, "returns", "small").reindex(result(report, "spawners", "small").index)
    ).all()
    assert not re.search(r"\bnan\b|\binf\b|(,|for|over) no year|<NA>", text(report), re.IGNORECASE)
