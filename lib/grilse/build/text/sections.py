"""An author's text cut at its headings, so that each part can be a notebook's cell."""

import re
import unicodedata
from dataclasses import dataclass, field

from grilse.build.text import attributes
from grilse.build.text.draft import Draft, Node, Run, words

_CHANGE = r"\.(replace|omit)"
_SECTION = 2  # The level of a report's main headings.


@dataclass
class Section:
    """`joins` is the `key` of the report's heading that it goes under; None for a new section."""

    line: int
    joins: str | None
    blocks: list[Node] = field(default_factory=list)
    change: str = ""


def key(title: str) -> str:
    """A heading without its case, accents and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", title).casefold())


def headings(draft: Draft) -> list[Node]:
    return [block for block in draft.blocks if block["t"] == "Header" and block["c"][2]]


def title(draft: Draft, heading: Node) -> str:
    return words(draft.finished(heading["c"][2]))


def take_changes(draft: Draft) -> None:
    """Move each heading's `{.replace}` or `{.omit}` from its words to its `change`."""
    for heading in headings(draft):
        run, heading["change"] = heading["c"][2], ""
        if found := re.search(rf"\s*{attributes.PATTERN}$", run.text):
            run.text, line = run.text[: found.start()], run.lines[found.start()]
            for each in attributes.supported(draft, found["attributes"], line, _CHANGE):
                heading["change"] = each.removeprefix(".")


def split(draft: Draft, levels: dict[str, int]) -> list[Section]:
    """Split at headings. `levels` has the report's own, by key. Any opening text has the key ''."""
    sections = [Section(1, "")]
    top, shift = 7, 0  # The level of the heading in force, as typed; and what it is moved by.
    for block in draft.blocks:
        if "change" not in block:
            is_comment = isinstance(block.get("c"), Run) and not block["c"].text.strip()
            sections[-1].blocks += [] if is_comment else [block]
            continue
        level, name, change = block["c"][0], key(title(draft, block)), block["change"]
        in_new_section = sections[-1].joins is None and level > max(top, _SECTION)
        if change == "omit" or (name and name in levels and (change or not in_new_section)):
            sections.append(Section(block["line"], name, change=change))
            top, shift = level, levels.get(name, level) - level
            continue
        if level <= top or (level <= _SECTION and sections[-1].joins is not None):
            sections.append(Section(block["line"], None))
            top, shift = level, _SECTION - level
        block["c"][0] = min(level + shift, 6)
        sections[-1].blocks.append(block)
    return [section for section in sections if section.blocks or section.change]
