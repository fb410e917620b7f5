"""Figures of the run reconstruction, its rates and its test."""

import math

import pandas as pd
import seaborn as sns
from matplotlib.ticker import LogLocator

from grilse.present import style, words
from grilse.present.topics import sizes

_RATES = {"angling": "Angling exploitation rate", "ratio": "Large:small ratio"}
_OUTCOMES = {"Range holds the count": style.SIZE_COLOURS["small"], "Range misses it": style.ACCENT}


def abundance(
    extremes: pd.DataFrame, simulated: pd.DataFrame, size: str, scope: str, limit: float = math.nan
) -> style.Chart:
    """Spawners, returns and recruits of one size. `scope` says whose, and titles the figure."""
    figure, axes = style.panels(3, height=5.4, sharex=True)
    figure.suptitle(f"{sizes.title(size)}: {scope}", fontsize=9, fontweight="bold")
    colour, described = style.SIZE_COLOURS[size], []
    for ax, quantity in zip(axes, ("spawners", "returns", "recruits"), strict=True):
        ranges = extremes.loc[size, quantity].apply(style.with_gaps)
        limits = simulated.loc[size, quantity]
        band: dict = {"color": colour, "alpha": 0.3, "label": "Minimum to maximum"}
        ax.bar(ranges.index, ranges.maximum - ranges.minimum, bottom=ranges.minimum, **band)
        ax.vlines(limits.index, limits.low, limits.high, colour, label="Monte Carlo 95% limits")
        ax.plot(ranges.midpoint, color=style.INK, marker="o", ms=2.5, lw=0.8, label="Midpoint")
        if quantity == "spawners" and not math.isnan(limit):
            style.reference_line(ax, limit, "Conservation limit")
        ax.use_sticky_edges = False
        style.count_axis(ax, quantity.capitalize())
        described.append(f"{quantity} are {style.describe(ranges.midpoint)}")
    style.year_axis(axes[-1], ranges.index)
    style.legend(figure)
    alt = f"{sizes.title(size)} of {scope}. At the midpoint, {'; '.join(described)}."
    return style.Chart(figure, alt)


def precision(index: pd.DataFrame, scope: str) -> style.Chart:
    """The precision index of small and large salmon."""
    figure, (ax,) = style.panels(height=2.8)
    figure.suptitle(f"Precision index: {scope}", fontsize=9, fontweight="bold")
    for size, marker, line in zip(index, style.MARKERS, style.LINE_STYLES, strict=False):
        colour, label = style.SIZE_COLOURS[size], sizes.title(size)
        ax.plot(style.with_gaps(index[size]), line, color=colour, marker=marker, label=label)
    ax.set(ylim=(0, 1.05 * max(1, index.max().max())), ylabel="Counted / estimated returns")
    style.year_axis(ax, index.index)
    style.legend(figure)
    alt = f"Precision index of {scope}. For small salmon it is {style.describe(index.small, 2)}."
    return style.Chart(figure, alt)


def yearly_rates(rates: pd.DataFrame, limits: pd.DataFrame) -> style.Chart:
    """Each river's exploitation rate and ratio, against the bootstrap limits of their mean."""
    figure, axes = style.panels(1, 2, height=3)
    band: dict = {"alpha": 0.35, "label": "Limits of the mean"}
    for ax, (name, title) in zip(axes, _RATES.items(), strict=True):
        low, high = limits[f"{name}_low"], limits[f"{name}_high"]
        ax.bar(low.index, high - low, bottom=low, color=style.SIZE_COLOURS["small"], **band)
        ax.plot(rates.year, rates[name], "o", color=style.INK, ms=2.2, label="One river")
        ax.set(title=title, yscale="log")
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        ax.minorticks_off()
        style.year_axis(ax, limits.index, ticks=5)
    style.legend(figure)
    spread = "; ".join(
        f"the {title.lower()} runs from {words.number(rates[name].min(), 3)} "
        f"to {words.number(rates[name].max(), 3)}"
        for name, title in _RATES.items()
    )
    return style.Chart(figure, f"Rates by river, {words.span(limits)}: {spread}.")


def rebuilt_returns(trials: pd.DataFrame, methods: dict[str, str]) -> style.Chart:
    """Returns rebuilt from catch against the count, in a panel for each of `methods` (titles)."""
    figure, axes = style.panels(1, len(methods), height=3.3, sharex=True, sharey=True)
    scores = []
    for ax, (method, title) in zip(axes, methods.items(), strict=True):
        these = trials[trials.method == method]
        outcome = these.held.map(dict(zip((True, False), _OUTCOMES, strict=True))).rename(None)
        ax.vlines(these["count"], these.low, these.high, outcome.map(_OUTCOMES), lw=0.5, alpha=0.6)
        looks: dict = {"palette": _OUTCOMES, "style_order": _OUTCOMES, "s": 12, "linewidth": 0}
        sns.scatterplot(these, x="count", y="estimate", hue=outcome, style=outcome, ax=ax, **looks)
        ax.set(xscale="log", yscale="log", title=title, xlabel="Counted small returns")
        ax.axline((1000, 1000), (2000, 2000), color=style.INK, lw=0.7, label="No error")
        scores.append(f"{title}: {these.held.sum()} of {len(these)}")
    axes[0].set_ylabel("Rebuilt from catch")
    style.legend(figure)
    alt = f"Rebuilt against counted returns. Ranges that hold the count. {'. '.join(scores)}."
    return style.Chart(figure, alt)
