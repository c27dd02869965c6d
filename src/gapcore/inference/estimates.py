"""Series that are linear in the states, with bands: given the parameters, or over their draws."""

from statistics import NormalDist
from typing import NamedTuple, Self

import numpy as np

from gapcore.inference.bands import Linear, combine, smoothed_normals
from gapcore.inference.parameters import Model, Values
from gapcore.inference.paths import posterior_paths
from gapcore.statespace.system import Array


class Estimate(NamedTuple):
    """A series on the model's scale, with its standard deviation and band."""

    mean: Array
    sd: Array
    lower: Array
    upper: Array

    @classmethod
    def normal(cls, mean: Array, sd: Array, coverage: float) -> Self:
        half = NormalDist().inv_cdf((1 + coverage) / 2) * sd
        return cls(mean, sd, mean - half, mean + half)

    def without_first(self) -> Self:
        """With its first period missing, as a change has it."""
        return type(self)(*(np.r_[np.nan, values[1:]] for values in self))

    def cut(self, rows: slice) -> Self:
        return type(self)(*(values[rows] for values in self))


def given(model: Model, theta: Array, linear: Linear, coverage: float) -> dict[str, Estimate]:
    """Given one parameter vector (k, 1): Gaussian, without parameter uncertainty."""
    return {
        name: Estimate.normal(mean[:, 0], sd[:, 0], coverage)
        for name, (mean, sd) in smoothed_normals(model, theta, linear).items()
    }


def over_draws(
    model: Model, theta: Array, linear: Linear, coverage: float, rng: np.random.Generator
) -> dict[str, Estimate]:
    """Over posterior draws (k, B) of the parameters."""

    def quantities(states: Array, values: Values) -> dict[str, Array]:
        parts = linear(values).items()
        return {name: combine(states, loading) + offset for name, (loading, offset) in parts}

    return {
        name: Estimate(path.mean, path.draws.std(axis=1), *path.band(coverage))
        for name, path in posterior_paths(model, theta, rng, quantities).items()
    }
