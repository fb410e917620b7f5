"""Figures of forecasts, harvest options and change over three generations."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from grilse.methods import forecast
from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.forecast import Forecast
from grilse.methods.generations import Change
from grilse.present import style, words
from grilse.present.certainty import chance

_HEADROOM = 2.5  # an interval may stretch the axis to this many times the largest run


def hindcasts(forecasts: dict[str, Forecast], returns: pd.DataFrame) -> style.Chart:
    """For each size: the returns, what was forecast a year before each, and the next forecast."""
    figure, axes = style.panels(len(forecasts), height=0.7 + 1.9 * len(forecasts), sharex=True)
    runs = whole_runs(returns)
    alt = []
    for ax, (size, made) in zip(axes, forecasts.items(), strict=True):
        _draw_hindcasts(ax, made, runs[size].dropna())
        ax.set_title(f"{size.title()} salmon")
        held = forecast.held(made.hindcasts)
        alt.append(
            f"{size.title()} salmon: {held.sum()} of {len(held)} past intervals held the returns; "
            f"the forecast for {made.year} is {words.number(made.value)}, from "
            f"{words.number(made.low)} to {words.number(made.high)}."
        )
    style.year_axis(axes[-1], [runs.index[0], made.year])
    style.legend(figure)
    return style.Chart(figure, " ".join(alt))


def harvest(options: pd.DataFrame, risk: float) -> style.Chart:
    """The chance of each reference point against the retained catch, with closure beside it."""
    figure, (ax,) = style.panels()
    closure, fished = options.iloc[0], options.iloc[1:]
    most = max(fished["retained"].max(), 1)
    references = {
        "above_limit": ("Above the limit", style.SIZE_COLOURS["small"], "o-"),
        "above_upper": ("Above the upper reference", style.ZONE_COLOURS["healthy"], "s-."),
    }
    for column, (label, colour, marks) in references.items():
        ax.plot(fished["retained"], 100 * fished[column], marks, color=colour, label=label)
        ax.plot(-0.13 * most, 100 * closure[column], marks[0], color=colour)
    style.reference_line(ax, 100 * (1 - risk), f"{words.share(risk)} risk")
    for catch in fished.loc[fished["largest"] & (fished["retained"] > 0), "retained"]:
        ax.axvline(catch, color=style.ACCENT, linestyle=":", label="Largest catch within it")
    ticks = [t for t in MaxNLocator(6, integer=True).tick_values(0, most) if 0 < t <= most]
    labels = ["Closure", "Release\nonly", *map(words.number, ticks)]
    ax.set_xticks([-0.13 * most, 0, *ticks], labels)
    ax.set(ylim=(-3, 103), xlabel="Small salmon kept", ylabel="Chance (%)")
    style.legend(figure)
    last = fished.iloc[-1]
    return style.Chart(
        figure,
        f"The chance of eggs above the limit is {chance(closure['above_limit'])} with closure and "
        f"{chance(last['above_limit'])} with {words.number(last['retained'])} small salmon kept.",
    )


def change(changes: dict[str, Change], returns: pd.DataFrame) -> style.Chart:
    """For each size: the returns of the last three generations, and the curve fitted to them."""
    sizes = [size for size in SIZES if size in changes]
    figure, axes = style.panels(1, len(sizes), height=2.4)
    alt = []
    for ax, size in zip(axes, sizes, strict=True):
        fit = changes[size]
        runs = whole_runs(returns)[size].loc[fit.first : fit.last]
        ax.plot(runs.index, runs, "o", color=style.SIZE_COLOURS[size], clip_on=False)
        years = np.linspace(fit.first, fit.last, 40)
        curve = np.expm1(np.interp(years, fit.line.index, np.log1p(fit.line)))
        ax.plot(years, curve, color=style.INK)
        ax.set_title(f"{size.title()} salmon")
        style.year_axis(ax, runs.index, ticks=5)
        style.count_axis(ax, "Returns (fish)")
        alt.append(
            f"{size.title()} salmon: a fitted change of {words.percent(fit.percent)} over "
            f"{words.span(runs)}."
        )
    return style.Chart(figure, " ".join(alt))


def _draw_hindcasts(ax: Axes, made: Forecast, runs: pd.Series) -> None:
    past = made.hindcasts
    if len(past):
        ax.vlines(past.index, past["low"], past["high"], color="#C9D3DB", linewidth=5)
        ax.plot([], [], color="#C9D3DB", linewidth=5, label="80% interval a year ahead")
        ax.plot(past.index, past["value"], "_", color=style.GREY, markersize=5, mew=1.2)
    missed = past.index[~forecast.held(past)]
    for fish, face, label in (
        (runs.drop(missed), style.INK, "Returns"),
        (runs[missed], "white", "Returns outside it"),
    ):
        if len(fish):
            ax.plot(
                fish.index, fish, "o", mfc=face, mec=style.INK, mew=0.8, clip_on=False, label=label
            )
    reach = [[made.value - made.low], [made.high - made.value]]
    ax.errorbar(
        made.year, made.value, reach, fmt="D", color=style.ACCENT, capsize=3, label="Forecast"
    )
    tallest = max(made.high, runs.max(), *past["high"])
    ax.set_ylim(0, 1.05 * max(min(tallest, _HEADROOM * max(runs.max(), made.value)), 1))
    style.count_axis(ax, "Returns (fish)")
