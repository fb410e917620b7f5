"""Smolts, and their survival at sea."""

import pandas as pd

from grilse.assessment import Assessment
from grilse.present import Report, style, words
from grilse.present.language import _
from grilse.present.style import Chart
from grilse.present.tables import Columns, Table


def record(report: Report, stock: Assessment) -> None:
    report.record("smolt_survival", stock.survival["survival"], river=stock.river, size="small")


def findings(stock: Assessment) -> str:
    """The latest survival, in its series."""
    return _latest(stock.survival["survival"]) if len(stock.survival) else ""


def chart(stock: Assessment) -> Chart | None:
    return _smolts_and_survival(stock.survival) if len(stock.survival) else None


def table(stock: Assessment) -> Table | None:
    caption = _("Smolts and their survival, {years}.", years=words.span(stock.survival))
    return Table(stock.survival, columns(), caption) if len(stock.survival) else None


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
        return _("No smolt run has a whole count of small salmon in the year after it.")
    year = known.index[-1]
    return _(
        "Of the {year} smolts, {percent} came back as small salmon: {rank}, whose mean is {mean}.",
        year=year,
        percent=words.percent(known[year], 1),
        rank=words.rank(known, year),
        mean=words.percent(known.mean(), 1),
    )


def _smolts_and_survival(by_smolt_year: pd.DataFrame) -> Chart:
    figure, (left, right) = style.panels(1, 2, height=2.4)
    smolts, percent = by_smolt_year["smolts"], by_smolt_year["survival"]
    left.bar(smolts.index, smolts, color=style.GREY)
    right.plot(style.with_gaps(percent), marker="o", color=style.SIZE_COLOURS["small"])
    for ax, label in ((left, _("Smolts (fish)")), (right, _("Survival to small salmon (%)"))):
        style.year_axis(ax, smolts.index, label=_("Smolt year"), ticks=6)
        style.count_axis(ax, label)
    alt = _(
        "Smolt runs: {smolts}. Their survival: {survival}.",
        smolts=style.describe(smolts),
        survival=style.describe(percent, 1, "%"),
    )
    return Chart(figure, alt, _("Smolts, and their survival to small salmon."))
