"""The findings of a river assessment in English. Each is empty when there is nothing to say."""

import pandas as pd

from grilse.methods import requirement
from grilse.methods.escapement import SIZES, whole_runs
from grilse.methods.trend import Trend
from grilse.present import words
from grilse.present.words import number

_QUALIFIERS = {
    "partial": " The count was partial, so these are minimum figures.",
    "adjusted": " The count is adjusted for a part of the run that was missed.",
}


def run(by_year: pd.DataFrame, year: int, verb: str = "returned") -> str:
    """`In 1996, 23,946 small and 1,753 large salmon returned.`"""
    if year not in by_year.index:
        return ""
    row = by_year.loc[year]
    known = [f"{number(row[size])} {size}" for size in SIZES if pd.notna(row[size])]
    unknown = "".join(f" The number of {size} is unknown." for size in SIZES if pd.isna(row[size]))
    qualifier = _QUALIFIERS.get(row["status"], "")
    return f"In {year}, {words.listed(known)} salmon {verb}.{unknown}{qualifier}" if known else ""


def standing(
    subject: str, by_year: pd.DataFrame, changes: pd.DataFrame, column: str, year: int
) -> str:
    """`<subject> was the highest of 8 years: 8% above 1995 and 12% below the 1984–1989 mean.`"""
    values = whole_runs(by_year)[column].dropna()
    if year not in values.index or len(values) < 2:
        return ""
    against = words.changes(changes[column])
    return f"{subject} was {words.rank(values, year)}{': ' + against if against else ''}."


def status(percent: pd.Series, spawners: pd.DataFrame, year: int) -> str:
    """Percent of requirement in `year`, and the years that met it."""
    known = percent.dropna()
    if year not in known.index:
        return ""
    achieved = bound(spawners.loc[year]) + words.achieved(known[year])
    met = known.index[known >= requirement.LIMIT_REFERENCE]
    text = f"Egg deposition in {year} was {achieved} of the requirement."
    if len(known) == 1:
        return text
    which = f" ({words.years(met)})" if 0 < len(met) < len(known) else ""
    unsure = int((~spawners.loc[met, "catch_known"]).sum())
    caveat = f", though for {unsure} of them the catch is unknown" if unsure else ""
    text += f" It reached 100% in {len(met)} of {len(known)} years{which}{caveat}."
    if len(short := short_but_partial(percent, spawners)):
        text += f" The shortfall in {words.years(short)} may be due to a partial count."
    return text


def short_but_partial(percent: pd.Series, spawners: pd.DataFrame) -> pd.Index:
    """The years under the requirement whose count is only a minimum."""
    short = percent.index[percent < requirement.LIMIT_REFERENCE]
    return short[spawners.loc[short, "status"] == "partial"]


def bound(spawners: pd.Series) -> str:
    """`at least `, `at most ` or nothing, for a figure from one year's row of spawners."""
    partial, catch_known = spawners["status"] == "partial", spawners["catch_known"]
    if partial:
        return "at least " if catch_known else "roughly "
    return "" if catch_known or spawners.get("all") == 0 else "at most "


def catch_assumptions(angling: pd.DataFrame, returns: pd.DataFrame, spawners: pd.DataFrame) -> str:
    """What was assumed of catch with no section, and of years with no catch."""
    counted = returns.index[returns["basis"] == "count"]
    caught = angling.filter(regex="_(retained|released)$").sum(axis=1) > 0
    unplaced = angling.loc[
        (angling["section"] == "") & angling["year"].isin(counted) & caught, "year"
    ]
    unknown = spawners.index[~spawners["catch_known"]]
    inside = angling[angling["section"] != "outside"]
    below = inside["section"] == "below"
    below_only = counted.intersection(inside["year"][below]).difference(inside["year"][~below])
    sentences = []
    if len(unplaced):
        sentences.append(
            f"Catch in {words.years(unplaced)} has no section, and is taken as above the counting "
            "facility."
        )
    if len(below_only):
        sentences.append(
            f"Catch in {words.years(below_only)} is recorded only below the counting facility, so "
            "none is deducted above it."
        )
    if len(unknown):
        sentences.append(
            f"No retained catch is recorded for {words.years(unknown)}, so none is deducted: if "
            "there was a fishery, there were fewer spawners than shown."
        )
    return " ".join(sentences)


def trend(subject: str, line: Trend, by_year: pd.Series) -> str:
    """`<subject> fell over 1974–1996 (r² = 0.42, …).`"""
    if line.df < 1:
        return ""
    verb = "showed no significant trend"
    if line.significant:
        verb = f"{'rose' if line.slope > 0 else 'fell'} significantly"
    test = f"r² = {number(line.r_squared, 2)}, {line.df} df, {words.p_value(line.p)}"
    return f"{subject} {verb} over {words.span(by_year.dropna())} ({test})."


def anticipation(anticipated: pd.Series, year: int, required: float) -> str:
    """The `total` of `recruitment.anticipated_returns`, against the spawners `required`."""
    if pd.isna(anticipated["mean"]):
        return f"Returns in {year} cannot be anticipated: a parent year's spawners are unknown."
    text = (
        f"Recruits per spawner anticipate {number(anticipated['mean'])} small salmon in {year} "
        f"(range {number(anticipated['low'])} to {number(anticipated['high'])})"
    )
    if pd.isna(required):
        return f"{text}."
    side = "above" if anticipated["mean"] >= required else "below"
    return f"{text}, {side} the {number(required)} spawners required."


def replacement(generations: pd.DataFrame) -> str:
    """The years of `recruitment.replacement` in which spawners replaced their parents."""
    if generations.empty:
        return ""
    above = generations.index[generations["replaced"]]
    which = f": {words.years(above)}" if 0 < len(above) < len(generations) else ""
    total = words.counted(len(generations), "year")
    return f"Spawners replaced their parents in {len(above)} of {total}{which}."


def survival(percent: pd.Series) -> str:
    """The latest survival of `survival.smolt_to_adult`, in its series."""
    known = percent.dropna()
    if known.empty:
        return "No smolt run has a whole count of small salmon in the year after it."
    year = known.index[-1]
    return (
        f"Of the {year} smolts, {words.percent(known[year], 1)} came back as small salmon: "
        f"{words.rank(known, year)}, whose mean is {words.percent(known.mean(), 1)}."
    )


def hindsight(river: str, anticipated: pd.Series, returns: pd.DataFrame, year: int) -> str:
    """How the returns anticipated for `year` compare with those that came."""
    came = whole_runs(returns)["small"].get(year, float("nan"))
    if pd.isna(came) or pd.isna(anticipated["mean"]):
        return f"The documents hold nothing with which to test the figure for {river} in {year}."
    place = "inside"
    if not anticipated["low"] <= came <= anticipated["high"]:
        place = "above" if came > anticipated["high"] else "below"
    return (
        f"In {year}, {number(came)} small salmon returned to {river} (Research Document "
        f"{returns.at[year, 'layer_name']}), against {number(anticipated['mean'])} anticipated: "
        f"{place} the range of {number(anticipated['low'])} to {number(anticipated['high'])}."
    )


def differences(tests: pd.DataFrame) -> str:
    """The verdicts of `comparisons.between_periods`."""
    significant = tests["p"] < 0.05
    verdicts = {
        "Significantly higher in the later period (P < 0.05)": significant & (tests["shift"] > 0),
        "Significantly lower in the later period (P < 0.05)": significant & (tests["shift"] < 0),
        "Not significantly different": ~significant,
    }
    return " ".join(
        f"{verdict}: {words.listed(name.lower() for name in tests.index[rows])}."
        for verdict, rows in verdicts.items()
        if rows.any()
    )


def condition(tests: pd.DataFrame) -> str:
    """The verdicts on the `tests` of `comparisons.condition`."""

    def verdict(test: str) -> str:
        f, p = tests.loc[test, ["f", "p"]]
        verb = "differed" if p < 0.05 else "did not differ"
        return f"{verb} significantly (F = {number(f, 2)}, {words.p_value(p)})"

    caution = " With unequal slopes, that holds only near the mean length."
    return (
        f"The slopes of the two periods {verdict('slopes')}. Weight at a common length "
        f"{verdict('adjusted_means')}.{caution if tests.at['slopes', 'p'] < 0.05 else ''}"
    )


def net_marks(marks: pd.DataFrame) -> str:
    """The range of `samples.net_marks` over its years."""
    ranges = [
        f"{words.between(marks[f'{size}_percent'], 1)}% of {size}"
        for size in SIZES
        if marks[f"{size}_percent"].notna().any()
    ]
    if not ranges:
        return ""
    return f"In {words.span(marks)}, net marks were seen on {words.listed(ranges)} salmon examined."
