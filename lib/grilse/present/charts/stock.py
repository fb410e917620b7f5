"""Spawners against their offspring and their parents, and the mix that meets the requirement."""

import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes

from grilse.methods import trend
from grilse.present import style, words
from grilse.present.charts.labels import label_points
from grilse.present.style import Chart

_SMALL = style.SIZE_COLOURS["small"]


def recruitment(
    cohorts: pd.DataFrame,
    anticipated: pd.DataFrame,
    required: float,
    trend_from: int | None = None,
    next_year: int | None = None,
) -> Chart:
    """Four views of `recruitment.recruits_per_spawner`, with next year's `anticipated` returns."""
    figure, (a, b, c, d) = style.panels(2, 2, height=5.2)
    complete = cohorts.dropna(subset="recruits_total")
    sns.scatterplot(complete, x="spawners", y="recruits_total", color=_SMALL, s=20, ax=a)
    a.set(title="A. Offspring of each year's spawners", xlabel="Spawners (fish)", xlim=(0, None))
    a.locator_params("x", nbins=5)
    style.count_axis(a, "Recruits (fish)")

    ratios = cohorts.set_index("return_year")["ratio_return_year"].dropna()
    b.plot(style.with_gaps(ratios), marker="o", color=_SMALL)
    b.set_title("B. Recruits per spawner")
    style.year_axis(b, ratios.index if len(ratios) else cohorts.index, label="Year of return")
    style.count_axis(b, "Recruits per spawner", whole=False)

    if pd.notna(required):
        style.reference_line(c, required, "Requirement")
    _trend_line(d, cohorts["recruits"].loc[trend_from:])
    for ax, letter, name in ((c, "C", "spawners"), (d, "D", "recruits")):
        _history(ax, cohorts, name, anticipated["total"], next_year or cohorts.index.max() + 1)
        ax.set_title(f"{letter}. {name.capitalize()}")
    style.legend(figure)
    return Chart(
        figure,
        f"Four panels. Recruits per spawner: {style.describe(ratios, 1)}. Spawners: "
        f"{style.describe(cohorts['spawners'])}. Recruits: {style.describe(cohorts['recruits'])}.",
    )


def replacement(generations: pd.DataFrame, required: float, moratorium_year: int) -> Chart:
    """Spawners against their parents (`recruitment.replacement`), each point named by its year."""
    figure, (ax,) = style.panels(height=4.2, width=5.2)
    top = 1.1 * pd.Series([*generations[["parents", "spawners"]].max(), required, 1]).max()
    ax.plot([0, top], [0, top], color=style.GREY, linewidth=0.9, label="Replacement")
    if pd.notna(required):
        style.reference_line(ax, required, "Requirement")
    closed = generations.index >= moratorium_year
    for rows, face, label in (
        (generations[~closed], "white", f"Before {moratorium_year}"),
        (generations[closed], _SMALL, None if closed.all() else f"From {moratorium_year}"),
    ):
        if len(rows):
            look: dict = {"facecolor": face, "edgecolor": _SMALL, "s": 20, "zorder": 3}
            ax.scatter(rows["parents"], rows["spawners"], label=label, **look)
    ax.set(xlim=(0, top), ylim=(0, top), xlabel="Parents, weighted by smolt age (fish)")
    style.count_axis(ax, "Spawners (fish)")
    # A long series is too crowded to name in full.
    named = generations if len(generations) <= 20 else generations.tail(10)
    points = zip(named["parents"], named["spawners"], strict=True)
    label_points(ax, dict(zip(map(str, named.index), points, strict=True)))
    style.legend(figure)
    above = generations.index[generations["replaced"]]
    return Chart(
        figure,
        f"A scatter of {words.counted(len(generations), 'year')} about the diagonal of equal "
        f"parents and spawners, on or above it in {words.years(above)}.",
    )


def trade_off(mix: pd.DataFrame) -> Chart:
    """The two lines of `requirement.trade_off`."""
    figure, (ax,) = style.panels(width=5.2)
    for size, marker in (("small", "o"), ("large", "s")):
        colour = style.SIZE_COLOURS[size]
        ax.plot(mix[size], marker=marker, color=colour, label=f"{size.capitalize()} salmon")
    ax.set_xlabel("Share of the egg requirement from small salmon (%)")
    style.count_axis(ax, "Spawners required (fish)")
    ax.grid(color=style.PALE, linewidth=0.5)
    style.legend(figure)
    return Chart(
        figure,
        f"Two crossing lines: the requirement takes {words.number(mix['small'].max())} small "
        f"salmon alone or {words.number(mix['large'].max())} large alone, or a mix between.",
    )


def _history(
    ax: Axes, cohorts: pd.DataFrame, name: str, anticipated: pd.Series, next_year: int
) -> None:
    ax.plot(style.with_gaps(cohorts[name]), marker="o", color=_SMALL)
    rebuilt = cohorts.loc[cohorts["rebuilt"], name]
    if len(rebuilt):
        ax.plot(rebuilt, "o", color=_SMALL, markerfacecolor="white", label="Rebuilt from catch")
    if pd.notna(anticipated["mean"]):
        ax.vlines(next_year, anticipated["low"], anticipated["high"], color=style.ACCENT)
        label = f"Anticipated in {next_year}, with range"
        ax.plot(next_year, anticipated["mean"], "D", color=style.ACCENT, label=label)
    style.year_axis(ax, [*cohorts.index, next_year], ticks=6)
    style.count_axis(ax, f"{name.capitalize()} (fish)")


def _trend_line(ax: Axes, by_year: pd.Series) -> None:
    line = trend.linear(by_year)
    if line.significant:
        ends = by_year.dropna().index[[0, -1]]
        ax.plot(ends, line.intercept + line.slope * ends, color=style.GREY, label="Linear trend")
