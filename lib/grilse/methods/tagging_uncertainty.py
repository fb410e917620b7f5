"""Limits for mark-recapture returns that carry the error in every input, and a check of them."""

import numpy as np
import pandas as pd

from grilse.methods import fecundity, mark_recapture
from grilse.methods.mark_recapture import TAG_LOSS_LIMITS, TAG_LOSS_PER_DAY

_PERCENTILES = (2.5, 97.5)
_TAG_LOSS_CV = (TAG_LOSS_LIMITS[1] - TAG_LOSS_LIMITS[0]) / (2 * 1.96) / TAG_LOSS_PER_DAY


def resampled_limits(hits: float, trials: float, *, draws: int, seed: int) -> tuple[float, float]:
    """The middle 95% of hits / trials, redrawn as a binomial (99/100, Table 2)."""
    redrawn = np.random.default_rng(seed).binomial(int(trials), hits / trials, draws) / trials
    low, high = np.percentile(redrawn, _PERCENTILES, method="inverted_cdf")
    return float(low), float(high)


def draw_returns(
    tagging: pd.DataFrame, angling: pd.DataFrame, year: int, *, draws: int = 5000, seed: int = 0
) -> pd.DataFrame:
    """Equally likely values of one river's `small` and `large` returns in a year, a row a draw.

        exploitation = share of tags returned / (retention × reporting rate)
        small = catch / exploitation
        large = small × large per small in the traps

    The share returned, the reporting rate and the share of large salmon are drawn from Jeffreys
    beta distributions, and tag loss from a normal one as wide, for its size, as the Margaree's.
    A reporting rate with no `tags_observed` behind it is taken as exact, and so is the catch.
    There are no rows if the year lacks an input.
    """
    years = mark_recapture.usable_experiments(tagging[tagging.year == year], angling)
    if years.empty:
        return pd.DataFrame(columns=["small", "large"], dtype=float)
    small, large = _draw(years.iloc[0], draws, np.random.default_rng([seed, year]))
    return pd.DataFrame({"small": small, "large": large})


def _wider_limits(years: pd.DataFrame, *, draws: int, seed: int) -> pd.DataFrame:
    """The middle 95% of `draw_returns` for each row of `mark_recapture.usable_experiments`."""
    drawn = (
        _draw(row, draws, np.random.default_rng([seed, row.Index])) for row in years.itertuples()
    )
    limits = [np.percentile(sizes, _PERCENTILES, axis=1) for sizes in drawn]
    columns = ["small_low", "small_high", "large_low", "large_high"]
    return pd.DataFrame([pair.T.ravel() for pair in limits], years.index, columns, dtype=float)


def estimates(
    tagging: pd.DataFrame, angling: pd.DataFrame, *, draws: int = 5000, seed: int = 0
) -> pd.DataFrame:
    """Every year of `mark_recapture.experiments`, with its estimates where it gives any.

    They are the published ones, `chapman`, and the wider limits (as `wider_small_low` and so on).
    """
    years = mark_recapture.experiments(tagging, angling)
    usable = years[(years.fault == "") & (years.lacks == "")]
    published = mark_recapture._returns_of(usable)
    wider = _wider_limits(usable, draws=draws, seed=seed).add_prefix("wider_")
    return years.join(published).join(wider).assign(chapman=mark_recapture.chapman(usable))


def eggs_from(
    runs: pd.DataFrame, returns: pd.DataFrame, spawners: pd.DataFrame, biology: pd.DataFrame
) -> pd.Series:
    """The eggs if returns had been `runs` (limits or draws, indexed by year), with equal losses."""
    sizes = ["small", "large"]
    lost = (returns[sizes] - spawners[sizes]).loc[runs.index].to_numpy()
    per_spawner = fecundity.eggs_per_spawner(biology, returns.index).loc[runs.index].to_numpy()
    return ((runs[sizes] - lost).clip(lower=0) * per_spawner).sum(axis=1, skipna=False)


def _draw(year: pd.Series, draws: int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    reporting = year.reporting_rate
    if year.tags_observed > 0:
        reporting = _jeffreys(reporting, year.tags_observed, draws, rng)
    share = year.tags_returned / year.tags_applied
    returned = _jeffreys(share, _effective_tags(year), draws, rng)
    exploitation = returned / (_draw_retention(year, draws, rng) * reporting)
    # The run holds at least the fish that were handled.
    small = np.maximum(year.catch / exploitation, max(year.catch, year.tags_applied))
    if np.isnan(year.large_per_small):
        return small, np.full(draws, np.nan)
    trapped = year.trap_small + year.trap_large
    large_share = _jeffreys(year.trap_large / trapped, trapped, draws, rng)
    return small, small * large_share / (1 - large_share)


def _jeffreys(share: float, trials: float, draws: int, rng: np.random.Generator) -> np.ndarray:
    return rng.beta(share * trials + 0.5, (1 - share) * trials + 0.5, draws)


def _draw_retention(year: pd.Series, draws: int, rng: np.random.Generator) -> np.ndarray:
    shed = (1 - year.retention) * rng.normal(1, _TAG_LOSS_CV, draws)
    return np.clip(1 - shed, 1 / year.tags_applied, 1)


def _effective_tags(year: pd.Series) -> float:
    """The binomial sample as precise as the tags applied: anglers fish without replacement."""
    returned = year.tags_returned / year.tags_applied
    if returned >= 1:
        return float(year.tags_applied)
    tagged = min(year.tags_applied * year.exploitation / year.catch, 1)
    detected = year.retention * year.reporting_rate
    variance = 1 - tagged * max(detected - returned, 0) / (1 - returned)
    return float(year.tags_applied / max(variance, 1 / year.tags_applied))


def coverage(experiment: pd.Series, *, seasons: int = 1000, seed: int = 0) -> pd.DataFrame:
    """The percent of simulated seasons in which each kind of 95% limits holds the true returns.

    `experiment` is a row of `usable_experiments`, whose estimates are taken as the truth. Rows are
    `published` and `wider`, columns `small` and `large`. Seasons with no estimate are left out.
    """
    rng = np.random.default_rng(seed)
    small = mark_recapture.likelihood_estimate([mark_recapture.sample(experiment)]).value
    truth = np.array([small, small * experiment.large_per_small])
    tagging = _simulate(experiment, int(small), seasons, rng)
    angling = pd.DataFrame({"year": tagging.year, "small_retained": experiment.catch})
    years = estimates(tagging, angling, draws=1000, seed=seed).dropna(subset="small")
    held = {
        name: (years[[f"{prefix}small_low", f"{prefix}large_low"]].to_numpy() <= truth)
        & (truth <= years[[f"{prefix}small_high", f"{prefix}large_high"]].to_numpy())
        for name, prefix in (("published", ""), ("wider", "wider_"))
    }
    percent = pd.DataFrame({name: 100 * hits.mean(axis=0) for name, hits in held.items()})
    return percent.where(pd.Series(~np.isnan(truth)), axis=0).set_axis(["small", "large"]).T


def _simulate(year: pd.Series, run: int, seasons: int, rng: np.random.Generator) -> pd.DataFrame:
    """`tagging` rows of seasons like this one, in which tags are shed, caught and reported."""
    marks = rng.binomial(min(int(year.tags_applied), run), _draw_retention(year, seasons, rng))
    caught = rng.hypergeometric(marks, run - marks, int(year.catch))
    tagging = pd.DataFrame({"year": range(seasons)}).assign(
        **year[["tags_applied", "median_days_at_large", "tag_loss_per_day", "reporting_rate"]],
        tags_returned=rng.binomial(caught, year.reporting_rate),
    )
    if year.tags_observed > 0:
        reported = rng.binomial(int(year.tags_observed), year.reporting_rate, seasons)
        tagging["tags_observed"] = year.tags_observed
        tagging["reporting_rate"] = reported / year.tags_observed
    if year.trap_small > 0 and year.trap_large >= 0:
        trapped = int(year.trap_small + year.trap_large)
        tagging["trap_large"] = rng.binomial(trapped, year.trap_large / trapped, seasons)
        tagging["trap_small"] = trapped - tagging.trap_large
    return tagging
