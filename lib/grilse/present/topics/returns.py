"""The run: returns by year, and how the year compares with those before it."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.axes import Axes

from grilse import _released
from grilse._wording import bounds as bound_words
from grilse.assessment import Assessment
from grilse.assessment._account import SPAWNERS_ALONE
from grilse.methods import bounds
from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.generations import MARKED_DECLINE
from grilse.present import Report, style, tables, words
from grilse.present.language import N_, _, shown
from grilse.present.style import Chart
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import sizes

_COUNT = N_("Count")
_BASES = {
    "count": _COUNT,
    "reported": N_("Reported"),
    "tagging": N_("Mark-recapture"),
    "recaptures": N_("Trap recaptures"),
    "spawners": N_("Spawners plus losses"),
    SPAWNERS_ALONE: N_("Spawners alone"),
}
_YEARS_OF_BASIS = {
    "count": N_("Returns come from counts for {years}."),
    "reported": N_("Returns are reported totals for {years}."),
    "tagging": N_("Returns are mark-recapture estimates for {years}."),
    "recaptures": N_("Returns are estimated from recaptures in traps for {years}."),
    "spawners": N_("Returns are counted spawners plus the losses in the river for {years}."),
    SPAWNERS_ALONE: N_(
        "The catch is unknown for {years}, so counted spawners are used in place of returns in "
        "every comparison, trend and forecast."
    ),
}
_QUALIFIERS = {
    "partial": N_("The count was partial, so these are minimum figures."),
    "adjusted": N_("The count is adjusted for a part of the run that was missed."),
}
SLATE = "#8493A0"  # for all salmon: pale enough to show a line of limits
_WHY_MINIMUM = {
    **dict.fromkeys(
        ("count", "recaptures"),
        N_(
            "Losses below the counting facility are not fully recorded, so the run is a minimum "
            "and is not compared with other years."
        ),
    ),
    "spawners": N_(
        "Only spawners were counted and the catch is unknown, so the run is a minimum and is not "
        "compared with other years."
    ),
}
_RUNS = {
    "all": N_("The total run"),
    "small": N_("The run of small salmon"),
    "large": N_("The run of large salmon"),
}
_SPAWNERS = {
    "all": N_("The count of spawners"),
    "small": N_("The count of small spawners"),
    "large": N_("The count of large spawners"),
}
# The look of a bar whose year was not counted in full, and its name in the legend.
_INCOMPLETE: dict[str, tuple[str, dict]] = {
    "partial": (N_("Partial count"), {"facecolor": "white"}),
    "adjusted": (N_("Adjusted count"), {"facecolor": "white", "hatch": "//////"}),
    "kept": (N_("Partial, used in means"), {"facecolor": style.PALE}),
    "estimated": (N_("With estimated losses"), {"facecolor": "white", "hatch": "......"}),
    SPAWNERS_ALONE: (_BASES[SPAWNERS_ALONE], {"facecolor": style.PALE, "hatch": "----"}),
    bounds.AT_LEAST: ("", {"facecolor": "white"}),
    bounds.AT_MOST: ("", {"facecolor": style.PALE}),
    bounds.ROUGHLY: ("", {"facecolor": "white", "linestyle": ":"}),
}
_ARROWS = {bounds.AT_LEAST: "^", bounds.AT_MOST: "v"}
_COLUMNS: Columns = {
    "year": N_("Year"),
    "small": Column(N_("Returns | Small"), status="status"),
    "large": Column(N_("Returns | Large"), status="status"),
    "all": Column(N_("Returns | All"), status="status"),
    "proportion_large": (N_("Proportion large"), 3),
    "basis": N_("Basis"),
    "layer_name": N_("Source"),
}


def record(report: Report, stock: Assessment) -> None:
    report.record("returns", stock.returns[~are_spawners(stock.returns)], river=stock.river)


def are_spawners(returns: pd.DataFrame) -> pd.Series:
    """Whether each year's figures are counted spawners, standing for a run of unknown catch."""
    return returns["basis"] == SPAWNERS_ALONE


def quantity(stock: Assessment) -> str:
    """What an axis or a column calls the river's runs."""
    only_spawners = len(stock.returns) and are_spawners(stock.returns).all()
    return _("Spawners") if only_spawners else _("Returns")


def findings(stock: Assessment) -> list[str]:
    """The year's run, how each size compares with earlier years, and where returns come from."""
    return [
        lead(stock),
        *(standing_of(stock, size) for size in _compared(stock.changes)),
        _setting(stock.facts, stock.returns),
    ]


def lead(stock: Assessment, river: str = "") -> str:
    """`run`, but with the total first where most of it is large salmon."""
    row = stock.returns.reindex([stock.year]).iloc[0]
    if row["basis"] == SPAWNERS_ALONE:
        message = N_("In {year}, {fish} were counted as spawners.")
        return of_year(message, stock.returns, stock.year)
    if not (stock.mostly_large and row[list(SIZES)].notna().all()):
        return run(stock.returns, stock.year, river)
    message = N_("In {year}, {run} returned: {fish}.")
    if river:
        message = N_("In {year}, {run} returned to {river}: {fish}.")
    whole = _qualified(sizes.count(row["all"], "all"), row)
    return of_year(message, stock.returns, stock.year, run=whole, river=river)


def declines(stock: Assessment) -> str:
    """A warning of each fall of more than 30%."""
    changes, means = stock.changes, stock.means
    falls = [
        _(
            "{salmon} were {changes}",
            salmon=sizes.salmon(size),
            changes=_against(steep, means[size], digits=int(steep.max() > -MARKED_DECLINE - 0.5)),
        )
        for size in _compared(changes)
        if len(steep := changes[size][changes[size] < -MARKED_DECLINE])
    ]
    if not falls:
        return ""
    marked = words.percent(MARKED_DECLINE)
    return _(
        "Declines of more than {percent}: {falls}.", percent=marked, falls=words.clauses(falls)
    )


def chart(stock: Assessment) -> Chart | None:
    if len(stock.returns) < 2:
        return None
    drawn = runs({stock.river: stock.returns}, {stock.river: stock.means}, label=quantity(stock))
    caption = [_caption(stock)]
    if stock.means.xs("mean", level="statistic").notna().any(axis=None):
        caption.append(_("Horizontal lines are the means of earlier years."))
    return Chart(drawn.figure, drawn.alt, " ".join(caption))


def table(stock: Assessment) -> Table | None:
    if stock.returns.empty:
        return None
    note = _(
        "A generation is assumed to be {duration}. A mean leaves out minimums, and needs at least "
        "half of its years.",
        duration=words.duration(stock.generation_years),
    )
    rows, columns = _with_marks(stock, _with_basis(stock.returns)), dict(_COLUMNS)
    for size in (*SIZES, "all"):
        marks: dict = {"status": "status", "estimated": f"{size}_estimated"}
        columns |= sizes.columns(quantity(stock), of=[size], **marks)
    if sizes.known(rows) == ("all",):
        del columns["small"], columns["large"], columns["proportion_large"]
    is_bound = (rows["bound"] != "")[rows["status"] != "partial"]
    bound = caveat_column(stock, "bound", _("Bound"), is_bound)
    columns = {"year": columns.pop("year"), **bound, **columns}
    rows = rows.assign(bound=bound_cells(rows["bound"]))
    means = _known_means(stock.means)
    added = pd.concat([rows, stock.means.xs("mean", level="statistic")])
    notes = [note if len(means) else "", tables.rounding_note(added)]
    return Table(rows, tables._without_blank_columns(columns, rows), _caption(stock), notes, means)


def caveat_column(stock: Assessment, name: str, header: str, applies: pd.Series) -> Columns:
    """A column that is printed only if it `applies` to some year.

    Where estimates have taken its place it stays in the CSV file, for the programs that read it.
    """
    if applies.any() or stock.gaps["estimated"].any():
        return {name: Column(header, printed=bool(applies.any()))}
    return {}


def bound_cells(bound: pd.Series) -> pd.Series:
    """Each bound as a table shows it."""
    return bound.map(bound_words.label, na_action="ignore")


def run(returns: pd.DataFrame, year: int, river: str = "") -> str:
    """`In 1996, 23,946 small and 1,753 large salmon returned.`"""
    if river:
        return of_year(N_("In {year}, {fish} returned to {river}."), returns, year, river=river)
    return of_year(N_("In {year}, {fish} returned."), returns, year)


def standing_of(stock: Assessment, size: str) -> str:
    """How the year's run compares with earlier ones, with its rank only if that stands out."""
    values, subject = whole_runs(stock.returns)[size].dropna(), _subject(stock, size)
    if stock.year not in values.index:
        return ""
    against = _against(stock.changes[size], stock.means[size])
    if not words.stands_out(values, stock.year):
        return _("{subject} was {changes}.", subject=subject, changes=against) if against else ""
    return _ranked(subject, words.rank(values, stock.year), against)


def standing(
    subject: str, by_year: pd.DataFrame, changes: pd.DataFrame, column: str, year: int
) -> str:
    """`<subject> was the highest of 8 years: 8% above 1995 and 12% below the 1984–1989 mean.`"""
    values = whole_runs(by_year)[column].dropna()
    if year not in values.index or len(values) < 2:
        return ""
    return _ranked(subject, words.rank(values, year), words.changes(changes[column]))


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
    panels = sizes.known(pd.concat(by_river))
    across = len(panels)
    figure, axes = style.panels(len(by_river), across, height=0.6 + 1.9 * len(by_river))
    years = [year for frame in by_river.values() for year in frame.index]
    alt = [_("Bar charts by year.")]
    for row, (river, frame) in enumerate(by_river.items()):
        for ax, size in zip(axes[across * row : across * (row + 1)], panels, strict=True):
            bars(ax, frame[size], kinds(frame), style.SIZE_COLOURS[size])
            limit_lines(ax, frame, size)
            if frame[size].isna().all():
                ax.text(0.5, 0.5, _("Not recorded"), ha="center", transform=ax.transAxes)
            if means and river in means:
                _mean_lines(ax, means[river][size])
            of_several = _("{river}: {size}", river=river, size=sizes.label(size).lower())
            ax.set_title(of_several if len(by_river) > 1 else sizes.title(size))
            style.year_axis(ax, years, ticks=12 // across)
            style.count_axis(ax, _("{quantity} (fish)", quantity=shown(label)))
            blanks = {"salmon": sizes.salmon(size), "series": style.describe(frame[size])}
            alt.append(_("{river}, {salmon}: {series}.", river=river, **blanks))
    style.legend(figure, 3)
    return Chart(figure, " ".join(alt))


def bars(ax: Axes, values: pd.Series, status: pd.Series, colour: str) -> None:
    """A bar a year, marked where its count was not whole."""
    for kind, part in values.dropna().groupby(status):
        label, look = _INCOMPLETE.get(str(kind), ("", {"facecolor": colour}))
        name = bound_words.label(str(kind)) if kind in _INCOMPLETE and not label else shown(label)
        if kind in _ARROWS:  # it points to where the true figure lies
            arrow: dict = {"marker": _ARROWS[str(kind)], "color": style.INK, "markersize": 3}
            ax.plot(part.index, part, linestyle="", label=name, **arrow)
            name = ""
        ax.bar(part.index, part, edgecolor=colour, linewidth=0.6, label=name, **look)


def kinds(by_year: pd.DataFrame) -> pd.Series:
    """Each year's kind of bar: its bound, or else what is estimated or missing in it."""
    rows = by_year.reindex(columns=["status", "basis", "estimated"])
    bound, kind = bounds.of(by_year), rows["status"]
    alone = rows["basis"] == SPAWNERS_ALONE
    kind = kind.mask((kind == "complete") & rows["estimated"].eq(True), "estimated")
    kind = kind.mask((kind == "complete") & alone & ~alone.all(), SPAWNERS_ALONE)
    return kind.where((bound == "") | ((bound == bounds.AT_LEAST) & (kind == "partial")), bound)


def limit_lines(ax: Axes, frame: pd.DataFrame, size: str) -> None:
    """A line through each bar of `size` that has 95% limits."""
    limits = frame.reindex(columns=[f"{size}_low", f"{size}_high"]).dropna()
    if len(limits := limits[limits.nunique(axis=1) > 1]):
        low, high = limits.to_numpy().T
        ax.vlines(limits.index, low, high, color=style.INK, linewidth=0.9, label=_("95% interval"))


def of_year(message: str, by_year: pd.DataFrame, year: int, **blanks: str) -> str:
    """A `message` about the `{fish}` of a `{year}`, and what is unknown or partial in them."""
    if year not in by_year.index or not (fish := sizes.counts(row := by_year.loc[year])):
        return ""
    bound = _other_bound(row)
    sentences = [_(message, year=year, fish=_qualified(fish, row), **blanks)]
    unknown = [size for size in SIZES if pd.isna(row[size])]
    if len(unknown) == len(SIZES):
        sentences.append(_("They were not split by size."))
    elif unknown:
        sentences.append(_("The number of {salmon} is unknown.", salmon=sizes.salmon(unknown[0])))
    if row["status"] in _QUALIFIERS:
        sentences.append(_(_QUALIFIERS[row["status"]]))
    if bound == bounds.AT_LEAST and row.get("basis") in _WHY_MINIMUM:
        sentences.append(_(_WHY_MINIMUM[row["basis"]]))
    return " ".join(sentences)


def _other_bound(row: pd.Series) -> str:
    """The bound of a year, unless its partial count already says so."""
    return "" if row["status"] == "partial" else str(row.get("bound", ""))


def _qualified(fish: str, row: pd.Series) -> str:
    """A year's fish, called a bound or an estimate if they are one."""
    if row.get("estimated") and not _other_bound(row):
        return _("an estimated {fish}", fish=fish)
    return words.bounded(fish, _other_bound(row))


def _caption(stock: Assessment) -> str:
    message = N_("Returns to {river}, {years}.")
    if are_spawners(stock.returns).all():
        message = N_("Spawners counted in {river}, {years}.")
    return _(message, river=stock.river, years=words.span(stock.returns))


def _compared(changes: pd.DataFrame) -> tuple[str, ...]:
    """The sizes, and the whole run too if it can be compared with years that they cannot."""
    alone = changes.reindex(columns=["all"])["all"].notna() & changes[list(SIZES)].isna().all(
        axis=1
    )
    return ("all", *SIZES) if alone.any() else SIZES


def _ranked(subject: str, rank: str, against: str) -> str:
    if against:
        return _("{subject} was {rank}: {changes}.", subject=subject, rank=rank, changes=against)
    return _("{subject} was {rank}.", subject=subject, rank=rank)


def _subject(stock: Assessment, size: str) -> str:
    """`The total run`; or `The count of spawners`, where those are used in place of returns."""
    return _((_SPAWNERS if are_spawners(stock.returns).get(stock.year) else _RUNS)[size])


def _against(changes: pd.Series, means: pd.Series, digits: int = 0) -> str:
    """`words.changes`, with the number of years behind a mean that lacks some."""

    def base(period: str) -> str:
        count = int(period[-4:]) - int(period[:4]) + 1
        known = int(means.get((period, "n"), count))
        if known == count:
            return words.base(period)
        blanks = {"period": period, "known": known, "count": count}
        return _("the {period} mean ({known} of {count} years known)", **blanks)

    each = changes.dropna().items()
    return words.listed(words.compared(by, base(str(at)), digits) for at, by in each)


def _setting(facts: pd.Series, returns: pd.DataFrame) -> str:
    sentences = [
        _(_YEARS_OF_BASIS[str(basis)], years=words.years(rows.index))
        for basis, rows in returns.groupby("basis")
    ]
    if sentences and facts["sfa"]:
        area = _("{river} is in Salmon Fishing Area {sfa}.", **facts[["river", "sfa"]])
        sentences.insert(0, area)
    return " ".join(sentences)


def _with_basis(returns: pd.DataFrame) -> pd.DataFrame:
    return returns.assign(basis=returns["basis"].map({k: _(v) for k, v in _BASES.items()}))


def _with_marks(stock: Assessment, fish: pd.DataFrame) -> pd.DataFrame:
    """`fish` with `small_estimated` and so on. An estimate for one size spares the other."""
    found = stock.caveats[stock.caveats["code"].str.endswith("estimated")]
    marks = {"all_estimated": fish["estimated"]}
    for size, other in (SIZES, SIZES[::-1]):
        years = found["year"][found["size"] != other]
        marks[f"{size}_estimated"] = fish["estimated"] & fish.index.isin(years)
    return fish.assign(**marks)


def _known_means(means: pd.DataFrame) -> pd.DataFrame:
    """The summary rows, without the periods that hold no year."""
    years = means.xs("n", level="statistic").sum(axis=1)
    held = means.index.get_level_values("period").isin(years.index[years > 0])
    return tables.half_widths(means[held])


def _mean_lines(ax: Axes, means: pd.Series) -> None:
    levels = means[means.index.get_level_values("statistic") == "mean"].droplevel("statistic")
    for place, (period, level) in enumerate(levels.items()):
        if pd.notna(level):
            line = style.LINE_STYLES[::-1][(place - len(levels)) % len(style.LINE_STYLES)]
            style.reference_line(ax, level, _("Mean {period}", period=period), line)


__getattr__ = _released.names(__name__, "topics", "legend")
