"""From a country's table to its production-function gap."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from gapcore.data.names import listing
from gapcore.errors import EstimationError, InputError
from gapcore.inference.run import Run
from gapcore.models.bivariate import estimate as bivariate
from gapcore.models.production import accounting
from gapcore.models.production.band import half_bands
from gapcore.models.production.inputs import complete_inputs
from gapcore.models.production.labour import SMOOTHED, labour_trends
from gapcore.models.production.medium_term import project, share_open, with_medium_term
from gapcore.models.production.spec import ProductionSpec
from gapcore.models.production.trends import estimate_part, part_trends
from gapcore.results.bands import band_diagnostics
from gapcore.results.growth import yearly_percent
from gapcore.results.record import Result, params_table, series_table

_NEEDED = ["capital", "hours", "employment", "population", "unemployment_rate"]


def estimate(
    data: pd.DataFrame, spec: ProductionSpec, run: Run, known: Mapping[str, Result] | None = None
) -> Result:
    """`known` holds parts, `nawru` or `tfp`, that need not be estimated again."""
    inputs = complete_inputs(data, spec, run)
    last = inputs["gdp"].last_valid_index()
    longer = with_medium_term(inputs, spec, run)
    parts = {}
    for name in ("nawru", "tfp"):
        parts[name] = (known or {}).get(name) or estimate_part(name, inputs, spec, run)
        part = parts[name]
        # An implausible part makes the whole implausible, whose own warning then says so.
        others = part.warnings[bool(part.diagnostics["implausible"]) :]
        run.take_over(Run(warnings=list(others), notes=list(part.notes)), f"{name.upper()}: ")
    trends = part_trends(longer, parts, spec, run)
    trends = trends.join(labour_trends(longer, trends["nawru"], spec, run))
    tables = {}
    if spec.medium_term:
        projected = project(longer, trends, spec, run)
        whole = gap_series(projected, trends.loc[projected.index], spec, run)
        series, tables["forecast"] = whole.loc[:last], _forecast_table(whole, projected, last)
    else:
        series = gap_series(inputs, trends, spec, run)
    _warn_of_gaps(series, inputs, spec, run)
    flags = [
        f"{flag} in its {name.upper()} model"
        for name, part in parts.items()
        for flag in part.diagnostics["implausible"]
    ]
    params = params_table({"labour_share": spec.labour_share})
    diagnostics: dict[str, Any] = {"implausible": flags}
    if series["gap_lower"].notna().any():
        is_full = spec.band == "full"
        diagnostics |= band_diagnostics("production-full" if is_full else "production-conditional")
    return Result(series, params, diagnostics=diagnostics, tables=tables, parts=parts)


def held_keys(result: Result) -> dict[str, Any] | None:
    """The keys that fix the parameters of both models, unless one of them is Bayesian."""
    keys = {}
    for name, part in result.parts.items():
        if part.method == name:
            if (held := bivariate.held_keys(part)) is None:
                return None
            keys[name] = result.spec[name] | held
    return keys


def _forecast_table(series: pd.DataFrame, projected: pd.DataFrame, last: pd.Period) -> pd.DataFrame:
    """The rows after `last`. The gap is closed by rule, so it has no band and its parts follow."""
    ahead = series.loc[last + 1 :].assign(gap_lower=np.nan, gap_upper=np.nan)
    for name in series.filter(like="gap_from_"):
        ahead[name] = series[name][last] * share_open(len(ahead))
    ahead["gap"] = series["gap"][last] * share_open(len(ahead)) + 0.0  # never minus zero
    return ahead.join(projected[["population", "investment", "capital"]])


def gap_series(
    inputs: pd.DataFrame, trends: pd.DataFrame, spec: ProductionSpec, run: Run
) -> pd.DataFrame:
    """`Result.series` over the periods that have a potential output."""
    share = spec.labour_share
    factors = accounting.potential_factors(inputs, trends)
    if (factors <= 0).any(axis=None):
        raise EstimationError("the trend of a labour input is not positive; check the data")
    potential = accounting.output(factors, share)
    if potential.isna().all():
        raise InputError(f"the inputs of {spec.method} have no period in common")
    halves = half_bands(inputs, trends, spec, run)
    half, change = halves["level"], np.log(potential).diff()
    ratio = inputs["gdp"] / potential

    at_potential = accounting.log_terms(factors, share)
    actual = accounting.log_terms(accounting.actual_factors(inputs), share)
    series = series_table(
        inputs.index,
        observed=inputs["gdp"],
        trend=potential,
        gap=100 * (ratio - 1),
        gap_lower=100 * (ratio * np.exp(-half) - 1),
        gap_upper=100 * (ratio * np.exp(half) - 1),
        nawru=trends["nawru"],
        **{f"{name}_trend": trends[name] for name in ("tfp", *SMOOTHED)},
        workers_trend=factors["workers"],
        potential_growth=yearly_percent(change, inputs.index),
        potential_growth_lower=yearly_percent(change - halves["change"], inputs.index),
        potential_growth_upper=yearly_percent(change + halves["change"], inputs.index),
        potential_growth_per_period=100 * (potential / potential.shift() - 1),
        **accounting.contributions(at_potential.diff()).add_prefix("growth_from_"),
        **accounting.contributions((actual - at_potential).drop(columns="capital")).add_prefix(
            "gap_from_"
        ),
    )
    return series.loc[potential.first_valid_index() : potential.last_valid_index()]


def _warn_of_gaps(
    series: pd.DataFrame, inputs: pd.DataFrame, spec: ProductionSpec, run: Run
) -> None:
    """Name the periods from the sample's start on that have GDP but no gap."""
    gdp = inputs["gdp"].loc[series.index[0] :].dropna()
    lost = gdp.index[series["gap"].reindex(gdp.index).isna()]
    if len(lost):
        absent = inputs.loc[lost, _NEEDED].isna().any()
        cause = listing(absent.index[absent]) if absent.any() else "a trend"
        run.warn(f"There is no gap in {listing(lost)}, since an input is missing ({cause}).")
