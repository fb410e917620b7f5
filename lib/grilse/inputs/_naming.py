"""Assigning every row of a user's files to a river, under one standard name."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

import pandas as pd

from grilse._wording.deferred import Listed, _
from grilse.errors import InputError
from grilse.inputs import _mapping
from grilse.inputs._files import Part
from grilse.inputs._headers import table_named
from grilse.inputs._names import (
    RiverNames,
    is_short_for,
    is_water,
    names_another,
    similar_name,
    spelt_alike,
)
from grilse.inputs._problems import Problem, Severity
from grilse.inputs._shapes import _body, _rivers, _titles
from grilse.inputs._shapes._rivers import Label
from grilse.inputs._text import clean, quote, squash

# What `grilse check` calls the river of a table with no river column.
ANY_RIVER = "the river being built"
_MOST_USED_ONCE = 20


class Naming:
    """Gives each row its river. A table with no river column belongs to `river`.

    `areas` has the Salmon Fishing Area of each river, and gains those that labels give.
    """

    def __init__(self, names: RiverNames, river: str | None, areas: dict[str, str]) -> None:
        self.names, self.river, self.areas = names, clean(river or ""), areas
        self.bundled = names.known
        self.problems: list[Problem] = []
        self.labelled: list[tuple[Part, int, str]] = []  # where each new area was found

    def with_rivers(self, parts: list[Part]) -> list[Part]:
        """The parts, with a river in each row. A new river keeps its first spelling in a file."""
        listed = [part for part in parts if "river" in part.headers]
        written = {name for part in listed for name in part.rows["river"].unique()}
        self._labels = _rivers.labels(written, self.names.__contains__)
        named = [self._standardise(p) if "river" in p.headers else p.rows for p in parts]
        unnamed = [part for part in parts if part.lacks_river and not part.mapping.river]
        done = []
        for part, rows in zip(parts, named, strict=True):
            assigned = self._assign(part, unnamed) if part.lacks_river else rows
            done.append(replace(part, rows=self._mark_partial(part, assigned)))
        return done

    def _mark_partial(self, part: Part, rows: pd.DataFrame) -> pd.DataFrame:
        """Apply `partial."Any Brook" = "2021, 2023"` from columns.toml."""
        partial = part.mapping.partial if "status" in rows and not part.secondary else {}
        for name, text in partial.items():
            years = [int(year) for year in re.findall(r"\d{4}", text)]
            rivers = [river for river in rows["river"].unique() if self.names.spells(name, river)]
            meant = rows["river"].isin(rivers) & rows["year"].isin(years)
            rows = rows.assign(status=rows["status"].mask(meant, "partial"))
            if name not in self.names or not re.fullmatch(r"\d{4}([, ]+\d{4})*", text):
                message = (
                    f"columns.toml gives {quote(text)} as partial for {quote(name)}. Name a river "
                    'of the data, and list its years: "2021, 2023".'
                )
                self._report("error", message, part)
        return rows

    def _standardise(self, part: Part) -> pd.DataFrame:
        firsts = part.rows[part.rows["river"] != ""].drop_duplicates("river")
        sizes = part.rows["river"].value_counts()
        # A name used only once may be misspelt, so is also compared with the user's own rivers.
        used_once = set(sizes.index[sizes == 1]) if sizes.eq(1).sum() <= _MOST_USED_ONCE else set()
        every = self.bundled + [self._labels[name].name for name in sizes.index[sizes > 1]]
        rivers = {
            written: self._name(part, row, written, every if written in used_once else self.bundled)
            for written, row in zip(firsts["river"], firsts["_row"], strict=True)
        }
        if part.guessed_river_header:
            self._warn_of_other_river(part, next(iter(rivers.values()), ""), [*rivers])
        names = part.rows["river"].map(rivers | {"": ""}).astype("str")
        return part.rows.assign(river=names).dropna(subset="river")

    def _name(self, part: Part, row: int | None, written: str, others: list[str]) -> str | None:
        """The standard name, or None to drop its rows. A new one is compared with `others`."""
        label = self._labels.get(written, Label(written))
        mapped = part.mapping.rivers.get(_mapping.key(written), "") if part.mapping.rivers else ""
        if mapped == _mapping.IGNORE:
            return None
        try:
            name = mapped or self._in_its_area(label)
            is_new = self.names.find(name) is None
        except InputError as ambiguity:
            self._report("error", str(ambiguity), part, row, written=written)
            return None
        river = self.names.add(name)
        self.names.alias(written, river)
        if label.area and river not in self.areas:
            self.areas[river] = label.area
            self.labelled.append((part, row or 0, river))
        if is_new and not mapped and (near := similar_name(river, others)):
            message = _(
                "{name} was read as a new river, but its name is close to {river}. If they are the "
                "same river, correct the name, here or in columns.toml.",
                name=quote(written),
                river=near,
            )
            for concerned in (river, near):
                self._report("warning", message, part, row, concerned, written)
        is_marked = label.is_marked and not mapped
        if is_marked:  # in the same words for each river, so that a list of them all has it once
            message = _(
                "A river's name has a footnote mark. Read the footnote: counts are assumed to be "
                "complete unless they are marked partial, here or in columns.toml."
            )
            self._report("warning", message, part, river=river)
        if is_marked or not spelt_alike(written, river):
            message = _("{name} was read as {river}.", name=quote(written), river=river)
            self._report("notice", message, part, row, river, written if is_marked else "")
        return river

    def _in_its_area(self, label: Label) -> str:
        """The name, with its fishing area added if a river in another area has the same name."""
        area = self.areas.get(self.names.find(label.name) or "", label.area)
        is_other = label.area and squash(area) != squash(label.area)
        return f"{label.name} (SFA {label.area})" if is_other else label.name

    def _assign(self, part: Part, unnamed: list[Part]) -> pd.DataFrame:
        try:
            river = self._river_of(part, unnamed)
        except InputError as ambiguity:
            self._report("error", str(ambiguity), part)
            river = None
        return part.rows[:0] if river is None else part.rows.assign(river=river)

    def _river_of(self, part: Part, unnamed: list[Part]) -> str | None:
        if part.mapping.river:
            river = self.names.add(part.mapping.river)
            message = _("The rows were assigned to {river}, as set in columns.toml.", river=river)
            self._report("notice", message, part, river=river)
            return river
        sheets = _places([other for other in unnamed if other.file == part.file and other.sheet])
        if sheets and (place := _titles.place(part.sheet)):
            return self._by_place(part, place, sheets)
        layer = part.rows["layer"].iloc[0]
        files = _places([other for other in unnamed if other.rows["layer"].iloc[0] == layer], True)
        if files and (place := _place(part, True)):
            if all(each in self.names or is_water(each) or self._is_given(each) for each in files):
                return self._by_place(part, place, files)
            if self.river and not self._is_given(place) and not part.fallback_river:
                message = _(
                    "The files named {names} have no river column, and were all assigned to one "
                    "river. If they are different rivers, name the river of each in columns.toml.",
                    names=Listed([*map(quote, files)]),
                )
                self._report("warning", message, part, remedy=_mapping.line("river"))
        return self._given_or_fallback(part) if part.fallback_river else self._given_river(part)

    def _given_or_fallback(self, part: Part) -> str | None:
        """The river that the user named wins over the one name in a guessed river column."""
        header, written = part.guessed_river_header, part.fallback_river
        self._labels = _rivers.labels([written], self.names.__contains__) | self._labels
        name, place = self._labels[written].name, (part.file, part.sheet, None, header)
        if self.river in ("", ANY_RIVER) or self._is_same(name, self.river):
            message = _("This column was read as {column}.", column="river")
            self.problems.append(Problem("notice", message, *place))
            return self._name(part, None, written, self.bundled)
        river = self.names.add(self.river)
        message = _(
            "The rows were assigned to {river}, although this column names {other}. If they "
            "belong to that river, rename the column as river, here or in columns.toml.",
            river=river,
            other=quote(written),
        )
        severity: Severity = "notice" if self._is_given(name) else "warning"
        remedy = _mapping.line("columns", header)
        self.problems.append(Problem(severity, message, *place, river, remedy=remedy))
        return river

    def _is_given(self, place: str) -> bool:
        """Whether `place` is the river that the user named."""
        return is_short_for(place, self.river)

    def _by_place(self, part: Part, place: str, places: list[str]) -> str | None:
        """The river that a sheet or file is named after, where each river has its own."""
        if _body.is_summary(place) or squash(place) in ("summary", "all", "allrivers", "sommaire"):
            message = _("This appears to be a summary of the other rivers, so it was not read.")
            self._report("warning", message, part, remedy=_mapping.line("river"))
            return None
        own = [name for name in self.names.known if name not in self.bundled]
        full = [name for name in (*own, self.river) if name and is_short_for(place, name)]
        self._labels |= _rivers.labels([place], self.names.__contains__)
        river = self._name(
            part, None, full[0] if full and place not in self.names else place, self.bundled
        )
        message = _(
            "There is no river column, so the river was taken from the name of the sheet or file: "
            "{river}.",
            river=river,
        )
        self._report("notice", message, part, river=river or "")
        self._warn_of_other_river(part, river, places)
        return river

    def _warn_of_other_river(self, part: Part, river: str | None, places: list[str]) -> None:
        """Warn that rows went to `river`, if the river that the user named is not in `places`."""
        built = self.river if self.river not in ("", ANY_RIVER) else ""
        if built and not any(self._is_given(p) or self._is_same(p, built) for p in places):
            message = _(
                "These rows were assigned to a separate river, {river}, and not to {built}. If "
                "that is wrong, name their river in columns.toml.",
                river=river,
                built=built,
            )
            concerned = self.names.find(built) or built
            self._report("warning", message, part, river=concerned, remedy=_mapping.line("river"))

    def _is_same(self, name: str, other: str) -> bool:
        return spelt_alike(name, other) or self.names.spells(name, self.names.find(other) or other)

    def _given_river(self, part: Part) -> str:
        if not self.river:
            message = (
                "There is no river column. Add one, or name the river with --river or in "
                "columns.toml."
            )
            self._report("error", message, part, remedy=_mapping.line("river"))
            return ""
        river = self.names.add(self.river)
        mentioned = self.names.mentioned(part.context)
        if not mentioned and not table_named(part.sheet) and names_another(part.sheet, river):
            mentioned = [part.sheet]
        if mentioned and river not in (ANY_RIVER, *mentioned):
            message = _(
                "There is no river column, so the rows were assigned to {river}, although the "
                "sheet or file mentions {other}. If they belong to that river, add a river column.",
                river=river,
                other=mentioned[0],
            )
            self._report("warning", message, part, river=river, remedy=_mapping.line("river"))
        else:
            message = _(
                "There is no river column, so the rows were assigned to {river}.", river=river
            )
            self._report("notice", message, part, river=river)
        return river

    def _report(
        self,
        severity: Severity,
        message: str,
        part: Part,
        row: int | None = None,
        river: str = "",
        written: str = "",
        remedy: str = "",
    ) -> None:
        place = part.file, part.sheet, row, part.headers.get("river", "")
        remedy = _mapping.line("rivers", written) if written else remedy
        self.problems.append(Problem(severity, message, *place, river, remedy=remedy))


def _place(part: Part, of_file: bool) -> str:
    return _titles.place(PurePosixPath(part.file).stem if of_file else part.sheet)


def _places(parts: list[Part], of_files: bool = False) -> list[str]:
    """The place names in the sheets' (or files') names; empty unless one table has several."""
    by_table: dict[str, set[str]] = {}
    for part in parts:
        by_table.setdefault(part.table.name, set()).add(squash(_place(part, of_files)))
    differ = any(len(found - {""} if of_files else found) > 1 for found in by_table.values())
    return list(dict.fromkeys(filter(None, (_place(p, of_files) for p in parts)))) if differ else []
