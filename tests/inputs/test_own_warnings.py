"""A river has the warnings of its own rows and files, and none that a total answers."""

import pytest

SEA_AGES = "river,year,1SW,2SW,3SW,total\nAlder,2016,293,36,4,333\nBirch,2016,586,80,NA,{total}"


def counted(records, *rivers):
    return [len(records.river(name).warnings) for name in rivers]


def test_no_warning_where_the_total_settles_a_size(desk):
    records = desk.load(returns=SEA_AGES.format(total=666))
    assert (records.returns["large"].tolist(), records.warnings) == ([40, 80], [])


@pytest.mark.parametrize("total", ["", 600])
def test_a_sum_that_no_total_settles_is_its_own_rivers_warning(desk, total):
    records = desk.load(returns=SEA_AGES.format(total=total))
    assert (len(records.warnings), counted(records, "Alder", "Birch")) == (1, [0, 1])


def test_one_warning_for_several_rows_concerns_the_river_of_each(desk):
    records = desk.load(counts="river,year,small,large\nA,2020,5,1\nB,2020,5\nC,2020,6")
    assert (len(records.warnings), counted(records, "A", "B", "C")) == (1, [0, 1, 1])


def test_a_warning_about_a_column_concerns_the_rivers_of_its_file(desk):
    records = desk.load(
        counts="river,year,small,Jacks\nA,2020,5,1\nB,2020,7,2",
        returns="river,year,small\nC,2020,9",
    )
    assert counted(records, "A", "B", "C") == [1, 1, 0]


def test_a_file_that_was_not_read_may_be_any_rivers(desk):
    records = desk.load(counts="river,year,small\nA,2020,5", log="year,Jacks\n2020,4")
    assert counted(records, "A") == [1]


def test_the_warnings_that_are_not_listed_are_not_another_rivers(desk):
    wrong = "".join(f"\nB,{year},{year - 1900},1,900" for year in range(1950, 2010))
    records = desk.load(counts=f"river,year,small,large,total\nA,2020,5,1,6{wrong}")
    assert counted(records, "A", "B") == [0, 51]
