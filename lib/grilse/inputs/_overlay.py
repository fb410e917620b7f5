"""A user's files laid over the bundled data, with every problem in them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import pandas as pd

from grilse._wording.deferred import _
from grilse._wording.language import N_
from grilse.inputs import _bundled, _files, _layers, _mapping, _shapes
from grilse.inputs._checks import _daily, _derived, _rules, _slips
from grilse.inputs._checks._findings import Findings, from_user
from grilse.inputs._files import File, Part
from grilse.inputs._naming import Naming
from grilse.inputs._problems import Problem
from grilse.inputs._records import Records
from grilse.inputs._schema import TABLES, Table

_NO_SOURCE_ROW = {"_part": -1, "_row": 0, "_faulty": False}
_IN_RIVER = {"counts", "returns", "tagging", "angling", "removals", "smolts"}
_Layer = tuple[str, tuple[File, ...]]
# Reading is by content, so a process that has read a file once passes it on to those it forks.
_read = lru_cache(maxsize=1024)(_files.read)


def lay(base: _bundled.Bundle, paths: Sequence[Path], river: str | None) -> Records:
    """The records, even if they have errors. Files with no river column belong to `river`."""
    layers, problems = [], []
    # A mapping is found beside its data, though `data/*` names it too.
    paths = [path for path in paths if path.name != _mapping.NAME] or paths
    for path, name in zip(paths, _layer_names(paths), strict=True):
        files, unopened = _files.gather(path, name)
        layers.append((name, tuple(files)))
        problems += unopened + _nothing_read(name, files, unopened)
    parts = [part for _name, files in layers for file in files for part in _read(file)[0]]
    uses_river = any(part.lacks_river or part.guessed_river_header for part in parts)
    records = _lay(base, tuple(layers), river if uses_river else None)
    problems += records._problems
    problems.sort(key=lambda problem: (problem.file, problem.sheet, problem.row or 0))
    return replace(records, _problems=problems, hashes=dict(records.hashes))


def _layer_names(paths: Sequence[Path]) -> list[str]:
    """Each path's last part, with its folder or its number added where two are the same."""
    names = [_files.label(path) for path in paths]
    names = [
        f"{_files.label(path.parent)}/{name}" if names.count(name) > 1 else name
        for path, name in zip(paths, names, strict=True)
    ]
    return [f"{i}/{name}" if names.count(name) > 1 else name for i, name in enumerate(names, 1)]


def _nothing_read(name: str, files: list[File], unopened: list[Problem]) -> list[Problem]:
    readings = [_read(file) for file in files]
    parts = [part for found, _problems in readings for part in found]
    problems = unopened + [problem for _parts, found in readings for problem in found]
    if any(len(part.rows) for part in parts) or any(p.severity == "error" for p in problems):
        return []
    if parts:
        message = _("There are headers but no rows of data. Add the data under the headers.")
        return [Problem("warning", message, name)]
    text = "It has no table in it. Name each file or sheet after its table, such as counts."
    return [Problem("error", text, name)]


@lru_cache(maxsize=4)
def _lay(base: _bundled.Bundle, layers: tuple[_Layer, ...], river: str | None) -> Records:
    parts: list[Part] = []
    problems: list[Problem] = []
    for layer, (layer_name, files) in enumerate(layers, base.layers):
        for found, reported in map(_read, files):
            problems += reported
            for part in (part for part in found if len(part.rows)):
                rows = part.rows.assign(layer=layer, layer_name=layer_name, _part=len(parts))
                rows = rows.assign(_secondary=part.secondary, _one_size=part.one_size)
                parts.append(replace(part, rows=rows))
    known = base.stack("rivers").query("sfa != ''")
    naming = Naming(base.names(), river, dict(zip(known["river"], known["sfa"], strict=True)))
    parts = naming.with_rivers(parts)
    problems = _with_rivers_concerned(problems + naming.problems, parts)
    species = _species(parts)
    findings = Findings(parts + _areas(naming, len(parts)))
    stacks = _stacks(base, findings)
    _check_tables(base, stacks, findings)
    stacks = {name: rows.drop(columns=list(_NO_SOURCE_ROW)) for name, rows in stacks.items()}
    read = [each for _name, files in layers for file in files for each in (file, file.mapping)]
    hashes = dict(base.hashes) | {file.label: file.sha256 for file in read if file}
    problems += findings.problems
    return Records(
        base.stacks | stacks, naming.names, base.layers, problems, hashes, _species=species
    )


def _with_rivers_concerned(problems: list[Problem], parts: list[Part]) -> list[Problem]:
    """Record which rivers each problem concerns: those of its rows, or else of its sheet."""
    read: dict[tuple[str, str], list[pd.DataFrame]] = {}
    for part in parts:
        rivers = part.rows.reindex(columns=["_row", "river"], fill_value="")
        read.setdefault((part.file, part.sheet), []).append(rivers)
    by_row = {sheet: pd.concat(each).set_index("_row")["river"] for sheet, each in read.items()}
    everywhere = {sheet: frozenset(rivers.unique()) for sheet, rivers in by_row.items()}

    def concerned(problem: Problem) -> frozenset[str]:
        if (sheet := (problem.file, problem.sheet)) not in by_row or not problem._rows:
            return everywhere.get(sheet, frozenset())
        try:
            return frozenset(by_row[sheet].loc[list(problem._rows)])
        except KeyError:  # a header, or another row that was not read as data
            return everywhere[sheet]

    return [each if each.river else replace(each, _rivers=concerned(each)) for each in problems]


def _species(parts: list[Part]) -> dict[str, list[str]]:
    """What the species columns of each river's data hold."""
    found: dict[str, list[str]] = {}
    for rows in (part.rows for part in parts if "river" in part.rows):
        named = rows.loc[rows["_species"] != "", ["river", "_species"]].drop_duplicates()
        for river, cell in named.to_numpy():
            found.setdefault(river, []).append(str(cell))
    return found


def _areas(naming: Naming, first: int) -> list[Part]:
    """Rows of `rivers` for the areas that labels give, as in "SFA 4 - Rattling Brook"."""
    found: dict[int, tuple[Part, list[dict[str, object]]]] = {}
    for part, row, river in naming.labelled:
        facts = {"river": river, "sfa": naming.areas[river], "_row": row}
        found.setdefault(id(part), (part, []))[1].append(facts)
    empty, parts = _bundled.empty("rivers"), []
    for number, (part, listed) in enumerate(found.values(), first):
        rows = pd.DataFrame(listed).reindex(columns=[*empty.columns, "_row"])
        texts = TABLES["rivers"].of_kind("text", "choice")
        rows[texts] = rows[texts].astype(object).fillna("")
        rows = rows.assign(**part.rows[["layer", "layer_name"]].iloc[0]).astype(empty.dtypes)
        rows = rows.assign(_part=number, _faulty=False, _secondary=True, _one_size=False)
        parts.append(replace(part, table=TABLES["rivers"], rows=rows))
    return parts


def _stacks(base: _bundled.Bundle, findings: Findings) -> dict[str, pd.DataFrame]:
    """The bundled rows and then the user's, of each table that the user gives."""
    given: dict[str, list[pd.DataFrame]] = {}
    for part in findings.parts:
        rows = part.rows.drop(columns="_species", errors="ignore")
        given.setdefault(part.table.name, []).append(rows)
    stacks = {}
    for name, found in given.items():
        rows = _check_rows(pd.concat(found, ignore_index=True), TABLES[name], findings)
        stacks[name] = pd.concat(
            [base.stack(name).assign(**_NO_SOURCE_ROW), rows], ignore_index=True
        )
    return stacks


def _check_rows(rows: pd.DataFrame, table: Table, findings: Findings) -> pd.DataFrame:
    rows, superseded = _shapes.reconciled(rows, table)
    superseded = superseded[:0] if table.name == "rivers" else superseded
    superseded = superseded.drop_duplicates(["_part", *({"river"} & {*superseded})])
    message = N_(
        "Where the table {table} has its own sheet or file, those values were used instead of "
        "these."
    )
    findings.add("notice", superseded, "", message, table=table.name)
    rows = _derived.fill(_rules.duplicate_keys(rows, table, findings), table, findings)
    if table.name in ("daily_counts", "daily_smolts"):
        _daily.check(rows, table, findings)
    _rules.exceeded_columns(rows, table, findings)
    _slips.unusual_values(rows, table, findings)
    _slips.note_suggests_partial(rows, table, findings)
    _slips.future_years(rows, findings)
    return rows


def _check_tables(
    base: _bundled.Bundle, stacks: dict[str, pd.DataFrame], findings: Findings
) -> None:
    """The checks that need the bundled rows around the user's."""
    tables = {name: _layers.flatten(rows, TABLES[name]) for name, rows in stacks.items()}
    if {*_IN_RIVER, "spawners"} & tables.keys():
        for name in _IN_RIVER - tables.keys():
            tables[name] = _layers.flatten(base.stack(name), TABLES[name]).assign(**_NO_SOURCE_ROW)
        _rules.more_removed_than_returned(tables, findings)
        _rules.tag_studies(tables, findings)
    if "smolts" in stacks:
        _rules.more_adults_than_smolts(tables, findings)
    if "spawners" in stacks:
        _rules.more_spawners_than_returns(tables, findings)
    if "angling" in stacks:
        _rules.total_beside_sections(tables["angling"], findings)
    for name in stacks:
        rows, table = tables[name], TABLES[name]
        _rules.erased_values(stacks[name], table, findings)
        if name == "smolt_ages":
            _rules.smolt_age_sums(rows, findings)
        elif name == "rivers":
            _rules.unused_egg_rates(stacks[name][from_user(stacks[name])], rows, findings)
        elif name in ("angling", "removals"):
            _rules.added_to_earlier_rows(rows, table, findings)
        if table.series:
            _slips.in_series(_with_other_basis(name, tables), table, findings)


def _with_other_basis(name: str, tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Counts, with missing years taken from returns, or the reverse, as the two are close."""
    other = {"counts": "returns", "returns": "counts"}.get(name)
    if other is None:
        return tables[name]
    both = pd.concat([tables[name], tables[other].assign(**_NO_SOURCE_ROW)], ignore_index=True)
    return both.drop_duplicates(_rules.SEASON)[tables[name].columns]
