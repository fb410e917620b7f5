"""`grilse init`: a working folder with a project, the notebooks, a template and an example."""

from pathlib import Path

import click

from grilse._paths import DATA, NOTEBOOKS
from grilse._project import config, originals
from grilse.build.text.citations import BIBLIOGRAPHY
from grilse.errors import InputError
from grilse.inputs import _template

_GUIDE = """\
grilse.toml         what to build, and who signs it
data/template.xlsx  a sheet for each table; fill in those you have, or add CSV files beside it
text/               your own words: any-brook.md for Any Brook, region.md for the region
example/            three made-up rivers, to try things on; none of their figures is real
notebooks/          the analyses; if you edit one, `grilse build` runs your copy

From this folder:

  grilse build        your rivers and their region; the example, until data/ has rows
  grilse check data   every problem in your tables
  jupyter lab         open notebooks/river.ipynb and choose Run All, to work on one river
"""
_PROJECT = """\
# What `grilse build` makes in this folder. A flag overrides it. Remove a line's # to use it.

data = ["data"]
reports = ["region", "river"]
formats = ["html", "pdf"]  # add "docx" for Word
languages = ["en"]  # add "fr" for French
# rivers = ["Any Brook", "Other Brook"]  # by default, the rivers in your data
# word_template = "agency.docx"

# For every report that has them. `grilse list` shows them all.
[parameters]
# authors = ["A. Author", "B. Author"]
# affiliation = "Salmon Section"
# date = "March 2025"
# notice = "Draft for review."
# release_mortality = 0.1

# For one report.
# [report.region]
# title = { en = "Salmon in our rivers", fr = "Le saumon de nos rivières" }
# document_number = "2025/01"

# For one river, in its own report and in the region's.
# [river."Any Brook"]
# release_mortality = 0.15
"""
_BIBLIOGRAPHY = "% The works that your text cites, in BibTeX.\n"


@click.command("init")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
def command(folder: Path) -> None:
    """Make a working folder with notebooks and templates.

    Nothing is overwritten: run it again to get back a file that you deleted.
    """
    files = _files()
    kept = [name for name, content in files.items() if not _create(folder / name, content)]
    originals.remember([folder / n for n in files if n.endswith(".ipynb") and n not in kept])
    for name in kept:
        click.echo(f"Kept {folder / name}, which was already there.")
    click.echo(f"Wrote {len(files) - len(kept)} of {len(files)} files in {folder}.\n\n{_GUIDE}")


def _files() -> dict[str, bytes]:
    copies = [*sorted(NOTEBOOKS.glob("*.ipynb")), *sorted(DATA.glob("example/*.csv"))]
    return {
        "README.md": f"# A grilse working folder\n\n```\n{_GUIDE}```\n".encode(),
        config.FILE.name: _PROJECT.encode(),
        BIBLIOGRAPHY.as_posix(): _BIBLIOGRAPHY.encode(),
        f"data/{config.TEMPLATE}": _template.workbook(),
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
