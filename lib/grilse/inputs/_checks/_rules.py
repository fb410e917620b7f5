"""Checks for impossible data, and for unexpected effects of one layer replacing another."""

import re

import numpy as np
import pandas as pd

from grilse._wording.deferred import Listed, _
from grilse._wording.formats import exact
from grilse._wording.language import N_
from grilse.inputs._checks import _tag_studies
from grilse.inputs._checks._findings import Findings, Row, from_user
from grilse.inputs._layers import REQUIREMENT
from grilse.inputs._schema import Table

SEASON = ["river", "year"]
_SIZES = ("small", "large")
_FISH = (*_SIZES, "total")
# Intervals and sample sizes describe the value that is replaced, so their loss is expected.
_ABOUT_A_VALUE = re.compile(r"_(n|sd|low|high)$|^eggs_per_spawner$").search
_ROUNDING_OF_AGES = 0.0201  # four proportions, each rounded to two decimals


def duplicate_keys(rows: pd.DataFrame, table: Table, findings: Findings) -> pd.DataFrame:
    """Report each row that repeats a key within its layer, and return the other rows."""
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
            pairs = rows.assign(value=rows[name], most=rows[column.at_most])
            exceeded = pairs[pairs["value"] > pairs["most"]]
            message = "{value} is more than {other}, {most}. Correct one of them."
            findings.add("error", exceeded, name, message, other=column.at_most)


def smolt_age_sums(ages: pd.DataFrame, findings: Findings) -> None:
    by_river = ages.groupby("river")
    ages = ages.assign(total=by_river["proportion"].transform("sum"))
    wrong = ((ages["total"] - 1).abs() > _ROUNDING_OF_AGES) & ~by_river["_faulty"].transform("any")
    message = (
        "The smolt ages of {river} sum to {total:.3g}, not 1. Give every age, as they replace any "
        "given before."
    )
    findings.add("error", ages[wrong].drop_duplicates("river"), "proportion", message.format_map)


def more_removed_than_returned(tables: dict[str, pd.DataFrame], findings: Findings) -> None:
    if (taken := _removed(tables)).empty:
        return
    runs = _runs(tables)
    # Returns with no sizes are compared with the removals of both sizes.
    runs["total"] = runs["total"].where(runs["small"].isna())
    taken["total"] = taken[list(_SIZES)].sum(axis=1)
    for size in _FISH if runs["total"].notna().any() else _SIZES:
        each = taken[taken[size] > 0].merge(runs, on=SEASON, suffixes=("", "_run"))
        # What is taken below a fence was never in its count.
        each = each[~(each["counted"] & (each["section"] == "below"))]
        each["removed"] = each.groupby(SEASON)[size].transform("sum")
        each = each[each["removed"] > each[f"{size}_run"] + 1e-6].assign(size=size)
        each = each.sort_values(size, ascending=False, kind="stable")
        # Point to the user's largest removal; failing that, to the user's count.
        removals = each[from_user(each)].drop_duplicates(SEASON)
        counts = each[~from_user(each).groupby([each[name] for name in SEASON]).transform("any")]
        counts = counts.assign(_part=counts["_part_run"], _row=counts["_row_run"])
        angled = removals["angled"].astype(bool)
        column = "small" if size == "total" else size
        findings.add("error", removals[angled], f"{column}_retained", _too_many_removed)
        findings.add("error", removals[~angled], column, _too_many_removed)
        findings.add("error", counts.drop_duplicates(SEASON), size, _too_many_removed)


def tag_studies(tables: dict[str, pd.DataFrame], findings: Findings) -> None:
    """Check the tagging studies in use: those that no count or reported total supersedes."""
    studies = tables["tagging"]
    if from_user(studies).any():
        used = studies.merge(_runs(tables)[["_part", "_row", *SEASON]])
        _tag_studies.check(used, tables["angling"], findings)


def more_adults_than_smolts(tables: dict[str, pd.DataFrame], findings: Findings) -> None:
    smolts = tables["smolts"][tables["smolts"]["status"] != "partial"]
    returned = _runs(tables)[[*SEASON, "small"]]
    rows = smolts.merge(returned.assign(year=returned["year"] - 1), on=SEASON)
    message = N_(
        "The {smolts} smolts are fewer than the {small} small salmon that returned the next year. "
        "Check the number and its unit, or mark the count as partial."
    )
    findings.add("warning", rows[rows["small"] > rows["smolts"]], "smolts", message)


def more_spawners_than_returns(tables: dict[str, pd.DataFrame], findings: Findings) -> None:
    runs = _runs(tables).assign(returns=both_sizes)[[*SEASON, "returns"]]
    rows = tables["spawners"].assign(spawners=both_sizes).merge(runs, on=SEASON)
    message = N_(
        "The {spawners} spawners in {year} exceed the {returns} salmon that returned or were "
        "counted. Check both numbers."
    )
    findings.add("warning", rows[rows["spawners"] > rows["returns"] + 1], "", message)


def both_sizes(rows: pd.DataFrame) -> pd.Series:
    return rows["total"].fillna(rows["small"] + rows["large"])


def _runs(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """The complete count or returns of each river and year, as an assessment would choose it."""
    sources = [
        tables[name].dropna(subset=values, how="all").assign(counted=name == "counts")
        for name, values in (("tagging", ["tags_applied"]), ("counts", _FISH), ("returns", _FISH))
    ]
    runs = pd.concat(sources, ignore_index=True)
    runs = runs.assign(whole=runs["status"] != "partial").sort_values(["layer", "whole"])
    runs = runs.drop_duplicates(SEASON, keep="last")
    return runs.loc[runs["whole"], [*SEASON, *_FISH, "counted", "_part", "_row"]]


def _removed(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    retained = tables["angling"].rename(columns={f"{size}_retained": size for size in _SIZES})
    taken = pd.concat([retained.assign(angled=True), tables["removals"].assign(angled=False)])
    columns = [*SEASON, *_SIZES, "section", "angled", "_part", "_row"]
    return taken.loc[taken["section"] != "outside", columns]


def _too_many_removed(row: Row) -> str:
    size, counted = row["size"], row["counted"]
    fish = "salmon" if size == "total" else f"{size} salmon"
    advice = ", give the section of catch below the fence, or mark the count partial"
    return (
        f"{exact(row['removed'])} {fish} were removed from {row['river']} in {row['year']}, but "
        f"only {exact(row[f'{size}_run'])} {'were counted' if counted else 'returned'}. Correct "
        f"the figures{advice if counted else ''}."
    )


def total_beside_sections(angling: pd.DataFrame, findings: Findings) -> None:
    """Warn of a row with no section beside one for `above`: it is probably the river's total."""
    angling = angling[angling["small_retained"] > 0]
    above = angling.loc[angling["section"] == "above", SEASON]
    message = N_(
        "This row has no section, and is added to the sections of {year}. If it is their total, "
        "remove it, so that no fish is counted twice."
    )
    findings.add("warning", angling[angling["section"] == ""].merge(above), "section", message)


def erased_values(stack: pd.DataFrame, table: Table, findings: Findings) -> None:
    """Warn of values lost when a later row, meant to correct one cell, replaces a whole row."""
    if table.name == "rivers" or not table.key or table.replace_by not in ([], table.key):
        return
    if stack["layer"].nunique() < 2:
        return
    rows = stack[stack.duplicated(table.key, keep=False)]
    if {"small", "large", "total"} <= table.columns.keys():
        sized = rows["small"].notna() & rows["large"].notna()
        rows = rows.assign(total=rows["total"].mask(sized, np.inf))  # it follows from the sizes
    figures = [n for n in table.values if table.columns[n].is_numeric and not _ABOUT_A_VALUE(n)]
    before = rows.groupby(table.key, dropna=False)[[*figures, "layer_name"]].shift()
    lost = before[figures].where(rows[figures].isna()).replace(np.inf, np.nan)
    rows = rows.join(lost.add_prefix("lost_")).assign(earlier=before["layer_name"])

    def message(row: Row) -> str:
        known = [name for name in figures if pd.notna(row[f"lost_{name}"])]
        values = [_("{column} ({value})", column=n, value=float(row[f"lost_{n}"])) for n in known]
        return _(
            "This row replaces the whole row from {earlier}, so these values are now unknown: "
            "{values}. To keep a value, repeat it here.",
            earlier=row["earlier"],
            values=Listed(values),
        )

    findings.add("warning", rows[lost.notna().any(axis=1)], "", message)


def added_to_earlier_rows(rows: pd.DataFrame, table: Table, findings: Findings) -> None:
    """In angling and removals a later row with a new key adds to the earlier ones."""
    rows = rows[rows["section"] != "outside"]
    earliest = rows.sort_values("layer").groupby(SEASON)[["layer", "layer_name"]].transform("first")
    rows = rows.assign(first_layer=earliest["layer"], earlier=earliest["layer_name"])
    added = rows[rows["layer"] > rows["first_layer"]]
    message = N_(
        "This row is added to the other rows of {table} for {river} in {year}, from {earlier}. If "
        "it already includes their fish, give a row for every {columns} in that year, so that no "
        "fish is counted twice."
    )
    findings.add("warning", added, "", message, table=table.name, columns=Listed(table.key[2:]))


def unused_egg_rates(given: pd.DataFrame, rivers: pd.DataFrame, findings: Findings) -> None:
    """`given` are the user's rows of `rivers`, before they were merged with earlier ones."""
    facts = rivers.set_index("river").reindex(given["river"])[REQUIREMENT].set_axis(given.index)
    for rate, habitat in (("eggs_per_unit", "fluvial_units"), ("eggs_per_ha", "lacustrine_ha")):
        is_unused = facts["egg_requirement"].notna() | facts[habitat].isna()
        message = N_(
            "This has no effect on {river}: it applies only where the requirement is computed from "
            "{column}, with no egg_requirement."
        )
        findings.add(
            "notice", given[given[rate].notna() & is_unused], rate, message, column=habitat
        )
