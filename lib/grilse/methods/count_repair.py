"""Season totals from one river's daily counts, with the documents' two repairs of a partial count.

A zero says that no fish passed. An empty cell says that the day was not counted, and so does a date
with no row. The exception is a season that records no zeros and is missing many scattered dates:
it lists only the days with fish, so its absent dates are zeros. The season's note says which held.
"""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from grilse.methods.calendar_days import calendar_day

IN_PROGRESS = "in progress"

_SIZES = ["small", "large"]
_YEAR = pd.RangeIndex(1, 366, name="day")
_FEWEST_DAYS_BEFORE = 3
_LONGEST_WASHOUT = 10  # days; the run changes too much for a recent mean to stand for longer
_MOST_WASHOUTS = 3  # a season with more gaps than this, and no zeros, has left its zeros out
_MOST_ESTIMATED = 0.5  # of a total; beyond it a repair is a guess
# An end of the season was cut short if other years had the first share of their run beyond it and
# its last three days still held the second share of the count, or if they had the third regardless.
_NOTABLE_SHARE, _STILL_RUNNING, _LARGE_SHARE = 0.02, 0.01, 0.10
_FULL_FLOW = 0.05  # of the count, in three days


@dataclass
class _Season:
    """`fish` has a row for each calendar day and a column for each size; NaN is not counted."""

    dates: pd.DatetimeIndex
    first: int
    last: int
    counted: np.ndarray
    fish: np.ndarray
    days_missed: int
    notes: list[str] = field(default_factory=list)
    filled: bool = False
    doubtful: bool = False

    @property
    def gaps(self) -> np.ndarray:
        """The days inside the season on which a recorded size is still unknown."""
        unknown = np.isnan(self.fish) & ~np.isnan(self.counted)
        unknown[: self.first] = unknown[self.last + 1 :] = False
        return unknown


def seasons(
    daily_counts: pd.DataFrame, *, days_before: int = 5, season_over: bool = False
) -> pd.DataFrame:
    """Each year's dates, count as made (`small_counted`, `large_counted`), total, status and note.

    A washout of up to ten days is filled with the mean of the `days_before` days before it, of
    which at least three must have been counted (96/106). A late start, an early end or another gap
    is repaired by total = count / (1 - mean share of the whole seasons' runs on the days missed)
    (97/41). Either makes the year `adjusted`. It stays `partial`, at its count, if there is no
    whole season to go by or over half its total would be estimated. The last of several
    years, if it ends early, is `in progress` and has no total, unless `season_over`. A year is
    `unbroken` if, once washouts are filled, no day up to its last is missing.
    """
    known = daily_counts.dropna(subset=_SIZES, how="all")
    listed = dict(list(daily_counts.groupby(daily_counts["date"].dt.year)))
    years = {
        int(year): _read(listed[year], days_before) for year in np.unique(known["date"].dt.year)
    }
    shares = {y: _shares(s) for y, s in years.items() if not s.gaps.any() and np.nansum(s.fish) > 0}
    # Even broken seasons can show that another was cut short, though they cannot repair it.
    unseen = {year: _cut_where_no_other_counted(years, year) for year in years}
    rough = {y: _cut(season, _usual(shares, y)) | unseen[y] for y, season in years.items()}
    whole = {year: share for year, share in shares.items() if not rough[year].any()}
    rows = []
    for year, season in years.items():
        usual = None if unseen[year].any() else _usual(whole, year)
        cut = rough[year] if usual is None else _cut(season, usual)
        open_ended = year == max(years) and len(years) > 1 and not season_over
        rows.append(_describe(season) | _total(season, usual, cut, open_ended))
    columns = ["first_date", "last_date", "days_missed", "small_counted", "large_counted"]
    columns += [*_SIZES, "status", "unbroken", "note"]
    return pd.DataFrame(rows, pd.Index(list(years), name="year", dtype="int64"), columns)


def has_total(daily_counts: pd.DataFrame, *tables: pd.DataFrame) -> bool:
    """Whether a table of counts or returns shows that the last season of daily counts is over."""
    last = daily_counts["date"].dt.year.max()
    whole = (rows[rows["status"] != "partial"].dropna(subset=_SIZES, how="all") for rows in tables)
    return any((rows["year"] >= last).any() for rows in whole)


def whole_seasons(seasons: pd.DataFrame) -> list[int]:
    """The finished `seasons` that are known day by day: the ones that show when the run comes."""
    finished = seasons["status"].isin(["complete", "adjusted"])
    return list(seasons.index[finished & seasons["unbroken"].astype(bool)])


def filled_days(daily_counts: pd.DataFrame, *, days_before: int = 5) -> pd.DataFrame:
    """`small` and `large` by `year` and calendar `day`, washouts filled; NaN where not counted."""
    by_year = {
        year: pd.DataFrame(_read(rows, days_before).fish, _YEAR, _SIZES)
        for year, rows in daily_counts.groupby(daily_counts["date"].dt.year.astype("int64"))
        if rows[_SIZES].notna().any(axis=None)
    }
    if not by_year:
        return pd.DataFrame(columns=["year", "day", *_SIZES], dtype=float).set_index(
            ["year", "day"]
        )
    return pd.concat(by_year, names=["year"])


def _read(rows: pd.DataFrame, days_before: int) -> _Season:
    day = calendar_day(rows["date"])
    fish = rows[_SIZES].groupby(day).sum(min_count=1).reindex(_YEAR).to_numpy(float, copy=True)
    dates = pd.DatetimeIndex(rows.dropna(subset=_SIZES, how="all")["date"]).sort_values()
    recorded = ~np.isnan(fish).all(axis=0)
    first, last = np.flatnonzero(~np.isnan(fish).all(axis=1))[[0, -1]]
    counted = np.where(recorded, np.nansum(fish, axis=0), np.nan)
    season = _Season(dates, first, last, counted, fish, 0)
    _settle_absent_dates(season, ~_YEAR.isin(day))
    season.days_missed = int(season.gaps.any(axis=1).sum())
    _fill_washouts(season, days_before)
    return season


def _runs(days: np.ndarray) -> np.ndarray:
    """The start and the end (exclusive) of each run of true days."""
    return np.flatnonzero(np.diff(days, prepend=False, append=False)).reshape(-1, 2)


def _settle_absent_dates(season: _Season, unlisted: np.ndarray) -> None:
    absent = season.gaps.any(axis=1) & unlisted
    if not absent.any():
        return
    counted = season.fish[~np.isnan(season.fish).all(axis=1)]
    scattered = len(_runs(absent)) > _MOST_WASHOUTS or absent.sum() > len(counted)
    if scattered and (np.nansum(counted, axis=1) > 0).all():
        season.fish[absent] = 0 * season.counted
        meaning = "no fish, as only days with fish are listed (for a day missed, add an empty row)"
    else:
        meaning = "not counted (for a day with no fish, enter 0)"
    season.notes.append(f"{_days(absent.sum())} with no row: taken as {meaning}.")


def _fill_washouts(season: _Season, days_before: int) -> None:
    filled = np.zeros_like(season.gaps)
    open_days = ~np.isnan(season.fish).all(axis=1)
    for column, size in enumerate(_SIZES):
        counts, gaps = season.fish[:, column].copy(), season.gaps[:, column]
        if len(_runs(gaps & open_days)) > _MOST_WASHOUTS and not (counts == 0).any():
            season.doubtful = True
            season.notes.append(f"Empty cells for {size} salmon may be zeros: enter 0 if so.")
            continue
        for start, end in _runs(gaps):
            before = counts[max(start - days_before, 0) : start]
            if end - start <= _LONGEST_WASHOUT and np.isfinite(before).sum() >= _FEWEST_DAYS_BEFORE:
                season.fish[start:end, column] = np.nanmean(before)
                filled[start:end, column] = True
    if filled.any():
        season.filled = True
        days = _days(filled.any(axis=1).sum())
        season.notes.append(f"{days} not counted: filled with the mean of the days before.")


def _days(number: int) -> str:
    return "1 day" if number == 1 else f"{number} days"


def _shares(season: _Season) -> np.ndarray:
    """Each day's share of the run: of small, of large (NaN if there were none) and of both."""
    fish = np.nan_to_num(season.fish)
    fish = np.column_stack([fish, fish.sum(axis=1)])
    totals = fish.sum(axis=0)
    return fish / np.where(totals > 0, totals, np.nan)


def _usual(shares: dict[int, np.ndarray], but: int) -> np.ndarray | None:
    """The mean of other years' `_shares`; a size that none of them saw follows both together."""
    others = [share for year, share in shares.items() if year != but]
    if not others:
        return None
    seen = np.isfinite(others).sum(axis=0)
    mean = np.nansum(others, axis=0) / np.maximum(seen, 1)
    return np.where(seen > 0, mean, mean[:, [-1]])


def _edges(season: _Season) -> np.ndarray:
    """The shares of the count in its first three days and in its last three."""
    fish = np.nansum(season.fish[season.first : season.last + 1], axis=1)
    return np.array([fish[:3].sum(), fish[-3:].sum()]) / max(fish.sum(), 1)


def _cut(season: _Season, usual: np.ndarray | None) -> np.ndarray:
    """Whether counting started late, and whether it ended early."""
    if usual is None:
        return _edges(season) >= _NOTABLE_SHARE
    beyond = np.array([usual[: season.first, -1].sum(), usual[season.last + 1 :, -1].sum()])
    running = (beyond >= _NOTABLE_SHARE) & (_edges(season) >= _STILL_RUNNING)
    return running | (beyond >= _LARGE_SHARE)


def _cut_where_no_other_counted(years: dict[int, _Season], year: int) -> np.ndarray:
    """Whether the run was in full flow at an end that lies days beyond every other season's."""
    season, others = years[year], [s for y, s in years.items() if y != year]
    outermost = [
        all(season.first < other.first - 3 for other in others),
        all(season.last > other.last + 3 for other in others),
    ]
    return (_edges(season) >= _FULL_FLOW) & outermost


def _describe(season: _Season) -> dict[str, object]:
    return {
        "first_date": season.dates[0],
        "last_date": season.dates[-1],
        "days_missed": season.days_missed,
        "small_counted": season.counted[0],
        "large_counted": season.counted[1],
    }


def _total(
    season: _Season, usual: np.ndarray | None, cut: np.ndarray, open_ended: bool
) -> dict[str, object]:
    late, early = cut
    missed = season.gaps
    found = {"began late": late, "has a gap": missed.any(), "ended early": early and not open_ended}
    faults = " and ".join(fault for fault, present in found.items() if present)
    missed[: season.first], missed[season.last + 1 :] = late, early

    def row(total: np.ndarray, status: str, *notes: str) -> dict[str, object]:
        return {
            **dict(zip(_SIZES, np.floor(total + 0.5), strict=True)),
            "status": status,
            "unbroken": not faults and not season.doubtful,
            "note": " ".join([*season.notes, *notes]),
        }

    if early and open_ended:
        why = f"The count {faults}. " * bool(faults) + "The run was not over on the last day."
        return row(np.nan * season.counted, IN_PROGRESS, why)
    if season.doubtful:
        return row(season.counted, "partial")
    if faults and usual is None:
        why = f"It seems that the count {faults}, and there is no whole season to repair it by."
        return row(season.counted, "partial", why, "If it is whole, give its total in counts.")
    share = np.zeros(2) if usual is None else (usual[:, :2] * missed).sum(axis=0)
    share[np.isnan(season.counted)] = np.nan
    total = np.nansum(season.fish, axis=0) / np.maximum(1 - share, 1e-9)
    estimated = np.nansum(total - season.counted)
    if np.nanmax(share) > _MOST_ESTIMATED or estimated > _MOST_ESTIMATED * np.nansum(total):
        why = "Over half of the run would have to be estimated, so the count is left as made."
        return row(season.counted, "partial", why)
    if faults:
        shares = zip(share, _SIZES, strict=True)
        usually = " and ".join(f"{part:.1%} of {size}" for part, size in shares if part >= 0)
        why = f"The count {faults}: raised for the {usually} salmon usual on the days missed."
        return row(total, "adjusted", why)
    return row(total, "adjusted" if season.filled else "complete")
