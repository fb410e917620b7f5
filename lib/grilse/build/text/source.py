"""An author's file, made ready for pandoc where its Markdown is stricter than a notebook's."""

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from grilse.build.export import latex, markdown
from grilse.errors import InputError

MOST_BYTES = 500_000  # About 150 pages.
LESS_THAN, SEPARATOR = "\ue005", "\ue006"  # Private-use characters.
PADDING = "\N{HANGUL FILLER}"  # A letter to pandoc, but one that shows nothing.

# A picture's path, which may have spaces and backslashes.
_PATH = r"""(?P<before>\]\(|^\[[^]^\n]+\]:[ ]+)
    (?P<path>(?![<\s])(?:[^()\[\n"]|\([^()\n]*\))+?\.(?i:png|jpe?g|svg))(?=[ ]*(?:[)"']|$))"""
_ABOVE_DEFINITION = r"""(?<=[^\n])\n(?=\[[^]^\n]+\]:[ ]*\S+(?:[ ]+["'(][^\n]*)?$)"""
_ATTRIBUTE = r"""\s+(?:[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]+)|open|controls)"""
# A well-formed tag; or else a bracket that starts no address or closing tag.
_OPENING = (
    rf"<(?P<name>\w+)(?P<attributes>{_ATTRIBUTE})*\s*/?>"
    r"|(?<!\]\()(?<!\]: )(?<!\\)<(?![^\s<>]+[:@][^\s<>]+>|/\w+>)[\w/?!]"
)
_BREAKS = ("br", "hr", "wbr")
# Tags that need no closing one. Their names may also be words, as in "the <source> of the data".
_OPEN_ENDED = ("img", "col", "p", "li", "tr", "td", "th", "source", "embed")


class Source:
    """In `text`, a mark stands for each of the `formulas`, and `LESS_THAN` for a `<` of no tag.

    `lines` has the number in the file of each line of `text`, and `formula_lines` of each formula.
    """

    def __init__(self, typed: str) -> None:
        self.formula_lines: dict[str, int] = {}
        text = unicodedata.normalize("NFC", typed).expandtabs(4)  # As pandoc counts its columns.
        text = re.sub(f"[{LESS_THAN}{SEPARATOR}{PADDING}]", "\ufffd", text)
        text, self.formulas = latex.lifted(text)
        text = latex.outside_code(_PATH, _as_address, text)
        text = latex.outside_code(r"(?<=\d)\*(?=\d)", lambda _times: "\\*", text)  # 5*3 and 4*2
        # A value's braces are punctuation, and would undo the bold of `**{{ returns }}**e`.
        text = re.sub(r"(?<=\*)(?=\{\{)|(?<=\}\})(?=\*)", PADDING, text)
        self._tags = {*_BREAKS, *re.findall(r"</(\w+)>", text.lower())}
        text = self.without_stray_brackets(text, LESS_THAN)
        spaced = markdown.with_gaps_above_tables(text)
        self.text = latex.outside_code(_ABOVE_DEFINITION, lambda _break: "\n\n", spaced)
        self.lines = list(self._numbers(text.split("\n")))

    def without_stray_brackets(self, text: str, stand_in: str) -> str:
        """Replace with `stand_in` each `<` that pandoc would mistake for the start of a tag."""
        last_comment_end = text.rfind("-->")

        def bracket(found: re.Match[str]) -> str:
            is_comment = text.startswith("<!--", found.start()) and found.end() < last_comment_end
            name = (found["name"] or "").lower()
            is_tag = is_comment or name in self._tags or (name in _OPEN_ENDED and _is_markup(found))
            return found[0] if is_tag else stand_in + found[0][1:]

        return re.sub(_OPENING, bracket, text)

    def _numbers(self, unspaced: list[str]) -> Iterator[int]:
        number, index = 1, 0
        for line in self.text.split("\n"):
            yield number
            if line == unspaced[index]:  # Or else it is a blank line that was added.
                for mark in re.findall(latex.MARK, line):
                    self.formula_lines[mark] = number
                    number += self.formulas[mark].count("\n")
                number, index = number + 1, index + 1


def size_error(path: Path, most_bytes: int = MOST_BYTES) -> str:
    """An error message if the file is too large; otherwise empty."""
    if not path.is_file() or path.stat().st_size <= most_bytes:
        return ""
    return f"{path.as_posix()} is larger than the limit of {most_bytes / 1e6:g} MB. Shorten it."


def read(path: Path, most_bytes: int = MOST_BYTES) -> str:
    if refusal := size_error(path, most_bytes):
        raise InputError(refusal)
    try:
        return path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{path} is not in UTF-8. Save it again with that encoding.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def _is_markup(tag: re.Match[str]) -> bool:
    """Whether a tag has attributes, or else does not stand in a sentence as a word would."""
    before = tag.string[tag.string.rfind("\n", 0, tag.start()) + 1 : tag.start()].lstrip()
    is_in_sentence = before.endswith((" ", "\u00a0", "(", '"', "“")) and not before.startswith("<")
    return bool(tag["attributes"]) or not is_in_sentence


def _as_address(found: re.Match[str]) -> str:
    return found["before"] + found["path"].replace(" ", "%20").replace("\\", "/")
