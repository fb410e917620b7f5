"""Limits on egg deposition, against hand calculation and a known truth."""

import numpy as np
import pandas as pd
import pytest

from grilse import inputs
from grilse.errors import InputError
from grilse.methods import escapement, fecundity, requirement
from grilse.methods.uncertainty import ZONES, EggSimulation

TABLES = inputs.load("gander")
# 1,000 spawners × 0.5 × 2 kg × 2,000 eggs per kg
EGGS = 2e6
PLAIN = {"proportion_female": 0.5, "female_weight_kg": 2.0, "eggs_per_kg": 2000.0}


def table(name, rows):
    """Rows with every column of an input table."""
    like = getattr(TABLES, name)
    blank = {"section": "", "status": "complete", "layer": 1, "layer_name": "test", "year": 2000}
    frame = pd.DataFrame([blank | row for row in rows], columns=like.columns)
    return frame.astype({c: kind for c, kind in like.dtypes.items() if kind.kind in "if"})


def simulate(biology, *, counts=({"small": 1000, "large": 0},), reported=(), angling=(), **changed):
    angling = table("angling", angling)
    losses = escapement.losses(angling, release_mortality=0.1)
    returns = escapement.total_returns(
        table("counts", counts), losses, reported=table("returns", reported)
    )
    return EggSimulation(
        returns,
        escapement.spawners(returns, losses),
        table("biology", [{"size": "small"} | PLAIN | row for row in biology]),
        angling,
        table("tagging", []),
        **{"release_mortality": 0.1, "mortality_range": (0.05, 0.16), "seed": 0} | changed,
    )


def limits(simulation):
    return list(simulation.status(EGGS).loc[2000, ["low", "high"]])


@pytest.mark.slow
def test_limits_hold_the_true_eggs_in_95_percent_of_sampled_years():
    rng = np.random.default_rng(1)
    years, biology = range(2000), []
    for year in years:
        females = rng.binomial(50, 0.75)
        weights, fecundities = rng.normal(1.7, 0.4, females), rng.normal(1800, 400, 15)
        biology.append(
            {"year": year, "proportion_female": females / 50, "sexed_n": 50}
            | {"female_weight_kg": weights.mean(), "female_weight_sd": weights.std(ddof=1)}
            | {"eggs_per_kg": fecundities.mean(), "eggs_per_kg_sd": fecundities.std(ddof=1)}
            | {"female_weight_n": females, "eggs_per_kg_n": 15}
        )
    counts = [{"year": year, "small": 1000, "large": 0} for year in years]
    status = simulate(biology, counts=counts, n=1000).status(1000 * 0.75 * 1.7 * 1800)
    assert ((status["low"] <= 100) & (status["high"] >= 100)).mean() == pytest.approx(
        0.95, abs=0.02
    )


def test_the_error_of_a_mean_weight_gives_students_limits():
    simulation = simulate([{"female_weight_sd": 0.5, "female_weight_n": 25}])
    assert limits(simulation) == pytest.approx([100 - 2.064 * 5, 100 + 2.064 * 5], abs=0.5)
    zones = simulation.status(EGGS).loc[2000, list(ZONES)]
    assert list(zones) == pytest.approx([0.5, 0.5, 0], abs=0.02)


def test_a_year_with_no_sample_may_differ_from_the_default_as_sampled_years_did():
    sampled = [
        {"year": 1990 + i, "female_weight_kg": kg} for i, kg in enumerate([1.7, 1.9, 2.1, 2.3])
    ]
    reach = 100 * 2.776 * 0.05**0.5 / 2  # Student's t on 4 years × their RMS departure from 2 kg
    simulation = simulate([*sampled, {"year": None}])
    assert limits(simulation) == pytest.approx([100 - reach, 100 + reach], abs=2)


def test_so_may_its_eggs_per_spawner_where_only_those_were_given():
    given = [
        {"year": 1990 + i, "eggs_per_spawner": n} for i, n in enumerate([1700, 1900, 2100, 2300])
    ]
    assert limits(simulate([*given, {"year": None}])) == pytest.approx([69, 131], abs=2)


def test_with_no_known_error_there_is_a_value_but_no_limits_or_chances():
    simulation = simulate([{}])
    status = simulation.status(EGGS).loc[2000]
    assert status["percent"] == 100
    assert status[["low", "high", *ZONES]].isna().all()
    assert simulation.influence(2000).isna().all()


def test_eggs_per_spawner_given_outright_are_held_fixed():
    influence = simulate([{"eggs_per_spawner": 2000, "sexed_n": 20}]).influence(2000)
    assert list(influence.index) == [("returns", "all"), ("eggs_per_spawner", "small")]
    assert influence.isna().all()


def test_the_limits_of_estimated_returns_carry_through():
    reported = [{"small": 1000, "large": 0, "small_low": 700, "small_high": 1600}]
    assert limits(simulate([{}], counts=[], reported=reported)) == pytest.approx(
        [70, 160], rel=0.03
    )


def test_release_mortality_counts_only_for_fish_that_the_count_has_not_already_lost():
    def released(section, **changed):
        angling = [{"section": section, "small_retained": 0, "small_released": 1000}]
        return limits(simulate([{}], angling=angling, **changed))

    # The 2.5th and 97.5th percentiles of a triangle on 0.05, 0.10 and 0.16.
    least, most = 0.05 + (0.025 * 0.11 * 0.05) ** 0.5, 0.16 - (0.025 * 0.11 * 0.06) ** 0.5
    assert released("above") == pytest.approx([100 * (1 - most), 100 * (1 - least)], abs=0.2)
    assert np.isnan(released("below")).all()
    assert np.isnan(released("above", mortality_range=(0.2, 0.3))).all()


def test_a_range_the_wrong_way_round_is_refused():
    with pytest.raises(InputError, match="release_mortality_low"):
        simulate([{}], mortality_range=(0.2, 0.1))


def test_influence_is_the_share_of_the_squared_relative_errors():
    sample = {"sexed_n": 100, "female_weight_sd": 1.0, "female_weight_n": 100}  # 10% and 5%
    shares = simulate([sample]).influence(2000).droplevel("size")
    assert list(shares.index[:2]) == ["proportion_female", "female_weight_kg"]
    assert list(shares.dropna()) == pytest.approx([0.8, 0.2], abs=0.02)


def test_one_sample_used_for_both_sizes_errs_for_both_at_once():
    sample = {"eggs_per_kg_sd": 400, "eggs_per_kg_n": 16}
    both = simulate([sample, sample | {"size": "large"}], counts=[{"small": 500, "large": 500}])
    assert limits(both) == pytest.approx(limits(simulate([sample])))


def test_a_sample_of_all_females_keeps_its_value_within_its_limits():
    low, high = limits(simulate([{"proportion_female": 1.0, "sexed_n": 10}]))
    assert low < high == 200


def test_partial_counts_and_an_unknown_requirement_have_no_status():
    assert simulate([{}]).status(np.nan).empty
    assert simulate([{}], counts=[{"small": 9, "large": 0, "status": "partial"}]).status(EGGS).empty


def test_next_years_biology_is_like_that_of_the_latest_years():
    years = {1998: 1.0, 1999: 2.0, 2000: 3.0}
    biology = [{"year": year, "female_weight_kg": kg} for year, kg in years.items()]
    counts = [{"year": year, "small": 10, "large": 0} for year in years]
    drawn = simulate(biology, counts=counts).eggs_per_spawner(2)
    assert list(drawn) == ["small"]
    assert drawn["small"].value_counts(normalize=True).to_dict() == pytest.approx(
        {2000: 0.5, 3000: 0.5}, abs=0.03
    )


def test_the_humbers_limits_are_wider_than_published_and_its_value_is_unchanged():
    one = inputs.load("humber").river("Humber River")
    losses = escapement.losses(one.angling, one.removals, release_mortality=0.1)
    returns = escapement.total_returns(one.counts, losses, tagging=one.tagging, angling=one.angling)
    spawners = escapement.spawners(returns, losses)
    required = requirement.egg_requirement(one.facts)
    simulation = EggSimulation(
        *(returns, spawners, one.biology, one.angling, one.tagging),
        release_mortality=0.1,
        mortality_range=(0.05, 0.16),
        seed=0,
    )
    status = simulation.status(required).loc[1998]
    eggs = fecundity.egg_deposition(spawners, one.biology).at[1998, "all"]
    assert status["percent"] == 100 * eggs / required
    assert status["high"] / status["low"] > 135 / 60  # 99/100, Table 21
    assert simulation.influence(1998).index[0] == ("returns", "all")
