"""What a Mac or Windows lacks or limits, simulated on a workflow of tiny notebooks."""

import errno
import os
import shutil
import subprocess
import sys

import matplotlib
import pytest
from support.projects import ROOT, Project

import gapcore as gc
from gapcore.errors import InputError
from gapcore.results.style import save_figure
from gapcore.workflow import folder as copies

SNAKEFILE = """
include: "workflow/rules/common.smk"

onstart:
    project.lock()

use rule notebook_job as tiny with:
    input: code("tiny", uses=[]),
    output: out="results/{n,[0-9]}.txt",
    log: "results/{n,[0-9]}.log",

rule nothing:
    output: touch("results/nothing"),
"""
NOTEBOOK = """
# %% tags=["parameters"]
out = None

# %%
import os, pathlib, sys, time
import matplotlib, numba

assert os.environ["PYTHONHASHSEED"] == "0"
assert not get_ipython().kernel._darwin_app_nap
assert matplotlib.rcParams["axes.facecolor"] == "white"
if out == "results/0.txt":
    assert numba.njit(lambda: 1)() == 1  # takes the compiler's lock

# Stay until as many jobs have started as are meant to run together.
pathlib.Path(out + ".started").touch()
together, deadline = int(os.environ.get("TOGETHER", 1)), time.monotonic() + 120
while len(list(pathlib.Path("results").glob("*.started"))) < together:
    assert time.monotonic() < deadline
    time.sleep(0.1)
pathlib.Path(out).write_text("forked" if "scipy.stats" in sys.modules else "ordinary")
"""
LIKE_WINDOWS = """
import os, sys
import psutil  # needs `resource` on Linux only
sys.modules["fcntl"] = sys.modules["resource"] = None
del os.fork
"""
FORK_REFUSED = """
import os
from gapcore.workflow import kernel_server
def fork():
    raise PermissionError(1, "Operation not permitted")
os.fork, kernel_server._preload = fork, lambda: None
kernel_server.serve()
"""
FEW_FILES = """
import resource
resource.setrlimit(resource.RLIMIT_NOFILE, (256, {hard}))
"""
TEN_PLACES = """
import contextlib, os
from gapcore.workflow.kernels import kernel_place
with contextlib.ExitStack() as places:
    for job in range(10):
        places.enter_context(kernel_place())
        files = [os.dup(0) for file in range(32)]
"""


def tiny_project(folder):
    project = Project.create(folder, studies=[])
    (folder / "Snakefile").write_text(SNAKEFILE)
    (folder / "notebooks/tiny.py").write_text(NOTEBOOK)
    (folder / "matplotlibrc").write_text("axes.facecolor: black")
    return project


def run_jobs(project, count, system, **env):
    """Run jobs on 10 cores, each process after the code `system`; returns output and kernels."""
    site = project.folder / "site"
    site.mkdir()
    (site / "sitecustomize.py").write_text(system)
    env["PYTHONPATH"] = os.pathsep.join([str(site), str(ROOT / "src")])
    targets = [f"results/{number}.txt" for number in range(count)]
    output = project.run(*targets, cores=10, env=env)
    return output, {(project.folder / target).read_text() for target in targets}


@pytest.fixture
def no_symlinks(monkeypatch):
    def refuse(*arguments, **keys):
        raise OSError(errno.EPERM, "A required privilege is not held by the client")

    monkeypatch.setattr(os, "symlink", refuse)


def python(code, given=""):
    done = subprocess.run(
        [sys.executable, "-c", code], input=given, capture_output=True, text=True, timeout=120
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_default_limit_of_macos_is_raised_so_that_ten_jobs_need_not_wait():
    python(FEW_FILES.format(hard=1024) + TEN_PLACES)


def test_ten_cores_work_with_a_fixed_limit_of_256_files_and_a_long_tmpdir(tmp_path):
    (long := tmp_path / ("long" * 30)).mkdir()
    project, system = tiny_project(tmp_path), FEW_FILES.format(hard=256)
    output, kernels = run_jobs(project, 10, system, TOGETHER="4", TMPDIR=str(long))
    assert kernels == {"forked"} and output.count("the system allows 256 open files") == 1


def test_the_workflow_runs_without_fork_fcntl_and_symlinks(tmp_path, no_symlinks):
    output, kernels = run_jobs(tiny_project(tmp_path), 1, LIKE_WINDOWS)
    assert kernels == {"ordinary"}
    assert "workflow specific profile" in output and "warning: " not in output


def test_a_server_that_may_not_fork_asks_for_ordinary_kernels():
    assert python(FORK_REFUSED, "first.json\nsecond.json\n") == "0\n0\n"


def test_a_missing_profile_is_named_and_the_remedy_works(tmp_path):
    project = tiny_project(tmp_path)
    (tmp_path / "profiles").unlink()
    (tmp_path / "profiles").write_text("workflow/profiles")  # what git makes of the link
    *_, warning, remedy = project.run("nothing").splitlines()
    assert "without its profile" in warning
    output = project.run("nothing", "--force", *remedy.split("`")[1].split())
    assert "workflow specific profile" in output and "without its profile" not in output


def test_a_copied_profile_is_renewed(tmp_path, no_symlinks, monkeypatch):
    copies.copy_workflow(tmp_path)
    later = copies._originals() | {"workflow/profiles/default/config.yaml": b"# later\n"}
    monkeypatch.setattr(copies, "_originals", lambda: later)
    copies.renew(tmp_path)
    assert (tmp_path / "profiles/default/config.yaml").read_bytes() == b"# later\n"


@pytest.mark.parametrize("place", [".", "new/study"])
@pytest.mark.parametrize("mishap", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
def test_a_failed_init_leaves_nothing_and_can_be_repeated(tmp_path, monkeypatch, place, mishap):
    def fail(*arguments):
        raise mishap

    (tmp_path / "mine.csv").touch()
    with monkeypatch.context() as patch, pytest.raises((InputError, KeyboardInterrupt)):
        patch.setattr(copies, "write_json", fail)
        copies.copy_workflow(tmp_path / place)
    assert list(tmp_path.iterdir()) == [tmp_path / "mine.csv"]
    copies.copy_workflow(tmp_path / place)


def test_a_checkout_on_windows_keeps_unix_line_ends(tmp_path):
    for file in (".gitattributes", ".ci/run"):
        shutil.copy(ROOT / file, tmp_path)
    for command in ("init -q", "add run", "checkout-index --all --prefix=out/"):
        git = ["git", "-c", "core.autocrlf=true", *command.split()]
        subprocess.run(git, cwd=tmp_path, check=True, capture_output=True)
    assert b"\r" not in (tmp_path / "out/run").read_bytes()


def test_a_matplotlibrc_changes_no_figure_and_is_kept_for_the_users_own(tmp_path):
    result = gc.estimate(gc.example_data(), "hp")
    save_figure(result.plot(), tmp_path / "plain.svg")
    (rc := tmp_path / "matplotlibrc").write_text("font.family: serif\nsavefig.bbox: tight")
    with matplotlib.rc_context(fname=rc):
        save_figure(result.plot(), tmp_path / "own.svg")
        assert matplotlib.rcParams["font.family"] == ["serif"]
    assert (tmp_path / "own.svg").read_bytes() == (tmp_path / "plain.svg").read_bytes()
