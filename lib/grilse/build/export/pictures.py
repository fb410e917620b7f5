"""Every figure is an SVG: its size, its fonts, and the wrapping of a user's bitmap in one."""

import base64
import io
import re
import warnings
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from html import unescape
from pathlib import Path
from typing import Any
from urllib.parse import unquote, unquote_to_bytes
from xml.etree import ElementTree

from grilse._wording.language import _
from grilse.build.export.templating import data_uri

WIDTH = r"((?=[\d.]*[1-9])\d*\.?\d+)(%|px|pt|in|cm|mm|)"
_POINTS = {"pt": 1.0, "px": 0.75, "": 0.75, "in": 72.0, "cm": 72 / 2.54, "mm": 72 / 25.4}
_WIDEST, _TALLEST = 468.0, 576.0  # 6.5 by 8 inches
_MOST_PIXELS = (1950, 2400)  # the same, at 300 an inch
_MOST_MEGABYTES, _MOST_MEGAPIXELS = 50, 150  # of a picture that is read
_LINK = re.compile(
    r"""(?s)<!--.*?-->|(?P<tag><(?:\w+:)?(?:image|feImage)\b[^>]*?\s(?:\w+:)?href\s*=\s*)"""
    r"""(?P<quote>["'])(?!data:|#)(?P<address>[^"]*?)(?P=quote)"""
)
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
        svg = _from_file(read(folder / address))
    return at_width(svg, picture["width"])


def read(path: Path, within: tuple[Path, ...] = ()) -> bytes:
    """A picture's file, validated. The pictures that an SVG links to are embedded in it."""

    def embedded(link: re.Match[str]) -> str:
        if not link["address"]:
            return link[0]
        if re.match("https?:", link["address"]):
            raise Unreadable(f"it links to {link['address']}, and a report fetches nothing")
        try:
            svg = _from_file(read(_linked_file(path, link), (*within, path.resolve())))
        except Unreadable as cause:
            raise Unreadable(f"it links to {link['address']}, and {cause}") from None
        return f'{link["tag"]}"{data_uri(svg, "image/svg+xml")}"'

    content = _content(path)
    if path.resolve() in within:
        raise Unreadable("it links to itself")
    if svg := _as_text(content):
        content = _LINK.sub(embedded, svg).encode()
    _from_file(content)
    return content


def files_of(path: Path) -> list[Path]:
    """The picture's own file and, for an SVG, those that it links to."""
    files = {path.resolve(): path}
    for file in (waiting := [path]):
        with suppress(Unreadable):
            svg = _as_text(_content(file)) if file.suffix.lower() == ".svg" else ""
            found = (_linked_file(file, link) for link in _LINK.finditer(svg) if link["address"])
            waiting += [each for each in found if files.setdefault(each.resolve(), each) is each]
    return list(files.values())


def size_error(path: Path) -> str:
    """Why a picture's file is too large; empty if it is not. Only its header is read."""
    with suppress(OSError, ValueError):  # Other faults are named when it is read.
        if path.stat().st_size > _MOST_MEGABYTES * 1e6:
            return f"it is larger than the limit of {_MOST_MEGABYTES} MB"
        try:
            _opened(path).close()
        except Unreadable as cause:
            return str(cause)
    return ""


def at_width(svg: str, given: str) -> str:
    """Resize to a length, or a percentage of the text's width. Any other width is ignored."""
    if not (stated := re.fullmatch(WIDTH, given)):
        return svg
    width, height = size(svg)
    pixels = float(stated[1]) * _POINTS.get(stated[2], _WIDEST / 100) / _POINTS["px"]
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


def _content(path: Path) -> bytes:
    if cause := size_error(path):
        raise Unreadable(cause)
    try:
        return path.read_bytes()
    except (OSError, ValueError):
        raise Unreadable("it was not found") from None


def _linked_file(svg: Path, link: re.Match[str]) -> Path:
    address = re.sub(r"^file://(/(?=\w:))?", "", unquote(unescape(link["address"])))
    return svg.parent / address.replace("\\", "/")


def _as_text(content: bytes) -> str:
    """An SVG, from the encoding that it declares; nothing for a bitmap."""
    if not content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        return ""
    declared = re.match(rb"""<\?xml[^>]*encoding=["'](?!(?i:utf-8))([\w-]+)[^>]*>""", content)
    try:
        if declared:
            return content[declared.end() :].decode(declared[1].decode()).strip()
        return content.decode("utf-8-sig").strip()
    except (LookupError, ValueError):
        raise Unreadable("it is not in the encoding that it declares") from None


@lru_cache(maxsize=8)  # a picture is tried when it is read, and then shown
def _from_file(content: bytes) -> str:
    try:
        return _drawing(svg) if (svg := _as_text(content)) else _bitmap(content)
    except (OSError, ValueError, ZeroDivisionError, ElementTree.ParseError):
        raise Unreadable("it is damaged, or not a PNG, JPEG, GIF, WebP, TIFF or SVG") from None


def _drawing(svg: str) -> str:
    if ElementTree.fromstring(svg).tag == "svg":  # as HTML allows
        svg = svg.replace("<svg", f'<svg xmlns="{_SVG}"', 1)
    size(svg)  # raises now if the SVG has no size
    return svg


def _opened(file: Path | io.BytesIO) -> Any:
    """A bitmap whose pixels are not yet read."""
    from PIL import Image  # slow to import, and the bundled notebooks never need it

    with suppress(Image.DecompressionBombError), warnings.catch_warnings():
        warnings.simplefilter("ignore", Image.DecompressionBombWarning)
        picture = Image.open(file)
        if picture.width * picture.height <= _MOST_MEGAPIXELS * 1e6:
            return picture
        picture.close()
    raise Unreadable(f"it has more than the limit of {_MOST_MEGAPIXELS} million pixels")


def _bitmap(content: bytes) -> str:
    """A bitmap as an SVG, rotated by its EXIF tag and reduced to print resolution."""
    from PIL import ImageOps

    original = _opened(io.BytesIO(content))
    kind = "jpeg" if original.format in ("JPEG", "MPO") else "png"
    picture = ImageOps.exif_transpose(original)
    if picture.mode.startswith("I"):  # 16-bit grey, which `convert` would clip to white
        picture = picture.convert("I").point(lambda level: level / 257)
    picture = picture.convert("RGB" if kind == "jpeg" else "RGBA")
    picture.thumbnail(_MOST_PIXELS)
    saved = io.BytesIO()
    picture.save(saved, kind, quality=90)
    return _wrapped(f"image/{kind}", saved.getvalue(), *picture.size)


def _wrapped(mime: str, content: bytes, width: float, height: float) -> str:
    extent = f'width="{width:g}" height="{height:g}"'
    return (
        f'<svg xmlns="{_SVG}" {extent} viewBox="0 0 {width:g} {height:g}">'
        f'<image {extent} href="{data_uri(content, mime)}"/></svg>'
    )
