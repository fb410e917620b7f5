"""The river report on a user's data, where a figure could mislead."""

import re

import numpy as np
import openpyxl
import pandas as pd
import pytest

import grilse
from grilse import inputs
from grilse.methods import periods, run_timing
from grilse.present import topics
from grilse.scorecard import run_notebook

ANY_BROOK = {
    "counts": "year,small,large;2021,400,40;2022,500,50;2023,300,30",
    "angling": "year,section,small_retained,small_released;2023,above,50,100",
    "rivers": "river,egg_requirement;Any Brook,500000",
    "biology": "size,eggs_per_spawner;small,2000;large,5000",
}


def write(parent, tables):
    (folder := parent / "mine").mkdir()
    for name, rows in tables.items():
        (folder / f"{name}.csv").write_text(rows.replace(";", "\n"), encoding="utf-8")
    return str(folder)


@pytest.fixture
def assess(tmp_path):
    def run(tables, river="Any Brook", **parameters):
        return run_notebook("river", river=river, data=write(tmp_path, tables), **parameters)

    return run


def prose(report):
    paragraphs = [
        each for passage in report.blocks[1]["passages"] for each in passage["paragraphs"]
    ]
    for block in report.blocks:
        paragraphs += [block.get("spans", []), *block.get("items", []), *block.get("notes", [])]
        paragraphs += [[{"text": cell}] for row in block.get("rows", []) for cell in row["cells"]]
    return " ".join(span["text"] for spans in paragraphs for span in spans)


def key_figures(report):
    return [(figure["value"], figure["detail"]) for figure in report.blocks[1]["key_figures"]]


def days(year, counted=91):
    run = np.round(40 * np.exp(-(((np.arange(91) - 45) / 14) ** 2)))
    dates = pd.date_range(f"{year}-06-01", periods=counted)
    return "".join(f";{date:%F},{fish},1" for date, fish in zip(dates, run, strict=False))


def test_the_key_figures_limits_allow_for_default_biology(assess):
    report = assess(ANY_BROOK)  # (240 × 2,000 + 30 × 5,000) / 500,000
    (percent, detail), (zone, _chance) = key_figures(report)[3:]
    limits = [int(limit) for limit in detail.split()[-1].rstrip("%").split("–")]
    assert (percent, zone) == ("126%", "Cautious")
    # The borrowed 16%, and the chance in how many of 240 and of 30 spawners are female.
    reach = 1.96 * np.hypot(0.16 * 126, np.hypot(96 / 240**0.5, 30 / 30**0.5))
    assert limits == pytest.approx([126 - reach, 126 + reach], abs=2)
    assert "vary between years with a standard deviation of 16%" in prose(report)
    assert "2008–2022" not in prose(report)


def test_the_year_can_be_followed_from_count_to_spawners(run_numbers, tmp_path):
    tables = {
        "angling": ANY_BROOK["angling"] + ";2023,below,20,10;2023,outside,500,0",
        "removals": "year,section,kind,small,large;2023,above,broodstock,20,5;2023,below,food,7,",
    }
    report = run_numbers("river", river="Any Brook", data=write(tmp_path, ANY_BROOK | tables))
    steps = report.frames["returns-to-spawners"]
    assert steps.small.tolist() == pytest.approx([300, 28, 328, 70, 11, 27, 220])
    assert steps.large.tolist() == pytest.approx([30, 0, 30, 0, 0, 5, 25])
    assert report.results.query("quantity == 'losses_are_estimated'").year.tolist() == [2021, 2022]


def test_a_bound_is_a_bound_wherever_it_is_given(assess):
    report = assess({"counts": "year,small,large;2024,1800,150"}, "Middle Brook")
    assert key_figures(report)[3:] == [
        ("215%", "of the requirement, at most"),
        ("Healthy at best", "reference points 100% and 150%"),
    ]
    assert "Egg deposition in 2024 was at most 215%" in prose(report)
    assert re.search(
        "none is added to the returns, though other years have one. [^.]*2024", prose(report)
    )
    assert "au mieux dans la zone saine" in prose(report)


def test_a_partial_count_is_not_said_to_have_missed_the_requirement(assess):
    counts = ANY_BROOK["counts"] + ";2024,(100),(3)"
    report = assess(ANY_BROOK | {"counts": counts}, estimate_losses=False)
    table = next(block for block in report.blocks if block.get("name") == "egg-deposition")
    assert table["rows"][-1]["cells"][-3:-1] == ["(43.0)", "(Critical)"]
    text = prose(report)
    assert "The shortfall in 2024 may be due to a partial count." in text
    assert "could be far higher or lower" in text
    assert "Egg deposition in 2024 has no interval, as the run and losses are in doubt" in text


def test_part_of_a_season_does_not_displace_a_published_total(tmp_path):
    data = write(tmp_path, {"daily_counts": "date,small,large" + days(2008, 45)})
    _label, *returns = topics.summary.key_figures(grilse.assess("Middle Brook", data=data))[0]
    assert returns == ["2,310", "2,167 small, 143 large"]


@pytest.mark.parametrize(
    ("status", "large", "used"),
    [("complete", 9, 90), ("adjusted", 9, 100), ("complete", np.nan, 100)],
)
def test_later_days_displace_a_count_only_if_they_are_as_good(status, large, used):
    count = {"year": [2020], "small": 100, "large": 10, "status": "complete", "layer": 0}
    from_days = count | {"small": 90, "large": large, "status": status, "layer": 1}
    both = run_timing.with_season_counts(
        pd.DataFrame(count), pd.DataFrame(from_days), pd.DataFrame()
    )
    assert both.small.tolist() == [used]


def test_a_season_with_a_total_is_not_in_progress(assess):
    daily = "date,small,large" + days(2021) + days(2022) + days(2023, 45)
    report = assess(ANY_BROOK | {"daily_counts": daily, "counts": "year,small,large;2023,900,90"})
    assert key_figures(report)[0] == ("990", "900 small, 90 large")
    assert "in progress" not in prose(report)


def test_the_figure_that_gave_way_is_named(assess):
    tables = {"counts": "year,small,large;2007,999,99;2008,2000,140"}
    report = assess(tables | {"returns": "year,small,large;2007,1100,141"}, "Middle Brook")
    assert "2007, returns are from the reported total in mine, in place of the" in prose(report)
    assert "2008, returns are from the count in mine, in place of the reported" in prose(report)


def test_a_season_that_gives_no_returns_is_not_passed_over_in_silence(assess):
    report = assess(ANY_BROOK | {"angling": "year,section,small_retained;2023,below,9;2024,,7"})
    assert "no completed season of returns for 2024. This report assesses 2023" in prose(report)
    assert "so none is deducted above it. 2023" in prose(report)


def test_losses_beyond_the_count_are_given_as_the_cause(assess):
    report = assess(ANY_BROOK | {"angling": "year,small_retained,small_released;2023,295,100"})
    assert "small spawners of 2023 are unknown, as their losses exceed" in prose(report)


def test_returns_from_tags_are_called_an_estimate(assess):
    tagging = "year,tags_applied,tags_returned,median_days_at_large,reporting_rate;2024,500,3,0,1"
    report = assess({"tagging": tagging, "angling": "year,small_retained;2024,60"})
    assert key_figures(report)[0] == ("10,000", "10,000 small, unknown large; estimated from tags")
    assert key_figures(report)[1][1].startswith("small salmon, ")
    assert "mark-recapture estimate (tags returned: 3)" in prose(report)
    assert "Le nombre de grands saumons est inconnu." in prose(report)


def test_later_rows_of_any_table_change_nothing_in_an_earlier_year(run_numbers, tmp_path):
    later = {
        "counts": ";2024,900,10",
        "angling": ";2024,above,5,700",
        "biology": ";small,2024,900",
        "smolts": ";2024,100000",
        "daily_counts": days(2024),
    }
    earlier = ANY_BROOK | {
        "biology": "size,year,eggs_per_spawner;small,,2000;large,,5000",
        "smolts": "year,smolts;2021,5000;2022,6000;2023,5500",
        "daily_counts": "date,small,large" + days(2020),
    }
    reports = []
    for extra in ({}, later):
        for name, rows in earlier.items():
            (tmp_path / f"{name}.csv").write_text((rows + extra.get(name, "")).replace(";", "\n"))
        reports.append(run_numbers("river", river="Any Brook", data=str(tmp_path), year=2023))
    pd.testing.assert_frame_equal(reports[0].results, reports[1].results)
    pd.testing.assert_frame_equal(*(report.frames["harvest-options"] for report in reports))


def test_a_sheet_named_for_another_river_is_that_rivers(tmp_path):
    book = openpyxl.Workbook()
    for name, year in (("Any Brook", 2021), ("Other Brook", 2022)):
        sheet = book.create_sheet(name)
        sheet.append(["Year", "Small"])
        sheet.append([year, year - 1900])
    book.save(tmp_path / "counts.xlsx")
    records = inputs.load([], data=tmp_path, river="Any Brook")
    assert records.counts[["river", "year", "small"]].to_numpy().tolist() == [
        ["Any Brook", 2021, 121],
        ["Other Brook", 2022, 122],
    ]


@pytest.mark.parametrize(
    ("first", "longer"), [(2000, [(2008, 2022)]), (2015, [(2015, 2022)]), (2018, [])]
)
def test_a_mean_is_not_named_for_years_before_the_series(first, longer):
    returns = pd.DataFrame({"small": 1}, range(first, 2024))
    assert periods.generations_known(returns, 2023, 5) == [(2018, 2022), *longer]
