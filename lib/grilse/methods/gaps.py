"""The losses that a river's records leave out, and which figures that makes bounds.

An empty cell, or a row that is not there, is a gap. It is `missing` where there is reason to think
that fish were lost. Any other gap is taken as no fish, which a report must say.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import pandas as pd

_SIZES = ("small", "large")
_CELLS = ["rod_days", *(f"{s}_{loss}" for s in _SIZES for loss in ("retained", "released"))]
_MEMORY = 5  # years for which a recorded loss is expected to go on
_REGULAR = 3  # of those years, for a removal
_MATERIAL = 0.1  # of the mean count

_ByYear = dict[int, dict[str, float]]  # each section's cell; "" is a row with no section


class Gap(NamedTuple):
    year: int
    size: str
    loss: str  # retained, released or removed
    side: str  # below or above the counting facility
    missing: bool  # spawners that it should have come off are too many
    lowers_count: bool = False  # returns that it should have been added to are too few
    misplaced: bool = False  # its fish are in a row with no section, and so taken as above
    kind: str = ""  # of a removal


def find(
    angling: pd.DataFrame,
    removals: pd.DataFrame,
    years: Collection[int],
    *,
    counted: Mapping[int, float],
    release_mortality: float,
    mostly_large: bool,
) -> pd.DataFrame:
    """A row for each `Gap` of `years`. `counted` has the fish of those that rest on a count."""
    catch = _Catch(angling, mostly_large)
    found = [
        gap._replace(lowers_count=catch.lowers_count(gap, counted, release_mortality))
        for year in years
        for size in _SIZES
        for loss in ("retained", "released")
        if release_mortality or loss == "retained"
        for gap in catch.gaps(year, size, loss)
    ]
    found += _removal_gaps(removals, years, counted)
    flags = dict.fromkeys(("missing", "lowers_count", "misplaced"), bool)
    return pd.DataFrame(found, columns=Gap._fields).astype({"year": "int64", **flags})


def in_catch(angling: pd.DataFrame) -> pd.DataFrame:
    """The `missing` gaps in the years that `angling` has."""
    years = sorted(set(angling["year"]))
    found = find(angling, angling[:0], years, counted={}, release_mortality=1, mostly_large=False)
    return found[found["missing"]]


def retained_unknown(angling: pd.DataFrame) -> list[int]:
    """The years for which part of the retained catch of small salmon is missing."""
    if "section" not in angling:
        return []
    gaps = in_catch(angling.reindex(columns=["year", "section", *_CELLS]))
    return list(gaps.loc[(gaps["size"] == "small") & (gaps["loss"] == "retained"), "year"])


class _Catch:
    def __init__(self, angling: pd.DataFrame, mostly_large: bool) -> None:
        self._mostly_large = mostly_large
        self._cells: dict[str, _ByYear] = {name: {} for name in _CELLS}
        self._record = cache(self._figures)
        for row in angling[angling["section"] != "outside"].to_dict("records"):
            for name, by_year in self._cells.items():
                # With no effort nothing was released.
                unfished = row["rod_days"] == 0 and "released" in name and math.isnan(row[name])
                by_year.setdefault(row["year"], {})[row["section"]] = 0 if unfished else row[name]

    def gaps(self, year: int, size: str, loss: str) -> Iterator[Gap]:
        name = f"{size}_{loss}"
        cells = self._cells[name].get(year, {})
        sides = [s for s in ("below", "above") if s in cells or any(self._record(name, s).values())]
        for side in (side for side in sides if not _known(cells.get(side))):
            # Rows add up, but a river's releases are often given once, with no section.
            if not (_known(cells.get("")) and (loss == "released" or side not in cells)):
                yield Gap(year, size, loss, side, self._is_missing(year, size, loss, side))
            elif side == "below" and cells[""] > 0:
                yield Gap(year, size, loss, side, missing=False, misplaced=True)
        if not cells or ("" in cells and not _known(cells[""])):
            # Beside the sections' own figures, a row with none may be there only for its effort.
            beside = self._has(cells, "below", "above") and not self._lately(name, year, "")
            missing = not beside and self._is_missing(year, size, loss, "")
            yield Gap(year, size, loss, "above", missing)

    def lowers_count(self, gap: Gap, counted: Mapping[int, float], mortality: float) -> bool:
        if gap.side != "below" or gap.year not in counted:
            return False
        name = f"{gap.size}_{gap.loss}"
        if name == "small_retained" and "below" in self._cells[name].get(gap.year, {}):
            return True
        seen = self._record(name, "below")
        if earlier := [year for year in seen if year < gap.year]:
            goes_on = gap.missing or gap.misplaced or name == "small_retained"
            return goes_on and seen[max(earlier)] > 0 and _unbroken(max(earlier), gap.year, counted)
        # Before the record begins, only a large loss is worth a year of the series.
        first = [seen[year] for year in sorted(seen)[:_MEMORY]]
        lost = sum(first) / max(len(first), 1) * (mortality if gap.loss == "released" else 1)
        return lost > _MATERIAL * sum(counted.values()) / len(counted)

    def _is_missing(self, year: int, size: str, loss: str, side: str) -> bool:
        name = f"{size}_{loss}"
        cells = self._cells[name].get(year, {})
        if name == "small_retained":
            return not cells or side in cells or self._lately(name, year, side)
        if cells and side not in cells and "" not in cells:
            return loss == "released" and self._lately(name, year, side)
        if cells and self._closed(year):
            return False
        if loss == "retained":
            never = self._mostly_large and not self._record(name, None)
            return never or self._lately(name, year, side or None)
        if self._has(cells, *cells):  # another section's figure may be the whole river's
            return any(self._record(name, side).values())
        return size == "small" or self._mostly_large or any(self._record(name, None).values())

    def _closed(self, year: int) -> bool:
        """Nothing was kept, and there is no sign of angling to release."""
        cells = [cell for name in _CELLS for cell in self._cells[name][year].values()]
        kept = self._cells["small_retained"][year]
        released = any(self._lately(f"{size}_released", year, None) for size in _SIZES)
        return self._has(kept, *kept) and not released and not any(cell > 0 for cell in cells)

    def _lately(self, name: str, year: int, section: str | None) -> bool:
        """Whether the last figure, if it is recent, was above zero."""
        seen = self._record(name, section)
        recent = [each for each in seen if year - _MEMORY <= each < year]
        return bool(recent) and seen[max(recent)] > 0

    def _figures(self, name: str, section: str | None) -> dict[int, float]:
        """The years in which a section, or any if it is None, has a figure."""
        known = {
            year: [fish for at, fish in cells.items() if _known(fish) and section in (None, at)]
            for year, cells in self._cells[name].items()
        }
        return {year: sum(fish) for year, fish in known.items() if fish}

    @staticmethod
    def _has(cells: dict[str, float], *sections: str) -> bool:
        return any(_known(cells.get(section)) for section in sections)


def _removal_gaps(
    removals: pd.DataFrame, years: Collection[int], counted: Mapping[int, float]
) -> Iterator[Gap]:
    if removals.empty:
        return
    inside = removals[removals["section"] != "outside"]
    sides = inside["section"].where(inside["section"] == "below", "above")
    for (side, kind), rows in inside.groupby([sides, "kind"]):
        for size in _SIZES:
            fish = rows.groupby("year")[size].sum(skipna=False).to_dict()
            expected = size == "small" or inside[size].notna().any()
            for year in (year for year in years if not _known(fish.get(year))):
                habit = sum(fish.get(year - ago, 0) > 0 for ago in range(1, _MEMORY + 1))
                stopped = fish.get(max((y for y in fish if y < year), default=None)) == 0
                missing = year in fish or (habit >= _REGULAR and not stopped)
                lowers = missing and expected and side == "below" and year in counted
                yield Gap(year, size, "removed", str(side), missing, lowers, kind=str(kind))


def _unbroken(first: int, last: int, years: Collection[int]) -> bool:
    """Whether `years` lead from `first` to `last` with no long break."""
    steps = [first, *sorted(year for year in years if first < year <= last)]
    return all(b - a <= _MEMORY for a, b in pairwise(steps))


def _known(cell: Any) -> bool:
    return cell is not None and not math.isnan(cell)
