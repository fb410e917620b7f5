import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grilse import inputs
from grilse.errors import InputError


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("gander", "Gander River"),
        ("  GANDER   river ", "Gander River"),
        ("Harrys River", "Harry's River"),
        ("Harry’s", "Harry's River"),
        ("WAB", "Western Arm Brook"),
        ("middle-brook", "Middle Brook"),
        ("Northeast River, Placentia", "Northeast River (Placentia)"),
    ],
)
def test_usual_spellings_find_a_river(spelling, name):
    assert inputs.load([]).resolve(spelling) == name


def test_northeast_alone_is_ambiguous(desk):
    both = r"ambiguous. Write Northeast Brook \(Trepassey\) or Northeast River \(Placentia\)"
    with pytest.raises(InputError, match=both):
        inputs.load([]).river("Northeast")
    (error,) = desk.errors(counts="river,year,small\nNortheast,2010,5")
    assert re.search(both, error.message)


def test_an_unknown_river_gets_the_nearest_names():
    with pytest.raises(InputError, match="Did you mean Gander River"):
        inputs.load([]).river("Gandr")


@pytest.mark.parametrize(
    ("name", "near"),
    [
        ("Gander Brook", "Gander River"),
        ("Middle River", "Middle Brook"),
        ("Gandr River", "Gander River"),
        ("Tera Nova", "Terra Nova River"),
    ],
)
def test_a_name_close_to_a_known_one_is_a_new_river_with_a_warning(desk, name, near):
    records = desk.load(counts=f"river,year,small\n{name},2010,5")
    assert records.river_names == [name]
    for river in (name, near):
        assert f"close to {near}" in records.river(river).warnings[0].message


def test_a_slip_in_the_name_of_the_users_own_river_is_warned_of(desk):
    rows = "Salmonier River,2010,5\nSalmonier River,2011,6\nSalmoneir River,2012,7"
    records = desk.load(counts="river,year,small\n" + rows)
    assert any(w.row == 4 and "close to Salmonier" in w.message for w in records.warnings)


def test_spellings_of_a_new_river_are_one_river(desk):
    records = desk.load(
        angling="river,year,rod_days\nRivière à l'Ours,2010,5",
        counts="river,year,small\nRIVIERE A L’OURS,2010,5\nSite 1.1,2010,5\nSite 11,2010,5",
    )
    assert records.river_names == ["Rivière à l'Ours", "Site 1.1", "Site 11"]
    assert not records.warnings


@pytest.mark.parametrize("name", ["<script>", "#let x", "$a_b$", "=1+1", "../x", "Mean Brook"])
def test_an_odd_name_stays_as_written(desk, name):
    records = desk.load(counts=f"river,year,small,note\n{name},2010,5,{name}")
    assert records.counts[["river", "note"]].to_numpy().tolist() == [[name, name]]


def test_control_and_private_use_characters_are_removed(desk):
    records = desk.load(counts="river,year,note\nA\ue000B\x1b,2010,x\u202ey")
    assert records.counts[["river", "note"]].to_numpy().tolist() == [["AB", "xy"]]


def test_slugs():
    names = ["Middle Brook", "Harry's River", "Rivière à l'Ours", "Northeast River (Placentia)"]
    assert list(map(inputs.slug, names)) == [
        "middle-brook",
        "harrys-river",
        "riviere-a-lours",
        "northeast-river-placentia",
    ]


def test_rivers_built_on_different_days_do_not_share_a_folder():
    names = ["x", "../x", "<x>", "Кола", "Поной", "CON", "a" * 80, "a" * 81]
    slugs = set(map(inputs.slug, names))
    assert len(slugs) == len(names)
    assert "con" not in slugs


@pytest.mark.slow
@settings(derandomize=True, deadline=None)
@given(st.sets(st.text() | st.text("aA é-'./", max_size=3), max_size=8))
def test_any_names_get_safe_and_distinct_folders(names):
    folders = inputs.folders(names)
    assert len(set(folders.values())) == len(names)
    assert all(re.fullmatch("[a-z0-9][a-z0-9-]{0,79}", folder) for folder in folders.values())
