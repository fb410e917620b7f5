"""Time `grilse build` against its targets, and print the figures as a Markdown table.

    python3 run.py benchmark [one] [text] [suite] [baseline] [fresh] [rivers]      (default: all)

Run it on a quiet machine. Exit status 1 means that a target was missed.
"""

import argparse
import json
import os
import platform
import random
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import chdir, suppress
from pathlib import Path
from typing import NamedTuple

import psutil

NOTEBOOKS = Path(__file__).resolve().parents[2] / "notebooks"
FRESH = {"GRILSE_KERNELS": "fresh"}
PARTS = ("one", "text", "suite", "baseline", "fresh", "rivers")


class Run(NamedTuple):
    seconds: float
    megabytes: float  # The most that any one process held.
    said: str

    def count(self, outcome: str) -> int:
        found = re.search(rf"(\d+) {outcome}", self.said.rpartition("Reports:")[2])
        return int(found[1]) if found else 0


class Row(NamedTuple):
    measure: str
    result: str
    target: str = ""
    met: bool | None = None


def run(program: str, *arguments: object, watch: bool = False, **environment: str) -> Run:
    command = [sys.executable, "-m", program, *map(str, arguments)]
    sizes, finished = [0], threading.Event()
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        began = time.perf_counter()
        process = subprocess.Popen(command, stdout=log, stderr=log, env=os.environ | environment)
        if watch:
            threading.Thread(target=watch_memory, args=(process.pid, sizes, finished)).start()
        try:
            status = process.wait()
        finally:
            finished.set()
        seconds = time.perf_counter() - began
        log.seek(0)
        said = log.read()
    print(f"{seconds:6.1f} s  {' '.join(command[2:])[:100]}", file=sys.stderr)
    if status:
        sys.exit(f"That failed:\n{said}")
    return Run(seconds, max(sizes) / 1e6, said)


def watch_memory(pid: int, sizes: list[int], finished: threading.Event) -> None:
    while not finished.wait(0.2):
        with suppress(psutil.Error):
            process = psutil.Process(pid)
            sizes += (each.memory_info().rss for each in (process, *process.children(True)))


def median_seconds(*arguments: object) -> float:
    return statistics.median(run("grilse", *arguments).seconds for _ in range(5))


def csv_files(out: Path) -> dict[Path, bytes]:
    return {path.relative_to(out): path.read_bytes() for path in out.rglob("*.csv")}


def one() -> Iterator[Row]:
    """One river's report. The three ways take turns, so that a slow minute costs each alike."""
    build = ("grilse", "build", "--river", "Middle Brook", "--force", "--out", "one")
    run(*build)
    turns = [
        (run(*build).seconds, run(*build, **FRESH).seconds, baseline(Path("one"))) for _ in range(3)
    ]
    forked, fresh, by_hand = map(statistics.median, zip(*turns, strict=True))
    yield Row("One river by `papermill` and `jupyter nbconvert`", f"{by_hand:.1f} s")
    yield against("One river", forked, by_hand)
    yield against("One river, fresh kernels", fresh, by_hand)


def text() -> Iterator[Row]:
    """The author's loop: a change of one word, in turn with a forced build of the same report."""
    run("grilse", "init", "writing")
    build = ("grilse", "build", "--river", "Example Brook")
    turns = []
    with chdir("writing"):
        Path("text/references.bib").write_text("@book{doe2020, author={Doe, J.}, year={2020}}")
        for word in ("first", "second", "third", "fourth"):
            discussion = f"## Discussion\n\nA {word} draft: {{{{ returns }}}} salmon [@doe2020].\n"
            Path("text/example-brook.md").write_text(discussion)
            turns.append((run(*build).seconds, run(*build, "--force").seconds))
    # The first turn has no executed notebook to export.
    changed, forced = map(statistics.median, zip(*turns[1:], strict=True))
    yield Row("Example Brook, forced", f"{forced:.1f} s")
    yield against("The same, after a change of one word", changed, forced, 0.5)


def against(measure: str, seconds: float, baseline: float, target: float | None = None) -> Row:
    ratio = seconds / baseline
    result = f"{seconds:.1f} s, {ratio:.3f} of that"
    if target is None:
        return Row(measure, result)
    return Row(measure, result, f"at most {target:.2f}", ratio <= target)


def suite(with_baseline: bool, with_fresh: bool) -> Iterator[Row]:
    seconds = median_seconds("--help")
    yield Row("`grilse --help`", f"{seconds:.2f} s", "under 0.3 s", seconds < 0.3)

    # The first build also compiles bytecode and fills the disk cache, for both sides.
    run("grilse", "build", "--river", "Middle Brook", "--out", "first")
    full = run("grilse", "build", "--out", "reports", watch=True)
    builds = [(f"Full build, {full.count('built')} reports", full, 0.12)]
    if with_fresh:
        fresh = run("grilse", "build", "--out", "fresh", watch=True, **FRESH)
        builds.append(("Full build, fresh kernels", fresh, 0.15))
    if by_hand := with_baseline and baseline(Path("reports")):
        yield Row("Every report by `papermill` and `jupyter nbconvert`", f"{by_hand:.0f} s")
    for measure, build, target in builds:
        if by_hand:
            yield against(measure, build.seconds, by_hand, target)
        else:
            yield Row(measure, f"{build.seconds:.1f} s")
    size = max(build.megabytes for _, build, _ in builds)
    yield Row("Largest process in a full build", f"{size:.0f} MB", "under 500 MB", size < 500)

    if with_fresh:
        once, again = csv_files(Path("fresh")), csv_files(Path("reports"))
        same = f"{sum(again.get(name) == content for name, content in once.items())} of {len(once)}"
        yield Row("CSV files identical in the two builds", same, "all", once == again)

    seconds = median_seconds("build")
    yield Row("Build with nothing changed", f"{seconds:.2f} s", "under 1.5 s", seconds < 1.5)


def baseline(out: Path) -> float:
    """What a user would script, for the notebooks and parameters that the build ran."""
    seconds = 0.0
    for executed in sorted(out.rglob("report.ipynb")):
        record = json.loads(executed.read_bytes())["metadata"]["papermill"]
        values = ("-y", json.dumps(record["parameters"]))
        seconds += run("papermill", NOTEBOOKS / record["input_path"], "by.ipynb", *values).seconds
        for exporter in ("grilse_html", "grilse_pdf"):
            seconds += run("nbconvert", "--to", exporter, "by.ipynb").seconds
    return seconds


def invent_rivers(folder: Path, count: int) -> list[str]:
    """Made-up rivers, each with a requirement, its biology and 20 years of counts."""
    draw = random.Random(1)
    names = [f"Trial Brook {number}" for number in range(1, count + 1)]
    tables = {
        "rivers": ["river,egg_requirement", *(f"{name},1500000" for name in names)],
        "biology": ["river,size,proportion_female,female_weight_kg,eggs_per_kg"],
        "counts": ["river,year,small,large"],
    }
    for name in names:
        tables["biology"] += [f"{name},small,0.7,1.6,1750", f"{name},large,0.75,3.1,1750"]
        for year in range(2001, 2021):
            tables["counts"] += [f"{name},{year},{draw.randint(500, 1200)},{draw.randint(40, 150)}"]
    folder.mkdir()
    for table, lines in tables.items():
        (folder / f"{table}.csv").write_text("\n".join(lines) + "\n")
    return names


def build_rivers(names: list[str], data: Path) -> Run:
    options = [part for name in names for part in ("--river", name)]
    return run("grilse", "build", "--data", data, "--out", f"{data}-out", *options, watch=True)


def rivers() -> Iterator[Row]:
    data, more_data = Path("few"), Path("many")
    names = invent_rivers(data, 25)
    few = build_rivers(names, data)
    yield Row("25 rivers", f"{few.seconds:.1f} s, {few.megabytes:.0f} MB")

    with (data / "counts.csv").open("a") as counts:
        counts.write(f"{names[0]},2021,800,90\n")
    after = build_rivers(names, data)
    rebuilt = after.count("built")
    result = f"{rebuilt} rebuilt, {after.seconds:.1f} s"
    yield Row("The same, after a new count for one", result, "1 rebuilt", rebuilt == 1)

    many = build_rivers(invent_rivers(more_data, 250), more_data)
    yield Row("250 rivers", f"{many.seconds:.0f} s, {many.megabytes:.0f} MB")
    ratio, growth = many.seconds / few.seconds, many.megabytes / few.megabytes
    yield Row("Time, 250 rivers ÷ 25", f"{ratio:.1f}", "at most 11", ratio <= 11)
    yield Row("Memory, 250 rivers ÷ 25", f"{growth:.2f}", "the same, to 10%", growth <= 1.1)


def measure(parts: list[str]) -> Iterator[Row]:
    if "one" in parts:
        yield from one()
    if "text" in parts:
        yield from text()
    if {"suite", "baseline", "fresh"} & set(parts):
        yield from suite(with_baseline="baseline" in parts, with_fresh="fresh" in parts)
    if "rivers" in parts:
        yield from rivers()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)} (default: all)")
    parts = parser.parse_args().parts or list(PARTS)
    if set(parts) - set(PARTS):
        parser.error(f"choose from {', '.join(PARTS)}")
    # So that papermill's kernel is this Python.
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    system = f"{platform.system()} {platform.machine()}, Python {platform.python_version()}"
    print(f"Measured on {os.cpu_count()} cores, {system}.\n")
    print("| Measure | Result | Target | Met |\n|---|---|---|---|")
    rows = []
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        for row in measure(parts):  # Each is printed at once, so that a run cut short leaves some.
            verdict = {True: "yes", False: "**no**", None: ""}[row.met]
            print(f"| {row.measure} | {row.result} | {row.target} | {verdict} |", flush=True)
            rows.append(row)
    return int(any(row.met is False for row in rows))


if __name__ == "__main__":
    sys.exit(main())
