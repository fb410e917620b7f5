"""Split a stock into the parts that `grilse.methods.reconstruction` adds up.

A part is an assessed river, a river known only by its catch, or what is left of a river class.
It has a year, an area, its `small` and `large` returns (NaN where they must be estimated), its
catch, and `raising`, the factor by which it stands for unassessed drainage.
Source: Reddin and Veinott (2010), "New method" and "Parameter values for SFA 13".
"""

from collections.abc import Sequence

import pandas as pd

from grilse.errors import InputError

_CATCH = ["small_retained", "small_released", "large_retained", "large_released"]
_PART = ["year", "area", "part", "small", "large", *_CATCH, "raising"]


def river_years(
    returns: pd.DataFrame, angling: pd.DataFrame, river_areas: pd.DataFrame
) -> pd.DataFrame:
    """Returns, catch and `area` in each year, for every river that `river_areas` places.

    `returns` is indexed by river and year. Leaving a tributary out of `river_areas` keeps it
    from being counted twice. Catch `outside` the assessed area is not the river's.
    """
    inside = angling[angling.section != "outside"]
    catch = inside.groupby(["river", "year"])[_CATCH].sum(min_count=1)
    rows = returns[["small", "large", "layer_name"]].join(catch, how="outer").reset_index()
    placed = river_areas[river_areas.area != ""].sort_values("number", kind="stable")
    return placed[["river", "area"]].merge(rows, on="river")


def fixed_set(
    river_years: pd.DataFrame, first: int, last: int, rivers: Sequence[str] | None = None
) -> pd.DataFrame:
    """Parts for rivers with returns or a retained catch in every year from `first` to `last`.

    By default, every such river. A year with no returns and no catch is a gap, not a zero.
    """
    if first > last:
        raise InputError(f"first_year ({first}) is after year ({last}). Give an earlier one.")
    usable = river_years.small.notna() | (river_years.small_retained > 0)
    rows = river_years[usable & river_years.year.between(first, last)]
    gaps = {
        river: sorted(set(range(first, last + 1)) - set(rows.year[rows.river == river]))
        for river in rivers or river_years.river.unique()
    }
    for river in rivers or ():
        if river not in set(river_years.river):
            raise InputError(
                f"{river} has no area in river_areas, or no data. Give it a row of river and area "
                "with --data, unless it is a tributary whose fish another river already has."
            )
        if gaps[river]:
            raise InputError(
                f"{river} has no returns or retained catch in {_listed(gaps[river])}. A fixed set "
                "needs every river in every year: leave it out of rivers, or change first_year or "
                "year."
            )
    whole = [river for river, years in gaps.items() if not years]
    if not whole:
        raise InputError(
            f"No river has returns or a retained catch in every year from {first} to {last}. "
            "Change first_year or year."
        )
    return _as_parts(rows[rows.river.isin(whole)])


def island(
    island_catch: pd.DataFrame,
    river_years: pd.DataFrame,
    *,
    areas: pd.DataFrame,
    river_classes: pd.DataFrame,
    rivers: pd.DataFrame,
    assessed_from: int,
) -> pd.DataFrame:
    """Parts for every area, in each year of `island_catch`.

    An area is raised by drainage from its `drainage_from`, and otherwise from its catch, with
    assessed rivers entering on their own from `assessed_from`. `rivers` gives their drainage.
    """
    check_areas(island_catch, "island_catch", areas)
    counted = _with_class(river_years.dropna(subset="small"), river_classes)
    drainage_km2 = rivers.set_index("river").drainage_km2
    parts = []
    for year in sorted(island_catch.year.unique()):
        for area in areas.itertuples():
            assessed = counted[(counted.year == year) & (counted.area == area.area)]
            catch = island_catch[(island_catch.year == year) & (island_catch.area == area.area)]
            where = f"{year}, {area.area}"
            if pd.notna(area.drainage_from) and year >= area.drainage_from:
                parts.append(_by_drainage(assessed, drainage_km2, area.drainage_km2, where))
            else:
                parts.append(_by_class(catch, assessed[assessed.year >= assessed_from], where))
    return pd.concat(parts, ignore_index=True)


def check_areas(rows: pd.DataFrame, table: str, areas: pd.DataFrame) -> None:
    """Refuse a misspelt `area` in `rows`, which would otherwise be passed over in silence."""
    for area in sorted(set(rows.area) - {"", *areas.area}):
        raise InputError(
            f"{table}: there is no area {area!r}. Use one of {', '.join(areas.area)}, "
            "or add it to the areas table."
        )


def _with_class(rows: pd.DataFrame, river_classes: pd.DataFrame) -> pd.DataFrame:
    """Each river's class in that year, or else its default."""
    given = {
        (row.river, None if pd.isna(row.year) else row.year): row.river_class
        for row in river_classes.itertuples()
    }
    keys = zip(rows.river, rows.year, strict=True)
    return rows.assign(
        river_class=[given.get(key) or given.get((key[0], None), "") for key in keys]
    )


def _by_class(catch: pd.DataFrame, assessed: pd.DataFrame, where: str) -> pd.DataFrame:
    """The assessed rivers, and each class's catch less theirs."""
    if catch.empty or catch.small_retained.isna().any():
        raise InputError(
            f"island_catch, {where}: small_retained is missing. An island total needs the catch "
            "of every area and class; give 0 if none was kept."
        )
    totals = catch.set_index("river_class")[_CATCH]
    classes = assessed.river_class
    if list(totals.index) == [""]:
        classes = pd.Series("", index=assessed.index)
    stray = assessed[~classes.isin(totals.index) & (assessed[_CATCH].sum(axis=1) > 0)]
    if len(stray):
        raise InputError(
            f"river_classes, {where}: the catch of {stray.river.iloc[0]} must come off its class, "
            f"which island_catch does not have. Give it one of: {', '.join(totals.index)}."
        )
    rest = totals - assessed.groupby(classes)[_CATCH].sum().reindex(totals.index, fill_value=0)
    for column in _CATCH:
        for name in rest.index[rest[column] < 0]:
            raise InputError(
                f"island_catch, {where}{name and f', class {name}'}: {column} is "
                f"{-rest.at[name, column]:,.0f} less than the catch of its assessed rivers. "
                "Give the whole catch, assessed rivers included."
            )
    rest = rest.reset_index().assign(year=catch.year.iloc[0], area=catch.area.iloc[0])
    rest["river"] = [f"Class {name}" if name else "Other rivers" for name in rest.river_class]
    return pd.concat([_as_parts(rows) for rows in (assessed, rest) if len(rows)])


def _by_drainage(
    assessed: pd.DataFrame, drainage_km2: pd.Series, whole_km2: float, where: str
) -> pd.DataFrame:
    """The assessed rivers, each raised by the area's drainage over theirs."""
    assessed = assessed.dropna(subset="large")
    drained = drainage_km2.reindex(assessed.river)
    if assessed.empty:
        raise InputError(f"returns, {where}: no river has small and large returns to raise.")
    if not whole_km2 > 0:
        raise InputError(f"areas, {where}: drainage_km2 is missing. Give the area's drainage.")
    if not (drained > 0).all():
        missing = ", ".join(drained.index[~(drained > 0)])
        raise InputError(f"rivers, {where}: drainage_km2 is missing. Give it for {missing}.")
    if drained.sum() > whole_km2:
        raise InputError(
            f"areas, {where}: drainage_km2 is {whole_km2:,.0f}, less than the {drained.sum():,.0f} "
            "of its assessed rivers. Give the drainage of the whole area, in km²."
        )
    return _as_parts(assessed).assign(raising=whole_km2 / drained.sum())


def _as_parts(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(part=rows.river, raising=1.0).reindex(columns=_PART)


def _listed(years: list[int]) -> str:
    shown = ", ".join(map(str, years[:5]))
    return shown if len(years) <= 5 else f"{shown} and {len(years) - 5} more years"
