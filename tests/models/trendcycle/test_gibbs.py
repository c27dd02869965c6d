"""The Gibbs sampler and its marginal likelihood, against quadrature and sequential Monte Carlo."""

import numpy as np
import pytest
from support.trendcycle import dense_covariance, dense_loglik, fit, problem_of, simulated_gdp

from gapcore.inference.priors import Normal
from gapcore.models.trendcycle import griddy
from gapcore.models.trendcycle.marginal import ar_prior_mass

LEVELS = np.array([0.001, 0.1, 0.5, 0.9, 0.999])


def _probabilities(draw, terms, bounds, log_density):
    """The exact distribution function at the griddy step's quantiles; LEVELS is symmetric."""
    scratch = np.empty((2, griddy.POINTS))
    points = sorted(draw(*terms, np.array(bounds), level, scratch) for level in LEVELS)
    reach = 2 * (points[-1] - points[0])
    edges = np.linspace(
        max(bounds[0], points[0] - reach), min(bounds[1], points[-1] + reach), 20001
    )
    logs = log_density((edges[1:] + edges[:-1]) / 2)
    mass = np.exp(logs - logs.max()).cumsum()
    return np.interp(points, edges[1:], mass / mass[-1])


@pytest.mark.parametrize(
    ("count", "square", "cross", "bounds"),
    [
        (156.0, 700.0, 0.0, (0.0, 4.75)),
        (156.0, 4000.0, 0.0, (0.0, 4.75)),  # all mass at the bound
        (156.0, 100.0, 0.0, (2.0, 50.0)),
        (12.0, 3.0, -2.0, (0.0, 100.0)),
        (5000.0, 90.0, 300.0, (0.0, 1e4)),  # a needle in a wide prior
    ],
)
def test_a_variance_has_its_conditional_distribution(count, square, cross, bounds):
    def log_density(v):
        return -count / 2 * np.log(v) - square / (2 * v) + cross / np.sqrt(v)

    found = _probabilities(griddy.draw_variance, (count, square, cross), bounds, log_density)
    assert found == pytest.approx(LEVELS, abs=0.002)


@pytest.mark.parametrize(
    "terms", [(156.0, 312.0, -30.0), (156.0, 312.0, 155.9), (12.0, 24.0, 5.0), (20.0, 12.0, 0.2)]
)
def test_the_correlation_has_its_conditional_distribution(terms):
    def log_density(r):
        return -terms[0] / 2 * np.log(1 - r**2) - (terms[1] - 2 * r * terms[2]) / (2 - 2 * r**2)

    found = _probabilities(griddy.draw_correlation, terms, (-1.0, 1.0), log_density)
    assert found == pytest.approx(LEVELS, abs=0.01)


def test_the_prior_mass_of_the_stationary_region():
    phi1, phi2 = np.random.default_rng(0).normal([1.3, -0.4], [1, 0.5], (400_000, 2)).T
    share = np.mean((phi1 + phi2 < 0.99) & (phi2 - phi1 < 0.99) & (phi2 > -0.99))
    priors = {"cycle_ar1": Normal(mean=1.3, sd=1), "cycle_ar2": Normal(mean=-0.4, sd=0.5)}
    assert ar_prior_mass(priors) == pytest.approx(share, abs=0.003)


def test_a_binding_bound_counts_in_the_marginal_likelihood_and_is_reported():
    gdp, bound = simulated_gdp(40), 1.0
    y, grid = problem_of(gdp, "hp-uc").y, (np.arange(300) + 0.5) * bound / 300
    covariances = (dense_covariance(40, {"cycle_var": v, "slope_var": v / 1600}) for v in grid)
    likelihood = np.exp([dense_loglik(y, 0, covariance) for covariance in covariances])

    priors = {"cycle_var": {"kind": "uniform", "lower": 0, "upper": bound}}
    result = fit(gdp, "hp-uc", priors=priors, gibbs={"burn": 100, "thin": 2})
    error = result.diagnostics["log_marginal_error"]
    assert result.log_marginal_likelihood == pytest.approx(np.log(likelihood.mean()), abs=4 * error)
    mean, mc_error = result.params.loc["cycle_var", ["estimate", "mc_error"]]
    assert mean == pytest.approx(np.average(grid, weights=likelihood), abs=4 * mc_error)
    assert any("cycle_var piles up against the upper bound" in text for text in result.notes)


@pytest.mark.parametrize(
    ("method", "missing", "joint_start"),
    [
        ("ucur2m", [], True),
        ("ucur2m", [1, 11, 12, 13, 28], True),
        ("ucur2m", [], False),
        ("uc2m", [20], True),
        ("hp-ar", [], True),
    ],
)
def test_the_two_samplers_agree(method, missing, joint_start):
    gdp = simulated_gdp(30)
    gdp.iloc[missing] = np.nan
    # A tight start makes an error in the sixth block show in the other parameters.
    common = {"initial_trend": {"sd": 0.5}, "cycle_limits": "none"}
    gibbs = fit(gdp, method, **common, gibbs={"thin": 50, "joint_start": joint_start})
    general = fit(gdp, method, **common, sampler={"particles": 1000})

    ours, other = gibbs.params.loc[general.params.index], general.params
    errors = np.hypot(ours["mc_error"], other["mc_error"])
    assert (abs(ours["estimate"] - other["estimate"]) < 4 * errors).all()
    assert (errors < 0.06 * other["std_error"]).all()
    assert gibbs.log_marginal_likelihood == pytest.approx(general.log_marginal_likelihood, abs=0.15)


def test_short_chains_are_reported():
    result = fit(simulated_gdp(), "ucur2m", gibbs={"burn": 0, "draws": 30, "thin": 1})
    assert any("R-hat" in text for text in result.warnings)
    assert result.posterior()["trend0"].shape == (4, 30)
