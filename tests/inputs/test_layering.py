import math

import pytest

from grilse import inputs
from grilse.errors import InputError

CATCH = "river,year,section,small_retained\n"


def test_a_later_row_replaces_the_whole_earlier_row(desk):
    records = desk.layers(
        {"counts": "river,year,small,large\nA,1995,100,10\nA,1996,120,12"},
        {"counts": "river,year,small\nA,1996,130"},
    )
    assert records.counts["small"].tolist() == [100, 130]
    assert math.isnan(records.counts["large"][1])
    assert records.counts["layer_name"].tolist() == ["layer0", "layer1"]
    changes = records.replaced[["year", "column", "old", "new", "by_user"]].fillna(-1)
    assert changes.to_numpy().tolist() == [
        [1996, "small", 120, 130, True],
        [1996, "large", 12, -1, True],
    ]


def test_a_rivers_facts_are_kept_but_its_requirement_is_replaced_whole(desk):
    records = desk.layers(
        {"rivers": "river,sfa,fluvial_units,lacustrine_ha,eggs_per_ha\nA,14A,500,40,105"},
        {"rivers": "river,fluvial_units\nA,600"},
    )
    facts = records.river("A").facts
    assert facts[["sfa", "fluvial_units", "eggs_per_ha", "eggs_per_unit"]].tolist() == [
        "14A",
        600,
        105,
        240,
    ]
    assert math.isnan(facts["lacustrine_ha"])


def test_an_egg_rate_that_cannot_take_effect_is_noticed(desk):
    records = desk.layers(
        {"rivers": "river,egg_requirement,fluvial_units\nA,900000,\nB,,500"},
        {"rivers": "river,eggs_per_unit\nA,190\nB,190"},
    )
    assert [(n.river, n.column) for n in records.notices] == [("A", "eggs_per_unit")]


def test_a_river_needs_no_row_of_facts(desk):
    facts = desk.load(counts="year,small\n1995,100").river("any brook").facts
    assert facts[["river", "sfa", "eggs_per_unit"]].tolist() == ["Any Brook", "", 240]


def test_smolt_ages_and_a_years_fish_are_replaced_together(desk):
    fish = "river,year,weight_kg\n"
    records = desk.layers(
        {
            "smolt_ages": "river,age,proportion\nA,2,0.1\nA,3,0.9",
            "fish": fish + "A,1995,1.5\nA,1996,1.6\nA,1996,1.6",
        },
        {"smolt_ages": "river,age,proportion\nA,3,0.5\nA,4,0.5", "fish": fish + "A,1996,2"},
    )
    assert records.smolt_ages["age"].tolist() == [3, 4]
    assert records.fish["weight_kg"].tolist() == [1.5, 2]
    assert records.replaced.query("table == 'fish'")[["old", "new"]].to_numpy().tolist() == [[2, 1]]


@pytest.mark.parametrize(
    ("earlier", "later", "total", "warned"),
    [
        ("A,1995,above,70\nA,1995,below,30", "A,1995,,110", 110, False),
        ("A,1995,,100", "A,1995,above,75\nA,1995,below,35", 110, False),
        ("A,1995,above,70\nA,1995,below,30", "A,1995,above,75", 105, True),
        ("A,1995,,100", "A,1995,below,30", 130, True),
    ],
)
def test_catch_is_never_counted_twice_in_silence(desk, earlier, later, total, warned):
    records = desk.layers({"angling": CATCH + earlier}, {"angling": CATCH + later})
    assert records.angling["small_retained"].sum() == total
    assert bool(records.warnings) == warned


def test_nothing_later_than_the_year_is_kept_but_defaults_are(desk):
    tables = {
        "biology": "river,size,year,eggs_per_kg\nA,small,,1700\nA,small,1996,1800",
        "daily_counts": "river,date,small\nA,1995-12-31,1\nA,1996-01-01,2\nB,1996-07-01,3",
    }
    records = desk.layers(tables, year=1995)
    assert records.biology["eggs_per_kg"].tolist() == [1700]
    assert records.daily_counts["small"].tolist() == [1]
    assert (records.river_names, records.years) == (["A"], [1995])


def test_a_rivers_fingerprint_changes_only_with_its_own_rows(desk):
    before = desk.load(counts="river,year,small\nA,1995,100\nB,1995,200")
    after = desk.load(counts="river,year,small\nB,1995,201\nA,1995,100")
    assert before.river("A").fingerprint() == after.river("A").fingerprint()
    assert before.river("B").fingerprint() != after.river("B").fingerprint()
    assert before.hashes["layer0/counts.csv"] != after.hashes["layer0/counts.csv"]


def test_a_river_has_only_its_own_warnings_and_user_data(desk):
    records = desk.load("gander", fish="river,year,weight_kg\nA,1995,1650\nB,1995,1.65")
    assert [len(records.river(name).warnings) for name in "AB"] == [1, 0]
    assert [records.river(name).has_user_data for name in ("A", "Gander")] == [True, False]


def test_two_files_of_one_name_are_told_apart(desk):
    paths = [desk.write(f"{y}/counts.csv", f"river,year,small\nA,{y},1") for y in (1995, 1996)]
    assert {"1995/counts.csv", "1996/counts.csv"} <= set(inputs.load([], data=paths).hashes)


def test_rows_with_no_river_are_refused_unless_one_is_being_built(desk):
    path = desk.write("counts.csv", "year,small\n2010,100")
    assert inputs.load([], data=path, river="WAB").river_names == ["Western Arm Brook"]
    assert inputs.load([], data=path, river="Other").river_names == ["Other"]
    with pytest.raises(InputError, match="no river column"):
        inputs.load([], data=path)


def test_rows_with_no_river_that_mention_another_are_warned_of(desk):
    (warning,) = desk.load(counts="Gander River fence\nyear,small\n2010,100").warnings
    assert "to Any Brook, although the sheet or file mentions Gander River" in warning.message


def test_rows_after_the_year_are_not_dropped_in_silence(desk):
    counts = {"counts": "river,year,small\nA,1995,100\nA,1996,120\nB,1995,7"}
    records = desk.layers(counts, year=1995)
    assert "after 1995 were not used (rows: 1)" in str(records.river("A").notices[-1])
    assert records.river("B").notices == []
