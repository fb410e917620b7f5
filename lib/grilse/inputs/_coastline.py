"""The outline of Newfoundland (Natural Earth, public domain)."""

import json
from functools import cache

from grilse._paths import DATA


@cache
def coastline() -> list[list[list[float]]]:
    """Each island as a ring of [longitude, latitude] points."""
    feature = json.loads((DATA / "common" / "coastline.geojson").read_text(encoding="utf-8"))
    return [polygon[0] for polygon in feature["geometry"]["coordinates"]]
