"""The parameters of the multivariate filter for one country, and their priors."""

import math

import numpy as np

from gapcore.data.series import periods_per_year
from gapcore.errors import InputError, Refusal
from gapcore.inference.priors import Normal, Prior
from gapcore.inference.run import Run
from gapcore.models.filters.hp import hp_trend, long_smoothing
from gapcore.models.mvf.sample import MvfSample
from gapcore.models.mvf.spec import PARAMETERS, MvfSpec
from gapcore.statespace.system import Array

DEFAULTS = {name: one.default for name, one in PARAMETERS.items() if one.default is not None}
POOLED = {
    "phi": 0.75,
    "level_sd": 0.66,
    "growth_sd": 0.28,
    "gap_sd": 1.6,
    "tau1": 0.75,
    "tau2": 0.35,
    "tau4": 0.03,
    "unemployment_gap_sd": 0.2,
    "nairu_sd": 0.9,
    "nairu_drift_sd": 0.0,
}
"""The values of `calibration: pooled`, with unemployment in points of output.

All but phi restate a likelihood fit to 19 advanced economies over 1980-2006.
"""

_IN_POINTS_OF_OUTPUT = ("tau1", "unemployment_gap_sd", "nairu_sd")
_TEXTBOOK_OKUN = 2.0  # points of the output gap for one of unemployment
_OKUN_RANGE = (1.0, 8.0)  # which keeps a flat or an erratic rate from deciding the gap
_SCALED = ("level_sd", "growth_sd", "gap_sd", "unemployment_gap_sd", "nairu_sd", "nairu_drift_sd")
# The likelihood cannot tell lambda from beta, and says little on the means and on forecasts' noise.
_HELD = ("lambda", "steady_growth", "steady_unemployment", "forecast_sd")
_COEFFICIENT_SD, _SHOCK_SD = 0.1, 0.25  # of the priors; the second is a share of the mean


def calibrate(sample: MvfSample, spec: MvfSpec, run: Run) -> tuple[dict[str, float], float]:
    """The parameters of the series in use, and the scale. Only usual outturns enter them."""
    series = {name: values[: sample.outturns] for name, values in sample.usual.items()}
    year, output = periods_per_year(sample.periods), series["output"]
    values = DEFAULTS | (POOLED if spec.calibration == "pooled" else {})
    scale = spec.scale or _volatility(output, year, sample) / model_volatility(values)
    values |= {name: scale * values[name] for name in _SCALED}
    first, last = np.flatnonzero(np.isfinite(output))[[0, -1]]
    values["steady_growth"] = year * (output[last] - output[first]) / (last - first)
    if "unemployment" in series:
        values["steady_unemployment"] = float(np.nanmean(series["unemployment"]))
        if spec.calibration == "pooled":
            okun = _okun_coefficient(output, series["unemployment"], year)
            values |= {name: values[name] / okun for name in _IN_POINTS_OF_OUTPUT}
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
        elif name not in (*spec.fixed, *_HELD) and value:  # a shock of zero stays off
            *_, lower, upper = PARAMETERS[name]
            sd = _SHOCK_SD * value if name.endswith("_sd") else _COEFFICIENT_SD
            priors[name] = Normal(
                mean=value, sd=sd, lower=lower, upper=upper if upper < math.inf else None
            )
    if not priors:
        raise InputError("estimator: every parameter is fixed, so bayes has nothing to estimate")
    return priors


def model_volatility(values: dict[str, float]) -> float:
    """The standard deviation of yearly growth in the unscaled model; 1.025 with the defaults."""
    return math.sqrt(
        values["level_sd"] ** 2
        + values["growth_sd"] ** 2 / (1 - (1 - values["theta"]) ** 2)
        + 2 * values["gap_sd"] ** 2 / (1 + values["phi"])
    )


def _okun_coefficient(output: Array, unemployment: Array, year: int) -> float:
    """The geometric mean of the textbook's 2 and the ratio of the sizes of the two HP cycles."""
    known = np.isfinite(output + unemployment)
    if known.sum() < 3:  # the fewest that leave a cycle
        return _TEXTBOOK_OKUN
    of_output, of_rate = (
        np.std((series - hp_trend(series, long_smoothing(year)))[known])
        for series in (output, unemployment)
    )
    ratio = of_output / of_rate if of_rate else math.inf
    return float(np.clip(math.sqrt(_TEXTBOOK_OKUN * ratio), *_OKUN_RANGE))


def _volatility(output: Array, year: int, sample: MvfSample) -> float:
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
