"""The predictive distribution of inflation: a mixture with one normal for each parameter draw."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gapcore.statespace.compiled import compiled
from gapcore.statespace.system import Array, System

_BISECTIONS = 30


def forecast_moments(system: System, horizons: Sequence[int]) -> tuple[Array, Array]:
    """Means and variances (horizons, B) of inflation; horizon 1 is the system's first period."""
    matrices = system.design[0], system.transition, system.shock_cov
    start = system.initial_mean, system.initial_cov
    arrays = (np.ascontiguousarray(array) for array in (*matrices, *start))
    means, variances = _moments(np.array(horizons, np.int64), *arrays)
    return means, variances + system.noise_var[0]


@compiled()
def _moments(
    horizons: NDArray[np.int64], design: Array, transition: Array, shocks: Array, a: Array, p: Array
) -> tuple[Array, Array]:
    """With z[h] = Z T^(h-1): the mean z[h] a, and the variance z[h] P z[h]' + sum z[j<h] Q z[j]'.

    Carrying the row z forward costs m^2 a period, where the filter's covariance costs m^3. The
    inflation models have no intercepts.
    """
    m, batch = design.shape
    means, variances = np.zeros((len(horizons), batch)), np.zeros((len(horizons), batch))
    z, following, added = design.copy(), np.empty((m, batch)), np.zeros(batch)
    for step in range(1, horizons.max() + 1):
        for row in range(len(horizons)):
            if horizons[row] != step:
                continue
            for b in range(batch):
                variances[row, b] = added[b]
            for i in range(m):
                for b in range(batch):
                    means[row, b] += z[i, b] * a[i, b]
                for j in range(m):
                    for b in range(batch):
                        variances[row, b] += z[i, b] * p[i, j, b] * z[j, b]
        following[:] = 0.0
        for i in range(m):
            for j in range(m):
                for b in range(batch):
                    added[b] += z[i, b] * shocks[i, j, b] * z[j, b]
                for b in range(batch):
                    following[j, b] += z[i, b] * transition[i, j, b]
        z, following = following, z
    return means, variances


def forecast_table(
    system: System, last: pd.Period, horizon: int, quantiles: tuple[float, float]
) -> pd.DataFrame:
    """Inflation in each single period after `last`, from equally weighted draws."""
    means, variances = forecast_moments(system, range(1, horizon + 1))
    lower, upper = (_quantile(means, np.sqrt(variances), level) for level in quantiles)
    columns = {
        "inflation": means.mean(axis=1),
        "inflation_sd": np.sqrt(variances.mean(axis=1) + means.var(axis=1)),
        "inflation_lower": lower,
        "inflation_upper": upper,
    }
    return pd.DataFrame(columns, pd.period_range(last + 1, periods=horizon, name="period"))


def _quantile(means: Array, sds: Array, level: float) -> Array:
    """The mixture's quantile in each row, which lies among those of its components."""
    from scipy.special import ndtr, ndtri

    own = means + sds * ndtri(level)
    low, high = own.min(axis=1), own.max(axis=1)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        below = ndtr((middle[:, None] - means) / sds).mean(axis=1) < level
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return (low + high) / 2
