"""A Word document's styles, page and properties: ours, or those of an agency's template."""

import datetime
import io
from typing import Any

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Inches

from grilse.build.export.templating import template

_LONGEST_PROPERTY = 255
_STYLE_USES = [qn(f"w:{kind}Style") for kind in ("p", "r", "tbl")]


def finished(plain: bytes, title: dict[str, Any], *, is_ours: bool) -> bytes:
    """pandoc's document with its properties, and with our look unless it has an agency's."""
    word = docx.Document(io.BytesIO(plain))
    _describe(word.core_properties, title)
    for in_cell in word.element.xpath("//w:pStyle[@w:val='Compact'][ancestor::w:tc]"):
        in_cell.set(qn("w:val"), "TableText")
    # pandoc gives a paragraph after a heading a style of its own, and computed prose has none such.
    ids = {(style.name_val or "").lower(): style.styleId for style in word.styles.element.style_lst}
    for use in word.element.iter(qn("w:pStyle")):
        if use.get(qn("w:val")) == ids.get("first paragraph", "FirstParagraph"):
            use.set(qn("w:val"), "BodyText")
    defaults, *styles = parse_xml(template("word-styles.xml").render())
    if is_ours:
        _replace_styles(word.styles.element, defaults, styles)
        _lay_out(word.sections[0], title["title"])
    else:
        _add_missing_styles(word, styles)
    for number, bookmark in enumerate(word.element.xpath("//w:bookmarkStart")):
        for end in (bookmark, next(bookmark.itersiblings(qn("w:bookmarkEnd")))):
            end.set(qn("w:id"), str(number))
    for picture in word.element.xpath("//pic:cNvPr"):
        picture.set("descr", "")  # pandoc repeats the whole data URI here; the alt text is above it
    saved = io.BytesIO()
    word.save(saved)
    return saved.getvalue()


def _describe(properties: Any, title: dict[str, Any]) -> None:
    values = {
        "title": title["title"],
        "author": "; ".join(title["authors"]),
        "subject": title["affiliation"],
        "identifier": title["document_number"],
        "keywords": title["issued"],
        "language": f"{title['lang']}-CA",
    }
    for name, value in values.items():
        setattr(properties, name, value[:_LONGEST_PROPERTY])
    if title["iso_date"]:  # at noon, so that it is the same day in Canada's time zones
        properties.created = datetime.datetime.fromisoformat(f"{title['iso_date']}T12:00Z")


def _replace_styles(styles: Any, defaults: Any, ours: list[Any]) -> None:
    styles.replace(styles.find(qn("w:docDefaults")), defaults)
    for style in ours:
        if (old := styles.get_by_id(style.styleId)) is not None:
            styles.remove(old)
        styles.append(style)


def _add_missing_styles(word: Any, ours: list[Any]) -> None:
    """Styles are matched by name, since a French Word calls "heading 1" Titre1 in the file."""
    styles = word.styles.element
    for stub in styles.xpath("w:style[@w:customStyle and not(w:pPr or w:rPr or w:tblPr)]"):
        if stub.name_val in ("Figure", "Picture", "Summary Point"):  # pandoc's stand-ins for ours
            styles.remove(stub)
    existing = {(style.name_val or "").lower(): style.styleId for style in styles.style_lst}
    ids = {style.styleId: existing.get(style.name_val.lower(), style.styleId) for style in ours}
    ids["Normal"] = existing.get("normal", "Normal")
    added = [style for style in ours if style.name_val.lower() not in existing]
    styles.extend(added)
    links = [link for style in added for link in style.xpath("w:basedOn | w:next")]
    for use in [*word.element.iter(*_STYLE_USES), *links]:
        use.set(qn("w:val"), ids.get(use.get(qn("w:val")), use.get(qn("w:val"))))


def _lay_out(page: Any, running_title: str) -> None:
    page.page_width, page.page_height = Inches(8.5), Inches(11)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Inches(1)
    page.header_distance = page.footer_distance = Inches(0.5)
    page.gutter = Inches(0)
    page.different_first_page_header_footer = True
    page.header.paragraphs[0].text = running_title
    macros: Any = template("word.xml").make_module({"WIDTH": 0})
    page.footer.paragraphs[0]._p.extend(parse_xml(str(macros.page_number())))
