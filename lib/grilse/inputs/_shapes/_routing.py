"""Which table and column each of a sheet's numbers of fish belongs to."""

from dataclasses import replace

import numpy as np
import pandas as pd

from grilse.inputs import _headers
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._schema import TABLES
from grilse.inputs._shapes import _body, _titles
from grilse.inputs._shapes._layout import Layout
from grilse.inputs._shapes._sources import Source
from grilse.inputs._shapes._vocabulary import YEAR, Figure
from grilse.inputs._text import as_text, is_number

ADULTS = ("counts", "returns", "spawners")
_SIZES = ("small", "large")


class Router:
    """Assigns sources to tables by their headers, and then by the sheet's name."""

    def __init__(self, sheet: Sheet, layout: Layout, sources: list[Source]) -> None:
        self.sheet, self.layout, self.sources = sheet, layout, sources
        self.named = table.name if (table := _titles.table(sheet)) else ""
        self.is_exact = _titles.is_exact(sheet)
        self.fish = sheet.mapping.figures or _titles.fish(sheet, layout.index)
        self.is_daily = self._is_daily()

    def routed(self) -> list[Source]:
        """The sources to read. `table` is empty for adults whose table cannot be determined."""
        sources = [*filter(None, map(self._with_column, self.sources))]
        sources = [source for source in sources if not self._is_incidental(source, sources)]
        tables = ((source, self._table(source, sources)) for source in sources)
        return [
            replace(source, table=table)
            for source, table in tables
            if table == "" or (table and source.figure.column in TABLES[table].columns)
        ]

    @staticmethod
    def _is_incidental(source: Source, sources: list[Source]) -> bool:
        """Whether it is repeat spawners with no other large fish, or fish released at a trap."""
        if source.is_mapped:
            return False
        figures = [other.figure for other in sources]
        if source.figure.age == "repeat":
            return all(each.age == "repeat" for each in figures if each.column == "large")
        columns = {each.column.rpartition("_")[2] for each in figures}
        at_a_trap = columns & {*_SIZES} and not columns & {"retained", "days"}
        return source.figure.column.endswith("_released") and bool(at_a_trap)

    def _is_daily(self) -> bool:
        """Whether the rows are days. With one row a year, a date is only that of the survey."""
        date, year, river = map(self.layout.position, ("date", "year", "river"))
        if date is None or self.named == "removals":
            return False
        if self.named not in (("spawners",) if year is None else (*ADULTS, "smolts")):
            return True
        cells = self.sheet.cells[self.layout.index + 1 :]
        years = pd.Series(cells[:, date if year is None else year]).astype(str)
        seasons = pd.DataFrame({"year": years.str.extract(f"({YEAR})")[0]})
        rivers = pd.Series("" if river is None else cells[:, river], seasons.index, dtype=object)
        seasons = seasons.assign(river=rivers.mask(rivers == "").ffill()).dropna(subset="year")
        rows_a_year = max(1, len({s.text for s in self.sources if s.only is not None}))
        # A year that is repeated by mistake does not make the rows days.
        return seasons.empty or len(seasons) > 1.5 * len(seasons.drop_duplicates()) * rows_a_year

    def _with_column(self, source: Source) -> Source | None:
        """The source with its column, deciding which fish a bare "count", "total" or year means."""
        each = source.figure
        if each.column not in ("", "total") or (each.column and source.is_mapped):
            return source
        columns = {other.figure.column for other in self.sources}
        of_smolts = self.named in ("smolts", "daily_smolts")
        if self.fish == "smolts" or (of_smolts and self.is_exact):
            alone = "smolts" not in columns and (self.is_exact or not columns & {*_SIZES})
            if alone and each.table in ("", "counts"):
                return source.as_column("smolts", not (of_smolts or self.sheet.mapping.figures))
        if each.column:
            is_doubtful = self.fish in _SIZES and not columns & {*_SIZES}
            if is_doubtful and self.sheet.mapping.figures:
                return source.as_column(self.fish)
            return replace(source, guessed=is_doubtful)
        if any(self._is_stated_by(source, other) for other in self.sources):
            return None
        if self.fish in (*_SIZES, "total"):
            return source.as_column(self.fish, not self.sheet.mapping.figures)
        small = TABLES["daily_counts"].columns["small"]
        if self.is_daily and _headers.is_guess(source.text, small):
            return source.as_column("small", True)
        return source.as_column("total", each.table in ("", "counts"))

    @staticmethod
    def _is_stated_by(vague: Source, other: Source) -> bool:
        """Whether `other` has a more specific header for the fish that `vague` might hold."""
        if vague.figure.table in ("returns", "spawners"):
            alike = (other.figure.table == "spawners") == (vague.figure.table == "spawners")
            return alike and other.figure.column in (*_SIZES, "total")
        return bool(other.figure.column) and other.figure.year == vague.figure.year

    def _table(self, source: Source, sources: list[Source]) -> str | None:
        """The source's table: empty if that cannot be told, and None if it is not to be read."""
        each = source.figure
        if each.column not in (*_SIZES, "total", "smolts"):
            return "angling"
        if each.period and self.named != "removals":
            return None
        if each.running and not self.is_daily:
            return self._yearly_table(source, sources) if self.layout.rows_deep == 2 else None
        if not self.is_daily:
            return self._yearly_table(source, sources)
        if each.column == "smolts":
            return "daily_smolts"
        if self.named == "angling" and self.is_exact:
            return None
        # A sheet headed only "Date, Total" could be rainfall, so its table is left unknown.
        is_bare = all(
            s.figure.column == "total" and not (s.figure.table or s.is_mapped) for s in sources
        )
        return "" if is_bare and not (self.named or self.sheet.mapping.figures) else "daily_counts"

    def _yearly_table(self, source: Source, sources: list[Source]) -> str | None:
        each = source.figure
        if each.column == "smolts":
            return "smolts"
        if self.named == "smolts" and self.is_exact and not source.is_mapped:
            return None  # the adults beside a year's smolts are often those of the next year
        if each.table == "spawners":
            return "spawners"
        if self.named in ("removals", "spawners"):
            return "returns" if each.table == "returns" else self.named
        adults = [s.figure for s in sources if s.figure.table != "spawners" and not s.guessed]
        sized = {other.table for other in adults if other.column in _SIZES}
        stated = sized or {other.table for other in adults if other.column == "total"}
        if {"counts", "returns"} <= stated:
            return each.table or (self.named if self.named in ADULTS else "")
        main = self.named if self.named in ADULTS else max(stated, default="")
        # Total returns less a count of small salmon is not a count of large.
        return None if sized and each.table not in ("", main, *sized) else main


def without_parts(sheet: Sheet, sources: list[Source]) -> tuple[list[Source], set[int]]:
    """Leave out each source that is included in another, such as 2SW beside Large.

    Also return the positions of those whose every row has a number in the including column.
    """
    kept, covered = [], set()
    for source in sources:
        wholes = [other for other in sources if _includes(other, source)]
        if not wholes:
            kept.append(source)
        elif source.only is None and source.figure.age != "repeat":
            filled = _filled(sheet, [other.position for other in wholes])
            if (filled | ~_filled(sheet, [source.position])).all():
                covered.add(source.position)
    return kept, covered


def _filled(sheet: Sheet, positions: list[int]) -> np.ndarray:
    """Which rows have a number in any of these columns."""
    return _body.rows_with(lambda cell: is_number(as_text(cell)), sheet.cells[:, positions])


def _includes(whole: Source, part: Source) -> bool:
    one, other = whole.figure, part.figure
    if (whole.table, one.year) != (part.table, other.year):
        return False
    if other.running != one.running:
        return other.running and (other.column == "total" or _is_within(other, one))
    if other.age == "1SW" and one.period == other.period:
        return False  # it is another word for small, and no part of it
    differs = (one.age, one.period) != (other.age, other.period)
    return differs and _is_within(other, one) and one.period in ("", other.period)


def _is_within(part: Figure, whole: Figure) -> bool:
    ages = ("", part.age, "MSW")  # MSW may count the repeat spawners already
    return part.column == whole.column and whole.age in ages and (bool(part.age) or not whole.age)
