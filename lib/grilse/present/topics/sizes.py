"""What the sizes of salmon are called."""

from collections.abc import Collection
from typing import Any

import pandas as pd

from grilse.methods.escapement import SIZES, unsplit
from grilse.present import words
from grilse.present.language import N_, _, plural, shown
from grilse.present.tables import Column

_SALMON = {
    "small": N_("small salmon"),
    "large": N_("large salmon"),
    "2sw": N_("2SW salmon"),
    "all": N_("salmon"),
}
_LABELS = {"small": N_("Small"), "large": N_("Large"), "all": N_("All")}


def salmon(size: str) -> str:
    """`small salmon`, in a sentence."""
    return _(_SALMON[size])


def named(some: Collection[str]) -> str:
    """`small salmon`, or `small and large salmon`."""
    return salmon(next(iter(some))) if len(some) == 1 else _("small and large salmon")


def title(size: str) -> str:
    """`Small salmon`, as a heading."""
    return _("All salmon") if size == "all" else salmon(size)[0].upper() + salmon(size)[1:]


def label(size: str) -> str:
    """`Small`, under a heading that says of what."""
    return _(_LABELS[size])


def count(fish: float, size: str) -> str:
    """`1,753 large salmon`."""
    n = words.number(fish)
    if size == "small":
        return plural("{n} small salmon", "{n} small salmon", fish, n=n)
    if size == "large":
        return plural("{n} large salmon", "{n} large salmon", fish, n=n)
    return plural("{n} salmon", "{n} salmon", fish, n=n)


def counts(fish: pd.Series) -> str:
    """`23,946 small and 1,753 large salmon`, or the one that is known, or the total; else empty."""
    given = [size for size in SIZES if pd.notna(fish.get(size))]
    if not given and pd.notna(fish.get("all")):
        return count(fish["all"], "all")
    if len(given) < len(SIZES):
        return "".join(count(fish[size], size) for size in given)
    small = plural("{n} small", "{n} small", fish["small"], n=words.number(fish["small"]))
    return _("{small} and {large}", small=small, large=count(fish["large"], "large"))


def known(by_year: pd.DataFrame) -> tuple[str, ...]:
    """What to show of some fish: the two sizes, and `all` if any year has only that."""
    if not unsplit(by_year).any():
        return SIZES
    return (*SIZES, "all") if by_year[list(SIZES)].notna().any(axis=None) else ("all",)


def columns(
    group: str = "", prefix: str = "", *, of: Collection[str] = SIZES, **options: Any
) -> dict[str, Column]:
    """A column for each size, under `group` if there is one."""
    head = f"{shown(group)} | " if group else ""
    return {f"{prefix}{size}": Column(head + label(size), **options) for size in of}
