"""Markdown cells as headings, equations and prose. One pandoc run serves every format."""

import json
import subprocess
from collections.abc import Mapping
from functools import lru_cache
from importlib import resources
from typing import Any

from grilse.build.export import pictures
from grilse.build.export.templating import TEMPLATES
from grilse.errors import InputError


def source(text: str, attachments: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """An item of Markdown for `expand` to replace."""
    return {"kind": "markdown", "text": text, "attachments": attachments or {}}


def expand(items: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Replace each `source` by its parts; see templates/markdown.lua for their form."""
    texts = tuple(item["text"] for item in items if item["kind"] == "markdown")
    converted = iter(json.loads(_convert(texts)) if texts else [])
    expanded = []
    for item in items:
        if item["kind"] != "markdown":
            expanded.append(item)
            continue
        for part in next(converted):
            if part["kind"] == "attachment":
                picture = pictures.figure(item["attachments"].get(part["name"], {}), part["alt"])
                expanded += [picture] if picture else []
            else:
                expanded.append(part)
    return expanded


def pandoc(text: str, *options: str) -> bytes:
    # The bundled program, not pypandoc's search for one, which runs each candidate to ask its age.
    program = str(resources.files("pypandoc") / "files" / "pandoc")
    command = [program, "--fail-if-warnings", *options]
    done = subprocess.run(command, input=text.encode(), capture_output=True, check=False)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").partition("stack traceback")[0].strip()
        raise InputError(
            f"A Markdown cell cannot be typeset. Correct it and export again.\n{cause}"
        )
    return done.stdout


@lru_cache(maxsize=8)
def _convert(texts: tuple[str, ...]) -> bytes:
    script = str(TEMPLATES / "markdown.lua")
    return pandoc(json.dumps(texts), "--from", script, "--to", script)
