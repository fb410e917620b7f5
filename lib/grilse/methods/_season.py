"""One year of daily counts, read day by day: what was counted, what was missed, what is filled.

A zero says that no fish passed. An empty cell says that the day was not counted, and so does a date
with no row. The exception is a season that records no zeros and is missing many scattered dates:
it lists only the days with fish, so its absent dates are zeros. The season's note says which held.
"""

from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from grilse._wording import season_notes as notes
from grilse._wording.season_notes import Note
from grilse.methods.calendar_days import calendar_day

# A season has its fish in the first two or, with no size split, in the last; never in both.
COLUMNS = ["small", "large", "total"]
YEAR = pd.RangeIndex(1, 366, name="day")

_FEWEST_DAYS_BEFORE = 3
_LONGEST_WASHOUT = 10  # days; the run changes too much for a recent mean to stand for longer
_MOST_WASHOUTS = 3  # a season with more gaps than this, and no zeros, has left its zeros out
_STRAY_GAP, _MOST_STRAYS = 30, 3  # so few days, beyond so long a gap, are no part of the season


@dataclass
class Season:
    """`fish` has a row for each calendar day and the `COLUMNS`; NaN is not counted.

    `counted` has the `strays` in it, and `fish` has not. Each of `washouts` is a column, a first
    day and an end. `missed` marks the gaps as they were before any was filled.
    """

    dates: dict[int, np.datetime64]
    fish: np.ndarray
    counted: np.ndarray
    first: int
    last: int
    strays: np.ndarray = field(default_factory=lambda: np.zeros(len(COLUMNS)))
    missed: np.ndarray = field(default_factory=lambda: np.zeros(len(YEAR), dtype=bool))
    washouts: list[tuple[int, int, int]] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    doubtful: bool = False

    @property
    def gaps(self) -> np.ndarray:
        """The days inside the season on which a recorded size is still unknown."""
        unknown = np.isnan(self.fish) & ~np.isnan(self.counted)
        unknown[: self.first] = unknown[self.last + 1 :] = False
        return unknown

    @property
    def run(self) -> np.ndarray:
        """Each day's small, large and all fish, with zero for what is unknown."""
        fish = np.nan_to_num(self.fish)
        return np.column_stack([fish[:, :2], fish.sum(axis=1)])


def figures(rows: pd.DataFrame) -> pd.DataFrame:
    """The `COLUMNS` of any table of counts. Smolts are a total."""
    fish = rows.rename(columns={"smolts": "total"}).reindex(columns=COLUMNS).astype(float)
    return fish.assign(total=(fish["small"] + fish["large"]).fillna(fish["total"]))


def by_year(daily_counts: pd.DataFrame, days_before: int) -> dict[int, Season]:
    """Each year in which any day was counted."""
    rows, days = figures(daily_counts).to_numpy(), calendar_day(daily_counts["date"]).to_numpy() - 1
    dates, years = daily_counts["date"].to_numpy(), daily_counts["date"].dt.year.to_numpy()
    seasons = {}
    for year in np.unique(years[~np.isnan(rows).all(axis=1)]):
        own = years == year
        seasons[int(year)] = _read(rows[own], days[own], dates[own], days_before)
    return seasons


def _read(rows: np.ndarray, days: np.ndarray, dates: np.ndarray, days_before: int) -> Season:
    size_notes = _keep_sizes_or_total(rows)
    fish, known = np.zeros((2, len(YEAR), len(COLUMNS)))
    np.add.at(fish, days, np.nan_to_num(rows))  # 29 February shares a row
    np.add.at(known, days, np.isfinite(rows))
    counted = np.where(known.any(axis=0), fish.sum(axis=0), np.nan)
    fish[known == 0] = np.nan
    first, last = np.flatnonzero(known.any(axis=1))[[0, -1]]
    season = Season(dict(zip(days, dates, strict=True)), fish, counted, first, last)
    season.notes += size_notes
    unlisted = ~np.isin(np.arange(len(YEAR)), days)
    if _lists_only_fish(season, unlisted):
        absent = season.gaps.any(axis=1) & unlisted
        season.fish[absent] = 0 * counted
        season.notes.append(partial(notes.absent_as_zeros, int(absent.sum())))
    _set_strays_aside(season)
    if absent_days := int((season.gaps.any(axis=1) & unlisted).sum()):
        season.notes.append(partial(notes.absent_as_missed, absent_days))
    season.missed[:] = season.gaps.any(axis=1)
    _fill_washouts(season, days_before)
    return season


def _keep_sizes_or_total(rows: np.ndarray) -> list[Note]:
    """Empty the totals if every fish has a size, and otherwise the sizes."""
    sized = np.isfinite(rows[:, :2])
    only_total = np.isfinite(rows[:, 2]) & ~sized.any(axis=1)
    unsized_days = int((only_total & (rows[:, 2] != 0)).sum())
    if unsized_days or not sized.any():
        rows[:, :2] = np.nan
        return [partial(notes.unsized, unsized_days)] if sized.any() else []
    rows[only_total, :2] = np.where(sized.any(axis=0), 0, np.nan)
    rows[:, 2] = np.nan
    return []


def _runs(days: np.ndarray) -> np.ndarray:
    """The start and the end (exclusive) of each run of true days."""
    return np.flatnonzero(np.diff(days, prepend=False, append=False)).reshape(-1, 2)


def _lists_only_fish(season: Season, unlisted: np.ndarray) -> bool:
    absent = season.gaps.any(axis=1) & unlisted
    counted = season.fish[~np.isnan(season.fish).all(axis=1)]
    scattered = len(_runs(absent)) > _MOST_WASHOUTS or absent.sum() > len(counted)
    return bool(scattered and np.nan_to_num(counted).any(axis=1).all())


def _set_strays_aside(season: Season) -> None:
    """A mistyped date, or an estimate added after the fence came out, is not a gap of months."""
    days = np.flatnonzero(~np.isnan(season.fish).all(axis=1))
    spells = np.split(days, np.flatnonzero(np.diff(days) > _STRAY_GAP + 1) + 1)
    if not (long := [spell for spell in spells if len(spell) > _MOST_STRAYS]):
        return
    season.first, season.last = long[0][0], long[-1][-1]
    for day in days[(days < season.first) | (days > season.last)]:
        apart = int(day - np.clip(day, season.first, season.last))
        fish = np.nan_to_num(season.fish[day])
        date = pd.Timestamp(season.dates[day])
        season.notes.append(partial(notes.stray, date, apart, float(fish.sum())))
        season.strays += fish
        season.fish[day] = np.nan


def _fill_washouts(season: Season, days_before: int) -> None:
    open_days = ~np.isnan(season.fish).all(axis=1)
    for column, size in enumerate(COLUMNS):
        counts, gaps = season.fish[:, column].copy(), season.gaps[:, column]
        if len(_runs(gaps & open_days)) > _MOST_WASHOUTS and not (counts == 0).any():
            season.doubtful = True
            season.notes.append(partial(notes.may_be_zeros, size))
            continue
        for start, end in _runs(gaps):
            before = counts[max(start - days_before, 0) : start]
            if end - start <= _LONGEST_WASHOUT and np.isfinite(before).sum() >= _FEWEST_DAYS_BEFORE:
                # Net counts may be below zero, but nothing says that a day missed was.
                season.fish[start:end, column] = max(np.nanmean(before), 0)
                season.washouts.append((column, start, end))
    if days := {day for _column, start, end in season.washouts for day in range(start, end)}:
        season.notes.append(partial(notes.filled, len(days)))
