"""Equations 1 to 7 and the raising of classes and drainage, against cases worked by hand."""

import numpy as np
import pandas as pd
import pytest

from grilse.errors import InputError
from grilse.methods import raising, reconstruction

BOUNDS = {
    "angling": (0.1, 0.2),
    "ratio": (0.1, 0.3),
    "commercial_small": (0.5, 0.6),
    "commercial_large": (0.75, 0.8),
    "two_sw": (0.1, 0.2),
}
AREAS = pd.DataFrame(
    {"area": ["East", "Bay"], "drainage_from": [np.nan, 2000], "drainage_km2": [np.nan, 900.0]}
)
CLASSES = pd.DataFrame({"river": "Ash", "year": [np.nan, 2000], "river_class": ["I", "II"]})
DRAINAGE = pd.DataFrame({"river": ["Elm", "Fir"], "drainage_km2": [100.0, 200.0]})


def ranges(*changes):
    general = {"year": 2000, "area": ""}
    for name, (low, high) in BOUNDS.items():
        general |= {f"{name}_low": low, f"{name}_high": high}
    return pd.DataFrame([general, *changes])


def rows(*records):
    columns = ["river", "year", "area", "river_class", "small", "large", *raising._CATCH]
    defaults = {"river": "Ash", "year": 2000, "area": "East", "river_class": ""}
    return pd.DataFrame([defaults | record for record in records]).reindex(columns=columns)


def estimates(parts, table=None, limits=None):
    used = reconstruction.ranges_by_area(ranges() if table is None else table, parts, limits)
    return reconstruction.extremes(parts, used, 0.1).droplevel("year")


def one_year(*records):
    return raising.fixed_set(rows(*records), 2000, 2000)


def island(catch=None, areas=AREAS, classes=CLASSES, drainage=DRAINAGE, assessed_from=1999):
    assessed = rows(
        {"small": 1000, "large": 50, "small_retained": 100},
        {"river": "Elm", "area": "Bay", "small": 100, "large": 40, "small_retained": 10},
        {"river": "Fir", "area": "Bay", "small": 200, "large": 60},
    )
    catch = catch or [
        {"river_class": "I", "small_retained": 40},
        {"river_class": "II", "small_retained": 300},
    ]
    return raising.island(
        rows(*catch),
        assessed,
        areas=areas,
        river_classes=classes,
        rivers=drainage,
        assessed_from=assessed_from,
    )


def test_equations_1_to_7_on_a_catch():
    catch = dict(zip(raising._CATCH, (200, 100, 10, 50), strict=True))
    found = estimates(one_year(catch))
    expected = {
        ("small", "returns"): (1000, 2000),
        ("small", "recruits"): (2000, 5000),
        ("small", "spawners"): (790, 1790),
        ("large", "returns"): (100, 600),
        ("large", "recruits"): (400, 3000),
        ("large", "spawners"): (85, 585),
        ("2sw", "returns"): (10, 120),
        ("2sw", "recruits"): (40, 600),
        ("2sw", "spawners"): (8.5, 117),
    }
    for key, (low, high) in expected.items():
        assert list(found.loc[key]) == pytest.approx([low, (low + high) / 2, high])


def test_a_river_with_no_large_count_takes_the_ratio_on_its_own_small_returns():
    found = estimates(one_year({"small": 500, "small_retained": 200}))
    assert list(found.loc["small", "returns"]) == [500, 500, 500]
    assert list(found.loc["large", "returns"]) == pytest.approx([50, 100, 150])


def test_one_rivers_shortfall_does_not_cancel_anothers_spawners():
    parts = one_year(
        {"small_retained": 20, "large_retained": 40}, {"river": "Oak", "small": 90, "large": 7}
    )
    assert estimates(parts).minimum["large", "spawners"] == 7


def test_monte_carlo_has_the_percentiles_of_catch_over_a_uniform_rate():
    # Two rivers share one draw; were they independent, the limits would be much narrower.
    parts = one_year({"small_retained": 100}, {"river": "Oak", "small_retained": 100})
    used = reconstruction.ranges_by_area(ranges(), parts)
    found = reconstruction.monte_carlo(parts, used, 0.1, draws=40_000, seed=3)
    expected = [200 / 0.15, 200 / 0.1975, 200 / 0.1025]
    assert list(found.loc["small", "returns", 2000]) == pytest.approx(expected, rel=0.005)
    assert found.equals(reconstruction.monte_carlo(parts, used, 0.1, draws=40_000, seed=3))
    assert not found.equals(reconstruction.monte_carlo(parts, used, 0.1, draws=40_000, seed=4))


def test_assessed_catch_comes_off_its_class_and_the_bay_is_raised_by_drainage():
    parts = island()
    assert parts.set_index("part").small_retained[["Class I", "Class II"]].tolist() == [40, 200]
    found = estimates(parts)
    assert found.minimum["small", "returns"] == pytest.approx(1000 + 240 / 0.2 + 3 * 300)
    assert found.maximum["large", "returns"] == pytest.approx(50 + 2400 * 0.3 + 3 * 100)
    assert found.minimum["small", "spawners"] == pytest.approx(3100 - 340 - 3 * 10)


def test_before_the_new_method_an_assessed_river_is_raised_with_the_rest():
    found = estimates(island(assessed_from=2001))
    assert found.minimum["small", "returns"] == pytest.approx(340 / 0.2 + 3 * 300)


def test_catch_that_is_not_split_by_class_needs_no_classes():
    parts = island([{"small_retained": 340}], classes=CLASSES[:0])
    assert estimates(parts).equals(estimates(island()))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"catch": [{"small_retained": 60}]}, "2000, East: small_retained is 40 less than"),
        ({"catch": [{"small_released": 60}]}, "2000, East: small_retained is missing"),
        ({"catch": [{"area": "Bay", "small_retained": 9}]}, "East: small_retained is missing"),
        ({"catch": [{"area": "Est", "small_retained": 9}]}, "no area 'Est'. Use one of East, Bay"),
        ({"classes": CLASSES[:0]}, "catch of Ash must come off its class"),
        ({"drainage": DRAINAGE[:1]}, "drainage_km2 is missing. Give it for Fir"),
        ({"areas": AREAS.assign(drainage_km2=np.nan)}, "areas, 2000, Bay: drainage_km2 is missing"),
        ({"areas": AREAS.assign(drainage_km2=250)}, "less than the 300 of its assessed"),
    ],
)
def test_an_island_total_is_refused_when_a_piece_is_missing(change, message):
    with pytest.raises(InputError, match=message):
        island(**change)


def test_a_fixed_set_drops_a_river_with_a_gap_and_refuses_one_that_was_asked_for():
    history = rows(
        {"year": 1999, "small_retained": 5},
        {"small": 0},
        {"river": "Oak", "year": 1999, "small": 50},
        {"river": "Oak", "small_retained": 0},  # a closed fishery says nothing of the run
    )
    assert set(raising.fixed_set(history, 1999, 2000).part) == {"Ash"}
    with pytest.raises(InputError, match="Oak has no returns or retained catch in 2000"):
        raising.fixed_set(history, 1999, 2000, ["Oak"])
    with pytest.raises(InputError, match="No river has"):
        raising.fixed_set(history, 1998, 2000)


def test_an_areas_own_range_beats_the_bootstrap_which_beats_the_table():
    parts = one_year({"small_retained": 1}, {"river": "Elm", "area": "Bay", "small_retained": 1})
    table = ranges({"year": 2000, "area": "Bay", "angling_low": 0.3, "angling_high": 0.4})
    limits = pd.DataFrame({"angling_low": 0.05, "angling_high": 0.06}, index=[2000])
    used = reconstruction.ranges_by_area(table, parts, limits).loc[2000]
    assert used.angling_low.to_dict() == {"East": 0.05, "Bay": 0.3}
    assert used.ratio_high.tolist() == [0.3, 0.3]


def test_a_later_year_holds_the_2sw_share_but_never_an_angling_rate():
    counted = raising.fixed_set(rows({"year": 2001, "small": 9, "large": 100}), 2001, 2001)
    assert estimates(counted).maximum["2sw", "returns"] == pytest.approx(20)
    caught = raising.fixed_set(rows({"year": 2001, "small_retained": 9}), 2001, 2001)
    with pytest.raises(InputError, match="2001, East: angling_low and angling_high are needed"):
        estimates(caught)


@pytest.mark.parametrize(
    "bad", [{"angling_low": 0.0}, {"commercial_small_high": 1.0}, {"ratio_low": 0.5}]
)
def test_a_range_that_cannot_be_used_is_refused(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        estimates(one_year({"small_retained": 1}), ranges().assign(**bad))


def test_the_precision_index_is_counts_over_the_estimate():
    rivers = rows({"small": 500, "large": 150}, {"river": "Oak", "small_retained": 200})
    parts = raising.fixed_set(rivers, 2000, 2000)
    found = reconstruction.extremes(parts, reconstruction.ranges_by_area(ranges(), parts), 0.1)
    index = reconstruction.precision_index(rivers, found)
    assert index.loc[2000].to_dict() == pytest.approx({"small": 500 / 2000, "large": 150 / 500})
