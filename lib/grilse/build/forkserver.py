"""The process that kernels are forked from, and what a forked kernel does first."""

import json
import multiprocessing
import os
import signal
import sys
import threading
from typing import Any

DATA_VARIABLE = "GRILSE_PRELOADED_DATA"


def is_usable() -> bool:
    """Windows cannot fork, and on macOS it is unsafe once system libraries are loaded."""
    return sys.platform == "linux" and os.environ.get("GRILSE_KERNELS") != "fresh"


def start(data: list[str]) -> None:
    """Begin importing the library and reading `data`, without waiting for either."""
    from multiprocessing import forkserver

    os.environ[DATA_VARIABLE] = json.dumps(data)
    forkserver.set_forkserver_preload(["grilse.build._preload"])
    forkserver.ensure_running()


def run_kernel(options: list[str]) -> None:
    import numpy
    from ipykernel.kernelapp import IPKernelApp

    os.setsid()  # So that what the notebook starts can be ended with it.
    threading.Thread(
        target=_end_with, args=(multiprocessing.parent_process(),), daemon=True
    ).start()
    numpy.random.seed()  # Or every notebook would draw the same unseeded numbers.
    sys.argv[1:] = options
    IPKernelApp.launch_instance(options)


def _end_with(worker: Any) -> None:
    worker.join()
    os.killpg(0, signal.SIGKILL)
