"""Judge the assessment on made-up rivers whose truth is known, for each way of recording them.

    python tests/benchmarks/account.py [--rivers N] [--seed N] [--by-kind] [--csv FILE] [WAY ...]

The rivers are those of tests/assessment/operating_model.py, an equal number of each kind, and the
ways are those of observation_model.py beside it. The default takes about five minutes of CPU.

- A river is refused if its assessment stops with an error about its data. No record here is wrong.
- Intervals are those of percent of requirement. The years scored are those with the gap, or the
  last five where the way affects all years or random ones. The target is that 90–98% hold.
- The true risk of a named catch is the share of the river's possible next seasons in which it
  breaks the limit. Its mean should be no more than the mean of the risk stated.
- A catch is raised if it is over 1.25 times the whole record's. No catch counts as a catch of zero,
  so one named where the whole record names none is raised. The target is 5% of rivers at most.
- Catches named should be at least 70% as many as on the whole records of the same rivers.

Rivers that lose fish unseen are left out of the ways that count no spawners, and so is any
river whose tagging studies all failed.
"""

import argparse
import sys
import tempfile
from itertools import cycle, islice
from pathlib import Path

import numpy as np
import pandas as pd

from grilse import inputs
from grilse.assessment import Assessment
from grilse.errors import InputError

sys.path.append(str(Path(__file__).parents[1] / "assessment"))
from observation_model import WAYS, measures_run, survey
from operating_model import KINDS, YEARS, population

HELD = (0.90, 0.98)
RAISED_BY = 1.25
MOST_RAISED = 0.05
LEAST_ADVISED = 0.70


def made_up(rivers, seed):
    """Each river's population and survey, by name. More rivers leave the first ones the same."""
    made = {}
    for number, kind in enumerate(islice(cycle(KINDS), rivers)):
        rng = np.random.default_rng([seed, number])
        truth = population(kind, rng)
        name = f"Made {chr(65 + number // 26)}{chr(97 + number % 26)} Brook"
        made[name] = truth, survey(truth, rng)
    return made


def load(records):
    """Write all the rivers' `records` as one set of files, and read it as a user's."""
    with tempfile.TemporaryDirectory() as folder:
        for table in {table for record in records.values() for table in record}:
            parts = [r[table].assign(river=name) for name, r in records.items() if table in r]
            path = Path(folder) / f"{table}.csv"
            pd.concat(parts).to_csv(path, index=False, float_format="%.10g")
        return inputs.load(data=folder)


def judge(loaded, river, truth, years):
    """How one river's assessment compares with the truth."""
    row = {"kind": truth.kind, "years": len(years), "intervals": 0, "held": 0, "catch": 0}
    row |= {"stated_risk": np.nan, "true_risk": np.nan, "refused": False}
    try:
        stock = Assessment(loaded, river, season_over=True)
        status = stock.status.reindex(index=years, columns=["low", "high"]).dropna()
        # A record that stops early gives advice for a season that is already past.
        catch = stock.largest_catch if stock.year == YEARS[-1] else None
    except InputError as error:
        return row | {"refused": True, "objection": str(error)}
    held = truth.percent[status.index].between(status["low"], status["high"])
    row |= {"intervals": len(held), "held": held.sum(), "objection": stock.objection}
    if catch:
        row |= {"catch": catch, "true_risk": truth.risk(catch)}
        row["stated_risk"] = stock.next_season.risk(catch)
    return row


def score(ways, rivers, seed=0):
    """A row for each way and river. The whole record is always among the ways."""
    made, rows = made_up(rivers, seed), []
    for name in dict.fromkeys(["whole", *ways]):
        way = WAYS[name]
        records = {
            river: way.record(truth, full, np.random.default_rng([truth.seed, 1]))
            for river, (truth, full) in made.items()
            if way.suits(truth)
        }
        records = {river: record for river, record in records.items() if measures_run(record)}
        loaded = load(records)
        for river in records:
            judged = judge(loaded, river, made[river][0], way.scored)
            rows.append({"way": name, "river": river} | judged)
    table = pd.DataFrame(rows)
    whole = table[table["way"] == "whole"].set_index("river")["catch"]
    table["whole_catch"] = table["river"].map(whole)
    return table.assign(raised=table["catch"] > RAISED_BY * table["whole_catch"])


def summary(rows):
    """The cells of one line of the table. A figure that misses its target is bold."""

    def share(part, whole, least=0, most=np.inf):
        if not whole:
            return "–"
        return f"{part / whole:.0%}" if least <= part / whole <= most else f"**{part / whole:.0%}**"

    total = rows.sum(numeric_only=True)
    named, on_whole = (rows[["catch", "whole_catch"]] > 0).sum()
    stated = rows["stated_risk"].mean()
    return {
        "Rivers": len(rows),
        "Refused": rows["refused"].sum(),
        "Last years scored": rows["years"].max(),
        "With an interval": share(total["intervals"], total["years"]),
        "Held the truth": share(total["held"], total["intervals"], *HELD),
        "Catches named": named,
        "Risk stated": share(total["stated_risk"], named),
        "True risk": share(total["true_risk"], named, most=stated),
        "Catch raised": share(total["raised"], len(rows), most=MOST_RAISED),
        "… from none": share((rows["raised"] & (rows["whole_catch"] == 0)).sum(), len(rows)),
        "Named, of the whole record's": share(named, on_whole, least=LEAST_ADVISED),
    }


def markdown(table, by):
    lines = [
        {"The record": ": ".join(names).capitalize()} | summary(rows)
        for names, rows in table.groupby(by, sort=False)
    ]
    cells = [list(lines[0]), ["---"] * len(lines[0]), *(line.values() for line in lines)]
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in cells)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("ways", nargs="*", metavar="WAY", help=f"any of: {'; '.join(WAYS)}")
    parser.add_argument("--rivers", type=int, default=30)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--by-kind", action="store_true", help="a line for each kind of river")
    parser.add_argument("--csv", type=Path, help="also write each river's results to this file")
    asked = parser.parse_args()
    if unknown := set(asked.ways) - set(WAYS):
        parser.error(f"no such way: {'; '.join(sorted(unknown))}")
    results = score(asked.ways or WAYS, asked.rivers, asked.seed)
    print(markdown(results, ["way", "kind"] if asked.by_kind else ["way"]))
    if asked.csv:
        results.to_csv(asked.csv, index=False)
