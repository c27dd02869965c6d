"""Bands around smoothed estimates, with or without the uncertainty of the parameters.

Given parameters b, a series that is linear in the states is normal with the smoother's mean m[b]
and standard deviation s[b]. Over B draws of the parameters it is a mixture of these normals. The
band is the estimate ± h, where h is the least distance that holds `coverage` of that mixture:

    mean over b of  Phi((estimate + h - m[b]) / s[b]) - Phi((estimate - h - m[b]) / s[b])

equals `coverage`. Unlike a root mean square, h is not driven by a few draws near a unit root.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from gapcore.inference.parameters import Model, Values
from gapcore.statespace.smoother import smooth
from gapcore.statespace.system import Array

Linear = Callable[[Values], Mapping[str, tuple[Array, Array | float]]]
"""From parameters to named series, each as its loadings on the first states and its offset."""

_CHUNK = 16  # models smoothed at a time, so that their covariances stay in the processor's cache
_NEAR = 0.05  # the error, as a share of the smaller tail, from which one more Newton step suffices
_MAX_STEPS = 60


class Normals(NamedTuple):
    """The smoothed mean and standard deviation (n, B) of one series."""

    mean: Array
    sd: Array


def log_reference_factor(variances: Sequence[Array], ar: Sequence[Array]) -> Array:
    """The log of the factor (B,) that turns a flat prior into the one under which bands are taken.

    That prior is flat in the standard deviations, and has the factor (1 - r^2)^(-1/2) in the first
    autocorrelation r of a cycle with the coefficients `ar`. This is the reference prior of a
    stationary AR(1) (Berger and Yang 1994), and offsets the lean towards short-lived cycles.
    """
    phi1, phi2 = [*ar, np.zeros(1), np.zeros(1)][:2]
    return np.asarray(-0.5 * (np.log1p(-((phi1 / (1 - phi2)) ** 2)) + sum(map(np.log, variances))))


def combine(states: Array, loading: Array) -> Array:
    """The series (n, B) with the loadings (j, B), or (j, 1), on the first j states (n, m, B)."""
    return np.asarray(np.einsum("tib,ib->tb", states[:, : len(loading)], loading))


def smoothed_normals(model: Model, theta: Array, linear: Linear) -> dict[str, Normals]:
    """Each series given the data and each column of `theta` (k, B)."""
    chunks: dict[str, list[tuple[Array, Array]]] = {}
    for first in range(0, theta.shape[1], _CHUNK):
        values = model.values(theta[:, first : first + _CHUNK])
        states = smooth(model.build(values), model.y)
        for name, (loading, offset) in linear(values).items():
            mean = combine(states.mean, loading) + offset
            variance = np.zeros_like(mean)
            loaded = np.flatnonzero(loading.any(axis=1))
            for i in loaded:
                for j in loaded:
                    variance += loading[i] * states.cov[:, i, j] * loading[j]
            chunks.setdefault(name, []).append((mean, np.sqrt(variance.clip(0))))
    return {name: Normals(*np.concatenate(parts, axis=2)) for name, parts in chunks.items()}


def half_width(estimate: Array, normals: Normals, coverage: float) -> Array:
    """h (n,), by Newton steps that fall back on bisection; zero where the series is known."""
    distance, z = np.abs(normals.mean - estimate[:, None]), ndtri((1 + coverage) / 2)
    low, high = np.zeros(len(estimate)), (distance + z * normals.sd).max(axis=1)
    sd = np.maximum(normals.sd, 1e-9 * high[:, None])
    half = z * np.sqrt(distance**2 + normals.sd**2).mean(axis=1).clip(max=high / z)
    rows = np.flatnonzero(high > 0)
    for _ in range(_MAX_STEPS):
        h, d, s = half[rows], distance[rows], sd[rows]
        near, far = (h[:, None] - d) / s, (-h[:, None] - d) / s
        excess = (ndtr(near) - ndtr(far)).mean(axis=1) - coverage
        unsettled = np.abs(excess) > _NEAR * min(coverage, 1 - coverage)
        low[rows], high[rows] = np.where(excess < 0, [h, high[rows]], [low[rows], h])
        density = ((_density(near) + _density(far)) / s).mean(axis=1)
        step = h - excess / density
        usable = (step > low[rows]) & (step < high[rows])
        half[rows] = np.where(usable, step, np.where(unsettled, (low + high)[rows] / 2, h))
        rows = rows[unsettled]
        if not len(rows):
            break
    return np.asarray(half)


def _density(x: Array) -> Array:
    """The standard normal density, with a floor that keeps out slow denormal numbers."""
    return np.asarray(np.exp(-np.minimum(x * x, 200) / 2) / np.sqrt(2 * np.pi))
