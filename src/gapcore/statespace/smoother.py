"""The states given all the data: their moments, and draws from their distribution."""

from dataclasses import dataclass, replace

import numpy as np

from gapcore.statespace._smoother_kernel import smoother
from gapcore.statespace.filter import Pass, kernel_inputs, require_resolved
from gapcore.statespace.machine_code import specialised, width
from gapcore.statespace.simulate import simulate
from gapcore.statespace.system import Array, System

_NONE = np.empty((0, 0, 0))  # no series, and so the states themselves


@dataclass(frozen=True)
class Smoothed:
    """The mean (n, m, B) and covariance (n, m, m, B) of the states given all of y."""

    mean: Array
    cov: Array

    @property
    def sd(self) -> Array:
        """Standard deviations (n, m, B)."""
        return np.sqrt(np.einsum("tiib->tib", self.cov).clip(0))


def smooth(system: System, y: Array, variances: bool = True) -> Smoothed:
    """Smooth the states; without `variances`, `cov` is empty and the work much less."""
    _, m, batch = system.shape
    if not variances:
        return Smoothed(_run(system, y, _NONE, _NONE)[0], np.empty((0, m, m, batch)))
    unit = np.eye(m)[..., None] + np.zeros(batch)
    mean, cov = _run(system, y, unit.repeat(m, axis=0), np.tile(unit, (m, 1, 1)))
    return Smoothed(mean[:, ::m], cov.reshape(len(y), m, m, batch))


def smooth_series(system: System, y: Array, loadings: Array) -> tuple[Array, Array]:
    """The means and variances (n, q, B) of the series with `loadings` (q, m, B) on the states."""
    if loadings.shape[1:] != system.shape[1:]:
        raise ValueError(f"the loadings have shape {loadings.shape}, for a system {system.shape}")
    loadings = np.ascontiguousarray(loadings, float)
    return _run(system, y, loadings, loadings)


def _run(system: System, y: Array, left: Array, right: Array) -> tuple[Array, Array]:
    structure, inputs = kernel_inputs(system, y)
    (p, m, batch), n = system.shape, len(y)
    mean = np.empty((n, len(left) or m, batch))
    cov = np.empty((n, len(left), batch))
    record, unresolved = Pass.blank(n, p, m, width(batch), np.empty), np.empty(batch)
    kernel = specialised(smoother, (structure, len(left) > 0), width(batch))
    kernel(*inputs, *record, left, right, mean, cov, unresolved)
    require_resolved(unresolved)
    return mean, cov


def draw_states(system: System, y: Array, rng: np.random.Generator) -> Array:
    """One draw (n, m, B) of the states given y for each model (Durbin and Koopman 2002).

    If (a+, y+) is simulated with all means at zero, a+ + E[a | y - y+] is such a draw.
    """
    centred = replace(
        system,
        obs_intercept=np.zeros_like(system.noise_var)[None],
        state_intercept=np.zeros_like(system.initial_mean)[None],
        initial_mean=np.zeros_like(system.initial_mean),
    )
    states, observations = simulate(centred, len(y), rng)
    shifted = replace(system, obs_intercept=system.obs_intercept[: len(y)] + observations)
    return states + smooth(shifted, y, variances=False).mean
