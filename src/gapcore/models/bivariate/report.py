"""The components as a result's tables, in the user's units."""

import numpy as np
import pandas as pd

from gapcore.inference.estimates import Estimate
from gapcore.models.bivariate.form import Form
from gapcore.models.bivariate.sample import Sample
from gapcore.results.growth import growth_columns
from gapcore.results.record import series_table
from gapcore.statespace.system import Array


def to_level(form: Form, values: Array) -> Array:
    """From the model's scale to the user's; a logged trend becomes its median level."""
    return np.exp(values / form.log_scale) if form.log_scale else values


def to_gap(form: Form, cycle: Array) -> Array:
    """Percent of trend for a logged series, and points otherwise."""
    return 100 * np.expm1(cycle / form.log_scale) if form.log_scale else cycle


def _own_columns(
    form: Form, parts: dict[str, Estimate], rows: slice, periods: pd.PeriodIndex
) -> dict[str, Array]:
    trend = parts["trend"]
    columns = {
        "trend_lower": to_level(form, trend.lower[rows]),
        "trend_upper": to_level(form, trend.upper[rows]),
        "trend_sd": trend.sd[rows],
    }
    for name in ("cycle", "slope"):
        if name in parts:
            columns |= {name: parts[name].mean[rows], f"{name}_sd": parts[name].sd[rows]}
    change = parts["change"].without_first().cut(rows)
    columns["trend_change_sd"] = change.sd
    if form.log_scale:
        columns |= growth_columns(change, form.log_scale, periods)
    return columns


def sample_series(form: Form, sample: Sample, parts: dict[str, Estimate]) -> pd.DataFrame:
    """`Result.series`. The gap is the observed series less its trend, in an outlier's period too.

    Where the series is missing, the gap is the model's estimate of the cycle.
    """
    rows, trend, cycle = slice(len(sample.y)), parts["trend"], parts["cycle"]

    def gap(trend: Array, cycle: Array) -> Array:
        distance = sample.first - trend[rows]
        return to_gap(form, np.where(np.isnan(distance), cycle[rows], distance))

    table = series_table(
        sample.periods,
        observed=sample.observed,
        trend=to_level(form, trend.mean[rows]),
        gap=gap(trend.mean, cycle.mean),
        gap_lower=gap(trend.upper, cycle.lower),
        gap_upper=gap(trend.lower, cycle.upper),
        **_own_columns(form, parts, rows, sample.periods),
    )
    return _with_log_gap(form, table)


def _with_log_gap(form: Form, table: pd.DataFrame) -> pd.DataFrame:
    """Add 100 times the log of the series over its trend, under the name that all families use."""
    return table.assign(log_gap=100 * np.log1p(table["gap"] / 100)) if form.log_scale else table


def forecast_table(form: Form, sample: Sample, parts: dict[str, Estimate]) -> pd.DataFrame:
    """The columns of `Result.series` over the horizon, with bands for the two observed series."""
    rows = slice(len(sample.y), len(sample.y) + form.spec.horizon)
    first, cycle = parts["first"], parts["cycle"]
    columns = {
        "observed_lower": to_level(form, first.lower[rows]),
        "observed_upper": to_level(form, first.upper[rows]),
        "observed_sd": first.sd[rows],
    }
    if "indicator" in parts:
        names = ("indicator", "indicator_sd", "indicator_lower", "indicator_upper")
        columns |= {name: part[rows] for name, part in zip(names, parts["indicator"], strict=True)}
    table = series_table(
        pd.period_range(sample.periods[-1] + 1, periods=form.spec.horizon),
        observed=to_level(form, first.mean[rows]),
        trend=to_level(form, parts["trend"].mean[rows]),
        gap=to_gap(form, cycle.mean[rows]),
        gap_lower=to_gap(form, cycle.lower[rows]),
        gap_upper=to_gap(form, cycle.upper[rows]),
        **_own_columns(form, parts, rows, sample.periods),
        **columns,
    )
    return _with_log_gap(form, table)
