"""Whole builds of small notebooks, through the command line."""

import json
import os
import signal
import sys
import time

import psutil
import pytest

HTML = ("--format", "html")
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")

# With a file named `hold` beside it, the notebook starts a process of its own and never ends.
HOLD = """
if pathlib.Path("../hold").exists():
    import subprocess, sys
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"])
    pathlib.Path("../held").touch()
    time.sleep(300)
"""

# A sitecustomize.py that has jupyter_client's provisioner take its Windows branch. There it
# interrupts each kernel at shutdown, through an attribute that only its own launcher sets.
AS_ON_WINDOWS = """
import pathlib, types
from jupyter_client import win_interrupt
from jupyter_client.provisioning import local_provisioner

def launch_kernel(*arguments, launch=local_provisioner.launch_kernel, **options):
    process = launch(*arguments, **options)
    process.win32_interrupt_event = 0
    return process

local_provisioner.launch_kernel = launch_kernel
local_provisioner.sys = types.SimpleNamespace(platform="win32")
win_interrupt.send_interrupt = lambda _: pathlib.Path(__file__).with_name("interrupted").touch()
"""


def wait_until(condition):
    deadline = time.monotonic() + 240
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_failures_name_their_cause_and_stop_nothing_else(workspace):
    workspace.notebook("raises", "spawners = 0\neggs = 1 / spawners")
    workspace.notebook("refuses", "raise inputs.DataError('No counts before 1989.')")
    workspace.notebook("dies", "os._exit(1)")
    workspace.notebook("meddles", "import pandas\npandas.mark = mark = os.environ['MARK'] = 'x'")
    workspace.notebook(
        "good",
        "import pandas\n"
        "assert not (hasattr(pandas, 'mark') or 'mark' in globals() or 'MARK' in os.environ)",
    )
    workspace.notebook("mistypes", "%matplotlb inline")
    names = ("mistypes", "raises", "refuses", "dies", "meddles", "good")
    status, said = workspace.run("build", *names, "--jobs", "1", "-p", "release_mortality", "0.25")

    assert status == 1, said
    assert 'raises.ipynb, cell 5, under "The trial" (spawners = 0)' in said
    assert "eggs = 1 / spawners" in said
    assert "ZeroDivisionError" in said
    assert "refuses failed:\n    No counts before 1989.\n" in said
    assert "dies.ipynb, cell 5" in said
    assert "The kernel died" in said
    assert said.count("Line magic function `%matplotlb` not found") == 1
    assert "2 built, 4 failed" in said
    made = {path.name for path in workspace.reports.iterdir()}
    assert made == {".grilse", "index.html", "good", "meddles"}
    files = workspace.files("good")
    assert {"report.html", "report.pdf", "report.ipynb", "provenance.json"} <= set(files)
    assert b"release_mortality,0.25" in files["results.csv"]


@pytest.fixture
def interruptible():
    """Tests run as a background job ignore Ctrl-C, and a build started by them would too."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@posix_only
@pytest.mark.usefixtures("interruptible")
def test_a_report_outlasts_a_failed_an_interrupted_and_a_killed_rebuild(workspace):
    workspace.notebook("trial", HOLD)
    assert workspace.run("build", "trial", *HTML)[0] == 0
    good = workspace.files("trial")

    status, said = workspace.run("build", "trial", *HTML, PYTHONPROFILEIMPORTTIME="1")
    assert (status, "1 up to date" in said) == (0, True)
    assert "click" in said
    assert "pandas" not in said
    assert "nbformat" not in said

    (workspace.path / "hold").touch()
    for victim, number, expected in [
        ("build", signal.SIGINT, 130),
        ("build", signal.SIGKILL, -signal.SIGKILL),
        ("worker", signal.SIGKILL, 1),
    ]:
        build = workspace.start("build", "trial", *HTML, "--force")
        wait_until((workspace.path / "held").exists)
        (workspace.path / "held").unlink()
        family = psutil.Process(build.pid).children(recursive=True)
        [worker] = [child for child in psutil.Process(build.pid).children() if child.children()]
        (build if victim == "build" else worker).send_signal(number)
        said, _ = build.communicate()

        assert build.returncode == expected, said
        assert "Traceback" not in said
        wait_until(lambda family=family: all(map(has_ended, family)))
        assert workspace.files("trial") == good
    assert not (workspace.reports / ".grilse" / "staging").exists()


def test_two_builds_into_one_folder_take_turns(workspace):
    workspace.notebook("first")
    workspace.notebook("second")
    builds = [workspace.start("build", name, *HTML) for name in ("first", "second")]
    said = [build.communicate()[0] for build in builds]

    assert [build.returncode for build in builds] == [0, 0], said
    index = (workspace.reports / "index.html").read_text(encoding="utf-8")
    assert "first/report.html" in index
    assert "second/report.html" in index


def test_portable_kernels_use_this_python_and_give_the_same_bytes(workspace, tmp_path):
    spec = tmp_path / "jupyter" / "kernels" / "python3" / "kernel.json"
    spec.parent.mkdir(parents=True)
    spec.write_text(json.dumps({"argv": ["no-such-python"], "display_name": "", "language": ""}))
    workspace.notebook(
        "trial",
        f"import beside, sys\nassert sys.executable == {sys.executable!r}\n"
        "report.record('preloaded', float('grilse.build._preload' in sys.modules))\n"
        "report.table('counts', one.counts, 'Counts.', {'year': 'Year', 'small': 'Small'})",
    )
    (workspace.path / "notebooks" / "beside.py").touch()
    deep = tmp_path / ("too long for the path of a socket" * 4)
    deep.mkdir()
    ways = {"fresh": {"GRILSE_KERNELS": "fresh"}, "fallback": {"TMPDIR": str(deep)}, "usual": {}}
    made = {}
    for kernels, environment in ways.items():
        environment["JUPYTER_PATH"] = str(tmp_path / "jupyter")
        status, said = workspace.run("build", "trial", *HTML, "--force", **environment)
        assert status == 0, said
        made[kernels] = workspace.files("trial")

    assert made["fresh"]["tables/counts.csv"] == made["usual"]["tables/counts.csv"]
    assert b"preloaded,0" in made["fresh"]["results.csv"]
    assert b"preloaded,0" in made["fallback"]["results.csv"]
    assert (b"preloaded,1" in made["usual"]["results.csv"]) == (sys.platform == "linux")


def test_a_kernel_can_be_shut_down_as_on_windows(workspace, tmp_path):
    site = tmp_path / "site"
    site.mkdir()
    (site / "sitecustomize.py").write_text(AS_ON_WINDOWS)
    path = os.pathsep.join(filter(None, [str(site), os.environ.get("PYTHONPATH")]))
    workspace.notebook("trial")
    status, said = workspace.run("build", "trial", *HTML, GRILSE_KERNELS="fresh", PYTHONPATH=path)

    assert status == 0, said
    assert (site / "interrupted").exists()
    assert b"release_mortality,0.1" in workspace.files("trial")["results.csv"]


def test_a_real_report_is_the_same_with_either_kind_of_kernel(workspace):
    made = {}
    for kernels in ("forked", "fresh"):
        arguments = ("build", "--river", "Middle Brook", *HTML, "--force")
        status, said = workspace.run(*arguments, GRILSE_KERNELS=kernels)
        assert status == 0, said
        made[kernels] = workspace.files("rivers/middle-brook")
    compared = [name for name in made["forked"] if name.endswith((".csv", ".svg", ".html"))]
    assert len(compared) > 15 and set(made["forked"]) == set(made["fresh"])
    assert [name for name in compared if made["forked"][name] != made["fresh"][name]] == []


@pytest.mark.parametrize("kernels", ["forked", "fresh"])
def test_plots_are_shown_and_an_expected_error_stops_nothing(workspace, kernels):
    path = workspace.notebook(
        "trial",
        "import pandas, matplotlib.pyplot as plt\nplt.plot([1, 3, 2])\nplt.show()\n"
        "pandas.Series([1, 3, 2]).plot()\n1 / 0",
    )
    notebook = json.loads(path.read_bytes())
    notebook["cells"][4]["metadata"]["tags"] = ["raises-exception"]
    path.write_text(json.dumps(notebook))
    status, said = workspace.run("build", "trial", *HTML, GRILSE_KERNELS=kernels)

    assert status == 0, said
    files = workspace.files("trial")
    assert files["report.html"].count(b"<img") == 2
    assert b"ZeroDivisionError: division by zero" in files["report.html"]
