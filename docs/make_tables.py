"""Write docs/tables.md from the tables' schemas: `python docs/make_tables.py`."""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

from grilse.inputs._schema import RIVER_TABLES, TABLES, Column, Table

PAGE = Path(__file__).with_name("tables.md")
INTRODUCTION = """\
# Input tables

<!-- Written by docs/make_tables.py from lib/grilse/inputs/tables/. Edit those, then run it. -->

Give only the tables and columns that you have. Empty means unknown, never zero.
[Your data](data.md) says how files are read, checked and laid over the bundled data.

- Columns in **bold** must be filled in on every row. A table with no `river` column is assumed
  to be of the river being built.
- Catches, counts and sample sizes are numbers of fish, unless another unit is given.
- Write a *proportion* from 0 to 1, or with a % sign.

## Common columns

Their meaning and other headers hold in every table, unless it gives its own. Any table may have
`note`, `source` and `origin`."""
PARTICULAR = """\
## Tables that serve particular reports

Here a column that ends in `_n`, `_sd`, `_min` or `_max` is the sample size, standard deviation,
least or greatest value of the measurement that it names, in the same unit."""
ON_EVERY_TABLE = ("note", "source", "origin")
STATISTICS = ("_n", "_sd", "_min", "_max")


def _meaning(column: Column) -> str:
    """The column's help, with its unit only where the introduction and its words leave a doubt."""
    if column.kind == "proportion":
        return replace(column, kind="number").help + " *Proportion.*"
    is_named = re.search(rf"\b{re.escape(column.unit)}\b", column.description, re.IGNORECASE)
    if column.unit not in ("", "fish") and not is_named:
        with_unit = re.sub(r"\.(?= |$)", f" ({column.unit}).", column.description, count=1)
        column = replace(column, description=with_unit)
    return replace(column, unit="").help


def _entry(column: Column) -> tuple[str, str, str]:
    """All that the page says of a column: its name, its meaning and its other headers."""
    return column.name, _meaning(column), ", ".join(column.synonyms)


def _common() -> list[Column]:
    """The columns that three or more tables describe alike; of each name, the most used."""
    columns = [column for table in _in_order() for column in table.columns.values()]
    uses = Counter(map(_entry, columns))
    by_name: dict[str, Column] = {}
    for column in sorted(columns, key=lambda column: -uses[_entry(column)]):
        if uses[_entry(column)] >= 3:
            by_name.setdefault(column.name, column)
    return sorted(by_name.values(), key=lambda column: column.name in ON_EVERY_TABLE)


def _in_order() -> list[Table]:
    others = [name for name in TABLES if name not in RIVER_TABLES]
    return [TABLES[name] for name in (*RIVER_TABLES, *others)]


def _name(name: str, required: list[str]) -> str:
    return f"**`{name}`**" if name in required else f"`{name}`"


def _grid(columns: list[Column], required: list[str]) -> str:
    lines = ["| Column | Meaning | Other headers understood |", "|---|---|---|"]
    for name, meaning, headers in map(_entry, columns):
        lines.append(f"| {_name(name, required)} | {meaning} | {headers} |")
    return "\n".join(lines)


def _bullets(columns: list[Column], required: list[str]) -> str:
    statistics = [column for column in columns if column.name.endswith(STATISTICS)]
    lines = [
        f"- {_name(name, required)}: {meaning}" + f" Other headers: {headers}." * bool(headers)
        for name, meaning, headers in (_entry(each) for each in columns if each not in statistics)
    ]
    if statistics:
        lines.append("- " + ", ".join(_name(column.name, required) for column in statistics))
    return "\n".join(lines)


def _without_common_headers(column: Column, common: list[Column]) -> Column:
    is_listed = any((each.name, each.synonyms) == (column.name, column.synonyms) for each in common)
    return replace(column, synonyms=[]) if is_listed else column


def _table(table: Table, common: list[Column]) -> str:
    """A table's section. Those of particular reports have few other headers, so need no grid."""
    columns = [column for name, column in table.columns.items() if name not in ON_EVERY_TABLE]
    own = [column for column in columns if _entry(column) not in map(_entry, common)]
    rest = [column.name for column in columns if column not in own and column.name not in table.key]
    key, others = (", ".join(_name(n, table.required) for n in each) for each in (table.key, rest))
    sentences = [
        table.description,
        f"One row for each {key}." * bool(key),
        f"[Common columns](#common-columns): {others}." * bool(others),
        f"Its file or sheet may also be named: {', '.join(table.synonyms)}." * bool(table.synonyms),
    ]
    layout = _grid if table.name in RIVER_TABLES else _bullets
    own = [_without_common_headers(column, common) for column in own]
    parts = [f"### `{table.name}`", " ".join(filter(None, sentences))]
    return "\n\n".join([*parts, layout(own, table.required)] if own else parts)


def page() -> str:
    common = _common()
    tables = [_table(table, common) for table in _in_order()]
    sections = [
        INTRODUCTION,
        _grid(common, []),
        "## Tables for any river",
        *tables[: len(RIVER_TABLES)],
        PARTICULAR,
        *tables[len(RIVER_TABLES) :],
    ]
    return "\n\n".join(sections) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
