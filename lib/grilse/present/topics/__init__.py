"""How each part of an assessment is shown: its sentences, tables and charts, one topic a module.

A function that takes a `stock` (an `Assessment`) gives empty text, or no table or chart, where the
river has no data for it. Those that take frames serve the documents' notebooks too.
"""

from grilse.present.topics import (
    egg_limits,
    eggs,
    fishery,
    harvest,
    in_season,
    maps,
    outlook,
    recruits,
    region,
    returns,
    sizes,
    sources,
    spawners,
    summary,
    survival,
    tagging,
    timing,
    trend,
    uncertainty,
)

__all__ = [
    "egg_limits",
    "eggs",
    "fishery",
    "harvest",
    "in_season",
    "maps",
    "outlook",
    "recruits",
    "region",
    "returns",
    "sizes",
    "sources",
    "spawners",
    "summary",
    "survival",
    "tagging",
    "timing",
    "trend",
    "uncertainty",
]
