"""An author's Markdown as pandoc's syntax tree, in which every word knows its line."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from string import punctuation
from typing import Any

from grilse.build.export import latex, markdown
from grilse.errors import InputError

FOLDER = Path("text")
Node = dict[str, Any]
NO_ATTRIBUTES: list[Any] = ["", [], []]

_MOST_BYTES = 500_000  # About 150 pages.
_DIALECT = "commonmark+pipe_tables+strikeout+task_lists+footnotes+autolink_bare_uris"
_INLINES = ("Span", "Str", "Code", "Link", "Image")  # A list of inlines starts with one of these.
_GAPS = {"Space": " ", "SoftBreak": "\n"}
# Private-use characters stand in the text for whatever is not plain words.
_FIRST_MARK, _MOST_MARKS = 0xF0000, 0xFFF0
MARK = "[\U000f0000-\U000fffff]"
# A picture's path, which may have spaces and backslashes that Markdown would not take.
_PATH = r"""(?P<before>\]\(|^\[[^]^\n]+\]:[ ]+)
    (?P<path>(?![<\s])(?:[^()\[\n"]|\([^()\n]*\))+?\.(?i:png|jpe?g|svg))(?=[ ]*(?:[)"']|$))"""
_ABOVE_DEFINITION = r"""(?<=[^\n])\n(?=\[[^]^\n]+\]:[ ]*\S+(?:[ ]+["'(][^\n]*)?$)"""
_LESS_THAN, _SEPARATOR = "\ue005", "\ue006"
_TAG = (
    r"""<(?P<name>\w+)(?:\s+(?:[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]+)|open|controls))*\s*/?>"""
)
_NEVER_CLOSED = ("br", "hr", "img", "col", "wbr", "p", "li", "tr", "td", "th", "source", "embed")
_OPENING = re.compile(rf"{_TAG}|(?<!\]\()(?<!\]: )(?<!\\)<(?![^\s<>]+[:@][^\s<>]+>|/\w+>)[\w/?!]")


@dataclass(eq=False)
class Run:
    """The words of a paragraph, heading, cell or emphasis, and the line of each character."""

    text: str = ""
    lines: list[int] = field(default_factory=list)
    is_html: bool = False


class Draft:
    """`blocks` is pandoc's tree with a `Run` for each list of inlines.

    Code, formulas, escaped characters and whatever has been filled in are each one mark in a run,
    so no pattern matches within them.
    """

    def __init__(self, path: Path, text: str | None = None) -> None:
        self.path = path
        self.notes: list[str] = []
        self.formulas: dict[str, Run] = {}
        self.marked: dict[str, list[Node]] = {}
        self.runs: list[Run] = []
        self._faults: list[tuple[int, str]] = []
        self._line, self._read_to = 1, dict[int, int]()
        source = self._for_pandoc(read(path) if text is None else text)
        document = json.loads(_parsed(source).replace(_LESS_THAN, "<"))
        self._version = document["pandoc-api-version"]
        self.blocks: list[Node] = self._tree(document["blocks"])
        self._name_what_pandoc_dropped(source)

    def mark(self, *nodes: Node) -> str:
        """The character that stands for these inlines in a run."""
        if len(self.marked) == _MOST_MARKS:
            raise InputError(f"{self.path.as_posix()} has too much markup for one report.")
        mark = chr(_FIRST_MARK + len(self.marked))
        self.marked[mark] = list(nodes)
        return mark

    def find(self, pattern: str) -> list[tuple[re.Match[str], int]]:
        """Each match in the text, with its line."""
        return [
            (m, run.lines[m.start()]) for run in self.runs for m in re.finditer(pattern, run.text)
        ]

    def replace(
        self, pattern: str, by: Callable[[re.Match[str], int], str], runs: list[Run] | None = None
    ) -> None:
        """`by` is given each match and its line. An InputError from it is kept for `check`."""
        for run in self.runs if runs is None else runs:
            for match in reversed(list(re.finditer(pattern, run.text))):
                start, end, line = *match.span(), run.lines[match.start()]
                try:
                    new = by(match, line)
                except InputError as error:
                    self.fault(line, str(error))
                    new = ""
                run.text = run.text[:start] + new + run.text[end:]
                run.lines[start:end] = [line] * len(new)

    def place(self, line: int) -> str:
        return f"{self.path.as_posix()}, line {line}"

    def note(self, line: int, message: str) -> None:
        """Tell the author of something that does not stop the report."""
        self.notes.append(f"{self.place(line)}: {message}")

    def fault(self, line: int, message: str) -> None:
        self._faults.append((line, f"{self.place(line)}: {message}"))

    def check(self) -> None:
        """InputError that lists every fault so far."""
        if self._faults:
            raise InputError("\n".join(fault for _, fault in sorted(set(self._faults))))

    def finished(self, value: Any) -> Any:
        """Part of the tree in pandoc's own form, with each mark replaced by what it stands for."""
        if isinstance(value, Run):
            return self.inlines(value.text, is_html=value.is_html)
        if isinstance(value, dict):
            node = {name: self.finished(value[name]) for name in ("t", "c") if name in value}
            if node["t"] == "Image":
                node["c"][2][1] = words(node["c"][2][1])
            return node
        if not isinstance(value, list):
            return value
        # What citeproc has set may hold marks too.
        return [
            done
            for each in value
            for done in (self.inlines(each["c"]) if _is(each, "Str") else [self.finished(each)])
        ]

    def inlines(self, text: str, *, is_html: bool = False) -> list[Node]:
        """A run's text in pandoc's own form."""
        inlines: list[Node] = []
        for piece in filter(None, re.split(f"({MARK})" if is_html else f"({MARK}| |\n)", text)):
            if piece in self.marked and piece not in self.formulas:
                for node in self.finished(self.marked[piece]):
                    inlines += node["c"] if _is(node, "Run") else [node]
            elif piece in (" ", "\n") and not is_html:
                inlines.append({"t": "Space" if piece == " " else "SoftBreak"})
            else:
                inlines.append(raw(piece) if is_html else string(piece))
        return inlines

    def as_markdown(self, parts: list[list[Node]]) -> list[str]:
        """Each list of blocks as the source of a notebook's cell, with its own footnotes."""
        separator = {"t": "Para", "c": [string(_SEPARATOR)]}
        blocks = [block for part in parts for block in (*self.finished(part), separator)]
        tree = json.dumps({"pandoc-api-version": self._version, "meta": {}, "blocks": blocks})
        options = f"--to={_DIALECT}+tex_math_dollars", "--wrap=preserve", "--eol=lf", "--quiet"
        written = markdown.pandoc(tree, "--from=json", "--reference-location=block", *options)
        text = re.sub(MARK, lambda mark: self.formulas[mark[0]].text, written.decode())
        return [each.strip("\n") for each in text.split(_SEPARATOR)[:-1]]

    def _for_pandoc(self, text: str) -> str:
        """Set aside the formulas, which are MathJax's, and the angle brackets that are no tags."""

        def formula(typed: str) -> str:
            mark = self.mark()
            self.formulas[mark] = Run(typed)
            return mark

        def bracket(found: re.Match[str]) -> str:
            name = (found["name"] or "").lower()
            is_comment = text.startswith("<!--", found.start()) and "-->" in text[found.end() :]
            is_tag = is_comment or name in _NEVER_CLOSED or name in closed
            return found[0] if is_tag else _LESS_THAN + found[0][1:]

        text = re.sub(f"{MARK}|[{_LESS_THAN}{_SEPARATOR}]", "\ufffd", text.expandtabs(4))
        text = latex.with_formulas_replaced(text, formula)
        text = latex.outside_code(_PATH, _as_address, text)
        closed = set(re.findall(r"</(\w+)>", text.lower()))
        text = _OPENING.sub(bracket, text)
        spaced = markdown.with_gaps_above_tables(text)
        spaced = latex.outside_code(_ABOVE_DEFINITION, lambda _break: "\n\n", spaced)
        self._typed_lines = list(self._number(spaced.split("\n"), text.split("\n")))
        return spaced

    def _number(self, spaced: list[str], typed: list[str]) -> Iterator[int]:
        """The number in the author's file of each line that pandoc reads. Formulas get theirs."""
        number, index = 1, 0
        for line in spaced:
            yield number
            if line == typed[index]:
                for formula in map(self.formulas.__getitem__, re.findall(MARK, line)):
                    formula.lines = [number] * len(formula.text)
                    number += formula.text.count("\n")
                number, index = number + 1, index + 1

    def _tree(self, value: Any) -> Any:
        if isinstance(value, dict):
            return value | {"c": self._tree(value["c"])} if "c" in value else value
        if not isinstance(value, list):
            return value
        if not (value and isinstance(value[0], dict) and "c" in value[0]):
            return [self._tree(each) for each in value]
        if value[0]["t"] in _INLINES:
            return self._run(value)
        return [self._block(block) for block in self._unwrapped(value)]

    def _block(self, block: Node) -> Node:
        if block["t"] == "RawBlock":
            block = block | {"t": "Para", "c": self._html(block["c"][1])}
        if block["t"] == "CodeBlock":  # With a language, it is written between fences.
            block["c"][0][1] = block["c"][0][1] or ["text"]
        return self._tree(block)

    def _run(self, inlines: list[Node]) -> Run:
        run, pieces = Run(), []
        self.runs.append(run)
        for inline in self._unwrapped(inlines):
            pieces.append(self._characters(inline))
            run.lines += [inline["line"]] * len(pieces[-1])
        run.text = "".join(pieces)
        return run

    def _characters(self, inline: Node) -> str:
        if inline["t"] in _GAPS:
            return _GAPS[inline["t"]]
        if inline["t"] == "RawInline":
            html = self._html(inline["c"][1])
            return self.mark({"t": "Run", "c": html}) if html.text else ""
        if inline["t"] == "Str":
            return self.mark(raw("\\" + inline["c"])) if inline.get("is_escaped") else inline["c"]
        node = self._tree(inline)
        if node["t"] == "Image":  # Its title may be its caption, with values and citations.
            title = node["c"][2][1]
            self.runs.append(Run(title, [inline["line"]] * len(title)))
            node["c"][2][1] = self.runs[-1]
        return self.mark(node)

    def _html(self, html: str) -> Run:
        lines = [self._line + n for n, line in enumerate(html.split("\n")) for _ in line + "\n"]
        run = Run(html, lines, is_html=True)
        self.replace(r"(?s)\s*<!--.*?-->\s*\Z|<!--.*?-->", lambda _comment, _line: "", [run])
        self.runs.append(run)
        return run

    def _unwrapped(self, nodes: list[Node]) -> Iterator[Node]:
        """Each node with its `line`, in place of the attribute or wrapper that pandoc gives it."""
        for node in nodes:
            is_wrapper = node["t"] in ("Span", "Div")
            inner = node["c"][1] if is_wrapper else [node]
            if numbers := _position(node):
                first, start, *_, last, end = numbers
                self._line = self._typed_lines[first - 1]
                if node["t"] in (*_INLINES, "CodeBlock") or inner[0]["t"] == "RawBlock":
                    self._read_to |= dict.fromkeys(range(first, last), _MOST_BYTES)
                    self._read_to[last] = max(end - 1, self._read_to.get(last, 0))
                if inner and inner[0]["t"] == "Str" and inner[0]["c"] in set(punctuation):
                    inner[0]["is_escaped"] = end - start > 1
            if is_wrapper:
                yield from self._unwrapped(inner)
            else:
                yield node | {"line": self._line}

    def _name_what_pandoc_dropped(self, source: str) -> None:
        """A definition that nothing uses, or cells beyond a table's last column."""
        for number, line in enumerate(source.split("\n"), 1):
            rest, typed = line[self._read_to.get(number, 0) :], self._typed_lines[number - 1]
            defined = re.match(r"[ >]*(\[[^]]+\]):", rest)
            label = defined[1] if defined else ""
            if label.startswith("[^") and rest.partition(":")[2].strip():
                self.fault(typed, f"Nothing refers to this footnote. Put {label} in the text.")
            elif re.search(r"\w", rest) and not (label and source.lower().count(label.lower()) > 1):
                self.note(typed, f"Markdown has no place for this, so it is left out: {rest[:80]}")


def string(text: str) -> Node:
    return {"t": "Str", "c": text}


def raw(source: str) -> Node:
    """What is written out as it stands."""
    return {"t": "RawInline", "c": ["html", source]}


def words(value: Any) -> str:
    """The plain text of finished inlines."""
    if isinstance(value, list):
        return "".join(map(words, value))
    if not isinstance(value, dict) or value["t"] == "Note":
        return ""
    if value["t"] == "RawInline":  # An escaped character, or a tag.
        return value["c"][1][1:] if value["c"][1].startswith("\\") else ""
    if value["t"] in ("Str", "Code"):
        return value["c"] if value["t"] == "Str" else value["c"][1]
    return " " if value["t"] in _GAPS else words(value.get("c"))


def read(path: Path, most_bytes: int = _MOST_BYTES) -> str:
    try:
        if path.stat().st_size > most_bytes:
            limit = f"{most_bytes / 1e6:g} MB"
            raise InputError(f"{path.as_posix()} is larger than the limit of {limit}. Shorten it.")
        return path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{path} is not in UTF-8. Save it again with that encoding.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


@lru_cache(maxsize=64)  # A text is read for its fingerprint, and again for its report.
def _parsed(source: str) -> str:
    return markdown.pandoc(source, f"--from={_DIALECT}+smart+sourcepos", "--to=json").decode()


def _as_address(found: re.Match[str]) -> str:
    return found["before"] + found["path"].replace(" ", "%20").replace("\\", "/")


def _is(value: Any, kind: str) -> bool:
    return isinstance(value, dict) and value["t"] == kind


def _position(node: Node) -> list[int]:
    """Take from a node the lines and columns at which it starts and ends, if it has them."""
    if node["t"] not in ("Span", "Div", "Code", "CodeBlock", "Link", "Image", "Header", "Table"):
        return []
    pairs = node["c"][node["t"] == "Header"][2]
    position = dict(pairs).get("data-pos", "")
    pairs.clear()
    return list(map(int, re.findall(r"\d+", position)))
