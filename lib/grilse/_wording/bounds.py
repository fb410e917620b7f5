"""The words for a figure that is only a bound, and for the zone that such a figure gives."""

from typing import NamedTuple

from grilse._wording.language import N_, _

_ZONES = {"critical": N_("Critical"), "cautious": N_("Cautious"), "healthy": N_("Healthy")}


class _Words(NamedTuple):
    figure: str
    label: str  # alone, in a table's cell or a legend
    zone: str


_BOUNDS = {
    "at least": _Words(N_("at least {figure}"), N_("At least"), N_("{zone} at worst")),
    "at most": _Words(N_("at most {figure}"), N_("At most"), N_("{zone} at best")),
    "roughly": _Words(N_("roughly {figure}"), N_("Roughly"), N_("{zone}, unconfirmed")),
}


def bounded(figure: str, bound: str) -> str:
    """`at most 124%`, or the figure alone if it has no bound."""
    return _(_BOUNDS[bound].figure, figure=figure) if bound else figure


def label(bound: str) -> str:
    """`At most`; empty for no bound."""
    return _(_BOUNDS[bound].label) if bound else ""


def zone(name: str, bound: str = "") -> str:
    """A zone alone, in a table's cell or a legend: `Cautious at best`; empty for no zone."""
    if not name:
        return ""
    return _(_BOUNDS[bound].zone, zone=_(_ZONES[name])) if bound else _(_ZONES[name])
