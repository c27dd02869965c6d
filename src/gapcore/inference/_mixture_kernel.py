"""The compiled steps of `mixture.py`. Points are columns (k, N), so inner loops run along them."""

import math

import numpy as np
from numpy.typing import NDArray

from gapcore.statespace.compiled import compiled
from gapcore.statespace.lanes import LEAST_EXPONENT, fast_exp
from gapcore.statespace.system import Array

# Sums may be reordered, which lets them use vector instructions; NaN and infinity keep their rules.
_kernel = compiled(error_model="numpy", fastmath={"reassoc", "contract"})
_exp = compiled(inline="always")(fast_exp)


@_kernel
def _cholesky(matrix: Array) -> None:
    """Overwrite the matrix, of which the lower triangle is read, with its Cholesky factor."""
    for i in range(len(matrix)):
        for j in range(i + 1):
            entry = matrix[i, j]
            for earlier in range(j):
                entry -= matrix[i, earlier] * matrix[j, earlier]
            matrix[j, i] = 0.0
            matrix[i, j] = math.sqrt(entry) if i == j else entry / matrix[j, j]


@_kernel
def _standardise(points: Array, mean: Array, root: Array, white: Array, squares: Array) -> None:
    """white <- root^-1 (points - mean), and squares <- the squared length of each column."""
    for n in range(len(squares)):
        squares[n] = 0.0
    for i in range(len(mean)):
        row, source, centre, scale = white[i], points[i], mean[i], 1 / root[i, i]
        for n in range(len(row)):
            row[n] = (source[n] - centre) * scale
        for j in range(i):
            earlier, weight = white[j], root[i, j] * scale
            for n in range(len(row)):
                row[n] -= weight * earlier[n]
        for n in range(len(row)):
            squares[n] += row[n] * row[n]


@_kernel
def _log_height(share: float, root: Array) -> float:
    """ln(share / |root|)."""
    height = math.log(share)
    for i in range(len(root)):
        height -= math.log(root[i, i])
    return height


@_kernel
def log_density(points: Array, shares: Array, means: Array, roots: Array, degrees: int) -> Array:
    """ln sum_c share_c / |root_c| (degrees + distance_c)^(-(degrees + k) / 2) at each point."""
    k, count = points.shape
    white, squares, total = np.empty((k, count)), np.empty(count), np.zeros(count)
    term, highest = np.empty(count), -math.inf
    for c in range(len(shares)):
        highest = max(highest, _log_height(shares[c], roots[c]))
    for c in range(len(shares)):
        _standardise(points, means[c], roots[c], white, squares)
        height = math.exp(_log_height(shares[c], roots[c]) - highest)
        for n in range(count):
            squares[n] = math.sqrt(degrees / (degrees + squares[n]))
            term[n] = height
        power = degrees + k
        while power:  # by repeated squaring, which is much faster than a log and an exp
            if power & 1:
                for n in range(count):
                    term[n] *= squares[n]
            power >>= 1
            for n in range(count):
                squares[n] *= squares[n]
        for n in range(count):
            total[n] += term[n]
    constant = highest - (degrees + k) / 2 * math.log(degrees)
    for n in range(count):
        total[n] = constant + math.log(total[n] + 1e-300)  # a point that is absurdly far away
    return total


@_kernel
def placed(
    normals: Array,
    spreads: Array,
    sizes: NDArray[np.int64],
    order: NDArray[np.int64],
    means: Array,
    roots: Array,
) -> Array:
    """mean + root normals / sqrt(spreads), for `sizes` columns of each component, in `order`."""
    k, count = normals.shape
    points, row = np.empty((k, count)), np.empty(count)
    for n in range(count):
        spreads[n] = 1 / math.sqrt(spreads[n])
    for i in range(k):
        start = 0
        for c in range(len(sizes)):
            own, scale = row[start : start + sizes[c]], spreads[start:]
            for n in range(len(own)):
                own[n] = 0.0
            for j in range(i + 1):
                source, weight = normals[j, start:], roots[c, i, j]
                for n in range(len(own)):
                    own[n] += weight * source[n]
            for n in range(len(own)):
                own[n] = means[c, i] + own[n] * scale[n]
            start += sizes[c]
        for n in range(count):
            points[i, n] = row[order[n]]
    return points


@_kernel
def _moments(points: Array, weights: Array, mean: Array, cov: Array, work: Array) -> float:
    """Fill in the weighted mean and the covariance's lower triangle; return the total weight."""
    total = 1e-9  # so that an empty cluster has moments
    for n in range(len(weights)):
        total += weights[n]
    for i in range(len(mean)):
        row, source, first = work[i], points[i], 0.0
        for n in range(len(weights)):
            first += weights[n] * source[n]
        mean[i] = first = first / total
        for n in range(len(weights)):
            row[n] = source[n] - first
        for j in range(i + 1):
            other, second = work[j], 0.0
            for n in range(len(weights)):
                second += weights[n] * row[n] * other[n]
            cov[i, j] = second / total
    return total


@_kernel
def whiten(points: Array, weights: Array, centre: Array, root: Array) -> Array:
    """The points with mean zero and unit covariance. `centre` and `root` are filled in."""
    k, count = points.shape
    white, squares = np.empty((k, count)), np.empty(count)
    _moments(points, weights, centre, root, white)
    for i in range(k):
        spread = 0.0
        for n in range(count):
            spread += white[i, n] ** 2 / count
        # The floors matter only if the weight lies on fewer points than there are dimensions.
        root[i, i] += 1e-10 * root[i, i] + 1e-12 * spread + (1e-14 * centre[i]) ** 2 + 1e-300
    _cholesky(root)
    _standardise(points, centre, root, white, squares)
    return white


@_kernel
def seed_clusters(points: Array, weights: Array, uniforms: Array) -> Array:
    """Memberships (K, N) of the nearest of K centres, each drawn far from those before it."""
    k, count = points.shape
    distances, nearest, odds = np.zeros((len(uniforms), count)), np.empty(count), weights.copy()
    for c in range(len(uniforms)):
        left, centre, own = 0.0, 0, distances[c]
        for n in range(count):
            left += uniforms[c] * odds[n]
        while left > odds[centre] and centre < count - 1:
            left, centre = left - odds[centre], centre + 1
        for i in range(k):
            row, middle = points[i], points[i, centre]
            for n in range(count):
                own[n] += (row[n] - middle) ** 2
        for n in range(count):
            nearest[n] = min(nearest[n], own[n]) if c else own[n]
            odds[n] = math.sqrt(weights[n]) * nearest[n]
    for c in range(len(uniforms)):
        for n in range(count):
            distances[c, n] = distances[c, n] == nearest[n]
    return distances


@_kernel
def fit_clusters(
    points: Array,
    weights: Array,
    memberships: Array,
    steps: int,
    counts: Array,
    means: Array,
    roots: Array,
) -> None:
    """Fill in the Gaussian clusters' sizes, means and roots after `steps` rounds of EM."""
    k, count = points.shape
    work, own, top, total = np.empty((k, count)), np.empty(count), np.empty(count), np.empty(count)
    for step in range(steps + 1):
        for c in range(len(counts)):
            for n in range(count):
                own[n] = memberships[c, n] * weights[n]
            counts[c] = _moments(points, own, means[c], roots[c], work)
            for i in range(k):  # where points are few, towards a diagonal that is not zero
                roots[c, i, i] += 1 / (1 + counts[c]) ** 2
                for j in range(i):
                    roots[c, i, j] *= counts[c] / (k + counts[c])
            _cholesky(roots[c])
        if step == steps:
            break
        for c in range(len(counts)):
            row, height = memberships[c], _log_height(counts[c], roots[c])
            _standardise(points, means[c], roots[c], work, row)
            for n in range(count):
                row[n] = height - row[n] / 2
                top[n], total[n] = max(top[n], row[n]) if c else row[n], 0.0
        for row in memberships:
            for n in range(count):
                row[n] = _exp(max(row[n] - top[n], LEAST_EXPONENT))
                total[n] += row[n]
        for row in memberships:
            for n in range(count):
                row[n] /= total[n]
