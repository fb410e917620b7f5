"""Several rivers in one year. Each figure is read from the river's own `Assessment`.

rivers = region.assess(data="counts.xlsx", year=2008)
rivers.status, rivers.tally, rivers.index["small"].by_year
"""

import datetime
import math
import re
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Any, TypeVar

import pandas as pd

from grilse import inputs
from grilse.assessment import Assessment, _assumptions, _review, _tally
from grilse.assessment._account import SPAWNERS_ALONE
from grilse.assessment._review import Review
from grilse.assessment._steps import Steps
from grilse.errors import InputError
from grilse.inputs import Records
from grilse.methods import abundance, escapement, periods
from grilse.methods.generations import MARKED_DECLINE
from grilse.methods.uncertainty import ZONES

__all__ = ["Region", "Review", "assess"]

_T = TypeVar("_T")
_SIZES = ("all", *escapement.SIZES)
_GROUPS = ("sfa", "coast", "region")
_OWN = ("rivers", "group", "as_of", "river_settings")


class Region(Steps):
    """The `rivers` named; else those in the user's data; else all.

    Each step is computed on first use. Assign to one, and the later steps follow from it.
    `river_settings` maps a river to the assumptions in which it differs from the others.
    """

    _CALLED = "region"

    def __init__(
        self,
        records: Records,
        rivers: Iterable[str] | None = None,
        *,
        group: str | None = None,
        river_settings: Mapping[str, Mapping[str, Any]] | None = None,
        **assumptions: Any,
    ) -> None:
        if group and group not in _GROUPS:
            raise InputError(f"Parameter group cannot be {group!r}. Use sfa, coast or region.")
        self.records, self.group = records, group or ""
        self.as_of: datetime.date | None = None
        own = {records.resolve(name): values for name, values in (river_settings or {}).items()}
        self._assumed = {
            river: assumptions | _assumed(own.get(river, {})) for river in _chosen(records, rivers)
        }
        self.stocks = self._counting = self._assessments(records)

    def __repr__(self) -> str:
        return f"<Region of {len(self.stocks)} rivers>"

    def _look_back(self, as_of: datetime.date, earlier: Records) -> None:
        """Treat the season of `as_of` as unfinished, and every one in `earlier` as over."""
        self.as_of = as_of
        self.stocks = self._assessments(earlier, season_over=True)

    def _assessments(self, records: Records, **forced: Any) -> dict[str, Assessment]:
        return {
            river: _naming(river, Assessment, records, river, **assumed | forced)
            for river, assumed in self._assumed.items()
        }

    def _each(self, read: Callable[[Assessment], _T]) -> dict[str, _T]:
        return {river: _naming(river, read, self.stocks[river]) for river in self.rivers}

    def _completed(self, name: str, value: Any, usual: Any) -> Any:
        if name == "totals":
            return [self.records.resolve(river) for river in value]
        if name == "tally":
            return _tally.with_totals(value, rivers=len(self.status))
        if name == "declines":
            return usual.assign(**pd.DataFrame(value))
        if name == "index":
            return {size: index for size, index in value.items() if index}
        return value

    @cached_property
    def species(self) -> str:
        """The species of most of the rivers. A region is of one species."""
        each = pd.Series([stock.records.species for stock in self.stocks.values()])
        return each[each.groupby(each.str.casefold()).transform("size").idxmax()]

    @cached_property
    def other_species(self) -> dict[str, str]:
        """The species of each river that is left out for being of another."""
        each = {river: stock.records.species for river, stock in self.stocks.items()}
        return {r: name for r, name in each.items() if name.casefold() != self.species.casefold()}

    @cached_property
    def series(self) -> pd.DataFrame:
        """Returns by year and river, `totals` included, for the size with the most figures."""
        returns = {
            river: _naming(river, getattr, stock, "returns")[list(_SIZES)]
            for river, stock in self.stocks.items()
            if river not in self.other_species
        }
        fish = pd.concat(returns, names=["river", "year"]).astype(float)
        return fish[fish.count().idxmax()].unstack("river")

    @cached_property
    def totals(self) -> list[str]:
        """The `series` that is left out for being the sum of the others, if there is one."""
        return abundance.totals(self.series)

    @property
    def rivers(self) -> list[str]:
        """The rivers that the figures below are of: all but `totals` and `other_species`."""
        return [r for r in self.stocks if r not in self.totals and r not in self.other_species]

    @cached_property
    def year(self) -> int:
        """The year assessed: the latest in which any of the rivers has returns or spawners."""
        unassessed = self.as_of.year - 1 if self.as_of else self.records.last_year
        return max(filter(None, self._each(_tally.last_year).values()), default=unassessed)

    @cached_property
    def generation(self) -> tuple[int, int]:
        """The generation before that year, of the length that most of the rivers have."""
        lengths = pd.Series(self._each(lambda stock: stock.generation_years))
        return periods.generations(self.year, int(lengths.mode().iloc[0]))[0]

    @cached_property
    def groups(self) -> pd.Series:
        """Each river's value of `group`, in the order of the report; empty where it has none."""
        groups = pd.Series(self._each(lambda stock: stock.facts.get(self.group, "")), dtype="str")
        if self.group and not groups.any():
            raise InputError(
                f"No river of this region has a value for {self.group}. Give that column in the "
                "table rivers, or leave the parameter group unset."
            )
        order = sorted(groups.index, key=lambda river: _sort_key(groups[river], river))
        return groups[order].rename_axis("river")

    @cached_property
    def status(self) -> pd.DataFrame:
        """A row for each river: its returns, changes and zone in the year assessed, if any."""
        rows = self._each(lambda stock: _tally.standing(stock, self.year))
        return _tally.frame(rows).reindex(self.groups.index).assign(group=self.groups)

    @cached_property
    def tally(self) -> pd.Series:
        """How many rivers were `assessed`, and are in each zone. Bounds are counted apart."""
        return _tally.zones(self.status)

    @cached_property
    def changes(self) -> pd.DataFrame:
        """Each river's percent change, against a `year`, a `generation` and `three` of them."""
        return _tally.changes(self.status)

    @cached_property
    def declines(self) -> pd.DataFrame:
        """How many rivers rose, were level and fell, against each of those."""
        return _tally.declines(self.status, self.changes)

    @property
    def steep_falls(self) -> pd.Series:
        """The change of each river that fell by over 30% against the previous generation."""
        change = self.changes["generation"]
        return change[change < -MARKED_DECLINE]

    @cached_property
    def by_group(self) -> pd.DataFrame:
        """For each group: its `tally`, and its `declines` against the previous generation."""
        rows = {}
        for name, rivers in self.status.groupby("group", sort=False):
            declines = _tally.declines(rivers, self.changes.filter(rivers.index, axis=0))
            rows[name] = pd.concat([_tally.zones(rivers), declines.loc["generation"]])
        return pd.DataFrame(rows).T.rename_axis("group")

    @cached_property
    def spawners_alone(self) -> list[str]:
        """The rivers whose spawners are used in place of returns in some year."""
        each = self._each(lambda stock: (stock.returns["basis"] == SPAWNERS_ALONE).any())
        return [river for river in self.groups.index if each[river]]

    @cached_property
    def large_adjustments(self) -> pd.DataFrame:
        """By river and year, the fish `counted` and the `total` of each much adjusted season."""
        return pd.concat(self._each(_tally.large_adjustments), names=["river", "year"])

    @cached_property
    def zones(self) -> pd.DataFrame:
        """By river and year: the `zone`, and its `bound` unless the zone is certain."""
        zones = pd.concat(self._each(lambda stock: stock.zones), names=["river", "year"])
        return zones[["zone"]].assign(bound=zones["zone_bound"])

    @cached_property
    def zone_counts(self) -> pd.DataFrame:
        """By year, the rivers in each zone, and those whose zone is only a bound (`unsure`)."""
        zone = self.zones["zone"].mask(self.zones["bound"] != "", "unsure")
        counts = pd.crosstab(zone.index.get_level_values("year"), zone.to_numpy())
        return counts.reindex(columns=[*ZONES, "unsure"], fill_value=0)

    @cached_property
    def river_years(self) -> pd.DataFrame:
        """By river and year: the columns of `returns`, and `percent`. No partial counts."""
        runs = self._each(
            lambda s: s.returns.assign(percent=s.percent).query("status != 'partial'")
        )
        return pd.concat(runs, names=["river", "year"])

    @cached_property
    def runs(self) -> dict[str, pd.DataFrame]:
        """By size, the complete runs of each year (rows) and river (columns)."""
        whole = self._each(lambda stock: escapement.whole_runs(stock.returns))
        return {size: self._wide({r: runs[size] for r, runs in whole.items()}) for size in _SIZES}

    @cached_property
    def enhanced(self) -> list[str]:
        """The stocked or newly opened rivers, which are in the tallies but in no index."""
        each = self._each(lambda stock: stock.facts["enhanced"] == "yes")
        return [river for river in self.groups.index if each[river]]

    @cached_property
    def index(self) -> dict[str, abundance.Index]:
        """The abundance index of each size that has one."""
        fitted = {size: self._fitted(fish) for size, fish in self.runs.items()}
        return {size: index for size, index in fitted.items() if index}

    @cached_property
    def leading_size(self) -> str:
        """The size whose index the summary reports: the one with most rivers in the year."""
        rivers = {s: each.by_year["rivers"].get(self.year, 0) for s, each in self.index.items()}
        return max(rivers, key=rivers.__getitem__, default="all")

    @cached_property
    def index_changes(self) -> dict[str, abundance.Change]:
        """By size, each `change` that is known."""
        changes = {size: self.change(index) for size, index in self.index.items()}
        return {size: change for size, change in changes.items() if change.years}

    def change(self, index: abundance.Index) -> abundance.Change:
        """The change from the previous generation, or from last year if under half is known."""
        first, last = self.generation
        change = index.change(self.year, (first, last))
        enough = 2 * len(change.years) > last - first
        return change if enough else index.change(self.year, (last, last))

    @cached_property
    def influence(self) -> pd.DataFrame:
        """By river and size, the `index_changes` with that river left out."""
        each = {
            size: self.index[size].influence(self.year, (change.years[0], change.years[-1]))
            for size, change in self.index_changes.items()
        }
        return pd.DataFrame(each).reindex(self.groups.index).dropna(how="all")

    @property
    def reversals(self) -> pd.Series:
        """The leading index's change without each river whose absence alone reverses it."""
        if not (change := self.index_changes.get(self.leading_size)):
            return pd.Series(dtype=float)
        without = self.influence[self.leading_size]
        return without[[_tally.opposite(change.percent, other) for other in without]]

    @cached_property
    def group_index(self) -> dict[str, abundance.Index]:
        """The index of the `leading_size` in each group that has one."""
        fish, groups = self.runs[self.leading_size], self.groups if self.group else self.groups[:0]
        members = groups.groupby(groups, sort=False)
        fitted = {str(name): self._fitted(fish[rivers.index]) for name, rivers in members}
        return {name: index for name, index in fitted.items() if index}

    @cached_property
    def tributaries(self) -> list[str]:
        """The rivers whose fish are already in the returns of another river of the region."""
        counted = {river for river, fish in self.runs[self.leading_size].count().items() if fish}
        main = self._each(lambda stock: stock.facts.get("tributary_of", ""))
        return [r for r, name in main.items() if self._known_name(name) in counted - {r}]

    @cached_property
    def together(self) -> dict[str, pd.DataFrame]:
        """By size, the monitored rivers added up, without `tributaries`, and with gaps filled."""
        return {
            size: abundance.together(self.runs[size].drop(columns=self.tributaries), index)
            for size, index in self.index.items()
        }

    @property
    def together_change(self) -> float:
        """The percent change in that sum, over the same years as the leading index's."""
        if not (change := self.index_changes.get(self.leading_size)):
            return math.nan
        totals = self.together[self.leading_size]["total"]
        before = totals.loc[list(change.years)].mean(skipna=False)
        return periods.percent_change(totals[self.year], before)

    @property
    def sum_goes_other_way(self) -> bool:
        """Whether that sum fell as the leading index rose, or the reverse."""
        change = self.index_changes.get(self.leading_size, abundance.Change())
        return _tally.opposite(change.percent, self.together_change)

    @cached_property
    def survival(self) -> pd.DataFrame:
        """Percent survival from smolts to small salmon, by smolt year and river."""
        each = self._each(lambda stock: stock.survival["survival"])
        return self._wide(each).dropna(axis=1, how="all")

    @cached_property
    def smolt_index(self) -> abundance.Index | None:
        """The abundance model, fitted to complete smolt runs."""
        each = self._each(lambda stock: escapement.whole_runs(stock.smolts).set_index("year"))
        return self._fitted(self._wide({river: rows["smolts"] for river, rows in each.items()}))

    @cached_property
    def catch(self) -> pd.DataFrame:
        """By year, the salmon on record as `retained` and `released`, and in how many `rivers`."""
        each = self._each(lambda stock: stock.catch.reindex(columns=["retained", "released"]))
        by_year = pd.concat(each, names=["river", "year"]).dropna(how="all").groupby("year")
        return by_year.sum(min_count=1).assign(rivers=by_year.size()).loc[: self.year]

    @cached_property
    def exploitation(self) -> pd.DataFrame:
        """By year and river, the share of small salmon that anglers retained."""
        return self._wide(self._each(lambda stock: stock.exploitation)).dropna(axis=1, how="all")

    @cached_property
    def season(self) -> Review | None:
        """The season in progress, if any river is still counting."""
        stocks = [self._counting[river] for river in self.groups.index]
        year = self.as_of.year if self.as_of else _review.year_in_progress(stocks)
        rivers = {
            stock.river: _naming(stock.river, _review.so_far, stock, year, bool(self.as_of))
            for stock in stocks
            if year >= self.year
        }
        return Review.of(year, rivers)

    def _fitted(self, fish: pd.DataFrame) -> abundance.Index | None:
        return abundance.index(fish.drop(columns=self.enhanced, errors="ignore"))

    def _wide(self, by_river: Mapping[str, pd.Series]) -> pd.DataFrame:
        wide = pd.DataFrame(by_river, dtype=float)[self.groups.index].dropna(how="all")
        return wide.set_axis(wide.index.astype("int64").rename("year")).sort_index()

    def _known_name(self, name: str) -> str:
        try:
            return self.records.resolve(name) if name else ""
        except InputError:  # a main river with no data
            return ""


def assess(settings: Mapping[str, Any] | None = None, **parameters: Any) -> Region:
    """Assess a region, with any of the region notebook's `parameters`, or its checked `settings`.

    With `as_of`, nothing after that date is used, and the year assessed is an earlier one.
    """
    names = (*_OWN, *_assumptions.NAMES)
    values = {name: value for name, value in (settings or {}).items() if name in names} | parameters
    rivers, group, as_of, river_settings = (values.pop(name, None) for name in _OWN)
    values = _assumptions.checked(values)
    rivers = [rivers] if isinstance(rivers, str) else rivers
    # A table with no river column can only be about the one river named.
    source = {"data": values.pop("data"), "river": rivers[0] if len(rivers or []) == 1 else None}
    year = values.pop("year")
    day = _review.checked_day(as_of, year, values["season_over"]) if as_of else None
    records = inputs.load(year=year, **source)
    records = records.until(day) if day else records
    region = Region(records, rivers, group=group, river_settings=river_settings, **values)
    if day:
        region._look_back(day, inputs.load(year=day.year - 1, **source))
    return region


def _chosen(records: Records, named: Iterable[str] | None) -> list[str]:
    if named:
        return list(dict.fromkeys(map(records.resolve, named)))
    own = {river for rows in records.given.values() for river in rows.get("river", ())}
    known = records.river_names
    if not known:
        raise InputError("No river has data by then. `grilse list` shows each river's years.")
    return [river for river in known if river in own] or known


def _assumed(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Those of a river's own settings that its assessment uses."""
    names = set(_assumptions.NAMES) - {"year", "data"}
    return {name: value for name, value in settings.items() if name in names}


def _naming(river: str, step: Callable[..., _T], *arguments: Any, **keywords: Any) -> _T:
    """Call `step`, and put the river's name before any InputError that it raises."""
    try:
        return step(*arguments, **keywords)
    except InputError as error:
        raise InputError(f"{river}: {error}") from None


def _sort_key(group: str, river: str) -> tuple:
    """Area 4 comes before 14A, and rivers with no group come last."""
    padded = (re.sub(r"\d+", lambda n: n[0].zfill(9), name.casefold()) for name in (group, river))
    return not group, next(padded), group, next(padded)
