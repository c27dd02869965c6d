"""One spec of the family, estimated by maximum likelihood or by sequential Monte Carlo."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from gapcore.errors import InputError
from gapcore.inference.estimates import Estimate
from gapcore.inference.fit_statistics import (
    information_criteria,
    log_marginal_of_start,
)
from gapcore.inference.joint_prior import centred_priors
from gapcore.inference.likelihood import maximise
from gapcore.inference.parameters import Model
from gapcore.inference.priors import Prior
from gapcore.inference.run import Run
from gapcore.models.bivariate import explain, report
from gapcore.models.bivariate.components import Components, components
from gapcore.models.bivariate.form import MOST_DIFFUSE_STATES, resolve
from gapcore.models.bivariate.parameters import make_model, with_limits
from gapcore.models.bivariate.preliminary import Preliminary
from gapcore.models.bivariate.priors import default_priors
from gapcore.models.bivariate.sample import make_sample
from gapcore.models.bivariate.spec import ComponentsSpec
from gapcore.models.bivariate.uncertainty import parameter_draws
from gapcore.results.bands import BandKind, band_diagnostics
from gapcore.results.record import Result, params_table
from gapcore.statespace.system import Array


def prepare(data: pd.DataFrame, spec: ComponentsSpec, run: Run) -> Preliminary:
    """The spec's general form and its data, with the estimates that a fit starts from."""
    form = resolve(spec, data, run)
    return Preliminary(form, make_sample(data, form, run))


def fit(data: pd.DataFrame, spec: ComponentsSpec, run: Run) -> Result:
    """Estimate the parameters, then the components."""
    preliminary = prepare(data, spec, run)
    form, sample = preliminary.form, preliminary.sample
    model = with_limits(make_model(preliminary, for_sampler=spec.estimator == "bayes"), preliminary)
    estimator = _bayesian if spec.estimator == "bayes" else _maximum_likelihood
    theta, record = estimator(model, preliminary, run)
    band: BandKind = spec.band if model.free else "conditional"
    if spec.estimator == "bayes":
        band = "posterior"

    def smoothed(parts: Components, with_band: bool) -> dict[str, Estimate]:
        if band == "posterior":
            return parts.over(theta, run.rng)
        if band == "full" and with_band:
            return parts.around(theta, parameter_draws(preliminary, theta))
        return parts.at(theta)

    whole = sample.whole
    parts = components(form, whole, model)
    estimates = smoothed(parts, with_band=True)
    series = report.sample_series(form, whole, estimates)
    gap = series["log_gap" if form.log_scale else "gap"]
    tables = record.tables | {"contributions": explain.contributions(parts, model, theta, gap)}
    if spec.horizon:
        tables["forecast"] = report.forecast_table(form, whole, estimates)
    if spec.anchor:
        unanchored = smoothed(components(form, whole, model, anchored=False), with_band=False)
        free = report.to_level(form, unanchored["trend"].mean)
        series["trend_unanchored"] = free[: len(series)]
        if spec.horizon:
            tables["forecast"]["trend_unanchored"] = free[len(series) :][: spec.horizon]

    errors, statistics = explain.prediction_errors(form, sample, model, theta, run)
    if form.equation:
        series["indicator"] = whole.y[:, 1]
    series = series.assign(**errors)
    diagnostics = {
        "periods": len(sample.y),
        **record.diagnostics,
        **statistics,
        **band_diagnostics(band),
    }
    if form.limits:
        diagnostics["cycle_limits"] = form.limits.model_dump()
    return replace(
        record, series=series, gap_unit=form.gap_unit, tables=tables, diagnostics=diagnostics
    )


def _maximum_likelihood(model: Model, preliminary: Preliminary, run: Run) -> tuple[Array, Result]:
    optimum = maximise(model, run, anneal=preliminary.form.spec.anneal)
    estimates = optimum.estimates
    if model.penalty and model.penalty(model.values(optimum.theta))[0] > 0:
        run.note("The limits on the cycle's length bind; `cycle_limits: none` lifts them.")
    bounds = np.array([(p.lower, p.upper) for p in model.parameters])
    bounds[np.isinf(bounds) | [[p.tied_to is not None] for p in model.parameters]] = np.nan
    params = params_table(
        estimates,
        std_error=list(optimum.std_errors.values()),
        lower_bound=bounds[:, 0],
        upper_bound=bounds[:, 1],
        status=list(optimum.status.values()),
        t_statistic=np.divide(list(estimates.values()), list(optimum.std_errors.values())),
    )
    diagnostics: dict[str, Any] = {
        "parameters": len(model.free),
        **optimum.diagnostics,
        **information_criteria(optimum.loglik, len(model.free), len(model.y)),
    }
    burn = preliminary.sample.rows_holding(MOST_DIFFUSE_STATES)
    later = float(replace(model, burn=burn).loglik(optimum.theta)[0])
    criteria = information_criteria(later, len(model.free), len(model.y) - burn)
    diagnostics |= {"comparable_loglik": later, "comparable_bic": criteria["bic"]}
    if estimates["cycle_var"] > 0:
        trend_var = estimates.get("level_var", 0) + estimates.get("slope_var", 0)
        diagnostics["signal_to_noise"] = trend_var / estimates["cycle_var"]
    ma = [value for name, value in estimates.items() if name.startswith("error_ma")]
    if ma and np.abs(np.roots([1, *ma])).max(initial=0) > 0.999:
        run.note("The second equation's MA error is not invertible; it may be over-differenced.")
    return optimum.theta, Result(
        pd.DataFrame(), params, loglik=optimum.loglik, diagnostics=diagnostics
    )


def _bayesian(model: Model, preliminary: Preliminary, run: Run) -> tuple[Array, Result]:
    from gapcore.inference.smc import sample as sample_posterior  # loads numba, which is slow

    spec = preliminary.form.spec
    priors = default_priors(model, preliminary) | _chosen_priors(model, preliminary, run)
    posterior = sample_posterior(model, priors, run, spec.sampler)
    used = {name: priors[name].model_dump(exclude_none=True) for name in model.names}
    burn = preliminary.sample.rows_holding(MOST_DIFFUSE_STATES)
    later = posterior.log_marginal_likelihood - log_marginal_of_start(posterior.prior, burn)
    return posterior.theta, Result(
        series=pd.DataFrame(),
        params=posterior.params(spec.coverage),
        log_marginal_likelihood=posterior.log_marginal_likelihood,
        diagnostics={
            "parameters": len(model.free),
            **posterior.diagnostics,
            "comparable_log_marginal_likelihood": later,
            "priors": used,
        },
        tables=posterior.tables(),
    )


def _chosen_priors(model: Model, preliminary: Preliminary, run: Run) -> dict[str, Prior]:
    spec = preliminary.form.spec
    if isinstance(spec.priors, dict):
        if not_free := [name for name in spec.priors if name not in model.names]:
            raise InputError(f"priors: {not_free[0]} is fixed or tied, so it can have no prior")
        return spec.priors
    if spec.priors == "default":
        return {}
    bounded, first_step = with_limits(make_model(preliminary), preliminary), run.child("ml")
    optimum = maximise(bounded, first_step)
    run.take_over(first_step, "In the fit on which the priors are centred: ")
    return centred_priors(model, optimum.estimates, optimum.std_errors)
