"""Stopping a build cleanly, whether by Ctrl-C, by `kill` or by closing the terminal."""

import signal
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")  # The last is Ctrl-Break, on Windows.
_SIGNALS = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]


def as_ctrl_c() -> AbstractContextManager[None]:
    """Have each of these signals raise KeyboardInterrupt, so that all are cleaned up alike."""
    return _handled_by(signal.default_int_handler)


def ctrl_c_ignored() -> AbstractContextManager[None]:
    """A process started in this block ignores Ctrl-C from its first moment, except on Windows."""
    return _handled_by(signal.SIG_IGN, [signal.SIGINT])


@contextmanager
def deferred() -> Iterator[None]:
    """Put off an interruption until the block has run."""
    caught: list[int] = []
    with _handled_by(lambda number, _frame: caught.append(number)):
        yield
    if caught:
        raise KeyboardInterrupt


@contextmanager
def _handled_by(handler: Any, signals: list[Any] = _SIGNALS) -> Iterator[None]:
    in_main_thread = threading.current_thread() is threading.main_thread()
    # A signal that is ignored, as under nohup, stays so.
    numbers = [n for n in signals if in_main_thread and signal.getsignal(n) != signal.SIG_IGN]
    before = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, previous in before.items():
            signal.signal(number, previous)
