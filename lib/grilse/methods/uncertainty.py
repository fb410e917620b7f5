"""Known errors in the inputs, carried through to egg deposition by seeded simulation.

An input whose error is unknown takes the spread that other rivers show, if that is given, and is
otherwise held fixed.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from grilse import _released
from grilse.errors import InputError
from grilse.methods import (
    _deposition,
    _unrecorded,
    escapement,
    fecundity,
    requirement,
    tagging_uncertainty,
)
from grilse.methods.escapement import SIZES
from grilse.methods.tagging_uncertainty import _jeffreys

DRAWS = 5000
ZONES = ("critical", "cautious", "healthy")
_PERCENTILES = (2.5, 97.5)
_RUNS = ("all", *SIZES)
_FEWEST_SAMPLED_YEARS = 3
_MEANS = {"female_weight_kg": "female_weight", "eggs_per_kg": "eggs_per_kg"}
_FACTORS = ("proportion_female", *_MEANS)
_BIOLOGY = (*_FACTORS, "eggs_per_female", "eggs_per_spawner")

# Draws by (input, size), or None if it is held fixed. Returns and biology are drawn as ratios to
# the value used.
_Inputs = dict[tuple[str, str], Any]


class EggSimulation:
    """`n` equally likely egg depositions for each of one river's years.

    - Proportion female: Jeffreys' beta, from `sexed_n`.
    - Mean female weight and eggs per kg: mean + SD/√N × Student's t.
    - A default used for want of the year's own sample: off by as much as the sampled years have
      been, if there are three or more.
    - Release mortality: triangular over `mortality_range`, peaking at `release_mortality`; fixed
      if the range is empty or does not hold that value.
    - Returns: `tagging_uncertainty.draw_returns`, or else lognormal on each side of the estimate
      so as to match its 95% limits. A size with no limits errs as the other does.
    - With `borrowed` spreads (see `spread_between_years`), no default, pooled sample or value with
      no sample size is surer than they are, and the number of females among few spawners is
      binomial.
    - `large_share` (see `escapement.usual_share`) has the years whose sizes were split from a
      total. Its logit is off by as much as the other years were, and no less than is borrowed.
    - `estimated` losses, which are already off the spawners: lognormal.

    `returns` may have `small_seen` and `large_seen`, the fish counted, below which no run is drawn;
    and `egg_scale`, a factor on the year's eggs per spawner.
    """

    eggs_per_spawner = _released.Member("methods")
    varied = _released.Member("methods")

    def __init__(
        self,
        returns: pd.DataFrame,
        spawners: pd.DataFrame,
        biology: pd.DataFrame,
        angling: pd.DataFrame,
        tagging: pd.DataFrame,
        *,
        release_mortality: float,
        mortality_range: tuple[float, float],
        seed: int,
        n: int = DRAWS,
        borrowed: Mapping[str, float] | None = None,
        large_share: pd.DataFrame | None = None,
        estimated: Sequence[_unrecorded.Estimate] = (),
    ) -> None:
        if mortality_range[0] > mortality_range[1]:
            raise InputError("release_mortality_low is above release_mortality_high. Swap them.")
        self._n, self._seed = n, seed
        self._borrowed = borrowed or {}
        self._shares = {} if large_share is None else large_share.to_dict("index")
        self.likeliest_mortality = release_mortality
        self._angling, self._tagging = angling, tagging
        self._estimated = estimated
        self._whole_runs = escapement.whole_runs(spawners).index
        self._eggs = fecundity.egg_deposition(spawners, biology)["all"] * returns.get(
            "egg_scale", 1
        )
        self._latest = spawners.tail(1), biology  # for `_released`
        self._returns = returns.to_dict("index")
        self._spawners = spawners.to_dict("index")
        self._biology = {
            size: fecundity.biology_by_year(biology, size, returns.index).to_dict("index")
            for size in SIZES
        }
        dated = biology[biology["year"].notna()]
        dated = dated.assign(eggs_per_female=dated.get("eggs_per_female", np.nan))
        by_size = {size: dated[dated["size"] == size].set_index("year") for size in SIZES}
        self._sampled = {
            (factor, size): rows[factor].dropna()
            for factor in _BIOLOGY
            for size, rows in by_size.items()
        }
        self._pooled = {size: _pooled_years(rows) for size, rows in by_size.items()}
        self._released = _released_at_risk(returns, angling).to_dict("index")
        low, high = self.mortality_range = mortality_range
        self.mortality_varies = low <= release_mortality <= high and low < high
        self.release_mortality = np.full(n, float(release_mortality))
        if self.mortality_varies:
            rng = self._stream(low, high)
            self.release_mortality = rng.triangular(low, release_mortality, high, n)

    def status(
        self,
        required: float,
        *,
        upper: float = requirement.UPPER_REFERENCE,
        without: Collection[int] = (),
        minimums: bool = False,
    ) -> pd.DataFrame:
        """By year: `percent` of the requirement, 95% limits, and the chance of each zone.

        Limits and chances are unknown in the years `without`, and where no input's error is known.
        Years whose run is only a minimum are left out, unless `minimums` are asked for.
        """
        eggs = self._eggs if minimums else self._eggs[self._whole_runs]
        percent = requirement.percent_achieved(eggs, required).dropna()
        rows = []
        for year, point in percent.items():
            drawn = np.zeros(1)
            if year not in without:
                drawn = 100 * self._draw_eggs(year, self._inputs(year)) / required
            rows.append(_spread(point, drawn, upper) if np.ptp(drawn) > 0 else [np.nan] * 5)
        table = pd.DataFrame(rows, percent.index, ["low", "high", *ZONES], dtype=float)
        table.insert(0, "percent", percent)
        return table.assign(catch_known=[self._spawners[y]["catch_known"] for y in table.index])

    def influence(self, year: int) -> pd.Series:
        """Each input's share of the variance in a year's eggs, by (input, size), largest first.

        Inputs are varied one at a time. The share is NaN for one that is held fixed.
        """
        variances = {
            name: np.nan if drawn is None else self._draw_eggs(year, {name: drawn}).var()
            for name, drawn in self._inputs(year).items()
        }
        shares = pd.Series(variances, dtype=float).rename_axis(["input", "size"])
        return (shares / (shares.sum() or 1)).sort_values(ascending=False, kind="stable")

    def _draw_eggs_per_spawner(self, latest: int) -> pd.DataFrame:
        """By size, draws for a year like any of the `latest` years whose biology is known."""
        pick = self._stream(latest).random(self._n)
        drawn = {}
        for size, biology in self._biology.items():
            known = [y for y, row in biology.items() if row["eggs_per_spawner"] >= 0][-latest:]
            if known:
                each = [self._per_spawner(y, size, self._biology_inputs(y, size)) for y in known]
                drawn[size] = np.array(each)[(pick * len(known)).astype(int), np.arange(self._n)]
        return pd.DataFrame(drawn)

    def _draw_sex_chance(self, year: int) -> np.ndarray:
        """`_deposition.sex_chance` for each size, at its latest proportion of females by `year`."""
        normals = self._stream(2, year).standard_normal((len(SIZES), self._n))
        chances = []
        for size, normal in zip(SIZES, normals, strict=True):
            known = (
                row["proportion_female"] for y, row in self._biology[size].items() if y <= year
            )
            latest = [0, *(share for share in known if share > 0)][-1]
            chances.append(_deposition.sex_chance(latest, normal))
        return np.array(chances)

    def _draw_eggs(self, year: int, inputs: _Inputs) -> np.ndarray:
        eggs = np.zeros(self._n)
        for place, size in enumerate(SIZES):
            if np.isnan(self._biology[size][year]["eggs_per_spawner"]):
                continue  # only where no fish of the size spawned
            run = self._returns[year][size]
            if (share := inputs.get(("large_share", "all"))) is not None:
                run = self._returns[year]["all"] * (share if size == "large" else 1 - share)
            if (ratios := inputs.get(("returns", "all"))) is not None:
                run = np.fmax(run * ratios[place], self._returns[year].get(f"{size}_seen", 0))
            taken, surviving = self._losses(year, size, inputs)
            chance = inputs["females", "all"][place] if ("females", "all") in inputs else 0
            per_spawner = self._per_spawner(year, size, inputs)
            eggs += _deposition.eggs(run, taken, surviving, per_spawner, chance)
        return eggs

    def _losses(self, year: int, size: str, inputs: _Inputs) -> tuple[Any, Any]:
        """Draws of the fish taken from the run, and of the share that survives other losses."""
        estimates = [e for e in self._estimated if e.year == year and e.pool in (size, "all")]
        fish = self._spawners[year][estimates[0].pool] if estimates else 0
        # In a year with only a total, each size bears the whole run's rates but its own numbers.
        estimates = [each for each in estimates if each.in_proportion or each.cell.size == size]
        usual_taken, usual_surviving = _unrecorded.drawn(estimates, fish)
        taken, surviving = _unrecorded.drawn(estimates, fish, inputs.get(("losses", "all")))
        recorded = self._returns[year][size] - self._spawners[year][size] / usual_surviving
        taken = taken + recorded - usual_taken
        if (mortality := inputs.get(("release_mortality", "all"))) is not None:
            taken = taken + self._released[year][size] * (mortality - self.likeliest_mortality)
        return taken, surviving

    def _per_spawner(self, year: int, size: str, inputs: _Inputs) -> np.ndarray:
        eggs = np.full(self._n, self._biology[size][year]["eggs_per_spawner"])
        eggs *= self._returns[year].get("egg_scale", 1)
        for (_, of_size), ratio in inputs.items():
            if of_size == size and ratio is not None:
                eggs *= ratio
        return eggs

    def _inputs(self, year: int) -> _Inputs:
        inputs: _Inputs = {("returns", "all"): self._returns_ratios(year)}
        if year in self._shares:
            inputs["large_share", "all"] = self._large_share(year)
        if any(self._released[year].values()):
            varied = self.release_mortality if self.mortality_varies else None
            inputs["release_mortality", "all"] = varied
        if any(each.year == year and each.deaths for each in self._estimated):
            inputs["losses", "all"] = _unrecorded.errors(self._seed, year, self._n)
        if self._borrowed:
            inputs["females", "all"] = self._draw_sex_chance(year)
        for size in SIZES:
            if self._spawners[year][size] > 0:
                inputs |= self._biology_inputs(year, size)
        return inputs

    def _biology_inputs(self, year: int, size: str) -> _Inputs:
        row = self._biology[size][year]
        factors: tuple[str, ...] = _FACTORS
        if row["eggs_per_female"] > 0:
            factors = ("proportion_female", "eggs_per_female")
        unsampled = not any(year in self._sampled[factor, size].index for factor in factors)
        known_outright = self._unsampled_year(year, "eggs_per_spawner", size) is not None
        if row["given"] or (unsampled and known_outright):
            factors = ("eggs_per_spawner",)
        return {(factor, size): self._ratios(year, factor, size) for factor in factors}

    def _ratios(self, year: int, factor: str, size: str) -> np.ndarray | None:
        """Draws of one factor over the value used, by the widest of the errors that apply."""
        row = self._biology[size][year]
        if not row[factor] > 0:
            return None
        sampling = self._sampling_error(row, factor) if factor in _FACTORS else None
        errors = [sampling, self._unsampled_year(year, factor, size)]
        own = year in self._sampled[factor, size].index and year not in self._pooled[size]
        if factor in self._borrowed and not (own and sampling is not None):
            # The same draws for both sizes: a year is good or poor for both.
            normal = self._stream(0, _BIOLOGY.index(factor)).standard_normal(self._n)
            errors.append(row[factor] * (1 + self._borrowed[factor] * normal))
        most = 1 if factor == "proportion_female" else np.inf
        ratios = [np.clip(drawn, 0, most) / row[factor] for drawn in errors if drawn is not None]
        return max(ratios, key=np.std, default=None)

    def _large_share(self, year: int) -> np.ndarray:
        usual, rng = self._shares[year], self._stream(1, year)
        errors = [self._borrowed.get("large_share", 0) * rng.standard_normal(self._n)]
        if usual["years"] >= _FEWEST_SAMPLED_YEARS:
            errors.append(usual["spread"] * rng.standard_t(usual["years"] - 1, self._n))
        off = max(errors, key=np.std) * np.sqrt(1 + 1 / usual["years"])
        return special.expit(special.logit(usual["share"]) + off)

    def _sampling_error(self, row: dict, factor: str) -> np.ndarray | None:
        mean = row[factor]
        if factor not in _MEANS:
            sexed = row["sexed_n"]
            return _jeffreys(mean, sexed, self._n, self._stream(mean, sexed)) if sexed > 0 else None
        sd, fish = row[f"{_MEANS[factor]}_sd"], row[f"{_MEANS[factor]}_n"]
        if not (sd > 0 and fish > 1):
            return None
        return mean + sd / np.sqrt(fish) * self._stream(mean, sd, fish).standard_t(
            fish - 1, self._n
        )

    def _unsampled_year(self, year: int, factor: str, size: str) -> np.ndarray | None:
        sampled, default = self._sampled[factor, size], self._biology[size][year][factor]
        # Years that share a value share one pooled sample.
        departures = np.setdiff1d(sampled, default) - default
        if year in sampled.index or len(departures) < _FEWEST_SAMPLED_YEARS:
            return None
        sd, years = np.sqrt(np.mean(departures**2)), len(departures)
        return default + sd * self._stream(default, sd, years).standard_t(years, self._n)

    def _returns_ratios(self, year: int) -> np.ndarray | None:
        row = self._returns[year]
        if row["basis"] == "tagging":
            drawn = tagging_uncertainty.draw_returns(
                self._tagging, self._angling, year, draws=self._n, seed=self._seed
            )
            known = {s: drawn[s] / row[s] for s in SIZES if row[s] > 0 and drawn[s].notna().all()}
        else:
            # Traps estimate each size from its own marks; other limits share their cause.
            apart = row["basis"] == "recaptures"
            normals = self._stream(year).standard_normal((len(_RUNS), self._n))
            ends = {s: [row.get(s + end, np.nan) for end in ("", "_low", "_high")] for s in _RUNS}
            known = {
                size: _within_limits(value, low, high, normals[place if apart else 0])
                for place, (size, (value, low, high)) in enumerate(ends.items())
                if 0 <= low <= value <= high and value > 0
            }
        if not known:
            return None
        ratios = np.array([known.get(size, next(iter(known.values()))) for size in SIZES])
        return ratios if np.ptp(ratios) > 0 else None

    def _stream(self, *sample: float) -> np.random.Generator:
        """Seeded by the sample itself: one used for both sizes is then wrong for both at once."""
        return np.random.default_rng([self._seed, *np.array(sample, "<f8").view("<u4")])


def spread_between_years(biology: pd.DataFrame, returns: pd.DataFrame) -> dict[str, float]:
    """How much one year differs from what is usual for its river, pooled over many rivers.

    For each factor of the eggs of small salmon, it is the root mean square of ln(year / default).
    For `large_share` it is the median river's SD of logits.
    """
    departures: dict[str, list[float]] = {name: [] for name in (*_FACTORS, "eggs_per_spawner")}
    for _river, rows in biology[biology["size"] == "small"].groupby("river"):
        used = fecundity.biology_by_year(rows, "small", [0, *rows["year"].dropna()])
        for name, found in departures.items():
            default = used.at[0, name]  # no year 0 has a row of its own
            found.extend(np.log(np.setdiff1d(used[name].dropna(), default) / default))
    spread = {name: float(np.sqrt(np.nanmean(np.square(d)))) for name, d in departures.items()}
    logits = np.log((returns["large"] + 0.5) / (returns["small"] + 0.5))
    return spread | {
        "eggs_per_female": float(np.hypot(spread["female_weight_kg"], spread["eggs_per_kg"])),
        "large_share": float(logits.groupby(returns["river"]).std().median()),
    }


def _released_at_risk(returns: pd.DataFrame, angling: pd.DataFrame) -> pd.DataFrame:
    """Released fish whose deaths come off the spawners: a count has lost those below it already."""
    only_released = angling.assign(small_retained=0.0, large_retained=0.0)
    released = escapement.losses(only_released, release_mortality=1).select_dtypes("number")
    released = released.reindex(returns.index, fill_value=0.0)
    estimated = ~returns["basis"].isin(escapement._AT_FACILITY)
    at_risk = pd.DataFrame(
        {size: released[f"{size}_above"] + estimated * released[f"{size}_below"] for size in SIZES}
    )
    return at_risk.mul(returns["basis"] != "spawners", axis=0)


def _pooled_years(samples: pd.DataFrame) -> set[int]:
    """Years that share one sample to the last figure: it is of them all, not of any one."""
    figures = samples[["proportion_female", "sexed_n", "female_weight_kg", "female_weight_n"]]
    figures = figures.dropna()
    return set(figures.index[figures.duplicated(keep=False)])


def _within_limits(value: float, low: float, high: float, normal: np.ndarray) -> np.ndarray:
    reach = np.abs(normal / special.ndtri(_PERCENTILES[1] / 100))
    below = (low / value) ** reach if low else np.maximum(1 - reach, 0)
    return np.where(normal < 0, below, (high / value) ** reach)


def _spread(point: float, drawn: np.ndarray, upper: float) -> list[float]:
    low, high = np.percentile(drawn, _PERCENTILES)
    critical = float(np.mean(drawn < requirement.LIMIT_REFERENCE))
    healthy = float(np.mean(drawn > upper))
    # A sample of all females is drawn below its own value every time.
    return [min(low, point), max(high, point), critical, max(1 - critical - healthy, 0), healthy]


__getattr__ = _released.names(__name__, "methods", "quotable")
