"""`[@key]` and `@key`, formatted by pandoc's citeproc like the reports' own references."""

import difflib
import json
import re
from dataclasses import asdict
from pathlib import Path

from grilse._wording import language
from grilse.build.export.markdown import pandoc
from grilse.build.text import bibliography
from grilse.build.text.bibliography import Entry
from grilse.build.text.draft import Draft, Node
from grilse.errors import InputError

BIBLIOGRAPHY = bibliography.FILES[0]

_HERE = Path(__file__).parent
_KEY = r"(?<![\w\\/.@])@(?:\{[^{}\s]+\}|\w+(?:[:.#$%&+?<>~/-]\w+)*)"
# [see @one, p. 3; @two]; or in the run of the sentence, @one [p. 3].
_CITATION = rf"\[[^\[\]]*?{_KEY}[^\[\]]*\]|{_KEY}(?: \[[^\[\]@^]+\])?"


def resolve(draft: Draft, entries: dict[str, list[Entry]]) -> list[Node]:
    """Format each citation. Return each work cited, in the form that citations.lua gives."""
    cited: dict[str, Entry] = {}
    marks: dict[str, str] = {}  # by citation, so that citeproc sets a repeated one only once

    def marked(match: re.Match[str], _line: int) -> str:
        for key in (typed[1:].strip("{}") for typed in re.findall(_KEY, match[0])):
            cited[key] = _entry(key, entries)
        citation = _with_remarks_escaped(" ".join(match[0].split()))
        if citation not in marks:
            marks[citation] = draft.mark()
        return marks[citation]

    draft.replace(_CITATION, marked)
    if not marks:
        return []
    job = {
        "citations": list(marks),
        "entries": [asdict(bibliography.prepared(entry, entries)) for entry in cited.values()],
        "style": str(_HERE / "references.csl"),
        "language": language.current(),
    }
    script = str(_HERE / "citations.lua")
    done = json.loads(pandoc(json.dumps(job), "--quiet", "--from", script, "--to", script))
    if "fault" in done:
        raise InputError(bibliography.unreadable(cited[done["key"]], done["fault"]))
    draft.marked.update(zip(marks.values(), done["citations"], strict=True))
    for work in done["works"]:
        draft.notes += bibliography.warnings_about(cited[work["key"]], work)
    return done["works"]


def _with_remarks_escaped(citation: str) -> str:
    """pandoc wants a work on both sides of a semicolon, which [@one; see Figure 2] lacks."""
    escaped, *parts = citation.split(";")
    for part in parts:
        is_between_works = re.search(_KEY, escaped) and re.search(_KEY, part)
        escaped += (";" if is_between_works else "\\;") + part
    return escaped


def _entry(key: str, entries: dict[str, list[Entry]]) -> Entry:
    found = entries.get(key, [])
    # Two exports joined into one file may well hold the same entry twice.
    if len({"".join(entry.text.split()) for entry in found}) > 1:
        places = " and ".join(entry.place for entry in found)
        raise InputError(f"More than one work has the key {key!r}: {places}. Give each its own.")
    if found:
        return found[0]
    files = " or ".join(path.as_posix() for path in bibliography.FILES if path.is_file())
    nearest = difflib.get_close_matches(key, entries, n=2)
    hint = (
        f"Did you mean {' or '.join(nearest)}?"
        if nearest
        else "Add it, or write \\@ for a plain @."
    )
    if any(re.search(r"\s", each) for each in nearest):
        hint += " A key cannot hold a space."
    raise InputError(f"There is no work {key!r} in {files or BIBLIOGRAPHY.as_posix()}. {hint}")
