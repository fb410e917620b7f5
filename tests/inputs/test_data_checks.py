"""Errors in the data, and warnings of slips."""

from pathlib import Path

import pandas as pd
import pytest

from grilse import inputs
from grilse._paths import DATA

PRINTED = Path(__file__).parent / "as_printed"
GOOD = "year,small,large\n1990,1070,43\n1991,763,54\n1992,1563,61\n1993,2247,88\n"


def test_every_error_is_listed_at_once_with_its_place(desk):
    errors = desk.errors(
        biology="size,proportion_female\nsmall,65\nmedium,0.5",
        counts="Year,Grilse\n1994,-3\n1995,many\n1996,5\n\n1996,6",
        smolt_ages="age,proportion\n3,0.6\n4,0.3",
        tagging="year,tags_applied,tags_returned\n1990,10,11",
    )
    expected = [
        'biology.csv, row 2, column proportion_female: "65" is over 1.',
        'biology.csv, row 3, column size: "medium" is not a size. Write small or large.',
        'counts.csv, row 2, column Grilse: "-3" is negative.',
        'counts.csv, row 3, column Grilse: "many" is not a number.',
        "counts.csv, row 6: Any Brook, 1996 is a duplicate: it is already in row 4.",
        "smolt_ages.csv, row 2, column proportion: The smolt ages of Any Brook sum to 0.9, not 1.",
        "tagging.csv, row 2, column tags_returned: 11 is more than tags_applied, 10.",
    ]
    assert len(errors) == len(expected)
    for error, start in zip(errors, expected, strict=True):
        assert str(error).startswith(f"layer0/{start}")


def test_a_very_long_list_is_cut_and_counted(desk):
    errors = desk.errors(fish="year,weight_kg\n" + "1995,x\n" * 600)
    assert len(errors) == 501
    assert any("100 more rows" in error.message for error in errors)


def test_catch_and_other_removals_together_cannot_exceed_the_count(desk):
    (error,) = desk.errors(
        counts="year,small\n1995,100",
        angling="year,small_retained\n1995,70",
        removals="year,kind,small\n1995,broodstock,31",
    )
    assert "101 small salmon were removed from Any Brook in 1995, but only 100" in error.message


@pytest.mark.parametrize(
    ("count", "section"), [("100", "below"), ("100", "outside"), ("(100)", "above"), ("150", "")]
)
def test_catch_that_the_count_need_not_hold_is_accepted(desk, count, section):
    records = desk.load(
        counts=f"year,small\n1995,{count}",
        angling=f"year,section,small_retained\n1995,{section},150",
    )
    assert records.angling["small_retained"].tolist() == [150]


def test_the_users_rows_are_checked_against_the_bundled_ones(desk):
    (error,) = desk.errors("gander", counts="river,year,small\nGander,1995,222")
    assert (error.row, error.column) == (2, "small")
    assert "but only 222 were counted" in error.message


@pytest.mark.parametrize(
    ("row", "slip"),
    [
        ("2009,21670,143", "times the usual figure"),
        ("2009,150,14", "1/8 of the usual figure"),
        ("2009,143,2167", "not swapped"),
        ("2009,2167,143", "are the same as in 2008"),
    ],
)
def test_a_new_season_is_compared_with_the_bundled_series(desk, row, slip):
    records = desk.load("island", counts=f"river,year,small,large\nMiddle Brook,{row}")
    assert any(slip in warning.message and warning.row == 2 for warning in records.warnings)


@pytest.mark.parametrize(
    ("table", "text", "slip"),
    [
        ("counts", GOOD.replace("small,large", "large,small"), "columns are not swapped"),
        ("counts", GOOD + "1994,1751.5,91", "not a whole number"),
        ("counts", GOOD + "2194,1751,91", "in the future"),
        ("counts", GOOD + "1994,1751", "fewer cells"),
        ("biology", "size,female_weight_kg\nsmall,1650", "in grams"),
        ("fish", "year,fork_length_cm\n1995,540", "in millimetres"),
        (
            "angling",
            "year,rod_days,small_retained\n1990,900,200\n1991,800,180\n1992,850,1900",
            "10 t",
        ),
    ],
)
def test_one_slip_gives_one_warning(desk, table, text, slip):
    (warning,) = desk.load(**{table: text}).warnings
    assert slip in warning.message


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("counts", GOOD + "1994,(60),(2)"),
        ("counts", "year,small,large\n1990,0,0\n1991,0,0\n1992,14,1\n1993,1,2"),
        ("angling", "year,rod_days,small_retained\n1990,900,200\n1991,800,180\n1992,50,9"),
    ],
)
def test_partial_counts_tiny_runs_and_closures_are_not_slips(desk, table, text):
    assert desk.load(**{table: text}).warnings == []


@pytest.mark.parametrize("folder", ["gander", "trends", "island", "example"])
def test_good_data_draws_no_warning(folder):
    assert inputs.load([], data=DATA / folder).warnings == []


def test_the_other_documents_draw_warnings_only_for_their_real_extremes():
    files = "eight_rivers/counts.csv", "eight_rivers/angling.csv", "humber"
    warnings = [w for name in files for w in inputs.load([], data=DATA / name).warnings]
    assert {(w.river, w.year) for w in warnings} == {
        ("Lomond River", 1975),
        ("Torrent River", 1974),
        ("Biscay Bay River", 1991),
        ("Humber River", 1991),
    }


def cells(rows):
    return rows.set_index(["river", "year"])[["small", "large"]].stack().dropna()


def warned(records):
    return {(warning.river, warning.year, warning.column) for warning in records.warnings}


def test_the_slipped_cells_of_2009_044_tables_3a_and_3b():
    records = inputs.load([], data=PRINTED / "tables_3")
    printed, repaired = cells(records.returns), cells(inputs.load("island").returns)
    slipped = set(printed.index[printed != repaired.reindex(printed.index)])
    assert len(slipped) == 43
    assert slipped - warned(records) == {
        ("Harry's River", 1996, "large"),
        ("Northeast River (Placentia)", 2004, "small"),
        ("Lomond River", 2008, "small"),
        ("Torrent River", 2008, "small"),
    }
    assert len(warned(records) - slipped) == 5


def test_the_slip_of_2008_shows_once_the_earlier_years_are_mended(desk):
    printed = inputs.load([], data=PRINTED / "tables_3").given["returns"]
    path = desk.path / "returns.csv"
    printed.loc[printed["year"] == 2008, ["river", "year", "small", "large"]].to_csv(path)
    assert ("Lomond River", 2008, "small") in warned(inputs.load("island", data=path, year=2008))


def test_the_repeated_rows_of_2009_044s_table_for_2006():
    warnings = inputs.load([], data=PRINTED / "river_tables").warnings
    found = pd.DataFrame(warnings)
    assert found["message"].str.contains("are the same as in 2005").all()
    assert found["river"].tolist() == [
        "Northeast Brook (Trepassey)",
        "Rocky River",
        "Little River",
        "Western Arm Brook",
    ]


def test_years_out_of_order_are_written_as_years(desk):
    (error,) = desk.errors(sea_ages="sample,first_year,last_year\nA,1995,1990")
    assert error.message == "1995 is more than last_year, 1990. Correct one of them."


@pytest.mark.filterwarnings("error")
def test_a_total_below_one_size_leads_to_no_other_problem(desk):
    rows = (f"{river} Brook,{1990 + n},{900 + n},,{950 + n}\n" for river in "ABC" for n in range(6))
    with pytest.raises(inputs.DataError) as refusal:
        desk.load(counts="river,year,small,large,total\nA Brook,1989,900,,100\n" + "".join(rows))
    assert [problem.message for problem in refusal.value.problems] == [
        "100 is less than small, 900, which is part of it. Correct one of them."
    ]
