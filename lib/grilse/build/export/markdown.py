"""Markdown and HTML as headings, equations and prose. One pandoc run serves every format."""

import json
import re
import shutil
import subprocess
from collections.abc import Iterator
from copy import deepcopy
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from grilse._wording.language import _
from grilse.build.export import footnotes, html_tables, latex, pictures
from grilse.build.export.templating import TEMPLATES
from grilse.errors import InputError

_Item = dict[str, Any]
_OLDEST_PANDOC = (3, 6)
_MOST_MEMORY = ("+RTS", "-M2G", "-RTS")  # So that a text on which pandoc loops ends in an error.
_WITHIN_TEXT = 216.0  # points: the greatest width and height of a picture in a list or table
_ABOVE_TABLE = r"(?<=[^\n])\n(?=[^\n]*\|[^\n]*\n[ \t]*\|?[ \t:]*-+[ \t:]*\|[-:| \t]*$)"
_last: dict[str, list[_Item]] = {}


def source(text: str, syntax: str = "markdown", **more: Any) -> _Item:
    """An item of "markdown", "html" or pandoc's "json" for `expand` to replace."""
    return {"kind": "source", "syntax": syntax, "text": text, "formulas": {}, **more}


def expand(items: list[_Item], folder: Path) -> list[_Item]:
    """Replace each `source` by its parts, whose form is in templates/markdown.lua.

    Each part has the `cell` and `output` of its source. Linked pictures are looked for in `folder`.
    """
    sources = [item for item in items if item["kind"] == "source"]
    cells = [item for item in sources if item["syntax"] == "markdown"]
    # An author's cells already hold their footnotes, whose labels may clash with the notebook's.
    unused = _share_footnotes([cell for cell in cells if not cell["cell"].by_author])
    for cell in cells:
        text, cell["formulas"] = latex.lifted(cell["text"])
        cell["text"] = with_gaps_above_tables(text)
        if loop := footnotes.circular(cell["text"]):
            name, label = cell["cell"].name, loop[0]["label"]
            raise InputError(f"In {name}, the footnote {label} refers to itself.")
    formulas = latex.for_pandoc([item["formulas"] for item in sources])
    jobs = zip(sources, formulas, strict=True)
    converted = iter(_converted([json.dumps([it["syntax"], it["text"], tex]) for it, tex in jobs]))
    expanded = []
    for item in items:
        if item["kind"] != "source":
            expanded.append(item)
            continue
        for part in next(converted):
            origin = {"cell": item["cell"], "output": item["output"]}
            expanded += [each | origin for each in _finished(part, item, folder)]
    return expanded + unused


def with_gaps_above_tables(text: str) -> str:
    """pandoc needs a blank line above a table, and JupyterLab does not."""
    return latex.outside_code(_ABOVE_TABLE, lambda _break: "\n\n", text)


def unshown(what: str) -> _Item:
    """Something that the report cannot show, of which its author is told."""
    return {"kind": "unshown", "what": what}


def pandoc(text: str, *options: str) -> bytes:
    """What pandoc writes. Its complaint, or any warning unless it is `--quiet`, is an error."""
    strict = [] if "--quiet" in options else ["--fail-if-warnings"]
    arguments = [*_MOST_MEMORY, *strict, *options]
    try:
        done = _run([_bundled(), *arguments], text)
    except OSError as error:  # as on an Apple silicon Mac, whose wheel holds an Intel program
        done = _run([_installed(error), *arguments], text)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").partition("stack traceback")[0].strip()
        raise InputError(f"pandoc could not convert the text: {cause}")
    return done.stdout


def _run(command: list[str], text: str = "") -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(command, input=text.encode(), capture_output=True, check=False)


def _bundled() -> str:
    """The pinned pandoc, so that reports are alike everywhere; pypandoc would take a newer one."""
    package = find_spec("pypandoc")
    if not (package and package.origin):
        raise FileNotFoundError("pypandoc-binary is not installed")
    return str(Path(package.origin).parent / "files" / "pandoc")


def _installed(why: OSError) -> str:
    if program := shutil.which("pandoc"):
        version = re.search(rb"(\d+)\.(\d+)", _run([program, "--version"]).stdout)
        if version and tuple(map(int, version.groups())) >= _OLDEST_PANDOC:
            return program
    needed = ".".join(map(str, _OLDEST_PANDOC))
    raise InputError(
        f"The pandoc that comes with grilse cannot run here ({why}), and there is no pandoc "
        f"{needed} or later on the PATH. Install one from https://pandoc.org/installing.html. "
        "On an Apple silicon Mac, `softwareupdate --install-rosetta` will also do."
    )


def _converted(sources: list[str]) -> list[list[_Item]]:
    """The parts of each source, given as JSON. Results from the previous call are reused."""
    known = {each: _last[each] for each in sources if each in _last}
    if new := [each for each in sources if each not in known]:
        script = str(TEMPLATES / "markdown.lua")
        made = pandoc(f"[{','.join(new)}]", "--quiet", "--from", script, "--to", script)
        known.update(zip(new, json.loads(made), strict=True))
    _last.clear()
    _last.update(known)
    return [deepcopy(known[each]) for each in sources]


def _share_footnotes(cells: list[_Item]) -> list[_Item]:
    """Give each cell the footnotes that others define for it; return those that none uses."""
    notes = {
        note["label"]: (cell, note[0])
        for cell in cells
        for note in footnotes.definitions(cell["text"])
    }
    unused = []
    for label, (origin, note) in notes.items():
        users = [cell for cell in cells if label in cell["text"].replace(note, "")]
        for cell in users:
            if f"{label}:" not in cell["text"]:
                cell["text"] += f"\n\n{note}"
        if not users:
            what = f"the footnote {label}, to which nothing refers"
            unused.append(unshown(what) | {"cell": origin["cell"], "output": origin["output"]})
    return unused


def _finished(part: _Item, cell: _Item, folder: Path) -> Iterator[_Item]:
    """The part with its pictures loaded, and a note of any that cannot be."""
    for picture in [part] if part["kind"] == "picture" else part.get("pictures", []):
        picture.update(cell.get("attributes", {}).get(picture["address"], {}))
        try:
            picture["svg"] = pictures.linked(picture, cell.get("attachments", {}), folder)
        except pictures.Unreadable as cause:
            picture["svg"] = ""
            yield unshown(f"the picture {picture['address'][:60]}, as {cause}")
        else:
            picture["alt"] = picture["alt"] or picture["title"] or pictures.undescribed()
            picture["size"] = pictures.size(picture["svg"], _WITHIN_TEXT, _WITHIN_TEXT)
    for number, reference in enumerate(part.get("refs", [])):
        reference["follows"] = _words_before(f"<ref {number}>", part)
    if part["kind"] == "table":
        tables = filter(html_tables.is_plain, html_tables.parsed(part["html"]).find_all("table"))
        yield from map(html_tables.table, tables)
    elif part["kind"] != "picture":
        yield part
    elif part["svg"]:
        yield _figure(part, alt_is_caption=cell["cell"].by_author)
    elif part["alt"]:
        yield {"kind": "paragraph", "spans": [{"style": "plain", "text": part["alt"]}]}


def _words_before(mark: str, part: _Item) -> str:
    """The text before the mark, within its paragraph, list item or table cell."""
    html = "<p>".join(each["html"] for each in (part, *part["footnotes"])).partition(mark)[0]
    return re.sub(r"<(?!ref )[^>]*>", "", re.split(r"<(?:p|li|td|th)\b[^>]*>", html)[-1])


def _figure(picture: _Item, *, alt_is_caption: bool) -> _Item:
    """A picture as a figure. With a caption or a name, it is numbered with the report's own."""
    figure = pictures.figure(picture["svg"], picture["alt"])
    title = [{"style": "plain", "text": picture["title"]}] if picture["title"] else []
    caption = title or (picture["spans"] if alt_is_caption else [])
    if caption or picture.get("name"):
        figure.update(series=_("Figure") + " ", caption=caption, name=picture.get("name", ""))
    return figure
