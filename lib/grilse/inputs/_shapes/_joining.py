"""Joining the rows read from a table's pieces into one row for each key."""

import re

import numpy as np
import pandas as pd

from grilse._wording.deferred import _
from grilse.inputs._headers import Heading
from grilse.inputs._problems import MOST_LISTED
from grilse.inputs._read._sheet import Sheet
from grilse.inputs._schema import Table
from grilse.inputs._shapes import _body, _gaps
from grilse.inputs._shapes._piece import Piece
from grilse.inputs._shapes._vocabulary import MONTHS
from grilse.inputs._text import as_text, quote, squash, words

# Fish that drop back take a running total down a little, and no more.
_GREATEST_FALL = 0.1
_WHOLE_SEASON = re.compile(
    r"(whole|entire|full|all|toute(la|l))?(season|year|saison|annee)|all(months|weeks)?|annu[ae]l"
)
_OTHER_SIZE = {"small": "large", "large": "small"}
_MONTH = re.compile(rf"\b(?:{MONTHS})\b")


def joined(sheet: Sheet, readings: list[tuple[Piece, pd.DataFrame]]) -> pd.DataFrame:
    first, table = readings[0][0], readings[0][0].header.table
    readings = [(piece, _from_running_totals(sheet, piece, rows)) for piece, rows in readings]
    rows = readings[0][1]
    names = list({h.column.name: None for piece, _rows in readings for h in piece.figures.values()})
    if len(readings) > 1 or first.periods:
        terms = pd.concat([_as_terms(sheet, *reading) for reading in readings], ignore_index=True)
        rows = _added_up(sheet, terms, table, names)[rows.columns].astype(rows.dtypes)
    if first.only is not None and "date" in table.key and not sheet.mapping.blanks:
        for name in names:  # a day with no fish of a size often has no row for it
            _gaps.suggest_zeros(sheet, rows[name].to_numpy(), rows[name].isna().sum())
    if first.sparse:
        rows = rows[rows[names].notna().any(axis=1) | rows["_faulty"]]
    return rows.reset_index(drop=True)


def _as_terms(sheet: Sheet, piece: Piece, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows as terms of a sum. `_duplicate` tells apart rows that must not be added."""
    key = piece.header.table.key
    names = [heading.column.name for heading in piece.figures.values()]
    labels = sheet.cells[np.ix_(rows["_row"] - 1, piece.periods)]
    rows = rows.assign(_period=[" ".join(map(as_text, cells)).strip() for cells in labels])
    if piece.repeats:
        rows = rows.dropna(subset=names, how="all").drop_duplicates([*key, "_period", *names])
    if piece.periods:
        rows = _without_season_totals(sheet, piece, rows)
    duplicate = rows.groupby([*key, "_period"], dropna=False).cumcount()
    # A row with no month, among rows that have one, may be their total.
    divided = rows["_period"].ne("").groupby([rows[name] for name in key], dropna=False)
    duplicate = duplicate.mask((rows["_period"] == "") & divided.transform("any"), -1)
    lacks = {f"_lacks_{name}": rows[name].isna() for name in names}
    return rows.assign(_duplicate=duplicate, **lacks)


def _without_season_totals(sheet: Sheet, piece: Piece, rows: pd.DataFrame) -> pd.DataFrame:
    totals = [
        period
        for period in rows["_period"].unique()
        if _body.is_summary(period) or _WHOLE_SEASON.fullmatch(squash(period))
    ]
    is_total = rows["_period"].isin(totals)
    by = [rows[name] for name in piece.header.table.key]
    is_total &= (~is_total).groupby(by, dropna=False).transform("any")
    _body.report_left_out(sheet, piece.header, dict.fromkeys(rows["_row"][is_total] - 1, "summary"))
    rows = rows[~is_total]
    _refuse_sums(sheet, piece, rows)
    if rows.duplicated(piece.header.table.key).any():
        header = piece.header.texts[piece.periods[0]]
        sheet.report("notice", _("The rows for each year were summed."), None, header)
        if any(heading.running for heading in piece.figures.values()):
            message = (
                "The figures are said to be running totals, by month or week, so they cannot be "
                "added up. Keep only the last row of each year."
            )
            sheet.report("error", message, piece.header.index)
    return rows


def _refuse_sums(sheet: Sheet, piece: Piece, rows: pd.DataFrame) -> None:
    """Refuse a row such as "June-August" that is the sum of the year's other rows."""
    figures = rows[[heading.column.name for heading in piece.figures.values()]].fillna(0)
    years = figures.groupby([rows[name] for name in piece.header.table.key], dropna=False)
    is_sum = (2 * figures == years.transform("sum")).all(axis=1) & (figures > 0).any(axis=1)
    suspects = rows[is_sum & (years.transform("size") > 2)].head(MOST_LISTED)
    for row, period in zip(suspects["_row"], suspects["_period"], strict=True):
        months = len(_MONTH.findall(" ".join(words(period))))
        if period and (months > 1 or not (months or re.search(r"\d", period))):
            message = (
                f"The figures of {quote(period)} are the sum of the year's other rows. If it is "
                "their total, write Total; if not, give its month or week."
            )
            sheet.report("error", message, row - 1, piece.header.texts[piece.periods[0]])


def _added_up(sheet: Sheet, terms: pd.DataFrame, table: Table, names: list[str]) -> pd.DataFrame:
    texts = [name for name, c in table.columns.items() if c.is_text and name not in table.key]
    lacks = [f"_lacks_{name}" for name in names]
    terms = terms.sort_values("_row", kind="stable")
    terms[texts], terms[lacks] = terms[texts].replace("", np.nan), terms[lacks].eq(True)
    terms["_partial"] = terms["status"].eq("partial") if "status" in terms else False
    groups = terms.groupby([*table.key, "_duplicate"], dropna=False, sort=False)
    rows = groups.first().fillna(dict.fromkeys(texts, ""))
    flags = groups[[*lacks, "_faulty", "_partial"]].any()
    sums = groups[names].sum(min_count=1)
    for name in names:
        whole = sums[name].fillna(0) if _no_row_means_zero(sheet, name) else sums[name]
        rows[name] = whole.mask(flags[f"_lacks_{name}"])
    for name in names:
        unknown = flags[f"_lacks_{name}"] & sums[name].notna() & ~flags["_faulty"]
        if name in _OTHER_SIZE and "total" in rows:  # the total, less the other size, gives it
            unknown &= ~(rows["total"] - rows[_OTHER_SIZE[name]] >= sums[name])
        _warn_of_unknown_sums(sheet, name, rows[unknown])
    if "status" in rows:
        rows["status"] = rows["status"].mask(flags["_partial"], "partial")
    return rows.assign(_faulty=flags["_faulty"]).reset_index()


def _warn_of_unknown_sums(sheet: Sheet, name: str, rows: pd.DataFrame) -> None:
    for row in rows.groupby("river").head(MOST_LISTED // 10)["_row"]:
        message = _(
            "One of the values summed to give {column} is missing, so the sum is unknown. If there "
            'were no fish, enter 0; or, for empty cells, write blanks = "zero" in columns.toml.',
            column=name,
        )
        sheet.report("warning", message, row - 1, remedy='# blanks = "zero"')


def _no_row_means_zero(sheet: Sheet, name: str) -> bool:
    """Whether a size that has no row had no fish."""
    return sheet.mapping.blanks == "zero" and name.startswith(("small", "large"))


def _from_running_totals(sheet: Sheet, piece: Piece, rows: pd.DataFrame) -> pd.DataFrame:
    for heading in piece.figures.values() if "date" in piece.header.table.key else ():
        if heading.running:
            rows = rows.assign(**{heading.column.name: _differences(sheet, rows, heading)})
    return rows


def _differences(sheet: Sheet, rows: pd.DataFrame, heading: Heading) -> pd.Series:
    name = heading.column.name
    days = rows.dropna(subset=name).sort_values("date", kind="stable")
    seasons = days.groupby([days["river"], days["date"].dt.year])
    rise = seasons[name].diff().fillna(days[name])
    falls = rise < -_GREATEST_FALL * seasons[name].transform("max")
    if heading.running == "title" and (falls.any() or (rise < 0).mean() > _GREATEST_FALL):
        return rows[name]
    for row in days["_row"][falls].head(MOST_LISTED):
        message = (
            "The column is headed as a running total, but it falls here. Correct it, or say in "
            f"columns.toml that the column is {name}."
        )
        sheet.report("error", message, row - 1, heading.text)
    skips = (seasons["date"].diff() > pd.Timedelta(days=1)) & (rise != 0)
    for row in days["_row"][skips].head(MOST_LISTED):
        message = (
            "The running total has changed since a day that is not the day before, so these fish "
            "cannot be given a day. Fill in the days between, or give each day's own count."
        )
        sheet.report("error", message, row - 1, heading.text)
    message = _(
        "These values were read as running totals: each day's count is the increase from the day "
        "before."
    )
    sheet.report(
        "notice" if heading.running == "header" else "warning", message, None, heading.text
    )
    return rise.reindex(rows.index)


def reconciled(rows: pd.DataFrame, table: Table) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows of all of a table's sheets, and those left out since another sheet has them.

    Rows from a sheet that is mainly another table's (`_secondary`) give way to the table's own
    sheet. Sheets that each hold `_one_size` are merged.
    """
    superseded = rows[:0]
    if rows["_secondary"].any():
        season = ["layer", *(name for name in table.key if name in ("river", "year", "date"))]
        has_own = ~rows.groupby(season)["_secondary"].transform("all")
        superseded, rows = rows[rows["_secondary"] & has_own], rows[~(rows["_secondary"] & has_own)]
    if rows["_one_size"].any() and {"small", "large"} <= table.columns.keys():
        rows = _with_sizes_merged(rows, table)
    return rows.drop(columns=["_secondary", "_one_size"]), superseded


def _with_sizes_merged(rows: pd.DataFrame, table: Table) -> pd.DataFrame:
    key = ["layer", *table.key]
    small, large = (
        rows[rows["_one_size"] & rows[other].isna()].drop_duplicates(key).reset_index()
        for other in ("large", "small")
    )
    pairs = small.merge(large, on=key, suffixes=("", "_other"))
    pairs = pairs[pairs["_part"] != pairs["_part_other"]].set_index("index")
    rows = rows.drop(pairs["index_other"][pairs["large_other"].notna()])
    pairs = pairs[pairs["large_other"].notna()]
    rows.loc[pairs.index, "large"] = pairs["large_other"]
    if "status" in rows:
        rows.loc[pairs.index[pairs["status_other"] == "partial"], "status"] = "partial"
    return rows
