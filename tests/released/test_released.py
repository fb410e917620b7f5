"""What the first release offered still works. Later releases may add to it: see README.md."""

import ast
import csv
import importlib
import inspect
import io
import json
import math
import re
import subprocess
import sys
import textwrap
from datetime import date, timedelta
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path

import click
import pandas as pd
import pytest

from grilse import cli, inputs, parameters, scorecard
from grilse._paths import NOTEBOOKS

RELEASE = "c4f166c"
HERE = Path(__file__).parent
# Few draws, since no value is compared.
REPORTS = {
    "eight_rivers": ("eight_rivers", {}),
    "gander": ("gander", {}),
    "humber": ("humber", {"draws": 200, "simulated_seasons": 50}),
    "island": ("island", {"draws": 200}),
    "trends": ("trends", {}),
    "river-gander": ("river", {"river": "Gander River"}),
    "river-humber": ("river", {"river": "Humber River"}),
    "river-western-arm": ("river", {"river": "Western Arm Brook"}),
    "river-daily": ("river", {"river": "Daily Brook"}),
}


def lines(name):
    return (HERE / name).read_text(encoding="utf-8").splitlines()


def lost(name, now, prefix=""):
    """What a snapshot has and `now` lacks. A line is `subject: part, part`, or a bare subject."""
    released = [line.partition(": ") for line in lines(name) if line.startswith(prefix)]
    assert released
    gone = [subject for subject, _, _ in released if subject not in now]
    for subject, _, parts in released:
        if parts and subject in now:
            gone += [
                f"{subject}: {p}"
                for p in next(csv.reader([parts], skipinitialspace=True))
                if p not in now[subject]
            ]
    return gone


# Names


def arguments(function):
    """As in a `def`, with no annotations, and no space after a comma inside a default."""
    found, starred = [], False
    for p in inspect.signature(function).parameters.values():
        if p.kind is p.KEYWORD_ONLY and not starred:
            found.append("*")
        starred |= p.kind in (p.KEYWORD_ONLY, p.VAR_POSITIONAL)
        text = {p.VAR_POSITIONAL: "*", p.VAR_KEYWORD: "**"}.get(p.kind, "") + p.name
        text += "/" * (p.kind is p.POSITIONAL_ONLY)
        if p.default is not p.empty:
            default = p.default.__name__ if inspect.isroutine(p.default) else repr(p.default)
            text += "=" + default.replace(", ", ",")
        found.append(text)
    return found


def still_takes(released, now):
    """Whether `now` differs only by new optional arguments, and defaults for required ones."""

    def by_kind(found):
        star = next((i for i, text in enumerate(found) if text.startswith("*")), len(found))
        return found[:star], [text for text in found[star:] if text != "*"]

    def same(old, new):
        return old in (new, new.partition("=")[0])

    def optional(new):
        return "=" in new or new.startswith("*")

    (old_first, old_rest), (new_first, new_rest) = by_kind(released), by_kind(now)
    added = new_first[len(old_first) :]
    if len(new_first) < len(old_first) or not all(map(same, old_first, new_first)):
        return False
    if added and any(re.match(r"\*\w", old) for old in old_rest):  # they would take from *args
        return False
    kept = [new for new in new_rest if any(same(old, new) for old in old_rest)]
    added += [new for new in new_rest if new not in kept]
    return (
        len(kept) == len(old_rest) and all(map(same, old_rest, kept)) and all(map(optional, added))
    )


@cache
def fields(cls):
    """The names that a class annotates, or that its methods set on `self`."""
    found = set()
    for base in cls.__mro__:
        if base.__module__.startswith("grilse"):
            found |= set(inspect.get_annotations(base))
            for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(base)))):
                if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                    found |= {node.attr} if ast.unparse(node.value) == "self" else set()
    return found


def fault(line):
    """What is wrong with a line of names.txt, `module:name[.member][(arguments)]`, if anything."""
    module, name, member, released = re.fullmatch(
        r"(.+?):(\w+)\.?(\w*)(?:\((.*)\))?", line
    ).groups()
    try:
        found = getattr(importlib.import_module(module), name)
        if member and released is None and not hasattr(found, member):
            is_there = member in inspect.get_annotations(found) or member in fields(found)
            return "" if is_there else "is gone"
        found = getattr(found, member) if member else found
        if released is None:
            return "is now a function" if inspect.isfunction(found) else ""
        now = arguments(found)
    except (ImportError, AttributeError, TypeError) as error:
        return repr(error)
    same = still_takes(released.split(", ") if released else [], now)
    return "" if same else f"is now ({', '.join(now)})"


@pytest.mark.filterwarnings("error")
def test_every_name_is_there_and_takes_the_same_arguments():
    assert [f"{line} {wrong}" for line in lines("names.txt") if (wrong := fault(line))] == []


def test_every_name_imports_with_no_warning():
    """In a new process, since a module warns only when it is first imported."""
    code = set()
    for module, name in (re.match(r"(.+?):(\w+)", line).groups() for line in lines("names.txt")):
        code |= {"from {} import {}".format(*module.rsplit(".", 1)), f"from {module} import {name}"}
    command = [sys.executable, "-W", "error", "-"]
    done = subprocess.run(command, input="\n".join(sorted(code)), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("now", "allowed"),
    [
        ("a=0, b=1, new=2, *, newer=3, c", True),
        ("a, b=1, *, c, **more", True),
        ("a, b=1, *, c, new", False),
        ("a, new=2, b=1, *, c", False),
        ("a, b=2, *, c", False),
        ("a, b, *, c", False),
        ("a, *, b=1, c", False),
        ("a, b=1, *, renamed", False),
    ],
)
def test_which_changes_of_arguments_are_allowed(now, allowed):
    assert still_takes(["a", "b=1", "*", "c"], now.split(", ")) == allowed


# Commands, exporters, parameters and tables


def code_cells(notebook):
    cells = [cell for cell in json.loads(notebook)["cells"] if cell["cell_type"] == "code"]
    return [("".join(c["source"]), "parameters" in c["metadata"].get("tags", [])) for c in cells]


def interface():
    now = {}
    context = click.Context(cli.main, **cli.main.context_settings)
    commands = {
        f"grilse {n}": cli.main.get_command(context, n) for n in cli.main.list_commands(context)
    }
    for name, command in ({"grilse": cli.main} | commands).items():
        found = command.get_params(click.Context(command, parent=context))
        now[f"command {name}"] = [
            flag for p in found for flag in p.opts + p.secondary_opts if flag[0] == "-"
        ]
    for point in entry_points(group="nbconvert.exporters"):
        if point.name.startswith("grilse"):
            now[f"exporter {point.name}"] = [point.load().file_extension]
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        cells = code_cells(path.read_bytes())
        now[f"notebook {path.stem}"] = [
            n for code, tagged in cells if tagged for n in parameters.declared(code)
        ]
    records = inputs.load()
    for name in dir(records):
        if not hasattr(type(records), name) and isinstance(
            table := getattr(records, name), pd.DataFrame
        ):
            now[f"table {name}"] = list(table.columns)
    return now


def test_every_command_flag_exporter_parameter_table_and_column_is_there():
    assert lost("interface.txt", interface()) == []


# Notebooks and what they write


def write_daily_brook(folder):
    """A made-up river with five whole seasons of daily counts, and a sixth in progress."""
    rows = ["river,date,small,large"]
    for year in range(2018, 2024):
        for day in range(36 if year == 2023 else 80):
            fish = (40 + 7 * (year % 4)) * math.exp(-(((day - 36 - year % 3 * 2) / 13) ** 2))
            when = date(year, 6, 10) + timedelta(day)
            rows.append(f"Daily Brook,{when},{round(fish)},{round(fish / 6)}")
    (folder / "daily_counts.csv").write_text("\n".join(rows), encoding="utf-8")
    return str(folder)


def settings(report, folder):
    notebook, values = REPORTS[report]
    return notebook, values | (
        {"data": write_daily_brook(folder)} if report == "river-daily" else {}
    )


def written(name, report):
    """The tables, figures, results and provenance that a report hands to the exporters."""
    now = {}
    for block in report.blocks:
        if block["kind"] == "table":
            now[f"tables/{block['name']}.csv"] = next(csv.reader(io.StringIO(block["csv"])))
        elif block["kind"] == "figure":
            now.setdefault("figures", []).append(block["name"])
        elif block["kind"] == "record":
            results = pd.read_csv(io.StringIO(block["results"]))
            now["results.csv"] = list(results.columns)
            now["results.csv quantities"] = list(results["quantity"].unique())
            now["provenance.json"] = list(block["provenance"])
            for key in ("parameters", "versions"):
                now[f"provenance.json {key}"] = list(block["provenance"].get(key, ()))
    return {f"{name} {subject}": parts for subject, parts in now.items()}


@pytest.mark.parametrize("name", REPORTS)
def test_the_released_notebook_runs_on_this_library(name, tmp_path):
    notebook, values = settings(name, tmp_path)
    try:
        command = ["git", "show", f"{RELEASE}:notebooks/{notebook}.ipynb"]
        text = subprocess.run(command, cwd=HERE, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"The released notebooks are in git history, and commit {RELEASE} is not here.")
    injected = "# Parameters\n" + "".join(f"{key} = {value!r}\n" for key, value in values.items())
    namespace = {"In": []}
    for number, (code, tagged) in enumerate(code_cells(text), 1):
        for source in [code, injected] if tagged else [code]:
            namespace["In"].append(source)
            exec(
                compile(source, f"released {notebook}.ipynb, code cell {number}", "exec"), namespace
            )
    assert lost("outputs.txt", written(name, namespace["report"]), f"{name} ") == []


@pytest.mark.parametrize("name", REPORTS)
def test_todays_notebook_writes_the_released_outputs(name, tmp_path):
    notebook, values = settings(name, tmp_path)
    report = scorecard.run_notebook(notebook, **values)
    assert lost("outputs.txt", written(name, report), f"{name} ") == []


def test_a_build_writes_the_released_files(workspace):
    river = ("--river", "Example Brook", "--data", str(HERE / "example"))
    status, said = workspace.run("build", "river", *river, "--format", "html,pdf,docx")
    assert status == 0, said
    assert lost("files.txt", workspace.files("")) == []


# Inputs


def as_read(data):
    """Each table's rows about the river in `data`, as JSON holds them."""
    records = inputs.load(data=HERE / data).river("Example Brook")
    tables = {name: getattr(records, name).drop(columns="layer") for name in records.given}
    return {
        name: json.loads(rows.to_json(orient="split", index=False, date_format="iso"))
        for name, rows in tables.items()
    }


@pytest.mark.parametrize("data", ["example", "template.xlsx"])
def test_the_released_inputs_read_the_same(data):
    now = as_read(data)
    for table, released in json.loads((HERE / "as_read.json").read_bytes())[data].items():
        places = [now[table]["columns"].index(column) for column in released["columns"]]
        assert [[row[i] for i in places] for row in now[table]["data"]] == released["data"], table
