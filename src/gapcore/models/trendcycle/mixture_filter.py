"""Two filters for Clark's model when the shocks to the cycle and to trend growth may be large.

The states are the trend, the cycle, its lag and trend growth. A period's regime is 0 to 3: one is
added for a large shock to the cycle, and two for one to growth. Parameters' rows follow `NAMES`.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gapcore.models.trendcycle.precision import kernel
from gapcore.statespace.buffers import Buffer, Members, constant, for_members
from gapcore.statespace.lanes import Index, Matrix, State, fast_exp, loop, symmetric, where
from gapcore.statespace.machine_code import specialised
from gapcore.statespace.system import Array

NAMES = (
    *("cycle_ar1", "cycle_ar2", "level_var", "drift"),
    *("cycle_var", "cycle_jump_var", "cycle_jump_probability"),
    *("slope_var", "slope_jump_var", "slope_jump_probability"),
)
Moments = tuple[float, ...]
"""The four means, then the upper triangle of the covariance by rows."""
_FARTHEST = 1200.0  # squared standardised error; an absurd one must leave some regime possible


@kernel
def _start(row: Array, initial_var: float) -> Moments:
    return (0.0, 0.0, 0.0, row[3], initial_var, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@kernel
def _regime(row: Array, regime: int, scale: float) -> tuple[float, float, float]:
    """Its probability, and the variances of the shocks to the cycle and to growth."""
    cycle, slope = regime % 2, regime // 2
    chance = (row[6] if cycle else 1 - row[6]) * (row[9] if slope else 1 - row[9])
    return chance, (row[4] + cycle * row[5]) * scale * scale, row[7] + slope * row[8]


# fmt: off
@kernel
def _predict(x: Moments, row: Array) -> Moments:
    """The next period's moments, without the two shocks that depend on the regime."""
    t, c, k, g, tt, tc, tk, tg, cc, ck, cg, kk, kg, gg = x
    a, b = row[0], row[1]
    return (t + g, a * c + b * k, c, g,
            tt + 2 * tg + gg + row[2], a * (tc + cg) + b * (tk + kg), tc + cg, tg + gg,
            a * a * cc + 2 * a * b * ck + b * b * kk, a * cc + b * ck, a * cg + b * kg,
            cc, cg, gg)


@kernel
def _update(x: Moments, cycle_var: float, slope_var: float, y: float, seen: float) -> Moments:
    """The predicted moments with those two shocks, given y if `seen` is 1 and not if it is 0."""
    t, c, k, g, tt, tc, tk, tg, cc, ck, cg, kk, kg, gg = x
    tt, tg, gg, cc = tt + slope_var, tg + slope_var, gg + slope_var, cc + cycle_var
    mt, mc, mk, mg = tt + tc, tc + cc, tk + ck, tg + cg
    f = seen / (mt + mc)
    e = (y - t - c) * f
    return (t + mt * e, c + mc * e, k + mk * e, g + mg * e,
            tt - mt * mt * f, tc - mt * mc * f, tk - mt * mk * f, tg - mt * mg * f,
            cc - mc * mc * f, ck - mc * mk * f, cg - mc * mg * f,
            kk - mk * mk * f, kg - mk * mg * f, gg - mg * mg * f)


@kernel
def _moments(x: Array) -> Moments:
    return (x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7], x[8], x[9], x[10], x[11], x[12], x[13])
# fmt: on


@kernel
def _error(x: Moments, added_var: float, y: float) -> tuple[float, float]:
    """The squared standardised error in predicting y, and the variance of the prediction."""
    error, variance = y - x[0] - x[1], x[4] + 2 * x[5] + x[8] + added_var
    return error * error / variance, variance


@kernel
def _density(x: Moments, added_var: float, y: float) -> float:
    if math.isnan(y):
        return 1.0
    distance, variance = _error(x, added_var, y)
    return math.exp(-min(distance, _FARTHEST) / 2) / math.sqrt(math.tau * variance)


def _collapse(x: Matrix, row: Matrix, y: Any, scale: Any) -> tuple[Matrix, Any]:
    """One period on `Lanes`: the merged moments, and the density of y."""
    x, present = _predict.py_func(x, row), y.is_number()
    y, seen = where(present, y, 0.0), where(present, 1.0, 0.0)
    weights, branches = np.empty(4, object), np.empty((4, 14), object)
    for regime in range(4):
        chance, cycle_var, slope_var = _regime.py_func(row, regime, scale)
        distance, variance = _error.py_func(x, cycle_var + slope_var, y)
        # exp(-distance / 2) as the 16th power of a value within the range of fast_exp
        height = fast_exp(where(distance < _FARTHEST, distance, _FARTHEST) * (-1 / 32))
        for _ in range(4):
            height *= height
        weights[regime] = chance * where(present, height / (math.tau * variance).sqrt(), 1.0)
        branches[regime] = _update.py_func(x, cycle_var, slope_var, y, seen)
    density = weights.sum()
    weights *= 1 / density
    merged = weights @ branches
    apart = branches[:, :4] - merged[:4]
    merged[4:] += symmetric(apart.T * weights @ apart)[np.triu_indices(4)]
    return merged, density


def _collapsed(
    _: None, y: Buffer, scale: Buffer, rows: Buffer, initial_var: Buffer, out: Buffer
) -> None:
    """The likelihood as out[0] 2^out[1], since a log in every period would be slow."""

    def run(members: Members) -> None:
        row = rows.read(members, len(NAMES), fill=0.5)  # any lawful value, for unused lanes

        def period(t: Index, x: Matrix, fraction: Any, exponent: Any) -> State:
            x, density = _collapse(x, row, y[t].number(), scale[t].number())
            fraction, more = (fraction * density).split_exponent()
            return x, fraction, exponent + where(density.is_finite(), more, math.nan)

        start = _start.py_func(row, initial_var.number()), 1.0, 0.0
        _, end = loop(constant(y.program, 0), 1, lambda t, *_: t < y.size(0), period, start)
        out.write(members, np.array(end[1:]))

    for_members(rows.size(1), run)


def collapsed_loglik(y: Array, scale: Array, rows: Array, initial_var: float) -> Array:
    """An approximate log-likelihood: each period's four normals are merged by their moments."""
    if rows.shape[1] != len(NAMES) or len(scale) < len(y):
        raise ValueError("the kernel needs every parameter, and a scale for every period")
    given = (np.ascontiguousarray(each, float) for each in (y, scale, rows.T, initial_var))
    specialised(_collapsed, None)(*given, out := np.empty((2, len(rows))))
    return np.asarray(np.log(out[0]) + math.log(2) * out[1])


@kernel
def _threshold(weights: Array, size: int) -> float:
    """The c at which the sum of min(weight / c, 1) is `size`, for weights that sum to one."""
    threshold = 1 / size
    while True:
        large, rest = 0, 0.0
        for weight in weights:
            large += weight >= threshold
            rest += weight * (weight < threshold)
        lower = rest / max(size - large, 1)
        if large >= size or not 0 < lower < threshold:
            return threshold
        threshold = lower


@kernel
def particle_filter(
    y: Array, scale: Array, rows: Array, initial_var: float, size: int, uniforms: Array
) -> tuple[Array, NDArray[np.int8]]:
    """The log of an unbiased likelihood (B,), and one history of regimes (B, n) for each row.

    Each of up to `size` histories has its own Kalman filter and branches into four. Heavy branches
    are kept, and light ones are thinned at random (Fearnhead and Clifford 2003). With room for all
    4^n histories the likelihood is exact. `uniforms` is (B, n + 1).
    """
    n = len(y)
    out, paths = np.zeros(len(rows)), np.zeros((len(rows), n), np.int8)
    states, predicted = np.empty((size, 14)), np.empty((size, 14))
    weights, branches, origin = np.empty(size), np.empty(4 * size), np.zeros((n, size), np.int64)
    for member, row in enumerate(rows):
        states[0], weights[0], count = _start(row, initial_var), 1.0, 1
        for t in range(n):
            value, seen = (0.0, 0.0) if math.isnan(y[t]) else (y[t], 1.0)
            for i in range(count):
                x = _predict(_moments(states[i]), row)
                for j in range(14):
                    predicted[i, j] = x[j]
                for regime in range(4):
                    chance, cycle_var, slope_var = _regime(row, regime, scale[t])
                    density = _density(x, cycle_var + slope_var, y[t])
                    branches[regime * count + i] = weights[i] * chance * density
            live, parents = branches[: 4 * count], count
            total = live.sum()
            live /= total
            out[member] += math.log(total)
            threshold = _threshold(live, size) if len(live) > size else 0.0
            position, count = uniforms[member, t] * threshold, 0
            for branch, weight in enumerate(live):
                if weight < threshold:
                    position -= weight
                    if position >= 0:
                        continue
                    position += threshold
                if count < size:
                    regime, parent = divmod(branch, parents)
                    _, cycle_var, slope_var = _regime(row, regime, scale[t])
                    x = _update(_moments(predicted[parent]), cycle_var, slope_var, value, seen)
                    for j in range(14):
                        states[count, j] = x[j]
                    weights[count], origin[t, count] = max(weight, threshold), 4 * parent + regime
                    count += 1
        cumulative = weights[:count].cumsum()
        chosen = np.searchsorted(cumulative, uniforms[member, n] * cumulative[-1])
        for t in range(n - 1, -1, -1):
            paths[member, t] = origin[t, chosen] % 4
            chosen = origin[t, chosen] // 4
    return out, paths
