"""The Kalman filter's one kernel: exact diffuse start, observations taken one at a time.

For one observation with loading z, error v, M = P z, F = z'M + h, and the diffuse parts
M_inf = P_inf z and F_inf = z'M_inf, Durbin and Koopman (2012, sections 5.2 and 6.4) give

    regular (F_inf = 0):  g0 = 1 / F,  g1 = g2 = 0
    diffuse (F_inf > 0):  g0 = 0,      g1 = 1 / F_inf,  g2 = -F / F_inf^2
    K0 = M g0 + M_inf g1,   K1 = M g1 + M_inf g2
    a += K0 v,   P -= K0 M' + K1 M_inf',   P_inf -= M_inf M_inf' g1

Written so, each model of a batch can take its own case without a branch. An observation that the
past determines (F = 0) has all g zero, and likelihood zero if it contradicts that past.
"""

import math

import numpy as np
from numpy.typing import NDArray

from gapcore.statespace._matrices import Pattern, fill, nonzero_pattern, read_matrix, row_times
from gapcore.statespace._packed import (
    at,
    read_packed,
    sandwich,
    sandwich_terms,
    sandwich_weights,
    write_packed,
)
from gapcore.statespace.compiled import compiled
from gapcore.statespace.lanes import (
    WIDTH,
    LaneMatrix,
    any_greater,
    if_greater,
    log,
    read,
    scratch,
    splat,
    split_exponent,
    write,
)
from gapcore.statespace.system import Array

# Both tolerances are relative, so that the filter does not depend on the data's units.
SINGULAR = 1e-13  # F against the variance that the start and one period's shocks give y
RESOLVED = 1e-10  # F_inf against the size of P_inf
MAX_TERMS = 4096  # of T P T', whose weights lie on the stack: enough for 9 states without zeros


@compiled(forceinline=True)
def _times_row(
    P: LaneMatrix, Z: LaneMatrix, pattern: Pattern, row: int, m: int, target: LaneMatrix
) -> None:
    """target <- P z, for one row z of Z."""
    for i in range(m):
        total = splat(0.0)
        for k in range(1, pattern[row, 0] + 1):
            column = pattern[row, k]
            total += Z[row, column] * P[at(i, column)]
        target[i] = total


@compiled()
def run_filter(
    y: Array,
    design: Array,
    transition: Array,
    shock_cov: Array,
    noise_var: Array,
    obs_intercept: Array,
    state_intercept: Array,
    initial_mean: Array,
    initial_cov: Array,
    diffuse: NDArray[np.bool_],
    shock_scale: Array,
    burn: int,
    loglik: Array,
    last_mean: Array,
    last_cov: Array,
    unresolved: Array,
    means: Array,
    covs: Array,
    diffuse_covs: Array,
    weights: Array,
    gains: Array,
) -> None:
    """Filter every model. `filter.Pass` describes the outputs; empty ones are not recorded."""
    p, m, batch = design.shape
    n = y.shape[0]
    record, by_period = means.shape[0] > 0, loglik.shape[0] > 1
    d_step, c_step = int(obs_intercept.shape[0] > 1), int(state_intercept.shape[0] > 1)
    z_pattern, t_pattern = nonzero_pattern(design), nonzero_pattern(transition)
    ends, sources, products = sandwich_terms(t_pattern)
    if len(sources) > MAX_TERMS:
        raise ValueError("the transition matrix is too dense for the filter")
    q = len(ends)  # the size of a packed symmetric matrix
    Z, T, Q, h, floor = scratch(p, m), scratch(m, m), scratch(q, 1), scratch(p, 1), scratch(p, 1)
    a, P, P_inf, TT = scratch(m, 1), scratch(q, 1), scratch(q, 1), scratch(len(sources), 1)
    M, M_inf, K0, K1 = scratch(m, 1), scratch(m, 1), scratch(m, 1), scratch(m, 1)
    spare, zero, scaled = scratch(q, 1), scratch(q, 1), scratch(q, 1)
    fill(zero, q, 0.0)

    for first in range(0, batch, WIDTH):
        read_matrix(design, first, Z)
        read_matrix(transition, first, T)
        sandwich_weights(T, products, len(sources), TT)
        read_packed(shock_cov, first, Q)
        read_packed(initial_cov, first, P)
        fill(P_inf, q, 0.0)
        fill(K1, m, 0.0)
        rank = splat(0.0)  # of P_inf
        for i in range(m):
            a[i] = read(initial_mean, (i, first))
            if diffuse[i]:
                P_inf[at(i, i)] = 1.0
                rank += 1.0
        for s in range(p):
            h[s] = read(noise_var, (s, first))
            size = h[s]
            for i in range(m):
                size += Z[s, i] * Z[s, i] * (P[at(i, i)] + Q[at(i, i)])
            floor[s] = SINGULAR * size
        in_diffuse = any_greater(rank, 0.0)
        # Logs are slow, so the variances are multiplied, with the product's exponent kept apart.
        deviance, product = splat(0.0), splat(1.0)

        for t in range(n):
            if record:
                for i in range(m):
                    write(means, (t, i, first), a[i])
                write_packed(P, first, covs[t])
                if in_diffuse:
                    write_packed(P_inf, first, diffuse_covs[t])

            for s in range(p):
                if math.isnan(y[t, s]):
                    continue
                v = y[t, s] - read(obs_intercept, (t * d_step, s, first))
                v -= row_times(Z, z_pattern, s, a, 0)
                _times_row(P, Z, z_pattern, s, m, M)
                F = h[s] + row_times(Z, z_pattern, s, M, 0)
                g0, g1, g2 = if_greater(F, floor[s], 1.0 / F, 0.0), splat(0.0), splat(0.0)
                factor = if_greater(F, floor[s], 2.0 * math.pi * F, 1.0)
                # With F zero, an error beyond rounding makes the data impossible. Adding 0.0 * v
                # carries a NaN in v through to the likelihood.
                impossible = if_greater(v * v, 1e3 * floor[s] + 1e-18 * y[t, s] ** 2, math.inf, 0.0)
                misfit = if_greater(F, floor[s], v * v * g0, impossible + 0.0 * v)

                if in_diffuse:
                    trace, loading = splat(0.0), splat(0.0)
                    _times_row(P_inf, Z, z_pattern, s, m, M_inf)
                    for i in range(m):
                        trace += P_inf[at(i, i)]
                        loading += if_greater(P_inf[at(i, i)], 0.0, Z[s, i] * Z[s, i], 0.0)
                    F_inf = row_times(Z, z_pattern, s, M_inf, 0)
                    resolves = if_greater(F_inf, RESOLVED * trace * loading, rank, 0.0)
                    g0 = if_greater(resolves, 0.0, 0.0, g0)
                    g1 = if_greater(resolves, 0.0, 1.0 / F_inf, 0.0)
                    g2 = 0.0 - F * g1 * g1
                    factor = if_greater(resolves, 0.0, F_inf, factor)
                    misfit = if_greater(resolves, 0.0, 0.0 * v, misfit)
                    rank -= if_greater(resolves, 0.0, 1.0, 0.0)
                    alive = if_greater(rank, 0.0, 1.0, 0.0)  # clears what rounding leaves
                    for i in range(m):
                        K0[i] = M[i] * g0 + M_inf[i] * g1
                        K1[i] = M[i] * g1 + M_inf[i] * g2
                        a[i] += K0[i] * v
                        for j in range(i + 1):
                            P[at(i, j)] -= K0[i] * M[j] + K1[i] * M_inf[j]
                            P_inf[at(i, j)] = alive * (P_inf[at(i, j)] - M_inf[i] * M_inf[j] * g1)
                else:
                    entry = 0
                    for i in range(m):
                        gain = M[i] * g0
                        a[i] += gain * v
                        for j in range(i + 1):
                            P[entry] -= gain * M[j]
                            entry += 1

                if record:
                    write(weights, (t, s, 0, first), v)
                    write(weights, (t, s, 1, first), g0)
                    write(weights, (t, s, 2, first), g1)
                    write(weights, (t, s, 3, first), g2)
                    for i in range(m):
                        write(gains, (t, s, 0, i, first), K0[i] if in_diffuse else M[i] * g0)
                        if in_diffuse:
                            write(gains, (t, s, 1, i, first), K1[i])
                in_diffuse = in_diffuse and any_greater(rank, 0.0)
                if t >= burn:
                    product, exponent = split_exponent(product * factor)
                    deviance += misfit + math.log(2.0) * exponent + 0.0 * F  # NaN if F is

            if by_period or t == n - 1:
                write(loglik, (t if by_period else 0, first), -0.5 * (deviance + log(product)))
                deviance, product = splat(0.0), splat(1.0)
            for i in range(m):
                intercept = read(state_intercept, (t * c_step, i, first))
                M[i] = intercept + row_times(T, t_pattern, i, a, 0)
            a, M = M, a
            if t < len(shock_scale):
                for i in range(m):
                    for j in range(i + 1):
                        scaled[at(i, j)] = Q[at(i, j)] * (shock_scale[t, i] * shock_scale[t, j])
                sandwich(P, ends, sources, TT, scaled, spare)
            else:
                sandwich(P, ends, sources, TT, Q, spare)
            P, spare = spare, P
            if in_diffuse:
                sandwich(P_inf, ends, sources, TT, zero, spare)
                P_inf, spare = spare, P_inf

        write(unresolved, (first,), rank)
        write_packed(P, first, last_cov)
        for i in range(m):
            write(last_mean, (i, first), a[i])
