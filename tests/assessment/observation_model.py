"""How a made-up population is recorded. It imports nothing from `grilse`.

`survey` fills every table once. Each of the `WAYS` then keeps a part of that survey, so two
records of one river differ only in what they lack.

Counts, catches and spawners are recorded without error, as the assessment assumes. Fish that die
unseen are known only by counting spawners, so a river that loses fish has them counted.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from operating_model import SECTIONS, SIZES, USUAL_BIOLOGY, YEARS

RUN_TABLES = ("counts", "returns", "daily_counts", "spawners", "tagging", "recaptures")
BIOLOGY = ["proportion_female", "female_weight_kg", "eggs_per_kg"]
RELEASED = ["small_released", "large_released"]
CATCH = ["small_retained", "large_retained", *RELEASED]
DAYS = 70
MOST_SAMPLED = {"small": 60, "large": 25}
WEIGHT_CV = FECUNDITY_CV = 0.2  # among the fish of one year
REPORTED_SD = 0.15
TRAP_EFFICIENCY = 0.25
TAGGED, TAGS_REPORTED, DAYS_AT_LARGE, TAG_LOSS_PER_DAY = 0.2, 0.65, 12, 0.009


def survey(population, rng):
    """Every table that bears on adults, for every year."""
    past = population.past
    biology, fish = _samples(past, rng)
    return {
        "rivers": pd.DataFrame({"egg_requirement": [population.requirement]}),
        "counts": _by_size(past, "reaching_above"),
        "returns": _reported(past, rng),
        "daily_counts": _daily_counts(past, rng),
        "spawners": _by_size(past, "spawners"),
        "tagging": _tagging(past, rng),
        "recaptures": _recaptures(past, rng),
        "angling": _angling(past),
        "removals": _by_size(past, "removed").assign(section="above", kind="broodstock"),
        "biology": biology,
        "fish": fish,
    }


def _by_size(past, column):
    return pd.DataFrame({size: past[size][column] for size in SIZES}).reset_index()


def _angling(past):
    sections = [
        pd.DataFrame(
            {
                f"{size}_{fate}": past[size][f"{fate}_{section}"]
                for size in SIZES
                for fate in ("retained", "released")
            }
        ).assign(section=section)
        for section in SECTIONS
    ]
    return pd.concat(sections).reset_index()


def _reported(past, rng):
    """Someone else's estimate of the returns, with an honest 95% interval."""
    table = _by_size(past, "returns")
    error, reach = rng.lognormal(0, REPORTED_SD, len(table)), np.exp(1.96 * REPORTED_SD)
    small, large = table["small"] * error, table["large"] * error
    return table.assign(
        small=small, large=large, small_low=small / reach, small_high=small * reach
    ).round()


def _daily_counts(past, rng):
    seasons = []
    for year in YEARS:
        shape = np.exp(-0.5 * ((np.arange(DAYS) - rng.normal(34, 3)) / 9) ** 2)
        shape *= rng.gamma(4, size=DAYS)
        passed = {
            size: rng.multinomial(past[size].loc[year, "reaching_above"], shape / shape.sum())
            for size in SIZES
        }
        dates = pd.date_range(f"{year}-06-01", periods=DAYS)
        seasons.append(pd.DataFrame({"year": year, "date": dates, **passed}))
    return pd.concat(seasons, ignore_index=True)


def _recaptures(past, rng):
    """Two traps at the counting facility."""
    stages = []
    for size in SIZES:
        passing = past[size]["reaching_above"].to_numpy()
        marked, caught = rng.binomial(passing, TRAP_EFFICIENCY, (2, len(passing)))
        found = {"marked": marked, "caught": caught}
        found["recaptured"] = rng.hypergeometric(marked, passing - marked, caught)
        stages.append(pd.DataFrame({"year": YEARS, "stage": size, **found}))
    return pd.concat(stages, ignore_index=True)


def _tagging(past, rng):
    """Tags are applied at the river's mouth, below all angling, and returned by anglers."""
    small = past["small"]
    returns = small["returns"].to_numpy()
    applied = rng.binomial(returns, TAGGED)
    held = rng.binomial(applied, 1 - DAYS_AT_LARGE * TAG_LOSS_PER_DAY)
    retained = (small["retained_below"] + small["retained_above"]).to_numpy()
    recaptured = rng.hypergeometric(held, returns - held, retained)
    observed = rng.binomial(recaptured, 0.5)
    reported = rng.binomial(observed, TAGS_REPORTED)
    studies = pd.DataFrame(
        {
            "year": YEARS,
            "tags_applied": applied,
            "tags_returned": reported + rng.binomial(recaptured - observed, TAGS_REPORTED),
            "median_days_at_large": DAYS_AT_LARGE,
            "tags_observed": observed,
            "tags_reported": reported,
            "trap_small": applied,
            "trap_large": rng.binomial(past["large"]["returns"], TAGGED),
        }
    )
    return studies[reported > 0]  # the others give no estimate, and are refused as data


def _samples(past, rng):
    """The tables `biology` and `fish`, from up to a third of each year's spawners."""
    rows = [{"size": s, **dict(zip(BIOLOGY, USUAL_BIOLOGY[s], strict=True))} for s in SIZES]
    fish = []
    for size in SIZES:
        for true in past[size].itertuples():
            sexed = min(true.spawners // 3, MOST_SAMPLED[size])
            if not sexed:
                continue
            females = rng.hypergeometric(true.females, true.spawners - true.females, sexed)
            weights = true.female_weight_kg * _about_one(WEIGHT_CV, sexed, rng)
            sample = {"year": true.Index, "size": size}
            fish += [
                sample | {"sex": "female" if i < females else "male", "weight_kg": round(kg, 2)}
                for i, kg in enumerate(weights)
            ]
            row = sample | {"proportion_female": females / sexed, "sexed_n": sexed}
            if females > 1:
                fecundities = true.eggs_per_kg * _about_one(FECUNDITY_CV, min(females, 20), rng)
                row |= {
                    "female_weight_kg": weights[:females].mean(),
                    "female_weight_sd": weights[:females].std(ddof=1),
                    "female_weight_n": females,
                    "eggs_per_kg": fecundities.mean(),
                    "eggs_per_kg_sd": fecundities.std(ddof=1),
                    "eggs_per_kg_n": len(fecundities),
                }
            rows.append(row)
    return pd.DataFrame(rows), pd.DataFrame(fish)


def _about_one(cv, n, rng):
    return rng.gamma(cv**-2, cv**2, n)


# Each function below changes `record`, the tables kept so far. `full` is the whole survey.


def _last(years):
    return list(YEARS[-years:])


def _rows(table, years):
    return table[table["year"].isin(years)]


def _drop(record, name, years, section=None):
    table = record[name]
    gone = table["year"].isin(years)
    record[name] = table[~(gone & (table["section"] == section) if section else gone)]


def _blank_releases(record, years):
    angling = record["angling"]
    known = ~angling["year"].isin(years)
    record["angling"] = angling.assign(**{name: angling[name].where(known) for name in RELEASED})


def _lose_sizes(record, name, years):
    table = record[name]
    sized = ~table["year"].isin(years)
    record[name] = table.assign(
        total=(table["small"] + table["large"]).mask(sized),
        **{size: table[size].where(sized) for size in SIZES},
    )


def _lose_sections(record):
    record["angling"] = record["angling"].groupby("year", as_index=False)[CATCH].sum()


def _default_biology(record):
    record["biology"] = record["biology"][record["biology"]["year"].isna()]


def _fish_for_biology(record, full, rng):
    _default_biology(record)
    record["fish"] = full["fish"]


def _fence_ends(record, full, rng):
    _drop(record, "counts", _last(3))
    record.setdefault("spawners", _rows(full["spawners"], _last(3)))


def _measured_by(name, catch=True):
    """The way of recording in which table `name` is the only measure of the run."""

    def change(record, full, rng):
        for table in (*RUN_TABLES, *(() if catch else ("angling", "removals"))):
            record.pop(table, None)
        record[name] = full[name]

    return change


def _random_gaps(record, full, rng):
    """A fence, with about a fifth of the years missing from each part of the record."""

    def some_years():
        return [year for year in YEARS if rng.random() < 0.2]

    _drop(record, "angling", some_years())
    _drop(record, "angling", some_years(), section="below")
    _blank_releases(record, some_years())
    _drop(record, "removals", some_years())
    _drop(record, "biology", some_years())
    if "counts" in record:
        _lose_sizes(record, "counts", some_years())
    for name in RUN_TABLES:
        if name in record:  # the last year stays, so that every record forecasts the same season
            _drop(record, name, [year for year in some_years() if year != YEARS[-1]])


def _random_sources(record, full, rng):
    """One to three measures of the run, each begun in some year, and then random gaps."""
    del record["counts"]
    for order, name in enumerate(rng.choice(RUN_TABLES, rng.integers(1, 4), replace=False)):
        years = rng.integers(1, len(YEARS)) if order else len(YEARS)
        record.setdefault(str(name), _rows(full[name], _last(years)))
    if rng.random() < 0.3:
        _fish_for_biology(record, full, rng)
    _random_gaps(record, full, rng)
    if "counts" in record:
        counts = record["counts"].copy()
        partial = rng.random(len(counts)) < 0.1
        fish = [*SIZES, "total"]
        counts.loc[partial, fish] = (counts.loc[partial, fish] * rng.uniform(0.5, 0.9)).round()
        record["counts"] = counts.assign(status=np.where(partial, "partial", "complete"))


def measures_run(record):
    """Whether the record has any figure for the run. A tagging study of 20 fish may give none."""
    return any(len(record.get(name, ())) for name in RUN_TABLES)


@dataclass(frozen=True)
class Way:
    """A way of recording: a `change` to the whole record, scored on its last `years`."""

    change: Callable
    years: int = 5
    shows_unseen_loss: bool = True

    @property
    def scored(self):
        return _last(self.years)

    def suits(self, population):
        """False where fish die unseen and nothing in the record could tell of it."""
        return self.shows_unseen_loss or not population.loses_fish

    def record(self, population, full, rng):
        """The tables of one river, as they would be given to the assessment."""
        names = ["rivers", "counts", "angling", "removals", "biology"]
        record = {name: full[name] for name in names + ["spawners"] * population.loses_fish}
        self.change(record, full, rng)
        if "daily_counts" in record:
            record["daily_counts"] = record["daily_counts"].drop(columns="year")
        return record


WAYS = {
    "whole": Way(lambda record, *_: None),
    "this year's angling not in": Way(lambda record, *_: _drop(record, "angling", _last(1)), 1),
    "releases blank for five years": Way(lambda record, *_: _blank_releases(record, _last(5))),
    "catch below missing for three": Way(
        lambda record, *_: _drop(record, "angling", _last(3), section="below"), 3
    ),
    "fence ends, spawners counted": Way(_fence_ends, 3),
    "spawners only": Way(_measured_by("spawners", catch=False)),
    "totals for two years": Way(lambda record, *_: _lose_sizes(record, "counts", _last(2)), 2),
    "removals missing for two": Way(lambda record, *_: _drop(record, "removals", _last(2)), 2),
    "angling with no sections": Way(lambda record, *_: _lose_sections(record)),
    "default biology": Way(lambda record, *_: _default_biology(record)),
    "individual fish": Way(_fish_for_biology),
    "spawners and catch": Way(_measured_by("spawners")),
    "reported returns": Way(_measured_by("returns"), shows_unseen_loss=False),
    "daily counts": Way(_measured_by("daily_counts"), shows_unseen_loss=False),
    "tagging": Way(_measured_by("tagging"), shows_unseen_loss=False),
    "trap recaptures": Way(_measured_by("recaptures"), shows_unseen_loss=False),
    "random gaps": Way(_random_gaps),
    "random sources and gaps": Way(_random_sources),
}
