"""Standard river names and their other spellings, rivers' folder names, and species names."""

import csv
import difflib
import hashlib
import re
from collections import Counter
from collections.abc import Iterable
from functools import cache

from grilse._paths import DATA
from grilse.errors import InputError
from grilse.inputs._text import clean, either, fold, quote, squash, words

_PUNCTUATION = r"""[\s.,'‘’ʼ`"“”()_‐‑–—-]"""
_WATERS = {"river", "riviere", "brook", "ruisseau", "creek", "stream"}
_GENERIC = {*_WATERS, "r", "bk", "br", "the"}
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
_LONGEST_SLUG = 60
ATLANTIC_SALMON = "Atlantic salmon"
# Without spaces or accents: in English, French or Latin, or as "Atlantic salmon (Salmo salar)".
_MEANS_ATLANTIC_SALMON = re.compile(
    r"((atl(antic)?)?salmon(atlantic)?|saumons?((del)?atlantiques?)?"
    r"|s(almo)?salar(l|linnaeus)?(1758)?)+|atlantic|ats|sat|grilse"
)
_NO_SPECIES = ("na", "nd", "nan", "null", "none", "unknown", "inconnu", "smolt", "adult")


@cache
def _identity(name: str) -> str:
    """What is left of a name without case, spacing, punctuation and accents."""
    # "Site 1.1" is not "Site 11".
    numbered = re.sub(rf"(?<=\d){_PUNCTUATION}+(?=\d)", "\0", fold(clean(name)))
    return re.sub(_PUNCTUATION, "", numbered).replace("\0", "-") or clean(name)


@cache
def _distinctive(name: str) -> str:
    return "".join(word for word in words(name) if word not in _GENERIC)


@cache
def _bundled_spellings() -> tuple[tuple[str, str], ...]:
    with (DATA / "common" / "spellings.csv").open(encoding="utf-8", newline="") as file:
        return tuple(
            (_identity(spelling), row["river"])
            for row in csv.DictReader(file)
            for spelling in (row["river"], *row["spellings"].split("; "))
        )


class RiverNames:
    """The known rivers, and the spellings of each."""

    def __init__(self) -> None:
        self._rivers: dict[str, list[str]] = {}
        for spelling, river in _bundled_spellings():
            if river not in self._rivers.setdefault(spelling, []):
                self._rivers[spelling].append(river)

    @property
    def known(self) -> list[str]:
        return sorted({river for rivers in self._rivers.values() for river in rivers})

    def find(self, name: str) -> str | None:
        """The river that has this spelling, if any."""
        rivers = self._rivers.get(_identity(name), [])
        if len(rivers) > 1:
            raise InputError(f"{quote(name)} is ambiguous. Write {either(rivers)}.")
        return rivers[0] if rivers else None

    def add(self, name: str) -> str:
        """The river that has this spelling. An unknown name is added as a new river."""
        return self.find(name) or self._rivers.setdefault(_identity(name), [clean(name)])[0]

    def alias(self, spelling: str, river: str) -> None:
        """Add a spelling for a river, unless that spelling is in use."""
        self._rivers.setdefault(_identity(spelling), [river])

    def spells(self, name: str, river: str) -> bool:
        return self._rivers.get(_identity(name)) == [river]

    def __contains__(self, name: str) -> bool:
        return _identity(name) in self._rivers

    def resolve(self, name: str) -> str:
        """The river that has this spelling. InputError if there is none."""
        if river := self.find(name):
            return river
        nearest = self._nearest(name)
        hint = f"Did you mean {either(nearest)}?" if nearest else "`grilse list` names the rivers."
        raise InputError(f"There is no river {quote(name)} in the data. {hint}")

    def mentioned(self, texts: Iterable[str]) -> list[str]:
        """The rivers named anywhere in `texts`."""
        phrases = (
            "".join(parts[start : start + length])
            for parts in map(words, texts)
            for start in range(len(parts))
            for length in (1, 2, 3, 4)
        )
        return sorted({river for phrase in phrases for river in self._rivers.get(phrase, [])})

    def _nearest(self, name: str) -> list[str]:
        spellings = difflib.get_close_matches(_identity(name), self._rivers, n=5, cutoff=0.6)
        rivers = (river for spelling in spellings for river in self._rivers[spelling])
        return list(dict.fromkeys(rivers))[:3]


def spelt_alike(name: str, other: str) -> bool:
    return _identity(name) == _identity(other)


def is_water(name: str) -> bool:
    """Whether a name has a word such as Brook in it."""
    return bool(_WATERS.intersection(words(name)))


def is_short_for(name: str, river: str) -> bool:
    """Whether `name` is `river`, with or without a word such as "River"."""
    return spelt_alike(name, river) or (
        not is_water(name) and _distinctive(name) == _distinctive(river)
    )


def names_another(text: str, river: str) -> bool:
    """Whether a sheet is named like a river, such as "Other Brook", and not like `river`."""
    return is_water(text) and _distinctive(river) not in _distinctive(text)


def similar_name(name: str, rivers: Iterable[str]) -> str | None:
    """The one of `rivers` that `name` may be a misspelling of, as Gandr River is of Gander."""
    stems = {_distinctive(river): river for river in rivers if not spelt_alike(river, name)}
    stem = _distinctive(name)
    for match in difflib.get_close_matches(stem, stems, cutoff=0.8):
        if re.findall(r"\d+", match) == re.findall(r"\d+", stem):
            return stems[match]
    # Such as Lower Terra Nova River, or Exploits River (Bishop's Falls).
    return next((r for r in stems.values() if f" {r} " in f" {name} " and is_water(r)), None)


def slug(name: str) -> str:
    """A folder name for a river that is safe on any system, such as `harrys-river`.

    A name that plain letters cannot spell out gets a short hash, so that two rivers differ even
    when they are built on different days.
    """
    plain = re.sub("['‘’ʼ`]", "", fold(clean(name)))
    text = "-".join(re.findall("[a-z0-9]+", plain))[:_LONGEST_SLUG].strip("-")
    if text and _identity(text) == _identity(name) and not _WINDOWS_DEVICE.fullmatch(text):
        return text
    return f"{text or 'river'}-{_short_hash(_identity(name))}"


def folders(names: Iterable[str]) -> dict[str, str]:
    """Each name's folder. No two are the same, even for two spellings of one river."""
    slugs = {name: slug(name) for name in names}
    uses = Counter(slugs.values())
    return {
        name: text if uses[text] == 1 else f"{text}-{_short_hash(name)}"
        for name, text in slugs.items()
    }


def _short_hash(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:8]


def species_name(written: Iterable[str]) -> str:
    """The species as the user wrote it, or all of them if they differ. A code is not a name."""
    names: dict[str, str] = {}
    for text in written:
        name = ATLANTIC_SALMON if _MEANS_ATLANTIC_SALMON.fullmatch(squash(text)) else text
        if re.search(r"[^\W\d_]{2}", name) and squash(name) not in _NO_SPECIES:
            names.setdefault(squash(name), name)
    return ", ".join(names.values()) or ATLANTIC_SALMON
