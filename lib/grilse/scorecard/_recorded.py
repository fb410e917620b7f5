"""The scorecard as `grilse verify` last wrote it for this release."""

from grilse._paths import SCORECARD
from grilse.documents import DOCUMENTS

CLASSES = ("reproduced", "explained", "carried", "unexplained", "needs unprinted data")


def recorded() -> str:
    """Its Markdown."""
    return SCORECARD.read_text(encoding="utf-8") if SCORECARD.is_file() else ""


def totals() -> dict[str, dict[str, int]]:
    """The count of each class, by document number."""
    numbers = {document.number for document in DOCUMENTS.values()}
    opening = recorded().split("\n## ")[0]
    rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in opening.splitlines())
    return {
        row[0]: {name: int(n.replace(",", "")) for name, n in zip(CLASSES, row[2:], strict=False)}
        for row in rows
        if row[0] in numbers
    }
