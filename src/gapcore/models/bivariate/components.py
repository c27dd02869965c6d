"""Trend, cycle and indicator given all the data, over the sample and the forecast horizon."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gapcore.errors import EstimationError, InputError
from gapcore.inference.bands import Linear, Normals, half_width, smoothed_normals
from gapcore.inference.parameters import Model, Values
from gapcore.inference.paths import posterior_paths
from gapcore.models.bivariate.form import Form
from gapcore.models.bivariate.sample import Sample, periods_ahead
from gapcore.models.bivariate.spec import NawruSpec, Phillips
from gapcore.models.bivariate.system import Builder, weighted_sum
from gapcore.statespace.filter import extend
from gapcore.statespace.system import Array, System

_OBSERVED = ("first", "indicator")


class Estimate(NamedTuple):
    """A series on the model's scale, with its standard deviation and band."""

    mean: Array
    sd: Array
    lower: Array
    upper: Array


@dataclass(frozen=True)
class Components:
    """Estimates of `trend`, `cycle`, `first`, `slope` and `indicator`, each linear in the state."""

    form: Form
    sample: Sample
    model: Model  # its data run on to the horizon, with the anchor as a further series
    linear: Linear

    def at(self, theta: Array) -> dict[str, Estimate]:
        """Given one parameter vector (k, 1): Gaussian, without parameter uncertainty."""
        self._check_anchor(theta)
        return {
            name: self._symmetric(mean[:, 0], sd[:, 0])
            for name, (mean, sd) in smoothed_normals(self.model, theta, self.linear).items()
        }

    def around(self, theta: Array, draws: Array) -> dict[str, Estimate]:
        """The means of `at(theta)`, with bands that allow for the parameters `draws` (k, B).

        Each standard deviation is that of the normal distribution with the same band. No band is
        narrower than at `theta`: draws in which the cycle vanishes would claim to know it.
        """
        spec, estimates = self.form.spec, self.at(theta)
        if spec.anchor:  # a trend with next to no variance cannot meet it
            draws = draws[:, np.isfinite(self.model.loglik(draws))]
        # The observed series have a band only where they are forecast.
        forecast = slice(len(self.sample.y), None)
        unused = () if spec.horizon else _OBSERVED

        def linear(values: Values) -> dict[str, tuple[Array, Array | float]]:
            return {name: part for name, part in self.linear(values).items() if name not in unused}

        for name, normals in smoothed_normals(self.model, draws, linear).items():
            mean, sd = estimates[name].mean, estimates[name].sd.copy()
            rows = forecast if name in _OBSERVED else slice(None)
            mixture = Normals(normals.mean[rows], normals.sd[rows])
            half = half_width(mean[rows], mixture, spec.coverage)
            sd[rows] = np.maximum(sd[rows], half / spec.band_width)
            estimates[name] = self._symmetric(mean, sd)
        return estimates

    def _symmetric(self, mean: Array, sd: Array) -> Estimate:
        half = self.form.spec.band_width * sd
        return Estimate(mean, sd, mean - half, mean + half)

    def over(self, theta: Array, rng: np.random.Generator) -> dict[str, Estimate]:
        """Over posterior draws (k, B) of the parameters."""
        self._check_anchor(theta[:, :1])

        def quantities(states: Array, values: Values) -> dict[str, Array]:
            return {
                name: np.einsum("tib,ib->tb", states, loading) + offset
                for name, (loading, offset) in self.linear(values).items()
            }

        return {
            name: Estimate(path.mean, path.draws.std(axis=1), *path.band(self.form.spec.coverage))
            for name, path in posterior_paths(self.model, theta, rng, quantities).items()
        }

    def _check_anchor(self, theta: Array) -> None:
        if self.form.spec.anchor and not np.isfinite(self.model.loglik(theta)).all():
            raise EstimationError("the trend has too little variance to be able to meet the anchor")


def components(form: Form, sample: Sample, model: Model, anchored: bool = True) -> Components:
    """Set up the smoothing of `model`.

    An anchor is an exact observation of the trend after the sample. It moves the states, and never
    the parameters (Streicher 2022, section 4.2).
    """
    n, ahead, spec = len(sample.y), periods_ahead(form), form.spec
    builder = Builder(form, sample, n + ahead, error_in_state=True)
    adjustment = spec.adjustment if isinstance(spec, NawruSpec) else 0.0

    def moved(values: Values) -> Array | float:
        """What the cycle takes over from the trend."""
        if not (isinstance(form.equation, Phillips) and form.equation.intercept_in_cycle):
            return 0.0
        slope = np.sum([values[f"loading_{j}"] for j in form.equation.cycle_lags], axis=0)
        if not slope.all():
            raise EstimationError("intercept_in_cycle divides by the loadings' sum, which is zero")
        return np.asarray(values["intercept"] / slope)

    def explained(values: Values) -> Array | float:
        return weighted_sum(sample.trend_regressors, values, n + ahead)

    def linear(values: Values) -> dict[str, tuple[Array, Array | float]]:
        system = builder(values)
        unit = np.eye(builder.states)[..., None] + np.zeros(system.shape[2])
        shift = moved(values) - adjustment
        parts = {
            "trend": (unit[0], explained(values) - shift),
            "cycle": (unit[builder.cycle.first], shift),
            "first": (system.design[0], explained(values)),
        }
        if "slope_var" in values:
            parts["slope"] = unit[1], 0.0
        if form.equation:
            parts["indicator"] = system.design[1], system.obs_intercept[:, 1]
        return parts

    y = extend(sample.fitted, ahead)
    if spec.anchor is None or not anchored:
        return Components(form, sample, replace(model, y=y, build=builder), linear)

    def with_anchor(values: Values) -> System:
        system = builder(values)
        p, m, batch = system.shape
        wider = System.zeros(p + 1, m, batch, n + ahead)
        wider.design[:p], wider.design[p, 0] = system.design, 1
        wider.obs_intercept[:, :p] = system.obs_intercept
        wider.obs_intercept[:, p] = explained(values) - moved(values)
        return replace(
            system,
            design=wider.design,
            obs_intercept=wider.obs_intercept,
            noise_var=wider.noise_var,
        )

    target = spec.anchor.value
    if form.log_scale:
        if target <= 0:
            raise InputError("anchor: the value is a level of the series, so it must be positive")
        target = form.log_scale * np.log(target)
    anchor = np.full(n + ahead, np.nan)
    anchor[n - 1 + spec.anchor.horizon :][: spec.anchor.periods] = target
    anchored_model = replace(model, y=np.column_stack([y, anchor]), build=with_anchor)
    return Components(form, sample, anchored_model, linear)
