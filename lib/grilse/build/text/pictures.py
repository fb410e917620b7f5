"""The pictures that a text links to, as a notebook's attachments."""

import base64
import re
from pathlib import Path
from urllib.parse import unquote

from grilse.build.text.draft import Draft
from grilse.errors import InputError

Attachments = dict[str, dict[str, str]]

_TYPES = {".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".svg": "image/svg+xml"}
_TITLE = r"""(?:\s+"[^"]*"|\s+'[^']*')?\s*"""
# ![caption](file), <img src="file">, and the [label]: file of ![caption][label].
_PICTURE = (
    r"!\[(?:[^\[\]]|\[[^\[\]]*\])*\]\(\s*"
    rf"(?P<inline><[^<>\n]+>|(?:[^()\n]|\([^()\n]*\))+?){_TITLE}\)"
    r"""|<img\s[^>]*?(?<![\w-])src=(?P<quote>["'])(?P<tag>.+?)(?P=quote)"""
    r"|^ {0,3}\[[^\]^]+\]:[ \t]*(?!https?:)(?P<labelled>\S.*?\.(?i:png|jpe?g|svg))(?!\S)"
)


def shown_by(draft: Draft) -> list[Path]:
    return [_path(draft, match) for match in draft.find(_PICTURE)]


def attach(draft: Draft) -> Attachments:
    """Point each picture at an attachment, and return those by name."""
    attachments: Attachments = {}

    def attached(match: re.Match[str]) -> str:
        path, way = _path(draft, match), _way(match)
        name = f"{len(attachments) + 1}-{re.sub(r'[^A-Za-z0-9.]+', '-', path.name)}"
        attachments[name] = _bundle(path, match[way])
        before, after = draft.text[match.start() : match.start(way)], match.end(way)
        return f"{before}attachment:{name}{draft.text[after : match.end()]}"

    draft.replace(_PICTURE, attached)
    return attachments


def _way(match: re.Match[str]) -> str:
    return next(way for way in ("inline", "tag", "labelled") if match[way])


def _path(draft: Draft, match: re.Match[str]) -> Path:
    return draft.path.parent / unquote(match[_way(match)].strip("<>")).replace("\\", "/")


def _bundle(path: Path, target: str) -> dict[str, str]:
    if re.match(r"<?https?:", target):
        raise InputError(f"A report fetches nothing. Save {target} in text/, and link to that.")
    if path.suffix.lower() not in _TYPES:
        raise InputError(f"The picture {target} is not PNG, JPEG or SVG. Save it as one of those.")
    try:
        return {_TYPES[path.suffix.lower()]: base64.b64encode(path.read_bytes()).decode()}
    except OSError as error:
        raise InputError(
            f"The picture {path.as_posix()} cannot be read: {error.strerror}. Give its path from "
            "the text's folder."
        ) from None
