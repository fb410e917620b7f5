"""A new IPython kernel for each notebook, on this Python whatever kernelspecs the user has.

`Forked` copies a process that has done the imports and runs no notebook itself. `Spawned` is a
process of its own, which may have begun on them early. `Fresh` starts a kernel in the ordinary way.
"""

import asyncio
import json
import multiprocessing
import os
import sys
import tempfile
import uuid
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

import zmq
from jupyter_client.asynchronous import AsyncKernelClient
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_client.provisioning import LocalProvisioner

from grilse.build import forkserver

_LAUNCHER = [sys.executable, "-m", "ipykernel_launcher"]
_OPTIONS = [
    *("-f", "{connection_file}"),
    "--HistoryManager.enabled=False",
    # A notebook may import a module that lies beside it, but that never hides a library.
    "--IPKernelApp.exec_lines=__import__('sys').path.append('')",
    # matplotlib was imported before there was a shell to show its plots in.
    "--IPKernelApp.matplotlib=inline",
    # A report shows a whole DataFrame, where JupyterLab would cut it short.
    "--IPKernelApp.exec_lines=__import__('pandas').set_option("
    "'display.max_rows', None, 'display.max_columns', None, 'display.max_colwidth', None)",
    "--InteractiveShell.colors=nocolor",
    "--InteractiveShell.xmode=Plain",
]


class _Client(AsyncKernelClient):
    """The stock client, less a fifth of a second of waiting for silence at each start."""

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        manager: Any = self.parent
        async with asyncio.timeout(timeout):
            while await manager.is_alive():
                request = self.kernel_info()
                # Output is lost until its channel connects, so wait to hear on that channel.
                with suppress(Empty):
                    while True:
                        message = await self.get_iopub_msg(timeout=0.5)
                        if message["parent_header"].get("msg_id") == request:
                            return
        raise RuntimeError("The kernel died on starting")


class Fresh(AsyncKernelManager):
    @property
    def kernel_spec(self) -> KernelSpec:
        return KernelSpec(argv=_LAUNCHER + _OPTIONS, language="python", display_name="Python 3")

    def client(self, **kwargs: Any) -> Any:
        self.client_factory = _Client
        client = super().client(**kwargs)
        client.context.setsockopt(zmq.RECONNECT_IVL, 10)
        return client


class Spawned(Fresh):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.provisioner = _Launcher(kernel_spec=self.kernel_spec, parent=self)

    def launch(self, options: list[str]) -> Any:
        process = forkserver.standby()
        assert process.stdin
        process.stdin.write(json.dumps([str(Path.cwd()), options]).encode() + b"\n")
        process.stdin.close()
        return process


class Forked(Spawned):
    def __init__(self, **kwargs: Any) -> None:
        # Sockets in a private folder, unlike ports, cannot be taken by another kernel.
        sockets = Path(tempfile.gettempdir(), uuid.uuid4().hex[:8])
        super().__init__(transport="ipc", ip=str(sockets), **kwargs)

    def launch(self, options: list[str]) -> Any:
        return _ForkedProcess(options)


class _Launcher(LocalProvisioner):
    parent: Any
    process: Any
    pid: Any
    pgid: Any

    async def launch_kernel(self, cmd: list[str], **kwargs: Any) -> Any:
        self.process = self.parent.launch(cmd[len(_LAUNCHER) :])
        self.pid = self.process.pid
        self.pgid = self.pid if os.name == "posix" else None
        return self.connection_info

    async def kill(self, restart: bool = False) -> None:
        await super().kill(restart)
        if self.process:
            self.process.wait()  # Or the manager would poll for it, a tenth of a second later.


class _ForkedProcess:
    """As much of `subprocess.Popen` as a provisioner uses."""

    stdin = stdout = stderr = None

    def __init__(self, options: list[str]) -> None:
        context = multiprocessing.get_context("forkserver")
        self._process = context.Process(target=forkserver.run_kernel, args=(options,))
        self._process.start()
        self.pid: Any = self._process.pid
        self.kill = self._process.kill

    def poll(self) -> int | None:
        return self._process.exitcode

    def wait(self) -> int | None:
        self._process.join()
        return self.poll()

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            os.kill(self.pid, number)
