"""The parameters of the multivariate filter for one country, and their priors."""

import math

import numpy as np

from gapcore.data.series import periods_per_year
from gapcore.errors import InputError, Refusal
from gapcore.inference.priors import Normal, Prior
from gapcore.inference.run import Run
from gapcore.models.mvf.sample import Sample
from gapcore.models.mvf.spec import PARAMETERS, MvfSpec
from gapcore.statespace.system import Array

DEFAULTS = {name: one.default for name, one in PARAMETERS.items() if one.default is not None}
MODEL_VOLATILITY = math.sqrt(
    DEFAULTS["level_sd"] ** 2
    + DEFAULTS["growth_sd"] ** 2 / (1 - (1 - DEFAULTS["theta"]) ** 2)
    + 2 * DEFAULTS["gap_sd"] ** 2 / (1 + DEFAULTS["phi"])
)
"""The standard deviation of yearly growth in the unscaled model, 1.025."""

_SCALED = ("level_sd", "growth_sd", "gap_sd", "unemployment_gap_sd", "nairu_sd", "nairu_drift_sd")
# The likelihood cannot tell lambda from beta, and says little on the means and on forecasts' noise.
_HELD = ("lambda", "steady_growth", "steady_unemployment", "forecast_sd")
_COEFFICIENT_SD, _SHOCK_SD = 0.1, 0.25  # of the priors; the second is a share of the mean


def calibrate(sample: Sample, spec: MvfSpec, run: Run) -> tuple[dict[str, float], float]:
    """The parameters of the series in use, and the scale. Only usual outturns enter them."""
    series = {name: values[: sample.outturns] for name, values in sample.usual.items()}
    year, output = periods_per_year(sample.periods), series["output"]
    scale = spec.scale or _volatility(output, year, sample) / MODEL_VOLATILITY
    values = DEFAULTS | {name: scale * DEFAULTS[name] for name in _SCALED}
    first, last = np.flatnonzero(np.isfinite(output))[[0, -1]]
    values["steady_growth"] = year * (output[last] - output[first]) / (last - first)
    if "unemployment" in series:
        values["steady_unemployment"] = float(np.nanmean(series["unemployment"]))
    if "inflation" in series:
        changes = np.diff(series["inflation"][np.isfinite(series["inflation"])])
        forward = spec.fixed.get("lambda", DEFAULTS["lambda"])
        values["inflation_sd"] = (1 - forward) * max(1, changes.std(ddof=1))
    used = [name for name, one in PARAMETERS.items() if one.series in sample.groups]
    for name in (name for name in (*spec.fixed, *spec.priors) if name not in used):
        run.warn(f"{name} is not used, since the model has no {PARAMETERS[name].series}.")
    return {name: float(spec.fixed.get(name, values[name])) for name in used}, scale


def priors_of(values: dict[str, float], spec: MvfSpec) -> dict[str, Prior]:
    """The priors of the parameters that are estimated."""
    priors: dict[str, Prior] = {}
    for name, value in values.items():
        if name in spec.priors:
            priors[name] = spec.priors[name]
        elif name not in (*spec.fixed, *_HELD):
            *_, lower, upper = PARAMETERS[name]
            sd = _SHOCK_SD * value if name.endswith("_sd") else _COEFFICIENT_SD
            priors[name] = Normal(
                mean=value, sd=sd, lower=lower, upper=upper if upper < math.inf else None
            )
    if not priors:
        raise InputError("estimator: every parameter is fixed, so bayes has nothing to estimate")
    return priors


def _volatility(output: Array, year: int, sample: Sample) -> float:
    """The standard deviation of log output less its value a year before."""
    growth = output[year:] - output[:-year]
    growth = growth[np.isfinite(growth)]
    name = sample.observed.name
    if len(growth) < 3 + year:
        raise Refusal.by(
            "mvf",
            f"needs more yearly growth rates of '{name}' that touch no missing value, outlier or "
            f"forecast: there are {len(growth)}. Give a longer series, or set `scale`.",
        )
    if growth.std() < 1e-6:
        raise InputError(f"'{name}' grows at a constant rate: it has no cycle")
    return float(growth.std(ddof=1))
