"""Run grilse from this checkout, with nothing installed but Python 3.11 or later.

    python3 run.py build [ARGUMENTS]   make the reports, as `grilse build` does
    python3 run.py lab                 open the notebooks in JupyterLab
    python3 run.py test [ARGUMENTS]    run the tests; with -m "not slow", only the quick ones
    python3 run.py benchmark           time the build against papermill and nbconvert
    python3 run.py setup               only make .venv, with everything

check, init, list and verify are passed to `grilse` too. The first run makes .venv and installs
into it the pinned packages that the job needs.
"""

import functools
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

# A file's tests share a process, and so their fixtures. tests/conftest.py puts the files in order.
PARALLEL = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile", "--no-loadscope-reorder"]
# Each job's arguments to Python, and where it runs (None: where the user is).
JOBS = {
    **{
        name: (["-P", "-m", "grilse", name], None)
        for name in ("build", "check", "init", "list", "verify")
    },
    "lab": (["-m", "jupyterlab", "--LabApp.default_url=/lab/tree/notebooks"], ROOT),
    "test": (["-m", "pytest", *PARALLEL], ROOT),
    "benchmark": (["-P", str(ROOT / "tests" / "benchmarks" / "build.py")], None),
}


def packages(job: str) -> set[str]:
    """What a job needs. JupyterLab and the test tools are most of the download."""
    import tomllib  # not at the top, so that an older Python reaches its message

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    if job in ("test", "setup"):
        return {*project["dependencies"], *project["optional-dependencies"]["test"]}
    return {name for name in project["dependencies"] if job == "lab" or "jupyterlab" not in name}


def recipe() -> str:
    """Changes when the pins do, or when the checkout has moved."""
    files = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    return hashlib.sha256(files + os.fsencode(ROOT)).hexdigest()


def set_up(job: str) -> None:
    stamp = STAMP.read_text().splitlines() if PYTHON.exists() and STAMP.exists() else []
    had = set(stamp[1:]) if stamp[:1] == [recipe()] else set()
    if (needed := packages(job)) <= had:
        return
    print(f"Installing what `{job}` needs into {VENV} ...", file=sys.stderr, flush=True)
    try:
        if not stamp:
            venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
        # By relative paths, as uv splits that of the constraints at any space.
        for arguments in (["-c", "requirements.txt", *sorted(needed)], ["--no-deps", "-e", "."]):
            if not (has_uv() and python("uv", "pip", "install", *arguments) == 0):
                python("pip", "install", *arguments, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"Could not set up {VENV}: {error}\nCheck the connection and try again. "
            "On Debian or Ubuntu, Python also needs the python3-venv package."
        )
    STAMP.write_text("\n".join([recipe(), *sorted(had | needed)]))


@functools.cache
def has_uv() -> bool:
    """uv is several times quicker than pip, but would not know of an index set for pip."""
    settings = subprocess.run([PYTHON, "-m", "pip", "config", "list"], capture_output=True).stdout
    if b".index-url" in settings or b".no-index" in settings:
        return False
    return python("pip", "install", "--quiet", "uv") == 0


def python(module: str, *arguments: str, check: bool = False) -> int:
    """Run an installer in .venv. Its progress goes to stderr, so a job's own output stays clean."""
    options = {
        "PIP_DISABLE_PIP_VERSION_CHECK": "1",
        "UV_PYTHON": str(PYTHON),
        "UV_LINK_MODE": "copy",
        # Compiling is most of an install's time, so it is left to the first import if that may.
        "UV_COMPILE_BYTECODE": "1" if sys.dont_write_bytecode else "0",
    }
    command = [str(PYTHON), "-m", module, *arguments]
    return subprocess.run(
        command, cwd=ROOT, env=os.environ | options, stdout=sys.stderr, check=check
    ).returncode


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
    set_up(job)
    if job == "setup":
        return 0
    command, directory = JOBS[job]
    return run([*command, *arguments], directory)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
