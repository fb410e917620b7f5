"""The front page's words, by the name that its template knows them by."""

from grilse._wording import bounds
from grilse._wording.language import N_, _

_MESSAGES = {
    "title": N_("Atlantic salmon river assessments"),
    "notice": N_(
        "Made by grilse from published tables and any data added to them. These reports are not "
        "publications of Fisheries and Oceans Canada."
    ),
    "made up": N_(
        "Made-up example: the reports marked “made up” use invented data, and are not real "
        "assessments."
    ),
    "made-up mark": N_("made up"),
    "estimated": N_("* Includes an estimate of what was not recorded."),
    "small": N_("small salmon only"),
    "large": N_("large salmon only"),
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
    "sparkline": N_("Returns from {first} to {last}, with a peak of {highest}"),
    "note": N_(
        "Each river is shown as of its last year of data. Change is in returns, against the "
        "previous generation. The zone is critical below 100% of the conservation egg requirement, "
        "and healthy above 150% or the river's own upper stock reference. Each small chart has its "
        "own scale, from zero. A dash is a value that the data does not give. Select a column's "
        "name to sort by it."
    ),
    "unsure": N_("Zone uncertain"),
    "unknown": N_("No zone"),
    "scorecard": N_("Scorecard"),
    "agreement": N_(
        "Of the {all} numbers and verdicts in the documents' abstracts, {reproduced} are "
        "reproduced. Of all {results} results compared, {share} are reproduced, most by simple "
        "arithmetic. An explained result differs because of a slip or choice in print. A carried "
        "one agrees only given an input recovered from the printed results."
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


def zone(name: str, bound: str | None = "") -> str:
    """`Cautious at best`, `No zone`."""
    return say(name) if name in _MESSAGES else bounds.zone(name, bound or "")
