"""Linear algebra on many small matrices at once.

A batch is an array (rows, columns, B): the B matrices lie along the last, contiguous axis, so each
innermost loop vectorises. At sizes of two to ten this is many times faster than `numpy.linalg`,
which calls LAPACK once per matrix. A singular matrix gives NaN or infinity, not an exception.

The kernels take contiguous arrays of one batch size and can be called from other kernels. The plain
functions take any arrays, and repeat a batch of one.
"""

from functools import reduce

import numpy as np

from gapcore.statespace.compiled import compiled

kernel = compiled(error_model="numpy")


def mul(*factors: np.ndarray) -> np.ndarray:
    """The matrix product of the factors."""
    return reduce(lambda left, right: product(*_aligned(left, right)), factors)


def solve(matrix: np.ndarray, right: np.ndarray) -> np.ndarray:
    """matrix^-1 right."""
    return eliminate(*_aligned(matrix, right))


def divide(left: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    """left matrix^-1."""
    return flip(solve(flip(matrix), flip(left)))


def flip(matrix: np.ndarray) -> np.ndarray:
    """The transpose, as a view."""
    return matrix.transpose(1, 0, 2)


def identity(size: int) -> np.ndarray:
    """The identity matrix as a batch of one."""
    return np.eye(size)[:, :, None]


def widen(matrix: np.ndarray, size: int) -> np.ndarray:
    """A contiguous batch of `size` matrices, from such a batch or from a batch of one."""
    return np.ascontiguousarray(matrix) if matrix.shape[2] == size else matrix.repeat(size, axis=2)


def _aligned(left: np.ndarray, right: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    size = right.shape[2] if left.shape[2] == 1 else left.shape[2]
    return widen(left, size), widen(right, size)


@kernel
def product(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """left right."""
    rows, inner, size = left.shape
    out = np.zeros((rows, right.shape[1], size))
    for i in range(rows):
        for j in range(right.shape[1]):
            for k in range(inner):
                for b in range(size):
                    out[i, j, b] += left[i, k, b] * right[k, j, b]
    return out


@kernel
def transposed(matrix: np.ndarray) -> np.ndarray:
    """The transpose, as a contiguous copy."""
    rows, columns, size = matrix.shape
    out = np.empty((columns, rows, size))
    for i in range(rows):
        for j in range(columns):
            for b in range(size):
                out[j, i, b] = matrix[i, j, b]
    return out


@kernel
def added(left: np.ndarray, sign: float, right: np.ndarray) -> np.ndarray:
    """left + sign right. It compiles far sooner than an array expression in each kernel."""
    rows, columns, size = left.shape
    out = np.empty((rows, columns, size))
    for i in range(rows):
        for j in range(columns):
            for b in range(size):
                out[i, j, b] = left[i, j, b] + sign * right[i, j, b]
    return out


@kernel
def cholesky(matrix: np.ndarray) -> np.ndarray:
    """The lower triangular L with L L' = matrix, of which only the lower triangle is read."""
    rows, _, size = matrix.shape
    out = np.zeros((rows, rows, size))
    rest = np.empty(size)
    for i in range(rows):
        for j in range(i + 1):
            for b in range(size):
                rest[b] = matrix[i, j, b]
            for k in range(j):
                for b in range(size):
                    rest[b] -= out[i, k, b] * out[j, k, b]
            if j < i:
                for b in range(size):
                    rest[b] /= out[j, j, b]
            else:
                for b in range(size):
                    rest[b] = np.sqrt(rest[b])
            for b in range(size):
                out[i, j, b] = rest[b]
    return out


@kernel
def eliminate(matrix: np.ndarray, right: np.ndarray) -> np.ndarray:
    """matrix^-1 right, by Gaussian elimination with pairwise row pivoting."""
    rows, columns, size = right.shape
    work = np.empty((rows, rows + columns, size))
    for i in range(rows):
        for j in range(rows + columns):
            source = matrix[i, j] if j < rows else right[i, j - rows]
            for b in range(size):
                work[i, j, b] = source[b]
    # Of two rows, the one with the larger pivot moves up; `swap` is 1 where that is the lower one.
    swap, ratio = np.empty(size), np.empty(size)
    for k in range(rows):
        for i in range(k + 1, rows):
            for b in range(size):
                upper, lower = work[k, k, b], work[i, k, b]
                swapped = abs(lower) > abs(upper)
                large, small = (lower, upper) if swapped else (upper, lower)
                swap[b] = 1.0 if swapped else 0.0
                ratio[b] = 0.0 if small == 0 else small / large
            for j in range(k, rows + columns):
                for b in range(size):
                    upper, lower = work[k, j, b], work[i, j, b]
                    large, small = (lower, upper) if swap[b] > 0 else (upper, lower)
                    work[k, j, b] = large
                    work[i, j, b] = small - ratio[b] * large
    out = np.empty((rows, columns, size))
    for i in range(rows - 1, -1, -1):
        for j in range(columns):
            for k in range(i + 1, rows):
                for b in range(size):
                    work[i, rows + j, b] -= work[i, k, b] * out[k, j, b]
            for b in range(size):
                out[i, j, b] = work[i, rows + j, b] / work[i, i, b]
    return out


@kernel
def leading_directions(matrix: np.ndarray) -> np.ndarray:
    """The right singular vectors of a square matrix, as rows, by falling singular value.

    One-sided Jacobi: rotate pairs of columns until all are orthogonal, the longer one first.
    """
    rows, _, size = matrix.shape
    work = np.zeros((rows, 2 * rows, size))  # each column of the matrix, then of the identity
    for i in range(rows):
        for b in range(size):
            work[i, rows + i, b] = 1.0
            for j in range(rows):
                work[i, j, b] = matrix[j, i, b]
    excess, inner = np.empty(size), np.empty(size)
    cos, sin = np.empty(size), np.empty(size)
    for _ in range(1 if rows == 2 else 60):
        turned = 0
        for i in range(rows):
            for k in range(i + 1, rows):
                for b in range(size):
                    excess[b], inner[b] = 0.0, 0.0
                for j in range(rows):
                    for b in range(size):
                        excess[b] += work[i, j, b] ** 2 - work[k, j, b] ** 2
                        inner[b] += 2 * work[i, j, b] * work[k, j, b]
                for b in range(size):
                    radius = abs(excess[b]) + np.sqrt(excess[b] ** 2 + inner[b] ** 2)
                    tangent = 0.0 if radius == 0 else inner[b] / radius
                    near = 1 / np.sqrt(1 + tangent**2)
                    far = tangent * near
                    cos[b], sin[b] = (near, far) if excess[b] >= 0 else (far, near)
                    turned += abs(sin[b]) > 1e-12
                for j in range(2 * rows):
                    for b in range(size):
                        first, second = work[i, j, b], work[k, j, b]
                        work[i, j, b] = cos[b] * first + sin[b] * second
                        work[k, j, b] = cos[b] * second - sin[b] * first
        if turned == 0:
            break
    return work[:, rows:]
