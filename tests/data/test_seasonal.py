import numpy as np
import pandas as pd
import pytest

import gapcore as gc
from gapcore.data import x13
from gapcore.data.seasonal import Adjustment, adjust
from gapcore.errors import InputError
from gapcore.settings import validate

METHODS = [Adjustment(), Adjustment(method="fixed")]


def smooth_and_seasonal(freq="Q", seasons=4):
    index = pd.period_range("2000-04", periods=10 * seasons + 1, freq=freq)
    time = np.arange(len(index)) / seasons
    smooth = pd.Series(100 * np.exp(0.03 * time), index, name="gdp")
    return smooth, smooth * np.exp(0.05 * np.sin(2 * np.pi * time))


@pytest.mark.parametrize("settings", METHODS)
@pytest.mark.parametrize("frequency", [("Q", 4), ("M", 12)])
def test_a_known_pattern_is_removed_from_levels_and_rates(settings, frequency):
    smooth, raw = smooth_and_seasonal(*frequency)
    assert np.allclose(adjust(raw, settings), smooth, rtol=1e-6)
    assert np.allclose(adjust(np.log(raw) - 5, settings, log=False), np.log(smooth) - 5, atol=1e-6)


@pytest.mark.parametrize("settings", METHODS)
def test_missing_values_stay_missing(settings):
    smooth, raw = smooth_and_seasonal()
    raw.iloc[[0, 13, 14, -1]] = np.nan
    assert np.allclose(adjust(raw, settings), smooth.where(raw.notna()), rtol=1e-6, equal_nan=True)


def test_annual_data_are_left_alone():
    annual = pd.Series([1.0, 3.0, 2.0], pd.period_range("2000", periods=3, freq="Y"))
    assert adjust(annual, Adjustment()).equals(annual)


def test_unusable_series_and_settings_are_explained():
    _, raw = smooth_and_seasonal()
    with pytest.raises(InputError, match="3 years of 'gdp'"):
        adjust(raw.iloc[:11], Adjustment())
    with pytest.raises(InputError, match="is 0 in 2001Q1"):
        adjust(raw.mask(raw.index == "2001Q1", 0), Adjustment())
    with pytest.raises(InputError, match="that season"):
        adjust(raw.mask(raw.index.quarter == 4), Adjustment())
    with pytest.raises(InputError, match="odd"):
        validate(Adjustment, {"seasonal": 8}, "config")


needs_x13 = pytest.mark.skipif(not x13.find_program(), reason=x13.ABSENT)


@needs_x13
@pytest.mark.parametrize("arima", [False, True])
@pytest.mark.parametrize("frequency", [("Q", 4), ("M", 12)])
def test_x13_removes_a_known_pattern(frequency, arima):
    smooth, raw = smooth_and_seasonal(*frequency)
    noise = 1e12 * np.exp(0.001 * np.random.default_rng(0).standard_normal(len(raw)))
    noise[13] = np.nan
    smooth, raw, settings = smooth * noise, raw * noise, Adjustment(method="x13", arima=arima)
    assert np.allclose(adjust(raw, settings), smooth, rtol=0.003, equal_nan=True)
    rate = adjust(np.log(raw) - 40, settings, log=False)
    assert np.allclose(rate, np.log(smooth) - 40, atol=0.003, equal_nan=True)


@needs_x13
def test_a_refusal_of_x13_gives_its_cause():
    long = pd.Series(np.arange(1.0, 1501), pd.period_range("1900", periods=1500, freq="M"))
    with pytest.raises(InputError, match=r"could not adjust 'gdp': (?!it gave no)"):
        adjust(long.rename("gdp"), Adjustment(method="x13"))


def test_without_x13_a_file_is_adjusted_by_stl_with_a_warning(monkeypatch, tmp_path):
    monkeypatch.setattr(x13, "find_program", lambda: None)
    smooth, raw = smooth_and_seasonal()
    raw.rename_axis("period").to_csv(tmp_path / "gdp.csv")
    with pytest.warns(Warning) as caught:
        table = gc.read_table(tmp_path / "gdp.csv", adjust="gdp", adjust_with="x13")
    assert any("X-13 is not installed" in str(warning.message) for warning in caught)
    assert np.allclose(table["gdp"], smooth, rtol=1e-4)
