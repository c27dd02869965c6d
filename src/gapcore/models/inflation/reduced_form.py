"""The ARIMA form of the models (Uzeda 2018, section 3 and appendices A.1, A.3 and A.4).

With D = 1 - L and phi(L) = 1 - phi1 L - phi2 L^2, inflation follows

    I(1):  phi(L) D pi = A(L) eps + phi(L) eta,                  A = D + k_tau phi
    I(2):  phi(L) D pi = A(L) eps + phi(L) (D eta + zeta),       A = D^2 + (k_tau D + k_mu) phi

The first three functions take numbers or arrays alike, so the compiled sampler shares them.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gapcore.models.inflation.variants import PARAMETERS, Variant
from gapcore.statespace.system import Array

Cubic = tuple[Any, Any, Any, Any]
"""The coefficients of a lag polynomial, from lag 0 to lag 3."""

_FACTORISATION_STEPS = 60  # quadratic convergence, but the error only halves at a unit root


def shock_polynomial(order: int, k_tau: Any, k_mu: Any, phi1: Any, phi2: Any) -> Cubic:
    """A(L), through which the cycle's shock moves the change in inflation."""
    if order == 1:
        return 1 + k_tau, -1 - k_tau * phi1, -k_tau * phi2, 0 * k_tau
    both = k_tau + k_mu
    return 1 + both, -2 - k_tau - both * phi1, 1 + k_tau * phi1 - both * phi2, k_tau * phi2


def is_invertible(polynomial: Cubic) -> Any:
    """Whether all roots lie outside the unit circle, by Jury's conditions."""
    a0, a1, a2, a3 = polynomial
    at_one, at_minus_one = a0 + a1 + a2 + a3, a0 - a1 + a2 - a3
    return (a0 * at_one > 0) & (a0 * at_minus_one > 0) & (a0**2 - a3**2 > abs(a0 * a2 - a1 * a3))


def region(k_tau: Any, k_mu: Any) -> Any:
    """0, 1 or 2 as the impact A(0) lies below -1, from -1 to 1, or above 1.

    Flipping a root of A across the unit circle leaves the autocovariances as they were, and the
    invertible set falls apart by the sign of A(0). So each region may hold a posterior mode.
    """
    impact = 1 + k_tau + k_mu
    return 1 * (impact >= -1) + 1 * (impact > 1)


class AllParameters(NamedTuple):
    """The seven parameters (B,) in the order of `PARAMETERS`, under the equations' symbols."""

    cycle_var: Array
    level_var: Array
    slope_var: Array
    k_tau: Array
    k_mu: Array
    phi1: Array
    phi2: Array

    def shock_polynomial(self, order: int) -> Cubic:
        return shock_polynomial(order, self.k_tau, self.k_mu, self.phi1, self.phi2)


def complete(values: Mapping[str, Array]) -> AllParameters:
    """All parameters, zero where a model has none."""
    zeros = np.zeros_like(values["cycle_var"])
    return AllParameters(*(values.get(name, zeros) for name in PARAMETERS))


def autocovariances(variant: Variant, values: Mapping[str, Array]) -> Array:
    """Those of phi(L) D pi, from lag 0 to the order of the moving average: (q + 1, B)."""
    cycle_var, level_var, slope_var, k_tau, k_mu, phi1, phi2 = complete(values)
    phi = np.array([np.ones_like(phi1), -phi1, -phi2, np.zeros_like(phi1)])
    shared = np.array(shock_polynomial(variant.order, k_tau, k_mu, phi1, phi2))
    level = phi if variant.order == 1 else np.diff(phi, axis=0, prepend=0)
    total = (
        cycle_var * _lag_products(shared)
        + level_var * _lag_products(level)
        + slope_var * _lag_products(phi)
    )
    return total[: variant.ma_order + 1]


def moving_average(variant: Variant, values: Mapping[str, Array]) -> tuple[Array, Array]:
    """The invertible MA coefficients (q, B) of phi(L) D pi, and its innovation variance (B,).

    The autocovariances are factorised by Newton's method (Wilson 1969).
    """
    target = autocovariances(variant, values)
    size, batch = target.shape
    factor = np.zeros_like(target)
    factor[0] = np.sqrt(target[0])
    for _ in range(_FACTORISATION_STEPS):
        misfit = target - _lag_products(factor)
        if (np.abs(misfit) <= 1e-13 * target[0]).all():
            break
        jacobian = np.zeros((batch, size, size))
        for lag in range(size):
            jacobian[:, lag, : size - lag] += factor[lag:].T
            jacobian[:, lag, lag:] += factor[: size - lag].T
        factor += np.linalg.solve(jacobian, misfit.T[..., None])[..., 0].T
    return factor[1:] / factor[0], factor[0] ** 2


def _lag_products(polynomial: Array) -> Array:
    """The autocovariances of a moving average of unit white noise."""
    size = len(polynomial)
    return np.array([(polynomial[lag:] * polynomial[: size - lag]).sum(0) for lag in range(size)])


def is_attainable(scheme: str, ma1: Array, ma2: Array) -> NDArray[np.bool_]:
    """Whether a local linear trend with the errors `scheme` can have these MA(2) coefficients.

    With g1 = ma1 (1 + ma2) and g2 = ma2, which are proportional to the autocovariances:
    MSOE has g2 = cycle_var and g1 = -(4 cycle_var + level_var). RSOE has g2 = (1 + k) cycle_var
    and g1 = -(2 + k)^2 cycle_var, so that g1 + 4 g2 = -k^2 cycle_var. SSOE has ma2 = 1 / A(0).
    """
    invertible: NDArray[np.bool_] = is_invertible((1.0, ma1, ma2, 0.0))
    first = ma1 * (1 + ma2)
    conditions = {
        "ssoe": ma2 != 0,
        "rsoe": (first <= 0) & (first + 4 * ma2 <= 0),
        "msoe": (ma2 > 0) & (first + 4 * ma2 < 0),
    }
    return invertible & conditions[scheme]
