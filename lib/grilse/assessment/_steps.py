"""An analysis whose steps can each be replaced by its author's own."""

from collections.abc import Mapping
from copy import copy, deepcopy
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
    cell without it counting as `edited`. A step that is then changed in place must be assigned to
    itself, since a cell could otherwise read figures that have not followed the change.
    """

    _CALLED = "stock"  # in its notebook

    @property
    def edited(self) -> tuple[str, ...]:
        """The steps that were assigned other figures than they would have had."""
        return vars(self).get("_edited", ())

    def __setattr__(self, name: str, value: Any) -> None:
        if set(self._as_assigned) - set(self.edited):  # Cells are working the steps one by one.
            self._refuse_changes_in_place(but=name)
        if self._is_step(name):
            self._assign(name, value)
        else:
            self._store(name, value, self.edited)

    def _assign(self, name: str, value: Any) -> None:
        others = tuple(step for step in self.edited if step != name)
        try:
            # The stored figures are the author's, or may be: compute the usual ones afresh.
            if name in self.edited or value is vars(self).get(name) or self._was_changed(name):
                self._store("_edited", others, others)
            usual = getattr(self, name)
        except InputError:  # the author may be replacing the very figures that are refused
            usual = None
        value = self._completed(name, value, usual)
        if not _same(value, usual):
            self._store(name, value, (*others, name))
        if isinstance(stored := vars(self).get(name), pd.DataFrame | pd.Series | list | dict):
            self._as_assigned[name] = deepcopy(stored)

    @property
    def _as_assigned(self) -> dict[str, Any]:
        """A copy of each step that was assigned, by which to notice a change made in place."""
        return vars(self).setdefault("_copies", {})

    def _was_changed(self, name: str) -> bool:
        """Whether a step has been changed in place since it was assigned."""
        now, as_assigned = vars(self).get(name), self._as_assigned.get(name)
        if now is None or as_assigned is None or _same(now, as_assigned):
            return False
        if name in self.edited:
            return True
        # It may differ from its copy only because an earlier step has been edited since.
        afresh = copy(self)
        vars(afresh).update(self._as_assigned)
        afresh._store("_edited", self.edited, self.edited)
        return not _same(now, getattr(afresh, name))

    def _refuse_changes_in_place(self, but: str = "") -> None:
        for name in filter(self._was_changed, (each for each in self._as_assigned if each != but)):
            step = f"{self._CALLED}.{name}"
            raise InputError(
                f"{step} was changed in place, and the figures that depend on it have not "
                f"followed. Straight after that change, add the line: {step} = {step}\n"
                "Then run the notebook again from the top."
            )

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
