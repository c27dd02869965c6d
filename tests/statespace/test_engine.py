from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import solve_discrete_lyapunov
from statsmodels.tsa.statespace.initialization import Initialization
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother
from support.dense import dense_posterior, random_system

from gapcore.errors import EstimationError
from gapcore.statespace.filter import advance, extend, loglik, loglik_by_period, predictions
from gapcore.statespace.smoother import draw_states, smooth, smooth_series
from gapcore.statespace.stationary import stationary_cov
from gapcore.statespace.system import System


def case(seed, **sizes):
    return random_system(np.random.default_rng(seed), **sizes)


def local_level(noise, shock, series=1):
    system = System.zeros(series, 1, 1)
    system.design[:] = system.transition[:] = 1
    system.noise_var[:], system.shock_cov[:], system.diffuse[:] = noise, shock, True
    return system


@pytest.mark.parametrize("seed", range(30))
def test_likelihood_and_smoother_match_the_dense_calculation(seed):
    system, y = case(seed)
    smoothed = smooth(system, y)
    for member in range(3):
        dense = dense_posterior(system, y, member)
        assert loglik(system, y)[member] == pytest.approx(dense.loglik, rel=1e-8)
        assert_allclose(smoothed.mean[..., member], dense.mean, rtol=1e-7, atol=1e-7)
        assert_allclose(smoothed.cov[..., member], np.einsum("titj->tij", dense.cov), atol=1e-7)
    assert_array_equal(smooth(system, y, variances=False).mean, smoothed.mean)


@pytest.mark.parametrize("seed", range(3))
def test_a_large_batch_has_the_likelihoods_and_the_smoothed_series_of_the_dense_calculation(seed):
    system, y = case(seed, batch=21)  # wide kernels, and lanes that are left over
    loadings = np.random.default_rng(seed).standard_normal((2, *system.shape[1:]))
    (means, variances), values = smooth_series(system, y, loadings), loglik(system, y)
    for member in (0, 9, 20):
        dense, own = dense_posterior(system, y, member), loadings[..., member]
        assert values[member] == pytest.approx(dense.loglik, rel=1e-8)
        assert_allclose(means[..., member], dense.mean @ own.T, rtol=1e-7, atol=1e-7)
        expected = np.einsum("qi,titj,qj->tq", own, dense.cov, own)
        assert_allclose(variances[..., member], expected, atol=1e-6)


@pytest.mark.parametrize("seed", range(15))
def test_filter_and_smoother_match_statsmodels(seed):
    system, y = case(seed, batch=1)
    p, m, _ = system.shape
    diffuse = int(system.diffuse.sum())
    other = KalmanSmoother(p, m, m, tolerance=0)
    other.bind(y.copy())
    other["design"], other["transition"] = system.design[..., 0], system.transition[..., 0]
    other["selection"], other["state_cov"] = np.eye(m), system.shock_cov[..., 0]
    other["obs_cov"] = np.diag(system.noise_var[:, 0])
    other["obs_intercept"] = system.obs_intercept[..., 0].T
    other["state_intercept"] = system.state_intercept[..., 0].T
    start = Initialization(m)
    if diffuse:
        start.set((0, diffuse), "diffuse")
    known = {"constant": system.initial_mean[diffuse:, 0]}
    start.set(
        (diffuse, m), "known", stationary_cov=system.initial_cov[diffuse:, diffuse:, 0], **known
    )
    other.initialize(start)
    other.filter_univariate = True
    expected = other.smooth()

    assert loglik(system, y)[0] == pytest.approx(expected.llf + diffuse * np.log(2 * np.pi) / 2)
    assert_allclose(smooth(system, y).mean[..., 0], expected.smoothed_state.T, atol=1e-6)
    ours, settled = predictions(system, y), slice(expected.nobs_diffuse, None)
    assert_allclose(
        ours.filtered_mean[settled, :, 0], expected.filtered_state.T[settled], atol=1e-6
    )


@pytest.mark.parametrize("scale", [1e-6, 1e6])
@pytest.mark.parametrize("seed", range(6))
def test_units_do_not_matter(seed, scale):
    system, y = case(seed)
    levels = ("obs_intercept", "state_intercept", "initial_mean")
    squares = ("shock_cov", "noise_var", "initial_cov")
    scaled = replace(
        system,
        **{name: scale * getattr(system, name) for name in levels},
        **{name: scale**2 * getattr(system, name) for name in squares},
    )
    counted = np.isfinite(y).sum() - system.diffuse.sum()
    assert_allclose(loglik(scaled, scale * y) + counted * np.log(scale), loglik(system, y))
    assert_allclose(smooth(scaled, scale * y).mean / scale, smooth(system, y).mean, atol=1e-8)
    assert_allclose(smooth(scaled, scale * y).cov / scale**2, smooth(system, y).cov, atol=1e-8)


def test_a_model_does_not_depend_on_its_batch():
    system, y = case(4, batch=83)
    system.transition[..., 5] = np.nan
    alone = [loglik(system.take(np.array([member])), y)[0] for member in range(83)]
    assert_allclose(loglik(system, y), alone, rtol=1e-14)
    assert list(np.flatnonzero(np.isinf(alone))) == [5]


def test_members_may_resolve_their_diffuse_states_at_different_times():
    system = local_level(1.0, 0.5, series=2).take(np.zeros(2, int))
    system.design[0, 0, 1] = 0  # the second model learns the level from the second series only
    y = np.array([[1.0, np.nan], [2.0, np.nan], [0.5, 3.0], [1.0, 2.0]])
    for member in range(2):
        dense = dense_posterior(system, y, member)
        assert loglik(system, y)[member] == pytest.approx(dense.loglik)
        assert_allclose(smooth(system, y).cov[:, 0, 0, member], np.einsum("titi->t", dense.cov))


def test_periods_add_up_and_the_filter_can_be_restarted():
    system, y = case(2)
    terms = loglik_by_period(system, y)
    head, rest = advance(system, y[:8])
    assert_allclose(terms[:8].sum(axis=0), head)
    assert_allclose(terms[8:].sum(axis=0), loglik(rest, y[8:]))
    assert_allclose(terms[3:].sum(axis=0), loglik(system, y, burn=3))


@pytest.mark.parametrize("seed", range(4))
def test_forecasts_match_the_dense_calculation(seed):
    system, y = case(seed)
    y = extend(y[:10], 4)
    dense, ours, Z = dense_posterior(system, y), predictions(system, y), system.design[..., 0]
    for t in range(10, 14):
        assert_allclose(ours.obs_mean[t, :, 0], system.obs_intercept[t, :, 0] + Z @ dense.mean[t])
        variance = np.diag(Z @ dense.cov[t, :, t] @ Z.T) + system.noise_var[:, 0]
        assert_allclose(ours.obs_var[t, :, 0], variance)


@pytest.mark.parametrize("seed", [0, 1, 5])
def test_simulation_smoother_has_the_joint_distribution_of_the_states(seed):
    system, y = case(seed, batch=1, n=7)
    dense, draws = dense_posterior(system, y), 20_000
    states = draw_states(system.take(np.zeros(draws, int)), y, np.random.default_rng(0))
    states, cov = states.reshape(-1, draws), dense.cov.reshape(dense.mean.size, -1)
    sd = np.sqrt(np.diag(cov).clip(1e-12))
    assert np.abs((states.mean(axis=1) - dense.mean.ravel()) / sd).max() < 4.5 / np.sqrt(draws)
    assert np.abs((np.cov(states) - cov) / np.outer(sd, sd)).max() < 6.5 / np.sqrt(draws)


def test_an_observation_that_the_past_determines_adds_nothing_unless_it_contradicts():
    y = np.random.default_rng(0).normal(size=(9, 1)).cumsum(axis=0)
    twice = local_level(0.0, 0.7, series=2)
    assert loglik(twice, np.hstack([y, y])) == pytest.approx(loglik(local_level(0.0, 0.7), y))
    assert loglik(twice, np.hstack([y, y + 0.01]))[0] == -np.inf


def test_unusable_input_is_refused():
    with pytest.raises(EstimationError, match="too few observations"):
        smooth(local_level(1.0, 1.0), np.full((5, 1), np.nan))
    system, y = case(0)
    with pytest.raises(ValueError, match="obs_intercept has shape"):
        loglik(system, extend(y, 1))


def test_stationary_covariance_solves_the_lyapunov_equation():
    rng = np.random.default_rng(0)
    transition = rng.uniform(-0.3, 0.3, (3, 3, 20))
    transition[..., 0] = [[1.998, -0.998001, 0], [1, 0, 0], [0, 1, 0]]  # a double root 0.999
    transition[..., 1], transition[..., 2] = np.eye(3), 1.5 * np.eye(3)
    shock_cov = np.repeat(np.diag([1.0, 0, 2])[..., None], 20, axis=2)
    cov = stationary_cov(transition, shock_cov)
    assert np.isnan(cov[..., 1:3]).all()
    assert cov[0, 0, 0] == pytest.approx((1 + 0.999**2) / (1 - 0.999**2) ** 3, rel=1e-4)
    for member in range(3, 20):
        expected = solve_discrete_lyapunov(transition[..., member], shock_cov[..., member])
        assert_allclose(cov[..., member], expected, atol=1e-12)


def test_the_number_of_states_has_a_stated_limit():
    with pytest.raises(ValueError, match="49 states; the engine takes 48"):
        loglik(System.zeros(1, 49, 1), np.zeros((3, 1)))
