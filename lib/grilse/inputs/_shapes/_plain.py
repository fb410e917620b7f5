"""A sheet that holds one table, with a column for each of its columns."""

import re
from dataclasses import replace

from grilse._wording.deferred import Listed, _
from grilse.inputs import _headers, _mapping
from grilse.inputs._headers import Header, Heading
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._schema import RIVER_TABLES, TABLES, Table
from grilse.inputs._shapes import _gaps, _header_checks, _sources, _titles
from grilse.inputs._shapes._layout import Layout
from grilse.inputs._shapes._piece import Piece
from grilse.inputs._text import as_text, either, is_number, quote, words

# The tables of yearly or daily numbers of fish, which come in many shapes.
_OF_FIGURES = (
    *("counts", "returns", "spawners", "smolts", "angling", "removals"),
    *("daily_counts", "daily_smolts"),
)
_RECAPTURED_LATER = re.compile(r"recap(?:s|tured|tures)? (?:day|week|jour|semaine) ?\d+")


def is_other_table(sheet: Sheet, layout: Layout) -> bool:
    """Whether the sheet is a table such as biology or tagging, not one of numbers of fish."""
    named = _titles.table(sheet)
    if named and _titles.is_exact(sheet):
        return named.name not in _OF_FIGURES
    names = dict.fromkeys([*RIVER_TABLES, *([named.name] if named else [])])
    headers = (_find(sheet, TABLES[name]) for name in names if name not in _OF_FIGURES)
    return any(len(h.headings) >= layout.score for h in headers if h and _is_usable(h))


def pieces(sheet: Sheet, layout: Layout | None) -> list[Piece]:
    header = _identify(sheet, layout)
    if header is None:
        return []
    _titles.report_if_other_table(sheet, header.table)
    if "stage" in header.constants and not sheet.mapping.figures:
        _report_stage(sheet, header)
    return [Piece(each) for each in _terms(sheet, header)]


def _find(sheet: Sheet, table: Table) -> Header | None:
    header = _headers.find(sheet, table)
    if header and header.position("year") is None:
        _gaps.imply_year(sheet, header)
    if header and table.name == "recaptures":
        _complete_recaptures(sheet, header)
    if header and table.name == "rivers" and _titles.table(sheet) is not table:
        # These may stand beside any figures, so they do not make a sheet the table of rivers.
        vague = ("species", "enhanced")
        header.headings = {at: h for at, h in header.headings.items() if h.column.name not in vague}
    return header


def _complete_recaptures(sheet: Sheet, header: Header) -> None:
    columns = header.table.columns
    for at, text in enumerate(header.texts):
        if _RECAPTURED_LATER.fullmatch(" ".join(words(text))) and not sheet.mapping.of(text):
            header.headings[at] = Heading(text, columns["recaptured"])
    dates = _gaps.date_position(sheet, header)
    if header.position("stratum") is None and dates is not None:
        header.headings[dates] = Heading(header.texts[dates], columns["stratum"], dated=True)
    if header.position("stage") is None:
        fish = sheet.mapping.figures or _titles.fish(sheet, header.index)
        header.constants["stage"] = fish.removesuffix("s") or "small"


def _report_stage(sheet: Sheet, header: Header) -> None:
    message = _(
        "There is no stage column, so the stage was assumed to be {stage}. If that is wrong, give "
        "the stage in columns.toml.",
        stage=header.constants["stage"],
    )
    if _titles.fish(sheet, header.index):
        sheet.report("notice", message)
    else:
        sheet.report("warning", message, remedy=_mapping.line("figures"))


def _is_usable(header: Header) -> bool:
    names = header.names
    # A table of recaptures needs both a column of catch and one of marked fish.
    is_study = bool(names & {"caught", "unmarked"} and names & {"marked", "recaptured"})
    return (
        not header.absent and header.has_values and (header.table.name != "recaptures" or is_study)
    )


def _fit(header: Header) -> tuple[int, bool, int]:
    """How well a header fits its table, for comparing one table with another."""
    names = header.names
    needed = {name for name in names if not header.table.columns[name].lenient}
    # Anglers' reports of tags are never part of a study between traps.
    anglers = 10 * bool(names & {"reporting_rate", "median_days_at_large", "tags_reported"})
    return len(needed) + anglers, "date" in header.table.key, len(names)


def _best_fitting(sheet: Sheet) -> list[Header]:
    headers = [_find(sheet, TABLES[name]) for name in RIVER_TABLES]
    fitting = [h for h in headers if h and _is_usable(h) and len(h.headings) > 1]
    return [header for header in fitting if _fit(header) == max(map(_fit, fitting))]


def _identify(sheet: Sheet, layout: Layout | None) -> Header | None:
    """The header of the sheet's table, chosen by its name or, if that fits badly, its columns."""
    named = _titles.table(sheet)
    header = _find(sheet, named) if named else None
    of_marks = named is not None and named.name in ("tagging", "recaptures")
    if header and (sheet.mapping.table or (_is_usable(header) and not of_marks)):
        return header
    fitting = _best_fitting(sheet)
    if header and _is_usable(header) and [h.table.name for h in fitting] != ["recaptures"]:
        return header if not fitting or _fit(header) >= _fit(fitting[0]) else fitting[0]
    name_decides = _titles.is_exact(sheet) and not of_marks and header and not header.absent
    if len(fitting) == 1 and not name_decides and fitting[0].table.name not in _OF_FIGURES:
        return fitting[0]
    own_name = _headers.table_named(_titles.names(sheet)[0])
    if header and own_name and (_titles.is_exact(sheet) or header.has_values or not layout):
        return header
    _report_unidentified(sheet, layout, own_name, [each.table.name for each in fitting])
    return None


def _terms(sheet: Sheet, header: Header) -> list[Header]:
    """A header for each of the columns that add up to one, such as recaptures day by day."""
    headers = [header]
    for name in header.table.of_kind("count") if header.table.key else ():
        terms = {at: h for at, h in header.headings.items() if h.column.name == name}
        if len(terms) > 1 and all(_adds_up(sheet, heading.text) for heading in terms.values()):
            keys = {at: h for at, h in header.headings.items() if h.column.kind != "count"}
            for at in list(terms)[1:]:
                headers.append(replace(header, headings=keys | {at: header.headings.pop(at)}))
            columns = Listed([quote(heading.text) for heading in terms.values()])
            message = _(
                "These columns were summed to give {column}: {columns}.",
                column=name,
                columns=columns,
            )
            sheet.report("notice", message)
    return headers


def _adds_up(sheet: Sheet, text: str) -> bool:
    return bool(sheet.mapping.of(text) or _RECAPTURED_LATER.fullmatch(" ".join(words(text))))


def _report_unidentified(
    sheet: Sheet, layout: Layout | None, named: Table | None, fitting: list[str]
) -> None:
    index = layout.index if layout else likely_header(sheet)
    texts = [] if index is None else [*map(as_text, sheet.cells[index])]
    unknown = [
        at
        for at, text in enumerate(texts)
        if text and sheet.mapping.of(text) != _mapping.IGNORE
        if not (layout and (at in layout.others or _sources.holds_labels(sheet, layout, at)))
    ]
    numeric = [at for at in unknown if _header_checks.holds_numbers(sheet, index or 0, at)]
    fish = [at for at in numeric if _header_checks.may_be_fish(sheet, index or 0, at, texts[at])]
    lines = [_mapping.line("table"), _mapping.lines_for(texts[at] for at in unknown)]
    remedy = "\n".join(lines)
    if layout and layout.is_keyed and (fish or (named and numeric)):
        lines += _header_checks.may_be_rivers(sheet, layout.index, fish, layout.position("river"))
        headers = [texts[at] for at in fish or numeric]
        _report_unknown_fish(sheet, layout, headers, named, "\n".join(lines))
    elif named:
        columns = _header_checks.column_names(named)
        message = (
            f"No row is a header. Add one that names its columns: {columns}. If it has a header, "
            "say what its columns are in columns.toml."
        )
        sheet.report("error", message, remedy=remedy if numeric else "")
    elif fitting:
        message = f"It could be {either(fitting)}. Name it after its table."
        sheet.report("error", message, remedy=_mapping.line("table"))
    else:
        # Figures may be data under headers that are not known; prose is only someone's notes.
        figures = sum(is_number(as_text(cell)) for cell in sheet.cells[:200].ravel())
        message = _(
            "This sheet or file was not read, because neither its name nor its headers match an "
            "input table."
        )
        sheet.report("warning" if figures > 3 else "notice", message, remedy=remedy * bool(fish))


def _report_unknown_fish(
    sheet: Sheet, layout: Layout, unknown: list[str], named: Table | None, remedy: str
) -> None:
    columns = Listed([*map(quote, unknown)])
    if any(_sources.holds_labels(sheet, layout, at) for at in range(len(layout.texts))):
        message = _(
            "The rows have size groups, but no header says which column holds the number of fish, "
            "so they were not read. Name that column count, here or in columns.toml. It may be "
            "{columns}.",
            columns=Listed([*map(quote, unknown)], "or"),
        )
    elif layout.position("date") is not None:
        message = _(
            "These appear to be daily counts, but no header says which fish were counted, so they "
            "were not read. Rename {columns} as small, large, total or smolts, here or in "
            "columns.toml.",
            columns=columns,
        )
    else:
        message = _(
            "These appear to be annual values, but no header says which fish were counted, so they "
            "were not read. Rename {columns} as small, large, total or smolts, here or in "
            "columns.toml.",
            columns=columns,
        )
    sheet.report("error" if named else "warning", message, layout.index, remedy=remedy)


def likely_header(sheet: Sheet) -> int | None:
    """The row above the first numbers."""
    for index, row in enumerate(sheet.cells[: _headers.ROWS_SEARCHED]):
        if any(is_number(as_text(cell)) for cell in row):
            return index - 1 if index else None
    return None
