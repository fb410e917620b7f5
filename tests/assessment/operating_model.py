"""Made-up salmon populations, whose runs, losses and eggs are known.

This is the truth against which the assessment is judged, so it imports nothing from `grilse`.
It knows nothing of how a river is recorded: that is in `observation_model.py`.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

YEARS = range(2009, 2024)
SIZES = ("small", "large")
SECTIONS = ("below", "above")
NEXT_SEASONS = 4000

# Proportion female, female weight in kg, and eggs per kg.
USUAL_BIOLOGY = {"small": (0.65, 1.7, 1800), "large": (0.78, 4.0, 1800)}
RELEASE_MORTALITY = (0.05, 0.10, 0.16)  # least, likeliest and most

# Standard deviations of logarithms or logits. A drift is the yearly step of a random walk.
RUN_SD, RUN_DRIFT = 0.25, 0.05
LARGE_SHARE_SD = 0.4
ANGLING_SD, ANGLING_DRIFT = 0.27, 0.07
EACH_CATCH_SD = 0.18  # with the two above, about 0.35 for one rate over 15 years
LOSS_SD = 0.3
BIOLOGY_SD = (0.3, 0.10, 0.08)


@dataclass(frozen=True)
class Kind:
    """A kind of river, by its usual figures. Angling rates are shares of the fish present."""

    run: float = 1500
    large_share: float = 0.12
    small_retained: float = 0.18
    large_retained: float = 0.0
    released: float = 0.15
    angling_below: float = 0.3  # share of the angling that is below the counting facility
    removed: float = 0.02  # broodstock, taken above the facility
    lost: float = 0.0  # share of the remaining fish that die unseen before spawning
    fall: float = 1.0  # the run of the last one to three years, and of the next, over the usual
    percent: tuple[float, float] = (110, 300)  # range among rivers of usual eggs / requirement


KINDS = {
    "steady": Kind(),
    "lately fallen": Kind(fall=0.5, percent=(220, 450)),
    "mostly large": Kind(large_share=0.7, large_retained=0.2),
    "20 fish": Kind(run=20, removed=0.0),
    "losing fish": Kind(lost=0.35),
}


@dataclass(frozen=True)
class Population:
    """One river. `past` has a frame for each size, by year; `future` has possible next seasons."""

    kind: str
    requirement: float
    past: dict[str, pd.DataFrame]
    future: dict[str, pd.DataFrame]
    seed: int

    @property
    def percent(self):
        """Eggs as a percentage of the requirement, by year."""
        return 100 * sum(fish["eggs"] for fish in self.past.values()) / self.requirement

    @property
    def loses_fish(self):
        return any(fish["lost"].any() for fish in self.past.values())

    def risk(self, catch):
        """The true probability of missing the requirement if `catch` small salmon are retained.

        Anglers hook as many as they would have, and release the rest. All other losses go on.
        """
        rng = np.random.default_rng(self.seed)
        small = self.future["small"]
        hooked = sum(small[f"{fate}_{s}"] for fate in ("retained", "released") for s in SECTIONS)
        retained = np.minimum(catch, small["returns"])
        deaths = rng.binomial(np.maximum(hooked - retained, 0), small["release_mortality"])
        laid = _spawn(small["returns"] - retained - deaths, small, rng)["eggs"]
        return float(np.mean(laid + self.future["large"]["eggs"] < self.requirement))


def population(kind, rng):
    """A river of one of the `KINDS`."""
    usual = KINDS[kind]
    usual = replace(usual, small_retained=usual.small_retained * rng.uniform(0.6, 1.4))
    steps = len(YEARS) + 1
    level = usual.run * np.exp(rng.normal(0, RUN_DRIFT, steps).cumsum())
    level[-1 - rng.integers(1, 4) :] *= usual.fall
    effort = np.exp(rng.normal(0, ANGLING_DRIFT, steps).cumsum())
    past = _seasons(usual, level[:-1], effort[:-1], rng)
    # Each next season takes its own step from this year's level and effort.
    future = _seasons(
        usual,
        level[-2] * rng.lognormal(0, RUN_DRIFT, NEXT_SEASONS),
        effort[-2] * rng.lognormal(0, ANGLING_DRIFT, NEXT_SEASONS),
        rng,
    )
    before_any_fall = sum(fish["eggs"][:-3].mean() for fish in past.values())
    requirement = round(100 * before_any_fall / rng.uniform(*usual.percent))
    past = {size: fish.set_axis(pd.Index(YEARS, name="year")) for size, fish in past.items()}
    return Population(kind, requirement, past, future, int(rng.integers(2**32)))


def _seasons(usual, level, effort, rng):
    """For each size, a season for each `level` of the run and relative angling `effort`."""
    n = len(level)
    run = rng.poisson(level * rng.lognormal(0, RUN_SD, n))
    large = rng.binomial(run, _vary_share(usual.large_share, rng.normal(0, LARGE_SHARE_SD, n)))
    effort = effort * rng.lognormal(0, ANGLING_SD, n)
    sex, weight, fecundity = (rng.normal(0, sd, n) for sd in BIOLOGY_SD)
    shared = {
        "release_mortality": rng.triangular(*RELEASE_MORTALITY, n),
        "removal_rate": usual.removed * rng.lognormal(0, LOSS_SD, n),
        "loss_rate": _vary_share(usual.lost, rng.normal(0, LOSS_SD, n)),
    }
    seasons = {}
    for size, returns in {"small": run - large, "large": large}.items():
        female, kg, per_kg = USUAL_BIOLOGY[size]
        fish = shared | {
            "returns": returns,
            "proportion_female": _vary_share(female, sex),
            "female_weight_kg": kg * np.exp(weight),
            "eggs_per_kg": per_kg * np.exp(fecundity),
        }
        retention = usual.small_retained if size == "small" else usual.large_retained
        present = returns
        for section, share in (("below", usual.angling_below), ("above", 1 - usual.angling_below)):
            fish[f"reaching_{section}"] = present
            retained = _catch(present, retention * share * effort, rng)
            released = _catch(present - retained, usual.released * share * effort, rng)
            present = present - retained - rng.binomial(released, fish["release_mortality"])
            fish |= {f"retained_{section}": retained, f"released_{section}": released}
        seasons[size] = pd.DataFrame(fish | _spawn(present, fish, rng))
    return seasons


def _catch(present, rate, rng):
    return rng.binomial(present, np.minimum(rate * rng.lognormal(0, EACH_CATCH_SD, len(rate)), 0.8))


def _spawn(survivors, conditions, rng):
    """What becomes of the fish that survive the angling."""
    removed = rng.binomial(survivors, conditions["removal_rate"])
    lost = rng.binomial(survivors - removed, conditions["loss_rate"])
    spawners = survivors - removed - lost
    females = rng.binomial(spawners, conditions["proportion_female"])
    eggs = females * conditions["female_weight_kg"] * conditions["eggs_per_kg"]
    return {
        "removed": removed,
        "lost": lost,
        "spawners": spawners,
        "females": females,
        "eggs": eggs,
    }


def _vary_share(share, shift):
    """`share`, with `shift` added to its logit."""
    odds = share / (1 - share) * np.exp(shift)
    return odds / (1 + odds)
