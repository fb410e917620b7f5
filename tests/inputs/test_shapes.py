"""A table reads the same in whatever shape it is kept."""

import csv
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from grilse import inputs

RIVERS, YEARS = ("Any Brook", "Deer Arm"), (2019, 2020, 2021)
SEASONS = [(river, year) for river in RIVERS for year in YEARS]
FISH = st.integers(0, 3000)
# Each row is (river, year, small, large).
TABLES = st.lists(st.tuples(FISH, FISH), min_size=6, max_size=6).map(
    lambda fish: [(*season, *sizes) for season, sizes in zip(SEASONS, fish, strict=True)]
)
QUICK = settings(derandomize=True, deadline=None, max_examples=3)


def load(name, sheets):
    """`sheets` is a CSV file's rows, or a workbook's by the name of each sheet."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name + (".xlsx" if isinstance(sheets, dict) else ".csv"))
        if isinstance(sheets, dict):
            book = Workbook(write_only=True)
            for title, rows in sheets.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(path)
        else:
            with path.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerows(sheets)
        return inputs.load([], data=path)


def rows_of(frame, *columns):
    return list(frame[list(columns)].itertuples(index=False, name=None))


def of(rows, river):
    return [row for row in rows if row[0] == river]


def years_across(rows):
    header = ["Facility", *(f"{year} {size}" for year in YEARS for size in ("Small", "Large"))]
    return [
        header,
        *([river, *(n for row in of(rows, river) for n in row[2:])] for river in RIVERS),
    ]


def years_over_sizes(rows):
    years = ["River", *(cell for year in YEARS for cell in (year, ""))]
    return [years, ["", *["Small", "Large"] * 3], *years_across(rows)[1:]]


def years_across_and_a_row_for_each_size(rows):
    body = [
        [river if size == "Grilse" else "", size, *(row[at] for row in of(rows, river))]
        for river in RIVERS
        for size, at in (("Grilse", 2), ("Large salmon", 3))
    ]
    return [["River", "Size", *YEARS], *body]


def long_form(rows):
    body = [[r, y, size, n] for r, y, *fish in rows for size, n in zip("SL", fish, strict=True)]
    return [["River", "Year", "Size", "Count"], *body[::-1]]


def long_form_by_sea_age(rows):
    ages = [((1, s), (2, n - n // 3), (3, n // 3)) for _river, _year, s, n in rows]
    body = [[*row[:2], *age] for row, each in zip(rows, ages, strict=True) for age in each]
    return [["River", "Year", "Sea age", "N"], *body]


def long_form_with_the_year_written_once(rows):
    body = [
        [[r, y, "Small", s], ["", "", "Large", n], ["", "", "Total", s + n]] for r, y, s, n in rows
    ]
    body = [[line if line[1] in ("", YEARS[0]) else ["", *line[1:]] for line in b] for b in body]
    return [["River", "Year", "Group", "Number"], *(line for lines in body for line in lines)]


def sheet_per_river(rows):
    return {r: [["Year", "Small", "Large"], *(row[1:] for row in of(rows, r))] for r in RIVERS}


def sheet_per_year(rows):
    header = ["River", "Small", "Large"]
    return {str(y): [header, *([r, s, n] for r, year, s, n in rows if year == y)] for y in YEARS}


def sheet_per_size(rows):
    return {
        size: [["River", *YEARS], *([r, *(row[at] for row in of(rows, r))] for r in RIVERS)]
        for size, at in (("Small", 2), ("Large", 3))
    }


def river_on_its_first_row(rows):
    body = [[river if year == YEARS[0] else "", year, *fish] for river, year, *fish in rows]
    return [["River", "Year", "Small", "Large"], *body]


def river_on_a_row_of_its_own(rows):
    groups = [
        [[river, "", "", ""], *(["", *row[1:]] for row in of(rows, river))] for river in RIVERS
    ]
    return [["River", "Year", "Small", "Large"], *groups[0], *groups[1]]


def sea_ages(rows):
    body = [[r, y, s, n - 2 * (n // 4), n // 4, n // 4] for r, y, s, n in rows]
    return [["River", "Year", "1SW", "2SW", "3SW", "Repeat spawners"], *body]


def sea_ages_in_french(rows):
    body = [[r, y, s, n - n // 4, n // 4] for r, y, s, n in rows]
    return [["Rivière", "Année", "1HM", "Dibermarins", "3 HM"], *body]


def a_total_and_one_size(rows):
    return [["River", "Year", "Grand Total", "Large"], *([r, y, s + n, n] for r, y, s, n in rows)]


def agency_labels(rows):
    labels = {"Any Brook": "SFA 14A - Any Brook3 **", "Deer Arm": "Deer Arm²"}
    return [["River", "Year", "Small¹", "Large*"], *([labels[r], *rest] for r, *rest in rows)]


SHAPES = [
    *(years_across, years_over_sizes, years_across_and_a_row_for_each_size),
    *(long_form, long_form_by_sea_age, long_form_with_the_year_written_once),
    *(sheet_per_river, sheet_per_year, sheet_per_size),
    *(river_on_its_first_row, river_on_a_row_of_its_own),
    *(sea_ages, sea_ages_in_french, a_total_and_one_size, agency_labels),
]


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
@QUICK
@given(rows=TABLES)
def test_counts_read_the_same_in_any_shape(shape, rows):
    counts = load("counts", shape(rows)).counts
    assert rows_of(counts, "river", "year", "small", "large") == rows


def by_month(rows):
    months = [(("June", s // 3, n), ("July", s - s // 3, 0), ("Total", s, n)) for *_, s, n in rows]
    body = [[*row[:2], *month] for row, each in zip(rows, months, strict=True) for month in each]
    return [["River", "Year", "Month", "Grilse retained", "Large released"], *body]


def by_the_weeks_date(rows):
    body = [[[r, f"{y}-06-07", s // 2, 0], [r, f"{y}-06-14", s - s // 2, n]] for r, y, s, n in rows]
    return [["River", "Date", "Small kept", "MSW released"], *(w for weeks in body for w in weeks)]


def months_across(rows):
    header = ["River", "Year", "Small retained June", "Small retained July", "Large released"]
    return [header, *([r, y, s // 2, s - s // 2, n] for r, y, s, n in rows)]


def by_size_and_fate(rows):
    body = [[[r, y, "small", "kept", s], [r, y, "large", "released", n]] for r, y, s, n in rows]
    return [["River", "Year", "Size", "Fate", "Number"], *(line for two in body for line in two)]


@pytest.mark.slow
@pytest.mark.parametrize("shape", [by_month, by_the_weeks_date, months_across, by_size_and_fate])
@QUICK
@given(rows=TABLES)
def test_catch_reads_the_same_in_any_shape(shape, rows):
    angling = load("angling", shape(rows)).angling
    assert rows_of(angling, "river", "year", "small_retained", "large_released") == rows


@QUICK
@given(TABLES, TABLES, TABLES)
def test_one_file_feeds_several_tables(returns, spawners, smolts):
    header = ["River", "Year", "returns_grilse", "returns_2sw", "1HM (échappement)"]
    header += ["PHM (échappement)", "Smolts"]
    body = [[*a, *b[2:], c[2]] for a, b, c in zip(returns, spawners, smolts, strict=True)]
    records = load("series", [header, *body])
    assert rows_of(records.returns, "river", "year", "small", "large") == returns
    assert rows_of(records.spawners, "river", "year", "small", "large") == spawners
    assert rows_of(records.smolts, "river", "year", "smolts") == [row[:3] for row in smolts]


def running_totals(seasons):
    body = [
        ["A", f"{year}-07-0{day}", sum(fish[:day])]
        for year, fish in seasons.items()
        for day in (3, 1, 2)
    ]
    return [["River", "Date", "Small (cumulative)"], *body]


def a_column_for_each_year(seasons):
    header = ["River", "Date", *(f"Small {year}" for year in seasons)]
    days = zip(("1 Jul", "2 Jul", "2024-07-03"), *seasons.values(), strict=True)
    return [header, *(["A", *day] for day in days)]


def a_sheet_for_each_year(seasons):
    return {
        str(year): [
            ["River", "Date", "Small"],
            *(["A", f"July {d}", n] for d, n in enumerate(fish, 1)),
        ]
        for year, fish in seasons.items()
    }


def beside_their_running_totals(seasons):
    body = [
        ["A", f"{year}-07-0{day}", fish[day - 1], sum(fish[:day])]
        for year, fish in seasons.items()
        for day in (1, 2, 3)
    ]
    return [["", "", "Daily", "To date"], ["River", "Date", "Small", "Small"], *body]


@pytest.mark.parametrize(
    "shape",
    [running_totals, a_column_for_each_year, a_sheet_for_each_year, beside_their_running_totals],
)
@QUICK
@given(fish=st.lists(FISH, min_size=6, max_size=6))
def test_daily_counts_read_the_same_in_any_shape(shape, fish):
    daily = load("daily counts", shape({2019: fish[:3], 2020: fish[3:]})).daily_counts
    days = [f"{year}-07-0{day}" for year in (2019, 2020) for day in (1, 2, 3)]
    assert (daily["date"].astype(str).tolist(), daily["small"].tolist()) == (days, fish)
