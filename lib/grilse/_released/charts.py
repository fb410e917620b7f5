"""Plain versions of the charts that only the first river notebook draws."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.forecast import Forecast
from grilse.methods.generations import Change
from grilse.methods.in_season import Prediction
from grilse.present import style, words
from grilse.present.style import Chart
from grilse.present.topics import in_season, sizes, timing


def hindcasts(forecasts: dict[str, Forecast], returns: pd.DataFrame) -> Chart:
    names = {"value": "Forecast", "low": "Lower 80% limit", "high": "Upper 80% limit"}
    panels = {}
    for size, made in forecasts.items():
        rows = made.hindcasts[list(names)].astype(float)
        rows.loc[made.year] = [made.value, made.low, made.high]
        runs = whole_runs(returns)[size].rename("Returns")
        panels[sizes.title(size)] = pd.concat([runs, rows.rename(columns=names)], axis=1)
    return _by_year(panels)


def change(changes: dict[str, Change], returns: pd.DataFrame) -> Chart:
    panels = {}
    for size in [size for size in SIZES if size in changes] or ["all"]:
        years = range(changes[size].first, changes[size].last + 1)
        fitted = np.expm1(changes[size].line.map(np.log1p).reindex(years).interpolate())
        runs = whole_runs(returns)[size].reindex(years)
        panels[sizes.title(size)] = pd.DataFrame({"Returns": runs, "Fitted": fitted})
    return _by_year(panels)


def survival(by_smolt_year: pd.DataFrame) -> Chart:
    labels = {"smolts": "Smolts", "survival": "Survival (%)"}
    return _by_year({label: by_smolt_year[[name]] for name, label in labels.items()})


def harvest(options: pd.DataFrame, risk: float) -> Chart:
    figure, (ax,) = style.panels()
    fished = options[options["option"] != "closure"].set_index("retained")
    ax.plot(100 * fished["above_limit"], "o-", label="Above the limit")
    ax.plot(100 * fished["above_upper"], "s-.", label="Above the upper reference")
    style.reference_line(ax, 100 * (1 - risk), f"{words.share(risk)} risk")
    ax.set(ylim=(-3, 103), xlabel="Small salmon kept", ylabel="Chance (%)")
    ax.set_xticks(fished.index[~fished["largest"] | (fished.index == 0)])
    style.legend(figure)
    return Chart(figure, "The chance of eggs above each reference point, by the catch kept.")


def season_so_far(to_date: pd.DataFrame, prediction: Prediction) -> Chart:
    to_date = to_date[[*prediction.earlier.index, to_date.columns[-1]]].dropna(how="all")
    figure, (ax,) = style.panels()
    timing.draw_years(ax, to_date)
    if prediction.method:
        in_season.mark(ax, to_date.index.max(), prediction.total, prediction.low, prediction.high)
    timing.date_axis(ax, to_date.index.min(), to_date.index.max())
    style.count_axis(ax, "Count to date")
    style.legend(figure, 5)
    return Chart(figure, "The cumulative count by date, in each year.")


def _by_year(panels: Mapping[str, pd.DataFrame]) -> Chart:
    """A panel for each frame: its first column as points, and the others as lines."""
    figure, axes = style.panels(len(panels), height=0.7 + 1.9 * len(panels))
    for ax, (label, rows) in zip(axes, panels.items(), strict=True):
        marks = ("o", "-", ":", ":")
        for (name, values), mark in zip(rows.sort_index().items(), marks, strict=False):
            ax.plot(values, mark, label=name if rows.shape[1] > 1 else "")
        style.year_axis(ax, rows.index)
        style.count_axis(ax, label)
    style.legend(figure)
    return Chart(figure, f"{words.listed(panels)}, by year.")
