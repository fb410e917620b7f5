"""One call assesses a river, and every later step follows from the earlier ones."""

import dataclasses
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import grilse
from grilse.assessment._assumptions import Assumptions
from grilse.errors import InputError
from grilse.scorecard._runner import defaults

TABLES = {
    "counts": "river,year,small,large,status\nA,2020,100,0,\nA,2021,100,0,partial\n"
    "A,2022,100,0,\nA,2023,100,0,partial",
    "angling": "river,year,section,small_retained,small_released,large_retained,large_released\n"
    "A,2020,above,20,0,0,0\nA,2021,above,20,0,0,0",
    "biology": "river,size,eggs_per_spawner\nA,small,2000",
    "rivers": "river,egg_requirement\nA,125000",
}


@pytest.fixture
def stock(tmp_path):
    for name, text in TABLES.items():
        (tmp_path / f"{name}.csv").write_text(text + "\n")
    return grilse.assess("A", data=tmp_path, estimate_losses=False)


def test_gander_meets_its_published_percentages():
    status = grilse.assess("Gander", year=1996).status
    assert list(status.loc[1989:1991, "percent"]) == pytest.approx([44, 38, 36], abs=1)
    assert list(status.loc[[1991, 1993], "zone"]) == ["critical", "cautious"]


def test_a_bound_is_carried_from_the_step_that_caused_it(stock):
    assert list(stock.returns["bound"]) == ["", "at least", "", "at least"]
    for step in (stock.spawners, stock.eggs, stock.status):
        assert list(step["bound"]) == ["", "at least", "at most", "roughly"]
    assert list(stock.status["percent"]) == [128, 128, 160, 160]


def test_later_steps_follow_assigned_returns_even_once_computed(stock):
    assert (stock.year, stock.zone) == (2023, "healthy")
    stock.returns = pd.DataFrame({"year": [2020], "small": [70], "large": [0]})
    assert (stock.year, stock.zone, stock.spawners.at[2020, "all"]) == (2020, "critical", 50)
    assert "80%" in stock._repr_html_()


def test_a_step_is_not_computed_until_it_is_used(stock):
    assert len(stock.status)
    assert "forecasts" not in vars(stock)


def test_bad_arguments_are_refused_with_the_fix(stock):
    with pytest.raises(InputError, match="Did you mean release_mortality"):
        grilse.assess("Gander", release_mortalty=0.2)
    with pytest.raises(InputError, match="a proportion from 0 to 1"):
        grilse.assess("Gander", release_mortality=20)
    with pytest.raises(InputError, match="one row a year"):
        stock.returns = pd.DataFrame({"small": [1, 2]})


def test_the_notebook_has_the_same_defaults():
    declared = defaults("river")
    assumed = dataclasses.asdict(Assumptions())
    assert {name: declared[name].default for name in assumed} == assumed


def test_importing_grilse_loads_nothing():
    code = "import grilse, sys; assert 'pandas' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_manuals_page_runs():
    page = (Path(__file__).parents[2] / "docs" / "assess.md").read_text(encoding="utf-8")
    namespace = {}
    for cell in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(cell, namespace)
    assert namespace["stock"].zone == "healthy"
    assert namespace["zones"] == {"Middle Brook": "cautious", "Torrent River": "healthy"}
