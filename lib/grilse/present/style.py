"""One look for every figure."""

import io
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import matplotlib as mpl
import pandas as pd
import seaborn as sns
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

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


@dataclass(frozen=True)
class Chart:
    """A figure, what it shows in words for a reader who cannot see it, and any usual caption."""

    figure: Figure
    alt: str
    caption: str = ""

    def svg(self) -> str:
        text = io.StringIO()
        # `savefig` would draw the figure twice.
        FigureCanvasSVG(self.figure).print_svg(text, metadata={"Date": None, "Creator": None})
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
    """A figure `height` inches high (8 at most), and its axes row by row."""
    _use_theme()
    figure = Figure(figsize=(width, min(height, 8)), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, sharex=sharex, sharey=sharey).flat)
    for ax in axes:
        ax.xaxis.set_major_formatter(FuncFormatter(_tick))
        ax.yaxis.set_major_formatter(FuncFormatter(_tick))
    return figure, axes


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
    """One legend under the figure, with each label once."""
    entries: dict[str, Artist] = {}
    for ax in figure.axes:
        handles, labels = ax.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    if entries:
        figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)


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


@cache
def _use_theme() -> None:
    sns.set_theme("paper", "ticks", palette=list(SIZE_COLOURS.values()), font="DejaVu Sans")
    sizes = ("font.size", "axes.labelsize", "xtick.labelsize", "ytick.labelsize", "legend.fontsize")
    theme: dict = {
        **dict.fromkeys(sizes, 8),
        **dict.fromkeys(("axes.linewidth", "xtick.major.width", "ytick.major.width"), 0.6),
        **dict.fromkeys(("xtick.major.size", "ytick.major.size", "lines.markersize"), 3.5),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlelocation": "left",
        "axes.titlesize": 8.5,
        "axes.titleweight": "bold",
        "axes.titley": 1.0,  # a fixed place spares measuring every tick label again
        "legend.frameon": False,
        "patch.force_edgecolor": False,
        "svg.fonttype": "none",
        "svg.hashsalt": "grilse",  # the same figure gives the same file
        "text.parse_math": False,  # a dollar sign in a river's name is not mathematics
    }
    mpl.rcParams.update(theme)
