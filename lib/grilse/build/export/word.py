"""The report as a Word document.

pandoc writes the prose, equations and pictures. Tables, captions and computed text are Word's
own XML, from templates/word.xml, since pandoc cannot set their rules, widths and styles.
"""

import json
import zlib
from collections.abc import Iterator
from contextlib import nullcontext
from typing import Any

from grilse.build.export import (
    columns,
    markdown,
    pages,
    pdf,
    pictures,
    typesetter,
    word_styles,
    word_template,
)
from grilse.build.export.document import Document, Item
from grilse.build.export.templating import data_uri, template

_Node = dict[str, Any]  # of pandoc's syntax tree
_API_VERSION = [1, 23]
# Widths against the PDF's font, in which tables are measured.
_TIMES, _ARIAL, _VERDANA = 1.1, 1.2, 1.4
_SAFETY_MARGIN = 15.0  # points left free on page one, which is measured as the PDF would set it
_CAPTION = 60.0


def render(document: Document, agency_template: str = "") -> bytes:
    with word_template.opened(agency_template) if agency_template else nullcontext() as agency:
        blocks = list(_Body(document, agency).blocks())
        meta = {"lang": {"t": "MetaString", "c": f"{document.title['lang']}-CA"}}
        tree = json.dumps({"pandoc-api-version": _API_VERSION, "meta": meta, "blocks": blocks})
        reference = [f"--reference-doc={agency.file}"] if agency else []
        plain = markdown.pandoc(tree, "--from=json", "--to=docx", "--output=-", *reference)
    return word_styles.finished(plain, document.title, is_ours=not agency)


def warm_up() -> None:
    template("word.xml")
    template("word-styles.xml")


class _Body:
    def __init__(self, document: Document, agency: word_template.Template | None) -> None:
        width, height = (agency.width, agency.height) if agency else (pages.WIDTH, pages.HEIGHT)
        self.document, self.width = document, width
        self.tallest = height - _CAPTION
        self.room = _room_on_page_one(document) if not agency and document.stands_alone else None
        font = _TIMES if not agency else _VERDANA if agency.has_wide_font else _ARIAL
        self.ruler = columns.Ruler.of(document.all("table"), font)
        helpers = {"columns": columns, "ruler": self.ruler, "bookmark_name": _bookmark_name}
        self.macros: Any = template("word.xml").make_module(helpers | {"WIDTH": int(width * 20)})

    def blocks(self) -> Iterator[_Node]:
        document = self.document
        passages, new_page = document.summary["passages"], self.room is not None
        yield _raw(self.macros.title(document))
        for passage in passages[:1]:
            yield from self._passage(passage, new_page=False)
        for item in document.opening:
            is_fitted = item["kind"] == "figure" and self.room
            yield from self._figure(item, self.room) if is_fitted else self._item(item)
        for passage in passages[1:]:
            yield from self._passage(passage, new_page=new_page)
            new_page = False
        yield _raw(self.macros.contents(document.contents, new_page))
        for item in document.body:
            yield from self._item(item)

    def _passage(self, passage: Item, *, new_page: bool) -> Iterator[_Node]:
        yield _raw(self.macros.front_heading(passage["heading"], passage["lang"], new_page))
        if passage.get("bullets"):
            yield _styled("Summary Point", [self._bullets(passage["paragraphs"], passage["lang"])])
        else:
            yield _raw(self.macros.passage(passage))

    def _item(self, item: Item) -> Iterator[_Node]:
        macros = self.macros
        match item["kind"]:
            case "prose" if item["html"].startswith("<table"):
                yield from (_raw(macros.gap()), *_written(item, macros), _raw(macros.gap()))
            case "prose":
                yield from _written(item, macros)
            case "equation":
                yield _raw(macros.before_equation())
                yield from _written(item, macros)
                yield _raw(macros.after_equation(item["number"]))
            case "heading" if "ast" in item:
                start = _raw(macros.heading_start(item), "RawInline")
                content = [start, *_written(item, macros)[0]["c"]]
                yield {"t": "Header", "c": [item["level"] - 1, ["", [], []], content]}
            case "table":
                yield _raw(macros.table(item, columns.fit(item, self.width, self.ruler)))
            case "figure":
                yield from self._figure(item)
            case "bullets":
                yield self._bullets(item["items"])
            case _:
                yield _raw(macros.text(item))

    def _figure(self, figure: Item, room: float | None = None) -> Iterator[_Node]:
        width, height = pictures.size(figure["svg"])
        with typesetter.naming(figure):
            image = _image(figure, min(width, self.width, width * (room or self.tallest) / height))
        style = "Figure" if figure["label"] or figure["caption"] else "Picture"
        yield _styled(style, [{"t": "Para", "c": [image]}])
        yield _raw(self.macros.caption(figure, "Caption"))

    def _bullets(self, items: list[list[Item]], lang: str = "") -> _Node:
        runs = (_raw(self.macros.spans(spans, lang), "RawInline") for spans in items)
        block = "Para" if lang else "Plain"  # only a paragraph takes the style around it
        return {"t": "BulletList", "c": [[{"t": block, "c": [run]}] for run in runs]}


def _room_on_page_one(document: Document) -> float | None:
    """The height left for its figure; None if that is too little, and the page must run on."""
    room = pdf.room_on_page_one(document) - _SAFETY_MARGIN
    _, height = pictures.size(document.summary["figure"]["svg"])
    return room if room >= pages.SMALLEST_ON_PAGE_ONE * height else None


def _written(item: Item, macros: Any) -> list[_Node]:
    """What pandoc made of some Markdown, with its pictures and cross-references put back."""

    def restored(node: _Node) -> _Node:
        if node.get("t") != "RawInline" or node["c"][0] not in ("picture", "ref"):
            return node
        if node["c"][0] == "ref":
            return _raw(macros.spans([item["refs"][int(node["c"][1])]]), "RawInline")
        picture = item["pictures"][int(node["c"][1])]
        if not picture["svg"]:
            return {"t": "Str", "c": picture["alt"]}
        return _image(picture, picture["size"][0])

    return json.loads(item["ast"], object_hook=restored)["blocks"]


def _bookmark_name(anchor: str) -> str:
    """Word allows no hyphens, and only 40 characters."""
    return f"{anchor.replace('-', '_')[:31]}_{zlib.crc32(anchor.encode()):08x}"


def _raw(xml: str, kind: str = "RawBlock") -> _Node:
    return {"t": kind, "c": ["openxml", str(xml)]}


def _styled(style: str, blocks: list[_Node]) -> _Node:
    return {"t": "Div", "c": [["", [], [["custom-style", style]]], blocks]}


def _image(picture: Item, width: float) -> _Node:
    attributes = ["", [], [["width", f"{width / 72:.3f}in"]]]
    source = data_uri(typesetter.png(picture["svg"]), "image/png")
    return {"t": "Image", "c": [attributes, [{"t": "Str", "c": picture["alt"]}], [source, ""]]}
