"""The fish left to spawn, and what was taken off the returns to reach them."""

import pandas as pd

from grilse.assessment import Assessment
from grilse.methods import bounds
from grilse.present import Report, words
from grilse.present.language import N_, _
from grilse.present.tables import Column, Table
from grilse.present.topics import _caveats, sizes
from grilse.present.topics import returns as run_topic

_OVERDRAWN = {
    "small": N_("The small spawners of {year} are unknown, as their losses exceed their count."),
    "large": N_("The large spawners of {year} are unknown, as their losses exceed their count."),
    "all": N_("The spawners of {year} are unknown, as their losses exceed their count."),
}
_UNRECORDED = {
    "retained": N_("The retained catch is not fully recorded for that year."),
    "released": N_("Releases are not fully recorded for that year."),
    "removed": N_("Other removals are not fully recorded for that year."),
}
_ESTIMATED = {
    "retained": N_(
        "The retained catch of {year} is not fully recorded, and is estimated from other years at "
        "{fish} in all (95% interval {interval})."
    ),
    "released": N_(
        "Releases in {year} are not fully recorded, and are estimated from other years at {fish} "
        "in all (95% interval {interval})."
    ),
    "removed": N_(
        "Other removals in {year} are not fully recorded, and are estimated from other years at "
        "{fish} in all (95% interval {interval})."
    ),
    "unexplained": N_(
        "Other years show an unexplained loss in the river, which is estimated for {year} at "
        "{fish} (95% interval {interval})."
    ),
}
_STEPS = {
    "counted": N_("Counted"),
    "lost_below": N_("Plus losses below the facility"),
    "returns": N_("Returns"),
    "retained": N_("Less fish retained"),
    "released": N_("Less deaths after release"),
    "removed": N_("Less other removals"),
    "unexplained": N_("Less unexplained losses"),
    "edited": N_("Less the author's change"),
    "spawners": N_("Spawners"),
}


def record(report: Report, stock: Assessment) -> None:
    report.record("spawners", stock.spawners, river=stock.river)


def record_caveats(report: Report, stock: Assessment) -> None:
    """A 1 for each year whose figures are bounds, or partly estimated."""
    runs, fish = stock.returns, stock.spawners
    flags = {
        "count_is_partial": fish["status"] == "partial",
        "count_is_adjusted": fish["status"] == "adjusted",
        "catch_is_unknown": ~fish["catch_known"],
        "returns_are_minimum": (runs["bound"] == bounds.AT_LEAST) & ~run_topic.are_spawners(runs),
        "eggs_are_maximum": fish["bound"].isin([bounds.AT_MOST, bounds.ROUGHLY]),
        "eggs_are_minimum": fish["bound"].isin([bounds.AT_LEAST, bounds.ROUGHLY]),
        "losses_are_estimated": fish["estimated"] | runs["estimated"].reindex(fish.index).eq(True),
        "spawners_stand_for_run": run_topic.are_spawners(runs),
    }
    for caveat, flag in flags.items():
        report.record(caveat, flag[flag].astype(float), river=stock.river)


def left(stock: Assessment) -> str:
    """The year's spawners, as a bound or an estimate where that is what they are."""
    year, spawners = stock.year, stock.spawners
    if year not in spawners.index:
        return ""
    if stock.spawner_sources["basis"].get(year) == "spawners" and "spawners" not in stock.edited:
        return run_topic.of_year(N_("In {year}, {fish} were counted as spawners."), spawners, year)
    sentences = []
    if fish := sizes.counts(spawners.loc[year]):
        message = N_("In {year}, {fish} were left to spawn.")
        if spawners.at[year, "estimated"] and not spawners.at[year, "bound"]:
            message = N_("In {year}, an estimated {fish} were left to spawn.")
        sentences.append(
            _(message, year=year, fish=words.bounded(fish, spawners.at[year, "bound"]))
        )
    unknown = overdrawn(stock.spawner_sources, spawners, year)
    return " ".join([*sentences, *(_(_OVERDRAWN[size], year=year) for size in unknown)])


def unrecorded(stock: Assessment) -> str:
    """What makes the year's spawners an upper bound, in one short sentence."""
    gaps = stock.spawner_gaps
    losses = set(gaps["loss"][gaps["missing"] & (gaps["year"] == stock.year)])
    return next((_(message) for loss, message in _UNRECORDED.items() if loss in losses), "")


def estimated(stock: Assessment) -> list[str]:
    """Each loss of the year that is estimated, with its interval; and any that is unexplained."""
    if (stock.year, "all") not in stock.account.index:
        return []
    row = stock.account.loc[stock.year, "all"]
    sentences = [
        _(
            message,
            year=stock.year,
            fish=sizes.count(row[loss], "all"),
            interval=words.interval(row[f"{loss}_low"], row[f"{loss}_high"]),
        )
        for loss, message in _ESTIMATED.items()
        if row[f"{loss}_state"] == "estimated"
    ]
    counted = stock.spawner_sources["basis"].get(stock.year) == "spawners"
    if counted and row["unexplained_state"] == "recorded" and row["unexplained"] >= 1:
        message = N_("Returns, less the known losses, are {fish} more than the spawners counted.")
        sentences.append(_(message, fish=sizes.count(row["unexplained"], "all")))
    return sentences


def assumptions(stock: Assessment) -> list[str]:
    """What was assumed or estimated of the run and its losses, each with its years."""
    found = _caveats.sentences(stock.caveats, _caveats.RUNS)
    return [*(_caveats.dated(*each) for each in found), mortality(stock)]


def mortality(stock: Assessment) -> str:
    if not (stock.account["released"] > 0).any():
        return ""
    share = words.share(stock.assumptions.release_mortality)
    return _("Of the fish released, {share} are assumed to have died.", share=share)


def beyond_count(stock: Assessment) -> str:
    """A warning of spawners that outnumber a whole count."""
    if stock.beyond_count.empty:
        return ""
    pairs = stock.beyond_count.map(words.number).to_dict("index")
    return _(
        "In {years}, spawners outnumber the salmon of their size that were counted. If the "
        "requirement is for the river above the counting facility, the eggs are too high: check "
        "the count, the total and the catch.",
        years=words.listed(
            _("{year} ({spawners} against {count})", year=year, **fish)
            for year, fish in pairs.items()
        ),
    )


def steps(stock: Assessment) -> Table | None:
    """The year's fish from the count to the spawners, laid out to be checked by hand."""
    if run_topic.are_spawners(stock.returns).get(stock.year, True):
        return None
    shown = list(sizes.known(stock.returns[stock.returns.index == stock.year]))
    account = stock.account.loc[stock.year].loc[shown]
    rows = account[list(_STEPS)].T.rename_axis(index="step", columns=None)
    rows.loc["released"] *= stock.assumptions.release_mortality
    rows.loc[:, rows.loc["returns"].isna()] = float("nan")  # losses assumed of an unknown run
    if not rows.loc["retained":"edited"].fillna(0).any(axis=None):
        return None
    states = account.filter(like="_state").rename(columns=lambda name: name.removesuffix("_state"))
    states = states.assign(lost_below=states["returns"]).T.reindex(rows.index)
    idle = [step for step in ("unexplained", "edited") if not rows.loc[step].fillna(0).any()]
    idle += ["counted", "lost_below"] if rows.loc["counted"].isna().all() else []
    rows = rows.join(states.eq("estimated").add_suffix("_estimated")).drop(idle)
    columns = {size: Column(sizes.label(size), 1, estimated=f"{size}_estimated") for size in shown}
    revised = stock.caveats.query("code == 'spawners from count' and year == @stock.year")
    notes = [sentence for sentence, _years in _caveats.sentences(revised, _caveats.RUNS)]
    notes += [_("A dash means not recorded.")] * bool(rows[shown].isna().any(axis=None))
    if states.loc["retained":"removed"].eq("none assumed").any(axis=None):
        notes.append(_("A zero may be a loss that has no record and is assumed to be none."))
    caption = _("From returns to spawners in {year}.", year=stock.year)
    rows = rows.rename(lambda step: _(_STEPS[step]))
    return Table(rows, {"step": _("Salmon"), **columns}, caption, notes)


def catch_assumptions(angling: pd.DataFrame, returns: pd.DataFrame, spawners: pd.DataFrame) -> str:
    """For a document's report: what was assumed of catch with no section, and of no catch."""
    counted = returns.index[returns["basis"] == "count"]
    caught = angling.filter(regex="_(retained|released)$").sum(axis=1) > 0
    unplaced = (angling["section"] == "") & angling["year"].isin(counted) & caught
    inside = angling[angling["section"] != "outside"]
    below = inside["section"] == "below"
    assumed = {
        N_(
            "Catch in {years} has no section, and is assumed to be above the counting facility."
        ): angling.loc[unplaced, "year"],
        N_(
            "Catch in {years} is recorded only below the counting facility, so none is deducted "
            "above it."
        ): counted.intersection(inside["year"][below]).difference(inside["year"][~below]),
        N_(
            "No retained catch is recorded for {years}, so none is deducted: if there was a "
            "fishery, there were fewer spawners than shown."
        ): spawners.index[~spawners["catch_known"]],
    }
    return " ".join(_(what, years=words.years(when)) for what, when in assumed.items() if len(when))


def overdrawn(returns: pd.DataFrame, spawners: pd.DataFrame, year: int) -> list[str]:
    """The sizes that have returns in `year` but no spawners."""
    of = sizes.known(returns[returns.index == year])
    return [s for s in of if pd.notna(returns[s].get(year)) and pd.isna(spawners[s].get(year))]
