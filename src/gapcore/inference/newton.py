"""Maximisation over a box from many starts at once.

scipy's optimisers ask for one point at a time, which wastes a batched likelihood. Here all starts
move in lockstep, and an iteration costs two batches: one for every gradient and Hessian, and one
for every trial step. The steps are projected Newton steps (Bertsekas 1982) with the Hessian's
eigenvalues made negative, at several Levenberg-Marquardt dampings, of which the best is taken.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from gapcore.statespace.system import Array

Objective = Callable[[Array], Array]
"""Points (k, B) to values (B,), minus infinity where undefined."""

STEP = 1e-4  # of the finite differences
_DAMPING = np.array([0, 0, 0, 0, 0.1, 1, 10, 1e2, 1e3, 1e4, 1e6])
_STRETCH = np.array([1, 2, 0.5, 0.2, 1, 1, 1, 1, 1, 1, 1])
_FLAT = 1e-4  # curvature that finite differences cannot tell from zero
_LONGEST = 2.0  # step in any coordinate
_STALLED = 1e-9  # gain at which a search ends
_CONVERGED = 1e-3  # expected gain that counts as none
_SAME_POINT = 0.02


@dataclass(frozen=True)
class Ascents:
    """Where the searches ended, best first. One that ran into another's path is left out."""

    x: Array  # (k, S)
    value: Array  # (S,)
    converged: NDArray[np.bool_]  # (S,)


@cache
def _stencil(k: int) -> tuple[Array, NDArray[np.intp], NDArray[np.intp]]:
    rows, columns = np.triu_indices(k, 1)
    unit = np.eye(k)
    return (
        np.hstack([np.zeros((k, 1)), unit, -unit, unit[:, rows] + unit[:, columns]]),
        rows,
        columns,
    )


def derivatives(
    objective: Objective, x: Array, lower: Array, upper: Array, step: float = STEP
) -> tuple[Array, Array]:
    """Gradients (S, k) and Hessians (S, k, k) at the points x (k, S), from inside the box.

    The Hessian's cross terms are one-sided: averaging over `step` and `-step` centres them.
    """
    k, count = x.shape
    offsets, rows, columns = _stencil(k)
    size = np.minimum(abs(step), (upper - lower) / 2)
    centre = x.clip(lower + size, upper - size)
    size = np.copysign(np.maximum(size, 1e-12), step)
    points = centre[:, :, None] + (size * offsets)[:, None, :]
    values = objective(points.reshape(k, -1)).reshape(count, -1)
    values = values[:, 1:] - values[:, :1]
    ahead, behind, both = values[:, :k], values[:, k : 2 * k], values[:, 2 * k :]
    hessian = np.empty((count, k, k))
    hessian[:, rows, columns] = hessian[:, columns, rows] = (
        both - ahead[:, rows] - ahead[:, columns]
    )
    hessian[:, np.arange(k), np.arange(k)] = ahead + behind
    hessian /= size * size.T
    gradient = (ahead - behind) / (2 * size.T) + np.einsum("sij,js->si", hessian, x - centre)
    return gradient, hessian


@np.errstate(invalid="ignore", over="ignore")
def ascend(
    objective: Objective, starts: Array, lower: Array, upper: Array, iterations: int = 200
) -> Ascents:
    """Climb from each column of `starts` within the box `lower`, `upper` (k, 1)."""
    x, value = starts.copy(), objective(starts)
    kept = np.isfinite(value)
    moving, converged = kept.copy(), np.zeros(len(value), bool)
    for _ in range(iterations):
        active = np.flatnonzero(moving)
        if not len(active):
            break
        steps, expected_gain = _steps(objective, x[:, active], lower, upper)
        trials = (x[:, active, None] + steps).clip(lower[..., None], upper[..., None])
        values = objective(trials.reshape(len(x), -1)).reshape(len(active), -1)
        best = values.argmax(axis=1)
        gain = values.max(axis=1) - value[active]
        better = gain > 0
        x[:, active[better]] = trials[:, better, best[better]]
        value[active[better]] += gain[better]
        moving[active] = gain > _STALLED
        converged[active] = expected_gain < _CONVERGED
        if len(rivals := np.flatnonzero(kept)) > 1:
            kept[rivals] = ~_is_beside_a_better(x[:, rivals], value[rivals])
        moving &= kept
    order = np.flatnonzero(kept)[np.argsort(-value[kept], kind="stable")]
    return Ascents(x[:, order], value[order], converged[order])


def _steps(objective: Objective, x: Array, lower: Array, upper: Array) -> tuple[Array, Array]:
    """Trial steps (k, S, trials), and the gain (S,) that the quadratic model promises."""
    gradient, hessian = derivatives(objective, x, lower, upper)
    undefined = ~np.isfinite(hessian).all(axis=(1, 2))
    held = ((x <= lower).T & (gradient < 0)) | ((x >= upper).T & (gradient > 0))
    held[undefined] = True
    gradient[held] = 0
    hessian[held[:, :, None] | held[:, None, :]] = 0
    curvature, axes = np.linalg.eigh(hessian)
    curvature = np.maximum(np.abs(curvature), _FLAT)
    slope = np.einsum("sij,si->sj", axes, gradient)
    steps = axes @ (slope[..., None] / (curvature[..., None] + _DAMPING))
    steps *= _STRETCH / np.maximum(np.abs(steps).max(axis=1, keepdims=True) / _LONGEST, 1)
    steps[held] = 0
    expected_gain = np.where(undefined, np.inf, (slope**2 / curvature).sum(axis=1) / 2)
    return steps.transpose(1, 0, 2), expected_gain


def _is_beside_a_better(x: Array, value: Array) -> NDArray[np.bool_]:
    """The searches that stand next to a better one."""
    rank = np.argsort(np.argsort(-value, kind="stable"))
    close = np.abs(x[:, :, None] - x[:, None, :]).max(axis=0) < _SAME_POINT
    return np.asarray((close & (rank[:, None] > rank[None, :])).any(axis=1))
