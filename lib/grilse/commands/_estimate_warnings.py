"""Warnings that need the methods: of a total or an estimate that rests on few data."""

from collections.abc import Iterator

import pandas as pd

from grilse.inputs import Problem, Records

# Each table of days, with those whose yearly totals take the place of its sums.
_DAILY = {"daily_counts": ("counts", "returns"), "daily_smolts": ("smolts",)}


def of(records: Records) -> list[Problem]:
    """The warnings for the rivers in the user's daily counts and recaptures."""
    found: list[str] = []
    for table, rows in records.given.items():
        if table in _DAILY:
            from grilse.methods import count_repair  # here, as scipy would slow every other check

            to_adjust = count_repair.rivers_to_adjust(getattr(records, table))
            for river in sorted(to_adjust.intersection(rows["river"].unique())):
                found += _large_adjustments(records.river(river), table)
        elif table == "recaptures":
            for river in rows["river"].unique():
                found += _dominant_strata(records.river(river))
    return [Problem("warning", message) for message in found]


def _large_adjustments(river: Records, table: str) -> Iterator[str]:
    from grilse.methods import count_repair

    days, totals = getattr(river, table), [getattr(river, name) for name in _DAILY[table]]
    seasons = count_repair.seasons(days, season_over=count_repair.has_total(days, *totals))
    stated = pd.concat([rows["year"][rows["status"] != "partial"] for rows in totals])
    large = count_repair.large_adjustments(seasons.drop(stated, errors="ignore"))
    for year, season in large.join(seasons["note"]).iterrows():
        yield (
            f"{table} of {river.name}, {year}: The count of {season['counted']:,.0f} is adjusted "
            f"to {season['total']:,.0f}, so {season['share']:.0%} of that total is estimated. "
            f"{season['note']} If no fish passed on the dates within a season that have no row, "
            f'write missing_days = "zero" in columns.toml. Or give the year\'s total in '
            f"{_DAILY[table][0]}."
        )


def _dominant_strata(river: Records) -> Iterator[str]:
    from grilse.methods import recaptures

    for _row, study in recaptures.estimates(river.recaptures).iterrows():
        if strata := ", ".join(study["dominant"]):
            yield (
                f"recaptures of {river.name}, {study['year']}, {study['stage']}: Stratum {strata} "
                f"makes {study['dominant_share']:.0%} of the estimate of {study['estimate']:,.0f}, "
                f"with {study['dominant_recaptured']:,.0f} of {study['dominant_marked']:,.0f} "
                "marks recaptured. At its neighbours' efficiency the estimate would be "
                f"{study['at_neighbours']:,.0f}. If those recaptures are not to be trusted, write "
                f'set_aside."{study["year"]}" = "{strata}" in columns.toml, under the file\'s name.'
            )
