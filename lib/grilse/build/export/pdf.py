"""The report as a tagged PDF: measure its pieces, place them on pages, and have Typst set them."""

import string
import textwrap
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from grilse.build.export import columns, pages, pdf_tables, pictures, typesetter
from grilse.build.export.document import Document, Item
from grilse.build.export.pages import HEIGHT, WIDTH, Page, Piece
from grilse.build.export.templating import wording
from grilse.errors import InputError

_HEADING_SPACE = {2: (22, 9), 3: (16, 7), 4: (13, 6)}
_SET_OFF = (17, 17)
_CONTINUED_CAPTION = 15.5  # one line and the space below it
_SHORT_CONTENTS, _LONG_CONTENTS = 7, 70


def render(document: Document) -> bytes:
    typesetter.forget()
    opening = list(_opening(document))
    ruler = columns.Ruler.of(document.all("table"))
    pieces = _measured([*opening, *_overleaf(document), *document.body], document, ruler)
    first = pages.page_one(pieces[: len(opening)]) if document.stands_alone else None
    placed = [first, *pages.paginate(pieces[len(opening) :])] if first else pages.paginate(pieces)
    return typesetter.pdf(
        {
            **document.title,
            "running_title": textwrap.shorten(document.title["title"], 105, placeholder="…"),
            "pages": [_page(page) for page in placed],
        }
    )


def warm_up() -> None:
    typesetter.advances(string.ascii_letters + string.digits + string.punctuation + " –−†‡±")


def room_on_page_one(document: Document) -> float:
    """The height that the text of page one leaves for its figure."""
    targets = [item for item in document.body if item["kind"] != "heading" and "anchor" in item]
    stand_ins = [{"kind": "paragraph", "spans": [], "anchor": item["anchor"]} for item in targets]
    opening = list(_opening(document))
    pieces = _measured(opening + stand_ins, document, columns.Ruler({}))
    return pages.room_for_last(pieces[: len(opening)])


def _opening(document: Document) -> Iterator[Item]:
    yield {**document.title, "kind": "title", "key_figures": document.summary["key_figures"]}
    for passage in document.summary["passages"][:1]:
        yield from _passage(passage)
    yield from document.opening


def _overleaf(document: Document) -> Iterator[Item]:
    for passage in document.summary["passages"][1:]:
        yield from _passage(passage)
    if document.contents:
        yield _front_heading(wording()["contents"], document.title["lang"])
        yield _contents(document.contents)


def _passage(passage: Item) -> Iterator[Item]:
    yield _front_heading(passage["heading"], passage["lang"])
    if passage.get("bullets"):
        yield {"kind": "points", "items": passage["paragraphs"], "lang": passage["lang"]}
    else:
        for spans in passage["paragraphs"]:
            yield {"kind": "passage", "spans": spans, "lang": passage["lang"]}


def _front_heading(text: str, lang: str) -> Item:
    return {"kind": "front-heading", "level": 3, "text": text, "lang": lang}


def _contents(headings: list[Item]) -> Item:
    """In two columns unless it is short; `middle` is the heading that starts the second."""
    deepest = 3 if len(headings) <= _LONG_CONTENTS else 2
    listed = [heading for heading in headings if heading["level"] <= deepest]
    half = (len(listed) + 1) // 2
    sections = [heading for heading in listed[half : half + 3] if heading["level"] == 2]
    middle = (sections or listed[half:])[0]["anchor"] if len(listed) > _SHORT_CONTENTS else None
    return {"kind": "contents", "depth": deepest - 1, "middle": middle}


def _measured(items: list[Item], document: Document, ruler: columns.Ruler) -> list[Piece]:
    lang = document.title["lang"]
    try:
        measured = zip(items, _heights(items, lang), strict=True)
    except InputError:
        for item in (item for item in items if "typst" in item):  # to name the cell at fault
            with typesetter.naming(item):
                _heights([item], lang)
        raise
    return [piece for item, heights in measured for piece in _pieces(item, heights, ruler)]


def _heights(items: list[Item], lang: str) -> list[list[float]]:
    """For each item, the heights of what only Typst can measure: its running text."""
    unneeded = ("svg", "csv", "rows", "html", "ast")
    probes = [{key: item[key] for key in item if key not in unneeded} for item in items]
    data = {"probes": probes, "width": WIDTH, "turned_width": HEIGHT, "lang": lang}
    return typesetter.heights(data)


def _pieces(item: Item, heights: list[float], ruler: columns.Ruler) -> list[Piece]:
    match item["kind"]:
        case "table":
            return _table(item, heights, ruler)
        case "figure":
            width, height = pictures.size(item["svg"])
            content = {**item, "width": width, "height": height}
            return [Piece("figure", content, heights[0], _SET_OFF, picture=height)]
        case "heading" | "front-heading":
            return [Piece("heading", item, heights[0], _HEADING_SPACE[item["level"]])]
        case "title" | "contents" | "warning" | "missing":
            return [Piece("whole", item, heights[0], (11, 11))]
        case "equation":
            return [Piece("whole", item, heights[0], (11, 11), introduced=True)]
        case "bullets":
            return [Piece("text", item, heights[0], introduced=True)]
    # A footnote's room is on the page of its mark, which is known only if the text is not divided.
    return [Piece("whole" if item.get("footnotes") else "text", item, heights[0])]


def _table(table: Item, heights: list[float], ruler: columns.Ruler) -> list[Piece]:
    """A table too wide for the page goes landscape if it then fills most of one; else is split."""
    upright = _parts(table, columns.fit(table, WIDTH, ruler), heights[:2], ruler)
    if len(upright) == 1:
        return upright
    turned = _parts(table, columns.fit(table, HEIGHT, ruler), heights[2:], ruler)
    if len(turned) == 1 and 0.6 * WIDTH < turned[0].height < WIDTH - 1:
        return [replace(turned[0], upright=tuple(upright))]
    return upright


def _parts(
    table: Item, parts: list[columns.Part], heights: list[float], ruler: columns.Ruler
) -> list[Piece]:
    caption, notes = heights
    text = {key: table[key] for key in ("kind", "label", "anchor", "caption", "notes")}
    pieces: list[Piece] = []
    for part in parts:
        grid = pdf_tables.grid(part, ruler)
        frame = pdf_tables.frame_height(grid)
        rows = grid["rows"]
        headings = (pdf_tables.heading_over(rows, first) for first in range(len(rows)))
        repeated = (sum(row["height"] for row in heading) for heading in headings)
        piece = Piece(
            "table",
            {**text, "grid": grid},
            fixed=frame + (_CONTINUED_CAPTION if pieces else caption),
            space=_SET_OFF,
            rows=tuple(row["height"] for row in rows),
            unbreakable=pdf_tables.unbreakable_rows(rows),
            notes=notes if part is parts[-1] else 0,
            fixed_overleaf=tuple(frame + _CONTINUED_CAPTION + height for height in repeated),
            continued=bool(pieces),
        )
        pieces.append(piece)
    return pieces


def _page(page: Page) -> dict[str, Any]:
    spaces = [pages.space_between(upper, lower) for upper, lower in pairwise(page.pieces)]
    spaces = [piece.space[0] for piece in page.pieces[:1]] + spaces
    items = [_item(piece) | {"above": up} for piece, up in zip(page.pieces, spaces, strict=True)]
    return {"turned": page.turned, "runs_on": page.runs_on, "items": items}


def _item(piece: Piece) -> Item:
    if piece.kind == "figure":
        return piece.content | {"scale": piece.scale}
    if piece.kind != "table":
        return piece.content
    grid = piece.content["grid"]
    rows = grid["rows"][piece.first_row :][: len(piece.rows)]
    heading = pdf_tables.heading_over(grid["rows"], piece.first_row) if rows else []
    return piece.content | {
        "grid": grid | {"rows": heading + rows},
        "notes": piece.content["notes"] if piece.notes else [],
        "continued": piece.continued,
        "wording": wording(),
    }
