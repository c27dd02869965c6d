"""The pieces of a band, each against a calculation that shares no code with it."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from gapcore.errors import EstimationError
from gapcore.inference.bands import Normals, half_width, log_reference_factor
from gapcore.inference.chains import explore
from gapcore.inference.parameters import Model, Parameter
from gapcore.models.filters.hp import hp_covariance
from gapcore.models.production import band
from gapcore.statespace.stationary import stationary_cov
from gapcore.statespace.system import System


@pytest.mark.parametrize("coverage", [0.2, 0.5, 0.9, 0.999])
def test_half_width_holds_its_share_of_the_mixture(coverage):
    rng = np.random.default_rng(0)
    mean, sd = rng.standard_t(2, (12, 40)), np.exp(rng.normal(0, 1.5, (12, 40)))
    estimate = rng.normal(size=12)

    def excess(h, t):
        normal = stats.norm(mean[t], sd[t])
        return (normal.cdf(estimate[t] + h) - normal.cdf(estimate[t] - h)).mean() - coverage

    expected = [optimize.brentq(excess, 0, 1e4, args=(t,)) for t in range(12)]
    np.testing.assert_allclose(half_width(estimate, Normals(mean, sd), coverage), expected, 1e-2)


def test_half_width_of_series_that_are_known_given_the_parameters():
    mean = np.array([np.zeros(200), np.arange(200.0)])
    known, shifted = half_width(np.zeros(2), Normals(mean, 0 * mean), 0.9)
    assert known == 0 and shifted == pytest.approx(179.5, abs=1.5)


def noise_model(y):
    def build(values):
        system = System.zeros(1, 1, len(values["var"]))
        system.obs_intercept[:, 0], system.noise_var[0] = values["mean"], values["var"]
        return system

    parameters = Parameter("mean"), Parameter("var", 1, 0, 1e3, is_variance=True)
    return Model(y[:, None], parameters, build)


def test_the_draws_follow_the_known_posterior_of_a_normal_sample():
    """Flat in the mean and in the sd, squares / variance is chi-squared with n - 2 degrees."""
    y = np.random.default_rng(1).normal(3, 2, 8)
    draws = explore(
        noise_model(y),
        np.array([[y.mean()], [y.var()]]),
        lambda values: log_reference_factor([values["var"]], []),
    )
    squares, degrees = len(y) * y.var(), len(y) - 2
    means = stats.t(degrees, y.mean(), np.sqrt(squares / degrees / len(y)))
    assert stats.kstest(squares / draws[1], stats.chi2(degrees).cdf).statistic < 0.15
    assert stats.kstest(draws[0], means.cdf).statistic < 0.15


def test_without_data_the_draws_fill_the_stationary_triangle():
    def build(values):
        system = System.zeros(1, 2, len(values["a"]))
        system.transition[0], system.transition[1, 0] = (values["a"], values["b"]), 1
        system.shock_cov[0, 0] = system.design[0, 0] = 1
        system.initial_cov[:] = stationary_cov(system.transition, system.shock_cov)
        return system

    model = Model(np.full((3, 1), np.nan), (Parameter("a"), Parameter("b")), build, (("a", "b"),))
    draws = explore(model, np.zeros((2, 1)), lambda values: 0 * values["a"])
    assert model.admissible(draws).all()
    assert stats.kstest(draws[1], stats.triang(0, -1, 2).cdf).statistic < 0.15


def test_an_undefined_likelihood_is_an_error():
    with pytest.raises(EstimationError, match="band: conditional"):
        explore(noise_model(np.ones(5)), np.ones((2, 1)), lambda values: values["var"] * np.nan)


def test_the_variances_of_the_hp_trend_are_those_of_its_model():
    seen = np.arange(15) != 6
    second = np.diff(np.eye(15), 2, axis=0)
    expected = np.linalg.inv(np.diag(seen * 1.0) + 30 * second.T @ second).diagonal()
    np.testing.assert_allclose(np.diag(hp_covariance(seen, 30)), expected)


@pytest.mark.parametrize("differences", [0, 1])
def test_the_share_of_a_smoothers_error_that_is_missed_cycle(differences):
    def spectrum(w, power):
        return w ** (2 * differences) * (1 + 1600 * w**4) ** -power

    error, cycle = (integrate.quad(spectrum, 0, np.inf, args=(power,))[0] for power in (1, 2))
    assert pytest.approx(cycle / error) == band._MISSED_CYCLE[differences]
