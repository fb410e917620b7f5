"""One river, from counts to advice: the only place where the methods are chained for any river.

stock = grilse.assess("Middle Brook", data="counts.xlsx", year=1995)
stock.returns, stock.spawners, stock.eggs, stock.status
"""

from collections.abc import Mapping
from os import PathLike
from typing import Any

from grilse import inputs
from grilse._project import by_hand
from grilse.assessment import _assumptions
from grilse.assessment._assessment import Assessment

__all__ = ["Assessment", "assess"]


def assess(
    river: str,
    settings: Mapping[str, Any] | None = None,
    *,
    project: str | PathLike[str] | None = None,
    **parameters: Any,
) -> Assessment:
    """Assess `river`, with any of the river notebook's `parameters`, such as `year` and `data`.

    A notebook passes its checked `settings`, of which those that bear on an assessment are taken.
    `project` is a project's folder, whose data and settings fill in whatever is not given.
    """
    known = {name: value for name, value in (settings or {}).items() if name in _assumptions.NAMES}
    values = _assumptions.checked(known | parameters)
    if project is not None:
        given = {name: values[name] for name in known | parameters}
        built = by_hand.river_values(project, given | {"river": river})
        values |= {name: built[name] for name in values if name in built and name not in given}
    data, year = values.pop("data"), values.pop("year")
    return Assessment(inputs.load(data=data, year=year, river=river), river, **values)
