"""An author's Markdown while it is being filled in. Each line keeps its number."""

import re
from collections.abc import Callable
from pathlib import Path

from grilse.errors import InputError

FOLDER = Path("text")

_LOST_BREAK = "\0"  # Stands for a line break in what was replaced.
_CODE = (
    r"^[ \t]*(?P<fence>```+|~~~+)[^`\n]*\n(?s:.*?)(?:^[ \t]*(?P=fence)|\Z)"
    r"|(?P<ticks>`+)(?:[^\n]|\n(?!\n))+?(?P=ticks)"
    r"|<!--(?s:.*?)-->"
    r"|\\[\\`$@{!\[#]"
)
MATHS = r"\$\$(?s:.+?)\$\$|\$(?!\s)[^$\n]+(?<!\s)\$(?!\d)"


class Draft:
    """Patterns do not match in code, in comments or after a backslash."""

    def __init__(self, path: Path, text: str | None = None) -> None:
        self.path = path
        self.text = read(path) if text is None else text
        self._faults: list[tuple[int, str]] = []

    def find(self, pattern: str, skip: str = "") -> list[re.Match[str]]:
        return [match for match in _outside(pattern, skip).finditer(self.text) if match["found"]]

    def replace(self, pattern: str, by: Callable[[re.Match[str]], str], skip: str = "") -> None:
        """An InputError from `by` is kept, with its line, for `check`."""

        def replacement(match: re.Match[str]) -> str:
            try:
                new = by(match) if match["found"] else match[0]
            except InputError as error:
                self.fault(match.start(), str(error))
                return match[0]
            return new + _LOST_BREAK * (_breaks(match[0]) - _breaks(new))

        self.text = _outside(pattern, skip).sub(replacement, self.text)

    def place(self, position: int) -> str:
        return f"{self.path.as_posix()}, line {self._line(position)}"

    def fault(self, position: int, message: str) -> None:
        self._faults.append((self._line(position), f"{self.place(position)}: {message}"))

    def check(self) -> None:
        """InputError that lists every fault so far."""
        if self._faults:
            raise InputError("\n".join(fault for _, fault in sorted(set(self._faults))))

    def _line(self, position: int) -> int:
        return _breaks(self.text[:position]) + 1


def read(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{path} is not in UTF-8. Save it again with that encoding.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def finished(text: str) -> str:
    """Part of a draft, once its lines need no longer be counted."""
    return text.replace(_LOST_BREAK, "")


def literal(text: str) -> str:
    """Markdown that reads as `text`."""
    return re.sub(r"[\\`*_{}\[\]<>$#|~^@&:]", r"\\\g<0>", text)


def _breaks(text: str) -> int:
    return text.count("\n") + text.count(_LOST_BREAK)


def _outside(pattern: str, skip: str) -> re.Pattern[str]:
    return re.compile("|".join(filter(None, [_CODE, skip, f"(?P<found>{pattern})"])), re.MULTILINE)
