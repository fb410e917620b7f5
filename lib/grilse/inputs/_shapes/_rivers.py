"""Parsing an agency's river labels, which may include a fishing area and footnote marks."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from grilse.inputs._names import is_water
from grilse.inputs._text import unmarked

_AREA = r"(?:SFA|ZPS) ?0?(\d{1,2}[AB]?)"
_AREA_BEFORE = re.compile(rf"(?i){_AREA}\b ?[-–—:,]? ?(?=[^\W\d])")
_AREA_AFTER = re.compile(rf"(?i) ?(?:\({_AREA}\)|[-–—,] ?{_AREA})$")
_MARK_BEFORE = re.compile(r"^[*†‡¹²³]+(?=[^\W\d])")
_NUMBERED = re.compile(r"(.*(?:[^\W\d]{3}|\)))\d{1,2}(?:,\d{1,2})*")


@dataclass(frozen=True)
class Label:
    """`SFA 11 - Conne River3**` is the name Conne River, in area 11, with a footnote mark."""

    name: str
    area: str = ""
    is_marked: bool = False


def labels(written: Iterable[str], is_known: Callable[[str], bool]) -> dict[str, Label]:
    """Parse each label. A final number is a footnote mark, unless it tells two rivers apart."""
    found = {text: _label(text) for text in written}
    stems = {text: _NUMBERED.fullmatch(label.name) for text, label in found.items()}
    names = {
        found[text].name: stem[1] if stem else found[text].name for text, stem in stems.items()
    }
    uses, bare = Counter(names.values()), set(names)
    for text, label in found.items():
        if (stem := names[label.name]) != label.name:
            signed = bool(label.area or label.is_marked)
            alone = uses[stem] - (signed and stem in bare) == 1
            if is_known(stem) or (alone and (signed or is_water(stem))):
                found[text] = Label(stem, label.area, True)
    return found


def _label(text: str) -> Label:
    name = _MARK_BEFORE.sub("", unmarked(text)) or text
    found = _AREA_BEFORE.match(name) or _AREA_AFTER.search(name)
    if not found or found[0] == name:
        return Label(name, "", name != text)
    area = next(filter(None, found.groups())).upper()
    return Label(name.replace(found[0], "", 1), area, name != text)
