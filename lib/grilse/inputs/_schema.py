"""What each input table holds, read from one TOML file per table in `tables/`."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

FIRST_YEAR, LAST_YEAR = 1700, 2200
# The tables of any river's assessment, most used first. The others each serve one document.
RIVER_TABLES = (
    *("counts", "returns", "angling", "removals", "rivers", "biology", "smolt_ages", "smolts"),
    *("tagging", "daily_counts", "fish", "spawners", "daily_smolts", "recaptures"),
)

_HERE = Path(__file__).parent
_ON_EVERY_TABLE = ("note", "source", "origin")

# `count` and `amount` are zero or more; they differ in that a count of 1,234 cannot be a decimal.
_FLOATS = ("count", "amount", "positive", "proportion", "number")
_INTEGERS = ("year", "integer")
_TEXTS = ("river", "text", "choice")


@dataclass(frozen=True)
class Column:
    """One `[columns.NAME]` of a table's file, over the defaults in inputs/columns.toml."""

    name: str
    kind: str
    description: str
    unit: str = ""
    optional: bool = False  # a key, year or integer that may be empty
    default: str | float | None = None
    minimum: float | None = None
    maximum: float | None = None
    at_most: str = ""  # another column, which this one cannot exceed
    lenient: bool = False  # a cell that cannot be read is unknown, with a warning
    whole: bool = False  # a fraction draws a warning
    usual: list[float] = field(default_factory=list)  # a value outside draws a warning
    slip: str = ""  # what that warning suggests
    choices: list[str] = field(default_factory=list)
    spellings: dict[str, str] = field(default_factory=dict)  # other words for the choices
    synonyms: list[str] = field(default_factory=list)  # other headers
    guesses: list[str] = field(default_factory=list)  # headers taken, with a warning, if none fits

    def __post_init__(self) -> None:
        kinds = (*_FLOATS, *_INTEGERS, *_TEXTS, "date")
        if self.kind not in kinds:
            raise ValueError(f"Column {self.name}: kind {self.kind!r} is not one of {kinds}.")

    @property
    def is_numeric(self) -> bool:
        return self.kind in _FLOATS + _INTEGERS

    @property
    def is_text(self) -> bool:
        return self.kind in _TEXTS

    @property
    def limits(self) -> tuple[float, float]:
        """The least and the greatest value allowed."""
        if self.kind == "year":
            return FIRST_YEAR, LAST_YEAR
        low = -1e15 if self.kind in ("number", "integer") else 0
        high = 1 if self.kind == "proportion" else 1e15
        return (
            low if self.minimum is None else self.minimum,
            high if self.maximum is None else self.maximum,
        )

    @property
    def help(self) -> str:
        """The description, with what may be written in the column."""
        parts = [
            self.description,
            f"Unit: {self.unit}." if self.unit else "",
            "0 to 1, or with a % sign." if self.kind == "proportion" else "",
            f"One of: {', '.join(self.choices)}." if self.choices else "",
            "" if self.default is None else f"Default: {self.default}.",
        ]
        return " ".join(filter(None, parts))

    @property
    def dtype(self) -> str:
        if self.kind in _INTEGERS:
            return "Int64" if self.optional else "int64"
        if self.kind == "date":
            return "datetime64[us]"
        return "str" if self.is_text else "float64"


@dataclass(frozen=True)
class Table:
    """One file of `tables/`."""

    name: str
    description: str
    columns: dict[str, Column]
    key: list[str]  # no two rows of a layer share these; empty if rows may repeat
    replace_by: list[str]  # a later layer replaces all rows that share these; the key by default
    synonyms: list[str] = field(default_factory=list)  # other names for its file or sheet
    series: list[str] = field(default_factory=list)  # columns checked against neighbouring years

    @property
    def identity(self) -> list[str]:
        """The columns that say what a row is about."""
        return self.key or self.replace_by

    @property
    def required(self) -> list[str]:
        """The columns that no row may leave empty."""
        return [
            name
            for name, column in self.columns.items()
            if not column.optional and (name in self.identity or column.kind in _INTEGERS)
        ]

    @property
    def values(self) -> list[str]:
        """The columns that hold the data itself."""
        return [name for name in self.columns if name not in (*self.identity, *_ON_EVERY_TABLE)]

    def of_kind(self, *kinds: str) -> list[str]:
        return [name for name, column in self.columns.items() if column.kind in kinds]


def _read_toml(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8"))


def _table(path: Path) -> Table:
    settings = _read_toml(path)
    own = settings.pop("columns")
    columns = {
        name: Column(name, **_inherit(_SHARED_COLUMNS.get(name, {}), own.get(name, {})))
        for name in (*own, *_ON_EVERY_TABLE)
    }
    settings.setdefault("replace_by", settings["key"])
    return Table(path.stem, columns=columns, **settings)


def _inherit(shared: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    # A column that changes the kind or the choices has only its name in common.
    alike = all(own.get(part, shared.get(part)) == shared.get(part) for part in ("kind", "choices"))
    return shared | own if alike else own


_SHARED_COLUMNS = _read_toml(_HERE / "columns.toml")
TABLES = {path.stem: _table(path) for path in sorted(_HERE.glob("tables/*.toml"))}
