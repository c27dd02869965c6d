"""The US and Peruvian providers."""

import numpy as np
import pandas as pd
import pytest

from gapcore.data import peru, us
from gapcore.errors import InputError


def test_the_built_in_data_are_those_of_statsmodels():
    from statsmodels.datasets import macrodata

    table, expected = us.builtin(), macrodata.load_pandas().data
    assert table.index.equals(pd.period_range("1959Q1", "2009Q3", freq="Q"))
    np.testing.assert_array_equal(
        table[["gdp", "unemployment_rate"]], expected[["realgdp", "unemp"]]
    )


def test_the_copies_of_fred_agree_with_the_philadelphia_vintages(data_dir):
    vintages = us.gdp_vintages()
    assert vintages.columns.equals(pd.period_range("1965Q4", "2024Q1", freq="Q"))
    for date, vintage in {"2015-09-13": "2015Q3", "2016-03-24": "2016Q1"}.items():
        # The last quarter was revised between the two dates.
        gdp = us.fred_series("GDPC1", date)[:-1]
        np.testing.assert_array_equal(gdp, vintages.loc[gdp.index, pd.Period(vintage)])


def test_a_quarter_with_a_missing_month_is_missing(data_dir):
    months = us.fred_series("unrate", "2026-04-30")
    rate = us.fred_quarterly({"rate": "unrate"}, "2026-04-30")["rate"]
    assert rate["2020Q2"] == pytest.approx(months["2020-04":"2020-06"].mean())
    assert list(rate.index[rate.isna()].astype(str)) == ["2025Q4"]
    with pytest.raises(InputError, match="no series 'nothing'"):
        us.fred_series("nothing", "2026-04-30")


def test_the_recessions_in_the_config_are_freds(data_dir):
    published = pd.read_csv(data_dir / us.RECESSIONS)
    flags = us.recessions()
    assert list(flags.index.strftime("%Y-%m-01")) == list(published["observation_date"])
    assert list(flags) == list(published["USREC"] == 1)


def test_a_workflows_own_recessions_count_and_are_checked(tmp_path, monkeypatch):
    monkeypatch.setenv("GAPCORE_PROJECT", str(tmp_path))
    path = tmp_path / "config" / "recessions.yaml"
    path.parent.mkdir()
    path.write_text("{first: 2030-01, last: 2030-05, recessions: [[2030-02, 2030-04]]}")
    assert list(us.recessions()) == [False, False, True, True, False]
    path.write_text("{first: 2030-01, last: 2030-05, recessions: [[2030-04, 2030-02]]}")
    with pytest.raises(InputError, match=r"recessions\.yaml: .*\[peak, trough\]"):
        us.recessions()


def test_the_great_recession_needs_no_download(monkeypatch, tmp_path):
    monkeypatch.delenv("GAPCORE_DATA", raising=False)
    monkeypatch.setenv("GAPCORE_CACHE", str(tmp_path))
    flags = us.recessions()["2005-01":"2015-12"]
    assert flags.index[flags].equals(pd.period_range("2008-01", "2009-06", freq="M"))


def test_peruvian_gdp(data_dir):
    gdp = peru.gdp()
    assert gdp.index.equals(pd.period_range("1980Q1", "2022Q1", freq="Q"))
    assert gdp["2007Q1":"2007Q4"].sum() == pytest.approx(319_693, abs=1)
