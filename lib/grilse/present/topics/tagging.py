"""Mark-recapture estimates of returns, from `tagging_uncertainty.estimates`."""

import pandas as pd

from grilse.assessment import Assessment
from grilse.methods import mark_recapture
from grilse.methods.escapement import SIZES
from grilse.present import words
from grilse.present.language import N_, _
from grilse.present.tables import Columns, Table
from grilse.present.topics import sizes

ADJUSTMENTS: Columns = {
    "year": N_("Year"),
    "tags_applied": N_("Marks | Applied"),
    "retention": (N_("Marks | Tag retention"), 3),
    "marks": N_("Marks | Adjusted"),
    "tags_returned": N_("Recaptures | Returned"),
    "reporting_rate": (N_("Recaptures | Reporting rate"), 3),
    "recaptures": N_("Recaptures | Adjusted"),
    "catch": N_("Small salmon retained"),
    "exploitation": (N_("Exploitation rate"), 2),
}
ESTIMATES: Columns = {
    "year": N_("Year"),
    "small": N_("Small salmon | Petersen"),
    "chapman": N_("Small salmon | Chapman"),
    "small_low": N_("Published method | Lower"),
    "small_high": N_("Published method | Upper"),
    "wider_small_low": N_("Wider interval | Lower"),
    "wider_small_high": N_("Wider interval | Upper"),
    "large": N_("Large salmon | Estimate"),
    "wider_large_low": N_("Large salmon | Wider lower"),
    "wider_large_high": N_("Large salmon | Wider upper"),
}


def findings(stock: Assessment) -> list[str]:
    return latest(stock.tagging_studies, stock.returns, wider=True)


def in_brief(stock: Assessment) -> str:
    """That the year's returns are a mark-recapture estimate, with its interval."""
    basis = stock.returns["basis"].get(stock.year)
    if basis == "recaptures":
        return _rests_on_traps(stock.returns.loc[stock.year])
    return _rests_on_tags(stock.tagging_studies, stock.year) if basis == "tagging" else ""


def adjustments(stock: Assessment) -> Table | None:
    estimated = stock.tagging_studies.dropna(subset="small")
    caption = _("Marks and recaptures of small salmon, {years}.", years=words.span(estimated))
    return Table(estimated, ADJUSTMENTS, caption) if len(estimated) else None


def table(stock: Assessment) -> Table | None:
    estimated = stock.tagging_studies.dropna(subset="small")
    caption = _("Mark-recapture estimates of returns, with 95% intervals.")
    return Table(estimated, ESTIMATES, caption) if len(estimated) else None


def latest(estimates: pd.DataFrame, returns: pd.DataFrame, *, wider: bool = False) -> list[str]:
    """The last year's estimate, and the years whose `returns` do not rest on tagging.

    With `wider`, the wider interval is quoted in place of the published method's.
    """
    known = estimates.dropna(subset="small")
    if wider:
        limits = known.filter(regex="^wider_")
        known = known.assign(**limits.rename(columns=lambda name: name.removeprefix("wider_")))
    if known.empty:
        return []
    last, unused = known.iloc[-1], known.index[returns["basis"].reindex(known.index) != "tagging"]
    messages = [
        N_(
            "In {year}, after adjustment, {recaptures} recaptures of {marks} marks in a catch of "
            "{catch} give {small} small salmon (95% interval {small_low}–{small_high})."
        ),
        N_("The traps' ratio of sizes gives {large} large ({large_low}–{large_high}).")
        if pd.notna(last.large)
        else N_("With no trap catches of both sizes, large salmon cannot be estimated."),
        N_("Chapman's estimator gives {chapman} small salmon."),
    ]
    if not wider:
        messages.append(
            N_(
                "Allowing for error in the other inputs too, the interval for small salmon is "
                "{wider_small_low}–{wider_small_high}."
            )
        )
    if len(unused):
        messages.append(
            N_(
                "For {years}, this report's returns are those counted or reported, not these "
                "estimates."
            )
        )
    figures = known.select_dtypes("number").iloc[-1].map(words.number)
    return [_(each, year=last.name, years=words.years(unused), **figures) for each in messages]


def bias_warning(estimates: pd.DataFrame) -> str:
    """For the years that rest on too few recaptures; empty if there are none."""
    few = estimates["tags_returned"][estimates["small"].notna()]
    few = few[few < mark_recapture.FEW_RECAPTURES]
    if few.empty:
        return ""
    return _(
        "Fewer than {few} recaptures were reported in {years}. With so few, Petersen's estimate is "
        "biased high and may overstate the run; Chapman's is less so.",
        few=mark_recapture.FEW_RECAPTURES,
        years=words.listed(f"{year} ({words.number(tags)})" for year, tags in few.items()),
    )


def caveats(estimates: pd.DataFrame) -> list[str]:
    """A line for each year with no estimate, and for limits that leave out the reporting rate."""
    lines = [
        _("No estimate for {year}: {fault}.", year=year.Index, fault=year.fault)
        if year.fault
        else _("No estimate for {year}: it lacks {inputs}.", year=year.Index, inputs=year.lacks)
        for year in estimates[estimates["small"].isna()].itertuples()
    ]
    known = estimates.dropna(subset="small")
    if "tags_assumed" in known:
        return lines + _assumed(known)
    if len(unsampled := known.index[~(known["tags_observed"] > 0)]):
        lines.append(
            _(
                "For {years} there is no sample behind the reporting rate, so even the wider "
                "interval assumes that rate to be exact.",
                years=words.years(unsampled),
            )
        )
    return lines


def _assumed(studies: pd.DataFrame) -> list[str]:
    """What an assessment assumed where its studies give no sample or no rate of tag loss."""
    assumed = {
        N_(
            "For {years} there is no sample behind the reporting rate. The wider interval treats "
            "it as if it came from {count} tags."
        ): studies["tags_assumed"].notna(),
        N_(
            "For {years}, tags are assumed to be shed at {loss} a day, as in the Margaree River."
        ): studies["loss_assumed"],
    }
    blanks = {
        "count": words.number(studies["tags_assumed"].max()),
        "loss": words.share(mark_recapture.TAG_LOSS_PER_DAY),
    }
    return [
        _(message, years=words.years(studies.index[when]), **blanks)
        for message, when in assumed.items()
        if when.any()
    ]


def _rests_on_traps(run: pd.Series) -> str:
    limits = [
        _("{limits} {salmon}", limits=words.interval(*ends), salmon=sizes.salmon(size))
        for size in SIZES
        if (ends := run[[f"{size}_low", f"{size}_high"]]).notna().all()
    ]
    if not limits:
        return _("The returns are a mark-recapture estimate.")
    message = N_("The returns are a mark-recapture estimate, with a 95% interval of {limits}.")
    return _(message, limits=words.listed(limits))


def _rests_on_tags(estimates: pd.DataFrame, year: int) -> str:
    figures = estimates.loc[year, ["tags_returned", "wider_small_low", "wider_small_high"]]
    tags, low, high = map(words.number, figures)
    return _(
        "The returns are a mark-recapture estimate (tags returned: {tags}), with a 95% interval of "
        "{low} to {high} small salmon.",
        tags=tags,
        low=low,
        high=high,
    )
