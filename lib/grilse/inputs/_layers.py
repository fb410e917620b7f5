"""Laying later data over earlier, and listing what that changed.

A stack is every layer's rows of one table, earliest layer first.
"""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from grilse.inputs._schema import Table

REQUIREMENT = ["egg_requirement", "fluvial_units", "lacustrine_ha"]
_POSITION = ["latitude", "longitude", "position"]
_CHANGE = ["table", "river", "year", "key", "column", "old", "new", "old_layer", "new_layer"]


def flatten(stack: pd.DataFrame, table: Table) -> pd.DataFrame:
    """The rows left once later layers have replaced earlier ones, with the stack's index."""
    if stack["layer"].nunique() > 1:
        if table.name == "rivers":
            stack = _merge_facts(stack, table)
        elif table.name == "angling":
            stack = stack[~_superseded_catch(stack)]
        elif table.replace_by:
            stack = stack[stack["layer"] == _latest(stack, stack["layer"], table.replace_by)]
    return with_defaults(stack, table)


def with_defaults(rows: pd.DataFrame, table: Table) -> pd.DataFrame:
    filled = {
        name: rows[name].where(_given(rows[name]), column.default)
        for name, column in table.columns.items()
        if column.default is not None and len(rows)
    }
    return rows.assign(**filled)


def _given(cells: Any) -> Any:
    return cells.notna() & (cells != "")


def _latest(stack: pd.DataFrame, layers: pd.Series, by: list[str]) -> pd.Series:
    return layers.groupby([stack[name] for name in by], dropna=False, sort=False).transform("max")


def _superseded_catch(stack: pd.DataFrame) -> pd.Series:
    """The angling rows that a later layer replaces. One with no section may be the total."""
    layer, section, season = stack["layer"], stack["section"], ["river", "year"]
    return (
        (layer < _latest(stack, layer, [*season, "section"]))
        | (layer < _latest(stack, layer.where(section == ""), season))
        | ((section == "") & (layer < _latest(stack, layer.where(section == "above"), season)))
    )


def _merge_facts(stack: pd.DataFrame, table: Table) -> pd.DataFrame:
    """Merge each river's rows cell by cell. A requirement or position is replaced whole."""
    merged: dict[str, tuple[int, dict[str, Any]]] = {}
    for index, row in zip(stack.index, stack.to_dict("records"), strict=True):
        given = {name: value for name, value in row.items() if pd.notna(value) and value != ""}
        if any(name in given for name in REQUIREMENT):
            given |= {name: row[name] for name in (*REQUIREMENT, "source", "origin", "note")}
        if "latitude" in given and "longitude" in given:
            given |= {name: row[name] for name in _POSITION}
        earlier = merged[row["river"]][1] if row["river"] in merged else row
        merged[row["river"]] = index, earlier | given
    rows = dict(merged.values())
    return pd.DataFrame(list(rows.values()), index=list(rows)).astype(stack.dtypes)


def changes(stacks: list[tuple[Table, pd.DataFrame]], first_user_layer: int) -> pd.DataFrame:
    """One row for each value that a layer changed or removed."""
    rows = [
        (*change, layer >= first_user_layer)
        for table, stack in stacks
        for layer in sorted(stack["layer"].unique())[1:]
        for change in _changes_by(layer, stack, table)
    ]
    texts = dict.fromkeys(["table", "river", "key", "column", "old_layer", "new_layer"], "str")
    frame = pd.DataFrame(rows, columns=[*_CHANGE, "by_user"], dtype=object)
    return frame.astype(texts | {"year": "Int64", "by_user": bool})


def _changes_by(layer: int, stack: pd.DataFrame, table: Table) -> Iterator[tuple[Any, ...]]:
    before = flatten(stack[stack["layer"] < layer], table)
    after = flatten(stack[stack["layer"] <= layer], table)
    gone = before[~before.index.isin(after.index)]
    if gone.empty:
        return
    new = after[after["layer"] == layer]
    layer_name, columns = new["layer_name"].iloc[0], table.values
    if not table.key:
        gone, new, columns = _tally(gone, table), _tally(new, table), ["rows"]
    pairs = gone.merge(new[table.identity + columns], "left", table.identity, suffixes=("", " new"))
    for row in pairs.to_dict("records"):
        for name in columns:
            old, value = row[name], row[f"{name} new"]
            if pd.notna(old) and old != "" and (pd.isna(value) or old != value):
                layers = row["layer_name"], layer_name
                yield table.name, *_about(row, table), name, old, value, *layers


def _tally(rows: pd.DataFrame, table: Table) -> pd.DataFrame:
    """Count the rows of a table with no key, since they cannot be compared one by one."""
    return rows.groupby([*table.identity, "layer_name"]).size().reset_index(name="rows")


def _about(row: dict[str, Any], table: Table) -> tuple[str, Any, str]:
    """A row's river, its year, and the rest of its key in words."""
    rest = [row[name] for name in table.identity if name not in ("river", "year")]
    parts = [f"{part:%Y-%m-%d}" if isinstance(part, pd.Timestamp) else str(part) for part in rest]
    year = row["date"].year if "date" in table.identity else row.get("year")
    return row.get("river", ""), year, ", ".join(filter(None, parts))
