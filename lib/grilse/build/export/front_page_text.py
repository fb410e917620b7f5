"""The front page's words, by the name that its template knows them by, and its numbers."""

import math

from grilse._language import N_, _, current

_LIMIT, _UPPER = 100, 150  # percent of requirement
_MESSAGES = {
    "title": N_("Atlantic salmon river assessments"),
    "notice": N_(
        "Made by grilse from published tables and any data added to them. These reports are not "
        "publications of Fisheries and Oceans Canada."
    ),
    "documents": N_("Research documents, recomputed"),
    "not built": N_("Not built here:"),
    "others": N_("Other reports"),
    "map": N_("Map of Newfoundland, with a link for each river"),
    "mark": N_("{river}, {year}: {zone}"),
    "placed": N_("Rivers with a position on this map: {placed} of {rivers}."),
    "coastline": N_("Coastline: Natural Earth."),
    "rivers": N_("Rivers"),
    "river": N_("River"),
    "year": N_("Year"),
    "returns": N_("Returns"),
    "change": N_("Change"),
    "met": N_("Requirement met"),
    "zone": N_("Zone"),
    "series": N_("Returns by year"),
    "files": N_("Files"),
    "sparkline": N_("Returns from {first} to {last}, at most {highest}"),
    "note": N_(
        "Each river is shown as of its last year of data. Change is in returns, against the "
        "previous generation. The zone is critical below 100% of the conservation egg requirement, "
        "and healthy above 150% or the river's own upper reference. Each line has its own scale, "
        "from zero. A dash is a value that the data does not give. Select a column's name to sort "
        "by it."
    ),
    "critical": N_("critical"),
    "cautious": N_("cautious"),
    "healthy": N_("healthy"),
    "unsure": N_("Only a bound"),
    "unknown": N_("No zone"),
    "at least": N_("at least {figure}"),
    "at most": N_("at most {figure}"),
    "roughly": N_("roughly {figure}"),
    "zone at least": N_("{zone} at worst"),
    "zone at most": N_("{zone} at best"),
    "zone roughly": N_("{zone}, unconfirmed"),
    "scorecard": N_("Scorecard"),
    "agreement": N_(
        "Of the {all} numbers and verdicts in the documents' abstracts, {reproduced} are "
        "reproduced. Of all {results} results compared, {share} are; most of those are simple "
        "arithmetic."
    ),
    "document": N_("Document"),
    "abstract": N_("Abstract"),
    "part": N_("{reproduced} of {all}"),
    "reproduced": N_("Reproduced"),
    "explained": N_("Explained"),
    "carried": N_("Carried"),
    "unexplained": N_("Unexplained"),
    "needs unprinted data": N_("Needs unprinted data"),
    "whole scorecard": N_("The whole scorecard, table by table"),
}


def say(name: str, /, **blanks: object) -> str:
    return _(_MESSAGES[name], **blanks)


def number(value: float, digits: int = 0) -> str:
    """As `present.words.number`, which would load pandas: halves round up."""
    rounded = math.floor(round(abs(value) * 10**digits, 6) + 0.5) / 10**digits
    figure = f"{'−' if value < 0 < rounded else ''}{rounded:,.{digits}f}"
    return figure.translate(str.maketrans(",.", "\u202f,")) if current() == "fr" else figure


def percent(value: float, digits: int = 0) -> str:
    return _("{number}%", number=number(value, digits))


def achieved(value: float, upper: float | None) -> str:
    """With the digits needed not to round onto a reference point, and so belie the zone."""
    points = (_LIMIT, upper or _UPPER)
    exact = round(value, 9) in points
    clear = (d for d in (0, 1) if exact or round(value, d) not in points)
    return percent(value, next(clear, 2))


def bounded(figure: str, bound: str | None) -> str:
    return say(bound, figure=figure) if bound else figure


def zone(name: str, bound: str | None = "") -> str:
    """`Cautious at best`, `No zone`."""
    return (say(f"zone {bound}", zone=say(name)) if bound else say(name)).capitalize()
