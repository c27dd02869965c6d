"""The paper's sampler against the Kalman filter, sequential Monte Carlo and quadrature."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import invgamma, norm
from support.inflation import cpi_inflation, problem_and_draws, reference_prices

from gapcore.api import make_spec
from gapcore.inference.run import Run
from gapcore.models.inflation import _disturbance_kernel as kernel
from gapcore.models.inflation.disturbance import make_work
from gapcore.models.inflation.modes import REGIONS, check_weights, find_modes
from gapcore.models.inflation.reduced_form import complete
from gapcore.models.inflation.variants import VARIANTS
from gapcore.models.registry import run_method
from gapcore.statespace.smoother import smooth

SAMPLERS = {
    "general": {"sampler": {"particles": 500, "runs": 4}},
    "disturbance": {"gibbs": {"chains": 4, "burn": 300, "draws": 2000}},
}


def fit(series, method, sampler, **options):
    spec = make_spec(method, horizon=1, **SAMPLERS[sampler], **options)
    return run_method(series.to_frame(), spec, Run(1))


@pytest.mark.parametrize(
    "method", [name for name in VARIANTS if name[-4:] != "msoe" or VARIANTS[name].order == 1]
)
def test_the_banded_likelihood_is_the_kalman_filters(method):
    problem, theta = problem_and_draws(cpi_inflation(), method, count=20)
    work = make_work(problem)
    kernel.update_target(work)
    columns = np.column_stack(complete(problem.model.values(theta)))
    banded = [kernel.integrated_loglik(work, column) for column in columns]
    np.testing.assert_allclose(banded, problem.model.loglik(theta), rtol=1e-9)


def test_the_cycle_is_drawn_rightly_where_the_papers_filter_explodes():
    problem, _ = problem_and_draws(cpi_inflation(), "clark-rsoe")
    theta = np.array([[1.5], [0.7], [-0.8], [0.3], [-0.1]])  # A(L) has a root near 0.2
    work, rng = make_work(problem), np.random.default_rng(0)
    kernel.update_target(work)
    draws = []
    for _ in range(3000):
        kernel.draw_cycle(work, np.column_stack(complete(problem.model.values(theta)))[0], rng)
        draws.append(work.cycle[kernel.PAD : -kernel.PAD].copy())
    smoothed = smooth(problem.model.system(theta), problem.model.y)
    sd = np.sqrt(smoothed.cov[:, 1, 1, 0])
    assert (np.abs(np.mean(draws, axis=0) - smoothed.mean[:, 1, 0]) < 4.5 * sd / 3000**0.5).all()
    np.testing.assert_allclose(np.std(draws, axis=0), sd, rtol=0.06)


WIDE_NOISE = {"priors": {"level_var": {"kind": "inverse-gamma", "shape": 10, "scale": 9}}}


@pytest.mark.parametrize(
    ("method", "options"),
    [
        *((method, {}) for method in VARIANTS),
        ("ll-ssoe", {"initial_trend": "diffuse"}),
        ("llt-rsoe", {"initial_trend": "diffuse"}),
        ("clark-msoe", WIDE_NOISE),
    ],
)
def test_the_samplers_agree_with_missing_values_and_outliers(method, options):
    rates = cpi_inflation().iloc[:70].copy()
    rates.iloc[[30, 31, 32, 68]] = np.nan
    general, chains = (
        fit(rates, method, sampler, input="rate", outliers=["1973Q3"], **options)
        for sampler in SAMPLERS
    )
    distance = (general.params["estimate"] - chains.params["estimate"]).abs()
    assert (distance < 4.5 * np.hypot(general.params["mc_error"], chains.params["mc_error"])).all()
    assert (distance < 0.25 * general.params["std_error"]).all()
    width = (general.series["trend_upper"] - general.series["trend_lower"]).mean()
    difference = (general.series - chains.series).abs()
    assert difference[["trend", "gap"]].max().max() < 0.15 * width
    assert difference.filter(regex="lower|upper").mean().max() < 0.06 * width


def test_both_samplers_weigh_two_modes_as_quadrature_does():
    rates = cpi_inflation().iloc[:120]
    problem, _ = problem_and_draws(rates, "llt-rsoe")
    logs = np.linspace(-2.2, 2.0, 25)
    grid = np.array(np.meshgrid(np.exp(logs), np.exp(logs), np.arange(-5.95, 4, 0.1))).reshape(
        3, -1
    )
    log_prior = (invgamma(10, scale=9).logpdf(grid[:2]) + np.log(grid[:2])).sum(axis=0)
    density = problem.model.loglik(grid) + log_prior + norm(0, 10**0.5).logpdf(grid[2])
    weights = np.exp(density - np.logaddexp.reduce(density))
    mass = weights[grid[2] > 0].sum()
    assert 0.1 < mass < 0.9

    for sampler in SAMPLERS:
        result = fit(rates, "llt-rsoe", sampler, input="rate")
        found = result.diagnostics["mode_weights"]
        assert found["sampled"][REGIONS[2]] == pytest.approx(mass, abs=0.05)
        assert found["importance_sampling"][REGIONS[2]] == pytest.approx(mass, abs=0.02)
        assert not any("modes" in warning for warning in result.warnings)

    modes, run = find_modes(problem, np.random.default_rng(0)), Run()
    check_weights(modes, problem.model.values(modes[1].draws), run)
    assert "has not weighed the posterior's modes" in run.warnings[0]


@pytest.mark.parametrize("sampler", SAMPLERS)
def test_posterior_means_match_the_reference(reference_dir, sampler):
    prices = reference_prices(reference_dir)
    table = pd.read_csv(reference_dir / "forecast" / "quadrature_posteriors.csv", index_col=[0, 1])
    table.columns = ["cycle_var", "level_var", "slope_var", "trend_loading", "slope_loading", "low"]
    for series, method in (("cpi", "ll-ssoe"), ("cpi", "llt-ssoe"), ("gdp_deflator", "llt-rsoe")):
        params = fit(prices[series], method, sampler).params
        distance = (params["estimate"] - table.loc[(series, method), params.index]).abs()
        assert (distance < 0.15 * params["std_error"]).all()
