"""Mark-recapture between traps, of adults or smolts."""

import numpy as np
import pandas as pd

from grilse.assessment import Assessment
from grilse.methods import recaptures
from grilse.present import Report, words
from grilse.present.language import N_, _, plural
from grilse.present.tables import Column, Columns, Table
from grilse.present.topics import sizes

_TALLIES: Columns = {
    "year": N_("Year"),
    "marked": N_("Marked"),
    "caught": N_("Caught"),
    "recaptured": N_("Recaptured"),
    "estimate": N_("Estimate | Fish"),
    "low": N_("Estimate | Lower"),
    "high": N_("Estimate | Upper"),
}
_POOLING: Columns = {
    "year": N_("Year"),
    "strata": N_("Strata"),
    "estimate": N_("Sum of strata"),
    "pooled": N_("Pooled | Fish"),
    "pooled_low": N_("Pooled | Lower"),
    "pooled_high": N_("Pooled | Upper"),
    "p_recaptured": Column(N_("P, equal shares | Recaptured"), 3, p_value=True),
    "p_marked": Column(N_("P, equal shares | Marked"), 3, p_value=True),
    "fair": N_("Pooling valid"),
}
_PROBLEMS = {
    "incomplete": N_(
        "The {fish} of {years} have no estimate, as a cell of marked, caught or recaptured is "
        "empty. Enter 0 if there were none."
    ),
    "too few": N_(
        "The {fish} of {years} have no estimate, as that needs at least {fewest} recaptures."
    ),
}


def record(report: Report, stock: Assessment) -> None:
    for study in _made(stock).to_dict("records"):
        smolts = study["stage"] == "smolt"
        report.record(
            "recapture_smolts" if smolts else "recapture_returns",
            study["estimate"],
            river=stock.river,
            size="all" if smolts else study["stage"],
            **{name: study[name] for name in ("year", "low", "high")},
        )


def in_brief(stock: Assessment) -> str:
    """For page one: a stratum that dominates a run in use, or one that the user set aside."""
    used = _in_order(_made(stock)[_is_used(stock)])
    latest_smolts = stock.smolts.dropna(subset="smolts")["year"].max()
    is_latest = used["year"] == np.where(used["stage"] == "smolt", latest_smolts, stock.year)
    sentences = [
        sentence
        for _row, study in used[is_latest].iterrows()
        for sentence in (_set_aside(study), _dominant(study))
    ]
    for stage, rows in used[~is_latest].dropna(subset="at_neighbours").groupby("stage"):
        message = N_("One stratum accounts for much of the estimate of {fish} in {years}.")
        sentences.append(_(message, fish=_name(stage), years=words.years(rows["year"])))
    return " ".join(filter(None, sentences))


def findings(stock: Assessment) -> list[str]:
    """Each stage's latest estimate, and whether pooling its strata would be fair."""
    latest = _in_order(_made(stock)).drop_duplicates("stage", keep="last")
    return [sentence for _row, study in latest.iterrows() for sentence in _latest(study)]


def cautions(stock: Assessment) -> list[str]:
    """The studies that give no estimate, gave way to another figure, or rest on one stratum."""
    if (studies := stock.recapture_studies).empty:
        return []
    fewest = recaptures.FEWEST_RECAPTURES
    sentences = [
        _(_PROBLEMS[str(why)], fish=_name(stage), years=words.years(rows["year"]), fewest=fewest)
        for (stage, why), rows in studies[studies["problem"] != ""].groupby(["stage", "problem"])
    ]
    made = _made(stock)
    for stage, rows in made[~_is_used(stock)].groupby("stage"):
        message = N_(
            "For the {fish} of {years} another table gives a total, and the rest of this "
            "report uses that one."
        )
        sentences.append(_(message, fish=_name(stage), years=words.years(rows["year"])))
    for _row, study in made.iterrows():
        sentences += filter(None, [_set_aside(study), _dominant(study)])
    if made["at_neighbours"].notna().any():
        sentences.append(
            _(
                "If a stratum's recaptures are not to be trusted, write yes beside it in a column "
                "named “set_aside”. Its catch is still used."
            )
        )
    return sentences


def assumptions(stock: Assessment) -> list[str]:
    if (made := _made(stock)).empty:
        return []
    sentences = [
        _(
            "The estimates from recaptures assume that marked fish survive, keep their marks, pass "
            "the second trap and are as easily caught there as the rest, and that the traps fished "
            "throughout the run. Their confidence intervals reflect sampling error only."
        )
    ]
    given = made["strata_given"] - made["set_aside"].map(len)
    blurred = made["fair"].eq(False) & (given > made["strata"])
    if blurred.any():
        message = N_(
            "In {years} the traps' efficiency changed during the season. Any change within strata "
            "that were joined is not allowed for, and is likelier to lower an estimate than to "
            "raise it."
        )
        sentences.append(_(message, years=words.years(made["year"][blurred])))
    if len(years := made.loc[made["strata_unmarked"] > 0, "year"]):
        message = N_(
            "In {years}, strata with no record of marks take the recapture rate of their "
            "neighbours."
        )
        sentences.append(_(message, years=words.years(years)))
    return sentences


def table(stock: Assessment) -> Table | None:
    caption = _("Chapman's estimates from recaptures between traps, with 95% confidence intervals.")
    return _by_stage(stock.recapture_studies, _TALLIES, caption)


def pooling(stock: Assessment) -> Table | None:
    caption = _(
        "Each estimate with its strata pooled (95% confidence interval), and whether pooling is "
        "valid."
    )
    note = _(
        "Pooling is valid if the strata agree in either the share of marks that were recaptured or "
        "the share of the catch that was marked (chi-squared tests at 5%)."
    )
    made = _made(stock)
    return _by_stage(made[made["strata"] > 1], _POOLING, caption, note)


def _made(stock: Assessment) -> pd.DataFrame:
    return stock.recapture_studies.dropna(subset="estimate")


def _is_used(stock: Assessment) -> np.ndarray:
    """Whether each estimate that was made is its year's run."""
    made = _made(stock)
    smolts, adults = (
        made["year"].map(runs["basis"]) for runs in (stock.smolts.set_index("year"), stock.returns)
    )
    return np.where(made["stage"] == "smolt", smolts, adults) == "recaptures"


def _dominant(study: pd.Series) -> str:
    if not (strata := study["dominant"]):
        return ""
    return plural(
        "Stratum {first} accounts for {share} of the estimate of {fish} in {year}, on {recaptured} "
        "of its {marked} marks recaptured. At the efficiency of the neighbouring strata, the "
        "estimate would be {without}, not {estimate}.",
        "Strata {first} to {last} account for {share} of the estimate of {fish} in {year}, on "
        "{recaptured} of their {marked} marks recaptured. At the efficiency of the neighbouring "
        "strata, the estimate would be {without}, not {estimate}.",
        len(strata),
        first=strata[0],
        last=strata[-1],
        share=words.percent(100 * study["dominant_share"]),
        fish=_name(study["stage"]),
        year=study["year"],
        recaptured=words.number(study["dominant_recaptured"]),
        marked=words.number(study["dominant_marked"]),
        without=words.number(study["at_neighbours"]),
        estimate=words.number(study["estimate"]),
    )


def _set_aside(study: pd.Series) -> str:
    if not (strata := study["set_aside"]):
        return ""
    return plural(
        "For the {fish} of {year}, the recaptures of stratum {strata} were set aside, and the "
        "efficiency of its neighbours is assumed for its catch.",
        "For the {fish} of {year}, the recaptures of strata {strata} were set aside, and the "
        "efficiency of their neighbours is assumed for their catch.",
        len(strata),
        strata=words.listed(strata),
        fish=_name(study["stage"]),
        year=study["year"],
    )


def _in_order(studies: pd.DataFrame) -> pd.DataFrame:
    order = {"small": 0, "large": 1, "smolt": 2}
    return studies.sort_values("stage", key=lambda stage: stage.map(order), kind="stable")


def _name(stage: object) -> str:
    return _("smolts") if stage == "smolt" else sizes.salmon(str(stage))


def _by_stage(studies: pd.DataFrame, columns: Columns, caption: str, *notes: str) -> Table | None:
    if studies.empty:
        return None
    rows = _in_order(studies)
    titles = [_("Smolts") if stage == "smolt" else sizes.title(stage) for stage in rows["stage"]]
    return Table(rows.assign(stage=titles), columns, caption, notes, group="stage")


def _latest(study: pd.Series) -> list[str]:
    blanks = {
        name: words.number(study[name]) for name in [*_TALLIES, "pooled", "strata", "strata_given"]
    } | {
        "year": study["year"],
        "fish": _name(study["stage"]),
        "limits": words.interval(study["low"], study["high"]),
    }
    messages = [
        N_(
            "The run of {fish} in {year} is estimated at {estimate} (95% confidence interval "
            "{limits}), from {recaptured} recaptures of {marked} marks in a catch of {caught}."
        )
    ]
    if study["strata"] > 1 and study["fair"]:
        messages.append(
            N_(
                "That is the sum of {strata} strata. Pooling them gives {pooled}, and the tests "
                "find no reason against it."
            )
        )
    elif study["strata"] > 1:
        messages.append(
            N_(
                "That is the sum of {strata} strata. Pooling them gives {pooled}, but is not "
                "valid, as each trap's share of the run changed during the season."
            )
        )
    if study["strata_given"] - len(study["set_aside"]) > study["strata"]:
        messages.append(
            N_("Of the {strata_given} strata given, those with few recaptures were joined.")
        )
    return [_(message, **blanks) for message in messages]
