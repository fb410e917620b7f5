"""Score the in-season prediction on 33 seasons of Chinook at the Karluk weir, Alaska.

    python tests/benchmarks/in_season.py karluk_daily_chinook_1993_2025.csv

The file is the Alaska Department of Fish and Game's, with the columns COUNTDATE and FISHCOUNT. Each
season from 1998 is cut at 10, 20 and 30 June and predicted as the river report would, from the
earlier seasons alone. It is scored against the sum of its rows. Other dates follow as a check.
"""

import sys

import numpy as np
import pandas as pd

from grilse.methods import count_repair, in_season, run_timing

FIRST_YEAR = 1998
DATES, OTHER_DATES = ("06-10", "06-20", "06-30"), ("06-15", "07-05", "07-15")
GREATEST_ERROR, LEAST_HELD = 0.36, 0.85


def read(path: str) -> pd.DataFrame:
    rows = pd.read_csv(path)
    dates = pd.to_datetime(rows["COUNTDATE"], format="%B, %d %Y %H:%M:%S")
    return pd.DataFrame({"date": dates, "total": rows["FISHCOUNT"]})


def predictions(days: pd.DataFrame, dates: tuple[str, ...]) -> pd.DataFrame:
    """The report's prediction and the straight line's, for each season and date."""
    totals = days.groupby(days["date"].dt.year)["total"].sum()
    rows = []
    for year in totals.loc[FIRST_YEAR:].index:
        for date in dates:
            as_of = pd.Timestamp(f"{year}-{date}")
            known = days[days["date"] <= as_of]
            seasons, to_date = count_repair.seasons(known, as_of=as_of), run_timing.by_size(known)
            made = in_season.predict_season(to_date, seasons)["all"]
            counts = to_date["all"].ffill().loc[made.day]
            fit = in_season.regression(counts, totals[totals.index < year])
            line = fit.predict(counts[year]).iloc[0].clip(lower=counts[year])
            case = {"year": year, "date": date, "observed": totals[year]}
            rows.append(case | {"method": "report"} | {n: getattr(made, n) for n in line.index})
            rows.append(case | {"method": "straight line"} | line.to_dict())
    return pd.DataFrame(rows)


def scores(rows: pd.DataFrame) -> pd.Series:
    made = rows.dropna(subset="total")
    return pd.Series(
        {
            "predictions": len(made),
            "error": np.log(made["total"] / made["observed"]).abs().mean(),
            "held": made["observed"].between(made["low"], made["high"]).mean(),
            "below": (made["observed"] < made["low"]).sum(),
            "above": (made["observed"] > made["high"]).sum(),
            "high / low": (made["high"] / made["low"]).median(),
        }
    )


def main(path: str) -> int:
    rows = predictions(read(path), DATES + OTHER_DATES)
    scored = rows[rows["date"].isin(DATES)]
    overall = scored.groupby("method").apply(scores)
    print(overall.round(3), rows.groupby(["method", "date"]).apply(scores).round(3), sep="\n\n")
    missed = scored[~scored["observed"].between(scored["low"], scored["high"])]
    print(
        "\nNot held:", missed[missed["method"] == "report"].round().to_string(index=False), sep="\n"
    )
    error, held = overall.loc["report", ["error", "held"]]
    return int(error > GREATEST_ERROR or held < LEAST_HELD)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
