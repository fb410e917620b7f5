"""A creel survey at one site, and the whole river's catch raised from it (99/100, Tables 3-10)."""

import pandas as pd

from grilse.methods.mark_recapture import whole_fish

CATCHES = ["small_retained", "small_released", "large_released"]
_ALL_EXITS = "All exits"

_STRATUM = ["daily_limit", "week", "period"]
_COUNTS = ["scheduled", "surveyed", *CATCHES]


def adjusted_catch(creel_periods: pd.DataFrame, *, pool_exits: bool = False) -> pd.DataFrame:
    """One year's `creel_periods`, raised for the periods missed, with rows for "All exits".

    Adjusted catch = catch seen × periods scheduled / periods surveyed, within a week and a period
    of the day. "All exits" adds up the exits' adjusted catches or, with `pool_exits`, adjusts
    their sum by one factor, which assumes that a missed period was as busy at either exit.
    """

    def adjust(rows: pd.DataFrame) -> pd.DataFrame:
        return rows.assign(**rows[CATCHES].mul(rows["scheduled"] / rows["surveyed"], axis=0))

    def add_exits(rows: pd.DataFrame) -> pd.DataFrame:
        return rows.groupby(_STRATUM, as_index=False)[_COUNTS].sum().assign(exit=_ALL_EXITS)

    seen = creel_periods[["exit", *_STRATUM, *_COUNTS]]
    together = adjust(add_exits(seen)) if pool_exits else add_exits(adjust(seen))
    return pd.concat([adjust(seen), together], ignore_index=True)


def season_catch(creel_periods: pd.DataFrame, *, pool_exits: bool = False) -> pd.Series:
    """The site's adjusted `CATCHES` over one season, in whole fish.

    As in the document (Tables 6-8), `pool_exits` applies to the retained catch alone.
    """

    def total(pool: bool) -> pd.Series:
        adjusted = adjusted_catch(creel_periods, pool_exits=pool)
        return adjusted.loc[adjusted["exit"] == _ALL_EXITS, CATCHES].sum(min_count=1)

    catch = total(pool=False)
    catch["small_retained"] = total(pool_exits)["small_retained"]
    return whole_fish(catch)


def with_totals(catch: pd.DataFrame) -> pd.DataFrame:
    """A frame of `CATCHES`, with the `small_total` and the `total`."""
    small = catch["small_retained"] + catch["small_released"]
    return catch.assign(small_total=small, total=small + catch["large_released"])


def catch_rates(creel_weeks: pd.DataFrame) -> pd.DataFrame:
    """One year's `creel_weeks` by date, with fish per rod day in the week and to date."""
    weeks = with_totals(creel_weeks.set_index("date")[["rod_days", *CATCHES]])
    to_date = weeks.cumsum()
    return weeks.assign(
        cpue=weeks["total"] / weeks["rod_days"],
        cpue_to_date=to_date["total"] / to_date["rod_days"],
    )


def season_rates(creel_seasons: pd.DataFrame) -> pd.DataFrame:
    """`creel_seasons` by year, with rod days and catch rates.

    Rod days = interviews − repeat interviews + anglers left on the river. As in Table 4, the catch
    per rod day is of small salmon.
    """
    years = with_totals(creel_seasons.set_index("year"))
    rods = years["interviews"] - years["repeat_interviews"]
    rod_days = rods + years["left_on_river"]
    return years.assign(
        rods=rods,
        rod_days=rod_days,
        proportion_released=years["small_released"] / years["small_total"],
        small_per_rod_day=years["small_total"] / rod_days,
        hours_per_interview=years["hours"] / years["interviews"],
        hours_per_fish=years["hours"] / years["total"],
    )


def site_shares(counts: pd.DataFrame) -> pd.DataFrame:
    """The site's share of the river's retained catch and of its returned tags (`creel_shares`)."""
    return counts.assign(
        share_of_catch=counts["site_retained"] / counts["river_retained"],
        share_of_tags=counts["site_tags"] / counts["river_tags"],
    )


def whole_river(site: pd.Series, small_share: float, large_share: float) -> pd.Series:
    """The river's `CATCHES` in whole fish, from the site's and the site's share of each size.

    Small released = the river's small retained × the site's released per retained. The document
    prints this equation with the site's retained catch, but its result uses the river's.
    """
    shares = pd.Series([small_share, small_share, large_share], CATCHES)
    river = whole_fish(site[CATCHES] / shares)
    if site["small_retained"] > 0:
        released_per_retained = site["small_released"] / site["small_retained"]
        river["small_released"] = river["small_retained"] * released_per_retained
    return whole_fish(river)


def against_stubs(by_creel: pd.DataFrame, by_stubs: pd.DataFrame) -> pd.DataFrame:
    """Two estimates of the `CATCHES` side by side, and by what percent the stubs' is higher."""
    years = by_creel.index.intersection(by_stubs.index)
    creel, stubs = (with_totals(catch.loc[years, CATCHES]) for catch in (by_creel, by_stubs))
    difference = 100 * (stubs - creel) / creel.where(creel > 0)
    parts = {"creel_": creel, "stubs_": stubs, "difference_": difference}
    return pd.concat([part.add_prefix(prefix) for prefix, part in parts.items()], axis=1)
