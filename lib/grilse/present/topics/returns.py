"""The run: returns by year, and how the year compares with those before it."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.axes import Axes

from grilse.assessment import Assessment
from grilse.methods import periods
from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.generations import MARKED_DECLINE
from grilse.present import Report, style, tables, words
from grilse.present.language import N_, _, shown
from grilse.present.style import Chart
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import sizes

_COUNT = N_("Count")
_BASES = {"count": _COUNT, "reported": N_("Reported"), "tagging": N_("Mark-recapture")}
_YEARS_OF_BASIS = {
    "count": N_("Returns come from counts for {years}."),
    "reported": N_("Returns are reported totals for {years}."),
    "tagging": N_("Returns are mark-recapture estimates for {years}."),
}
_QUALIFIERS = {
    "partial": N_("The count was partial, so these are minimum figures."),
    "adjusted": N_("The count is adjusted for a part of the run that was missed."),
}
_RUNS = {
    "all": N_("The whole run"),
    "small": N_("The run of small salmon"),
    "large": N_("The run of large salmon"),
}
# The look of a bar whose year was not counted in full, and its name in the legend.
_INCOMPLETE: dict[str, tuple[str, dict]] = {
    "partial": (N_("Partial count"), {"facecolor": "white"}),
    "adjusted": (N_("Adjusted count"), {"facecolor": "white", "hatch": "//////"}),
    "kept": (N_("Partial, kept in means"), {"facecolor": style.PALE}),
}
_COLUMNS: Columns = {
    "year": N_("Year"),
    "small": Column(N_("Returns | Small"), status="status"),
    "large": Column(N_("Returns | Large"), status="status"),
    "all": Column(N_("Returns | All"), status="status"),
    "proportion_large": (N_("Proportion large"), 3),
    "basis": N_("Basis"),
    "layer_name": N_("From"),
}


def record(report: Report, stock: Assessment) -> None:
    report.record("returns", stock.returns, river=stock.river)


def findings(stock: Assessment) -> list[str]:
    """Where the returns come from, the year's run, and each size's place among the years."""
    return [
        _setting(stock.facts, stock.returns),
        run(stock.returns, stock.year),
        *(standing_of(stock, size) for size in SIZES),
    ]


def declines(stock: Assessment) -> str:
    """A warning of each fall of more than 30%."""
    return _steep_declines(stock.changes)


def chart(stock: Assessment) -> Chart | None:
    if len(stock.returns) < 2:
        return None
    drawn = runs({stock.river: stock.returns}, {stock.river: stock.means}, label=_("Returns"))
    caption = _(
        "Returns to {river}, {years}, with the mean of {periods}.",
        river=stock.river,
        years=words.span(stock.returns),
        periods=words.listed(map(periods.label, stock.generations)),
    )
    return Chart(drawn.figure, drawn.alt, caption)


def table(stock: Assessment) -> Table | None:
    if stock.returns.empty:
        return None
    caption = _("Returns to {river}, and the basis of each year.", river=stock.river)
    note = _(
        "A generation is taken as {duration}. A mean is of the years known.",
        duration=words.duration(stock.generation_years),
    )
    return Table(_with_basis(stock.returns), _COLUMNS, caption, [note], _known_means(stock.means))


def run(returns: pd.DataFrame, year: int, river: str = "") -> str:
    """`In 1996, 23,946 small and 1,753 large salmon returned.`"""
    if river:
        return of_year(N_("In {year}, {fish} returned to {river}."), returns, year, river=river)
    return of_year(N_("In {year}, {fish} returned."), returns, year)


def standing_of(stock: Assessment, size: str) -> str:
    return standing(_(_RUNS[size]), stock.returns, stock.changes, size, stock.year)


def standing(
    subject: str, by_year: pd.DataFrame, changes: pd.DataFrame, column: str, year: int
) -> str:
    """`<subject> was the highest of 8 years: 8% above 1995 and 12% below the 1984–1989 mean.`"""
    values = whole_runs(by_year)[column].dropna()
    if year not in values.index or len(values) < 2:
        return ""
    told = {"subject": subject, "rank": words.rank(values, year)}
    if against := words.changes(changes[column]):
        return _("{subject} was {rank}: {changes}.", changes=against, **told)
    return _("{subject} was {rank}.", **told)


def count_columns(summary_digits: int = 0) -> Columns:
    """For the `counts` table by year."""
    counts = sizes.columns(_("Salmon"), status="status", summary_digits=summary_digits)
    return {"year": _("Year"), **counts}


def runs(
    by_river: Mapping[str, pd.DataFrame],
    means: Mapping[str, pd.DataFrame] | None = None,
    *,
    label: str = _COUNT,
) -> Chart:
    """Small and large salmon by year, a row of panels for each river, with any `periods.means`."""
    figure, axes = style.panels(len(by_river), 2, height=0.6 + 1.9 * len(by_river))
    years = [year for frame in by_river.values() for year in frame.index]
    alt = [_("Bar charts by year.")]
    for row, (river, frame) in enumerate(by_river.items()):
        for ax, size in zip(axes[2 * row : 2 * row + 2], SIZES, strict=True):
            bars(ax, frame[size], frame["status"], style.SIZE_COLOURS[size])
            _limits(ax, frame, size)
            if frame[size].isna().all():
                ax.text(0.5, 0.5, _("Not recorded"), ha="center", transform=ax.transAxes)
            if means and river in means:
                _mean_lines(ax, means[river][size])
            of_several = _("{river}: {size}", river=river, size=sizes.label(size).lower())
            ax.set_title(of_several if len(by_river) > 1 else sizes.title(size))
            style.year_axis(ax, years, ticks=6)
            style.count_axis(ax, _("{quantity} (fish)", quantity=shown(label)))
            told = {"salmon": sizes.salmon(size), "series": style.describe(frame[size])}
            alt.append(_("{river}, {salmon}: {series}.", river=river, **told))
    style.legend(figure, 3)
    return Chart(figure, " ".join(alt))


def bars(ax: Axes, values: pd.Series, status: pd.Series, colour: str) -> None:
    """A bar a year, marked where its count was not whole."""
    for kind, part in values.dropna().groupby(status):
        label, look = _INCOMPLETE.get(str(kind), ("", {"facecolor": colour}))
        ax.bar(part.index, part, edgecolor=colour, linewidth=0.6, label=shown(label), **look)


def of_year(message: str, by_year: pd.DataFrame, year: int, **blanks: str) -> str:
    """A `message` about the `{fish}` of a `{year}`, and what is unknown or partial in them."""
    if year not in by_year.index or not (fish := sizes.counts(row := by_year.loc[year])):
        return ""
    told = [_(message, year=year, fish=fish, **blanks)]
    for size in SIZES:
        if pd.isna(row[size]):
            told.append(_("The number of {salmon} is unknown.", salmon=sizes.salmon(size)))
    if row["status"] in _QUALIFIERS:
        told.append(_(_QUALIFIERS[row["status"]]))
    return " ".join(told)


def _setting(facts: pd.Series, returns: pd.DataFrame) -> str:
    told = [
        _(_YEARS_OF_BASIS[str(basis)], years=words.years(rows.index))
        for basis, rows in returns.groupby("basis")
    ] or [_("No returns are known.")]
    if facts["sfa"]:
        told.insert(0, _("{river} is in Salmon Fishing Area {sfa}.", **facts[["river", "sfa"]]))
    return " ".join(told)


def _steep_declines(changes: pd.DataFrame) -> str:
    falls = [
        _("{salmon} were {changes}", salmon=sizes.salmon(str(size)), changes=words.changes(steep))
        for size, against in changes[list(SIZES)].items()
        if len(steep := against[against < -MARKED_DECLINE])
    ]
    if not falls:
        return ""
    marked = words.percent(MARKED_DECLINE)
    return _(
        "Declines of more than {percent}: {falls}.", percent=marked, falls=words.clauses(falls)
    )


def _with_basis(returns: pd.DataFrame) -> pd.DataFrame:
    return returns.assign(basis=returns["basis"].map({k: _(v) for k, v in _BASES.items()}))


def _known_means(means: pd.DataFrame) -> pd.DataFrame:
    """The summary rows, without the periods that hold no year."""
    years = means.xs("n", level="statistic").sum(axis=1)
    held = means.index.get_level_values("period").isin(years.index[years > 0])
    return tables.half_widths(means[held])


def _limits(ax: Axes, frame: pd.DataFrame, size: str) -> None:
    limits = frame.reindex(columns=[f"{size}_low", f"{size}_high"]).dropna()
    if len(limits):
        low, high = limits.to_numpy().T
        ax.vlines(limits.index, low, high, color=style.INK, linewidth=0.9, label=_("95% limits"))


def _mean_lines(ax: Axes, means: pd.Series) -> None:
    levels = means[means.index.get_level_values("statistic") == "mean"].droplevel("statistic")
    for place, (period, level) in enumerate(levels.items()):
        if pd.notna(level):
            line = style.LINE_STYLES[::-1][(place - len(levels)) % len(style.LINE_STYLES)]
            style.reference_line(ax, level, _("Mean {period}", period=period), line)
