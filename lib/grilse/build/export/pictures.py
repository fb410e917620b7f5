"""Every figure is an SVG: its size, its fonts, and the wrapping of a user's bitmap in one."""

import base64
import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import unquote, unquote_to_bytes
from xml.etree import ElementTree

from grilse._wording.language import _

_POINTS = {"pt": 1.0, "px": 0.75, "": 0.75, "in": 72.0, "cm": 72 / 2.54, "mm": 72 / 25.4}
_WIDEST, _TALLEST = 468.0, 576.0  # 6.5 by 8 inches
_MOST_PIXELS = (1950, 2400)  # the same, at 300 an inch
_SVG = "http://www.w3.org/2000/svg"


class Unreadable(Exception):
    """Why a picture cannot be shown."""


def figure(svg: str, alt: str = "") -> dict[str, Any]:
    """An unnumbered figure."""
    alt = alt or undescribed()
    return {"kind": "figure", "name": "", "label": "", "caption": [], "alt": alt, "svg": svg}


def undescribed() -> str:
    return _("A picture from the notebook")


def stored(data: Mapping[str, Any]) -> str:
    """The picture in an output or an attachment."""
    kinds = [mime for mime in ("image/svg+xml", *data) if mime in data and "image/" in mime]
    text = "".join(data[kinds[0]]) if kinds else ""
    return _from_file(text.encode() if "<" in text else _decoded(text))


def linked(picture: Mapping[str, str], attachments: Mapping[str, Any], folder: Path) -> str:
    """The picture at an `address` in Markdown or HTML, at any `width` that is given."""
    address = unquote(picture["address"])
    scheme, _colon, rest = address.partition(":")
    if scheme == "attachment" and rest in attachments:
        svg = stored(attachments[rest])
    elif scheme == "data":
        kind, _comma, text = picture["address"].partition(",")
        svg = _from_file(_decoded(text) if kind.endswith("base64") else unquote_to_bytes(text))
    elif "://" in address or address.startswith("//"):
        raise Unreadable("a report fetches nothing; save it beside the notebook")
    else:
        try:
            svg = _from_file((folder / address).read_bytes())
        except (OSError, ValueError):
            raise Unreadable("it was not found") from None
    return at_width(svg, picture["width"])


def at_width(svg: str, given: str) -> str:
    """In pixels, or as a percentage of the text's. Any other leaves the picture as it is."""
    if not (stated := re.fullmatch(r"([1-9]\d*)(%|px)?", given)):
        return svg
    width, height = size(svg)
    pixels = int(stated[1]) * (_WIDEST / _POINTS["px"] / 100 if stated[2] == "%" else 1)
    return _wrapped("image/svg+xml", svg.encode(), pixels, pixels * height / width)


def size(svg: str, widest: float = _WIDEST, tallest: float = _TALLEST) -> tuple[float, float]:
    """Width and height on the page, in points."""
    root = svg[svg.find("<svg") :].partition(">")[0]
    stated = dict(re.findall(r"""\s(width|height|viewBox)=["']([^"']*)""", root))
    lengths = [re.fullmatch(r"([\d.]+)([a-z]*)", stated.get(s, "")) for s in ("width", "height")]
    if all(lengths):
        width, height = (float(m[1]) * _POINTS.get(m[2], 1) for m in lengths if m)
    else:
        width, height = map(float, re.split("[ ,]+", stated.get("viewBox", "0 0 468 312"))[2:4])
    scale = min(1, widest / width, tallest / height)
    return width * scale, height * scale


def portable(svg: str) -> str:
    """Name a fallback of like widths, as Windows, macOS and phones lack DejaVu Sans."""
    return re.sub(r"""(style="[^"<>]*?'DejaVu Sans')(?=[;"])""", r"\1, Verdana, sans-serif", svg)


def _decoded(text: str) -> bytes:
    try:
        return base64.b64decode(text)
    except ValueError:
        return b""


def _from_file(content: bytes) -> str:
    try:
        is_text = content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<")
        return _drawing(content.decode("utf-8-sig").strip()) if is_text else _bitmap(content)
    except (OSError, ValueError, ZeroDivisionError, ElementTree.ParseError):
        raise Unreadable("it is damaged, or not a PNG, JPEG, GIF, WebP, TIFF or SVG") from None


def _drawing(svg: str) -> str:
    if ElementTree.fromstring(svg).tag == "svg":  # as HTML allows
        svg = svg.replace("<svg", f'<svg xmlns="{_SVG}"', 1)
    size(svg)  # to find out now if it has none
    return svg


def _bitmap(content: bytes) -> str:
    """Upright, whichever way the camera was held, and no finer than a printer can show."""
    from PIL import Image, ImageOps  # slow to import, and the bundled notebooks never need it

    original = Image.open(io.BytesIO(content))
    kind = "jpeg" if original.format in ("JPEG", "MPO") else "png"
    picture = ImageOps.exif_transpose(original).convert("RGB" if kind == "jpeg" else "RGBA")
    picture.thumbnail(_MOST_PIXELS)
    saved = io.BytesIO()
    picture.save(saved, kind, quality=90)
    return _wrapped(f"image/{kind}", saved.getvalue(), *picture.size)


def _wrapped(mime: str, content: bytes, width: float, height: float) -> str:
    extent = f'width="{width:g}" height="{height:g}"'
    return (
        f'<svg xmlns="{_SVG}" {extent} viewBox="0 0 {width:g} {height:g}">'
        f'<image {extent} href="data:{mime};base64,{base64.b64encode(content).decode()}"/></svg>'
    )
