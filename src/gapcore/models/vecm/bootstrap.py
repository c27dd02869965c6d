"""Artificial samples from a model, and the estimates from them (Schreiber 2016, section 4).

A compiled kernel simulates a block of samples side by side and keeps only their moments.
"""

from typing import Literal, NamedTuple

import numpy as np

from gapcore.models.vecm.batch import cholesky, kernel
from gapcore.models.vecm.johansen import Fit, Moments, fit_moments
from gapcore.models.vecm.model import Coefficients, states

Innovations = Literal["residuals", "gaussian"]

_BLOCK = 128  # samples simulated together: few enough for their moments to stay in the cache


class Replications(NamedTuple):
    """The estimates from B artificial samples, and the last state (n p, B) of each sample."""

    models: Coefficients
    last_states: np.ndarray


def replicate(
    fit: Fit, count: int, rng: np.random.Generator, innovations: Innovations = "residuals"
) -> Replications:
    """Simulate `count` samples from the fit and the observed presample, and refit each.

    Residuals are resampled by whole rows. Beta is estimated anew unless it was given.
    """
    model, periods, n = fit.model, fit.periods, fit.model.variables
    slopes, constant, start = _recursion(model, fit.levels)
    width = len(start) + n
    mean, products = np.empty((width, count)), np.empty((width, width, count))
    last = np.empty((len(start), count))
    for first in range(0, count, _BLOCK):
        block = slice(first, first + _BLOCK)
        shocks = _draw_shocks(fit, min(_BLOCK, count - first), rng, innovations)
        mean[:, block], products[..., block], last[:, block] = _run(slopes, constant, start, shocks)
    origin = fit.levels[model.lags - 1, :, None]
    mean[-2 * n : -n] += origin
    last[-n:] += origin
    moments = Moments(mean[:, None], cholesky(products), periods, n)
    with np.errstate(all="ignore"):
        models = fit_moments(moments, model.rank, model.beta if fit.known_beta else None)
    return Replications(models, last)


def simulate(model: Coefficients, presample: np.ndarray, shocks: np.ndarray) -> np.ndarray:
    """(p + T, n): the `presample` (p, n) and the levels that follow it under `shocks` (T, n)."""
    changes = np.array(shocks[:, :, None], float, order="C")
    _run(*_recursion(model, presample), changes)
    return np.vstack([presample, presample[-1] + changes[..., 0].cumsum(axis=0)])


def _recursion(
    model: Coefficients, levels: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Slopes, constant and first state for levels measured from the presample's last period.

    Cross-products of levels far from zero would lose digits when they are centred.
    """
    origin = levels[model.lags - 1]
    slopes = np.ascontiguousarray(model.state_coefficients()[..., 0])
    constant = model.constant[:, 0, 0] + slopes[:, -model.variables :] @ origin
    return slopes, constant, states(levels[: model.lags] - origin, model.lags)[0]


def _draw_shocks(
    fit: Fit, size: int, rng: np.random.Generator, innovations: Innovations
) -> np.ndarray:
    """(T, n, size)."""
    periods, n = fit.residuals.shape
    if innovations == "gaussian":
        return np.linalg.cholesky(fit.covariance) @ rng.standard_normal((periods, n, size))
    # Raw 32-bit words cost a third of `rng.integers`, which would be half of a replication.
    words = rng.bit_generator.random_raw((periods, (size + 1) // 2)).view(np.uint32)
    return _resample(np.ascontiguousarray(fit.residuals.T), words, size)


@kernel
def _resample(residuals: np.ndarray, words: np.ndarray, size: int) -> np.ndarray:
    n, periods = residuals.shape
    shocks = np.empty((periods, n, size))
    for t in range(periods):
        for i in range(n):
            for b in range(size):
                row = (np.uint64(words[t, b]) * np.uint64(periods)) >> np.uint64(32)
                shocks[t, i, b] = residuals[i, row]
    return shocks


@kernel
def _run(
    slopes: np.ndarray, constant: np.ndarray, start: np.ndarray, shocks: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Turn `shocks` (T, n, B) into changes, in place.

    Returns the means and the centred cross-products (lower triangle) of the rows (state, change),
    and the last state.
    """
    periods, n, size = shocks.shape
    state = len(start)
    level, width = state - n, state + n
    row = np.zeros((width, size))
    mean = np.zeros((width, size))
    products = np.zeros((width, width, size))
    for j in range(state):
        for b in range(size):
            row[j, b] = start[j]
    for t in range(periods):
        for i in range(n):
            intercept = constant[i]
            for b in range(size):
                shocks[t, i, b] += intercept
            for j in range(state):
                slope = slopes[i, j]
                for b in range(size):
                    shocks[t, i, b] += slope * row[j, b]
            for b in range(size):
                row[state + i, b] = shocks[t, i, b]
        for i in range(width):
            for b in range(size):
                mean[i, b] += row[i, b]
            for j in range(i + 1):
                for b in range(size):
                    products[i, j, b] += row[i, b] * row[j, b]
        for j in range(level - 1, -1, -1):
            source = row[j - n] if j >= n else shocks[t, j]
            for b in range(size):
                row[j, b] = source[b]
        for i in range(n):
            for b in range(size):
                row[level + i, b] += shocks[t, i, b]
    for i in range(width):
        for b in range(size):
            mean[i, b] /= periods
        for j in range(i + 1):
            for b in range(size):
                products[i, j, b] -= periods * mean[i, b] * mean[j, b]
    return mean, products, row[:state]
