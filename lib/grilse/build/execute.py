"""Executing a notebook with papermill, and saying where and why it failed."""

import re
from concurrent.futures import Executor, ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode

from grilse.build import export, forkserver, kernels
from grilse.build.jobs import Job, NotebookError
from grilse.errors import InputError

_START_SECONDS = 120


def run(job: Job) -> NotebookNode:
    # While the kernel works, this process would only wait: it makes a start on the export.
    with ThreadPoolExecutor(1) as meanwhile:
        notebook = _execute(job, meanwhile)
    notebook.metadata.papermill.input_path = job.notebook.name
    return notebook


class _Position:
    """How far a notebook has got, in terms that a person can find in JupyterLab."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.started = False
        self._number = 0
        self._section = self._first_line = ""
        self.reply: dict[str, Any] = {}

    def advance(self, cell: NotebookNode, **_: Any) -> None:
        self._number += "injected-parameters" not in cell.metadata.get("tags", [])
        self._first_line = cell.source.strip().partition("\n")[0]
        if cell.cell_type == "markdown" and (found := re.findall("^#+ (.+)", cell.source, re.M)):
            self._section = f', under "{found[-1]}"'

    def fail(self, cell: NotebookNode, execute_reply: dict[str, Any], **_: Any) -> None:
        """Record the kernel's error reply, since a mistyped magic leaves no error in the cell."""
        self.reply = execute_reply["content"]
        if "raises-exception" in cell.metadata.get("tags", []):
            # Its author expects the error, which papermill would raise again if it were left.
            cell.outputs = [output for output in cell.outputs if output.output_type != "error"]
            text = "{ename}: {evalue}".format(**self.reply)
            cell.outputs.append(nbformat.v4.new_output("stream", name="stdout", text=text))

    def __str__(self) -> str:
        return f"{self.path.name}, cell {self._number}{self._section} ({self._first_line})"


def _execute(job: Job, meanwhile: Executor) -> NotebookNode:
    """Run the notebook, trying again if its kernel fails to start but never once it has."""
    first = kernels.Forked if forkserver.is_usable() else kernels.Fresh
    for manager in (first, kernels.Fresh, kernels.Fresh):
        position = _Position(job.notebook)
        try:
            return _papermill(job, manager, position, meanwhile)
        except papermill.PapermillExecutionError as error:
            # An InputError, of whatever class, shows its message in place of a traceback.
            if error.traceback and error.traceback == error.evalue.splitlines():
                raise InputError(error.evalue) from None
            raise NotebookError(f"{position}\n{_cause(error, position.reply)}") from None
        except DeadKernelError:
            raise NotebookError(
                f"{position}\nThe kernel died: it was killed, crashed or ran out of memory."
            ) from None
        except Exception as error:
            if position.started:
                raise
            failure = error
    raise NotebookError(f"{job.notebook.name} could not be started: {failure!r}")


def _papermill(
    job: Job, manager: type[kernels.Fresh], position: _Position, meanwhile: Executor
) -> NotebookNode:
    def start(**_: Any) -> None:
        position.started = True
        meanwhile.submit(export.warm_up, job.formats, job.notebook, job.language)

    def prepare(cell: NotebookNode, **_: Any) -> None:
        meanwhile.submit(export.prepare, list(cell.outputs))

    return papermill.execute_notebook(
        str(job.notebook).replace("{", "{{").replace("}", "}}"),  # papermill formats the path.
        None,
        parameters=job.values,
        cwd=job.directory,
        kernel_name="python3",
        language="python",
        kernel_manager_class=manager,
        start_timeout=_START_SECONDS,
        shutdown_kernel="immediate",
        progress_bar=False,
        request_save_on_cell_execute=False,
        record_timing=False,
        iopub_timeout=_START_SECONDS,
        on_notebook_start=start,
        on_cell_executed=prepare,
        on_cell_start=position.advance,
        on_cell_error=position.fail,
    )


def _cause(error: papermill.PapermillExecutionError, reply: dict[str, Any]) -> str:
    """The exception, after the line of the cell that led to it and the line that raised it."""
    text = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback))
    frames = re.findall(r"^  (?:Cell|File) .*\n    .*", text, re.M)
    ends = dict.fromkeys(frames[:1] + frames[-1:])
    return "\n".join([*ends, "{ename}: {evalue}".format(**vars(error) | reply)])
