"""Bands around smoothed estimates, with or without the uncertainty of the parameters.

Given parameters b, a series that is linear in the states is normal with the smoother's mean m[b]
and standard deviation s[b]. Over B draws of the parameters it is a mixture of these normals. The
band is the estimate ± h, where h is the least distance that holds `coverage` of that mixture:

    mean over b of  Phi((estimate + h - m[b]) / s[b]) - Phi((estimate - h - m[b]) / s[b])

equals `coverage`. Unlike a root mean square, h is not driven by a few draws near a unit root.
"""

from collections.abc import Callable, Mapping, Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from gapcore.inference._band_kernel import beyond
from gapcore.inference.parameters import Model, Values
from gapcore.statespace.machine_code import specialised, width
from gapcore.statespace.smoother import smooth_series
from gapcore.statespace.system import Array

Linear = Callable[[Values], Mapping[str, tuple[Array, Array | float]]]
"""From parameters to named series, each as its loadings on the first states and its offset."""

_CELLS = 20_000  # periods times draws at a time, so that the arrays stay in the processor's cache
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
    found: dict[str, Normals] = {}
    n, draws = len(model.y), theta.shape[1]
    size = 16 * max(_CELLS // (16 * n), 1)  # a multiple of the models that run in lockstep
    for members in (slice(first, first + size) for first in range(0, draws, size)):
        values = model.values(theta[:, members])
        system, parts = model.build(values), linear(values)
        loadings = np.zeros((len(parts), *system.shape[1:]))
        for target, (loading, _) in zip(loadings, parts.values(), strict=True):
            target[: len(loading)] = loading
        means, variances = smooth_series(system, model.y, loadings)
        for j, (name, (_, offset)) in enumerate(parts.items()):
            normals = found[name] = found.get(name) or Normals(*np.empty((2, n, draws)))
            np.add(offset, means[:, j], out=normals.mean[:, members])
            np.sqrt(np.maximum(variances[:, j], 0), out=normals.sd[:, members])
    return found


def half_width(
    estimate: Array, normals: Normals, coverage: float, counts: np.ndarray | None = None
) -> Array:
    """h (n,), which is zero where the series is known. Draw b occurs `counts[b]` times, or once."""
    draws = normals.mean.shape[1]
    weights = np.full(draws, 1 / draws) if counts is None else counts / counts.sum()
    size = max(_CELLS // draws, 1)
    blocks = (slice(first, first + size) for first in range(0, len(estimate), size))
    parts = [
        _half_width(
            np.abs(normals.mean[rows] - estimate[rows, None]), normals.sd[rows], weights, coverage
        )
        for rows in blocks
    ]
    return np.concatenate([np.empty(0), *parts])


def _half_width(distance: Array, spread: Array, weights: Array, coverage: float) -> Array:
    """By Newton steps that fall back on bisection."""
    z = NormalDist().inv_cdf((1 + coverage) / 2)
    low, high = np.zeros(len(distance)), (distance + z * spread).max(axis=1)
    sd = np.maximum(spread, 1e-9 * high[:, None])
    half = z * (np.sqrt(distance**2 + spread**2) @ weights).clip(max=high / z)
    rows = np.flatnonzero(high > 0)
    for _ in range(_MAX_STEPS):
        h, sums = half[rows], np.empty((len(rows), 2, width()))
        given = (
            np.ascontiguousarray(each, float) for each in (h, distance[rows], sd[rows], weights)
        )
        specialised(beyond, None)(*given, sums)
        outside, density = sums.sum(axis=2).T
        excess = 1 - outside - coverage
        far_off = np.abs(excess) > _NEAR * min(coverage, 1 - coverage)
        low[rows], high[rows] = np.where(excess < 0, [h, high[rows]], [low[rows], h])
        step = h - excess / density
        usable = (step > low[rows]) & (step < high[rows])
        half[rows] = np.where(usable, step, np.where(far_off, (low + high)[rows] / 2, h))
        rows = rows[far_off]
        if not len(rows):
            break
    return np.asarray(half)
