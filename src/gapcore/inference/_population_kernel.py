"""The compiled steps of `population.py`: each would take dozens of small numpy calls."""

import math

import numpy as np
from numpy.typing import NDArray

from gapcore.inference.target import NEW, PAST, PRIOR
from gapcore.statespace.compiled import compiled
from gapcore.statespace.lanes import LEAST_EXPONENT, fast_exp
from gapcore.statespace.system import Array

_kernel = compiled(error_model="numpy", fastmath={"reassoc", "contract"})
_exp = compiled(inline="always")(fast_exp)
_HALVINGS = 13  # of the range of a step's log, which finds the step to 2.5 %
_LARGEST_EXPONENT = 200.0  # well short of an overflow
_BRIDGE_STEPS, _BRIDGE_TOLERANCE = 50, 1e-4


@_kernel
def effective_share(log_weights: Array, new: Array, step: float) -> float:
    """The effective sample size over N of the weights exp(log_weights + step x new)."""
    top, total, squares = -math.inf, 0.0, 0.0
    for n in range(len(new)):
        top = max(top, log_weights[n] + step * new[n])
    for n in range(len(new)):
        weight = _exp(max(log_weights[n] + step * new[n] - top, LEAST_EXPONENT))
        total += weight
        squares += weight * weight
    return total * total / squares / len(new)


@_kernel
def largest_step(log_weights: Array, new: Array, room: float, share: float) -> float:
    """The rise in power, at most `room`, that brings the effective share down to `share`."""
    target = 0.0  # particles of zero likelihood are lost at any step, so only the others count
    for value in new:
        target += math.isfinite(value)
    target *= share / len(new)
    if effective_share(log_weights, new, room) >= target:
        return room
    low, high = -_LARGEST_EXPONENT, 0.0  # logs of the step over `room`
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if effective_share(log_weights, new, room * math.exp(middle)) >= target:
            low = middle
        else:
            high = middle
    return room * math.exp(low)


@compiled()
def accept(
    proposal: Array, proposed: Array, power: float, thresholds: Array, position: Array, terms: Array
) -> NDArray[np.bool_]:
    """Move each particle whose log target would rise by more than its threshold; say which.

    `proposed` and `terms` are `Target.terms` of `proposal` and `position`.
    """
    accepted = np.empty(len(thresholds), np.bool_)
    for n in range(len(accepted)):
        rise = proposed[PRIOR, n] - terms[PRIOR, n] + (proposed[PAST, n] - terms[PAST, n])
        accepted[n] = rise + power * (proposed[NEW, n] - terms[NEW, n]) > thresholds[n]
    for new, old in ((proposal, position), (proposed, terms)):
        for i in range(len(old)):
            for n in range(len(accepted)):
                old[i, n] = new[i, n] if accepted[n] else old[i, n]
    return accepted


@_kernel
def bridge(at_target: Array, at_proposal: Array, estimate: float) -> float:
    """Meng and Wong's (1996) estimate of ln Z, from ln(target / proposal) at draws of each."""
    log_odds = math.log(len(at_target) / len(at_proposal))
    for _ in range(_BRIDGE_STEPS):
        towards = back = 0.0
        for value in at_proposal:
            towards += 1 / (1 + math.exp(min(estimate - value - log_odds, _LARGEST_EXPONENT)))
        for value in at_target:
            back += 1 / (1 + math.exp(min(value - estimate + log_odds, _LARGEST_EXPONENT)))
        step = math.log(towards / back)
        estimate += step
        if abs(step) < _BRIDGE_TOLERANCE:
            break
    return estimate


@_kernel
def change(start: Array, now: Array) -> tuple[float, float]:
    """Over the rows, the largest correlation, and the largest shift of the mean in sds."""
    correlation, shift, count = -math.inf, 0.0, start.shape[1]
    for i in range(len(start)):
        old, new = start[i], now[i]
        old_mean = new_mean = old_square = new_square = product = 0.0
        for n in range(count):
            old_mean += old[n]
            new_mean += new[n]
        old_mean, new_mean = old_mean / count, new_mean / count
        for n in range(count):
            old_square += (old[n] - old_mean) ** 2
            new_square += (new[n] - new_mean) ** 2
            product += (old[n] - old_mean) * (new[n] - new_mean)
        # The floors serve a row that is constant but for rounding.
        old_sd = math.sqrt(old_square / count) + 1e-12 * abs(old_mean) + 1e-100
        new_sd = math.sqrt(new_square / count) + 1e-12 * abs(new_mean) + 1e-100
        correlation = max(correlation, product / count / old_sd / new_sd)
        shift = max(shift, abs(new_mean - old_mean) / new_sd)
    return correlation, shift
