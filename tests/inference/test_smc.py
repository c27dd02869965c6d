from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from support.calibration import rank_uniformity
from support.posteriors import (
    VARIANCES,
    grid,
    integrate,
    local_level,
    midpoints,
    noisy_autoregression,
    noisy_walk,
    two_roots,
)

from gapcore.errors import EstimationError
from gapcore.inference import population
from gapcore.inference.mixture import fit_mixture
from gapcore.inference.parameters import Model, Parameter
from gapcore.inference.priors import InverseGamma, Normal, Uniform
from gapcore.inference.run import Run
from gapcore.inference.settings import SamplerSettings
from gapcore.inference.smc import sample
from gapcore.statespace.system import System

SMALL = SamplerSettings(particles=300, runs=2)


def assert_matches_grid(posterior, points, log_masses):
    log_marginal, shares = integrate(log_masses)
    mean = points @ shares
    sd = np.sqrt(points**2 @ shares - mean**2)
    params = posterior.params()
    assert (abs(params["estimate"] - mean) < 4 * params["mc_error"]).all()
    assert (params["ess"] > 1000).all()
    np.testing.assert_allclose(params["std_error"], sd, rtol=0.06)
    assert posterior.log_marginal_likelihood == pytest.approx(log_marginal, abs=0.04)


def test_local_level_agrees_with_quadrature():
    model, run = local_level(noisy_walk()), Run(1)
    points, cell = grid(*[midpoints(0, 4, 120)] * 2)
    log_prior = stats.invgamma.logpdf(points, 3, scale=2).sum(axis=0)
    posterior = sample(model, VARIANCES, run)
    assert_matches_grid(posterior, points, cell + log_prior + model.loglik(points))
    assert run.warnings == []


def test_a_prior_cut_to_stationarity_is_renormalised():
    model = noisy_autoregression(noisy_walk(40))
    fixed = Parameter("mean", lower=0, upper=0), Parameter("noise_var", lower=1, upper=1)
    model = replace(model, parameters=(*model.parameters[1:3], *fixed))
    # The axes are offset so that no point lies on an edge of the triangle.
    points, _ = grid(midpoints(-2, 2, 600), midpoints(-1, 1, 299))
    points = points[:, model.admissible(points)]
    log_prior = stats.norm.logpdf(points, [[1.3], [-0.4]]).sum(axis=0)
    log_masses = log_prior - integrate(log_prior)[0] + model.loglik(points)
    priors = {"phi1": Normal(mean=1.3, sd=1), "phi2": Normal(mean=-0.4, sd=1)}
    assert_matches_grid(sample(model, priors, Run(2)), points, log_masses)


def test_two_narrow_modes_far_inside_a_wide_prior_get_their_weights():
    y = np.c_[4 + 0.3 * np.random.default_rng(3).standard_normal(30), np.full(30, 0.1)]
    model = two_roots(y)
    priors = {"root": Normal(mean=0, sd=30), "noise_var": Uniform(lower=0, upper=50)}
    near = midpoints(1.85, 2.15, 80)
    points, cell = grid(np.r_[-near[::-1], near], midpoints(0, 0.6, 150))
    log_masses = cell + stats.norm.logpdf(points[0], 0, 30) - np.log(50) + model.loglik(points)
    negative = integrate(log_masses)[1] @ (points[0] < 0)
    assert 0.1 < negative < 0.3
    posterior = sample(model, priors, Run(3))
    assert_matches_grid(posterior, points, log_masses)
    np.testing.assert_allclose((posterior.draws["root"] < 0).mean(axis=1), negative, atol=0.05)


def test_a_posterior_against_a_bound_is_right_and_reported():
    model, run = local_level(noisy_walk()), Run(4)
    priors = {"level_var": Uniform(lower=0, upper=5), "noise_var": Uniform(lower=0, upper=0.3)}
    points, cell = grid(midpoints(0, 5, 150), midpoints(0, 0.3, 150))
    posterior = sample(model, priors, run)
    assert_matches_grid(posterior, points, cell - np.log(1.5) + model.loglik(points))
    (warning,) = run.notes
    assert "noise_var piles up against the upper bound of its prior, 0.3" in warning


def test_a_posterior_forty_prior_sds_away_is_reached():
    def build(values):
        system = System.zeros(1, 1, len(values["mean"]))
        system.obs_intercept[0, 0], system.noise_var[0] = values["mean"], 0.01
        return system

    model = Model(np.array([[40.0]]), (Parameter("mean"),), build)
    posterior = sample(model, {"mean": Normal(mean=0, sd=1)}, Run(0), SamplerSettings(runs=2))
    assert posterior.theta.mean() == pytest.approx(40 / 1.01, abs=0.01)
    exact = stats.norm.logpdf(40, 0, 1.01**0.5)
    assert posterior.log_marginal_likelihood == pytest.approx(exact, abs=0.04)


def test_parameters_without_a_likelihood_count_as_zero():
    plain = local_level(noisy_walk())

    def build(values):
        return plain.build(
            {
                **values,
                "noise_var": np.where(values["level_var"] > 1.5, values["noise_var"], np.nan),
            }
        )

    model = replace(plain, build=build)
    points, cell = grid(midpoints(1.5, 6, 300), midpoints(0, 4, 120))
    log_masses = cell + stats.invgamma.logpdf(points, 3, scale=2).sum(axis=0) + plain.loglik(points)
    assert_matches_grid(sample(model, VARIANCES, Run(5)), points, log_masses)


def test_simulation_based_calibration():
    assert rank_uniformity(replications=80, particles=200, seed=0).min() > 0.002


def test_the_units_of_the_data_do_not_matter():
    y, unit = noisy_walk(), 1e-5
    tiny = dict.fromkeys(VARIANCES, InverseGamma(shape=3, scale=2 * unit**2))
    usual = sample(local_level(y), VARIANCES, Run(6), SMALL)
    scaled = sample(local_level(unit * y), tiny, Run(6), SMALL)
    np.testing.assert_allclose(scaled.theta / unit**2, usual.theta, rtol=1e-6)


def test_a_seed_fixes_the_draws_and_progress_rises_to_one():
    shares = []
    model = local_level(noisy_walk())
    first = sample(model, VARIANCES, Run(7, lambda _, share: shares.append(share)), SMALL)
    assert np.array_equal(first.theta, sample(model, VARIANCES, Run(7), SMALL).theta)
    assert not np.array_equal(first.theta, sample(model, VARIANCES, Run(8), SMALL).theta)
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1)
    assert np.array_equal(first.thinned(100), first.theta[:, ::6])


def test_a_sampler_that_cannot_move_says_so(monkeypatch):
    monkeypatch.setattr(population, "_MOST_ROUNDS", 0)
    run = Run(9)
    priors = dict.fromkeys(VARIANCES, Uniform(lower=0, upper=20))
    sample(local_level(noisy_walk()), priors, run, SamplerSettings(particles=300))
    assert any("runs disagree on level_var" in warning for warning in run.warnings)


def test_a_likelihood_that_is_nowhere_defined_is_an_error():
    with pytest.raises(EstimationError, match="at every particle"):
        sample(local_level([0, 1e200, -1e200]), VARIANCES, Run(0), SMALL)


def test_a_mixture_draws_from_its_own_density():
    rng = np.random.default_rng(0)
    points = rng.standard_normal((2, 900)) * [[1], [0.3]] + 3 * (np.arange(900) < 200)
    mixture = fit_mixture(points, rng.random(900), rng)
    cells, _ = grid(*[midpoints(-12, 12, 400)] * 2)
    shares = integrate(mixture.log_density(cells))[1]
    draws = mixture.draw(100_000, rng)
    np.testing.assert_allclose(draws.mean(axis=1), cells @ shares, atol=0.02)
    np.testing.assert_allclose(np.cov(draws), np.cov(cells, aweights=shares, ddof=0), rtol=0.03)
