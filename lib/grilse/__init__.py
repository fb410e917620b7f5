"""Atlantic salmon river assessments as reproducible notebooks."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grilse._project.by_hand import project_settings
    from grilse.assessment import assess

__all__ = ["assess", "project_settings"]
__version__ = "0.1.0"

# Loaded on use, so that the command line does not wait for pandas.
_MODULES = {"assess": "grilse.assessment", "project_settings": "grilse._project.by_hand"}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module 'grilse' has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)
