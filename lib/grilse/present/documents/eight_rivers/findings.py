"""Findings over several rivers. Each is empty if there is nothing to say."""

from collections.abc import Mapping

import pandas as pd

from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.requirement import LIMIT_REFERENCE
from grilse.present import words
from grilse.present.language import N_, _
from grilse.present.topics import returns

_FENCE = {
    "net_marked": "{n} of the {counted} salmon counted ({share}) bore net marks",
    "postsmolts": "{n} postsmolts came up, {share} of the whole run",
    "kelts_no_sea_year": "{n} of {kelts_sampled} kelts ({share}) had spent no full year at sea",
    "kelts_no_sea_year_repeat": "another {n} kelts ({share}) had no full year at sea but had "
    "spawned more than once",
}


def targets(percent: pd.Series, bounds: Mapping[str, str], year: int) -> str:
    """Which rivers met their egg target, from their `percent` of it in `year` and its bound."""
    met: list[str] = []
    short: list[str] = []
    for river, bound in bounds.items():
        figure = words.bounded(words.achieved(percent[river]), bound.strip())
        rivers = met if round(percent[river], 9) >= LIMIT_REFERENCE else short
        rivers.append(f"{river} ({figure})")
    if met and short:
        message = N_("In {year} the egg target was met in {met}; it was not met in {short}.")
    elif met:
        message = N_("In {year} the egg target was met in {met}.")
    else:
        message = N_("In {year} the egg target was not met in {short}.")
    return _(message, year=year, met=words.listed(met), short=words.listed(short)) if bounds else ""


def carried(from_samples: pd.Series) -> str:
    """The rivers whose eggs are carried from print, from the percent that their samples give."""
    if from_samples.empty:
        return ""
    sentence = _(
        "For {rivers}, the eggs per spawner are carried from the original's results, not computed "
        "from samples.",
        rivers=words.listed(from_samples.index),
    )
    found = [
        _("{percent} in {river}", percent=words.achieved(percent), river=river)
        for river, percent in from_samples.dropna().items()
    ]
    given = _("The samples would give {percentages}.", percentages=words.listed(found))
    return f"{sentence} {given}" if found else sentence


def recovered(angling: Mapping[str, pd.DataFrame], year: int) -> str:
    """The rivers whose `angling` of `year` is divided as the original's results imply."""
    rivers = [
        river
        for river, rows in angling.items()
        if ((rows["year"] == year) & (rows["origin"] == "derived")).any()
    ]
    if not rivers:
        return ""
    return _(
        "For {rivers}, the division of the catch about the counting facility is recovered from "
        "the original's results.",
        rivers=words.listed(rivers),
    )


def no_verdict(percent: pd.Series, required: pd.Series, year: int) -> str:
    """The rivers with returns in `year` but no `percent` of target, and what each lacks."""
    lacking = percent.index[percent.isna()]
    untargeted = required.reindex(lacking).isna()
    found = [
        f"{words.listed(rivers)} ({why})"
        for why, rivers in (
            (_("no egg requirement is given"), lacking[untargeted]),
            (_("the spawners or biology of one size are unknown"), lacking[~untargeted]),
        )
        if len(rivers)
    ]
    if not found:
        return ""
    rivers = words.listed(found, "or")
    return _("There is no percent of target in {year} for {rivers}.", year=year, rivers=rivers)


def anticipated(expected: pd.DataFrame, year: int) -> str:
    """Each river's `mean` anticipated return of small salmon, against its `target`."""
    found = [
        _(_against_target(row), fish=words.number(row["mean"]), river=river)
        for river, row in expected.dropna(subset="mean").iterrows()
    ]
    if not found:
        return ""
    return _(
        "Recruits per spawner anticipate these returns of small salmon in {year}: {returns}.",
        year=year,
        returns=words.listed(found),
    )


def fence_observations(river: str, seen: pd.DataFrame) -> list[str]:
    """A sentence for each known percentage of `fence_observations.percentages`."""
    found = []
    for year, row in seen.iterrows():
        share = {name: words.percent(row[f"percent_{name}"], 1) for name in _FENCE}
        number = {name: words.number(value) for name, value in row.items()}
        for name, template in _FENCE.items():
            if pd.notna(row[f"percent_{name}"]):
                text = template.format(n=number[name], share=share[name], **number)
                found.append(f"At {river} in {year}, {text}.")
    return found


def count(river: str, counts: pd.DataFrame, year: int) -> str:
    """A river's count of each size in `year`, with its place among the years."""
    if year not in counts.index:
        return ""
    if counts.at[year, "status"] != "complete":
        return f"{river}. " + returns.of_year("In {year}, {fish} were counted.", counts, year)
    found = [
        f"{words.number(values[year])} {size}, {words.rank(values, year)}"
        for size, values in whole_runs(counts)[list(SIZES)].items()
        if pd.notna(values[year])
    ]
    return f"{river} in {year}: {'; '.join(found)}." if found else ""


def deductions(river: str, removals: pd.DataFrame, spawners: pd.DataFrame) -> str:
    """A table's note on a river's removals other than catch, and on unknown catch."""
    taken = removals[removals["year"].isin(spawners.index) & (removals["section"] != "outside")]
    parts = []
    for kind, rows in taken.groupby("kind", sort=False):
        fish = rows.groupby("year")[list(SIZES)].sum().sum(axis=1)
        each = words.listed(f"{words.number(n)} in {year}" for year, n in fish.items())
        parts.append(f"Removals ({kind or 'unspecified'}): {each}.")
    if len(unknown := spawners.index[~spawners["catch_known"]]):
        parts.append(f"No catch is recorded, or deducted, for {words.years(unknown)}.")
    return " ".join([f"{river}.", *parts]) if parts else ""


def rebuilding(
    river: str,
    assumed: pd.DataFrame,
    observed: Mapping[str, float],
    rate_years: tuple[int, int],
    share_years: tuple[int, int],
) -> str:
    """A river's `rebuilding_rates`, each beside the one `observed` in later years."""
    assumed, found = assumed.set_index("year"), [f"{river}."]
    for name, what, period in (
        ("share_below", "of the catch is put below the facility", share_years),
        ("exploitation_rate", "of returns are taken to have been kept", rate_years),
    ):
        for rate, rows in assumed.groupby(name):
            later = f"; in {words.span(period)} it was {words.percent(100 * observed[name])}"
            later = later if pd.notna(observed[name]) else ""
            found.append(f"In {words.years(rows.index)}, {words.share(rate)} {what}{later}.")
    return " ".join(found)


def smolt_run(by_smolt_year: pd.DataFrame) -> str:
    """The latest survival in `survival.smolt_to_adult`, and what it implies for the next run."""
    known = by_smolt_year["survival"].dropna()
    if known.empty:
        return ""
    last = known.index[-1]
    text = f"Of the smolts of {last}, {words.percent(known[last], 1)} came back, "
    text += f"{words.rank(known, last)}."
    if last + 1 not in by_smolt_year.index:
        return text
    before, smolts = by_smolt_year.loc[[last, last + 1], "smolts"]
    return (
        f"{text} The run of {last + 1} was {words.number(smolts)} smolts, "
        f"{words.compared(100 * (smolts / before - 1), f'that of {last}')}; at the same survival "
        f"it would bring back {words.number(smolts * known[last] / 100)} small salmon."
    )


def hindsight(outcomes: pd.DataFrame) -> str:
    """Whether later documents' returns fell within the anticipated range."""
    places = outcomes.groupby("river", sort=False)["place"].unique()
    found = [
        f"{words.listed(seen, 'or')} the range at {river}"
        + (", depending on the document" if len(seen) > 1 else "")
        for river, seen in places.items()
    ]
    return f"The small salmon that came back were {'; '.join(found)}."


def _against_target(row: pd.Series) -> str:
    if pd.isna(row["target"]):
        return N_("{fish} to {river}")
    if row["mean"] >= row["target"]:
        return N_("{fish} to {river} (above target)")
    return N_("{fish} to {river} (below target)")
