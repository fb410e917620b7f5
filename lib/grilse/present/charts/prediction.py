"""Figures of a season's total predicted from its count to date."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from grilse.methods import calendar_days, in_season
from grilse.present import style, words
from grilse.present.charts import timing
from grilse.present.charts.labels import label_points


def season_so_far(to_date: pd.DataFrame, prediction: in_season.Prediction) -> style.Chart:
    """The last year (column) of `to_date` against its prediction's earlier years, and its end."""
    to_date = to_date[[*prediction.earlier.index, to_date.columns[-1]]].dropna(how="all")
    figure, (ax,) = style.panels(height=3.3)
    timing.draw_years(ax, to_date)
    last_day = to_date.index.max()
    alt = (
        f"Cumulative count by date: {words.number(prediction.count)} by "
        f"{calendar_days.label(prediction.day)} in {to_date.columns[-1]}."
    )
    style.count_axis(ax, "Count to date")
    if prediction.method:
        # A few earlier seasons can give an upper limit that would flatten every line.
        top = min(prediction.high, 2 * max(prediction.total, to_date.max(axis=None)))
        ax.set_ylim(0, max(ax.get_ylim()[1], 1.03 * top))
        _mark(ax, last_day, prediction.total, prediction.low, prediction.high)
        alt += f" The predicted total is {words.number(prediction.total)}."
    timing.date_axis(ax, to_date.index.min(), last_day)
    style.legend(figure, 5)
    return style.Chart(figure, alt)


def regressions(to_date: pd.DataFrame, totals: pd.Series, fits: pd.DataFrame) -> style.Chart:
    """A panel for each day of `in_season.by_date`: yearly totals against counts to that day."""
    rows = math.ceil(len(fits) / 4)
    figure, axes = style.panels(rows, 4, height=0.4 + 1.8 * rows, sharey=True)
    for ax, (day, fit) in zip(axes, fits.iterrows(), strict=False):
        counts = to_date.loc[day].reindex(totals.index)
        ends = np.array([counts.min(), counts.max()])
        ax.plot(counts, totals, "o", color=style.SIZE_COLOURS["small"])
        ax.plot(ends, fit.intercept + fit.slope * ends, color=style.INK, linewidth=0.9)
        quality = f"R² = {fit.r_squared:.2f}, {words.p_value(fit.p)}"
        ax.set_title(f"To {calendar_days.label(day)}\n{quality}", fontweight="normal", fontsize=7)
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
    colour = style.SIZE_COLOURS["small"]
    for fitted, some in points.groupby(points.index.isin(fit.years)):
        face, label = (colour, "Fitted") if fitted else ("white", "Left out")
        ax.plot(some.x, some.y, "o", color=colour, ms=5, mfc=face, label=label)
    predicted = fit.predict(count).iloc[0]
    _mark(ax, count, *predicted)
    style.count_axis(ax, "Returns of small salmon")
    ax.set(xlim=(0, band.index.max()), xlabel="Small salmon in the trap to date")
    label_points(ax, {str(year): (point.x, point.y) for year, point in points.iterrows()})
    style.legend(figure)
    alt = f"A catch of {words.number(count)} predicts returns of {words.number(predicted.total)}."
    return style.Chart(figure, f"Returns against trap catch, R² = {fit.r_squared:.2f}. {alt}")


def _mark(ax: Axes, x: float, total: float, low: float, high: float) -> None:
    ax.vlines(x, low, high, color=style.ACCENT, linewidth=1.2)
    ax.plot(x, total, "D", color=style.ACCENT, ms=5, label="Predicted, with 95% interval")
