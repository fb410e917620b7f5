"""Imported once by the fork server, to do the work that every kernel would otherwise repeat."""

import gc
import importlib
import json
import os
from contextlib import suppress

from grilse.build.forkserver import DATA_VARIABLE

_KERNEL = ("ipykernel.kernelapp", "ipykernel.debugger", "matplotlib_inline.backend_inline")
_LIBRARY = ("matplotlib.pyplot", "grilse.present.topics", "grilse.scorecard")


def _import() -> None:
    for name in (*_KERNEL, *_LIBRARY):
        importlib.import_module(name)


def _draw_a_chart() -> None:
    """The first chart loads the fonts and the SVG back end."""
    from grilse.present import style

    figure, (ax,) = style.panels()
    ax.plot([1, 2], label="Returns")
    style.legend(figure)
    style.Chart(figure, "").svg()


def _read_data() -> None:
    from grilse import inputs
    from grilse.assessment import _status

    _status.bundled_spread()  # which also reads the bundled tables that every river borrows
    inputs.coastline()
    inputs.load(data=json.loads(os.environ[DATA_VARIABLE]))


def _load_wording() -> None:
    """Every report has French in it, and names the versions of the packages."""
    from grilse.present import _closing, language

    language.bilingual(_closing.provenance_text, _closing.provenance({}, []))


gc.set_threshold(50_000)  # A kernel is short-lived, and figures make many small objects.
for _step in (_import, _draw_a_chart, _load_wording, _read_data):
    # Whatever fails here will fail again in the notebook that needs it, and be reported there.
    with suppress(Exception):
        _step()
gc.freeze()  # The collector would otherwise touch, and so copy, every shared page.
