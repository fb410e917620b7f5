"""The island, and rivers on it or elsewhere."""

import math
from dataclasses import replace

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from grilse import inputs
from grilse._wording import bounds
from grilse.assessment import Assessment
from grilse.assessment.region import Region
from grilse.present import style, words
from grilse.present.labels import label_points
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.topics.region import in_zones, label
from grilse.present.topics.region import rivers as river_count

CREDIT = N_("Coastline: Natural Earth.")
_WEST, _EAST, _SOUTH, _NORTH = -60.0, -52.0, 46.3, 51.9
_SHAPES = {"critical": "v", "cautious": "D", "healthy": "o"}  # as on the front page
_MOST_LABELS = 30
_WIDER = 1.4  # a region's map is this much wider than tall, to leave room for names


def chart(stock: Assessment) -> Chart | None:
    """Where the river is, if that is on the island."""
    if on_island(stock.records.rivers).empty:
        return None
    caption = _("Location of {river}. {credit}", river=stock.river, credit=_(CREDIT))
    return replace(_located(stock.records.rivers, height=2.2, named=False), caption=caption)


def on_island(rivers: pd.DataFrame) -> pd.DataFrame:
    """The rows of the `rivers` table that the map can show."""
    inside = rivers["longitude"].between(_WEST, _EAST) & rivers["latitude"].between(_SOUTH, _NORTH)
    return rivers[inside]


def island(height: float = 4.4) -> tuple[Figure, Axes]:
    """An empty map, with longitude along x and latitude along y."""
    figure, (ax,) = style.panels(height=height, width=min(1.05 * height, style.WIDTH))
    _coast(ax)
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
    return _located(rivers, height=5.2 if len(rivers) > 2 else 3.8)


def _located(rivers: pd.DataFrame, height: float, named: bool = True) -> Chart:
    figure, ax = island(height)
    rough = rivers["position"] == "approximate"
    for rows, face, text in (
        (rivers[~rough], style.ACCENT, None),
        (rivers[rough], "white", _("Approximate position")),
    ):
        if len(rows):
            look: dict = {"facecolor": face, "edgecolor": style.ACCENT, "s": 24, "zorder": 3}
            ax.scatter(rows["longitude"], rows["latitude"], label=text, **look)
    ax.apply_aspect()
    places = {row.river: (row.longitude, row.latitude) for row in rivers.itertuples()}
    if named:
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


def by_zone(region: Region) -> Chart | None:
    """The rivers assessed, each marked with its zone. Only Newfoundland has a coastline."""
    assessed = region.status[region.status["assessed"]]
    placed = assessed.dropna(subset=["latitude", "longitude"])
    if placed.empty:
        return None
    figure, (ax,) = style.panels(height=3.0 if region.season else 3.4)
    _frame(ax, placed)
    _mark_zones(ax, placed)
    figure.legend(loc="outside right center", title=_("Zone in {year}", year=region.year))
    if len(placed) <= _MOST_LABELS:
        figure.draw_without_rendering()  # the names go where there is room on the page
        places = {label(row.Index): (row.longitude, row.latitude) for row in placed.itertuples()}
        label_points(ax, places, size=6)
    caption = [_("The rivers assessed in {year}, by zone.", year=region.year)]
    if unplaced := len(assessed) - len(placed):
        caption.append(_("There is no position for {rivers}.", rivers=river_count(unplaced)))
    if len(on_island(placed)):
        caption.append(_(CREDIT))
    certain = placed.loc[placed["zone_bound"] == "", "zone"].value_counts()
    alt = _("A map of {rivers}: {tally}.", rivers=river_count(len(placed)), tally=in_zones(certain))
    return Chart(figure, alt, " ".join(caption))


def _coast(ax: Axes) -> None:
    look: dict = {"facecolor": style.PALE, "edgecolor": style.GREY, "linewidth": 0.35}
    ax.add_collection(PolyCollection(inputs.coastline(), **look))


def _frame(ax: Axes, rivers: pd.DataFrame) -> None:
    """Take in every river, and the whole island if any is on it."""
    east, north = list(rivers["longitude"]), list(rivers["latitude"])
    if len(on_island(rivers)):
        _coast(ax)
        east, north = [*east, -59.4, -52.6], [*north, 46.7, 51.6]
    x, y = (min(east) + max(east)) / 2, (min(north) + max(north)) / 2
    stretch = 1 / max(math.cos(math.radians(y)), 0.1)
    half = 0.56 * max(max(north) - min(north), (max(east) - min(east)) / stretch / _WIDER, 0.5)
    across = half * stretch * _WIDER
    ax.set(xlim=(x - across, x + across), ylim=(y - half, y + half), aspect=stretch)
    ax.locator_params(nbins=5, steps=[1, 2, 5, 10])
    ax.xaxis.set_major_formatter(lambda at, _n: _degrees(at, N_("{degrees}°E"), N_("{degrees}°W")))
    ax.yaxis.set_major_formatter(lambda at, _n: _degrees(at, N_("{degrees}°N"), N_("{degrees}°S")))
    ax.tick_params(labelsize=6.5)
    ax.spines[:].set_visible(True)


def _degrees(value: float, positive: str, negative: str) -> str:
    return _(negative if value < 0 else positive, degrees=words.exact(round(abs(value), 6)))


def _mark_zones(ax: Axes, rivers: pd.DataFrame) -> None:
    size = 36 if len(rivers) <= _MOST_LABELS else 12
    certain = rivers["zone"].where(rivers["zone_bound"] == "")
    marks = [
        *(
            (certain == zone, bounds.zone(zone), shape, style.ZONE_COLOURS[zone], size)
            for zone, shape in _SHAPES.items()
        ),
        (certain.isna(), _("Zone uncertain"), "s", "#B5B5B5", 0.7 * size),
        (certain == "", _("No zone"), "o", "white", 0.45 * size),
    ]
    for some, text, shape, colour, area in marks:
        if some.any():
            look: dict = {"facecolor": colour, "edgecolor": style.INK, "linewidth": 0.5}
            x, y = rivers.loc[some, ["longitude", "latitude"]].to_numpy().T
            ax.scatter(x, y, s=area, marker=shape, label=text, zorder=3, **look)
