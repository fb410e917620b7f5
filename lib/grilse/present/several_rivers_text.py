"""Findings over several rivers, in English and French. Each is empty with nothing to say."""

from collections.abc import Mapping

import pandas as pd

from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.requirement import LIMIT_REFERENCE
from grilse.present import french, sentences, words

_FENCE = {
    "net_marked": "{n} of the {counted} salmon counted ({share}) bore net marks",
    "postsmolts": "{n} postsmolts came up, {share} of the whole run",
    "kelts_no_sea_year": "{n} of {kelts_sampled} kelts ({share}) had spent no full year at sea",
    "kelts_no_sea_year_repeat": "another {n} kelts ({share}) had no full year at sea but had "
    "spawned more than once",
}


def targets(percent: pd.Series, bounds: Mapping[str, str], year: int) -> str:
    """Which rivers met their egg target, from each one's `percent` of it in `year`.

    `bounds` holds each river's `sentences.bound`.
    """
    figures = {river: bound + words.achieved(percent[river]) for river, bound in bounds.items()}
    met, short = _met_and_short(percent, figures, "and")
    if not met and not short:
        return ""
    if met and short:
        return f"In {year} the egg target was met in {met}; it was not met in {short}."
    return f"In {year} the egg target was {'met' if met else 'not met'} in {met or short}."


def targets_in_french(percent: pd.Series, bounds: Mapping[str, str], year: int) -> str:
    figures = {
        river: french.BOUNDS[bound] + words.french(words.achieved(percent[river]))
        for river, bound in bounds.items()
    }
    met, short = _met_and_short(percent, figures, "et")
    parts = [
        f"Cible de ponte {verdict} en {year}\u00a0: {rivers}."
        for verdict, rivers in (("atteinte", met), ("non atteinte", short))
        if rivers
    ]
    return " ".join(parts)


def no_verdict(percent: pd.Series, required: pd.Series, year: int) -> str:
    """The rivers with returns in `year` but no `percent` of target, and what each lacks."""
    lacking = percent.index[percent.isna()]
    untargeted = required.reindex(lacking).isna()
    found = [
        f"{words.listed(rivers)} ({why})"
        for why, rivers in (
            ("no egg requirement is given", lacking[untargeted]),
            ("the spawners or biology of one size are unknown", lacking[~untargeted]),
        )
        if len(rivers)
    ]
    return (
        f"There is no percent of target in {year} for {', or for '.join(found)}." if found else ""
    )


def anticipated(expected: pd.DataFrame, year: int) -> str:
    """Each river's `mean` anticipated return of small salmon, against its `target`."""
    found = [
        f"{words.number(row['mean'])} to {river}{_side(row, 'above target', 'below target')}"
        for river, row in expected.dropna(subset="mean").iterrows()
    ]
    lead = f"Recruits per spawner anticipate these returns of small salmon in {year}"
    return f"{lead}: {words.listed(found)}." if found else ""


def anticipated_in_french(expected: pd.DataFrame, year: int) -> str:
    found = [
        f"{river}, {french.number(row['mean'])}{_side(row, 'cible atteinte', 'sous la cible')}"
        for river, row in expected.dropna(subset="mean").iterrows()
    ]
    lead = f"Petits saumons attendus en {year} d'après les recrues par géniteur"
    return f"{lead}\u00a0: {'; '.join(found)}." if found else ""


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
        return f"{river}. {sentences.run(counts, year, 'were counted')}"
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


def _met_and_short(percent: pd.Series, figures: Mapping[str, str], conjunction: str) -> list[str]:
    met: list[str] = []
    short: list[str] = []
    for river, figure in figures.items():
        (met if round(percent[river], 9) >= LIMIT_REFERENCE else short).append(
            f"{river} ({figure})"
        )
    return [words.listed(rivers, conjunction) for rivers in (met, short)]


def _side(row: pd.Series, above: str, below: str) -> str:
    mean, target = row["mean"], row["target"]
    return "" if pd.isna(target) else f" ({above if mean >= target else below})"
