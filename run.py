"""Run grilse from this checkout, with nothing installed but Python 3.11 or later.

    python3 run.py build [ARGUMENTS]   make the reports, as `grilse build` does
    python3 run.py lab                 open the notebooks in JupyterLab
    python3 run.py test [ARGUMENTS]    run the tests
    python3 run.py benchmark           time the build against papermill and nbconvert
    python3 run.py setup               only make .venv

check, init, list and verify are passed to `grilse` too. The first run makes .venv and installs
the pinned packages into it, which takes a minute or two.
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
STAMP = VENV / "grilse-installed"

# Each job's arguments to Python, and where it runs (None: where the user is).
JOBS = {
    **{
        name: (["-P", "-m", "grilse", name], None)
        for name in ("build", "check", "init", "list", "verify")
    },
    "lab": (["-m", "jupyterlab", "--LabApp.default_url=/lab/tree/notebooks"], ROOT),
    "test": (["-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"], ROOT),
    "benchmark": (["-P", str(ROOT / "tests" / "benchmarks" / "build.py")], None),
}


def wanted() -> str:
    """Changes when the packages do, or when the checkout has moved."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    return hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()


def set_up() -> None:
    if PYTHON.exists() and STAMP.exists() and STAMP.read_text() == wanted():
        return
    print(f"Installing the pinned packages into {VENV} ...", file=sys.stderr, flush=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    try:
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
        subprocess.run([*pip, "--requirement", str(ROOT / "requirements.txt")], check=True)
        subprocess.run([*pip, "--no-deps", "--editable", str(ROOT)], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"Could not set up {VENV}: {error}\nCheck the connection and try again. "
            "On Debian or Ubuntu, Python also needs the python3-venv package."
        )
    STAMP.write_text(wanted())


def run(arguments: list[str], directory: "Path | None") -> int:
    os.environ["PATH"] = os.pathsep.join([str(SCRIPTS), os.environ.get("PATH", "")])
    os.chdir(directory or ".")
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows has no true exec. Ctrl-C reaches the job too, so wait while it tidies up.
    job = subprocess.Popen(command)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    return job.wait()


def main(job: str = "", *arguments: str) -> int:
    if job not in (*JOBS, "setup"):
        print(__doc__)
        return 0 if job in ("-h", "--help") else 2
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"grilse needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    set_up()
    if job == "setup":
        return 0
    command, directory = JOBS[job]
    return run([*command, *arguments], directory)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
