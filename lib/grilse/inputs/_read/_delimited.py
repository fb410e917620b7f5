"""CSV and TSV files, in whatever encoding and with whatever delimiter they were saved."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import charset_normalizer
import numpy as np

from grilse._wording.deferred import _
from grilse.errors import InputError
from grilse.inputs import _headers
from grilse.inputs._read._sheet import Sheet, grid, refuse_if_too_large

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS code page 850"}
_ENGLISH_OR_FRENCH = re.compile("[\0-\x7fàâçéèêëîïôùûüœÀÂÇÉÈÊÎÔŒ’‘“”«»–—…°²±µ×\xa0]*")
_ROWS_AT_ONCE = 20_000


def read(label: str, content: bytes) -> Sheet:
    text, guessed_encoding = _decode(content)
    refuse_if_too_large([(max(text.count("\n"), text.count("\r")), 1)], len(text))
    sheet = Sheet(label, np.empty((0, 0), dtype=object), delimiter=_delimiter(text))
    if guessed_encoding:
        message = _(
            "The file is not UTF-8 and was read as {encoding}. If accents look wrong, save it as "
            '"CSV UTF-8".',
            encoding=guessed_encoding,
        )
        sheet.report("notice" if _ENGLISH_OR_FRENCH.fullmatch(text) else "warning", message)
    _fill(sheet, text)
    return sheet


def _decode(content: bytes) -> tuple[str, str]:
    """The text, and the name of its encoding if that had to be guessed."""
    unicode = _unicode_encoding(content)
    with suppress(UnicodeDecodeError):
        text = content.decode(unicode)
        if "\0" not in text.rstrip("\0"):
            return text, ""
    if unicode != "utf-8-sig" or b"\0" in content:
        raise InputError("It is not a text file, or is damaged. Save it again as CSV or xlsx.")
    return _decode_code_page(content.removeprefix(codecs.BOM_UTF8))


def _unicode_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # UTF-16 without its mark: in Latin text every other byte is zero.
    start = content[:200]
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if start[offset::2].count(0) > len(start) / 4 > start[1 - offset :: 2].count(0):
            return encoding
    return "utf-8-sig"


def _decode_code_page(content: bytes) -> tuple[str, str]:
    # A table has too few accents for a statistical guess, so the likely code pages come first.
    for encoding, name in _CODE_PAGES.items():
        with suppress(UnicodeDecodeError):
            text = "".join(_decode_line(line, encoding) for line in content.splitlines(True))
            if _ENGLISH_OR_FRENCH.fullmatch(text):
                return text, name
    if "é".encode() in content or "è".encode() in content:
        raise InputError('It is UTF-8 with damaged characters. Mend them and save as "CSV UTF-8".')
    matches = charset_normalizer.from_bytes(content)
    if any("cp1252" in match.could_be_from_charset for match in matches):
        return content.decode("cp1252"), "Windows-1252"
    if best := matches.best():
        return str(best), best.encoding
    raise InputError('Its encoding cannot be told. Save it as "CSV UTF-8".')


def _decode_line(line: bytes, code_page: str) -> str:
    """Rows pasted together from two files may differ in encoding."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode(code_page)


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _delimiter(text: str) -> str:
    """The delimiter under which some early row has the most known headers."""

    def fit(delimiter: str) -> tuple[int, int]:
        rows = list(islice(_rows(text[:100_000], delimiter), _headers.ROWS_SEARCHED))
        return max(map(_headers.recognised, rows), default=0), sum(map(len, rows))

    return max(",;\t|", key=fit)


def _fill(sheet: Sheet, text: str) -> None:
    reader, blocks, widest = _rows(text, sheet.delimiter), [], 0
    widths: list[int] = []
    try:
        while rows := list(islice(reader, _ROWS_AT_ONCE)):
            if '"' in text:
                _report_swallowed_rows(sheet, rows, len(widths))
            widths += map(len, rows)
            widest = max(widest, *map(len, rows))
            refuse_if_too_large([(len(widths), widest)], len(text))
            blocks.append(grid(rows))
    except csv.Error:
        raise InputError("A cell never ends. Look for a quotation mark left open.") from None
    sheet.widths = np.array(widths)
    sheet.cells = np.full((len(widths), widest), "", dtype=object)
    for number, block in enumerate(blocks):
        sheet.cells[number * _ROWS_AT_ONCE :][: len(block), : block.shape[1]] = block


def _report_swallowed_rows(sheet: Sheet, rows: list[list[str]], start: int) -> None:
    """Report an unclosed quotation mark, which makes the rows after it part of one cell."""
    for index, row in enumerate(rows, start):
        for line in "".join(row).splitlines()[1:]:
            fields = line.split(sheet.delimiter)
            if len(fields) >= max(2, len(row) - 1) and any(f.strip().isdigit() for f in fields):
                message = (
                    "A quotation mark opens here and takes in the next row. Close or remove it."
                )
                sheet.report("error", message, index)
                break
