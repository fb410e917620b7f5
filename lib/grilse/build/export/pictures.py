"""Every figure is an SVG: its size, its fonts, and the wrapping of a user's bitmap in one."""

import base64
import io
import re
from collections.abc import Mapping
from typing import Any

_POINTS = {"pt": 1.0, "px": 0.75, "": 0.75, "in": 72.0, "cm": 72 / 2.54, "mm": 72 / 25.4}
_WIDEST, _TALLEST = 468.0, 576.0  # 6.5 by 8 inches


def figure(data: Mapping[str, Any], alt: str) -> dict[str, Any] | None:
    """An unnumbered figure from an output or attachment, if it holds a picture."""
    bitmap = next((mime for mime in ("image/png", "image/jpeg") if mime in data), None)
    if "image/svg+xml" in data:
        svg = "".join(data["image/svg+xml"])
        svg = svg if "<" in svg else base64.b64decode(svg).decode()  # as attachments are stored
    elif bitmap:
        svg = _wrapped(bitmap, "".join("".join(data[bitmap]).split()))
    else:
        return None
    alt = alt or "A picture pasted into the notebook"
    return {"kind": "figure", "name": "", "label": "", "caption": [], "alt": alt, "svg": svg}


def size(svg: str) -> tuple[float, float]:
    """Width and height on the page, in points."""
    root = svg[svg.find("<svg") :].partition(">")[0]
    stated = dict(re.findall(r"""\s(width|height|viewBox)=["']([^"']*)""", root))
    lengths = [re.fullmatch(r"([\d.]+)([a-z]*)", stated.get(s, "")) for s in ("width", "height")]
    if all(lengths):
        width, height = (float(m[1]) * _POINTS.get(m[2], 1) for m in lengths if m)
    else:
        width, height = map(float, re.split("[ ,]+", stated.get("viewBox", "0 0 468 312"))[2:4])
    scale = min(1, _WIDEST / width, _TALLEST / height)
    return width * scale, height * scale


def portable(svg: str) -> str:
    """Name a fallback of like widths, as Windows, macOS and phones lack DejaVu Sans."""
    return re.sub(r"""(style="[^"<>]*?'DejaVu Sans')(?=[;"])""", r"\1, Verdana, sans-serif", svg)


def _wrapped(mime: str, encoded: str) -> str:
    from PIL import Image  # slow to import, and the bundled notebooks never need it

    width, height = Image.open(io.BytesIO(base64.b64decode(encoded))).size
    extent = f'width="{width}" height="{height}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {extent} viewBox="0 0 {width} {height}">'
        f'<image {extent} href="data:{mime};base64,{encoded}"/></svg>'
    )
