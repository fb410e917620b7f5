"""The processes that kernels come from: a fork server, or else one that stands by."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from typing import Any

from grilse.build._warm import DATA_VARIABLE

_standing_by: list[subprocess.Popen] = []


def is_usable() -> bool:
    """Windows cannot fork, and on macOS it is unsafe once system libraries are loaded."""
    return sys.platform == "linux" and os.environ.get("GRILSE_KERNELS") != "fresh"


def start(data: list[str]) -> None:
    """Begin importing the library and reading `data`, without waiting for either."""
    if not is_usable():
        _standing_by.append(standby())
        return
    from multiprocessing import forkserver

    os.environ[DATA_VARIABLE] = json.dumps(data)
    forkserver.set_forkserver_preload(["grilse.build._preload"])
    forkserver.ensure_running()


def standby() -> subprocess.Popen:
    """A process that becomes a kernel when told its folder and options; one begun early, if any."""
    if _standing_by:
        return _standing_by.pop()
    # Its own session, so that what the notebook starts can be ended with it. Windows ignores this.
    return subprocess.Popen(
        [sys.executable, "-m", "grilse.build._standby"],
        stdin=subprocess.PIPE,
        start_new_session=True,
        env=os.environ | {"JPY_PARENT_PID": str(os.getpid() if os.name == "posix" else 0)},
    )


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
