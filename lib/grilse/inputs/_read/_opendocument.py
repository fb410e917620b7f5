"""What calamine would miss in an ods file: its size, raised footnote marks, and errors."""

import io
import re
from xml.etree import ElementTree

from grilse.inputs._read._sheet import refuse_if_too_large
from grilse.inputs._read._superscripts import raised

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_STYLE = re.compile(
    rb'<style:style style:name="([^"]+)"[^>]*>\s*<style:text-properties[^>]*'
    rb'text-position="(?:super|[1-9])'
)
_SPAN = re.compile(rb'<text:span text:style-name="([^"]+)">[^<]*')
_ERROR = re.compile(rb'(?: office:string-value="")? calcext:value-type="error"')


def prepared(xml: bytes) -> bytes:
    _refuse_if_too_large(xml)
    styles = set(_STYLE.findall(xml))
    xml = _SPAN.sub(lambda span: raised(span[0]) if span[1] in styles else span[0], xml)
    return _ERROR.sub(b"", xml)  # so that the text, such as #REF!, is read


def _refuse_if_too_large(xml: bytes) -> None:
    """A few bytes can repeat a cell a million times. All the sheets are opened at once."""
    rows = height = width = cells = 0
    for _event, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag == f"{_TABLE}table-row":
            rows += _repeats(element, "rows")
            columns = 0
            for cell in element:
                columns += _repeats(cell, "columns")
                if len(cell) or any(name.endswith("}value-type") for name in cell.attrib):
                    height, width = rows, max(width, columns)
            element.clear()
        elif element.tag == f"{_TABLE}table":
            refuse_if_too_large(height, width, cells)
            rows, height, width, cells = 0, 0, 0, cells + height * width


def _repeats(element: ElementTree.Element, things: str) -> int:
    text = element.get(f"{_TABLE}number-{things}-repeated", "1")
    return int(text) if text.isdecimal() else 1
