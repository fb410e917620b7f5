"""The steps that an author assigns, with what they leave out filled in."""

from contextlib import suppress

import numpy as np
import pandas as pd

from grilse.assessment._account import SPAWNERS_ALONE
from grilse.assessment._run import FISH, by_size
from grilse.errors import InputError
from grilse.methods import bounds, forecast
from grilse.methods.escapement import _AT_FACILITY, SIZES, unsplit

_LIMITS = [f"{size}_{end}" for size in FISH for end in ("low", "high")]
_ADDED = [f"{size}_added" for size in FISH]
# What is assumed of a year that the author gives and the assessment does not have.
_ASSUMED: dict[str, dict] = {
    "returns": dict.fromkeys(_LIMITS, np.nan)
    | dict.fromkeys(_ADDED, 0.0)
    | {"basis": "reported", "status": "complete", "layer_name": "assigned", "estimated": False},
    "spawners": {"status": "complete", "catch_known": True, "estimated": False},
    "eggs": {},
}
STEPS = tuple(_ASSUMED)


def completed(
    step: str, own: object, usual: pd.DataFrame | None, last: pd.DataFrame | None
) -> pd.DataFrame:
    """The author's figures, with every column of the step.

    A column that is left out is as it was, so that a bound stays a bound. But returns that were
    changed are a complete reported total, unless their `basis` and `status` say otherwise.
    `last` is what was assigned before, whose totals an author need not bring up to date.
    """
    given = _by_year(own, step)
    before = (given[[]] if usual is None else usual).reindex(given.index)
    was = before.reindex(columns=FISH)
    rows = given.reindex(columns=FISH).astype(float).round(9)
    totals = rows["all"] if "all" in given else was["all"].where(unsplit(was))
    if "all" in given and _changes_only_total(rows, was, was if last is None else last):
        raise InputError(f"{step.capitalize()}: all is small plus large. Change those instead.")
    rows["all"] = (rows["small"] + rows["large"]).fillna(totals)
    if step == "returns":
        differs = ~np.isclose(rows, was, rtol=1e-9, equal_nan=True).all(axis=1)
        given, before = _with_intervals_scaled(given, before, differs), before[~differs]
    for name, assumed in (_ASSUMED[step] | {"bound": ""}).items():
        column = given[name] if name in given else before.get(name, pd.Series())
        rows[name] = column.reindex(rows.index).astype(object).fillna(assumed).infer_objects()
    rows["bound"] = rows["bound"].mask(rows["bound"] == "", bounds.of(rows.drop(columns="bound")))
    if step == "returns":
        rows["proportion_large"] = rows["large"] / rows["all"]
    return rows.join(given.drop(columns=rows.columns, errors="ignore"))


def _changes_only_total(rows: pd.DataFrame, *earlier: pd.DataFrame) -> bool:
    """Whether a year has the sizes of one of the `earlier` tables, but the total of none."""
    same = np.array([np.isclose(rows, each.reindex(rows.index)[FISH]) for each in earlier])
    has_old_sizes, has_old_total = same[..., :2].all(axis=2).any(axis=0), same[..., 2].any(axis=0)
    return bool((has_old_sizes & ~has_old_total & rows["all"].notna()).any())


def _with_intervals_scaled(
    given: pd.DataFrame, before: pd.DataFrame, changed: np.ndarray
) -> pd.DataFrame:
    """Scales each interval like its figure. A changed tagging year gets the basis `reported`."""
    given = given.copy()
    for name in given.columns.intersection(before.columns).intersection(_LIMITS):
        size = name.partition("_")[0]
        if size in given:
            stale = changed & (given[name] == before[name]) & (before[size] > 0)
            given[name] = given[name].mask(stale, given[name] * given[size] / before[size])
    if "basis" in given:
        given["basis"] = given["basis"].mask(changed & (given["basis"] == "tagging"), "reported")
    return given


def own_forecast(
    own: object, forecasts: dict[str, forecast.Forecast], seed: int, last: pd.DataFrame | None
) -> pd.DataFrame:
    """The author's forecast, with its total recomputed and unedited limits scaled to match."""
    # Computed afresh, since the author may have changed the stored forecast in place.
    usual, sizes = forecast.summary(forecasts, seed=seed), list(forecasts)
    given = _forecast_table(own, usual)
    earlier = [usual, usual if last is None else last.reindex(usual.index)]
    values = [table[["value"]].T for table in (given, *earlier)]
    if len(sizes) > 1 and _changes_only_total(*values):
        raise InputError("Forecast: all is small plus large. Change those instead.")

    def scaled_to(table: pd.DataFrame) -> pd.DataFrame:
        return usual.mul((table["value"] / usual["value"]).fillna(1), axis=0)

    # A limit is the author's own unless it is one that we gave, to the nearest fish.
    is_ours = np.any([np.isclose(given, scaled_to(each), atol=0.5) for each in earlier], axis=0)
    rows = given.mask(is_ours | given.isna(), scaled_to(given)).assign(value=given["value"])
    for size in sizes:
        _check_forecast(size, rows.loc[size].to_dict(), usual.loc[size].to_dict())
    rows = rows.loc[sizes]
    return forecast._with_total(rows, forecast._draws_for(rows, forecasts, seed))


def _forecast_table(own: object, usual: pd.DataFrame) -> pd.DataFrame:
    if isinstance(own, pd.DataFrame) and set(own.index) <= set(usual.index):
        with suppress(ValueError, TypeError):  # text, or a row given twice
            return own.reindex(usual.index, columns=usual.columns).astype(float)
    raise InputError(
        "Forecast must be a DataFrame of numbers with the column value, and the rows that "
        f"stock.forecast has: {', '.join(usual.index) or 'none, for this river'}."
    )


def _check_forecast(size: str, own: dict, usual: dict) -> None:
    if usual["value"] < 1 <= own["value"]:  # Its error gives no guide to that of a real run.
        raise InputError(f"Forecast: the record has too few {size} salmon to raise that row.")
    if not 0 <= own["low"] <= own["value"] <= own["high"] < np.inf:
        raise InputError(
            f"Forecast: the row {size} needs a value of 0 or more, between its low and its high."
        )


def added(losses: pd.DataFrame, on_record: pd.DataFrame) -> pd.DataFrame:
    """By year and size, the deaths in an author's losses beyond those on record."""
    return by_size(losses).sub(by_size(on_record), fill_value=0).round(9).sort_index()


def changed(losses: pd.DataFrame, on_record: pd.DataFrame) -> pd.Index:
    """The years in which an author's losses are not those on record."""
    differs = added(losses, on_record).reindex(losses.index).ne(0).any(axis=1)
    return losses.index[differs | ~losses.index.isin(on_record.index)]


def as_measured(returns: pd.DataFrame) -> pd.DataFrame:
    """An author's returns, less what the account adds: estimated losses and years of spawners."""
    runs = returns[~returns["basis"].isin(["spawners", SPAWNERS_ALONE])].copy()
    runs[FISH] -= runs[_ADDED].to_numpy()
    # A count that lacks the losses below it makes the returns a minimum, but not the spawners.
    counted = runs["basis"].isin(_AT_FACILITY)
    runs["bound"] = runs["bound"].mask(counted, bounds.of(runs[["status"]]))
    return runs.drop(columns=[*_ADDED, "estimated"])


def _by_year(own: object, step: str) -> pd.DataFrame:
    if isinstance(own, pd.DataFrame) and "year" in own:
        own = own.set_index("year")
    if not (
        isinstance(own, pd.DataFrame)
        and {*SIZES, "all"} & set(own)
        and own.index.is_unique
        and own.index.isin(range(1800, 2201)).all()
    ):
        raise InputError(
            f"{step.capitalize()} must be a DataFrame with one row a year, the year as its index, "
            "and the columns small and large."
        )
    rows = own.set_axis(own.index.astype("int64")).rename_axis(index="year", columns=None)
    return rows.sort_index()
