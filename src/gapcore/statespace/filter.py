"""The Kalman filter: likelihoods, one-step predictions and forecasts for a batch of models.

`y` is always (n, p), with NaN where a value is missing. An observation that resolves a diffuse
state adds -ln(F_inf) / 2 to the log-likelihood and no 2 pi term, as in KFAS. statsmodels adds that
term, so its log-likelihood is lower by ln(2 pi) / 2 for each diffuse state.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gapcore.errors import EstimationError
from gapcore.statespace._filter_kernel import RESOLVED, run_filter
from gapcore.statespace.system import Array, System

MAX_STATES = 48  # the kernels keep their matrices on the stack


class Pass(NamedTuple):
    """All that one pass of the filter leaves, in the notation of `_filter_kernel`."""

    loglik: Array  # (1, B), or (n, B) by period
    last_mean: Array  # a[n] (m, B)
    last_cov: Array  # P[n] (m, m, B)
    unresolved: Array  # diffuse states that the data have not pinned down (B,)
    means: Array  # a[t] given y[:t] (n, m, B)
    covs: Array  # P[t] (n, m, m, B)
    diffuse_covs: Array  # P_inf[t] (n, m, m, B)
    weights: Array  # v, g0, g1, g2 (n, p, 4, B); zero where y is missing
    gains: Array  # K0, K1 (n, p, 2, m, B)

    def require_resolved(self) -> None:
        if self.unresolved.any():
            raise EstimationError("too few observations to pin down the model's initial states")


@dataclass(frozen=True)
class Predictions:
    """Moments given the data before each period. Over appended rows of NaN they are forecasts."""

    state_mean: Array  # (n, m, B)
    state_cov: Array  # (n, m, m, B); the finite part while a state is still diffuse
    obs_mean: Array  # (n, p, B)
    obs_var: Array  # (n, p, B); infinite while a diffuse state bears on the series
    filtered_mean: Array  # (n, m, B): the state given the period's own data too
    innovations: Array  # (n, p, B): standardised, and NaN where missing or diffuse


def filter_pass(
    system: System, y: Array, burn: int = 0, by_period: bool = False, record: bool = False
) -> Pass:
    """Run the kernel, after checking every shape: it has no bounds checks of its own."""
    p, m, batch = system.shape
    n = len(y)
    if m > MAX_STATES:
        raise ValueError(f"the model has {m} states; the engine takes {MAX_STATES}")
    shapes = {
        "design": (p, m, batch),
        "transition": (m, m, batch),
        "shock_cov": (m, m, batch),
        "noise_var": (p, batch),
        "obs_intercept": (_periods(system.obs_intercept, n), p, batch),
        "state_intercept": (_periods(system.state_intercept, n), m, batch),
        "initial_mean": (m, batch),
        "initial_cov": (m, m, batch),
    }
    arrays = [_checked(name, getattr(system, name), shape) for name, shape in shapes.items()]
    diffuse = np.array(system.diffuse, bool).reshape(m)
    scale = np.empty((0, m)) if system.shock_scale is None else system.shock_scale
    scale = _checked("shock_scale", scale, (len(scale), m))
    kept = n if record else 0
    out = Pass(
        loglik=np.zeros((n if by_period else 1, batch)),
        last_mean=np.empty((m, batch)),
        last_cov=np.empty((m, m, batch)),
        unresolved=np.empty(batch),
        means=np.empty((kept, m, batch)),
        covs=np.empty((kept, m, m, batch)),
        diffuse_covs=np.zeros((kept, m, m, batch)),
        weights=np.zeros((kept, p, 4, batch)),
        gains=np.zeros((kept, p, 2, m, batch)),
    )
    run_filter(_checked("y", y, (n, p)), *arrays, diffuse, scale, int(burn), *out)
    out.loglik[~np.isfinite(out.loglik)] = -np.inf
    return out


def _periods(intercept: Array, n: int) -> int:
    """The rows that an intercept must have; more than the data's n do no harm."""
    return 1 if len(intercept) == 1 else max(len(intercept), n)


def _checked(name: str, array: Array, shape: tuple[int, ...]) -> Array:
    if array.shape != shape:
        raise ValueError(f"{name} has shape {array.shape}, not {shape}")
    # A read-only array would make numba compile the kernel a second time.
    return np.ascontiguousarray(array, float) if array.flags.writeable else array.astype(float, "C")


def loglik(system: System, y: Array, burn: int = 0) -> Array:
    """The log-likelihood (B,) of the periods from `burn` on; minus infinity where undefined."""
    return filter_pass(system, y, burn).loglik[0]


def loglik_by_period(system: System, y: Array, burn: int = 0) -> Array:
    """Each period's term (n, B) of the log-likelihood."""
    return filter_pass(system, y, burn, by_period=True).loglik


def advance(system: System, y: Array, burn: int = 0) -> tuple[Array, System]:
    """The log-likelihood of `y`, and the system that starts in the period after it."""
    out = filter_pass(system, y, burn)
    out.require_resolved()
    n = len(y)
    return out.loglik[0], replace(
        system,
        obs_intercept=_from_period(system.obs_intercept, n),
        state_intercept=_from_period(system.state_intercept, n),
        initial_mean=out.last_mean,
        initial_cov=out.last_cov,
        diffuse=np.zeros_like(system.diffuse),
        shock_scale=None if system.shock_scale is None else system.shock_scale[n:],
    )


def _from_period(intercept: Array, n: int) -> Array:
    return intercept if len(intercept) == 1 else intercept[n:]


def extend(y: Array, horizon: int) -> Array:
    """`y` followed by `horizon` missing periods, over which filter and smoother forecast."""
    return np.vstack([y, np.full((horizon, y.shape[1]), np.nan)])


def observation_moments(system: System, mean: Array, cov: Array) -> tuple[Array, Array]:
    """Mean and variance (n, p, B) of y, from the states' mean (n, m, B) and covariance."""
    return observation_mean(system, mean), _quadratic(system.design, cov) + system.noise_var


def observation_mean(system: System, states: Array) -> Array:
    """d[t] + Z a[t], as (n, p, B)."""
    return system.obs_intercept[: len(states)] + np.einsum("sib,tib->tsb", system.design, states)


def _quadratic(design: Array, cov: Array) -> Array:
    return np.einsum("sib,tijb,sjb->tsb", design, cov, design)


def predictions(system: System, y: Array) -> Predictions:
    """One-step predictions of states and observations, and filtered states."""
    out = filter_pass(system, y, record=True)
    obs_mean, obs_var = observation_moments(system, out.means, out.covs)
    if system.diffuse.any():
        size = _quadratic(np.abs(system.design), np.abs(out.diffuse_covs))
        obs_var[_quadratic(system.design, out.diffuse_covs) > RESOLVED * size] = np.inf
    errors, precision = out.weights[:, :, 0], out.weights[:, :, 1]
    return Predictions(
        state_mean=out.means,
        state_cov=out.covs,
        obs_mean=obs_mean,
        obs_var=obs_var,
        filtered_mean=out.means + np.einsum("tsib,tsb->tib", out.gains[:, :, 0], errors),
        innovations=np.where(precision > 0, errors * np.sqrt(precision), np.nan),
    )
