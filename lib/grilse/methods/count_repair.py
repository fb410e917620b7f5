"""Season totals from one river's daily counts, with the documents' two repairs of a partial count.

The days may be those of `daily_counts`, by size or as totals, or of `daily_smolts`.
"""

from functools import partial

import numpy as np
import pandas as pd

from grilse._wording import season_notes as notes
from grilse.methods import _repair_error, _season
from grilse.methods._season import COLUMNS, Season
from grilse.methods.calendar_days import calendar_day

IN_PROGRESS = "in progress"
LIMITS = [f"{name}_{end}" for name in COLUMNS for end in ("low", "high")]
# An adjustment is large if it is more than this share of the season's total.
LARGE_ADJUSTMENT = 0.2

_MOST_ESTIMATED = 0.5  # of a total; beyond it a repair is a guess
_EDGE = 3  # days at each end of a season
# An end of the season was cut short if other years had the first share of their run beyond it and
# its edge still held the second share of the count, or if they had the third regardless.
_NOTABLE_SHARE, _STILL_RUNNING, _LARGE_SHARE = 0.02, 0.01, 0.10
_FULL_FLOW = 0.05  # of the count, in an edge
_FEWEST_IN_FLOW = 3  # fish; in a small run, one straggler is a large share


def seasons(
    daily_counts: pd.DataFrame,
    *,
    days_before: int = 5,
    season_over: bool = False,
    as_of: pd.Timestamp | None = None,
) -> pd.DataFrame:
    """Each year's dates, count as made (`small_counted` and so on), total, status and note.

    A washout of up to ten days is filled with the mean of the `days_before` days before it, of
    which at least three must have been counted (96/106). A late start, an early end or another gap
    is repaired by total = count / (1 - mean share of the whole seasons' runs on the days missed)
    (97/41). Either makes the year `adjusted`, with 95% `LIMITS` where its error can be measured.
    It stays `partial`, at its count, if there is no whole season to go by or over half its total
    would be estimated. A year is `unbroken` if, once washouts are filled, no day up to its last is
    missing.

    The last of several years, if it ends early, is `in progress` and has no total, unless
    `season_over` or counting always stops then. So is a season still being counted `as_of` a date
    given, even in a lull. Each year lists the days `not_counted` up to its last.

    `total` is both sizes together, or smolts. A year is `doubtful` if its empty cells may be
    zeros. `notes` are functions that write the `note` afresh, in the current language.
    """
    years = _season.by_year(daily_counts, days_before)
    # Even broken seasons can show that another was cut short, though they cannot repair it.
    shares = {year: _shares(season) for year, season in years.items() if season.run.sum() > 0}
    usuals = {year: _usual(shares, year) for year in years}
    never_quiet = (
        np.min([np.ones(2), *(_edges(years[y]) for y in shares)], axis=0) >= _NOTABLE_SHARE
    )
    unseen = {y: _cut_where_no_other_shows(years, y, usuals[y], never_quiet) for y in years}
    rough = {y: _cut(season, usuals[y]) | unseen[y] for y, season in years.items()}
    whole = {y: shares[y] for y in shares if not (rough[y].any() or years[y].gaps.any())}
    table = "smolts" if "smolts" in daily_counts else "counts"
    rows = []
    for year, season in years.items():
        usual = None if unseen[year].any() else _usual(whole, year)
        cut = rough[year] if usual is None else _cut(season, usual)
        if year == max(years) and not season_over and _goes_on(years, cut[1], as_of):
            row = _in_progress(season, late=cut[0])
        else:
            row = _finished(season, cut, usual, [years[y] for y in whole if y != year], table)
        rows.append(_describe(season, late=cut[0]) | row)
    columns = ["first_date", "last_date", "days_missed", "small_counted", "large_counted", "small"]
    columns += ["large", "status", "unbroken", "note", "total_counted", "total", *LIMITS]
    columns += ["not_counted", "doubtful", "notes"]
    return pd.DataFrame(rows, pd.Index(list(years), name="year", dtype="int64"), columns)


def has_total(daily_counts: pd.DataFrame, *tables: pd.DataFrame) -> bool:
    """Whether a table of yearly totals shows that the last season of daily counts is over."""
    last = daily_counts["date"].dt.year.max()
    whole = (
        rows[(rows["status"] != "partial") & _season.figures(rows).notna().any(axis=1)]
        for rows in tables
    )
    return any((rows["year"] >= last).any() for rows in whole)


def large_adjustments(seasons: pd.DataFrame) -> pd.DataFrame:
    """The `seasons` with a large adjustment: fish `counted`, their `total`, and the `share` added.

    The fish are those of every size that was recorded.
    """
    counted, total = (
        seasons[f"total{end}"].fillna(seasons[[f"small{end}", f"large{end}"]].sum(axis=1))
        for end in ("_counted", "")
    )
    figures = pd.DataFrame({"counted": counted, "total": total}, dtype=float)
    figures["share"] = 1 - figures["counted"] / figures["total"]
    return figures[(seasons["status"] == "adjusted") & (figures["share"] > LARGE_ADJUSTMENT)]


def rivers_to_adjust(daily_counts: pd.DataFrame) -> set[str]:
    """The rivers that could have a large adjustment, found far more quickly than their `seasons`.

    Such a river missed a day within a season, or had much of a run on dates not counted every year.
    """
    fish, dates, river = _season.figures(daily_counts), daily_counts["date"], daily_counts["river"]
    season = dates.groupby([river, dates.dt.year]).ngroup()
    spans = dates.groupby(season).max() - dates.groupby(season).min()
    counted = fish.groupby(season).count()
    has_gap = (counted > 0) & counted.le(spans.dt.days, axis=0)
    day = calendar_day(dates).where(fish.notna().any(axis=1))
    latest_start = day.groupby(season).transform("min").groupby(river).transform("max")
    earliest_end = day.groupby(season).transform("max").groupby(river).transform("min")
    beyond = fish.abs().mul(~day.between(latest_start, earliest_end), axis=0).groupby(season).sum()
    has_much_beyond = beyond > LARGE_ADJUSTMENT / 2 * fish.groupby(season).sum()  # room to round
    return set(river.groupby(season).first()[(has_gap | has_much_beyond).any(axis=1)])


def whole_seasons(seasons: pd.DataFrame) -> list[int]:
    """The finished `seasons` that are known day by day: the ones that show when the run comes."""
    finished = seasons["status"].isin(["complete", "adjusted"])
    return list(seasons.index[finished & seasons["unbroken"].astype(bool)])


def filled_days(daily_counts: pd.DataFrame, *, days_before: int = 5) -> pd.DataFrame:
    """`small`, `large` and `all` by `year` and calendar `day`, with washouts filled.

    A day that was not counted is NaN.
    """
    columns = ["small", "large", "all"]
    by_year = {
        year: pd.DataFrame(_with_total(season.fish), _season.YEAR, columns)
        for year, season in _season.by_year(daily_counts, days_before).items()
    }
    if not by_year:
        return pd.DataFrame(columns=["year", "day", *columns], dtype=float).set_index(
            ["year", "day"]
        )
    return pd.concat(by_year, names=["year"])


def _with_total(fish: np.ndarray) -> np.ndarray:
    """The `COLUMNS`, with the sum of the sizes as the total where both are known."""
    both = fish[..., :2].sum(axis=-1, keepdims=True)
    return np.concatenate([fish[..., :2], np.where(np.isnan(both), fish[..., 2:], both)], axis=-1)


def _shares(season: Season) -> np.ndarray:
    """Each day's share of the run: of small, of large (NaN if there were none) and of all."""
    totals = season.run.sum(axis=0)
    return season.run / np.where(totals > 0, totals, np.nan)


def _usual(shares: dict[int, np.ndarray], but: int) -> np.ndarray | None:
    """The mean of other years' `_shares`; a size that none of them saw follows both together."""
    others = [share for year, share in shares.items() if year != but]
    if not others:
        return None
    seen = np.isfinite(others).sum(axis=0)
    mean = np.nansum(others, axis=0) / np.maximum(seen, 1)
    return np.where(seen > 0, mean, mean[:, [-1]])


def _edge_fish(season: Season) -> np.ndarray:
    """The fish of the first three days and of the last three."""
    fish = np.nansum(season.fish[season.first : season.last + 1], axis=1)
    return np.array([fish[:_EDGE].sum(), fish[-_EDGE:].sum()])


def _edges(season: Season) -> np.ndarray:
    """The same, as shares of the count."""
    return _edge_fish(season) / max(np.nansum(season.fish), 1)


def _beyond(season: Season, usual: np.ndarray) -> np.ndarray:
    """The `usual` shares of the run before the season's first day and after its last."""
    return np.array([usual[: season.first, -1].sum(), usual[season.last + 1 :, -1].sum()])


def _cut(season: Season, usual: np.ndarray | None) -> np.ndarray:
    """Whether counting started late, and whether it ended early."""
    if usual is None:
        return _edges(season) >= _NOTABLE_SHARE
    beyond = _beyond(season, usual)
    running = (beyond >= _NOTABLE_SHARE) & (_edges(season) >= _STILL_RUNNING)
    return running | (beyond >= _LARGE_SHARE)


def _cut_where_no_other_shows(
    years: dict[int, Season], year: int, usual: np.ndarray | None, never_quiet: np.ndarray
) -> np.ndarray:
    """Whether fish were running at an end beyond which other seasons cannot say how many come.

    Seasons that all stop on one date have no fish after it, which is no sign that none came.
    """
    season, others = years[year], [s for y, s in years.items() if y != year]
    if usual is None:
        return np.zeros(2, dtype=bool)
    watched = np.array(
        [
            any(other.first <= season.first - _EDGE for other in others),
            any(other.last >= season.last + _EDGE for other in others),
        ]
    )
    edges = _edges(season)
    unwatched = ~watched & ((edges >= _FULL_FLOW) | never_quiet)
    unlike_any = (edges >= _LARGE_SHARE) & (_beyond(season, usual) < _NOTABLE_SHARE)
    return (unwatched | unlike_any) & (_edge_fish(season) >= _FEWEST_IN_FLOW)


def _goes_on(years: dict[int, Season], ends_early: bool, as_of: pd.Timestamp | None) -> bool:
    """Whether the last season is still being counted."""
    *earlier, season = years.values()
    days_left = max((other.last for other in earlier), default=len(_season.YEAR)) - season.last
    if as_of is not None and (as_of - season.dates[season.last]).days < _EDGE:
        return ends_early or days_left >= _EDGE
    return ends_early and bool(earlier) and abs(days_left) >= _EDGE


def _describe(season: Season, late: bool) -> dict[str, object]:
    missed = season.missed.copy()
    missed[: season.first] = late
    counted = zip(COLUMNS, _with_total(season.counted), strict=True)
    return {
        "first_date": season.dates[season.first],
        "last_date": season.dates[season.last],
        "days_missed": int(season.missed.sum()),
        "not_counted": tuple(_season.YEAR[missed]),
        **{f"{name}_counted": fish for name, fish in counted},
    }


def _in_progress(season: Season, late: bool) -> dict[str, object]:
    faults = _faults(late, season.gaps.any(), False)
    return _row(season, np.nan * season.counted, IN_PROGRESS, faults, notes.not_over)


def _finished(
    season: Season, cut: np.ndarray, usual: np.ndarray | None, whole: list[Season], table: str
) -> dict[str, object]:
    missed = season.gaps
    faults = _faults(cut[0], missed.any(), cut[1])
    missed[: season.first], missed[season.last + 1 :] = cut
    if (season.counted < 0).any():
        row = _row(season, season.counted.clip(min=0), "partial", faults, notes.net_loss)
        return row | {"unbroken": False}
    if season.doubtful:
        return _row(season, season.counted, "partial", [])
    if faults and usual is None:
        return _row(season, season.counted, "partial", faults, partial(notes.cannot_repair, table))
    if not (faults or season.washouts):
        return _row(season, season.counted, "complete", [])
    return _repaired(season, missed, faults, usual, whole)


def _repaired(
    season: Season,
    missed: np.ndarray,
    faults: list[notes.Note],
    usual: np.ndarray | None,
    whole: list[Season],
) -> dict[str, object]:
    share = 0 * season.counted + (0 if usual is None else (usual * missed).sum(axis=0).clip(min=0))
    seen = np.nansum(season.fish, axis=0)
    added = seen.clip(min=0) * share / np.maximum(1 - share, 1e-9)
    total = seen + added + season.strays
    estimated = np.nansum(total - season.counted)
    if np.nanmax(share) > _MOST_ESTIMATED or estimated > _MOST_ESTIMATED * np.nansum(total):
        return _row(season, season.counted, "partial", faults, notes.mostly_missed)

    errors = np.zeros((len(COLUMNS), 2))
    for column in np.flatnonzero(np.isfinite(total)).tolist():
        errors[column] = _repair_error.of_washouts(season, column) / (1 - share[column])
        if (days := missed[:, column]).any():
            raising = _repair_error.of_raising(seen[column], added[column], days, whole, column)
            errors[column] = np.hypot(errors[column], raising)
    errors[:, 0] = np.minimum(errors[:, 0], total - season.counted)
    how = [partial(notes.raised, list(share))] if faults else []
    return _row(season, total, "adjusted", faults, *how) | _limits(total, errors)


def _faults(late: object, gap: object, early: object) -> list[notes.Note]:
    found = (bool(late), bool(gap), bool(early))
    return [partial(notes.faults, *found)] if any(found) else []


def _row(
    season: Season, total: np.ndarray, status: str, faults: list[notes.Note], *more: notes.Note
) -> dict[str, object]:
    all_notes = (*season.notes, *faults, *more)
    return {
        **dict(zip(COLUMNS, _with_total(np.floor(total + 0.5)), strict=True)),
        "status": status,
        "doubtful": season.doubtful,
        "unbroken": not faults and not season.doubtful,
        "note": " ".join(note() for note in all_notes),
        "notes": all_notes,
    }


def _limits(total: np.ndarray, errors: np.ndarray) -> dict[str, object]:
    """Both sizes miss the same days and err together, so their limits add up to the total's."""
    low, high = np.floor(total - errors[:, 0] + 1e-6), np.ceil(total + errors[:, 1] - 1e-6)
    ends = np.column_stack([_with_total(low.clip(min=0)), _with_total(high)])
    return dict(zip(LIMITS, ends.ravel(), strict=True))
