"""The pictures that a text links to, as a notebook's attachments."""

import base64
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote

from grilse.build.export import pictures
from grilse.build.text import attributes
from grilse.build.text.draft import Draft
from grilse.build.text.source import MARK
from grilse.errors import InputError

_TYPES = {".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".svg": "image/svg+xml"}
_IN_HTML = r"""(?i)(<img\s[^>]*?(?<![\w-])src\s*=\s*)(?:"([^"]*)"|'([^']*)'|([^\s>]+))"""
_SUPPORTED = rf"#fig-[\w-]+|width={pictures.WIDTH}"


@dataclass
class Attached:
    """The `files` by attachment's name; and by address, the `name` and `width` that were given."""

    files: dict[str, dict[str, str]] = field(default_factory=dict)
    attributes: dict[str, dict[str, str]] = field(default_factory=dict)
    names: list[tuple[str, int]] = field(default_factory=list)  # each with its line


def shown_by(draft: Draft) -> list[Path]:
    """The pictures' files, with those that an SVG links to."""
    paths = []

    def listed(address: str, _given: str, _line: int) -> str:
        paths.extend(pictures.files_of(_path(draft, address)))
        return address

    _replace_addresses(draft, listed)
    return paths


def attach(draft: Draft) -> Attached:
    """Point each picture at an attachment."""
    attached = Attached()

    def attachment(address: str, given: str, line: int) -> str:
        path = _path(draft, address)
        file = f"{len(attached.files) + 1}-{re.sub(r'[^A-Za-z0-9.]+', '-', path.name)}"
        attached.files[file] = _bundle(path, address)
        for each in pictures.files_of(path):
            if not each.resolve().is_relative_to(Path().resolve()):
                draft.note(line, f"The picture {each.resolve()} is outside the project's folder.")
        own = attached.attributes[f"attachment:{file}"] = {}
        for attribute in attributes.supported(draft, given, line, _SUPPORTED):
            if attribute.startswith("#"):
                own["name"] = attribute.removeprefix("#fig-").lower()
                attached.names.append((own["name"], line))
            else:
                own["width"] = attribute.removeprefix("width=")
        return f"attachment:{file}"

    def misplaced(_match: re.Match[str], _line: int) -> str:
        raise InputError("A picture in a list or table has no number. Give it its own paragraph.")

    paragraphs = {block["c"] for block in draft.blocks if block["t"] == "Para"}
    within = [run for run in draft.runs if run not in paragraphs]
    draft.replace(rf"(?<={MARK}) ?\{{[^{{}}]*#fig-[^{{}}]*\}}", misplaced, within)
    _replace_addresses(draft, attachment)
    return attached


def _replace_addresses(draft: Draft, by: Callable[[str, str, int], str]) -> None:
    """`by` is given each picture's address, attributes and line, and gives its new address."""

    def in_markdown(match: re.Match[str], line: int) -> str:
        node = (draft.marked[match["mark"]] or [{"t": ""}])[0]
        if node["t"] != "Image":
            return match[0]
        node["c"][2][0] = by(node["c"][2][0], match["attributes"] or "", line)
        return match["mark"]

    def in_html(match: re.Match[str], line: int) -> str:
        return f'{match[1]}"{by(match[2] or match[3] or match[4] or "", "", line)}"'

    draft.replace(f"(?P<mark>{MARK})(?: ?{attributes.PATTERN})?", in_markdown)
    draft.replace(_IN_HTML, in_html, [run for run in draft.runs if run.is_html])


def _path(draft: Draft, address: str) -> Path:
    return draft.path.parent / unquote(address).replace("\\", "/").replace("\0", "")


def _bundle(path: Path, address: str) -> dict[str, str]:
    if re.match("https?:", address):
        raise InputError(f"A report fetches nothing. Save {address} in text/, and link to that.")
    if path.suffix.lower() not in _TYPES:
        raise InputError(f"The picture {address} is not PNG, JPEG or SVG. Save it as one of those.")
    try:
        return {_TYPES[path.suffix.lower()]: base64.b64encode(pictures.read(path)).decode()}
    except pictures.Unreadable as cause:
        fix = "" if path.exists() else " Give its path from the text's folder."
        raise InputError(f"The picture {path.as_posix()} cannot be read: {cause}.{fix}") from None
