"""Simulation from a batch of state-space models."""

import numpy as np

from gapcore.statespace.filter import observation_mean
from gapcore.statespace.system import Array, System


def simulate(system: System, n: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """States (n, m, B) and observations (n, p, B). A diffuse state starts from a0 and P0."""
    p, m, batch = system.shape
    states = np.empty((n, m, batch))
    states[:1] = system.initial_mean + _correlated(system.initial_cov, 1, rng)
    shocks = _correlated(system.shock_cov, n - 1, rng)
    if system.shock_scale is not None:
        shocks[: len(system.shock_scale)] *= system.shock_scale[: n - 1, :, None]
    states[1:] = system.state_intercept[: n - 1] + shocks
    for t in range(1, n):
        states[t] += np.einsum("ijb,jb->ib", system.transition, states[t - 1])
    observations = observation_mean(system, states)
    if system.noise_var.any():
        observations += np.sqrt(system.noise_var) * rng.standard_normal((n, p, batch))
    return states, observations


def _correlated(cov: Array, n: int, rng: np.random.Generator) -> Array:
    """n draws (n, m, B) from N(0, cov), by a Cholesky factor that skips singular directions."""
    m, _, batch = cov.shape
    rest = cov.copy()
    draws = np.zeros((n, m, batch))
    for j in range(m):
        pivot = np.where(rest[j, j] > 1e-13 * cov[j, j], rest[j, j], np.inf)
        column = rest[:, j] / np.sqrt(pivot)
        rest -= column[:, None] * column[None]
        loaded = np.flatnonzero(column.any(axis=1))
        if len(loaded):
            normal = rng.standard_normal((n, batch))
            for i in loaded:
                draws[:, i] += column[i] * normal
    return draws
