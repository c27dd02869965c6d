"""The Gaussian steps of the disturbance sampler (Uzeda 2018, section 5.1 and appendix A.5).

With x inflation less its initial trend and H the difference matrix, every model reads

    r = A c + (own shock),    H_phi c = eps

where A is the Toeplitz matrix of `shock_polynomial`. In an I(1) model r = H x and the own shock
is eta; in an I(2) model r = H x - H eta and it is zeta; an SSOE model has none. The paper draws
A^-1 (own shock), with precision H_phi' H_phi / cycle_var + A' A / own_var. We draw c, which is
A^-1 r less that vector and has the same precision, because A^-1 explodes where an RSOE model's
polynomial has a root inside the unit circle.

`theta` holds all seven parameters. Each series has `PAD` zeros before and after it.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from gapcore.models.inflation import reduced_form
from gapcore.models.inflation.reduced_form import Cubic
from gapcore.statespace import banded
from gapcore.statespace.compiled import compiled
from gapcore.statespace.system import Array

PAD = 3
CYCLE_VAR, LEVEL_VAR, SLOPE_VAR, K_TAU, K_MU, PHI1, PHI2 = range(7)
DIFFERENCE = (1.0, -1.0, 0.0, 0.0)

# Reordering sums lets them vectorise; NaN and infinity keep their meaning.
kernel = compiled(error_model="numpy", fastmath={"reassoc", "contract"})
_shock_polynomial = kernel(reduced_form.shock_polynomial)


class Work(NamedTuple):
    """A model's shape, the chain's latent series, and scratch space."""

    order: int
    own: int  # the place in theta of the own shock's variance, or -1
    x: Array  # with the missing values filled in
    cycle: Array
    noise: Array  # eta of an I(2) model
    target: Array  # r
    scratch: Array
    spare: Array
    band: Array  # (n, half-bandwidth + 1)
    directions: Array  # (d, padded n): the ways in which x is unknown
    responses: Array  # (d, padded n)


@kernel
def polynomials(order: int, theta: Array) -> tuple[Cubic, Cubic]:
    """A(L) and phi(L)."""
    shock = _shock_polynomial(order, theta[K_TAU], theta[K_MU], theta[PHI1], theta[PHI2])
    return shock, (1.0, -theta[PHI1], -theta[PHI2], 0.0)


@kernel
def lagged(p: Cubic, series: Array, t: int) -> float:
    """p(L) applied to the series, at the padded position t + PAD."""
    # Unsigned indices spare numba the test for wrapping round, which blocks vectorising.
    i = np.uint64(t)
    one, two, three = np.uint64(1), np.uint64(2), np.uint64(3)
    return (
        p[0] * series[i + three]
        + p[1] * series[i + two]
        + p[2] * series[i + one]
        + p[3] * series[i]
    )


@kernel
def divide(p: Cubic, series: Array, out: Array) -> None:
    """out = series / p(L); the two may be one array."""
    scale = 1 / p[0]
    b1, b2, b3 = p[1] * scale, p[2] * scale, p[3] * scale
    lag1 = lag2 = lag3 = 0.0
    for t in range(PAD, len(series) - PAD):
        value = series[t] * scale - b3 * lag3 - b2 * lag2 - b1 * lag1
        out[t], lag1, lag2, lag3 = value, value, lag1, lag2


@kernel
def sum_of_squares(p: Cubic, series: Array) -> float:
    """|p(L) series|^2."""
    total = 0.0
    for t in range(len(series) - 2 * PAD):
        total += lagged(p, series, t) ** 2
    return total


@kernel
def own_sum_of_squares(shock: Cubic, target: Array, cycle: Array) -> float:
    """|r - A c|^2."""
    total = 0.0
    for t in range(len(cycle) - 2 * PAD):
        total += (target[np.uint64(t + PAD)] - lagged(shock, cycle, t)) ** 2
    return total


@kernel
def update_target(work: Work) -> None:
    x, noise, target = work.x, work.noise, work.target
    for t in range(PAD, len(x) - PAD):
        target[t] = x[t] - x[t - 1] - noise[t] + noise[t - 1]


@kernel
def _condition(
    band: Array, phi: Cubic, cycle_var: float, p: Cubic, var: float, target: Array, out: Array
) -> bool:
    """Factorise the precision of c given target = p(L) c + N(0, var); out = p(L)' target / var."""
    n, columns = band.shape
    for k in range(columns):
        entry = 0.0
        for j in range(4):  # the last rows lack the terms that would fall after the sample
            if j + k < 4:
                entry += phi[j] * phi[j + k] / cycle_var + p[j] * p[j + k] / var
            band[n - 1 - j, k] = entry
        for t in range(n - 4):
            band[t, k] = entry
    leads = (p[3] / var, p[2] / var, p[1] / var, p[0] / var)
    for t in range(n):
        out[t + PAD] = lagged(leads, target, t + PAD)
    return banded.factorise(band)


@kernel
def _draw(work: Work, theta: Array, p: Cubic, var: float, target: Array, rng: Generator) -> None:
    """Draw c given target = p(L) c + N(0, var), by the precision sampler."""
    phi = polynomials(work.order, theta)[1]
    if not _condition(work.band, phi, theta[CYCLE_VAR], p, var, target, work.cycle):
        raise FloatingPointError
    normals = work.spare[PAD:-PAD]
    for t in range(len(normals)):
        normals[t] = rng.standard_normal()
    banded.sample(work.band, work.cycle[PAD:-PAD], normals)


@kernel
def draw_cycle(work: Work, theta: Array, rng: Generator) -> None:
    """Draw the own shock, and with it c. Without an own shock, r fixes c."""
    shock = polynomials(work.order, theta)[0]
    if work.own < 0:
        divide(shock, work.target, work.cycle)
    else:
        _draw(work, theta, shock, theta[work.own], work.target, rng)


@kernel
def draw_noise(work: Work, theta: Array, rng: Generator) -> None:
    """Draw eta given zeta in an I(2) MSOE model, where the two fix the gap eta + H c."""
    gap, noise, cycle = work.scratch, work.noise, work.cycle
    for t in range(PAD, len(gap) - PAD):
        gap[t] = noise[t] + cycle[t] - cycle[t - 1]
    _draw(work, theta, DIFFERENCE, theta[LEVEL_VAR], gap, rng)
    for t in range(PAD, len(gap) - PAD):
        noise[t] = gap[t] - cycle[t] + cycle[t - 1]
    update_target(work)


@kernel
def _residual(work: Work, shock: Cubic, phi: Cubic, series: Array, out: Array) -> None:
    """How the shock that absorbs a change in x moves with it: H x, or phi(L) H x / A(L)."""
    for t in range(PAD, len(out) - PAD):
        out[t] = series[t] - series[t - 1]
    if work.own < 0:
        divide(shock, out, work.spare)
        for t in range(len(out) - 2 * PAD):
            out[t + PAD] = lagged(phi, work.spare, t)


@kernel
def draw_unknowns(work: Work, theta: Array, rng: Generator) -> Array:
    """Move x along `directions`, to a joint draw of its missing values and unknown initial trend.

    Returns the step taken along each.
    """
    shock, phi = polynomials(work.order, theta)
    residual, responses, x = work.scratch, work.responses, work.x
    count, size = responses.shape
    _residual(work, shock, phi, x, residual)
    var = theta[CYCLE_VAR]
    if work.own >= 0:
        var = theta[work.own]
        for t in range(size - 2 * PAD):
            residual[t + PAD] = work.target[t + PAD] - lagged(shock, work.cycle, t)
    precision, steps, normals = np.empty((count, count)), np.empty(count), np.empty(count)
    for i in range(count):
        _residual(work, shock, phi, work.directions[i], responses[i])
        for j in range(i + 1):
            precision[i, i - j] = _dot(responses[i], responses[j]) / var
        steps[i] = -_dot(responses[i], residual) / var
        normals[i] = rng.standard_normal()
    if not banded.factorise(precision):
        raise FloatingPointError
    banded.sample(precision, steps, normals)
    for i in range(count):
        for t in range(size):
            x[t] += steps[i] * work.directions[i, t]
    update_target(work)
    if work.own < 0:
        divide(shock, work.target, work.cycle)
    return steps


@kernel
def _dot(first: Array, second: Array) -> float:
    total = 0.0
    for t in range(len(first)):
        total += first[t] * second[t]
    return total


@kernel
def conditional_loglik(work: Work, theta: Array) -> float:
    """log p(r, c | theta), less a constant and the variances' own factors.

    An SSOE model has no latent series. Its density holds the Jacobian |A(0)|^-n, which the
    paper's section 5.2 does not print.
    """
    shock, phi = polynomials(work.order, theta)
    if work.own >= 0:
        own = own_sum_of_squares(shock, work.target, work.cycle) / theta[work.own]
        return -(own + sum_of_squares(phi, work.cycle) / theta[CYCLE_VAR]) / 2
    divide(shock, work.target, work.scratch)
    squares = sum_of_squares(phi, work.scratch) / theta[CYCLE_VAR]
    return -squares / 2 - len(work.band) * math.log(abs(shock[0]))


@kernel
def integrated_loglik(work: Work, theta: Array) -> float:
    """log p(r | theta), with c integrated out."""
    n = len(work.band)
    total = -n / 2 * math.log(2 * math.pi * theta[CYCLE_VAR])
    if work.own < 0:
        return total + conditional_loglik(work, theta)
    shock, phi = polynomials(work.order, theta)
    var, mean = theta[work.own], work.scratch
    if not _condition(work.band, phi, theta[CYCLE_VAR], shock, var, work.target, mean):
        return -math.inf
    banded.solve(work.band, mean[PAD:-PAD])
    squares = own_sum_of_squares(shock, work.target, mean) / var
    squares += sum_of_squares(phi, mean) / theta[CYCLE_VAR]
    return total - (n * math.log(var) + banded.log_determinant(work.band) + squares) / 2
