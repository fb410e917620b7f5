"""The front page's map and sparklines, as SVG coordinates."""

import json
import math
from collections.abc import Sequence
from typing import Any

from grilse._paths import DATA

_WEST, _EAST, _SOUTH, _NORTH = -59.7, -52.4, 46.5, 51.8  # the island of Newfoundland
_PER_DEGREE = 100  # of latitude; one of longitude is shorter by the cosine
_SHORTENING = math.cos(math.radians((_SOUTH + _NORTH) / 2))
_SPARK_WIDTH, _SPARK_HEIGHT = 110, 22


def locator(rivers: list[dict[str, Any]]) -> dict[str, Any]:
    """The `coast` as a path, and `marks` of (river, x, y) for the rivers that lie on the map."""
    outline = json.loads((DATA / "common" / "coastline.geojson").read_bytes())
    rings = (ring for polygon in outline["geometry"]["coordinates"] for ring in polygon)
    coast = "".join("M" + " ".join("{},{}".format(*_place(*at)) for at in r) + "Z" for r in rings)
    marks = [
        (river, *_place(river["longitude"], river["latitude"]))
        for river in rivers
        if _WEST < (river["longitude"] or 0) < _EAST and _SOUTH < (river["latitude"] or 0) < _NORTH
    ]
    width, height = _place(_EAST, _SOUTH)
    return {"coast": coast, "marks": marks, "width": width, "height": height}


def sparkline(series: Sequence[Sequence[Any]]) -> dict[str, Any] | None:
    """[year, value] pairs as a `path` on a scale from zero, broken where years are missing."""
    known = {int(year): value for year, value in series if value is not None}
    if not known:
        return None
    first, last, highest = min(known), max(known), max(known.values())
    path = ""
    for year, value in sorted(known.items()):
        x = round(_SPARK_WIDTH * ((year - first) / (last - first) if last > first else 1), 1)
        y = round(_SPARK_HEIGHT * (1 - value / (highest or 1)), 1)
        path += f"L{x},{y}" if year - 1 in known else f"M{x},{y}h0"  # h0: a lone year is a dot
    return {"path": path, "end": (x, y), "first": first, "last": last, "highest": highest}


def _place(longitude: float, latitude: float) -> tuple[float, float]:
    x, y = (longitude - _WEST) * _SHORTENING, _NORTH - latitude
    return round(x * _PER_DEGREE, 1), round(y * _PER_DEGREE, 1)
