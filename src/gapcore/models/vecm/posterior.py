"""Draws from the posterior of the coefficients, as they are or shifted by the estimator's bias.

The prior is |Theta|^(-(n+1)/2), flat in the other coefficients and in b, where beta = (I, b')'.
Given b the model is a multivariate regression, so a Gibbs cycle draws

    Theta | b            inverse Wishart, with T - k degrees of freedom for k regressors,
    alpha | Theta, b     normal around least squares,
    b | alpha, Theta     normal, by generalised least squares.

The lag matrices and the constant are integrated out of the cycle, and drawn afterwards for a whole
batch of cycles. Each draw is paired with the b that it was conditioned on.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from gapcore.models.vecm.batch import (
    added,
    cholesky,
    eliminate,
    flip,
    kernel,
    mul,
    product,
    transposed,
    widen,
)
from gapcore.models.vecm.johansen import Fit, mean_effect, through_means
from gapcore.models.vecm.model import Coefficients, is_stable, join

CHAINS = 16
BURN_IN = 50
_CYCLES = 64  # per batch
_PATIENCE = 100  # draws tried for each one that is wanted


class Draws(NamedTuple):
    """The draws that were kept, chain after chain, and their share of those tried."""

    models: Coefficients
    kept_share: float


def posterior_batches(fit: Fit, rng: np.random.Generator) -> Iterator[Coefficients]:
    """Batches of draws without end, stable or not. Draw i of a batch is from chain i % CHAINS."""
    moments, n = fit.moments, fit.model.variables
    lagged, level, change = moments.blocks
    factor = moments.factor
    lagged_root = np.linalg.inv(factor[lagged, lagged, 0])
    # Least-squares coefficients of the change and of the level on the lagged changes.
    on_change, on_level = ((factor[rows, lagged, 0] @ lagged_root) for rows in (change, level))
    for alpha, beta, root in _cycles(fit, rng):
        size = alpha.shape[2]
        noise = lagged_root.T @ rng.standard_normal((n, len(lagged_root), size))
        centre = on_change[:, :, None] - mul(alpha, on_level.T @ flip(beta))
        model = through_means(moments, alpha, beta, centre + mul(root, noise))
        mean_shock = mul(root, rng.standard_normal((n, 1, size))) / np.sqrt(fit.periods)
        yield model._replace(constant=model.constant + mean_shock)


def stable_draws(fit: Fit, batches: Iterable[Coefficients], count: int) -> Draws:
    """The first `count` draws whose roots are all below 1 - 1/T; fewer if they are too rare.

    As a root nears one, the mean of the relations, and the gap with it, grows without limit.
    """
    bound = 1 - 1 / fit.periods
    kept, chains, found, tried = [], [], 0, 0
    for batch in islice(batches, -(-_PATIENCE * count // (CHAINS * _CYCLES))):
        stable = np.flatnonzero(is_stable(batch, bound))
        kept.append(batch.take(stable))
        chains.append(stable % CHAINS)
        found, tried = found + len(stable), tried + batch.size
        if found >= count:
            break
    order = np.argsort(np.concatenate(chains)[:count].astype(np.uint8), kind="stable")
    return Draws(join(kept).take(order), found / tried)


def shifted_draws(
    fit: Fit, replications: Coefficients, batches: Iterable[Coefficients], count: int
) -> Draws:
    """The `stable_draws` among posterior draws less the bootstrap's estimate of the bias.

    The bias is that of alpha and the lag matrices. The constant moves with them so that the fitted
    mean of the changes stays. These draws are not a posterior: simulation is what supports them.
    """
    alpha_bias = replications.alpha.mean(axis=2, keepdims=True) - fit.model.alpha
    lag_bias = replications.short_run.mean(axis=2, keepdims=True) - fit.model.short_run

    def shift(draws: Coefficients) -> Coefficients:
        constant = draws.constant + mean_effect(fit.moments, alpha_bias, draws.beta, lag_bias)
        return Coefficients(
            draws.alpha - alpha_bias, draws.beta, draws.short_run - lag_bias, constant
        )

    return stable_draws(fit, map(shift, batches), count)


def _cycles(fit: Fit, rng: np.random.Generator) -> Iterator[tuple[np.ndarray, ...]]:
    """Batches of alpha, beta and a square root of Theta."""
    model = fit.model
    n, rank = model.variables, model.rank
    df = fit.periods - (rank + n * (model.lags - 1) + 1)
    # With beta known the draws are independent: one cycle of many chains.
    cycles, chains = (1, CHAINS * _CYCLES) if fit.known_beta else (_CYCLES, CHAINS)
    burn = 0 if fit.known_beta else BURN_IN

    net = fit.moments.factor[-2 * n :, -2 * n :, 0]
    cross = net @ net.T
    free_root = np.linalg.inv(np.linalg.cholesky(cross[rank:n, rank:n]))
    on_free = cross[:, rank:n] @ free_root.T @ free_root
    fixed = net[:n, :n].T, net[n:, :n].T, cross[n:, n:], on_free[n:], on_free[:rank], free_root
    sample = tuple(widen(matrix[:, :, None], chains) for matrix in fixed)
    beta = model.beta.repeat(chains, axis=2)
    while True:
        total = burn + cycles
        bartlett = np.zeros((total, n, n, chains))
        for i in range(n):
            bartlett[:, i, :i] = rng.standard_normal((total, i, chains))
            bartlett[:, i, i] = np.sqrt(rng.chisquare(df - i, (total, chains)))
        for_alpha = rng.standard_normal((total, rank, n, chains))
        for_beta = rng.standard_normal((total, rank, 0 if fit.known_beta else n - rank, chains))
        draws = _gibbs(sample, beta, bartlett, for_alpha, for_beta)[:, :, burn * chains :]
        yield draws[:, :rank], draws[:, rank : 2 * rank], draws[:, 2 * rank :]
        burn = 0


@kernel
def _gibbs(
    sample: tuple[np.ndarray, ...],
    beta: np.ndarray,
    bartlett: np.ndarray,
    for_alpha: np.ndarray,
    for_beta: np.ndarray,
) -> np.ndarray:
    """Advance each chain's `beta` in place; return (alpha, beta, root of Theta) side by side.

    R0, R1 and R2 are the changes, the first r levels and the other levels, each net of the lagged
    changes and the constant. For R = (R1, R2) with R'R = U'U, `sample` holds U, U^-T R'R0, R0'R0,
    the coefficients of R0 and of R1 on R2, and a root V of (R2'R2)^-1 = V'V. Beta stays as it is
    if `for_beta` is empty. Names that end in `_t` are transposes.
    """
    level_root, explained, total, change_on_free, normalised_on_free, free_root = sample
    n, rank, chains = beta.shape
    out = np.empty((n, 2 * rank + n, len(bartlett) * chains))
    for cycle in range(len(bartlett)):
        relations = product(level_root, beta)
        relations_t = transposed(relations)
        relations_root = cholesky(product(relations_t, relations))
        fitted = eliminate(relations_root, product(relations_t, explained))
        scale = added(total, -1.0, product(transposed(fitted), fitted))
        root_t = eliminate(bartlett[cycle], transposed(cholesky(scale)))
        drawn = added(fitted, 1.0, product(for_alpha[cycle], root_t))
        alpha, root = transposed(eliminate(transposed(relations_root), drawn)), transposed(root_t)
        for i in range(n):
            for j in range(2 * rank + n):
                if j < 2 * rank:
                    source = alpha[i, j] if j < rank else beta[i, j - rank]
                else:
                    source = root[i, j - 2 * rank]
                for c in range(chains):
                    out[i, j, cycle * chains + c] = source[c]
        if for_beta.shape[2] == 0:
            continue

        weights_t = transposed(eliminate(root_t, eliminate(root, alpha)))  # alpha' Theta^-1
        precision_root = cholesky(product(weights_t, alpha))
        signal = eliminate(precision_root, product(weights_t, change_on_free))
        drawn = added(signal, 1.0, product(for_beta[cycle], free_root))
        free_t = added(eliminate(transposed(precision_root), drawn), -1.0, normalised_on_free)
        for i in range(n - rank):
            for j in range(rank):
                for c in range(chains):
                    beta[rank + i, j, c] = free_t[j, i, c]
    return out
