"""The stationary distribution of a vector autoregression."""

import numpy as np

from gapcore.statespace._matrices import read_matrix
from gapcore.statespace.compiled import compiled
from gapcore.statespace.filter import MAX_STATES
from gapcore.statespace.lanes import WIDTH, absolute, any_greater, if_greater, scratch, splat, write
from gapcore.statespace.system import Array

_DOUBLINGS = 40  # enough for roots up to 1 - 1e-10
_NEGLIGIBLE = 1e-17


def stationary_cov(transition: Array, shock_cov: Array) -> Array:
    """The P (m, m, B) that solves P = T P T' + Q; NaN for a model that is not stationary.

    It sums the series Q + T Q T' + ... by doubling: P <- P + A P A', A <- A A, from A = T.
    """
    m, _, batch = transition.shape
    if not transition.shape == shock_cov.shape == (m, m, batch) or m > MAX_STATES:
        raise ValueError(f"T and Q must both be (m, m, B), with m at most {MAX_STATES}")
    cov = shock_cov.astype(float, "C")
    _double(transition.astype(float, "C"), cov)
    return cov


@compiled()
def _double(transition: Array, cov: Array) -> None:
    m, _, batch = cov.shape
    A, P, AP, AA = scratch(m, m), scratch(m, m), scratch(m, m), scratch(m, m)
    for first in range(0, batch, WIDTH):
        read_matrix(transition, first, A)
        read_matrix(cov, first, P)
        size = splat(0.0)
        for _ in range(_DOUBLINGS):
            for i in range(m):
                for j in range(m):
                    product, square = splat(0.0), splat(0.0)
                    for k in range(m):
                        product += A[i, k] * P[k, j]
                        square += A[i, k] * A[k, j]
                    AP[i, j], AA[i, j] = product, square
            for i in range(m):
                for j in range(i + 1):
                    entry = P[i, j]
                    for k in range(m):
                        entry += AP[i, k] * A[j, k]
                    P[i, j], P[j, i] = entry, entry
            size = splat(0.0)
            for i in range(m * m):
                size += absolute(AA[i])
            # A model that has converged stops here, whatever the others in its lanes do.
            running = if_greater(_NEGLIGIBLE, size, 0.0, 1.0)
            for i in range(m * m):
                A[i] = running * AA[i]
            if not any_greater(size, _NEGLIGIBLE):
                break
        for i in range(m):
            for j in range(m):
                write(cov, (i, j, first), if_greater(2 * _NEGLIGIBLE, size, P[i, j], np.nan))
