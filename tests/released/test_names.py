"""Each release's names, arguments, commands, parameters and tables are still there."""

import importlib
import inspect
import re
import subprocess
import sys

import pytest

from . import snapshots
from .snapshots import RELEASES, arguments, entries, fields, lines, lost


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
@pytest.mark.parametrize("release", RELEASES)
def test_every_name_is_there_and_takes_the_same_arguments(release):
    assert (released := lines(release, "names.txt"))
    assert [f"{line} {wrong}" for line in released if (wrong := fault(line))] == []


def test_every_name_imports_with_no_warning():
    """In a new process, since a module warns only when it is first imported."""
    code = set()
    for line in entries(RELEASES, "names.txt"):
        module, name = re.match(r"(.+?):(\w+)", line).groups()
        code.add(f"from {module} import {name}")
        if "." in module:
            code.add("from {} import {}".format(*module.rsplit(".", 1)))
    command = [sys.executable, "-W", "error", "-"]
    done = subprocess.run(command, input="\n".join(sorted(code)), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_a_name_that_left_its_module_still_comes_with_a_star():
    namespace = {}
    exec("from grilse.methods.harvest import *", namespace)
    assert {"Season", "recent_fishery"} <= namespace.keys()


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


def test_every_attribute_of_a_river_and_a_region_computes_and_has_its_columns():
    assert lost(entries(RELEASES, "attributes.txt"), snapshots.attributes()) == []


@pytest.mark.parametrize("release", RELEASES)
def test_every_command_flag_exporter_parameter_table_and_column_is_there(release):
    assert lost(entries([release], "interface.txt"), snapshots.interface()) == []
