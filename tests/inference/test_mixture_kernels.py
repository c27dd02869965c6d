"""The compiled steps of the sampler's proposals, against scipy."""

import numpy as np
import pytest
from scipy.special import logsumexp
from scipy.stats import multivariate_t

from gapcore.inference.mixture import Mixture, fit_mixture


def some_mixture(k, rng):
    roots = np.tril(rng.normal(size=(3, k, k)), -1) + rng.uniform(0.5, 2, (3, k, 1)) * np.eye(k)
    return Mixture(np.array([0.5, 0.3, 0.2]), 4 * rng.normal(size=(3, k)), roots)


@pytest.mark.parametrize("k", [1, 4, 7])
def test_the_density_is_that_of_student_t_up_to_a_constant(k):
    rng = np.random.default_rng(k)
    differences = []
    for mixture in (some_mixture(k, rng), some_mixture(k, rng)):
        points = rng.normal(size=(k, 50)) * np.geomspace(1, 1e6, 50)
        parts = zip(mixture.shares, mixture.means, mixture.roots, strict=True)
        terms = [
            np.log(share) + multivariate_t(mean, root @ root.T, 10).logpdf(points.T)
            for share, mean, root in parts
        ]
        differences += list(mixture.log_density(points) - logsumexp(terms, axis=0))
    assert np.ptp(differences) < 1e-7


def test_draws_have_the_mixtures_moments():
    rng = np.random.default_rng(0)
    mixture = some_mixture(3, rng)
    half = mixture.draw(200_000, rng)[:, :100_000]  # their order must be random too
    mean = mixture.shares @ mixture.means
    squares = (
        10 / 8 * mixture.roots @ mixture.roots.mT
        + mixture.means[:, None] * mixture.means[..., None]
    )
    np.testing.assert_allclose(half.mean(axis=1), mean, atol=0.06)
    cov = np.tensordot(mixture.shares, squares, 1) - np.outer(mean, mean)
    np.testing.assert_allclose(np.cov(half), cov, atol=0.02 * cov.max())


def test_a_fit_finds_two_weighted_modes():
    rng = np.random.default_rng(0)
    points = rng.normal(size=(2, 120)) * 0.1 + np.repeat([[0, 5], [0, -5]], 60, axis=1)
    fit = fit_mixture(points, np.repeat([3.0, 1.0], 60), rng)
    order = np.argsort(fit.means[:2, 0])
    np.testing.assert_allclose(fit.means[order], [[0, 0], [5, -5]], atol=0.05)
    assert fit.shares.sum() == pytest.approx(1)
    assert fit.shares[order[0]] / fit.shares[order[1]] == pytest.approx(0.825 / 0.325, rel=0.02)
