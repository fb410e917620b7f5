"""Every river and year at a glance, and what the topics of a region share."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from numpy.typing import ArrayLike

from grilse.methods import bounds, requirement
from grilse.present import style, words
from grilse.present.language import N_, _, plural
from grilse.present.topics import eggs, sizes

_LETTERS = {"critical": N_("Cr"), "cautious": N_("Ca"), "healthy": N_("H")}
_MARKS = {"": "", bounds.AT_MOST: "≤", bounds.AT_LEAST: "≥", bounds.ROUGHLY: "~"}
_FACTORS = {N_("¼ or less"): -2, "½": -1, N_("Mean"): 0, "2 ×": 1, N_("4 × or more"): 2}
_MOST_NAMED = 8
_LONGEST_LABEL = 30  # characters
_PALE = 0.3  # of a zone's colour, where the zone is only a bound


def rivers(count: int) -> str:
    """`1 river`, `8 rivers`."""
    return plural("{count} river", "{count} rivers", count, count=words.number(count))


def named(names: Iterable[str], most: int = _MOST_NAMED) -> str:
    """The rivers by name; of more than `most`, the first few and how many more."""
    names = list(names)
    if len(names) <= most:
        return words.listed(names)
    rest = len(names) - most // 2
    others = plural("{count} other river", "{count} other rivers", rest, count=words.number(rest))
    return words.listed([*names[: most // 2], others])


def label(name: str, longest: int = _LONGEST_LABEL) -> str:
    """A name short enough for a chart. The end is kept, as it may be all that tells two apart."""
    return name if len(name) <= longest else f"{name[: longest - 9]}…{name[-8:]}"


def pages(name: str, names: Sequence[str], most: int) -> dict[str, list[str]]:
    """The rivers in equal parts of at most `most`, by the name of each part's figure."""
    parts = np.array_split(np.array(names, object), -(-len(names) // most)) if len(names) else []
    return {f"{name}-{n}" if n > 1 else name: list(part) for n, part in enumerate(parts, 1)}


def group(name: str, kind: str) -> str:
    """What a group of rivers is called."""
    if not name:
        return _("Not given")
    return _("SFA {sfa}", sfa=name) if kind == "sfa" else name


def one_size(by_river: pd.DataFrame) -> list[str]:
    """Notes on the rivers whose figures are of one `size` alone."""
    message = N_("The figures are of {salmon} alone in {rivers}.")
    return [
        _(message, salmon=sizes.salmon(size), rivers=named(some))
        for size in ("small", "large")
        if len(some := by_river.index[by_river["size"] == size])
    ]


def against_mean(percent: pd.DataFrame) -> style.Chart:
    """Returns as a percentage of each river's mean, with rivers as rows and years as columns."""
    figure, ax = _grid(percent, margin=1.3)
    # On a log scale, half the mean and twice the mean are equally far from it. A diverging scale
    # would make good and bad years alike in grey.
    doublings = np.log2(percent.clip(25, 400) / 100).to_numpy()
    cells = ax.pcolormesh(doublings, cmap="cividis", vmin=-2, vmax=2, edgecolor="white", lw=0.6)
    scale = figure.colorbar(cells, location="bottom", shrink=0.6, aspect=35, pad=0.02)
    scale.set_ticks(list(_FACTORS.values()), labels=list(map(_, _FACTORS)))
    scale.set_label(_("Returns against the river's own mean"))
    alt = _(
        "Heat map of returns against their mean in {rivers}, {years}. The median over rivers is "
        "{series}.",
        rivers=rivers(len(percent)),
        years=words.span(percent.columns),
        series=style.describe(percent.median(), unit="%"),
    )
    return style.Chart(figure, alt)


def zones(percent: pd.DataFrame, upper_bound: pd.DataFrame) -> style.Chart:
    """`zone_grid` from percent of requirement, which is a maximum where `upper_bound` is true."""
    at_most = upper_bound.reindex_like(percent).eq(True).map({True: bounds.AT_MOST, False: ""}.get)
    return zone_grid(percent.map(requirement.zone), at_most)


def zone_grid(zone: pd.DataFrame, bound: pd.DataFrame) -> style.Chart:
    """The zone of each river (row) and year (column); empty text where there is none.

    Each cell has its zone's letters, so as to read in grey. A `bound` makes it pale, and marks it.
    """
    figure, ax = _grid(zone, margin=1.1)
    for name, kind in product(_LETTERS, _MARKS):
        y, x = np.nonzero(((zone == name) & (bound == kind)).to_numpy())
        if len(x):
            colour = to_rgba(style.ZONE_COLOURS[name], _PALE if kind else 1)
            boxes(ax, x + 0.02, x + 0.98, y + 0.02, y + 0.98, facecolor=colour, linewidth=0)
            ink = style.INK if kind or name == "cautious" else "white"
            letters = _MARKS[kind] + _(_LETTERS[name])
            _stamp(ax, x + 0.5, y + 0.5, letters, min(5.5, 138 / zone.shape[1]), ink)
    labels = [_("{letters}: {zone}", letters=_(v), zone=eggs.zone(k)) for k, v in _LETTERS.items()]
    keys = [Patch(color=colour) for colour in style.ZONE_COLOURS.values()]
    figure.legend(keys, labels, loc="outside lower center", ncols=3)
    certain = zone[bound == ""].stack().value_counts()
    alt = _(
        "Heat map of the zone of {rivers}, {years}. Of the river-years whose zone is known, "
        "there are {tally}.",
        rivers=rivers(len(zone)),
        years=words.span(zone.columns),
        tally=in_zones(certain),
    )
    caption = _(
        "Zone of each river that has one. A pale cell is uncertain: ≤ is that zone at best, ≥ at "
        "worst, and ~ unconfirmed. Blank: no estimate of eggs."
    )
    return style.Chart(figure, alt, caption)


def in_zones(counts: pd.Series) -> str:
    """`1 in the critical zone, 0 in the cautious zone and 4 in the healthy zone`."""
    return _(
        "{critical} in the critical zone, {cautious} in the cautious zone and {healthy} in the "
        "healthy zone",
        **{name: words.number(counts.get(name, 0)) for name in _LETTERS},
    )


def boxes(
    ax: Axes, left: ArrayLike, right: ArrayLike, top: ArrayLike, bottom: ArrayLike, **look: Any
) -> None:
    """Rectangles as one shape: thousands of separate ones would swell the file and its export."""
    sides = np.broadcast_arrays(left, top, right, top, right, bottom, left, bottom)
    outline = Path.make_compound_path_from_polys(np.stack(sides, axis=1).reshape(-1, 4, 2))
    ax.add_artist(PathPatch(outline, in_layout=False, **look))


def _stamp(ax: Axes, x: np.ndarray, y: np.ndarray, text: str, size: float, colour: str) -> None:
    """The same text at each point, as one marker, for the same reason."""
    glyphs = TextPath((0, 0), text, size=size)
    centred = Path(glyphs.vertices - (glyphs.get_extents().width / 2, 0.36 * size), glyphs.codes)
    across = 2 * np.abs(centred.vertices).max()  # what a marker's size is the size of
    ax.plot(x, y, linestyle="", marker=centred, ms=across, mew=0, color=colour)


def _grid(cells: pd.DataFrame, margin: float) -> tuple[Figure, Axes]:
    figure, (ax,) = style.panels(height=margin + 0.19 * len(cells))
    rows, columns = cells.shape
    ax.set(xlim=(0, columns), ylim=(rows, 0))
    ax.set_xticks(np.arange(columns) + 0.5, list(map(str, cells.columns)), rotation=90)
    ax.set_yticks(np.arange(rows) + 0.5, list(map(label, cells.index)))
    ax.tick_params(length=0, labelsize=7)
    ax.spines[:].set_visible(False)
    return figure, ax
