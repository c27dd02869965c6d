"""The cache of compiled kernels follows every source that they are made from."""

import ast
import math
import os
import subprocess
import sys

import pytest
from support.projects import ROOT, library_copy

SOURCES = ROOT / "src" / "gapcore"

# A kernel of one package that takes in a helper of the engine, and a constant of its own package.
KERNEL = """
from gapcore.models.vecm.constant import OFFSET
from gapcore.statespace.banded import log_determinant
from gapcore.statespace.compiled import compiled

@compiled()
def count(matrices):
    return round(log_determinant(matrices)) + OFFSET
"""
CALL = """
import numpy
from gapcore.models.vecm.probe import count
print(count(numpy.full((3, 1), 0.37)), sum(count.stats.cache_hits.values()))
"""


@pytest.mark.parametrize("place", ["package", "NUMBA_CACHE_DIR", "user's cache"])
def test_a_kernel_is_compiled_again_when_anything_in_it_changes(tmp_path, place):
    env = os.environ | library_copy(tmp_path) | {"XDG_CACHE_HOME": str(tmp_path / "home")}
    env["NUMBA_CACHE_DIR"] = str(tmp_path / "numba") if place == "NUMBA_CACHE_DIR" else ""
    family, helper = tmp_path / "src/gapcore/models/vecm", tmp_path / "src/gapcore/statespace"
    (family / "probe.py").write_text(KERNEL)
    (family / "constant.py").write_text("OFFSET = 0")
    if place == "user's cache":  # as in an installation that cannot be written to
        (family / "__pycache__").touch()

    def value_and_hits():
        return subprocess.check_output([sys.executable, "-B", "-c", CALL], env=env).split()

    def change(path, old, new):
        dates = path.stat()
        path.write_text(path.read_text().replace(old, new))
        os.utime(path, ns=(dates.st_atime_ns, dates.st_mtime_ns))  # as an upgrade may

    assert value_and_hits() == [b"3", b"0"]
    assert value_and_hits() == [b"3", b"1"]
    change(helper / "banded.py", "total -= math", "total *= math")
    assert value_and_hits() == [b"0", b"0"]
    if place == "package":
        change(family / "constant.py", "0", "7")
        assert value_and_hits() == [b"7", b"0"]
        assert len(list(family.glob("__pycache__/kernels-*"))) == 1


def test_kernels_use_only_their_own_package_and_the_engine():
    checked = 0
    for path in SOURCES.rglob("*.py"):
        text, home = path.read_text(), ".".join(path.parent.relative_to(SOURCES.parent).parts)
        assert path.name == "compiled.py" or "njit" not in text, path
        tree = ast.parse(text)
        foreign = {
            alias.asname or alias.name
            for node in tree.body
            if isinstance(node, ast.ImportFrom) and node.module.startswith("gapcore")
            if not node.module.startswith((home, "gapcore.statespace"))
            for alias in node.names
        }
        for node in ast.walk(tree):
            decorators = map(ast.unparse, getattr(node, "decorator_list", ()))
            if any("compiled(" in name or name.endswith("kernel") for name in decorators):
                checked += 1
                names = {name.id for name in ast.walk(node) if isinstance(name, ast.Name)}
                assert not names & foreign, (path, node.name)
    assert checked > 30


FILTER = """
import numpy, sys
from gapcore.statespace.filter import loglik
from gapcore.statespace.system import System
system = System.zeros(1, 1, 19)
system.design[:] = system.transition[:] = system.noise_var[:] = system.shock_cov[:] = 1
print(round(loglik(system, numpy.zeros((1, 1)))[-1], 9), "numba" in sys.modules)
"""


def test_the_filter_says_when_it_compiles_and_follows_its_sources(tmp_path):
    env = os.environ | library_copy(tmp_path) | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    def value_and_notice(**more):
        run = subprocess.run(
            [sys.executable, "-B", "-c", FILTER], env=env | more, capture_output=True
        )
        value, has_numba = run.stdout.split()
        assert has_numba == b"False"
        return float(value), run.stderr.count(b"Compiling")

    density = round(-math.log(2 * math.pi) / 2, 9)
    assert value_and_notice() == (density, 1)
    assert value_and_notice() == (density, 0)
    assert value_and_notice(NUMBA_CPU_NAME="generic") == (density, 1)
    source = tmp_path / "src/gapcore/statespace/_filter_kernel.py"
    source.write_text(source.read_text().replace("2 * math.pi * F", "F"))
    assert value_and_notice() == (0, 1)
