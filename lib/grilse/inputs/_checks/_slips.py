"""Values that are possible but look like data-entry errors, of kinds found in print."""

from datetime import date

import numpy as np
import pandas as pd

from grilse._wording.deferred import Listed, _
from grilse._wording.language import N_, Message
from grilse.inputs._checks import _displaced
from grilse.inputs._checks._findings import Findings, Row, from_user
from grilse.inputs._checks._rules import both_sizes
from grilse.inputs._records import years
from grilse.inputs._schema import Table
from grilse.inputs._text import quote

_NEIGHBOURS = 3  # years on each side with which a value is compared
# A digit too many or too few makes a tenfold error, which a real change in the run may shrink.
_FAR_FROM_USUAL = 6
_FAR = 3
# Small runs do double, vanish and repeat by chance.
_FEW_FISH = 20
_MANY_FISH = 100


def unusual_values(rows: pd.DataFrame, table: Table, findings: Findings) -> None:
    for name, column in table.columns.items():
        values, unit = rows.assign(value=rows[name]), Message(column.unit)
        if column.usual:
            low, high = column.usual
            odd = values[(rows[name] < low) | (rows[name] > high)]
            message = N_("{value} is outside the usual range of {low} to {high} {unit}. {advice}")
            blanks = {"low": float(low), "high": float(high), "advice": Message(column.slip)}
            findings.add("warning", odd, name, message, unit=unit, **blanks)
        if column.whole:
            odd = values[rows[name] % 1 > 0]
            odd = odd[odd["status"] != "adjusted"] if "status" in odd else odd
            message = N_("{value} is not a whole number of {unit}. Check it.")
            findings.add("warning", odd, name, message, unit=unit)


def note_suggests_partial(rows: pd.DataFrame, table: Table, findings: Findings) -> None:
    if "status" in table.columns:
        noted = rows["note"].str.contains(r"(?i)\b(?:parti[ae]l|incompl|wash(?:ed)?[ -]?out)")
        rows = rows[noted & (rows["status"] == "")]
        message = N_(
            "{note} suggests a partial count, but the count is assumed to be complete. Give its "
            "status: partial, adjusted or complete."
        )
        findings.add("warning", rows.assign(note=rows["note"].map(quote)), "note", message)


def future_years(rows: pd.DataFrame, findings: Findings) -> None:
    if (by_year := years(rows)) is not None:
        late = rows[(by_year > date.today().year).fillna(False)].drop_duplicates("_part")
        message = N_("{year} is in the future. Check the years in this column.")
        findings.add("warning", late, "year" if "year" in rows else "date", message)


def in_series(rows: pd.DataFrame, table: Table, findings: Findings) -> None:
    """Compare each row of a yearly table with the years around it."""
    rows = rows[rows["river"].isin(rows["river"][from_user(rows)].unique())]
    if table.name == "angling":
        rows = _whole_river(rows, table)
    rows = rows.sort_values("year", kind="stable")
    _repeated_rows(rows, table, findings)
    for small in table.series:
        if "small" in small and (large := small.replace("small", "large")) in rows:
            _swapped_sizes(rows, small, large, findings)
    complete = rows[rows["status"] != "partial"] if "status" in rows else rows
    compared = {name: _with_neighbours(complete, complete[name]) for name in table.series}
    for name in table.series:
        far = _far_from_series(compared[name])
        if table.name == "angling":
            far &= ~_follows_effort(compared, name)
        findings.add("warning", compared[name][far], name, _far_message)
        _displaced.shifted_runs(complete, name, findings)
    if "large" in table.series:
        _displaced.split_pairs(rows, findings)
    if "total" in rows and (complete["total"].notna() & complete["small"].isna()).any():
        totals = _with_neighbours(complete, both_sizes(complete))
        far = _far_from_series(totals) & totals["small"].isna()
        findings.add("warning", totals[far], "total", _far_message)


def _whole_river(angling: pd.DataFrame, table: Table) -> pd.DataFrame:
    """Each year's total, placed at the user's first row. Sections vary from year to year."""
    rows = angling[angling["section"] != "outside"].sort_values(
        ["layer", "_row"], ascending=[False, True]
    )
    totals = rows.groupby(["river", "year"])[table.values].sum(min_count=1)
    firsts = rows.drop_duplicates(["river", "year"]).drop(columns=table.values)
    return firsts.join(totals, on=["river", "year"])


def _repeated_rows(rows: pd.DataFrame, table: Table, findings: Findings) -> None:
    names = [name for name in table.of_kind("count") if name != "total" or rows[name].any()]
    before = rows.groupby("river")[["year", *names]].shift()
    now = rows[names]
    same = (now.eq(before[names]) | (now.isna() & before[names].isna())).all(axis=1)
    # One figure repeats by chance far more often than two do.
    is_large = now.max(axis=1) >= np.where((now > 0).sum(axis=1) > 1, _FEW_FISH, _MANY_FISH)

    def message(row: Row) -> str:
        return _(
            "The values for {river} in {year} ({values}) are the same as in {before}. Check that "
            "the previous year's row was not copied.",
            river=row["river"],
            year=row["year"],
            values=Listed([row[name] for name in names if pd.notna(row[name])]),
            before=row["year"] - 1,
        )

    repeated = same & is_large & (before["year"] == rows["year"] - 1)
    findings.add("warning", rows[repeated], "", message)


def _with_neighbours(rows: pd.DataFrame, values: pd.Series) -> pd.DataFrame:
    """Rows that have a `value`, with the `usual`, `least` and `most` of the years around."""
    rows = rows.assign(value=values).dropna(subset="value")
    series = rows.groupby("river")["value"]
    steps = [step for step in range(-_NEIGHBOURS, _NEIGHBOURS + 1) if step]
    shifted = pd.concat([series.shift(step) for step in steps], axis=1)
    enough = shifted.count(axis=1) >= 2
    rows, around = rows[enough], np.sort(shifted[enough].to_numpy(), axis=1)
    last, each = np.isfinite(around).sum(axis=1) - 1, np.arange(len(around))
    # With enough years, the extremes are dropped, as one may be another error.
    trim = (last >= 3).astype(int)
    return rows.assign(
        usual=(around[each, last // 2] + around[each, (last + 1) // 2]) / 2,
        least=around[each, trim],
        most=around[each, last - trim],
    )


def _far_from_series(compared: pd.DataFrame) -> pd.Series:
    value, usual = compared["value"], compared["usual"]
    high = (value >= _FAR_FROM_USUAL * usual) & (value >= _FAR * compared["most"])
    low = (usual >= _FAR_FROM_USUAL * value) & (compared["least"] >= _FAR * value)
    return (high | low) & ((value - usual).abs() >= _MANY_FISH)


def _follows_effort(compared: dict[str, pd.DataFrame], name: str) -> pd.Series:
    """Whether catch and effort changed together, as in a closure. A typing error changes one."""
    own, other = compared[name], next(rows for each, rows in compared.items() if each != name)
    change = own["value"] / own["usual"]
    beside = (other["value"] / other["usual"]).reindex(own.index)
    ratio = np.maximum(change / beside, beside / change)
    return (own["value"] * own["usual"] == 0) | (ratio < _FAR)


def _far_message(row: Row) -> str:
    value, usual = row["value"], row["usual"]
    if not value:
        message = N_(
            "{value} for {river} in {year} is far from the median of the neighbouring years, "
            "{usual}. If the value is unknown, leave the cell empty."
        )
    elif not usual:
        message = N_(
            "{value} for {river} in {year} is far from the median of the neighbouring years, "
            "{usual}. Check for a digit too many or too few."
        )
    elif value > usual:
        message = N_(
            "{value} for {river} in {year} is {factor} times the usual figure of the years around "
            "it, {usual}. Check for a digit too many or too few."
        )
    else:
        message = N_(
            "{value} for {river} in {year} is 1/{factor} of the usual figure of the years around "
            "it, {usual}. Check for a digit too many or too few."
        )
    factor = round(max(value / usual, usual / value), 0) if value and usual else 0
    about = {"river": row["river"], "year": row["year"]}
    return _(message, value=round(value, 2), usual=round(usual, 0), factor=factor, **about)


def _swapped_sizes(rows: pd.DataFrame, small: str, large: str, findings: Findings) -> None:
    """Warn where large salmon far outnumber small, unlike in the river's other years."""
    rows = rows.assign(small=rows[small], large=rows[large])
    rows = rows[rows[small] + rows[large] >= _FEW_FISH]
    share = rows[large] / (rows[small] + rows[large])
    compared = _with_neighbours(rows, share)
    swapped = compared[(compared["value"] > 2 / 3) & (compared["usual"] < 1 / 3)]
    message = N_(
        "{river} has {small} small and {large} large salmon in {year}, but large salmon are "
        "usually {percent}% of its fish. Check that small and large are not swapped."
    )
    findings.add("warning", swapped.assign(percent=round(100 * swapped["usual"])), small, message)
    # With every row swapped, or few rows, there is no usual share to go by.
    # Sheets by sea age are skipped: they come from rivers where large salmon are common.
    by_age = [number for number, part in enumerate(findings.parts) if part.by_sea_age]
    own = rows.assign(share=share)[from_user(rows) & ~rows["_part"].isin(by_age)]
    mostly_large = own[(own["share"] > 2 / 3) & ~own.index.isin(swapped.index)]
    throughout = mostly_large["river"].map(own.groupby("river")["share"].min()) > 2 / 3
    too_few_years = ~mostly_large.index.isin(compared.index)
    unusual = mostly_large[throughout | too_few_years].drop_duplicates("river")
    message = N_(
        "{river} has {small} small and {large} large salmon in {year}, which is unusual in "
        "Newfoundland. Check that the columns are not swapped, in this year and others."
    )
    findings.add("warning", unusual, small, message)
