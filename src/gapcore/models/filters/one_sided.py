"""The one-sided Hodrick-Prescott filter."""

import numpy as np

from gapcore.errors import InputError
from gapcore.models.filters.state_space import hp_system
from gapcore.statespace.filter import predictions
from gapcore.statespace.system import Array


def one_sided_trend(values: Array, smoothing: float) -> Array:
    """For each t, the last value of the HP trend of `values[: t + 1]`.

    It is the filtered level of an I(2) trend plus noise (Stock and Watson 1999). The trend is NaN
    until the third value, since a line passes through any two.
    """
    seen = np.flatnonzero(~np.isnan(values))
    if len(seen) < 3:
        raise InputError("the one-sided HP filter needs at least three values")
    system = hp_system(smoothing)
    origin = values[seen[0]]
    trend = origin + predictions(system, (values - origin)[:, None]).filtered_mean[:, 0, 0]
    trend[: seen[2]] = np.nan
    return np.asarray(trend)
