"""Counts, returns, status and survival, year by year."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.axes import Axes

from grilse.methods import requirement
from grilse.methods.escapement import SIZES
from grilse.present import style, words
from grilse.present.style import Chart

# The look of a bar whose year was not counted in full, and its name in the legend.
_INCOMPLETE: dict[str, dict] = {
    "partial": {"facecolor": "white", "label": "Partial count"},
    "adjusted": {"facecolor": "white", "hatch": "//////", "label": "Adjusted count"},
    "kept": {"facecolor": style.PALE, "label": "Partial, kept in means"},
}


def runs(
    by_river: Mapping[str, pd.DataFrame],
    means: Mapping[str, pd.DataFrame] | None = None,
    *,
    label: str = "Count",
) -> Chart:
    """Small and large salmon by year, a row of panels for each river, with any `periods.means`."""
    figure, axes = style.panels(len(by_river), 2, height=0.6 + 1.9 * len(by_river))
    years = [year for frame in by_river.values() for year in frame.index]
    alt = []
    for row, (river, frame) in enumerate(by_river.items()):
        for ax, size in zip(axes[2 * row : 2 * row + 2], SIZES, strict=True):
            _bars(ax, frame[size], frame["status"], style.SIZE_COLOURS[size])
            _limits(ax, frame, size)
            if frame[size].isna().all():
                ax.text(0.5, 0.5, "Not recorded", ha="center", transform=ax.transAxes)
            if means and river in means:
                _mean_lines(ax, means[river][size])
            title = f"{river}: {size}" if len(by_river) > 1 else f"{size.capitalize()} salmon"
            ax.set_title(title)
            style.year_axis(ax, years, ticks=6)
            style.count_axis(ax, f"{label} (fish)")
            alt.append(f"{river}, {size} salmon: {style.describe(frame[size])}.")
    style.legend(figure, 3)
    return Chart(figure, " ".join(["Bar charts by year.", *alt]))


def percent_of_requirement(
    percent: pd.Series, spawners: pd.DataFrame, *, zones: bool = False
) -> Chart:
    """Eggs against the requirement; with `zones`, against the upper reference too."""
    figure, (ax,) = style.panels()
    percent = percent.dropna()
    spawners = spawners.loc[percent.index]
    colour = style.SIZE_COLOURS["all"]
    unsure = ~spawners["catch_known"] & (spawners["status"] != "partial")
    _bars(ax, percent[~unsure], spawners.loc[~unsure, "status"], colour)
    if unsure.any():
        look: dict = {"facecolor": style.PALE, "edgecolor": colour, "linewidth": 0.6}
        ax.bar(percent.index[unsure], percent[unsure], label="At most: catch unknown", **look)
    limit = "Limit (100%)" if zones else "Requirement (100%)"
    style.reference_line(ax, requirement.LIMIT_REFERENCE, limit, "-")
    if zones:
        style.reference_line(ax, requirement.UPPER_REFERENCE, "Upper reference (150%)")
    style.year_axis(ax, percent.index, ticks=12)
    style.count_axis(ax, "Eggs (% of requirement)")
    style.legend(figure, 3)
    met = int((percent >= requirement.LIMIT_REFERENCE).sum())
    return Chart(
        figure,
        f"Bars of egg deposition reach the requirement in {met} of "
        f"{words.counted(len(percent), 'year')}: {style.describe(percent, unit='%')}.",
    )


def survival(by_smolt_year: pd.DataFrame) -> Chart:
    """The smolt run, and its survival to small salmon (`survival.smolt_to_adult`)."""
    figure, (left, right) = style.panels(1, 2, height=2.4)
    smolts, percent = by_smolt_year["smolts"], by_smolt_year["survival"]
    left.bar(smolts.index, smolts, color=style.GREY)
    right.plot(style.with_gaps(percent), marker="o", color=style.SIZE_COLOURS["small"])
    for ax, label in ((left, "Smolts (fish)"), (right, "Survival to small salmon (%)")):
        style.year_axis(ax, smolts.index, label="Smolt year", ticks=6)
        style.count_axis(ax, label)
    return Chart(
        figure,
        f"Smolt runs: {style.describe(smolts)}. Their survival: {style.describe(percent, 1, '%')}.",
    )


def _bars(ax: Axes, values: pd.Series, status: pd.Series, colour: str) -> None:
    for kind, part in values.dropna().groupby(status):
        look = _INCOMPLETE.get(str(kind), {"facecolor": colour})
        ax.bar(part.index, part, edgecolor=colour, linewidth=0.6, **look)


def _limits(ax: Axes, frame: pd.DataFrame, size: str) -> None:
    limits = frame.reindex(columns=[f"{size}_low", f"{size}_high"]).dropna()
    if len(limits):
        low, high = limits.to_numpy().T
        ax.vlines(limits.index, low, high, color=style.INK, linewidth=0.9, label="95% limits")


def _mean_lines(ax: Axes, means: pd.Series) -> None:
    levels = means[means.index.get_level_values("statistic") == "mean"].droplevel("statistic")
    for place, (period, level) in enumerate(levels.items()):
        if pd.notna(level):
            line = style.LINE_STYLES[::-1][(place - len(levels)) % len(style.LINE_STYLES)]
            style.reference_line(ax, level, f"Mean {period}", line)
