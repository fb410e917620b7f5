"""The conservation requirement, and a river's status against it."""

import math

import numpy as np
import pandas as pd

# Percent of the egg requirement (DFO Science Advisory Reports 2020/038 and 2024/015).
LIMIT_REFERENCE = 100.0
UPPER_REFERENCE = 150.0


def _habitat_eggs(facts: pd.Series) -> pd.Series:
    """Eggs needed to seed a river's `lacustrine` and `fluvial` habitat (97/41)."""
    return pd.Series(
        {
            "lacustrine": facts["lacustrine_ha"] * facts["eggs_per_ha"],
            "fluvial": facts["fluvial_units"] * facts["eggs_per_unit"],
        },
        dtype=float,
    )


def egg_requirement(facts: pd.Series) -> float:
    """The requirement as given, or else from habitat; NaN with no fluvial area to go on."""
    if pd.notna(facts["egg_requirement"]):
        eggs = float(facts["egg_requirement"])
    else:
        habitat = _habitat_eggs(facts)
        eggs = float(habitat.sum()) if pd.notna(habitat["fluvial"]) else math.nan
    return eggs if eggs > 0 else math.nan


def by_habitat(facts: pd.Series, eggs_per_spawner: float) -> pd.DataFrame:
    """The requirement in `eggs` and in small salmon (`fish`), by habitat and in `total`."""
    eggs = _habitat_eggs(facts)
    eggs["total"] = egg_requirement(facts)
    area = {"lacustrine": facts["lacustrine_ha"], "fluvial": facts["fluvial_units"]}
    table = pd.DataFrame({"area": pd.Series(area), "eggs": eggs}, index=eggs.index, dtype=float)
    return table.assign(fish=eggs / eggs_per_spawner).rename_axis("habitat")


def percent_achieved(achieved: pd.Series, required: float) -> pd.Series:
    """Eggs, or spawners, as a percentage of those required."""
    return 100 * achieved / required


def zone(percent: float, upper: float = UPPER_REFERENCE) -> str:
    """`critical` below the limit, `healthy` above the `upper` reference, else `cautious`.

    The unrounded percentage decides. An unknown one has no zone: the answer is empty.
    """
    if math.isnan(percent):
        return ""
    percent = round(percent, 9)  # a river exactly on a reference point must not fall off it
    if percent < LIMIT_REFERENCE:
        return "critical"
    return "healthy" if percent > upper else "cautious"


def trade_off(required_eggs: float, eggs_per_spawner: pd.Series) -> pd.DataFrame:
    """The `small` and `large` spawners that together meet the requirement (97/41, Fig. 7).

    Indexed by the percentage of the eggs that is to come from small salmon.
    """
    percent = pd.Index(np.arange(0, 101, 10), name="percent_from_small")
    from_small = required_eggs * percent / 100
    return pd.DataFrame(
        {
            "small": from_small / eggs_per_spawner["small"],
            "large": (required_eggs - from_small) / eggs_per_spawner["large"],
        },
        index=percent,
    )
