"""A document's recovered inputs, all moved one way, to find the results that rest on them."""

import csv
import random
from collections.abc import Callable
from pathlib import Path
from typing import Any

from grilse.documents import Document
from grilse.scorecard import _runner
from grilse.scorecard._printed import Printed, Recovered, read_rows

SIZE = (0.1, 0.2)
_SECTIONS = ("below", "above", "outside")

Row = dict[str, str]
_Share = Callable[[], float]


def parameters(
    document: Document, printed: Printed, direction: int, folder: Path
) -> dict[str, Any]:
    """The parameters of a run nudged up (1) or down (-1). Its tables are written to `folder`."""
    # Each input moves by its own share, or those in a ratio or a difference would cancel.
    draw = random.Random(str(direction))

    def share() -> float:
        return direction * draw.uniform(*SIZE)

    values: dict[str, Any] = {}
    for recovered in printed.recovered:
        if name := recovered.parameter:
            values[name] = _runner.defaults(document.name)[name].default * (1 + share())
        else:
            rows = nudged(read_rows(document.folder / f"{recovered.table}.csv"), recovered, share)
            _write(folder / f"{recovered.table}.csv", rows)
            values["data"] = str(folder)
    return values


def unlisted(document: Document, printed: Printed) -> list[str]:
    """Faults: the tables whose derived rows would escape the nudge."""
    listed = {each.table for each in printed.recovered if each.origin == "derived"}
    return [
        f"{path.name} has derived rows, but is not listed as recovered"
        for path in sorted(document.folder.glob("*.csv"))
        if path.stem not in listed
        and any(row.get("origin") == "derived" for row in read_rows(path))
    ]


def nudged(rows: list[Row], recovered: Recovered, share: _Share) -> list[Row]:
    """The rows of each river and year that has recovered cells, with those cells moved."""
    years = {_year(row) for row in rows if row.get("origin", "") == recovered.origin}
    rows = [dict(row) for row in rows if _year(row) in years]
    chosen = [row for row in rows if row.get("origin", "") == recovered.origin]
    for column in recovered.columns:
        if recovered.table == "angling":
            _move_between_sections(rows, chosen, column, share)
        else:
            for row in (row for row in chosen if row[column]):
                row[column] = _moved(row[column], column, share())
    return rows


def _year(row: Row) -> tuple[str, str]:
    return row.get("river", ""), row.get("year", "")


def _moved(cell: str, column: str, share: float) -> str:
    if column == "year":
        return str(int(cell) + (1 if share > 0 else -1))
    if cell.isdigit():
        return str(int(cell) + _fish(int(cell), share))
    value = float(cell) * (1 + share)
    return f"{min(value, 1) if column.startswith('proportion') else value:.4f}"


def _fish(count: int, share: float) -> int:
    """A share of a count, and at least one fish if there are any."""
    return min(count, max(1, round(count * abs(share)))) * (1 if share > 0 else -1)


def _move_between_sections(rows: list[Row], chosen: list[Row], column: str, share: _Share) -> None:
    """A river's whole catch is printed, and only its division is recovered: keep the total."""
    by_place = {(row["river"], row["year"], row["section"]): row for row in rows}
    for row, count in [(row, int(row[column])) for row in chosen if row["section"]]:
        fish = _fish(count, share())
        position = _SECTIONS.index(row["section"]) + (-1 if fish > 0 else 1)
        if not fish or position not in range(len(_SECTIONS)):
            continue
        place = (row["river"], row["year"], _SECTIONS[position])
        if place not in by_place:
            if place[2] == "outside":
                continue
            by_place[place] = dict(zip(("river", "year", "section"), place, strict=True))
            rows.append(by_place[place])
        row[column] = str(int(row[column]) - abs(fish))
        by_place[place][column] = str(int(by_place[place].get(column) or 0) + abs(fish))


def _write(path: Path, rows: list[Row]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
