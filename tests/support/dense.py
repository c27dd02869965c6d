"""A state-space model as one big Gaussian vector: the engine's independent check."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag

from gapcore.statespace.system import System


@dataclass
class Dense:
    loglik: float
    mean: np.ndarray  # (n, m)
    cov: np.ndarray  # (n, m, n, m)


def dense_posterior(system, y, member=0):
    """Condition all states on all data. Diffuse states are integrated out under a flat prior."""
    p, m, _ = system.shape
    n = len(y)
    T, Z = system.transition[..., member], system.design[..., member]
    c = np.broadcast_to(system.state_intercept[:n, :, member], (n, m))
    d = np.broadcast_to(system.obs_intercept[:n, :, member], (n, p))
    impulse = np.linalg.inv(np.eye(n * m) - np.kron(np.eye(n, k=-1), T))
    mean = impulse @ np.r_[system.initial_mean[:, member], c[:-1].ravel()]
    scales = [*([] if system.shock_scale is None else system.shock_scale), *np.ones((n, m))]
    later = [system.shock_cov[..., member] * np.outer(row, row) for row in scales[: n - 1]]
    shocks = block_diag(system.initial_cov[..., member], *later)
    cov = impulse @ shocks @ impulse.T
    flat = impulse[:, :m][:, system.diffuse]

    seen = ~np.isnan(y.ravel())
    load = np.kron(np.eye(n), Z)[seen]
    error = (y - d).ravel()[seen] - load @ mean
    S = load @ cov @ load.T + np.diag(np.tile(system.noise_var[:, member], n)[seen])
    X = load @ flat
    k = X.shape[1]
    # The bordered matrix stays regular when S is singular only in directions that X spans.
    bordered = np.block([[S, X], [X.T, np.zeros((k, k))]])
    cross = np.hstack([cov @ load.T, flat])
    solved = np.linalg.solve(bordered, np.r_[error, np.zeros(k)])
    deviance = (len(error) - k) * np.log(2 * np.pi) + np.linalg.slogdet(bordered)[1]
    return Dense(
        loglik=-0.5 * (deviance + error @ solved[: len(error)]),
        mean=(mean + cross @ solved).reshape(n, m),
        cov=(cov - cross @ np.linalg.solve(bordered, cross.T)).reshape(n, m, n, m),
    )


def random_system(rng, batch=3, n=14):
    """Random models with diffuse and stationary blocks, singular shocks and some exact series."""
    p, diffuse, stationary = rng.integers(1, 4), rng.integers(0, 3), rng.integers(3, 5)
    m = diffuse + stationary
    system = System.zeros(p, m, batch, n, rng.choice([1, n]))
    system.diffuse[:diffuse] = True
    system.design[:] = rng.normal(size=(p, m, batch))
    system.design[:, :diffuse] += 2 * np.sign(system.design[:, :diffuse])
    system.design[1:, :diffuse] = 0  # so that no diffuse step is nearly singular
    system.design[:, 1:diffuse] = 0
    system.transition[:diffuse, :diffuse] = np.triu(np.ones((diffuse, diffuse)))[..., None]
    sparse = rng.random((stationary, stationary, 1)) < 0.6
    system.transition[diffuse:, diffuse:] = sparse * rng.uniform(
        -0.4, 0.4, (*sparse.shape[:2], batch)
    )
    root = rng.normal(size=(m, max(p, m - 2), batch))
    system.shock_cov[:] = np.einsum("ikb,jkb->ijb", root, root)
    root = rng.normal(size=(stationary, stationary, batch))
    system.initial_cov[diffuse:, diffuse:] = np.einsum("ikb,jkb->ijb", root, root)
    system.noise_var[:] = (
        rng.uniform(0.2, 1, (p, batch)) * (np.arange(p) != rng.integers(4))[:, None]
    )
    for array in (system.obs_intercept, system.state_intercept, system.initial_mean):
        array[:] = rng.normal(size=array.shape)
    y = rng.normal(size=(n, p)).cumsum(axis=0)
    y[rng.random((n, p)) < 0.2] = np.nan
    return system, y
