"""Doing what a message says, on the command line, leads to the right table."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest
from support.saved import output, save, save_workbook
from typer.testing import CliRunner

import gapcore as gc
from gapcore.cli import app
from gapcore.errors import InputError
from gapcore.files import csv_text

QUARTERS = "period,x / 2010Q1,1.0 / 2010Q2,2.0 / 2010Q3,3.0"
YEARS = "period,x / 2018,1.0 / 2019,2.0"


def offered(message):
    """The options that a message spells out for the command line, in its order."""
    return [shlex.split(each) for each in re.findall(r"\((--[a-z-]+ (?:'[^']*'|[^)]*))\)", message)]


def followed(path, choice=0):
    """The table that results from adding the option that each error offers."""
    flags = []
    for _ in range(4):
        run = CliRunner().invoke(app, ["read", str(path), *flags])
        if not isinstance(run.exception, InputError):
            return run.stdout.strip().replace("\n", " / ")
        flags += offered(str(run.exception))[choice]
    raise AssertionError(f"no table after {flags}")


CASES = {
    "no periods": ("x / 1 / 2 / 3", 0, QUARTERS),
    "fiscal": ("t,x / Q4 2009-10,1 / Q1 2010-11,2 / Q2 2010-11,3", 0, QUARTERS),
    "mixed": ("t,x / 2010,6 / 2010Q1,1 / 2010Q2,2 / 2010Q3,3", 0, QUARTERS),
    "a last quarter": ("date,x / 2018,1 / 2019,2 / 2020Q1,3", 0, YEARS),
    "dates of release": ("year,date,x / 2018,2019-03-01,1 / 2019,2020-03-01,2", 0, YEARS),
    "first table": ("year,x,date,y / 2018,1,2001,5 / 2019,2,2002,6", 0, YEARS),
    "second table": ("year,y,date,x / 2001,5,2018,1 / 2002,6,2019,2", 1, YEARS),
    "decimal": ("year;x / 2018;1,000 / 2019;2,000", 1, YEARS),
    "missing": ("year,x / 2018,1 / 2019,2 / 2020,conf.", 0, f"{YEARS} / 2020,"),
    "century": ("t,x / T4.40,1 / T1.41,2", 0, "period,x / 1940Q4,1.0 / 1941Q1,2.0"),
    "day first": ("t,x / 01/02/2019,1 / 01/03/2019,2", 0, "period,x / 2019-02,1.0 / 2019-03,2.0"),
}


@pytest.mark.parametrize(("text", "choice", "table"), CASES.values(), ids=CASES)
def test_errors(tmp_path, text, choice, table):
    assert followed(save(tmp_path, text), choice) == table


def test_a_sheet_after_a_table_of_contents(tmp_path):
    contents = [["Table", "Since", "Rows"], ["a", 2001, 3], ["b", 2002, 3]]
    data = [["t", "x"], ["2010Q1", 1], ["2010Q2", 2], ["2010Q3", 3]]
    assert followed(save_workbook(tmp_path, Contents=contents, Data=data)) == QUARTERS


@pytest.mark.parametrize(
    ("name", "code"), [("Выпуск", "cp1251"), ("Προϊόν", "cp1253"), ("产出", "gbk")]
)
def test_the_encoding_under_which_a_name_is_legible(tmp_path, name, code):
    path = save(tmp_path, f"year,{name}\n2018,1\n2019,2\n".encode(code))
    with pytest.raises(InputError) as refusal:
        gc.read_table(path)
    (legible,) = re.findall(rf"--encoding (\w+)\) if it holds '{name}'", str(refusal.value))
    assert list(gc.read_table(path, encoding=legible)) == [name]


REPEATED = output().set_axis(output().index.asfreq("M", "start")).resample("M").ffill()


@pytest.mark.parametrize("table", [np.log(output()), 100 * np.log(output()), REPEATED])
@pytest.mark.filterwarnings("ignore:.*Incomplete quarters")
def test_warnings_of_an_estimate(tmp_path, table):
    path = save(tmp_path, csv_text(table).encode())
    with pytest.warns(gc.GapcoreWarning) as issued:
        gc.estimate(gc.read_table(path), "hp")
    ((flag, value),) = offered(next(str(w.message) for w in issued if "'gdp'" in str(w.message)))
    mended = gc.read_table(path, **{flag.removeprefix("--"): value})
    pd.testing.assert_frame_equal(mended.iloc[:59], output().iloc[:59])


def test_a_fiscal_index_keeps_its_dates():
    data = output().set_axis(pd.period_range("1984-04-01", periods=60, freq="Q-MAR"))
    with pytest.raises(InputError) as refusal:
        gc.estimate(data, "hp")
    exec(str(refusal.value).rpartition(": ")[2].rstrip("."), {"data": data, "pd": pd})
    assert str(gc.estimate(data, "hp").series.index[0]) == "1984Q2"
