"""Figures of the traps, the mark-recapture estimate and the prediction in season."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import seaborn as sns

from grilse.methods import calendar_days, in_season, mark_recapture
from grilse.present import style, words
from grilse.present.labels import label_points
from grilse.present.topics.in_season import mark
from grilse.present.topics.timing import stack

_SMALL = style.SIZE_COLOURS["small"]
_REGRESSION: dict = {"ci": None, "line_kws": {"color": style.INK, "linewidth": 0.9}}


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
        alt.append(f"{method}: peak at {words.number(best)}, limits {words.interval(low, high)}.")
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


def weekly(by_week: Mapping[str, pd.DataFrame], label: str = "Fish") -> style.Chart:
    """A titled panel of bars for each frame by standardised week, its columns stacked."""
    figure, axes = style.panels(len(by_week), height=0.9 + 1.4 * len(by_week), sharex=True)
    weeks = [week for fish in by_week.values() for week in fish.index]
    peaks = []
    for ax, (title, fish) in zip(axes, by_week.items(), strict=True):
        stack(ax, fish, width=0.75)
        style.count_axis(ax, label)
        ax.set(title=title, xticks=range(min(weeks), max(weeks) + 1))
        total = fish.sum(axis=1)
        peaks.append(f"{title}: most in week {total.idxmax()} ({words.number(total.max())}).")
    axes[-1].set_xlabel("Standardised week")
    if any(fish.shape[1] > 1 for fish in by_week.values()):
        style.legend(figure)
    return style.Chart(figure, " ".join([f"{label} by standardised week.", *peaks]))


def regressions(to_date: pd.DataFrame, totals: pd.Series, fits: pd.DataFrame) -> style.Chart:
    """A panel for each day of `in_season.by_date`: yearly totals against counts to that day."""
    rows = math.ceil(len(fits) / 4)
    figure, axes = style.panels(rows, 4, height=0.4 + 1.8 * rows, sharey=True)
    for ax, (day, fit) in zip(axes, fits.iterrows(), strict=False):
        sns.regplot(x=to_date.loc[day].reindex(totals.index), y=totals, ax=ax, **_REGRESSION)
        quality = f"R² = {fit.r_squared:.2f}, {words.p_value(fit.p)}"
        ax.set_title(f"To {calendar_days.label(day)}\n{quality}", fontweight="normal", fontsize=7)
        ax.set(xlabel="", ylabel="")
        ax.locator_params("x", nbins=3, integer=True)
    figure.set_layout_engine("constrained", hspace=0.15)
    for ax in axes[len(fits) :]:
        ax.remove()
    style.count_axis(axes[0], "")
    figure.supxlabel("Small salmon in the trap to date", fontsize=8)
    figure.supylabel("Returns of small salmon", fontsize=8)
    best = fits.r_squared.idxmax()
    closest = f"{calendar_days.label(best)} (R² = {fits.r_squared[best]:.2f})"
    return style.Chart(figure, f"Returns against trap catch to date; the best fit is to {closest}.")


def predicted_total(
    counts: pd.Series, totals: pd.Series, fit: in_season.Regression, count: float
) -> style.Chart:
    """One regression with its prediction band, the years left out of it, and `count`'s total."""
    figure, (ax,) = style.panels(height=3.4)
    band = fit.predict(np.linspace(0, 1.05 * np.nanmax([*counts, count]), 40))
    ax.fill_between(band.index, band.low, band.high, color=style.PALE, label="95% prediction band")
    ax.plot(band.total, color=style.INK, linewidth=0.9)
    points = pd.DataFrame({"x": counts, "y": totals}).dropna()
    for fitted, some in points.groupby(points.index.isin(fit.years)):
        face, label = (_SMALL, "Fitted") if fitted else ("white", "Left out")
        ax.plot(some.x, some.y, "o", color=_SMALL, ms=5, mfc=face, label=label)
    predicted = fit.predict(count).iloc[0]
    mark(ax, count, *predicted)
    style.count_axis(ax, "Returns of small salmon")
    ax.set(xlim=(0, band.index.max()), xlabel="Small salmon in the trap to date")
    label_points(ax, {str(year): (point.x, point.y) for year, point in points.iterrows()})
    style.legend(figure)
    alt = f"A catch of {words.number(count)} predicts returns of {words.number(predicted.total)}."
    return style.Chart(figure, f"Returns against trap catch, R² = {fit.r_squared:.2f}. {alt}")
