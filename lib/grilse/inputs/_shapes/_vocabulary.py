"""What a header over numbers of fish says, word by word: "2SW returns 2019", "1HM (retour)"."""

import re
from dataclasses import dataclass
from functools import lru_cache

from grilse.inputs import _headers
from grilse.inputs._text import spaced, unmarked, words

_WINTERS = r" ?(?:sw|hm|sea winters?|hivers? (?:de |en )?mer)"
MONTHS = (
    "jan(?:uary|v|vier)?|feb(?:ruary)?|fev(?:r|rier)?|mar(?:ch|s)?|apr(?:il)?|avr(?:il)?|ma[iy]"
    "|june?|juin|july?|juil(?:let)?|aug(?:ust)?|aout|sep(?:t|tember|tembre)?|oct(?:ober|obre)?"
    "|nov(?:ember|embre)?|dec(?:ember|embre)?"
)
YEAR = r"(?:19|20)\d\d"
RUNNING = r"cum(?:ul\w*)?|accumulated|running(?= total)|(?:year |season )?to date|ytd|a ce jour"
# An aspect, its value (the words themselves if empty), and its words. Phrases come first.
_WORDS = [
    ("running", "yes", RUNNING),
    ("total", "yes", "grand total|small (?:and )?large|(?:all|both) (?:sizes|ages)"),
    ("age", "1SW", rf"(?:1|one|un){_WINTERS}|unibermarins?|castillons?"),
    ("age", "2SW", rf"(?:2|two|deux){_WINTERS}|dibermarins?"),
    ("age", "3SW", rf"(?:3|three|trois){_WINTERS}|tribermarins?"),
    ("age", "4SW", rf"(?:4|four){_WINTERS}"),
    ("age", "5SW", rf"5{_WINTERS}"),
    ("age", "MSW", rf"(?:m|p|multi|plusieurs){_WINTERS}|(?:redi|pluri)bermarins?"),
    ("age", "repeat", "(?:repeat|previous) spawners?|repeats?|rs|multifrayeurs?"),
    ("age", "repeat", "(?:frayeurs?|geniteurs?) (?:multiples?|a fraie anterieure)"),
    ("fate", "retained", "retained|kept|ret|conserves?|gardes?"),
    ("fate", "released", "released|rel|relaches?|remis a l eau"),
    ("size", "small", "small|grilse|sm|petits?|madeleineaux?"),
    ("size", "large", "large|lg|grands?"),
    ("size", "smolts", "smolts?|saumoneaux?"),
    (
        "table",
        "spawners",
        "(?:spawning )?escapement|spawners?|echappements?|geniteurs|reproducteurs",
    ),
    ("table", "returns", "returns?|run|retours?|montaisons?"),
    ("table", "counts", "counts?|counted|fishcount|fence|fishway|weir|denombrements?|comptages?"),
    ("period", "", rf"(?:week|wk|semaine) \d\d?|{MONTHS}"),
    ("year", "", YEAR),
    ("scale", "1e3", "thousands|000s|000|milliers"),
    ("total", "yes", "totals?|totaux|all|tous"),
    ("adult", "yes", "adult(?:e|s|es)?"),
    ("number", "count", "fish|nombre|daily|quotidiens?"),
    ("number", "any", "n|no|nb|number|value|valeur|effectifs?|abundance|quantity"),
    ("", "", "salmon|saumons?|atlantic|atlantiques?|est|estimated?|estimes?|maiden|net"),
    ("", "", "of|the|de|des|du|in|en"),
    ("earlier", "yes", "previous|last"),
    ("", "", "current|this|year|annee"),
]
_PATTERNS = [(meanings, value, re.compile(rf"\b(?:{text})\b")) for meanings, value, text in _WORDS]
# A header with one of these words gives way to a plainer header for the same fish.
LOOSE_WORDS = {"weir", "atlantic", "atlantique", "atlantiques", "the"}
_SIZE_LIMITS = {"small": r"(?i)[<≤] ?63 ?cm", "large": r"(?i)(?:>=?|≥) ?63 ?cm"}


@dataclass(frozen=True)
class Figure:
    column: str  # such as small, total or large_retained; empty for a bare "count" or year
    table: str = ""
    age: str = ""
    year: int | None = None
    period: str = ""
    running: bool = False
    scale: float = 1
    generic: bool = False  # such as "N", which is a number of fish only beside a size column


@lru_cache(maxsize=20_000)
def figure(text: str) -> Figure | None:
    """What the header means. None if any word is unknown, as it could change the meaning."""
    if len(text) > _headers.LONGEST or "%" in text:
        return None
    meanings = _meanings(text)
    return _as_listed(text) if meanings is None else _figure(meanings)


def _meanings(text: str) -> dict[str, str] | None:
    for size, limit in _SIZE_LIMITS.items():
        text = re.sub(limit, f" {size} ", text)
    rest, meanings = " ".join(words(spaced(unmarked(text)))), dict[str, str]()
    for aspect, value, pattern in _PATTERNS:
        for found in pattern.findall(rest):
            first = meanings.setdefault(aspect, value or found)
            if first != (value or found) and aspect not in ("", "number"):
                return None
        rest = pattern.sub("", rest)
    return None if rest.strip() else meanings


def _figure(meanings: dict[str, str]) -> Figure | None:
    age, size = meanings.get("age", ""), meanings.get("size", "")
    by_age = "small" if age == "1SW" else "large"
    # "Adults" alone may leave out the grilse, as it does beside "Jacks".
    if not meanings.keys() - {"", "adult", "period", "scale"} or (age and size not in ("", by_age)):
        return None
    if "earlier" in meanings and "year" not in meanings:
        return None  # "Last year total" is not the figure of its row's year
    column = by_age if age else size or ("total" if meanings.keys() & {"total", "adult"} else "")
    return Figure(
        f"{column or 'total'}_{meanings['fate']}" if "fate" in meanings else column,
        meanings.get("table", ""),
        age,
        int(meanings["year"]) if "year" in meanings else None,
        meanings.get("period", ""),
        "running" in meanings,
        float(meanings.get("scale", 1)),
        generic=meanings.keys() <= {"", "number"} and meanings["number"] == "any",
    )


def _as_listed(text: str) -> Figure | None:
    """A header that a table lists among its own, such as "Rod days"."""
    for table in ("counts", "smolts", "angling"):
        heading = _headers.meaning(text, table)
        if heading and heading.column.kind == "count":
            return Figure(heading.column.name, scale=heading.scale)
    return None
