"""The mapping, `columns.toml`, which says what a file's columns are without editing the file.

["fence log.csv"]
table = "counts"
columns."M1" = "small"
"""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import lru_cache
from pathlib import PurePosixPath
from typing import Any

from grilse import _toml
from grilse.errors import InputError
from grilse.inputs._problems import Problem
from grilse.inputs._schema import RIVER_TABLES, TABLES
from grilse.inputs._text import clean, either, fold, quote

NAME = "columns.toml"
IGNORE = "ignore"
ACROSS = 'across = "rivers"'

Sections = dict[str, dict[str, Any]]

_CHOICES = {
    "table": [*TABLES, IGNORE],
    "figures": ["small", "large", "total", "smolts"],
    "blanks": ["zero", "unknown"],
    "missing_days": ["zero", "unknown"],
    "across": ["rivers"],
}
_LISTS = ("columns", "rivers", "partial", "only", "set_aside")
_EXAMPLE = 'Write a line such as ["counts.csv"], then under it columns."M1" = "small".'


@dataclass
class SheetMapping:
    """The settings in columns.toml that apply to one sheet or text file."""

    table: str = ""
    river: str = ""
    figures: str = ""  # which fish the numbers are, where their headers do not say
    blanks: str = ""
    missing_days: str = ""
    across: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    rivers: dict[str, str] = field(default_factory=dict)
    partial: dict[str, str] = field(default_factory=dict)  # for a river, its years
    only: dict[str, str] = field(default_factory=dict)  # for a header, the cell of the rows to read
    set_aside: dict[str, str] = field(default_factory=dict)  # for a year, its strata
    looked_up: set[str] = field(default_factory=set)  # the headers that `of` has been given

    def of(self, header: str) -> str:
        """The column that a header is mapped to; empty if it is not mapped."""
        if not self.columns:
            return ""
        self.looked_up.add(key(header))
        return self.columns.get(key(header), "")


@lru_cache(maxsize=20_000)
def key(text: str) -> str:
    """A name or header in the form in which columns.toml is searched for it."""
    return fold(clean(text))


@lru_cache(maxsize=16)
def parse(content: bytes) -> Sections:
    sections = _toml.parse(content, _EXAMPLE)
    for name, section in sections.items():
        if not isinstance(section, dict) or name in _LISTS:
            raise InputError(f"{quote(name)} is not under the name of a file. {_EXAMPLE}")
        for setting, value in section.items():
            _check(name, setting, value)
    return sections


def _check(section: str, setting: str, value: object) -> None:
    place = f"Under [{_quoted(section)}], {setting}"
    if setting in _LISTS:
        if not isinstance(value, dict) or not all(isinstance(v, str) for v in value.values()):
            raise InputError(f'{place} must be lines such as {setting}."M1" = "its meaning".')
    elif setting not in ("river", *_CHOICES):
        settings = either(["river", *_CHOICES, *_LISTS])
        raise InputError(f"{place} is not a setting. Use {settings}. {_EXAMPLE}")
    elif not isinstance(value, str):
        raise InputError(f"{place} must be text in quotation marks.")
    elif value and value not in _CHOICES.get(setting, [value]):
        choices = [*RIVER_TABLES, IGNORE] if setting == "table" else _CHOICES[setting]
        raise InputError(f"{place} cannot be {quote(value)}. Write {either(choices)}.")


def covers(section: str, file: str, sheet: str | None = None) -> bool:
    """Whether a section, named `file` or `file/sheet` with * as a wildcard, applies."""

    def fits(pattern: str, name: str) -> bool:
        return fnmatchcase(key(name), key(pattern).replace("[", "[[]"))

    of_file, _slash, of_sheet = section.partition("/")
    return fits(of_file, PurePosixPath(file).name) and (
        sheet is None or fits(of_sheet or "*", sheet)
    )


def for_sheet(sections: Sections, file: str, sheet: str) -> SheetMapping:
    """Where two sections apply to a sheet, the later one wins. Empty values are ignored."""
    mapping = SheetMapping()
    for name, section in sections.items():
        for setting, value in section.items() if covers(name, file, sheet) else ():
            if setting in _LISTS:
                getattr(mapping, setting).update({key(k): clean(v) for k, v in value.items() if v})
            elif value:
                setattr(mapping, setting, clean(value))
    return mapping


def ignores(sections: Sections, file: str) -> bool:
    """Whether a file need not be opened: it is ignored, and so is each sheet that is named."""
    sheets = ["", *(name.partition("/")[2] for name in sections if covers(name, file))]
    return all(for_sheet(sections, file, sheet).table == IGNORE for sheet in sheets)


def missing_headers(sections: Sections, file: str, looked_up: set[str]) -> list[str]:
    """The headers that columns.toml lists for this file by name, and that it does not have."""
    return [
        header
        for name, section in sections.items()
        if "*" not in name and covers(name, file)
        for header, meaning in section.get("columns", {}).items()
        if meaning and key(header) not in looked_up
    ]


def line(setting: str, name: str = "") -> str:
    """A line for the user to complete."""
    return f'{setting}.{_quoted(name)} = ""' if name else f'{setting} = ""'


def lines_for(headers: Iterable[str]) -> str:
    """A line of `columns` for each header."""
    return "\n".join(line("columns", header) for header in headers if header)


def suggested_lines(problems: Sequence[Problem]) -> list[str]:
    """The lines of columns.toml that would resolve `problems`, grouped by file and sheet."""
    sections: dict[str, dict[str, None]] = {}
    refused = {(problem.file, problem.sheet) for problem in problems if problem.severity == "error"}
    for problem in problems:
        # A column that seemed harmless is worth a line only where the sheet cannot be read.
        is_optional = problem.severity == "notice" and problem.remedy.startswith("columns.")
        if is_optional and (problem.file, problem.sheet) not in refused:
            continue
        for text in problem.remedy.splitlines():
            name = "/".join(filter(None, [PurePosixPath(problem.file).name, problem.sheet]))
            sections.setdefault(name, {})[text] = None
    return [text for name, lines in sections.items() for text in ("", f"[{_quoted(name)}]", *lines)]


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
