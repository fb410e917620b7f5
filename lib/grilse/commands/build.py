"""`grilse build`: its options, its progress bar and its closing summary."""

import os
import sys
import textwrap
import time
from pathlib import Path
from typing import Any

import click

from grilse.build import request
from grilse.build.export import FORMATS
from grilse.build.jobs import Job
from grilse.build.output import Output
from grilse.build.run import INDEX, Build, Outcome
from grilse.errors import InputError

_MOST_JOBS = 8  # By default; each needs a few hundred megabytes.
_MOST_LISTED = 8


def _formats(_context: click.Context, _option: click.Parameter, values: list[str]) -> list[str]:
    names = [name.strip().lower() for value in values for name in value.split(",")]
    if unknown := [name for name in names if name not in FORMATS]:
        raise click.BadParameter(f"{unknown[0]!r} is not one of {', '.join(FORMATS)}.")
    return [name for name in FORMATS if name in names]


@click.command("build")
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option("--river", "rivers", multiple=True, metavar="NAME", help="A river (repeatable).")
@click.option("--year", metavar="YEAR", help="Use nothing later than this year.")
@click.option(
    "--data",
    multiple=True,
    metavar="PATH",
    help="Your data: a folder, a workbook or one table (repeatable).",
)
@click.option(
    "-p",
    "--parameter",
    "pairs",
    nargs=2,
    multiple=True,
    metavar="NAME VALUE",
    help="Set a parameter that `grilse list` shows (repeatable).",
)
@click.option(
    "--format",
    "formats",
    multiple=True,
    default=["html,pdf"],
    callback=_formats,
    metavar="LIST",
    help=f"Any of {','.join(FORMATS)}.  [default: html,pdf]",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default="reports",
    show_default=True,
    help="Where to write.",
)
@click.option(
    "--jobs", type=click.IntRange(min=1), metavar="N", help="Reports at once.  [default: cores]"
)
@click.option("--force", is_flag=True, help="Rebuild reports that are up to date.")
def command(formats: list[str], out: Path, jobs: int | None, force: bool, **asked: Any) -> None:
    """Run the notebooks and write the reports.

    NAME is gander, humber, eight-rivers, trends, island or river. With no NAME it builds them all,
    and `river` once for every river in the data; with --river alone, only that river's report.
    """
    began = time.monotonic()
    orders = request.orders(**asked)
    progress = _Progress()
    for order in orders:
        if not order.notebook.is_bundled:
            progress.note(f"Using notebooks/{order.notebook.path.name} from this folder.")
    build = Build(orders, formats, Output(out.expanduser()), progress, jobs or _cores(), force)
    try:
        outcome = build.run()
    except KeyboardInterrupt:
        progress.note("Interrupted. Each report is either finished or as it was before.")
        sys.exit(130)
    finally:
        progress.close()
    click.echo(_summary(outcome, build, time.monotonic() - began))
    if outcome.failed:
        sys.exit(2 if all(isinstance(e, InputError) for e in outcome.failed.values()) else 1)


class _Progress:
    """A bar on a terminal; in a log, a line for each report."""

    def __init__(self) -> None:
        self._bar: Any = None
        self._done = self._total = 0

    def note(self, text: str) -> None:
        if self._bar is None:
            click.echo(text, err=True)
        else:
            self._bar.write(text, file=sys.stderr)

    def begin(self, count: int) -> None:
        self._total = count
        if count and sys.stderr.isatty():
            from tqdm import tqdm

            self._bar = tqdm(total=count, desc="Building", unit="report", leave=False, smoothing=0)

    def finish(self, job: Job, error: Exception | None) -> None:
        self._done += 1
        count = f"[{self._done}/{self._total}]"
        if error:
            self.note(f"{count} {job.label} failed:\n{textwrap.indent(str(error), '    ')}")
        elif self._bar is None:
            self.note(f"{count} {job.label}")
        if self._bar is not None:
            self._bar.set_postfix_str(job.label, refresh=False)
            self._bar.update()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def _cores() -> int:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    return min(cores or 1, _MOST_JOBS)


def _summary(outcome: Outcome, build: Build, seconds: float) -> str:
    out = build.output.root
    counts = {"built": outcome.built, "up to date": outcome.current, "failed": outcome.failed}
    tally = ", ".join(f"{len(reports)} {word}" for word, reports in counts.items() if reports)
    lines = [f"Reports: {tally} ({seconds:.1f} s)."]
    folders = sorted(outcome.built + outcome.current, key=lambda folder: ("/" in folder, folder))
    files = ", ".join(f"report.{suffix}" for suffix in build.formats)
    lines += [f"  {out / folder}{os.sep}  {files}" for folder in folders[:_MOST_LISTED]]
    if len(folders) > _MOST_LISTED:
        lines.append(f"  and {len(folders) - _MOST_LISTED} more")
    if outcome.failed:
        lines.append(f"Failed, with any earlier output left as it was: {', '.join(outcome.failed)}")
    if folders and INDEX not in outcome.failed:
        lines.append(f"Open {out / INDEX}")
    return "\n".join(lines)
