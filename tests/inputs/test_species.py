"""The species of a river, and whether it is enhanced."""

import pytest

SOCKEYE = "river,year,species,total\nAlder,2012,Sockeye  salmon,5024\nBirch,2012,,700"


def test_each_river_has_the_species_of_its_own_rows(desk):
    records = desk.load(counts=SOCKEYE)
    assert records.river("Alder").species == "Sockeye salmon"
    assert records.river("Birch").species == "Atlantic salmon"
    assert records.warnings == records.notices == []
    assert list(records.given) == ["counts"]


def test_the_table_of_rivers_comes_first(desk):
    records = desk.load(counts=SOCKEYE, rivers="river,Espèce\nAlder,Saumon rouge\nBirch,Coho")
    assert [records.river(name).species for name in ("Alder", "Birch")] == ["Saumon rouge", "Coho"]
    assert not records.warnings


@pytest.mark.parametrize(
    "written",
    ["ATLANTIC SALMON", "Salmon", "saumon de l'Atlantique", "Saumon (Salmo salar L.)", "173", "NA"],
)
def test_atlantic_salmon_has_one_spelling_and_a_code_is_no_name(desk, written):
    records = desk.load(counts=f"year,species,total\n2012,{written},50")
    assert records.river("Any Brook").species == "Atlantic salmon"


def test_the_species_is_that_of_the_rows_chosen(desk):
    desk.write("layer0/columns.toml", '["*"]\ncolumns.Sp = "species"\nonly.Sp = "Coho"')
    records = desk.load(counts="year,Sp,total\n2012,Chum,50\n2012,Coho,70")
    assert records.river("Any Brook").species == "Coho"


def test_a_change_of_species_changes_the_fingerprint(desk):
    before = desk.load(counts=SOCKEYE).river("Alder").fingerprint()
    after = desk.load(counts=SOCKEYE.replace("Sockeye", "Pink")).river("Alder").fingerprint()
    assert before != after


def test_a_species_column_does_not_make_figures_the_table_of_rivers(desk):
    records = desk.load(export="river,region,species,year,returns\nAlder,North,Coho,2012,50")
    assert records.returns["total"].tolist() == [50]


def test_enhanced_is_yes_no_or_unknown(desk):
    records = desk.load(rivers="river,enhanced\nA,TRUE\nB,non\nC,\nD,since 1989")
    assert records.given["rivers"]["enhanced"].tolist() == ["yes", "no", "", ""]
    assert len(records.warnings) == 1


def test_a_rivers_common_name_is_no_species(desk):
    counts = "river,year,small,Common name\nA,2020,5,\nB,2020,5,Coho"
    records = desk.load(rivers="river,Common name,sfa\nA,The Alders,4", counts=counts)
    assert [records.river(name).species for name in "AB"] == ["Atlantic salmon", "Coho"]
