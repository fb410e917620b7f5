"""One look for every figure."""

import io
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
import pandas as pd
from IPython.core.getipython import get_ipython
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter, LogFormatter, MaxNLocator, ScalarFormatter

from grilse.present import words
from grilse.present.language import N_, _, shown

# From Okabe and Ito's colour-blind-safe set. Neighbours differ in lightness, so as to read in grey.
SIZE_COLOURS = {"small": "#0072B2", "large": "#E69F00", "2sw": "#CC79A7", "all": "#4D5B66"}
ZONE_COLOURS = {"critical": "#A63D00", "cautious": "#F0E442", "healthy": "#009E73"}
INK, GREY, PALE, ACCENT = "#1A1A1A", "#767676", "#E4E4E4", "#D55E00"
LINE_STYLES = ("-", "--", ":", "-.")
MARKERS = ("o", "s", "^", "D", "v", "P", "X")
_YEAR = N_("Year")
WIDTH = 6.5  # inches: the text width of a Letter page
_LETTERING = ("font.size", "axes.labelsize", "xtick.labelsize", "ytick.labelsize")
_DARK = ("axes.edgecolor", "axes.labelcolor", "text.color", "xtick.color", "ytick.color")
_THEME: dict[Any, Any] = {
    **dict.fromkeys((*_LETTERING, "legend.fontsize", "legend.title_fontsize"), 8),
    **dict.fromkeys(_DARK, ".15"),
    **dict.fromkeys(("axes.linewidth", "xtick.major.width", "ytick.major.width"), 0.6),
    **dict.fromkeys(("xtick.major.size", "ytick.major.size", "lines.markersize"), 3.5),
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=list(SIZE_COLOURS.values())),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 8.5,
    "axes.titleweight": "bold",
    "axes.titley": 1.0,  # a fixed place spares measuring every tick label again
    "font.family": "DejaVu Sans",
    "grid.color": ".8",
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.solid_capstyle": "round",
    "patch.edgecolor": "w",
    "patch.linewidth": 0.8,
    "svg.fonttype": "none",
    "svg.hashsalt": "grilse",  # the same figure gives the same file
    "text.parse_math": False,  # a dollar sign in a river's name is not mathematics
}
_set_aside: dict[Any, Any] = {}  # the user's own settings, while one of our charts is drawn


class _Themed(Figure):
    """A figure from `panels`."""


@dataclass(frozen=True)
class Chart:
    """A figure, what it shows in words for a reader who cannot see it, and any usual caption."""

    figure: Figure
    alt: str
    caption: str = ""

    def __post_init__(self) -> None:
        _end_theme()
        if isinstance(self.figure, _Themed):
            _plain_ticks(self.figure)

    def svg(self) -> str:
        text, undated = io.StringIO(), {"Date": None, "Creator": None}
        if isinstance(self.figure, _Themed):
            with mpl.rc_context(_THEME):  # `savefig` would draw the figure twice
                FigureCanvasSVG(self.figure).print_svg(text, metadata=undated)
        else:  # as JupyterLab shows it, with its letters as outlines so that no font is needed
            with mpl.rc_context({"svg.fonttype": "path", "svg.hashsalt": "grilse"}):
                self.figure.savefig(text, format="svg", bbox_inches="tight", metadata=undated)
        return text.getvalue()


def panels(
    rows: int = 1,
    columns: int = 1,
    *,
    height: float = 2.8,
    width: float = WIDTH,
    sharex: bool = False,
    sharey: bool = False,
) -> tuple[Figure, list[Axes]]:
    """A figure `height` inches high (8 at most), and its axes row by row.

    Our theme holds from here until a `Chart` is made or the cell ends, and so spares other plots.
    """
    _begin_theme()
    figure = _Themed(figsize=(width, min(height, 8)), layout="constrained")
    axes = figure.subplots(rows, columns, squeeze=False, sharex=sharex, sharey=sharey)
    return figure, list(axes.flat)


def year_axis(ax: Axes, years: Iterable[int], *, label: str = _YEAR, ticks: int = 8) -> None:
    """Whole years along x, with room for a bar at each end."""
    years = list(years)
    first, last = min(years), max(years)
    marks = MaxNLocator(ticks, integer=True, steps=[1, 2, 5, 10]).tick_values(first - 1, last + 1)
    marks = [int(mark) for mark in marks if first <= mark <= last] or [first]
    ax.set_xticks(marks, [str(mark) for mark in marks])
    ax.set(xlim=(first - 0.8, last + 0.8), xlabel=shown(label))


def count_axis(ax: Axes, label: str, *, whole: bool = True) -> None:
    """A y axis from zero, of whole numbers unless `whole` is false. Call it after drawing."""
    ax.yaxis.set_major_locator(MaxNLocator(5, integer=whole, steps=[1, 2, 2.5, 5, 10]))
    ax.set(ylim=(0, max(1.03 * ax.get_ylim()[1], 1)), ylabel=label)


def with_gaps(by_year: pd.Series) -> pd.Series:
    """The series on every year of its span, so that a line breaks where a year is missing."""
    if by_year.empty:
        return by_year
    return by_year.reindex(range(by_year.index.min(), by_year.index.max() + 1))


def reference_line(ax: Axes, level: float, label: str, linestyle: str = "--") -> None:
    """A horizontal line, named in the `legend` so that its label can never cover data."""
    ax.axhline(level, color=INK, linewidth=0.9, linestyle=linestyle, label=label)


def legend(figure: Figure, columns: int = 4) -> None:
    """One legend under the figure, with each label once, in fewer `columns` if it is too wide."""
    entries: dict[str, Artist] = {}
    for ax in figure.axes:
        handles, labels = ax.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
        if own := ax.get_legend():  # as seaborn adds
            own.remove()
    if not entries:
        return
    for across in range(columns, 0, -1):
        key = figure.legend(entries.values(), entries, loc="outside lower center", ncols=across)
        if across == 1 or key.get_window_extent().width <= figure.bbox.width:
            return
        key.remove()


def describe(by_year: pd.Series, digits: int = 0, unit: str = "") -> str:
    """A series' extremes and last value, for alt text."""
    known = by_year.dropna()
    if known.empty:
        return _("no values")

    def point(year: int) -> str:
        value = known[year]
        figure = words.percent(value, digits) if unit == "%" else words.number(value, digits) + unit
        return _("{figure} in {year}", figure=figure, year=year)

    if len(known) == 1:
        return point(known.index[0])
    low, high, last = point(known.idxmin()), point(known.idxmax()), point(known.index[-1])
    return _(
        "lowest at {low}, highest at {high}, and ending at {last}", low=low, high=high, last=last
    )


def _tick(value: float, _position: int | None) -> str:
    return words.exact(round(value, 10) + 0.0)


def _plain_ticks(figure: Figure) -> None:
    """Numbers as the text writes them. Matplotlib's log ticks are mathematics, which is off."""
    for axis in (axis for ax in figure.axes for axis in (ax.xaxis, ax.yaxis)):
        if isinstance(axis.get_major_formatter(), ScalarFormatter | LogFormatter):
            axis.set_major_formatter(FuncFormatter(_tick))
        if isinstance(axis.get_minor_formatter(), LogFormatter):
            axis.set_minor_formatter(LogFormatter())


def _begin_theme() -> None:
    if not _set_aside:
        _set_aside.update({key: mpl.rcParams[key] for key in _THEME})
    mpl.rcParams.update(_THEME)
    if (shell := get_ipython()) and _end_theme not in shell.events.callbacks["post_execute"]:
        shell.events.register("post_execute", _end_theme)


def _end_theme() -> None:
    mpl.rcParams.update(_set_aside)
    _set_aside.clear()
