"""Checking a header for columns that are missing, duplicated, guessed or unknown."""

import difflib
import re
from itertools import combinations, pairwise

import numpy as np
import pandas as pd

from grilse._wording.deferred import Listed, _
from grilse.inputs import _mapping
from grilse.inputs._headers import Header, with_upper_level
from grilse.inputs._read import _dates
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._schema import Column, Table
from grilse.inputs._shapes import _species
from grilse.inputs._text import as_text, is_number, quote, spaced, squash, words

_FISH = re.compile(r"small|large|grilse|salmon|smolts?|adults?|\d?m?sw|counts?|catch|kelts?|parr")
# A header with a word of _NEVER_FISH is not a number of fish. Nor is one with a word of
# _SELDOM_FISH, unless it also has a word for fish.
_NEVER_FISH = re.compile(
    r"\w{4,}id|id|code|percent(age)?|pct|prop(ortion)?|mean|average|avg|moyenne?|median|rate|taux"
    r"|ratio|cpue|change|sd|se|cv|ci|[lu]cl|temp(erature)?|length|longueur|weight|poids|survival"
    r"|cm|mm|kg|g|km2?|cfs|ha"
)
_SELDOM_FISH = re.compile(
    r"water|eau|level|stage|niveau|height|gauge|flow|discharge|debit|depth|rain(fall)?|turbidity|oxygen|ph"
    r"|years?|annee|months?|mois|weeks?|semaine|days?|jours?|doy|julian|date|time|hours?|heures?"
    r"|lat(itude)?|lon(g|gitude)?|sfa|zps|zone|area|site|station|row|index|page|tag|sample|age"
)


def check(sheet: Sheet, headers: list[Header]) -> bool:
    """Keep one heading per column, report any others, and return whether rows can be read.

    `headers` are those of a sheet's pieces, the main table's first.
    """
    main = headers[0]
    unique = all([_drop_duplicates(sheet, header) for header in headers])  # noqa: C419 (each reports)
    message: str
    for heading in (h for header in headers for h in header.headings.values() if h.guessed):
        message = _(
            "This column was assumed to be {column}. To confirm or correct this, rename it, here "
            "or in columns.toml.",
            column=heading.column.name,
        )
        remedy = _mapping.line("columns", heading.text)
        sheet.report("warning", message, main.index, heading.text, remedy)
    used = {at for h in headers for at in (*h.headings, *h.date_parts.values(), *h.labels, h.dated)}
    used.add(_species.position(sheet, main))
    extra = [
        at
        for at, text in enumerate(main.texts)
        if at not in used and sheet.mapping.of(text) != _mapping.IGNORE
        if (sheet.cells[main.index + 1 :, at] != "").any()
    ]
    _report_extra(sheet, headers, extra)
    unknown = _mapping.lines_for(main.texts[at] for at in extra)
    for name in main.absent:
        message = f"The header has no {name} column. Add one, or say in columns.toml which it is."
        sheet.report("error", message, main.index, remedy=unknown)
    if unknown and not main.has_values:
        message = (
            f"No header names a column of {main.table.name}. Use {column_names(main.table)}, here "
            f"or in columns.toml.{_months_hint([main.texts[at] for at in extra])}"
        )
        lines = [unknown, *may_be_rivers(sheet, main.index, extra, main.position("river"))]
        sheet.report("error", message, main.index, remedy="\n".join(lines))
        return False
    return unique and not main.absent


def may_be_rivers(sheet: Sheet, index: int, unknown: list[int], river: int | None) -> list[str]:
    """The line to offer where several unknown columns of figures may each be a river."""
    figures = [at for at in unknown if holds_numbers(sheet, index, at)]
    is_possible = len(figures) > 1 and river is None and not sheet.mapping.river
    return [f"# Or, if each of these is a river: {_mapping.ACROSS}"] * is_possible


def _months_hint(texts: list[str]) -> str:
    if sum(_dates.looks_like(f"1 {text}") for text in texts) > 1:
        return " The months seem to be across the columns: give the season's figure."
    return ""


def column_names(table: Table) -> str:
    return ", ".join([*table.identity, *table.values])


def _drop_duplicates(sheet: Sheet, header: Header) -> bool:
    """Of two headers for one column, keep the exact name. False if neither can be chosen."""
    unique = True
    for name in header.table.columns:
        texts = {at: h.text for at, h in header.headings.items() if h.column.name == name}
        if len(texts) < 2:
            continue
        exact = [at for at, text in texts.items() if squash(text) == squash(name)]
        if len(exact) == 1 and not any(map(sheet.mapping.of, texts.values())):
            dropped = texts.keys() - exact
        elif all(
            h.redundant or h.column.lenient for at, h in header.headings.items() if at in texts
        ):
            dropped = set(texts)
        else:
            if len(set(texts.values())) < len(texts):  # as under "Wild" and under "Hatchery"
                both_rows = with_upper_level(sheet, header.index, header.texts)
                texts = {at: both_rows[at] for at in texts}
            both = " and ".join(map(quote, [*texts.values()][:10]))
            remedy = _mapping.lines_for(texts.values())
            message = f"{both} each mean {name}. Keep one, or say in columns.toml what each is."
            sheet.report("error", message, header.index, remedy=remedy)
            unique, dropped = False, set()
        for position in dropped:
            del header.headings[position]
    return unique


def _report_extra(sheet: Sheet, headers: list[Header], extra: list[int]) -> None:
    header = headers[0]
    read = {name for each in headers for name in each.names}
    unused = [column for column in header.table.columns.values() if column.name not in read]
    harmless = {}
    for at in extra:
        text = header.texts[at]
        shown = quote(text) if text else _("column {number} (no header)", number=at + 1)
        remedy = _mapping.line("columns", text) if text else ""
        if mapped := sheet.mapping.of(text):
            message = (
                f"columns.toml says that this is {quote(mapped)}, which cannot be read as a column "
                f"of {header.table.name}. Write one of {column_names(header.table)}, or ignore."
            )
            sheet.report("error", message, header.index, text)
        elif at in header.covered or _is_a_sum(sheet, headers, at):
            harmless[shown] = ""
        elif near := _resembled(text, unused):
            names = [c.name + f" ({c.unit})" * (c.unit not in ("", "fish")) for c in near]
            message = _(
                "This column was not read. If it is {columns}, give it that name, here or in "
                "columns.toml.",
                columns=Listed(names, "or"),
            )
            sheet.report("warning", message, header.index, text, remedy)
        elif may_be_fish(sheet, header.index, at, text):
            message = _(
                "This column of numbers was not read, so any fish in it are left out. In "
                "columns.toml, say what it holds, or set it to ignore."
            )
            sheet.report("warning", message, header.index, text or str(at + 1), remedy)
        else:
            harmless[shown] = text
    if harmless:
        message = _(
            "These columns were not read, because they are not part of the table {table}: "
            "{columns}.",
            table=header.table.name,
            columns=Listed([*harmless]),
        )
        sheet.report("notice", message, remedy=_mapping.lines_for(harmless.values()))


def holds_numbers(sheet: Sheet, index: int, at: int) -> bool:
    """Whether a column, below the header at `index`, has more numbers than words."""
    cells = [as_text(cell) for cell in pd.unique(sheet.cells[index + 1 :, at])[:200]]
    numbers = sum(map(is_number, cells))
    return numbers > 0 and numbers >= sum(len(cell) > 3 and not is_number(cell) for cell in cells)


def may_be_fish(sheet: Sheet, index: int, at: int, header: str) -> bool:
    """Whether a column holds numbers, and its header does not show them to be something else."""
    if not holds_numbers(sheet, index, at):
        return False
    if not header:  # it may only number the rows
        cells = map(as_text, pd.unique(sheet.cells[index + 1 :, at])[:200])
        return {float(b) - float(a) for a, b in pairwise(filter(str.isdecimal, cells))} != {1}
    parts = words(spaced(header))
    has_unit = re.search("[%°]", header) or {"m2", "m3"} & {*parts[1:]}  # "M2" alone is a sea age
    if has_unit or any(map(_NEVER_FISH.fullmatch, parts)):
        return False
    is_fish = parts[-1:] == ["total"] or any(map(_FISH.fullmatch, parts))  # "Last year total"
    return is_fish or not any(map(_SELDOM_FISH.fullmatch, parts))


def _is_a_sum(sheet: Sheet, headers: list[Header], at: int) -> bool:
    """Whether a column headed as a total is the sum of some that were read."""
    if not {"total", "totals", "sum"}.intersection(words(headers[0].texts[at])):
        return False
    read = sorted({p for h in headers for p, c in h.headings.items() if c.column.kind == "count"})
    cells = pd.DataFrame(sheet.cells[headers[0].index + 1 :][:200, [at, *read]]).astype(str)
    ungrouped = cells.replace(r"[ ,](?=\d{3}\b)", "", regex=True)
    numbers = ungrouped.apply(pd.to_numeric, errors="coerce")
    total, *terms = numbers.dropna(subset=0).fillna(0).to_numpy().T
    sizes = range(1, len(terms) + 1) if len(terms) <= 8 else [len(terms)]
    sums = (sum(some) for size in sizes for some in combinations(terms, size))
    return len(total) > 0 and any(np.allclose(total, each) for each in sums)


def _resembled(text: str, columns: list[Column]) -> list[Column]:
    """The columns that a header may mean: misspelt, in another unit, or only half named."""
    stem = text.partition("(")[0]
    columns = [column for column in columns if "%" not in text or column.kind == "proportion"]
    names = {squash(column.name): column for column in columns if not column.lenient}
    if near := difflib.get_close_matches(squash(stem), names, n=1, cutoff=0.75):
        return [names[near[0]]]
    return [
        column
        for column in columns
        if column.is_numeric
        and words(stem)
        and any(set(words(stem)) <= set(words(name)) for name in (column.name, *column.synonyms))
    ]
