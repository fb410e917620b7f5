"""A report on the example's rows says that they are made up; no other does."""

import pytest

from grilse import inputs
from grilse._paths import DATA
from grilse.present import Report


@pytest.fixture(scope="module")
def records():
    return inputs.load(data=[DATA / "example"])


def notice(records, **settings):
    return Report("Title", settings, records).blocks[0]["notice"]


def test_the_region_and_each_of_its_rivers_say_so(records):
    rivers = ("Example Brook", "Imaginary River", "Pretend Brook")
    for each in (records, *map(records.river, rivers)):
        assert notice(each).startswith("Made-up example: ")


def test_an_authors_notice_does_not_hide_it(records):
    said = notice(records, notice="Draft.")
    assert said.startswith("Made-up example: ")
    assert said.endswith(" Draft.")


def test_a_real_river_beside_the_example_is_not_marked(records):
    assert notice(records.river("Gander River"), notice="Draft.") == "Draft."
