"""grilse.toml: what a working folder builds, so that each year's command is `grilse build`."""

import datetime
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from grilse import _toml
from grilse._hints import hint
from grilse._project import FORMATS, LANGUAGES, catalogue
from grilse._project.catalogue import REGION, RIVER
from grilse.errors import InputError
from grilse.parameters import Parameter

FILE = Path("grilse.toml")
TEMPLATE = "template.xlsx"
_EXAMPLE = "example"
# The parameters that change no figure, and so may differ between reports and languages.
TITLE_BLOCK = ("title", "authors", "affiliation", "document_number", "date", "notice")

_LISTS = ("data", "reports", "rivers", "formats", "languages")
_KEYS = (*_LISTS, "word_template", "parameters", "report", "river")
_SET_BY = {"data": "data", "river": "rivers", "rivers": "rivers", "language": "languages"}
_Values = dict[str, Any]


@dataclass(frozen=True)
class Project:
    """What the grilse.toml in `folder` says; empty if there is none.

    While the data is still as `grilse init` left it, `data` is empty and `empty_data` names it.
    TITLE_BLOCK values may be by language.
    """

    folder: Path = Path()
    exists: bool = False
    empty_data: str = ""
    data: list[str] = field(default_factory=list)
    reports: list[str] = field(default_factory=list)
    rivers: list[str] = field(default_factory=list)
    formats: list[str] = field(default_factory=list)
    languages: list[str] = field(default_factory=list)
    word_template: Path | None = None
    parameters: _Values = field(default_factory=dict)
    by_report: dict[str, _Values] = field(default_factory=dict)
    by_river: dict[str, _Values] = field(default_factory=dict)

    def example(self, rivers: Collection[str] = ()) -> list[str]:
        """The made-up example, as data, if the project has none yet and no other river is named."""
        folder = self.folder / _EXAMPLE
        if not (self.empty_data and folder.is_dir()):
            return []
        named = rivers or self.rivers
        return [str(folder)] if not named or _has_any(folder, named) else []

    @property
    def example_note(self) -> str:
        return f"There are no rows in {self.empty_data} yet, so this is the made-up example."


def read(folder: Path = Path()) -> Project:
    """The folder's project. InputError names the key at fault, and the nearest one."""
    file = folder / FILE
    if not file.is_file():
        return Project(folder)
    with _under(str(file)):
        given = _parsed(file)
        for key in given:
            _refuse_unknown_key(key, folder)
        lists = {key: _texts(key, given.get(key, [])) for key in _LISTS}
        lists["formats"] = chosen(lists["formats"], FORMATS)
        lists["languages"] = chosen(lists["languages"], LANGUAGES)
        catalogue.select(lists["reports"], folder)
        template = _word_template(given.get("word_template"), folder)
        reports, rivers = _tables("report", given), _tables("river", given)
    with _under(f"{file}, [parameters]"):
        general = _general(given.get("parameters", {}), folder)
    data = [_from(folder, path) for path in lists.pop("data")]
    is_blank = bool(data) and all(_is_blank(Path(path)) for path in data)
    return Project(
        folder,
        exists=True,
        empty_data=data[0] if is_blank else "",
        data=[] if is_blank else data,
        **lists,
        word_template=template,
        parameters=general,
        by_report=dict(_of_report(name, values, folder) for name, values in reports.items()),
        by_river={name: _of_river(name, values, folder) for name, values in rivers.items()},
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


def _parsed(file: Path) -> _Values:
    try:
        content = file.read_bytes()
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}.") from None
    return _toml.parse(content, 'Give each key once, put text in "quotes", and write / in paths.')


def _refuse_unknown_key(key: str, folder: Path) -> None:
    if key in _KEYS:
        return
    if key not in _SET_BY and any(key in n.declared for n in catalogue.available(folder).values()):
        raise InputError(f"{key} is a parameter. Move it under [parameters].")
    raise InputError(f"There is no key {key!r}. {hint(key, _KEYS)}")


def _from(folder: Path, path: str) -> str:
    """Make a path in grilse.toml, which is relative to `folder`, usable from here."""
    return path if folder == Path() or path.startswith("~") else str(folder / path)


def _texts(key: str, value: Any) -> list[str]:
    if key == "rivers" and isinstance(value, dict):
        raise InputError('Did you mean [river."Its Name"]? `rivers` is a list of names.')
    texts = [value] if isinstance(value, str) else value
    if not isinstance(texts, list) or not all(isinstance(t, str) and t.strip() for t in texts):
        raise InputError(f'{key} cannot be {value!r}. Write a list, as in ["one", "two"].')
    return texts


def _word_template(value: Any, folder: Path) -> Path | None:
    if value is None:
        return None
    path = folder / Path(str(value)).expanduser()
    if path.suffix.lower() not in (".docx", ".dotx") or not path.is_file():
        raise InputError(f"word_template cannot be {value!r}. Name a .docx or .dotx that exists.")
    return path.absolute()


def _tables(key: str, given: _Values) -> dict[str, _Values]:
    tables = given.get(key, {})
    if not isinstance(tables, dict) or not all(isinstance(t, dict) for t in tables.values()):
        raise InputError(f'Did you mean {key}s? `{key}` heads a table, as in [{key}."Its Name"].')
    return tables


def _general(values: Any, folder: Path) -> _Values:
    if not isinstance(values, dict):
        raise InputError("Write [parameters] on a line of its own, and each parameter under it.")
    # The river's come last, so that its kinds win where notebooks share a name.
    notebooks = [*catalogue.available(folder).values(), *catalogue.select([RIVER], folder)]
    return _checked(values, {n: p for each in notebooks for n, p in each.declared.items()})


def _of_report(name: str, values: _Values, folder: Path) -> tuple[str, _Values]:
    with _under(f"{folder / FILE}, [report.{name}]"):
        [notebook], [river] = catalogue.select([name], folder), catalogue.select([RIVER], folder)
        checked = _checked(values, notebook.declared)
        shared = [n for n in checked if n in river.declared and n not in TITLE_BLOCK]
        if shared and notebook.name in (REGION, RIVER):
            raise InputError(
                f"Move {shared[0]} under [parameters], so that the region and its rivers agree."
            )
        return notebook.name, checked


def _of_river(name: str, values: _Values, folder: Path) -> _Values:
    with _under(f'{folder / FILE}, [river."{name}"]'):
        if "year" in values:
            raise InputError("The year is the same for every river. Move it under [parameters].")
        return _checked(values, catalogue.select([RIVER], folder)[0].declared)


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


def _has_any(example: Path, rivers: Collection[str]) -> bool:
    """Whether the example's rivers.csv has any of these rivers, ignoring case and spacing."""
    table = example / "rivers.csv"
    rows = table.read_text("utf-8", "replace").splitlines()[1:] if table.is_file() else []
    return any(_letters(row).startswith(_letters(river)) for row in rows for river in rivers)


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text).casefold()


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
