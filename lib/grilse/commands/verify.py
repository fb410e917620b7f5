"""`grilse verify`."""

from pathlib import Path

import click

from grilse.documents import DOCUMENTS
from grilse.errors import InputError


@click.command("verify")
@click.argument("names", nargs=-1, type=click.Choice([n.replace("_", "-") for n in DOCUMENTS]))
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default="reports",
    show_default=True,
    help="Folder for scorecard.md.",
)
def command(names: tuple[str, ...], out: Path) -> None:
    """Compare recomputed results with the printed ones, and write the scorecard.

    With the names of some documents, compare only those and write nothing. Exit status 1 means a
    difference that the scorecard does not know of, or an explanation that goes in a circle.
    """
    from grilse.scorecard import _markdown, _verify

    cards = []
    for card in _verify.each([DOCUMENTS[name.replace("-", "_")] for name in names or DOCUMENTS]):
        click.echo(f"{card.document.number}: {_markdown.tally(card.verdicts)}")
        cards.append(card)
    if not names:
        _write(out / "scorecard.md", _markdown.scorecard(cards))
    if faults := [fault for card in cards for fault in card.faults()]:
        click.echo("\n".join(["New differences:", *faults]), err=True)
        raise SystemExit(1)


def _write(path: Path, text: str) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8", newline="\n")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another --out.") from None
    click.echo(f"The scorecard is {path}.")
