"""What a library offers, in the form of the snapshots; and the script that takes those.

PYTHONPATH=CHECKOUT/lib python tests/released/snapshots.py    for the last of `RELEASES`
"""

import ast
import csv
import importlib
import inspect
import io
import json
import math
import shutil
import subprocess
import sys
import tempfile
import textwrap
from datetime import date, timedelta
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path

import click
import pandas as pd
import pytest

import grilse
from grilse import cli, inputs, parameters
from grilse._paths import NOTEBOOKS
from grilse.assessment import region
from grilse.build import export
from grilse.present import language

RELEASES = ("c4f166c", "cdb264b")
HERE = Path(__file__).parent
PROJECT = HERE / "cdb264b/project"
PUBLIC = ("methods", "assessment", "present", "inputs", "scorecard")
# Few draws, since no value is compared.
DOCUMENTS = {
    "eight_rivers": ("eight_rivers", {}),
    "gander": ("gander", {}),
    "humber": ("humber", {"draws": 200, "simulated_seasons": 50}),
    "island": ("island", {"draws": 200}),
    "trends": ("trends", {}),
}
RIVERS = {
    "river-gander": ("river", {"river": "Gander River"}),
    "river-humber": ("river", {"river": "Humber River"}),
    "river-western-arm": ("river", {"river": "Western Arm Brook"}),
    "river-daily": ("river", {"river": "Daily Brook"}),
    "river-example": ("river", {"river": "Example Brook", "data": str(PROJECT / "data")}),
    "region": ("region", {"data": str(PROJECT / "data"), "group": "coast"}),
    "region-season": ("region", {"data": str(PROJECT / "data"), "as_of": "2024-07-15"}),
}
REPORTS = DOCUMENTS | RIVERS


def lines(release, name):
    """A release's own snapshot, which holds only what those before it lack."""
    path = HERE / release / name
    return path.read_text(encoding="utf-8").splitlines() if path.exists() else []


def entries(releases, name, prefix=""):
    """Each subject's parts. A line is `subject: part, part`, or a bare subject."""
    found = {}
    for line in (line for release in releases for line in lines(release, name)):
        if line.startswith(prefix):
            subject, _, parts = line.partition(": ")
            found.setdefault(subject, []).extend(next(csv.reader([parts], skipinitialspace=True)))
    return found


def lost(released, now):
    """The subjects and parts of `released` that `now` lacks."""
    assert released
    gone = [subject for subject in released if subject not in now]
    kept = {subject: parts for subject, parts in released.items() if subject in now}
    return gone + [
        f"{s}: {part}" for s, parts in kept.items() for part in parts if part not in now[s]
    ]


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


def members(cls):
    inherited = (vars(base) for base in cls.__mro__ if base.__module__.startswith("grilse"))
    return sorted(name for name in fields(cls).union(*inherited) if not name.startswith("_"))


def defined(module):
    """A module's `__all__`, or else the public names that it defines itself."""
    if "__all__" in vars(module):
        return module.__all__
    found = []
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            found += [
                n.id for target in targets for n in ast.walk(target) if isinstance(n, ast.Name)
            ]
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            found.append(node.name)
    return [name for name in found if not name.startswith("_")]


def described(label, found):
    """A line of names.txt."""
    is_ours = inspect.isclass(found) and found.__module__.startswith("grilse")
    if (inspect.isroutine(found) and callable(found)) or is_ours:
        try:
            return f"{label}({', '.join(arguments(found))})"
        except ValueError:  # an exception or a TypedDict
            pass
    return label


def names():
    root = Path(grilse.__file__).parent
    paths = [p.relative_to(root.parent) for name in PUBLIC for p in (root / name).rglob("*.py")]
    modules = {".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in paths}
    modules |= {"grilse", "grilse.documents", "grilse.errors", "grilse.parameters"}
    for path in sorted(module for module in modules if "._" not in module):
        module = importlib.import_module(path)
        for name in defined(module):
            yield described(f"{path}:{name}", found := getattr(module, name))
            for member in members(found) if inspect.isclass(found) else []:
                yield described(f"{path}:{name}.{member}", getattr(found, member, None))
    yield described("grilse.build.export:write_report", export.write_report)


def attributes():
    """The public attributes of a river and of a region, with each one's columns or members."""
    data = str(PROJECT / "data")
    examples = {
        "river": grilse.assess("Example Brook", data=data),
        "tagged river": grilse.assess("Humber River"),
        "region": region.assess(data=data, as_of="2024-07-15"),
    }
    return {
        f"{label} {name}": parts_of(getattr(example, name))
        for label, example in examples.items()
        for name in dir(example)
        if not name.startswith("_")
    }


def parts_of(value):
    if isinstance(value, pd.DataFrame):
        return [column for column in value.columns if isinstance(column, str)]
    if type(value).__module__.startswith("grilse"):
        return members(type(value))
    return []


# Commands, exporters, parameters and tables


def code_cells(notebook):
    cells = [cell for cell in json.loads(notebook)["cells"] if cell["cell_type"] == "code"]
    return tuple(
        ("".join(c["source"]), "parameters" in c["metadata"].get("tags", [])) for c in cells
    )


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


def notebook(release, name):
    """A release's notebook, or today's; None if git does not have it."""
    if release == "today":
        return (NOTEBOOKS / f"{name}.ipynb").read_bytes()
    command = ["git", "show", f"{release}:notebooks/{name}.ipynb"]
    try:
        return subprocess.run(command, cwd=HERE, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return None


@cache
def outputs(report, cells):
    """What those code cells write. Cached, so that a notebook that has not changed is run once."""
    name, values = REPORTS[report]
    namespace = {"In": []}
    with tempfile.TemporaryDirectory() as folder, language.using("en"):
        if report == "river-daily":
            values = values | {"data": write_daily_brook(Path(folder))}
        injected = "# Parameters\n" + "".join(f"{k} = {value!r}\n" for k, value in values.items())
        for number, (code, tagged) in enumerate(cells, 1):
            for source in [code, injected] if tagged else [code]:
                namespace["In"].append(source)
                exec(compile(source, f"{name}.ipynb, code cell {number}", "exec"), namespace)
    return written(report, namespace["report"])


def promised(release, report):
    """What a release's report wrote. Today's is held to every release."""
    so_far = RELEASES if release == "today" else RELEASES[: RELEASES.index(release) + 1]
    return entries(so_far, "outputs.txt", f"{report} ")


def lost_outputs(release, report):
    if not (text := notebook(release, REPORTS[report][0])):
        pytest.skip(f"The released notebooks are in git history, and commit {release} is not here.")
    return lost(promised(release, report), outputs(report, code_cells(text)))


def cases(reports):
    return [(r, name) for name in reports for r in (*RELEASES, "today") if promised(r, name)]


# Inputs and projects


def as_read(data):
    """Each table's rows about the river in `data`, as JSON holds them."""
    records = inputs.load(data=data).river("Example Brook")
    tables = {name: getattr(records, name).drop(columns="layer") for name in records.given}
    return {
        name: json.loads(rows.to_json(orient="split", index=False, date_format="iso"))
        for name, rows in tables.items()
    }


def build_project(folder):
    """Build a copy of the stored project in `folder`, and give its reports' folder."""
    shutil.copytree(PROJECT, folder, dirs_exist_ok=True)
    command = [sys.executable, "-m", "grilse", "build", "--jobs", "1"]
    done = subprocess.run(command, cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return Path(folder, "reports")


def files(reports):
    paths = (path.relative_to(reports) for path in reports.rglob("*") if path.is_file())
    return {p.as_posix(): [] for p in sorted(paths) if not p.name.startswith(".")}


def estimates(reports):
    """The results that rest on no simulation."""
    rows = pd.read_csv(reports / "rivers/example-brook/results.csv")
    rows = rows[rows["quantity"].isin(["returns", "spawners", "eggs", "percent_of_requirement"])]
    return rows.set_index(["quantity", "year", "size"])["value"].sort_index()


# Taking the snapshots


def save(name, now):
    """Write what `now` adds to the earlier releases' snapshots."""
    earlier, new = entries(RELEASES[:-1], name), []
    for subject, parts in now.items():
        added = [f'"{p}"' if "," in p else p for p in parts if p not in earlier.get(subject, ())]
        if added or subject not in earlier:
            new.append(f"{subject}: {', '.join(added)}".removesuffix(": "))
    (HERE / RELEASES[-1] / name).write_text("\n".join(new) + "\n", encoding="utf-8")


def take():
    folder = HERE / RELEASES[-1]
    save("names.txt", dict.fromkeys(names(), ()))
    save("attributes.txt", attributes())
    save("interface.txt", interface())
    wrote = {}
    for report, (name, _values) in REPORTS.items():
        wrote |= outputs(report, code_cells(notebook("today", name)))
    save("outputs.txt", wrote)
    tables = json.dumps({"project/data": as_read(PROJECT / "data")}, separators=(",", ":"))
    (folder / "as_read.json").write_text(tables.replace("],[", "],\n[") + "\n", encoding="utf-8")
    with tempfile.TemporaryDirectory() as place:
        reports = build_project(place)
        save("project_files.txt", files(reports))
        estimates(reports).to_csv(folder / "estimates.csv")


if __name__ == "__main__":
    take()
