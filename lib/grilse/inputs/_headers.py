"""Which table a sheet holds, which row is its header, and what each header means."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache

from grilse.inputs._mapping import SheetMapping
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._schema import TABLES, Column, Table
from grilse.inputs._text import as_text, fold, spaced, squash, unmarked, words

ROWS_SEARCHED = 200
LONGEST = 80  # characters; a longer text is no header

_PERCENT = {"percent", "percentage", "pct", "pourcentage"}
_COUNTING = {"n", "no", "nb", "number", "of", "count", "total", "fish", "salmon", "nombre", "de"}
_MULTIPLES = {"thousands": 1e3, "000s": 1e3, "000": 1e3, "milliers": 1e3, "millions": 1e6}
_CONVERSIONS = {
    "kg": {"kg": 1, "g": 0.001, "grams": 0.001, "lb": 0.45359237, "lbs": 0.45359237},
    "cm": {"cm": 1, "mm": 0.1, "in": 2.54, "inches": 2.54},
    "100 m²": {"m2": 0.01},
    "ha": {"m2": 0.0001},
    "fish": _MULTIPLES,
    "eggs": _MULTIPLES,
}
_DATE_PARTS = {"year": "year", "annee": "year", "month": "month", "mois": "month"}
_SIZE_LIMIT = re.compile(r"[<>≤≥]=? ?63 ?cm")
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_DATE_PATTERN = re.compile(r"\b(?:[dmyja]{1,4}[-/.]){2}[dmyja]{1,4}\b|\b(?:yyyy|aaaa)\b")


@dataclass(frozen=True)
class Heading:
    """One column's header as the user wrote it, and how to read the cells under it."""

    text: str
    column: Column
    scale: float = 1
    percent: bool = False
    guessed: bool = False
    redundant: bool = False  # the row is complete without it, so its faults are only warnings
    dated: bool = False  # its cells are dates, which give the year or the stratum
    running: str = ""  # what says that these are running totals: "header" or "title"

    @property
    def date_order(self) -> str:
        """Such as `dmy` for "Date (dd/mm/yyyy)"; empty if the header does not say."""
        pattern = _DATE_PATTERN.search(fold(self.text))
        letters = "".join(part[0] for part in words(pattern[0])) if pattern else ""
        return letters.replace("j", "d").replace("a", "y")


@dataclass
class Header:
    """The row at `index`, read as the header of `table`."""

    table: Table
    index: int
    texts: list[str]
    headings: dict[int, Heading]  # by position in the row
    rows_deep: int = 1
    constants: dict[str, str | float] = field(default_factory=dict)  # the same in every row
    year_is_named: bool = False  # the constant year is from the name of the sheet
    dated: int | None = None  # the position of dates that stand in for the year
    labels: list[int] = field(default_factory=list)  # columns that tell a key's rows apart
    covered: set[int] = field(default_factory=set)  # unread, as another column holds their fish

    def position(self, name: str) -> int | None:
        found = (at for at, heading in self.headings.items() if heading.column.name == name)
        return next(found, self.dated if name == "year" else None)

    @property
    def names(self) -> set[str]:
        """The table's columns that it has."""
        return {heading.column.name for heading in self.headings.values()}

    @property
    def date_parts(self) -> dict[str, int]:
        """The positions of any `year` and `month` columns beside a date."""
        parts = ((_DATE_PARTS.get(squash(text)), at) for at, text in enumerate(self.texts))
        has_dates = "date" in self.names or any(h.dated for h in self.headings.values())
        return {part: at for part, at in parts if part and has_dates}

    @property
    def absent(self) -> list[str]:
        """The required columns that it lacks; a river can come from the command line."""
        given = ("river", *self.constants)
        return [n for n in self.table.required if n not in given and self.position(n) is None]

    @property
    def has_values(self) -> bool:
        values = set(self.table.values) - ({"date", "size"} if self.table.name == "fish" else set())
        return bool(values & self.names)


@cache
def _spellings(table: str, column: str) -> set[str]:
    return _forms_of([column, *TABLES[table].columns[column].synonyms])


def _forms_of(names: list[str]) -> set[str]:
    return {form for name in names for form in _forms(words(name) or [name])}


def _forms(parts: list[str]) -> set[str]:
    return {"".join(parts), "".join(sorted(parts))}


@lru_cache(maxsize=20_000)
def meaning(text: str, table: str) -> Heading | None:
    """The header as a column of `table`; None if it names none."""
    if text in TABLES[table].columns:
        return Heading(text, TABLES[table].columns[text])
    if not re.search(r"[^\W\d]|%", text) or words(text) == ["n", "a"]:
        return None
    name = squash(text)
    columns = sorted(TABLES[table].columns.values(), key=lambda c: c.name.replace("_", "") != name)
    found = (_as_column(text, column, _spellings(table, column.name)) for column in columns)
    return next(filter(None, found), None)


@lru_cache(maxsize=20_000)
def _header_words(text: str, unit: str) -> tuple[list[str], bool]:
    """A header's words, without `unit` in brackets; and whether it says that it is in percent."""
    plain = _DATE_PATTERN.sub("", _SIZE_LIMIT.sub("", fold(unmarked(text))))
    plain = _BRACKETS.sub(lambda m: "" if squash(m[1]) == squash(unit) else m[0], plain)
    parts = words(plain) or [plain]
    return parts, "%" in plain or bool(_PERCENT.intersection(parts))


def _as_column(text: str, column: Column, spellings: set[str]) -> Heading | None:
    if len(text) > LONGEST:
        return None
    parts, percent = _header_words(text, column.unit)
    if percent and column.kind != "proportion":
        return None
    if _forms(parts) & spellings:
        return Heading(text, column, percent=percent)
    conversions = _CONVERSIONS.get(column.unit, {})
    scales = [conversions[part] for part in parts if part in conversions]
    filler = {*conversions, *_PERCENT, *(_COUNTING if column.kind == "count" else ())}
    rest = [part for part in parts if part not in filler]
    if len(scales) <= 1 and _forms(rest) & spellings:
        return Heading(text, column, scales[0] if scales else 1, percent)
    return None


def recognised(row: Iterable[object]) -> int:
    """How many of a row's cells are the name of a column in some table."""
    return sum(squash(cell) in _all_spellings() for cell in row if isinstance(cell, str))


@cache
def _all_spellings() -> set[str]:
    return {form for t in TABLES.values() for c in t.columns for form in _spellings(t.name, c)}


def match(row: Sequence[object], table: Table, mapping: SheetMapping) -> dict[int, Heading]:
    texts = {at: cell for at, cell in enumerate(row) if isinstance(cell, str)}
    meanings = ((at, meaning(mapping.of(text) or text, table.name)) for at, text in texts.items())
    return {at: replace(heading, text=texts[at]) for at, heading in meanings if heading}


def find(sheet: Sheet, table: Table) -> Header | None:
    """The first of the early rows that names the most of `table`'s columns."""
    best, most = None, 0
    for index, row in enumerate(sheet.cells[:ROWS_SEARCHED]):
        texts = [*map(as_text, row)]
        candidates = [texts, with_upper_level(sheet, index, texts)] if recognised(row) else [texts]
        for candidate in candidates:
            headings = match(candidate, table, sheet.mapping)
            if (named := len({heading.column.name for heading in headings.values()})) > most:
                best, most = Header(table, index, candidate, headings), named
        if best and not best.absent and any(text[:1].isdigit() for text in texts):
            break  # the data has begun
    if best:
        best.headings |= _guesses(best, sheet.mapping)
    return best


def is_guess(text: str, column: Column) -> bool:
    return _as_column(text, column, _forms_of(column.guesses)) is not None


def _guesses(header: Header, mapping: SheetMapping) -> dict[int, Heading]:
    """Match vague headers, such as "weight", if no other column has that unit."""
    units = {heading.column.unit for heading in header.headings.values()}
    return {
        position: replace(heading, guessed=True)
        for column in header.table.columns.values()
        if column.guesses and column.unit not in units
        for position, text in enumerate(header.texts)
        if not mapping.of(text) and (heading := _as_column(text, column, _forms_of(column.guesses)))
    }


def with_upper_level(sheet: Sheet, index: int, texts: list[str]) -> list[str]:
    """Join a header of two rows, as where "Retained" is above "Small" and "Large"."""
    joined, group = [], ""
    for above, below in zip(sheet.cells[index - 1] if index else texts, texts, strict=True):
        group = as_text(above) or (group if below else "")
        joined.append(f"{group} {below}".strip() if index else below)
    return joined


def table_named(name: str) -> Table | None:
    """The table that a file or sheet is named after, such as "Gander daily counts 2024"."""
    parts = words(spaced(name))
    runs = {"".join(parts[i:j]) for i in range(len(parts)) for j in range(i + 1, len(parts) + 1)}
    found = {
        spelling: table
        for table in TABLES.values()
        for spelling in map(squash, (table.name, *table.synonyms))
        # "Gander River" is not the table of rivers.
        if spelling == squash(name) or (spelling in runs and not spelling.startswith("riv"))
    }
    longest = [s for s in found if not any(s != other and s in other for other in found)]
    tables = {found[spelling].name for spelling in longest}
    if len(tables) > 1:
        tables -= {"spawners", "recaptures"}  # "Returns and escapement" is first of all returns
    return TABLES[tables.pop()] if len(tables) == 1 else None
