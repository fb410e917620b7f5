"""The Jinja templates, which escape all text unless told otherwise."""

import base64
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from grilse._wording.language import _, current

TEMPLATES = Path(__file__).with_name("templates")
_FONTS = Path(__file__).with_name("fonts")


def data_uri(content: str | bytes, mime: str) -> str:
    encoded = base64.b64encode(content.encode() if isinstance(content, str) else content)
    return f"data:{mime};base64,{encoded.decode()}"


def wording() -> dict[str, str]:
    """The templates' own words, in the current language."""
    return {
        "contents": _("Contents"),
        "continued": _("Continued."),
        "download": _("Download CSV"),
        "footnotes": _("Footnotes"),
        "table": _("Table"),
    }


@cache
def _font(name: str) -> str:
    return data_uri((_FONTS / f"{name}.woff2").read_bytes(), "font/woff2")


_environment = Environment(
    loader=FileSystemLoader(TEMPLATES),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_environment.filters["data_uri"] = data_uri
_environment.globals.update(font=_font, wording=wording, current_language=current)
template = _environment.get_template
