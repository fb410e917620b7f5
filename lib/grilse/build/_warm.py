"""What a kernel's process does before it has a notebook, while the build does other things."""

import gc
import importlib
import json
import os
import sys
from contextlib import suppress

DATA_VARIABLE = "GRILSE_PRELOADED_DATA"
_KERNEL = ("ipykernel.kernelapp", "ipykernel.debugger", "matplotlib_inline.backend_inline")
_LIBRARY = ("matplotlib.pyplot", "grilse.present.topics", "grilse.scorecard")


def up(*, for_many: bool) -> None:
    """With `for_many` kernels to be forked, do too what each would do in its first cells."""
    gc.disable()
    # Nobody will debug or complete a line here, and the kernel does without these slow imports.
    sys.modules.update(dict.fromkeys(("debugpy", "jedi")))  # type: ignore[arg-type]
    for step in (_import, _draw_a_chart, _read_data) if for_many else (_import,):
        # Whatever fails here will fail again in the notebook that needs it, and be reported there.
        with suppress(Exception):
            step()
    del sys.modules["debugpy"], sys.modules["jedi"]
    gc.freeze()  # The collector would otherwise touch, and so copy, every shared page.
    gc.set_threshold(50_000)  # A kernel is short-lived, and figures make many small objects.
    gc.enable()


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

    inputs.coastline()
    inputs.load(data=json.loads(os.environ[DATA_VARIABLE]))
