"""Information criteria and tests of one-step prediction errors."""

import math
from dataclasses import replace

import numpy as np

from gapcore.inference.joint_prior import JointPrior
from gapcore.statespace.system import Array

_PRIOR_DRAWS = 20_000


def information_criteria(loglik: float, parameters: int, periods: int) -> dict[str, float]:
    """AIC = 2k - 2L, BIC = k ln n - 2L and HQC = 2k ln ln n - 2L."""
    penalties = {"aic": 2, "bic": math.log(periods), "hqc": 2 * math.log(math.log(periods))}
    return {name: parameters * penalty - 2 * loglik for name, penalty in penalties.items()}


def log_marginal_of_start(prior: JointPrior, periods: int) -> float:
    """ln p(y[:periods]), as the mean likelihood over a fixed stream of draws from the prior.

    Taken from the log marginal likelihood, it leaves that of the later periods given these. So few
    values move the prior little, which makes this plain average precise.
    """
    start = replace(prior.model, y=prior.model.y[:periods])
    logliks = start.loglik(prior.draw(_PRIOR_DRAWS, np.random.default_rng(0)))
    return float(np.logaddexp.reduce(logliks) - math.log(_PRIOR_DRAWS))


def autocorrelations(errors: Array, lags: int) -> Array:
    """Sample autocorrelations at 1 to `lags`; pairs with a missing value are left out."""
    centred = np.nan_to_num(errors - np.nanmean(errors))
    products = [centred[lag:] @ centred[:-lag] for lag in range(1, lags + 1)]
    return np.array(products) / (centred @ centred)


def ljung_box(errors: Array, lags: int) -> tuple[float, float]:
    """Q = n (n + 2) sum r(k)^2 / (n - k) and its p-value on `lags` degrees of freedom.

    Unlike statsmodels' test, it takes missing values.
    """
    from scipy.special import chdtrc

    n = int(np.isfinite(errors).sum())
    statistic = (
        n * (n + 2) * (autocorrelations(errors, lags) ** 2 / (n - 1 - np.arange(lags))).sum()
    )
    return float(statistic), float(chdtrc(lags, statistic))


def prediction_statistics(observed: Array, errors: Array) -> dict[str, float]:
    """RMSE, R2 and the Ljung-Box test of unstandardised errors, at min(10, n / 5) lags."""
    known = np.isfinite(errors)
    lags = _lags(errors)
    statistic, p_value = ljung_box(errors, lags)
    return {
        "rmse": float(np.sqrt(np.mean(errors[known] ** 2))),
        "r2": float(1 - np.mean(errors[known] ** 2) / np.var(observed[known])),
        "ljung_box": statistic,
        "ljung_box_lags": lags,
        "ljung_box_p": p_value,
    }


def residual_statistics(errors: Array, standardised: Array) -> dict[str, float]:
    """The errors' RMSE, and whether the standardised ones are uncorrelated and normal.

    Jarque and Bera's statistic is n (S^2 + (K - 3)^2 / 4) / 6, for skewness S and kurtosis K.
    """
    lags = _lags(standardised)
    statistic, p_value = ljung_box(standardised, lags)
    known = standardised[np.isfinite(standardised)]
    scores = (known - known.mean()) / known.std()
    normality = len(known) * (np.mean(scores**3) ** 2 + (np.mean(scores**4) - 3) ** 2 / 4) / 6
    return {
        "rmse": float(np.sqrt(np.nanmean(errors**2))),
        "ljung_box": statistic,
        "ljung_box_lags": lags,
        "ljung_box_p": p_value,
        "jarque_bera": float(normality),
        "jarque_bera_p": math.exp(-normality / 2),
    }


def _lags(errors: Array) -> int:
    return max(min(10, len(errors) // 5, int(np.isfinite(errors).sum()) - 2), 1)
