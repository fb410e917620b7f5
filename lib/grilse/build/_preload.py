"""Imported once by the fork server: the work that every kernel would otherwise repeat."""

import gc
import importlib
import json
import os
import pkgutil
import sys
from contextlib import suppress

from grilse.build.forkserver import DATA_VARIABLE
from grilse.documents import DOCUMENTS

_KERNEL = ("ipykernel.kernelapp", "ipykernel.debugger", "matplotlib_inline.backend_inline")
_LIBRARY = (
    "grilse.inputs",
    "grilse.methods",
    "grilse.assessment",
    "grilse.present",
    "grilse.scorecard",
)


def _import_everything() -> None:
    # No debugger will attach, and ipykernel does without this slow import.
    sys.modules["debugpy"] = None  # type: ignore[assignment]
    for name in _KERNEL:
        importlib.import_module(name)
    for name in _LIBRARY:
        package = importlib.import_module(name)
        for module in pkgutil.walk_packages(package.__path__, f"{name}."):
            importlib.import_module(module.name)


def _draw_a_chart() -> None:
    """The first chart loads the fonts and the SVG back end."""
    from grilse.present import style

    figure, (ax,) = style.panels()
    ax.plot([1, 2], label="Returns")
    style.legend(figure)
    style.Chart(figure, "").svg()


def _read_data() -> None:
    from grilse import inputs

    inputs.coastline()
    for name in DOCUMENTS:
        inputs.load(name)
    inputs.load(data=json.loads(os.environ[DATA_VARIABLE]))


gc.disable()
for _step in (_import_everything, _draw_a_chart, _read_data):
    # Whatever fails here will fail again in the notebook that needs it, and be reported there.
    with suppress(Exception):
        _step()
gc.freeze()  # The collector would otherwise touch, and so copy, every shared page.
gc.set_threshold(50_000)  # A kernel is short-lived, and figures make many small objects.
gc.enable()
