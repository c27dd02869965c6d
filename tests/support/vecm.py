"""Cointegrated systems for the VECM tests, simulated without the library."""

import numpy as np
import pandas as pd

from gapcore.models.vecm.model import Coefficients

SHAPES = [(2, 1, 1), (2, 1, 2), (3, 1, 3), (3, 2, 1), (3, 2, 4), (5, 3, 2)]
"""Variables, rank and lags."""


def random_model(n, rank, lags, rng):
    """A stable model with a normalised beta."""
    while True:
        beta = np.vstack([np.eye(rank), rng.normal(-0.7, 0.3, (n - rank, rank))])
        alpha = -0.4 * np.linalg.pinv(beta).T + rng.normal(0, 0.05, (n, rank))
        short_run = rng.normal(0, 0.2 / np.sqrt(n * lags), (n, n * (lags - 1)))
        parts = alpha, beta, short_run, rng.normal(0.1, 0.1, (n, 1))
        model = Coefficients(*(part[:, :, None] for part in parts))
        if largest_root(model) < 0.9:
            return model


def largest_root(model):
    """From the companion matrix of the VAR in levels, less the roots nearest to one."""
    alpha, beta, short_run, _ = (part[..., 0] for part in model)
    n, rank = alpha.shape
    zero = np.zeros((n, n))
    first = np.hstack([np.eye(n) + alpha @ beta.T, np.zeros_like(short_run)])
    top = first + np.hstack([short_run, zero]) - np.hstack([zero, short_run])
    values = np.linalg.eigvals(np.vstack([top, np.eye(top.shape[1] - n, top.shape[1])]))
    return np.abs(values[np.argsort(np.abs(values - 1))[n - rank :]]).max()


def extend(model, presample, shocks):
    """The levels under these shocks, one period at a time."""
    alpha, beta, short_run, constant = (part[..., 0] for part in model)
    levels = list(presample)
    for shock in shocks:
        lagged = np.ravel([levels[-lag] - levels[-lag - 1] for lag in range(1, model.lags)])
        change = alpha @ beta.T @ levels[-1] + short_run @ lagged + constant[:, 0] + shock
        levels.append(levels[-1] + change)
    return np.array(levels)


def random_sample(n, rank, lags, periods=150, seed=0):
    """Levels from a random model, with correlated shocks."""
    rng = np.random.default_rng([seed, n, rank, lags])
    model = random_model(n, rank, lags, rng)
    shocks = rng.standard_normal((periods, n)) @ (np.eye(n) + 0.3)
    return extend(model, 5 + rng.standard_normal((lags, n)), shocks)


def economy(periods=120, freq="Q", seed=0):
    """Consumption, investment and GDP with one common trend."""
    logs = 8 + 0.01 * random_sample(3, 2, 2, periods - 2, seed)
    index = pd.period_range("1980", periods=periods, freq=freq, name="period")
    return pd.DataFrame(np.exp(logs), index, ["consumption", "investment", "gdp"])
