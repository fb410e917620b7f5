"""What depends on where a river is. Newfoundland's defaults hold only on that island."""

import re
from dataclasses import dataclass

import pandas as pd

from grilse.inputs import Records

_ISLAND_CLOSURE = {"commercial_exploitation": 0.60, "moratorium_year": 1992}  # Res. Doc. 97/41
_ISLAND_AREAS = {*map(str, range(3, 14)), "14A"}  # 1, 2 and 14B are in Labrador


@dataclass(frozen=True)
class Closure:
    """The end of a commercial fishery. `defaults` names the figures that are Newfoundland's."""

    commercial_exploitation: float
    moratorium_year: int
    defaults: tuple[str, ...] = ()


def on_island(one: Records) -> bool:
    """Whether a river is bundled, or on the island by its fishing area or its position."""
    facts = one.facts
    area = re.sub(r"^(SFA|ZPS)?0*|\.0$", "", re.sub(r"[\s-]", "", facts["sfa"].upper()))
    return (
        area in _ISLAND_AREAS
        or _within_shores(facts["latitude"], facts["longitude"])
        or "bundled" in one.layer_names
    )


def closure(facts: pd.Series, island: bool, **parameters: float | None) -> Closure | None:
    """Each figure as set, or else the river's own, or else Newfoundland's.

    Off the island there is no closure unless one of its figures is given.
    """
    layers = (facts.reindex(list(_ISLAND_CLOSURE)), parameters)
    given: dict = {name: v for layer in layers for name, v in layer.items() if pd.notna(v)}
    used: dict = _ISLAND_CLOSURE | given
    if not (island or given) or not used["commercial_exploitation"]:
        return None
    defaults = tuple(name for name in _ISLAND_CLOSURE if name not in given)
    return Closure(float(used["commercial_exploitation"]), int(used["moratorium_year"]), defaults)


def _within_shores(latitude: float, longitude: float) -> bool:
    """Whether a position is in the island's box, but not in Labrador or St Pierre and Miquelon."""
    mid_strait = 51.38 + 0.42 * (longitude + 56.8)
    in_box = 46.5 <= latitude <= min(mid_strait, 51.7) and -59.5 <= longitude <= -52.5
    return bool(in_box and not (latitude < 47.2 and longitude < -56.1))


def figures(closure: Closure | None) -> dict:
    """A closure as the methods' arguments. No fishery is given as a rate of 0 until year 0."""
    return {
        "commercial_exploitation": closure.commercial_exploitation if closure else 0.0,
        "moratorium_year": closure.moratorium_year if closure else 0,
    }
