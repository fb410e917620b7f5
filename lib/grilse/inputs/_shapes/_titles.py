"""What the name of a file or sheet, and the titles over its header, say of its figures."""

import re
from pathlib import PurePosixPath

from grilse._wording.deferred import _
from grilse.inputs._headers import table_named
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._schema import RIVER_TABLES, TABLES, Table
from grilse.inputs._shapes._layout import Layout
from grilse.inputs._shapes._vocabulary import MONTHS, RUNNING, YEAR
from grilse.inputs._text import as_text, spaced, squash, words

_FISH = {
    "smolts": r"smolts?|saumoneaux?",
    "small": r"small(?! (?:river|brook|creek))|grilse|1 ?sw|1 ?hm|petits saumons|madeleineaux",
    "large": r"large(?! (?:river|brook|creek))|msw|phm|grands saumons|redibermarins",
}
_NOT_A_PLACE = re.compile(
    rf"{'|'.join([*_FISH.values(), MONTHS, RUNNING])}|\d+s?|v\d+|(?:sheet|feuille|feuil|table)\d*"
    "|data|donnees|adult(?:e|s|es)?|salmon|saumons?|petits|grands|old(?:er)?|new(?:er)?|recent"
    "|historic(?:al)?|earl(?:y|ier)|later?|pre|post|before|after|since|current|final|revised|copy"
    "|updated?|moratorium|part|page|above|below|years?|annual|and|to|of|from|for|by|et|de|des|a"
)
_NOT_ADULT_RETURNS = re.compile(
    r"\b(?:redds?|kelts?|parr|fry|nids|frayeres|tacons?|alevins|angling|peche sportive)\b"
)
_ADULT_RETURNS = re.compile(r"\b(?:adult|return|retour|montaison|exclu|without|sans\b)")
_TABLE_WORDS = {
    word
    for name in RIVER_TABLES
    if name != "rivers"
    for spelling in (name, *TABLES[name].synonyms)
    for word in words(spelling)
}


def names(sheet: Sheet) -> list[str]:
    """The sheet's name, if it has one, and then its file's."""
    return [*filter(None, [sheet.name]), PurePosixPath(sheet.file).stem]


def table(sheet: Sheet) -> Table | None:
    """The table that columns.toml gives, or else that the sheet or its file is named after."""
    if sheet.mapping.table:
        return TABLES[sheet.mapping.table]
    return next(filter(None, map(table_named, names(sheet))), None)


def report_if_other_table(sheet: Sheet, read_as: Table) -> None:
    if read_as is not table(sheet):
        message = _(
            "These data were read as the table {table}, based on their headers.", table=read_as.name
        )
        sheet.report("notice", message)


def is_exact(sheet: Sheet) -> bool:
    """Whether the name is exactly a table's, and does not merely include such a word."""
    named = table(sheet)
    spellings = {squash(text) for text in (named.name, *named.synonyms)} if named else set()
    return bool(sheet.mapping.table or spellings.intersection(map(squash, names(sheet))))


def _texts(sheet: Sheet, header_index: int) -> list[str]:
    titles = " ".join(map(as_text, sheet.cells[:header_index].ravel()))
    *own, file = names(sheet)
    return [" ".join(words(spaced(text))) for text in (*own, titles, file)]


def fish(sheet: Sheet, header_index: int) -> str:
    """`small`, `large` or `smolts`, from the first of sheet name, title and file name to say."""
    for text in _texts(sheet, header_index):
        found = [name for name, pattern in _FISH.items() if re.search(rf"\b(?:{pattern})\b", text)]
        adults = re.search(r"\badult", text) and found in ([], ["smolts"])
        if found or adults:
            return found[0] if len(found) == 1 and not adults else ""
    return ""


def non_adult_word(sheet: Sheet, layout: Layout) -> str:
    """A word such as "redds" or "kelts" in a name or title, unless a header accounts for it."""
    texts = [] if sheet.mapping.table else _texts(sheet, layout.index + 1 - layout.rows_deep)
    headers = words(" ".join(layout.texts))
    found = (_NOT_ADULT_RETURNS.search(text) for text in texts if not _ADULT_RETURNS.search(text))
    return next((each[0] for each in found if each and each[0] not in headers), "")


def running(sheet: Sheet, header_index: int) -> bool:
    return any(re.search(rf"\b(?:{RUNNING})\b", text) for text in _texts(sheet, header_index))


def year(sheet: Sheet) -> int | None:
    """The one year in the sheet's name; or in its file's, if the sheet's name says nothing."""
    for name in names(sheet):
        numbers = re.findall(r"\d+", name)
        if len(numbers) == 1 and re.fullmatch(YEAR, numbers[0]) and f"{numbers[0]}s" not in name:
            return int(numbers[0])
        if place(name) or re.search(YEAR, name):
            break
    return None


def place(name: str) -> str:
    """The part of a name that may be a river's: `Deer Arm`, of `Deer Arm counts 2020`."""

    def is_place_word(word: str) -> bool:
        return any(w not in _TABLE_WORDS and not _NOT_A_PLACE.fullmatch(w) for w in words(word))

    parts = re.split(r"[\s_]+", re.sub(rf"(?<=[^\W\d])(?={YEAR})", " ", name))
    if len(parts) == 1:
        parts = re.split(r"-(?=\d)|(?<=\d)-", parts[0])
    kept = [at for at, word in enumerate(parts) if is_place_word(word)]
    if not kept or squash(name) in map(squash, TABLES):
        return ""
    # A word before may be part of the name, as in Salmon Brook, and so may a number after.
    before = parts[: kept[0]]
    first = kept[0] if table_named(" ".join(before)) or not "".join(before).isalpha() else 0
    numbered = re.fullmatch(r"\d{1,3}", "".join(parts[kept[-1] + 1 :][:1]))
    return " ".join(parts[first : kept[-1] + 1 + bool(numbered)])
