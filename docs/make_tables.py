"""Write docs/tables.md from the tables' schemas: `python docs/make_tables.py`."""

from pathlib import Path

from grilse.inputs._schema import RIVER_TABLES, TABLES, Column, Table

PAGE = Path(__file__).with_name("tables.md")
INTRODUCTION = """\
# Input tables

<!-- Written by docs/make_tables.py from lib/grilse/inputs/tables/. Edit those, then run it. -->

Give only the tables and columns that you have. Columns in **bold** must be filled in on every row;
a table with no `river` column is taken as the river being built. Empty means unknown, never zero.
[Your data](data.md) says how files are read, checked and laid over the bundled data.

Every table may also have these columns:
"""


def _columns(columns: list[Column], required: list[str]) -> str:
    lines = ["| Column | Meaning | Other headers understood |", "|---|---|---|"]
    for column in columns:
        name = f"**`{column.name}`**" if column.name in required else f"`{column.name}`"
        lines.append(f"| {name} | {column.help} | {', '.join(column.synonyms)} |")
    return "\n".join(lines)


def _table(table: Table) -> str:
    key = ", ".join(f"`{name}`" for name in table.key)
    parts = [
        table.description,
        f"One row for each {key}." if key else "",
        f"Its file or sheet may also be named: {', '.join(table.synonyms)}." * bool(table.synonyms),
    ]
    own = [c for name, c in table.columns.items() if name in (*table.identity, *table.values)]
    text = " ".join(filter(None, parts))
    return f"### `{table.name}`\n\n{text}\n\n{_columns(own, table.required)}"


def page() -> str:
    counts = TABLES["counts"]
    shared = [c for name, c in counts.columns.items() if name not in counts.key + counts.values]
    sections = [
        INTRODUCTION.rstrip(),
        _columns(shared, []),
        "## Tables for any river",
        *(_table(TABLES[name]) for name in RIVER_TABLES),
        "## Tables that serve particular reports",
        *(_table(table) for name, table in TABLES.items() if name not in RIVER_TABLES),
    ]
    return "\n\n".join(sections) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
