"""A sheet of yearly or daily numbers of fish, split into pieces by table, year and size."""

import re
from dataclasses import replace

from grilse._wording.deferred import Listed, _
from grilse.inputs import _headers, _mapping
from grilse.inputs._headers import Header, Heading
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._schema import TABLES
from grilse.inputs._shapes import _gaps, _routing, _sources, _titles
from grilse.inputs._shapes._layout import Layout
from grilse.inputs._shapes._piece import Piece, is_figure
from grilse.inputs._shapes._routing import ADULTS, Router
from grilse.inputs._shapes._sources import Source
from grilse.inputs._text import as_text, is_number, quote, squash

_ORDER = (*ADULTS, "daily_counts", "smolts", "daily_smolts", "angling", "removals")
_PERIOD = re.compile(
    r"(stat|statistical|standard)?(month|week|wk)(no|number|of|ending|starting|beginning)?"
    r"|mois|semaine|periode?"
)


def pieces(sheet: Sheet, layout: Layout) -> list[Piece] | None:
    """The sheet's pieces: empty if it is refused, and None if it has no such numbers."""
    found, labels = _sources.find(sheet, layout)
    router = Router(sheet, layout, found)
    routed = router.routed()
    placed = [source for source in routed if source.table]
    if len(placed) < len(routed) and _refuse_unplaced(sheet, router, routed):
        return []
    sources, covered = _routing.without_parts(sheet, placed)
    tables = sorted({s.table for s in sources}, key=lambda t: (t != router.named, _ORDER.index(t)))
    if not tables:
        return None
    if layout.position("year") is not None:  # "Smolt year" is not the year of the adults beside it
        dated = [t for t in tables if t == router.named or _has_its_year(sheet, layout, t)]
        tables = dated or tables
    bases = [_base_header(sheet, layout, name, tables[0], labels) for name in tables]
    bases = [bases[0], *(base for base in bases[1:] if not base.absent)]
    sources = [source for source in sources if source.table in [b.table.name for b in bases]]
    cut = [piece for base in bases for piece in _pieces_of(sheet, layout, base, sources)]
    for piece in cut:
        piece.header.covered = covered
        piece.repeats = bool(labels) and piece.only is None
        shares_rows = len(bases) > 1 or bool(sheet.river)
        piece.sparse = layout.has_years_across or (shares_rows and not router.is_daily)
        piece.one_size = router.fish in ("small", "large")
    _report_unread_labels(sheet, found, sources)
    if not bases[0].absent:
        _describe(sheet, router, sources, bases)
    return cut


def _has_its_year(sheet: Sheet, layout: Layout, name: str) -> bool:
    headings = _headers.match(layout.texts, TABLES[name], sheet.mapping).values()
    return any(
        heading.column.name in {"year", "date"} & {*TABLES[name].key} for heading in headings
    )


def _refuse_unplaced(sheet: Sheet, router: Router, routed: list[Source]) -> bool:
    """Report adults that could be counts, returns or spawners. True if the sheet is refused."""
    if any(s.table == "angling" or (s.table and router.named in _ORDER) for s in routed):
        return False
    if router.named and router.is_exact:
        return False
    unplaced = [source for source in routed if not source.table]
    sized = any(source.figure.column != "total" for source in unplaced)
    tables = ["daily_counts", "daily_smolts"] if router.is_daily else [*ADULTS, "smolts"]
    message = _(
        "These data could be {tables}, so they were not read. Name the sheet or file after its "
        "table, or give the table in columns.toml.",
        tables=Listed([*ADULTS, "removals"] if sized else tables, "or"),
    )
    is_fish = sized or any(source.figure.table for source in unplaced)
    has_river = router.layout.position("river") is not None or sheet.river or sheet.mapping.river
    remedy = "\n".join(map(_mapping.line, ["table"] if has_river else ["table", "river"]))
    sheet.report("error" if is_fish else "warning", message, remedy=remedy)
    return True


def _base_header(sheet: Sheet, layout: Layout, name: str, main: str, labels: list[int]) -> Header:
    """A table's header without its numbers of fish: its key, status and notes."""
    table = TABLES[name]
    shared = [*table.identity, "note", "source", "status" if {name, main} <= {*ADULTS} else ""]
    own = name == main or ("small_low" in table.columns and main in ADULTS)
    headings = {
        at: heading
        for at, heading in _headers.match(layout.texts, table, sheet.mapping).items()
        if not is_figure(heading) and at not in labels and at not in layout.figures
        if own or heading.column.name in shared or heading.column.name == "proportion_virgin"
    }
    header = Header(table, layout.index, layout.texts, headings, layout.rows_deep, labels=labels)
    if layout.has_years_across:
        header.constants["year"] = 0.0  # each piece has its own
        _take_first_column_as_river(sheet, layout, header)
        _gaps.drop_year_from_dates(sheet, header)
    elif layout.position("year") is None:
        _gaps.imply_year(sheet, header)
    return header


def _take_first_column_as_river(sheet: Sheet, layout: Layout, header: Header) -> None:
    """With a column for each year, the only column of text is the river, whatever its header."""
    river = layout.position("river")
    if layout.position("date") is not None or not (river is None or sheet.guessed_river_header):
        return
    body = sheet.cells[layout.index + 1 :]
    named = [
        at
        for at in range(min(layout.figures))
        if at not in (*layout.others, *header.labels) and not sheet.mapping.of(layout.texts[at])
        if not _PERIOD.fullmatch(squash(layout.texts[at]))
        if any(re.search(r"[^\W\d]{3}", as_text(cell)) for cell in body[:, at])
    ]
    if river is not None and not named:
        sheet.guessed_river_header, named = "", [river]  # no other column could be the river
    if len(named) == 1 and river in (None, *named):
        text = layout.texts[named[0]]
        header.headings[named[0]] = Heading(text, header.table.columns["river"])
        message = _("Column {number} was read as river names.", number=named[0] + 1)
        sheet.report("notice", message, layout.index, text)


def _pieces_of(sheet: Sheet, layout: Layout, base: Header, sources: list[Source]) -> list[Piece]:
    """Figures of one year and the same rows share a piece, unless they are to be added up."""
    own = [source for source in sources if source.table == base.table.name]
    periods = _period_columns(sheet, layout, base)
    headed = any(each.running for each in (*layout.figures.values(), *(s.figure for s in sources)))
    titled = not headed and _titles.running(sheet, layout.index)
    cut: dict[tuple[object, ...], Piece] = {}
    for source, term in zip(own, _term_numbers(own), strict=True):
        each = source.figure
        key = (each.year, None if source.only is None else source.text, term)
        if key not in cut:
            constants = base.constants | ({"year": float(each.year)} if each.year else {})
            header = replace(base, headings=dict(base.headings), constants=constants)
            header.labels = [*base.labels, *periods]
            cut[key] = Piece(header, source.only, periods)
        sizes = {other.figure.column for other in own if other.figure.year == each.year}
        cut[key].by_sea_age |= bool(each.age)
        cut[key].header.headings[source.position] = Heading(
            layout.texts[source.position],
            base.table.columns[each.column],
            each.scale,
            guessed=source.guessed and not is_number(source.text),
            redundant=each.column == "total" and {"small", "large"} <= sizes,
            running="header" if each.running else "title" if titled else "",
        )
    return list(cut.values())


def _term_numbers(sources: list[Source]) -> list[int]:
    """Each source's term number in its column's sum. Duplicates get the same number."""
    seen: dict[tuple[object, ...], list[object]] = {}
    places = []
    for source in sources:
        each = source.figure
        rows = None if source.only is None else source.text
        terms = seen.setdefault((each.column, each.year, rows), [])
        # A column that the mapping names is added only to others that it names.
        rivals = [s for s in sources if s.figure.column == each.column and s.figure.age == each.age]
        position = source.position if all(rival.is_mapped for rival in rivals) else None
        term = (each.age.replace("1SW", ""), each.period, position)
        terms += [] if term in terms else [term]
        places.append(terms.index(term))
    return places


def _period_columns(sheet: Sheet, layout: Layout, base: Header) -> list[int]:
    if base.table.name not in ("angling", "removals"):
        return []
    return [
        at
        for at, text in enumerate(layout.texts)
        if layout.others.get(at) == "date"
        or _PERIOD.fullmatch(squash(sheet.mapping.of(text) or text))
    ]


def _report_unread_labels(sheet: Sheet, found: list[Source], read: list[Source]) -> None:
    labels = {source.text for source in read if source.only is not None}
    for source in found:
        if source.only is not None and source.text not in labels:
            _sources.report_unread(sheet, source, [source.position])


def _describe(sheet: Sheet, router: Router, sources: list[Source], bases: list[Header]) -> None:
    """Report the layout that was found, and what was assumed."""
    main = bases[0].table.name
    _titles.report_if_other_table(sheet, bases[0].table)
    if main in (*ADULTS, "daily_counts") and (word := _titles.non_adult_word(sheet, router.layout)):
        message = _(
            "The name or title includes {word}, but the values were read as adult salmon moving "
            "upstream. In columns.toml, give the table, or set it to ignore.",
            word=quote(word),
        )
        sheet.report("warning", message, remedy=_mapping.line("table"))
    for table in (base.table.name for base in bases[1:]):
        columns = _listed_headers([source for source in sources if source.table == table])
        message = _(
            "These columns were read into the table {table}: {columns}.",
            table=table,
            columns=columns,
        )
        if table == "smolts":
            message = _(
                "These columns were read as the smolts that migrated in the year of each row: "
                "{columns}.",
                columns=columns,
            )
        sheet.report("notice", message)
    if years := [source.figure.year for source in sources if source.figure.year]:
        message = _(
            "Each column was read as a year, from {first} to {last}.",
            first=min(years),
            last=max(years),
        )
        sheet.report("notice", message, router.layout.index)
    if bare := [source for source in sources if source.guessed and is_number(source.text)]:
        message = _(
            "The headers do not say which fish were counted, so the values were read as {column}. "
            "Confirm or correct this in columns.toml.",
            column=bare[0].figure.column,
        )
        sheet.report("warning", message, router.layout.index, remedy=_mapping.line("figures"))
    _describe_sums(sheet, sources)


def _describe_sums(sheet: Sheet, sources: list[Source]) -> None:
    if aged := {source.table for source in sources if source.figure.age}:
        sized = [
            s for s in sources if s.table in aged and s.figure.column[:5] in ("small", "large")
        ]
        message = _(
            "Sea ages were converted to size groups: one-sea-winter salmon were assumed to be "
            "small, and all others large. This applies to {columns}.",
            columns=_listed_headers(sized),
        )
        sheet.report("notice", message)
    sums: dict[tuple[object, ...], list[Source]] = {}
    for source in sources:
        sums.setdefault((source.table, source.figure.column, source.figure.year), []).append(source)
    for terms in sums.values():
        if len(terms) > 1 and all(each.is_mapped or each.figure.period for each in terms):
            message = _(
                "These columns were summed to give {column}: {columns}.",
                column=terms[0].figure.column,
                columns=_listed_headers(terms),
            )
            sheet.report("notice", message)


def _listed_headers(sources: list[Source]) -> Listed:
    texts = list(dict.fromkeys(quote(source.text) for source in sources))
    return Listed(texts if len(texts) <= 12 else [*texts[:10], "…", texts[-1]])
