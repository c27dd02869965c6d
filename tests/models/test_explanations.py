"""Potential growth, contributions, and the diagnostics of the bivariate family."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.stats.stattools import jarque_bera
from statsmodels.tsa.statespace.structural import UnobservedComponents
from support import desk
from support.dense import dense_posterior, random_system
from support.economy import economy

import gapcore as gc
from gapcore.errors import InputError
from gapcore.inference.run import Run
from gapcore.models.methods import OUTPUT_METHODS
from gapcore.models.production.band import half_bands
from gapcore.models.production.inputs import complete_inputs
from gapcore.models.registry import spec_class
from gapcore.statespace.decomposition import due_to_series
from gapcore.statespace.smoother import smooth
from gapcore.studies.bands.analysis import SimulatedCase

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

SMALL = {"sampler": {"particles": 100, "runs": 2}}

annual = desk.annual


def small(method):
    if method == "combined":
        return {"methods": ["hp", "hamilton"]}
    return SMALL if "initial_trend" in spec_class(method).model_fields else {}


@pytest.mark.parametrize("method", OUTPUT_METHODS)
def test_every_method_gives_potential_growth_in_percent_a_year(method):
    result = gc.estimate(gc.example_data().loc["1990":], method, **small(method))
    series = result.series
    expected = 100 * ((series["trend"] / series["trend"].shift()) ** 4 - 1)
    if "members" in series:  # a mean's trend jumps when a member joins, and that is no growth
        series = series[series["members"].diff() == 0]
        assert len(series) > 70
    np.testing.assert_allclose(series["potential_growth"], expected[series.index], atol=1e-8)
    assert 1.5 < series["potential_growth"].median() < 3.5
    if "potential_growth_lower" in series:
        rows = series.dropna(subset="potential_growth")
        assert rows.eval("potential_growth_lower < potential_growth < potential_growth_upper").all()
    assert result.plot().axes[2].get_ylabel() == "Percent a year"


@pytest.mark.parametrize("method", ["mvf", "okun", "ucur2m", "production-function"])
def test_the_band_of_potential_growth_holds_the_truth(method):
    inside = []
    for number in range(16):
        sample = SimulatedCase(method, "short-lived", "annual", number).simulate(0)
        truth = 100 * (sample.data["gdp"] / (1 + sample.gaps["output"] / 100)).pct_change()
        series = gc.estimate(sample.data, method, **small(method)).series.iloc[1:]
        ends = series["potential_growth_lower"], series["potential_growth_upper"]
        inside.append(truth[series.index].between(*ends).mean())
    assert np.mean(inside) > 0.78
    assert np.mean(inside) < 0.99 or method == "production-function"  # see the next test


def test_at_the_true_parameters_the_production_functions_growth_band_is_near_its_coverage():
    inside = []
    for number in range(16):
        sample = SimulatedCase("production-function", "short-lived", "annual", number).simulate(0)
        truth = 100 * (sample.data["gdp"] / (1 + sample.gaps["output"] / 100)).pct_change()
        series = gc.estimate(sample.data, "production-function", **sample.truth).series.iloc[1:]
        ends = series["potential_growth_lower"], series["potential_growth_upper"]
        inside.append(truth[series.index].between(*ends).mean())
    assert 0.85 < np.mean(inside) < 0.97


def inputs_and_trends(spec):
    """An economy whose only cycles are those of unemployment and productivity."""
    inputs = complete_inputs(economy(40), spec, Run())
    trends = inputs[["participation_rate", "commuters", "average_hours"]].assign(
        nawru=8.0, tfp=inputs["tfp"] * np.exp((inputs["unemployment_rate"] - 8) / 100)
    )
    return inputs, trends.assign(tfp_sd=0.01, tfp_change_sd=0.01, nawru_sd=1.0, nawru_change_sd=1.0)


def test_forecasts_do_not_shape_the_production_functions_bands():
    spec = gc.make_spec("production-function", first_forecast=1997)
    inputs, trends = inputs_and_trends(spec)
    wild = inputs.copy()
    wild.loc["1998", ["average_hours", "tfp"]] *= 0.7
    pd.testing.assert_frame_equal(*(half_bands(one, trends, spec, Run()) for one in (inputs, wild)))


def test_the_missed_cycle_is_a_smaller_share_of_the_error_in_growth():
    """With no filtered cycle, what the full band adds to the variance is 2 a rho s1 s2."""
    spec, run = gc.make_spec("production-function"), Run()
    inputs, trends = inputs_and_trends(spec)
    full, independent = (
        half_bands(inputs, trends, spec.model_copy(update={"band": band}), run) ** 2
        for band in ("full", "conditional")
    )
    added = full - independent
    assert (added > 0).all(axis=None)
    np.testing.assert_allclose(added["change"] / added["level"], (1 / 4) / (3 / 4), rtol=1e-3)


@pytest.mark.parametrize("seed", range(5))
def test_a_series_term_is_the_effect_of_its_deviations_from_the_path(seed):
    system, y = random_system(np.random.default_rng(seed))
    p = y.shape[1]
    terms = list(due_to_series(system, y, [[series] for series in range(p)]))
    path = smooth(system, y).mean - sum(terms)
    for t in range(len(y) - 1):  # what is left has no shocks
        intercept = system.state_intercept[min(t, len(system.state_intercept) - 1)]
        following = intercept + np.einsum("ijb,jb->ib", system.transition, path[t])
        np.testing.assert_allclose(path[t + 1], following, atol=1e-6)
    moved = y + np.eye(p)[0] * np.random.default_rng(0).normal(size=(len(y), 1))
    change = dense_posterior(system, moved).mean - dense_posterior(system, y).mean
    np.testing.assert_allclose(
        (next(due_to_series(system, moved, [[0]])) - terms[0])[..., 0], change, 0, 1e-5
    )


def test_the_indicator_contributes_what_its_deviations_add(annual):
    """With its intercept for every value, the indicator contributes nothing."""
    equation = {"series": {"column": "survey"}}
    data = annual.assign(survey=-annual["unemployment_rate"])
    data.loc["1975", "gdp"] = data.loc["1990", "survey"] = np.nan
    result = gc.estimate(data, "bivariate", indicator=equation, outliers=[1982])
    fixed = result.params["estimate"].to_dict()
    flat = data.assign(survey=fixed["intercept"] + 1e-9 * data["survey"] * np.arange(50) % 1e-8)
    alone = gc.estimate(flat, "bivariate", indicator=equation, outliers=[1982], fixed=fixed)
    parts = result.tables["contributions"]
    np.testing.assert_allclose(parts["output"], alone.series["log_gap"], atol=1e-6)
    np.testing.assert_allclose(parts.sum(axis=1), result.series["log_gap"])
    assert parts["indicator"].std() > 0.3


@pytest.mark.parametrize("method", ["mvf", "okun", "production-function"])
def test_the_picture_of_the_contributions_adds_up(annual, method):
    result = gc.estimate(annual, method)
    axes = result.plot(contributions=True).axes[0]
    heights = np.array([[bar.get_height() for bar in bars] for bars in axes.containers])
    gap = result.series["gap" if method == "production-function" else "log_gap"]
    np.testing.assert_allclose(heights.sum(axis=0), gap, atol=1e-9)


def test_a_method_without_contributions_names_those_with(annual):
    with pytest.raises(InputError, match="no contributions; ensemble, mvf"):
        gc.estimate(annual, "hp").plot(contributions=True)


def test_the_first_equations_diagnostics_match_statsmodels(annual):
    result = gc.estimate(annual, "bivariate")
    values, found = result.params["estimate"], result.diagnostics
    y = 100 * np.log(annual["gdp"].to_numpy())
    peer = UnobservedComponents(y, "strend", autoregressive=2, use_exact_diffuse=True)
    order = ["slope_var", "cycle_var", "cycle_ar1", "cycle_ar2"]
    filtered = peer.filter([0, *values[order]])
    errors = filtered.standardized_forecasts_error[0, 2:]
    np.testing.assert_allclose(result.series["first_residual"][2:], errors, atol=1e-6)
    test = acorr_ljungbox(errors, [found["first_ljung_box_lags"]]).iloc[0]
    assert (found["first_ljung_box"], found["first_ljung_box_p"]) == pytest.approx(test.tolist())
    normality = found["first_jarque_bera"], found["first_jarque_bera_p"]
    assert normality == pytest.approx(jarque_bera(errors)[:2])
    rmse = np.sqrt(np.mean(filtered.forecasts_error[0, 2:] ** 2))
    assert found["first_rmse"] == pytest.approx(rmse)
    np.testing.assert_allclose(result.params["t_statistic"], values / result.params["std_error"])
