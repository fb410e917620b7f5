"""Whether a working folder's notebook is still the copy that `grilse init` made."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path

_RECORD = ".originals.json"
# The first release kept no record of its copies.
_FIRST_RELEASE = {
    "eight_rivers.ipynb": "4f53d1b67036017d968e05ed189fac7d",
    "gander.ipynb": "1aeba4ab9efcf008d1d06d4d435568fb",
    "humber.ipynb": "f1ee9d80eeee26d872f205667ebdbfb4",
    "island.ipynb": "4ed49c15ece2fa5a04ed131783291824",
    "river.ipynb": "ec579deb9e4cea1fbad58270c3b50622",
    "trends.ipynb": "e96c4d2c4d3ecb39d6ee2970c9046eec",
}


def digest(path: Path) -> str:
    """A hash of the cells' sources, unchanged by running or saving. Empty if unreadable."""
    try:
        cells = [
            (cell["cell_type"], text, cell["metadata"].get("tags", []), cell.get("attachments", {}))
            for cell in json.loads(path.read_bytes())["cells"]
            if (text := "".join(cell["source"])).strip()
        ]
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return ""
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:32]


def remember(copies: list[Path]) -> None:
    """Record the hashes of these new copies, in a file beside them."""
    for path in copies:
        record = _recorded(path.parent) | {path.name: digest(path)}
        (path.parent / _RECORD).write_text(json.dumps(record, indent=1), encoding="utf-8")


def is_as_copied(path: Path) -> bool:
    return digest(path) in (_recorded(path.parent).get(path.name), _FIRST_RELEASE.get(path.name))


def _recorded(folder: Path) -> dict[str, str]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads((folder / _RECORD).read_bytes()))
    return {}
