"""The recreational catch, and the marks of nets."""

import pandas as pd

from grilse.assessment import Assessment
from grilse.methods.escapement import SIZES
from grilse.present import words
from grilse.present.language import N_, _
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import sizes

_PARTS = {"retained": N_("Retained"), "released": N_("Released"), "total": N_("Total")}
# A total is shown only with these, or it would repeat another column.
_TOTALS = {
    "small_total": {"small_retained", "small_released"},
    "large_total": {"large_retained", "large_released"},
    "retained": {"small_retained", "large_retained"},
    "released": {"small_released", "large_released"},
    "total": {"small_retained", "small_released", "large_released"},
}
_PART_RECORDED = {
    "effort": N_(
        "Effort in {years} is not recorded for every section, so it is a minimum and gives no CPUE."
    ),
    "catch": N_(
        "Part of the catch in {years} is not recorded, so totals are minimums and give no CPUE."
    ),
}


def findings(stock: Assessment) -> str:
    catch, rates = stock.catch, stock.exploitation
    caught = catch.filter(regex="_(retained|released)$").dropna(how="all")
    if len(caught) and not catch.any(axis=None):
        return _("The recorded catch was zero in {years}.", years=words.years(caught.index))
    if catch.empty or rates.empty or rates.index[-1] < stock.year - stock.generation_years:
        return ""
    return _(
        "Anglers retained {percent} of the small salmon that returned in {year}.",
        percent=words.percent(100 * rates.iloc[-1], 1),
        year=rates.index[-1],
    )


def table(stock: Assessment) -> Table | None:
    if not stock.catch.any(axis=None):
        return None
    message = N_("Recreational catch and effort in {river}, {years}.")
    if "rod_days" not in stock.catch:
        message = N_("Recreational catch in {river}, {years}.")
    caption = _(message, river=stock.river, years=words.span(stock.catch))
    shown, notes = _filled_columns(stock.catch)
    for name, message in _PART_RECORDED.items():
        years = stock.catch.index.intersection(stock.part_recorded.index[stock.part_recorded[name]])
        notes.append(_(message, years=words.years(years)) if len(years) else "")
    outside = stock.records.angling.query("section == 'outside'").set_index("year")
    if len(years := outside.index[outside.filter(regex="retained|released").any(axis=1)]):
        message = N_("The catch of {years} includes fish taken outside the assessed area.")
        notes.append(_(message, years=words.years(years)))
    return Table(stock.catch, shown, caption, notes)


def net_marks_table(stock: Assessment) -> Table | None:
    marks = stock.net_marks
    caption = _("Net marks, {years}.", years=words.span(marks))
    return Table(marks, net_mark_columns(), caption) if len(marks) else None


def net_marks(marks: pd.DataFrame) -> str:
    """The range of `samples.net_marks` over its years."""
    ranges = [
        _("{percent}% of {salmon}", percent=words.between(known, 1), salmon=sizes.salmon(size))
        for size in SIZES
        if len(known := marks[f"{size}_percent"].dropna())
    ]
    if not ranges:
        return ""
    return _(
        "In {years}, net marks were seen on {shares} examined.",
        years=words.span(marks),
        shares=words.listed(ranges),
    )


def columns() -> Columns:
    """For `angling.catch_and_effort`."""
    headers = {"rod_days": _("Rod days")}
    for prefix, group in (*((f"{s}_", sizes.title(s)) for s in SIZES), ("", sizes.label("all"))):
        headers |= {prefix + part: f"{group} | {_(label)}" for part, label in _PARTS.items()}
    numbers = {name: Column(header, summary_digits=1) for name, header in headers.items()}
    return {"year": _("Year"), **numbers, "cpue": (_("CPUE"), 2)}


def net_mark_columns() -> Columns:
    """For `samples.net_marks`."""
    shown: dict[str, str | tuple[str, int]] = {"year": _("Year")}
    for size, group in (*((s, sizes.title(s)) for s in SIZES), ("all", sizes.label("all"))):
        shown[f"{size}_examined"] = _("{group} | Examined", group=group)
        shown[f"{size}_marked"] = _("{group} | Marked", group=group)
        shown[f"{size}_percent"] = (f"{group} | %", 1)
    return shown


def _filled_columns(catch: pd.DataFrame) -> tuple[Columns, list[str]]:
    """The `columns` that this river's records fill, and notes on them."""
    known = set(catch.dropna(axis=1, how="all"))
    known -= {total for total, parts in _TOTALS.items() if not parts <= known}
    cpue = _("CPUE is the recorded catch, retained or released, per rod day.")
    dash = _("A dash means not recorded.")
    gaps = catch[list(known)].isna()
    if known & {"cpue", *_TOTALS} and gaps.filter(regex="retained|released").any(axis=None):
        dash = _("A dash means not recorded, and any such fish are missing from the year's totals.")
    notes = [cpue if "cpue" in known else "", dash if gaps.any(axis=None) else ""]
    return {name: c for name, c in columns().items() if name in {"year", *known}}, notes
