"""Every river and year at a glance, and what the topics of a region share."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Patch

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


def named(names: Iterable[str]) -> str:
    """The rivers by name; of a long list, the first few and how many more."""
    names = list(names)
    if len(names) <= _MOST_NAMED:
        return words.listed(names)
    rest = len(names) - _MOST_NAMED // 2
    others = plural("{count} other river", "{count} other rivers", rest, count=words.number(rest))
    return words.listed([*names[: _MOST_NAMED // 2], others])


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
    colours = np.zeros((*zone.shape, 4))
    look: dict = {"size": min(5.5, 138 / zone.shape[1]), "ha": "center", "va": "center"}
    for row, column in zip(*np.nonzero((zone != "").to_numpy()), strict=True):
        name, mark = zone.iat[row, column], _MARKS[bound.iat[row, column]]
        colours[row, column] = to_rgba(style.ZONE_COLOURS[name], _PALE if mark else 1)
        ink = style.INK if mark or name == "cautious" else "white"
        letters = mark + _(_LETTERS[name])
        ax.text(column + 0.5, row + 0.5, letters, color=ink, in_layout=False, **look)
    ax.pcolormesh(colours, edgecolor="white", lw=0.6)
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
        "Zone of each river that has one. A pale cell is only a bound: ≤ is that zone at best, ≥ "
        "at worst, and ~ unconfirmed. Blank: no estimate of eggs."
    )
    return style.Chart(figure, alt, caption)


def in_zones(counts: pd.Series) -> str:
    """`1 in the critical zone, 0 in the cautious zone and 4 in the healthy zone`."""
    return _(
        "{critical} in the critical zone, {cautious} in the cautious zone and {healthy} in the "
        "healthy zone",
        **{name: words.number(counts.get(name, 0)) for name in _LETTERS},
    )


def _grid(cells: pd.DataFrame, margin: float) -> tuple[Figure, Axes]:
    figure, (ax,) = style.panels(height=margin + 0.19 * len(cells))
    rows, columns = cells.shape
    ax.set(xlim=(0, columns), ylim=(rows, 0))
    ax.set_xticks(np.arange(columns) + 0.5, list(map(str, cells.columns)), rotation=90)
    ax.set_yticks(np.arange(rows) + 0.5, list(map(label, cells.index)))
    ax.tick_params(length=0, labelsize=7)
    ax.spines[:].set_visible(False)
    return figure, ax
