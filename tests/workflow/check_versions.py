"""`make test-versions`: a few telling tests at the lowest and the newest versions that are allowed.

Each case makes a clean environment, so it needs a package index. The lowest versions have wheels
for Python 3.11, and not all of them for later ones.
"""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from support.projects import ROOT

UV = Path(sys.executable).with_name("uv")
TOOLS = ("pytest", "hypothesis", "pypdf", "xlwt", "arviz-stats")
# The first builds a paper and a report by the workflow.
TESTS = (
    "workflow/test_runs.py::test_the_paper_on_a_users_country_and_its_report_give_one_answer",
    "workflow/test_laptops.py::test_the_workflow_runs_without_fork_fcntl_and_symlinks",
    "workflow/test_laptops.py::test_a_missing_profile_is_named_and_the_remedy_works",
    "cli/test_read_and_estimate.py",
    "data/test_download.py",
    "eucam/test_model_files.py",
    "models/filters/test_hp.py",
    "inference/test_diagnostics.py",
    "data/reading/test_workbooks.py",
    "statespace/test_lanes.py",
)


@pytest.mark.parametrize("resolution", ["lowest-direct", "highest"])
def test_gapcore_works_at_either_end_of_the_allowed_versions(resolution, tmp_path):
    python = tmp_path / "env" / "bin" / "python"
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "numba"), "PYTHONPATH": ""}
    env.pop("PYTHONDONTWRITEBYTECODE", None)

    def call(*command):
        subprocess.run(command, cwd=ROOT, env=env, check=True)

    call(UV, "venv", "--python", sys.executable, tmp_path / "env")
    install = (UV, "pip", "install", "--python", python)
    call(*install, "--resolution", resolution, "--requirements", "pyproject.toml")
    call(*install, "--no-deps", "--editable", ".")
    call(*install, *TOOLS)
    call(python.with_name("gapcore"), "estimate", "--help")
    tests = (f"tests/{name}" for name in TESTS)
    call(python, "-m", "pytest", "--tb=short", "--basetemp", tmp_path / "tests", *tests)


@pytest.mark.parametrize("platform", ["x86_64-apple-darwin", "aarch64-apple-darwin", "windows"])
def test_the_compiled_dependencies_have_wheels_for_a_laptop(platform):
    compiled = "numba,llvmlite,numpy,scipy,pandas,statsmodels,matplotlib,typst,pyzmq,immutables"
    wheels = [f"--only-binary={name}" for name in compiled.split(",")]
    resolve = [UV, "pip", "compile", "--python-platform", platform, "--python-version", "3.11"]
    subprocess.run([*resolve, *wheels, "pyproject.toml"], cwd=ROOT, check=True)
