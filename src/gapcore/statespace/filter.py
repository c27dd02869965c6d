"""The Kalman filter: likelihoods, one-step predictions and forecasts for a batch of models.

`y` is always (n, p), with NaN where a value is missing. An observation that resolves a diffuse
state adds -ln(F_inf) / 2 to the log-likelihood and no 2 pi term, as in KFAS. statsmodels adds that
term, so its log-likelihood is lower by ln(2 pi) / 2 for each diffuse state.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import repeat
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from gapcore.errors import EstimationError
from gapcore.statespace import _filter_kernel as kernels
from gapcore.statespace._structure import Structure, structure_of
from gapcore.statespace.machine_code import specialised, width
from gapcore.statespace.system import BATCHED, Array, System

MAX_STATES = 48  # a kernel's length grows with the cube of their number
_NO_SCALE = np.empty((0, 0))
_batched, _shape, _FLOATS = attrgetter(*BATCHED), attrgetter("shape"), repeat(np.dtype(float))


class Pass(NamedTuple):
    """Every step of the filter, in the notation of `_filter_kernel`."""

    means: Array  # a[t] given y[:t] (n, m, B)
    covs: Array  # P[t] (n, m, m, B)
    diffuse_covs: Array  # P_inf[t] (n, m, m, B)
    weights: Array  # v, g0, g1, g2 (n, p, 4, B); zero where y is missing
    gains: Array  # K0, K1 (n, p, 2, m, B)

    @classmethod
    def blank(cls, n: int, p: int, m: int, batch: int, make: Any = np.zeros) -> "Pass":
        shapes = ((m,), (m, m), (m, m), (p, 4), (p, 2, m))
        return cls(*(make((n, *shape, batch)) for shape in shapes))


@dataclass(frozen=True)
class Predictions:
    """Moments given the data before each period. Over appended rows of NaN they are forecasts."""

    state_mean: Array  # (n, m, B)
    state_cov: Array  # (n, m, m, B); the finite part while a state is still diffuse
    obs_mean: Array  # (n, p, B)
    obs_var: Array  # (n, p, B); infinite while a diffuse state bears on the series
    filtered_mean: Array  # (n, m, B): the state given the period's own data too
    innovations: Array  # (n, p, B): standardised, and NaN where missing or diffuse


def kernel_inputs(system: System, y: Array) -> tuple[Structure, list[Array]]:
    """What a kernel is compiled for, and the arrays that it takes, with every shape checked."""
    scale = _NO_SCALE if system.shock_scale is None else system.shock_scale
    arrays: list[Any] = list(map(np.ascontiguousarray, (y, *_batched(system), scale), _FLOATS))
    diffuse = np.asarray(system.diffuse, bool)
    _check_shapes(diffuse.shape, *map(_shape, arrays))
    return structure_of(arrays[1], arrays[2], diffuse, len(scale) > 0), arrays


@lru_cache(maxsize=256)
def _check_shapes(*shapes: tuple[int, ...]) -> None:
    """The kernels have no bounds checks of their own."""
    found = dict(zip(("diffuse", "y", *BATCHED, "shock_scale"), shapes, strict=True))
    (p, m, batch), n = found["design"], found["y"][0]
    if m > MAX_STATES:
        raise ValueError(f"the model has {m} states; the engine takes {MAX_STATES}")

    def periods(intercept: str) -> int:
        """More rows than the data's do no harm."""
        return 1 if found[intercept][0] == 1 else max(found[intercept][0], n)

    expected = {
        "diffuse": (m,),
        "y": (n, p),
        "transition": (m, m, batch),
        "shock_cov": (m, m, batch),
        "noise_var": (p, batch),
        "obs_intercept": (periods("obs_intercept"), p, batch),
        "state_intercept": (periods("state_intercept"), m, batch),
        "initial_mean": (m, batch),
        "initial_cov": (m, m, batch),
        "shock_scale": (rows, m) if (rows := found["shock_scale"][0]) else found["shock_scale"],
    }
    for name, shape in expected.items():
        if found[name] != shape:
            raise ValueError(f"{name} has shape {found[name]}, not {shape}")


def require_resolved(unresolved: Array) -> None:
    """Refuse models (B,) with diffuse states that the data have not pinned down."""
    if unresolved.any():
        raise EstimationError("too few observations to pin down the model's initial states")


def loglik(system: System, y: Array, burn: int = 0) -> Array:
    """The log-likelihood (B,) of the periods from `burn` on; minus infinity where undefined."""
    structure, inputs = kernel_inputs(system, y)
    values = np.empty(batch := system.design.shape[2])
    specialised(kernels.likelihood, structure, width(batch))(*inputs, int(burn), values)
    return values


def _by_period(system: System, y: Array, burn: int) -> tuple[Array, Pass]:
    structure, inputs = kernel_inputs(system, y)
    terms, steps = np.empty((len(y), system.shape[2])), Pass.blank(len(y), *system.shape)
    kernel = specialised(kernels.by_period, structure, width(system.shape[2]))
    kernel(*inputs, int(burn), terms, *steps)
    return terms, steps


def loglik_by_period(system: System, y: Array, burn: int = 0) -> Array:
    """Each period's term (n, B) of the log-likelihood."""
    return _by_period(system, y, burn)[0]


def advance(system: System, y: Array, burn: int = 0) -> tuple[Array, System]:
    """The log-likelihood of `y`, and the system that starts in the period after it."""
    structure, inputs = kernel_inputs(system, y)
    n, (_, m, batch) = len(y), system.shape
    values, unresolved = np.empty((2, batch))
    mean, cov = np.empty((m, batch)), np.empty((m, m, batch))
    kernel = specialised(kernels.to_the_end, structure, width(batch))
    kernel(*inputs, int(burn), values, mean, cov, unresolved)
    require_resolved(unresolved)
    return values, replace(
        system,
        obs_intercept=_from_period(system.obs_intercept, n),
        state_intercept=_from_period(system.state_intercept, n),
        initial_mean=mean,
        initial_cov=cov,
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
    out = _by_period(system, y, burn=0)[1]
    obs_mean, obs_var = observation_moments(system, out.means, out.covs)
    if system.diffuse.any():
        size = _quadratic(np.abs(system.design), np.abs(out.diffuse_covs))
        obs_var[_quadratic(system.design, out.diffuse_covs) > kernels.RESOLVED * size] = np.inf
    errors, precision = out.weights[:, :, 0], out.weights[:, :, 1]
    return Predictions(
        state_mean=out.means,
        state_cov=out.covs,
        obs_mean=obs_mean,
        obs_var=obs_var,
        filtered_mean=out.means + np.einsum("tsib,tsb->tib", out.gains[:, :, 0], errors),
        innovations=np.where(precision > 0, errors * np.sqrt(precision), np.nan),
    )
