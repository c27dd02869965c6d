"""The coefficients of an error-correction model, its states and its roots.

    dy[t] = alpha beta' y[t-1] + B_1 dy[t-1] + ... + B_{p-1} dy[t-p+1] + mu + e[t]

has n variables, rank r and p lags in levels. The state of period t is the n p values
(dy[t], ..., dy[t-p+2], y[t]): all that forecasts and decompositions need of the data.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gapcore.models.vecm.batch import flip, identity, kernel, mul


class Coefficients(NamedTuple):
    """A batch of B models: one estimate, or many replications or draws.

    Attributes:
        alpha: (n, r, B) adjustment coefficients.
        beta: (n, r, B) cointegrating vectors.
        short_run: (n, n (p - 1), B), the matrices B_1 to B_{p-1} side by side.
        constant: (n, 1, B).
    """

    alpha: np.ndarray
    beta: np.ndarray
    short_run: np.ndarray
    constant: np.ndarray

    @property
    def variables(self) -> int:
        return int(self.alpha.shape[0])

    @property
    def rank(self) -> int:
        return int(self.alpha.shape[1])

    @property
    def size(self) -> int:
        return int(self.alpha.shape[2])

    @property
    def lags(self) -> int:
        return int(self.short_run.shape[1]) // self.variables + 1

    def lag_matrices(self) -> np.ndarray:
        """B_1 to B_{p-1} as (n, p - 1, n, B)."""
        return self.short_run.reshape(self.variables, self.lags - 1, self.variables, self.size)

    def state_coefficients(self) -> np.ndarray:
        """(n, n p, B): the effect of one period's state on the next period's change."""
        return np.concatenate([self.short_run, mul(self.alpha, flip(self.beta))], axis=1)

    def take(self, members: np.ndarray) -> Coefficients:
        """The models at these positions of the batch."""
        return Coefficients(*(part.take(members, axis=2) for part in self))


def join(batches: Sequence[Coefficients]) -> Coefficients:
    """Several batches as one."""
    return Coefficients(*(np.concatenate(parts, axis=2) for parts in zip(*batches, strict=True)))


def states(levels: np.ndarray, lags: int) -> np.ndarray:
    """The state of each period from the p-th on, as (periods - p + 1, n p)."""
    changes = np.diff(levels, axis=0)
    lagged = [changes[lags - 2 - lag : len(changes) - lag] for lag in range(lags - 1)]
    return np.hstack([*lagged, levels[lags - 1 :]])


def level_coefficients(model: Coefficients) -> np.ndarray:
    """A_1 to A_p of the VAR in levels, as (n, p, n, B)."""
    n = model.variables
    levels = np.zeros((n, model.lags, n, model.size))
    levels[:, 0] = identity(n) + mul(model.alpha, flip(model.beta))
    levels[:, :-1] += model.lag_matrices()
    levels[:, 1:] -= model.lag_matrices()
    return levels


def roots(model: Coefficients) -> np.ndarray:
    """The companion roots of one model, without the n - r imposed unit roots, largest first."""
    rank = model.rank
    # The stationary state is (beta' y[t], dy[t], ..., dy[t-p+2]).
    change = np.hstack([model.alpha[..., 0], model.short_run[..., 0]])
    size = change.shape[1]
    relations = np.eye(rank, size) + model.beta[..., 0].T @ change
    companion = np.vstack([relations, change, np.eye(size, k=rank)])[:size]
    values = np.linalg.eigvals(companion)
    return values[np.argsort(-np.abs(values), kind="stable")]


def is_stable(model: Coefficients, bound: float = 1.0) -> np.ndarray:
    """For each model, whether all of `roots` have a modulus below `bound`."""
    return _roots_inside(level_coefficients(model), model.variables - model.rank, bound)


@kernel
def _roots_inside(levels: np.ndarray, unit_roots: int, bound: float) -> np.ndarray:
    """The Schur-Cohn test on the characteristic polynomial, which needs no eigenvalues.

    The sum of the k-th powers of all roots is the trace of G_k = k A_k + sum_j A_j G_{k-j}.
    Newton's identities turn these sums, less the unit roots, into the polynomial's coefficients.
    """
    n, lags, _, size = levels.shape
    degree = n * lags - unit_roots
    recent = np.zeros((lags + 1, n, n, size))  # G_k is kept at k modulo p + 1
    sums = np.zeros((degree + 1, size))
    for k in range(1, degree + 1):
        now = recent[k % (lags + 1)]
        for i in range(n):
            for j in range(n):
                for b in range(size):
                    now[i, j, b] = k * levels[i, k - 1, j, b] if k <= lags else 0.0
                for lag in range(1, min(k - 1, lags) + 1):
                    past = recent[(k - lag) % (lags + 1)]
                    for m in range(n):
                        for b in range(size):
                            now[i, j, b] += levels[i, lag - 1, m, b] * past[m, j, b]
            for b in range(size):
                sums[k, b] += now[i, i, b]
        scale = bound**-k
        for b in range(size):
            sums[k, b] = (sums[k, b] - unit_roots) * scale

    polynomial = np.zeros((degree + 1, size))
    for k in range(1, degree + 1):
        for j in range(1, k):
            for b in range(size):
                polynomial[k, b] -= polynomial[j, b] * sums[k - j, b]
        for b in range(size):
            polynomial[k, b] = (polynomial[k, b] - sums[k, b]) / k

    inside = np.ones(size, np.bool_)
    for k in range(degree, 0, -1):
        for b in range(size):
            inside[b] &= abs(polynomial[k, b]) < 1
        for j in range(1, k // 2 + 1):
            for b in range(size):
                last, low, high = polynomial[k, b], polynomial[j, b], polynomial[k - j, b]
                polynomial[j, b] = (low - last * high) / (1 - last * last)
                polynomial[k - j, b] = (high - last * low) / (1 - last * last)
    return inside
