"""Smolts, and their survival at sea."""

import pandas as pd

from grilse.assessment import Assessment
from grilse.present import Report, style, words
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.tables import Columns, Table
from grilse.present.topics import smolts

_LARGE_NOTE = N_(
    "Large salmon are all assumed to be maiden two-sea-winter fish. Any repeat spawners among them "
    "make that survival too high."
)


def record(report: Report, stock: Assessment) -> None:
    by_year = stock.survival
    runs = stock.smolts.set_index("year").reindex(by_year.index, columns=["smolts", "low", "high"])
    report.record(
        "smolts", runs.set_axis(["all", "all_low", "all_high"], axis=1), river=stock.river
    )
    report.record("smolts_are_minimum", pd.Series(1.0, _partial_years(stock)), river=stock.river)
    for size, column in (("small", "survival"), ("all", "survival_all")):
        report.record("smolt_survival", by_year[column], river=stock.river, size=size)


def findings(stock: Assessment) -> str:
    """The latest survival, in its series. It counts large salmon where they are most of the run."""
    if stock.survival.empty:
        return ""
    if not stock.mostly_large:
        return _latest(stock.survival["survival"])
    known = stock.survival["survival_all"].dropna()
    if known.empty:
        return _("No smolt run has complete counts of salmon in both of the two years after it.")
    return _(
        "Of the {year} smolts, {percent} returned, as small salmon a year later or as large salmon "
        "after two: {standing}.",
        **_standing(known),
    )


def chart(stock: Assessment) -> Chart | None:
    if stock.survival.empty:
        return None
    if stock.survival["survival_all" if stock.mostly_large else "survival"].isna().all():
        # The smolts alone. Where there are no adults, page one has that chart already.
        return None if stock.returns.empty else smolts.summary_chart(stock)
    return _smolts_and_survival(stock.survival, with_large=stock.mostly_large)


def table(stock: Assessment) -> Table | None:
    if stock.survival.empty:
        return None
    shown, notes = columns(), []
    if stock.mostly_large:
        shown = {
            **shown,
            "survival": (_("Survival to small salmon (%)"), 1),
            "large_returns": _("Large salmon two years later"),
            "survival_all": (_("Survival to either size (%)"), 1),
        }
        notes.append(_(_LARGE_NOTE))
    if partial := _partial_years(stock):
        years = words.years(partial)
        message = N_("Smolts were only partly counted in {years}, so survival is not estimated.")
        notes.append(_(message, years=years))
    caption = _("Smolts and their survival, {years}.", years=words.span(stock.survival))
    return Table(stock.survival, shown, caption, notes)


def columns() -> Columns:
    """For `survival.smolt_to_adult`."""
    return {
        "year": _("Smolt year"),
        "smolts": _("Smolts"),
        "returns": _("Small salmon a year later | All"),
        "virgin_returns": _("Small salmon a year later | First return"),
        "survival": (_("Survival (%)"), 1),
    }


def _latest(percent: pd.Series) -> str:
    known = percent.dropna()
    if known.empty:
        return _("No smolt run has a complete count of small salmon in the year after it.")
    return _(
        "Of the {year} smolts, {percent} returned as small salmon: {standing}.",
        **_standing(known),
    )


def _standing(percent: pd.Series) -> dict:
    year = percent.index[-1]
    mean, standing = words.percent(percent.mean(), 1), words.rank(percent, year)
    if words.stands_out(percent, year):
        standing = _("{rank}, whose mean is {mean}", rank=standing, mean=mean)
    elif len(percent) > 1:
        standing = _("the {count}-year mean is {mean}", count=len(percent), mean=mean)
    return {"year": year, "percent": words.percent(percent[year], 1), "standing": standing}


def _partial_years(stock: Assessment) -> list[int]:
    counted = stock.smolts.dropna(subset="smolts")
    return counted.loc[counted["status"] == "partial", "year"].tolist()


def _smolts_and_survival(by_smolt_year: pd.DataFrame, *, with_large: bool) -> Chart:
    column, axis = "survival", _("Survival to small salmon (%)")
    caption = _("Smolts, and their survival to small salmon.")
    if with_large:
        column, axis = "survival_all", _("Survival to either size (%)")
        caption = _("Smolts, and their survival to small or large salmon.")
    figure, (left, right) = style.panels(1, 2, height=2.4)
    runs, percent = by_smolt_year["smolts"], by_smolt_year[column]
    left.bar(runs.index, runs, color=style.GREY)
    right.plot(style.with_gaps(percent), marker="o", color=style.SIZE_COLOURS["small"])
    for ax, label in ((left, _("Smolts (fish)")), (right, axis)):
        style.year_axis(ax, runs.index, label=_("Smolt year"), ticks=6)
        style.count_axis(ax, label, whole=ax is left)
    alt = _(
        "Smolt runs: {smolts}. Their survival: {survival}.",
        smolts=style.describe(runs),
        survival=style.describe(percent, 1, "%"),
    )
    return Chart(figure, alt, caption)
