"""`grilse build`: its options, its progress bar and its closing summary."""

import os
import sys
import textwrap
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import click

from grilse._project import ENGLISH, FORMATS, LANGUAGES, catalogue, config, request
from grilse.build.front_pages import INDEX
from grilse.build.jobs import Job, language_of, language_prefix
from grilse.build.output import Output
from grilse.build.run import Build, Outcome
from grilse.errors import InputError

_MOST_JOBS = 8  # By default; each needs a few hundred megabytes.
_MOST_LISTED = 8
_USUAL_FORMATS = ["html", "pdf"]


def _any_of(choices: tuple[str, ...]) -> Callable[..., list[str]]:
    def read(_context: click.Context, _option: click.Parameter, values: list[str]) -> list[str]:
        try:
            return config.chosen(values, choices)
        except InputError as error:
            raise click.BadParameter(str(error)) from None

    return read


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
    callback=_any_of(FORMATS),
    metavar="LIST",
    help=f"Any of {','.join(FORMATS)}.  [default: html,pdf]",
)
@click.option(
    "--language",
    "languages",
    multiple=True,
    callback=_any_of(LANGUAGES),
    metavar="LIST",
    help=f"Any of {','.join(LANGUAGES)}; French goes to OUT/fr.  [default: en]",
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

    NAME is region, river, gander, humber, eight-rivers, trends or island. With no NAME it builds
    them all, and `river` once for every river in the data; with --river alone, only that river's
    report. A grilse.toml in this folder sets other defaults, which any option overrides.
    """
    began = time.monotonic()
    progress = _Progress()
    project = config.read()
    if example := _example(project, asked):
        progress.note(project.example_note)
        asked["data"] = example
    orders = request.orders(**asked, project=project)
    progress.note(*_notes(orders, project, asked["languages"] or project.languages))
    formats = formats or project.formats or _USUAL_FORMATS
    jobs = jobs or min(_cores(), _MOST_JOBS)
    build = Build(orders, formats, Output(out.expanduser()), progress, jobs, force)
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


def _example(project: config.Project, asked: dict[str, Any]) -> list[str]:
    """A new project's made-up data, for a plain build or one that names a made-up river."""
    rivers = [*asked["rivers"], *(value for name, value in asked["pairs"] if name == "river")]
    has_data = asked["data"] or "data" in dict(asked["pairs"])
    return [] if has_data or (asked["names"] and not rivers) else project.example(rivers)


def _notes(
    orders: list[request.Order], project: config.Project, languages: list[str]
) -> Iterator[str]:
    """A note for each notebook that is not run as the user might expect."""
    notebooks = {order.notebook.name: order.notebook for order in orders}
    for notebook in notebooks.values():
        if notebook.is_edited:
            yield f"Using notebooks/{notebook.path.name} from this folder."
            usual = catalogue.bundled(notebook.path.stem)
            lacking = set(usual.declared) - set(notebook.declared) if usual.path.exists() else ()
            if unused := [name for name in project.parameters if name in lacking]:
                yield f"That copy has no {', '.join(unused)}, which {config.FILE} sets."
    if old := [copy.path.name for copy in catalogue.superseded() if copy.name in notebooks]:
        yield (
            f"Using today's {', '.join(old)}, as the earlier version in notebooks/ was never "
            "edited. For a new copy, delete it and run: grilse init ."
        )
    english = [name for name, notebook in notebooks.items() if not notebook.is_bilingual]
    if english and set(languages) - {ENGLISH}:
        yield f"In English only: {', '.join(english)}."


class _Progress:
    """A bar on a terminal; in a log, a line for each report."""

    def __init__(self) -> None:
        self._bar: Any = None
        self._done = self._total = 0

    def note(self, *texts: str) -> None:
        for text in texts:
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
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _summary(outcome: Outcome, build: Build, seconds: float) -> str:
    out = build.output.root
    counts = {"built": outcome.built, "up to date": outcome.current, "failed": outcome.failed}
    tally = ", ".join(f"{len(reports)} {word}" for word, reports in counts.items() if reports)
    lines = [f"Reports: {tally} ({seconds:.1f} s)."]
    folders = sorted(outcome.built + outcome.current, key=lambda f: (f.count("/"), f))
    files = ", ".join(f"report.{suffix}" for suffix in build.formats)
    lines += [f"  {out / folder}{os.sep}  {files}" for folder in folders[:_MOST_LISTED]]
    if len(folders) > _MOST_LISTED:
        lines.append(f"  and {len(folders) - _MOST_LISTED} more")
    headlines = _headlines(folders, build.output)
    lines += _edited(headlines) + _wanted(headlines)
    if outcome.failed:
        lines.append(f"Failed, with any earlier output left as it was: {', '.join(outcome.failed)}")
    pages = dict.fromkeys(language_prefix(language_of(folder)) + INDEX for folder in folders)
    lines += [f"Open {out / page}" for page in pages if page not in outcome.failed]
    return "\n".join(lines)


def _headlines(folders: list[str], output: Output) -> list[dict[str, Any]]:
    """Each report's headline, in English if the reports are in both languages."""
    english = [folder for folder in folders if language_of(folder) == ENGLISH]
    return [output.manifest(folder).entry.get("headline", {}) for folder in english or folders]


def _edited(headlines: list[dict[str, Any]]) -> list[str]:
    """The rivers whose notebook changed a step of the assessment."""
    steps = {h["river"]: [", ".join(h["edited_steps"])] for h in headlines if h.get("edited_steps")}
    return _by_item("Steps edited in the river notebook, which a region does not follow:", steps)


def _wanted(headlines: list[dict[str, Any]]) -> list[str]:
    """What more data would add, each item once."""
    lacking = {h["river"]: h["wanted"] for h in headlines if h.get("wanted")}
    if len(lacking) > _MOST_LISTED:
        return [f"More data would add to {len(lacking)} rivers. To see what, build with --river."]
    return _by_item("What more data would add, with the table that takes it:", lacking)


def _by_item(heading: str, by_river: dict[str, list[str]]) -> list[str]:
    """Under the heading, a line for each item with the rivers that have it; nothing if none do."""
    lines = [heading] if by_river else []
    for item in dict.fromkeys(item for items in by_river.values() for item in items):
        rivers = ", ".join(river for river, items in by_river.items() if item in items)
        lines.append(f"  {rivers}: {item}")
    return lines
