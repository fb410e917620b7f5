"""Headers with extra words never change how a file is read that could be read without them."""

import io

import pytest
from openpyxl import Workbook

from grilse import inputs

ONE_STREAM = "Stream name,year,small\nAlder Ck,2012,50\nAlder Ck,2013,60\nMean,,55"


def rivers(records):
    return records.counts["river"].tolist()


@pytest.mark.parametrize(
    "text",
    [
        ONE_STREAM,
        "year,small,Stream name\n2012,50,\n2013,60,Alder Ck",
        "Stream name,Method,2012,2013\nAlder Ck,Snorkel,50,60",
    ],
)
def test_the_named_river_wins_over_the_only_name_in_a_loose_column(desk, text):
    records = desk.load(counts=text)
    assert rivers(records) == ["Any Brook", "Any Brook"]
    assert 'this column names "Alder Ck"' in str(records.river("Any Brook").warnings)


def test_an_empty_loose_column_is_no_error(desk):
    assert rivers(desk.load(counts="Stream name,year,small\n,2012,50")) == ["Any Brook"]


@pytest.mark.parametrize("river", [None, "alder ck"])
def test_the_only_name_is_the_river_if_no_other_is_named(desk, river):
    records = desk.layers({"counts": ONE_STREAM}, river=river)
    assert (rivers(records), records.warnings) == (["Alder Ck", "Alder Ck"], [])


def test_a_plain_river_column_wins_over_the_named_river(desk):
    assert rivers(desk.load(counts="river,year,small\nAlder,2012,50")) == ["Alder"]


def test_the_only_column_of_names_beside_years_is_the_river(desk):
    assert rivers(desk.load(counts="Stream name,2012,2013\nAlder,50,60")) == ["Alder", "Alder"]


@pytest.mark.parametrize(("river", "warnings"), [("Birch", 0), ("Cedar", 1)])
def test_several_names_are_rivers_with_a_warning_if_the_named_one_is_absent(desk, river, warnings):
    text = "Stream name,year,small\nAlder,2012,50\nBirch,2013,60"
    records = desk.layers({"counts": text}, river=river)
    assert (rivers(records), len(records.warnings)) == (["Alder", "Birch"], warnings)


def test_a_sheet_for_each_river_names_the_rivers(desk):
    book, content = Workbook(), io.BytesIO()
    for name in ("Alder Creek", "Birch Creek"):
        sheet = book.create_sheet(name)
        sheet.append(["Stream name", "year", "small"])
        sheet.append([f"{name[:5]} Ck", 2012, 50])
    book.save(content)
    records = inputs.load((), data=desk.write("counts.xlsx", content.getvalue()))
    assert rivers(records) == ["Alder Creek", "Birch Creek"]


@pytest.mark.parametrize(
    ("headers", "column"),
    [("Small,Small weir count", "small"), ("Count,Weir", "total"), ("Total,Weir total", "total")],
)
def test_a_loose_header_gives_way_to_a_plain_one_for_the_same_fish(desk, headers, column):
    assert desk.load(counts=f"year,{headers}\n2012,50,7").counts[column].tolist() == [50]
