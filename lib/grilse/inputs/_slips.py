"""Values that could be true but look like slips of the kinds that have reached print."""

from datetime import date

import numpy as np
import pandas as pd

from grilse.inputs._findings import Findings, Row, figure, theirs
from grilse.inputs._schema import Table

_NEIGHBOURS = 3  # years on each side with which a value is compared
# A slipped decimal point makes a tenfold error, give or take a real change of twofold.
_FAR_FROM_USUAL = 6
_FAR_FROM_NEAREST = 3
_FEW_FISH = 20  # runs this small do double, vanish and repeat by chance
_DISPLACED_GAIN = np.log(8)


def unusual_values(rows: pd.DataFrame, table: Table, findings: Findings) -> None:
    for name, column in table.columns.items():
        if column.usual:
            low, high = column.usual
            odd = rows[(rows[name] < low) | (rows[name] > high)]
            advice = f"is outside the usual {figure(low)} to {figure(high)} {column.unit}."
            _warn_of_values(odd, name, f"{advice} {column.slip}", findings)
        if column.whole:
            odd = rows[rows[name] % 1 > 0]
            odd = odd[odd["status"] != "adjusted"] if "status" in odd else odd
            _warn_of_values(
                odd, name, f"is not a whole number of {column.unit}. Check it.", findings
            )


def _warn_of_values(rows: pd.DataFrame, name: str, remark: str, findings: Findings) -> None:
    findings.add("warning", rows, name, lambda row: f"{figure(row[name])} {remark}")


def future_years(rows: pd.DataFrame, years: pd.Series, findings: Findings) -> None:
    late = rows.assign(late=years)[(years > date.today().year).fillna(False)]
    column = "year" if "year" in rows else "date"
    findings.add(
        "warning",
        late.drop_duplicates("_part"),
        column,
        lambda row: f"{row['late']} is in the future. Check this year and any like it.",
    )


def in_series(rows: pd.DataFrame, table: Table, findings: Findings) -> None:
    """Compare each row of a yearly table with the years around it."""
    rows = rows[rows["river"].isin(rows["river"][theirs(rows)].unique())]
    repeated_rows(rows, table, findings)
    for small in table.series:
        if "small" in small and (large := small.replace("small", "large")) in rows:
            swapped_sizes(rows, table, small, large, findings)
    off_series(rows[rows["status"] != "partial"] if "status" in rows else rows, table, findings)


def _series(table: Table) -> list[str]:
    """The columns that tell one yearly series from another."""
    return [name for name in table.key if name != "year"]


def repeated_rows(rows: pd.DataFrame, table: Table, findings: Findings) -> None:
    names = table.of_kind("count")
    rows = rows.sort_values("year", kind="stable")
    before = rows.groupby(_series(table))[["year", *names]].shift()
    now = rows[names]
    same = (now.eq(before[names]) | (now.isna() & before[names].isna())).all(axis=1)
    # One figure repeats by chance far more often than two do.
    telling = now.max(axis=1) >= np.where((now > 0).sum(axis=1) > 1, _FEW_FISH, 5 * _FEW_FISH)

    def message(row: Row) -> str:
        values = " and ".join(figure(row[name]) for name in names if pd.notna(row[name]))
        return (
            f"The figures of {row['river']} for {row['year']} ({values}) repeat those of "
            f"{row['year'] - 1}. Check that last year's row was not copied."
        )

    findings.add(
        "warning", rows[same & telling & (before["year"] == rows["year"] - 1)], "", message
    )


def _with_neighbours(rows: pd.DataFrame, values: pd.Series, table: Table) -> pd.DataFrame:
    """Rows that have a `value`, with the `usual`, `least` and `most` of the years around."""
    rows = rows.assign(value=values).dropna(subset="value").sort_values("year", kind="stable")
    series = rows.groupby(_series(table))["value"]
    steps = [step for step in range(-_NEIGHBOURS, _NEIGHBOURS + 1) if step]
    around = pd.concat([series.shift(step) for step in steps], axis=1)
    enough = around.count(axis=1) >= 2
    rows, around = rows[enough], np.sort(around[enough].to_numpy(), axis=1)
    last, each = np.isfinite(around).sum(axis=1) - 1, np.arange(len(around))
    # With enough years, one of them may be another slip, and is passed over.
    spare = (last >= 3).astype(int)
    return rows.assign(
        usual=(around[each, last // 2] + around[each, (last + 1) // 2]) / 2,
        least=around[each, spare],
        most=around[each, last - spare],
    )


def off_series(rows: pd.DataFrame, table: Table, findings: Findings) -> None:
    for name in table.series:
        seen = _with_neighbours(rows, rows[name], table)
        value, usual = seen["value"], seen["usual"]
        high = (value >= _FAR_FROM_USUAL * usual) & (value >= _FAR_FROM_NEAREST * seen["most"])
        low = (usual >= _FAR_FROM_USUAL * value) & (seen["least"] >= _FAR_FROM_NEAREST * value)
        if table.name == "angling":  # a closed fishery has no catch
            high, low = high & (usual > 0), low & (value > 0)
        far = (high | low) & (np.maximum(value, usual) >= 5 * _FEW_FISH)
        findings.add("warning", seen[far], name, _off_series_message)
        if "river" in table.key and table.key != [*_series(table), "year"][:0]:
            _displaced(seen, name, table, findings)


def _off_series_message(row: Row) -> str:
    value, usual = row["value"], row["usual"]
    if not value or not usual:
        how = "far from"
    else:
        how = f"{value / usual:,.0f} times" if value > usual else f"1/{usual / value:,.0f} of"
    return (
        f"{figure(value)} for {row['river']} in {row['year']} is {how} the usual figure of the "
        f"years around it, {usual:,.0f}. Check for a digit too many or too few"
        + (", or an unknown written as 0." if not value else ".")
    )


def _displaced(seen: pd.DataFrame, name: str, table: Table, findings: Findings) -> None:
    pass


def swapped_sizes(
    rows: pd.DataFrame, table: Table, small: str, large: str, findings: Findings
) -> None:
    """Large salmon outnumber small where, in other years, small far outnumber large."""
    rows = rows[rows[small] + rows[large] >= _FEW_FISH]
    share = rows[large] / (rows[small] + rows[large])
    seen = _with_neighbours(rows, share, table)
    findings.add(
        "warning",
        seen[(seen["value"] > 0.6) & (seen["usual"] < 0.35)],
        small,
        lambda row: (
            f"{row['river']} has {figure(row[small])} small and {figure(row[large])} large in "
            f"{row['year']}, where large are usually {row['usual']:.0%} of the fish. "
            "Check that small and large are not swapped."
        ),
    )
    # With every row swapped there is no usual share to go by.
    own = rows.assign(share=share)[theirs(rows)]
    flagged = own.index.isin(seen.index[seen["usual"] < 0.35])
    least = own.groupby("river")["share"].transform("min")
    findings.add(
        "warning",
        own[(least > 2 / 3) & ~flagged].drop_duplicates("river"),
        small,
        lambda row: (
            f"Large salmon far outnumber small in every year given for {row['river']}, here by "
            f"{figure(row[large])} to {figure(row[small])}. Check that the columns are not swapped."
        ),
    )
