"""The state-space and reduced forms, against dense algebra and statsmodels."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal
from statsmodels.tsa.arima_process import arma_acovf
from support.inflation import cpi_inflation, dense_covariances, problem_and_draws

from gapcore.models.inflation import reduced_form
from gapcore.models.inflation.predictive import forecast_moments
from gapcore.models.inflation.variants import VARIANTS
from gapcore.models.methods import FAMILIES
from gapcore.statespace.filter import advance


def test_every_method_has_a_variant():
    assert set(VARIANTS) == set(FAMILIES["inflation"])


@pytest.mark.parametrize("method", VARIANTS)
def test_likelihood_and_forecasts_match_the_joint_normal(method):
    inflation = cpi_inflation().iloc[:30].copy()
    inflation.iloc[[22, 23]] = np.nan
    problem, theta = problem_and_draws(inflation, method)
    loglik, ahead = advance(problem.model.system(theta), problem.model.y)
    means, variances = forecast_moments(ahead, [4, 1, 16])

    known, future = np.flatnonzero(inflation.notna()), 29 + np.array([4, 1, 16])
    start = inflation.iloc[:20].mean()
    deviations = inflation.iloc[known].to_numpy() - start
    for b, column in enumerate(theta.T):
        values = dict(zip(problem.model.names, column, strict=True))
        cov, _ = dense_covariances(VARIANTS[method].order, values, 46)
        past, cross = cov[np.ix_(known, known)], cov[np.ix_(future, known)]
        weights = np.linalg.solve(past, cross.T).T
        assert loglik[b] == pytest.approx(multivariate_normal(cov=past).logpdf(deviations))
        np.testing.assert_allclose(means[:, b], start + weights @ deviations, atol=1e-7)
        np.testing.assert_allclose(
            variances[:, b], np.diag(cov[future][:, future] - weights @ cross.T)
        )


@pytest.mark.parametrize("method", ["mnz-ssoe", "clark-rsoe"])
def test_a_diffuse_start_is_the_limit_of_a_vague_one(method):
    inflation = cpi_inflation().iloc[:30]
    problem, theta = problem_and_draws(inflation, method, initial_trend="diffuse")
    order, vague = VARIANTS[method].order, 1e7
    dense = []
    for column in theta.T:
        cov, _ = dense_covariances(order, dict(zip(problem.model.names, column, strict=True)), 30)
        cov += vague
        cov[0, 0] += vague * (order == 2)  # the initial level
        rates = inflation.to_numpy()
        dense.append(-(np.linalg.slogdet(cov)[1] + rates @ np.linalg.solve(cov, rates)) / 2)
    np.testing.assert_allclose(np.diff(problem.model.loglik(theta)), np.diff(dense), atol=1e-4)


def test_a_line_through_the_first_five_years_gives_the_start():
    periods = pd.period_range("2000Q1", periods=40, freq="Q")
    rising = pd.Series(np.r_[2 + 0.1 * np.arange(1, 21), np.zeros(20)], periods)
    assert problem_and_draws(rising, "ll-msoe", initial_trend="line")[
        0
    ].initial_trend == pytest.approx(2)

    jump = pd.Series(
        np.r_[10.0, np.full(39, 3.0)], periods
    )  # the first price lies 7 below the line
    problem, _ = problem_and_draws(jump, "llt-msoe", initial_trend="line")
    assert problem.initial_trend == pytest.approx(3)
    np.testing.assert_allclose(problem.model.y, 3)


@pytest.mark.parametrize("method", VARIANTS)
def test_the_arima_form_has_the_models_autocovariances(method):
    problem, theta = problem_and_draws(cpi_inflation(), method)
    variant, values = VARIANTS[method], problem.model.values(theta)
    coefficients, variances = reduced_form.moving_average(variant, values)
    assert len(coefficients) == variant.ma_order
    for b in range(theta.shape[1]):
        one = {name: row[b] for name, row in values.items()}
        ar, ma = (
            [1, -one.get("cycle_ar1", 0), -one.get("cycle_ar2", 0)],
            np.r_[1, coefficients[:, b]],
        )
        changes = np.diff(np.diff(dense_covariances(variant.order, one, 60)[0], axis=0), axis=1)
        implied = arma_acovf(ar, ma, nobs=6, sigma2=variances[b])
        np.testing.assert_allclose(implied, changes[-1, :-7:-1], atol=1e-7)
        assert np.abs(np.roots(ma)).max() < 1


def test_invertibility_agrees_with_the_roots():
    cubics = np.random.default_rng(0).normal(size=(4, 600)) * [[3], [1], [1], [1]]
    cubics[3, :400], cubics[2, :200] = 0, 0
    expected = [np.abs(np.roots(cubic)).max() < 1 for cubic in cubics.T]
    assert 100 < sum(expected) < 500
    np.testing.assert_array_equal(reduced_form.is_invertible(tuple(cubics)), expected)


@pytest.mark.parametrize("scheme", ["rsoe", "msoe"])
def test_the_attainable_regions_are_those_that_the_parameters_fill(scheme):
    rng, variant = np.random.default_rng(0), VARIANTS[f"llt-{scheme}"]
    values = {
        name: np.exp(rng.uniform(-5, 5, 8000)) if name.endswith("var") else rng.normal(-1, 2, 8000)
        for name in variant.priors
    }
    (ma1, ma2), _ = reduced_form.moving_average(variant, values)
    assert reduced_form.is_attainable(scheme, ma1, ma2).all()

    grid = np.meshgrid(np.arange(-1.95, 2, 0.1), np.arange(-0.95, 1, 0.1))
    claimed = np.transpose([axis[reduced_form.is_attainable(scheme, *grid)] for axis in grid])
    distances = np.hypot(claimed[:, :1] - ma1, claimed[:, 1:] - ma2).min(axis=1)
    assert len(claimed) > 10 and np.quantile(distances, 0.95) < 0.1


def test_a_single_source_attains_every_invertible_moving_average():
    grid = np.reshape(np.meshgrid(np.arange(-1.93, 2, 0.1), np.arange(-0.95, 1, 0.1)), (2, -1))
    attainable = reduced_form.is_attainable("ssoe", *grid)
    np.testing.assert_array_equal(attainable, np.abs(grid[0]) < 1 + grid[1])
    ma1, ma2 = grid[:, attainable]
    k_tau = -ma1 / ma2 - 2
    values = {"cycle_var": ma2**2, "trend_loading": k_tau, "slope_loading": 1 / ma2 - 1 - k_tau}
    coefficients, variances = reduced_form.moving_average(VARIANTS["llt-ssoe"], values)
    np.testing.assert_allclose([*coefficients, variances], [ma1, ma2, 1 + 0 * ma1], atol=1e-6)
