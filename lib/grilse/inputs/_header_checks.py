"""What is wrong with a header: columns missing, doubled, guessed at or unknown."""

import difflib

from grilse.inputs._headers import Header
from grilse.inputs._schema import Column, Table
from grilse.inputs._sheet import Sheet
from grilse.inputs._text import either, quote, squash, words


def settle(sheet: Sheet, header: Header) -> bool:
    """Leave each column one heading, report the rest, and say whether the rows can be read."""
    for heading in header.headings.values():
        if heading.guessed:
            name = heading.column.name
            message = f"This was taken as {name}. Rename it {name} if that is right."
            sheet.report("warning", message, header.index, heading.text)
    unique = _drop_doubles(sheet, header)
    filled = (sheet.cells[header.index + 1 :] != "").any(axis=0)
    used = {*header.headings, *header.date_parts.values()}
    extra = [at for at in range(len(header.texts)) if at not in used and filled[at]]
    _report_extra(sheet, header, extra)
    for name in header.absent:
        sheet.report("error", f"The header has no {name} column. Add one.", header.index)
    if any(header.texts[at] for at in extra) and not header.has_values:
        message = f"No header names a column of {header.table.name}. Use {_names(header.table)}."
        sheet.report("error", message, header.index)
        return False
    return unique and not header.absent


def _names(table: Table) -> str:
    return ", ".join([*table.identity, *table.values])


def _drop_doubles(sheet: Sheet, header: Header) -> bool:
    """Where two headers fit one column, the one with the column's own name is meant."""
    unique = True
    for name in header.table.columns:
        rivals = {at: h.text for at, h in header.headings.items() if h.column.name == name}
        exact = [at for at, text in rivals.items() if squash(text) == squash(name)]
        if len(rivals) > 1 and len(exact) != 1:
            both = " and ".join(map(quote, rivals.values()))
            sheet.report("error", f"{both} each mean {name}. Keep one.", header.index)
            unique = False
        elif len(rivals) > 1:
            for position in rivals.keys() - exact:
                del header.headings[position]
    return unique


def _report_extra(sheet: Sheet, header: Header, extra: list[int]) -> None:
    unused = [c for c in header.table.columns.values() if header.position(c.name) is None]
    unread = []
    for position in extra:
        text = header.texts[position]
        if near := _resembled(text, unused):
            names = either(
                [c.name + f" (in {c.unit})" * (c.unit not in ("", "fish")) for c in near]
            )
            message = f"This column was not read. If it is {names}, give it that name."
            sheet.report("warning", message, header.index, text)
        else:
            unread.append(quote(text) if text else f"column {position + 1} (no header)")
    if unread:
        sheet.report("notice", f"Not read, as not in {header.table.name}: {', '.join(unread)}.")


def _resembled(text: str, columns: list[Column]) -> list[Column]:
    """The columns that a header may mean: misspelt, in another unit, or only half named."""
    stem = text.partition("(")[0]
    names = {squash(column.name): column for column in columns}
    if near := difflib.get_close_matches(squash(stem), names, n=1, cutoff=0.75):
        return [names[near[0]]]
    return [
        column
        for column in columns
        if column.is_numeric
        and words(stem)
        and any(set(words(stem)) <= set(words(name)) for name in (column.name, *column.synonyms))
    ]
