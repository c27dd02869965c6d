"""The bootstrap against a plain loop, and the posterior against closed forms and quadrature."""

from itertools import islice

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from support.vecm import SHAPES, extend, largest_root, random_sample

from gapcore.models.vecm import bootstrap, intervals, posterior
from gapcore.models.vecm.johansen import fit_vecm, through_means
from gapcore.models.vecm.model import join, states


def draw(fit, batches):
    return join(list(islice(posterior.posterior_batches(fit, np.random.default_rng(0)), batches)))


@pytest.mark.parametrize("innovations", ["residuals", "gaussian"])
@pytest.mark.parametrize(("n", "rank", "lags"), SHAPES)
def test_replications_are_the_fits_of_samples_simulated_one_by_one(n, rank, lags, innovations):
    levels = random_sample(n, rank, lags)
    for beta in (None, np.eye(n, rank) - np.eye(n, rank, -1)):
        fit = fit_vecm(levels, rank, lags, beta)
        models, last = bootstrap.replicate(fit, 3, np.random.default_rng(4), innovations)
        shocks = bootstrap._draw_shocks(fit, 3, np.random.default_rng(4), innovations)
        sample = extend(fit.model, levels[:lags], shocks[..., 2])
        assert_allclose(bootstrap.simulate(fit.model, levels[:lags], shocks[..., 2]), sample)
        assert_allclose(last[:, 2], states(sample, lags)[-1], atol=1e-9)
        for ours, direct in zip(models, fit_vecm(sample, rank, lags, beta).model, strict=True):
            assert_allclose(ours[..., 2], direct[..., 0], rtol=1e-6, atol=1e-8)


def test_shocks_are_whole_rows_drawn_evenly_or_gaussian_with_the_fitted_covariance():
    fit, rng = fit_vecm(random_sample(2, 1, 2, periods=30), 1, 2), np.random.default_rng(0)
    rows = bootstrap._draw_shocks(fit, 999, rng, "residuals").mT.reshape(-1, 2)
    distinct, counts = np.unique(rows, axis=0, return_counts=True)
    assert_allclose(distinct, np.unique(fit.residuals, axis=0))
    assert stats.chisquare(counts).pvalue > 0.001
    rows = bootstrap._draw_shocks(fit, 999, rng, "gaussian").mT.reshape(-1, 2)
    assert_allclose(np.cov(rows.T), fit.covariance, atol=0.06)


def test_with_beta_known_the_posterior_is_the_matrix_t():
    levels = random_sample(3, 2, 2, periods=30)
    fit = fit_vecm(levels, 2, 2, np.array([[1, 0], [0, 1], [-0.6, -0.8]]))

    def stack(model):
        wide = np.concatenate([model.alpha, model.short_run, model.constant], axis=1)
        return wide.reshape(-1, model.size, order="F")

    scale = fit.residuals.T @ fit.residuals / (30 - 6 - 3 - 1)
    root = np.linalg.cholesky(np.kron(fit.regressor_precision(), scale))
    standardised = np.linalg.solve(root, stack(draw(fit, 60)) - stack(fit.model))
    assert_allclose(standardised.mean(axis=1), 0, atol=0.02)
    assert_allclose(np.cov(standardised), np.eye(18), atol=0.025)


@pytest.mark.parametrize(("n", "rank"), [(2, 1), (3, 1), (3, 2)])
def test_the_posterior_of_beta_agrees_with_quadrature(n, rank):
    """p(b) is proportional to |X'X|^(-n/2) |E'E|^(-(T - k)/2), from the regression given b."""
    levels = random_sample(n, rank, 2, periods=60)
    fit, changes = fit_vecm(levels, rank, 2), np.diff(levels, axis=0)
    # A tangent grid reaches into the heavy tails.
    angles = (np.arange(120) + 0.5) * np.pi / 120 - np.pi / 2
    grid = np.stack(np.meshgrid(*[angles] * (rank * (n - rank))), axis=-1).reshape(
        -1, n - rank, rank
    )
    centre, unit = fit.model.beta[rank:, :, 0], fit.beta_std_errors()
    relations = np.eye(rank + n + 1 + n, 2 * n + 1 + n, n - rank) * np.ones((len(grid), 1, 1))
    relations[:, :rank, :rank] = np.eye(rank)
    relations[:, :rank, rank:n] = (centre + unit * np.tan(grid)).mT
    data = np.column_stack([levels[1:-1], changes[:-1], np.ones(60), changes[1:]])
    logs = np.log(np.linalg.cholesky(relations @ (data.T @ data) @ relations.mT).diagonal(0, 1, 2))
    k = rank + n + 1
    log_density = -n * logs[:, :k].sum(axis=1) - (60 - k) * logs[:, k:].sum(axis=1)
    weights = np.exp(log_density - log_density.max()) / np.cos(grid).prod(axis=(1, 2)) ** 2

    drawn = np.arctan((np.moveaxis(draw(fit, 40).beta[rank:], -1, 0) - centre) / unit)
    for power in (1, 2):
        expected = np.average(grid**power, axis=0, weights=weights)
        assert_allclose((drawn**power).mean(axis=0), expected, atol=0.02)


def test_the_shift_removes_the_bias_keeps_the_mean_fit_and_bounds_the_roots():
    fit = fit_vecm(random_sample(2, 1, 2, periods=40), 1, 2)
    plain, model = draw(fit, 1), fit.model
    biased = model._replace(alpha=model.alpha * 1.7, short_run=model.short_run - 0.1)
    shifted, share = posterior.shifted_draws(fit, biased, [plain], plain.size)
    moved = plain._replace(alpha=plain.alpha - 0.7 * model.alpha, short_run=plain.short_run + 0.1)
    stable = np.flatnonzero([largest_root(moved.take([i])) < 1 - 1 / 40 for i in range(plain.size)])
    assert 0 < share == len(stable) / plain.size < 1
    stable = stable[np.argsort(stable % posterior.CHAINS, kind="stable")]
    assert_allclose(shifted.alpha, moved.take(stable).alpha)
    assert_allclose(shifted.short_run, moved.take(stable).short_run)

    def mean_residual(models):
        return through_means(fit.moments, *models[:3]).constant - models.constant

    assert_allclose(mean_residual(shifted), mean_residual(plain.take(stable)), atol=1e-10)


def test_limits():
    ordered = np.arange(1.0, 400)
    assert_allclose(intervals.percentile_limits(ordered[::-1], (0.025, 0.975)), [10, 390])
    values, probabilities = np.random.default_rng(0).random((3, 1000)), (0.005, 0.05, 0.95, 0.995)
    expected = np.quantile(values, probabilities, axis=1, method="weibull").T
    assert_allclose(intervals.percentile_limits(values, probabilities), expected)
    assert np.isnan(intervals.percentile_limits(values[:, :198], probabilities)).all()
    assert_allclose(intervals.hall_limits(np.array(1.0), np.array([0.5, 3])), [-1, 1.5])
