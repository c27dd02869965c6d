"""From a table to the multivariate filter's potential output, gap and NAIRU."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from gapcore.data.series import periods_per_year
from gapcore.inference.estimates import Estimate, given, over_draws
from gapcore.inference.parameters import Model, Parameter, Values
from gapcore.inference.paths import posterior_means
from gapcore.inference.run import Run
from gapcore.models.contributions import contribution_table
from gapcore.models.judgement.impose import change_of_trend, with_views
from gapcore.models.judgement.views import TrendViews
from gapcore.models.mvf import model as states
from gapcore.models.mvf.calibration import calibrate, priors_of
from gapcore.models.mvf.sample import MvfSample
from gapcore.models.mvf.spec import PARAMETERS, MvfSpec
from gapcore.results.bands import band_diagnostics
from gapcore.results.growth import growth_columns
from gapcore.results.record import Result, params_table, series_table
from gapcore.statespace.filter import extend
from gapcore.statespace.system import Array, System

_PATH_DRAWS = 2000


def estimate(data: pd.DataFrame, spec: MvfSpec, run: Run) -> Result:
    """Calibrate or estimate the parameters on the outturns, then smooth the whole table."""
    sample = MvfSample.of(data, spec, run)
    values, scale = calibrate(sample, spec, run)
    priors = priors_of(values, spec) if spec.estimator == "bayes" else {}
    year, n = periods_per_year(sample.periods), len(sample.periods)

    def build(values: Values) -> System:
        system = states.build_system(values, list(sample.usual), year)
        moved = [states.GAP, states.INFLATION, states.UNEMPLOYMENT_GAP]
        return system.with_scaled_shock(moved, sample.shock_scale)

    parameters = tuple(
        Parameter(name, value, *(PARAMETERS[name][2:] if name in priors else (value, value)))
        for name, value in values.items()
    )
    on_outturns = Model(sample.fitted[: sample.outturns], parameters, build)
    if not priors:  # the calibration gives one system, which three steps use
        calibrated = on_outturns.system(np.empty((0, 1)))
        on_outturns = replace(on_outturns, build=lambda _: calibrated)
    of_data = replace(on_outturns, y=extend(sample.fitted, spec.horizon))
    first = pd.Series(sample.output, sample.periods, name="output")
    views = TrendViews.of(spec.judgement, first, 100)
    judged = with_views(of_data, views)

    def linear(values: Values) -> dict[str, tuple[Array, Array | float]]:
        return _linear(values, sample, year)

    if priors:
        theta, record = _bayesian(on_outturns, priors, values, spec, run)
        parts = over_draws(judged, theta, linear, spec.coverage, run.rng)
    else:
        theta = np.empty((0, 1))
        record = Result(
            pd.DataFrame(),
            params_table(values),
            loglik=float(on_outturns.loglik(theta)[0]),
            diagnostics=band_diagnostics("calibrated"),
        )
        parts = given(judged, theta, linear, spec.coverage)
    views.check_met(parts["trend"].mean)

    table = _table(sample, parts, spec.horizon)
    gap, others = table["log_gap"].to_numpy()[:n], {}
    if views:
        means = posterior_means(
            of_data, theta, lambda a, _: {"P": a[:n, 0], "y": a[:n, states.GAP]}
        )
        others["judgement"] = gap - np.where(first.isna(), means["y"], first - means["P"])
    groups = {name: columns for name, columns in sample.groups.items() if name != "output"}
    tables = record.tables | {
        "contributions": contribution_table(of_data, theta, first, states.GAP, groups, gap, others)
    }
    if spec.horizon:
        tables["forecast"] = table.iloc[n:]
    diagnostics = {"series": ", ".join(sample.usual), "scale": scale, **record.diagnostics}
    return replace(record, series=table.iloc[:n], tables=tables, diagnostics=diagnostics)


def held_keys(result: Result) -> dict[str, Any] | None:
    """The keys that fix the parameters, the means and the scale at a calibrated result's."""
    if result.spec["estimator"] == "bayes":
        return None
    return {"fixed": result.params["estimate"].to_dict(), "scale": result.diagnostics["scale"]}


def _bayesian(
    model: Model, priors: dict[str, Any], values: dict[str, float], spec: MvfSpec, run: Run
) -> tuple[Array, Result]:
    from gapcore.inference.smc import sample

    posterior = sample(model, priors, run, spec.sampler)
    params = posterior.params(spec.coverage).reindex(pd.Index(list(values), name="name"))
    params["estimate"] = params["estimate"].fillna(pd.Series(values))
    used = {name: prior.model_dump(exclude_none=True) for name, prior in priors.items()}
    return posterior.thinned(_PATH_DRAWS), Result(
        pd.DataFrame(),
        params,
        log_marginal_likelihood=posterior.log_marginal_likelihood,
        diagnostics={**posterior.diagnostics, "priors": used, **band_diagnostics("posterior")},
        tables=posterior.tables(),
    )


def _linear(values: Values, sample: MvfSample, year: int) -> dict[str, tuple[Array, Array | float]]:
    unit = np.eye(states.STATES)[..., None]
    parts: dict[str, tuple[Array, Array | float]] = {
        "trend": (unit[states.POTENTIAL], 0.0),
        "cycle": (unit[states.GAP], 0.0),
        "change": (change_of_trend(states.STATES), 0.0),
        "underlying_growth": (year * unit[states.GROWTH], values["steady_growth"]),
    }
    if "inflation" in sample.usual:
        parts["inflation"] = unit[states.INFLATION], 0.0
    if "unemployment" in sample.usual:
        parts["nairu"] = unit[states.NAIRU], values["steady_unemployment"]
        parts["nairu_drift"] = year * unit[states.DRIFT], 0.0
        parts["unemployment_gap"] = unit[states.UNEMPLOYMENT_GAP], 0.0
    return parts


def _table(sample: MvfSample, parts: dict[str, Estimate], horizon: int) -> pd.DataFrame:
    """The columns of `Result.series`, over the horizon too, where output is its forecast."""
    periods = pd.period_range(sample.periods[0], periods=len(sample.periods) + horizon)
    output, trend, cycle = np.r_[sample.output, [np.nan] * horizon], parts["trend"], parts["cycle"]
    distance = output - trend.mean, trend.sd, output - trend.upper, output - trend.lower
    gap = Estimate(*np.where(np.isnan(output), cycle, distance))
    ahead = np.exp((trend.mean + cycle.mean)[len(sample.periods) :] / 100)
    own = {
        name: part.mean for name, part in parts.items() if name not in ("trend", "cycle", "change")
    }
    if nairu := parts.get("nairu"):
        own |= {"nairu_sd": nairu.sd, "nairu_lower": nairu.lower, "nairu_upper": nairu.upper}
    return series_table(
        periods,
        observed=np.r_[sample.observed, ahead],
        trend=np.exp(trend.mean / 100),
        gap=100 * np.expm1(gap.mean / 100),
        gap_lower=100 * np.expm1(gap.lower / 100),
        gap_upper=100 * np.expm1(gap.upper / 100),
        log_gap=gap.mean,
        log_gap_sd=gap.sd,
        **growth_columns(parts["change"].without_first(), 100, periods),
        **own,
    )
