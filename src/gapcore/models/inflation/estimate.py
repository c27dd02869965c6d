"""Trend inflation from one of the eleven models, by either sampler."""

import numpy as np
import pandas as pd

from gapcore.data import plausibility
from gapcore.data.series import get_series, outlier_mask, periods_per_year, warn_of_extremes
from gapcore.errors import Refusal
from gapcore.inference import diagnostics, smc
from gapcore.inference.joint_prior import JointPrior
from gapcore.inference.parameters import Values
from gapcore.inference.paths import Path, posterior_paths
from gapcore.inference.posterior import thin
from gapcore.inference.run import Run
from gapcore.models.bayesian_fit import PosteriorFit
from gapcore.models.inflation.model import InflationProblem, annualised_inflation, make_problem
from gapcore.models.inflation.modes import Mode, check_weights, find_modes
from gapcore.models.inflation.predictive import forecast_table
from gapcore.models.inflation.reduced_form import moving_average
from gapcore.models.inflation.spec import ChainSettings, InflationSpec
from gapcore.models.inflation.variants import AUTOREGRESSION
from gapcore.results.bands import band_diagnostics
from gapcore.results.record import Result, series_table
from gapcore.statespace.filter import advance, predictions
from gapcore.statespace.system import Array

_LEAST_RATES = 8
_FORECAST_YEARS = 4
_LARGEST_FIRST_ERROR = 2.5  # standard deviations, which that error itself inflates
_PATH_DRAWS = 2000  # independent ones, from the simulation smoother
_PATH_SWEEPS = 10_000  # consecutive ones, from all chains together


Paths = dict[str, Path]
"""`trend`, `cycle`, and the model's own `gap`, for periods without an observation."""


def estimate(data: pd.DataFrame, spec: InflationSpec, run: Run) -> Result:
    """Inflation in percent a year, its trend and the gap between them in points."""
    observed, usable = _inflation(data, spec, run)
    problem = make_problem(usable, spec)
    model = problem.model
    modes = find_modes(problem, run.child("modes").rng)
    fit, paths = (
        _by_chains(problem, modes, spec.gibbs, run) if spec.gibbs else _by_smc(problem, run)
    )

    theta = thin(fit.theta, _PATH_DRAWS)
    facts = fit.diagnostics | {"missing_rates": int(usable.isna().sum())}
    if spec.initial_trend != "diffuse":
        facts["initial_trend"] = problem.initial_trend
    if modes:
        facts["mode_weights"] = check_weights(modes, model.values(fit.theta), run)
    errors = predictions(model.system(thin(fit.theta, 16)), model.y).innovations[:, 0].mean(axis=1)
    warn_of_extremes(pd.Series(errors, usable.index), run)
    if (
        spec.initial_trend != "diffuse"
        and abs(errors[np.isfinite(errors)][0]) > _LARGEST_FIRST_ERROR
    ):
        run.warn(
            f"The initial trend, {problem.initial_trend:.1f}, is taken as known, but inflation "
            f"starts at {usable.dropna().iloc[0]:.1f}. The first gaps and their bands reflect that "
            "choice; compare with `initial_trend: diffuse`."
        )

    tables = {"reduced_form": _reduced_form(problem, theta)}
    if spec.horizon != 0:
        _, ahead = advance(model.system(theta), model.y)
        horizon = spec.horizon or _FORECAST_YEARS * periods_per_year(usable.index)
        tables["forecast"] = forecast_table(ahead, usable.index[-1], horizon, spec.band_quantiles)
    return Result(
        series=_series(observed, paths, spec),
        params=fit.params,
        gap_unit="points",
        log_marginal_likelihood=fit.log_marginal_likelihood,
        diagnostics=facts | band_diagnostics("posterior"),
        tables=fit.tables | tables,
    )


def _inflation(data: pd.DataFrame, spec: InflationSpec, run: Run) -> tuple[pd.Series, pd.Series]:
    """Inflation as observed, and with the rates that involve an outlier missing."""
    is_level = spec.input == "level"
    series = get_series(
        data,
        spec.column,
        run,
        method=spec.method,
        kind="level" if is_level else "rate",
        default="cpi",
    )
    if doubt := _other_input(series, is_level):
        run.warn(f"'{series.name}' {doubt}")
    usable = series.mask(outlier_mask(series.index, spec.outliers, run))
    if is_level:
        series, usable = annualised_inflation(series), annualised_inflation(usable)
    if usable.count() < _LEAST_RATES:
        raise Refusal.by(
            spec.method,
            f"needs {_LEAST_RATES} inflation rates, but missing values and outliers "
            f"leave {usable.count()} in '{series.name}'",
        )
    return series, usable


def _other_input(series: pd.Series, is_level: bool) -> str | None:
    """A sign that a level is its logarithm, or that a rate is a level."""
    per_year = periods_per_year(series.index)
    if is_level:
        return plausibility.logarithms(series.to_numpy(), per_year, str(series.name))
    rising = series.diff(per_year).dropna() > 0
    if series.min() > 0 and len(rising) >= 8 * per_year and rising.mean() > 0.9:
        return "rises nearly every year, as a price level does. If it is one, set `transform: log`."
    return None


def _by_smc(problem: InflationProblem, run: Run) -> tuple[PosteriorFit, Paths]:
    spec, model = problem.spec, problem.model
    posterior = smc.sample(model, spec.all_priors, run, spec.sampler)

    def quantities(states: Array, values: Values) -> dict[str, Array]:
        design = model.build(values).design[0]
        gap = np.einsum("tib,ib->tb", states[:, 1:], design[1:])
        return {"trend": states[:, 0], "cycle": states[:, 1], "gap": gap}

    paths = posterior_paths(model, posterior.thinned(_PATH_DRAWS), run.rng, quantities)
    return PosteriorFit.of_particles(posterior, spec.coverage), paths


def _by_chains(
    problem: InflationProblem, modes: list[Mode], settings: ChainSettings, run: Run
) -> tuple[PosteriorFit, Paths]:
    from gapcore.models.inflation.disturbance import sample_chains

    spec = problem.spec
    chains = sample_chains(problem, modes, settings, run, -(-_PATH_SWEEPS // settings.chains))
    prior = JointPrior(problem.model, spec.all_priors)
    fit = PosteriorFit.of_chains(chains.draws, prior, spec.coverage, run, "raise `gibbs.draws`")
    fit.params["inefficiency"] = diagnostics.inefficiency(np.array(list(chains.draws.values())))
    if factors := [
        pd.DataFrame(
            {"disturbance": name, "inefficiency": diagnostics.inefficiency(draws.astype(float))}
        )
        for name, draws in chains.paths.items()
        if name in ("eta", "zeta")
    ]:
        fit.tables["disturbances"] = pd.concat(factors, ignore_index=True)
    paths = {}
    for name in ("trend", "cycle", "gap"):
        draws = chains.paths[name].reshape(len(problem.model.y), -1).astype(float)
        paths[name] = Path(draws.mean(axis=1), draws)
    fit.diagnostics |= {f"{step}_acceptance": rate for step, rate in chains.acceptance.items()}
    return fit, paths


def _series(observed: pd.Series, paths: Paths, spec: InflationSpec) -> pd.DataFrame:
    trend, gap = paths["trend"], paths["gap"]
    lower, upper = trend.band(spec.coverage)
    gap_lower, gap_upper = gap.band(spec.coverage)
    columns = {
        "observed": observed,
        "trend": trend.mean,
        "gap": (observed - trend.mean).where(observed.notna(), gap.mean),
        "gap_lower": (observed - upper).where(observed.notna(), gap_lower),
        "gap_upper": (observed - lower).where(observed.notna(), gap_upper),
        "trend_lower": lower,
        "trend_upper": upper,
        "trend_median": np.median(trend.draws, axis=1),
    }
    if spec.variant.order == 2:
        cycle, per_year = paths["cycle"], periods_per_year(observed.index)
        names = ("level_gap", "level_gap_lower", "level_gap_upper")
        for name, values in zip(names, (cycle.mean, *cycle.band(spec.coverage)), strict=True):
            columns[name] = values / per_year
    return series_table(observed.index, **columns)


def _reduced_form(problem: InflationProblem, theta: Array) -> pd.DataFrame:
    """The posterior of the ARMA model for the change in inflation."""
    variant, values = problem.spec.variant, problem.model.values(theta)
    coefficients, variance = moving_average(variant, values)
    ar = [values[name] for name in AUTOREGRESSION if name in values]
    draws = {f"ar{lag}": row for lag, row in enumerate(ar, 1)}
    draws |= {f"ma{lag}": row for lag, row in enumerate(coefficients, 1)}
    table = pd.DataFrame(draws | {"innovation_var": variance})
    summary = {"estimate": table.mean(), "std_error": table.std()}
    return pd.DataFrame(summary).rename_axis("name")
