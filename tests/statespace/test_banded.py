import numpy as np
import pytest

from gapcore.statespace import banded


@pytest.mark.parametrize(("order", "width"), [(1, 0), (9, 0), (9, 1), (30, 2), (30, 7), (4, 6)])
def test_band_algebra_equals_dense_algebra(order, width):
    rng = np.random.default_rng(order + width)
    root = np.triu(np.tril(rng.normal(size=(order, order))), -width) + 4 * np.eye(order)
    matrix, right, normals = root @ root.T, rng.normal(size=order), rng.normal(size=order)
    band = np.full((order, width + 1), np.nan)
    for k in range(min(order, width + 1)):
        band[k:, k] = np.diag(matrix, -k)

    assert banded.factorise(band)
    solution, draw = right.copy(), right.copy()
    banded.solve(band, solution)
    banded.sample(band, draw, normals)

    assert solution == pytest.approx(np.linalg.solve(matrix, right))
    assert draw - solution == pytest.approx(np.linalg.solve(np.linalg.cholesky(matrix).T, normals))
    assert banded.log_determinant(band) == pytest.approx(np.linalg.slogdet(matrix)[1])


@pytest.mark.parametrize("corner", [2.0, np.nan])
def test_a_matrix_that_is_not_positive_definite_is_reported(corner):
    assert not banded.factorise(np.array([[1.0, 0.0], [1.0, corner]]))
