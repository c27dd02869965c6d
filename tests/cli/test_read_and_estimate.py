import io
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.filters.hp_filter import hpfilter
from support.saved import output, save

import gapcore as gc
from gapcore.cli import _reading
from gapcore.data.reading.options import ReadOptions
from gapcore.files import csv_text


@pytest.fixture
def file(tmp_path):
    table = output().rename(columns={"gdp": "=PIB $"}).assign(u=5.5)
    return save(tmp_path, csv_text(table) + "Total,1,1", "PIB del Perú.csv")


def test_every_reading_option_has_a_flag():
    assert list(_reading._OPTIONS) == list(ReadOptions.model_fields)


def test_read_prints_csv_alone(gapcore, file):
    options = ["--keep", "gdp", "--rename", "=PIB $=gdp", "--frequency", "annual"]
    code, out, err = gapcore("read", file, *options, "--aggregate", "gdp=sum", "--century", 1900)
    table = pd.read_csv(io.StringIO(out))
    assert (code, list(table)) == (0, ["period", "gdp"])
    assert table.iloc[0].tolist() == pytest.approx([2000, output()["gdp"][:4].sum()])
    assert err.startswith("warning: PIB del Perú.csv: Left out line 62")


def test_a_download_gives_a_gap_and_a_picture(gapcore, formats_dir, tmp_path):
    path = formats_dir / "fred/observation_date_header_GDPC1.csv"
    code, out, err = gapcore("estimate", path, "--method", "hp")
    cycle = hpfilter(np.log(pd.read_csv(path)["GDPC1"]), 1600)[0]
    np.testing.assert_allclose(
        pd.read_csv(io.StringIO(out))["gap"], 100 * np.expm1(cycle), atol=1e-6
    )
    assert code == 0
    assert "Gap in 2018Q4" in err
    folder = tmp_path / "résultat 1"
    assert gapcore("estimate", path, "--method", "hp", "--out", folder)[:2] == (0, "")
    assert (folder / "series.csv").read_text() == out
    assert (folder / "gap.png").read_bytes().startswith(b"\x89PNG")


def test_options_override_the_spec_and_warnings_reach_the_result(gapcore, file, tmp_path):
    spec = save(tmp_path, "method: hp / smoothing: 10 / outliers: [2003Q1]", "spec.yaml")
    options = ["--column", "=pib $", "--set", "smoothing=400", "--set", "end=2010", "--seed", 3]
    options += ["--outlier", "2004Q1,2005", "--out", tmp_path / "out"]
    code, _, err = gapcore("estimate", file, "--spec", spec, *options)
    result = gc.load(tmp_path / "out")
    assert (code, result.seed, result.spec["smoothing"]) == (0, 3, 400)
    assert result.spec["outliers"] == ["2003Q1", "2004Q1", "2005"]
    assert str(result.series.index[-1]) == "2010Q4"
    assert "Left out line 62" in result.warnings[0]
    assert "The file runs from 2000Q1 to 2014Q4" in err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ([], "name a method"),
        (["--method", "hq"], "unknown method 'hq'"),
        (
            ["--method", "hp"],
            "Perú.csv: hp needs the column 'gdp', but the table has '=PIB $', 'u'",
        ),
        (["--method", "hp", "--set", "lambda=1"], "unknown key 'lambda'"),
        (["--method", "hp", "--set", "start"], "KEY=VALUE"),
        (["--method", "hp", "--set", "outliers=[1"], "not YAML"),
        (["--method", "hp", "--rename", "gdp"], "OLD=NEW"),
        (["--method", "hp", "--decimal", ";"], "decimal: input should be '.' or ','"),
        (["--method", "hp", "--out", __file__], "is a file"),
        (["--method", "production-function", "--column", "u"], "--rename"),
        (["--spec", "absent.yaml"], "absent.yaml: cannot be read"),
    ],
)
def test_mistakes_get_a_message(gapcore, file, options, cause):
    code, out, err = gapcore("estimate", file, *options)
    assert (code, out) == (1, "")
    assert cause in err


def test_declared_outliers_stay_out_of_the_seasonal_pattern(gapcore, tmp_path):
    def observed(fall):
        table = output()
        table.iloc[50] *= fall
        options = ["--method", "hp", "--adjust", "gdp", "--outlier", "2012Q3"]
        out = gapcore("estimate", save(tmp_path, csv_text(table)), *options)[1]
        return pd.read_csv(io.StringIO(out))["observed"]

    np.testing.assert_allclose(observed(0.97) / observed(1), np.where(np.arange(60) == 50, 0.97, 1))


def test_the_data_are_never_overwritten(gapcore, tmp_path):
    path = save(tmp_path, csv_text(output()), "series.csv")
    assert "would replace" in gapcore("estimate", path, "--method", "hp", "--out", tmp_path)[2]


@pytest.mark.parametrize(
    ("arguments", "heavy"),
    [
        (["--help"], {"pandas", "numba"}),
        (["read", "{}"], {"numba", "scipy", "matplotlib", "openpyxl"}),
        (["estimate", "{}", "--method", "hp"], {"numba", "statsmodels", "matplotlib"}),
    ],
)
def test_start_up_is_light_and_needs_no_utf8_locale(tmp_path, arguments, heavy):
    path = save(tmp_path, csv_text(output().rename(columns={"gdp": "Producción"})))
    command = [sys.executable, "-X", "importtime", "-c", "from gapcore.cli import main; main()"]
    ascii_locale = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = subprocess.run(
        [*command, *(each.format(path) for each in arguments)],
        env=ascii_locale,
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & heavy


@pytest.mark.parametrize("method", ["okun", "ensemble"])
def test_a_method_without_a_sampler_does_not_load_numba(method):
    code = f"import sys, gapcore as gc; gc.estimate(gc.example_data(), '{method}')"
    code += "; print('numba' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"False"
