"""An author's Markdown as pandoc's syntax tree, with the line that each word was typed on."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from string import punctuation
from typing import Any

from grilse.build.export import footnotes, markdown
from grilse.build.export.latex import MARK, new_mark, restored
from grilse.build.text.source import LESS_THAN, MOST_BYTES, PADDING, SEPARATOR, Source, read
from grilse.errors import InputError

FOLDER = Path("text")
Node = dict[str, Any]
NO_ATTRIBUTES: list[Any] = ["", [], []]

_DIALECT = "commonmark+pipe_tables+strikeout+task_lists+footnotes+autolink_bare_uris"
_INLINES = ("Span", "Str", "Code", "Link", "Image")  # A list of inlines starts with one of these.
_GAPS = {"Space": " ", "SoftBreak": "\n"}


@dataclass(eq=False)
class Run:
    """The words of a paragraph, heading, cell or emphasis, and the line of each character."""

    text: str = ""
    lines: list[int] = field(default_factory=list)
    is_html: bool = False


class Draft:
    """`blocks` is pandoc's tree with a `Run` for each list of inlines.

    Code, formulas, escaped characters and whatever has been filled in are each one mark in a run,
    so no pattern matches within them. A mark is a private-use character, and a key of `marked`.
    """

    def __init__(self, path: Path, text: str | None = None) -> None:
        self.path = path
        self._source = source = Source(read(path) if text is None else text)
        self.formulas = {
            mark: Run(formula, [source.formula_lines[mark]] * len(formula))
            for mark, formula in source.formulas.items()
        }
        self.marked: dict[str, list[Node]] = {mark: [] for mark in self.formulas}
        self.runs: list[Run] = []
        self.notes: list[str] = []
        self._faults: list[tuple[int, str]] = []
        self._typed = source.text.split("\n")
        self._line = 1  # Of the node being read.
        self._read_to: dict[int, int] = {}  # By line, the last column that is in the tree.
        for note in footnotes.circular(source.text):
            line = source.lines[note.string.count("\n", 0, note.start())]
            self.fault(line, f"The footnote {note['label']} refers to itself.")
        self.check()
        try:
            document = json.loads(_without_stand_ins(_parsed(source.text)))
            self.blocks: list[Node] = self._tree(document["blocks"])
        except RecursionError:
            raise InputError(f"{path.as_posix()} has lists or quotes nested too deep.") from None
        self._version = document["pandoc-api-version"]
        self._report_dropped_text()

    def mark(self, *nodes: Node) -> str:
        """The character that stands for these inlines in a run."""
        mark = new_mark(len(self.marked))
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
            pieces, lines, done = [], [], 0
            for match in re.finditer(pattern, run.text):
                start, line = match.start(), run.lines[match.start()]
                try:
                    new = by(match, line)
                except InputError as error:
                    self.fault(line, str(error))
                    new = ""
                pieces += [run.text[done:start], new]
                lines += run.lines[done:start] + [line] * len(new)
                done = match.end()
            run.text, run.lines = "".join(pieces) + run.text[done:], lines + run.lines[done:]

    def place(self, line: int) -> str:
        return f"{self.path.as_posix()}, line {line}"

    def note(self, line: int, message: str) -> None:
        """Tell the author of something that does not stop the report."""
        self.notes.append(self._placed(line, message))

    def fault(self, line: int, message: str) -> None:
        self._faults.append((line, self._placed(line, message)))

    def check(self) -> None:
        """InputError that lists every fault so far."""
        if self._faults:
            raise InputError("\n".join(fault for _, fault in sorted(set(self._faults))))

    def finished(self, value: Any) -> Any:
        """Part of the tree in pandoc's own form. Only its formulas are still marks."""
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
                inlines.append(
                    {"t": "RawInline", "c": ["html", piece]} if is_html else string(piece)
                )
        return _with_words_joined(inlines)

    def parsed(self, blocks: list[Node]) -> dict[str, Any]:
        """Some of the blocks as the exporters take them: a tree, and the formulas of its marks."""
        tree = {"pandoc-api-version": self._version, "meta": {}, "blocks": self.finished(blocks)}
        text = json.dumps(tree, ensure_ascii=False)
        formulas = {mark: run.text for mark, run in self.formulas.items() if mark in text}
        return {"syntax": "json", "text": text, "formulas": formulas}

    def as_markdown(self, parts: list[list[Node]]) -> list[str]:
        """Each list of blocks as Jupyter is to show it, with its own footnotes."""
        separator = {"t": "Para", "c": [string(SEPARATOR)]}
        whole = self.parsed([block for part in parts for block in (*part, separator)])
        options = f"--to={_DIALECT}+tex_math_dollars", "--wrap=preserve", "--eol=lf", "--quiet"
        written = markdown.pandoc(whole["text"], "-fjson", "--reference-location=block", *options)
        cells = restored(written.decode(), whole["formulas"]).split(SEPARATOR)
        return [cell.strip("\n") for cell in cells[:-1]]

    def _placed(self, line: int, message: str) -> str:
        """A message with its place, and with any marks that it quotes written out."""
        quoted = re.sub(MARK, lambda mark: words(self.inlines(mark[0])), message)
        return f"{self.place(line)}: {restored(quoted, self._source.formulas)}"

    def _tree(self, value: Any) -> Any:
        """Part of what pandoc read, with runs for its inlines."""
        if isinstance(value, dict):
            return value | {"c": self._tree(value["c"])} if "c" in value else value
        if not isinstance(value, list):
            return value
        if not (value and isinstance(value[0], dict) and "c" in value[0]):
            return [self._tree(each) for each in value]
        if value[0]["t"] in _INLINES:
            return self._run(value)
        return _with_checkbox_joined([self._block(block) for block in self._unwrapped(value)])

    def _block(self, block: Node) -> Node:
        if block["t"] == "RawBlock":
            return block | {"t": "Plain", "c": self._html(block["c"][1])}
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
            return self.mark(string(inline["c"])) if inline.get("is_escaped") else inline["c"]
        node = self._tree(inline)
        if node["t"] == "Image":  # Its title may be its caption, with values and citations.
            title = node["c"][2][1]
            self.runs.append(Run(title, [inline["line"]] * len(title)))
            node["c"][2][1] = self.runs[-1]
        return self.mark(node)

    def _html(self, html: str) -> Run:
        html = self._source.without_stray_brackets(html, "&lt;")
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
                self._line = self._source.lines[first - 1]
                if node["t"] in (*_INLINES, "CodeBlock") or inner[0]["t"] == "RawBlock":
                    self._read_to |= dict.fromkeys(range(first, last), MOST_BYTES)
                    self._read_to[last] = max(end - 1, self._read_to.get(last, 0))
                if inner and inner[0]["t"] == "Str" and inner[0]["c"] in set(punctuation):
                    typed = self._typed[first - 1][start - 1 : end - 1]
                    inner[0]["is_escaped"] = bool(re.match(r"[\\&].", typed))
            if is_wrapper:
                yield from self._unwrapped(inner)
            else:
                yield node | {"line": self._line}

    def _report_dropped_text(self) -> None:
        """Report what pandoc drops: unused definitions, and cells past a table's last column."""
        source = self._source.text
        for number, line in enumerate(self._typed, 1):
            rest, typed = line[self._read_to.get(number, 0) :], self._source.lines[number - 1]
            defined = re.match(r"[ >]*(\[[^]]+\]):", rest)
            label = defined[1] if defined else ""
            if label.startswith("[^") and rest.partition(":")[2].strip():
                self.fault(typed, f"Nothing refers to this footnote. Put {label} in the text.")
            elif re.search(r"\w", rest) and not (label and source.lower().count(label.lower()) > 1):
                lost = _without_stand_ins(rest)[:80]
                self.note(typed, f"Markdown has no place for this, so it is left out: {lost}")


def string(text: str) -> Node:
    return {"t": "Str", "c": text}


def words(value: Any) -> str:
    """The plain text of finished inlines."""
    if isinstance(value, list):
        return "".join(map(words, value))
    if not isinstance(value, dict) or value["t"] in ("Note", "RawInline"):
        return ""
    if value["t"] in ("Str", "Code"):
        return value["c"] if value["t"] == "Str" else value["c"][1]
    return " " if value["t"] in _GAPS else words(value.get("c"))


@lru_cache(maxsize=64)  # A text is read for its fingerprint, and again for its report.
def _parsed(source: str) -> str:
    return markdown.pandoc(source, f"--from={_DIALECT}+smart+sourcepos", "--to=json").decode()


def _with_checkbox_joined(blocks: list[Node]) -> list[Node]:
    """When it gives positions, pandoc makes a task's checkbox a block apart from its words."""
    match blocks:
        case [{"t": "Plain", "c": Run(text="☐" | "☒") as box}, {"c": Run() as task}, *_]:
            task.text, task.lines = f"{box.text} {task.text}", box.lines * 2 + task.lines
            return blocks[1:]
    return blocks


def _with_words_joined(inlines: list[Node]) -> list[Node]:
    """pandoc's writers take a `Str` for a whole word, when they escape its punctuation."""
    joined: list[Node] = []
    for inline in inlines:
        continues = joined and joined[-1]["t"] == inline["t"] == "Str"
        joined.append(string(joined.pop()["c"] + inline["c"]) if continues else inline)
    return joined


def _without_stand_ins(text: str) -> str:
    return text.replace(LESS_THAN, "<").replace(PADDING, "")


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
