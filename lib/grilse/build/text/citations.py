"""`[@key]` and `@key`, set by pandoc's citeproc in the style of the reports' own references."""

import difflib
import json
import re
from pathlib import Path
from typing import Any

from grilse._wording import language as _language
from grilse.build.text.draft import FOLDER, MATHS, Draft, read
from grilse.errors import InputError

BIBLIOGRAPHY = FOLDER / "references.bib"

_HERE = Path(__file__).parent
_KEY = r"(?<![\w\\/.@])@(?:\{[^{}\s]+\}|\w+(?:[:.#$%&+?<>~/-]\w+)*)"
# [see @one, p. 3; @two], which is not a link; or in the run of the sentence, @one [p. 3].
_CITATION = rf"(?<!!)\[[^\[\]]*?{_KEY}[^\[\]]*\](?!\()|{_KEY}(?: \[[^\[\]@^]+\](?![(\[]))?"


def read_by(draft: Draft) -> list[Path]:
    return [BIBLIOGRAPHY] if draft.find(_CITATION, MATHS) else []


def resolve(draft: Draft) -> list[dict[str, Any]]:
    """Set each citation. Return each work cited: its `title`, `year` and pandoc `inlines`."""
    cited = [" ".join(match[0].split()) for match in draft.find(_CITATION, MATHS)]
    if not cited:
        return []
    done = _citeproc(cited)
    in_turn = iter(done["citations"])

    def as_set(_match: re.Match[str]) -> str:
        citation = next(in_turn)
        if unknown := [key for key in citation["keys"] if key not in done["known"]]:
            raise InputError(_unknown(unknown[0], list(done["known"])))
        return citation["markdown"]

    draft.replace(_CITATION, as_set, MATHS)
    return list(done["works"])


def _citeproc(cited: list[str]) -> dict[str, Any]:
    from grilse.build.export.markdown import pandoc

    script = str(_HERE / "citations.lua")
    job = {
        "citations": cited,
        "bibliography": read(BIBLIOGRAPHY) if BIBLIOGRAPHY.is_file() else "",
        "style": str(_HERE / "references.csl"),
        "language": _language.current(),
    }
    done = json.loads(pandoc(json.dumps(job), "--from", script, "--to", "plain", "--wrap", "none"))
    if "fault" in done:
        line = re.search(r"line \d+", done["fault"])
        place = ", ".join([BIBLIOGRAPHY.as_posix(), *([line[0]] if line else [])])
        raise InputError(f"{place}: This is not BibTeX. Look for a missing comma or brace.")
    return done


def _unknown(key: str, known: list[str]) -> str:
    nearest = difflib.get_close_matches(key, known, n=2)
    fix = "Add it there, or write \\@ for a plain @."
    hint = f"Did you mean {' or '.join(nearest)}?" if nearest else fix
    return f"There is no work {key!r} in {BIBLIOGRAPHY.as_posix()}. {hint}"
