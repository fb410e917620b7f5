"""A new IPython kernel for each notebook, on this Python whatever kernelspecs the user has.

`Fresh` has jupyter_client launch it, which works on every system. `Forked` is quicker, as it copies
a process that has done the imports, but is only for Linux.
"""

import sys
import tempfile
import uuid
from pathlib import Path
from typing import Any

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
    # A forked kernel imported matplotlib before there was a shell to show its plots in.
    "--IPKernelApp.matplotlib=inline",
    # A report shows a whole DataFrame, where JupyterLab would cut it short.
    "--IPKernelApp.exec_lines=__import__('pandas').set_option("
    "'display.max_rows', None, 'display.max_columns', None, 'display.max_colwidth', None)",
    "--InteractiveShell.colors=nocolor",
    "--InteractiveShell.xmode=Plain",
]


class Fresh(AsyncKernelManager):
    @property
    def kernel_spec(self) -> KernelSpec:
        return KernelSpec(argv=_LAUNCHER + _OPTIONS, language="python", display_name="Python 3")


class Forked(Fresh):
    def __init__(self, **kwargs: Any) -> None:
        # Sockets in a private folder, unlike ports, cannot be taken by another kernel.
        sockets = Path(tempfile.gettempdir(), uuid.uuid4().hex[:8])
        super().__init__(transport="ipc", ip=str(sockets), **kwargs)
        self.provisioner = _ForkProvisioner(kernel_spec=self.kernel_spec, parent=self)


class _ForkProvisioner(LocalProvisioner):
    process: Any
    pid: Any
    pgid: Any

    async def launch_kernel(self, cmd: list[str], **kwargs: Any) -> Any:
        self.process = forkserver.KernelProcess(cmd[len(_LAUNCHER) :])
        self.pid = self.pgid = self.process.pid
        return self.connection_info
