"""What each observed series adds to the smoothed states (Koopman and Harvey 2003; Andrle 2013).

The smoother is linear. Without shocks the states would follow a[t+1] = c + T a[t] from a0, and the
smoothed states are that path plus one term for each series: the smoothed value, with all means at
zero, of the series' deviations from the path. The other series are then zero, and not missing,
since a missing value would change the smoother's weights.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from gapcore.statespace.filter import observation_mean
from gapcore.statespace.smoother import smooth
from gapcore.statespace.system import Array, System


def due_to_series(system: System, y: Array, groups: Iterable[list[int]]) -> Iterator[Array]:
    """For each group of the columns of `y`, their term (n, m, B) together."""
    path = np.empty((len(y), *system.initial_mean.shape))
    path[0] = system.initial_mean
    for t in range(len(y) - 1):
        intercept = system.state_intercept[min(t, len(system.state_intercept) - 1)]
        path[t + 1] = intercept + np.einsum("ijb,jb->ib", system.transition, path[t])
    deviations = np.where(np.isnan(y)[..., None], 0, y[..., None] - observation_mean(system, path))
    zero = np.zeros_like(system.initial_mean)
    for series in groups:
        # The batch shares its data, so each member's deviations enter through its intercept.
        own = np.zeros_like(deviations)
        own[:, series] = -deviations[:, series]
        centred = replace(system, obs_intercept=own, state_intercept=zero[None], initial_mean=zero)
        yield smooth(centred, 0 * y, variances=False).mean
