"""Bring the French catalogue in step with the messages in the library and the notebooks.

python docs/make_catalogue.py    adds new messages, untranslated, and drops those no longer used
"""

import ast
import io
import json
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, pofile

from grilse.inputs._schema import TABLES

ROOT = Path(__file__).parents[1]
CATALOGUE = ROOT / "lib/grilse/present/locale/fr/messages.po"
TRANSLATED = ("river", "region")  # the documents stay in English, but for their résumés
FORMS = {"_": 1, "N_": 1, "plural": 2}


def sources() -> Iterator[str]:
    # `_released` is last, so that a message that it shares stays with its topic.
    for path in sorted((ROOT / "lib").rglob("*.py"), key=lambda p: ("_released" in p.parts, p)):
        yield path.read_text(encoding="utf-8")
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        for cell in json.loads(path.read_bytes())["cells"]:
            if cell["cell_type"] == "code":
                yield "".join(cell["source"]) + "\n"


def marked(code: str) -> Iterator[str | tuple[str, ...]]:
    """Babel's own extractor misses a message that fills the blank of another."""
    calls = [node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        forms = call.args[: FORMS.get(getattr(call.func, "id", ""), 0)]
        if forms and all(isinstance(form, ast.Constant) for form in forms):
            texts = tuple(ast.literal_eval(form) for form in forms)
            yield texts if len(texts) > 1 else texts[0]


def prose() -> Iterator[str]:
    for name in TRANSLATED:
        for cell in json.loads((ROOT / "notebooks" / f"{name}.ipynb").read_bytes())["cells"]:
            shown = "notebook-only" not in cell["metadata"].get("tags", [])
            if cell["cell_type"] == "markdown" and shown:
                yield "".join(cell["source"])


def units() -> list[str]:
    """What the data checks take from the tables' schemas."""
    checked = (c for table in TABLES.values() for c in table.columns.values() if c.usual or c.whole)
    return [text for column in checked for text in (column.unit, column.slip) if text]


def messages() -> list[str | tuple[str, ...]]:
    """Every message, in the order of the code. One with a plural is a pair."""
    found = (message for code in sources() for message in marked(code))
    return list(dict.fromkeys([*found, *units(), *prose()]))


def read() -> Catalog:
    with CATALOGUE.open("rb") as file:
        return pofile.read_po(file, "fr")


def update() -> None:
    old, new = read(), Catalog("fr")
    new.mime_headers = old.mime_headers
    for message in messages():
        known = old.get(message if isinstance(message, str) else message[0])
        new.add(message, known.string if known and known.id == message else None)
    for entry in new:
        entry.flags.clear()
    text = io.BytesIO()
    pofile.write_po(text, new, width=100, omit_header=True)
    header = CATALOGUE.read_bytes().split(b"\n\n")[0]
    CATALOGUE.write_bytes(header + b"\n\n" + text.getvalue().rstrip() + b"\n")


if __name__ == "__main__":
    update()
