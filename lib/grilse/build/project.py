"""grilse.toml: what a working folder builds, so that each year's command is `grilse build`."""

import datetime
import difflib
import tomllib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from grilse.build import catalogue
from grilse.build.catalogue import REGION, RIVER
from grilse.build.export import FORMATS
from grilse.build.jobs import LANGUAGES
from grilse.errors import InputError
from grilse.parameters import Parameter

FILE = Path("grilse.toml")
TEMPLATE = "template.xlsx"
# The parameters that change no figure, and so may differ between reports and languages.
TITLE_BLOCK = ("title", "authors", "affiliation", "document_number", "date", "notice")

_LISTS = ("data", "reports", "rivers", "formats", "languages")
_KEYS = (*_LISTS, "word_template", "parameters", "report", "river")
_SET_BY = {"data": "data", "river": "rivers", "rivers": "rivers", "language": "languages"}
_Values = dict[str, Any]


@dataclass(frozen=True)
class Project:
    """What grilse.toml says; empty if there is none. TITLE_BLOCK values may be by language."""

    exists: bool = False
    data: list[str] = field(default_factory=list)
    reports: list[str] = field(default_factory=list)
    rivers: list[str] = field(default_factory=list)
    formats: list[str] = field(default_factory=list)
    languages: list[str] = field(default_factory=list)
    word_template: Path | None = None
    parameters: _Values = field(default_factory=dict)
    by_report: dict[str, _Values] = field(default_factory=dict)
    by_river: dict[str, _Values] = field(default_factory=dict)

    @property
    def awaits_data(self) -> bool:
        """Whether its data is still as `grilse init` left it."""
        return bool(self.data) and all(_is_blank(Path(path)) for path in self.data)


def read() -> Project:
    """The working folder's project. InputError names the key at fault, and the nearest one."""
    if not FILE.is_file():
        return Project()
    with _under(str(FILE)):
        given = _parsed()
        for key in given:
            _refuse_unknown_key(key)
        lists = {key: _texts(key, given.get(key, [])) for key in _LISTS}
        lists["formats"] = chosen(lists["formats"], FORMATS)
        lists["languages"] = chosen(lists["languages"], LANGUAGES)
        catalogue.select(lists["reports"])
        template = _word_template(given.get("word_template"))
        reports, rivers = _tables("report", given), _tables("river", given)
    with _under(f"{FILE}, [parameters]"):
        general = _general(given.get("parameters", {}))
    return Project(
        exists=True,
        **lists,
        word_template=template,
        parameters=general,
        by_report=dict(_of_report(name, values) for name, values in reports.items()),
        by_river={name: _of_river(name, values) for name, values in rivers.items()},
    )


def chosen(texts: Collection[str], choices: tuple[str, ...]) -> list[str]:
    """The `choices` that are named, with commas between or not."""
    names = [name.strip().lower() for text in texts for name in text.split(",")]
    if unknown := [name for name in names if name not in choices]:
        raise InputError(f"{unknown[0]!r} is not one of {', '.join(choices)}.")
    return [name for name in choices if name in names]


def in_language(values: _Values, language: str) -> _Values:
    """Take this language's text from each `{ en = "…", fr = "…" }`; omit a value that has none."""
    picked = {n: v.get(language) if _is_by_language(n, v) else v for n, v in values.items()}
    return {name: value for name, value in picked.items() if value is not None}


@contextmanager
def _under(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _parsed() -> _Values:
    try:
        return tomllib.loads(FILE.read_bytes().decode("utf-8-sig"))  # as Notepad may save it
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise InputError("It is not in UTF-8. Save it again with that encoding.") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f'{error}. Give each key once, put text in "quotes", and write / in paths.'
        ) from None


def _refuse_unknown_key(key: str) -> None:
    if key in _KEYS:
        return
    if key not in _SET_BY and any(key in n.declared for n in catalogue.available().values()):
        raise InputError(f"{key} is a parameter. Move it under [parameters].")
    raise InputError(f"There is no key {key!r}. {hint(key, _KEYS)}")


def hint(name: str, known: Collection[str]) -> str:
    nearest = difflib.get_close_matches(name, known, n=2)
    return f"Did you mean {' or '.join(nearest)}?" if nearest else f"There are: {', '.join(known)}."


def _texts(key: str, value: Any) -> list[str]:
    if key == "rivers" and isinstance(value, dict):
        raise InputError('Did you mean [river."Its Name"]? `rivers` is a list of names.')
    texts = [value] if isinstance(value, str) else value
    if not isinstance(texts, list) or not all(isinstance(t, str) and t.strip() for t in texts):
        raise InputError(f'{key} cannot be {value!r}. Write a list, as in ["one", "two"].')
    return texts


def _word_template(value: Any) -> Path | None:
    if value is None:
        return None
    path = Path(str(value)).expanduser()
    if path.suffix.lower() not in (".docx", ".dotx") or not path.is_file():
        raise InputError(f"word_template cannot be {value!r}. Name a .docx or .dotx that exists.")
    return path.absolute()


def _tables(key: str, given: _Values) -> dict[str, _Values]:
    tables = given.get(key, {})
    if not isinstance(tables, dict) or not all(isinstance(t, dict) for t in tables.values()):
        raise InputError(f'Did you mean {key}s? `{key}` heads a table, as in [{key}."Its Name"].')
    return tables


def _general(values: Any) -> _Values:
    if not isinstance(values, dict):
        raise InputError("Write [parameters] on a line of its own, and each parameter under it.")
    notebooks = [*catalogue.available().values(), *catalogue.select([RIVER])]
    return _checked(values, {n: p for each in notebooks for n, p in each.declared.items()})


def _of_report(name: str, values: _Values) -> tuple[str, _Values]:
    with _under(f"{FILE}, [report.{name}]"):
        [notebook], [river] = catalogue.select([name]), catalogue.select([RIVER])
        checked = _checked(values, notebook.declared)
        shared = [n for n in checked if n in river.declared and n not in TITLE_BLOCK]
        if shared and notebook.name in (REGION, RIVER):
            raise InputError(
                f"Move {shared[0]} under [parameters], so that the region and its rivers agree."
            )
        return notebook.name, checked


def _of_river(name: str, values: _Values) -> _Values:
    with _under(f'{FILE}, [river."{name}"]'):
        if "year" in values:
            raise InputError("The year is the same for every river. Move it under [parameters].")
        return _checked(values, catalogue.select([RIVER])[0].declared)


def _checked(values: _Values, declared: Mapping[str, Parameter]) -> _Values:
    """The values as they were given, but with dates as text."""
    plain = {n: v.isoformat() if isinstance(v, datetime.date) else v for n, v in values.items()}
    known = [name for name in declared if name not in (*_SET_BY, *catalogue.SET_BY_BUILD)]
    for name, value in plain.items():
        if name not in known and (name in _KEYS or name in _SET_BY):
            key = _SET_BY.get(name, name)
            raise InputError(f"{name} is not set here. Give `{key}` above the first [table].")
        if name not in known:
            raise InputError(f"There is no parameter {name!r}. {hint(name, known)}")
        by_language: Any = value if _is_by_language(name, value) else {"en": value}
        chosen(by_language, LANGUAGES)
        for each in by_language.values():
            declared[name].coerce(each)
    return plain


def _is_by_language(name: str, value: Any) -> bool:
    return name in TITLE_BLOCK and isinstance(value, dict)


def _is_blank(folder: Path) -> bool:
    """Whether it holds nothing but the template, in which every sheet ends at its header."""
    files = [path.name for path in folder.glob("*") if not path.name.startswith((".", "~$"))]
    if files != [TEMPLATE]:
        return folder.is_dir() and not files
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        with CalamineWorkbook.from_path(folder / TEMPLATE) as book:
            sheets = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
    except (CalamineError, OSError):  # The reader will say what is wrong with it.
        return False
    return all(not rows or rows[-1][0] == "river" for rows in sheets)
