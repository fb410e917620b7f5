"""Finding the header row of a sheet of yearly or daily numbers, and what its columns are."""

import re
from dataclasses import dataclass

import numpy as np

from grilse.inputs import _headers
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._shapes._piece import is_figure
from grilse.inputs._shapes._vocabulary import LOOSE_WORDS, YEAR, Figure, figure
from grilse.inputs._text import as_text, is_number, spaced, words

_TABLES = ("returns", "smolts", "daily_counts", "angling", "removals")


@dataclass
class Layout:
    """The header row at `index`: which of its columns are numbers of fish, and which are not."""

    index: int
    texts: list[str]
    figures: dict[int, Figure]
    others: dict[int, str]  # the name of each other column that is known, such as river
    rows_deep: int = 1

    def position(self, name: str) -> int | None:
        return next((at for at, other in self.others.items() if other == name), None)

    @property
    def is_keyed(self) -> bool:
        return bool({"year", "date"}.intersection(self.others.values()))

    @property
    def has_years_across(self) -> bool:
        return any(each.year for each in self.figures.values())

    @property
    def score(self) -> int:
        return len(set(self.figures.values())) + len(set(self.others.values()))


def of(sheet: Sheet) -> Layout | None:
    """The first of the early rows that names the most columns."""
    best = None
    for index, row in enumerate(sheet.cells[: _headers.ROWS_SEARCHED]):
        texts = [*map(as_text, row)]
        numbers = [text for text in texts if is_number(text)]
        if numbers and ((best and best.is_keyed) or not _are_years(numbers, texts)):
            if best and best.score > 1:
                break  # the data has begun
            continue
        found = _of_row(sheet, index, texts)
        if index and any(texts):
            two_rows = _in_two_rows(sheet, found)
            is_mapped = any(map(sheet.mapping.of, {*two_rows.texts} - {*texts}))
            found = two_rows if is_mapped else _better(found, two_rows)
        if found.score > (best.score if best else 0):
            best = found
    return best


def _are_years(numbers: list[str], texts: list[str]) -> bool:
    """Whether the row is a header of years, and not counts that happen to be near 2,000."""
    if not all(re.fullmatch(rf"{YEAR}(\.0)?\**", text) for text in numbers):
        return False
    steps = np.abs(np.diff([int(text[:4]) for text in numbers]))
    return bool(_headers.recognised(texts)) or (len(steps) > 0 and np.median(steps) <= 1)


def _of_row(sheet: Sheet, index: int, texts: list[str]) -> Layout:
    found = Layout(index, texts, {}, {})
    for at, text in enumerate(texts):
        meant = sheet.mapping.of(text) or re.sub(rf"^({YEAR})\.0$", r"\1", text)
        if other := _other_column(meant):
            found.others[at] = other
        elif text and (each := figure(meant)):
            found.figures[at] = each
    year = found.position("year")
    if year is not None and found.has_years_across:
        below = sheet.cells[index + 1 :][:20, year]
        if not any(re.match(YEAR, as_text(cell)) for cell in below):
            del found.others[year]  # the word heads the row of years, and not a column of them
    _keep_one_layout(found)
    _prefer_plain_headers(sheet, found)
    return found


def _prefer_plain_headers(sheet: Sheet, found: Layout) -> None:
    """Leave "Small weir count" unread beside "Small", and "Weir" beside any number of fish."""
    meant = {at: sheet.mapping.of(found.texts[at]) or found.texts[at] for at in found.figures}
    loose = [at for at, text in meant.items() if LOOSE_WORDS.intersection(words(spaced(text)))]
    plain = {each.column or "total" for at, each in found.figures.items() if at not in loose}
    for at in loose if plain else ():
        if found.figures[at].column in ("", *plain):
            del found.figures[at]


def _other_column(text: str) -> str:
    headings = (_headers.meaning(text, table) for table in _TABLES)
    return next((h.column.name for h in headings if h and not is_figure(h)), "")


def _keep_one_layout(found: Layout) -> None:
    """Years are down the rows or across the columns. Drop the columns of the other layout."""
    sized = any(
        each.column not in ("", "total") and not each.year for each in found.figures.values()
    )
    down = found.position("year") is not None or (found.position("date") is not None and sized)
    across = found.has_years_across and not down
    found.figures = {at: each for at, each in found.figures.items() if bool(each.year) == across}


def _in_two_rows(sheet: Sheet, lower: Layout) -> Layout:
    """The layout with the row above joined to each header, except those of keys and notes."""
    joined = _headers.with_upper_level(sheet, lower.index, lower.texts)
    texts = [
        below if at in lower.others or sheet.mapping.of(below) else both
        for at, (below, both) in enumerate(zip(lower.texts, joined, strict=True))
    ]
    found = _of_row(sheet, lower.index, texts)
    found.rows_deep = 2
    return found


def _better(one_row: Layout, two_rows: Layout) -> Layout:
    def columns(found: Layout) -> dict[int, tuple[str, bool]]:
        return {at: (each.column, each.running) for at, each in found.figures.items()}

    if one_row.score == two_rows.score and one_row.figures:
        return one_row if columns(one_row) == columns(two_rows) else two_rows
    return two_rows if two_rows.score > one_row.score else one_row
