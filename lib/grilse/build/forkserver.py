"""The process that kernels are forked from, on Linux. It has done the imports and read the data."""

import json
import multiprocessing
import os
import signal
import sys
import threading
from contextlib import suppress
from typing import Any

DATA_VARIABLE = "GRILSE_PRELOADED_DATA"


def is_usable() -> bool:
    """Windows cannot fork, and on macOS it is unsafe once system libraries are loaded."""
    return sys.platform == "linux" and os.environ.get("GRILSE_KERNELS") != "fresh"


def start(data: list[str]) -> None:
    """Begin importing the library and reading `data`, unless that is begun, and do not wait."""
    if not is_usable():
        return
    from multiprocessing import forkserver

    os.environ[DATA_VARIABLE] = json.dumps(data)
    forkserver.set_forkserver_preload(["grilse.build._preload"])
    with suppress(OSError):  # A kernel that cannot be forked is launched instead.
        forkserver.ensure_running()


class KernelProcess:
    """A forked kernel, with as much of `subprocess.Popen` as jupyter_client uses."""

    stdin = stdout = stderr = None

    def __init__(self, options: list[str]) -> None:
        context: Any = multiprocessing.get_context("forkserver")
        self._process = context.Process(target=_run_kernel, args=(options,))
        self._process.start()
        self.pid = self._process.pid

    def poll(self) -> int | None:
        return self._process.exitcode

    def wait(self) -> int | None:
        self._process.join()
        return self.poll()

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            os.kill(self.pid, number)

    def kill(self) -> None:
        self._process.kill()


def _run_kernel(options: list[str]) -> None:
    import numpy
    from ipykernel.kernelapp import IPKernelApp

    if sys.platform != "win32":
        os.setsid()  # So that what the notebook starts can be ended with it.
    worker = multiprocessing.parent_process()
    threading.Thread(target=_exit_with, args=(worker,), daemon=True).start()
    numpy.random.seed()  # Or every notebook would draw the same unseeded numbers.
    sys.argv[1:] = options
    IPKernelApp.launch_instance(options)


def _exit_with(worker: Any) -> None:
    """When the worker ends, end this kernel and whatever its notebook started."""
    worker.join()
    if sys.platform != "win32":
        os.killpg(0, signal.SIGKILL)
