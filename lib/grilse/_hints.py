"""What to suggest in place of a misspelt name."""

import difflib
from collections.abc import Collection


def hint(name: str, known: Collection[str]) -> str:
    """A sentence with the nearest of the `known` names, or with all of them if none is near."""
    nearest = difflib.get_close_matches(name, known, n=2)
    return f"Did you mean {' or '.join(nearest)}?" if nearest else f"There are: {', '.join(known)}."
