"""An agency's Word template: the section that its body is in, and the width of its font."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from docx.opc.oxml import serialize_part_xml
from docx.oxml import parse_xml
from docx.oxml.ns import qn

from grilse.build.export import pages
from grilse.errors import InputError

_BODY, _STYLES, _THEME = "word/document.xml", "word/styles.xml", "word/theme/theme1.xml"
_NO_WIDER_THAN_ARIAL = "Arial|Helvetica|Times|Calibri|Cambria|Aptos|Liberation S|Garamond"


@dataclass(frozen=True)
class Template:
    """`width` and `height` are within the margins, in points."""

    file: Path
    width: float
    height: float
    has_wide_font: bool


@contextmanager
def opened(path: str) -> Iterator[Template]:
    """A copy with the body's section alone, since pandoc takes the first, often a cover's."""
    try:
        with zipfile.ZipFile(path) as original:
            parts = {name: original.read(name) for name in original.namelist()}
        document, styles = parse_xml(parts[_BODY]), parse_xml(parts[_STYLES])
        page = _keep_body_section(document, styles)
        font = _table_font(styles, parts.get(_THEME, b"").decode())
    except (OSError, KeyError, SyntaxError, ValueError, zipfile.BadZipFile) as error:
        raise InputError(
            f"The Word template {path} cannot be read ({error}). "
            "Give a .docx or .dotx file that Word can open."
        ) from None
    width = _between(page.page_width, page.left_margin, page.right_margin) or pages.WIDTH
    height = _between(page.page_height, page.top_margin, page.bottom_margin) or pages.HEIGHT
    with TemporaryDirectory() as folder:
        file = Path(folder, "template.docx")
        with zipfile.ZipFile(file, "w") as copy:
            for name, content in (parts | {_BODY: serialize_part_xml(document)}).items():
                copy.writestr(name, content)
        is_narrow = re.match(_NO_WIDER_THAN_ARIAL, font) and "Black" not in font
        yield Template(file, width, height, has_wide_font=not is_narrow)


def _keep_body_section(document: Any, styles: Any) -> Any:
    """Keep only the body's section, with the headers and footers that it inherits.

    That is the last one that is portrait, has no Roman page numbers and, unlike a back cover, has
    a heading. Where none is all three, the earlier of these count for more.
    """
    sections = document.sectPr_lst or [document.body.get_or_add_sectPr()]
    names = styles.xpath("w:style/w:name")
    headings = [it.getparent().styleId for it in names if it.val.lower().startswith("heading ")]
    used = (each for each in document.xpath("//w:pStyle") if each.val in headings)
    headed = [end for each in used for end in each.xpath("following::w:sectPr[1]")]
    body = max(
        reversed(sections),
        key=lambda section: (
            not section.xpath("w:pgSz[@w:orient='landscape']"),
            not section.xpath("w:pgNumType[contains(@w:fmt, 'Roman')]"),
            section in headed,
        ),
    )
    links = {
        (link.tag, link.get(qn("w:type"))): link
        for section in sections[: sections.index(body) + 1]
        for link in section.xpath("w:headerReference | w:footerReference")
    }
    for link in links.values():
        body.insert(0, link)
    document.body[:] = [body]
    return body


def _table_font(styles: Any, theme: str) -> str:
    """The font of the `Table Text` style, or of the style that it inherits from."""
    style = styles.get_by_name("Table Text")
    chain = [style] if style is not None else styles.xpath("w:style[w:name/@w:val='Normal']")
    while chain and chain[-1].base_style not in (None, *chain):
        chain.append(chain[-1].base_style)
    fonts = [font for style in chain for font in style.xpath("w:rPr/w:rFonts")]
    for font in [*fonts, *styles.xpath("w:docDefaults//w:rFonts")]:
        if role := font.get(qn("w:asciiTheme")):
            named = re.search(rf'{role[:5]}Font>\s*<a:latin typeface="([^"]*)', theme)
            return named[1] if named else ""
        if name := font.get(qn("w:ascii")):
            return name
    return "Times New Roman"  # Word's own default.


def _between(whole: Any, *margins: Any) -> float:
    return whole.pt - sum(72 if each is None else abs(each.pt) for each in margins) if whole else 0
