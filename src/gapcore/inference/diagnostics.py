"""Summaries and convergence checks for the draws of any sampler.

Arrays of draws have the shape (..., chains, draws). An independent run of sequential Monte Carlo
counts as a chain: related particles lie side by side, so their dependence shows as
autocorrelation. R-hat and effective sizes are those of Vehtari et al. (2021). The tests hold
them to ArviZ, which would take a second to import and a tenth of the time of a small fit.
"""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from gapcore.inference.run import Run
from gapcore.statespace.system import Array

Draws = Mapping[str, Array]
"""Draws by parameter, each (chains, draws)."""

_LARGEST_RHAT = 1.02
_LEAST_ESS = 200
_LARGEST_EVIDENCE_ERROR = 0.25


def rhat(draws: Array) -> Array:
    """The rank-normalised split R-hat. A single chain is judged by its two halves.

    It is the larger of two: for the draws, and for their distances from the median.
    """
    if draws.shape[-2] == 1:
        half = draws.shape[-1] // 2
        draws = draws[..., : 2 * half].reshape(*draws.shape[:-2], 2, half)
    split = _split(draws)
    pooled = split.reshape(*split.shape[:-2], -1)
    folded = np.abs(pooled - np.median(pooled, axis=-1, keepdims=True))
    scores = _normal_scores(np.array([pooled, folded])).reshape(2, *split.shape)
    between, within = scores.mean(axis=-1).var(axis=-1, ddof=1), scores.var(axis=-1, ddof=1)
    with np.errstate(all="ignore"):  # NaN for a constant
        return np.asarray(
            np.sqrt(between / within.mean(axis=-1) + 1 - 1 / split.shape[-1]).max(axis=0)
        )


def _split(draws: Array) -> Array:
    """Each chain as two, without the middle draw of an odd number."""
    half = draws.shape[-1] // 2
    return np.concatenate([draws[..., :half], draws[..., -half:]], axis=-2)


def _normal_scores(values: Array) -> Array:
    """Blom's normal quantiles of the ranks along the last axis. Ties share their mean rank."""
    from scipy.special import ndtri

    count = values.shape[-1]
    quantiles = ndtri((np.arange(2 * count - 1) / 2 + 1 - 3 / 8) / (count + 1 / 4))
    scores = np.empty(values.shape)
    for row, target in zip(values.reshape(-1, count), scores.reshape(-1, count), strict=True):
        ordered = row[order := row.argsort()]
        first, last = ordered.searchsorted(ordered), ordered.searchsorted(ordered, "right") - 1
        target[order] = quantiles[first + last]
    return scores


def effective_size(draws: Array) -> Array:
    """The number of independent draws that would give the mean as precisely, by autocorrelation.

    The autocorrelations are added in pairs, for as long as these are positive, and no pair may
    exceed the one before (Geyer 1992). A constant has as many effective draws as draws.
    """
    split = _split(draws)
    chains, n = split.shape[-2:]
    if n < 2:
        return np.full(draws.shape[:-2], np.nan)
    means = split.mean(axis=-1, keepdims=True)
    spectrum = np.abs(np.fft.rfft(split - means, 2 * n)) ** 2
    covariances = np.fft.irfft(spectrum.mean(axis=-2))[..., :n] / n
    variance = covariances[..., :1] + means.var(axis=-2, ddof=1)
    with np.errstate(all="ignore"):
        rho = 1 - (covariances[..., :1] * n / (n - 1) - covariances) / variance
    rho[..., 0] = 1
    last = max((n - 3) // 2, 0)  # the pairs beyond it rest on too few draws
    even = rho[..., : 2 * last + 1 : 2]
    pairs = even + rho[..., 1 : 2 * last + 2 : 2]
    count = np.minimum(np.cumprod(pairs > 0, axis=-1).sum(axis=-1, keepdims=True), last)
    total = (np.minimum.accumulate(pairs, axis=-1) * (np.arange(last + 1) < count)).sum(axis=-1)
    following = np.take_along_axis(np.where(pairs < 0, even.clip(0), even), count, -1)[..., 0]
    factor = np.maximum(2 * total - 1 + following, 1 / math.log10(chains * n))
    return np.asarray(chains * n / np.where(np.ptp(split, axis=(-2, -1)) == 0, 1, factor))


def inefficiency(draws: Array) -> Array:
    """Draws per effective draw: one plus twice the sum of the autocorrelations."""
    return draws.shape[-2] * draws.shape[-1] / effective_size(draws)


def hpd(values: Array, coverage: float = 0.9) -> tuple[Array, Array]:
    """The ends of the shortest interval that holds `coverage` of the draws in the last axis."""
    ordered = np.sort(values, axis=-1)
    span = math.floor(coverage * ordered.shape[-1])
    lower, upper = ordered[..., : ordered.shape[-1] - span], ordered[..., span:]
    shortest = (upper - lower).argmin(axis=-1, keepdims=True)
    lower, upper = (np.take_along_axis(ends, shortest, -1)[..., 0] for ends in (lower, upper))
    return lower, upper


def _checked_size(draws: Array) -> Array:
    """Effective sizes (k,), lowered as far as the chains' means differ more than those imply.

    A few means give a noisy variance, so the excess is averaged over the parameters. One whose
    own excess is significant (at 1 % for all parameters together) keeps that.
    """
    from scipy.special import chdtri

    size, chains = effective_size(draws), draws.shape[1]
    variance = draws.var(axis=(1, 2))
    varies = np.ptp(draws, axis=(1, 2)) > 0
    if chains == 1 or not varies.any():
        return size
    between = draws.mean(axis=2).var(axis=1, ddof=1) / chains
    excess = np.divide(between * size, variance, out=np.zeros(len(size)), where=varies)
    limit = chdtri(chains - 1, 0.01 / len(size)) / (chains - 1)
    common = max(1.0, np.minimum(excess[varies], limit).mean())
    return size / np.where(excess > limit, excess, common)


def params_from_draws(draws: Draws, coverage: float = 0.9) -> pd.DataFrame:
    """`Result.params`: the posterior mean and sd as `estimate` and `std_error`, then the rest.

    `mc_error` is the numerical standard error of the mean, and `ess` is (std_error / mc_error)^2.
    """
    stacked = np.array(list(draws.values()), float)
    pooled = stacked.reshape(len(stacked), -1)
    sd = pooled.std(axis=1, ddof=1)
    size = _checked_size(stacked)
    lower, upper = hpd(pooled, coverage)
    columns = {
        "estimate": pooled.mean(axis=1),
        "std_error": sd,
        "median": np.median(pooled, axis=1),
        "hpd_lower": lower,
        "hpd_upper": upper,
        "mc_error": sd / np.sqrt(size),
        "ess": size,
        "rhat": rhat(stacked),
    }
    names = pd.Index(list(draws), name="name", dtype=str)
    return pd.DataFrame(np.array(list(columns.values())).T, names, list(columns))


def draws_table(draws: Draws) -> pd.DataFrame:
    """`Result.tables["draws"]`: the columns `chain` and `draw`, then the parameters."""
    chains, length = next(iter(draws.values())).shape
    chain, draw = np.divmod(np.arange(chains * length), length)
    columns = {"chain": chain, "draw": draw, **draws}
    return pd.DataFrame({name: np.ravel(values) for name, values in columns.items()})


def warn_of_poor_mixing(params: pd.DataFrame, run: Run, remedy: str = "take more draws") -> None:
    """Warn if R-hat or the effective size in a table of `params_from_draws` is poor."""
    rhats, sizes = params["rhat"].to_numpy(), params["ess"].to_numpy()
    if (apart := rhats > _LARGEST_RHAT).any():
        run.warn(
            f"The sampler's runs disagree on {', '.join(params.index[apart])} (R-hat up to "
            f"{rhats[apart].max():.2f}), so the posterior may be wrong; {remedy}."
        )
    if (few := (sizes < _LEAST_ESS) & ~apart).any():
        run.warn(
            f"The sampler has few effective draws of {', '.join(params.index[few])} (down to "
            f"{sizes[few].min():.0f}); {remedy}."
        )


def warn_of_uncertain_evidence(error: float, run: Run) -> None:
    """Warn if the standard error of a log marginal likelihood could sway a comparison."""
    if error > _LARGEST_EVIDENCE_ERROR:
        run.warn(
            f"The sampler's runs disagree on the log marginal likelihood (numerical error "
            f"{error:.2f}); raise the number of particles."
        )


def piles_up(values: Array, bound: float) -> bool:
    """Whether the density of the draws is highest at `bound`.

    The test is for over 6 % of them within a tenth of their interquartile range of it. A flat
    density has 5 % there, a normal cut at its mode 6.6 % and an exponential 10 %.
    """
    if not math.isfinite(bound):
        return False
    ordered = np.sort(values, axis=None)
    first, third = np.interp([0.25, 0.75], np.linspace(0, 1, len(ordered)), ordered)
    return bool(np.mean(np.abs(values - bound) <= 0.1 * (third - first)) > 0.06)


def warn_of_pile_up(draws: Draws, bounds: Mapping[str, tuple[float, float]], run: Run) -> None:
    """Note each parameter whose posterior is pressed against one of its bounds."""
    for name, ends in bounds.items():
        for side, bound in zip(("lower", "upper"), ends, strict=True):
            if piles_up(draws[name], bound):
                run.note(
                    f"The posterior of {name} piles up against the {side} bound of its prior, "
                    f"{bound:g}, so its estimate reflects that bound as well as the data."
                )
