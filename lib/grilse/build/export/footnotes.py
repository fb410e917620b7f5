"""Markdown's footnotes, where pandoc needs help: it reads each cell alone, and hangs on a loop."""

import re
from graphlib import CycleError, TopologicalSorter

from grilse.build.export import latex

LABEL = r"\[\^[^]\s]+\]"  # [^name]
_CODE_OR_ESCAPE = r"(?s)(`+).+?\1|\\."
_ENDS_PARAGRAPH = rf"[ \t]*$ | \# | [ ]{{0,3}}(?:{LABEL}: | > | (?:[-*+]|1[.)])[ ] | ``` | ---)"
# A footnote's text runs to the end of its paragraph, and on through any that are indented.
_DEFINITION = rf"""^[ ]{{0,3}}(?P<label>{LABEL}):
    (?P<text>(?:[^\n] | \n(?!{_ENDS_PARAGRAPH}) | \n\s*\n(?=[ ]{{4}}|\t))*)"""


def definitions(text: str) -> list[re.Match[str]]:
    """Each footnote that is defined outside code, with its `label` and its `text`."""
    found = re.finditer(f"{latex.CODE}|{_DEFINITION}", text, re.VERBOSE | re.DOTALL | re.MULTILINE)
    return [each for each in found if each["label"]]


def circular(text: str) -> list[re.Match[str]]:
    """The definition of a footnote that refers to itself, or of each in a loop of them."""
    unnested = re.sub(rf"(?m)^(?:[ \t>]|[-*+] |\d+[.)] )+(?={LABEL}:)", "", text)
    notes, references = definitions(unnested), TopologicalSorter[str]()
    for note in notes:
        prose = re.sub(_CODE_OR_ESCAPE, " ", note["text"])
        references.add(note["label"].casefold(), *re.findall(LABEL, prose.casefold()))
    try:
        references.prepare()
    except CycleError as error:
        return [note for note in notes if note["label"].casefold() in error.args[1]]
    return []
