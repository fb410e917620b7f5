"""The island's returns as the document prints them. They are quoted, and enter no result."""

import pandas as pd

from grilse.assessment.region import Region
from grilse.documents import DOCUMENTS
from grilse.methods import periods
from grilse.present import words
from grilse.present.language import _
from grilse.present.tables import Columns, Table
from grilse.present.topics import sizes

_DOCUMENT = DOCUMENTS["island"]
_YEARS_IN_MEAN = 5
_COLUMNS: Columns = {
    "figure": "Figure",
    "returns": "Returns | In the year",
    "five_year_mean": "Returns | Five-year mean",
    "percent_change": "Change (%) | Estimate",
    "low": "Change (%) | Lower limit",
    "high": "Change (%) | Upper limit",
}


def returns(year: int) -> pd.DataFrame:
    """By size, the printed midpoints of any year up to `year`, each with its `source`."""
    rows = pd.read_csv(_DOCUMENT.folder / "quoted" / "returns.csv", index_col="size")
    return rows[rows["year"] <= year]


def in_brief(year: int) -> str:
    if (quoted := returns(year)).empty:
        return ""
    small = quoted.loc["small"]
    return _(
        "As published, and not recomputed here, Research Document {number} puts the island's "
        "returns in {year} at {fish}, {change}.",
        number=_DOCUMENT.number,
        year=small["year"],
        fish=sizes.count(small["returns"], "small"),
        change=words.compared(small["percent_change"], _("the five-year mean")),
    )


def differences(monitored: Region) -> list[str]:
    """The printed change in small salmon, against the index's."""
    if (quoted := returns(monitored.year)).empty or "small" not in monitored.index:
        return []
    small, (index, together) = quoted.loc["small"], _ours(monitored, quoted, "small")
    inside = index["low"] <= small["percent_change"] <= index["high"]
    return [
        f"For small salmon the index changed by {words.signed(index['percent_change'])} and the "
        f"monitored rivers' own sum by {words.signed(together['percent_change'])}; the published "
        f"{words.signed(small['percent_change'])} lies {'within' if inside else 'outside'} the "
        "index's 95% interval.",
    ]


def table(monitored: Region) -> Table | None:
    if (quoted := returns(monitored.year)).empty:
        return None
    year = int(quoted["year"].max())
    rows = [
        {**row, "heading": "The island, as published", "figure": sizes.title(str(size))}
        for size, row in quoted.iterrows()
    ]
    ours = {s: _ours(monitored, quoted, s) for s in ("small", "large") if s in monitored.index}
    for side, heading in enumerate(("The abundance index", "The monitored rivers together")):
        rows += [
            both[side] | {"heading": heading, "figure": sizes.title(size)}
            for size, both in ours.items()
        ]
    note = (
        f"The published figures are midpoints, quoted from {words.listed(set(quoted['source']))}, "
        "which does not name its five years. Ours are those before the year, with gaps in the "
        "sums filled from the model."
    )
    caption = f"The document's returns for {year}, beside those of the counted rivers."
    frame = pd.DataFrame(rows).reindex(columns=["heading", *_COLUMNS])
    return Table(frame, _COLUMNS, caption, [note], group="heading")


def _ours(monitored: Region, quoted: pd.DataFrame, size: str) -> tuple[dict, dict]:
    """The index, and the monitored rivers' sum, over the years of the quoted figures."""
    year = int(quoted["year"].max())
    change = monitored.index[size].change(year, (year - _YEARS_IN_MEAN, year - 1))
    totals = monitored.together[size]["total"].reindex(range(year - _YEARS_IN_MEAN, year + 1))
    fish, mean = totals[year], totals.iloc[:-1].mean(skipna=False)
    return (
        {"percent_change": change.percent, "low": change.low, "high": change.high},
        {
            "returns": fish,
            "five_year_mean": mean,
            "percent_change": periods.percent_change(fish, mean),
        },
    )
