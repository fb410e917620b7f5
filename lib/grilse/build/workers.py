"""Worker processes, which keep papermill and the exporters loaded from one report to the next.

The standard pools will not do: one killed worker breaks a whole ProcessPoolExecutor, and neither
pool ends what its workers have started.
"""

import gc
import multiprocessing
import os
import pkgutil
import signal
import sys
import tempfile
import threading
import traceback
from collections.abc import Iterable, Iterator
from contextlib import suppress
from multiprocessing import connection
from pathlib import Path
from typing import Any, NamedTuple, Self

import psutil

from grilse.build import forkserver, interrupts
from grilse.build.jobs import NotebookError
from grilse.errors import InputError

_ENVIRONMENT = {
    # The workers fill the cores; and a process with threads cannot safely be forked.
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    "PYTHONSAFEPATH": "1",
    "JPY_PARENT_PID": "0",
}


class Call(NamedTuple):
    """`function` is written "module:name", so that only the worker need import it."""

    function: str
    arguments: tuple[Any, ...]


class Workers:
    """Up to `limit` processes, started as they are needed and ended on leaving the block."""

    def __init__(self, limit: int, data: list[str]) -> None:
        self._limit = limit
        self._data = data
        self._all: list[_Worker] = []
        self._scratch = tempfile.TemporaryDirectory(prefix="grilse", ignore_cleanup_errors=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with interrupts.deferred():
            for worker in self._all:
                worker.dismiss()
            for worker in self._all:
                worker.join()
            self._scratch.cleanup()

    def hire(self, count: int) -> None:
        """Have `count` workers starting up, or as many as are allowed."""
        while len(self._all) < min(count, self._limit):
            scratch = tempfile.mkdtemp(prefix="", dir=self._scratch.name)
            with interrupts.ctrl_c_ignored():
                self._all.append(_Worker(Path(scratch), self._data))

    def run(self, calls: Iterable[Call]) -> Iterator[tuple[Call, Any]]:
        """Each call with its result, or with its exception, in the order that they finish."""
        waiting = list(calls)
        busy: dict[Any, tuple[_Worker, Call]] = {}
        finished: list[tuple[Call, Any]] = []
        while waiting or busy or finished:
            self.hire(len(waiting) + len(busy))
            for worker in self._all:
                if waiting and worker.pipe not in busy:
                    busy[worker.pipe] = worker, waiting.pop(0)
                    worker.send(busy[worker.pipe][1])
            yield from finished
            ready = connection.wait(list(busy), timeout=0.5) if busy else []
            finished = [self._collect(*busy.pop(pipe)) for pipe in ready]

    def _collect(self, worker: "_Worker", call: Call) -> tuple[Call, Any]:
        try:
            return call, worker.pipe.recv()
        except (EOFError, OSError):
            worker.dismiss()
            worker.join()
            self._all.remove(worker)
            return call, NotebookError(f"The process that was making it died. {worker.last_words}")


class _Worker:
    def __init__(self, scratch: Path, data: list[str]) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, their_pipe = context.Pipe()
        their_lifeline, self._lifeline = context.Pipe(duplex=False)
        self._log = scratch / "log"
        self._log.touch()
        arguments = (their_pipe, their_lifeline, self._log, data)
        self._process = context.Process(target=_serve, args=arguments)
        self._process.start()
        their_pipe.close()
        their_lifeline.close()

    @property
    def last_words(self) -> str:
        return "".join(self._log.read_text(errors="replace").strip().splitlines()[-1:])

    def send(self, call: Call) -> None:
        with suppress(OSError):  # Its death is noticed when the answer is due.
            self.pipe.send(call)

    def dismiss(self) -> None:
        self._lifeline.close()

    def join(self) -> None:
        self._process.join(timeout=10)
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _serve(pipe: Any, lifeline: Any, log: Path, data: list[str]) -> None:
    _settle_in(log)
    threading.Thread(target=_end_when_cut, args=(lifeline,), daemon=True).start()
    with suppress(OSError):
        forkserver.start(data)
    gc.set_threshold(50_000)  # Imports make many objects, and none of them garbage.
    # With JupyterLab installed, nbformat would spend a second on this grammar and never use it.
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    with suppress(Exception):  # Begin on the imports now; a failure is reported by the first call.
        pkgutil.resolve_name("grilse.build.execute")
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_answer(pipe.recv()))
    threading.Event().wait()  # The build has gone, and `_end_when_cut` is ending this process.


def _settle_in(log: Path) -> None:
    """Leave Ctrl-C and the terminal to the build, and keep temporary files where it will tidy."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.setpgrp()
    with log.open("ab") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    tempfile.tempdir = str(log.parent)
    # With its own IPYTHONDIR, the user's start-up files have no say in a report.
    os.environ.update(_ENVIRONMENT, IPYTHONDIR=str(log.parent))


def _answer(call: Call) -> Any:
    try:
        return pkgutil.resolve_name(call.function)(*call.arguments)
    except (InputError, NotebookError) as error:
        return error
    except Exception:
        return NotebookError(traceback.format_exc(limit=-2).strip())


def _end_when_cut(lifeline: Any) -> None:
    """The lifeline closes when the build finishes, is interrupted or is itself killed."""
    with suppress(EOFError, OSError):
        lifeline.recv()
    # Youngest first, so that each still has a parent to reap it.
    for process in reversed(psutil.Process().children(recursive=True)):
        with suppress(psutil.Error):
            process.kill()
            process.wait(timeout=0.2)
    os._exit(0)
