"""The scorecard as `grilse verify` last wrote it for this release."""

from grilse._paths import SCORECARD
from grilse.documents import DOCUMENTS

CLASSES = ("reproduced", "explained", "carried", "unexplained", "needs unprinted data")


def recorded() -> str:
    """Its Markdown."""
    return SCORECARD.read_text(encoding="utf-8") if SCORECARD.is_file() else ""


def totals() -> dict[str, dict[str, int]]:
    """The count of each class, by document number."""
    return {
        number: {name: _count(row[name]) for name in CLASSES} for number, row in _rows().items()
    }


def headlines() -> dict[str, tuple[int, int]]:
    """How many of an abstract's numbers and verdicts are reproduced, and how many it has."""
    pairs = {number: row["abstract"].split(" of ") for number, row in _rows().items()}
    return {number: (_count(some), _count(of)) for number, (some, of) in pairs.items()}


def _rows() -> dict[str, dict[str, str]]:
    """The documents' rows of the opening table, by its heads."""
    numbers = {document.number for document in DOCUMENTS.values()}
    lines = [line for line in recorded().split("\n## ")[0].splitlines() if line.startswith("|")]
    rows = [[cell.strip() for cell in line.strip("|").split("|")] for line in lines]
    return {
        row[0]: dict(zip(map(str.lower, rows[0]), row, strict=True))
        for row in rows
        if row[0] in numbers
    }


def _count(text: str) -> int:
    return int(text.replace(",", ""))
