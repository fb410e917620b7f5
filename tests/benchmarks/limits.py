"""How often the 95% limits of percent of requirement hold the truth, for each basis of returns.

    python tests/benchmarks/limits.py [BASIS ...]

Made-up rivers with known eggs are counted, tagged and sampled as a field crew would do it, written
as files, and assessed as any river is. The target is 90–98%.
"""

import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np
import pandas as pd

from grilse import inputs
from grilse.assessment import Assessment

TARGET = (0.90, 0.98)
REQUIRED = 5e6
USUAL = {"small": (0.70, 1.7, 1800), "large": (0.80, 3.5, 1800)}  # female, kg, eggs per kg
BETWEEN_YEARS = (0.10, 0.10, 0.08)  # SDs of logarithms, about as in the bundled samples
SEXED = {"small": 80, "large": 20}
DAYS = 100
WHOLE_SEASONS = 6
# Rivers, and the years scored in each. Years that borrow from one river's past err together.
BASES = {
    "count": (12, 50),
    "count, default biology": (12, 50),
    "count, total only": (60, 10),
    "repaired count": (100, 5),
    "reported with limits": (12, 50),
    "tagging": (12, 50),
    "trap recaptures": (12, 50),
}


class River:
    """One river's tables, and the `truth` of its scored years."""

    def __init__(self, basis, years, rng):
        self.basis, self.rng = basis, rng
        self.tables, self.truth = defaultdict(list), {}
        self.tables["rivers"].append({"egg_requirement": REQUIRED})
        for size, (female, kg, per_kg) in USUAL.items():
            self.add("biology", None, size=size, **factors(female, kg, per_kg))
        past = WHOLE_SEASONS if basis in ("repaired count", "count, total only") else 0
        for year in range(1960, 1960 + past + years):
            scored = year >= 1960 + past
            percent = self.season(year, scored)
            if scored:
                self.truth[year] = percent

    def add(self, table, year, **row):
        self.tables[table].append({"year": year, **row})

    def season(self, year, scored):
        rng = self.rng
        fish = int(rng.lognormal(np.log(2500), 0.3))
        large = rng.binomial(fish, 1 / (1 + np.exp(rng.normal(2, 0.5))))
        run = {"small": fish - large, "large": large}
        kept = {"small": rng.binomial(run["small"], 0.2), "large": 0}
        released = {size: rng.binomial(run[size], 0.15) for size in run}
        catch = {f"{s}_retained": kept[s] for s in run} | {
            f"{s}_released": released[s] for s in run
        }
        self.add("angling", year, section="above", **catch)
        self.measure(year, run, kept["small"], scored)
        mortality = rng.triangular(0.05, 0.10, 0.16)
        good_year = rng.lognormal(0, BETWEEN_YEARS)
        eggs = 0
        for size, usual in USUAL.items():
            female, kg, per_kg = usual * good_year
            female = min(female, 0.98)
            eggs += (run[size] - kept[size] - mortality * released[size]) * female * kg * per_kg
            if "default" not in self.basis:
                self.sample(year, size, female, kg, per_kg)
        return 100 * eggs / REQUIRED

    def sample(self, year, size, female, kg, per_kg):
        females = max(self.rng.binomial(SEXED[size], female), 2)
        weights = self.rng.normal(kg, 0.22 * kg, females)
        fecundities = self.rng.normal(per_kg, 0.2 * per_kg, min(females, 25))
        self.add(
            "biology",
            year,
            size=size,
            **factors(females / SEXED[size], weights.mean(), fecundities.mean()),
            sexed_n=SEXED[size],
            female_weight_sd=weights.std(ddof=1),
            female_weight_n=females,
            eggs_per_kg_sd=fecundities.std(ddof=1),
            eggs_per_kg_n=len(fecundities),
        )

    def measure(self, year, run, kept, scored):
        if self.basis == "repaired count":
            self.count_daily(year, run, scored)
        elif self.basis == "tagging":
            self.tag(year, run, kept)
        elif self.basis == "trap recaptures":
            for size, fish in run.items():
                marked, caught = self.rng.binomial(fish, 0.2, 2)
                again = self.rng.hypergeometric(marked, fish - marked, caught)
                found = {"marked": marked, "caught": caught, "recaptured": again}
                self.add("recaptures", year, stage=size, **found)
        elif self.basis == "reported with limits":
            off, reach = self.rng.lognormal(0, 0.2), np.exp(1.96 * 0.2)
            small = run["small"] * off
            limits = {"small_low": small / reach, "small_high": small * reach}
            self.add("returns", year, small=small, large=run["large"] * off, **limits)
        elif self.basis == "count, total only" and scored:
            self.add("counts", year, total=sum(run.values()))
        else:
            self.add("counts", year, **run)

    def count_daily(self, year, run, scored):
        """A scored season's fence goes out for good after most, usually, of the run is in."""
        rng, days = self.rng, np.arange(DAYS)
        shape = np.exp(-0.5 * ((days - rng.normal(48, 5)) / rng.lognormal(np.log(12), 0.15)) ** 2)
        shape *= rng.gamma(4, size=DAYS)
        daily = {size: rng.multinomial(fish, shape / shape.sum()) for size, fish in run.items()}
        dates = pd.date_range(f"{year}-06-01", periods=rng.integers(52, 64) if scored else DAYS)
        for day, date in enumerate(dates):
            fish = {size: each[day] for size, each in daily.items()}
            self.tables["daily_counts"].append({"date": f"{date:%F}", **fish})

    def tag(self, year, run, kept):
        rng, applied, observed = self.rng, 300, 40
        marks = rng.binomial(applied, 1 - 12 * rng.normal(0.009, 0.0013))
        recaptured = rng.hypergeometric(marks, run["small"] - marks, kept)
        trapped = rng.hypergeometric(run["large"], run["small"], 350)
        self.add(
            "tagging",
            year,
            tags_applied=applied,
            tags_returned=rng.binomial(recaptured, 0.65),
            median_days_at_large=12,
            tags_observed=observed,
            tags_reported=rng.binomial(observed, 0.65),
            trap_small=350 - trapped,
            trap_large=trapped,
        )


def factors(female, kg, per_kg):
    return {"proportion_female": female, "female_weight_kg": kg, "eggs_per_kg": per_kg}


def score(basis, rivers, years, seed=0):
    """The `truth`, `percent`, `low` and `high` of each scored year."""
    rng = np.random.default_rng(seed)
    names = [f"Made {chr(65 + i // 26)}{chr(97 + i % 26)} Brook" for i in range(rivers)]
    made = {name: River(basis, years, rng) for name in names}
    with tempfile.TemporaryDirectory() as folder:
        for table in made[names[0]].tables:
            rows = [row | {"river": name} for name in names for row in made[name].tables[table]]
            pd.DataFrame(rows).to_csv(Path(folder) / f"{table}.csv", index=False)
        records = inputs.load([], data=folder)
    return pd.concat(
        pd.Series(river.truth)
        .to_frame("truth")
        .join(Assessment(records, name, season_over=True).status)
        for name, river in made.items()
    )


def held(rows):
    """Of the years that have limits, the share in which they hold the truth."""
    rows = rows.dropna(subset="low")
    return rows["truth"].between(rows["low"], rows["high"]).mean()


if __name__ == "__main__":
    for basis in sys.argv[1:] or BASES:
        rows = score(basis, *BASES[basis])
        share, width = held(rows), (rows["high"] / rows["low"]).median()
        verdict = "met" if TARGET[0] <= share <= TARGET[1] else "MISSED"
        print(
            f"{basis}: held {share:.1%} of the {rows['low'].count()} years with limits, of "
            f"{len(rows)}; upper / lower {width:.2f}; {verdict}"
        )
