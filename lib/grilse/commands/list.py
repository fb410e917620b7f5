"""`grilse list`: the reports with their parameters, and the rivers with their years."""

from pathlib import Path

import click

from grilse._project import catalogue, config
from grilse._project.catalogue import REGION, RIVER, SET_BY_BUILD
from grilse.documents import DOCUMENTS
from grilse.parameters import Parameter

_SUBJECTS = {REGION: "several rivers together in one year", RIVER: "any one river in any one year"}


@click.command("list")
@click.option(
    "--data",
    multiple=True,
    type=click.Path(path_type=Path),
    metavar="PATH",
    help="Also list the rivers in this data (repeatable).  [default: as in grilse.toml]",
)
def command(data: tuple[Path, ...]) -> None:
    """List the reports, their parameters, and the rivers."""
    project = config.read()
    paths = list(data) or [Path(path) for path in project.data]
    page = click.HelpFormatter(max_width=120)
    for name, notebook in catalogue.available().items():
        with page.section(f"{name} ({_subject(notebook)})"):
            if own := [p for p in notebook.declared.values() if p.name not in SET_BY_BUILD]:
                page.write_dl([_parameter_row(parameter) for parameter in own], col_max=36)
    with page.section("Rivers, with their years of data"):
        page.write_dl(_river_rows(paths), col_max=36)
    page.write_paragraph()
    page.write_text("For example: grilse build gander --year 1994 -p release_mortality 0.2")
    click.echo(page.getvalue(), nl=False)


def _subject(notebook: catalogue.Notebook) -> str:
    if notebook.is_edited:
        return f"notebooks/{notebook.path.name} in this folder"
    if document := DOCUMENTS.get(notebook.path.stem):
        return f"{document.subject}; Research Document {document.number}"
    return _SUBJECTS.get(notebook.name, "a notebook")


def _parameter_row(parameter: Parameter) -> tuple[str, str]:
    default = "(computed)" if parameter.default is ... else repr(parameter.default)
    return f"{parameter.name} = {default}", parameter.help or parameter.expects


def _river_rows(data: list[Path]) -> list[tuple[str, str]]:
    from grilse import inputs

    records = inputs.load(None, data=data)
    rows = []
    for river in records.river_names:
        years = records.river(river).years
        rows.append((river, "–".join(map(str, dict.fromkeys([min(years), max(years)])))))
    return rows
