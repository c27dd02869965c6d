"""Simulated output, and the trend-cycle models as dense Gaussian distributions."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.stats import multivariate_normal

from gapcore.api import make_spec
from gapcore.inference.run import Run
from gapcore.models.registry import run_method
from gapcore.models.trendcycle.model import TrendCycleProblem

SMALL = {"particles": 100, "runs": 2}


def simulated_gdp(periods=60, seed=0, freq="Q", drift=0.6):
    shocks = np.random.default_rng(seed).standard_normal((3, periods))
    trend = (drift + 0.03 * shocks[0].cumsum() + 0.3 * shocks[1]).cumsum()
    y = trend + lfilter([0.8], [1, -1.2, 0.4], shocks[2])
    index = pd.period_range("1960-01", periods=periods, freq=freq)
    return pd.Series(100 * np.exp(y / 100), index, name="gdp")


def fit(gdp, method, seed=0, **options):
    """`gapcore.estimate`, with the warnings only in the result."""
    return run_method(gdp.to_frame(), make_spec(method, **options), Run(seed))


def problem_of(gdp, method, **options):
    return TrendCycleProblem.of(make_spec(method, **options), gdp, Run())


def dense_covariance(n, values, initial_sd=10.0):
    """The covariance of y, from its loadings on every shock and initial value."""
    get = (
        dict.fromkeys(("cycle_ar1", "cycle_ar2", "level_var", "slope_var", "correlation"), 0.0)
        | values
    )
    total = np.tril(np.ones((n, n)))
    cycle = np.linalg.inv(
        np.eye(n) - get["cycle_ar1"] * np.eye(n, k=-1) - get["cycle_ar2"] * np.eye(n, k=-2)
    )
    cycle *= get["cycle_var"] ** 0.5
    level, slope = get["level_var"] ** 0.5 * total, get["slope_var"] ** 0.5 * total @ total
    t = np.arange(1, n + 1)
    start = initial_sd * (np.ones((n, 1)) if "level_var" in values else np.c_[t + 1, -t])
    cross = get["correlation"] * cycle @ (level + slope).T
    return sum(part @ part.T for part in (cycle, level, slope, start)) + cross + cross.T


def dense_loglik(y, mean, covariance):
    known = ~np.isnan(y)
    return multivariate_normal.logpdf((y - mean)[known], cov=covariance[np.ix_(known, known)])
