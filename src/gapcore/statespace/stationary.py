"""The stationary distribution of a vector autoregression."""

from typing import Any

import numpy as np

from gapcore.statespace.buffers import Buffer, Members, constant, for_members
from gapcore.statespace.filter import MAX_STATES
from gapcore.statespace.lanes import Index, Matrix, loop, symmetric, where
from gapcore.statespace.machine_code import specialised, width
from gapcore.statespace.system import Array

_DOUBLINGS = 40  # enough for roots up to 1 - 1e-10
_NEGLIGIBLE = 1e-20  # the sum of squares of A at which A P A' no longer changes P


def stationary_cov(transition: Array, shock_cov: Array) -> Array:
    """The P (m, m, B) that solves P = T P T' + Q; NaN for a model that is not stationary.

    It sums the series Q + T Q T' + ... by doubling: P <- P + A P A', A <- A A, from A = T.
    """
    m, _, batch = transition.shape
    if not transition.shape == shock_cov.shape == (m, m, batch) or m > MAX_STATES:
        raise ValueError(f"T and Q must both be (m, m, B), with m at most {MAX_STATES}")
    cov = shock_cov.astype(float, "C")
    specialised(_double, m, width(batch))(np.ascontiguousarray(transition, float), cov)
    return cov


def _double(m: int, transition: Buffer, cov: Buffer) -> None:
    def size(A: Matrix) -> Any:
        return (A * A).sum()

    def goes_on(step: Index, A: Matrix, _: Matrix) -> Any:
        return (step < _DOUBLINGS) & (size(A) > _NEGLIGIBLE).any()

    def doubled(_: Index, A: Matrix, P: Matrix) -> tuple[Matrix, Matrix]:
        # A model that has converged stops here, whatever the others in its lanes do.
        A, P = A * where(size(A) > _NEGLIGIBLE, 1.0, 0.0), symmetric(P)
        return A @ A, P + A @ P @ A.T

    def run(members: Members) -> None:
        start = transition.read(members, m, m), cov.read(members, m, m)
        _, (A, P) = loop(constant(cov.program, 0), 1, goes_on, doubled, start)
        cov.write(members, symmetric(P) * where(size(A) < 2 * _NEGLIGIBLE, 1.0, np.nan))

    for_members(cov.size(2), run)
