"""The named methods as a user meets them."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter
from support.economy import economy

import gapcore as gc
from gapcore.data import us

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

DATA = economy()
SMALL = {"particles": 400, "runs": 2}


def noted(result, text):
    return any(text in message for message in result.notes)


def warned(result, text):
    return any(text in message for message in result.warnings)


@pytest.mark.parametrize("method", ["kuttner", "okun", "bivariate", "tfp"])
def test_the_gap_does_not_depend_on_units(method):
    rescaled = DATA.assign(gdp=1e6 * DATA["gdp"], cpi=1e-6 * DATA["cpi"])
    gaps = [gc.estimate(data, method).series["gap"] for data in (DATA, rescaled)]
    assert_allclose(*gaps, atol=1e-3)


@pytest.mark.parametrize("freq", ["Y", "Q"])
@pytest.mark.parametrize("method", ["kuttner", "okun"])
def test_the_true_gap_is_recovered(method, freq):
    data = economy(120, freq=freq)
    drift = np.random.default_rng(0).normal(0, 0.1, 120).cumsum()  # as Okun's equation assumes
    data["unemployment_rate"] = 8 + drift - 0.4 * data["true_gap"]
    series = gc.estimate(data, method).series
    assert series["gap"].corr(data["true_gap"]) > 0.8
    assert (series["gap_lower"] < series["gap"]).all() and (
        series["gap"] < series["gap_upper"]
    ).all()


def test_column_names_may_be_in_any_case():
    shouted = DATA.rename(columns=lambda name: name.upper().replace("_", " "))
    for method in ("nawru", "tfp"):
        assert gc.estimate(shouted, method).loglik == gc.estimate(DATA, method).loglik


def test_an_outlier_leaves_the_trend_alone_and_shows_in_the_gap():
    hit = DATA.copy()
    hit.loc["2010", ["gdp", "cpi"]] *= 0.8
    declared, calm = (gc.estimate(data, "kuttner", outliers=[2010]) for data in (hit, DATA))
    assert_allclose(declared.series["trend"], calm.series["trend"], rtol=1e-9)
    assert declared.series.loc["2010", "gap"] < calm.series.loc["2010", "gap"] - 15
    assert warned(gc.estimate(hit, "kuttner", outliers=[]), "2010")
    assert not warned(declared, "2010")


def test_missing_values_are_bridged_and_dropped_data_are_named():
    holes = DATA.copy()
    holes.loc["1990", "unemployment_rate"] = holes.loc["2000", "cubs"] = np.nan
    holes.loc[:"1970", "nominal_ulc"] = np.nan
    phillips = {"regressors": [{"column": "cubs"}]}
    result = gc.estimate(holes, "nawru", phillips=phillips)
    assert result.series["gap"].notna().all()
    assert noted(result, "The first 12 periods") and noted(result, "not used in 2000")
    assert len(gc.estimate(holes, "nawru", phillips=phillips, sample="full").series) == len(DATA)


def test_substitutions_are_stated_and_never_made_against_the_spec():
    scarce = DATA.drop(columns=["nominal_ulc", "cubs"])
    assert noted(gc.estimate(scarce, "nawru"), "Phillips curve is for cpi")
    assert noted(gc.estimate(scarce, "tfp"), "univariate")
    with pytest.raises(gc.GapcoreError, match="nominal_ulc"):
        gc.estimate(scarce, "nawru", phillips={"kind": "traditional"})
    with pytest.raises(gc.GapcoreError, match="phillips: none"):
        gc.estimate(DATA[["unemployment_rate"]], "nawru")


def test_implausible_outcomes_are_flagged():
    def flags(data, method, **options):
        return " ".join(gc.estimate(data, method, **options).diagnostics["implausible"])

    assert flags(DATA, "nawru") == ""
    assert "negative NAWRU" in flags(DATA, "nawru", adjustment=-9.0)
    assert "vanishing cycle" in flags(DATA, "bivariate", fixed={"cycle_var": 1e-6, "slope_var": 5})
    slowing = DATA.assign(gdp=DATA["gdp"] * np.exp(np.linspace(0.07, 0, len(DATA)).cumsum()))
    assert "extreme gap" in flags(slowing, "kuttner", trend="rw1")


@pytest.mark.parametrize("estimator", [{}, {"estimator": "bayes", "sampler": SMALL}])
def test_the_anchor_is_met_exactly(estimator):
    anchor = {"value": 6, "horizon": 4, "periods": 2}
    phillips = {"intercept_in_cycle": not estimator}
    options = {"anchor": anchor, "horizon": 5, "adjustment": -0.5, "phillips": phillips}
    forecast = gc.estimate(DATA, "nawru", **options, **estimator).tables["forecast"]
    assert_allclose(forecast[["trend", "trend_lower", "trend_upper"]][-2:], 5.5, atol=1e-5)
    assert_allclose(forecast["trend"] + forecast["gap"], forecast["observed"])


def test_the_sampler_recovers_a_long_persistent_cycle_far_from_its_prior():
    rng, n = np.random.default_rng(0), 200
    cycle = lfilter([1], [1, -1.8 * np.cos(np.pi / 10), 0.81], rng.normal(0, 0.005, n + 100))[100:]
    trend = (0.01 + lfilter([1], [1, -0.8], rng.normal(0, 0.001, n))).cumsum()
    columns = {
        "tfp": np.exp(trend + cycle),
        "cubs": 80 * np.exp(2 * cycle + rng.normal(0, 0.005, n)),
    }
    data = pd.DataFrame(columns, pd.period_range("1820", periods=n, freq="Y"))
    params = gc.estimate(data, "tfp", estimator="bayes", sampler=SMALL).params
    for name, truth, prior_mean in (("cycle_amplitude", 0.9, 0.42), ("cycle_period", 20, 8)):
        mean, sd = params.loc[name, ["estimate", "std_error"]]
        assert abs(mean - truth) < 3 * sd < abs(mean - prior_mean)


def test_a_posterior_pinned_to_the_ml_estimate_gives_the_ml_bands():
    ml = gc.estimate(DATA, "tfp", horizon=4, band="conditional")
    estimates = ml.params["estimate"].to_dict()
    tight = {"intercept": {"kind": "normal", "mean": estimates.pop("intercept"), "sd": 1e-8}}
    bayes = gc.estimate(DATA, "tfp", horizon=4, estimator="bayes", fixed=estimates, priors=tight)
    assert bayes.log_marginal_likelihood == pytest.approx(ml.loglik, abs=1e-3)
    assert_allclose(bayes.series["gap"], ml.series["gap"], atol=1e-4)
    for ours, exact in (
        (bayes.series, ml.series),
        (bayes.tables["forecast"], ml.tables["forecast"]),
    ):
        width = exact["gap_upper"] - exact["gap_lower"]
        assert ((ours["gap_lower"] - exact["gap_lower"]).abs() < 0.04 * width).all()
    assert_allclose(*(r.tables["forecast"]["indicator_sd"] for r in (bayes, ml)), rtol=0.04)


def test_priors_centred_on_an_ml_fit_and_the_seed():
    ml = gc.estimate(DATA, "nawru")
    options = {"estimator": "bayes", "priors": "ml", "sampler": SMALL}
    first, again, other = (gc.estimate(DATA, "nawru", seed=seed, **options) for seed in (1, 1, 2))
    centre = first.diagnostics["priors"]["loading_0"]["mean"]
    assert centre == pytest.approx(ml.params.loc["loading_0", "estimate"])
    assert first.series.equals(again.series) and not first.series.equals(other.series)


def test_a_hole_or_outlier_does_not_break_a_trend_regressor():
    options = {
        "trend_regressors": [{"column": "capital", "log": True}],
        "fixed": {"trend_capital": 35},
    }
    whole = gc.estimate(DATA, "okun", **options).series["gap"]
    hole = gc.estimate(
        DATA.assign(capital=DATA["capital"].mask(DATA.index == "1980")), "okun", **options
    )
    outlier = gc.estimate(DATA, "okun", outliers=[1980], **options)
    for result in (hole, outlier):
        assert (result.series["gap"] - whole).abs().max() < 1.5


def test_a_long_hole_is_not_taken_for_an_extreme_period():
    result = gc.estimate(DATA, "bivariate", outliers=list(range(1990, 2010)))
    assert not warned(result, "Extreme")


def test_a_series_that_is_not_logged_may_have_any_units():
    gaps = [
        gc.estimate(unit * DATA["unemployment_rate"], "bivariate", log=False).series["gap"] / unit
        for unit in (1, 1e4)
    ]
    assert_allclose(*gaps, atol=1e-3)


def test_quarterly_default_priors_leave_room_for_a_persistent_cycle():
    data = us.builtin()
    ml, bayes = (
        gc.estimate(data, "nawru"),
        gc.estimate(data, "nawru", estimator="bayes", sampler=SMALL),
    )
    assert (bayes.series["gap"] - ml.series["gap"]).abs().max() < 0.5


def test_short_capacity_utilisation_is_done_without():
    assert noted(gc.estimate(DATA.assign(cubs=DATA["cubs"]["2014":]), "tfp"), "too short")


def test_a_band_that_says_nothing_is_pointed_out():
    near_unit_root = {"cycle": "ar1", "fixed": {"cycle_ar1": 0.9995}}
    assert warned(gc.estimate(DATA, "bivariate", **near_unit_root), "too wide to use")
    assert not warned(gc.estimate(DATA, "bivariate"), "too wide to use")
