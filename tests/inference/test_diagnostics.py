import numpy as np
import pytest
from scipy import signal, stats

from gapcore.inference import diagnostics
from gapcore.inference.run import Run


def autoregression(phi, shape, seed=0):
    return signal.lfilter([1], [1, -phi], np.random.default_rng(seed).standard_normal(shape))


@pytest.mark.parametrize("chains", [1, 4])
def test_an_autoregression_has_its_known_inefficiency_and_error(chains):
    draws = autoregression(0.8, (chains, 40_000 // chains))
    assert diagnostics.inefficiency(draws) == pytest.approx(1.8 / 0.2, rel=0.15)
    row = diagnostics.params_from_draws({"x": draws}).loc["x"]
    assert 0.9 < row["mc_error"] / (1 / 0.2 / 200) < 2
    assert row["rhat"] == pytest.approx(1, abs=0.005)


def test_errors_grow_when_chains_differ_by_more_than_their_autocorrelation_explains():
    draws = np.random.default_rng(0).standard_normal((4, 2000)) + np.c_[[-0.1, 0.1, -0.1, 0.1]]
    error = diagnostics.params_from_draws({"x": draws}).loc["x", "mc_error"]
    assert error == pytest.approx(draws.mean(axis=1).std(ddof=1) / 2, rel=1e-3)


def test_the_hpd_interval_of_an_exponential_starts_at_zero():
    values = stats.expon.ppf((np.arange(5000) + 0.5) / 5000)
    np.testing.assert_allclose(diagnostics.hpd(values, 0.85), [0, -np.log(0.15)], atol=0.005)


def test_poor_mixing_is_reported_by_name():
    good = autoregression(0, (4, 1000))
    draws = {"good": good, "apart": good + np.c_[[0, 0, 0, 2]], "fixed": np.ones((4, 1000))}
    run = Run()
    diagnostics.warn_of_poor_mixing(diagnostics.params_from_draws(draws), run)
    diagnostics.warn_of_poor_mixing(diagnostics.params_from_draws({"short": good[:1, :150]}), run)
    diagnostics.warn_of_uncertain_evidence(0.05, run)
    diagnostics.warn_of_uncertain_evidence(0.5, run)
    apart, short, evidence = run.warnings
    assert "disagree on apart (R-hat" in apart
    assert "few effective draws of short" in short
    assert "numerical error 0.50" in evidence


@pytest.mark.parametrize(
    ("distribution", "piled"),
    [
        (stats.expon(), True),
        (stats.halfnorm(), True),
        (stats.uniform(), False),
        (stats.gamma(3), False),
        (stats.invgamma(1), False),
    ],
)
def test_draws_pile_up_only_where_their_density_peaks_at_the_bound(distribution, piled):
    assert diagnostics.piles_up(distribution.ppf((np.arange(2000) + 0.5) / 2000), 0) == piled


@pytest.mark.parametrize("length", [6, 9, 50, 51, 400])
def test_the_diagnostics_are_those_of_arviz_even_with_ties_and_unequal_chains(length):
    from arviz_stats.base import array_stats

    draws = np.array([autoregression(phi, (4, length)) for phi in (0, 0, 0, -0.7, 0.6, 0.99)])
    draws[0, 0] += 1
    draws[1, 0] *= 4
    draws[2] = draws[2].round()
    axes, pooled = {"chain_axis": -2, "draw_axis": -1}, draws.reshape(len(draws), -1)
    np.testing.assert_allclose(diagnostics.rhat(draws), array_stats.rhat(draws, **axes))
    sizes = array_stats.ess(draws, **axes, method="mean")
    np.testing.assert_allclose(diagnostics.effective_size(draws), sizes)
    np.testing.assert_allclose(diagnostics.hpd(pooled, 0.8), array_stats.hdi(pooled, 0.8).T)
