"""Atlantic salmon river assessments as reproducible notebooks."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grilse.assessment import assess

__all__ = ["assess"]
__version__ = "0.1.0"


def __getattr__(name: str) -> object:
    # Loaded on use, so that the command line does not wait for pandas.
    if name != "assess":
        raise AttributeError(f"module 'grilse' has no attribute {name!r}")
    from grilse.assessment import assess

    return assess
