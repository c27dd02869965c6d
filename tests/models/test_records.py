"""The records of the methods agree with their code, and are all that a new method needs."""

import os
import re
import subprocess
import sys

import pytest
from support.projects import ROOT, library_copy

import gapcore as gc
from gapcore.models.catalogue import keys_of
from gapcore.models.methods import METHODS
from gapcore.models.registry import spec_class

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")


@pytest.fixture(scope="module")
def table():
    data = gc.example_data()
    data = data.groupby(data.index.asfreq("Y")).mean()
    return data.assign(tfp=data["gdp"] / data["population"])


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_a_method_needs_the_columns_of_its_record_and_no_others(method, table):
    needed = [next(name for name in names if name in table) for names in method.needs]
    fields = spec_class(method.name).model_fields
    assert method.takes_outliers == ("outliers" in fields), "set takes_outliers in its record"
    keys = {"draws": 99} if "draws" in fields else {}
    if method.family in ("trendcycle", "inflation"):
        keys = {"sampler": {"particles": 100, "runs": 2}}
    assert gc.estimate(table[needed], method.name, **keys).series["gap"].notna().any()
    for name in needed:
        rest = table[needed].drop(columns=name).assign(other=1.0, another=1.0)
        with pytest.raises(gc.GapcoreError, match=r"needs"):
            gc.estimate(rest, method.name, **keys)


@pytest.mark.parametrize("name", METHODS)
def test_every_key_is_listed_with_a_meaning(name, gapcore):
    status, text, _ = gapcore("methods", name)
    assert status == 0 and f"  {name} " in gapcore("methods")[1]
    for key in spec_class(name).model_fields.keys() - {"method"}:
        assert f"\n  {key}: " in text
    for key, _, meaning in keys_of(spec_class(name)):
        assert meaning[0] != " " and meaning.endswith("."), f"describe {key} in a whole sentence"


def test_a_methods_page_has_its_own_defaults(gapcore):
    text = gapcore("methods", "okun")[1]
    assert "  unemployment_rate\n" in text and "unemployment.cycle_lags: [0, 1, 2]" in text


def test_the_example_is_a_file_that_reads_back(gapcore, tmp_path):
    (tmp_path / "us.csv").write_text(gapcore("example")[1])
    assert gc.read_table(tmp_path / "us.csv").equals(gc.example_data())


@pytest.mark.parametrize(
    ("spec", "meant"),
    [
        ({"method": "okum"}, "okun"),
        ({"method": "HP"}, "hp"),
        ({"method": "hp", "smothing": 1}, "smoothing"),
        ({"method": "hp", "Outliers": []}, "outliers"),
        ({"method": "bivariate", "transfrom": "rate"}, "transform"),
        ({"method": "okun", "unemployment": {"regressors": [{"colum": "x"}]}}, "column"),
        ({"method": "production-function", "nawru": {"ancor": {}}}, "anchor"),
        ({"method": "clark", "priors": {"drift": {"kind": "normal", "meen": 0}}}, "mean"),
        ({"method": "combined", "methods": ["hp", "clarke"]}, "clark"),
    ],
)
def test_an_unknown_word_suggests_the_nearest(spec, meant):
    with pytest.raises(gc.GapcoreError, match=rf"\(did you mean '{meant}'\?\)"):
        gc.make_spec(spec)


@pytest.mark.parametrize(
    ("method", "documented", "other"),
    [
        ("bivariate", {"transform": "rate"}, {"log": False}),
        ("ll-msoe", {"transform": "rate"}, {"input": "rate"}),
        ("vecm-gg", {"transform": {"investment": "rate"}}, {"rates": ["investment"]}),
        ("vecm-sw", {"transform": "rate", "column": "gdp"}, {"rates": ["gdp"], "column": "gdp"}),
        ("okun", {"smoothing": 1600}, {"signal_to_noise": 1 / 1600}),
        ("clark", {"estimator": "bayes"}, {}),
        ("okun", {"outliers": ["2020Q2", "2021"]}, {"outliers": "2020Q2, 2021"}),
        ("hp", {"outliers": ["2020"]}, {"outliers": 2020}),
    ],
)
def test_two_spellings_give_one_spec(method, documented, other):
    assert gc.make_spec(method, **documented) == gc.make_spec(method, **other)
    saved = gc.make_spec(method).model_dump(mode="json")
    assert gc.make_spec(saved, **documented) == gc.make_spec(method, **other)


@pytest.mark.parametrize(
    ("method", "keys", "message"),
    [
        ("okun", {"smoothing": 10, "signal_to_noise": 1}, "give only one of them"),
        ("okun", {"smoothing": 0}, "smoothing: input should be a positive number"),
        ("ll-msoe", {"transform": "level"}, "transform: input should be 'log' or 'rate'"),
        ("vecm-gg", {"transform": "rate"}, "name the column"),
        ("clark", {"estimator": "ml"}, "estimator: input should be 'bayes'"),
    ],
)
def test_a_spelling_is_checked_under_its_own_name(method, keys, message):
    with pytest.raises(gc.GapcoreError, match=message):
        gc.make_spec(method, **keys)


GUIDE = (ROOT / "docs/architecture.md").read_text("utf-8")
FAMILY = dict(re.findall(r"```py\n# src/gapcore/models/lines/(\S+)\n(.*?)```", GUIDE, re.S))
USES = """
import gapcore as gc
from gapcore.files import bundled
from gapcore.studies.reliability.analysis import us_tasks
from gapcore.studies.reliability.data import UsData
from gapcore.studies.reliability.settings import FRED_DATE
from gapcore.workflow.config import read_config

settings = read_config(bundled("")).settings
assert settings["us"].specs_of("lines") == {"line": {}}
assert list(gc.estimate(gc.example_data(), "combined", methods=["hp", "line"]).parts)[1] == "line"
data = gc.example_data()
marked = gc.estimate(data, "line", first_forecast="2005Q1")
assert marked.series["gap"][:"2004"].equals(gc.estimate(data[:"2004"], "line").series["gap"])
study = settings["reliability"]
tasks = list(us_tasks(UsData.read(FRED_DATE), study.us_specs(), 1, study.slow, ()))
assert all(("line" in task.specs) == ("hp" in task.specs) for task in tasks)
print(sum("line" in task.specs for task in tasks))
"""


def test_a_family_and_one_record_put_a_method_everywhere(tmp_path, data_dir):
    env, models = os.environ | library_copy(tmp_path), tmp_path / "src/gapcore/models"
    (models / "lines").mkdir()
    for name, text in (FAMILY | {"__init__.py": ""}).items():
        (models / "lines" / name).write_text(text)
    record = re.search(r"_RECORDS = \(\n.*\n", GUIDE)[0]
    records = models / "methods.py"
    records.write_text(records.read_text().replace("_RECORDS = (", record))
    assert int(subprocess.check_output([sys.executable, "-c", USES], env=env)) > 200
