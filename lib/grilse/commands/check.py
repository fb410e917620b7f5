"""`grilse check`: every problem in a user's files, at once."""

from collections.abc import Sequence
from pathlib import Path

import click

from grilse.commands import _estimate_warnings
from grilse.inputs import DataError, Problem, Records, _mapping, load
from grilse.inputs._layers import with_defaults
from grilse.inputs._naming import ANY_RIVER
from grilse.inputs._problems import Severity, listing
from grilse.inputs._schema import TABLES

_SEVERITIES: dict[Severity, str] = {"error": "red", "warning": "yellow", "notice": "cyan"}
_HOW_TO_MAP = f"""\
# To settle these without editing your files, put the lines below in {_mapping.NAME}, beside them,
# and fill in those that you need. A column may be small, large, total, smolts, 2SW, count (beside a
# column of sizes), year, date, river, any other column of a table, or ignore. A table may be
# counts, returns, spawners, smolts and so on. Figures may be small, large, total or smolts."""


@click.command("check")
@click.argument(
    "paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(path_type=Path)
)
@click.option("--show", is_flag=True, help="Print each table as it was read, as clean CSV.")
@click.option("--river", metavar="NAME", help="The river of any table with no river column.")
def command(paths: tuple[Path, ...], show: bool, river: str | None) -> None:
    """Check your data and list every problem.

    PATH is a folder of tables, a workbook with a sheet for each table, or one file named after its
    table, such as counts.csv. Errors give exit status 2; warnings and notices do not.
    """
    try:
        records = load(data=paths, river=river or ANY_RIVER)
    except DataError as error:
        _list(error.problems, to_stderr=show)
        click.echo(f"{_tally(error.problems)}. Correct the errors and check again.", err=show)
        raise SystemExit(2) from None
    problems = [*records.warnings, *_estimate_warnings.of(records), *records.notices]
    _list(problems, to_stderr=show)
    sizes = [f"{name} ({_count(len(rows), 'row')})" for name, rows in records.given.items()]
    click.echo(f"Read {', '.join(sizes) or 'no rows'}. {_tally(problems)}.", err=show)
    if show:
        _show(records)


def _list(problems: Sequence[Problem], to_stderr: bool) -> None:
    # The gravest come last, where a long list leaves them in view.
    for severity, colour in reversed(_SEVERITIES.items()):
        for line in listing(problems, severity):
            click.echo(f"{click.style(severity, fg=colour)}: {line}", err=to_stderr)
    if lines := _mapping.suggested_lines(problems):
        click.echo("\n".join(["", _HOW_TO_MAP, *lines, ""]), err=to_stderr)


def _tally(problems: Sequence[Problem]) -> str:
    return ", ".join(_count(len(listing(problems, each)), each) for each in _SEVERITIES)


def _count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


def _show(records: Records) -> None:
    tables = records.given
    for number, (name, rows) in enumerate(tables.items()):
        if len(tables) > 1:
            click.echo("\n" * bool(number) + f"# {name}")
        table = TABLES[name]
        rows = with_defaults(rows, table) if "status" in rows else rows
        used = (rows.notna() & (rows != "")).any()
        shown = rows[[c for c in table.columns if c in table.required or used[c]]]
        # A spreadsheet would run text that starts like a formula.
        for column in shown.columns.intersection(table.of_kind("river", "text")):
            shown[column] = shown[column].str.replace(r"^(?=[-+=@])", "'", regex=True)
        text = shown.to_csv(index=False, float_format="%.15g", lineterminator="\n")
        click.echo(text.encode(), nl=False)
