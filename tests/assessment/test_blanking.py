"""Blank any one cell: no figure changes unless it is a bound or the assumption is named."""

import io
import re

import pandas as pd
import pytest

from grilse import inputs
from grilse.assessment import Assessment
from grilse.present import topics

YEAR = 2023
CATCH = "year,section,rod_days,small_retained,small_released,large_retained,large_released"
COMMON = {
    "angling": f"{CATCH};2022,below,300,90,60,4,20;2022,above,500,70,200,3,30;"
    "2023,below,320,100,80,5,20;2023,above,450,60,300,6,40",
    "removals": "year,section,kind,small,large;2023,above,broodstock,30,6",
    "biology": "size,year,proportion_female,sexed_n,female_weight_kg,female_weight_sd,"
    "female_weight_n,eggs_per_kg,eggs_per_kg_sd,eggs_per_kg_n;small,,0.7,400,1.6,0.3,300,1800,400, "
    "99;"
    "large,,0.8,90,3.5,0.7,70,1800,400,99;small,2023,0.66,90,1.7,0.3,60,1750,350,40",
    "rivers": "fluvial_units,lacustrine_ha;8000,500",
}
# Each river's tables, and those whose cells are blanked.
RIVERS = {
    "Counted": (
        COMMON | {"counts": "year,small,large;2022,1100,120;2023,1000,110"},
        ("counts", "angling", "removals", "biology", "rivers"),
    ),
    "Reported": (
        COMMON | {"returns": "year,small,large,small_low,small_high;2023,1200,130,900,1700"},
        ("returns",),
    ),
    "Tagged": (
        COMMON
        | {
            "tagging": "year,tags_applied,tags_returned,median_days_at_large,tag_loss_per_day,"
            "reporting_rate,tags_observed,trap_small,trap_large;2023,300,27,10,0.005,0.7,40,320,35"
        },
        ("tagging",),
    ),
}
# What a new sentence must speak of, by table.
NAMED = {
    "angling": "assumed to be zero|estimated|no river section|Effort in|Part of the catch",
    "removals": "removals of .* are assumed to be zero",
    "biology": "default",
    "rivers": "No lake area",
    "tagging": "Margaree",
}


def frames(tables):
    return {
        name: pd.read_csv(io.StringIO(rows.replace(";", "\n"))) for name, rows in tables.items()
    }


CELLS = [
    (river, table, row, column)
    for river, (tables, blanked) in RIVERS.items()
    for table, frame in frames(tables).items()
    for row in frame.index
    for column in frame.columns.difference(["year", "size", "kind"])
    if table in blanked and ("year" not in frame or frame.at[row, "year"] == YEAR)
]


def name(number):
    return f"Blank {chr(65 + number // 26)}{chr(97 + number % 26)} Brook"


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    """The whole rivers, and a copy of one for each of `CELLS`."""
    rivers = {river: frames(tables) for river, (tables, _) in RIVERS.items()}
    for number, (river, table, row, column) in enumerate(CELLS):
        blanked = rivers[river][table].astype(object)
        blanked.at[row, column] = None
        rivers[name(number)] = rivers[river] | {table: blanked}
    folder = tmp_path_factory.mktemp("blanked")
    for table in {table for tables in rivers.values() for table in tables}:
        rows = [each[table].assign(river=river) for river, each in rivers.items() if table in each]
        pd.concat(rows).to_csv(folder / f"{table}.csv", index=False)
    return inputs.load([], data=folder)


@pytest.fixture(scope="module")
def whole(records):
    return {river: read(Assessment(records, river)) for river in RIVERS}


def read(stock):
    """The year's figures with their bounds, the width of its limits, and what is said."""
    returns, spawners, status = (
        step.reindex([YEAR]).iloc[0] for step in (stock.returns, stock.spawners, stock.status)
    )
    figures = {
        "returns": (returns["all"], returns["bound"]),
        "spawners": (spawners["all"], spawners["bound"]),
        "percent": (status["percent"], status["bound"]),
        "change": (stock.changes["all"].get(str(YEAR - 1)), ""),
        "cpue": (stock.catch["cpue"].get(YEAR), ""),
        "exploitation": (stock.exploitation.get(YEAR), ""),
    }
    said = [
        *topics.spawners.assumptions(stock),
        topics.eggs.assumptions(stock),
        topics.eggs.status(stock),
    ]
    if len(stock.records.tagging):
        said += topics.tagging.caveats(stock.tagging_studies)
    return figures, status["high"] / status["low"], set(" ".join(said).split(". "))


@pytest.mark.slow
@pytest.mark.parametrize("number", range(len(CELLS)), ids=["-".join(map(str, c)) for c in CELLS])
def test_a_blank_gives_a_true_bound_nothing_or_a_named_assumption(records, whole, number):
    river, table, _row, _column = CELLS[number]
    true, true_width, usual = whole[river]
    figures, width, said = read(Assessment(records, name(number)))
    named = table in NAMED and re.search(NAMED[table], " ".join(said - usual))
    for figure, (value, bound) in figures.items():
        truth = true[figure][0]
        if pd.isna(value) or value == pytest.approx(truth):
            continue
        holds = {"at least": truth > value, "at most": truth < value, "roughly": True}
        assert holds.get(bound, named), (figure, value, bound, truth)
    if figures["percent"][0] == pytest.approx(true["percent"][0]):
        assert not width < 0.99 * true_width  # the draws differ by less


@pytest.mark.slow
def test_the_whole_rivers_have_limits_and_no_bound(whole):
    for figures, width, _said in whole.values():
        assert width > 1
        assert {bound for _value, bound in figures.values()} == {""}
