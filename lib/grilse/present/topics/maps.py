"""The island, and rivers on it."""

import math
from dataclasses import replace

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from grilse import inputs
from grilse.assessment import Assessment
from grilse.present import style, words
from grilse.present.labels import label_points
from grilse.present.language import N_, _
from grilse.present.style import Chart

CREDIT = N_("Coastline: Natural Earth.")
_WEST, _EAST, _SOUTH, _NORTH = -60.0, -52.0, 46.3, 51.9


def chart(stock: Assessment) -> Chart | None:
    """Where the river is, if that is on the island."""
    if on_island(stock.records.rivers).empty:
        return None
    caption = _("Where {river} is. {credit}", river=stock.river, credit=_(CREDIT))
    return replace(locator(stock.records.rivers), caption=caption)


def on_island(rivers: pd.DataFrame) -> pd.DataFrame:
    """The rows of the `rivers` table that the map can show."""
    inside = rivers["longitude"].between(_WEST, _EAST) & rivers["latitude"].between(_SOUTH, _NORTH)
    return rivers[inside]


def island(height: float = 4.4) -> tuple[Figure, Axes]:
    """An empty map, with longitude along x and latitude along y."""
    figure, (ax,) = style.panels(height=height, width=min(1.05 * height, style.WIDTH))
    look: dict = {"facecolor": style.PALE, "edgecolor": style.GREY, "linewidth": 0.35}
    ax.add_collection(PolyCollection(inputs.coastline(), **look))
    ax.set(xlim=(_WEST, _EAST), ylim=(_SOUTH, _NORTH))
    ax.set_aspect(1 / math.cos(math.radians((_SOUTH + _NORTH) / 2)))
    ax.set_xticks(
        range(-59, -52, 2), [_("{degrees}°W", degrees=west) for west in range(59, 52, -2)]
    )
    ax.set_yticks(range(47, 52), [_("{degrees}°N", degrees=north) for north in range(47, 52)])
    ax.spines[:].set_visible(True)
    return figure, ax


def locator(rivers: pd.DataFrame) -> Chart:
    """Rows of the `rivers` table, named on the map. An approximate position is left hollow."""
    rivers = on_island(rivers)
    figure, ax = island(5.2 if len(rivers) > 2 else 3.8)
    rough = rivers["position"] == "approximate"
    for rows, face, label in (
        (rivers[~rough], style.ACCENT, None),
        (rivers[rough], "white", _("Approximate position")),
    ):
        if len(rows):
            look: dict = {"facecolor": face, "edgecolor": style.ACCENT, "s": 24, "zorder": 3}
            ax.scatter(rows["longitude"], rows["latitude"], label=label, **look)
    ax.apply_aspect()
    places = {row.river: (row.longitude, row.latitude) for row in rivers.itertuples()}
    label_points(ax, places, size=7.5)
    style.legend(figure)
    found = words.listed(
        _(
            "{river} at {north}°N {west}°W",
            river=name,
            north=words.number(y, 1),
            west=words.number(-x, 1),
        )
        for name, (x, y) in places.items()
    )
    alt = _("The island of Newfoundland, showing {rivers}.", rivers=found or _("no river"))
    return Chart(figure, alt)
