"""An analysis whose steps can each be replaced by its author's own."""

from collections.abc import Mapping
from dataclasses import is_dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from grilse.errors import InputError

_SAME_WITHIN = 1e-9  # the same sum done in another order differs by less


class Steps:
    """Each `cached_property` is a step. Assign to one, and the later steps follow from it.

    Assigning what a step already gives changes nothing, so a notebook can work a step in its own
    cell without it counting as `edited`.
    """

    @property
    def edited(self) -> tuple[str, ...]:
        """The steps that were assigned other figures than they would have had."""
        return vars(self).get("_edited", ())

    def __setattr__(self, name: str, value: Any) -> None:
        if not self._is_step(name):
            self._store(name, value, self.edited)
            return
        others = tuple(step for step in self.edited if step != name)
        try:
            if name in self.edited:  # its cell is being run again
                self._store("_edited", others, others)
            usual = getattr(self, name)
        except InputError:  # the author may be replacing the very figures that are refused
            usual = None
        value = self._completed(name, value, usual)
        if not _same(value, usual):
            self._store(name, value, (*others, name))

    def _completed(self, name: str, value: Any, usual: Any) -> Any:
        """An assigned value, with whatever its author may leave out filled in."""
        return value

    def _is_step(self, name: str) -> bool:
        return isinstance(getattr(type(self), name, None), cached_property)

    def _store(self, name: str, value: Any, edited: tuple[str, ...]) -> None:
        """Keep a value, and forget every step that was computed without it."""
        for step in [step for step in vars(self) if self._is_step(step) and step not in edited]:
            delattr(self, step)
        vars(self).update({name: value, "_edited": edited})


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, pd.DataFrame) and isinstance(other, pd.DataFrame):
        return (one.empty and other.empty) or _same(dict(one.items()), dict(other.items()))
    if isinstance(one, pd.Series) and isinstance(other, pd.Series):
        return one.index.equals(other.index) and _same(one.to_numpy(), other.to_numpy())
    if isinstance(one, Mapping) and isinstance(other, Mapping):
        return one.keys() == other.keys() and all(_same(one[key], other[key]) for key in one)
    if is_dataclass(one) and type(one) is type(other):
        return _same(vars(one), vars(other))
    if other is None or np.shape(one) != np.shape(other):
        return one is other
    try:
        return np.allclose(one, other, rtol=_SAME_WITHIN, atol=_SAME_WITHIN, equal_nan=True)
    except TypeError:  # text, or other objects
        return bool(np.all(pd.Series(np.ravel(one)).equals(pd.Series(np.ravel(other)))))
