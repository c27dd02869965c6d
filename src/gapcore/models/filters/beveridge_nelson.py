"""The Beveridge-Nelson filter of Kamber, Morley and Wong (2018).

Demeaned growth x follows an AR(p) whose coefficients sum to rho = 1 - 1 / sqrt(delta), where delta
is the variance of trend shocks over that of forecast errors. In the form

    x[t] = rho x[t-1] + sum_j b[j] (x[t-j] - x[t-j-1]) + e[t],    j = 1, ..., p - 1,

b[j] has the prior N(0, 0.5 / j^2). The cycle is minus the sum of all expected future x.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.linalg import solve_discrete_lyapunov

from gapcore.errors import EstimationError, InputError
from gapcore.statespace.system import Array

GRID = np.arange(1, 101) / 100  # the values of delta that are tried
SPARE_ROWS = 6  # the fewest growth rates beyond the number of lags
_PRIOR_VARIANCE = 0.5


@dataclass(frozen=True)
class Decomposition:
    """The filter at one delta.

    Attributes:
        cycle: one value for each growth rate.
        ar: the coefficients of x[t-1], ..., x[t-p].
        error_var: the mean squared one-step error.
        cycle_sd: the standard deviation of the cycle that the autoregression implies when its
            errors have the variance of the unrestricted fit. The authors' band rests on it.
    """

    signal_to_noise: float
    cycle: Array
    ar: Array
    error_var: float
    cycle_sd: float


def demean(growth: Array, window: int | None, outturns: int | None = None) -> Array:
    """Growth less its mean over the sample, or over the last `window` periods.

    The periods before the first full window take that window's mean. Only the first `outturns`
    enter a mean, and the forecasts after them keep the last one.
    """
    known = growth[:outturns]
    if window is None or window >= len(known):
        return np.asarray(growth - known.mean())
    means = sliding_window_view(known, window).mean(axis=1)
    return np.asarray(growth - np.pad(means, (window - 1, len(growth) - len(known)), "edge"))


def decompose(
    x: Array, lags: int, signal_to_noise: float | None, left_out: NDArray[np.bool_]
) -> Decomposition:
    """The cycle of the series whose demeaned growth is `x`, which is zero before the sample.

    Without a `signal_to_noise`, it is the first peak on `GRID` of the cycle's variance over the
    mean squared error, among stationary fits. The periods `left_out` are not fitted.
    """
    used = ~left_out
    if used.sum() < lags + SPARE_ROWS:
        raise InputError(f"outliers: they leave {used.sum()} growth rates for {lags} lags")
    states = sliding_window_view(np.r_[np.zeros(lags), x], lags)[:, ::-1]
    past, y = states[:-1][used], x[used]
    free_errors = y - past @ np.linalg.lstsq(past, y)[0]
    free_var = free_errors @ free_errors / (len(y) - lags)

    deltas = GRID if signal_to_noise is None else np.array([signal_to_noise])
    ar = _posterior_means(past, y, 1 - deltas**-0.5, free_var)
    # The sum of all forecasts weights x[t-j] by the coefficients from lag j + 1 on, over 1 - rho.
    weights = -np.cumsum(ar[::-1], axis=0)[::-1] * np.sqrt(deltas)
    cycles = states[1:] @ weights
    error_vars = np.mean((y[:, None] - past @ ar) ** 2, axis=0)
    amplitude = cycles[used].var(axis=0) / error_vars

    falls_next = np.r_[amplitude[1:] <= amplitude[:-1], True]
    for index in np.flatnonzero(falls_next):
        companion = np.vstack([ar[:, index], np.eye(lags)[:-1]])
        if np.abs(np.linalg.eigvals(companion)).max() < 1:
            shocks = np.zeros((lags, lags))
            shocks[0, 0] = free_var
            spread = weights[:, index] @ solve_discrete_lyapunov(companion, shocks)
            return Decomposition(
                float(deltas[index]),
                cycles[:, index],
                ar[:, index],
                float(error_vars[index]),
                float(np.sqrt(spread @ weights[:, index])),
            )
    raise EstimationError(
        "the Beveridge-Nelson filter's autoregression is explosive, so the trend does not exist. "
        "Raise `signal_to_noise` or `lags`."
    )


def _posterior_means(past: Array, y: Array, rho: Array, error_var: float) -> Array:
    """The AR coefficients (p, k) for each of k values of their sum."""
    changes = -np.diff(past, axis=1)
    prior_precision = np.diag(np.arange(1, past.shape[1]) ** 2 / _PRIOR_VARIANCE)
    targets = y[:, None] - past[:, :1] * rho
    b = np.linalg.solve(changes.T @ changes + error_var * prior_precision, changes.T @ targets)
    return np.diff(np.vstack([-rho, b, np.zeros_like(rho)]), axis=0)
