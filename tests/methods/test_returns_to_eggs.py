"""Returns, spawners, eggs and the requirement, against hand calculation."""

import math

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grilse import inputs
from grilse.errors import InputError
from grilse.methods import escapement, fecundity, requirement

BLANK = inputs.load("trends")


def table(name, *rows, layer=1):
    """Rows as the reader would hand them over."""
    empty = getattr(BLANK, name).iloc[:0]
    frame = pd.DataFrame(list(rows)).reindex(columns=empty.columns).assign(layer=layer)
    text = dict.fromkeys(empty.select_dtypes(exclude="number"), "") | {"status": "complete"}
    filled = {c: frame[c].astype(object).fillna(value) for c, value in text.items() if c in frame}
    return frame.assign(**filled).astype(empty.dtypes)


def assess(counts, angling=(), removals=(), mortality=0.1, **options):
    losses = escapement.losses(
        table("angling", *angling),
        table("removals", *removals),
        release_mortality=mortality,
        **options,
    )
    returns = escapement.total_returns(table("counts", *counts), losses)
    return returns, escapement.spawners(returns, losses)


COUNT = {"year": 2000, "small": 1000, "large": 100}


def test_each_section_is_counted_where_it_belongs():
    returns, spawners = assess(
        [COUNT],
        [
            {"year": 2000, "section": "below", "small_retained": 50, "small_released": 20},
            {"year": 2000, "section": "above", "small_retained": 200, "large_released": 30},
            {"year": 2000, "section": "outside", "small_retained": 999},
        ],
        [{"year": 2000, "section": "below", "small": 5}, {"year": 2000, "large": 7}],
    )
    assert returns.loc[2000, ["small", "large", "all"]].tolist() == [1057, 100, 1157]
    assert spawners.loc[2000, ["small", "large"]].tolist() == [800, 90]


def test_release_mortality_starts_in_its_year():
    years = (1992, 1993)
    catch = [{"year": y, "small_retained": 0, "small_released": 100} for y in years]
    _, spawners = assess([COUNT | {"year": y} for y in years], catch, release_mortality_from=1993)
    assert spawners.small.tolist() == [1000, 990]


def test_unknown_is_not_zero():
    returns, spawners = assess([{"year": 2000, "small": 10}], [{"year": 2000, "rod_days": 5}])
    assert math.isnan(returns.at[2000, "all"])
    assert not spawners.at[2000, "catch_known"]


def test_more_removed_than_returned_is_refused():
    with pytest.raises(InputError, match=r"In 2000, 1,200\.0 small salmon were removed"):
        assess([COUNT], [{"year": 2000, "section": "above", "small_retained": 1200}])


@pytest.mark.parametrize(("status", "section"), [("partial", "above"), ("complete", "")])
def test_a_catch_that_the_count_cannot_bear_leaves_spawners_unknown(status, section):
    catch = [{"year": 2000, "section": section, "small_retained": 1200}]
    _, spawners = assess([COUNT | {"status": status}], catch)
    assert math.isnan(spawners.at[2000, "small"])


@pytest.mark.parametrize(
    ("count_layer", "reported_layer", "expected"),
    [(1, 1, (5, "reported")), (2, 1, (1000, "count")), (1, 2, (5, "reported"))],
)
def test_the_later_layer_gives_the_returns(count_layer, reported_layer, expected):
    returns = escapement.total_returns(
        table("counts", COUNT, layer=count_layer),
        escapement.losses(table("angling"), release_mortality=0),
        reported=table("returns", {"year": 2000, "small": 5}, layer=reported_layer),
    )
    assert tuple(returns.loc[2000, ["small", "basis"]]) == expected


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 400), min_size=4, max_size=4), st.floats(0, 1))
def test_no_fish_is_lost_or_made(catch, mortality):
    rows = [
        {"year": 2000, "section": section, "small_retained": kept, "small_released": released}
        for section, kept, released in (("below", *catch[:2]), ("above", *catch[2:]))
    ]
    returns, spawners = assess([COUNT], rows, mortality=mortality)
    dead = catch[0] + catch[2] + mortality * (catch[1] + catch[3])
    assert returns.small[2000] - spawners.small[2000] == pytest.approx(dead, abs=1e-6)


BIOLOGY = table(
    "biology",
    {
        "size": "small",
        "proportion_female": 0.5,
        "female_weight_kg": 2,
        "eggs_per_kg": 1500,
        "sexed_n": 90,
    },
    {"size": "small", "year": 2001, "proportion_female": 0.8},
    {"size": "small", "year": 2002, "eggs_per_spawner": 1234},
)


def test_a_year_takes_from_the_default_only_what_it_lacks():
    used = fecundity.biology_by_year(BIOLOGY, "small", [2000, 2001, 2002])
    assert used.eggs_per_spawner.tolist() == [1500, 2400, 1234]
    assert used.sexed_n.isna().tolist() == [False, True, False]


def test_eggs_need_the_biology_of_every_size_that_spawned():
    spawners = pd.DataFrame({"small": [10.0, 10.0], "large": [0.0, 3.0]}, [1999, 2000])
    eggs = fecundity.egg_deposition(spawners, BIOLOGY)
    assert eggs.at[1999, "all"] == 15000
    assert math.isnan(eggs.at[2000, "all"])


def facts(**known):
    unknown = dict.fromkeys(["egg_requirement", "fluvial_units", "lacustrine_ha"], math.nan)
    return pd.Series(unknown | {"eggs_per_unit": 240, "eggs_per_ha": 368} | known)


def test_requirement_from_habitat():
    assert requirement.egg_requirement(facts(fluvial_units=1000, lacustrine_ha=10)) == 243_680
    assert requirement.egg_requirement(facts(fluvial_units=1000, egg_requirement=5e5)) == 5e5
    assert math.isnan(requirement.egg_requirement(facts(lacustrine_ha=10)))


@pytest.mark.parametrize(
    ("percent", "zone"),
    [
        (99.99, "critical"),
        (100, "cautious"),
        (150, "cautious"),
        (150.01, "healthy"),
        (math.nan, ""),
    ],
)
def test_zone(percent, zone):
    assert requirement.zone(percent) == zone


def test_trade_off():
    mix = requirement.trade_off(1e6, pd.Series({"small": 2000, "large": 5000}))
    assert mix.loc[60].tolist() == [300, 80]
