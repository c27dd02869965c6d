"""What each observed series adds to the smoothed states (Koopman and Harvey 2003; Andrle 2013).

The smoother is linear. Without shocks the states would follow a[t+1] = c + T a[t] from a0, and the
smoothed states are that path plus one term for each series: the smoothed value, with all means at
zero, of the series' deviations from the path. The other series are then zero, and not missing,
since a missing value would change the smoother's weights.
"""

from dataclasses import replace

import numpy as np

from gapcore.statespace.filter import observation_mean
from gapcore.statespace.smoother import smooth
from gapcore.statespace.system import Array, System


def due_to_series(system: System, y: Array, series: list[int]) -> Array:
    """The term (n, m, B) of these columns of `y` together."""
    path = np.empty((len(y), *system.initial_mean.shape))
    path[0] = system.initial_mean
    for t in range(len(y) - 1):
        intercept = system.state_intercept[min(t, len(system.state_intercept) - 1)]
        path[t + 1] = intercept + np.einsum("ijb,jb->ib", system.transition, path[t])
    deviations = np.nan_to_num(y[..., None] - observation_mean(system, path))
    kept = np.isin(np.arange(y.shape[1]), series)
    # The batch shares its data, so each member's deviations enter through its intercept.
    centred = replace(
        system,
        obs_intercept=-deviations * kept[:, None],
        state_intercept=np.zeros_like(system.initial_mean)[None],
        initial_mean=np.zeros_like(system.initial_mean),
    )
    return smooth(centred, 0 * y, variances=False).mean
