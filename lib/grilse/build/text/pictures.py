"""The pictures that a text links to, as a notebook's attachments."""

import base64
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from grilse.build.export import pictures
from grilse.build.export.latex import MARK
from grilse.build.text import attributes
from grilse.build.text.draft import Draft, Node
from grilse.errors import InputError

_TYPES = {".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".svg": "image/svg+xml"}
_IN_HTML = r"""(?i)(<img\s[^>]*?(?<![\w-])src\s*=\s*)(?:"([^"]*)"|'([^']*)'|([^\s>]+))"""
_SUPPORTED = rf"#fig-[\w-]+|width={pictures.WIDTH}"


def shown_by(draft: Draft) -> list[Path]:
    """The pictures' files, with those that an SVG links to."""
    paths = []

    def listed(address: str, _line: int) -> str:
        paths.extend(pictures.files_of(_path(draft, address)))
        return address

    _replace_addresses(draft, listed)
    return paths


def attach(draft: Draft) -> dict[str, dict[str, str]]:
    """Point each picture at an attachment. Return the attachments, by name."""
    attachments: dict[str, dict[str, str]] = {}

    def attachment(address: str, line: int) -> str:
        path = _path(draft, address)
        name = f"{len(attachments) + 1}-{re.sub(r'[^A-Za-z0-9.]+', '-', path.name)}"
        attachments[name] = _bundle(path, address)
        for each in pictures.files_of(path):
            if not each.resolve().is_relative_to(Path().resolve()):
                draft.note(line, f"The picture {each.resolve()} is outside the project's folder.")
        return f"attachment:{name}"

    _replace_addresses(draft, attachment)
    return attachments


def take_attributes(draft: Draft) -> dict[str, dict[str, Any]]:
    """By each picture's address: the `name` and `width` that are typed after it, and its `line`."""
    given: dict[str, dict[str, Any]] = {}
    paragraphs = [block["c"] for block in draft.blocks if block["t"] == "Para"]

    def taken(match: re.Match[str], line: int) -> str:
        if not (image := _image(draft, match["mark"])):
            return match[0]
        own = given[image["c"][2][0]] = {"line": line}
        for attribute in attributes.supported(draft, match["attributes"], line, _SUPPORTED):
            if attribute.startswith("width="):
                own["width"] = attribute.removeprefix("width=")
            else:
                own["name"] = attribute.removeprefix("#fig-").lower()
        if "name" in own and not any(match["mark"] in run.text for run in paragraphs):
            raise InputError(
                "A picture within a list, table, link or emphasis has no number. "
                "Give it a plain paragraph of its own."
            )
        return match["mark"]

    draft.replace(f"(?P<mark>{MARK}) ?{attributes.PATTERN}", taken)
    return given


def _replace_addresses(draft: Draft, by: Callable[[str, int], str]) -> None:
    """`by` is given each picture's address and line, and gives its new address."""

    def in_markdown(mark: re.Match[str], line: int) -> str:
        if image := _image(draft, mark[0]):
            image["c"][2][0] = by(image["c"][2][0], line)
        return mark[0]

    def in_html(match: re.Match[str], line: int) -> str:
        return f'{match[1]}"{by(match[2] or match[3] or match[4] or "", line)}"'

    draft.replace(MARK, in_markdown)
    draft.replace(_IN_HTML, in_html, [run for run in draft.runs if run.is_html])


def _image(draft: Draft, mark: str) -> Node | None:
    return next((node for node in draft.marked[mark] if node["t"] == "Image"), None)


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
