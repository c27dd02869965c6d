import numpy as np
import pandas as pd
import pytest
from support.saved import output, save, understood

import gapcore as gc
from gapcore.data.aggregate import aggregate
from gapcore.errors import InputError
from gapcore.files import csv_text


@pytest.mark.parametrize("how", ["mean", "sum"])
@pytest.mark.parametrize(
    ("old", "new", "size"), [("M", "quarterly", 3), ("M", "annual", 12), ("Q", "annual", 4)]
)
@pytest.mark.parametrize("start", ["1965-01", "1968-05", "2001-12"])
def test_complete_periods_agree_with_pandas(start, old, new, size, how):
    series = output(50, old, start=start)["gdp"]
    series.iloc[25] = np.nan
    groups = series.groupby(series.index.asfreq("Y" if new == "annual" else "Q"))
    expected = groups.agg(how).where(groups.count() == size)
    expected = expected.loc[expected.first_valid_index() : expected.last_valid_index()]
    pd.testing.assert_series_equal(aggregate(series, new, how), expected)


def test_incomplete_periods_are_left_out_and_named(tmp_path):
    text = "month,a,b / 2019-03,9,9 / 2019-04,1,1 / 2019-05,2,2 / 2019-06,3,3 / "
    path = save(tmp_path, text + "2019-07,1,1 / 2019-08,1, / 2019-09,1,1")
    table, warning = understood(path, frequency="quarterly", aggregate={"A": "sum"})
    assert table == "period,a,b / 2019Q2,6.0,2.0 / 2019Q3,3.0,"
    assert "Incomplete quarters were left out: 2019Q1, 2019Q3 (b)." in warning


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"frequency": "monthly"}, "quarterly data cannot be made monthly"),
        ({"frequency": "annual"}, "fill no whole year"),
        ({"frequency": "annual", "aggregate": {"x": "sum"}}, "'x' in aggregate"),
        ({"aggregate": "sum"}, "needs a frequency"),
        ({"adjust": "x"}, "'x' in adjust"),
    ],
)
def test_refusals(tmp_path, options, cause):
    with pytest.raises(InputError, match=cause):
        gc.read_table(save(tmp_path, csv_text(output(3))), **options)


def test_adjusting_removes_the_season_but_not_a_lockdown(tmp_path):
    truth = output(80)
    truth.iloc[61] *= 0.7
    seasonal = truth.mul(np.tile([0.94, 1.03, 0.98, 1.054], 20), axis=0)
    with pytest.warns(gc.GapcoreWarning, match="'gdp' was seasonally adjusted"):
        table = gc.read_table(save(tmp_path, csv_text(seasonal)), adjust="GDP")
    np.testing.assert_allclose(table, truth, rtol=0.02)
