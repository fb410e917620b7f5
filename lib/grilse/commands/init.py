"""`grilse init`: a working folder with the notebooks, a template and a worked example."""

from pathlib import Path

import click

from grilse._paths import DATA, NOTEBOOKS
from grilse.errors import InputError
from grilse.inputs import _template

_GUIDE = """\
example/            a made-up river, to try things on; none of its figures is real
data/template.xlsx  a sheet for each table; fill in those you have, or add CSV files beside it
notebooks/          the analyses; `grilse build` runs these copies when you are in this folder

From this folder:

  grilse build river --river "Example Brook" --data example
  grilse check data
  grilse build river --river "Your River" --data data
"""


@click.command("init")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
def command(folder: Path) -> None:
    """Make a working folder with notebooks and templates.

    Nothing is overwritten: run it again to get back a file that you deleted.
    """
    files = _files()
    kept = [name for name, content in files.items() if not _create(folder / name, content)]
    for name in kept:
        click.echo(f"Kept {folder / name}, which was already there.")
    click.echo(f"Wrote {len(files) - len(kept)} of {len(files)} files in {folder}.\n\n{_GUIDE}")


def _files() -> dict[str, bytes]:
    copies = [*sorted(NOTEBOOKS.glob("*.ipynb")), *sorted(DATA.glob("example/*.csv"))]
    return {
        "README.md": f"# A grilse working folder\n\n```\n{_GUIDE}```\n".encode(),
        "data/template.xlsx": _template.workbook(),
        **{f"{path.parent.name}/{path.name}": path.read_bytes() for path in copies},
    }


def _create(path: Path, content: bytes) -> bool:
    """Write a new file; False if there is one already."""
    if path.exists() or path.is_symlink():
        return False
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            file.write(content)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written: {error.strerror}. Choose another folder."
        ) from None
    return True
