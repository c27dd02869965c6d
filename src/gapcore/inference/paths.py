"""Posterior distributions of states and of future observations, with the parameters integrated out.

Each function takes equally weighted draws `theta` (k, B), and works through them in chunks. To
forecast, give the model data that end in missing periods (`statespace.filter.extend`).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from gapcore.inference.parameters import Model, Values
from gapcore.statespace.smoother import draw_states, smooth
from gapcore.statespace.system import Array, System

Quantities = Callable[[Array, Values], Mapping[str, Array]]
"""From states (n, m, B) and parameters to named series (n, B), each linear in the states."""

_CHUNK = 256


@dataclass(frozen=True, eq=False)
class Path:
    """The posterior of one series.

    Attributes:
        mean: (n,), the average of the smoothed values, which is more precise than that of `draws`.
        draws: (n, B), one from the simulation smoother for each draw of the parameters.
    """

    mean: Array
    draws: Array

    def band(self, coverage: float = 0.9) -> tuple[Array, Array]:
        """The ends of the equal-tailed band."""
        lower, upper = np.quantile(self.draws, [(1 - coverage) / 2, (1 + coverage) / 2], axis=1)
        return lower, upper


def posterior_means(model: Model, theta: Array, quantities: Quantities) -> dict[str, Array]:
    """The posterior mean (n,) of each quantity."""
    sums: dict[str, Array] = {}
    for _, values, system in chunks(model, theta):
        smoothed = smooth(system, model.y, variances=False).mean
        for name, series in quantities(smoothed, values).items():
            sums[name] = sums.get(name, 0.0) + series.sum(axis=1)
    return {name: total / theta.shape[1] for name, total in sums.items()}


def posterior_paths(
    model: Model, theta: Array, rng: np.random.Generator, quantities: Quantities
) -> dict[str, Path]:
    """The posterior of each quantity."""
    paths = {
        name: Path(mean, np.empty((len(mean), theta.shape[1])))
        for name, mean in posterior_means(model, theta, quantities).items()
    }
    for members, values, system in chunks(model, theta):
        for name, series in quantities(draw_states(system, model.y, rng), values).items():
            paths[name].draws[:, members] = series
    return paths


def chunks(model: Model, theta: Array) -> Iterator[tuple[slice, Values, System]]:
    """Some of the draws at a time: their columns, their values and their system."""
    for first in range(0, theta.shape[1], _CHUNK):
        members = slice(first, first + _CHUNK)
        values = model.values(theta[:, members])
        yield members, values, model.build(values)
