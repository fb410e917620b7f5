"""The grammar that a French message cannot know of its blanks: articles, elision, contraction.

A blank named `river` or `rivers` takes articles: « la rivière Conne et le ruisseau Middle ». In the
catalogue, `{met:rivers}` treats another blank so, and `{river:bare}` keeps the name as it is.
"""

import re
from collections.abc import Mapping
from string import Formatter

_RIVERS = {
    "la rivière": re.compile(r"(?:rivière (.+)|(.+) river( \(.*)?)", re.IGNORECASE),
    "le ruisseau": re.compile(r"(?:ruisseau (.+)|(.+) (?:brook|creek)( \(.*)?)", re.IGNORECASE),
}
_KINDS = ("river", "rivers", "bare")  # any other is one of Python's own, such as `.1f`
_VOWEL = re.compile("[aeiouàâéèêîôœ]", re.IGNORECASE)
_ELIDED = {"de": "d’", "que": "qu’", "le": "l’", "la": "l’", "au": "à l’", "du": "de l’"}
_CONTRACTED = {("de", "le"): "du", ("de", "les"): "des", ("à", "le"): "au", ("à", "les"): "aux"}


def filled(message: str, blanks: Mapping[str, object]) -> str:
    """As `message.format(**blanks)`, with each blank joined to the word before it."""
    text = ""
    for words, name, kind, _conversion in Formatter().parse(message):
        # The point of « 16 juil. » also ends its sentence.
        text += words.removeprefix(".") if text.endswith(".") else words
        if name:
            value = format(blanks[name], "" if kind in _KINDS else kind or "")
            text = _joined(text, _with_articles(value, kind or name, before=text))
    return text


def _with_articles(value: str, kind: str, before: str) -> str:
    if kind not in ("river", "rivers"):
        return value
    parts = re.split("(, | et | ou )", value) if kind == "rivers" else [value]
    first, *rest = map(_with_article, parts)
    if first != parts[0] and (not before or before.endswith(". ")):
        first = first[0].upper() + first[1:]
    return first + "".join(rest)


def _with_article(name: str) -> str:
    """A name that does not say whether it is a river or a brook stays as it is."""
    for article, pattern in _RIVERS.items():
        if found := pattern.fullmatch(name):
            return f"{article} {''.join(found.groups(''))}"
    return name


def _joined(text: str, value: str) -> str:
    """« de » and « environ » give « d’environ »; « de » and « le ruisseau », « du ruisseau »."""
    if not (last := re.search(r"(\w+) \Z", text)):
        return text + value
    word, (first, _space, rest) = last[1].lower(), value.partition(" ")
    if (word, first) in _CONTRACTED:
        joint, value = _CONTRACTED[word, first] + " ", rest
    elif word in _ELIDED and _VOWEL.match(value):
        joint = _ELIDED[word]
    else:
        return text + value
    return text[: last.start()] + (joint.capitalize() if last[1].istitle() else joint) + value
