"""Wider systems: with the lags of a state, with jumps in it, or with further observed series.

The states and series of the given system keep their places, and new ones follow them.
"""

from dataclasses import replace

import numpy as np

from gapcore.statespace.system import Array, System


def with_lags(system: System, state: int, count: int) -> System:
    """Add a[t-1], ..., a[t-count] of one state. Lags from before the sample are zero."""
    first = system.shape[1]
    wider = _with_states(system, count)
    for lag, source in enumerate([state, *range(first, first + count - 1)], first):
        wider.transition[lag, source] = 1
    return wider


def with_jumps(system: System, state: int, sd: Array) -> System:
    """Give a state one more independent shock, whose standard deviation in period t > 0 is sd[t].

    A new state holds each period's jump in the period before.
    """
    m = system.shape[1]
    wider = _with_states(system, 1)
    wider.transition[state, m] = wider.shock_cov[m, m] = 1
    wider.initial_cov[m, m] = sd[1] ** 2
    given = np.empty((0, m + 1)) if wider.shock_scale is None else wider.shock_scale
    scale = np.ones((max(len(sd), len(given)), m + 1))
    scale[: len(given)] = given
    scale[:, m] = np.r_[sd[2:], np.zeros(len(scale) - len(sd) + 2)]
    return replace(wider, shock_scale=scale)


def with_series(system: System, design: Array, intercept: Array, noise_var: Array) -> System:
    """Add k series, given their loadings (k, m), intercepts (n, k, B) and noise variances (k,)."""
    p, _, batch = system.shape
    own = np.broadcast_to(system.obs_intercept[: len(intercept)], (len(intercept), p, batch))
    return replace(
        system,
        design=np.concatenate([system.design, design[..., None] + np.zeros(batch)]),
        obs_intercept=np.concatenate([own, intercept], axis=1),
        noise_var=np.concatenate([system.noise_var, noise_var[:, None] + np.zeros(batch)]),
    )


def _with_states(system: System, count: int) -> System:
    """Add states that stay at zero."""

    def padded(array: Array, *axes: int, fill: float = 0) -> Array:
        shape = [size + count * (axis in axes) for axis, size in enumerate(array.shape)]
        wider = np.full(shape, fill, float)
        wider[tuple(map(slice, array.shape))] = array
        return wider

    return replace(
        system,
        design=padded(system.design, 1),
        transition=padded(system.transition, 0, 1),
        shock_cov=padded(system.shock_cov, 0, 1),
        state_intercept=padded(system.state_intercept, 1),
        initial_mean=padded(system.initial_mean, 0),
        initial_cov=padded(system.initial_cov, 0, 1),
        diffuse=np.r_[system.diffuse, np.zeros(count, bool)],
        shock_scale=None if system.shock_scale is None else padded(system.shock_scale, 1, fill=1),
    )
