"""The components against their definitions, and the Jacobians against numerical ones."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import null_space
from support.vecm import SHAPES, extend, random_sample

from gapcore.models.vecm.decomposition import transitory, transitory_weights
from gapcore.models.vecm.delta import weight_jacobians
from gapcore.models.vecm.johansen import fit_vecm
from gapcore.models.vecm.model import Coefficients

COMPONENTS = ("gg", "gg-original", "sw")


@pytest.fixture(params=SHAPES, ids=str)
def fit(request):
    n, rank, lags = request.param
    return fit_vecm(random_sample(n, rank, lags), rank, lags)


def forecast(fit):
    return extend(fit.model, fit.levels[-fit.model.lags :], np.zeros((500, fit.model.variables)))


def test_the_stock_watson_trend_is_the_long_horizon_forecast_less_its_drift(fit):
    path = forecast(fit)
    trend = path[-1] - 500 * (path[-1] - path[-2])
    assert_allclose(transitory(fit.model, fit.levels, "sw")[-1], path[-501] - trend, atol=1e-9)


@pytest.mark.parametrize("component", COMPONENTS)
def test_components_vanish_in_the_steady_state(fit, component):
    assert_allclose(transitory(fit.model, forecast(fit), component)[-1], 0, atol=1e-9)


@pytest.mark.parametrize("component", ["gg", "gg-original"])
def test_the_permanent_part_is_the_projection_on_the_common_factors(fit, component):
    model = fit.model
    factors, loadings = null_space(model.alpha[..., 0].T).T, null_space(model.beta[..., 0].T)
    if component == "gg":
        factors = factors @ (np.eye(model.variables) - model.lag_matrices().sum(axis=1)[..., 0])
    projection = loadings @ np.linalg.solve(factors @ loadings, factors)
    permanent = fit.levels - transitory(model, fit.levels, component)
    assert_allclose(
        np.diff(permanent, axis=0), np.diff(fit.levels, axis=0) @ projection.T, atol=1e-9
    )


def test_the_three_coincide_with_one_lag_only(fit):
    gg, *others = (transitory(fit.model, fit.levels, name)[-20:] for name in COMPONENTS)
    assert [np.allclose(gg, other) for other in others] == [fit.model.lags == 1] * 2


def test_analytic_jacobians_agree_with_central_differences(fit):
    model, step = fit.model, 1e-6
    n, rank = model.variables, model.rank
    wide = np.concatenate([model.alpha, model.short_run, model.constant], axis=1)
    directions = np.eye(wide.size).reshape(n, -1, wide.size, order="F")

    def weights(moved):
        beta = model.beta.repeat(wide.size, axis=2)
        models = Coefficients(moved[:, :rank], beta, moved[:, rank:-1], moved[:, -1:])
        return np.moveaxis(transitory_weights(models, COMPONENTS), -1, 1)

    numerical = (weights(wide + step * directions) - weights(wide - step * directions)) / (2 * step)
    assert_allclose(weight_jacobians(model, COMPONENTS), numerical, rtol=1e-6, atol=1e-6)
