"""Mixtures of Student t distributions, fitted to particles to serve as proposals."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from gapcore.errors import EstimationError
from gapcore.inference import _mixture_kernel as kernels
from gapcore.statespace.system import Array

_DEGREES = 10
_EM_STEPS = 4
_BONUS = 0.15  # the share that is spread evenly over the components, whatever their sizes
_MOST_COMPONENTS = 8


@dataclass(frozen=True)
class Mixture:
    """K components in k dimensions, with tails heavier than those of the points they fit."""

    shares: Array  # (K,)
    means: Array  # (K, k)
    roots: Array  # (K, k, k), Cholesky factors of the scale matrices

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        """Independent draws (k, count)."""
        normals = rng.standard_normal((self.means.shape[1], count))
        spreads = rng.chisquare(_DEGREES, count) / _DEGREES
        sizes, order = rng.multinomial(count, self.shares), rng.permutation(count)
        points: Array = kernels.placed(normals, spreads, sizes, order, self.means, self.roots)
        return points

    def log_density(self, points: Array) -> Array:
        """The log density at each column, up to a constant that depends on k alone."""
        points = np.ascontiguousarray(points)
        values: Array = kernels.log_density(points, self.shares, self.means, self.roots, _DEGREES)
        return values

    def blended(self, other: Mixture, share: float) -> Mixture:
        """The mixture that draws from `other` with probability `share`."""
        return Mixture(
            np.concatenate([(1 - share) * self.shares, share * other.shares]),
            np.concatenate([self.means, other.means]),
            np.concatenate([self.roots, other.roots]),
        )


def fit_mixture(points: Array, weights: Array, rng: np.random.Generator) -> Mixture:
    """Fit weighted points (k, N) by a few steps of EM for Gaussians, from a k-means++ start.

    There are as many components as the points can support. Small components get more than their
    share, so that a minor mode is proposed often enough to be weighed. One wide component keeps
    the tails filled, where the next tempering step may find its mass.
    """
    k, weights = len(points), weights / weights.sum()
    size = 1 / (weights @ weights)
    weights *= size  # so that they add up to the effective sample size
    centre, root = np.empty(k), np.empty((k, k))
    white = kernels.whiten(np.ascontiguousarray(points), weights, centre, root)

    unknowns = (k + 1) * (k + 2) / 2
    clusters = int(min(max(size / (2 * unknowns + 30), 2), _MOST_COMPONENTS))
    shares, means = np.empty(clusters + 1), np.zeros((clusters + 1, k))
    counts, roots = shares[:-1], np.zeros((clusters + 1, k, k))
    memberships = kernels.seed_clusters(white, weights, rng.random(clusters))
    kernels.fit_clusters(white, weights, memberships, _EM_STEPS, counts, means, roots)
    if not math.isfinite(total := counts.sum()):
        raise EstimationError("the sampler's particles have collapsed; raise their number")

    shares[-1] = 0.1 / k**0.5  # the wide component's
    roots[-1].flat[:: k + 1] = 1 + 1.5 / k**0.5
    counts[:] = (counts / total + _BONUS / clusters) * ((1 - shares[-1]) / (1 + _BONUS))
    return Mixture(shares, centre + means @ root.T, root @ roots)
