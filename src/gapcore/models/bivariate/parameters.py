"""The model's parameters, with their starting values and the spec's restrictions."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import gammainccinv

from gapcore.data.series import periods_per_year
from gapcore.errors import InputError
from gapcore.inference.parameters import Model, Parameter, Values
from gapcore.models.bivariate.preliminary import Preliminary, autoregression
from gapcore.models.bivariate.spec import ComponentsSpec
from gapcore.models.bivariate.system import Builder, cycle_ar
from gapcore.statespace.system import Array

_RESERVED = re.compile(
    r"intercept|drift|damping|correlation|\w+_var|(trend_|cycle_|loading_|own_lag|error_).*"
)
_STABLE = 0.9999
_LEVEL_SHARE = 0.1  # of the HP cycle's innovation variance
_SOFTNESS = 0.15  # the excess over the cycle's limits that costs half a point of log-likelihood
_PAIRS = (("cycle_ar1", "cycle_ar2"), ("error_ar1", "error_ar2"), ("own_lag1", "own_lag2"))


def default_box(name: str, frequency: int) -> tuple[float, float] | None:
    """RGAP's range for a parameter that has one; the longest period is 32 years."""
    boxes = {
        "cycle_amplitude": (0.01, 0.99),
        "cycle_period": (2.01, 32 * frequency - 0.01),
        "damping": (0.0, 0.99),
    }
    return boxes.get(name)


def make_model(preliminary: Preliminary, for_sampler: bool = False) -> Model:
    """The model with the spec's restrictions.

    `for_sampler` keeps only the bounds that the spec gives as numbers: priors do the rest.
    """
    form, sample = preliminary.form, preliminary.sample
    spec = form.spec
    for name in sample.regressors.keys() - {"lagged_growth"}:
        if _RESERVED.fullmatch(name):
            raise InputError(f"a regressor cannot be called {name}: give it another 'name'")
    listed = [*_trend(preliminary), *_cycle(preliminary), *_second_equation(preliminary)]
    parameters = {parameter.name: parameter for parameter in listed}
    bounds = spec.bounds if isinstance(spec.bounds, dict) else {}
    _check_names(spec, "bounds", list(bounds), list(parameters))
    _check_names(spec, "fixed", list(spec.fixed), list(parameters))
    if isinstance(spec.priors, dict):
        _check_names(spec, "priors", list(spec.priors), list(parameters))
    for name, parameter in parameters.items():
        lower, upper = _bounds(parameter, preliminary, for_sampler)
        parameters[name] = replace(parameter, lower=lower, upper=upper)
    if spec.signal_to_noise is not None:
        _tie_trend_to_cycle(spec, parameters)
    loadings = [p for p in parameters.values() if p.name.startswith(("loading_", "correlation"))]
    no_cycle = parameters["cycle_var"].upper == 0 and spec.trend != "canonical"
    if no_cycle and any(parameter.is_free for parameter in loadings):
        raise InputError(
            "with cycle_var fixed at zero there is no cycle, so its loadings are not "
            "identified: free cycle_var, or set cycle_lags to []"
        )
    model = Model(
        y=sample.fitted,
        parameters=tuple(parameters.values()),
        build=Builder(form, sample, len(sample.y)),
        stationary=tuple(pair for pair in _PAIRS if pair[1] in parameters),
        burn=sample.rows_holding(form.diffuse_states) if spec.likelihood == "conditional" else 0,
    )
    values = int(np.isfinite(sample.y).sum()) - form.diffuse_states
    if len(model.free) >= values:
        raise InputError(f"the model has {len(model.free)} parameters but only {values} values")
    return model


def with_limits(model: Model, preliminary: Preliminary) -> Model:
    """The model under the limits on its cycle, if there are any.

    Maximum likelihood takes the two lengths as a steep penalty, and a sampler as a part of the
    prior. Kuttner's Phillips curve, whose slope the data often leave open, must then slope upward.
    """
    form, per_year = preliminary.form, periods_per_year(preliminary.sample.periods)
    if (limits := form.limits) is None:
        return model
    radius = limits.largest_root(per_year)

    def limited(parameter: Parameter) -> Parameter:
        name = parameter.name
        if form.spec.restricts(name):
            return parameter
        if name == "cycle_amplitude" or (name, form.spec.cycle) == ("cycle_ar1", "ar1"):
            return replace(parameter, upper=min(parameter.upper, radius))
        if form.spec.method == "kuttner" and form.equation and form.equation.cycle_lags == (1,):
            return replace(parameter, lower=0) if name == "loading_1" else parameter
        return parameter

    def excess(values: Values) -> Array:
        return limits.excess(values, cycle_ar(form, values), per_year)

    def constraint(values: Values) -> Any:
        return limits.are_met(values, cycle_ar(form, values), per_year)

    return replace(
        model,
        parameters=tuple(map(limited, model.parameters)),
        radius={"cycle_ar1": radius},
        penalty=lambda values: 0.5 * (np.fmin(np.fmax(excess(values), 0), 1e3) / _SOFTNESS) ** 2,
        constraint=constraint,
    )


def _check_names(spec: ComponentsSpec, key: str, given: list[str], known: list[str]) -> None:
    """Refuse a parameter that the model lacks, and say which option would bring it in."""
    reasons = {
        "drift": "a trend whose slope is a random walk has no constant drift",
        "slope_var": "its slope is a constant drift",
        "level_var": "it has no shock to its level; trend: local-linear has one",
    }
    for name in given:
        if name not in known:
            reason = f" With trend: {spec.trend}, {reasons[name]}." if name in reasons else ""
            raise InputError(
                f"{key}: the model has no parameter '{name}'.{reason} "
                f"Its parameters are {', '.join(known)}."
            )


def _variance(name: str, start: float) -> Parameter:
    return Parameter(name, start, lower=0, scale=start, is_variance=True)


def _autoregressive(stem: str, starts: list[float]) -> Iterator[Parameter]:
    limit = _STABLE if len(starts) == 1 else math.inf  # a pair is kept in its triangle
    for number, start in enumerate(starts, 1):
        yield Parameter(f"{stem}{number}", start, -limit, limit)


def _trend(preliminary: Preliminary) -> Iterator[Parameter]:
    trend = preliminary.form.spec.trend
    growth, size = np.diff(preliminary.trend), float(np.nanstd(preliminary.cycle))
    if trend in ("rw1", "canonical", "local-linear", "moving-drift"):
        yield _variance("level_var", float(growth.var()) + 0.01 * size**2)
    if trend in ("rw2", "damped", "local-linear", "moving-drift"):
        yield _variance("slope_var", float(np.diff(growth).var()))
    if trend in ("rw1", "canonical", "damped", "moving-drift"):
        yield Parameter("drift", float(growth.mean()), scale=size)
    if trend == "damped":
        yield Parameter("damping", 0.8, -_STABLE, _STABLE)
    for name, z in preliminary.sample.trend_regressors.items():
        yield Parameter(name, preliminary.trend_coefficients[name], scale=size / np.diff(z).std())


def _cycle(preliminary: Preliminary) -> Iterator[Parameter]:
    form, cycle = preliminary.form, preliminary.cycle
    if form.spec.cycle == "rar2":
        frequency = periods_per_year(preliminary.sample.periods)
        yield Parameter("cycle_amplitude", 0.6, 0, _STABLE)
        yield Parameter("cycle_period", 8 * frequency, lower=2, scale=16 * frequency)
    else:
        yield from _autoregressive("cycle_ar", autoregression(cycle, form.cycle_order))
    yield _variance("cycle_var", float(np.nanvar(cycle)))


def _second_equation(preliminary: Preliminary) -> Iterator[Parameter]:
    equation = preliminary.form.equation
    if equation is None:
        return
    regression = preliminary.second_equation()
    coefficients, residuals = regression.least_squares()
    variance = float(np.nanmean(residuals**2)) if regression.complete.any() else 0.0
    if variance <= 1e-12 * np.nanvar(regression.y):
        raise InputError("the second equation fits exactly: it has too many terms for its data")
    for name, column in regression.columns.items():
        if not name.startswith("own_lag"):
            spread = float(np.nanstd(column)) or 1.0
            yield Parameter(name, coefficients[name], scale=math.sqrt(variance) / spread)
    own = [coefficients[f"own_lag{lag}"] for lag in range(1, equation.own_lags + 1)]
    yield from _autoregressive("own_lag", own)
    yield from _autoregressive("error_ar", autoregression(residuals, equation.error_ar))
    for number in range(1, equation.error_ma + 1):
        yield Parameter(f"error_ma{number}", scale=0.5)
    if equation.correlated:
        yield Parameter("correlation", 0, -1, 1)
    yield _variance("indicator_var", variance)


def _bounds(
    parameter: Parameter, preliminary: Preliminary, for_sampler: bool
) -> tuple[float, float]:
    spec, name = preliminary.form.spec, parameter.name
    rule = spec.bounds if isinstance(spec.bounds, str) else spec.bounds.get(name, "hp")
    if not isinstance(rule, str):
        lower = parameter.lower if rule[0] is None else max(rule[0], parameter.lower)
        upper = parameter.upper if rule[1] is None else min(rule[1], parameter.upper)
        if lower > upper:
            raise _outside("bounds", parameter)
        parameter = replace(parameter, lower=lower, upper=upper)
    if name in spec.fixed:
        if not parameter.lower <= spec.fixed[name] <= parameter.upper:
            raise _outside("fixed", parameter)
        return spec.fixed[name], spec.fixed[name]
    if not isinstance(rule, str):
        return parameter.lower, parameter.upper
    if not parameter.is_variance and isinstance(spec.bounds, dict) and name in spec.bounds:
        raise InputError(f"bounds: '{rule}' is a rule for variances; give {name} two numbers")
    if for_sampler:
        return parameter.lower, parameter.upper
    if not parameter.is_variance:
        frequency = periods_per_year(preliminary.sample.periods)
        return default_box(name, frequency) or (parameter.lower, parameter.upper)
    factor = preliminary.sample.to_usual_units[1 if name == "indicator_var" else 0]
    if not spec.unit_free_bounds:
        factor = None if (rule, preliminary.form.kind) == ("hp", "any") else 1.0
    if rule == "basic":
        upper = preliminary.largest_variance(name)
        return 1e-8 * upper if factor is None else min(1e-8 / factor**2, 1e-4 * upper), upper
    if (name, spec.trend) == ("level_var", "moving-drift"):
        return 0.0, _LEVEL_SHARE * preliminary.variance("cycle_var")
    lower, upper = hp_bounds(preliminary.variance(name), spec.bounds_quantile, factor)
    # The HP trend has no level shock beside its slope's, so it implies no least size for one.
    return 0.0 if (name, spec.trend) == ("level_var", "local-linear") else lower, upper


def _outside(key: str, parameter: Parameter) -> InputError:
    return InputError(
        f"{key}: {parameter.name} must lie between {parameter.lower:g} and {parameter.upper:g}"
    )


def hp_bounds(
    variance: float, quantile: float, to_usual_units: float | None
) -> tuple[float, float]:
    """The two tail quantiles of the inverse gamma whose mean and variance both equal `variance`.

    That depends on units. Its shape is taken in the series' usual ones or, if it has none, in the
    limit of small ones.
    """
    shape = 2 if to_usual_units is None else 2 + variance * to_usual_units**2
    lower, upper = variance * (shape - 1) / gammainccinv(shape, [quantile, 1 - quantile])
    return float(lower), float(upper)


def _tie_trend_to_cycle(spec: ComponentsSpec, parameters: dict[str, Parameter]) -> None:
    """Make the trend's variance signal_to_noise times the cycle's; a level shock beside it is 0."""
    assert spec.signal_to_noise is not None
    names = [name for name in ("slope_var", "level_var") if name in parameters]
    for name in names:
        if name in spec.fixed or (isinstance(spec.bounds, dict) and name in spec.bounds):
            raise InputError(
                f"smoothing, or signal_to_noise, determines {name}: do not bound or fix it as well"
            )
        parameters[name] = replace(parameters[name], lower=0, upper=0)
    parameters[names[0]] = replace(
        parameters[names[0]], tied_to=("cycle_var", spec.signal_to_noise)
    )
