"""The banded posterior of the UCUR2M trend, and the likelihood with the trend integrated out.

A `trend` here has T + 2 entries: tau[-1], tau[0], then the sample. With k = rho sd_c / sd_tau,

    u_tau = H2 tau - alpha ~ N(0, slope_var),   u_c = H_phi (y - tau),
    u_c - k u_tau ~ N(0, (1 - rho^2) cycle_var),   independently of u_tau.

Both are linear in three neighbouring entries of `trend`, so its precision has two bands on each
side (Grant and Chan 2017; Florian and Martinez 2019, annexes I and II). The data are measured from
the prior mean of the initial trend values, which are independent N(0, initial_var).
"""

import math

import numpy as np

from gapcore.statespace import banded
from gapcore.statespace.compiled import compiled
from gapcore.statespace.system import Array

# The places of the parameters in a vector `theta`.
NAMES = ("cycle_ar1", "cycle_ar2", "cycle_var", "slope_var", "correlation")
PHI1, PHI2, CYCLE_VAR, SLOPE_VAR, RHO = range(5)

kernel = compiled(error_model="numpy")


@kernel
def loading(theta: Array) -> float:
    """k, the coefficient of the cycle's shock on the trend's."""
    return theta[RHO] * math.sqrt(theta[CYCLE_VAR] / theta[SLOPE_VAR])


@kernel
def residual_var(theta: Array) -> float:
    """The variance of the cycle's shock given the trend's."""
    return (1 - theta[RHO] * theta[RHO]) * theta[CYCLE_VAR]


@kernel
def fill_precision(y: Array, theta: Array, initial_var: float, band: Array, linear: Array) -> None:
    """Write K and d of trend | y, theta ~ N(K^-1 d, K^-1) into `band` and `linear`."""
    k, weight, smooth = loading(theta), 1 / residual_var(theta), 1 / theta[SLOPE_VAR]
    # Row t + 2 is begun in period t and finished two periods later.
    diagonal1 = diagonal2 = 1 / initial_var
    linear1 = linear2 = beside = 0.0
    band[0, 1] = band[0, 2] = band[1, 2] = 0.0
    last = before = phi1 = phi2 = 0.0
    for t in range(len(y)):
        b0, b1, b2 = 1 + k, -phi1 - 2 * k, k - phi2
        filtered = weight * (y[t] - phi1 * last - phi2 * before)
        band[t, 0] = diagonal2 + weight * b2 * b2 + smooth
        band[t + 1, 1] = beside + weight * b1 * b2 - 2 * smooth
        band[t + 2, 2] = weight * b0 * b2 + smooth
        linear[t] = linear2 + b2 * filtered
        diagonal2, diagonal1 = diagonal1 + weight * b1 * b1 + 4 * smooth, weight * b0 * b0 + smooth
        beside = weight * b0 * b1 - 2 * smooth
        linear2, linear1 = linear1 + b1 * filtered, b0 * filtered
        before, last = last, y[t]
        # The cycle is zero before the sample, so its lags come in one at a time.
        phi1, phi2 = theta[PHI1], theta[PHI2] if t > 0 else 0.0
    end = len(y)
    band[end, 0], band[end + 1, 0], band[end + 1, 1] = diagonal2, diagonal1, beside
    linear[end], linear[end + 1] = linear2, linear1


@kernel
def shock_moments(y: Array, trend: Array, theta: Array) -> tuple[float, float, float]:
    """The sums of u_c^2, u_c u_tau and u_tau^2."""
    cycle_sum = cross_sum = slope_sum = last = before = 0.0
    for t in range(len(y)):
        cycle = y[t] - trend[t + 2]
        cycle_shock = cycle - theta[PHI1] * last - theta[PHI2] * before
        slope_shock = trend[t + 2] - 2 * trend[t + 1] + trend[t]
        cycle_sum += cycle_shock * cycle_shock
        cross_sum += cycle_shock * slope_shock
        slope_sum += slope_shock * slope_shock
        before, last = last, cycle
    return cycle_sum, cross_sum, slope_sum


@kernel
def integrated_loglik(y: Array, thetas: Array, initial_var: float) -> Array:
    """log p(y | theta) for each row of `thetas`; `y` has no missing value.

    The quadratic form is summed from the shocks at the posterior mean. Annex II's difference of
    two large terms is the same number, but loses digits as |rho| nears one.
    """
    periods = len(y)
    band, trend = np.empty((periods + 2, 3)), np.empty(periods + 2)
    loglik = np.empty(len(thetas))
    for row in range(len(thetas)):
        theta = thetas[row]
        fill_precision(y, theta, initial_var, band, trend)
        if not banded.factorise(band):
            loglik[row] = -math.inf
            continue
        banded.solve(band, trend)
        cycle_sum, cross_sum, slope_sum = shock_moments(y, trend, theta)
        k, variance = loading(theta), residual_var(theta)
        loglik[row] = -0.5 * (
            periods * math.log(2 * math.pi * variance * theta[SLOPE_VAR])
            + 2 * math.log(initial_var)
            + banded.log_determinant(band)
            + (cycle_sum - 2 * k * cross_sum + k * k * slope_sum) / variance
            + slope_sum / theta[SLOPE_VAR]
            + (trend[0] * trend[0] + trend[1] * trend[1]) / initial_var
        )
    return loglik
