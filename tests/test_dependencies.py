"""What the code imports is what pyproject.toml asks for."""

import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from support.projects import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
REQUIREMENTS = [Requirement(line) for line in PROJECT["dependencies"]]
IMPORT = re.compile(
    r"^ *(?:from (\w+)[\w.]* import |import (\w+)[\w.]*(?: as \w+)?(?: *#.*)?$)", re.M
)


def test_every_imported_package_is_declared():
    patterns = ("src/**/*.py", "notebooks/*.py", "workflow/rules/*.smk", "Snakefile")
    sources = (path.read_text("utf-8") for pattern in patterns for path in ROOT.glob(pattern))
    imported = {"".join(names) for source in sources for names in IMPORT.findall(source)}
    assert {"numpy", "papermill", "snakemake"} <= imported
    declared = {canonicalize_name(requirement.name) for requirement in REQUIREMENTS}
    providers = packages_distributions()
    undeclared = {
        name
        for name in imported - sys.stdlib_module_names - {"gapcore"}
        if declared.isdisjoint(map(canonicalize_name, providers.get(name, [name])))
    }
    assert not undeclared


@pytest.mark.parametrize(
    ("name", "version", "machine", "allowed"),
    [
        ("typst", "0.14.0", "arm64", False),  # lacks `timestamp`
        ("typer", "0.15.3", "arm64", False),  # crashes on --help with click 8.2
        ("snakemake", "9.10.1", "arm64", False),  # refuses a docstring in `use rule`
        ("llvmlite", "0.44.0", "arm64", False),  # has no opaque pointers
        ("numba", "0.63.0", "x86_64", False),  # no wheel
        ("numba", "0.62.1", "x86_64", True),
        ("numba", "0.63.0", "arm64", True),
    ],
)
def test_a_mac_gets_no_version_that_is_known_to_fail(name, version, machine, allowed):
    mac = {"sys_platform": "darwin", "platform_machine": machine}
    applying = [
        r for r in REQUIREMENTS if r.name == name and (not r.marker or r.marker.evaluate(mac))
    ]
    assert all(version in requirement.specifier for requirement in applying) == allowed
