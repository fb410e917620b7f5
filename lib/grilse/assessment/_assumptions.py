"""What an assessment assumes. The river notebook's parameters have the same defaults."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal

from grilse import parameters
from grilse.parameters import Count, Parameter, Paths, Proportion, Rate, Rivers, Seed, Year


@dataclass(frozen=True)
class Assumptions:
    release_mortality: Proportion = 0.10
    release_mortality_low: Proportion = 0.05
    release_mortality_high: Proportion = 0.16
    risk: Proportion = 0.25
    removal_reference: Proportion = 0.40
    generation_years: Count | None = None
    commercial_exploitation: Rate | None = None
    moratorium_year: Year | None = None
    ratio_years: Count = 4
    days_before_washout: Literal[3, 4, 5] = 5
    season_over: bool = False
    neighbours: Rivers | None = None
    seed: Seed = 1
    estimate_losses: bool = True

    @property
    def _worst_release_mortality(self) -> float:
        return max(self.release_mortality, self.release_mortality_high)


_ASSUMED = {
    each.name: Parameter(each.name, each.type, each.default, "") for each in fields(Assumptions)
}
_LOADING = {"year": Parameter("year", Year, None, ""), "data": Parameter("data", Paths, None, "")}
NAMES = (*_LOADING, *_ASSUMED)


def checked(values: Mapping[str, Any]) -> dict[str, Any]:
    """Every parameter of `assess`, as given or by default. InputError names each fault."""
    return dict(parameters.validate(_LOADING | _ASSUMED, values))


def assumed(values: Mapping[str, Any]) -> Assumptions:
    return Assumptions(**parameters.validate(_ASSUMED, values))
