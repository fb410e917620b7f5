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

from grilse._project import IN_BUILD
from grilse.build import interrupts
from grilse.build.jobs import NotebookError
from grilse.errors import InputError

_ENVIRONMENT = {
    # The workers fill the cores; and a process with threads cannot safely be forked.
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    IN_BUILD: "1",
    "PYTHONSAFEPATH": "1",
    "JPY_PARENT_PID": "0",  # Or kernels would inherit the parent PID that JupyterLab set.
    "PYDEVD_DISABLE_FILE_VALIDATION": "1",  # Keeps a warning from the debugger out of the log.
}
_MOST_ON_WINDOWS = 61  # Windows cannot wait on many more pipes at once.


class Call(NamedTuple):
    """`function` is written "module:name", so that only the worker need import it."""

    function: str
    arguments: tuple[Any, ...]


class Workers:
    """Up to `limit` processes, started as they are needed and ended on leaving the block.

    Each begins by making the call `prepare`, so as to be ready for its first real one.
    """

    def __init__(self, limit: int, prepare: Call) -> None:
        self._limit = min(limit, _MOST_ON_WINDOWS) if sys.platform == "win32" else limit
        self._prepare = prepare
        # Linux keeps freed memory for each thread, unless a process is started with this.
        os.environ.setdefault("MALLOC_ARENA_MAX", "1")
        self._all: list[_Worker] = []
        self._scratch = tempfile.TemporaryDirectory(prefix="grilse", ignore_cleanup_errors=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with interrupts.deferred():
            for worker in self._all:
                worker.stop()
            for worker in self._all:
                worker.join()
            self._scratch.cleanup()

    def start_workers(self, count: int) -> None:
        """Have `count` workers starting up, or as many as are allowed."""
        while len(self._all) < min(count, self._limit):
            scratch = tempfile.mkdtemp(prefix="", dir=self._scratch.name)
            with interrupts.ctrl_c_ignored():
                self._all.append(_Worker(Path(scratch), self._prepare))

    def run(self, calls: Iterable[Call]) -> Iterator[tuple[Call, Any]]:
        """Each call with its result, or with its exception, in the order that they finish."""
        waiting = list(calls)
        busy: dict[Any, tuple[_Worker, Call]] = {}
        finished: list[tuple[Call, Any]] = []
        while waiting or busy or finished:
            self.start_workers(len(waiting) + len(busy))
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
            worker.stop()
            worker.join()
            self._all.remove(worker)
            return call, NotebookError(f"The process that was making it died. {worker.last_logged}")


class _Worker:
    """A process that takes calls through `pipe`, and exits when a second pipe is closed."""

    def __init__(self, scratch: Path, prepare: Call) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, child_pipe = context.Pipe()
        child_stop_pipe, self._stop_pipe = context.Pipe(duplex=False)
        self._log = scratch / "log"
        self._log.touch()
        arguments = (child_pipe, child_stop_pipe, self._log, prepare)
        self._process = context.Process(target=_serve, args=arguments)
        self._process.start()
        child_pipe.close()
        child_stop_pipe.close()

    @property
    def last_logged(self) -> str:
        """The last line that the worker or its kernel printed."""
        lines = self._log.read_text(encoding="utf-8", errors="replace").strip().splitlines()
        return lines[-1] if lines else ""

    def send(self, call: Call) -> None:
        with suppress(OSError):  # If it has died, that is noticed when the result is due.
            self.pipe.send(call)

    def stop(self) -> None:
        self._stop_pipe.close()

    def join(self) -> None:
        self._process.join(timeout=10)
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _serve(pipe: Any, stop_pipe: Any, log: Path, prepare: Call) -> None:
    _isolate(log)
    threading.Thread(target=_exit_when_closed, args=(stop_pipe,), daemon=True).start()
    gc.set_threshold(50_000)  # Imports make many objects, and none of them garbage.
    _result(prepare)  # Whatever fails here fails again in the first call, which reports it.
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_result(pipe.recv()))
    threading.Event().wait()  # The build has gone, and `_exit_when_closed` is ending this process.


def _isolate(log: Path) -> None:
    """Ignore Ctrl-C, send output to the log, and put temporary files in the build's folder."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.setpgrp()
    # On Windows the old streams can write only to a console, so they are replaced too.
    sys.stdout = sys.stderr = log.open("a", buffering=1, encoding="utf-8", errors="replace")
    for descriptor in (1, 2):
        os.dup2(sys.stdout.fileno(), descriptor)
    tempfile.tempdir = str(log.parent)
    # With its own IPYTHONDIR, the user's start-up files have no say in a report.
    os.environ.update(_ENVIRONMENT, IPYTHONDIR=str(log.parent))


def _result(call: Call) -> Any:
    try:
        return pkgutil.resolve_name(call.function)(*call.arguments)
    except (InputError, NotebookError) as error:
        return error
    except Exception:
        return NotebookError(traceback.format_exc(limit=-2).strip())


def _exit_when_closed(stop_pipe: Any) -> None:
    """The pipe closes when the build finishes, is interrupted or is itself killed."""
    with suppress(EOFError, OSError):
        stop_pipe.recv()
    # Youngest first, so that each still has a parent to reap it.
    for process in reversed(psutil.Process().children(recursive=True)):
        with suppress(psutil.Error):
            process.kill()
            process.wait(timeout=0.2)
    os._exit(0)
