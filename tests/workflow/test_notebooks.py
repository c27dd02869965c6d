"""The notebook runner."""

import json
from pathlib import Path

import jupytext
import pytest
from support.projects import ROOT

from gapcore.errors import InputError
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


def test_the_modules_that_a_notebook_loads_are_reported(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("job.py").write_text("import gapcore as gc\ngc.make_spec('vecm-gg')")
    loaded = run_notebook(Path("job.py"), {}, Path("job.log"), seed=0)
    assert {"api", "models.vecm.__init__", "models.vecm.spec"} <= set(loaded)
    assert "data.table" not in loaded


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: Path(path).stem)
def test_a_notebook_explains_itself_and_by_hand_spares_the_workflows_results(path):
    document = jupytext.read(path, fmt="py:percent")
    assert document.cells[0].cell_type == "markdown"
    assert parameter_names(document)
    assert "results/by-hand/" in path.read_text() and "prepare(" in path.read_text()
