"""A user's files laid over the bundled data, with every problem in them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import pandas as pd

from grilse.errors import InputError
from grilse.inputs import _bundled, _files, _layers, _rules, _slips
from grilse.inputs._files import File, Part
from grilse.inputs._findings import Findings, theirs
from grilse.inputs._names import RiverNames, lookalike, spelt_alike
from grilse.inputs._problems import Problem
from grilse.inputs._records import years
from grilse.inputs._schema import TABLES, Table
from grilse.inputs._text import quote

_TRACE = {"_part": -1, "_row": 0, "_faulty": False}
_Layer = tuple[str, tuple[File, ...]]
# Reading is by content, so a process that has read a file once passes it on to those it forks.
_read = lru_cache(maxsize=1024)(_files.read)


@dataclass(frozen=True)
class Overlay:
    stacks: dict[str, pd.DataFrame]
    names: RiverNames
    problems: list[Problem]
    hashes: dict[str, str]


def lay(base: _bundled.Bundle, paths: Sequence[Path], river: str | None) -> Overlay:
    """`river` is the one to which files with no river column belong."""
    layers, problems = [], []
    for path, name in zip(paths, _layer_names(paths), strict=True):
        files, unopened = _files.gather(path, name)
        layers.append((name, tuple(files)))
        problems += unopened + _nothing_read(name, files, unopened)
    parts = [part for _, files in layers for file in files for part in _read(file)[0]]
    overlay = _lay(base, tuple(layers), river if any(map(_lacks_river, parts)) else None)
    order = {(p.file, p.sheet): None for p in (*problems, *parts, *overlay.problems)}
    rank = {place: number for number, place in enumerate(order)}
    problems = sorted(
        problems + overlay.problems, key=lambda p: (rank[p.file, p.sheet], p.row or 0)
    )
    return replace(overlay, problems=problems)


def _layer_names(paths: Sequence[Path]) -> list[str]:
    """Each path's last part, with its folder or its place in line where two are alike."""
    names = [_files.label(path) for path in paths]
    names = [
        f"{_files.label(path.parent)}/{name}" if names.count(name) > 1 else name
        for path, name in zip(paths, names, strict=True)
    ]
    return [f"{i}/{name}" if names.count(name) > 1 else name for i, name in enumerate(names, 1)]


def _nothing_read(name: str, files: list[File], unopened: list[Problem]) -> list[Problem]:
    readings = [_read(file) for file in files]
    problems = unopened + [problem for _, found in readings for problem in found]
    if any(parts for parts, _ in readings) or any(p.severity == "error" for p in problems):
        return []
    message = (
        "There are no rows of data in it. Name each file or sheet after its table, such as "
        "counts, and put the rows under a header."
    )
    return [Problem("error", message, name)]


def _lacks_river(part: Part) -> bool:
    return "river" in part.table.required and "river" not in part.headers


@lru_cache(maxsize=4)
def _lay(base: _bundled.Bundle, layers: tuple[_Layer, ...], river: str | None) -> Overlay:
    findings, names = Findings(), base.names()
    given: dict[str, list[pd.DataFrame]] = {}
    for layer, (layer_name, files) in enumerate(layers, base.layers):
        for file in files:
            parts, problems = _read(file)
            findings.problems += problems
            for part in parts:
                rows = part.rows.assign(layer=layer, layer_name=layer_name)
                rows["_part"] = len(findings.parts)
                findings.parts.append(part)
                given.setdefault(part.table.name, []).append(rows)
    _name_rivers(given, names, river, findings)
    stacks = {name: base.stack(name).assign(**_TRACE) for name in TABLES}
    for name, frames in given.items():
        rows = _check_rows(pd.concat(frames, ignore_index=True), TABLES[name], findings)
        stacks[name] = pd.concat([stacks[name], rows], ignore_index=True)
    _check_tables(stacks, list(given), findings)
    hashes = {file.label: file.sha256 for _, files in layers for file in files}
    clean = base.stacks | {name: stacks[name].drop(columns=list(_TRACE)) for name in given}
    return Overlay(clean, names, findings.problems, base.hashes | hashes)


def _name_rivers(
    given: dict[str, list[pd.DataFrame]], names: RiverNames, river: str | None, findings: Findings
) -> None:
    """Give every row its river's one name. The files' spellings come before the command's."""
    bundled = names.known
    tables = [frames for name, frames in given.items() if "river" in TABLES[name].columns]
    places = [(frames, at) for frames in tables for at, rows in enumerate(frames) if len(rows)]
    lacking = [_lacks_river(findings.parts[frames[at]["_part"].iloc[0]]) for frames, at in places]
    for lacks, (frames, at) in sorted(zip(lacking, places, strict=True), key=lambda pair: pair[0]):
        if lacks:
            frames[at] = _assign_river(frames[at], names, river, findings)
        else:
            frames[at] = _unify(frames[at], names, bundled, findings)


def _unify(
    rows: pd.DataFrame, names: RiverNames, bundled: list[str], findings: Findings
) -> pd.DataFrame:
    firsts = rows.drop_duplicates("river")
    part, rivers = findings.parts[rows["_part"].iloc[0]], {"": ""}
    for written, row in zip(firsts["river"], firsts["_row"], strict=True):
        place = part.file, part.sheet, row, part.headers.get("river", "")
        try:
            is_new = bool(written) and names.find(written) is None
        except InputError as error:
            findings.problems.append(Problem("error", str(error), *place))
            continue
        river = rivers[written] = written and names.add(written)
        if is_new and (near := lookalike(river, bundled)):
            message = (
                f"{quote(written)} is taken as a new river, but its name is close to {near}. "
                "If it is that river, spell it so."
            )
            findings.problems += [Problem("warning", message, *place, r) for r in (river, near)]
        elif not spelt_alike(written, river):
            message = f"{quote(written)} was read as {river}."
            findings.problems.append(Problem("notice", message, *place, river))
    return rows.assign(river=rows["river"].map(rivers).astype("str")).dropna(subset="river")


def _assign_river(
    rows: pd.DataFrame, names: RiverNames, river: str | None, findings: Findings
) -> pd.DataFrame:
    part = findings.parts[rows["_part"].iloc[0]]
    if not river:
        message = "There is no river column. Add one, or name the river with --river."
        findings.problems.append(Problem("error", message, part.file, part.sheet))
        return rows
    river = names.add(river)
    message = f"There is no river column, so the rows are taken as {river}."
    problem = Problem("notice", message, part.file, part.sheet, river=river)
    if (mentioned := names.mentioned(part.context)) and river not in mentioned:
        message += f" But it mentions {mentioned[0]}. If it is that river's, add a river column."
        problem = replace(problem, severity="warning", message=message)
    findings.problems.append(problem)
    return rows.assign(river=river)


def _check_rows(rows: pd.DataFrame, table: Table, findings: Findings) -> pd.DataFrame:
    rows = _rules.duplicate_keys(rows, table, findings)
    _rules.exceeded_columns(rows, table, findings)
    _slips.unusual_values(rows, table, findings)
    if (by_year := years(rows)) is not None:
        _slips.future_years(rows, by_year, findings)
    return rows


def _check_tables(stacks: dict[str, pd.DataFrame], given: list[str], findings: Findings) -> None:
    """The checks that need the bundled rows around the user's."""
    in_river = ("counts", "returns", "tagging", "angling", "removals")
    tables = {name: _layers.flatten(stacks[name], TABLES[name]) for name in {*given, *in_river}}
    _rules.more_removed_than_returned(tables, findings)
    for name in given:
        rows, table = tables[name], TABLES[name]
        if name == "smolt_ages":
            _rules.smolt_age_sums(rows, findings)
        elif name == "rivers":
            _rules.unused_egg_rates(stacks[name][theirs(stacks[name])], rows, findings)
        elif name in ("angling", "removals"):
            _rules.added_to_earlier_rows(rows, table, findings)
        if table.series:
            _slips.in_series(_with_other_basis(name, tables), table, findings)


def _with_other_basis(name: str, tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Counts and returns differ only by the catch below the fence, so each fills the other's gaps."""
    other = {"counts": "returns", "returns": "counts"}.get(name)
    if other is None:
        return tables[name]
    both = pd.concat([tables[name], tables[other].assign(**_TRACE)], ignore_index=True)
    return both.drop_duplicates(_rules.SEASON)[tables[name].columns]
