"""Figures that are only bounds, because something that they rest on is unknown."""

import numpy as np
import pandas as pd

AT_LEAST, AT_MOST, ROUGHLY = "at least", "at most", "roughly"


def combined(too_low: pd.Series, too_high: pd.Series) -> pd.Series:
    """The bound of figures that may be too low, too high or either; empty if neither."""
    kinds = np.select([too_low & too_high, too_low, too_high], [ROUGHLY, AT_LEAST, AT_MOST], "")
    return pd.Series(kinds, too_low.index, dtype="str")


def of(by_year: pd.DataFrame) -> pd.Series:
    """Each year's `bound`; in a frame without one, what its count and its catch imply.

    A partial count is too low. With no catch deducted spawners are too high, unless there are none.
    """
    if "bound" in by_year:
        return by_year["bound"]
    rows = by_year.reindex(columns=["status", "catch_known", "all"])
    partial = rows["status"] == "partial"
    return combined(partial, rows["catch_known"].eq(False) & (partial | (rows["all"] != 0)))


def of_zone(zone: str, bound: str) -> str:
    """The bound of a zone, from that of its eggs: none is below critical or above healthy."""
    settled = (bound, zone) in ((AT_MOST, "critical"), (AT_LEAST, "healthy"))
    return "" if settled or not zone else bound
