"""Findings on the scaled index and marine exploitation. Each is empty if there are none."""

from collections.abc import Mapping

import pandas as pd

from grilse.methods import periods
from grilse.present import words
from grilse.present.language import N_, _, shown
from grilse.present.topics import region, sizes

_COASTS = {"Northeast": N_("northeast"), "South": N_("south"), "West": N_("west")}


def unscalable(reasons: pd.Series, size: str, reference_year: int) -> str:
    """The rivers of `scaled_index.unscalable`, each with its reason."""
    why = {"missing": f"no returns for {reference_year}", "zero": f"none in {reference_year}"}
    found = [f"{words.listed(rows.index)} ({why[name]})" for name, rows in reasons.groupby(reasons)]
    return f"There is no index of {size} salmon for {', or for '.join(found)}." if found else ""


def coasts(means: pd.DataFrame, size: str) -> str:
    """Each coast's mean index `before` and `during` the moratorium."""
    found = [
        _(
            "from {before} to {during} on the {coast} coast",
            before=words.number(row.before, 2),
            during=words.number(row.during, 2),
            coast=shown(_COASTS.get(row.Index, row.Index.lower())),
        )
        for row in means.dropna(subset=["before", "during"]).itertuples()
    ]
    if not found:
        return ""
    blanks = {"salmon": sizes.salmon(size), "changes": words.listed(found)}
    return _("With the moratorium, the mean index of {salmon} went {changes}.", **blanks)


def low_point(standing: pd.DataFrame, size: str, year: int) -> str:
    """The rivers in which `year` had a `rank` of lowest or second lowest."""
    ranks = standing["rank"].dropna()
    if ranks.empty:
        return ""
    found = [
        f"{place} in {words.listed(ranks.index[ranks == rank])}"
        for rank, place in ((1, "lowest"), (2, "second lowest"))
        if (ranks == rank).any()
    ]
    return (
        f"For {size} salmon, {year} was the lowest or second lowest year in {(ranks <= 2).sum()} "
        f"of {words.counted(len(ranks), 'river')}{': ' if found else ''}{'; '.join(found)}."
    )


def declines(standing: pd.DataFrame, period: tuple[int, int]) -> str:
    """The rivers that `scaled_index.trends` finds to have declined."""
    rivers = words.listed(standing.index[standing["declined"]]) or "no river"
    return f"Over {periods.label(period)}, returns fell significantly (P < 0.05) in {rivers}."


def exploitation(overall: Mapping[str, Mapping[str, float]]) -> str:
    """Each size's `marine_exploitation.overall`."""
    found = [
        _(
            N_("{mean}% of {salmon} (95% limits {low} to {high}; {rivers})")
            if rate["n"] > 1
            else N_("{mean}% of {salmon} ({rivers})"),
            salmon=sizes.salmon(size),
            rivers=region.rivers(int(rate["n"])),
            **{name: words.number(rate[name], 1) for name in ("mean", "low", "high")},
        )
        for size, rate in overall.items()
        if rate["n"]
    ]
    if not found:
        return _("Marine exploitation cannot be estimated: no eligible river's returns rose.")
    return _(
        "The fisheries at sea are estimated to have taken {shares}.", shares=words.listed(found)
    )


def left_out(small: pd.DataFrame, enhanced: list[str]) -> str:
    """The rivers of `marine_exploitation.by_river` that give no estimate, and why."""
    lacking = small[["before", "during"]].isna().any(axis=1)
    stocked = small.index.isin(enhanced)
    reasons = {
        "small salmon did not increase": small["exploitation"].isna() & ~lacking & ~stocked,
        "no returns in one of the periods": lacking & ~stocked,
        "enhanced": stocked,
    }
    found = [
        f"{words.listed(small.index[rows])} ({why})" for why, rows in reasons.items() if rows.any()
    ]
    return f"Left out: {'; '.join(found)}." if found else ""


def survival(river: str, rate: pd.Series, eras: Mapping[str, pd.DataFrame]) -> str:
    """A river's mean survival in each of `eras`, and the rate that adjusts it."""
    found = []
    for rows in eras.values():
        if len(rows):
            raw, adjusted = rows["survival"].mean(), rows["adjusted"].mean()
            extra = f" ({words.percent(adjusted, 1)} adjusted)" if adjusted > raw else ""
            found.append(f"{words.percent(raw, 1)} for smolts of {words.span(rows)}{extra}")
    text = f"In {river}, mean survival was {words.listed(found)}." if found else ""
    if pd.isna(rate["rate"]):
        return f"{text} There is no exploitation rate with which to adjust it."
    return f"{text} The adjustment is for {words.percent(rate['rate'], 1)} ({rate['basis']})."
