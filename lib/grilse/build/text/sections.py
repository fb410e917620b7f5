"""An author's text cut at its headings, so that each part can be a notebook's cell."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass

from grilse.build.text.draft import MATHS, Draft, finished

HEADING = (
    r"^ {0,3}(?P<hashes>#{1,6})[ \t]+(?P<title>.+?)(?:[ \t]+#+)?[ \t]*$"
    r"|(?:\A|(?<=\n\n))(?P<underlined>\w.*)\n(?P<rule>=+|-{2,})[ \t]*$"
)
_NOTE = r"\[\^(?P<label>[^\]\s]+)\](?P<defined>:)?"
_LINK_DEFINITION = r"^ {0,3}\[[^\]^\n]+\]:[ \t]*\S+(?:[ \t]+[\"'(].*)?$"
_NOTE_DEFINITION = (
    r"^ {0,3}\[\^[^\]\s]+\]:.*"
    r"(?:\n(?!\s*$| {0,3}(?:\[[^\]\n]+\]:|#)).+|\n\s*\n(?: {4}|\t).+)*"
)
_SECTION = 2  # The level of a report's main headings.


@dataclass
class Section:
    """It `joins` the report's section with that key; or it is new, and begins with its heading."""

    origin: str
    joins: str | None
    markdown: str = ""


def key(title: str) -> str:
    """A heading without its case, accents and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", title).casefold())


def level_and_title(heading: re.Match[str]) -> tuple[int, str]:
    if heading["hashes"]:
        return len(heading["hashes"]), heading["title"]
    return (1 if "=" in heading["rule"] else 2), heading["underlined"].strip()


def split(draft: Draft, levels: dict[str, int]) -> list[Section]:
    """`levels` has the report's own headings, by key. What precedes any heading joins ``."""
    definitions = _take_definitions(draft)
    headings = draft.find(HEADING, MATHS)
    starts = [heading.start() for heading in headings] + [len(draft.text)]
    sections = [Section(draft.place(0), "", draft.text[: starts[0]])]
    top, shift = 7, 0  # The level of the heading in force, as typed; and what it is moved by.
    for heading, end in zip(headings, starts[1:], strict=True):
        level, title = level_and_title(heading)
        body, origin = draft.text[heading.end() : end], draft.place(heading.start())
        in_new_section = sections[-1].joins is None and level > max(top, _SECTION)
        if key(title) and key(title) in levels and not in_new_section:
            sections.append(Section(origin, key(title), body))
            top, shift = level, levels[key(title)] - level
        elif level > top and (level > _SECTION or sections[-1].joins is None):
            sections[-1].markdown += f"{'#' * min(level + shift, 6)} {title}{body}"
        else:
            sections.append(Section(origin, None, f"{'#' * _SECTION} {title}{body}"))
            top, shift = level, _SECTION - level
    written = [
        section for section in sections if re.sub(r"(?s)<!--.*?-->|\s", "", section.markdown)
    ]
    for section in written:
        section.markdown = finished(_with_definitions(section.markdown.strip("\n"), definitions))
    return written


def _take_definitions(draft: Draft) -> dict[str, str]:
    """Footnotes and labelled links, which an author puts anywhere, by how they are referred to."""
    definitions = {}

    def taken(match: re.Match[str]) -> str:
        label = match[0].strip().partition("]:")[0].casefold() + "]"
        definitions[label] = match[0]
        return "\n" * match[0].count("\n")

    _check_notes(draft)
    draft.replace(f"{_NOTE_DEFINITION}|{_LINK_DEFINITION}", taken)
    return definitions


def _check_notes(draft: Draft) -> None:
    notes = draft.find(_NOTE, MATHS)
    defined = _labels([note for note in notes if _opens_line(note) and note["defined"]])
    used = _labels([note for note in notes if not (_opens_line(note) and note["defined"])])
    for note in notes:
        mark = f"[^{note['label']}]"
        if note["label"].casefold() not in defined:
            draft.fault(note.start(), f"The footnote {mark} has no text. Add a line: {mark}: …")
        elif note["label"].casefold() not in used:
            draft.fault(note.start(), f"Nothing refers to this footnote. Put {mark} in the text.")


def _labels(notes: Collection[re.Match[str]]) -> set[str]:
    return {note["label"].casefold() for note in notes}


def _opens_line(match: re.Match[str]) -> bool:
    return not match.string[: match.start()].rpartition("\n")[2].strip()


def _with_definitions(markdown: str, definitions: dict[str, str]) -> str:
    left = dict(definitions)
    while used := [label for label in left if label in markdown.casefold()]:  # A note may link.
        markdown = "\n\n".join([markdown, *map(left.pop, used)])
    return markdown
