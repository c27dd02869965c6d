"""The notebook runner, and the sources that a notebook is found to use."""

import json
import os
from pathlib import Path

import jupytext
import pytest
from gapcore.workflow.sources import notebook_sources
from support.projects import ROOT

from gapcore.errors import InputError
from gapcore.workflow import kernel_server
from gapcore.workflow.runner import NotebookError, parameter_names, run_notebook

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.py"))

ECHO = """
# %% tags=["parameters"]
value = None
seed = 0

# %%
import json, os, pandas
print(json.dumps([value, seed, os.environ["OMP_NUM_THREADS"], hasattr(pandas, "touched")]))
pandas.touched = True
assert value != "fail", "as asked"
"""


@pytest.fixture
def echo(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "echo.py").write_text(ECHO)

    def run(**parameters):
        run_notebook(tmp_path / "echo.py", parameters, tmp_path / "echo.log", seed=7)
        return json.loads((tmp_path / "echo.log").read_text().splitlines()[0])

    return run


def test_parameters_arrive_as_data_in_a_fresh_kernel(echo):
    value = {"NO": ["NO", '$(date) `id` {x} \\ "é" \'\n😀', 1e-7, None, True, "007"]}
    assert echo(value=value) == [value, 7, "1", False]
    assert echo() == [None, 7, "1", False]


def test_an_unknown_parameter_is_an_error(echo):
    with pytest.raises(InputError, match=r"no parameter valeu.*seed, value"):
        echo(valeu=1)


def test_a_failed_notebook_is_kept_and_its_error_shown(echo, tmp_path):
    with pytest.raises(NotebookError, match="AssertionError: as asked"):
        echo(value="fail")
    cells = json.loads((tmp_path / "echo.ipynb").read_bytes())["cells"]
    assert cells[-1]["outputs"][-1]["evalue"] == "as asked"


def families(tmp_path, text, **parameters):
    (tmp_path / "notebook.py").write_text(text)
    sources = notebook_sources(tmp_path / "notebook.py", parameters)
    return {path.parent.name for path in sources if path.name == "estimate.py"}, sources


def test_a_notebook_uses_the_families_that_it_names(tmp_path):
    found, sources = families(tmp_path, "import gapcore as gc\ngc.estimate(data, 'vecm-gg')")
    assert found == {"vecm"}
    names = {path.name for path in sources}
    assert {"api.py", "registry.py", "johansen.py"} <= names
    assert not {"table.py", "style.py"} & names


def test_a_given_parameter_replaces_the_family_of_its_default(tmp_path):
    assert families(tmp_path, "spec = 'hp'")[0] == {"filters"}
    assert families(tmp_path, "spec = 'hp'", spec=[{"method": "vecm-sw"}])[0] == {"vecm"}


def test_a_compiled_function_is_dropped_when_one_that_it_calls_changes(tmp_path, monkeypatch):
    callee, plain = tmp_path / "callee.py", tmp_path / "plain.py"
    index = tmp_path / "__pycache__" / "caller.f-1.py311.nbi"
    index.parent.mkdir()
    for age, (path, text) in enumerate(
        {callee: "from numba import njit", index: "", plain: ""}.items()
    ):
        path.write_text(text)
        os.utime(path, (age, age))
    monkeypatch.setattr(kernel_server, "module_sources", lambda _: [callee, plain])
    kernel_server.drop_stale_kernels(tmp_path)
    assert index.exists()
    callee.touch()
    kernel_server.drop_stale_kernels(tmp_path)
    assert not index.exists()


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: Path(path).stem)
def test_a_notebook_explains_itself_and_by_hand_spares_the_workflows_results(path):
    document = jupytext.read(path, fmt="py:percent")
    assert document.cells[0].cell_type == "markdown"
    assert parameter_names(document)
    assert "results/by-hand/" in path.read_text() and "prepare(" in path.read_text()
