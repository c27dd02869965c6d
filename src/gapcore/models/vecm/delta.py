"""The delta method, with the analytic Jacobians of Schreiber (2016, appendix A).

The coefficients are k = vec(alpha, B_1, ..., B_{p-1}, mu), with beta held fixed. The appendix
stacks each derivative by Kronecker products. Here `d_x[i]` is the derivative of the matrix x with
respect to k[i], which gives the same Jacobian by the same product rules without forming them.
"""

from collections.abc import Sequence

import numpy as np

from gapcore.models.vecm.decomposition import Component, long_run_matrix
from gapcore.models.vecm.johansen import Fit
from gapcore.models.vecm.model import Coefficients


def weight_jacobians(model: Coefficients, components: Sequence[Component]) -> np.ndarray:
    """(components, len(k), n, n p + 1): the derivatives of one model's `transitory_weights`."""
    n, rank, lags = model.variables, model.rank, model.lags
    alpha, beta, short_run, mu = (part[..., 0] for part in model)
    lagged = n * (lags - 1)
    count = n * (rank + lagged + 1)
    d_all = np.eye(count).reshape(count, -1, n).mT
    d_alpha, d_short_run, d_mu = d_all[..., :rank], d_all[..., rank:-1], d_all[..., -1:]  # 26, 31
    add_lags = np.tile(np.eye(n), (lags - 1, 1))

    q_inv = np.linalg.inv(long_run_matrix(model)[..., 0])
    d_q_inv = q_inv @ (d_short_run @ add_lags + d_alpha @ beta.T) @ q_inv  # 29, 30
    q_alpha, d_q_alpha = q_inv @ alpha, d_q_inv @ alpha + q_inv @ d_alpha
    m_inv = np.linalg.inv(beta.T @ q_alpha)
    d_m_inv = -m_inv @ beta.T @ d_q_alpha @ m_inv  # 32
    q_mu, d_q_mu = q_inv @ mu, d_q_inv @ mu + q_inv @ d_mu
    offset = m_inv @ beta.T @ q_mu
    d_offset = d_m_inv @ beta.T @ q_mu + m_inv @ beta.T @ d_q_mu  # 34

    jacobians = np.zeros((len(components), count, n, lagged + n + 1))
    for out, component in zip(jacobians, components, strict=True):
        if component == "gg-original":
            inverse = np.linalg.inv(beta.T @ alpha)
            loading = alpha @ inverse
            d_loading = (d_alpha - loading @ beta.T @ d_alpha) @ inverse
        else:
            loading, d_loading = q_alpha @ m_inv, d_q_alpha @ m_inv + q_alpha @ d_m_inv
        d_p = d_loading @ beta.T  # 37
        out[..., lagged:-1] = d_p
        out[..., -1:] = d_loading @ offset + loading @ d_offset  # 33
        if component == "sw":
            rest = np.eye(n) - loading @ beta.T
            impact, d_impact = rest @ q_inv, rest @ d_q_inv - d_p @ q_inv
            add_tails = np.kron(np.tri(lags - 1), np.eye(n))
            tails, d_tails = short_run @ add_tails, d_short_run @ add_tails  # 35, 38
            cycle, d_cycle = impact @ tails, d_impact @ tails + impact @ d_tails  # 36
            drift, d_drift = impact @ mu, d_impact @ mu + impact @ d_mu
            out[..., :lagged] = -d_cycle
            out[..., -1:] += d_cycle @ add_lags @ drift + cycle @ add_lags @ d_drift  # 39 to 41
    return jacobians


def std_errors(fit: Fit, components: Sequence[Component], data: np.ndarray) -> np.ndarray:
    """(components, n, periods): standard errors given the `conditioning_data` (9, 18).

    With k stacked by columns, its covariance is (X'X)^-1 kron Theta.
    """
    gradients = np.moveaxis(weight_jacobians(fit.model, components), 1, -1)
    jacobians = data @ gradients
    covariance = np.kron(fit.regressor_precision(), fit.covariance)
    return np.sqrt(((jacobians @ covariance) * jacobians).sum(axis=-1))
