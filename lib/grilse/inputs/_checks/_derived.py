"""Columns that follow from others in the same row, and the checks that they agree."""

import pandas as pd

from grilse._wording.language import N_
from grilse.inputs._checks import _daily
from grilse.inputs._checks._findings import Findings
from grilse.inputs._schema import Table

# Estimates that are rounded apart, or are each a median, do not quite add up.
_ROUNDING, _SHARE_ALLOWED = 1, 0.02


def fill(rows: pd.DataFrame, table: Table, findings: Findings) -> pd.DataFrame:
    if table.name == "recaptures":
        return _recaptures(rows, findings)
    if {"small", "large", "total"} <= table.columns.keys() and rows["total"].notna().any():
        daily = "date" in table.key
        return _sizes(_daily.without_running_total(rows, findings) if daily else rows, findings)
    return rows


def _sizes(rows: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    rows = rows.assign(both=rows["small"] + rows["large"])
    gap = (rows["total"] - rows["both"]).abs()
    is_far = (gap > _ROUNDING) & (gap > _SHARE_ALLOWED * rows["total"])
    message = N_(
        "The total, {total}, is not the sum of small and large, {both}. The sum is used. Check "
        "that no fish are left out."
    )
    findings.add("warning", rows[is_far], "total", message)
    differing = rows[gap > 1e-6].drop_duplicates(["_part", "river"])
    message = N_("Where the total differs from the sum of small and large, the sum is used.")
    findings.add("notice", differing.drop(columns="year", errors="ignore"), "total", message)
    for size, other in (("small", "large"), ("large", "small")):
        rest = (rows["total"] - rows[size]).where(rows[other].isna() & ~rows["_faulty"])
        if "date" not in rows:  # a day's net count of the other size may be negative
            error = "{total} is less than {size}, {part}, which is part of it. Correct one of them."
            findings.add("error", rows.assign(part=rows[size])[rest < 0], "total", error, size=size)
            rest = rest.mask(rest < 0)  # so that later checks do not report it again
        rows[other] = rows[other].fillna(rest)
    both = rows.pop("both")
    return rows.assign(total=rows["total"].mask(rows["total"].notna() & both.notna(), both))


def _recaptures(rows: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    # Where no fish was marked, none can have been recaptured.
    recaptured = rows["recaptured"].mask(rows["recaptured"].isna() & ~(rows["marked"] > 0), 0)
    rows = rows.assign(both=rows["unmarked"] + recaptured)
    error = "{caught} is not the sum of unmarked and recaptured, {both}. Correct one of them."
    findings.add("error", rows[(rows["caught"] - rows["both"]).abs() > 1e-6], "caught", error)
    rows["caught"] = rows["caught"].fillna(rows.pop("both"))
    error = (
        "{recaptured} is more than caught, {caught}, which includes the recaptures. Correct one, "
        "or name the column unmarked if it is that."
    )
    findings.add("error", rows[rows["recaptured"] > rows["caught"]], "recaptured", error)
    study = rows.groupby(["layer", "river", "year", "stage"])
    is_stratified = study["stratum"].transform("size") > 1
    error = "This row has no stratum, and others have. Give it one; remove it if a total."
    findings.add("error", rows[(rows["stratum"] == "") & is_stratified], "stratum", error)
    lacking = (study[["marked", "caught", "recaptured"]].transform("count") == 0).any(axis=1)
    incomplete = rows[lacking & ~rows["_faulty"]].drop_duplicates(["river", "year", "stage"])
    message = N_(
        "The mark-recapture data for {year} are incomplete, so there is no estimate. Fill in the "
        "columns marked, recaptured, and either caught or unmarked."
    )
    findings.add("warning", incomplete, "", message)
    return rows.assign(unmarked=rows["unmarked"].fillna(rows["caught"] - recaptured))
