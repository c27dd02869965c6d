import shutil

import pytest
from support.eucam import NAME, edit, write_vintage

from gapcore.eucam.method import read_method
from gapcore.eucam.runs import estimate_case
from gapcore.eucam.translate import translate
from gapcore.eucam.vintage import Vintage
from gapcore.files import bundled


@pytest.fixture(scope="session")
def invented(tmp_path_factory):
    """The invented vintage's folder; tests that change it use `folder`."""
    return write_vintage(tmp_path_factory.mktemp("eucam"))


@pytest.fixture
def folder(invented, tmp_path):
    return shutil.copytree(invented.parent, tmp_path / "copy") / NAME


@pytest.fixture(scope="session")
def exceptions(tmp_path_factory):
    """config/eucam.yaml with a small sampler."""
    path = tmp_path_factory.mktemp("method") / "eucam.yaml"
    shutil.copy(bundled("config/eucam.yaml"), path)
    edit(path, "{particles: 4000, runs: 4}", "{particles: 200, runs: 2}")
    return path


@pytest.fixture(scope="session")
def case(invented, exceptions):
    return translate(Vintage(invented), read_method(exceptions), "AUT")


@pytest.fixture(scope="session")
def result(case):
    return estimate_case(case, seed=0)
