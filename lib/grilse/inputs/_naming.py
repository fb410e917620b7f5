"""Giving every row of a user's files its river's one name."""

import pandas as pd

from grilse.errors import InputError
from grilse.inputs._files import Part
from grilse.inputs._headers import table_named
from grilse.inputs._names import RiverNames, lookalike, names_another, spelt_alike
from grilse.inputs._problems import Problem, Severity
from grilse.inputs._text import clean, quote

# What `grilse check` calls the river of a table with no river column.
ANY_RIVER = "the river being built"
_MOST_STRAYS = 20


class Naming:
    """`river` is the one to which a table with no river column belongs."""

    def __init__(self, names: RiverNames, river: str | None) -> None:
        self.names, self.river = names, clean(river or "")
        self.bundled = names.known
        self.problems: list[Problem] = []

    def rows(self, parts: list[Part]) -> list[pd.DataFrame]:
        """Each part's rows. A new river is spelt as the files first have it, not as the command."""
        named = [self._unify(part) if "river" in part.headers else part.rows for part in parts]
        return [
            self._assign(part) if part.lacks_river else rows
            for part, rows in zip(parts, named, strict=True)
        ]

    def _unify(self, part: Part) -> pd.DataFrame:
        firsts = part.rows[part.rows["river"] != ""].drop_duplicates("river")
        sizes = part.rows["river"].value_counts()
        # A stray name, used only once, is also compared with the user's own rivers.
        strays = set(sizes.index[sizes == 1]) if sizes.eq(1).sum() <= _MOST_STRAYS else set()
        every = self.bundled + sizes.index[sizes > 1].tolist()
        rivers = {
            written: self._name(part, row, written, every if written in strays else self.bundled)
            for written, row in zip(firsts["river"], firsts["_row"], strict=True)
        }
        names = part.rows["river"].map(rivers | {"": ""}).astype("str")
        return part.rows.assign(river=names).dropna(subset="river")

    def _name(self, part: Part, row: int, written: str, others: list[str]) -> str | None:
        try:
            is_new = self.names.find(written) is None
        except InputError as ambiguity:
            self._report("error", str(ambiguity), part, row)
            return None
        river = self.names.add(written)
        if is_new and (near := lookalike(river, others)):
            message = (
                f"{quote(written)} is taken as a new river, but its name is close to {near}. "
                "If it is that river, spell it so."
            )
            for concerned in (river, near):
                self._report("warning", message, part, row, concerned)
        elif not spelt_alike(written, river):
            self._report("notice", f"{quote(written)} was read as {river}.", part, row, river)
        return river

    def _assign(self, part: Part) -> pd.DataFrame:
        if not self.river:
            message = "There is no river column. Add one, or name the river with --river."
            self._report("error", message, part)
            return part.rows
        river = self.names.add(self.river)
        message = f"There is no river column, so the rows are taken as {river}."
        mentioned = self.names.mentioned(part.context)
        if not mentioned and not table_named(part.sheet) and names_another(part.sheet, river):
            mentioned = [part.sheet]
        if mentioned and river not in (ANY_RIVER, *mentioned):
            message += (
                f" But it mentions {mentioned[0]}. If it is that river's, add a river column."
            )
            self._report("warning", message, part, river=river)
        else:
            self._report("notice", message, part, river=river)
        return part.rows.assign(river=river)

    def _report(
        self, severity: Severity, message: str, part: Part, row: int | None = None, river: str = ""
    ) -> None:
        column = part.headers.get("river", "")
        self.problems.append(Problem(severity, message, part.file, part.sheet, row, column, river))
