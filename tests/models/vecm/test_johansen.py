"""The estimator and its tests, against statsmodels and direct maximisation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from statsmodels.tsa.api import VAR
from statsmodels.tsa.vector_ar.vecm import VECM, coint_johansen
from support.vecm import SHAPES, random_sample

from gapcore.models.vecm import hypotheses
from gapcore.models.vecm.johansen import fit_vecm, sample_moments
from gapcore.models.vecm.tables import parameter_table


@pytest.mark.parametrize(("n", "rank", "lags"), SHAPES)
def test_estimates_and_standard_errors_agree_with_statsmodels(n, rank, lags):
    levels = random_sample(n, rank, lags)
    fit = fit_vecm(levels, rank, lags)
    other = VECM(levels, k_ar_diff=lags - 1, coint_rank=rank, deterministic="co").fit()
    for ours, theirs in zip(
        fit.model, (other.alpha, other.beta, other.gamma, other.det_coef), strict=True
    ):
        assert_allclose(ours[..., 0], theirs, atol=1e-8)
    assert_allclose(fit.covariance, other.sigma_u)
    assert fit.loglik == pytest.approx(other.llf)

    errors = parameter_table(fit, "abcde"[:n])["std_error"]
    assert errors["alpha[b:1]"] == pytest.approx(other.stderr_alpha[1, 0])
    assert errors["constant[b]"] == pytest.approx(other.stderr_det_coef[1, 0])
    assert errors[f"beta[{'abcde'[n - 1]}:{rank}]"] == pytest.approx(other.stderr_beta[-1, -1])
    if lags > 1:
        assert errors["lag1[a:b]"] == pytest.approx(other.stderr_gamma[0, 1])


def test_a_given_beta_leaves_least_squares():
    levels, beta = random_sample(3, 2, 2), np.array([[2, 0], [1, 1], [-2, -1.5]])
    changes = np.diff(levels, axis=0)
    regressors = np.column_stack([levels[1:-1] @ beta, changes[:-1], np.ones(len(levels) - 2)])
    model = fit_vecm(levels, 2, 2, beta).model
    ours = np.concatenate([model.alpha, model.short_run, model.constant], axis=1)[..., 0]
    assert_allclose(ours.T, np.linalg.lstsq(regressors, changes[1:])[0])


@pytest.mark.parametrize(("n", "rank", "lags"), [(3, 1, 3), (5, 3, 2)])
def test_rank_tests_agree_with_statsmodels(n, rank, lags):
    levels = random_sample(n, rank, lags, periods=400)
    tests = hypotheses.rank_tests(fit_vecm(levels, rank, lags).moments)
    other = coint_johansen(levels, 0, lags - 1)
    assert_allclose(tests["trace"], other.lr1, rtol=1e-6)
    assert_allclose(tests["max_eigen"], other.lr2, rtol=1e-6)
    assert_allclose(tests[["trace_10pct", "trace_5pct", "trace_1pct"]], other.cvt)
    assert hypotheses.trace_rank(tests) == rank


def test_rank_tests_with_one_lag_are_differences_of_likelihoods():
    levels = random_sample(3, 2, 1)
    fits = [fit_vecm(levels, rank, 1) for rank in (1, 2)]
    statistic = hypotheses.rank_tests(fits[0].moments).loc[1, "max_eigen"]
    assert statistic == pytest.approx(2 * (fits[1].loglik - fits[0].loglik))


def test_lag_criteria_agree_with_statsmodels():
    levels = random_sample(3, 2, 4)
    ours, theirs = hypotheses.lag_criteria(levels, 6), VAR(levels).select_order(6).ics
    for name, other in (("aic", "aic"), ("hq", "hqic"), ("bic", "bic")):
        assert_allclose(ours[name], theirs[other][1:])


def test_restrictions_on_beta_agree_with_direct_maximisation():
    levels, span = random_sample(3, 1, 2), np.array([[1.0, 0], [-1, 0], [0, 1]])
    fit = fit_vecm(levels, 1, 2)
    best = minimize(lambda x: -fit_vecm(levels, 1, 2, span @ [[1], x]).loglik, [0.0])
    test = hypotheses.beta_test(fit, span)
    assert (test.statistic, test.df) == (pytest.approx(2 * (fit.loglik + best.fun)), 1)


@pytest.mark.parametrize("known", [False, True])
def test_a_zero_row_of_alpha_agrees_with_direct_maximisation(known):
    levels = random_sample(2, 1, 1)
    fit = fit_vecm(levels, 1, 1, np.array([[1], [-0.8]]) if known else None)

    def loss(x):
        relation = levels[:-1] @ [1, -0.8 if known else x[1]]
        errors = np.diff(levels, axis=0) - np.outer(relation, [x[0], 0])
        return fit.periods * np.linalg.slogdet(np.cov(errors.T, bias=True)).logabsdet

    free = fit.periods * np.linalg.slogdet(fit.covariance).logabsdet
    statistic = minimize(loss, [-0.3, -0.8]).fun - free
    assert hypotheses.zero_row_test(fit, 1).statistic == pytest.approx(statistic, abs=1e-5)


@pytest.mark.parametrize(("n", "rank", "lags"), SHAPES)
def test_the_drift_test_compares_statsmodels_two_constants(n, rank, lags):
    levels = random_sample(n, rank, lags)
    free, restricted = (
        VECM(levels, k_ar_diff=lags - 1, coint_rank=rank, deterministic=constant).fit().llf
        for constant in ("co", "ci")
    )
    found = hypotheses.drift_test(fit_vecm(levels, rank, lags))
    assert found.statistic == pytest.approx(2 * (free - restricted), abs=1e-5)
    assert found.df == n - rank


@pytest.mark.parametrize(("trends", "percent"), [(1, 28), (2, 10)])
def test_without_drift_the_trace_test_rejects_a_true_rank_too_often(trends, percent):
    """The rates that docs/methods/vecm.md quotes: one relation, and 200 periods."""
    shocks = np.random.default_rng(0).standard_normal((500, 201, 1 + trends))

    def rejections(drift):
        samples = np.dstack([shocks[..., :1], (shocks[..., 1:] + drift).cumsum(axis=1)])
        tests = (hypotheses.rank_tests(sample_moments(levels, 1)).loc[1] for levels in samples)
        return 100 * np.mean([test["trace"] > test["trace_5pct"] for test in tests])

    assert rejections(0) == pytest.approx(percent, abs=2)
    assert rejections(1) < 8
