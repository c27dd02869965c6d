"""The states given all the data: their moments, and draws from their distribution."""

from dataclasses import dataclass, replace

import numpy as np

from gapcore.statespace._smoother_kernel import smoother
from gapcore.statespace.filter import Pass, kernel_inputs, require_resolved
from gapcore.statespace.machine_code import specialised, width
from gapcore.statespace.simulate import simulate
from gapcore.statespace.system import Array, System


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
    structure, inputs = kernel_inputs(system, y)
    p, m, batch = system.shape
    mean, cov = np.empty((len(y), m, batch)), np.empty((len(y) if variances else 0, m, m, batch))
    record, unresolved = Pass.blank(len(y), p, m, width(), np.empty), np.empty(batch)
    specialised(smoother, (structure, variances))(*inputs, *record, mean, cov, unresolved)
    require_resolved(unresolved)
    return Smoothed(mean, cov)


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
