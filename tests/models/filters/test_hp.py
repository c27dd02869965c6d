import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.filters.hp_filter import hpfilter
from support import rgap
from support.economy import economy

import gapcore as gc
from gapcore.models.filters.hp import hp_trend


@pytest.mark.parametrize(("freq", "smoothing"), [("Y", 6.25), ("Q", 1600), ("M", 129_600)])
def test_default_smoothing_is_recorded_and_matches_statsmodels(freq, smoothing):
    data = economy(90, freq=freq)
    result = gc.estimate(data, "hp")
    assert result.params.loc["smoothing", "estimate"] == smoothing
    cycle, trend = hpfilter(np.log(data["gdp"].to_numpy()), smoothing)
    assert_allclose(result.series["trend"], np.exp(trend))
    assert_allclose(result.series["gap"], 100 * np.expm1(cycle), atol=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_missing_values_drop_out_of_the_least_squares_problem(seed):
    rng = np.random.default_rng(seed)
    values = np.where(rng.random(30) < 0.3, np.nan, rng.normal(size=30).cumsum())
    seen = np.isfinite(values)
    design = np.r_[np.eye(30)[seen], 10 * np.diff(np.eye(30), 2, axis=0)]
    expected = np.linalg.lstsq(design, np.r_[values[seen], np.zeros(28)])[0]
    assert_allclose(hp_trend(values, 100), expected, atol=1e-9)


def test_a_rate_has_its_gap_in_points():
    result = gc.estimate(economy(), "hp", column="unemployment_rate", transform="rate")
    assert result.gap_unit == "points"
    assert_allclose(result.series["gap"], hpfilter(result.series["observed"].to_numpy(), 6.25)[0])


@pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")
def test_gap_of_the_level_matches_rgap(reference_dir):
    expected = rgap.table(reference_dir, "released-scale/hp_gaps").query("country == 'France'")
    result = gc.estimate(pd.DataFrame(expected["gdp"]), "hp", transform="level", smoothing=100)
    assert_allclose(result.series["gap"], expected["gap_100"], atol=1e-8)
