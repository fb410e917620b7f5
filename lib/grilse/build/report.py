"""One report, from notebook to files: papermill executes it and nbconvert exports it.

The executed notebook is kept, so that a change of text, template or format only exports it again.
"""

import importlib
import json
import shutil
from pathlib import Path
from typing import Any

from grilse.build import export, forkserver
from grilse.build.jobs import Job
from grilse.build.output import read_json


def prepare_to_run(data: list[str]) -> None:
    """Load what running a notebook needs. The kernels' server comes first, and reads `data`."""
    forkserver.start(data)
    importlib.import_module("grilse.build.execute")


def make(job: Job, folder: Path, kept: Path) -> dict[str, Any]:
    """Write the job's report into an empty folder, and return its entry for the front page.

    The notebook is run only if the file `kept` does not hold it.
    """
    if job.text:
        from grilse.build.text import weave

        weave.check(job.text)
    executed = read_json(kept) or _run(job, kept)
    import nbformat  # Slow to import, so not before `prepare_to_run` has started the server.

    notebook = nbformat.from_dict(executed)
    if job.text:
        weave.add(notebook, job.text, job.language)
    nbformat.write(notebook, folder / "report.ipynb")
    unshown = export.write_report(
        notebook, folder, job.formats, job.word_template, job.notebook.parent
    )
    entry = {"name": job.name, "folder": job.folder, "formats": job.formats, "notes": unshown}
    # As plain JSON: to receive a NotebookNode, the build itself would have to import nbformat.
    return json.loads(json.dumps(export.describe(notebook) | entry))


def _run(job: Job, kept: Path) -> dict[str, Any]:
    """Execute the notebook, and keep it in place of the report's earlier one."""
    shutil.rmtree(kept.parent, ignore_errors=True)
    forkserver.start([])  # In case the build expected only to export.
    from grilse.build import execute

    notebook = execute.run(job)
    kept.parent.mkdir(parents=True, exist_ok=True)
    # Not nbformat.write, which sorts keys, and so would reorder the provenance.
    kept.write_text(json.dumps(notebook), encoding="utf-8")
    return notebook
