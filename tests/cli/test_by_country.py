"""`gapcore estimate --by-country`, and results as workbooks."""

import io

import numpy as np
import openpyxl
import pandas as pd
from numpy.testing import assert_allclose
from statsmodels.tsa.filters.hp_filter import hpfilter
from support.economy import economy
from support.outlook import write_outlook

import gapcore as gc

GDP = {name: economy(30, seed)["gdp"].round(3) for seed, name in enumerate(["NO", "NA", "=1+1"])}
HP = ("--by-country", "--method", "hp")


def read(text):
    return pd.read_csv(io.StringIO(text), keep_default_na=False, na_values="")


def long_file(folder, series=GDP, more=""):
    path = folder / "panel.csv"
    path.write_text(pd.concat(series, names=["country"]).to_csv() + more)
    return path


def test_the_long_table_is_the_hp_filter_of_each_country(gapcore, tmp_path):
    code, output, errors = gapcore("estimate", long_file(tmp_path), *HP)
    assert code == 0 and errors == "hp: 3 of 3 countries estimated\n"
    long = read(output)
    assert list(long.columns[:2]) == ["country", "period"]
    for country, gdp in GDP.items():
        cycle, _ = hpfilter(np.log(gdp.to_numpy()), 6.25)
        rows = long["country"] == country.replace("=", "'=")
        assert_allclose(long["gap"][rows], 100 * np.expm1(cycle), atol=1e-8)


def test_the_output_depends_neither_on_the_jobs_nor_on_the_other_countries(gapcore, tmp_path):
    path = long_file(tmp_path)
    whole = gapcore("estimate", path, *HP)[1]
    assert gapcore("estimate", path, *HP, "--jobs", 2)[1] == whole
    own = [line for line in whole.splitlines() if line.startswith(("country,", "NA,"))]
    assert gapcore("estimate", path, *HP, "--country", "NA")[1].splitlines() == own
    assert gapcore("estimate", long_file(tmp_path, {"NA": GDP["NA"]}), *HP)[1].splitlines() == own


def test_a_fault_in_the_file_costs_only_its_country(gapcore, tmp_path):
    path = long_file(tmp_path, more="NO,1990,5\nXX,1990,5\nYY,1990,abc\n")
    code, _, errors = gapcore("estimate", path, *HP, "--out", tmp_path / "out")
    assert code == 0 and "No estimate for 3 countries" in errors and "2 of 5" in errors
    causes = read((tmp_path / "out/failures.csv").read_text()).set_index("country")["cause"]
    assert "line 31 and line 92" in causes["NO"] and "too short" in causes["XX"]
    assert "line 94, column 3 (gdp): 'abc'" in causes["YY"]
    assert list(read((tmp_path / "out/latest.csv").read_text())["country"]) == ["NA", "'=1+1"]
    assert "failure: XX: the sample is too short" in gapcore("estimate", path, *HP, "--verbose")[2]


def test_a_country_too_short_to_adjust_costs_no_other(gapcore, tmp_path):
    series = {"A": economy(48, freq="Q")["gdp"], "B": economy(5, freq="Q")["gdp"]}
    code, output, errors = gapcore("estimate", long_file(tmp_path, series), *HP, "--adjust", "gdp")
    assert code == 0 and set(read(output)["country"]) == {"A"} and "\n  B: " in errors


def test_a_table_with_a_row_for_each_country(gapcore, tmp_path):
    wide = pd.DataFrame(GDP).T.rename_axis("Country Name")
    wide.insert(0, "Region", ["North", "South", "West"])
    wide.insert(1, "Indicator Name", "GDP (constant)")
    wide.to_csv(path := tmp_path / "wide.csv")
    assert gapcore("estimate", path, *HP)[1] == gapcore("estimate", long_file(tmp_path), *HP)[1]


def test_an_outlooks_forecasts_are_marked_by_country(gapcore, tmp_path):
    path = write_outlook(tmp_path / "weo.xls", {"AAA": 1995, "BBB": 1992, "CCC": 1995})
    path.write_text(path.read_text() + path.read_text().splitlines()[-1])  # a row of CCC, twice
    code, _, errors = gapcore("estimate", path, *HP, "--out", tmp_path / "out")
    assert code == 0 and "CCC: NGDP_R of CCC is duplicated" in errors
    long, latest = (pd.read_csv(tmp_path / f"out/{name}.csv") for name in ("series", "latest"))
    first = long[long["is_forecast"]].groupby("country")["period"].min()
    assert first.to_dict() == {"AAA": 1996, "BBB": 1993}
    assert list(latest["period"]) == [1995, 1992]


def test_the_recommended_method_is_the_default(gapcore, tmp_path):
    code, output, errors = gapcore("estimate", long_file(tmp_path), "--by-country")
    assert code == 0 and "ensemble: 3 of 3" in errors
    expected = gc.estimate(GDP["NO"], "ensemble").series["later_upper"]
    assert_allclose(read(output).query("country == 'NO'")["later_upper"], expected)


def test_the_workbook_and_the_single_file_hold_the_same_long_table(gapcore, tmp_path):
    path = long_file(tmp_path, more="XX,1990,5\n")
    for name in ("gaps.xlsx", "gaps.csv"):
        assert gapcore("estimate", path, *HP, "--out", tmp_path / name)[:2] == (0, "")
    output = gapcore("estimate", path, *HP)[1]
    assert (tmp_path / "gaps.csv").read_text() == output
    sheets = pd.read_excel(tmp_path / "gaps.xlsx", None, keep_default_na=False, na_values="")
    pd.testing.assert_frame_equal(sheets["series"], read(output.replace("'=", "=")))
    assert list(sheets["failures"]["country"]) == ["XX"]
    cell = openpyxl.load_workbook(tmp_path / "gaps.xlsx")["latest"]["A4"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_one_countrys_result_as_a_workbook(gapcore, tmp_path):
    (path := tmp_path / "us.csv").write_text(gapcore("example")[1])
    assert gapcore("estimate", path, "--method", "mvf", "--out", tmp_path / "us.xlsx")[0] == 0
    sheets = pd.read_excel(tmp_path / "us.xlsx", None, index_col=0)
    result = gc.estimate(gc.example_data(), "mvf")
    assert list(sheets["series"].index) == list(result.series.index.astype(str))
    assert_allclose(sheets["series"], result.series, rtol=1e-12)
    assert_allclose(sheets["params"]["estimate"], result.params["estimate"])
    assert sheets["settings"].at["method", "value"] == "mvf"


def test_nothing_is_overwritten_and_wrong_use_is_explained(gapcore, tmp_path):
    path, alone = long_file(tmp_path), tmp_path / "one.xlsx"
    GDP["NO"].set_axis(range(1961, 1991)).rename_axis("year").to_excel(alone)
    gapcore("estimate", alone, "--method", "hp", "--out", tmp_path / "saved")
    cases = {
        "would replace the data": [path, *HP, "--out", path],
        "the result would replace": [alone, "--method", "hp", "--out", alone],
        "holds one country's result": [path, *HP, "--out", tmp_path / "saved"],
        "no column of countries": [alone, *HP],
        "needs --by-country": [alone, "--method", "hp", "--jobs", 2],
        "take them all with gapcore estimate --by-country": [path, "--method", "hp"],
        "no country has an estimate": [path, *HP, "--set", "start=1988"],
    }
    for message, arguments in cases.items():
        code, output, errors = gapcore("estimate", *arguments)
        assert (code, output) == (1, "") and message in errors
