"""A user's TOML file, as Notepad may have saved it, within limits that keep reading it quick."""

import re
import tomllib
from typing import Any

from grilse.errors import InputError

_MOST_BYTES = 1_000_000
_MOST_KEY_PARTS = 50  # tomllib's time grows as the square of their number
_KEY_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_LONG_KEY = re.compile(rf"(?:\.[ \t]*+{_KEY_PART}[ \t]*+){{{_MOST_KEY_PARTS}}}")


def parse(content: bytes, hint: str = "") -> dict[str, Any]:
    """The file's settings. An InputError calls the file "It", and adds `hint` to a syntax error."""
    if len(content) > _MOST_BYTES:
        raise InputError(f"It is over the limit of {_MOST_BYTES / 1e6:.0f} MB for settings.")
    text = _decoded(content)
    if long_key := _LONG_KEY.search(text):
        line = text.count("\n", 0, long_key.start()) + 1
        raise InputError(
            f"It has a name in line {line} over the limit of {_MOST_KEY_PARTS} dotted parts."
        )
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"It cannot be read: {error}. {hint}".strip()) from None
    except RecursionError:
        raise InputError(
            "It has brackets within brackets beyond the limit of a few hundred. No setting needs "
            "more than two."
        ) from None
    except ValueError:  # Python's own limit
        raise InputError("It has a number that is over the limit of 4,300 digits.") from None


def _decoded(content: bytes) -> str:
    try:
        return content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")
