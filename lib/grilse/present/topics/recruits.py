"""Spawners against their offspring and their parents, and the returns that they anticipate."""

import math

import pandas as pd
from matplotlib.axes import Axes

from grilse.assessment import Assessment
from grilse.methods import bounds, trend
from grilse.present import Report, style, words
from grilse.present.labels import label_points
from grilse.present.language import N_, _
from grilse.present.style import Chart
from grilse.present.tables import Columns

_SMALL = style.SIZE_COLOURS["small"]
_CASES = {"mean": N_("Mean"), "high": N_("Highest"), "low": N_("Lowest")}


def record(report: Report, stock: Assessment) -> None:
    where: dict = {"river": stock.river, "size": "small"}
    report.record("recruits", stock.recruits["recruits"], **where)
    if len(stock.replacement):
        mean, low, high = stock.anticipated_returns[["mean", "low", "high"]]
        report.record("anticipated_returns", mean, year=stock.year + 1, low=low, high=high, **where)


def findings(stock: Assessment) -> list[str]:
    """Whether spawners replaced their parents. A river's forecast is left to its outlook."""
    if stock.replacement.empty:
        return []
    sentences = [replacement(stock.replacement)]
    bound = bounds.of(stock.spawners).reindex(stock.recruits.index, fill_value="")
    if len(years := bound.index[bound == bounds.AT_MOST]):
        message = N_("Not every loss is on record for {years}, whose spawners may be too high.")
        sentences.append(_(message, years=words.years(years)))
    return sentences


def chart(stock: Assessment) -> Chart | None:
    if stock.replacement.empty:
        return None
    nothing = pd.DataFrame({"total": math.nan}, list(_CASES))
    return cohort_chart(stock.cohorts, nothing, math.nan)


def replacement_chart(stock: Assessment) -> Chart | None:
    if stock.replacement.empty:
        return None
    closed = stock.closure.moratorium_year if stock.closure else 0
    return against_parents(stock.replacement, math.nan, closed)


def anticipation(anticipated: pd.Series, year: int, required: float) -> str:
    """The `total` of `recruitment.anticipated_returns`, against the spawners `required`."""
    if pd.isna(anticipated["mean"]):
        message = N_(
            "Returns in {year} cannot be anticipated: a parent year's spawners are unknown."
        )
    elif pd.isna(required):
        message = N_(
            "Recruits per spawner anticipate {mean} small salmon in {year} (range {low} to {high})."
        )
    elif anticipated["mean"] >= required:
        message = N_(
            "Recruits per spawner anticipate {mean} small salmon in {year} (range {low} to "
            "{high}), above the {required} spawners required."
        )
    else:
        message = N_(
            "Recruits per spawner anticipate {mean} small salmon in {year} (range {low} to "
            "{high}), below the {required} spawners required."
        )
    return _(message, year=year, required=words.number(required), **anticipated.map(words.number))


def replacement(generations: pd.DataFrame) -> str:
    """The years of `recruitment.replacement` in which spawners replaced their parents."""
    if generations.empty:
        return ""
    above = generations.index[generations["replaced"]]
    tally = {"count": len(above), "total": words.duration(len(generations))}
    if 0 < len(above) < len(generations):
        years = words.years(above)
        return _(
            "Spawners replaced their parents in {count} of {total}: {years}.", years=years, **tally
        )
    return _("Spawners replaced their parents in {count} of {total}.", **tally)


def cohort_columns(smolt_ages: pd.DataFrame) -> Columns:
    """For `recruitment.recruits_per_spawner`."""
    labels = {**_ages(smolt_ages), "total": _("All")}.items()
    return {
        "year": _("Year"),
        "returns": _("Small salmon | Returns"),
        "recruits": _("Small salmon | Recruits"),
        "spawners": _("Small salmon | Spawners"),
        **{f"recruits_{a}": _("Offspring by smolt age | {age}", age=age) for a, age in labels},
        **{f"ratio_{a}": (_("Offspring per spawner | {age}", age=age), 2) for a, age in labels},
        "return_year": _("By year of return | Year"),
        "ratio_return_year": (_("By year of return | Per spawner"), 2),
    }


def anticipated_columns(smolt_ages: pd.DataFrame) -> Columns:
    """For `recruitment.anticipated_returns`, once `named_cases` has labelled its rows."""
    return {"ratios": _("Ratios used"), **_by_age(smolt_ages)}


def named_cases(anticipated: pd.DataFrame) -> pd.DataFrame:
    """`recruitment.anticipated_returns` with a `ratios` column that names each row."""
    return anticipated.assign(ratios=anticipated.index.map(lambda case: _(_CASES[case])))


def precision_columns(smolt_ages: pd.DataFrame) -> Columns:
    """For `recruitment.precision`."""
    return {
        "year": _("Year"),
        **_by_age(smolt_ages),
        "observed": _("Observed"),
        "difference": _("Observed less anticipated | Fish"),
        "percent": _("Observed less anticipated | %"),
    }


def cohort_chart(
    cohorts: pd.DataFrame,
    anticipated: pd.DataFrame,
    required: float,
    trend_from: int | None = None,
    next_year: int | None = None,
) -> Chart:
    """Four views of `recruitment.recruits_per_spawner`, with next year's `anticipated` returns."""
    figure, (a, b, c, d) = style.panels(2, 2, height=5.2)
    complete = cohorts.dropna(subset="recruits_total")
    look: dict = {"color": _SMALL, "s": 20, "edgecolor": "white", "linewidth": 0.36}
    a.scatter(complete["spawners"], complete["recruits_total"], **look)
    a.set(
        title=_("A. Offspring of each year's spawners"), xlabel=_("Spawners (fish)"), xlim=(0, None)
    )
    a.locator_params("x", nbins=5)
    style.count_axis(a, _("Recruits (fish)"))

    ratios = cohorts.set_index("return_year")["ratio_return_year"].dropna()
    b.plot(style.with_gaps(ratios), marker="o", color=_SMALL)
    b.set_title(_("B. Recruits per spawner"))
    style.year_axis(b, ratios.index if len(ratios) else cohorts.index, label=_("Year of return"))
    style.count_axis(b, _("Recruits per spawner"), whole=False)

    if pd.notna(required):
        style.reference_line(c, required, _("Requirement"))
    _trend_line(d, cohorts["recruits"].loc[trend_from:])
    for ax, name, title, label in (
        (c, "spawners", _("C. Spawners"), _("Spawners (fish)")),
        (d, "recruits", _("D. Recruits"), _("Recruits (fish)")),
    ):
        _history(ax, cohorts, name, anticipated["total"], next_year or cohorts.index.max() + 1)
        style.count_axis(ax, label)
        ax.set_title(title)
    style.legend(figure)
    alt = _(
        "Four panels. Recruits per spawner: {ratios}. Spawners: {spawners}. Recruits: {recruits}.",
        ratios=style.describe(ratios, 1),
        spawners=style.describe(cohorts["spawners"]),
        recruits=style.describe(cohorts["recruits"]),
    )
    caption = _(
        "Small salmon: (A) recruits against the spawners that produced them; (B) recruits per "
        "spawner; (C) spawners; (D) recruits."
    )
    return Chart(figure, alt, caption)


def against_parents(generations: pd.DataFrame, required: float, moratorium_year: int) -> Chart:
    """Spawners against their parents (`recruitment.replacement`), each point named by its year."""
    figure, (ax,) = style.panels(height=4.2, width=5.2)
    top = 1.1 * pd.Series([*generations[["parents", "spawners"]].max(), required, 1]).max()
    ax.plot([0, top], [0, top], color=style.GREY, linewidth=0.9, label=_("Replacement"))
    if pd.notna(required):
        style.reference_line(ax, required, _("Requirement"))
    closed = generations.index >= moratorium_year
    since = None if closed.all() else _("From {year}", year=moratorium_year)
    for rows, face, label in (
        (generations[~closed], "white", _("Before {year}", year=moratorium_year)),
        (generations[closed], _SMALL, since),
    ):
        if len(rows):
            look: dict = {"facecolor": face, "edgecolor": _SMALL, "s": 20, "zorder": 3}
            ax.scatter(rows["parents"], rows["spawners"], label=label, **look)
    ax.set(xlim=(0, top), ylim=(0, top), xlabel=_("Parents, weighted by smolt age (fish)"))
    style.count_axis(ax, _("Spawners (fish)"))
    # A long series is too crowded to name in full.
    named = generations if len(generations) <= 20 else generations.tail(10)
    points = zip(named["parents"], named["spawners"], strict=True)
    label_points(ax, dict(zip(map(str, named.index), points, strict=True)))
    style.legend(figure)
    alt = _(
        "A scatter of {total} about the diagonal of equal parents and spawners, on or above it in "
        "{years}.",
        total=words.duration(len(generations)),
        years=words.years(generations.index[generations["replaced"]]),
    )
    caption = _(
        "Small salmon spawners against their parents. Points above the diagonal more than replaced "
        "them."
    )
    return Chart(figure, alt, caption)


def _history(
    ax: Axes, cohorts: pd.DataFrame, name: str, anticipated: pd.Series, next_year: int
) -> None:
    ax.plot(style.with_gaps(cohorts[name]), marker="o", color=_SMALL)
    if len(rebuilt := cohorts.loc[cohorts["rebuilt"], name]):
        ax.plot(rebuilt, "o", color=_SMALL, markerfacecolor="white", label=_("Rebuilt from catch"))
    if pd.notna(anticipated["mean"]):
        ax.vlines(next_year, anticipated["low"], anticipated["high"], color=style.ACCENT)
        label = _("Anticipated in {year}, with range", year=next_year)
        ax.plot(next_year, anticipated["mean"], "D", color=style.ACCENT, label=label)
    style.year_axis(ax, [*cohorts.index, next_year], ticks=6)


def _trend_line(ax: Axes, by_year: pd.Series) -> None:
    line = trend.linear(by_year)
    if line.significant:
        ends = by_year.dropna().index[[0, -1]]
        ax.plot(ends, line.intercept + line.slope * ends, color=style.GREY, label=_("Linear trend"))


def _ages(smolt_ages: pd.DataFrame) -> dict[str, str]:
    ages = sorted(smolt_ages.loc[smolt_ages["proportion"] > 0, "age"].astype(int))
    return {str(age): f"{age}+" for age in ages}


def _by_age(smolt_ages: pd.DataFrame) -> Columns:
    labels = _ages(smolt_ages).items()
    return {
        **{f"ratio_{a}": (_("Recruits per spawner | {age}", age=age), 4) for a, age in labels},
        **{f"small_{a}": _("Small salmon anticipated | {age}", age=age) for a, age in labels},
        "total": _("Small salmon anticipated | {age}", age=_("All")),
    }
