"""What cannot be true of the data, and what layering does that a user may not expect."""

import pandas as pd

from grilse.inputs._findings import Findings, Row, figure, theirs
from grilse.inputs._layers import REQUIREMENT
from grilse.inputs._schema import Table

SEASON = ["river", "year"]
SIZES = ("small", "large")
_ROUNDING_OF_AGES = 0.0201  # four proportions, each rounded to two decimals


def duplicate_keys(rows: pd.DataFrame, table: Table, findings: Findings) -> pd.DataFrame:
    """Report each row whose key its layer has had before, and return the others."""
    key = ["layer", *table.key]
    if not table.key or not (again := rows.duplicated(key)).any():
        return rows
    first = rows.groupby(key, dropna=False)[["_part", "_row"]].transform("first")

    def message(row: Row) -> str:
        values = [str(row[name]).removesuffix(" 00:00:00") for name in table.key]
        shown = ", ".join(value for value in values if value not in ("", "None", "<NA>"))
        place = findings.place(row["first_part"], row["first_row"], row["_part"])
        return f"{shown} is a duplicate: it is already in {place}. Keep one row, or add them up."

    findings.add("error", rows.join(first.add_prefix("first"))[again], "", message)
    return rows[~again]


def exceeded_columns(rows: pd.DataFrame, table: Table, findings: Findings) -> None:
    for name, column in table.columns.items():
        if column.at_most:
            pairs = rows.assign(value=rows[name], most=rows[column.at_most], other=column.at_most)
            findings.add(
                "error",
                pairs[pairs["value"] > pairs["most"]],
                name,
                lambda row: (
                    f"{figure(row['value'])} is more than {row['other']}, "
                    f"{figure(row['most'])}. Correct one of them."
                ),
            )


def smolt_age_sums(ages: pd.DataFrame, findings: Findings) -> None:
    by_river = ages.groupby("river")
    ages = ages.assign(total=by_river["proportion"].transform("sum"))
    wrong = ((ages["total"] - 1).abs() > _ROUNDING_OF_AGES) & ~by_river["_faulty"].transform("any")
    findings.add(
        "error",
        ages[wrong].drop_duplicates("river"),
        "proportion",
        lambda row: (
            f"The smolt ages of {row['river']} sum to {row['total']:.3g}, not 1. "
            "Give every age, as they replace any given before."
        ),
    )


def more_removed_than_returned(tables: dict[str, pd.DataFrame], findings: Findings) -> None:
    if (taken := _taken(tables)).empty:
        return
    runs = _runs(tables)
    for size in SIZES:
        each = taken[taken[size] > 0].merge(runs, on=SEASON, suffixes=("", "_run"))
        # What is taken below a fence was never in its count.
        each = each[~(each["counted"] & (each["section"] == "below"))]
        each["removed"] = each.groupby(SEASON)[size].transform("sum")
        each = each[each["removed"] > each[f"{size}_run"] + 1e-6].assign(size=size)
        each = each.sort_values(size, ascending=False, kind="stable")
        # Point to the user's largest removal; failing that, to the user's count.
        removals = each[theirs(each)].drop_duplicates(SEASON)
        counts = each[~theirs(each).groupby([each[name] for name in SEASON]).transform("any")]
        counts = counts.assign(_part=counts["_part_run"], _row=counts["_row_run"])
        angled = removals["angled"].astype(bool)
        findings.add("error", removals[angled], f"{size}_retained", _too_many_removed)
        findings.add("error", removals[~angled], size, _too_many_removed)
        findings.add("error", counts.drop_duplicates(SEASON), size, _too_many_removed)


def _runs(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """The whole run of each river and year, from the source that an assessment would use."""
    sources = [
        tables[name].dropna(subset=values, how="all").assign(counted=name == "counts")
        for name, values in (("tagging", ["tags_applied"]), ("counts", SIZES), ("returns", SIZES))
    ]
    runs = pd.concat(sources, ignore_index=True)
    runs = runs.assign(whole=runs["status"] != "partial").sort_values(["layer", "whole"])
    runs = runs.drop_duplicates(SEASON, keep="last")
    return runs.loc[runs["whole"], [*SEASON, *SIZES, "counted", "_part", "_row"]]


def _taken(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    kept = tables["angling"].rename(columns={f"{size}_retained": size for size in SIZES})
    taken = pd.concat([kept.assign(angled=True), tables["removals"].assign(angled=False)])
    columns = [*SEASON, *SIZES, "section", "angled", "_part", "_row"]
    return taken.loc[taken["section"] != "outside", columns]


def _too_many_removed(row: Row) -> str:
    size, counted = row["size"], row["counted"]
    return (
        f"{figure(row['removed'])} {size} salmon were removed from {row['river']} in "
        f"{row['year']}, but only {figure(row[f'{size}_run'])} "
        f"{'were counted' if counted else 'returned'}. Correct the figures"
        + (
            ", give the section of catch below the fence, or mark the count partial." * counted
            or "."
        )
    )


def added_to_earlier_rows(rows: pd.DataFrame, table: Table, findings: Findings) -> None:
    """In angling and removals a later row with a new key adds to the earlier ones."""
    rows = rows[rows["section"] != "outside"]
    earliest = rows.sort_values("layer").groupby(SEASON)[["layer", "layer_name"]].transform("first")
    rows = rows.join(earliest.add_prefix("first_"))
    findings.add(
        "warning",
        rows[rows["layer"] > rows["first_layer"]],
        "",
        lambda row: (
            f"This row is added to the {table.name} of {row['river']} in {row['year']} from "
            f"{row['first_layer_name']}. If those fish are in it already, give every "
            f"{' and '.join(table.key[2:])} of that year, so that none is counted twice."
        ),
    )


def unused_egg_rates(given: pd.DataFrame, rivers: pd.DataFrame, findings: Findings) -> None:
    """`given` are the user's rows of `rivers`, before they were merged with earlier ones."""
    facts = rivers.set_index("river").reindex(given["river"])[REQUIREMENT].set_axis(given.index)
    for rate, habitat in (("eggs_per_unit", "fluvial_units"), ("eggs_per_ha", "lacustrine_ha")):
        idle = facts["egg_requirement"].notna() | facts[habitat].isna()
        findings.add(
            "notice",
            given[given[rate].notna() & idle].assign(habitat=habitat),
            rate,
            lambda row: (
                f"This has no effect on {row['river']}: it applies only where the "
                f"requirement is computed from {row['habitat']}, with no egg_requirement."
            ),
        )
