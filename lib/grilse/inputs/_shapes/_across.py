"""A sheet with a column for each river. It is read so only if columns.toml says that it is."""

from dataclasses import replace

from grilse._wording.deferred import Listed, _
from grilse.inputs import _mapping
from grilse.inputs._names import RiverNames, is_water
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._shapes import _body, _header_checks, _key_headers, _titles
from grilse.inputs._shapes._layout import Layout
from grilse.inputs._shapes._vocabulary import figure
from grilse.inputs._text import quote, squash

_NO_RIVERS = (
    'columns.toml says across = "rivers". That needs a column of years or dates, no river column, '
    "and figures under each river's name."
)


def by_river(sheet: Sheet) -> list[Sheet]:
    """A copy of the sheet for each river, with the others' columns emptied; or just the sheet."""
    if not sheet.mapping.across or sheet.mapping.table == _mapping.IGNORE:
        return [sheet]
    layout = _key_headers.layout_of(sheet)
    if not (layout and (rivers := _rivers(sheet, layout))):
        sheet.report("error", _NO_RIVERS)
        return []
    figures = _columns_of_figures(sheet, layout)
    if others := [quote(layout.texts[at]) for at in figures if at not in rivers]:
        message = _(
            "These columns were not read, because they are not rivers: {columns}.",
            columns=Listed(others),
        )
        sheet.report("notice", message)
    return [_of_one_river(sheet, layout, at, figures) for at in rivers]


def report_likely_rivers(sheet: Sheet, layout: Layout) -> bool:
    """Report headers that look like rivers. True if the sheet has nothing else to read."""
    if sheet.mapping.across or sheet.mapping.river:
        return False
    bundled = RiverNames()
    names = {
        name: None
        for at, name in _rivers(sheet, layout).items()
        if name in bundled or is_water(name)
        if _header_checks.may_be_fish(sheet, layout.index, at, name)
    }
    if len(names) < 2:
        return False
    message = _(
        "Each column appears to be a river, such as {rivers}. To read them as separate rivers, "
        'write across = "rivers" in columns.toml. If they are parts of one river, name that river '
        "there.",
        rivers=Listed([*map(quote, names)][:2]),
    )
    named = _titles.table(sheet)
    needed = ["figures"] if named else ["table", "figures"]
    lines = [_mapping.ACROSS, *map(_mapping.line, needed)]
    is_error = named and not layout.figures
    sheet.report("error" if is_error else "warning", message, layout.index, remedy="\n".join(lines))
    return not layout.figures


def _columns_of_figures(sheet: Sheet, layout: Layout) -> list[int]:
    return [
        at
        for at, text in enumerate(layout.texts)
        if text and at not in layout.others and sheet.mapping.of(text) != _mapping.IGNORE
        if squash(text) not in ("month", "mois")
        if _header_checks.holds_numbers(sheet, layout.index, at)
    ]


def _rivers(sheet: Sheet, layout: Layout) -> dict[int, str]:
    """The river that heads each column, leaving out "Total" and "Mean"."""
    if not layout.is_keyed or layout.position("river") is not None:
        return {}
    return {
        at: _river_and_fish(text)[0]
        for at in _columns_of_figures(sheet, layout)
        if not figure(text := layout.texts[at]) and not _body.is_summary(text)
    }


def _river_and_fish(header: str) -> tuple[str, str]:
    """The two parts of "Alder Creek small". The second is empty if the header is only a name."""
    river, _space, last = header.rpartition(" ")
    is_fish = (fish := figure(last)) and fish.column
    return (river, last) if river and is_fish else (header, "")


def _of_one_river(sheet: Sheet, layout: Layout, at: int, figures: list[int]) -> Sheet:
    header, mapping = layout.texts[at], sheet.mapping
    river, fish = _river_and_fish(header)
    fish = mapping.of(header) or fish or mapping.figures or _titles.fish(sheet, layout.index)
    fish = fish or ("smolts" if "smolts" in mapping.table else "total")
    message = _(
        "Each column was read as a river, as set in columns.toml, and its values as {fish}.",
        fish=fish,
    )
    sheet.report("notice", message)
    cells = sheet.cells.copy()
    cells[layout.index + 1 - layout.rows_deep : layout.index] = ""
    cells[layout.index] = layout.texts
    cells[layout.index :, [other for other in figures if other != at]] = ""
    columns = mapping.columns | {_mapping.key(header): fish}
    size = meant.column if (meant := figure(fish)) else ""
    mapping = replace(mapping, columns=columns, figures=size)
    return replace(sheet, cells=cells, mapping=mapping, river=river)
