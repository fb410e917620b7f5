"""Slips that show only when a row is set beside other rows, tables or layers."""

import pytest

from grilse.errors import InputError
from grilse.methods import mark_recapture

TAGS = "year,tags_applied,tags_returned,median_days_at_large,reporting_rate\n2024,"


def catch(kept):
    return f"year,small_retained\n2024,{kept}"


@pytest.mark.parametrize(
    ("study", "kept", "column", "cause"),
    [
        ("500,0,12,0.6", 1500, "tags_returned", "zero recaptures"),
        ("500,30,12,0", 1500, "reporting_rate", "tags were returned"),
        ("500,30,200,0.6", 1500, "median_days_at_large", "every tag would have been shed"),
        ("500,268,12,0.6", 1500, "tags_returned", "recaptures (447) than marks (446)"),
        ("500,30,12,0.6", 49, "tags_returned", "(50) than small salmon retained (49)"),
    ],
)
def test_a_study_that_the_method_would_refuse_is_refused_at_its_row(
    desk, study, kept, column, cause
):
    tables = {"tagging": TAGS + study, "angling": catch(kept)}
    (error,) = desk.errors(**tables)
    assert (error.file, error.row, error.column) == ("layer0/tagging.csv", 2, column)
    assert cause in error.message

    superseded = desk.load(**tables, counts="year,small\n2024,9000")
    with pytest.raises(InputError):
        mark_recapture.estimated_returns(superseded.tagging, superseded.angling)


def test_a_study_at_the_very_limit_passes(desk):
    records = desk.load(tagging=TAGS + "500,30,12,0.6", angling=catch(50))
    assert not records.warnings
    assert mark_recapture.estimated_returns(records.tagging, records.angling).small[2024] == 446


def test_a_study_with_no_catch_is_warned_of(desk):
    (warning,) = desk.load(tagging=TAGS + "500,30,12,0.6").warnings
    assert (warning.row, "small_retained for that year" in warning.message) == (2, True)


def test_correcting_one_cell_warns_of_the_others_that_it_erases(desk):
    head = "river,year,section,small_retained"
    records = desk.layers(
        {"angling": f"{head},small_released\nA,1995,,60,9\nA,1996,,70,1153"},
        {"angling": f"{head},small_released\nA,1995,,65,9\nA,1996,,75,"},
    )
    (warning,) = records.warnings
    assert (warning.file, warning.row) == ("layer1/angling.csv", 3)
    assert "now unknown: small_released (1,153)." in warning.message


def test_a_new_default_biology_warns_of_factors_erased_but_not_of_their_samples(desk):
    records = desk.layers(
        {"biology": "river,size,proportion_female,sexed_n,eggs_per_kg\nA,small,0.7,90,1800"},
        {"biology": "river,size,proportion_female\nA,small,0.6"},
    )
    assert "now unknown: eggs_per_kg (1,800)." in records.warnings[0].message


@pytest.mark.parametrize(
    ("table", "content", "row", "column"),
    [
        ("angling", "year,section,small_retained\n2023,above,50\n2023,,50", 3, "section"),
        ("angling", "Year,Rod days,Small\n2023,100,50", 1, "Small"),
        ("rivers", "river,fluvial_units,Lake area (km2)\nA,500,1.5", 1, "Lake area (km2)"),
        ("counts", "year,small,Notes\n2022,100,dry year\n2023,90,Fence washed out", 3, "Notes"),
    ],
)
def test_what_would_change_a_result_is_a_warning(desk, table, content, row, column):
    (warning,) = desk.load(**{table: content}).warnings
    assert (warning.row, warning.column) == (row, column)


def test_more_adults_than_smolts(desk):
    records = desk.load(
        smolts="year,smolts\n2021,499\n2022,600", counts="year,small\n2022,500\n2023,300"
    )
    assert [(w.year, w.column) for w in records.warnings] == [(2021, "smolts")]
