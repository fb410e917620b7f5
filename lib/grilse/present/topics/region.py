"""Every river and year at a glance."""

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from grilse.methods import requirement
from grilse.present import style, words
from grilse.present.language import N_, _, plural
from grilse.present.topics import eggs

_LETTERS = {"critical": N_("Cr"), "cautious": N_("Ca"), "healthy": N_("H")}
_FACTORS = {N_("¼ or less"): -2, "½": -1, N_("Mean"): 0, "2 ×": 1, N_("4 × or more"): 2}


def rivers(count: int) -> str:
    """`1 river`, `8 rivers`."""
    return plural("{count} river", "{count} rivers", count, count=words.number(count))


def against_mean(percent: pd.DataFrame) -> style.Chart:
    """Returns as a percentage of each river's mean, with rivers as rows and years as columns."""
    figure, ax = _grid(percent, margin=1.3)
    # On a log scale, half the mean and twice the mean are equally far from it.
    sns.heatmap(
        np.log2(percent.clip(25, 400) / 100),
        ax=ax,
        cmap="cividis",  # a diverging scale would make good and bad years alike in grey
        vmin=-2,
        vmax=2,
        linewidths=0.6,
        xticklabels=True,
        yticklabels=True,
        cbar_kws={"location": "bottom", "shrink": 0.6, "aspect": 35, "pad": 0.02},
    )
    scale = figure.axes[-1]
    scale.set_xticks(list(_FACTORS.values()), list(map(_, _FACTORS)))
    scale.set_xlabel(_("Returns against the river's own mean"))
    _label(ax)
    typical = style.describe(percent.median(), unit="%")
    alt = _(
        "Heat map of returns against their mean in {rivers}, {years}. The median over rivers is "
        "{series}.",
        rivers=rivers(len(percent)),
        years=words.span(percent.columns),
        series=typical,
    )
    return style.Chart(figure, alt)


def zones(percent: pd.DataFrame, upper_bound: pd.DataFrame) -> style.Chart:
    """The zone of each river and year, from its percent of requirement.

    Each cell has its zone's letters, so as to read in grey, after ≤ where `upper_bound` is true.
    """
    zone = percent.map(requirement.zone)
    names = list(style.ZONE_COLOURS)
    letters = zone.map(lambda name: _(_LETTERS[name]) if name else "")
    figure, ax = _grid(percent, margin=1.1)
    sns.heatmap(
        zone.map(lambda name: names.index(name) if name else np.nan),
        ax=ax,
        cmap=ListedColormap(list(style.ZONE_COLOURS.values())),
        vmin=-0.5,
        vmax=len(names) - 0.5,
        annot=letters.mask(upper_bound.reindex_like(percent).eq(True), "≤" + letters),
        annot_kws={"fontsize": min(5.5, 138 / percent.shape[1])},
        fmt="",
        linewidths=0.6,
        xticklabels=True,
        yticklabels=True,
        cbar=False,
    )
    _label(ax)
    labels = [
        _("{letters}: {zone}", letters=_(_LETTERS[name]), zone=eggs.zone(name)) for name in names
    ]
    keys = [Patch(color=colour) for colour in style.ZONE_COLOURS.values()]
    figure.legend(keys, labels, loc="outside lower center", ncols=3)
    tally = words.listed(f"{(zone == name).sum().sum()} {eggs.zone(name)}" for name in names)
    alt = _(
        "Heat map of the zone of {rivers}, {years}. Of the river-years, there are {tally}.",
        rivers=rivers(len(percent)),
        years=words.span(percent.columns),
        tally=tally,
    )
    return style.Chart(figure, alt)


def _grid(cells: pd.DataFrame, margin: float) -> tuple[Figure, Axes]:
    figure, (ax,) = style.panels(height=margin + 0.19 * len(cells))
    return figure, ax


def _label(ax: Axes) -> None:
    ax.set(xlabel="", ylabel="")
    ax.tick_params(length=0, labelsize=7)
    ax.tick_params(axis="x", labelrotation=90)
    ax.tick_params(axis="y", labelrotation=0)
