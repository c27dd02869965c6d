"""Scores and the Diebold-Mariano test, against quadrature, scipy and arch."""

import numpy as np
import pandas as pd
import pytest
from arch.covariance.var import PreWhitenedRecolored
from scipy.stats import norm, t

from gapcore.evaluation.diebold_mariano import diebold_mariano, long_run_variance
from gapcore.evaluation.forecast_scores import compare, mixture_crps_and_pit, mixture_log_density


@pytest.mark.parametrize("overlap", [1, 4, 16])
def test_the_test_matches_arch(overlap):
    noise = np.random.default_rng(overlap).standard_t(5, 170 + overlap)
    difference = 0.2 + np.convolve(noise, np.ones(overlap), "valid")
    variance = PreWhitenedRecolored(
        difference - difference.mean(),
        lags=1,
        kernel="quadratic-spectral",
        bandwidth_method="andrews",
        center=False,
    ).cov.long_run.item()
    statistic = difference.mean() / np.sqrt(variance / len(difference))
    assert long_run_variance(difference) == pytest.approx(variance, rel=1e-9)
    assert diebold_mariano(
        difference + 5, np.full(len(difference), 5), small_sample=False
    ) == pytest.approx((statistic, 2 * norm.sf(abs(statistic))))
    n, h = len(difference), overlap
    corrected = statistic * np.sqrt((n + 1 - 2 * h + h * (h - 1) / n) / n)
    assert diebold_mariano(difference, 0 * difference, h) == pytest.approx(
        (corrected, 2 * t.sf(abs(corrected), n - 1))
    )


@pytest.mark.parametrize(
    ("count", "horizon", "before", "after"),
    [(42, 1, 7.4, 6.45), (39, 4, 5.8, 3.7), (27, 16, 16.7, 0.95), (163, 16, 4.05, 2.5)],
)
def test_the_sizes_in_the_docs(count, horizon, before, after):
    noise = np.random.default_rng(0).normal(size=(2000, 2, count + horizon - 1))
    losses = np.lib.stride_tricks.sliding_window_view(noise, horizon, -1).sum(axis=-1) ** 2
    sizes = [
        100 * np.mean([diebold_mariano(*pair, horizon, small).p_value < 0.05 for pair in losses])
        for small in (False, True)
    ]
    assert sizes[1] < 7
    assert sizes == pytest.approx([before, after], abs=0.06)


def test_the_test_holds_its_size_under_serial_correlation():
    noise = np.random.default_rng(0).normal(size=(600, 2, 201))
    losses = (noise[..., 1:] + 0.8 * noise[..., :-1]) ** 2
    rejected = np.mean([diebold_mariano(*pair).p_value < 0.05 for pair in losses])
    assert 0.02 < rejected < 0.08


def test_the_test_skips_missing_losses_and_declines_without_evidence():
    first, second = np.random.default_rng(0).exponential(size=(2, 40))
    assert diebold_mariano([np.nan, *first], [1, *second]) == diebold_mariano(first, second)
    assert np.isnan(diebold_mariano(first, first).p_value)
    assert np.isnan(diebold_mariano(first[:7], second[:7]).p_value)
    assert np.isnan(diebold_mariano(first, second, horizon=40).p_value)
    assert np.isfinite(diebold_mariano(np.arange(40.0), np.zeros(40)).p_value)  # a unit root


@pytest.mark.parametrize(("components", "tolerance"), [(1, 1e-5), (2000, 0.01)])
def test_mixture_scores_match_quadrature(components, tolerance):
    rng = np.random.default_rng(0)
    means, sds = rng.normal(2, 0.5, components), rng.uniform(1, 2, components)
    weights, actual = rng.dirichlet(np.full(components, 3)), np.array(3.0)
    grid = np.arange(-9.99, 14, 0.02)
    cdf = norm.cdf(grid[:, None], means, sds) @ weights
    crps, pit = mixture_crps_and_pit(actual, means, sds, weights)
    assert crps == pytest.approx(0.02 * np.sum((cdf - (grid > actual)) ** 2), abs=2 * tolerance)
    assert pit == pytest.approx(norm.cdf(actual, means, sds) @ weights)
    density = norm.pdf(actual, means, sds) @ weights
    assert mixture_log_density(actual, means, sds, weights) == pytest.approx(np.log(density))


def test_a_density_far_in_the_tail_does_not_underflow():
    one = np.ones(1)
    assert mixture_log_density(np.array(100.0), 0 * one, one, one) == pytest.approx(
        norm.logpdf(100)
    )


def test_models_are_compared_on_the_origins_that_both_have():
    own = pd.DataFrame(
        {"actual": [0, 0, 0, np.nan], "forecast": 1.0, "log_density": -1.0, "crps": 1.0}
    )
    scores = compare(own, (2 * own).iloc[1:])
    assert (scores["n"], scores["relative_rmsfe"], scores["relative_log_score"]) == (2, 0.5, 2)
