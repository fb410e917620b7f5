"""The report as a Word document.

pandoc writes the prose, equations and pictures. Tables, captions and computed text are Word's
own XML, from templates/word.xml, since pandoc cannot set their rules, widths and styles.
"""

import io
import json
import zlib
from collections.abc import Iterator
from typing import Any

from grilse.build.export import columns, markdown, pictures, typesetter
from grilse.build.export.document import Document, Item
from grilse.build.export.pages import WIDTH
from grilse.build.export.templating import data_uri, template

_Node = dict[str, Any]  # of pandoc's syntax tree
_API_VERSION = [1, 23]
_WIDER = 1.1  # Times New Roman against the PDF's font, in which tables are measured


def render(document: Document) -> bytes:
    ruler = columns.Ruler.of(document.all("table"), _WIDER)
    helpers = {"columns": columns, "ruler": ruler, "bookmark_name": _bookmark_name}
    macros: Any = template("word.xml").make_module(helpers)
    blocks = [_raw(macros.front_matter(document)), *_body(document, macros, ruler)]
    tree = {"pandoc-api-version": _API_VERSION, "meta": {}, "blocks": blocks}
    plain = markdown.pandoc(json.dumps(tree), "--from=json", "--to=docx", "--output=-")
    return _styled(plain, document.title["title"], macros)


def _body(document: Document, macros: Any, ruler: columns.Ruler) -> Iterator[_Node]:
    pngs = iter(typesetter.pngs(tuple(figure["svg"] for figure in document.all("figure"))))
    for item in document.body:
        match item["kind"]:
            case "prose":
                yield from json.loads(item["ast"])["blocks"]
            case "equation":
                yield _raw(macros.before_equation())
                yield from json.loads(item["ast"])["blocks"]
                yield _raw(macros.after_equation(item["number"]))
            case "table":
                yield _raw(macros.table(item, columns.fit(item, WIDTH, ruler)))
            case "figure":
                yield _picture(item, next(pngs))
                yield _raw(macros.caption(item, "Caption"))
            case "bullets":
                runs = (_raw(macros.spans(spans), "RawInline") for spans in item["items"])
                yield {"t": "BulletList", "c": [[{"t": "Plain", "c": [run]}] for run in runs]}
            case _:
                yield _raw(macros.text(item))


def _bookmark_name(anchor: str) -> str:
    """Word allows no hyphens, and only 40 characters."""
    return f"{anchor.replace('-', '_')[:31]}_{zlib.crc32(anchor.encode()):08x}"


def _raw(xml: str, kind: str = "RawBlock") -> _Node:
    return {"t": kind, "c": ["openxml", str(xml)]}


def _picture(figure: Item, png: bytes) -> _Node:
    width = [["width", f"{pictures.size(figure['svg'])[0] / 72:.3f}in"]]
    alt = [{"t": "Str", "c": figure["alt"]}]
    image = {"t": "Image", "c": [["", [], width], alt, [data_uri(png, "image/png"), ""]]}
    style = ["", [], [["custom-style", "Figure"]]]
    return {"t": "Div", "c": [style, [{"t": "Para", "c": [image]}]]}


def _styled(plain: bytes, title: str, macros: Any) -> bytes:
    """Give pandoc's document our page, styles, running title and page numbers."""
    import docx  # only a build that asks for Word pays for it
    from docx.oxml import parse_xml
    from docx.oxml.ns import qn
    from docx.shared import Inches

    word = docx.Document(io.BytesIO(plain))
    word.core_properties.title, word.core_properties.language = title[:255], "en-CA"
    styles = word.styles.element
    defaults, *ours = parse_xml(template("word-styles.xml").render())
    styles.replace(styles.find(qn("w:docDefaults")), defaults)
    for style in ours:
        if (old := styles.get_by_id(style.styleId)) is not None:
            styles.remove(old)
        styles.append(style)
    for number, bookmark in enumerate(word.element.xpath("//w:bookmarkStart")):
        for end in (bookmark, next(bookmark.itersiblings(qn("w:bookmarkEnd")))):
            end.set(qn("w:id"), str(number))
    for picture in word.element.xpath("//pic:cNvPr"):
        picture.set("descr", "")  # pandoc repeats the whole data URI here; the alt text is above it
    page = word.sections[0]
    page.page_width, page.page_height = Inches(8.5), Inches(11)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Inches(1)
    page.header_distance = page.footer_distance = Inches(0.5)
    page.gutter = Inches(0)
    page.different_first_page_header_footer = True
    page.header.paragraphs[0].text = title
    page.footer.paragraphs[0]._p.extend(parse_xml(str(macros.page_number())))
    saved = io.BytesIO()
    word.save(saved)
    return saved.getvalue()
