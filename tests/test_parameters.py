import pytest

from grilse import parameters
from grilse.errors import InputError

CELL = """\
year: Year = None  # The last year
river: River | None = "Gander River"  # The river
release_mortality: Proportion = 0.10  # Share of released fish that die
# Periods to average over
periods: Periods = [
    "1984-1989",
    [1992, 1995],
]
left_out: Years = [1987]
rivers: Rivers = []
data: Paths = []
rounded: bool = True
basis: Literal["counts", "tagging"] = "counts"
draws: Count = 1000
my_factor = 2
my_date: pd.Timestamp = pd.Timestamp("1996-07-01")
"""
DECLARED = parameters.declared(CELL)


def run(*cells, namespace=None):
    """Run cells as IPython does, with their sources in `In`."""
    if namespace is None:
        namespace = {"In": [""]}
        exec(
            "from typing import Literal\nimport pandas as pd\nfrom grilse.parameters import *",
            namespace,
        )
    for cell in cells:
        namespace["In"].append(cell)
        exec(cell, namespace)
    return namespace


def test_a_cell_declares_defaults_and_help():
    assert DECLARED["release_mortality"].default == 0.1
    assert DECLARED["release_mortality"].help == "Share of released fish that die"
    assert DECLARED["periods"].help == "Periods to average over"
    assert DECLARED["left_out"].help == ""
    assert parameters.validate(DECLARED, {}).changed == []


@pytest.mark.parametrize(
    ("name", "given", "expected"),
    [
        ("year", "1995", 1995),
        ("year", "none", None),
        ("river", 2024, "2024"),
        ("river", "014", "014"),
        ("release_mortality", "1", 1.0),
        ("periods", "1984-1989, 1992–1995", [(1984, 1989), (1992, 1995)]),
        ("periods", "[[1984, 1989]]", [(1984, 1989)]),
        ("left_out", "[1987,1989]", [1987, 1989]),
        ("left_out", "1987,1990-1992", [1987, 1990, 1991, 1992]),
        ("left_out", 1987, [1987]),
        ("left_out", "[]", []),
        ("rivers", "Harry's River, Conne River", ["Harry's River", "Conne River"]),
        ("data", "counts, 2024.csv", ["counts, 2024.csv"]),
        ("data", "['a', 'b']", ["a", "b"]),
        ("rounded", "false", False),
        ("my_factor", "2.5", 2.5),
    ],
)
def test_text_is_read_as_its_kind(name, given, expected):
    assert parameters.validate(DECLARED, {name: given})[name] == expected


@pytest.mark.parametrize(
    ("name", "given", "fix"),
    [
        ("release_mortality", "10", "from 0 to 1"),
        ("release_mortality", "nan", "from 0 to 1"),
        ("release_mortality", "True", "from 0 to 1"),
        ("release_mortality", "None", "from 0 to 1"),
        ("year", "95", "a year"),
        ("year", "1995.5", "a year"),
        ("periods", "1989-1984", "1984-1989"),
        ("left_out", "1992-1990", "years"),
        ("river", " ", "name"),
        ("draws", 0, "at least 1"),
        ("rounded", "maybe", "true or false"),
        ("basis", "count", "one of counts, tagging"),
        ("relase_mortality", 0.2, "Did you mean release_mortality"),
    ],
)
def test_a_bad_value_is_refused_with_its_fix(name, given, fix):
    with pytest.raises(InputError, match=f"{name}.*{fix}"):
        parameters.validate(DECLARED, {name: given})


def test_check_coerces_what_papermill_injects():
    namespace = run(CELL, '# Parameters\nrounded = "false"\nrelease_mortality = 0.1\n')
    settings = parameters.check(namespace)
    assert namespace["rounded"] is False
    assert namespace["periods"] == [(1984, 1989), (1992, 1995)]
    assert [name for name in settings.changed if name != "my_date"] == ["rounded"]


def test_check_refuses_a_name_that_papermill_only_warns_of():
    with pytest.raises(InputError, match="Did you mean year"):
        parameters.check(run(CELL, "# Parameters\nyaer = 1995\n"))


def test_check_follows_cells_edited_and_run_again():
    namespace = run(CELL, "# Parameters\nyaer = 1995\n", "scratch: int = 3")
    run(CELL.replace("0.10", "0.3") + "extra: Count = 4", "other: int = 5", namespace=namespace)
    namespace["In"].append("%time not python")
    settings = parameters.check(namespace)
    assert (settings["release_mortality"], settings["extra"]) == (0.3, 4)
    assert "other" not in settings
    assert parameters.check(namespace) == settings


def test_check_refuses_a_bad_edit_of_the_cell():
    with pytest.raises(InputError, match="release_mortality cannot be 10"):
        parameters.check(run(CELL, CELL.replace("0.10", "10")))


def test_check_says_when_the_cell_has_not_been_run():
    with pytest.raises(InputError, match="has not been run"):
        parameters.check(run("x = 1"))
