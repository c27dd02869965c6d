"""Demeaned transitory components, as linear functions of a period's state.

Equation numbers are those of Schreiber (2016). With Q = I - sum_i B_i - alpha beta' and
M = beta' Q^-1 alpha, the relations have the mean m = -M^-1 beta' Q^-1 mu (6), and

    gg           Q^-1 alpha M^-1 (beta' y[t] - m)                                       (4, 7)
    gg-original  alpha (beta' alpha)^-1 (beta' y[t] - m)                                (3)
    sw           gg - (I - P) Q^-1 sum_j B*_j (dy[t-j] - drift)                         (14, 15)

where P = Q^-1 alpha M^-1 beta', B*_j = B_{j+1} + ... + B_{p-1} and drift = (I - P) Q^-1 mu (13).
"""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from gapcore.models.vecm.batch import divide, flip, identity, mul, solve
from gapcore.models.vecm.model import Coefficients, states

Component = Literal["gg", "gg-original", "sw"]


def long_run_matrix(model: Coefficients) -> np.ndarray:
    """Q."""
    lag_sum = model.lag_matrices().sum(axis=1)
    return identity(model.variables) - lag_sum - mul(model.alpha, flip(model.beta))


def transitory_weights(model: Coefficients, components: Sequence[Component]) -> np.ndarray:
    """(components, n, n p + 1, B): the weights of (state, 1) in each transitory component."""
    n, rank, size = model.alpha.shape
    lagged = n * (model.lags - 1)
    tails = model.lag_matrices().copy()
    for lag in range(model.lags - 3, -1, -1):
        tails[:, lag] += tails[:, lag + 1]
    terms = np.concatenate([model.alpha, tails.reshape(n, lagged, size), model.constant], axis=1)
    solved = solve(long_run_matrix(model), terms)
    relations = mul(flip(model.beta), solved)
    # M^-1 beta' Q^-1 (B*, mu) ends in -m, and (I - P) Q^-1 (B*, mu) in the drift.
    adjusted = solve(relations[:, :rank], relations[:, rank:])
    common = solved[:, rank:] - mul(solved[:, :rank], adjusted)
    deviation = np.concatenate([flip(model.beta), adjusted[:, -1:]], axis=1)
    proietti = mul(divide(solved[:, :rank], relations[:, :rank]), deviation)

    weights = np.zeros((len(components), n, lagged + n + 1, size))
    for out, component in zip(weights, components, strict=True):
        if component == "gg-original":
            loading = divide(model.alpha, mul(flip(model.beta), model.alpha))
            out[:, lagged:] = mul(loading, deviation)
        else:
            out[:, lagged:] = proietti
        if component == "sw":
            out[:, :lagged] = -common[:, :-1]
            total = common[:, :-1].reshape(n, model.lags - 1, n, size).sum(axis=1)
            out[:, -1:] += mul(total, common[:, -1:])
    return weights


def conditioning_data(levels: np.ndarray, lags: int, component: Component) -> np.ndarray:
    """(periods, n p + 1): the vector (state, 1) of every period.

    The first p - 1 periods lack lagged changes. They are NaN for `sw`, which needs them.
    """
    padding = np.full((lags - 1, levels.shape[1]), np.nan if component == "sw" else 0.0)
    return np.column_stack([states(np.vstack([padding, levels]), lags), np.ones(len(levels))])


def transitory(model: Coefficients, levels: np.ndarray, component: Component) -> np.ndarray:
    """(periods, n): one model's transitory components. The permanent ones are `levels` less it."""
    weights = transitory_weights(model, [component])[0, :, :, 0]
    return conditioning_data(levels, model.lags, component) @ weights.T
