"""From output in levels to the posterior of its trend and gap."""

from typing import Any

import numpy as np
import pandas as pd

from gapcore.data.series import get_series, periods_per_year, warn_of_extremes
from gapcore.errors import InputError
from gapcore.inference.estimates import Estimate
from gapcore.inference.joint_prior import JointPrior
from gapcore.inference.parameters import Model, Values
from gapcore.inference.paths import Quantities, posterior_means, posterior_paths
from gapcore.inference.posterior import thin
from gapcore.inference.run import Run
from gapcore.inference.smc import sample
from gapcore.models.bayesian_fit import PosteriorFit
from gapcore.models.judgement.impose import with_views
from gapcore.models.outliers import with_found_outliers
from gapcore.models.trendcycle import band, breaks, mixture
from gapcore.models.trendcycle.model import CYCLE, MIN_VALUES, TREND, TrendCycleProblem
from gapcore.models.trendcycle.spec import (
    SPECS,
    BreaksSpec,
    GibbsSettings,
    MixtureSpec,
    SmoothTrendSpec,
    TrendCycleSpec,
)
from gapcore.results.bands import band_diagnostics
from gapcore.results.growth import growth_columns
from gapcore.results.record import Result, series_table
from gapcore.statespace.system import Array

PATH_DRAWS = 10_000


def estimate(data: pd.DataFrame, spec: TrendCycleSpec, run: Run) -> Result:
    """Estimate any of the trend-cycle models."""
    observed = get_series(data, spec.column, run, method=spec.method, min_length=MIN_VALUES)
    whole = TrendCycleProblem.of(spec, observed, run)
    problem = whole.without_forecasts()
    warn_of_extremes(pd.Series(np.diff(problem.y, prepend=np.nan), problem.observed.index), run)

    positions: tuple[int, ...] = ()
    stated: dict[str, Any] = {}
    tables = {}
    if isinstance(spec, BreaksSpec):
        if isinstance(spec.breaks, int):
            search = breaks.search(problem, spec, run)
            positions, tables["candidates"] = search.positions, search.table
            stated |= search.diagnostics
        else:
            positions = breaks.break_positions(spec.breaks, problem.observed.index)
        stated["breaks"] = [str(observed.index[position]) for position in positions]

    model = problem.model(positions)
    if isinstance(spec, SmoothTrendSpec) and spec.gibbs:
        fit = _by_gibbs(problem, model, spec.gibbs, run)
        if spec.model_copy(update={"gibbs": None}).limits:
            run.note(
                "The Gibbs sampler takes no limits on the cycle, so its posterior is that of "
                "`cycle_limits: none`."
            )
    elif isinstance(spec, MixtureSpec):
        fit, regimes = mixture.fit(problem, run)
    else:
        posterior = sample(model, problem.priors, run, spec.sampler)
        fit = PosteriorFit.of_particles(posterior, spec.coverage)
    means = fit.params["estimate"]
    if isinstance(spec, SmoothTrendSpec):
        stated["smoothing"] = problem.smoothing or means["cycle_var"] / means["slope_var"]
    if spec.limits:
        stated["cycle_limits"] = spec.limits.model_dump()
    stated["priors"] = {
        name: prior.model_dump(exclude_none=True) for name, prior in problem.priors.items()
    }

    theta, quantities = thin(fit.theta, PATH_DRAWS), _quantities(whole)
    of_data = whole.model(positions)
    judged = with_views(of_data, whole.views)
    smoothed = judged if whole.views else of_data  # which lacks only the trend's lag
    probabilities: dict[str, Array] = {}
    if isinstance(spec, MixtureSpec):
        (trend, gap, change), ((lower, upper), changes), probabilities = mixture.paths(
            whole, whole.with_outliers[:, None], fit.theta, regimes, run.rng
        )
    elif band.reweighted(spec):
        trend, gap, change = posterior_means(smoothed, theta, quantities).values()
        states = of_data.system(theta[:, :1]).shape[1]
        halves = band.half_bands(
            spec, judged, states, theta, whole.with_outliers[:, None], gap, change
        )
        lower, upper = gap - halves[0], gap + halves[0]
        changes = change - halves[1], change + halves[1]
    else:
        paths = posterior_paths(smoothed, theta, run.rng, quantities)
        trend, gap, change = (path.mean for path in paths.values())
        lower, upper = paths["gap"].band(spec.coverage)
        changes = paths["change"].band(spec.coverage)
    whole.views.check_met(trend)
    growth = Estimate(change, np.full(len(change), np.nan), *changes).without_first()
    stated |= band_diagnostics("reweighted-posterior" if band.reweighted(spec) else "posterior")
    series = series_table(
        observed.index,
        observed=observed,
        trend=np.exp((trend + problem.origin) / 100),
        gap=_percent(gap),
        gap_lower=_percent(lower),
        gap_upper=_percent(upper),
        log_gap=gap,
        trend_growth=periods_per_year(observed.index) * growth.mean,
        **growth_columns(growth, 100, observed.index),
        **probabilities,
    )
    return Result(
        series=series,
        params=fit.params,
        log_marginal_likelihood=fit.log_marginal_likelihood,
        diagnostics=fit.diagnostics | stated,
        tables=fit.tables | tables,
    )


def draw_log_gaps(result: Result, count: int, rng: np.random.Generator) -> pd.DataFrame:
    """Up to `count` posterior draws (columns) of `log_gap`, from a new or a loaded result."""
    methods = [name for name, spec_class in SPECS.items() if spec_class is not MixtureSpec]
    if result.method not in methods:
        raise InputError(f"gaps can be drawn for {', '.join(methods)}, not for {result.method}")
    spec, observed = SPECS[result.method].model_validate(result.spec), result.series["observed"]
    if spec.judgement:
        raise InputError("gaps can be drawn only for a result without judgement")
    declaring = with_found_outliers(observed.to_frame(spec.column or "gdp"), spec, Run())
    problem = TrendCycleProblem.of(declaring, observed, Run())
    dates = tuple(result.diagnostics.get("breaks", ()))
    model = problem.model(breaks.break_positions(dates, observed.index))
    theta = thin(result.tables["draws"][list(model.names)].to_numpy().T, count)
    gap = posterior_paths(model, theta, rng, _quantities(problem))["gap"]
    return pd.DataFrame(gap.draws, observed.index)


def _percent(log_gap: Array) -> Array:
    return 100 * np.expm1(log_gap / 100)


def _quantities(problem: TrendCycleProblem) -> Quantities:
    """The trend, its change and the log gap, which is the cycle where data are missing."""
    y = problem.with_outliers[:, None]

    def quantities(states: Array, _: Values) -> dict[str, Array]:
        trend = states[:, TREND]
        gap = np.where(np.isnan(y), states[:, CYCLE], y - trend)
        return {"trend": trend, "gap": gap, "change": np.diff(trend, axis=0, prepend=0)}

    return quantities


def _by_gibbs(
    problem: TrendCycleProblem, model: Model, settings: GibbsSettings, run: Run
) -> PosteriorFit:
    from gapcore.models.trendcycle import gibbs

    draws, prior = gibbs.run_chains(problem, settings, run), JointPrior(model, problem.priors)
    fit = PosteriorFit.of_chains(draws, prior, problem.spec.coverage, run, "raise `gibbs.thin`")
    evidence = gibbs.evidence(problem, fit.theta, settings.importance_draws, run)
    fit.log_marginal_likelihood = evidence.log_value
    fit.diagnostics |= {
        "log_marginal_error": evidence.error,
        "chains": settings.chains,
        "sweeps_per_chain": settings.burn + settings.draws * settings.thin,
        "importance_ess": evidence.effective_size,
    }
    return fit
