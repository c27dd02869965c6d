"""The kernel of the exact diffuse smoother (Durbin and Koopman 2012, sections 5.3, 6.4).

With the filter's v, g and K, L0 = I - K0 z' and L1 = -K1 z', each observation gives

    r0 <- z v g0 + L0' r0
    r1 <- z v g1 + L0' r1 + L1' r0
    N0 <- z z' g0 + L0' N0 L0
    N1 <- z z' g1 + L0' N1 L0 + L1' N0 L0 + L0' N0 L1
    N2 <- z z' g2 + L0' N2 L0 + L1' N1 L0 + L0' N1 L1 + L1' N0 L1

and the state has mean a + P r0 + P_inf r1 and covariance
P - P N0 P - P_inf N1 P - P N1 P_inf - P_inf N2 P_inf. Going back one period, each r becomes T'r
and each N becomes T'N T.
"""

from typing import Any

import numpy as np

from gapcore.statespace._filter_kernel import Filter, FilterInputs, FilterRecord
from gapcore.statespace._structure import Structure
from gapcore.statespace.buffers import Buffer, Members, constant, for_members
from gapcore.statespace.lanes import Index, Matrix, loop, symmetric


def smoother(
    kind: tuple[Structure, bool],
    inputs: FilterInputs,
    record: FilterRecord,
    left: Buffer,
    right: Buffer,
    mean: Buffer,
    cov: Buffer,
    unresolved: Buffer,
) -> None:
    """The smoothed states a or, if `kind` asks for variances, the series left[j]' a.

    `cov` then gets the covariance of each series with right[j]' a. `record` has room for the lanes
    alone, and so stays in the processor's cache.
    """
    structure, variances = kind
    zero, slots = constant(mean.program, 0), Members.all_lanes(mean.program)

    def run(members: Members) -> None:
        forward = Filter(structure, inputs, members, record, slots)
        diffuse_periods, last = forward.run(burn=zero)
        unresolved.write(members, last.rank)
        m = len(forward.T)

        def period(t: Index, state: tuple[Matrix, ...], diffuse: bool) -> tuple[Matrix, ...]:
            r0, r1, N0, N1, N2 = _observations(forward, record, t, state, diffuse)
            P = symmetric(record.covs[t].read(slots, m, m))
            stored = symmetric(record.diffuse_covs[t].read(slots, m, m))
            P_inf = np.where(forward.diffuse_block & diffuse, stored, 0.0)
            smoothed = record.means[t].read(slots, m) + P @ r0 + P_inf @ r1

            def series(j: Index) -> tuple[()]:
                one, other = left[j].read(members, m), right[j].read(members, m)
                p, p_inf = P @ other, P_inf @ other
                known = (P @ one) @ (N0 @ p + N1 @ p_inf) + (P_inf @ one) @ (N1 @ p + N2 @ p_inf)
                mean[t, j].write(members, one @ smoothed)
                cov[t, j].write(members, one @ p - known)
                return ()

            if variances:
                loop(zero, 1, lambda j: j < left.size(0), series, ())
            else:
                mean[t].write(members, smoothed)
            T = forward.T
            return T.T @ r0, T.T @ r1, *(T.T @ N @ T for N in (N0, N1, N2))

        vector, matrix = np.zeros(m, object), np.zeros((m, m), object)
        t, state = loop(
            inputs.y.size(0) - 1,
            -1,
            lambda t, *_: t >= diffuse_periods,
            lambda t, r0, N0: period(t, (r0, vector, N0, matrix, matrix), False)[:3:2],
            (vector, matrix),
        )
        if any(structure.diffuse):
            start = state[0], vector, state[1], matrix, matrix
            loop(t, -1, lambda t, *_: t >= 0, lambda t, *state: period(t, state, True), start)

    for_members(inputs.design.size(2), run)


def _observations(
    forward: Filter, record: FilterRecord, t: Index, state: tuple[Matrix, ...], diffuse: bool
) -> tuple[Matrix, ...]:
    """r and N before a period's observations, from those after them."""
    r0, r1, N0, N1, N2 = *state[:2], *map(symmetric, state[2:])
    for series, z in reversed(list(enumerate(forward.Z))):
        v, g0, g1, g2 = record.weights[t, series].read(forward.slots, 4)
        K0, K1 = record.gains[t, series].read(forward.slots, 2, len(z))
        if diffuse:
            r1 = r1 + z * (v * g1 - K0 @ r1 - K1 @ r0)
            N2 = _through(N2, z, K0, g2 + K1 @ N0 @ K1, N1 @ K1)
            N1 = _through(N1, z, K0, g1, N0 @ K1)
        r0 = r0 + z * (v * g0 - K0 @ r0)
        N0 = _through(N0, z, K0, g0, 0 * z)
    return r0, r1, N0, N1, N2


def _through(N: Matrix, z: Matrix, K0: Matrix, g: Any, w: Matrix) -> Matrix:
    """z z' g + L0' N L0 - z w' L0 - L0' w z', the form of every update of an N."""
    u = N @ K0 + w
    return symmetric(N + np.outer(z * (g + K0 @ (u + w)) - u, z) - np.outer(z, u))
