"""The parameters over which the band of a maximum-likelihood fit is taken.

The `hp` and `basic` bounds steady the estimate, but nobody knows that the truth lies within them,
so they are dropped here. Bounds given as numbers, and fixed and tied parameters, are kept.

The prior is free of units. It is flat in each standard deviation, and over the range of each
autoregressive coefficient, amplitude, period and correlation; regression coefficients have wide
normals. `log_reference_factor` gives more weight to persistent cycles.
"""

import math
from dataclasses import replace

import numpy as np

from gapcore.data.series import periods_per_year
from gapcore.inference.bands import log_reference_factor
from gapcore.inference.chains import explore
from gapcore.inference.parameters import Model, Parameter, Values
from gapcore.models.bivariate.parameters import default_box, make_model
from gapcore.models.bivariate.preliminary import Preliminary
from gapcore.models.bivariate.system import cycle_ar
from gapcore.statespace.system import Array


def parameter_draws(preliminary: Preliminary, estimate: Array) -> Array:
    """Draws (k, B) of the free parameters around their `estimate` (k, 1)."""
    model = make_model(preliminary, for_sampler=True)
    estimate = _with_invertible_error(model, estimate)
    estimates = model.values(estimate)
    ranged = (_with_range(p, float(estimates[p.name][0]), preliminary) for p in model.parameters)
    model = replace(model, parameters=tuple(ranged))
    variances = [parameter.name for parameter in model.free if parameter.is_variance]
    normals = {
        parameter.name: _normal(parameter, preliminary)
        for parameter in model.free
        if math.isinf(parameter.upper - parameter.lower)
        and not any(parameter.name in pair for pair in model.stationary)
    }

    def log_prior(values: Values) -> Array:
        squares = sum(((values[name] - mean) / sd) ** 2 for name, (mean, sd) in normals.items())
        ar = cycle_ar(preliminary.form, values)
        return log_reference_factor([values[name] for name in variances], ar) - squares / 2

    return explore(model, estimate, log_prior)


def _with_invertible_error(model: Model, estimate: Array) -> Array:
    """The estimate's twin whose MA error is invertible, where the prior lies, if it is admissible.

    Inverting a root of the MA polynomial, with the variance to match, changes neither the
    likelihood nor the cycle, unless the error is correlated with the cycle.
    """
    names = [parameter.name for parameter in model.parameters]
    terms = [name for name in names if name.startswith("error_ma")]
    if "correlation" in names or not terms or not {*terms, "indicator_var"} <= set(model.names):
        return estimate
    rows, twin = [model.names.index(name) for name in terms], estimate.copy()
    roots = np.roots([1, *estimate[rows, 0]])
    sizes = np.maximum(np.abs(roots), 1)
    twin[rows, 0] = np.poly(roots / sizes**2).real[1:]
    twin[model.names.index("indicator_var")] *= np.prod(sizes) ** 2
    return twin if model.admissible(twin).all() else estimate


def _with_range(parameter: Parameter, estimate: float, preliminary: Preliminary) -> Parameter:
    """A variance gets an upper end, and a parameter with a default box keeps that box."""
    if not parameter.is_free:
        return parameter
    if parameter.is_variance:
        ceiling = 2 * max(preliminary.largest_variance(parameter.name), estimate)
        return replace(parameter, upper=min(parameter.upper, ceiling))
    box = default_box(parameter.name, periods_per_year(preliminary.sample.periods))
    if box is None:
        return parameter
    bounds = preliminary.form.spec.bounds
    if isinstance(bounds, str) or parameter.name not in bounds:
        return replace(parameter, lower=box[0], upper=box[1])
    if math.isinf(parameter.upper):
        return replace(parameter, upper=max(box[1], 2 * estimate))
    return parameter


def _normal(parameter: Parameter, preliminary: Preliminary) -> tuple[float, float]:
    """The prior mean and standard deviation of a parameter whose range is open."""
    if parameter.name.startswith("error_ma"):
        return 0.0, parameter.scale
    if parameter.name == "drift":
        return parameter.start, 3 * parameter.scale
    if parameter.name == "intercept":
        spread = float(np.nanstd(preliminary.sample.y[:, 1]))
        return parameter.start, 3 * math.hypot(spread, parameter.start)
    return 0.0, 3 * math.hypot(parameter.scale, parameter.start)
