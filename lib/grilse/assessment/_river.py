"""What every step stands on: one river's records, and the assumptions."""

from functools import cached_property
from typing import Any

import pandas as pd

from grilse.assessment import _assumptions, _place
from grilse.inputs import Records
from grilse.methods import requirement

_USUAL_GENERATION = 5  # years


class Steps:
    def __init__(self, records: Records, river: str, **assumptions: Any) -> None:
        self._all_records = records
        self.records = records.river(river)
        self.river = self.records.name
        self.assumptions = _assumptions.assumed(assumptions)

    def __setattr__(self, name: str, value: object) -> None:
        """An assigned value stays, and every computed one is forgotten, to follow from it."""
        assigned = vars(self).get("_assigned", set()) | {"_assigned", name}
        for computed in vars(self).keys() - assigned:
            delattr(self, computed)
        vars(self).update({name: value, "_assigned": assigned})

    @cached_property
    def facts(self) -> pd.Series:
        """The river's row of `rivers`."""
        return self.records.facts

    @cached_property
    def generation_years(self) -> int:
        """As set, or else the river's own, or else five."""
        own = self.facts.fillna({"generation_years": _USUAL_GENERATION})["generation_years"]
        return self.assumptions.generation_years or int(own)

    @cached_property
    def upper_reference(self) -> float:
        """The upper stock reference, in percent of the requirement: the river's own, or 150."""
        own = self.facts.get("upper_reference_percent")
        return float(own) if pd.notna(own) else requirement.UPPER_REFERENCE

    @cached_property
    def on_island(self) -> bool:
        """Whether the river is on the island of Newfoundland, and so takes its defaults."""
        return _place.on_island(self.records)

    @cached_property
    def closure(self) -> _place.Closure | None:
        """The commercial fishery that once took a share of the run, if there was one."""
        return _place.closure(self.facts, self.on_island, **self._closure_as_set)

    @property
    def _closure_as_set(self) -> dict:
        return {
            "commercial_exploitation": self.assumptions.commercial_exploitation,
            "moratorium_year": self.assumptions.moratorium_year,
        }
