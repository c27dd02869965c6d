"""The joint prior of a model's free parameters, and the unbounded coordinates it is sampled in."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from gapcore.errors import InputError
from gapcore.inference.parameters import Model, Parameter
from gapcore.inference.priors import InverseGamma, Normal, Prior
from gapcore.statespace.system import Array

_LEAST_ADMISSIBLE_SHARE = 2e-4


class JointPrior:
    """The product of the single priors, cut to `model.admissible` and renormalised as a whole.

    Densities lack their constant. The sampler starts from exact draws, and measures the posterior's
    mass against theirs, so its marginal likelihood is that of the renormalised prior.

    Attributes:
        bounds: by name, where the prior's and the parameter's own bounds overlap.
    """

    def __init__(self, model: Model, priors: Mapping[str, Prior]) -> None:
        _check_names(model, priors)
        self.model = model
        self._priors = [priors[name] for name in model.names]
        self.bounds = {item.name: _overlap(item, priors[item.name]) for item in model.free}
        self._scaled = {
            row: (prior, prior.scaled_by)
            for row, prior in enumerate(self._priors)
            if isinstance(prior, Normal) and prior.scaled_by is not None
        }
        self._check_scales()
        self._lower, self._upper = np.array(list(self.bounds.values())).T[..., None]
        has_lower, has_upper = np.isfinite(self._lower[:, 0]), np.isfinite(self._upper[:, 0])
        self._between = np.flatnonzero(has_lower & has_upper)
        self._interval = self._lower[self._between], (self._upper - self._lower)[self._between]
        self._one_sided = np.flatnonzero(has_lower != has_upper)
        self._side = np.where(has_lower, 1.0, -1.0)[self._one_sided, None]
        self._edge = np.where(has_lower[:, None], self._lower, self._upper)[self._one_sided]
        self._not_flat = [row for row, one in enumerate(self._priors) if one.kind != "uniform"]

    def _check_scales(self) -> None:
        lowest = {item.name: item.lower for item in self.model.parameters}
        lowest |= {name: lower for name, (lower, _) in self.bounds.items()}
        scaled = {self.model.names[row]: other for row, (_, other) in self._scaled.items()}
        for name, other in scaled.items():
            if lowest.get(other, -1) < 0 or other in scaled:
                raise InputError(
                    f"the prior of {name} is scaled by '{other}', which is not a variance of "
                    "this model"
                )

    def log_density(self, theta: Array) -> Array:
        """The log density (B,) up to a constant; minus infinity outside the support."""
        total = np.zeros(theta.shape[1])
        values = self.model.values(theta) if self._scaled else {}
        with np.errstate(all="ignore"):
            inside = ((theta > self._lower) & (theta < self._upper)).all(axis=0)
            inside &= self.model.meets_conditions(theta)
            for row in self._not_flat:
                kernel = self._priors[row].log_kernel(theta[row])
                if row in self._scaled:
                    variance = values[self._scaled[row][1]]
                    kernel = kernel / variance - 0.5 * np.log(variance)
                total += kernel
        return np.where(inside & np.isfinite(total), total, -np.inf)

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        """Independent draws (k, count), by rejecting those that are not admissible."""
        kept: list[Array] = []
        found = tried = 0
        while found < count:
            if tried > 200_000 and found < _LEAST_ADMISSIBLE_SHARE * tried:
                raise InputError(
                    f"only {found} of {tried} draws from the priors meet the model's bounds and "
                    "stationarity conditions; move the priors towards the admissible region"
                )
            size = min(int(1.1 * (count - found) * (tried + 1) / (found + 1)) + 16, 50_000)
            with np.errstate(all="ignore"):
                theta = self._draw_product(size, rng)
            kept.append(theta[:, np.isfinite(self.log_density(theta))])
            found += kept[-1].shape[1]
            tried += size
        return np.ascontiguousarray(np.hstack(kept)[:, :count])

    def _draw_product(self, count: int, rng: np.random.Generator) -> Array:
        theta = np.array([prior.draw(count, rng) for prior in self._priors])
        for row, (name, (lower, upper)) in enumerate(self.bounds.items()):
            outside = (theta[row] < lower) | (theta[row] > upper)
            if row not in self._scaled and outside.any():
                # Inversion is slow, but works however little mass the bounds leave.
                prior = self._priors[row]
                low, high = prior.cdf(np.array([lower, upper]))
                if high - low < 1e-12:
                    raise InputError(
                        f"the prior of {name} has next to no mass between its bounds, "
                        f"{lower:g} and {upper:g}"
                    )
                theta[row, outside] = prior.quantile(rng.uniform(low, high, outside.sum()))
        values = self.model.values(theta)
        for row, (normal, other) in self._scaled.items():
            theta[row] = normal.mean + (theta[row] - normal.mean) * np.sqrt(values[other])
        return theta

    def to_unbounded(self, theta: Array) -> Array:
        """The logit between two bounds, the log of the distance from one, or else no change."""
        position = theta.copy()
        for row, (lower, upper) in zip(position, self.bounds.values(), strict=True):
            if lower > -math.inf or upper < math.inf:
                above = np.log(row - lower) if lower > -math.inf else 0.0
                below = np.log(upper - row) if upper < math.inf else 0.0
                row[:] = above - below
        return position

    def from_unbounded(self, position: Array) -> tuple[Array, Array]:
        """The parameters, and the log of the Jacobian (B,) up to a constant."""
        theta = position.copy()
        with np.errstate(all="ignore"):
            logits, (lower, width) = position[self._between], self._interval
            share = 1 / (1 + np.exp(-logits))
            log_jacobian = (2 * np.log(share) - logits).sum(axis=0)
            theta[self._between] = lower + width * share
            if len(self._one_sided):
                log_distance = self._side * position[self._one_sided]
                log_jacobian += log_distance.sum(axis=0)
                theta[self._one_sided] = self._edge + self._side * np.exp(log_distance)
        return theta, log_jacobian


def _check_names(model: Model, priors: Mapping[str, Prior]) -> None:
    known = [parameter.name for parameter in model.parameters]
    if unknown := [name for name in priors if name not in known]:
        raise InputError(
            f"priors: this model has no parameter '{unknown[0]}'; it has {', '.join(known)}"
        )
    if not model.names:
        raise InputError("every parameter is fixed, so there is no posterior to sample")
    if missing := [name for name in model.names if name not in priors]:
        raise InputError(f"priors: none is given for {', '.join(missing)}")


def _overlap(parameter: Parameter, prior: Prior) -> tuple[float, float]:
    lower, upper = max(parameter.lower, prior.bounds[0]), min(parameter.upper, prior.bounds[1])
    if lower >= upper:
        raise InputError(
            f"the prior of {parameter.name} lies between {prior.bounds[0]:g} and "
            f"{prior.bounds[1]:g}, outside its bounds, {parameter.lower:g} and {parameter.upper:g}"
        )
    return lower, upper


def centred_priors(
    model: Model,
    estimates: Mapping[str, float],
    std_errors: Mapping[str, float],
    widen: float = 3.0,
) -> dict[str, Prior]:
    """Priors with the estimates as their means and `widen` standard errors as their sds.

    Variances get inverse gammas, the rest normals. An estimate on a bound has no standard error,
    and `Parameter.scale` stands in (for a variance, its mean). Such a variance has at least a
    hundredth of its starting value as its mean, which cannot be zero. These priors use the
    data twice: their marginal likelihood is no basis for comparing models.
    """
    priors: dict[str, Prior] = {}
    for parameter in model.free:
        mean = float(estimates[parameter.name])
        error = float(std_errors.get(parameter.name, math.nan))
        known = 0 < error < math.inf
        if parameter.is_variance:
            if not known or mean <= 0:
                mean = max(mean, 0.01 * (parameter.start or parameter.scale))
            priors[parameter.name] = InverseGamma(mean=mean, sd=widen * (error if known else mean))
        else:
            sd = widen * (error if known else parameter.scale)
            priors[parameter.name] = Normal(mean=mean, sd=sd)
    return priors
