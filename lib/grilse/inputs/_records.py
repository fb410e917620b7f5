"""The layered tables that a notebook works from."""

import datetime
import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property

import pandas as pd

from grilse._wording.deferred import _
from grilse.errors import InputError
from grilse.inputs import _bundled, _layers
from grilse.inputs._names import RiverNames, species_name
from grilse.inputs._problems import Problem
from grilse.inputs._schema import TABLES


def years(rows: pd.DataFrame) -> pd.Series | None:
    """The year of each row, if the table is by year or by date."""
    if "year" in rows:
        return rows["year"]
    return rows["date"].dt.year if "date" in rows else None


def _known_by(day: pd.Timestamp, rows: pd.DataFrame) -> pd.Series:
    """Which rows were known on `day`. A row with no date is known once its year is over."""
    known = pd.Series(True, rows.index)
    if "year" in rows:
        known = rows["year"].fillna(0).astype("int64") < day.year
    if "date" in rows:
        known = known.where(rows["date"].isna(), rows["date"] <= day)
    return known


@dataclass(eq=False, repr=False)
class Records:
    """Each input table as an attribute, such as `records.counts`. Made by `load`.

    A table always has every column of its schema, with `layer` (later is higher) and `layer_name`
    saying where each row came from. Unknown numbers are NaN and unknown text is empty.
    """

    _stacks: dict[str, pd.DataFrame]
    _names: RiverNames
    _first_user_layer: int
    _problems: list[Problem]
    hashes: dict[str, str]
    _year: int | None = None
    name: str = ""
    _rows_by_river: dict[str, dict] = field(default_factory=dict)  # shared with each river's
    _day: pd.Timestamp | None = None
    _species: dict[str, list[str]] = field(default_factory=dict)  # as each river's data has them
    _narrowed: dict[str, pd.DataFrame] = field(default_factory=dict, init=False)
    _tables: dict[str, pd.DataFrame] = field(default_factory=dict, init=False)

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name not in TABLES:
            raise AttributeError(f"There is no table {name!r}. The tables: {', '.join(TABLES)}.")
        if name not in self._tables:
            table = TABLES[name]
            rows = _layers.flatten(self._stack(name), table)
            # A table by year is put in order; any other keeps the order in which it was written.
            if {"year", "date"} & set(table.identity):
                order = [part for part in table.identity if part in ("river", "year", "date")]
                rows = rows.sort_values(order, kind="stable")
            self._tables[name] = rows.reset_index(drop=True)
        return self._tables[name].copy(deep=False)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *TABLES]

    def __repr__(self) -> str:
        sizes = {name: len(getattr(self, name)) for name in self._stacks}
        tables = ", ".join(f"{name} {size}" for name, size in sizes.items() if size)
        return f"<Records of {self.name or 'all rivers'}; rows: {tables or 'none'}>"

    def _stack(self, table: str) -> pd.DataFrame:
        """Every layer's rows of a table, for this river and up to this year."""
        if table not in self._stacks:
            return _bundled.empty(table)
        if table not in self._narrowed:
            rows = self._stacks[table]
            if self.name and "river" in rows:
                if table not in self._rows_by_river:
                    self._rows_by_river[table] = rows.groupby("river").indices
                if self.name not in self._rows_by_river[table]:
                    return _bundled.empty(table)
                rows = rows.take(self._rows_by_river[table][self.name])
            if self._year is not None and (by_year := years(rows)) is not None:
                rows = rows[by_year.isna() | (by_year <= self._year)]
            if self._day is not None:
                rows = rows[_known_by(self._day, rows)]
            self._narrowed[table] = rows
        return self._narrowed[table]

    def resolve(self, name: str) -> str:
        """The standard name of a river, such as Western Arm Brook for WAB."""
        return self._names.resolve(name)

    def river(self, name: str) -> "Records":
        """The records of one river. Tables that are not by river are kept whole."""
        return replace(self, name=self.resolve(name))

    def until(self, day: str | datetime.date) -> "Records":
        """The records as they stood on `day`: dated rows up to it, yearly rows of earlier years."""
        last = pd.Timestamp(day)
        return replace(self, _day=last if self._day is None else min(last, self._day))

    @property
    def facts(self) -> pd.Series:
        """This river's row of `rivers`, empty but for the defaults if it has none."""
        if not self.name:
            raise ValueError("Facts are about one river: use records.river(name).facts.")
        if len(rows := self.rivers):
            return rows.iloc[0]
        blank = {
            name: column.default or ("" if column.is_text else float("nan"))
            for name, column in TABLES["rivers"].columns.items()
        }
        return pd.Series(blank | {"river": self.name, "layer": 0, "layer_name": ""})

    @property
    def species(self) -> str:
        """This river's species: from `rivers`, else from its data, else Atlantic salmon."""
        stated = self.facts["species"]
        return species_name([stated] if stated else self._species.get(self.name, []))

    @property
    def river_names(self) -> list[str]:
        """The rivers that have any data by year."""
        found: set[str] = set()
        for rows in self._about_rivers():
            if (by_year := years(rows)) is not None:
                found.update(rows["river"][by_year.notna()].unique())
        return sorted(found - {""})

    @property
    def year_asked_for(self) -> int | None:
        """The `year` given to `load`: later rows are left out."""
        return self._year

    @property
    def day_asked_for(self) -> pd.Timestamp | None:
        """The day given to `until`."""
        return self._day

    @property
    def last_year(self) -> int:
        """The latest year of any row about a river. InputError if there is none."""
        if not self.years:
            until = f" up to {self._year}" if self._year else ""
            raise InputError(f"There is no yearly data for {self.name or 'any river'}{until}.")
        return self.years[-1]

    @cached_property
    def layer_names(self) -> set[str]:
        """The documents, by number, and the files that have any row in these records."""
        return {name for rows in self._about_rivers() for name in rows["layer_name"].unique()}

    @cached_property
    def years(self) -> list[int]:
        """The years in which any row is about a river."""
        by_table = map(years, self._about_rivers())
        return sorted({int(y) for by in by_table if by is not None for y in by.dropna().unique()})

    def _about_rivers(self) -> list[pd.DataFrame]:
        return [rows for rows in map(self._stack, self._stacks) if "river" in rows and len(rows)]

    @cached_property
    def replaced(self) -> pd.DataFrame:
        """Each value that a later layer changed; `new` is NaN where it was removed."""
        stacks = [(TABLES[name], self._stack(name)) for name in sorted(self._stacks)]
        return _layers.changes(stacks, self._first_user_layer)

    @property
    def warnings(self) -> list[Problem]:
        """Likely mistakes in the user's files."""
        return self._of_severity("warning")

    @property
    def notices(self) -> list[Problem]:
        """What was assumed or left out in reading the user's files."""
        return self._of_severity("notice") + self._later_rows()

    def _later_rows(self) -> list[Problem]:
        if self._year is None:
            return []
        dated = (years(rows) for rows in replace(self, _year=None, _day=None).given.values())
        later = sum(int((each > self._year).sum()) for each in dated if each is not None)
        text = _(
            "Rows for years after {year} were not used (rows: {count}). To use them, set year to a "
            "later year.",
            year=self._year,
            count=float(later),
        )
        return [Problem("notice", text)] if later else []

    def _of_severity(self, severity: str) -> list[Problem]:
        found = {
            str(problem): problem
            for problem in self._problems
            if problem.severity == severity
            and (not self.name or problem._concerns(self.name))
            and (self._year is None or (problem.year or 0) <= self._year)
            and (self._day is None or (problem.year or 0) <= self._day.year)
        }
        return list(found.values())

    @property
    def has_user_data(self) -> bool:
        """Whether any of these rows are from the user's files."""
        return bool(self.given)

    @property
    def given(self) -> dict[str, pd.DataFrame]:
        """The user's own rows of each table, in the order in which they were read."""
        return {name: rows.copy(deep=False) for name, rows in self._given.items()}

    @cached_property
    def _given(self) -> dict[str, pd.DataFrame]:
        stacks = ((name, self._stack(name)) for name in sorted(self._stacks))
        own = ((name, rows[rows["layer"] >= self._first_user_layer]) for name, rows in stacks)
        return {name: rows.reset_index(drop=True) for name, rows in own if len(rows)}

    def fingerprint(self) -> str:
        """A hash that changes when these records do, and not when another river's do."""
        species = self._species.get(self.name) if self.name else self._species
        digest = hashlib.sha256(repr((self.name, species, self.warnings, self.notices)).encode())
        for name in sorted(self._stacks):
            if len(rows := self._stack(name)):
                digest.update(f"{name}\n{rows.to_numpy().tolist()}".encode())
        return digest.hexdigest()
