"""Johansen's maximum-likelihood estimator with an unrestricted constant.

A sample enters only through its `Moments`, so the same code fits the observed data and a batch of
bootstrap samples.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gapcore.errors import EstimationError
from gapcore.models.vecm.batch import divide, flip, leading_directions, mul, solve, widen
from gapcore.models.vecm.model import Coefficients, states

_SINGULAR = 1e-8  # the share of a variable's variation below which the others explain it all


@dataclass(frozen=True)
class Moments:
    """Means and centred cross-products of the rows (lagged changes, y[t-1], dy[t]) of B samples.

    Attributes:
        mean: (n p + n, 1, B).
        factor: (n p + n, n p + n, B), the lower Cholesky factor of the cross-products. Its last
            2 n rows and columns factor those of y[t-1] and dy[t] net of the lagged changes.
        periods: T, the number of rows.
        variables: n.
    """

    mean: np.ndarray
    factor: np.ndarray
    periods: int
    variables: int

    @property
    def blocks(self) -> tuple[slice, slice, slice]:
        """Where the lagged changes, the level and the change stand in a row."""
        level = len(self.mean) - 2 * self.variables
        change = level + self.variables
        return slice(0, level), slice(level, change), slice(change, None)


@dataclass(frozen=True)
class Fit:
    """The estimate from one sample.

    Attributes:
        levels: (T + p, n), the p presample periods first.
        residuals: (T, n).
        known_beta: beta was given, not estimated.
    """

    levels: np.ndarray
    moments: Moments
    model: Coefficients
    residuals: np.ndarray
    known_beta: bool

    @property
    def periods(self) -> int:
        return len(self.residuals)

    @property
    def covariance(self) -> np.ndarray:
        """Theta = E'E / T."""
        return self.residuals.T @ self.residuals / self.periods

    @property
    def loglik(self) -> float:
        """The Gaussian log-likelihood, given the presample."""
        per_period = np.linalg.slogdet(2 * np.pi * np.e * self.covariance).logabsdet
        return float(-self.periods * per_period / 2)

    def regressor_precision(self) -> np.ndarray:
        """(X'X)^-1 for the regressors (beta' y[t-1], lagged changes, 1)."""
        n = self.model.variables
        past = states(self.levels, self.model.lags)[:-1]
        relations = past[:, -n:] @ self.model.beta[..., 0]
        regressors = np.hstack([relations, past[:, :-n], np.ones((self.periods, 1))])
        root = np.linalg.inv(np.linalg.qr(regressors, mode="r"))
        return root @ root.T

    def beta_std_errors(self) -> np.ndarray:
        """(n - r, r), for the free rows b of beta = (I, b')'. They are mixed normal."""
        _, level, _ = self.moments.blocks
        free = self.moments.factor[level, level, 0][self.model.rank :]
        alpha = self.model.alpha[..., 0]
        across = np.linalg.inv(alpha.T @ np.linalg.solve(self.covariance, alpha))
        return np.sqrt(np.outer(np.diag(np.linalg.inv(free @ free.T)), np.diag(across)))


def fit_vecm(
    levels: np.ndarray,
    rank: int,
    lags: int,
    beta: np.ndarray | None = None,
    names: Sequence[str] | None = None,
) -> Fit:
    """Fit `levels` (periods, n) with `lags` lags in levels, and with `beta` (n, r) if given."""
    moments = sample_moments(levels, lags, names)
    given = None if beta is None else np.array(beta, float)[:, :, None]
    model = fit_moments(moments, rank, given)
    fitted = states(levels, lags)[:-1] @ model.state_coefficients()[..., 0].T
    residuals = np.diff(levels, axis=0)[lags - 1 :] - fitted - model.constant[:, 0, 0]
    return Fit(levels, moments, model, residuals, beta is not None)


def sample_moments(levels: np.ndarray, lags: int, names: Sequence[str] | None = None) -> Moments:
    """The moments of one sample. `names` serve the message if they are singular."""
    n = levels.shape[1]
    rows = np.hstack([states(levels, lags)[:-1], np.diff(levels, axis=0)[lags - 1 :]])
    mean = rows.mean(axis=0)
    factor = np.transpose(np.linalg.qr(rows - mean, mode="r"))
    unexplained = np.abs(np.diag(factor)) > _SINGULAR * np.linalg.norm(rows, axis=0)
    if not unexplained.all():
        variable = int(unexplained.argmin()) % n
        name = repr(names[variable]) if names else f"variable {variable + 1}"
        raise EstimationError(
            f"the VECM is singular: {name} is constant, grows at a constant rate, or is an exact "
            "combination of the other variables and their lags. Leave it out."
        )
    factor = factor * np.sign(np.diag(factor))
    return Moments(mean[:, None, None], factor[:, :, None], len(rows), n)


def fit_moments(moments: Moments, rank: int, beta: np.ndarray | None) -> Coefficients:
    """The estimate from each sample; an estimated beta is normalised as (I, b')'."""
    lagged, level, change = moments.blocks
    factor = moments.factor
    if beta is None:
        # The squared singular values of this matrix are lambda / (1 - lambda).
        signal = solve(factor[change, change], factor[change, level])
        vectors = solve(flip(factor[level, level]), flip(leading_directions(signal)[:rank]))
        beta = divide(vectors, vectors[:rank])
        beta[:rank] = np.eye(rank)[:, :, None]
    beta = widen(beta, factor.shape[2])
    relations = mul(flip(beta), factor[level, level])
    cross = mul(factor[change, level], flip(relations))
    alpha = divide(cross, mul(relations, flip(relations)))
    rest = factor[change, lagged] - mul(alpha, flip(beta), factor[level, lagged])
    return through_means(moments, alpha, beta, divide(rest, factor[lagged, lagged]))


def through_means(
    moments: Moments, alpha: np.ndarray, beta: np.ndarray, short_run: np.ndarray
) -> Coefficients:
    """The model with these slopes whose residuals have mean zero."""
    constant = moments.mean[moments.blocks[2]] - mean_effect(moments, alpha, beta, short_run)
    return Coefficients(alpha, beta, short_run, constant)


def mean_effect(
    moments: Moments, alpha: np.ndarray, beta: np.ndarray, short_run: np.ndarray
) -> np.ndarray:
    """(n, 1, B): the slopes times the sample means of their regressors."""
    lagged, level, _ = moments.blocks
    mean = moments.mean
    return mul(alpha, mul(flip(beta), mean[level])) + mul(short_run, mean[lagged])
