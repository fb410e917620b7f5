"""Superscript footnote marks, which calamine would read as digits: 404² as 4042."""

import re
import zipfile

from grilse.inputs._text import SUPERSCRIPTS, fold

_RAISED = str.maketrans(fold(SUPERSCRIPTS), SUPERSCRIPTS)
_RUN = re.compile(rb"<((?:\w+:)?r)>.*?</\1>", re.DOTALL)
_IS_RAISED = re.compile(rb"""vertAlign val=["']superscript""")
_TEXT = re.compile(rb"(?<=>)[^<]+")
# A FONT record: its length, height, style, colour and weight, then 1 for superscript.
_RAISED_FONT = re.compile(rb"\x31\x00[\x10-\x90]\x00.{6}(?:\x90\x01|\xbc\x02)\x01\x00", re.DOTALL)


def raised(xml: bytes) -> bytes:
    """The text between the tags of `xml`, in superscript characters."""

    def raise_text(text: re.Match[bytes]) -> bytes:
        parts = re.split(r"(&#?\w+;)", text[0].decode(errors="replace"))
        return "".join(p if p.startswith("&") else p.translate(_RAISED) for p in parts).encode()

    return _TEXT.sub(raise_text, xml)


def in_xlsx(archive: zipfile.ZipFile) -> dict[str, bytes]:
    """The archive's parts that have superscript text, rewritten with Unicode superscripts."""
    names = (name for name in archive.namelist() if re.search(r"(?i)strings|worksheets/\w", name))
    parts = ((name, archive.read(name)) for name in names)
    return {
        name: _RUN.sub(lambda run: raised(run[0]) if _IS_RAISED.search(run[0]) else run[0], xml)
        for name, xml in parts
        if b"superscript" in xml
    }


def any_in_xls(content: bytes) -> bool:
    return bool(_RAISED_FONT.search(content))
