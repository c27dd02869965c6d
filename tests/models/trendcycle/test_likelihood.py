"""The models' likelihoods and the banded posterior of the trend, against dense algebra."""

import numpy as np
import pytest
from statsmodels.tsa.filters.hp_filter import hpfilter
from support.trendcycle import SMALL, dense_covariance, dense_loglik, fit, problem_of, simulated_gdp

from gapcore.models.trendcycle import breaks
from gapcore.models.trendcycle.gibbs import setup_of
from gapcore.models.trendcycle.precision import NAMES, integrated_loglik
from gapcore.models.trendcycle.spec import SPECS
from gapcore.models.trendcycle.sweep import draw_trend

N = 30
POINT = {
    "cycle_ar1": 1.1,
    "cycle_ar2": -0.3,
    "cycle_var": 0.7,
    "slope_var": 0.02,
    "correlation": -0.6,
}
OTHERS = {"level_var": 0.4, "drift": 0.5, "drift1": 0.9, "drift2": -0.2}


@pytest.mark.parametrize("method", [name for name in SPECS if name != "perron-wada"])
def test_the_state_space_form_has_the_likelihood_of_the_equations(method):
    gdp = simulated_gdp(N)
    gdp.iloc[[1, 17, 18]] = np.nan
    problem = problem_of(gdp, method, initial_trend={"mean": 455, "sd": 7})
    model = problem.model([12] if method == "ucur-breaks" else [])
    values = {name: (POINT | OTHERS)[name] for name in model.names}
    theta = np.array(list(values.values()))[:, None]
    if method.startswith("hp"):
        values["slope_var"] = values["cycle_var"] / 1600
    growth = np.full(N, values.get("drift", 0.0))
    if method == "ucur-breaks":
        growth = np.where(np.arange(N) < 12, values["drift1"], values["drift2"])

    y = 100 * np.log(gdp.to_numpy())
    expected = dense_loglik(y, 455 + growth.cumsum(), dense_covariance(N, values, 7))
    assert model.loglik(theta)[0] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("rho", [0.0, -0.6, 0.9, -0.99999])
def test_the_banded_integrated_likelihood_is_the_dense_one(rho):
    y, values = problem_of(simulated_gdp(N), "ucur2m").y, POINT | {"correlation": rho}
    banded = integrated_loglik(y, np.array([[values[name] for name in NAMES]]), 100.0)
    assert banded[0] == pytest.approx(dense_loglik(y, 0, dense_covariance(N, values)), abs=1e-5)


def _mean_trend(problem, theta, joint_start, initial=(0.0, 0.0)):
    size = len(problem.y) + 2
    trend = np.r_[initial, problem.y]
    setup = setup_of(problem, joint_start)
    assert draw_trend(problem.y, np.array(theta), setup, np.zeros(size), np.empty((size, 3)), trend)
    return trend


def test_the_trend_given_its_initial_values_has_the_sign_of_annex_two():
    problem = problem_of(simulated_gdp(N), "ucur2m")
    phi1, phi2, cycle_var, slope_var, rho = POINT.values()
    lag, t = np.eye(N, k=-1), np.arange(1, N + 1)
    second = np.eye(N) - 2 * lag + lag @ lag
    autoregression = np.eye(N) - phi1 * lag - phi2 * lag @ lag
    alpha = (t + 1) * 1.5 - t * 0.8
    k, variance = rho * (cycle_var / slope_var) ** 0.5, (1 - rho**2) * cycle_var
    a, b = -k * second @ alpha, autoregression + k * second
    precision = second.T @ second / slope_var + b.T @ b / variance
    linear = (
        second.T @ second @ alpha / slope_var + b.T @ (autoregression @ problem.y - a) / variance
    )

    trend = _mean_trend(problem, list(POINT.values()), False, initial=(0.8, 1.5))
    assert trend == pytest.approx(np.r_[0.8, 1.5, np.linalg.solve(precision, linear)])


def test_the_hp_trend_is_the_posterior_mean_without_phi_and_rho():
    gdp, vague = simulated_gdp(80), {"initial_trend": {"sd": 1000}}
    cycle, trend = hpfilter(100 * np.log(gdp.to_numpy()), 1600)
    problem = problem_of(gdp, "hp-uc", **vague)
    banded = _mean_trend(problem, [0, 0, 2.0, 2.0 / 1600, 0], True)[2:] + problem.origin
    assert banded == pytest.approx(trend, abs=1e-5)
    for sampler in ({"sampler": SMALL}, {"gibbs": {"burn": 50, "draws": 50, "thin": 1}}):
        result = fit(gdp, "hp-uc", **vague, **sampler)
        assert result.series["log_gap"].to_numpy() == pytest.approx(cycle, abs=1e-4)


def test_break_dates_are_ranked_with_the_drifts_integrated_out():
    gdp = simulated_gdp(N)
    gdp.iloc[9] = np.nan
    priors = {f"drift{i + 1}": {"kind": "normal", "mean": i / 2, "sd": 1 + i} for i in range(3)}
    problem = problem_of(gdp, "ucur-breaks", breaks=2, priors=priors)
    values = {name: (POINT | OTHERS)[name] for name in problem.spec.parameters[:5]}
    rows = breaks.candidates(N, 2)[::17]
    expected = []
    for row in rows:
        design = np.eye(3)[np.searchsorted(row, np.arange(N), side="right")].cumsum(axis=0)
        covariance = dense_covariance(N, values) + design * [1, 4, 9] @ design.T
        expected.append(dense_loglik(problem.y, design @ [0, 0.5, 1], covariance))

    draw = {name: np.array([value]) for name, value in values.items()}
    found = breaks.loglik_by_dates(problem, problem.spec, draw, rows)
    assert found - found[0] == pytest.approx(np.array(expected) - expected[0], abs=1e-6)
