"""Parameters, their restrictions, and what a model must offer to be estimated."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gapcore.statespace.filter import loglik
from gapcore.statespace.system import Array, System

Values = Mapping[str, Array]
"""Every parameter by name, each an array over the batch."""

# Models per call of the kernel: their matrices stay in the processor's cache, and as this is no
# power of two, the rows of a matrix do not compete for the same cache lines.
_BATCH = 1008


@dataclass(frozen=True)
class Parameter:
    """One parameter, in its natural units.

    Attributes:
        start: a first guess for the optimiser.
        lower, upper: its bounds; equal bounds fix it.
        scale: the size of a change that matters, which makes the search free of units.
        is_variance: variances are searched on a log scale, from the corners of their bounds too.
        tied_to: (name, ratio) if it is always `ratio` times another parameter.
    """

    name: str
    start: float = 0.0
    lower: float = -math.inf
    upper: float = math.inf
    scale: float = 1.0
    is_variance: bool = False
    tied_to: tuple[str, float] | None = None

    @property
    def is_free(self) -> bool:
        return self.lower < self.upper and self.tied_to is None


@dataclass(frozen=True)
class Model:
    """A state-space model with its data: all that estimation needs to know.

    Free parameters travel as `theta`, an array (k, B) whose rows follow `names`.

    Attributes:
        y: the observations (n, p), NaN where missing.
        build: turns parameter values into system matrices.
        stationary: pairs (phi1, phi2) that must lie in the AR(2) stationarity region.
        radius: by phi1, a bound below 1 on the modulus of that pair's roots.
        constraint: any further condition on the parameters, for Bayesian estimation.
        penalty: what maximum likelihood takes off the log-likelihood, as a soft restriction.
        burn: periods at the start that update the filter but are left out of the likelihood.
    """

    y: Array
    parameters: tuple[Parameter, ...]
    build: Callable[[Values], System]
    stationary: tuple[tuple[str, str], ...] = ()
    constraint: Callable[[Values], NDArray[np.bool_]] | None = None
    burn: int = 0
    penalty: Callable[[Values], Array] | None = None
    radius: Mapping[str, float] = field(default_factory=dict)

    @cached_property
    def free(self) -> tuple[Parameter, ...]:
        return tuple(parameter for parameter in self.parameters if parameter.is_free)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(parameter.name for parameter in self.free)

    @cached_property
    def _not_free(self) -> list[Parameter]:
        """The fixed parameters, then the tied ones."""
        others = (parameter for parameter in self.parameters if not parameter.is_free)
        return sorted(others, key=lambda parameter: parameter.tied_to is not None)

    def values(self, theta: Array) -> dict[str, Array]:
        """All parameters by name, the fixed and tied ones too."""
        if len(theta) != len(self.names):
            raise ValueError(f"theta has {len(theta)} rows for {len(self.names)} parameters")
        values = dict(zip(self.names, theta, strict=False))
        for parameter in self._not_free:
            if parameter.tied_to is None:
                values[parameter.name] = np.full(theta.shape[1], parameter.lower)
            else:
                other, ratio = parameter.tied_to
                values[parameter.name] = ratio * values[other]
        return values

    def system(self, theta: Array) -> System:
        return self.build(self.values(theta))

    def loglik(self, theta: Array) -> Array:
        """The log-likelihood (B,), minus infinity where it is not defined."""
        if 0 < theta.shape[1] <= _BATCH:
            return loglik(self.build(self.values(theta)), self.y, self.burn)
        batches = [theta[:, first : first + _BATCH] for first in range(0, theta.shape[1], _BATCH)]
        terms = [loglik(self.system(batch), self.y, self.burn) for batch in batches]
        return np.concatenate([np.empty(0), *terms])

    def admissible(self, theta: Array) -> NDArray[np.bool_]:
        """Whether each column of `theta` meets the bounds, stationarity and the constraint."""
        lower, upper = np.array([(one.lower, one.upper) for one in self.free]).T.reshape(2, -1, 1)
        with np.errstate(divide="ignore", invalid="ignore"):
            met = self.meets_conditions(theta)
        return np.asarray(((theta >= lower) & (theta <= upper)).all(axis=0) & met)

    def meets_conditions(self, theta: Array) -> NDArray[np.bool_] | bool:
        """As `admissible`, for columns that are known to lie within the bounds."""
        values = self.values(theta)
        inside: NDArray[np.bool_] | bool = True
        for first, second in self.stationary:
            inside &= roots_within(values[first], values[second], self.radius.get(first, 1.0))
        if self.constraint is not None:
            inside &= self.constraint(values)
        return inside


def roots_within(phi1: Array, phi2: Array, radius: float) -> NDArray[np.bool_]:
    """Whether both roots of z^2 = phi1 z + phi2 have a modulus below `radius`."""
    return (np.abs(phi1) < radius - phi2 / radius) & (phi2 > -(radius**2))
