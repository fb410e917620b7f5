"""Tables, figures and sentences, as a notebook shows them."""

from importlib import import_module
from typing import TYPE_CHECKING

from grilse._released import paths as _paths

if TYPE_CHECKING:
    from grilse.present.report import Report
    from grilse.present.tables import Column

__all__ = ["Column", "Report"]
_HOMES = {"Column": "tables", "Report": "report"}


def __getattr__(name: str) -> object:
    # Loaded on use, so that the exporters can have `words` and `blocks` without matplotlib.
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


_paths.install()
