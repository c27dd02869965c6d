"""Declared outliers in every method that takes them, and in seasonal adjustment."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.economy import economy

import gapcore as gc
from gapcore.data.seasonal import Adjustment, adjust
from gapcore.models.methods import FAMILIES

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

DATA = economy(80, freq="Q")
GDP_METHODS = ["hp", "bivariate", "kuttner", "okun", "production-function", *FAMILIES["trendcycle"]]


@pytest.mark.parametrize("method", GDP_METHODS)
def test_the_size_of_a_declared_outlier_changes_its_own_gap_and_nothing_else(method):
    options = {"outliers": ["1976Q2"]}
    if method in FAMILIES["trendcycle"]:
        options["sampler"] = {"particles": 100, "runs": 2}
    hit = DATA.copy()
    hit.loc["1976Q2", "gdp"] *= 0.7
    calm, fallen = (gc.estimate(data, method, **options).series for data in (DATA, hit))
    assert_allclose(fallen["trend"], calm["trend"], rtol=1e-9)
    expected = 0.7 * (100 + calm.loc["1976Q2", "gap"]) - 100
    assert fallen.loc["1976Q2", "gap"] == pytest.approx(expected, abs=0.05)


def test_a_declared_outlier_does_not_pass_for_a_season():
    gdp = DATA["gdp"] * np.tile([0.97, 1.04, 1.0, 0.99], 20)
    hit = gdp.mask(gdp.index == "1978Q2", 0.7 * gdp)
    calm, fallen = (adjust(series, Adjustment(), outliers=("1978Q2",)) for series in (gdp, hit))
    assert_allclose(fallen / calm, hit / gdp)
    assert (adjust(hit, Adjustment()) / calm)["1977Q2"] > 1.03
