"""Coordinates in which the admissible parameters fill a box and a step of 1 is a large step."""

import itertools
import math

import numpy as np

from gapcore.errors import InputError
from gapcore.inference.parameters import Model
from gapcore.statespace.system import Array

PERSISTENCE = 0.9999  # the largest partial autocorrelation of a stationary AR(2)
_LINEAR_BELOW = 1e-3  # share of its scale below which a variance's coordinate turns linear
_MAX_CORNERS = 4  # variances whose bounds are combined into starting points


class Coordinates:
    """The map between free parameters `theta` (k, B) and search coordinates `x` (k, B).

    A variance v becomes ln(v + shift), which can reach zero. In a stationary AR(2) pair, phi1
    becomes its position from -1 to 1 in the interval that phi2 and its own bounds leave it, so the
    box covers the whole triangle, complex roots included. Any other parameter is divided by its
    scale.
    """

    def __init__(self, model: Model) -> None:
        self._model = model
        free = model.free
        self._scale = np.array([[parameter.scale] for parameter in free]).reshape(-1, 1)
        self._logged = np.array([parameter.is_variance for parameter in free], bool)
        bounds = np.array([(parameter.lower, parameter.upper) for parameter in free]).reshape(-1, 2)
        self._shift = (_LINEAR_BELOW * self._scale - bounds[:, :1]).clip(0)[self._logged]
        self._pairs: list[tuple[int, int | float, float, float, float]] = []
        for first, second in model.stationary:
            self._add_pair(first, second, bounds)
        self._bounds = bounds
        box = self._straighten(bounds)
        for row, *_ in self._pairs:
            box[row] = -1, 1
        self.lower, self.upper = box[:, :1], box[:, 1:]

    def _add_pair(self, first: str, second: str, bounds: Array) -> None:
        names, by_name = self._model.names, {p.name: p for p in self._model.parameters}
        phi1, phi2 = by_name[first], by_name[second]
        smallest = max(phi1.lower, -phi1.upper, 0)  # of |phi1|
        radius = self._model.radius.get(first, 1.0)
        low = max(phi2.lower, -PERSISTENCE * radius**2)
        high = min(phi2.upper, PERSISTENCE * radius**2, radius * (radius - smallest / PERSISTENCE))
        if low > high:
            raise InputError(f"no stationary AR(2) lies within the bounds of {first} and {second}")
        if phi2.is_free:
            bounds[names.index(second)] = low, high
        if phi1.is_free:
            partner = names.index(second) if phi2.is_free else float(phi2.lower)
            self._pairs.append((names.index(first), partner, phi1.lower, phi1.upper, radius))

    def _straighten(self, theta: Array) -> Array:
        x = theta / self._scale
        x[self._logged] = np.log(theta[self._logged] + self._shift)
        return x

    @staticmethod
    def _interval(
        theta: Array, partner: float, lower: float, upper: float, radius: float
    ) -> tuple[Array, Array]:
        """Middle and half width of phi1's interval; `partner` is phi2's row, or its fixed value."""
        phi2 = theta[partner] if isinstance(partner, int) else partner
        reach = PERSISTENCE * (radius - phi2 / radius)
        low, high = np.maximum(-reach, lower), np.minimum(reach, upper)
        return (high + low) / 2, (high - low) / 2

    def to_natural(self, x: Array) -> Array:
        theta = x * self._scale
        theta[self._logged] = np.exp(x[self._logged]) - self._shift
        theta = theta.clip(self._bounds[:, :1], self._bounds[:, 1:])  # undoes rounding
        for row, *pair in self._pairs:
            middle, half = self._interval(theta, *pair)
            theta[row] = middle + half * x[row]
        return theta

    def log_pair_widths(self, theta: Array) -> Array | float:
        """The AR(2) pairs' term (B,) in the log Jacobian of `to_natural`."""
        return sum(np.log(self._interval(theta, *pair)[1]) for _, *pair in self._pairs)

    def from_natural(self, theta: Array) -> Array:
        """The coordinates of the nearest admissible parameters."""
        theta = theta.clip(self._bounds[:, :1], self._bounds[:, 1:])
        x = self._straighten(theta)
        for row, *pair in self._pairs:
            middle, half = self._interval(theta, *pair)
            x[row] = (theta[row] - middle) / np.maximum(half, 1e-12)
        return x.clip(self.lower, self.upper)

    def finite_box(self, centre: Array, reach: float) -> tuple[Array, Array]:
        """The box, with each open side closed at `reach` from `centre`."""
        return (
            np.where(np.isfinite(self.lower), self.lower, centre - reach),
            np.where(np.isfinite(self.upper), self.upper, centre + reach),
        )

    def starts(self, scattered: int) -> Array:
        """The model's guess, that guess at each corner of the variance bounds, and random points.

        The points are the same in every call: maximum likelihood does not depend on a seed.
        """
        guess = self.from_natural(np.array([[p.start] for p in self._model.free]))
        low, high = self.finite_box(guess, math.log(10))
        high = np.minimum(high, guess + math.log(100))  # a nominal upper bound is no useful start
        rows = np.flatnonzero(self._logged)[:_MAX_CORNERS]
        corners = np.repeat(guess, 2 ** len(rows), axis=1)
        corners[rows] = np.array(list(itertools.product(*np.hstack([low, high])[rows]))).T
        reach = np.where(self._logged[:, None], math.log(100), 1.0)
        low, high = np.maximum(self.lower, guess - reach), np.minimum(self.upper, guess + reach)
        rng = np.random.default_rng(0)
        strata = rng.permuted(np.tile(np.arange(scattered) + 0.5, (len(guess), 1)), axis=1)
        return np.hstack([guess, corners, low + (high - low) * strata / max(scattered, 1)])
