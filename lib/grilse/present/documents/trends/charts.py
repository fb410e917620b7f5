"""The scaled index of returns, and survival at sea with and without the fishery."""

import math
from collections.abc import Mapping, Sequence

import pandas as pd
from matplotlib.axes import Axes

from grilse.present import style, words
from grilse.present.style import Chart

_COLUMNS = 3
_MEAN: dict = {"color": style.INK, "lw": 0.9, "linestyle": "--", "label": "Mean of the period"}


def by_river(index: pd.DataFrame, size: str, reference_year: int) -> Chart:
    """A panel for each column of `scaled_index.index`, in order down the page and then across."""
    columns = min(len(index.columns), _COLUMNS)
    rows = math.ceil(len(index.columns) / columns)
    figure, axes = style.panels(rows, columns, height=0.7 + 1.45 * rows)
    downwards = [ax for column in range(columns) for ax in axes[column::columns]]
    for ax in downwards[len(index.columns) :]:
        ax.remove()
    for place, (ax, river) in enumerate(zip(downwards, index, strict=False)):
        ax.plot(style.with_gaps(index[river]), marker="o", ms=2.5, color=style.SIZE_COLOURS[size])
        _frame(ax, index, reference_year, "Index" if place < rows else "")
        ax.set_title(river, size=7.5)
        ax.set_xlabel("")
    style.legend(figure)
    alt = (f"{river}: {style.describe(index[river], 2)}." for river in index)
    return Chart(figure, " ".join([f"Lines of the index of {size} salmon.", *alt]))


def by_region(
    by_size: Mapping[str, pd.DataFrame], reference_year: int, over: Sequence[tuple[int, int]]
) -> Chart:
    """A row of panels for each size's `scaled_index.by_region`, with the means of periods."""
    regions = list(dict.fromkeys(region for index in by_size.values() for region in index))
    figure, axes = style.panels(len(by_size), len(regions), height=0.6 + 2 * len(by_size))
    alt, panels = [], iter(axes)
    for size, index in by_size.items():
        for region, ax in zip(regions, panels, strict=False):
            values = index.reindex(columns=regions)[region]
            ax.plot(style.with_gaps(values), marker="o", color=style.SIZE_COLOURS[size])
            for first, last in over:
                if len(known := values.loc[first:last].dropna()):
                    ax.hlines(known.mean(), known.index[0] - 0.4, known.index[-1] + 0.4, **_MEAN)
            _frame(ax, index, reference_year, "Index" if region == regions[0] else "")
            ax.set_title(f"{region} coast" + (f": {size}" if len(by_size) > 1 else ""))
            alt.append(f"{region} coast, {size} salmon: {style.describe(values, 2)}.")
    style.legend(figure)
    return Chart(figure, " ".join(["Lines of the mean index.", *alt]))


def survival(by_river: Mapping[str, pd.DataFrame]) -> Chart:
    """Each river's `survival` by smolt year, and the same `adjusted` for the fishery."""
    figure, axes = style.panels(len(by_river), height=0.7 + 2 * len(by_river))
    alt = []
    for ax, (river, years) in zip(axes, by_river.items(), strict=True):
        adjusted: dict = {"color": style.ACCENT, "linestyle": "--", "marker": "s", "mfc": "white"}
        ax.plot(style.with_gaps(years["adjusted"]), label="With no fishery", **adjusted)
        observed: dict = {"color": style.SIZE_COLOURS["small"], "marker": "o"}
        ax.plot(style.with_gaps(years["survival"]), label="To the river", **observed)
        ax.set_title(river)
        style.year_axis(ax, years.index, label="Smolt year")
        style.count_axis(ax, "Survival (%)")
        alt.append(
            f"{river}: survival {style.describe(years['survival'], 1, '%')}; adjusted, "
            f"{style.describe(years['adjusted'], 1, '%')}."
        )
    style.legend(figure)
    return Chart(figure, " ".join([f"Lines for {words.counted(len(axes), 'river')}.", *alt]))


def _frame(ax: Axes, index: pd.DataFrame, reference_year: int, label: str) -> None:
    ax.axhline(1, color=style.GREY, linewidth=0.7, zorder=1, label=f"Level of {reference_year}")
    style.year_axis(ax, index.index, ticks=4)
    ax.locator_params("y", nbins=4)
    ax.set(ylim=(0, 1.05 * ax.get_ylim()[1]), ylabel=label)
