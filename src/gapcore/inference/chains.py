"""Parameters that the data allow beside their maximum-likelihood estimate.

Short Metropolis chains start around the estimate and move together on the likelihood times a weak
prior, by local steps and by jumps in turn. They are not run to convergence and seek no distant
mode, so the draws are no posterior sample: a band that is made from them rests on its coverage in
simulations.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import expit, logit

from gapcore.errors import EstimationError
from gapcore.inference.coordinates import Coordinates
from gapcore.inference.newton import derivatives
from gapcore.inference.parameters import Model, Values
from gapcore.statespace.system import Array

LogPrior = Callable[[Values], Array]
"""The log density (B,) of the parameters in their natural units, up to a constant."""

_CHAINS_PER_PARAMETER, _FEWEST_CHAINS = 8, 64
_KEPT_SWEEPS = (30, 40)
_DEGREES = 5  # of freedom of the proposal
_DECIMALS = 4  # kept of the start, so that rounding errors in the estimate change no draw
_EDGE = 1e-3  # how far inside its range, or above zero in its scale, an estimate at a bound starts


@dataclass(frozen=True)
class _Target:
    """Likelihood times prior, over positions (k, B).

    A position is the logit of a parameter's place in its range or, if that is open, its value over
    its scale. In an AR(2) pair the range of phi1 is the one that phi2 leaves it.
    """

    model: Model
    log_prior: LogPrior

    @cached_property
    def box(self) -> Coordinates:
        linear = tuple(replace(parameter, is_variance=False) for parameter in self.model.parameters)
        return Coordinates(replace(self.model, parameters=linear))

    @cached_property
    def closed(self) -> np.ndarray:
        return np.flatnonzero(np.isfinite(self.box.upper - self.box.lower))

    def position(self, theta: Array) -> Array:
        """Where the parameters lie, moved off any bound."""
        x, rows = self.box.from_natural(theta), self.closed
        lower, width = self.box.lower[rows], (self.box.upper - self.box.lower)[rows]
        # A variance's range can be a million times its scale.
        is_variance = np.array([[self.model.free[row].is_variance] for row in rows], bool)
        least = _EDGE / np.where(is_variance.reshape(-1, 1), np.maximum(width, 1), 1)
        x[rows] = logit(((x[rows] - lower) / width).clip(least, 1 - _EDGE))
        return x

    def _in_box(self, position: Array) -> Array:
        x, rows = position.copy(), self.closed
        x[rows] = self.box.lower[rows] + (self.box.upper - self.box.lower)[rows] * expit(x[rows])
        return x

    def parameters(self, position: Array) -> Array:
        return self.box.to_natural(self._in_box(position))

    @np.errstate(all="ignore")
    def __call__(self, position: Array) -> Array:
        x, distance = self._in_box(position), np.abs(position[self.closed])
        theta = self.box.to_natural(x)
        height = (
            self.model.loglik(theta)
            + self.log_prior(self.model.values(theta))
            + self.box.log_pair_widths(theta)
            - (distance + 2 * np.log1p(np.exp(-distance))).sum(axis=0)  # the logits' Jacobian
        )
        inside = ((x >= self.box.lower) & (x <= self.box.upper)).all(axis=0)
        return np.where(inside & np.isfinite(height), height, -np.inf)


def explore(model: Model, estimate: Array, log_prior: LogPrior) -> Array:
    """Draws (k, B) of the free parameters around `estimate` (k, 1), within the model's bounds.

    The random stream is fixed, since maximum likelihood does not depend on a seed.
    """
    target, rng = _Target(model, log_prior), np.random.default_rng(0)
    position, height = _starts(target, target.position(estimate).round(_DECIMALS), rng)
    kept = []
    for sweep in range(1, _KEPT_SWEEPS[-1] + 1):
        proposal, log_odds = (_jump if sweep % 2 == 0 else _step)(position, rng)
        proposed = target(proposal)
        accepted = proposed + log_odds > height - rng.standard_exponential(len(height))
        position = np.where(accepted, proposal, position)
        height = np.where(accepted, proposed, height)
        if sweep in _KEPT_SWEEPS:
            kept.append(position)
    return target.parameters(np.hstack(kept))


def _step(position: Array, rng: np.random.Generator) -> tuple[Array, Array | float]:
    """A symmetric proposal along the difference of two chains (ter Braak 2006)."""
    k, chains = position.shape
    first = rng.integers(chains, size=chains)
    second = (first + rng.integers(1, chains, size=chains)) % chains
    size = 2.38 / np.sqrt(2 * k) * np.exp(rng.uniform(-1.2, 0.2, chains))
    return position + size * (position[:, first] - position[:, second]), 0.0


def _jump(position: Array, rng: np.random.Generator) -> tuple[Array, Array | float]:
    """A proposal from a Student t with the chains' moments, and ln q(position) / q(proposal)."""
    k, chains = position.shape
    centre = position.mean(axis=1, keepdims=True)
    deviations = position - centre
    root = np.linalg.cholesky(deviations @ deviations.T / (chains - 1))
    new = rng.standard_normal(position.shape) / np.sqrt(rng.chisquare(_DEGREES, chains) / _DEGREES)
    old = np.linalg.solve(root, deviations)
    ratio = (_DEGREES + (new**2).sum(axis=0)) / (_DEGREES + (old**2).sum(axis=0))
    return centre + root @ new, (_DEGREES + k) / 2 * np.log(ratio)


def _starts(target: _Target, centre: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """Positions and their heights, from the better half of a normal approximation at `centre`."""
    chains = max(_CHAINS_PER_PARAMETER * len(centre), _FEWEST_CHAINS)
    unbounded = np.full_like(centre, np.inf)
    with np.errstate(invalid="ignore"):
        hessian = derivatives(target, centre, -unbounded, unbounded, step=1e-3)[1][0]
    curvature, axes = np.linalg.eigh(np.where(np.isfinite(hessian), hessian, 0))
    # The symmetric root is continuous in the Hessian, whereas an eigenvector's sign is not.
    root = axes / np.sqrt(np.maximum(np.abs(curvature), 1)) @ axes.T
    normals = rng.standard_normal((len(centre), 4 * chains))
    points = centre + root.round(_DECIMALS) @ normals
    heights = target(points)
    better = np.flatnonzero(heights > np.sort(heights)[2 * chains])
    if len(better) < chains // 2:
        raise EstimationError(
            "the likelihood is not defined around its maximum, so the band cannot allow for the "
            "parameters' uncertainty: set `band: conditional`"
        )
    chosen = np.resize(better, chains)
    return points[:, chosen], heights[chosen]
