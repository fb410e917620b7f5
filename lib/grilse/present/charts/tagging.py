"""Figures of a mark-recapture assessment."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from grilse.methods import mark_recapture
from grilse.present import style, words
from grilse.present.tagging import interval

_SMALL = style.SIZE_COLOURS["small"]


def likelihood(methods: Mapping[str, Sequence[mark_recapture.Sample]]) -> style.Chart:
    """Each method's log likelihood of the returns, with the level that sets its 95% limits."""
    figure, (ax,) = style.panels(height=3)
    drop, alt = mark_recapture.LIKELIHOOD_DROP, []
    looks = zip((_SMALL, style.ACCENT), ("-", "--"), strict=True)
    for (method, samples), (colour, line) in zip(methods.items(), looks, strict=False):
        best, low, high = mark_recapture.likelihood_estimate(samples)
        seen = max(s.marks + s.catch - s.recaptures for s in samples)
        sizes = np.linspace(max(seen, 0.85 * low), 1.15 * high, 120)
        curve = mark_recapture.log_likelihood(sizes, samples)
        ax.plot(sizes, curve - curve.max(), line, color=colour, label=method)
        ax.vlines([low, high], -2 * drop, -drop, color=colour, linestyle=line, linewidth=0.8)
        alt.append(f"{method}: peak at {words.number(best)}, limits {interval(low, high)}.")
    style.reference_line(ax, -drop, "95% level", ":")
    ax.set(ylim=(-2 * drop, 0.2), ylabel="Log likelihood, less its maximum")
    ax.set_xlabel("Returns of small salmon")
    style.legend(figure)
    return style.Chart(figure, " ".join(["Log likelihood curves.", *alt]))


def spawners_and_targets(spawners: pd.DataFrame, targets: pd.Series) -> style.Chart:
    """Small and large spawners by year, each against its target."""
    figure, axes = style.panels(1, 2, height=2.5)
    alt = []
    for ax, size in zip(axes, ("small", "large"), strict=True):
        ax.bar(spawners.index, spawners[size], color=style.SIZE_COLOURS[size])
        style.reference_line(ax, targets[size], "Requirement in spawners")
        ax.set_title(f"{size.capitalize()} salmon")
        style.year_axis(ax, spawners.index, ticks=6)
        style.count_axis(ax, "Spawners (fish)")
        alt.append(f"{size.capitalize()} spawners: {style.describe(spawners[size])}.")
    style.legend(figure)
    return style.Chart(figure, " ".join(alt))


def spawners_and_parents(generations: pd.DataFrame) -> style.Chart:
    """`recruitment.replacement` as two lines over the years."""
    figure, (ax,) = style.panels()
    spawners, parents = (style.with_gaps(generations[name]) for name in ("spawners", "parents"))
    ax.plot(spawners, "o-", color=style.SIZE_COLOURS["all"], label="Spawners")
    ax.plot(parents, "s--", color=style.ACCENT, label="Their parents, weighted by smolt age")
    style.year_axis(ax, generations.index, ticks=12)
    style.count_axis(ax, "Small and large salmon (fish)")
    style.legend(figure)
    below = words.years(generations.index[~generations["replaced"]])
    return style.Chart(figure, f"Spawners by year, fewer than their parents in {below}.")
