"""Mark and recapture between two traps: Chapman's estimate, summed over strata.

N = (marked + 1)(caught + 1) / (recaptured + 1) − 1, where `caught` includes the recaptures
"""

import math

import numpy as np
import pandas as pd
from scipy import special

FEWEST_RECAPTURES = 4  # with fewer, Chapman's estimate is too low on average
# A stratum dominates if the estimate would fall by over this share at its neighbours' efficiency.
_DOMINANT = 0.2

_TALLIES = ["marked", "caught", "recaptured"]
_EXPECTED_IN_STRATUM = 5  # recaptures: the least for Chapman's estimate and a chi-squared test
_SIGNIFICANT = 0.05
_FIGURES = ["estimate", "low", "high", "pooled", "pooled_low", "pooled_high"]
_TESTS = ["p_recaptured", "p_marked"]
_DOMINANCE = ["dominant_share", "dominant_marked", "dominant_recaptured", "at_neighbours"]


def estimates(recaptures: pd.DataFrame) -> pd.DataFrame:
    """A row for each `year` and `stage` of one river's `recaptures` table.

    It has the `estimate` with 95% limits (`low`, `high`), the `pooled` one likewise, and whether
    pooling is `fair`; or else a `problem`: `incomplete` or `too few`. Of the `strata_given`, sparse
    ones are joined to leave `strata`, and `strata_unmarked` had no record of marks.

    `set_aside` names the strata whose recaptures the user left out. `dominant` names a stratum, or
    several that were joined, whose low recapture rate makes much of the estimate; `at_neighbours`
    is the estimate with it set aside.
    """
    rows = [
        {"year": year, "stage": stage, **study.iloc[-1][["layer", "layer_name"]], **_study(study)}
        for (year, stage), study in recaptures.groupby(["year", "stage"])
    ]
    columns = ["year", "stage", *_TALLIES, "strata_given", "strata_unmarked", "strata", *_FIGURES]
    columns += [*_TESTS, "fair", "problem", "layer", "layer_name"]
    columns += ["set_aside", "dominant", *_DOMINANCE]
    numbers = dict.fromkeys([*_FIGURES, *_TESTS, *_DOMINANCE], "float64")
    kinds = {"year": "int64", "layer": "int64"} | numbers
    return pd.DataFrame(rows, columns=columns).astype(kinds)


def chapman(strata: np.ndarray) -> tuple[float, float, float]:
    """The sum of Chapman's estimates over rows of marked, caught and recaptured; its 95% limits.

    The limits are lognormal in the fish that were never seen, so the lower is not below those that
    were. For one stratum they are the transformed logit limits of Sadinle (2009).
    """
    marked, caught, both = np.asarray(strata, dtype=float).T
    estimate = _each_estimate(strata).sum()
    seen = (marked + caught - both).sum()
    first, second, twice = marked - both + 0.5, caught - both + 0.5, both + 0.5
    unseen = first * second / twice
    log_variance = 1 / first + 1 / second + 1 / twice + 1 / unseen
    half = special.ndtri(0.975) * np.sqrt((unseen**2 * log_variance).sum()) / unseen.sum()
    # Each stratum's `unseen` is its median, but a sum of many tends to the sum of their means.
    centre = unseen.sum() if len(both) == 1 else estimate - seen + 0.5
    low, high = seen - 0.5 + centre * np.exp([-half, half])
    return float(estimate), float(np.clip(low, seen, estimate)), float(max(high, estimate))


def joined(strata: np.ndarray) -> np.ndarray:
    """Neighbouring strata added up, until each has recaptures and should have had five.

    To join by the recaptures that a stratum did have would pick lucky ones, and lower the estimate.
    """
    return _added_up(strata, _groups(strata))


def as_returns(estimates: pd.DataFrame) -> pd.DataFrame:
    """The adults of `estimates`, as rows of the `returns` table with limits for each size."""
    made = estimates[(estimates["stage"] != "smolt") & estimates["estimate"].notna()]
    rows = made.sort_values("layer").groupby("year")[["layer", "layer_name"]].last()
    for size in ("small", "large"):
        own = made[made["stage"] == size].set_index("year")[_FIGURES[:3]].reindex(rows.index)
        rows[[size, f"{size}_low", f"{size}_high"]] = own
    rows["total"] = rows["small"] + rows["large"]
    for end, sign in (("low", -1), ("high", 1)):  # the two studies err independently
        errors = (rows[f"{size}_{end}"] - rows[size] for size in ("small", "large"))
        rows[f"total_{end}"] = rows["total"] + sign * np.hypot(*errors)
    return rows.assign(status="complete").reset_index()


def _groups(strata: np.ndarray) -> np.ndarray:
    """For each stratum, the number of the `joined` one that it is part of."""
    marks, catch, recaptures = strata.sum(axis=0)
    enough = [*(_EXPECTED_IN_STRATUM * np.array([marks, catch]) / recaptures), 1]
    groups, closed, tally = [], 0, np.zeros(3)
    for stratum in strata:
        groups.append(closed)
        tally = tally + stratum
        if (tally >= enough).all():
            closed, tally = closed + 1, np.zeros(3)
    return np.minimum(groups, max(closed - 1, 0))  # what is left over joins the last


def _added_up(strata: np.ndarray, groups: np.ndarray) -> np.ndarray:
    return np.column_stack([np.bincount(groups, tally) for tally in strata.T])


def _joined_without(strata: np.ndarray, aside: np.ndarray) -> np.ndarray:
    """The `joined` strata that are not set `aside`, with the catch of those that are.

    Each such catch is shared between the strata on either side in proportion to their recaptures,
    which raises it by their pooled efficiency.
    """
    groups = _groups(strata[~aside])
    kept = _added_up(strata[~aside], groups)
    for place, catch in zip(np.cumsum(~aside)[aside], strata[aside, 1], strict=True):
        neighbours = np.unique(groups[max(place - 1, 0) : place + 1])
        kept[neighbours, 1] += catch * kept[neighbours, 2] / kept[neighbours, 2].sum()
    return kept


def _dominant(strata: np.ndarray, aside: np.ndarray, names: np.ndarray) -> dict[str, object]:
    """The joined stratum that adds most to the estimate by its low efficiency, if it adds much."""
    groups = np.full(len(strata), -1)
    groups[~aside] = _groups(strata[~aside])
    used = _joined_without(strata, aside)
    parts = _each_estimate(used)
    lowest, found = (1 - _DOMINANT) * parts.sum(), {}
    for group in np.flatnonzero(parts > _DOMINANT * parts.sum()):
        left_out = aside | (groups == group)
        if strata[~left_out, 2].sum() < FEWEST_RECAPTURES:
            continue
        without = _each_estimate(_joined_without(strata, left_out)).sum()
        if without < lowest:
            lowest = without
            figures = (parts[group] / parts.sum(), used[group, 0], used[group, 2], without)
            found = dict(zip(_DOMINANCE, figures, strict=True))
            found["dominant"] = tuple(names[groups == group])
    return found


def _each_estimate(strata: np.ndarray) -> np.ndarray:
    marked, caught, both = np.asarray(strata, dtype=float).T
    return (marked + 1) * (caught + 1) / (both + 1) - 1


def _study(rows: pd.DataFrame) -> dict[str, object]:
    strata = rows[_TALLIES].to_numpy(float, copy=True)
    optional = rows.reindex(columns=["stratum", "set_aside"], fill_value="")
    names, aside = optional["stratum"].to_numpy(), (optional["set_aside"] == "yes").to_numpy()
    # Where nothing is known of the marks, the unmarked catch is joined to the next stratum.
    unmarked = np.isnan(strata[:, [0, 2]]).all(axis=1) & ~aside
    no_marks = unmarked | (strata[:, 0] == 0) | (aside & np.isnan(strata[:, 1]))
    strata[no_marks, 1] = rows["unmarked"].fillna(rows["caught"]).to_numpy(float)[no_marks]
    strata[no_marks | aside, ::2] = 0
    pooled = strata.sum(axis=0)
    row: dict[str, object] = dict(zip(_TALLIES, pooled, strict=True))
    row |= {"strata_given": len(strata), "strata_unmarked": unmarked.sum(), "problem": ""}
    row |= {"set_aside": tuple(names[aside]), "dominant": ()}
    if np.isnan(pooled).any():
        return row | {"problem": "incomplete"}
    if pooled[2] < FEWEST_RECAPTURES:
        return row | {"problem": "too few"}
    row |= _dominant(strata, aside, names)
    strata = _joined_without(strata, aside)
    row |= dict(zip(_FIGURES, [*chapman(strata), *chapman(pooled[None])], strict=True))
    tests = [_p_of_equal_shares(strata[:, 2], strata[:, out_of]) for out_of in (0, 1)]
    # The pooled estimate holds if either trap took a steady share of the run.
    fair = max(tests) >= _SIGNIFICANT if len(strata) > 1 else None
    return row | dict(zip(_TESTS, tests, strict=True)) | {"strata": len(strata), "fair": fair}


def _p_of_equal_shares(some: np.ndarray, out_of: np.ndarray) -> float:
    """Pearson's chi-squared test that each stratum has the same share."""
    if len(some) == 1:
        return math.nan
    if (share := some.sum() / out_of.sum()) == 1:
        return 1.0
    statistic = ((some - share * out_of) ** 2 / (out_of * share * (1 - share))).sum()
    return float(special.chdtrc(len(some) - 1, statistic))
