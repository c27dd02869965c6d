"""Perron and Wada's (2009) model: Clark's, with shocks that are mixtures of two normals.

In each period, with the probability `cycle_jump_probability`, the variance of the cycle's shock is
larger by `cycle_jump_var`; likewise, and independently, for the shock to trend growth.

Sequential Monte Carlo runs on an approximate likelihood. Its draws are weighted by the ratio of
a particle filter's unbiased likelihood to that one, which corrects both the posterior and the
marginal likelihood. Given a history of large shocks the model is Gaussian, and smoothed as usual.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.special import logsumexp, softmax

from gapcore.inference.bands import Normals, half_width, log_reference_factor, smoothed_normals
from gapcore.inference.diagnostics import warn_of_pile_up, warn_of_uncertain_evidence
from gapcore.inference.parameters import Model, Values
from gapcore.inference.run import Run
from gapcore.inference.smc import sample
from gapcore.models.bayesian_fit import PosteriorFit
from gapcore.models.judgement.impose import with_views
from gapcore.models.trendcycle import band
from gapcore.models.trendcycle.mixture_filter import NAMES, collapsed_loglik, particle_filter
from gapcore.models.trendcycle.model import CYCLE, TREND, TrendCycleProblem
from gapcore.models.trendcycle.spec import AR, MixtureSpec
from gapcore.statespace.system import Array, System

Regimes = NDArray[np.int8]
_SLOPE = 3
_SMOOTHED = 300  # draws behind the trend, and behind its band
_LEAST_EFFECTIVE = 50


@dataclass(frozen=True)
class _Collapsed(Model):
    """A model whose likelihood is that of the collapsed filter."""

    problem: TrendCycleProblem | None = None

    def loglik(self, theta: Array) -> Array:
        assert self.problem is not None
        found = collapsed_loglik(*_arguments(self.problem, self.values(theta)))
        return np.where(np.isfinite(found), found, -np.inf)


def _scale(problem: TrendCycleProblem) -> Array:
    return np.ones(len(problem.y)) if problem.shock_scale is None else problem.shock_scale


def _arguments(problem: TrendCycleProblem, values: Values) -> tuple[Array, Array, Array, float]:
    rows = np.column_stack([values[name] for name in NAMES])
    return problem.fitted, _scale(problem), rows, float(problem.spec.initial_trend.sd**2)


def filtered(
    problem: TrendCycleProblem, values: Values, rng: np.random.Generator
) -> tuple[Array, Regimes]:
    """The particle filter's log-likelihood (B,) and histories of regimes (B, n)."""
    assert isinstance(problem.spec, MixtureSpec)
    uniforms = rng.random((len(values["drift"]), len(problem.y) + 1))
    loglik, regimes = particle_filter(
        *_arguments(problem, values), problem.spec.histories, uniforms
    )
    return loglik, regimes


def _resample(log_weights: Array, count: int) -> NDArray[np.intp]:
    return softmax(log_weights).cumsum().searchsorted((np.arange(count) + 0.5) / count)


def fit(problem: TrendCycleProblem, run: Run) -> tuple[PosteriorFit, Regimes]:
    """The posterior of the parameters, and the history of regimes that goes with each draw."""
    settings, model = problem.spec.sampler, problem.model()
    model = _Collapsed(
        model.y, model.parameters, model.build, constraint=model.constraint, problem=problem
    )
    rough = sample(model, problem.priors, run, settings, check_bounds=False)
    loglik, regimes = filtered(problem, model.values(rough.theta), run.rng)
    log_weights = (loglik - model.loglik(rough.theta)).reshape(settings.runs, -1)
    count = log_weights.shape[1]
    kept = np.concatenate([i * count + _resample(row, count) for i, row in enumerate(log_weights)])
    evidence = rough.log_marginal_by_run + logsumexp(log_weights, axis=1) - np.log(count)
    posterior = replace(rough, theta=rough.theta[:, kept], log_marginal_by_run=evidence)
    effective = float(np.sum(1 / (softmax(log_weights, axis=1) ** 2).sum(axis=1)))
    if effective < _LEAST_EFFECTIVE:
        run.warn(
            f"The estimate rests on {effective:.0f} effective draws of {len(kept)}; raise "
            "`sampler.particles` or `histories`."
        )
    warn_of_uncertain_evidence(posterior.log_marginal_error, run)
    warn_of_pile_up(posterior.draws, posterior.prior.bounds, run)
    found = PosteriorFit.of_particles(posterior, problem.spec.coverage)
    found.diagnostics["importance_ess"] = effective
    return found, regimes[kept]


def given_regimes(problem: TrendCycleProblem, regimes: Regimes, values: Values) -> System:
    """The Gaussian system of one draw. Its growth is the next period's, so shocks stay apart."""
    cycle = (values["cycle_var"] + regimes % 2 * values["cycle_jump_var"]) * _scale(problem) ** 2
    slope = np.r_[values["slope_var"] + regimes // 2 * values["slope_jump_var"], 0]
    system, growing = System.zeros(1, 4, 1), [TREND, _SLOPE]
    system.design[0, [TREND, CYCLE]] = system.transition[TREND, growing] = 1
    system.transition[[CYCLE + 1, _SLOPE], [CYCLE, _SLOPE]] = 1
    system.transition[CYCLE, [CYCLE, CYCLE + 1]] = [values[name] for name in AR]
    system.shock_cov[[CYCLE, _SLOPE], [CYCLE, _SLOPE]] = 1
    system.shock_cov[TREND, TREND] = values["level_var"]
    system.initial_mean[growing] = values["drift"]
    system.initial_cov[np.ix_(growing, growing)] = slope[0]
    system.initial_cov[TREND, TREND] += problem.spec.initial_trend.sd**2 + values["level_var"]
    system.initial_cov[CYCLE, CYCLE] = cycle[0]
    system.initial_cov[_SLOPE, _SLOPE] += slope[1]
    scale = np.ones((len(regimes) - 1, 4))
    scale[:, CYCLE], scale[:, _SLOPE] = np.sqrt(cycle[1:]), np.sqrt(slope[2:])
    return replace(system, shock_scale=scale)


def _smoothed(
    problem: TrendCycleProblem, y: Array, theta: Array, regimes: Regimes, log_weights: Array
) -> list[Normals]:
    """The trend, the log gap and the trend's change, at draws picked by `log_weights`."""
    unit, model = np.eye(5)[..., None], problem.model()
    loadings = {"trend": unit[TREND], "cycle": unit[CYCLE], "change": unit[TREND] - unit[4]}
    picked, counts = np.unique(_resample(log_weights, _SMOOTHED), return_counts=True)
    draws = []
    for i in picked:
        given = replace(model, build=partial(given_regimes, problem, regimes[i]))
        normals = smoothed_normals(
            with_views(given, problem.views),
            theta[:, [i]],
            lambda _: {name: (loading, 0.0) for name, loading in loadings.items()},
        )
        draws.append(list(normals.values()))
    stacked = np.concatenate(draws, axis=-1).reshape(3, 2, len(y), -1).repeat(counts, axis=-1)
    trend, cycle, change = (Normals(*pair) for pair in stacked)
    gap = Normals(*np.where(np.isnan(y), cycle, Normals(y - trend.mean, trend.sd)))
    return [trend, gap, change]


def paths(
    problem: TrendCycleProblem, y: Array, theta: Array, regimes: Regimes, rng: np.random.Generator
) -> tuple[list[Array], list[tuple[Array, Array]], dict[str, Array]]:
    """The means of the trend, gap and change; the bands of the last two; the shocks' probabilities.

    `y` (n, 1) is log output. If it runs on into forecasts, the regimes are drawn again from it all.
    """
    spec, values = problem.spec, problem.model().values(theta)
    if regimes.shape[1] < len(y):
        _, regimes = filtered(problem, values, rng)
    normals = _smoothed(problem, y, theta, regimes, np.zeros(len(regimes)))
    means, bands = [series.mean.mean(axis=1) for series in normals], []
    if names := band.reweighted(spec):
        log_weights = log_reference_factor(
            [values[name] for name in names if name not in AR],
            [values[name] for name in names if name in AR],
        )
        normals = _smoothed(problem, y, theta, regimes, log_weights)
    for mean, series in zip(means[1:], normals[1:], strict=True):
        if names:
            half = half_width(mean, series, spec.coverage)
            bands.append((mean - half, mean + half))
        else:
            draws = series.mean + series.sd * rng.standard_normal((30, 1, _SMOOTHED))
            ends = (1 - spec.coverage) / 2, (1 + spec.coverage) / 2
            lower, upper = np.quantile(draws, ends, axis=(0, 2))
            bands.append((lower, upper))
    probabilities = {
        "probability_large_cycle_shock": (regimes % 2).mean(axis=0),
        "probability_large_growth_shock": (regimes // 2).mean(axis=0),
    }
    return means, bands, probabilities
