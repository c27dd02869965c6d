"""The backward pass of the exact diffuse smoother (Durbin and Koopman 2012, sections 5.3, 6.4).

With the filter's v, g and K, L0 = I - K0 z' and L1 = -K1 z', each observation gives

    r0 <- z v g0 + L0' r0
    r1 <- z v g1 + L0' r1 + L1' r0
    N0 <- z z' g0 + L0' N0 L0
    N1 <- z z' g1 + L0' N1 L0 + L1' N0 L0 + L0' N0 L1
    N2 <- z z' g2 + L0' N2 L0 + L1' N1 L0 + L0' N1 L1 + L1' N0 L1

and the state has mean a + P r0 + P_inf r1 and covariance
P - P N0 P - P_inf N1 P - P N1 P_inf - P_inf N2 P_inf.
"""

from gapcore.statespace._matrices import (
    fill,
    nonzero_pattern,
    propagate,
    read_matrix,
    row_times,
    write_matrix,
)
from gapcore.statespace.compiled import compiled
from gapcore.statespace.lanes import WIDTH, LaneMatrix, Lanes, read, scratch, splat, write
from gapcore.statespace.system import Array


@compiled()
def _dot(m: int, left: LaneMatrix, offset: int, right: LaneMatrix) -> Lanes:
    total = splat(0.0)
    for i in range(m):
        total += left[offset + i] * right[i]
    return total


@compiled()
def _add_product(m: int, matrix: LaneMatrix, vector: LaneMatrix, target: LaneMatrix) -> None:
    for i in range(m):
        target[i] += _dot(m, matrix, i * m, vector)


@compiled()
def _rank_two_update(m: int, N: LaneMatrix, z: LaneMatrix, u: LaneMatrix, weight: Lanes) -> None:
    """N += weight z z' - z u' - u z', the form of every update of an N."""
    for i in range(m):
        for j in range(m):
            N[i, j] += weight * z[i] * z[j] - z[i] * u[j] - u[i] * z[j]


@compiled()
def _subtract_triple(
    m: int, left: LaneMatrix, N: LaneMatrix, right: LaneMatrix, target: LaneMatrix, u: LaneMatrix
) -> None:
    """target -= left N right, for symmetric factors."""
    for j in range(m):
        for i in range(m):
            total = splat(0.0)
            for k in range(m):
                total += N[i, k] * right[j, k]
            u[i] = total
        for i in range(m):
            target[i, j] -= _dot(m, left, i * m, u)


@compiled()
def run_smoother(
    design: Array,
    transposed: Array,
    diffuse_periods: int,
    variances: bool,
    means: Array,
    covs: Array,
    diffuse_covs: Array,
    weights: Array,
    gains: Array,
) -> None:
    """Turn the filter's `means`, and with `variances` its `covs`, into smoothed ones in place."""
    p, m, batch = design.shape
    pattern = nonzero_pattern(transposed)
    T, z, K0, K1 = scratch(m, m), scratch(m, 1), scratch(m, 1), scratch(m, 1)
    r0, r1, u, w = scratch(m, 1), scratch(m, 1), scratch(m, 1), scratch(m, 1)
    N0, N1, N2 = scratch(m, m), scratch(m, m), scratch(m, m)
    P, P_inf, V, zero = scratch(m, m), scratch(m, m), scratch(m, m), scratch(m, m)
    fill(zero, m * m, 0.0)

    for first in range(0, batch, WIDTH):
        read_matrix(transposed, first, T)
        for vector in (r0, r1):
            fill(vector, m, 0.0)
        for matrix in (N0, N1, N2):
            fill(matrix, m * m, 0.0)

        for t in range(means.shape[0] - 1, -1, -1):
            in_diffuse = t < diffuse_periods
            for s in range(p - 1, -1, -1):
                v, g0 = read(weights, (t, s, 0, first)), read(weights, (t, s, 1, first))
                for i in range(m):
                    z[i] = read(design, (s, i, first))
                    K0[i] = read(gains, (t, s, 0, i, first))
                if in_diffuse:
                    g1, g2 = read(weights, (t, s, 2, first)), read(weights, (t, s, 3, first))
                    for i in range(m):
                        K1[i] = read(gains, (t, s, 1, i, first))
                    step = v * g1 - _dot(m, K0, 0, r1) - _dot(m, K1, 0, r0)
                    for i in range(m):
                        r1[i] += z[i] * step
                    if variances:
                        for higher, lower, g, order in ((N2, N1, g2, 2), (N1, N0, g1, 1)):
                            for i in range(m):
                                w[i] = _dot(m, lower, i * m, K1)
                                u[i] = w[i] + _dot(m, higher, i * m, K0)
                            weight = g + _dot(m, K0, 0, u) + _dot(m, K0, 0, w)
                            if order == 2:
                                for i in range(m):
                                    weight += K1[i] * _dot(m, N0, i * m, K1)
                            _rank_two_update(m, higher, z, u, weight)
                step = v * g0 - _dot(m, K0, 0, r0)
                for i in range(m):
                    r0[i] += z[i] * step
                if variances:
                    fill(u, m, 0.0)
                    _add_product(m, N0, K0, u)
                    _rank_two_update(m, N0, z, u, g0 + _dot(m, K0, 0, u))

            read_matrix(covs[t], first, P)
            for i in range(m):
                u[i] = read(means, (t, i, first))
            _add_product(m, P, r0, u)
            if in_diffuse:
                read_matrix(diffuse_covs[t], first, P_inf)
                _add_product(m, P_inf, r1, u)
            for i in range(m):
                write(means, (t, i, first), u[i])
            if variances:
                read_matrix(covs[t], first, V)
                _subtract_triple(m, P, N0, P, V, u)
                if in_diffuse:
                    _subtract_triple(m, P_inf, N1, P, V, u)
                    _subtract_triple(m, P, N1, P_inf, V, u)
                    _subtract_triple(m, P_inf, N2, P_inf, V, u)
                write_matrix(V, first, covs[t])

            for vector in (r0, r1):
                for i in range(m):
                    u[i] = row_times(T, pattern, i, vector, 0)
                for i in range(m):
                    vector[i] = u[i]
            if variances:
                for matrix in (N0, N1, N2):
                    propagate(matrix, T, pattern, zero, V)
