"""The test of equal predictive accuracy of Diebold and Mariano (1995)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gapcore.errors import InputError
from gapcore.statespace.system import Array

_LARGEST_ROOT = 0.97  # Andrews and Monahan's limit, which keeps the recolouring finite
_LEAST_OBSERVATIONS = 8


class AccuracyTest(NamedTuple):
    """The t statistic, negative if the first loss is the smaller, and its two-sided p-value."""

    statistic: float
    p_value: float


def diebold_mariano(
    loss: ArrayLike, benchmark_loss: ArrayLike, horizon: int = 1, small_sample: bool = True
) -> AccuracyTest:
    """Test whether two series of losses, in time order, have the same mean.

    For n forecasts made `horizon` = h periods ahead, the statistic is multiplied by
    sqrt((n - h) (n - h + 1)) / n and referred to Student's t with n - 1 degrees of freedom (Harvey,
    Leybourne and Newbold 1997). Without `small_sample` the plain statistic is taken as normal.

    Periods in which either is missing are left out. The result is NaN if fewer than eight remain,
    if the difference of the losses never varies, or if the correction has no more than h periods.
    """
    from scipy.special import stdtr

    if horizon < 1:
        raise InputError(f"the horizon of a Diebold-Mariano test must be 1 or more, not {horizon}")
    difference = np.asarray(loss, float) - np.asarray(benchmark_loss, float)
    difference = difference[~np.isnan(difference)]
    n = len(difference)
    if n < _LEAST_OBSERVATIONS or np.ptp(difference) == 0 or (small_sample and n <= horizon):
        return AccuracyTest(math.nan, math.nan)
    statistic = float(difference.mean() / math.sqrt(long_run_variance(difference) / n))
    if not small_sample:
        return AccuracyTest(statistic, math.erfc(abs(statistic) / math.sqrt(2)))
    statistic *= math.sqrt((n - horizon) * (n - horizon + 1)) / n
    return AccuracyTest(statistic, float(2 * stdtr(n - 1, -abs(statistic))))


def long_run_variance(series: Array) -> float:
    """The prewhitened quadratic-spectral estimate of Andrews and Monahan (1992).

    The series is demeaned and filtered by a fitted AR(1). The bandwidth for the residuals is the
    AR(1) plug-in of Andrews (1991).
    """
    centred = series - series.mean()
    root = float(np.clip(_slope_on_lag(centred), -_LARGEST_ROOT, _LARGEST_ROOT))
    residuals = centred[1:] - root * centred[:-1]
    count = len(residuals)
    left = _slope_on_lag(residuals, intercept=True)
    bandwidth = 1.3221 * (count * 4 * left**2 / (1 - left) ** 4) ** 0.2
    products = np.correlate(residuals, residuals, "full")[count - 1 :]
    total = products[0]
    if bandwidth > 0:
        z = 6 * np.pi / 5 * np.arange(1, count) / bandwidth
        total += 2 * products[1:] @ (3 / z**2 * (np.sin(z) / z - np.cos(z)))
    return float(total / len(series) / (1 - root) ** 2)


def _slope_on_lag(series: Array, intercept: bool = False) -> float:
    lagged = series[:-1] - series[:-1].mean() if intercept else series[:-1]
    return float(series[1:] @ lagged / (lagged @ lagged)) if lagged.any() else 0.0
