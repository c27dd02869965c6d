"""The Hodrick-Prescott filter."""

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import solveh_banded

from gapcore.errors import InputError
from gapcore.statespace.system import Array


def standard_smoothing(periods_per_year: int) -> float:
    """1600 for quarterly data, scaled by the frequency's fourth power (Ravn and Uhlig 2002)."""
    return 1600 * (periods_per_year / 4) ** 4


def long_smoothing(periods_per_year: int) -> float:
    """The same, but 100 for annual data, whose cycle is then as long as an official gap's."""
    return 100 if periods_per_year == 1 else standard_smoothing(periods_per_year)


def hp_trend(values: Array, smoothing: float) -> Array:
    """The trend that minimises sum (y - trend)^2 + smoothing * sum (second differences)^2.

    A missing value drops out of the first sum, so the trend runs through it. This equals the
    smoothed trend of an I(2)-plus-noise model; the banded solve gives it without compiled code.
    """
    seen = ~np.isnan(values)
    if len(values) < 3 or seen.sum() < 2:
        raise InputError("the HP filter needs at least three periods and two values")
    bands = _precision(seen, smoothing)
    # A line passes through the filter, and taking it out keeps large smoothing accurate.
    first, last = np.flatnonzero(seen)[[0, -1]]
    slope = (values[last] - values[first]) / (last - first)
    line = values[first] + slope * (np.arange(len(values)) - first)
    return np.asarray(line + solveh_banded(bands, np.where(seen, values - line, 0), lower=True))


def hp_covariance(seen: NDArray[np.bool_], smoothing: float) -> Array:
    """The covariance (n, n) of the trend's errors, over the variance of the model's noise.

    Where a value is `seen`, the diagonal is also its weight in its own period's trend.
    """
    return np.asarray(solveh_banded(_precision(seen, smoothing), np.eye(len(seen)), lower=True))


def _precision(seen: NDArray[np.bool_], smoothing: float) -> Array:
    """The lower bands of diag(seen) + smoothing D'D, where D takes second differences."""
    rows = np.ones(len(seen) - 2)
    bands = np.zeros((3, len(seen)))
    bands[0] = np.convolve(rows, [1, 4, 1])
    bands[1, :-1] = np.convolve(rows, [-2, -2])
    bands[2, :-2] = rows
    bands *= smoothing
    bands[0] += seen
    return bands
