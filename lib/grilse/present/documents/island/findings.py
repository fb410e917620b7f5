"""The island report's computed sentences, and the name of what it adds up."""

import math
from dataclasses import dataclass

import pandas as pd

from grilse.assessment.region import Region
from grilse.methods import periods
from grilse.methods.anova import Anova
from grilse.present import language, words
from grilse.present.documents.island import published
from grilse.present.language import N_, _, plural
from grilse.present.topics import abundance, region, sizes

SIZES = {"small": "small salmon", "large": "large salmon", "2sw": "2SW salmon"}
_QUANTITIES = {"returns": N_("returns"), "spawners": N_("spawners"), "recruits": N_("recruits")}
_RECENT_YEARS = 5


@dataclass(frozen=True)
class Scope:
    """What a total is over: these `rivers`, or the whole island if there are none."""

    rivers: tuple[str, ...] = ()

    def __str__(self) -> str:
        if not self.rivers:
            return _("insular Newfoundland")
        return _(
            "a fixed set of {rivers} (not the island total)", rivers=region.rivers(len(self.rivers))
        )

    @property
    def short(self) -> str:
        """Without the warning, for text under a heading that has given it."""
        return f"the fixed set of {region.rivers(len(self.rivers))}" if self.rivers else str(self)

    @property
    def french(self) -> str:
        with language.using("fr"):
            return str(self)

    def file(self, name: str) -> str:
        """The name of a table or figure, which says its scope even outside the report."""
        return f"{'fixed-set' if self.rivers else 'island'}-{name}"

    def quantity(self, name: str) -> str:
        """A quantity of `results.csv`. Only the island's totals take the plain name."""
        return f"fixed_set_{name}" if self.rivers else name

    @property
    def warning(self) -> str:
        if not self.rivers:
            return ""
        return (
            f"These totals are for {words.listed(self.rivers)} alone. They are not "
            "estimates for the island, and must not be scaled up to it. The island’s totals need "
            "its whole angling catch, which the document does not print: supply it as the table "
            "island_catch."
        )


def _recent_change(midpoint: pd.Series) -> pd.Series:
    """The last year's percent change on the year before, and on the mean of the five before."""
    year = midpoint.index[-1]
    before = midpoint.reindex(range(year - _RECENT_YEARS, year))
    bases = {str(year - 1): before.iloc[-1], words.span(before): before.mean(skipna=False)}
    return pd.Series({k: periods.percent_change(midpoint[year], v) for k, v in bases.items()})


def latest(extremes: pd.DataFrame, size: str, quantity: str) -> str:
    """The last year's estimate, its range and its change."""
    series = extremes.loc[size, quantity]
    last, change = series.iloc[-1], words.changes(_recent_change(series.midpoint))
    fish = words.number(last.midpoint)
    if round(last.minimum) != round(last.maximum):
        fish = _(
            "{fish} (range {range})", fish=fish, range=words.interval(last.minimum, last.maximum)
        )
    return _(
        "In {year}, {quantity} of {salmon} were {fish}.",
        year=last.name,
        quantity=_(_QUANTITIES[quantity]),
        salmon=sizes.salmon(size),
        fish=f"{fish}, {change}" if change else fish,
    )


def recruits(extremes: pd.DataFrame, size: str) -> str:
    """Mean recruits in the first and the last years of the series."""
    series = extremes.midpoint[size, "recruits"]
    if len(series) < 2 * _RECENT_YEARS:
        return ""
    first, last = series.head(_RECENT_YEARS), series.tail(_RECENT_YEARS)
    return (
        f"At the midpoint, recruits averaged {words.number(first.mean())} in {words.span(first)} "
        f"and {words.number(last.mean())} in {words.span(last)}."
    )


def skew(extremes: pd.DataFrame, simulated: pd.DataFrame) -> str:
    """The years in which a midpoint is higher than the Monte Carlo run makes plausible."""
    both = extremes.join(simulated)
    above = both[both.midpoint.round() > both.high.round()]
    if above.empty:
        return ""
    return (
        f"In {words.years(above.index.unique('year'))}, at least one midpoint lies above the upper "
        "95% limit of the Monte Carlo run. The maximum takes every parameter at its extreme at "
        "once, and draws the midpoint up with it; the median is then the better estimate."
    )


def against_limit(spawners: pd.Series, limit: float, scope: Scope | str) -> str:
    """Midpoint 2SW spawners against their conservation limit."""
    if math.isnan(limit):
        return (
            f"No 2SW conservation limit is known for {scope}, so none is drawn; the parameter "
            "two_sw_limit supplies one."
        )
    recent = spawners.tail(10)
    return (
        f"At the midpoint, 2SW spawners in {spawners.index[-1]} were "
        f"{words.achieved(100 * spawners.iloc[-1] / limit)} of the conservation limit of "
        f"{words.number(limit)}, which was met in {(recent >= limit).sum()} of the last "
        f"{words.counted(len(recent), 'year')}."
    )


def raised_from_catch(parts: pd.DataFrame) -> str:
    """Which rivers of a fixed set were not counted, and when."""
    found = _years_by_part(parts[parts.small.isna()])
    if not found:
        return "Every river has its own returns in every year."
    return f"Small returns are raised from catch for {found}. All others are the rivers’ own."


def released(parts: pd.DataFrame, release_mortality: float) -> str:
    """The release mortality, and the years in which there is nothing to apply it to."""
    recorded = parts.groupby("year")[["small_released", "large_released"]].count().sum(axis=1)
    text = f"Release mortality is {words.share(release_mortality)}"
    if recorded.all():
        return f"{text}."
    without = words.years(recorded.index[recorded == 0])
    return f"{text}, but no released fish are on record in {without}."


def unknown_catch(parts: pd.DataFrame, scope: Scope) -> str:
    """Where a retained catch is missing, and what that does to the totals."""
    found = _years_by_part(parts[parts.small_retained.isna()])
    if not found:
        return ""
    effect = "Spawners in those years are upper bounds."
    if not scope.rivers:
        effect = (
            "Any fish kept there are left in the catch of their class and raised, or in an area "
            "raised by drainage are counted as spawners. Either makes the totals too high."
        )
    return f"The retained catch is unknown for {found}. {effect}"


def drainage(parts: pd.DataFrame, areas: pd.DataFrame, ranges: pd.DataFrame) -> list[str]:
    """For each area raised by drainage: the share assessed, and any borrowed ranges before that."""
    sentences = []
    for area in areas.dropna(subset="drainage_from").itertuples():
        rows = parts[parts.area == area.area]
        assessed = 100 / rows.raising[rows.year >= area.drainage_from]
        if len(assessed):
            sentences.append(
                f"Assessed rivers drained from {words.percent(assessed.min())} to "
                f"{words.percent(assessed.max())} of {area.area}."
            )
        own = ranges[ranges.area == area.area].dropna(subset=["angling_low", "ratio_low"])
        if borrowed := set(rows.year[rows.year < area.drainage_from]) - set(own.year):
            sentences.append(
                f"In {words.years(borrowed)}, {area.area} is raised with the exploitation rates "
                "and ratios of the other areas, which may well understate its large salmon. "
                "Give its own in parameter_ranges."
            )
    return sentences


def anova(fit: Anova | None, subject: str) -> str:
    """Whether year and river each matter once the other is allowed for."""
    if fit is None:
        return ""
    verdicts = [
        f"{'differed' if p < 0.05 else 'did not differ significantly'} among {factor}s "
        f"({words.p_value(p)})"
        for factor, p in fit.table.p["type_3"].items()
    ]
    return f"With each factor adjusted for the other, {subject} {words.listed(verdicts)}."


def coverage(performance: pd.DataFrame, method: str, name: str) -> str:
    """How often one method's range held the count."""
    if method not in performance.index:
        return ""
    row = performance.loc[method]
    return plural(
        "{name} held the count in {held} of {trials} river-year ({percent_held}%).",
        "{name} held the count in {held} of {trials} river-years ({percent_held}%).",
        row.trials,
        name=name,
        **row[["held", "trials", "percent_held"]].map(words.number),
    )


def misses(by_river: pd.DataFrame) -> str:
    """The river whose count the interval missed most often."""
    missed = by_river.trials - by_river.held
    if not missed.any():
        return ""
    river = missed.idxmax()
    return (
        f"Of its {words.counted(missed.sum(), 'miss', 'misses')}, {missed[river]} fell on {river}, "
        f"which was tested in {words.counted(by_river.trials[river], 'year')}. The stated share "
        "holds over rivers: a river that is fished unusually hard or lightly can be missed year "
        "after year."
    )


def abstract(extremes: pd.DataFrame, performance: pd.DataFrame, scope: Scope) -> list[str]:
    return [
        _(
            "Salmon returns, spawners and recruits are reconstructed for {scope}, {years}.",
            scope=scope,
            years=words.span(extremes.index.unique("year")),
        ),
        *(latest(extremes, size, "returns") for size in SIZES),
        *_tested(performance),
    ]


def opening(
    monitored: Region, extremes: pd.DataFrame, performance: pd.DataFrame, scope: Scope
) -> list[str]:
    """The abstract: led by the island's totals where there are any, and else by the index."""
    changes = [abundance.in_brief(monitored, size) for size in ("small", "large")]
    if not scope.rivers:
        return [*abstract(extremes, performance, scope), *changes]
    index = monitored.index[monitored.leading_size]
    return [
        _(
            "An index of abundance is fitted to the returns of {rivers} of insular Newfoundland, "
            "{years}.",
            rivers=region.rivers(index.logs.shape[1]),
            years=words.span(index.effects),
        ),
        *changes,
        published.in_brief(monitored.year),
        _(
            "The document's method needs the island's angling catch, which it does not print, so "
            "an appendix works it through for {scope}.",
            scope=scope,
        ),
        *_tested(performance),
    ]


def key_figures(
    monitored: Region, extremes: pd.DataFrame, scope: Scope
) -> list[tuple[str, str, str]]:
    """The island's returns where there are any, and else the change in each index."""
    if not scope.rivers:
        year = extremes.index.unique("year").max()
        fish = extremes.midpoint[:, "returns", year]
        return [
            (f"Returns of {salmon}, {year}", words.number(fish[size]), f"in {scope}")
            for size, salmon in SIZES.items()
        ]
    runs = monitored.runs[monitored.leading_size]
    counted = words.number(runs.iloc[-1].count()), f"of {runs.shape[1]} in the data"
    indices = (abundance.key_figure(monitored, size) for size in ("small", "large", "all"))
    return [*filter(None, indices), (f"Rivers counted in {runs.index[-1]}", *counted)]


def _tested(performance: pd.DataFrame) -> list[str]:
    return [
        _("To test the method, each counted river’s small returns were rebuilt from its catch."),
        coverage(performance, "bootstrap", _("The bootstrap range of the mean rate")),
        coverage(performance, "prediction", _("The prediction interval")),
    ]


def _years_by_part(parts: pd.DataFrame) -> str:
    years = parts.groupby("part", sort=False).year
    return "; ".join(f"{part} in {words.years(these)}" for part, these in years)
