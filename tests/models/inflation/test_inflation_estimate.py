"""The inflation methods as a user calls them."""

import numpy as np
import pandas as pd
import pytest

import gapcore as gc
from gapcore.data import us
from gapcore.errors import InputError
from gapcore.models.inflation.model import annualised_inflation

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.errors.GapcoreWarning")

SMALL = {"sampler": {"particles": 200, "runs": 2}}
SHORT_CHAINS = {"gibbs": {"chains": 2, "burn": 50, "draws": 200}}


@pytest.fixture(scope="module")
def data():
    return us.builtin().iloc[:60]


def test_the_result_splits_annualised_cpi_inflation(data, tmp_path):
    result = gc.estimate(data, "llt-rsoe", **SMALL)
    series = result.series
    np.testing.assert_allclose(series["observed"], 400 * np.diff(np.log(data["cpi"])))
    np.testing.assert_allclose(series["trend"] + series["gap"], series["observed"])
    assert series["gap"].between(series["gap_lower"], series["gap_upper"]).all()
    assert result.gap_unit == "points"

    forecast = result.tables["forecast"]
    assert (forecast.index[0], len(forecast)) == (data.index[-1] + 1, 16)
    assert forecast["inflation"].iloc[-1] == pytest.approx(series["trend"].iloc[-1])
    half_width = (forecast["inflation_upper"] - forecast["inflation_lower"]) / 2
    np.testing.assert_allclose(half_width, 1.645 * forecast["inflation_sd"], rtol=0.03)
    assert list(result.tables["reduced_form"].index) == ["ma1", "ma2", "innovation_var"]

    result.save(tmp_path / "fit")
    pd.testing.assert_frame_equal(gc.load(tmp_path / "fit").series, series)


def test_the_price_gap_changes_by_the_inflation_gap(data):
    series = gc.estimate(data, "llt-msoe", **SMALL).series
    np.testing.assert_allclose(4 * series["level_gap"].diff()[1:], series["gap"][1:], atol=1e-3)


@pytest.mark.parametrize("size", [SMALL, SHORT_CHAINS])
def test_units_and_the_form_of_the_input_do_not_matter(data, size):
    first = gc.estimate(data, "mnz-msoe", **size).series
    rescaled = gc.estimate(1e6 * data["cpi"], "mnz-msoe", **size).series
    as_rate = gc.estimate(first["observed"], "mnz-msoe", input="rate", **size).series
    pd.testing.assert_frame_equal(rescaled, first, atol=1e-3)
    pd.testing.assert_frame_equal(as_rate, first)


def test_annual_data_give_percent_a_year():
    prices = us.builtin()["cpi"].groupby(lambda quarter: quarter.asfreq("Y")).mean()
    result = gc.estimate(prices, "clark-msoe", **SMALL)
    np.testing.assert_allclose(result.series["observed"], 100 * np.diff(np.log(prices)))
    assert result.diagnostics["initial_trend"] == pytest.approx(
        result.series["observed"][:5].mean()
    )
    assert len(result.tables["forecast"]) == 4


@pytest.mark.parametrize("size", [SMALL, SHORT_CHAINS])
def test_an_outlier_is_a_missing_price_that_the_gap_still_shows(data, size):
    spiked, holed = data["cpi"].copy(), data["cpi"].copy()
    spiked["1968Q1"] *= 1.2
    holed["1968Q1"] = np.nan
    declared = gc.estimate(spiked, "ll-ssoe", outliers=["1968Q1"], **size)
    missing = gc.estimate(holed, "ll-ssoe", **size)
    pd.testing.assert_series_equal(declared.series["trend"], missing.series["trend"])
    assert declared.series.loc["1968Q1", "gap"] > 60
    assert missing.series["gap"].notna().all()
    assert missing.diagnostics["missing_rates"] == 2
    assert not any("1968Q1" in warning for warning in declared.warnings)


def test_an_undeclared_outlier_is_named(data):
    spiked = data["cpi"].copy()
    spiked["1968Q1":] *= 1.1
    assert any("1968Q1" in text for text in gc.estimate(spiked, "ll-msoe", **SMALL).warnings)


def test_short_chains_say_so_and_report_their_inefficiency(data):
    result = gc.estimate(data, "clark-msoe", **SHORT_CHAINS)
    assert any("gibbs.draws" in warning for warning in result.warnings)
    assert (result.params["inefficiency"] > 1).all()
    assert result.tables["disturbances"]["disturbance"].value_counts().to_dict() == {
        "eta": 59,
        "zeta": 59,
    }


UNIFORM = {"kind": "uniform", "lower": 0, "upper": 1}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"priors": {"cycle_ar1": UNIFORM}}, "ll-msoe has no parameter 'cycle_ar1'"),
        ({"priors": {"level_var": UNIFORM}, "gibbs": True}, "needs an inverse gamma"),
        (SMALL | SHORT_CHAINS, "give only one"),
        ({"initial_trend": "winters"}, "initial_trend"),
        ({"outliers": [str(year) for year in range(1960, 1974)]}, "outliers leave 3 in 'cpi'"),
    ],
)
def test_bad_input_is_named(data, options, message):
    with pytest.raises(InputError, match=message):
        gc.estimate(data, "ll-msoe", **options)


@pytest.mark.parametrize(
    ("change", "form", "message"),
    [
        (lambda cpi: annualised_inflation(cpi) / 100, "rate", "fraction"),
        (
            lambda cpi: annualised_inflation(cpi)[:80] + np.tile([8, -8, 3, -3], 20),
            "rate",
            "season",
        ),
        (lambda cpi: cpi, "rate", "price level"),
        (np.log, "level", "logarithms"),
    ],
)
def test_data_that_would_mislead_are_reported(change, form, message):
    cpi = us.builtin()["cpi"]
    assert message in gc.estimate(change(cpi), "ll-msoe", input=form, **SMALL).warnings[0]
    right = cpi if form == "level" else annualised_inflation(cpi)
    assert message not in " ".join(gc.estimate(right, "ll-msoe", input=form, **SMALL).warnings)


def test_a_horizon_of_zero_forecasts_nothing(data):
    assert "forecast" not in gc.estimate(data, "ll-msoe", horizon=0, **SMALL).tables


def test_the_initial_line_keeps_the_dates_of_rates_after_a_hole(data):
    rates = pd.Series(2 + 0.5 * np.arange(1, 61), data.index)
    options = {"input": "rate", "initial_trend": "line", "outliers": ["1959", "1961Q2"]}
    result = gc.estimate(rates, "ll-msoe", **options, **SMALL)
    assert result.diagnostics["initial_trend"] == pytest.approx(2)


def test_a_start_far_from_the_initial_trend_is_reported(data):
    def warned(series, **options):
        warnings = gc.estimate(series, "llt-rsoe", **options, **SMALL).warnings
        return any("is taken as known" in text for text in warnings)

    disinflation = data["cpi"] * np.exp(np.cumsum(0.06 * 0.8 ** np.arange(60)))
    assert warned(disinflation)
    assert not warned(disinflation, initial_trend="diffuse")
    assert not warned(data)
