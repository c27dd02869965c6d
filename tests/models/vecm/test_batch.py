"""The batched linear algebra and the stability test, against numpy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.vecm import SHAPES, largest_root, random_model

from gapcore.models.vecm import batch
from gapcore.models.vecm.model import Coefficients, is_stable, roots


def leading(array):
    return np.moveaxis(array, -1, 0)


@pytest.mark.parametrize("size", [1, 2, 3, 7])
def test_algebra_agrees_with_numpy(size):
    rng = np.random.default_rng(size)
    square, right = rng.standard_normal((size, size, 21)), rng.standard_normal((size, 4, 1))
    assert_allclose(leading(batch.mul(square, right)), leading(square) @ leading(right))
    expected = np.linalg.solve(leading(square), leading(right))
    assert_allclose(leading(batch.solve(square, right)), expected, rtol=1e-8)
    positive = batch.mul(square, batch.flip(square))
    expected = np.linalg.cholesky(leading(positive))
    assert_allclose(leading(batch.cholesky(positive)), expected, atol=1e-9)
    overlap = leading(batch.leading_directions(square)) @ np.linalg.svd(leading(square)).Vh.mT
    assert_allclose(np.abs(overlap), np.broadcast_to(np.eye(size), overlap.shape), atol=1e-9)


def test_solve_pivots_past_zeros_and_keeps_a_singular_matrix_to_itself():
    matrices = np.stack([np.eye(3)[::-1], np.ones((3, 3))], axis=2)
    solved = batch.solve(matrices, np.arange(3.0)[:, None, None])
    assert_allclose(solved[:, 0, 0], [2, 1, 0])
    assert not np.isfinite(solved[:, 0, 1]).all()


@pytest.mark.parametrize("shape", [*SHAPES, (3, 2, 8), (6, 3, 12)])
def test_stability_agrees_with_the_eigenvalues(shape):
    rng = np.random.default_rng(1)
    centre = random_model(*shape, rng)
    spread = np.linspace(0, 1.5, 120) / np.sqrt(shape[0] * shape[2])
    models = Coefficients(
        *(part + spread * rng.standard_normal((*part.shape[:2], 120)) for part in centre)
    )
    largest = np.array([largest_root(models.take([i])) for i in range(120)])
    assert_allclose([abs(roots(models.take([i]))[0]) for i in range(120)], largest)
    for bound in (1.0, 0.95):
        assert 0 < (largest < bound).mean() < 1
        assert (is_stable(models, bound) == (largest < bound)).all()
