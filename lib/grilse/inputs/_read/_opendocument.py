"""What calamine would miss in an ods file: its size, raised footnote marks, and errors."""

import io
import re
from collections.abc import Iterator
from xml.etree import ElementTree

from grilse.inputs._read._sheet import refuse_if_too_large, refuse_if_too_many_bytes
from grilse.inputs._read._superscripts import raised

_TABLE, _TEXT, _OFFICE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "text", "office")
)
_BYTES_PER_CELL = 25  # as in xlsx at the least, so that ods has the same size limit
_STYLE = re.compile(
    rb'<style:style style:name="([^"]+)"[^>]*>\s*<style:text-properties[^>]*'
    rb'text-position="(?:super|[1-9])'
)
_SPAN = re.compile(rb'<text:span text:style-name="([^"]+)">[^<]*')
_ERROR = re.compile(rb'(?: office:string-value="")? calcext:value-type="error"')


def prepared(xml: bytes) -> bytes:
    refuse_if_too_large(_extents(xml), len(xml))
    styles = set(_STYLE.findall(xml))
    xml = _SPAN.sub(lambda span: raised(span[0]) if span[1] in styles else span[0], xml)
    return _ERROR.sub(b"", xml)  # so that the text, such as #REF!, is read


def _extents(xml: bytes) -> Iterator[tuple[int, int]]:
    """Each sheet's rows and columns. A few bytes can repeat a cell's text a million times."""
    rows = height = width = size = 0
    for _event, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag == f"{_TABLE}table-row":
            rows += (down := _repeats(element, f"{_TABLE}number-rows-repeated"))
            columns = 0
            for cell in element:
                columns += (across := _repeats(cell, f"{_TABLE}number-columns-repeated"))
                if len(cell) or any(name.endswith("}value-type") for name in cell.attrib):
                    height, width = rows, max(width, columns)
                    size += down * across * (_BYTES_PER_CELL + _length(cell))
            element.clear()
        elif element.tag == f"{_TABLE}table":
            yield height, width
            rows = height = width = 0
    refuse_if_too_many_bytes(size, " with its repeated cells written out")


def _length(cell: ElementTree.Element) -> int:
    spaces = sum(_repeats(each, f"{_TEXT}c") for each in cell.iter(f"{_TEXT}s"))
    return spaces + sum(map(len, cell.itertext())) + len(cell.get(f"{_OFFICE}string-value", ""))


def _repeats(element: ElementTree.Element, attribute: str) -> int:
    text = element.get(attribute, "1")
    return int(text[:20]) if text.isdecimal() else 1
